"""A study's results as figures: curves against one input, maps over two, and the inputs that move the cost most."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from mse_opt.report import words
from mse_opt.report.amounts import gradient, trimmed, typeset
from mse_opt.report.document import with_unit
from mse_opt.report.drawing import INK, ems, shortened
from mse_opt.report.figures.style import MARKERS, PALETTE, thousands
from mse_opt.report.input_names import full_name, input_symbol, lower_first
from mse_opt.report.safe_text import plain

MOST_SERIES = 30
_RESULTS = {
    "cost": "Cost",
    "length": "Reinforcement length",
    "steel_mass": "Steel",
    "geosynthetic_area": "Geosynthetic",
}
_DASHES = ("-", "--", ":", "-.")
# An input with more values than this is taken in so many groups.
_MOST_VALUES, _GROUPS = 25, 5
_MOST_BARS = 15


def _unit(designs: pd.DataFrame, name: str) -> str:
    return typeset(designs.attrs["column_units"].get(name) or "")


def axis_name(designs: pd.DataFrame, name: str) -> str:
    text, unit = shortened(_RESULTS.get(name) or full_name(name), 28), _unit(designs, name)
    return plain(f"{text} [{unit}]" if unit else text)


def _value(designs: pd.DataFrame, name: str, value: Any, with_its_unit: bool = True) -> str:
    if not isinstance(value, int | float | np.number) or isinstance(value, bool):
        return str(value)
    if name.endswith("slope") and value and not float(value).is_integer() and (text := gradient(math.radians(value))):
        return text
    return with_unit(
        str(trimmed(float(value), significant=6)),
        _unit(designs, name) if with_its_unit or name.endswith("slope") else "",
    )


def designed(designs: pd.DataFrame, name: str) -> "pd.Series[float]":
    """A case with no design, or with none of this family, has no value."""
    return designs[name].where((designs[name] > 0) & (designs["status"] != "fails"))


def series_names(designs: pd.DataFrame, others: Sequence[str]) -> "pd.Series[str]":
    """A name for each case from the other varied keys: in words if they fit, and otherwise by their symbols."""

    def text(row: Sequence[Any], brief: bool) -> str:
        parts = []
        for key, value in zip(others, row, strict=True):
            if pd.isna(value):
                continue
            symbol = input_symbol(key) if brief else ""
            name = f"{symbol} =" if symbol else lower_first(full_name(key)).replace(",", "", 1)
            parts.append(str(value) if key.startswith("alternatives.") else f"{name} {_value(designs, key, value)}")
        return ", ".join(parts)

    rows = designs[list(others)].astype(object).to_numpy().tolist()
    whole = [text(row, False) for row in rows]
    if any(ems(name) > 31 for name in set(whole)):
        whole = [text(row, True) for row in rows]
    labels = {name: shortened(name, 31) for name in dict.fromkeys(whole)}
    if len(set(labels.values())) < len(labels):
        # Names that were cut to the same words must still be different curves.
        labels = {name: f"{number}: {shortened(name, 29)}" for number, name in enumerate(labels, 1)}
    return pd.Series([labels[name] for name in whole], designs.index)


def _curves(axes: Axes, designs: pd.DataFrame, x: str, y: str, series: "pd.Series[str] | None") -> None:
    groups = [("", designs)] if series is None else list(designs.groupby(series, sort=False))
    numeric = pd.api.types.is_numeric_dtype(designs[x])
    for number, (name, group) in enumerate(groups):
        group = group.sort_values(x) if numeric else group
        style = {
            "color": PALETTE[number % len(PALETTE)],
            "marker": MARKERS[(number + number // len(PALETTE)) % len(MARKERS)],
        }
        dashes = _DASHES[number % len(_DASHES)] if numeric and series is not None else "none"
        axes.plot(group[x], designed(group, y), linestyle=dashes, label=f" {name}", **style)  # type: ignore[arg-type]
    axes.set(xlabel=axis_name(designs, x), ylabel=axis_name(designs, y), title=_RESULTS[y])
    axes.set_ylim(bottom=0)
    axes.yaxis.set_major_formatter(thousands())


def curve_panels(
    panel: FigureBase, designs: pd.DataFrame, x: str, columns: Sequence[str], series: "pd.Series[str]"
) -> None:
    """Four results go two by two, and fewer side by side, so that no place is left empty."""
    count, rows = series.nunique(), 2 if len(columns) == 4 else 1
    for number, name in enumerate(columns, 1):
        _curves(
            axes := panel.add_subplot(rows, len(columns) // rows, number),
            designs,
            x,
            name,
            series if count <= MOST_SERIES else None,
        )
    if 1 < count <= MOST_SERIES:
        panel.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)


def governing_map(panel: FigureBase, designs: pd.DataFrame, x: str, rows: "pd.Series[Any]", label: str) -> None:
    axes = panel.add_subplot()
    names = designs["governing"].fillna("").map(lambda name: words.check_name(name) if name else "No design")
    names = names.where(
        designs["governing_case"].fillna("static") == "static", names + ", " + designs["governing_case"]
    )
    names = names.where(designs["status"] != "fails", names + " FAILS")
    # Drawn once unseen, so that names take their places in the study's own order.
    axes.plot(designs[x], rows, linestyle="none")
    for number, name in enumerate(sorted(set(names))):
        chosen, marker = names == name, "x" if name == "No design" else MARKERS[number % len(MARKERS)]
        colour = "black" if name == "No design" else PALETTE[(number + number // len(MARKERS)) % len(PALETTE)]
        axes.scatter(designs[x][chosen], rows[chosen], s=26, color=colour, marker=marker, label=name)
    axes.set(xlabel=axis_name(designs, x), ylabel=label, title="Governing limit state")
    axes.margins(y=0.08)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _levels(values: "pd.Series[Any]") -> list[Any]:
    found = values.dropna().unique().tolist()
    return sorted(found) if pd.api.types.is_numeric_dtype(values) else found


def is_grid(designs: pd.DataFrame, *names: str) -> bool:
    return all(designs[name].nunique() <= _MOST_VALUES for name in names)


def cost_map(panel: FigureBase, designs: pd.DataFrame, x: str, y: str, averaged: bool) -> None:
    """With `averaged`, other inputs vary too. A place is then marked if some of its cases have no design."""
    axes, cost = panel.add_subplot(), designed(designs, "cost")
    title = axis_name(designs, "cost")
    if not is_grid(designs, x, y):
        drawn: Any = axes.scatter(designs[x], designs[y], c=cost, s=14, cmap="cividis_r")
        axes.scatter(designs[x][cost.isna()], designs[y][cost.isna()], s=14, color=INK, marker="x", linewidths=0.7)
        panel.colorbar(drawn, ax=axes, label=title, format=thousands())
        title += "; a cross has no design" * bool(cost.isna().any())
    else:
        across, down = _levels(designs[x]), _levels(designs[y])
        grouped = cost.groupby([designs[y], designs[x]])
        mean, cases, solved = (
            each.unstack().reindex(index=down, columns=across).to_numpy(float)
            for each in (grouped.mean(), grouped.size(), grouped.count())
        )
        # Light shades only, so that the figures read in black and white.
        axes.pcolormesh(
            mean,
            cmap="Blues",
            vmin=np.nanmin(mean),
            vmax=np.nanmin(mean) + 1.9 * (np.ptp(mean[np.isfinite(mean)]) or 1),
            edgecolors="white",
            linewidth=0.5,
        )
        for (row, column), value in np.ndenumerate(mean):
            text = (
                ""
                if not cases[row, column] > 0
                else "none"
                if np.isnan(value)
                else f"{value:,.0f}" + "*" * int(solved[row, column] < cases[row, column])
            )
            axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", rotation=90 * (len(across) > 12))
        for axis, name, levels in ((axes.xaxis, x, across), (axes.yaxis, y, down)):
            axis.set_ticks(
                np.arange(len(levels)) + 0.5,
                [shortened(_value(designs, name, each, False), 16) for each in levels],
            )
        axes.grid(False)
        axes.tick_params(length=0)
        title += ", the mean over the other inputs" * averaged + "; * leaves out cases with no design" * bool(
            np.any((solved > 0) & (solved < cases))
        )
    # The places of a grid give a slope's unit with each value.
    across_name, down_name = (
        full_name(each) if each.endswith("slope") and is_grid(designs, x, y) else axis_name(designs, each)
        for each in (x, y)
    )
    axes.set(xlabel=across_name, ylabel=down_name.replace(", ", ",\n"), title=title)


def influences(designs: pd.DataFrame, varied: Sequence[str]) -> list[tuple[str, tuple[float, str], tuple[float, str]]]:
    """Each input's cheapest and dearest value, with the mean cost of its cases. The widest come first.

    A star marks a value some of whose cases have no design, and a dagger an input with a value that has none at all.
    """
    cost, found = designed(designs, "cost"), []
    for name in varied:
        values = designs[name]
        if pd.api.types.is_float_dtype(values) and values.nunique() > _MOST_VALUES:
            values = values.groupby(pd.qcut(values, _GROUPS, labels=False, duplicates="drop")).transform("mean")
        grouped = cost.groupby(values)
        means, solved, cases = grouped.mean().dropna(), grouped.count(), grouped.size()
        if len(cases) < 2 or means.empty:
            continue
        ends: list[Any] = [means.idxmin(), means.idxmax()]
        low, high = (float(means[each]) for each in ends)
        texts = [shortened(_value(designs, name, each), 14) + "*" * int(solved[each] < cases[each]) for each in ends]
        if len(means) == 1:
            texts = ["", f"only {texts[1]}"]
        elif math.isclose(low, high, rel_tol=1e-9):
            texts = ["", "no effect" + "*" * bool((solved < cases).any())]
        label = shortened(full_name(name), 24) + " †" * (len(means) < len(cases))
        found.append((label, (low, texts[0]), (high, texts[1])))
    return sorted(found, key=lambda each: each[1][0] - each[2][0])[:_MOST_BARS]


def influence_chart(panel: FigureBase, designs: pd.DataFrame, varied: Sequence[str]) -> None:
    axes, bars = panel.add_subplot(), influences(designs, varied)
    for row, (_, (low, cheapest), (high, dearest)) in enumerate(bars):
        axes.barh(row, high - low, 0.55, low, color=PALETTE[0], edgecolor=INK, linewidth=0.5)
        for at, text, side in ((low, cheapest, -1), (high, dearest, 1)):
            axes.annotate(
                text,
                (at, row),
                (3 * side, 0),
                textcoords="offset points",
                ha="left" if side > 0 else "right",
                va="center",
            )
    axes.axvline(float(designed(designs, "cost").mean()), color=INK, linewidth=0.6, linestyle="dashed")
    low, high = min(each[1][0] for each in bars), max(each[2][0] for each in bars)
    spare = 0.4 * (high - low or high)
    axes.set_yticks(range(len(bars)), [each[0] for each in bars])
    axes.set(xlim=(low - spare, high + spare), ylim=(len(bars) - 0.5, -0.5), title="Which inputs move the cost most")
    marks = ["* leaves out cases with no design"] * any(end[1].endswith("*") for bar in bars for end in bar[1:])
    marks += ["† has a value with no design"] * any(bar[0].endswith("†") for bar in bars)
    axes.set_xlabel(
        f"Mean {lower_first(axis_name(designs, 'cost'))} of the designs, at each input's cheapest and dearest value"
        + f"\n{'; '.join(marks)}" * bool(marks)
    )
    axes.set_xticks([each for each in axes.get_xticks() if max(low - spare, 0) <= each <= high + spare])
    axes.xaxis.set_major_formatter(thousands())
    axes.grid(False, axis="y")
