"""Lines and lettering on paper, in points from its lower left corner."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from mse_opt.report.drawing import INK, TYPE_SIZE, XY, ems
from mse_opt.report.safe_text import plain

Anchor: TypeAlias = Literal["start", "middle", "end"]
# Bold DejaVu Sans is this much wider.
_BOLD = 1.13


@dataclass(frozen=True)
class Nib:
    """`layer` is the name in CAD. `dashes` are lengths on and off, in points."""

    layer: str
    weight: float = 0.5
    colour: str = INK
    dashes: tuple[float, ...] = ()
    fill: str | None = None


# Hides the lines under some lettering.
MASK = Nib("MSE-MASKS", 0, fill="#ffffff")


@dataclass(frozen=True)
class Stroke:
    """Closed if its nib has a fill."""

    nib: Nib
    points: Sequence[XY]


@dataclass(frozen=True)
class Lettering:
    """`at` is on its baseline. `upright` lettering reads from the bottom up."""

    text: str
    at: XY
    anchor: Anchor = "start"
    size: float = TYPE_SIZE
    bold: bool = False
    upright: bool = False
    colour: str = INK
    layer: str = "MSE-NOTES"


def text_width(text: str, size: float = TYPE_SIZE, bold: bool = False) -> float:
    return ems(text) * size * (_BOLD if bold else 1)


@dataclass
class Canvas:
    width: float
    height: float
    strokes: list[Stroke] = field(default_factory=list)
    lettering: list[Lettering] = field(default_factory=list)

    def line(self, nib: Nib, *points: XY) -> None:
        self.strokes.append(Stroke(nib, points))

    def box(self, nib: Nib, left: float, bottom: float, right: float, top: float) -> None:
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        self.line(nib, *corners, *([] if nib.fill else corners[:1]))

    def write(
        self,
        text: str,
        at: XY,
        anchor: Anchor = "start",
        *,
        size: float = TYPE_SIZE,
        bold: bool = False,
        upright: bool = False,
        colour: str = INK,
        layer: str = "MSE-NOTES",
    ) -> None:
        if text := plain(text):
            self.lettering.append(Lettering(text, at, anchor, size, bold, upright, colour, layer))

    def arrowhead(self, nib: Nib, tail: XY, tip: XY) -> None:
        back = complex(*tail) - complex(*tip)
        barbs = [complex(*tip) + back / abs(back) * complex(5, side) for side in (1.4, -1.4)]
        self.line(Nib(nib.layer, 0, nib.colour, fill=nib.colour), tip, *((each.real, each.imag) for each in barbs))


@dataclass(frozen=True)
class CadModel:
    """Canvases for CAD, side by side. One point of paper is `scale` of its `unit`, and (0, 0) lies at `origin`."""

    canvases: Sequence[Canvas]
    unit: Literal["ft", "m", "in", "mm"]
    scale: float
    origin: XY = (0.0, 0.0)
