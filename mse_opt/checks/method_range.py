"""Walls that lie outside the range of a method."""

import math
from collections.abc import Iterator
from itertools import pairwise

from mse_opt.checks.external.seismic_forces import pseudo_static_angles
from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.errors import OutOfRangeError, Problem, refusal
from mse_opt.model.layout import Layout
from mse_opt.model.wall import Wall
from mse_opt.section import geometry
from mse_opt.section.barriers import collision_method, mash_level
from mse_opt.section.block_shape import may_be_stepped
from mse_opt.section.ground import ground_behind
from mse_opt.section.site import Site
from mse_opt.section.toe import Toe


def refusals(wall: Wall) -> list[Problem]:
    found = [*_geometry(wall), *_loops(wall), *_loads(wall), *_short_bases(wall), *_bridge(wall), *_back_to_back(wall)]
    for tier in range(len(wall.all_tiers)):
        site = Site(wall, tier)
        found += list(_slope(site)) or _earthquake(site)
    first_of_each_place = {problem.place: problem for problem in reversed(found)}
    return [Problem(each.place, each.message, wall.file) for each in reversed(first_of_each_place.values())]


def require_section(wall: Wall) -> None:
    if wall.profile:
        message = (
            "makes this a whole wall. Design it with `mse-opt profile` or mse_opt.design_profile, or give one "
            "wall.height in its place."
        )
        raise refusal(wall.file, message, "profile")


def require_in_range(wall: Wall) -> None:
    require_section(wall)
    if problems := refusals(wall):
        raise OutOfRangeError(problems)


def _slope_text(angle: float) -> str:
    return f"{1 / math.tan(angle):.3g}H:1V ({math.degrees(angle):.1f}°)"


def _slope(site: Site) -> Iterator[Problem]:
    soils = {"retained soil": site.retained_angle}
    if site.basis.active_coefficient == "backslope":
        soils["reinforced backfill"] = site.fill_angle
    for soil, angle in soils.items():
        if site.thrust_slope > angle * (1 + ROUNDING):
            fix = (
                "give the height at which it ends as backslope.rise"
                if site.ground.rise is None
                else "lower backslope.rise"
            )
            place, verb = ("backslope.slope", "is") if site.wall.backslope else ("ground.behind", "rises at")
            fix = fix if site.wall.backslope else "lower its points"
            yield Problem(
                place,
                f"{verb} {_slope_text(site.ground.slope)}, steeper than the {soil}'s friction angle of "
                f"{math.degrees(angle):.4g}°. No active earth pressure exists for such a slope. Flatten it, or {fix}.",
            )
    if site.ground.rise is None and site.ground.slope >= math.pi / 4 + (site.fill_angle - site.batter) / 2:
        yield Problem(
            "backslope.slope",
            f"is {_slope_text(site.ground.slope)}, so the active wedge in the reinforced backfill never meets the "
            "ground. Flatten it, or give the height at which it ends as backslope.rise.",
        )
    if site.ground.gradient * math.tan(site.batter) >= 0.5:
        yield Problem("wall.batter", "is too great for so steep a backslope. Lessen one of them.")


def _earthquake(site: Site) -> Iterator[Problem]:
    if not any(combination.case == "seismic" for combination in site.external.values()):
        return
    angles = pseudo_static_angles(site)
    if angles is None:
        return
    tilt, friction = angles
    # A slope that ends has a trial wedge, as long as the level ground beyond it can stand.
    slope = site.thrust_slope if site.ground.rise is None else 0.0
    if tilt + slope > site.retained_angle or friction + tilt - site.batter >= math.pi / 2:
        averaged = site.basis.earthquake != "total-thrust" and site.wall_acceleration > site.peak_acceleration
        given = site.wall.loads.seismic and site.wall.loads.seismic.average_acceleration == site.wall_acceleration
        yield Problem(
            f"loads.seismic.{'average' if averaged and given else 'peak'}_acceleration",
            f"tilts gravity by {math.degrees(tilt):.1f}°. With a slope of {math.degrees(slope):.1f}° and a "
            f"retained friction angle of {math.degrees(site.retained_angle):.4g}°, Mononobe-Okabe has no solution. "
            f"{'Give backslope.rise, flatten the slope, use' if slope else 'Use'} a stronger retained soil, or find "
            "the thrust by a separate analysis.",
        )


def _geometry(wall: Wall) -> Iterator[Problem]:
    if wall.basis.embedment_table and geometry.embedment_divisor(slope := Toe(wall).slope) is None:
        yield Problem(
            "wall.toe_slope" if wall.toe_slope else "ground.front",
            f"{'is' if wall.toe_slope else 'falls at'} {_slope_text(slope)}; the table of minimum embedment "
            "ends at 1.5H:1V. Flatten it, or set options.embedment_table = false and give options.least_embedment.",
        )
    heights = [tier.height for tier in wall.all_tiers]
    for index, (tier, placed) in enumerate(zip(wall.all_tiers, geometry.tier_geometry(wall), strict=True)):
        place = f"tiers.{index}" if index else "wall"
        if tier.embedment is None and placed.embedment >= min(heights[max(index - 1, 0) : index + 1]):
            least = wall.display.text(placed.embedment, "length")
            yield Problem(f"{place}.height", f"leaves nothing above the minimum embedment of {least}. Raise it.")


def _layouts(wall: Wall) -> dict[str, Layout | None]:
    layouts = {f"tiers.{index}.layout" if index else "layout": each.layout for index, each in enumerate(wall.all_tiers)}
    layouts["loads.abutment.layout"] = wall.loads.abutment.layout if wall.loads.abutment else None
    return layouts


def _loops(wall: Wall) -> Iterator[Problem]:
    for key, layout in _layouts(wall).items():
        place, layers = f"{key}.layers", layout.layers if layout else ()
        if any(layer.looped for layer in layers) and not wall.basis.looped_layers:
            yield Problem(place, "has looped layers, for which this basis has no method. Set options.looped_layers.")
        if any(upper.looped and lower.looped for upper, lower in pairwise(layers)):
            yield Problem(place, "loops one layer with two neighbours. A loop joins two layers only.")


def _loads(wall: Wall) -> Iterator[Problem]:
    if wall.loads.abutment and ground_behind(wall).sloping:
        yield Problem(
            "loads.abutment",
            "stands under a backslope, but the method for an abutment holds for level backfill only "
            "(PennDOT manual 3.1.3). Remove one of the two.",
        )
    if collision_method(wall) == "mash" and mash_level(wall) == "TL-6":
        yield Problem(
            "loads.barrier.test_level", 'is "TL-6", for which no MASH loads are known here. Give "TL-5" or less.'
        )
    if wall.loads.abutment and wall.tiers:
        yield Problem("loads.abutment", "stands on a tiered wall, for which there is no method. Use a single tier.")


def _besides(wall: Wall) -> dict[str, object]:
    """The features that some methods cannot be combined with, by key."""
    loads = ("abutment", "spread_footing", "seismic", "barrier", "strips", "traffic_offset", "traffic_width")
    return {
        "tiers": wall.tiers,
        "backslope" if wall.backslope else "ground.behind": ground_behind(wall).sloping,
        "wall.back_to_back": wall.back_to_back,
        **{f"loads.{name}": getattr(wall.loads, name) for name in loads},
    }


def _not_with(wall: Wall, place: str, what: str, others: str) -> Iterator[Problem]:
    given = _besides(wall)
    if clashes := [name for name in others.split() if given.get(name)]:
        yield Problem(
            place,
            f"is given with {' and '.join(clashes)}, which the method for {what} does not cover. Remove one of them.",
        )


def _bridge(wall: Wall) -> Iterator[Problem]:
    if wall.loads.spread_footing:
        others = " ".join(name for name in _besides(wall) if name != "loads.spread_footing")
        yield from _not_with(wall, "loads.spread_footing", "a spread footing", others)


def _back_to_back(wall: Wall) -> Iterator[Problem]:
    if wall.back_to_back:
        yield from _not_with(
            wall, "wall.back_to_back", "back-to-back walls", "tiers backslope ground.behind loads.abutment"
        )


def short_base_refusals(wall: Wall, table: str, cut_slope: float | None, stepped: bool | None) -> Iterator[Problem]:
    others = "tiers wall.back_to_back loads.abutment loads.spread_footing"
    if cut_slope:
        yield from _not_with(wall, f"{table}.cut_slope", "a truncated base", others)
    if stepped:
        yield from _not_with(wall, f"{table}.stepped", "a stepped base", others)
    if stepped and not may_be_stepped(wall):
        yield Problem(
            f"{table}.stepped",
            "is true, but a stepped base requires rock or very dense soil (GEC 11 6.3). Give "
            'soil.foundation.kind = "rock" or a soil.foundation.blow_count above 50, or lengthen the base.',
        )


def _short_bases(wall: Wall) -> Iterator[Problem]:
    for table, layout in _layouts(wall).items():
        if layout:
            yield from short_base_refusals(wall, table, layout.cut_slope, layout.stepped)
    yield from short_base_refusals(wall, "search", wall.search.cut_slope, False)
