"""A whole wall's results as plain records in the shown units. JSON, Parquet and the reports' tables all take these."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

from mse_opt.files.results.records import Record, check_records, heading, units_record
from mse_opt.files.walls.wall_export import fingerprint
from mse_opt.mechanics.constants import FOOT, POUND_MASS
from mse_opt.model.display import Display
from mse_opt.model.results import Outcome
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.whole_results import Differential, Segment, WallTakeoff, WholeOutcome

Measure: TypeAlias = Literal["length", "area", "volume", "mass"]
# Of a whole wall: the label and the size, in US units and then in SI.
_UNITS: dict[Measure, tuple[tuple[str, float], tuple[str, float]]] = {
    "length": (("ft", FOOT), ("m", 1)),
    "area": (("ft2", FOOT**2), ("m2", 1)),
    "volume": (("yd3", 27 * FOOT**3), ("m3", 1)),
    "mass": (("lb", POUND_MASS), ("kg", 1)),
}


class TakeoffItem(NamedTuple):
    """In the shown units. An item with no `unit` is a lump sum, and one with no `cost` is only measured."""

    key: str
    name: str
    quantity: float
    unit: str
    cost: float | None = None
    product: str | None = None


def _shown(value: float, measure: Measure, display: Display) -> tuple[float, str]:
    label, size = _UNITS[measure][display.system == "SI"]
    return float(f"{value / size:.12g}"), label


def whole_fingerprint(wall: Wall) -> str:
    """Of the wall file's keys and of the grades."""
    assert wall.survey is not None and wall.profile is not None
    grades, digest = (
        wall.survey.grades,
        hashlib.sha256(fingerprint(replace(wall, profile=replace(wall.profile, file=""))).encode()),
    )
    for values in (grades.stations, grades.top, grades.bottom):
        digest.update((values * 1e5).round().astype("<i8").tobytes())
    return digest.hexdigest()[:12]


def takeoff_items(outcome: WholeOutcome, takeoff: WallTakeoff) -> list[TakeoffItem]:
    """The same items for any part of the wall, in the same order."""
    wall, display, costs = outcome.wall, outcome.wall.display, takeoff.costs
    kind, used = wall.facing.kind, {layer.product for segment in outcome.segments for layer in segment.layers}
    items = [
        TakeoffItem(
            "face_area", "Facing, built area", *_shown(takeoff.face_area, "area", display), costs.get("facing", 0)
        ),
        TakeoffItem("envelope_area", "Envelope area", *_shown(takeoff.envelope_area, "area", display)),
        TakeoffItem("exposed_area", "Exposed area", *_shown(takeoff.exposed_area, "area", display)),
    ]
    if kind != "wrap":
        name = {"panel": "Panels", "block": "Blocks", "wire": "Wire units"}[kind]
        items.append(TakeoffItem("facing_units", name, takeoff.facing_units, "each"))
    for product in (each for each in wall.products if each.name in used):
        name, steel = product.name, product.family == "steel"
        amount = _shown(takeoff.amounts.get(name, 0), "mass" if steel else "area", display)
        items.append(TakeoffItem("product", name, *amount, takeoff.product_costs.get(name, 0), name))
        if steel:
            length = _shown(takeoff.steel_lengths.get(name, 0), "length", display)
            items.append(TakeoffItem("product_length", f"{name}, length", *length, product=name))
    length = _shown(takeoff.length, "length", display)
    items += [
        TakeoffItem(
            "placed_area", "Placing layers", *_shown(takeoff.placed_area, "area", display), costs.get("placing", 0)
        ),
        TakeoffItem("connections", "Connections", 0, "", costs.get("connections", 0)),
        TakeoffItem(
            "fill_volume", "Reinforced backfill", *_shown(takeoff.fill, "volume", display), costs.get("fill", 0)
        ),
        TakeoffItem(
            "excavation_volume",
            "Excavation",
            *_shown(takeoff.excavation, "volume", display),
            costs.get("excavation", 0),
        ),
    ]
    # Wire and wraps have neither, unless one is priced.
    for key, name in (("pad", "Leveling pad"), ("coping", "Coping")):
        if wall.facing.rigid or getattr(wall.prices, key):
            items.append(TakeoffItem(f"{key}_length", name, *length, costs.get(key, 0)))
    return [
        *items,
        TakeoffItem("pad_steps", "Steps in the pad", takeoff.pad_steps, "each", costs.get("steps", 0)),
        TakeoffItem("joints", "Changes of segment", takeoff.joints, "each", costs.get("joints", 0)),
    ]


def _takeoff(outcome: WholeOutcome, takeoff: WallTakeoff) -> Record:
    items, display = takeoff_items(outcome, takeoff), outcome.wall.display
    lengths = {each.product: each.quantity for each in items if each.key == "product_length"}
    products = {
        each.product: {
            "quantity": each.quantity,
            "unit": each.unit,
            "length": lengths.get(each.product),
            "cost": each.cost,
        }
        for each in items
        if each.key == "product" and each.quantity
    }
    return {
        "length": display.value(takeoff.length, "length"),
        **dict.fromkeys(("facing_units", "pad_length", "coping_length"), 0),
        **{each.key: each.quantity for each in items if each.unit and not each.product},
        "steel_mass": sum(each["quantity"] for name, each in products.items() if name in lengths),
        "geosynthetic_area": sum(each["quantity"] for name, each in products.items() if name not in lengths),
        "products": products,
        "costs": dict(takeoff.costs),
    }


def layer_rows(outcome: WholeOutcome, segment: Segment) -> Iterator[Record]:
    display = outcome.wall.display
    for layer in segment.layers:
        yield {
            **{name: display.value(getattr(layer, name), "length") for name in ("elevation", "start", "end")},
            "product": layer.product,
            "spacing": layer.spacing and display.value(layer.spacing, "length"),
            "coverage": None if layer.spacing else layer.coverage,
        }


def segment_row(outcome: WholeOutcome, segment: Segment) -> Record:
    display, closest = outcome.wall.display, segment.governing
    check = closest.outcome.governing
    assert check is not None
    return {
        **{name: display.value(getattr(segment, name), "length") for name in ("start", "end", "pad", "length")},
        "cost": segment.cost,
        "height": display.value(segment.sections["tallest"].outcome.wall.height, "length"),
        "bearing_pressure": display.value(segment.bearing_pressure, "stress"),
        "margin": display.value(check.margin, "number"),
        "governing": check.check,
        "governing_case": check.case,
        "governing_station": display.value(closest.station, "length"),
    }


def margin_rows(outcome: WholeOutcome, segment: Segment) -> list[Record]:
    """The lowest of each check and case, with its station."""
    checks = check_records(Outcome(wall=outcome.wall, checks=tuple(each.check for each in segment.margins)))
    stations = (outcome.wall.display.value(each.station, "length") for each in segment.margins)
    return [{"station": station, **check} for station, check in zip(stations, checks, strict=True)]


def section_files(outcome: WholeOutcome, number: int) -> dict[str, str]:
    """The path of each of a segment's sections, within the folder of results."""
    digits = max(len(str(len(outcome.segments))), 2)
    return {name: f"sections/{number:0{digits}d}-{name}.toml" for name in outcome.segments[number - 1].sections}


def _differential(found: Differential, display: Display) -> Record:
    return {
        "gradient": found.gradient,
        "limit": found.limit,
        "passes": None if found.limit is None else found.passes,
        "clause": found.clause,
        **{name: display.value(getattr(found, name), "length") for name in ("start", "end")},
        "profile": [[display.value(each, "length") for each in point] for point in found.profile],
    }


def whole_units(display: Display) -> Record:
    return units_record(display) | {measure: _shown(0, measure, display)[1] for measure in _UNITS}


def whole_record(outcome: WholeOutcome, with_walls: bool = False) -> Record:
    wall, display, grades, proof = outcome.wall, outcome.wall.display, outcome.grades, outcome.search

    def length(value: float) -> float:
        return display.value(value, "length")

    points = zip(grades.stations.tolist(), grades.top.tolist(), grades.bottom.tolist(), strict=True)
    return heading(wall) | {
        "inputs": whole_fingerprint(wall),
        "units": whole_units(display),
        "passes": outcome.passes,
        "currency": wall.currency,
        "cost": outcome.cost,
        "tallest_throughout": outcome.tallest_throughout,
        "grades": [dict(zip(("station", "top", "bottom"), map(length, point), strict=True)) for point in points],
        "segments": [
            segment_row(outcome, segment)
            | {"layers": list(layer_rows(outcome, segment)), "takeoff": _takeoff(outcome, segment.takeoff)}
            | {"margins": margin_rows(outcome, segment)}
            | ({"walls": list(section_files(outcome, number).values())} if with_walls else {})
            for number, segment in enumerate(outcome.segments, 1)
        ],
        "undesigned": [
            {
                "start": length(each.start),
                "end": length(each.end),
                "reason": each.reason,
                "blocking": list(each.blocking),
            }
            for each in outcome.undesigned
        ],
        "takeoff": _takeoff(outcome, outcome.takeoff),
        "differential_settlement": outcome.differential and _differential(outcome.differential, display),
        "search": {
            **{name: getattr(proof, name) for name in ("objective", "status", "value", "bound", "method")},
            "unit": wall.currency,
            "space": list(proof.space),
            "blocking": list(proof.blocking),
        },
        "not_checked": [{"check": each.check, "reason": each.reason} for each in outcome.not_checked],
        "warnings": list(outcome.warnings),
    }
