"""Whole walls that could be built: spans from a proposal, each designed exactly, with few enough products."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from mse_opt.profile.bounds.stepping import JointPrices, Span
from mse_opt.profile.segments.segment_search import SegmentDesign, System, costs_with_sets, design_segment
from mse_opt.profile.space.cells import Cells
from mse_opt.profile.space.wall_space import WallSpace
from mse_opt.profile.workers import Workers

_MOST_SETS, _SETS_TRIED = 1_500, 2


@dataclass(frozen=True)
class Candidate:
    """`designs` has None for each span with no design. `value` is the cost, with such spans at their high price."""

    system: System
    spans: tuple[Span, ...]
    designs: tuple[SegmentDesign | None, ...]
    value: float

    @property
    def products(self) -> frozenset[str]:
        return frozenset(name for each in self.designs if each and each.schedule for name in each.schedule.products)


class Designer:
    """Designs spans, and keeps every design that it has made."""

    def __init__(self, space: WallSpace, cells: Cells, prices: JointPrices, workers: Workers) -> None:
        self.space, self.cells, self.prices, self.workers = space, cells, prices, workers
        self._known: dict[tuple[System, Span], SegmentDesign] = {}

    def known(self, system: System, span: Span) -> SegmentDesign | None:
        """A design among all the products is also that among any which include its own."""
        free = self._known.get((replace(system, products=None), span))
        if free and (system.products is None or free.schedule is None or free.schedule.products <= system.products):
            return free
        return self._known.get((system, span))

    def designs(self, system: System, spans: Sequence[Span]) -> list[SegmentDesign]:
        missing = [span for span in dict.fromkeys(spans) if self.known(system, span) is None]
        tasks = [(self.space, system, self.cells.of(span.cells), span.pad) for span in missing]
        for span, design in zip(missing, self.workers.map(design_segment, tasks), strict=True):
            self._known[system, span] = design
        return [found for span in spans if (found := self.known(system, span))]

    def touch(self, one: Span, other: Span) -> bool:
        """Whether two segments meet at a joint."""
        meet = one.cells.stop == other.cells.start and self.cells.joins_on(other.cells.start)
        return one.pad is not None and other.pad is not None and meet

    def candidate(self, system: System, spans: Sequence[Span]) -> Candidate:
        """Every span with a pad must have a design."""
        designs = tuple(None if span.pad is None else self.known(system, span) for span in spans)
        value = sum(
            design.cost if design else self.prices.undesigned * self.cells.width(span.cells)
            for span, design in zip(spans, designs, strict=True)
        )
        joints = [one.pad != other.pad for one, other in pairwise(spans) if self.touch(one, other)]
        return Candidate(
            system, tuple(spans), designs, value + len(joints) * self.prices.segment + sum(joints) * self.prices.step
        )

    def built(self, system: System, spans: Sequence[Span]) -> Candidate:
        """A span that has no design is tried on a deeper pad, and then in halves."""
        done = [span for span in spans if span.pad is None]
        waiting = [(span, True) for span in spans if span.pad is not None]
        while waiting:
            designs, tried, waiting = self.designs(system, [span for span, _ in waiting]), waiting, []
            for (span, first), design in zip(tried, designs, strict=True):
                assert span.pad is not None
                if design.schedule:
                    done.append(span)
                elif first and self._may_lie_on(span.cells, span.pad - 1):
                    waiting.append((Span(span.cells, span.pad - 1), False))
                elif halves := self._halves(span.cells):
                    waiting += [(Span(half, self.highest_pad(half)), True) for half in halves]
                else:
                    done.append(Span(span.cells, None))
        return self._joined(self.candidate(system, sorted(done, key=lambda span: span.cells.start)))

    def highest_pad(self, cells: range) -> int:
        return int(self.cells.highest_pad[cells.start : cells.stop].min())

    def _may_lie_on(self, cells: range, pad: int) -> bool:
        return bool(
            self.cells.tops[cells.start : cells.stop].max() - self.space.grid.elevation(pad) < self.space.tallest
        )

    def _halves(self, cells: range) -> tuple[range, ...]:
        halves = cells[: len(cells) // 2], cells[len(cells) // 2 :]
        return halves if all(map(self.cells.long_enough, halves)) else ()

    def _is_left_over(self, one: Span, other: Span) -> bool:
        bare = [span.cells for span in (one, other) if span.pad is None]
        meet = self.cells.joins_on(other.cells.start)
        return meet and len(bare) == 1 and not self.cells.long_enough(bare[0])

    def _as_one(self, one: Span, other: Span) -> Span:
        cells = range(one.cells.start, other.cells.stop)
        return Span(cells, min([self.highest_pad(cells), *(span.pad for span in (one, other) if span.pad is not None)]))

    def _joined(self, found: Candidate) -> Candidate:
        """Neighbours that came out with one pad and one length are tried as one segment.

        So are a segment and a stretch beside it that was too short to be tried alone.
        """
        lengths = [design.schedule.length if design and design.schedule else None for design in found.designs]
        pairs = [
            (one, other)
            for (one, other), (first, second) in zip(pairwise(found.spans), pairwise(lengths), strict=True)
            if (self.touch(one, other) and one.pad == other.pad and first == second) or self._is_left_over(one, other)
        ]
        wholes = [self._as_one(*pair) for pair in pairs]
        best = found
        for (one, other), whole, design in zip(pairs, wholes, self.designs(found.system, wholes), strict=True):
            if design.schedule and one in best.spans and self._may_lie_on(whole.cells, whole.pad or 0):
                spans = [whole if span == one else span for span in best.spans if span != other]
                best = min(best, self.candidate(found.system, spans), key=lambda each: each.value)
        return best if best is found else self._joined(best)

    def within_cap(self, found: Candidate) -> Candidate:
        """The same spans with no more products than the whole wall may have."""
        if len(found.products) <= self.space.most_products:
            return found
        tried = (self.built(replace(found.system, products=each), found.spans) for each in self._promising_sets(found))
        return min(tried, key=lambda each: each.value)

    def _promising_sets(self, found: Candidate) -> list[frozenset[str]]:
        """The most used, and the best by an estimate that knows nothing of slip surfaces."""
        most, names = self.space.most_products, [each.name for each in self.space.groups[found.system.group].products]
        designed = [
            (span, design.schedule)
            for span, design in zip(found.spans, found.designs, strict=True)
            if design and design.schedule
        ]
        used: Counter[str] = Counter()
        for span, schedule in designed:
            for layer in schedule.layers:
                used[layer.product] += len(span.cells)
        ranked = list(dict.fromkeys([*(name for name, _ in used.most_common()), *names]))
        while math.comb(len(ranked), most) > _MOST_SETS:
            ranked.pop()
        sets = np.array(list(combinations(map(names.index, ranked), most)))
        tasks = [
            (self.space, found.system, self.cells.of(span.cells), span.pad, schedule.length, sets)
            for span, schedule in designed
        ]
        widths = [self.cells.width(span.cells) for span, _ in designed]
        each = zip(self.workers.map(costs_with_sets, tasks), widths, strict=True)
        totals = sum(np.minimum(costs, self.prices.undesigned * width) for costs, width in each)
        best = [
            frozenset(names[index] for index in sets[row]) for row in np.argsort(totals, kind="stable")[:_SETS_TRIED]
        ]
        return list(dict.fromkeys([*best, frozenset(ranked[:most])]))
