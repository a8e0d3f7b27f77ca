"""The cheapest way along the stations, when each cell has a known cost for each pad and length.

The state is the pad and the length of the segment in hand. One pass over the cells finds the best of all the ways to
cut the wall, so the work grows only as its length does.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mse_opt.mechanics.constants import Array
from mse_opt.profile.bounds.cell_costs import CellCosts
from mse_opt.profile.space.cells import Cells


class Span(NamedTuple):
    """Some cells on one pad. With None, they have no design."""

    cells: range
    pad: int | None


@dataclass(frozen=True)
class JointPrices:
    """`undesigned` is for each metre with no design. It is so high that any design is cheaper."""

    segment: float
    step: float
    undesigned: float

    def entering(self, ending: Array, open_end: float) -> Array:
        """The least cost up to a joint for a segment that starts there on each pad. No joint follows an `open_end`."""
        return np.minimum(np.minimum(ending, ending.min(initial=np.inf) + self.step) + self.segment, open_end)

    def before(self, ending: Array, open_end: float, pad: int) -> int | None:
        """The pad from which `entering` came, or None for the open end."""
        with_step = ending + self.step * (np.arange(len(ending)) != pad)
        return None if open_end <= with_step.min() + self.segment else int(with_step.argmin())


def cheapest_spans(
    costs: CellCosts, cells: Cells, stretches: Sequence[range], prices: JointPrices
) -> tuple[float, list[Span]]:
    """The cost counts what has no design at its high price."""
    found = [_along(costs, cells, stretch, prices) for stretch in stretches]
    return sum(value for value, _ in found), [span for _, spans in found for span in spans]


def _along(costs: CellCosts, cells: Cells, stretch: range, prices: JointPrices) -> tuple[float, list[Span]]:
    slivers, part, count = costs.slivers, slice(stretch.start, stretch.stop), len(stretch)
    lowest = int(slivers.lowest_pad[part].min())
    shape = max(int(slivers.highest_pad[part].max()) + 1 - lowest, 1), len(costs.space.lengths)
    # For each pad and length: the cost of all the cells so far, the last cell that failed, and the best start since.
    spent, failed = np.zeros(shape), np.full(shape, -1)
    best, since = np.full(shape, np.inf), np.zeros(shape, dtype=np.intp)
    # At each joint: the least cost with a segment that ends there on each pad, and where that one starts.
    ending, starts = np.full((count + 1, shape[0]), np.inf), np.zeros((count + 1, shape[0]), dtype=np.int32)
    open_end = np.zeros(count + 1)
    waiting: deque[tuple[int, slice, Array]] = deque()
    last = slice(0, 0)
    for at, cost in enumerate(costs.along(stretch)):
        first = int(slivers.lowest_pad[stretch.start + at]) - lowest
        rows = slice(first, first + len(cost))
        for left in (slice(last.start, min(rows.start, last.stop)), slice(max(rows.stop, last.start), last.stop)):
            best[left], failed[left] = np.inf, at
        waiting.append((at, rows, prices.entering(ending[at], open_end[at])[rows, None] - spent[rows]))
        fails, last = np.isinf(cost), rows
        spent[rows] += np.where(fails, 0, cost)
        best[rows][fails], failed[rows][fails] = np.inf, at
        while waiting and cells.long_enough(range(stretch.start + waiting[0][0], stretch.start + at + 1)):
            start, own, value = waiting.popleft()
            better = (value < best[own]) & (failed[own] < start)
            best[own][better], since[own][better] = value[better], start
        total = best[rows] + spent[rows]
        chosen = np.arange(len(total)), total.argmin(axis=1)
        ending[at + 1, rows], starts[at + 1, rows] = total[chosen], since[rows][chosen]
        width = cells.width(range(stretch.start + at, stretch.start + at + 1))
        open_end[at + 1] = min(open_end[at], ending[at].min()) + prices.undesigned * width
    spans = traced(ending, starts, open_end, prices)
    found = [
        Span(range(stretch.start + own.start, stretch.start + own.stop), None if pad is None else pad + lowest)
        for own, pad in spans
    ]
    return float(min(open_end[-1], ending[-1].min())), found


def traced(ending: Array, starts: np.ndarray, open_end: Array, prices: JointPrices) -> list[Span]:
    """The spans of the cheapest way, with cells and pads counted as the arrays count them."""

    def cheapest(at: int) -> int | None:
        return None if open_end[at] < ending[at].min() or at == 0 else int(ending[at].argmin())

    spans: list[Span] = []
    at = len(open_end) - 1
    pad = cheapest(at)
    while at > 0:
        start = at - 1 if pad is None else int(starts[at, pad])
        stop = spans.pop().cells.stop if pad is None and spans and spans[-1].pad is None else at
        spans.append(Span(range(start, stop), pad))
        at, pad = start, cheapest(start) if pad is None else prices.before(ending[start], open_end[start], pad)
    return spans[::-1]
