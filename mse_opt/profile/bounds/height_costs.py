"""What the layers of a section cost at least, by its height, its length and the main levels that it must keep.

Heights are cut into narrow bands, which start wherever a level gains its cover. A choice that fails at both ends of a
band is taken to fail within it, which gives the lower bound. One that passes at both is taken to pass, which gives the
estimate on which joints are proposed.
"""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from mse_opt.mechanics.constants import INCH, Array, Mask
from mse_opt.profile.space.level_tables import LevelGraph, SectionTable
from mse_opt.profile.space.wall_space import WallSpace, problems_of
from mse_opt.section.toe import Toe

BOUND, ESTIMATE = 0, 1
# Slip surfaces and embedment are tried on a coarser grid: at most this far apart, with so many bands between.
_COARSE_STEP, BANDS_TO_A_STEP = 8 * INCH, 4
_CHOICES_AT_A_TIME = 2_000_000


def steps_to_a_course(space: WallSpace) -> int:
    return math.ceil(space.grid.course / _COARSE_STEP - 1e-6)


def band_height(space: WallSpace) -> float:
    return space.grid.course / (steps_to_a_course(space) * BANDS_TO_A_STEP)


def most_levels(space: WallSpace) -> int:
    return int(space.tallest / space.grid.course) + 1


def checks_by_embedment(space: WallSpace, wall: int) -> frozenset[str]:
    """The checks of one range that its embedment changes. Those of the block are found by trying."""
    group, found = next(iter(space.groups)), set()
    for height in (space.tallest, space.tallest / 3):
        if (graph := LevelGraph.of(space, group, 1)) is None:
            break
        margins = []
        for embedment in (0.05 * height, 0.3 * height, 0.9 * height):
            if problems_of(section := space.section(wall, height, embedment)):
                # The range of a method may depend on it.
                found.add("range")
                continue
            table = SectionTable(section, graph.under(height, 1), space.lengths, space.groups[group], 0.0)
            with np.errstate(all="ignore"):
                margins.append({(e.check, e.case, e.combination): e.margin() for e in table.of_tier(space.lengths)})
        for one, other in pairwise(margins):
            differing = (
                key for key in one.keys() | other.keys() if not np.array_equal(one.get(key, -1), other.get(key, -1))
            )
            found |= {key[0] for key in differing}
    settings = space.walls[wall].stability_in_force
    if settings and (settings.soil_in_front or Toe(space.walls[wall]).steepest):
        found.add("global")
    return frozenset(found)


def _choices(space: WallSpace, wall: int, group: str, graph: LevelGraph, without: frozenset[str]) -> Array:
    """(2, bands, slots, lengths): the cheapest option, for the bound and for the estimate."""
    bands, options = steps_to_a_course(space) * BANDS_TO_A_STEP, space.groups[group]
    heights = space.covers[wall] + graph.count * space.grid.course + band_height(space) * np.arange(bands + 1)
    tables = []
    for height in heights.tolist():
        section, seen = space.section(wall, height, 0.0), graph.under(height, graph.count)
        limit = space.top_limit(wall, group)
        tables.append(
            None if problems_of(section) else SectionTable(section, seen, space.lengths, options, limit, without)
        )
    found = np.full((2, bands, len(graph.level), len(space.lengths)), np.inf)
    if not (known := [table for table in tables if table]):
        return found
    lengths = np.flatnonzero(np.any([table.stands.any(axis=(1, 2)) for table in known], axis=0))
    size = max(_CHOICES_AT_A_TIME // (len(graph.level) * len(options.index)), 1)
    for which in (lengths[start : start + size] for start in range(0, len(lengths), size)):
        passing = [table.passing(which, None)[0] if table else np.False_ for table in tables]
        # Only a wrap's cost changes with the height, and it is least at the lowest.
        cost = known[0].costs(which)[1]
        for band, (low, high) in enumerate(pairwise(passing)):
            for kind, passes in ((BOUND, low | high), (ESTIMATE, low & high)):
                found[kind, band][:, which] = np.where(passes, cost, np.inf).min(axis=1).T
    return found


def _least_tightening(levels: LevelGraph, cost: Array, main: Mask, narrow: int) -> Array:
    """The shortest path that keeps as much of the rule on tightening as every segment must.

    The layers that follow the top are free of it, and they are at most `narrow` courses apart. So the rule holds from
    the first main level at or below a wider gap. With no main levels, it holds from that gap.
    """
    graph, marks = levels.graph, np.append(main[: levels.count] | ~main.any(), False)
    tight = levels.tightening(levels.count)
    follows = (levels.above > levels.count) | (levels.above - levels.level <= narrow)
    free = follows | ~marks[levels.above - 1]
    stays_free = follows | (free & ~marks[levels.level - 1])

    def only(slots: Mask) -> Array:
        return np.where(slots, 0, np.inf)[:, None, None, None]

    ruled = graph.to_go(cost + only(tight))
    then_ruled, then_free, best = cost + only(free | tight) + ruled[graph.enters], cost + only(stays_free), ruled.copy()
    for stage in reversed(graph.stages):
        through = np.minimum(then_ruled[stage.slots], then_free[stage.slots] + best[graph.enters[stage.slots]])
        best[stage.states] = np.minimum.reduceat(through, stage.starts)
    return best[graph.sources].min(axis=0)


def band_costs(
    space: WallSpace, wall: int, group: str, levels: int, patterns: Mask, without: frozenset[str]
) -> NDArray[np.float32]:
    """(2, patterns, bands, lengths), for the bands with so many `levels`. Each of the `patterns` marks main levels."""
    bands = steps_to_a_course(space) * BANDS_TO_A_STEP
    if (graph := LevelGraph.of(space, group, levels)) is None:
        return np.full((2, len(patterns), bands, len(space.lengths)), np.inf, dtype=np.float32)
    choices = _choices(space, wall, group, graph, without).transpose(2, 0, 1, 3)
    usable = np.flatnonzero(np.isfinite(choices).any(axis=(0, 1, 2)))
    # The last column tells a pattern whose main levels are all higher from one that has none.
    seen = np.column_stack([patterns[:, :levels], patterns.any(axis=1)])
    distinct, which = np.unique(seen, axis=0, return_inverse=True)
    narrow = space.narrow_gap(group) if space.walls[0].tightening else None
    found = np.full((len(distinct), 2, bands, len(space.lengths)), np.inf)
    choices = np.ascontiguousarray(choices[..., usable])
    for row, main in zip(found, distinct, strict=True):
        cost = np.where(graph.keeping(main)[:, None, None, None], choices, np.inf)
        binds = narrow is not None and narrow < graph.gaps[-1]
        row[..., usable] = _least_tightening(graph, cost, main, narrow or 0) if binds else graph.graph.least(cost)
    # Single precision halves the memory. It is rounded down, so that the bound stays one.
    return (found[which.ravel()].swapaxes(0, 1) * (1 - 2e-7)).astype(np.float32)
