"""A section that is not to scale, and defines the symbols of a standard plan's tables."""

from itertools import pairwise
from textwrap import wrap

import numpy as np

from mse_opt.model.wall import Wall
from mse_opt.report.drawing import XY, Box
from mse_opt.report.sheets.canvas import Canvas, Nib, text_width

_GROUND, _LAYER = Nib("MSE-GROUND", 1.0), Nib("MSE-REINFORCEMENT", 1.1)
_DIMENSION, _TAIL = Nib("MSE-DIMENSIONS", 0.35), Nib("MSE-TAILS", 0.45)
_FILL, _CONCRETE = Nib("MSE-SOIL-REINFORCED", 0.4, "#777777", (3, 2), "#fbf3d0"), Nib("MSE-FACING", 0.6, fill="#c3c6c9")
# Stands for ground of any shape.
_BY_POINTS = Nib("MSE-GROUND", 1.0, dashes=(6, 2, 1, 2))
_FACING, _EMBEDMENT = 7.0, 20.0
# The depths of the layers that are drawn, as shares of the height.
_DEPTHS = (0.1, 0.28, 0.46, 0.6, 0.74, 0.85, 0.95)


def _not_drawn(wall: Wall) -> list[str]:
    """As lines of lettering."""
    loads = wall.loads
    parts = {
        "batter": wall.batter,
        "water": wall.water or wall.soil.foundation.water_depth is not None,
        "deeper strata": wall.soil.layers,
        "wall behind": wall.back_to_back,
        "strip loads": loads.strips,
        "abutment": loads.abutment,
        "abutment straps": loads.abutment and loads.abutment.layout,
        "bridge footing": loads.spread_footing,
        "seismic load": loads.seismic,
    }
    names = ", ".join(name for name, given in parts.items() if given)
    return wrap(f"Not drawn, see criteria: {names}.", 70) if names else []


class _Section:
    def __init__(self, canvas: Canvas, wall: Wall, box: Box) -> None:
        left, bottom, self.right, top = box
        self.canvas, self.wall, self.left = canvas, wall, left
        self.sloping, self.not_drawn = bool(wall.backslope and wall.backslope.slope), _not_drawn(wall)
        self.face, self.base = left + 78, bottom + 62 + 9 * len(self.not_drawn)
        self.top = min(top - (58 if self.sloping else 34), self.base + 190)
        self.height = self.top - self.base
        cut = bool(wall.layout and wall.layout.cut_slope)
        self.foot, self.crest = (self.face + share * self.height for share in ((0.45, 0.95) if cut else (0.75, 0.75)))

    def end(self, level: float) -> float:
        return self.foot + (self.crest - self.foot) * (level - self.base) / self.height

    def dimension(self, text: str, start: XY, end: XY) -> None:
        canvas, (x, y) = self.canvas, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        canvas.line(_DIMENSION, start, end)
        canvas.arrowhead(_DIMENSION, start, end)
        canvas.arrowhead(_DIMENSION, end, start)
        at = (x - 4, y - 3) if start[0] == end[0] else (x, y - 10)
        canvas.write(text, at, "end" if start[0] == end[0] else "middle", size=8.5, bold=True, layer=_DIMENSION.layer)

    def label(self, text: str, x: float, y: float) -> None:
        self.canvas.write(text, (x, y), "middle")

    def wall_and_layers(self) -> None:
        canvas, face, base, top = self.canvas, self.face, self.base, self.top
        canvas.line(_FILL, (face, base), (self.foot, base), (self.crest, top), (face, top))
        canvas.box(_CONCRETE, face - _FACING, base, face, top)
        canvas.box(_CONCRETE, face - _FACING - 4, base - 5, face + 4, base)
        levels = [top - share * self.height for share in _DEPTHS]
        for level in levels:
            canvas.line(_LAYER, (face, level), (self.end(level), level))
        for upper, lower in pairwise(levels) if self.wall.grs else ():
            canvas.line(_TAIL, (face, (upper + lower) / 2), (face + 22, (upper + lower) / 2))
        if self.wall.grs:
            canvas.write("Tail", (face + 25, (levels[2] + levels[3]) / 2 - 2.5))
        middle = (levels[3] + levels[4]) / 2
        self.label("Backfill γr, φr", (face + self.end(middle)) / 2 + 10 * bool(self.wall.grs), middle - 2.5)
        x = self.end(levels[2]) - 12
        self.dimension("s", (x, levels[1]), (x, levels[2]))
        self.dimension("z", (x - 26, top), (x - 26, levels[2]))

    def by_points(self, start: XY, end: XY, lettering: float) -> None:
        self.canvas.line(_BY_POINTS, start, end)
        for row, text in enumerate(
            ("Ground:", "see", "criteria") if end[0] < self.face else ("Ground:", "see criteria")
        ):
            self.label(text, lettering, start[1] - 10 - 9 * row)

    def ground_in_front(self) -> None:
        face, front = self.face - _FACING, self.base + _EMBEDMENT
        if self.wall.ground.corners_in_front:
            self.by_points((self.left, front), (face, front), self.left + 17)
        elif self.wall.toe_slope:
            self.canvas.line(_GROUND, (self.left, front - 20), (self.left + 40, front), (face, front))
            self.label("βt", self.left + 6, front - 8)
        else:
            self.canvas.line(_GROUND, (self.left, front), (face, front))

    def ground_behind(self) -> list[XY]:
        slope, top = self.wall.backslope, self.top
        line = [(self.face, top), (self.right, top)]
        if self.wall.ground.corners_behind:
            self.by_points(line[0], line[1], self.right - 26)
            return line
        if slope and self.sloping:
            line[1:] = [(self.face + 84, top + 30), (self.right, top + 30)] if slope.rise else [(self.right, top + 46)]
            self.label("β", self.face + (46 if slope.rise else 80), top + 3.5)
            if slope.rise:
                self.canvas.line(_DIMENSION, (self.crest, top), (self.right - 8, top))
                self.dimension("Y", (self.right - 14, top), (self.right - 14, top + 30))
        self.canvas.line(_GROUND, *line)
        return line

    def loads(self, ground: list[XY]) -> None:
        canvas, wall, loads = self.canvas, self.wall, self.wall.loads
        given = {
            "traffic qL": loads.traffic,
            "dead load qD": loads.dead,
            "pavement": loads.pavement,
            "slab": loads.slab,
            "barrier": loads.barrier,
        }
        if not (text := ", ".join(name for name, there in given.items() if there)):
            return
        top, endless = ground[-1][1], self.sloping and len(ground) == 2
        canvas.write(text[0].upper() + text[1:], (self.right, top + (4 if endless else 16)), "end")
        if endless:
            return
        crest = wall.backslope.crest if wall.backslope and self.sloping else 0.0
        offset = wall.traffic_offset if loads.traffic else 0.0 if loads.dead else crest
        start = ground[1][0] if crest and offset >= crest * (1 - 1e-9) else self.face + 30 * bool(offset)
        xs, ys = np.transpose(ground)
        feet = [(float(x), float(np.interp(x, xs, ys))) for x in np.linspace(start + 4, self.right - 4, 7)]
        tails = sorted([*feet, *(corner for corner in ground[1:-1] if corner[0] > start)])
        canvas.line(_DIMENSION, *((x, y + 12) for x, y in tails))
        for x, y in feet:
            canvas.line(_DIMENSION, (x, y + 12), (x, y + 1))
            canvas.arrowhead(_DIMENSION, (x, y + 12), (x, y + 1))

    def soils(self) -> None:
        room = self.right - self.end(self.base + 0.35 * self.height)
        for row, line in enumerate(
            ["Retained soil γf, φf"] if room > text_width("Retained soil γf, φf") + 8 else ["Retained", "γf, φf"]
        ):
            self.label(line, self.right - room / 2, self.base + 0.35 * self.height - 9 * row)
        self.canvas.write("Foundation γb, φb", (self.right, self.base - 14), "end")

    def dimensions(self) -> None:
        canvas, face, base = self.canvas, self.face - _FACING, self.base
        for level in (base, self.top):
            canvas.line(_DIMENSION, (face - 34, level), (face - 6, level))
        self.dimension("H", (face - 29, base), (face - 29, self.top))
        self.dimension("d", (face - 10, base), (face - 10, base + _EMBEDMENT))
        width = self.face + 0.8 * (self.foot - self.face)
        canvas.line(_DIMENSION, (self.face + 6, base - 18), (width, base - 18))
        for step in range(5):
            x = self.face + 6 + step * (width - self.face - 6) / 4
            canvas.line(_DIMENSION, (x, base - 18), (x, base - 1))
            canvas.arrowhead(_DIMENSION, (x, base - 18), (x, base - 1))
        canvas.write("q", (width + 4, base - 15), size=8.5, bold=True)
        for x in (self.face, self.foot):
            canvas.line(_DIMENSION, (x, base - 8), (x, base - 33))
        self.dimension("L", (self.face, base - 28), (self.foot, base - 28))
        canvas.write("H height; L length; d embedment; q bearing pressure;", (self.left, base - 51))
        canvas.write("z depth of a layer; s its distance below the one above.", (self.left, base - 60))
        for row, text in enumerate(self.not_drawn):
            canvas.write(text, (self.left, base - 69 - 9 * row))
        if self.wall.layout and self.wall.layout.cut_slope:
            level = base + 0.12 * self.height
            canvas.write(f"Cut, {self.wall.layout.cut_run:.3g}H:1V", (self.end(level) + 7, level - 4))


def typical_section(canvas: Canvas, wall: Wall, box: Box) -> None:
    section = _Section(canvas, wall, box)
    section.wall_and_layers()
    section.ground_in_front()
    section.loads(section.ground_behind())
    section.soils()
    section.dimensions()
