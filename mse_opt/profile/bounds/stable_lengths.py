"""The lengths that no layout can use at one height and embedment, because of its block or of a slip surface."""

from collections.abc import Sequence

import numpy as np

from mse_opt.mechanics.constants import Array, Mask
from mse_opt.profile.bounds.height_costs import steps_to_a_course
from mse_opt.profile.space.level_tables import LevelGraph, SectionTable
from mse_opt.profile.space.wall_space import WallSpace, problems_of
from mse_opt.search.coupled.cut_pool import CutPool
from mse_opt.search.paths.zones import cheapest_path

_MOST_SEARCHES = 12


def _unstable(table: SectionTable, possible: Mask) -> tuple[Mask, bool]:
    """From the shortest up, the strongest layout is tried, and its slip surfaces rule out the lengths that they can.

    Also whether that is proved, as it is not under Spencer's method.
    """
    space, pool, searches = table.space, CutPool(table.wall), 0
    graph, found = space.graph, np.zeros(len(possible), dtype=bool)
    strength = np.broadcast_to(space.reinforcement.strength, (len(space.options.index), len(graph.level)))

    def cannot_hold(length: int) -> bool:
        cuts = pool.constraints_at([(space, length)])
        most: Array = cuts.contribution[0].max(axis=2)[:, graph.level]
        return bool(np.any(-graph.least(-most.T) < cuts.least))

    path = cheapest_path(graph, -np.nan_to_num(strength), space.options.index, None)
    assert path is not None
    for length in np.flatnonzero(possible).tolist():
        if not (pool.cuts and cannot_hold(length)):
            searches += 1
            if searches > _MOST_SEARCHES or pool.admits((space.layout(length, *path),)) or not cannot_hold(length):
                break
        found[length] = True
    return found, pool.exact


def possible_lengths(
    space: WallSpace, wall: int, group: str, step: int, depths: Sequence[int], by_embedment: frozenset[str]
) -> Mask:
    """(2, depths, lengths), for the bound and for the estimate. `step` and `depths` count on the coarse grid."""
    size = space.grid.course / steps_to_a_course(space)
    height, levels = float(space.covers[wall]) + step * size, step // steps_to_a_course(space)
    found = np.ones((2, len(depths), len(space.lengths)), dtype=bool)
    if (graph := LevelGraph.of(space, group, levels)) is None:
        return found
    tables: dict[int, SectionTable] = {}
    for row, depth in enumerate(depths):
        section = space.section(wall, height, min(depth * size, height * (1 - 1e-4)))
        if problems_of(section):
            found[:, row] = False
            continue
        tables[row] = SectionTable(section, graph.under(height, levels), space.lengths, space.groups[group], np.inf)
        found[:, row] = tables[row].stands.any(axis=(1, 2))
    if tables and space.walls[wall].stability_in_force:
        for rows in [[row] for row in tables] if "global" in by_embedment else [list(tables)]:
            unstable, proved = _unstable(tables[rows[0]], np.asarray(found[0, rows].any(axis=0)))
            found[int(not proved) :, rows] &= ~unstable
    return found
