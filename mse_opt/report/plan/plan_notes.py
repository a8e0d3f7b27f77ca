"""The conditions under which a standard plan's rows hold."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mse_opt.analysis.wall_check import laid_products
from mse_opt.checks.product_properties import SHEET_ON_SHEET, ProductProperties
from mse_opt.files.keys.toml_text import inline
from mse_opt.files.messages import listed
from mse_opt.files.walls.wall_export import to_document
from mse_opt.model.plan_rows import PlanLoading, PlanRow, StandardPlan
from mse_opt.model.results import NotChecked, Outcome
from mse_opt.model.wall import Wall
from mse_opt.report.amounts import quantity
from mse_opt.report.document import Block, Bullets, Heading
from mse_opt.report.parts.input_tables import with_traffic_start
from mse_opt.report.parts.notices import omission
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
    "Another product may serve if it has that strength, has at least each grip of the one it replaces, and "
    "has a connection of the nominal long-term strength required, measured in the same way. Steel must keep the kind, "
    "width, ribs, bars and cross bars of the product checked.",
)
RAISED = "Where global stability needs more strength than rupture does, the strength required is raised to suit."
_RETURN = (
    f"A product whose Ci or Cds was tested in soil has on its return F* = {SHEET_ON_SHEET} × tan φr × the lesser of "
    "those tested. One with neither has the same F* there as in the backfill."
)
_TAILS = (
    "The loads rest on close spacing. Between the layers listed, and above and below them, lay a tail at every level "
    "of the spacing with tails. A tail is of the product of the layer below it, or of the lowest layer."
)


def _outcomes(loadings: Iterable[PlanLoading]) -> list[Outcome]:
    return [row.printed.outcome for loading in loadings for row in loading.rows if row.printed]


def _only_at(walls: Sequence[Wall], among: Sequence[Wall]) -> str:
    heights = [quantity(wall.height, wall.display, "length") for wall in walls]
    return f" at H = {listed(list(dict.fromkeys(heights)), 'and')}" if len(walls) < len(among) else ""


def _grip(wall: Wall, name: str) -> str:
    """Rounded up. Empty for steel, whose shape gives its grip."""
    site = Site(wall)
    if (product := ProductProperties(wall.product(name), site)).steel:
        return ""
    values = {"in the backfill F* × α": product.pullout_factor[0] * product.scale_factor}
    if wall.facing.kind == "wrap":
        values["on its return F* × α"] = product.overlap_pullout_factor * product.scale_factor
    values["in sliding tan ρ"] = product.sheet_friction(site.fill_angle)
    return "; ".join(f"{where} = {np.ceil(np.round(1000 * value, 9)) / 1000:.3f}" for where, value in values.items())


def grip(walls: Sequence[Wall], mark: Callable[[str], str] = str) -> Iterator[str]:
    """A line for each set of values, which names the products that have it."""
    laid = [laid_products(wall) for wall in walls]
    products: dict[str, list[str]] = {}
    for name in sorted(set().union(*laid), key=mark):
        using = [(wall, _grip(wall, name)) for wall, names in zip(walls, laid, strict=True) if name in names]
        for text in dict.fromkeys(text for _, text in using if text):
            heights = _only_at([wall for wall, own in using if own == text], [wall for wall, _ in using])
            products.setdefault(text, []).append(mark(name) + heights)
    yield from (f"Grip of {', '.join(names)}: {text}." for text, names in products.items())
    if products and any(wall.facing.kind == "wrap" for wall in walls):
        yield _RETURN
    if products and any(wall.basis.sheet_friction == "angle" for wall in walls):
        yield "Without a tested Cds, ρ is 2/3 of φr, or at the base 2/3 of φb if that is less and there is no cohesion."


def _straps(wall: Wall, mark: Callable[[str], str]) -> str:
    abutment, display = wall.loads.abutment, wall.display
    if not (abutment and (layout := abutment.layout)):
        return ""
    layers = (
        f"{quantity(layer.depth, display, 'length')}, {mark(layer.product)}, "
        f"{quantity(layer.length or layout.length, display, 'length')} long"
        + (f", {quantity(layer.spacing, display, 'size')} apart" if layer.spacing else "")
        + f", at a coverage of {layer.coverage:g}" * (layer.coverage < 1)
        + ", looped to the next" * layer.looped
        for layer in layout.layers
    )
    return f"by depth below the top of the {'backwall' if abutment.backwall else 'footing'}: {'; '.join(layers)}"


def straps(walls: Sequence[Wall], mark: Callable[[str], str] = str) -> Iterator[str]:
    texts = [_straps(wall, mark) for wall in walls]
    for text in dict.fromkeys(filter(None, texts)):
        heights = _only_at([wall for wall, own in zip(walls, texts, strict=True) if own == text], walls)
        yield f"Abutment straps{heights}, {text}. They were checked only with the products named."


def _leaves(value: object, place: str) -> Iterator[tuple[tuple[str, str], str]]:
    if place == "loads.abutment.layout":
        return
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(inner, f"{place}.{name}")
    elif place not in ("wall.height", "wall.embedment"):
        table, _, name = place.rpartition(".")
        yield (table, name), inline(value).replace('"', "")


def _inputs(wall: Wall) -> dict[tuple[str, str], str]:
    document = to_document(wall)
    found = {key: text for name in _CONDITIONS if name in document for key, text in _leaves(document[name], name)}
    # Defaults that a reader could not guess.
    if (start := with_traffic_start(wall).loads.traffic_offset) is not None:
        found.setdefault(("loads", "traffic_offset"), quantity(start, wall.display, "length"))
    if barrier := wall.loads.barrier:
        found.setdefault(("loads.barrier", "weight"), quantity(barrier.weight, wall.display, "force"))
    return found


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
    walls = [outcome.wall for outcome in _outcomes([loading])]
    yield from (*straps(walls), *grip(walls))
    if any(outcome.wall.layout and outcome.wall.layout.cut_slope for outcome in _outcomes([loading])):
        yield "The base is truncated. Length is that at the pad, and each layer has its own, out to the cut."


def plan_notes(plan: StandardPlan) -> Iterator[Block]:
    yield Heading("Notes")
    outcomes = _outcomes(plan.loadings)
    raised, tails = any(each.surfaces for each in outcomes), any(each.wall.grs for each in outcomes)
    yield Bullets([*_READING, *[RAISED] * raised, *[_TAILS] * tails])
    for loading in plan.loadings:
        if _outcomes([loading]):
            yield Heading("Conditions" + (f": {loading.name}" if loading.name else ""), 2)
            yield Bullets(list(_conditions(loading)))
    yield from plan_omissions(plan)


def _omission(item: NotChecked) -> str:
    return omission(
        replace(item, reason="the supplier must give the strength required") if item.check == "connection" else item
    )


def omitted(outcomes: Sequence[Outcome]) -> list[str]:
    return sorted({_omission(each) for outcome in outcomes for each in outcome.not_checked})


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
