"""The proved optimum of a wall with few cells: a shortest path over every segment that it could have.

Each segment starts with its lower bound. Those on the cheapest path are designed, first without global stability and
then with it, until the cheapest path is all designed. If it has too many products, each in turn is left out.
"""

import heapq
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from mse_opt.mechanics.constants import Array
from mse_opt.profile.bounds.cell_costs import CellCosts
from mse_opt.profile.bounds.stepping import Span, traced
from mse_opt.profile.candidates import Candidate, Designer
from mse_opt.profile.segments.segment_search import System, design_segment

MOST_CELLS = 24
# The work allowed, in designs without global stability. One with it counts as several.
_MOST_WORK, _WITH_STABILITY = 900, 5
_CHEAPER = 1 - 1e-9


@dataclass(frozen=True)
class Proved:
    """No wall has a value below `bound`, which is zero if nothing was shown."""

    best: Candidate
    bound: float


def _lower_bounds(costs: CellCosts, designer: Designer) -> Array:
    """(first cell, last cell + 1, pad from the lowest of all)."""
    cells, lowest = designer.cells, int(costs.slivers.lowest_pad.min())
    pads = int(cells.highest_pad.max()) + 1 - lowest
    each = np.full((len(cells), max(pads, 1), len(costs.space.lengths)), np.inf)
    for cell, cost in enumerate(costs.along(range(len(cells)))):
        each[cell, costs.pads(cell) - lowest] = cost
    bounds = np.full((len(cells) + 1, len(cells) + 1, each.shape[1]), np.inf)
    for stretch in cells.stretches:
        for start in stretch:
            for stop, total in enumerate(np.cumsum(each[start : stretch.stop], axis=0), start + 1):
                if cells.long_enough(range(start, stop)):
                    bounds[start, stop] = total.min(axis=1)
    return bounds


def _cheapest(bounds: Array, designer: Designer, lowest: int) -> tuple[float, list[Span]]:
    cells, prices, total, found = designer.cells, designer.prices, 0.0, []
    for stretch in cells.stretches:
        own = bounds[stretch.start : stretch.stop + 1, stretch.start : stretch.stop + 1]
        ending, entering = np.full(own.shape[1:], np.inf), np.zeros(own.shape[1:])
        starts, open_end = np.zeros(own.shape[1:], dtype=np.intp), np.zeros(len(own))
        for stop in range(1, len(own)):
            entering[stop - 1] = prices.entering(ending[stop - 1], open_end[stop - 1])
            through = entering[:stop] + own[:stop, stop]
            ending[stop], starts[stop] = through.min(axis=0), through.argmin(axis=0)
            width = cells.width(stretch[stop - 1 : stop])
            open_end[stop] = min(open_end[stop - 1], ending[stop - 1].min()) + prices.undesigned * width
        total += min(open_end[-1], ending[-1].min())
        for part, pad in traced(ending, starts, open_end, prices):
            found.append(Span(stretch[part.start : part.stop], None if pad is None else pad + lowest))
    return float(total), found


def prove(designer: Designer, costs: Mapping[System, CellCosts], best: Candidate) -> Proved:
    """`costs` are the bounds of every system that the wall may have, and `best` is a wall to beat."""
    space, order, work, exact = designer.space, count(), 0, True
    lowest = int(next(iter(costs.values())).slivers.lowest_pad.min())
    waiting = [(0.0, next(order), system, _lower_bounds(each, designer)) for system, each in costs.items()]
    seen, relaxed = set(costs), set()
    while waiting and waiting[0][0] < best.value * _CHEAPER and work < _MOST_WORK:
        floor, _, system, bounds = heapq.heappop(waiting)
        value, spans = _cheapest(bounds, designer, lowest)
        if value <= floor and value < best.value * _CHEAPER:
            raised = False
            for span in (span for span in spans if span.pad is not None):
                assert span.pad is not None
                design = designer.known(system, span)
                if design is None and (system, span) not in relaxed:
                    relaxed.add((system, span))
                    design, work = (
                        design_segment(space, system, designer.cells.of(span.cells), span.pad, stable=False),
                        work + 1,
                    )
                    raised = True
                elif design is None:
                    (design,), work = designer.designs(system, [span]), work + _WITH_STABILITY
                exact &= design.proved
                at = span.cells.start, span.cells.stop, span.pad - lowest
                if design.cost * _CHEAPER > bounds[at]:
                    bounds[at], raised = design.cost, True
                    break
            if not raised:
                found = designer.candidate(system, spans)
                if len(found.products) <= space.most_products:
                    best = min(best, found, key=lambda each: each.value)
                    continue
                allowed = system.products or frozenset(each.name for each in space.groups[system.group].products)
                for name in sorted(found.products)[: space.most_products + 1]:
                    if (fewer := replace(system, products=allowed - {name})) not in seen:
                        seen.add(fewer)
                        heapq.heappush(waiting, (value, next(order), fewer, bounds.copy()))
                continue
        heapq.heappush(waiting, (value, next(order), system, bounds))
    return Proved(
        best, min([best.value, *(each[0] for each in waiting if each[0] < best.value * _CHEAPER)]) if exact else 0.0
    )
