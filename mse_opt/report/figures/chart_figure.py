"""The columns of a load chart, side by side against depth."""

from matplotlib.figure import Figure
from matplotlib.ticker import AutoMinorLocator, MaxNLocator

from mse_opt.report.document import Number, Table
from mse_opt.report.figures.style import PALETTE, sheet, thousands


def chart_figure(table: Table) -> Figure:
    """The first column is the depth. The grid is fine, since values are read off it."""
    depths, *columns = (
        [cell.value for cell in table.column(index) if isinstance(cell, Number)] for index in range(len(table.headers))
    )
    with sheet(5.0) as figure:
        panels = figure.subplots(1, len(columns), sharey=True)
        for axes, name, values in zip(panels, table.headers[1:], columns, strict=True):
            axes.plot(values, depths, color=PALETTE[0], marker="o" if len(depths) < 20 else "")
            axes.fill_betweenx(depths, values, color=PALETTE[0], alpha=0.1, linewidth=0)
            axes.set_title(str(name).replace(" [", "\n["), fontsize="medium")
            axes.set_xlim(left=0)
            axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
            axes.xaxis.set_major_formatter(thousands())
            axes.xaxis.set_minor_locator(AutoMinorLocator())
            axes.yaxis.set_minor_locator(AutoMinorLocator())
            axes.grid(which="major", color="#aaaaaa")
            axes.grid(which="minor")
            axes.tick_params(which="minor", length=0)
        panels[0].set(ylim=(depths[-1], 0), ylabel=str(table.headers[0]))
        return figure
