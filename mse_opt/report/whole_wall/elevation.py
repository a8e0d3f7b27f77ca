"""One length of a wall's elevation: its grades, pads and layers, with a band of figures under each segment."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mse_opt.mechanics.constants import FOOT, INCH, Array
from mse_opt.model.whole_wall.grades import SAME, Line, station_label
from mse_opt.model.whole_wall.whole_results import Segment, WholeOutcome
from mse_opt.report.amounts import amount, header
from mse_opt.report.drawing import FAILING, XY
from mse_opt.report.sheets.canvas import MASK, Canvas, Nib, text_width
from mse_opt.report.sheets.lettering import HAIRLINE, ROW, RULE
from mse_opt.report.whole_wall.layer_nibs import LayerNibs
from mse_opt.report.whole_wall.whole_words import pressure_name, pressure_rounded_up

TOP, BOTTOM = Nib("MSE-TOP", 1.3), Nib("MSE-BOTTOM", 0.9, "#7a4a12", (10, 2.5, 2.5, 2.5))
PAD, JOINT = Nib("MSE-PAD", 0.6, fill="#b5b5b5"), Nib("MSE-JOINTS", 0.5)
_FACE, _GRID = Nib("MSE-FACE", 0, fill="#f8f7f3"), Nib("MSE-GRID", 0.25, "#c8c8c8")
_NO_DESIGN, _MATCH = Nib("MSE-NO-DESIGN", 0.8, FAILING, fill="#fbe3e1"), Nib("MSE-GRID", 0.8, "#777777", (12, 3, 2, 3))
_PAD_THICKNESS = 6 * INCH
# Room at the left for the names of the rows, and above the top for its elevations.
NAMES_WIDTH, _ABOVE = 118.0, 48.0
# Indiana DOT, standard specifications, 731: the top's elevation at each break, and at least this often.
_TOP_EVERY = {"US": 50 * FOOT, "SI": 15.0}
_BREAK = 0.002
_APART = 9.0


def _round_step(least: float, unit: float) -> float:
    return next(
        step * unit for power in range(-1, 6) for digit in (1, 2, 5) if (step := digit * 10.0**power) * unit >= least
    )


@dataclass(frozen=True)
class Strip:
    """From station `start` to `end`, at `scale` points to the metre."""

    outcome: WholeOutcome
    start: float
    end: float
    scale: float

    @cached_property
    def segments(self) -> list[tuple[int, Segment]]:
        numbered = enumerate(self.outcome.segments, 1)
        return [(n, each) for n, each in numbered if each.end > self.start + SAME and each.start < self.end - SAME]

    def grade(self, name: str, start: float, end: float) -> tuple[Array, Array]:
        """The points of the "top" or the "bottom" between two stations."""
        stations, levels = self.outcome.grades.stations, getattr(self.outcome.grades, name)
        line, inside = Line(stations, levels), (stations > start + SAME) & (stations < end - SAME)
        ends = line.at(np.array([start]), after=True), line.at(np.array([end]), after=False)
        return np.concatenate([[start], stations[inside], [end]]), np.concatenate([ends[0], levels[inside], ends[1]])

    @cached_property
    def level_step(self) -> float:
        return _round_step(24 / self.scale, self.outcome.wall.display.size("length"))

    @cached_property
    def levels(self) -> tuple[float, float]:
        """The lowest and the highest elevation that it shows."""
        grades = np.concatenate([self.grade(name, self.start, self.end)[1] for name in ("top", "bottom")])
        lowest = min([float(grades.min()), *(each.pad - _PAD_THICKNESS for _, each in self.segments)])
        return lowest - 8 / self.scale, float(grades.max())

    @cached_property
    def rows(self) -> list[tuple[str, list[str]]]:
        wall, segments = self.outcome.wall, [each for _, each in self.segments]
        display = wall.display
        return [
            ("Segment", [str(number) for number, _ in self.segments]),
            (header("Top of pad", display, "length"), [str(amount(each.pad, display, "length")) for each in segments]),
            (
                header("Reinforcement length", display, "length"),
                [str(amount(each.length, display, "length")) for each in segments],
            ),
            (
                header(pressure_name(wall).removesuffix(" pressure"), display, "stress"),
                [str(pressure_rounded_up(each.bearing_pressure, display)) for each in segments],
            ),
        ]

    @cached_property
    def row_heights(self) -> list[float]:
        """A row stands its figures upright if some segment is too short for them."""
        narrowest = min(((each.end - each.start) * self.scale for _, each in self.segments), default=math.inf)
        widest = [max(map(text_width, texts), default=0) + 4 for _, texts in self.rows]
        return [ROW + 1 if width <= narrowest else max(width, ROW + 1.5) for width in widest]

    @cached_property
    def _stations_height(self) -> float:
        return max(text_width(self.label(each)) for each in (self.start, self.end)) + 6

    @property
    def band_height(self) -> float:
        return sum(self.row_heights) + self._stations_height + 2 * ROW

    @property
    def height(self) -> float:
        return self.band_height + (self.levels[1] - self.levels[0]) * self.scale + _ABOVE

    def label(self, station: float) -> str:
        return station_label(station, self.outcome.wall.units)

    def draw(self, canvas: Canvas, nibs: LayerNibs, left: float, bottom: float) -> None:
        _Drawn(self, canvas, left + NAMES_WIDTH, bottom).draw(nibs)


class _Drawn:
    def __init__(self, strip: Strip, canvas: Canvas, left: float, bottom: float) -> None:
        self.strip, self.canvas, self.left, self.bottom = strip, canvas, left, bottom
        self.floor, self.display = bottom + strip.band_height, strip.outcome.wall.display
        self.right, self.ceiling = self.at(strip.end, strip.levels[1])

    def at(self, station: float, elevation: float) -> XY:
        strip = self.strip
        return self.left + (station - strip.start) * strip.scale, self.floor + (
            elevation - strip.levels[0]
        ) * strip.scale

    def x(self, station: float) -> float:
        return self.at(station, 0.0)[0]

    def _clipped(self, start: float, end: float) -> tuple[float, float]:
        return max(start, self.strip.start), min(end, self.strip.end)

    def _grade(self, name: str, start: float, end: float) -> list[XY]:
        stations, levels = self.strip.grade(name, start, end)
        return list(map(self.at, stations.tolist(), levels.tolist()))

    def draw(self, nibs: LayerNibs) -> None:
        strip = self.strip
        for _, segment in strip.segments:
            start, end = self._clipped(segment.start, segment.end)
            self.canvas.line(
                _FACE, *self._grade("top", start, end), self.at(end, segment.pad), self.at(start, segment.pad)
            )
        self._grid()
        self._undesigned()
        for _, segment in strip.segments:
            self._segment(segment, nibs)
        self.canvas.line(BOTTOM, *self._grade("bottom", strip.start, strip.end))
        for _, segment in strip.segments:
            self._tags(segment, nibs)
        self.canvas.line(TOP, *self._grade("top", strip.start, strip.end))
        self._top_levels()
        self._band()

    def _grid(self) -> None:
        strip, canvas, step = self.strip, self.canvas, self.strip.level_step
        for number in range(math.ceil(strip.levels[0] / step), math.floor(strip.levels[1] / step) + 1):
            y = self.at(strip.start, number * step)[1]
            canvas.line(_GRID, (self.left - 5, y), (self.right, y))
            canvas.write(f"{self.display.value(number * step, 'length'):z,.6g}", (self.left - 8, y - 2.5), "end")
        canvas.write(
            header("Elevation", self.display, "length"),
            (self.left - 44, (self.floor + self.ceiling + _ABOVE / 2) / 2),
            "middle",
            upright=True,
        )
        step = _round_step(64 / strip.scale, self.display.size("length"))
        for number in range(math.ceil(strip.start / step - 1e-9), math.floor(strip.end / step + 1e-9) + 1):
            x = self.x(number * step)
            canvas.line(RULE, (x, self.floor), (x, self.floor - 4))
            canvas.write(strip.label(number * step).partition(".")[0], (x, self.floor - 12), "middle")
        canvas.line(RULE, (self.left, self.floor), (self.right, self.floor))
        stations = strip.outcome.grades.stations
        for station, shift in ((strip.start, -2), (strip.end, 8)):
            if stations[0] + SAME < station < stations[-1] - SAME:
                canvas.line(_MATCH, (self.x(station), self.floor), (self.x(station), self.ceiling + _ABOVE - 4))
                canvas.write("Match line", (self.x(station) + shift, self.ceiling + 6), upright=True, colour="#4d4d4d")

    def _undesigned(self) -> None:
        for each in self.strip.outcome.undesigned:
            start, end = self._clipped(each.start, each.end)
            if end > start + SAME:
                top, bottom = self._grade("top", start, end), self._grade("bottom", start, end)
                self.canvas.line(_NO_DESIGN, *top, *reversed(bottom))
                narrow = (end - start) * self.strip.scale < text_width("NO DESIGN", bold=True) + 4
                at = (
                    self.x((start + end) / 2) + 2.5 * narrow,
                    self.bottom + sum(self.strip.row_heights) / 2 - 2.5 * (not narrow),
                )
                self.canvas.write("NO DESIGN", at, "middle", bold=True, upright=narrow, colour=FAILING)

    def _segment(self, segment: Segment, nibs: LayerNibs) -> None:
        canvas, (start, end) = self.canvas, self._clipped(segment.start, segment.end)
        canvas.box(PAD, *self.at(start, segment.pad - _PAD_THICKNESS), *self.at(end, segment.pad))
        top = self._grade("top", start, end)
        for station, corner in ((segment.start, top[0]), (segment.end, top[-1])):
            if start - SAME <= station <= end + SAME:
                canvas.line(JOINT, self.at(station, segment.pad), corner)
                canvas.line(_GRID, self.at(station, segment.pad), (corner[0], self.floor))
        for layer in segment.layers:
            first, last = self._clipped(layer.start, layer.end)
            if last > first + SAME:
                (left, y), right = self.at(first, layer.elevation), self.x(last)
                canvas.line(nibs.of(layer), (left, y), (right, y))

    def _tags(self, segment: Segment, nibs: LayerNibs) -> None:
        """Each in a break of its layer, or under one too short for that. A stub at a match line has none."""
        for layer in segment.layers:
            (first, last), tag = self._clipped(layer.start, layer.end), nibs.tag(layer)
            half, (x, y) = text_width(tag) / 2 + 1, self.at((first + last) / 2, layer.elevation)
            fits = (last - first) * self.strip.scale >= 2 * half + 6
            if tag and (fits or (first, last) == (layer.start, layer.end)):
                left, right = map(self.x, self._clipped(segment.start, segment.end))
                x, y = (x, y) if fits else (min(max(x, left + half), right - half), y - 5)
                self.canvas.box(MASK, x - half, y - 3.4, x + half, y + 3.4)
                self.canvas.write(tag, (x, y - 2.5), "middle", layer="MSE-LAYER-TAGS")

    def _top_stations(self) -> Iterator[float]:
        """The most wanted first: the ends of the wall, the sharpest breaks, the regular stations, and the joints."""
        strip, grades = self.strip, self.strip.outcome.grades
        joints = [station for each in strip.outcome.segments for station in (each.start, each.end)]
        apart = np.diff(joints[1:-1])[::2] > 2 * SAME
        yield from (*joints[:1], *joints[-1:], *np.array(joints[1:-1])[np.repeat(apart, 2)].tolist())
        bends = np.abs(np.diff(np.diff(grades.top) / np.maximum(np.diff(grades.stations), SAME)))
        order = np.argsort(-bends, kind="stable")
        yield from grades.stations[1:-1][order[bends[order] > _BREAK]].tolist()
        step = _TOP_EVERY[strip.outcome.wall.units]
        yield from (step * number for number in range(math.ceil(strip.start / step), math.floor(strip.end / step) + 1))
        yield from (station for _, each in strip.segments for station in (each.start, each.end))

    def _top_levels(self) -> None:
        strip, top = self.strip, Line(self.strip.outcome.grades.stations, self.strip.outcome.grades.top)
        taken: list[float] = []
        for station in self._top_stations():
            walled = any(each.start - SAME <= station <= each.end + SAME for _, each in strip.segments)
            if (
                walled
                and strip.start - SAME <= station <= strip.end + SAME
                and _clear(self.x(station), taken, 1.5 * _APART)
            ):
                level = max(float(top.at(np.array([station]), after)[0]) for after in (False, True))
                (x, y), near = (
                    self.at(station, level),
                    self._clipped(station - 5 / strip.scale, station + 5 / strip.scale),
                )
                over = self.at(station, float(strip.grade("top", *near)[1].max()))[1] + 5
                inward = (
                    6.5
                    if station - strip.start < 4 / strip.scale
                    else -1.5
                    if strip.end - station < 4 / strip.scale
                    else 2.5
                )
                self.canvas.line(HAIRLINE, (x, y), (x, over - 1))
                self.canvas.write(
                    str(amount(level, self.display, "length")), (x + inward, over), upright=True, layer="MSE-TOP-LEVELS"
                )

    def _band(self) -> None:
        strip, canvas, names = self.strip, self.canvas, self.left - NAMES_WIDTH
        level = top = self.bottom + sum(strip.row_heights)
        for (name, texts), height in zip(strip.rows, strip.row_heights, strict=True):
            canvas.line(HAIRLINE, (names, level), (self.right, level))
            level, upright = level - height, height > ROW + 1
            canvas.write(name, (names + 3, level + height / 2 - 2.5))
            for (_, segment), text in zip(strip.segments, texts, strict=True):
                left, right = map(self.x, self._clipped(segment.start, segment.end))
                if right - left >= (6.5 if upright else text_width(text) + 2):
                    at = (left + right) / 2 + 2.5 * upright, level + height / 2 - 2.5 * (not upright)
                    canvas.write(text, at, "middle", upright=upright, bold=name == "Segment", layer="MSE-SEGMENTS")
        canvas.box(RULE, names, self.bottom, self.right, top)
        canvas.line(RULE, (self.left, self.bottom), (self.left, top))
        canvas.write("Station", (names + 3, self.floor - 12))
        canvas.write("Station of joint", (names + 3, top + 4))
        ends = [at for _, each in strip.segments for at in (each.start, each.end)]
        ends += [at for each in strip.outcome.undesigned for at in (each.start, each.end)]
        taken: list[float] = []
        for station in sorted(at for at in ends if strip.start - SAME <= at <= strip.end + SAME):
            canvas.line(RULE, (self.x(station), self.bottom), (self.x(station), top + 2))
            if _clear(self.x(station), taken, 7.0):
                canvas.write(strip.label(station), (self.x(station) + 2.5, top + 4), upright=True, layer="MSE-SEGMENTS")


def _clear(x: float, taken: list[float], room: float) -> bool:
    """Whether lettering fits there, in which case the place is taken."""
    if fits := all(abs(x - other) >= room for other in taken):
        taken.append(x)
    return fits
