"""A load chart in the manner of CDOT's B-504 sheets."""

from typing import TYPE_CHECKING

from mse_opt.analysis.load_chart import chart_rows
from mse_opt.model.keys import Dimension
from mse_opt.model.results import LoadChart
from mse_opt.report import words
from mse_opt.report.amounts import amount, header
from mse_opt.report.document import Block, Bullets, Document, Heading, PageBreak, Paragraph, Picture, Row, Table
from mse_opt.report.parts import basis_tables, input_tables, notices
from mse_opt.report.parts.title_entries import title_block

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS: dict[str, tuple[str, Dimension]] = {
    "depth": ("Depth", "length"),
    "horizontal_stress": ("Horizontal stress", "stress"),
    "cumulative_load": ("Cumulative load", "force"),
    "tension": ("Tension", "force"),
    "anchorage": ("Le", "length"),
    "bearing_pressure": ("Bearing pressure", "stress"),
}
# Programs read the CSV file, so its headers never change.
_CSV_COLUMNS = _COLUMNS | {"anchorage": ("Anchorage", _COLUMNS["anchorage"][1])}


def chart_table(chart: LoadChart, columns: dict[str, tuple[str, Dimension]] = _COLUMNS) -> Table:
    display = chart.wall.display
    rows = [
        Row([amount(getattr(row, field), display, dimension) for field, (_, dimension) in columns.items()])
        for row in chart.rows
    ]
    return Table([header(name, display, dimension) for name, dimension in columns.values()], rows)


def chart_document(chart: LoadChart) -> Document:
    wall, table = chart.wall, chart_table(chart)

    def draw() -> "Figure":
        from mse_opt.report.figures.chart_figure import chart_figure

        return chart_figure(table)

    figure = Picture(draw, "Loads with depth below the top of the wall.")
    blocks: list[Block] = [title_block(wall), figure, Heading("What the chart assumes", 2), Bullets(chart.notes)]
    blocks += [*notices.warnings(chart.warnings, 2), Paragraph(words.REVIEW), PageBreak(), Heading("Loads"), table]
    blocks += [Heading("Inputs"), *input_tables.given(wall, chart_rows), *basis_tables.basis(wall, chart_rows)]
    return Document(
        title=words.wall_title(wall),
        subtitle=f"Load chart · {notices.basis_line(wall)}",
        stamp=words.stamp(wall),
        blocks=blocks,
        table=chart_table(chart, _CSV_COLUMNS),
        figure=figure,
        paper=notices.paper(wall),
    )
