"""The tables by height of a whole wall, filled by its workers. The coarse grid is filled only where a path leads."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mse_opt.mechanics.constants import Indices, Mask
from mse_opt.profile.bounds.cell_costs import CellCosts, Slivers
from mse_opt.profile.bounds.height_costs import (
    BANDS_TO_A_STEP,
    BOUND,
    band_costs,
    checks_by_embedment,
    most_levels,
    steps_to_a_course,
)
from mse_opt.profile.bounds.stable_lengths import possible_lengths
from mse_opt.profile.space.cells import Cells
from mse_opt.profile.space.course_grid import MainLevels
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.profile.workers import Workers


class HeightTables:
    """For one group of products, and each of its sets of `main` levels."""

    def __init__(
        self, space: WallSpace, cells: Cells, slivers: Slivers, group: str, main: Sequence[MainLevels], workers: Workers
    ) -> None:
        self.space, self.slivers, self.group, self._workers = space, slivers, group, workers
        levels, walls = most_levels(space), range(len(space.walls))
        pads = range(int(slivers.lowest_pad.min()), int(cells.highest_pad.max()) + 1)
        marks = np.array([[each.above(pad, space.grid, levels) for pad in pads] for each in main], dtype=bool)
        patterns, which = np.unique(marks.reshape(-1, levels), axis=0, return_inverse=True)
        self._patterns: Mapping[MainLevels, Indices] = dict(zip(main, which.reshape(len(main), -1), strict=True))
        self._by_embedment = [checks_by_embedment(space, wall) for wall in walls]
        steps = steps_to_a_course(space)
        bands = steps * BANDS_TO_A_STEP
        shape = 2, len(patterns), (levels + 1) * bands, len(space.lengths)
        self._layers = [np.full(shape, np.inf, dtype=np.float32) for _ in walls]
        # The tallest come first, since they take longest.
        wanted = sorted(self._reached(bands), key=lambda pair: -pair[1])
        tasks = [(space, wall, group, count, patterns, self._by_embedment[wall]) for wall, count in wanted]
        for (wall, count), costs in zip(wanted, workers.map(band_costs, tasks), strict=True):
            self._layers[wall][:, :, count * bands : (count + 1) * bands] = costs
        heights = (levels + 1) * steps + 1
        depths = [heights + BANDS_TO_A_STEP * steps if each else 2 for each in self._by_embedment]
        self._possible = [np.ones((2, heights, count, len(space.lengths)), dtype=bool) for count in depths]
        self._known = [np.zeros((heights, count), dtype=bool) for count in depths]

    def _reached(self, bands: int) -> set[tuple[int, int]]:
        """Each range with each count of levels that it may have."""
        slivers = self.slivers
        cell = np.repeat(np.arange(len(slivers.highest_pad)), np.diff(slivers.first))
        fewest, most = (
            (slivers.band - pads[cell] * slivers.bands_to_a_pad) // bands
            for pads in (slivers.highest_pad, slivers.lowest_pad)
        )
        spans = np.unique(np.stack([slivers.wall, fewest.clip(1), most]), axis=1).T.tolist()
        return {(wall, count) for wall, first, last in spans for count in range(first, last + 1)}

    def learn(self, where: Iterable[tuple[range, Indices]]) -> bool:
        """Fills the coarse grid around some cells on some pads. Returns whether any of it was new."""
        wanted = [np.zeros_like(each) for each in self._known]
        for cells, pads in where:
            for sliver in self.slivers.within(cells):
                own = wanted[self.slivers.wall[sliver]]
                _, steps, shallow, deep = self.slivers.on_coarse_grid(sliver, pads)
                low = np.minimum(steps, len(own) - 2)
                for near in (np.minimum(each, own.shape[1] - 2) for each in (shallow, deep)):
                    own[low, near] = own[low + 1, near] = own[low, near + 1] = own[low + 1, near + 1] = True
        missing: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for wall, (own, known) in enumerate(zip(wanted, self._known, strict=True)):
            for step, depth in np.argwhere(own & ~known).tolist():
                missing[wall, step].append(depth)
            known |= own
        tasks = [
            (self.space, wall, self.group, step, depths, self._by_embedment[wall])
            for (wall, step), depths in missing.items()
        ]
        for ((wall, step), depths), found in zip(
            missing.items(), self._workers.map(possible_lengths, tasks), strict=True
        ):
            self._possible[wall][:, step, depths] = found
        return bool(missing)

    def costs(self, main: MainLevels, kind: int, only_known: bool = False) -> CellCosts:
        """With `only_known`, nothing passes where the coarse grid is still empty."""
        used, patterns = np.unique(self._patterns[main], return_inverse=True)

        def between(possible: Mask, known: Mask) -> Mask:
            points = possible[kind] & known[..., None] if only_known else possible[kind]
            corners = [points[:-1, :-1], points[1:, :-1], points[:-1, 1:], points[1:, 1:]]
            return np.asarray(np.any(corners, axis=0) if kind == BOUND else np.all(corners, axis=0))

        possible = list(map(between, self._possible, self._known))
        return CellCosts(self.space, self.slivers, [each[kind, used] for each in self._layers], possible, patterns)
