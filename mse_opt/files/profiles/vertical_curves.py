"""A design line from its points of vertical intersection (PVIs), with each curve as short chords."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mse_opt.mechanics.constants import Array
from mse_opt.model.whole_wall.grades import SAME, Line

# How far a chord may lie from its curve.
_SAG = 0.0005
# Curves that overlap by less than this do so by rounding.
_ROUNDED = 0.05
_MOST_CHORDS = 2_000


class Pvi(NamedTuple):
    """A parabola runs `before` and `after` it. A circle has a `radius` instead."""

    station: float
    elevation: float
    before: float = 0.0
    after: float = 0.0
    radius: float = 0.0


def _grades(points: Sequence[Pvi]) -> list[float]:
    return [(b.elevation - a.elevation) / max(b.station - a.station, SAME) for a, b in pairwise(points)]


def with_reaches(points: Sequence[Pvi]) -> list[Pvi]:
    """Each circle with its run on either side. The first and the last point have one grade, and so no curve."""
    found = [Pvi(*points[0][:2])]
    for point, (entering, leaving) in zip(points[1:-1], pairwise(_grades(points)), strict=True):
        if point.radius:
            angles = math.atan(entering), math.atan(leaving)
            tangent = point.radius * math.tan(abs(angles[1] - angles[0]) / 2)
            point = point._replace(before=tangent * math.cos(angles[0]), after=tangent * math.cos(angles[1]))
        found.append(point)
    return [*found, Pvi(*points[-1][:2])]


def overlaps(points: Sequence[Pvi]) -> Iterator[tuple[Pvi, Pvi, float]]:
    """Neighbours whose curves overlap by more than rounding, and by how much."""
    for one, other in pairwise(points):
        if (overlap := one.station + one.after - (other.station - other.before)) > _ROUNDED:
            yield one, other, overlap


def _offsets(point: Pvi, entering: float, leaving: float, x: Array) -> Array:
    """Elevations above the PVI, at distances `x` from it."""
    if point.radius:
        side, angle = math.copysign(point.radius, leaving - entering), math.atan(entering)
        across, up = -point.before - side * math.sin(angle), -point.before * entering + side * math.cos(angle)
        return np.asarray(up - np.copysign(np.sqrt(np.maximum(point.radius**2 - (x - across) ** 2, 0)), side))
    middle = (leaving - entering) * point.before * point.after / (2 * (point.before + point.after))
    first = entering * x + middle * (1 + x / point.before) ** 2
    return np.where(x < 0, first, leaving * x + middle * (1 - x / point.after) ** 2)


def design_line(points: Sequence[Pvi], start: float, end: float) -> Line:
    """`points` are from `with_reaches`. Only the curves that reach between the two stations are drawn."""
    grades, parts = _grades(points), []
    for number, point in enumerate(points):
        reaches = point.station + point.after > start and point.station - point.before < end
        if not (reaches and min(point.before, point.after) > SAME):
            parts.append(np.array([[point.station], [point.elevation]]))
            continue
        entering, leaving = grades[number - 1], grades[number]
        # On each half, the offset from the tangent is a parabola that reaches less than this at the PVI.
        middle = abs(leaving - entering) * min(point.before, point.after) / 2
        count = min(math.ceil(math.sqrt(middle / (4 * _SAG))) + 1, _MOST_CHORDS)
        x = np.concatenate([np.linspace(-point.before, 0, count + 1), np.linspace(0, point.after, count + 1)[1:]])
        parts.append(np.array([point.station + x, point.elevation + _offsets(point, entering, leaving, x)]))
    stations, elevations = np.concatenate(parts, axis=1)
    # Where curves overlap by rounding, the later one starts where the earlier ends.
    kept = stations >= np.maximum.accumulate(stations)
    return Line(stations[kept], elevations[kept])
