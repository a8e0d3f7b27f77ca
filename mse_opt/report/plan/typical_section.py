"""A section that is not to scale, and defines the symbols of a standard plan's tables."""

from itertools import pairwise

from mse_opt.model.wall import Wall
from mse_opt.report.drawing import XY, Box
from mse_opt.report.sheets.canvas import Canvas, Nib, text_width

_GROUND, _LAYER = Nib("MSE-GROUND", 1.0), Nib("MSE-REINFORCEMENT", 1.1)
_DIMENSION, _TAIL = Nib("MSE-DIMENSIONS", 0.35), Nib("MSE-TAILS", 0.45)
_FILL, _CONCRETE = Nib("MSE-SOIL-REINFORCED", 0.4, "#777777", (3, 2), "#fbf3d0"), Nib("MSE-FACING", 0.6, fill="#c3c6c9")
_FACING, _EMBEDMENT = 7.0, 20.0
# The depths of the layers that are drawn, as shares of the height.
_DEPTHS = (0.1, 0.28, 0.46, 0.6, 0.74, 0.85, 0.95)


class _Section:
    def __init__(self, canvas: Canvas, wall: Wall, box: Box) -> None:
        left, bottom, self.right, top = box
        self.canvas, self.wall, self.left = canvas, wall, left
        self.sloping = bool(wall.backslope or wall.ground.behind)
        self.face, self.base = left + 78, bottom + 62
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

    def ground(self) -> None:
        canvas, wall, face, top, front = self.canvas, self.wall, self.face - _FACING, self.top, self.base + _EMBEDMENT
        if wall.toe_slope or wall.ground.front:
            canvas.line(_GROUND, (self.left, front - 20), (self.left + 40, front), (face, front))
            self.label("βt", self.left + 6, front - 8)
        else:
            canvas.line(_GROUND, (self.left, front), (face, front))
        loaded = self.face
        if self.sloping:
            broken = not wall.backslope or wall.backslope.rise
            loaded = self.face + 84 if broken else self.right
            rise = 30.0 if broken else 46.0
            canvas.line(_GROUND, (self.face, top), (loaded, top + rise), (self.right, top + rise))
            self.label("β", self.face + (46 if broken else 80), top + 3.5)
            if wall.backslope and broken:
                canvas.line(_DIMENSION, (self.crest, top), (self.right - 8, top))
                self.dimension("Y", (self.right - 14, top), (self.right - 14, top + rise))
            top += rise
        else:
            canvas.line(_GROUND, (self.face, top), (self.right, top))
        loads = [
            name
            for name, given in (
                ("traffic qL", wall.loads.traffic),
                ("dead load qD", wall.loads.dead),
                ("pavement", wall.loads.pavement),
                ("slab", wall.loads.slab),
                ("barrier", wall.loads.barrier),
            )
            if given
        ]
        if loads and loaded < self.right - 20:
            canvas.line(_DIMENSION, (loaded + 4, top + 12), (self.right - 4, top + 12))
            for step in range(7):
                x = loaded + 4 + step * (self.right - loaded - 8) / 6
                canvas.line(_DIMENSION, (x, top + 12), (x, top + 1))
                canvas.arrowhead(_DIMENSION, (x, top + 12), (x, top + 1))
        if loads:
            text = ", ".join(loads)
            canvas.write(text[0].upper() + text[1:], (self.right, top + (16 if loaded < self.right - 20 else 4)), "end")
        room = self.right - self.end(self.base + 0.35 * self.height)
        for row, line in enumerate(
            ["Retained soil γf, φf"] if room > text_width("Retained soil γf, φf") + 8 else ["Retained", "γf, φf"]
        ):
            self.label(line, self.right - room / 2, self.base + 0.35 * self.height - 9 * row)
        canvas.write("Foundation γb, φb", (self.right, self.base - 14), "end")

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
        if self.wall.layout and self.wall.layout.cut_slope:
            level = base + 0.12 * self.height
            canvas.write(f"Cut, {self.wall.layout.cut_run:.3g}H:1V", (self.end(level) + 7, level - 4))


def typical_section(canvas: Canvas, wall: Wall, box: Box) -> None:
    section = _Section(canvas, wall, box)
    section.wall_and_layers()
    section.ground()
    section.dimensions()
