"""Why nothing passes, and what would help."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from mse_opt.analysis.wall_check import check
from mse_opt.mechanics.constants import Indices
from mse_opt.model.errors import InputError
from mse_opt.model.layout import Layout
from mse_opt.model.products import Family
from mse_opt.model.results import Check
from mse_opt.model.settings.search import NO_LIMIT, SteppedRange
from mse_opt.model.wall import Wall
from mse_opt.search.coupled.tier_search import TierSearch
from mse_opt.search.deadline import Deadline
from mse_opt.search.design_problem import DesignProblem
from mse_opt.search.paths.zones import cheapest_path
from mse_opt.search.space.choice_table import LONGEST
from mse_opt.search.space.eligible_products import eligible_products

_SECONDS_FOR_TRIALS = 10.0
_LONGER = "longer reinforcement (search.length.max)"
_CLOSER = "closer layers (search.vertical_spacing, search.spacings)"
REMEDIES = {
    "sliding": f"{_LONGER}, a stronger foundation or a flatter backslope",
    "layer_sliding": f"{_LONGER}, or a product with a tested sliding_interaction",
    "eccentricity": f"{_LONGER}, or less load behind the wall",
    "bearing": f"a stronger or improved foundation, {_LONGER} or a lighter backfill",
    "global": f"{_LONGER}, more embedment, stronger products or improved ground",
    "rupture": f"a stronger product, or {_CLOSER}",
    "pullout": f"{_LONGER}, a deeper top layer or {_CLOSER}",
    "anchorage": _LONGER,
    "length": _LONGER,
    "connection": f"a stronger connection, or {_CLOSER}",
    "overlap": f"room for a longer overlap (facing.overlap, search.length.max), or {_CLOSER}",
    "overlap_length": "a longer facing.overlap",
    "embedment": "more embedment, or leave the key out for the minimum",
    "bench": "a wider wall.bench",
    "horizontal_spacing": "closer steel (search.spacings), or wider facing units",
    "clearance": "levels under the concrete (search.depths, or search.max_top_depth)",
    "ground_cover": "levels under the lowest ground (search.min_top_depth and search.max_top_depth)",
    "far_face": "a wider wall.back_to_back",
    "back_to_back": "a wider wall.back_to_back",
    "footing_sliding": "a wider or heavier loads.spread_footing",
    "footing_eccentricity": "a longer toe on loads.spread_footing",
    "footing_bearing": "a wider loads.spread_footing",
    "footing_offset": "a greater loads.spread_footing.offset",
    "bearing_offset": "a greater loads.spread_footing.offset",
    "settlement": "improved ground or a lighter backfill. In this search, the ground or the fill must change",
    "lateral_squeeze": "improved ground or a lighter backfill: no layout changes it",
    "top_length": "a flatter search.cut_slope, or a greater search.length.max",
    "barrier_slab": "a wider loads.barrier.width",
    "barrier_offset": "a greater loads.barrier.offset",
    "slope": "a flatter slope, or one that is reinforced or of stronger soil",
    "spacing": "levels closer together (search.depths, or search.course and vertical_spacing)",
}


@dataclass(frozen=True)
class Nearest:
    """The layout that comes closest to passing, and the checks that it fails, worst first."""

    layouts: tuple[Layout, ...]
    family: Family | None
    failures: tuple[Check, ...]
    blocking: tuple[str, ...]

    @property
    def reasons(self) -> tuple[str, ...]:
        """For when the search found that none passes. If `check` passes this one, only a cut can have ruled it out."""
        return self.blocking or ("global",)


def _nearest_layout(search: TierSearch, lengths: Indices) -> tuple[float, Layout]:
    """The least sum of shortfalls. Ties go to the longest and dearest, as the likeliest to be stable."""
    graph, best = search.space.graph, []
    for block in search.blocks(lengths):
        cost = search.table.costs(LONGEST, by_slot=False)[1]
        short = search.table.shortfalls(block, search.top_length) - 1e-9 * (1 + cost / (cost.max() or 1))
        sums = graph.least(short.min(axis=1).T)[::-1]
        row = len(block) - 1 - int(sums.argmin())
        path = cheapest_path(graph, short[row], search.space.options.index, search.space.max_zones)
        assert path is not None
        best.append((float(sums.min()), search.space.layout(block[row], *path)))
    return min(reversed(best), key=lambda pair: pair[0])


def nearest(
    problem: DesignProblem, family: Family | None = None, longest: float = np.inf, lowest: float | None = None
) -> Nearest:
    """No tier is longer than `longest`. `lowest` fixes the lowest tier's length."""
    if family is None and not problem.by_cost and problem.families:
        each = (nearest(problem, name, longest, lowest) for name in problem.families)
        return min(each, key=lambda found: sum(1 - failure.margin for failure in found.failures))
    layouts: list[Layout] = []
    for searches in problem.searches(family):
        reaches = searches[0].space.reaches
        lengths = np.flatnonzero(reaches <= max(longest, reaches[0]))
        lengths = lengths if lowest is None or layouts else np.flatnonzero(searches[0].space.lengths == lowest)
        layouts.append(min((_nearest_layout(search, lengths) for search in searches), key=lambda pair: pair[0])[1])
    return _judged(problem, tuple(layouts), family)


def _judged(problem: DesignProblem, layouts: tuple[Layout, ...], family: Family | None) -> Nearest:
    wall = problem.wall.with_layouts(layouts)
    # Global stability is the slowest check, and is named only when nothing else is in the way.
    off = replace(wall, stability=replace(wall.stability_in_force, enabled=False)) if wall.stability_in_force else wall
    failures = problem.short_of_target(check(off).checks, layouts)
    if not failures and off is not wall:
        failures = problem.short_of_target(check(wall).checks, layouts)
    failures.sort(key=lambda each: each.margin)
    blocking = tuple(dict.fromkeys(each.check for each in failures if each.check != "total_rupture"))
    products = {layer.product for layout in layouts for layer in layout.layers}
    if not blocking and len(products) > (wall.search.max_products or np.inf):
        blocking = ("max_products",)
    return Nearest(layouts, family, tuple(failures), blocking)


def _failure(problem: DesignProblem, found: Nearest, name: str) -> str:
    worst, wall = next(each for each in found.failures if each.check == name), problem.wall
    where = f" of tier {worst.tier}" if wall.tiers and name != "global" else ""
    where = (f" in layer {worst.layer}" if worst.layer else "") + where
    length = wall.display.text(found.layouts[worst.tier - 1].length, "length")
    remedy = "other straps in loads.abutment.layout" if name.startswith("abutment_") else REMEDIES.get(name)
    return (
        f"{name.replace('_', ' ').capitalize()} ({worst.case}){where} reaches a margin of only "
        f"{np.floor(worst.margin * 1000) / 1000:.3f} in the nearest layout, {length} long."
    ) + (f" Try {remedy}." if remedy else "")


def _wider_searches(problem: DesignProblem) -> Iterator[tuple[str, Wall]]:
    wall, search = problem.wall, problem.wall.search
    longest = max(each.space.lengths[-1] for families in problem.tiers for each in families.values())
    height = sum(tier.height for tier in wall.all_tiers)
    length = SteppedRange(min=search.length.min, max=max(2 * float(longest), 2 * height), step=search.length.step)
    changes = {"a greater search.length.max": replace(search, length=length)}
    if search.length.min:
        changes["no search.length.min"] = replace(search, length=replace(search.length, min=None))
    if search.max_products:
        changes["no search.max_products"] = replace(search, max_products=None)
    if wall.max_zones:
        changes["a greater search.max_zones"] = replace(search, max_zones=NO_LIMIT)
    if wall.tightening and search.depths is None:
        changes["search.tightening = false"] = replace(search, tightening=False)
    if (
        search.products is None
        and (found := eligible_products(wall))
        and found.unsuited + found.unconnected
        and wall.defaults.kinds
    ):
        changes['search.products = ["*"]'] = replace(search, products=("*",))
    if search.min_margin > 1:
        changes['search.margin_on = "strength"'] = replace(search, margin_on="strength")
        changes["search.min_margin = 1"] = replace(search, min_margin=1.0)
    if search.products:
        changes["no search.products"] = replace(search, products=None)
    return ((change, replace(wall, search=wider)) for change, wider in changes.items() if wider != search)


def explain(
    problem: DesignProblem, found: Nearest, proved: bool, solve: Callable[[Wall, Deadline], list[Layout] | None]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The blocking checks, and advice. A change is said to work only after `solve` has tried it."""
    hints = [_failure(problem, found, name) for name in found.blocking if name != "max_products"]
    if not proved:
        return found.blocking, ("The search did not finish its proof, so some layout may yet pass.", *hints)
    if not found.blocking:
        hints.append(
            f"The nearest layout fails on a slip surface that was found for another. Try {REMEDIES['global']}."
        )
    deadline = Deadline(min(_SECONDS_FOR_TRIALS, problem.wall.search.time_limit))
    for change, wider in _wider_searches(problem):
        try:
            layouts = solve(wider, deadline)
        except InputError:
            continue
        if layouts:
            length = problem.wall.display.text(max(layout.length for layout in layouts), "length")
            hints.append(f"With {change}, a layout {length} long passes.")
    if found.blocking == ("max_products",):
        hints.insert(0, "No layout passes with so few products. Raise search.max_products.")
    return found.reasons, tuple(hints)
