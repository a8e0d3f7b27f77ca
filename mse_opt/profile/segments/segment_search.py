"""The cheapest length and schedule between two joints, on one pad."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mse_opt.mechanics.constants import Array
from mse_opt.profile.segments.segment_cuts import SegmentCuts, schedule_of
from mse_opt.profile.segments.segment_table import SegmentTable
from mse_opt.profile.space.course_grid import MainLevels
from mse_opt.profile.space.level_tables import LevelGraph
from mse_opt.profile.space.pieces import Pieces
from mse_opt.profile.space.places import Place, Schedule, by_levels, extreme_places, section_at
from mse_opt.profile.space.wall_space import WallSpace, problems_of
from mse_opt.search.coupled import branch_and_bound
from mse_opt.search.coupled.product_cap import least_with_sets
from mse_opt.search.coupled.tier_search import TierSearch
from mse_opt.search.deadline import Deadline
from mse_opt.search.paths.zones import by_product, cheapest_path

# How many lengths, from its own, a segment may use to make do with other products.
_LONGER = 8


@dataclass(frozen=True)
class System:
    """What ties the segments of a wall together. With None, all the `products` of the group may be used."""

    group: str
    main: MainLevels
    products: frozenset[str] | None = None


@dataclass(frozen=True)
class SegmentDesign:
    """`cost` is infinite if there is no `schedule`. If `proved`, nothing cheaper passes."""

    schedule: Schedule | None
    cost: float
    proved: bool


def _table(
    space: WallSpace, system: System, pieces: Pieces, pad: int, also: Sequence[Place] = ()
) -> SegmentTable | None:
    """None if some section is too low for a layer, or lies outside the range of a method."""
    pieces, levels = by_levels(space, pieces, pad)
    if levels.min() < 1 or (graph := LevelGraph.of(space, system.group, int(levels.max()))) is None:
        return None
    places = list(dict.fromkeys([*extreme_places(space, pieces, levels, pad), *also]))
    if any(problems_of(section_at(space, place)) for place in places):
        return None
    options, main = space.options(system.group, system.products), system.main.above(pad, space.grid, graph.count)
    return SegmentTable(space, system.group, options, graph, pad, pieces, levels, places, main)


def design_segment(
    space: WallSpace, system: System, pieces: Pieces, pad: int, stable: bool = True, also: Sequence[Place] = ()
) -> SegmentDesign:
    """Without `stable`, global stability is left out, which gives a lower bound. `also` are further sections."""
    if (table := _table(space, system, pieces, pad, also)) is None:
        return SegmentDesign(None, np.inf, True)
    deadline = Deadline(table.wall.search.time_limit)
    found = branch_and_bound.solve([[TierSearch(table, 1.0)]], SegmentCuts(table, stable), deadline)
    if found.paths is None:
        return SegmentDesign(None, np.inf, found.proved and table.exact)
    schedule = schedule_of(found.paths[0].layout, table.wall.height, space.grid.course)
    return SegmentDesign(schedule, found.paths[0].value * float(pieces.width.sum()), found.proved and table.exact)


def nearest_schedule(space: WallSpace, system: System, pieces: Pieces, pad: int) -> Schedule | None:
    """At the longest length, the one that falls least short over all the segment's sections."""
    if (table := _table(space, system, pieces, pad)) is None:
        return None
    longest, own = np.array([len(space.lengths) - 1]), table.space
    short = sum(np.where(each.present, each.shortfalls(longest, None)[0], 0) for _, each in table.sections)
    # Ties go to the most layers and the dearest, as the likeliest to be stable.
    cost = table.costs(longest)[1][0]
    path = cheapest_path(own.graph, short - 1e-9 * (1 + cost / (cost.max() or 1)), own.options.index, None)
    return schedule_of(own.layout(int(longest[0]), *path), table.wall.height, space.grid.course) if path else None


def costs_with_sets(space: WallSpace, system: System, pieces: Pieces, pad: int, length: float, sets: Array) -> Array:
    """An estimate of the segment's cost with only the products of each row of `sets`, near the length that it has."""
    table = _table(space, system, pieces, pad)
    assert table is not None
    first, index = int(np.searchsorted(space.lengths, length - 1e-9)), table.space.options.index
    columns = table.columns(np.arange(first, min(first + _LONGER, len(space.lengths))), 1.0, None)
    each = (
        column.fixed
        + least_with_sets(table.space.graph, by_product(column.value, index), sets.astype(np.intp), Deadline(np.inf))
        for column in columns
    )
    return np.asarray(np.min(list(each), axis=0) * pieces.width.sum())
