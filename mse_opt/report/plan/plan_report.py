"""A standard plan as a document."""

from collections.abc import Iterator, Sequence

from mse_opt.files.results.records import QUANTITIES
from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.model.plan_rows import PlanLoading, PlanRow, Printed, StandardPlan
from mse_opt.model.version import __version__
from mse_opt.report import words
from mse_opt.report.amounts import header
from mse_opt.report.document import Block, Cell, Document, Heading, Number, Paragraph, Row, Table
from mse_opt.report.plan.plan_notes import plan_notes, plan_omissions, with_own_conditions
from mse_opt.section import geometry
from mse_opt.study.safe_rounding import decimals, up

Cells = dict[str, Cell]
_NAMES = {"steel": "Steel", "geosynthetic": "Geosynthetic", "fill": "Fill", "excavation": "Excavation"}


def _cell(display: Display, name: str, value: float | None, dimension: Dimension, extra: int = 0) -> Cells:
    """The value has been rounded already."""
    places = max(decimals(display, dimension, extra), 0)
    number = None if value is None else Number(round(display.value(value, dimension), places), places)
    return {header(name, display, dimension): number}


def _height(plan: StandardPlan, row: PlanRow) -> Cells:
    extra = row.printed.extra_decimals if row.printed else 0
    return _cell(plan.display, "Height", row.height, "length", extra) | {"Only with": row.details or None}


def _design(plan: StandardPlan, row: PlanRow) -> Cells:
    display, found = plan.display, row.printed
    if found is None:
        return _height(plan, row) | {"Remark": f"NO DESIGN: {row.reason}"}
    layout, amounts, governing = found.outcome.wall.layout, found.outcome.quantities, found.outcome.governing
    assert layout and amounts and governing
    cells = _height(plan, row) | _cell(display, "Length", layout.length, "length", found.extra_decimals)
    cells |= {"Cut": f"{layout.cut_run:.3g}H:1V" if layout.cut_slope else None}
    cells |= {"Layers": Number(len(layout.layers))}
    if grs := found.outcome.wall.grs:
        cells |= _cell(display, "Tail length", up(grs.tail_length, display, "length"), "length")
        cells |= _cell(display, "Spacing with tails", grs.spacing, "size")
    embedment = up(geometry.tier_geometry(found.outcome.wall)[0].embedment, display, "length")
    cells |= _cell(display, "Embedment", embedment, "length")
    factored = found.outcome.wall.basis.design_format == "LRFD"
    cells |= _cell(display, "Factored bearing pressure" if factored else "Bearing pressure", found.bearing, "stress")
    cells |= _cell(display, "Bearing pressure, extreme event", found.extreme_bearing, "stress")
    for field, kind in QUANTITIES.values():
        cells |= _cell(display, _NAMES[field], up(getattr(amounts, field), display, kind) or None, kind)
    cells |= _cell(display, "Cost", up(amounts.cost, display, "cost"), "cost")
    if (plan.rising_length or plan.one_schedule) and row.own_cost:
        cells["Over its own optimum [%]"] = Number(round(100 * (amounts.cost / row.own_cost - 1), 1), 1)
    return cells | {"Governs": words.check_phrase(governing.check)}


def _layers(display: Display, found: Printed) -> Iterator[Cells]:
    layout, extra = found.outcome.wall.layout, found.extra_decimals
    assert layout is not None
    for number, layer in enumerate(layout.layers, 1):
        yield {
            "Layer": Number(number),
            **_cell(display, "Depth", layer.depth, "size", extra),
            **_cell(display, "Own length", layer.length, "length", extra),
            **_cell(display, "Horizontal spacing", layer.spacing, "size", extra),
            **_cell(display, "Coverage", None if layer.spacing else layer.coverage, "number", extra),
            "Looped": "to the next" if layer.looped else None,
            **_cell(display, "Long-term strength required", found.strengths[number - 1], "force"),
            **_cell(display, "Connection strength required", found.connections[number - 1], "force"),
            "Product checked": layer.product,
        }


def _table(records: Sequence[Cells], caption: str = "") -> Table:
    """Without the columns that no row uses. Each new column goes after the one that it follows in its own row."""
    names: list[str] = []
    for record in records:
        for before, name in zip([None, *record], record, strict=False):
            if name not in names:
                names.insert(len(names) if name == "Remark" else names.index(before) + 1 if before else 0, name)
    names = sorted((n for n in names if any(r.get(n) is not None for r in records)), key=lambda name: name == "Remark")
    rows = [Row([record.get(name) for name in names], fails="Remark" in record) for record in records]
    return Table(names, rows, caption)


def _shared_schedule(plan: StandardPlan, loading: PlanLoading) -> list[Cells]:
    """At each depth, the most that any height requires."""
    shared: list[Cells] = []
    for found in (row.printed for row in loading.rows if row.printed):
        for index, cells in enumerate(_layers(plan.display, found)):
            if index == len(shared):
                shared.append(cells)
            for name in (name for name in cells if "required" in name):
                shared[index][name] = max(cells[name], shared[index][name], key=lambda n: getattr(n, "value", 0))
    return shared


def _schedules(plan: StandardPlan, loading: PlanLoading) -> Iterator[tuple[PlanRow, list[Cells]]]:
    shared = _shared_schedule(plan, loading) if plan.one_schedule else None
    for row in loading.rows:
        own = list(_layers(plan.display, row.printed)) if row.printed else []
        yield row, shared[: len(own)] if shared else own


def _uniformity(plan: StandardPlan, loading: PlanLoading) -> Iterator[Block]:
    costs = [
        (row.printed.outcome.quantities.cost, row.own_cost)
        for row in loading.rows
        if row.printed and row.printed.outcome.quantities and row.own_cost
    ]
    if costs and (plan.rising_length or plan.one_schedule):
        kept = " and ".join(["lengths that never fall"] * plan.rising_length + ["one schedule"] * plan.one_schedule)
        extra = sum(cost for cost, _ in costs) / sum(own for _, own in costs) - 1
        yield Paragraph(
            f"Keeping {kept} costs {extra:z.1%} more than each height's own design, over equal lengths of wall."
        )


def _designs(plan: StandardPlan, loading: PlanLoading, left_out: tuple[str, ...] = ()) -> Iterator[Block]:
    yield Heading(loading.name or "Designs")
    rows = (_design(plan, row) for row in loading.rows)
    # The header stays "Fill" in the CSV file alone, since programs read that.
    yield _table([{n.replace("Fill", "Backfill"): row[n] for n in row if not n.startswith(left_out)} for row in rows])
    yield from _uniformity(plan, loading)


def _blocks(plan: StandardPlan) -> Iterator[Block]:
    yield Paragraph(words.REVIEW, "note")
    for loading in plan.loadings:
        yield from _designs(plan, loading)
        if not any(row.printed for row in loading.rows):
            continue
        if plan.one_schedule:
            yield _table(_shared_schedule(plan, loading), "Layers by depth: a wall takes those above its pad")
        else:
            layers = [_height(plan, row) | cells for row, schedule in _schedules(plan, loading) for cells in schedule]
            yield _table(layers, "Layers of each height")
    yield from plan_notes(plan)


def plan_stamp(plan: StandardPlan) -> str:
    return f"mse-opt {__version__} · study {plan.fingerprint}"


def plan_document(plan: StandardPlan) -> Document:
    plan = with_own_conditions(plan)
    flat = [
        {"Loading": loading.name or None} | _design(plan, row) | cells
        for loading in plan.loadings
        for row, schedule in _schedules(plan, loading)
        for cells in schedule or [{}]
    ]
    return Document(
        title=plan.name,
        subtitle="Standard plan",
        stamp=plan_stamp(plan),
        blocks=list(_blocks(plan)),
        table=_table(flat),
        landscape=True,
        paper="a4" if plan.display.system == "SI" else "us-letter",
    )


def plan_summary(plan: StandardPlan) -> Iterator[Block]:
    for loading in plan.loadings:
        yield from _designs(plan, loading, (*_NAMES.values(), "Tail", "Spacing", "Embedment"))
    yield from plan_omissions(plan)
    yield Heading(words.REVIEW)
