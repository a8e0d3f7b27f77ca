"""Results as plain records in the shown units. JSON, data frames and Parquet all take these."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, TypeAlias

from mse_opt.files.keys.declarations import entries
from mse_opt.files.walls.wall_export import fingerprint
from mse_opt.model.basis import Basis
from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.model.layout import Layout
from mse_opt.model.results import Candidate, LoadChart, Outcome, Point, Proof, Quantities, Settlement, Variant
from mse_opt.model.settings.stability import CriticalSurface
from mse_opt.model.version import __version__
from mse_opt.model.wall import Wall

Record: TypeAlias = dict[str, Any]

# The name in a record, then the field and its dimension.
QUANTITIES: dict[str, tuple[str, Dimension]] = {
    "steel_mass": ("steel", "mass"),
    "geosynthetic_area": ("geosynthetic", "area"),
    "fill_volume": ("fill", "volume"),
    "excavation_volume": ("excavation", "volume"),
}
_CHART: dict[str, Dimension] = {
    "depth": "length",
    "horizontal_stress": "stress",
    "cumulative_load": "force",
    "tension": "force",
    "anchorage": "length",
    "bearing_pressure": "stress",
}


def shown_value(value: float | None, dimension: Dimension, display: Display) -> float | None:
    return None if value is None else display.value(value, dimension)


def units_record(display: Display) -> Record:
    dimensions: tuple[Dimension, ...] = ("length", "force", "stress")
    return {**{each: display.label(each) for each in dimensions}, "mass": display.label("mass").partition("/")[0]}


def options_in_force(basis: Basis) -> Record:
    """Each assumption that is a choice rather than a number."""
    return {
        name: getattr(basis, name) for name, entry in entries(Basis).items() if entry.shape.form in ("choice", "bool")
    }


def layer_records(wall: Wall, layouts: Sequence[Layout | None] | None = None) -> list[Record]:
    display, records = wall.display, []
    for tier, layout in enumerate([tier.layout for tier in wall.all_tiers] if layouts is None else layouts, 1):
        if layout is None:
            continue
        for number, layer in enumerate(layout.layers, 1):
            steel = wall.product(layer.product).family == "steel"
            records.append(
                {
                    "tier": tier,
                    "layer": number,
                    "depth": display.value(layer.depth, "length"),
                    "length": display.value(layer.length or layout.length, "length"),
                    "product": layer.product,
                    "spacing": shown_value(layer.spacing if steel else None, "length", display),
                    "coverage": None if steel else float(layer.coverage),
                }
            )
    return records


def check_records(outcome: Outcome) -> list[Record]:
    display = outcome.wall.display
    # A record has one unit of length, though reports show a settlement in inches or millimetres.
    checks = [replace(each, dimension="length") if each.dimension == "size" else each for each in outcome.checks]
    return [
        {
            "check": check.check,
            "case": check.case,
            "tier": check.tier,
            "layer": check.layer,
            "demand": display.value(check.demand, check.dimension),
            "capacity": display.value(check.capacity, check.dimension),
            "ratio": display.value(check.ratio, "number"),
            "required": display.value(check.required, "number"),
            "clause": check.clause,
            "unit": display.label(check.dimension),
            "combination": check.combination,
            "passes": check.passes,
        }
        for check in checks
    ]


def quantity_record(quantities: Quantities, display: Display) -> Record:
    return {name: display.value(getattr(quantities, field), kind) for name, (field, kind) in QUANTITIES.items()}


def heading(wall: Wall) -> Record:
    return {
        "format": wall.format,
        "version": __version__,
        "inputs": fingerprint(wall),
        "name": wall.name,
        "basis": wall.basis.name,
        "units": units_record(wall.display),
    }


def _candidate(wall: Wall, best: Candidate) -> Record:
    display = wall.display
    return {
        "status": "optimal" if best.proved else "feasible",
        "value": display.value(best.value, best.dimension),
        "unit": display.label(best.dimension),
        "cost": display.value(best.cost, "cost"),
        "length": display.value(best.layouts[0].length, "length"),
        "layers": layer_records(wall, best.layouts),
    }


def _search(wall: Wall, proof: Proof) -> Record:
    return {
        "objective": proof.objective,
        "value": shown_value(proof.value, proof.dimension, wall.display),
        "bound": shown_value(proof.bound, proof.dimension, wall.display),
        "status": proof.status,
        "unit": wall.display.label(proof.dimension),
        "method": proof.method,
        "space": list(proof.space),
        "families": {family: best and _candidate(wall, best) for family, best in proof.families.items()},
        "blocking": list(proof.blocking),
        "advice": list(proof.advice),
    }


def _surface(surface: CriticalSurface, display: Display) -> Record:
    def point(at: tuple[float, float]) -> list[float]:
        return [display.value(each, "length") for each in at]

    return asdict(surface) | {
        "points": list(map(point, surface.points)),
        "centre": surface.centre and point(surface.centre),
        "radius": shown_value(surface.radius, "length", display),
    }


def _settlement(found: Settlement, display: Display) -> Record:
    lengths = {"face": found.at_face, "greatest": found.greatest, "distance": found.distance}
    profile = [[display.value(each, "length") for each in point] for point in found.profile]
    return {name: display.value(value, "length") for name, value in lengths.items()} | {"profile": profile}


def _base(wall: Wall, layout: Layout | None) -> Record:
    if layout and layout.cut_slope:
        return {"cut_slope": wall.display.value(layout.cut_slope, "slope")}
    return {"stepped": True} if layout and layout.stepped else {}


def _tiers(wall: Wall) -> list[Record]:
    return [
        {
            "tier": number,
            "height": wall.display.value(tier.height, "length"),
            "offset": wall.display.value(tier.offset, "length"),
            "length": shown_value(tier.layout.length if tier.layout else None, "length", wall.display),
        }
        | ({"overlap": wall.display.value(overlap, "length")} if (overlap := wall.overlap_of(tier.layout)) else {})
        | _base(wall, tier.layout)
        for number, tier in enumerate(wall.all_tiers, 1)
    ]


def outcome_record(outcome: Outcome) -> Record:
    wall, display, amounts = outcome.wall, outcome.wall.display, outcome.quantities
    checks, governing = check_records(outcome), outcome.governing
    record = heading(wall) | {
        "passes": outcome.passes,
        "length": shown_value(wall.layout.length if wall.layout else None, "length", display),
        "tiers": _tiers(wall),
        "tier_pairs": list(outcome.tier_pairs),
        "layers": layer_records(wall),
        "governing": checks[outcome.checks.index(governing)] if governing else None,
        "checks": checks,
        "not_checked": [
            {"check": each.check, "reason": each.reason}
            | ({} if each.demand is None else {"demand": display.value(each.demand, "force")})
            for each in outcome.not_checked
        ],
        "warnings": list(outcome.warnings),
        "currency": wall.currency,
        "cost": shown_value(amounts.cost if amounts else None, "cost", display),
        "costs": {name: display.value(cost, "cost") for name, cost in amounts.costs.items()} if amounts else {},
        "quantities": quantity_record(amounts, display) if amounts else {},
        "quantity_units": {name: display.label(kind) for name, (_, kind) in QUANTITIES.items()},
        "lateral_movement": shown_value(outcome.lateral_movement, "length", display),
        "overturning": shown_value(outcome.overturning, "number", display),
        "moments": [
            {"tier": each.tier, "case": each.case, "overturning": display.value(each.factor, "number")}
            | {
                "resisting_moment": display.value(each.resisting, "moment"),
                "overturning_moment": display.value(each.overturning, "moment"),
            }
            for each in outcome.moments
        ],
        "settlement": outcome.settlement and _settlement(outcome.settlement, display),
        "surfaces": [_surface(surface, display) for surface in outcome.surfaces],
        "options": options_in_force(wall.basis),
        "overrides": dict(wall.basis.overrides),
    }
    return record | ({"search": _search(wall, outcome.search)} if outcome.search else {})


def comparison_record(variants: Sequence[Variant]) -> Record:
    outcomes = [variant.outcome for variant in variants if variant.outcome]
    return {
        "format": outcomes[0].wall.format,
        "units": units_record(outcomes[0].wall.display),
        "passes": all(outcome.passes for outcome in outcomes),
        "variants": [
            {"label": each.label, "refusal": each.refusal or None}
            | (outcome_record(each.outcome) if each.outcome else {"passes": None, "checks": []})
            for each in variants
        ],
    }


def chart_record(chart: LoadChart) -> Record:
    display = chart.wall.display
    rows = [{name: display.value(getattr(row, name), kind) for name, kind in _CHART.items()} for row in chart.rows]
    return heading(chart.wall) | {"rows": rows, "notes": list(chart.notes), "warnings": list(chart.warnings)}


def point_records(wall: Wall, points: Sequence[Point], against: str) -> list[Record]:
    display, by_cost = wall.display, wall.search.objective == "cost"
    return [
        {
            against: display.value(point.at, "length" if against == "length" else "number"),
            "status": point.status,
            "family": point.family,
            "value": shown_value(
                point.value, "cost" if by_cost else "mass" if point.family == "steel" else "area", display
            ),
            "cost": shown_value(point.cost, "cost", display),
            "blocking": ", ".join(point.blocking),
        }
        for point in points
    ]


def curve_warnings(points: Sequence[Point]) -> list[str]:
    return list(dict.fromkeys(notice for point in points for notice in point.notices))


def curve_record(wall: Wall, points: Sequence[Point], against: str) -> Record:
    found = {"against": against, "points": point_records(wall, points, against), "warnings": curve_warnings(points)}
    return heading(wall) | found
