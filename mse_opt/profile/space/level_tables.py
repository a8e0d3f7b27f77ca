"""One graph of levels above a pad, and its table of choices under any top."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mse_opt.checks.internal.layers import Levels
from mse_opt.checks.limit_state import LimitStateResult
from mse_opt.mechanics.constants import Array, Indices, Mask
from mse_opt.model.wall import Wall
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.search.space.choice_table import Table
from mse_opt.search.space.level_graph import Graph, Rules, build_graph
from mse_opt.search.space.tier_space import Options, Space, ranks_told_apart
from mse_opt.search.space.usual_choices import courses
from mse_opt.section.site import Site

# The depth given to a level that a section lacks. Whatever is worked out for it is thrown away.
_NOWHERE = 1e-3


@dataclass(frozen=True, eq=False)
class LevelGraph:
    """The slots of `count` levels. A level is its number of courses above the pad."""

    graph: Graph
    count: int
    course: float
    gaps: range
    ranks: int

    @staticmethod
    def of(space: WallSpace, group: str, count: int) -> "LevelGraph | None":
        """None if no set of levels keeps the rules."""
        courses, course = space.courses(group), space.grid.course
        reach = max(space.top_limit(wall, group) - float(cover) for wall, cover in enumerate(space.covers))
        ranks = max(ranks_told_apart(Site(wall)) for wall in space.walls)
        depths = tuple(course * number for number in range(1, count + 1))
        tops, bottoms = (
            range(min(courses.count(reach) + 1, count)),
            range(max(count - courses.count(courses.bottom), 0), count),
        )
        graph = (
            build_graph(Rules(course * (count + 1), depths, tops, bottoms, courses.gaps, ranks)) if count > 0 else None
        )
        return LevelGraph(graph, count, course, courses.gaps, ranks) if graph else None

    @cached_property
    def level(self) -> Indices:
        """Of each slot."""
        return self.count - self.graph.level

    @cached_property
    def above(self) -> Indices:
        """The level of the layer above each slot. Over a top layer, one more than there are."""
        levels = self.graph.levels
        return np.where(levels.rank > 0, self.level + np.rint(levels.gap / self.course).astype(np.intp), self.count + 1)

    @cached_property
    def below(self) -> Indices:
        """Likewise; the pad is level 0."""
        levels = self.graph.levels
        gap = np.rint(2 * (levels.bottom - levels.depth) / self.course).astype(np.intp)
        return np.where(levels.lowest, 0, self.level - gap)

    def keeping(self, main: Mask) -> Mask:
        """The slots that skip no main level. `main` is (..., levels), from level 1."""
        counts = np.cumsum(np.insert(main[..., : self.count], 0, False, axis=-1), axis=-1)
        under: Indices = counts[..., self.level - 1] - counts[..., self.below]
        return np.asarray((counts[..., self.above - 1] == counts[..., self.level]) & (under == 0))

    def tightening(self, levels: int) -> Mask:
        """The slots at which no gap is wider than the one above, among the layers on the lowest `levels`."""
        return np.asarray(
            (self.above > levels) | (self.below == 0) | (self.level - self.below <= self.above - self.level)
        )

    def second_from_top(self, levels: int, reach: int) -> Mask:
        """The slots that are second from the top at so many levels, if the gap two layers up is `reach` courses."""
        return np.asarray(
            (self.above <= levels) & (np.minimum(self.above + reach, self.count) > levels) & (self.ranks > 1)
        )

    def under(self, height: float, levels: int, second: Mask | None = None) -> Graph:
        """As a section of this height sees it, which has only the lowest `levels`."""
        own, rise = self.graph.levels, height - self.course * (self.count + 1)
        present, covered = self.level <= levels, self.above <= levels
        depth = np.where(present, own.depth + rise, _NOWHERE)
        rank = own.rank if second is None else np.where(second, 1, own.rank)
        seen = Levels(
            depth=depth,
            top=np.where(covered, own.top + rise, 0.0),
            bottom=np.where(present, own.bottom + rise, 2 * _NOWHERE),
            gap=np.where(covered, own.gap, depth),
            rank=np.where(covered, rank, np.where(present, 0, 2)),
            lowest=own.lowest,
        )
        depths = np.where(np.arange(self.count, 0, -1) <= levels, self.graph.depths + rise, _NOWHERE)
        return replace(self.graph, depths=depths, levels=seen)


class SectionTable(Table):
    """The choices of one section among those of a `LevelGraph`. A layer that it lacks cannot fail there.

    The pad's own limit sees to the embedment, so that check is left out, as are any others in `without`.
    """

    def __init__(
        self,
        section: Wall,
        graph: Graph,
        lengths: Array,
        options: Options,
        top_limit: float,
        without: Collection[str] = (),
    ) -> None:
        super().__init__(Space(Site(section), "", lengths, graph, options, None))
        self.top_limit, self.without = top_limit, {"embedment", *without}
        self.present: Mask = graph.levels.depth > _NOWHERE

    @property
    def fixed_levels(self) -> bool:
        """With only one gap allowed, the top alone decides the levels."""
        return len(courses(self.wall, self.space.family).gaps) == 1

    def of_tier(self, lengths: Array) -> Iterator[LimitStateResult]:
        return (each for each in super().of_tier(lengths) if each.check not in self.without)

    def passing(self, which: Indices, top_length: float | None) -> tuple[Mask, Array | None, Array | None]:
        passes, need, weight = super().passing(which, top_length)
        levels = self.space.graph.levels
        passes = np.where(self.present, passes & ((levels.rank > 0) | (levels.depth <= self.top_limit)), ~levels.lowest)
        if need is None or weight is None:
            return passes, None, None
        return passes, np.where(self.present, need, 0.0), np.where(self.present, weight, 0.0)
