"""The conditions under which a standard plan's rows hold."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mse_opt.checks.product_properties import ProductProperties
from mse_opt.files.keys.toml_text import inline
from mse_opt.files.walls.wall_export import to_document
from mse_opt.model.plan_rows import PlanLoading, PlanRow, StandardPlan
from mse_opt.model.results import Outcome
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.document import Block, Bullets, Heading
from mse_opt.section.site import Site

_CONDITIONS = (
    "basis",
    "wall",
    "facing",
    "backslope",
    "ground",
    "water",
    "soil",
    "loads",
    "grs",
    "stability",
    "options",
)
_READING = (
    "Height runs from the leveling pad to the top, depth from the top, and length from the back of the facing.",
    "Lengths, strengths, pressures and the takeoff are rounded up, and horizontal spacings down. Each row was "
    "checked again as printed: with the products named, and with products that have only the strength required.",
    "Long-term strength is nominal, after reduction factors or corrosion. It is for each unit width of a geosynthetic, "
    "and for steel for each length of wall. It takes no credit for the lack of creep under seismic load.",
    "Another product may serve if it has that strength, grips the backfill at least as well, and has a connection of "
    "the nominal long-term strength required, measured in the same way. Steel must keep the kind, width, bars and "
    "cross bars of the product checked.",
)
_TAILS = (
    "The loads rest on close spacing. Between the layers listed, and above and below them, lay a tail at every level "
    "of the spacing with tails. A tail is of the product of the layer below it, or of the lowest layer."
)


def _outcomes(loadings: Iterable[PlanLoading]) -> list[Outcome]:
    return [row.printed.outcome for loading in loadings for row in loading.rows if row.printed]


def grip(wall: Wall) -> Iterator[str]:
    site = Site(wall)
    for name in dict.fromkeys(layer.product for layer in (wall.layout.layers if wall.layout else ())):
        if not (product := ProductProperties(wall.product(name), site)).steel:
            pullout, sliding = product.pullout_factor[0] * product.scale_factor, product.sheet_friction(site.fill_angle)
            pullout, sliding = np.ceil(np.round(1000 * np.array([pullout, sliding]), 9)) / 1000
            yield f"Grip of a {product.product.kind}: F* × α = {pullout:.3f}, and in sliding tan ρ = {sliding:.3f}."


def _leaves(value: object, place: str) -> Iterator[tuple[tuple[str, str], str]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(inner, f"{place}.{name}")
    elif place not in ("wall.height", "wall.embedment"):
        table, _, name = place.rpartition(".")
        yield (table, name), inline(value).replace('"', "")


def _inputs(wall: Wall) -> dict[tuple[str, str], str]:
    document = to_document(wall)
    return {key: text for name in _CONDITIONS if name in document for key, text in _leaves(document[name], name)}


def _shared(loading: PlanLoading) -> dict[tuple[str, str], str]:
    inputs = [_inputs(outcome.wall) for outcome in _outcomes([loading])]
    return {key: text for first in inputs[:1] for key, text in first.items() if all(o.get(key) == text for o in inputs)}


def with_own_conditions(plan: StandardPlan) -> StandardPlan:
    """Each row states the inputs that not all the rows of its loading share."""

    def stated(row: PlanRow, shared: dict[tuple[str, str], str]) -> PlanRow:
        if row.printed is None:
            return row
        own = {key: text for key, text in _inputs(row.printed.outcome.wall).items() if key not in shared}
        return replace(row, details=", ".join(f"{'.'.join(filter(None, key))} = {text}" for key, text in own.items()))

    loadings = zip(plan.loadings, map(_shared, plan.loadings), strict=True)
    return replace(
        plan,
        loadings=tuple(
            replace(each, rows=tuple(stated(row, shared) for row in each.rows)) for each, shared in loadings
        ),
    )


def _conditions(loading: PlanLoading) -> Iterator[str]:
    tables: dict[str, list[str]] = {}
    for (table, name), text in _shared(loading).items():
        tables.setdefault(table, []).append(f"{name} = {text}")
    for table, values in tables.items():
        yield f"{table}: {', '.join(values)}" if table else ", ".join(values)
    yield from dict.fromkeys(line for outcome in _outcomes([loading]) for line in grip(outcome.wall))
    if any(outcome.wall.layout and outcome.wall.layout.cut_slope for outcome in _outcomes([loading])):
        yield "The base is truncated. Length is that at the pad, and each layer has its own, out to the cut."


def plan_notes(plan: StandardPlan) -> Iterator[Block]:
    yield Heading("Notes")
    yield Bullets([*_READING, *[_TAILS] * any(outcome.wall.grs for outcome in _outcomes(plan.loadings))])
    for loading in plan.loadings:
        if _outcomes([loading]):
            yield Heading("Conditions" + (f": {loading.name}" if loading.name else ""), 2)
            yield Bullets(list(_conditions(loading)))
    yield from plan_omissions(plan)


def omitted(outcomes: Sequence[Outcome]) -> list[str]:
    return sorted(
        {
            f"{words.check_name(each.check)}: "
            + (
                "the supplier must give the strength required"
                if each.check == "connection"
                else each.reason.rstrip(".")
            )
            + "."
            for outcome in outcomes
            for each in outcome.not_checked
        }
    )


def plan_warnings(outcomes: Sequence[Outcome]) -> list[str]:
    warnings = list(dict.fromkeys(warning for outcome in outcomes for warning in outcome.warnings))
    if len({outcome.wall.facing.overlap for outcome in outcomes}) > 1:
        # Each row then states its own.
        return [warning for warning in warnings if not warning.startswith("Each wrap returns")]
    return warnings


def plan_omissions(plan: StandardPlan) -> Iterator[Block]:
    outcomes = _outcomes(plan.loadings)
    for title, lines in (("Not checked", omitted(outcomes)), ("Warnings", plan_warnings(outcomes))):
        if lines:
            yield Heading(title, 2)
            yield Bullets(lines)
