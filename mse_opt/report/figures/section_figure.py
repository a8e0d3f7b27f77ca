"""A scale drawing as a figure, with its key beside it."""

import re
import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Polygon
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from mse_opt.report.drawing import FAILING, TYPE_SIZE, WIDTH, Drawing, Pen, ems
from mse_opt.report.figures.style import sheet
from mse_opt.report.section.assembly import ROOM

_KEY_EMS = 14.4
_BORDER = 0.04  # inches


def _sample(pen: Pen) -> Patch | Line2D:
    if pen.fill:
        return Patch(facecolor=pen.fill, edgecolor="#777777", linewidth=0.3)
    return Line2D([], [], color=pen.colour, linewidth=pen.weight, linestyle=pen.dashes)


def _fitted(text: str) -> str:
    attempts = (textwrap.wrap(text, letters) for letters in range(30, 0, -1))
    return "\n".join(next(lines for lines in attempts if all(ems(line) <= _KEY_EMS for line in lines)))


def _wrapped(pen: Pen) -> str:
    """The figures of a soil or a slip go under its name."""
    parts = re.split(r": |, (?=c =)", pen.key) if pen.fill or pen.key.startswith("Critical") else [pen.key]
    return "\n".join(map(_fitted, parts))


def _draw(axes: Axes, drawing: Drawing) -> None:
    for order, shape in enumerate(drawing.shapes):
        pen = shape.pen
        axes.add_patch(
            Polygon(
                shape.points,
                # An open polygon drops a last point that repeats its first.
                closed=pen.fill is not None or shape.points[0] == shape.points[-1],
                facecolor=pen.fill or "none",
                edgecolor=pen.colour,
                linewidth=pen.weight,
                linestyle=pen.dashes,
                zorder=order,
                clip_on=False,
            )
        )
    dashed_or_slip = [Path(s.points) for s in drawing.shapes if s.pen.dashes != "solid" or s.pen.colour == FAILING]
    for label in drawing.labels:
        text = axes.text(*label.centre, label.text, color=label.pen.colour, ha="center", va="center")
        text.set_zorder(len(drawing.shapes))
        # These lines go where the analysis puts them, so lettering in their way is given a backing.
        if any(line.intersects_bbox(Bbox.from_extents(*drawing.box(label)), filled=False) for line in dashed_or_slip):
            text.set_bbox({"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 0.5})


def section_figure(drawing: Drawing, room: float = ROOM) -> Figure:
    """`room` is the width that the drawing may take, in inches. Its key takes the rest."""
    left, bottom, right, top = drawing.bounds
    scale = max(drawing.em * 72 / TYPE_SIZE, (right - left) / room)  # metres to an inch
    across, up = (right - left) / scale, (top - bottom) / scale
    texts = [_wrapped(pen) for pen in drawing.key]
    key_height = sum(1.25 * text.count("\n") + 1.6 for text in texts) * TYPE_SIZE / 72
    height, margin = max(up, key_height) + 2 * _BORDER, (room - across) / 2 + _BORDER
    with sheet(height) as figure:
        figure.set_layout_engine("none")
        axes = figure.add_axes((margin / WIDTH, (1 - up / height) / 2, across / WIDTH, up / height))
        axes.set(xlim=(left, right), ylim=(bottom, top))
        axes.set_axis_off()
        _draw(axes, drawing)
        samples = [_sample(pen) for pen in drawing.key]
        if samples:
            axes.legend(
                samples, texts, loc="center left", bbox_to_anchor=(1, 0.5), fontsize=TYPE_SIZE, borderaxespad=0.8
            )
        return figure
