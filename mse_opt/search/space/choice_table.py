"""The table of choices: which option passes in which slot at which length, and at what cost.

Arrays are (lengths, options, slots). The checks are the evaluator's own, broadcast over these axes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mse_opt.analysis import takeoff
from mse_opt.checks import registry
from mse_opt.checks.external.block_checks import Base
from mse_opt.checks.internal.layer_checks import ReinforcedMass
from mse_opt.checks.internal.layers import Layers
from mse_opt.checks.limit_state import LimitStateResult
from mse_opt.mechanics.constants import ROUNDING, Array, Indices, Mask, Value
from mse_opt.model.layout import cut_run
from mse_opt.search.space.targets import target
from mse_opt.search.space.tier_space import Space
from mse_opt.section.block_shape import BlockShape
from mse_opt.section.joined_tiers import JoinedTiers

# Under the quantity objective cost enters with this weight: enough to settle ties, too little to outweigh any steel.
_TIE_BREAK = 1e-8
# More than the shortfall of any layout.
_RULED_OUT = 1e6
LONGEST = slice(-1, None)


@dataclass(frozen=True, eq=False)
class Column:
    """The table at one length. `value` is infinite where a choice fails.

    In an earthquake a choice also needs the layout's sum of `weight` to reach its `need`.
    """

    space: Space
    length: int
    fixed: float
    value: Array
    cost: Array  # the same under the cost objective, but for its infinities
    need: Array | None
    weight: Array | None


class Table:
    def __init__(self, space: Space) -> None:
        self.space, self.site, self.wall = space, space.site, space.site.wall
        self.joined, self.reinforcement = JoinedTiers(self.site), space.reinforcement
        self.rates = takeoff.Rates(self.wall, space.options.products, *space.columns)
        self.cut_run, levels = cut_run(space.cut_slope), space.graph.levels
        self.tails = takeoff.tail_count(
            self.wall, levels.gap, (self.site.geometry.height - levels.depth) * levels.lowest
        )

    @property
    def under_slope(self) -> bool:
        """Whether its loads depend on the top tier's length, over which a backslope is averaged."""
        site = self.site
        return (
            site.ground.sloping
            and not site.is_top
            and self.joined.upper_reaches_top
            and site.basis.slope_run == "length"
        )

    @property
    def fixed_levels(self) -> bool:
        return self.space.graph.fixed

    def _goal(self, result: LimitStateResult) -> float:
        """A hair stricter than the final check, so that rounding cannot set the two at odds."""
        goal = target(self.wall.search, result.check, result.detailing, self.fixed_levels)
        return goal * (1 - ROUNDING / 2)

    def of_tier(self, lengths: Array) -> Iterator[LimitStateResult]:
        return registry.of_tier(Base(self.site, BlockShape(lengths[:, None, None], self.cut_run), self.reinforcement))

    def _overlaps(self, which: Indices | slice) -> Value:
        overlaps = self.space.overlaps
        return self.wall.overlap_of(None) if overlaps is None else overlaps[which, None, None]

    def _layers(self, which: Indices, top_length: float | None) -> Layers:
        lengths, levels = self.space.lengths[which, None, None], self.space.graph.levels
        own = None if self.space.top is None else self.space.own_lengths(which, levels.depth)[:, None]
        return Layers(
            self.joined,
            levels,
            self.reinforcement,
            BlockShape(lengths, self.cut_run),
            own,
            top_length,
            self._overlaps(which),
        )

    def _laid(self, which: Indices | slice, by_slot: bool) -> tuple[Value, Value]:
        """A layer's length with any wrap, and its tails: in each slot, or else the least in any."""
        levels, lengths = self.space.graph.levels, self.space.lengths[which, None, None]
        lengths = self.space.own_lengths(which, levels.depth)[:, None] if by_slot else lengths
        tributary, tails = (levels.bottom - levels.top, self.tails) if by_slot else (0.0, 0)
        return takeoff.with_wrap(self.wall, lengths, tributary, self._overlaps(which)), tails

    @cached_property
    def stands(self) -> Mask:
        """Whether the tier's own checks pass with each option as its lowest layer; (lengths, options, 1)."""
        lengths, which = np.unique(self.space.lengths, return_inverse=True)
        passes = np.ones((len(lengths), len(self.space.options.index), 1), dtype=bool)
        with np.errstate(all="ignore"):
            for result in self.of_tier(lengths):
                passes &= result.margin() >= self._goal(result)
        return passes[which]

    def costs(self, which: Indices | slice, by_slot: bool = True) -> tuple[Array, Array]:
        """At some of the lengths: of the tier without its layers, and of each choice."""
        lengths = self.space.lengths[which]
        fixed = sum(
            takeoff.tier_costs(self.wall, self.site.tier, lengths, self.cut_run).values(), np.zeros(len(lengths))
        )
        each, top, levels = self.rates.cost(*self._laid(which, by_slot)), self.space.top, self.space.graph.levels
        if top is not None and by_slot:
            own = self.space.own_lengths(which, levels.depth)
            each = each + self._around_longer(lengths[:, None], own, levels.top, levels.bottom)[:, None]
        elif top is not None:
            # Whatever their levels, the longer layers need the backfill down to the lowest of them.
            fixed = fixed + self._around_longer(lengths, top.length[which], 0.0, top.depth[which])
        return np.asarray(fixed), np.asarray(each)

    def _around_longer(self, block: Value, own: Value, top: Value, bottom: Value) -> Array:
        volumes = takeoff.longer_volumes(self.wall, self.site.tier, block, own, top, bottom)
        return np.asarray(sum(takeoff.earthwork_costs(self.wall, *volumes).values()))

    @cached_property
    def cost_weight(self) -> float:
        if self.wall.search.objective == "cost":
            return 1.0
        fixed, each = self.costs(LONGEST, by_slot=False)
        amount = (self.rates.mass + self.rates.area).min() * self.space.lengths[0]
        return float(_TIE_BREAK * amount / ((fixed[0] / self.space.graph.fewest_layers + each.max()) or 1))

    def values(self, which: Indices | slice, cost_weight: float, by_slot: bool = True) -> tuple[Array, Array]:
        """`costs`, in terms of the objective."""
        fixed, each = self.costs(which, by_slot)
        if self.wall.search.objective == "cost":
            return fixed, each
        amount = (self.rates.mass + self.rates.area) * self.rates.laid(*self._laid(which, by_slot))
        return cost_weight * fixed, amount + cost_weight * each

    def passing(self, which: Indices, top_length: float | None) -> tuple[Mask, Array | None, Array | None]:
        """Which choices pass, and in an earthquake their `need` and each slot's `weight`."""
        graph, layers = self.space.graph, self._layers(which, top_length)
        shape = (len(which), len(self.space.options.index), len(graph.level))
        # Small masks are joined among themselves before any is spread over the whole table.
        masks: dict[tuple[int, ...], Mask] = {}
        need: Array | None = None
        with np.errstate(all="ignore"):
            for result in registry.of_layers(ReinforcedMass(layers)):
                if result.inertia is None:
                    mask = np.asarray(result.margin() >= self._goal(result))
                    masks[mask.shape] = mask & masks.get(mask.shape, True)
                else:
                    need = np.maximum(0 if need is None else need, _need(result, result.inertia, self._goal(result)))
        passes = self.stands[which] | ~graph.levels.lowest
        if self.space.top is not None:
            passes &= self.space.top.allows(which, graph)[:, None]
        for mask in masks.values():
            passes &= mask
        weight = None
        if need is not None:
            need = np.broadcast_to(np.ceil(need) if np.ndim(layers.inertia_weight) == 0 else need, shape)
            weight = np.broadcast_to(layers.inertia_weight, (shape[0], 1, shape[2]))[:, 0]
            passes &= need <= -graph.least(-weight.T)[:, None, None]
        return passes, need, weight

    def columns(self, which: Indices, cost_weight: float, top_length: float | None) -> list[Column]:
        passes, need, weight = self.passing(which, top_length)
        fixed, each = self.values(which, cost_weight)
        value, cost = np.where(passes, each, np.inf), self.costs(which)[1]
        needs, weights = ([None] * len(which) if each is None else each for each in (need, weight))
        return [
            Column(self.space, int(index), float(fixed[row]), value[row], cost[row], needs[row], weights[row])
            for row, index in enumerate(which)
        ]

    def shortfalls(self, which: Indices, top_length: float | None) -> Array:
        """How far each choice is from passing, with an earthquake shared among as many layers as there can be."""
        lengths, graph = self.space.lengths[which], self.space.graph
        layers = self._layers(which, top_length)
        weight = np.broadcast_to(layers.inertia_weight, (len(which), 1, len(graph.level)))[:, 0]
        layers.inertia_total = -graph.least(-weight.T)[:, None, None]

        def short(results: Iterator[LimitStateResult]) -> Value:
            return sum(np.clip(np.nan_to_num(1 - each.margin() / self._goal(each), nan=1), 0, 2) for each in results)

        with np.errstate(all="ignore"):
            total = (
                short(registry.of_layers(ReinforcedMass(layers))) + short(self.of_tier(lengths)) * graph.levels.lowest
            )
        if self.space.top is not None:
            total = total + np.where(self.space.top.allows(which, graph), 0, _RULED_OUT)[:, None]
        return np.broadcast_to(total, (len(which), len(self.space.options.index), len(graph.level)))


def _need(result: LimitStateResult, inertia: Value, goal: float) -> Value:
    """The total at which the check just passes, given its demand at a total of one."""
    spare = result.capacity / (result.required * goal) - (result.demand - inertia)
    need = np.where(spare > 0, inertia / spare, np.inf)
    return need if result.applies is True else np.where(result.applies, need, 0)
