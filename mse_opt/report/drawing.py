"""A scale drawing as plain shapes, so that a figure and a DXF file show the same geometry."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from mse_opt.report.safe_text import plain
from mse_opt.section.ground import XY as XY

Box: TypeAlias = tuple[float, float, float, float]  # left, bottom, right, top

WIDTH = 7.0  # inches: that of a page's text
TYPE_SIZE = 7.0  # points
INK, FAILING = "#1a1a1a", "#c4160a"
# Told apart by readers who are colour-blind.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#a0458c", "#b8860b", "#3fa0d8", "#555555")


@dataclass(frozen=True)
class Pen:
    """`layer` is the name in CAD. A pen with a `key` is explained below the drawing."""

    layer: str
    colour: str = INK
    weight: float = 0.5  # points; 0 draws no outline
    dashes: Literal["solid", "dashed", "dashdot"] = "solid"
    fill: str | None = None
    key: str = ""


@dataclass(frozen=True)
class Shape:
    """Closed if its pen has a fill."""

    pen: Pen
    points: Sequence[XY]


@dataclass(frozen=True)
class Label:
    pen: Pen
    text: str
    centre: XY


def ems(text: str) -> float:
    """A little more than the width of text in DejaVu Sans."""

    def width(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "MWmw@%":
            return 1.0
        return 0.36 if letter in " .,:;/()ijlft" else 0.84 if letter in "=×+#<>" else 0.74 if letter.isupper() else 0.64

    return sum(map(width, text))


def shortened(text: str, room: float) -> str:
    """To `room` ems. The middle goes, since names often differ only at their ends."""
    text = plain(text)
    if ems(text) <= room:
        return text
    kept = min(len(text) // 2, int(room * 2))
    while kept > 1 and ems(f"{text[:kept]}…{text[-kept:]}") > room:
        kept -= 1
    return f"{text[:kept]}…{text[-kept:]}"


@dataclass
class Drawing:
    """In metres. `em` is the height of its lettering, and `unit` the length that counts as one in CAD."""

    em: float
    unit: Literal["ft", "m"]
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    measures: dict[str, tuple[XY, XY]] = field(default_factory=dict)  # what each dotted key measures; not drawn

    def add(self, pen: Pen, *points: XY) -> None:
        self.shapes.append(Shape(pen, points))

    def rectangle(self, pen: Pen, left: float, bottom: float, right: float, top: float) -> None:
        self.add(pen, (left, bottom), (right, bottom), (right, top), (left, top))

    def box(self, label: Label) -> Box:
        (x, y), across, up = label.centre, (ems(label.text) + 0.3) * self.em / 2, 0.6 * self.em
        return x - across, y - up, x + across, y + up

    def label(self, pen: Pen, text: str, at: XY, side: XY = (0, 0), escape: XY = (0, 1)) -> None:
        """On one `side` of a point, such as (-1, 0) for its left. It moves along `escape` until it is clear."""
        x, y = at[0] + side[0] * (ems(text) / 2 + 0.4) * self.em, at[1] + side[1] * 0.8 * self.em
        taken = [self.box(label) for label in self.labels]
        while any(overlap(self.box(Label(pen, text, (x, y))), box) for box in taken):
            x, y = x + escape[0] * self.em / 4, y + escape[1] * self.em / 4
        self.labels.append(Label(pen, text, (x, y)))

    def arrow(self, pen: Pen, tail: XY, tip: XY) -> None:
        back = complex(*tail) - complex(*tip)
        barbs = [complex(*tip) + back / abs(back) * self.em * complex(0.5, side) for side in (0.2, -0.2)]
        self.add(pen, tail, tip)
        self.add(pen, (barbs[0].real, barbs[0].imag), tip, (barbs[1].real, barbs[1].imag))

    @property
    def bounds(self) -> Box:
        points = [point for shape in self.shapes for point in shape.points]
        points += [corner for box in map(self.box, self.labels) for corner in (box[:2], box[2:])]
        xs, ys = zip(*points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def key(self) -> list[Pen]:
        return list(dict.fromkeys(shape.pen for shape in self.shapes if shape.pen.key))


def overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
