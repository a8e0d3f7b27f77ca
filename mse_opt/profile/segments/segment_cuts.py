"""The cut pool of a segment, whose slip surfaces come from any of its sections."""

import numpy as np

from mse_opt.mechanics.constants import Array, Indices
from mse_opt.model.layout import Layout
from mse_opt.profile.segments.segment_table import SegmentTable
from mse_opt.profile.space.places import Place, Schedule, section_at
from mse_opt.search.coupled.cut_pool import CutPool
from mse_opt.search.space.tier_space import Space

# Between two sections that are nearly alike, the search for the critical surface scatters by up to about this much.
# Where a segment's section varies, those that are cut keep it in hand for the stations between them.
RESERVE = 1.003


def schedule_of(layout: Layout, height: float, course: float) -> Schedule:
    return Schedule(
        layout.length, tuple(round((height - layer.depth) / course) for layer in layout.layers), layout.layers
    )


class SegmentCuts(CutPool):
    """With `stable` false, it admits every layout."""

    def __init__(self, table: SegmentTable, stable: bool) -> None:
        super().__init__(table.wall)
        self._table = table
        spaces = {place: each.space for place, each in table.sections if stable and each.wall.stability_in_force}
        self._sections: list[tuple[Place, Space]] = list(spaces.items())
        self._margin = table.wall.search.min_margin * (
            RESERVE if len({place for place, _ in table.sections}) > 1 else 1
        )
        self._found_in: list[tuple[Place, Space]] = []
        self._suspects_of: dict[Place, set[int]] = {place: set() for place in spaces}

    def admits(self, layouts: tuple[Layout, ...]) -> bool:
        if layouts not in self._verdicts:
            self._verdicts[layouts] = self._is_stable(
                schedule_of(layouts[0], self.wall.height, self._table.levels.course)
            )
        return self._verdicts[layouts]

    def _is_stable(self, schedule: Schedule) -> bool:
        for section in self._sections:
            from mse_opt.stability.cuts import violated

            place = section[0]
            if found := violated(
                section_at(self._table.whole, place, schedule), self._margin, self._suspects_of[place]
            ):
                self.cuts += found
                self._found_in += [section] * len(found)
                # The section that failed one layout is the likeliest to fail the next.
                self._sections.sort(key=lambda each: each is not section)
                return False
        return True

    def _space_of(self, number: int, space: Space) -> Space:
        return self._found_in[number][1]

    def _present(self, place: Place) -> Array:
        """(levels, 1): one where the section has the level."""
        return (np.arange(self._table.levels.count, 0, -1) <= place.levels)[:, None].astype(float)

    def contribution(self, number: int, space: Space, lengths: Indices) -> Array:
        return np.where(self._present(self._found_in[number][0]), super().contribution(number, space, lengths), 0.0)

    def _merits(self, space: Space) -> Array:
        own = [self._merits_of_layers(each) * self._present(place) for place, each in self._sections]
        return np.concatenate([np.zeros((0, len(space.graph.depths), len(space.options.index))), *own])
