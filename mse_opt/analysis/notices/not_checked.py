"""The limit states that a result does not cover, each with the reason, so that none is taken to have passed."""

from collections.abc import Iterator, Sequence

import numpy as np

from mse_opt.analysis.notices.settlement_notices import settlement_not_checked
from mse_opt.checks.abutment_straps import strap_results, strap_site
from mse_opt.checks.batch import Batch
from mse_opt.checks.detailing import spacing_limits
from mse_opt.checks.internal.connections import has_own_connection
from mse_opt.checks.internal.layer_checks import ReinforcedMass, with_event
from mse_opt.mechanics.constants import ROUNDING, Value
from mse_opt.model.layout import Layer, Layout
from mse_opt.model.products import Geosynthetic, Product
from mse_opt.model.results import NotChecked
from mse_opt.model.wall import Wall
from mse_opt.section import barriers, geometry, strata
from mse_opt.section.joined_tiers import JoinedTiers
from mse_opt.section.site import Site
from mse_opt.section.toe import Toe


def not_checked(wall: Wall, products: Sequence[Product], batches: Sequence[Batch] = ()) -> tuple[NotChecked, ...]:
    """`products` are those in use. `batches`, one for each tier, supply the demand on what is left to others."""
    found = [*_global(wall), *_connections(wall, products, batches), *_loads(wall), *_inertia(wall)]
    found += [*_redundancy(wall, products), *_higher_tiers(wall), *_ground(wall)]
    found += [*_facing(wall), *_far_footings(wall), *_exempt(wall, batches)]
    found += settlement_not_checked(wall)
    found.append(NotChecked("facing", "the structural design of facing elements is left to their supplier"))
    return tuple(found)


def _global(wall: Wall) -> Iterator[NotChecked]:
    if wall.stability_in_force is None:
        yield NotChecked("global", "stability.enabled is false" if wall.stability else "no [stability] table")


def _connections(wall: Wall, products: Sequence[Product], batches: Sequence[Batch]) -> Iterator[NotChecked]:
    if unknown := _unconnected(wall, products):
        loads = [
            float(np.where(batch.mass.reinforcement.mask(lambda each: each.product.name in unknown), load, 0).max())
            for batch in batches
            for load in _loads_at_face(batch.mass)
        ]
        yield from unchecked_connections(wall, products, max(loads, default=None))


def _unconnected(wall: Wall, products: Sequence[Product]) -> list[str]:
    facing = wall.facing
    unknown = [product.name for product in products if not has_own_connection(product, facing)]
    return unknown if unknown and facing.kind != "wrap" and facing.connection_capacity is None else []


def unchecked_connections(wall: Wall, products: Sequence[Product], demand: float | None) -> Iterator[NotChecked]:
    """`demand` is the greatest load on any of them."""
    facing = wall.facing
    if unknown := _unconnected(wall, products):
        names = ", ".join(unknown) if len(unknown) <= 3 else f"{len(unknown)} products"
        geosynthetics = [each for each in map(wall.product, unknown) if isinstance(each, Geosynthetic)]
        lack = f"no connection data for {names}"
        weighed = [each.name for each in geosynthetics if each.connection_intercept is not None]
        if behind_blocks := weighed or [each.name for each in geosynthetics if each.connection_depths]:
            need = "facing.thickness and facing.unit_weight" if weighed else "a facing.thickness as deep as was tested"
            need = need if facing.kind == "block" else "a facing of blocks"
            ask = f"the connection data of {', '.join(behind_blocks)} require {need}"
            lack = ask if len(behind_blocks) == len(unknown) else f"{ask}, and the other products have none that apply"
        carry = f"; the supplier must carry up to {wall.display.text(demand, 'force')}" if demand else ""
        yield NotChecked("connection", lack + carry, demand)


def _facing(wall: Wall) -> Iterator[NotChecked]:
    facing, show = wall.facing, wall.display.text
    layers = [layer for tier in wall.all_tiers if tier.layout for layer in tier.layout.layers]
    widest = max((layer.spacing or 0 for layer in layers), default=0)
    if facing.kind == "block" and facing.thickness is None:
        yield NotChecked("spacing", "behind blocks it is limited by their depth, front to back; give facing.thickness")
    if facing.kind == "block" and widest > facing.unit_width * (1 + ROUNDING):
        reason = f"steel lies up to {show(widest, 'length')} apart, so some blocks are held only by their neighbours"
        yield NotChecked("horizontal_spacing", reason)
    elif facing.width is None and widest > facing.unit_width * (1 + ROUNDING):
        reason = f"steel up to {show(widest, 'length')} apart may leave facing units with none; give facing.width"
        yield NotChecked("horizontal_spacing", reason)
    if facing.kind == "block" and wall.loads.seismic:
        yield NotChecked("toppling", "of the blocks above the top layer, in the seismic case")
    if facing.kind != "wrap" and any(layer.coverage < 1 for layer in layers):
        yield NotChecked("horizontal_spacing", "at partial coverage, lay out the geosynthetic to hold every unit")
    top, site = wall.all_tiers[-1].layout, Site(wall, len(wall.tiers))
    lowered = top and top.layers[0].depth > spacing_limits(site, False)[0] * (1 + ROUNDING)
    if geometry.concrete(wall, site.tier)[0] and (top is None or lowered):
        yield NotChecked(
            "upper_facing", "concrete keeps the top layer low, so the facing above requires its own support"
        )


def _far_footings(wall: Wall) -> Iterator[NotChecked]:
    layout, joined = wall.all_tiers[-1].layout, JoinedTiers(Site(wall, len(wall.tiers)))
    for number, strip in enumerate(wall.loads.strips if layout and wall.basis.footing_active_zone else (), 1):
        if layout and strip.load and joined.footing_reach <= strip.front < layout.length:
            reason = f"strip load {number} stands on the layers, but too far back for the zone to be moved to its heel"
            yield NotChecked("active_zone", f"{reason}; only global stability tries a slip behind it")


def _exempt(wall: Wall, batches: Sequence[Batch]) -> Iterator[NotChecked]:
    """Without a layout to look at, the rule itself is listed."""
    if not wall.basis.exempt_top_layers:
        return
    exempt = np.flatnonzero(~batches[-1].mass.not_exempt) + 1 if batches else None
    if exempt is None or len(exempt):
        which = (
            "the top layers" if exempt is None else f"layer{'s' * (len(exempt) > 1)} {' and '.join(map(str, exempt))}"
        )
        depth = wall.display.text(wall.basis.exempt_depth, "length")
        yield NotChecked("pullout", f"and Le of {which}: within {depth} of the top, layers only control cracks")


def _inertia(wall: Wall) -> Iterator[NotChecked]:
    loads, method = wall.loads, wall.basis.earthquake
    if loads.seismic is None or method == "none":
        return
    light = {"pavement": loads.pavement, "slab": loads.slab, "barrier": loads.barrier and loads.barrier.weight}
    names = [name for name, load in light.items() if load]
    outside = names + ["facing"] * (method == "worse-of-two" and wall.facing.weighed)
    places = [f"of the {', '.join(outside)}, on the block"] if outside and method != "total-thrust" else []
    if inside := ["dead surcharge"] * bool(loads.dead) + names:
        places.append(f"of the {', '.join(inside)}, on the layers")
    if places:
        yield NotChecked("inertia", f"{'; '.join(places)}: {wall.basis.name} has no method for it")


def _loads_at_face(mass: ReinforcedMass) -> Iterator[Value]:
    """The full tension at the face in each combination, with no credit for a transient load causing no creep."""
    for combination in mass.site.internal.values():
        event, applies = mass.tension.event(combination)
        yield np.where(applies, with_event(mass.tension.at_face(combination), event), 0)


def _loads(wall: Wall) -> Iterator[NotChecked]:
    site, loads, basis = Site(wall), wall.loads, wall.basis
    inside = {combination.case for combination in site.internal.values()}
    outside = {combination.case for combination in site.external.values()}
    if loads.seismic and "seismic" not in inside & outside:
        yield NotChecked("seismic", f"{basis.name} has no method or load combination for some of the seismic checks")
    if loads.barrier and site.collision != "rail" and "impact" not in inside:
        yield NotChecked("impact", f"{basis.name} has no method for a collision; set options.impact to choose one")
    elif site.collision == "triangle" and "impact" not in outside:
        yield NotChecked("impact", f"on the block as a whole: {basis.name} has no load combination for it")
    if loads.barrier:
        yield NotChecked("barrier", "the barrier and its slab must resist a collision by their own design")
    if site.collision == "mash" and barriers.given_value(wall, "width") is None:
        least = wall.display.text(barriers.mash_loads(wall).least_slab, "length")
        yield NotChecked("barrier_slab", f"no loads.barrier.width; the loads are for a slab at least {least} wide")
    if site.collision == "post-and-beam" and barriers.given_value(wall, "offset") is None:
        least = wall.display.text(barriers.LEAST_POST_OFFSET, "length")
        yield NotChecked("barrier_offset", f"no loads.barrier.offset; the posts must be {least} behind the face")
    if loads.abutment:
        if "construction" not in inside:
            yield NotChecked("construction", f"{basis.name} has no load combination for it")
        yield _straps(wall)
        yield NotChecked(
            "piles", "the piles, and any lateral load that they pass to the backfill, require their own design"
        )
    if loads.spread_footing:
        yield NotChecked(
            "footing_structure", "the concrete of the abutment, and its wingwalls, require their own design"
        )
    if wall.back_to_back and site.back_to_back is None:
        reason = "how the two walls act on each other at 0.05 g or more; each is checked alone, under its full thrust"
        yield NotChecked("back_to_back", reason)
    if loads.strips:
        yield NotChecked("footings", "bearing and sliding of the strip footings themselves require their own design")


def _redundancy(wall: Wall, products: Sequence[Product]) -> Iterator[NotChecked]:
    if not (wall.basis.redundancy and any(product.family == "steel" for product in products)):
        return
    if not any(each.case == "redundancy" for each in Site(wall).internal.values()):
        yield NotChecked("redundancy", f"{wall.basis.name} has no load combination for it")
    elif wall.facing.kind == "block" and any(product.kind == "strip" for product in products):
        yield NotChecked("redundancy", "of strips behind blocks, which have no panel to share the load of a lost one")


def _higher_tiers(wall: Wall) -> Iterator[NotChecked]:
    """Where the spread of a tier that the basis leaves out would reach the face of a lower one."""
    tiers, spread = geometry.tier_geometry(wall), np.tan(strata.fill_angle(wall))
    for tier, placed in enumerate(() if wall.basis.higher_tiers else tiers):
        next_up = geometry.tier_run(wall, tier, "single").stop
        beyond = tiers[geometry.tier_run(wall, next_up, "single").stop :] if next_up < len(tiers) else ()
        if any((higher.face - placed.face) * spread < higher.base - placed.base for higher in beyond):
            yield NotChecked(
                "higher_tiers",
                f"the layers of tier {tier + 1} carry only the tier next above, although higher ones are near enough "
                "to load them; set options.higher_tiers = true to count these",
            )


def _straps(wall: Wall) -> NotChecked:
    abutment = wall.loads.abutment
    assert abutment is not None
    if abutment.layout:
        return NotChecked(
            "abutment_connection", "the straps' fixing to the abutment, where their product gives no data"
        )
    # One layer at mid-height carries the whole load, whatever its product.
    site, product = strap_site(wall), wall.products[0]
    layer = Layer(depth=site.geometry.height / 2, product=product.name, spacing=1.0)
    results = strap_results(wall, Layout(length=site.geometry.height, layers=(layer,)))
    demand = next(
        np.asarray(each.demand).item() for each in results if (each.check, each.case) == ("abutment_rupture", "static")
    )
    load = wall.display.text(demand, "force")
    return NotChecked("abutment_straps", f"no loads.abutment.layout; as {product.kind} they carry about {load}", demand)


def _ground(wall: Wall) -> Iterator[NotChecked]:
    soil = wall.soil.foundation
    given = soil.factored_bearing_resistance or soil.nominal_bearing_resistance
    if Toe(wall).slope > 0:
        lacks_cohesion = soil.cohesion > 0 and soil.slope_cohesion_factor is None
        lacks_weight = soil.friction_angle > 0 and soil.slope_weight_factor is None
        if not given and soil.kind == "soil" and (lacks_cohesion or lacks_weight):
            yield NotChecked(
                "bearing",
                "on the toe slope: the bearing shown uses level-ground factors, which overstate it. Give "
                "soil.foundation.slope_weight_factor (Nγq) and slope_cohesion_factor (Ncq), or a reported resistance",
            )
        if wall.bench is None and not wall.ground.front:
            yield NotChecked(
                "bench",
                f"no wall.bench; a wall on a slope requires {wall.display.text(wall.basis.least_bench, 'length')}",
            )
    if wall.soil.layers and not given:
        yield NotChecked("bearing", "on soil.layers: the bearing shown takes soil.foundation as deep")
    if soil.service_bearing_resistance and not any(each.case == "service" for each in wall.basis.combinations.values()):
        yield NotChecked("bearing", f"at the service limit: {wall.basis.name} has no load combination for it")
    if soil.water_depth is not None and soil.water_depth < 0:
        yield NotChecked(
            "drawdown", "water is taken to stand level on both sides of the face; [water] gives two levels"
        )
    if wall.water and wall.water.behind > 0 and wall.loads.seismic:
        yield NotChecked("hydrodynamic", "pressure of the water in the seismic case, and any rise of pore pressure")
