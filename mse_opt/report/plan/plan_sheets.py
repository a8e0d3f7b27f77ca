"""A standard plan as drawing sheets: for each loading its criteria, a typical section, its tables and its notes."""

from collections.abc import Sequence
from dataclasses import replace

from mse_opt.files.results.records import QUANTITIES
from mse_opt.model.plan_rows import PlanLoading, PlanRow, StandardPlan
from mse_opt.model.settings.title_block import TitleBlock
from mse_opt.report.amounts import header
from mse_opt.report.document import Document, Sheets
from mse_opt.report.plan import plan_schedules
from mse_opt.report.plan.plan_conditions import Conditions, in_words
from mse_opt.report.plan.plan_report import plan_stamp
from mse_opt.report.plan.plan_schedules import figure, row_height
from mse_opt.report.plan.typical_section import typical_section
from mse_opt.report.sheets.border import SheetTitle, with_borders
from mse_opt.report.sheets.canvas import CadModel, Canvas
from mse_opt.report.sheets.flow import GAP, Flow, table_height
from mse_opt.report.sheets.lettering import Grid, heading
from mse_opt.section import geometry
from mse_opt.study.safe_rounding import up

_COLUMN, _SECTION_WIDTH, _SECTION_HEIGHT = 285.0, 315.0, 265.0
_NAMES = {"steel": "Steel", "geosynthetic": "Geosynthetic", "fill": "Backfill", "excavation": "Excavation"}


def _cells(plan: StandardPlan, row: PlanRow) -> dict[str, str]:
    display, found = plan.display, row.printed
    assert found is not None
    wall, amounts = found.outcome.wall, found.outcome.quantities
    assert wall.layout and amounts
    pressure = "Factored bearing q" if wall.basis.design_format == "LRFD" else "Bearing q"
    embedment = up(geometry.tier_geometry(wall)[0].embedment, display, "length")
    cells = {
        header("Length L", display, "length"): figure(wall.layout.length, display, "length", found.extra_decimals),
        "Cut": f"{wall.layout.cut_run:.3g}H:1V" if wall.layout.cut_slope else "",
        header("Embedment d", display, "length"): figure(embedment, display, "length"),
        header(pressure, display, "stress"): figure(found.bearing, display, "stress"),
        header("Extreme event q", display, "stress"): figure(found.extreme_bearing, display, "stress")
        if found.extreme_bearing
        else "",
        "Layers": str(len(wall.layout.layers)),
    }
    for field, kind in QUANTITIES.values():
        amount = up(getattr(amounts, field), display, kind)
        cells[header(_NAMES[field], display, kind)] = figure(amount, display, kind) if amount else ""
    return cells


def _by_height(plan: StandardPlan, loading: PlanLoading) -> Grid:
    every = [_cells(plan, row) if row.printed else {} for row in loading.rows]
    names = list(
        dict.fromkeys(name for cells in every for name, text in cells.items() if any(one.get(name) for one in every))
    )
    rows = [
        [row_height(row, plan.display), *(cells.get(name, "") for name in names)]
        if row.printed
        else [
            row_height(row, plan.display),
            f"NO DESIGN: {' '.join(filter(None, (in_words(row.details), row.reason)))}",
        ]
        for row, cells in zip(loading.rows, every, strict=True)
    ]
    return Grid(
        [header("Height H", plan.display, "length"), *(names or ["Length L", "Embedment d", "Bearing q", "Layers"])],
        rows,
    )


def _loading(plan: StandardPlan, loading: PlanLoading) -> list[Canvas]:
    flow, conditions, heights = Flow(plan.display.system, _COLUMN), Conditions(loading.rows), _by_height(plan, loading)
    title = "Dimensions, and quantities for each length of wall"
    if not conditions.outcomes:
        flow.table(title, "", heights)
        return flow.sheets
    left, bottom, right, top = flow.box
    sheet, beside, floor = flow.sheets[0], right - _SECTION_WIDTH - GAP - left, top - _SECTION_HEIGHT
    level = heading(sheet, "Typical section", right - _SECTION_WIDTH, top, _SECTION_WIDTH)
    typical_section(sheet, conditions.outcomes[-1].wall, (right - _SECTION_WIDTH, floor, right, level))
    if sum(heights.widths) <= beside:
        flow.table(title, "", heights, beside)
        flow.lower_to(min(floor, flow.box[3] + GAP) if len(flow.sheets) == 1 else flow.box[3] + GAP)
    else:
        flow.lower_to(floor)
        flow.table(title, "", heights)
    arguments, (left, bottom, right, top) = (loading.rows, conditions.marks, plan.display), flow.box
    layers = plan_schedules.matrix(*arguments)
    if sum(layers.grid.widths) > right - left or table_height(layers.reading, layers.grid, right - left) > top - bottom:
        layers = plan_schedules.zones(*arguments) or layers
    flow.table(layers.title, layers.reading, layers.grid)
    flow.text("Design criteria", list(conditions.criteria()), numbered=False)
    flow.text("Notes", list(conditions.notes()), numbered=True)
    return flow.sheets


def plan_sheets(plan: StandardPlan) -> Sequence[Canvas]:
    sheets, subtitles = [], []
    for loading in plan.loadings:
        own = _loading(plan, loading)
        sheets += own
        parts = [f"part {number} of {len(own)}" if len(own) > 1 else "" for number in range(1, len(own) + 1)]
        subtitles += [", ".join(filter(None, (in_words(loading.name), part))) for part in parts]
    walls = (row.printed.outcome.wall for loading in plan.loadings for row in loading.rows if row.printed)
    block = next((wall.title_block for wall in walls), TitleBlock())
    return with_borders(
        sheets, SheetTitle(replace(block, wall=block.wall or plan.name), "Standard plan", plan_stamp(plan)), subtitles
    )


def sheet_document(plan: StandardPlan) -> Document:
    def in_cad() -> CadModel:
        return (
            CadModel(plan_sheets(plan), "in", 1 / 72)
            if plan.display.system == "US"
            else CadModel(plan_sheets(plan), "mm", 25.4 / 72)
        )

    return Document(
        title=plan.name,
        stamp=plan_stamp(plan),
        blocks=[Sheets(lambda: plan_sheets(plan))],
        sheets=lambda: plan_sheets(plan),
        cad=in_cad,
    )
