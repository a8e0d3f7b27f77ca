"""The search along a wall: tables by height, proposals and a lower bound from them, and the best proposals designed."""

from collections.abc import Sequence

import numpy as np

from mse_opt.analysis import takeoff
from mse_opt.model.keys import changed
from mse_opt.model.wall import Wall
from mse_opt.profile import short_walls
from mse_opt.profile.bounds.cell_costs import Slivers
from mse_opt.profile.bounds.height_costs import BOUND, ESTIMATE
from mse_opt.profile.bounds.height_tables import HeightTables
from mse_opt.profile.bounds.stepping import JointPrices, Span, cheapest_spans
from mse_opt.profile.candidates import Candidate, Designer
from mse_opt.profile.segments.segment_search import System, design_segment
from mse_opt.profile.space.cells import EXTRA_DEPTH, Cells
from mse_opt.profile.space.course_grid import MainLevels, even_levels
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.profile.workers import Workers

# The proposals that are designed: at most so many, and none dearer than the best by more than this.
_MOST_PROPOSALS, _NEAR = 3, 1.015
_MOST_ROUNDS = 10
_FREE = MainLevels()


def _dearest(space: WallSpace) -> float:
    """A cost that no metre of wall exceeds."""
    wall, length = changed(space.walls[0], back_to_back=None), float(space.lengths[-1])
    block = sum(takeoff.block_costs(wall, space.tallest, space.tallest + (wall.cut_depth or 0), length).values())
    rates = (
        takeoff.Rates(wall, each.products, each.index, each.spacing, each.coverage) for each in space.groups.values()
    )
    layer = max(float(np.max(each.cost(length + space.tallest + wall.overlap_of(None), 0))) for each in rates)
    return float(block) + layer * space.tallest / space.grid.course


class WholeSearch:
    def __init__(self, wall: Wall, space: WallSpace, cells: Cells, workers: Workers) -> None:
        assert wall.profile is not None
        self.space, self.cells, self.workers = space, cells, workers
        segment, step = wall.profile.joint_prices
        dear = (
            _dearest(space) * max(cells.min_segment / wall.facing.unit_width, 1)
            + (segment + step) / wall.facing.unit_width
        )
        self.prices = JointPrices(segment, step, 100 * dear + 1)
        self.designer, self.slivers = Designer(space, cells, self.prices, workers), Slivers.of(space, cells)
        self.main = {group: self._main_levels(group) for group in space.groups}
        self.systems = [System(group, main) for group, each in self.main.items() for main in each]
        workers.stage(25, 1 / len(space.groups) ** 0.5)
        self.tables = {
            group: HeightTables(space, cells, self.slivers, group, list(dict.fromkeys([_FREE, *each])), workers)
            for group, each in self.main.items()
        }

    def _main_levels(self, group: str) -> list[MainLevels]:
        """Even ones, and those that the tallest part would have on its own."""
        space, cells = self.space, self.cells
        if not space.continuous or (found := even_levels(space.courses(group), space.grid)) == [_FREE]:
            return [_FREE]
        cell = int((cells.tops - cells.highest_pad * space.grid.pad_step).argmax())
        pad = int(cells.highest_pad[cell])
        if schedule := design_segment(space, System(group, _FREE), cells.of(range(cell, cell + 1)), pad).schedule:
            found.append(
                MainLevels(tuple(pad * space.grid.pad_courses + level for level in schedule.levels), found[0].step)
            )
        return found

    def _paths(
        self, systems: Sequence[System], kind: int, stretches: Sequence[range], only_known: bool = False
    ) -> list[tuple[float, list[Span]]]:
        tasks = [
            (self.tables[each.group].costs(each.main, kind, only_known), self.cells, stretches, self.prices)
            for each in systems
        ]
        return list(self.workers.map(cheapest_spans, tasks))

    def _learn(self, group: str) -> None:
        """The coarse grid is filled near the highest pads, and then wherever the cheapest path still leads."""
        near, tables = np.arange(max(int(EXTRA_DEPTH / 2 / self.space.grid.pad_step), 1) + 1), self.tables[group]
        tables.learn((range(cell, cell + 1), pad - near) for cell, pad in enumerate(self.cells.highest_pad.tolist()))
        for _ in range(_MOST_ROUNDS):
            tasks = [
                (tables.costs(_FREE, kind), self.cells, self.cells.stretches, self.prices) for kind in (BOUND, ESTIMATE)
            ]
            spans = [span for _, each in self.workers.map(cheapest_spans, tasks) for span in each]
            if not tables.learn((span.cells, span.pad - near[:2]) for span in spans if span.pad is not None):
                return

    def _with_doubtful_spans(self, spans: Sequence[Span], hopeful: Sequence[Span]) -> list[Span]:
        """Where the estimate finds no design but the bound allows one, that is tried."""
        found: list[Span] = []
        for span in spans:
            start = span.cells.start
            for other in hopeful if span.pad is None else ():
                both = range(max(span.cells.start, other.cells.start), min(span.cells.stop, other.cells.stop))
                if other.pad is not None and self.cells.long_enough(both):
                    found += [Span(range(start, both.start), None), Span(both, other.pad)]
                    start = both.stop
            found.append(Span(range(start, span.cells.stop), span.pad))
        return [span for span in found if span.cells]

    def run(self) -> tuple[Candidate, float]:
        """The best wall that was found, and a value that no wall is below."""
        workers, stretches = self.workers, self.cells.stretches
        workers.stage(40, 0.3)
        for group in self.space.groups:
            self._learn(group)
        workers.stage(50, 0.6)
        bounds, estimates = (
            self._paths(self.systems, BOUND, stretches),
            self._paths(self.systems, ESTIMATE, stretches, True),
        )
        order = sorted(range(len(self.systems)), key=lambda n: (estimates[n][0], bounds[n][0]))
        workers.stage(78, 0.3)
        best: Candidate | None = None
        for tried, n in enumerate(order):
            # Further systems are tried only while some stretch has no design that one of them might give it.
            lacking = best is not None and None in best.designs and bounds[n][0] < best.value / _NEAR
            if best and not lacking and (tried >= _MOST_PROPOSALS or estimates[n][0] > _NEAR * estimates[order[0]][0]):
                continue
            found = self.designer.built(self.systems[n], self._with_doubtful_spans(estimates[n][1], bounds[n][1]))
            if best is None or found.value < best.value:
                best = min(filter(None, (best, self.designer.within_cap(found))), key=lambda each: each.value)
        assert best is not None
        bound = min(value for value, _ in bounds)
        if len(self.cells) <= short_walls.MOST_CELLS:
            costs = {each: self.tables[each.group].costs(each.main, BOUND) for each in self.systems}
            proved = short_walls.prove(self.designer, costs, best)
            best, bound = proved.best, max(bound, proved.bound)
        return best, bound

    def bound_over(self, stretches: Sequence[range]) -> float:
        """For a wall that has a design only there."""
        return min(value for value, _ in self._paths(self.systems, BOUND, stretches))
