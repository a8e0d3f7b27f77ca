"""The table of choices of a segment: a choice must pass in each of its sections, and costs its mean along it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from mse_opt.analysis import takeoff
from mse_opt.mechanics.constants import Array, Indices, Mask
from mse_opt.model.keys import changed
from mse_opt.model.wall import Wall
from mse_opt.profile.space.level_tables import LevelGraph, SectionTable
from mse_opt.profile.space.pieces import Pieces
from mse_opt.profile.space.places import Place, section_at
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.search.space.choice_table import Table
from mse_opt.search.space.tier_space import Options, Space
from mse_opt.section.site import Site


def layer_extents(
    pieces: Pieces, levels: Indices, base: float, course: float, level: Indices, above: Indices, below: Indices
) -> tuple[Array, Array]:
    """For layers at each `level`, with their neighbours: how far each runs, and its mean tributary height."""
    count = max(int(levels.max()), int(above.max())) + 1
    # From each level up: the length that has it, and the area of the face over that length.
    length, area = (
        np.cumsum(np.bincount(levels.clip(0), each, count)[::-1])[::-1]
        for each in (pieces.width, pieces.width * (pieces.top.mean(axis=1) - base))
    )
    alone = area[level] - area[above] - (length[level] - length[above]) * level * course
    upper = (alone + length[above] * (above - level) * course / 2) / length[level]
    return length[level].astype(float), upper + np.where(below > 0, (level - below) / 2, level) * course


class SegmentTable(Table):
    """Its graph is that of the first of the `places`, which has every level. `exact` is false once a choice has been
    ruled out that might pass.
    """

    def __init__(
        self,
        whole: WallSpace,
        group: str,
        options: Options,
        graph: LevelGraph,
        pad: int,
        pieces: Pieces,
        levels: Indices,
        places: Sequence[Place],
        main: Mask,
    ) -> None:
        self.whole, self.levels, self.exact = whole, graph, True
        self._base, self._pieces = whole.grid.elevation(pad), pieces
        self.sections: list[tuple[Place, SectionTable]] = []
        for place in places:
            section, limit = section_at(whole, place), whole.top_limit(place.wall, group)
            for second in self._second_from_top(place, whole.narrow_gap(group)):
                seen = graph.under(section.height, place.levels, second)
                self.sections.append((place, SectionTable(section, seen, whole.lengths, options, limit)))
        first = self.sections[0][1]
        zones = first.wall.max_zones
        binds = zones is not None and zones < len(graph.graph.stages) and len(options.products) > 1
        wall = first.wall if (zones or np.inf) <= whole.most_products else _capped(first.wall, whole.most_products)
        super().__init__(Space(Site(wall), group, whole.lengths, first.space.graph, options, zones if binds else None))
        # The layers that only follow the top are free of that rule: those that end, and any above the main ones.
        throughout = int(levels.min())
        ruled = int(np.flatnonzero(main[:throughout]).max(initial=-1)) + 1 if main.any() else throughout
        self._allowed = graph.keeping(main) & (graph.tightening(ruled) | (not wall.tightening))
        runs, self._tributary = layer_extents(
            pieces, levels, self._base, graph.course, graph.level, graph.above, graph.below
        )
        self._share = runs / pieces.width.sum()

    def _second_from_top(self, place: Place, narrow: int | None) -> list[Mask]:
        """A slot knows the layer above it, but not the one above that. Where that leaves a doubt, both cases count."""
        graph = self.levels
        reach = graph.gaps[-1] if narrow is None else min(max(narrow, graph.gaps[0]), graph.gaps[-1])
        surely, perhaps = (graph.second_from_top(place.levels, each) for each in (graph.gaps[0], reach))
        if np.array_equal(surely, perhaps):
            return [surely]
        self.exact = False
        return [surely, perhaps]

    @cached_property
    def stands(self) -> Mask:
        return np.asarray(np.all([table.stands for _, table in self.sections], axis=0))

    def passing(self, which: Indices, top_length: float | None) -> tuple[Mask, Array | None, Array | None]:
        passes, need, weight = self.sections[0][1].passing(which, top_length)
        passes, graph = passes & self._allowed, self.space.graph
        for _, table in self.sections[1:]:
            also, own_need, own_weight = table.passing(which, top_length)
            passes &= also
            if need is not None and weight is not None and own_need is not None and own_weight is not None:
                # The search knows only the first section's total. This section's is less by at most this much.
                less = (weight - own_weight).T
                barred = np.where(self._allowed & passes.any(axis=1), 0, np.inf).T
                most, least = -graph.least(barred - less), graph.least(barred + less)
                self.exact &= bool(np.all(most <= least + 1e-9))
                shifted = own_need + np.where(np.isfinite(most), most, 0)[:, None, None]
                need = np.maximum(need, np.where(table.present & (own_need > 0), shifted, 0))
        if need is not None and weight is not None:
            passes &= need <= -graph.least(-weight.T)[:, None, None] * (1 + 1e-12)
        return passes, need, weight

    def costs(self, which: Indices | slice, by_slot: bool = True) -> tuple[Array, Array]:
        lengths, pieces = self.space.lengths[which], self._pieces
        fixed = np.zeros(len(lengths))
        for number in np.unique(pieces.wall).tolist():
            own, wall = pieces.take(pieces.wall == number), self.whole.walls[number]
            height, embedment = (own.area(each - self._base) / own.width.sum() for each in (own.top, own.bottom))
            costs = takeoff.block_costs(wall, height, takeoff.dug_depth(wall, embedment), lengths)
            fixed += sum(costs.values()) * own.width.sum() / pieces.width.sum()
        tributary, share = (self._tributary, self._share) if by_slot else (0.0, self._share.min())
        laid = takeoff.with_wrap(self.wall, lengths[:, None, None], tributary, self.wall.overlap_of(None))
        return fixed, np.asarray(share * self.rates.cost(laid, 0))


def _capped(wall: Wall, most: int) -> Wall:
    return changed(wall, search=replace(wall.search, max_products=most))
