"""The stretches between the stations at which a joint may fall."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mse_opt.mechanics.constants import FOOT, Array, Indices
from mse_opt.model.errors import refusal
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import SAME
from mse_opt.profile.space.course_grid import CourseGrid, embedment_line
from mse_opt.profile.space.pieces import Pieces

# How much deeper than it must a pad may lie under the tallest part of the wall.
EXTRA_DEPTH = 5 * FOOT
_TALLEST = 150 * FOOT
_MOST_CELLS = 40_000


@dataclass(frozen=True, eq=False)
class Cells:
    """A cell is one facing unit long, or less at an end of the wall. A wall that never changes is a single cell.

    The pieces of cell n run from `first[n]` to `first[n + 1]`. `stretches` are the runs of cells with no break between.
    """

    pieces: Pieces
    first: Indices
    stretches: tuple[range, ...]
    highest_pad: Indices
    min_segment: float

    def __len__(self) -> int:
        return len(self.highest_pad)

    @cached_property
    def starts(self) -> Array:
        return self.pieces.station[self.first[:-1], 0]

    @cached_property
    def ends(self) -> Array:
        return self.pieces.station[self.first[1:] - 1, 1]

    @cached_property
    def tops(self) -> Array:
        return np.maximum.reduceat(self.pieces.top.max(axis=1), self.first[:-1])

    def of(self, cells: range) -> Pieces:
        return self.pieces.take(slice(self.first[cells.start], self.first[cells.stop]))

    def width(self, cells: range) -> float:
        return float(self.ends[cells.stop - 1] - self.starts[cells.start])

    def joins_on(self, cell: int) -> bool:
        """Whether the wall runs unbroken from the cell before."""
        return all(cell != stretch.start for stretch in self.stretches)

    def long_enough(self, cells: range) -> bool:
        """For a segment. A whole stretch always is."""
        return bool(cells) and (self.width(cells) >= self.min_segment - SAME or cells in self.stretches)

    @property
    def may_have_joints(self) -> bool:
        return any(len(each) > 1 and self.width(each) >= 2 * self.min_segment - SAME for each in self.stretches)

    def tallest(self, grid: CourseGrid) -> float:
        """The greatest height that a section may have. Any stretch can be cut into segments that need no more."""
        needed = 0.0
        for stretch in self.stretches:
            part = slice(stretch.start, stretch.stop)
            reach = np.searchsorted(self.starts[part], self.ends[part] + 2 * self.min_segment) + stretch.start
            for start, stop in zip(stretch, reach.tolist(), strict=True):
                pad = grid.elevation(int(self.highest_pad[start:stop].min()))
                needed = max(needed, float(self.tops[start:stop].max()) - pad)
                if stop == stretch.stop:
                    break
        return min(needed + EXTRA_DEPTH, _TALLEST)


def cells_of(wall: Wall, walls: tuple[Wall, ...], grid: CourseGrid) -> Cells:
    """`walls` are those of the ranges, each once."""
    survey, profile = wall.survey, wall.profile
    assert survey is not None and profile is not None
    starts = np.array([each.start for each in survey.ranges])
    pieces = Pieces.of(survey.grades).split(starts)
    numbers = np.array([walls.index(each.wall) for each in survey.ranges])
    pieces = replace(pieces, wall=numbers[np.searchsorted(starts, pieces.middle) - 1])
    pieces = pieces.split_at_zero(pieces.top - pieces.bottom - profile.min_height)
    pieces = pieces.take((pieces.top - pieces.bottom).mean(axis=1) > profile.min_height + SAME / 2)

    unit, origin = wall.facing.unit_width, float(survey.grades.stations[0])
    if pieces.width.sum() / unit > _MOST_CELLS:
        message = f"makes the wall more than {_MOST_CELLS:,} units long, which is the limit. Design it in parts."
        raise refusal(wall.file, message, "facing.width")
    runs, edges = pieces.runs(), []
    for start, end in runs:
        own = pieces.take((pieces.middle > start) & (pieces.middle < end))
        level = max(np.ptp(own.top), np.ptp(own.bottom), np.ptp(own.wall)) <= SAME
        joints = origin + unit * np.arange(np.ceil((start - origin) / unit), (end - origin) / unit)
        edges.append([start, *([] if level else joints[(joints > start + 2 * SAME) & (joints < end - 2 * SAME)])])
    cell_starts = np.concatenate(edges)
    pieces, limit = embedment_line(pieces.split(cell_starts), walls)
    first = np.append(np.searchsorted(pieces.middle, cell_starts), len(pieces))
    counts = np.cumsum([0, *map(len, edges)]).tolist()
    return Cells(
        pieces,
        first,
        tuple(map(range, counts[:-1], counts[1:])),
        grid.pad_under(np.minimum.reduceat(limit.min(axis=1), first[:-1])),
        profile.min_segment,
    )
