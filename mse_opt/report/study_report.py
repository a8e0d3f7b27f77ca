"""Which figures of a study are drawn, and how they share a page."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import PurePath

import pandas as pd
from matplotlib.figure import Figure, FigureBase

from mse_opt.files.messages import printable, shown, suggestion
from mse_opt.files.reading import PathLike
from mse_opt.model.errors import refusal
from mse_opt.model.version import __version__
from mse_opt.report.document import Document, Picture
from mse_opt.report.drawing import shortened
from mse_opt.report.figures import study_figures
from mse_opt.report.figures.study_figures import MOST_SERIES, designed
from mse_opt.report.figures.style import sheet

_CURVES = {"cost": ("cost",), "length": ("length",), "quantity": ("steel_mass", "geosynthetic_area")}
_VIEWS = (*_CURVES, "governing", "map", "influence")
# Its height in inches, and what draws it.
_Panel = tuple[float, Callable[[FigureBase], None]]


def require_figure_format(path: PathLike) -> str:
    if (suffix := PurePath(path).suffix.lower()) not in (".png", ".svg", ".pdf", ".html"):
        raise refusal(printable(str(path), 1000), "A figure cannot be written so. End with .png, .svg, .pdf or .html.")
    return suffix


def _panels(designs: pd.DataFrame, x: str, others: Sequence[str], views: Sequence[str]) -> Iterator[_Panel]:
    """Only those that have something to show. The map of limit states always has, and is the last resort."""
    series, priced = study_figures.series_names(designs, others), bool(designed(designs, "cost").notna().any())
    count = series.nunique()
    columns = [name for view in views for name in _CURVES.get(view, ()) if designed(designs, name).notna().any()]
    mapped, bars = (
        "map" in views and bool(others) and priced,
        study_figures.influences(designs, [x, *others]) if "influence" in views else [],
    )
    if columns:
        legend = 0.16 * -(-count // 2) + 0.1 if 1 < count <= MOST_SERIES else 0
        yield (
            2.5 * (1 + (len(columns) == 4)) + legend,
            partial(study_figures.curve_panels, designs=designs, x=x, columns=columns, series=series),
        )
    if mapped:
        pitch = 0.45 if designs[x].nunique() > 12 else 0.28
        height = (
            min(max(0.8 + pitch * designs[others[0]].nunique(), 1.9), 8.5)
            if study_figures.is_grid(designs, x, others[0])
            else 3.2
        )
        yield height, partial(study_figures.cost_map, designs=designs, x=x, y=others[0], averaged=len(others) > 1)
    # One bar alone compares nothing, so it is drawn only if it is all that was asked for.
    if charted := len(bars) > (len(views) > 1):
        yield 0.9 + 0.26 * len(bars), partial(study_figures.influence_chart, designs=designs, varied=[x, *others])
    if "governing" in views or not (columns or mapped or charted):
        rows, label = (
            (series, "") if count <= MOST_SERIES else (designs[others[0]], study_figures.axis_name(designs, others[0]))
        )
        height = max(0.2 * count + 0.9, 1.6) if count <= MOST_SERIES else 3.2
        yield height, partial(study_figures.governing_map, designs=designs, x=x, rows=rows, label=label)


def _figure(panels: Sequence[_Panel]) -> Figure:
    heights = [height for height, _ in panels]
    with sheet(sum(heights)) as figure:
        for (_, draw), part in zip(
            panels, figure.subfigures(len(panels), 1, height_ratios=heights, squeeze=False)[:, 0], strict=True
        ):
            draw(part)
    return figure


def study_document(
    designs: pd.DataFrame, x: str | None, views: Sequence[str] | None, by: str | None = None
) -> Document:
    """`by` is the second key of the map."""
    if "axes" not in designs.attrs:
        raise refusal("", "The folder holds one design, not a study. Use --report to draw one design.")
    varied = [name for axis in designs.attrs["axes"] for name in axis]
    x = x or (
        "wall.height"
        if "wall.height" in designs and by != "wall.height"
        else next((each for each in reversed(varied) if each != by), varied[-1])
    )
    known = [str(name) for name in designs if "." in str(name) or name in varied]
    for flag, name in (("--x", x), ("--by", by or x)):
        if name not in known:
            raise refusal("", f"is {shown(name)}, which the study does not vary. {suggestion(name, known)}", flag)
    for view in views or ():
        if view not in _VIEWS:
            raise refusal("", f"is {shown(view)}. {suggestion(view, _VIEWS)}", "--y")
    designs = designs.copy()
    for name in dict.fromkeys([x, by or x, *varied]):
        if not pd.api.types.is_numeric_dtype(designs[name]):
            designs[name] = designs[name].fillna("as in the wall file").map(lambda text: shortened(str(text), 40))
    others = [
        name for name in dict.fromkeys([by or x, *varied]) if name != x and designs[name].nunique(dropna=False) > 1
    ]
    if (by and by not in others) or ("map" in (views or ()) and not others):
        raise refusal(
            "", "needs a second key that the study varies, other than that of --x.", "--by" if by else "--y map"
        )
    panels = list(_panels(designs, x, others, list(dict.fromkeys(views or _VIEWS))))
    stamp = f"mse-opt {__version__} · study {designs.attrs['fingerprint']}"
    blocks = [Picture(partial(_figure, [panel])) for panel in panels]
    return Document(title=designs.attrs["name"], stamp=stamp, blocks=blocks, figure=Picture(partial(_figure, panels)))
