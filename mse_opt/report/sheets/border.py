"""The paper, its frame and its title block."""

from collections.abc import Sequence
from dataclasses import dataclass

from mse_opt.model.display import System
from mse_opt.model.settings.title_block import TitleBlock
from mse_opt.report.drawing import TYPE_SIZE, Box, shortened
from mse_opt.report.sheets.canvas import Canvas, Nib, text_width
from mse_opt.report.sheets.lettering import lines_at, wrapped

_PAPER: dict[System, tuple[float, float]] = {"US": (17 * 72, 11 * 72), "SI": (420 / 25.4 * 72, 297 / 25.4 * 72)}
_MARGIN, _BLOCK, _CLEAR = 26.0, 50.0, 9.0
_FRAME, _CELL = Nib("MSE-BORDER", 1.2), Nib("MSE-BORDER", 0.5)
_GREY = "#4d4d4d"
_PRELIMINARY = "PRELIMINARY. A licensed engineer must review it before it is used in a design."


@dataclass(frozen=True)
class SheetTitle:
    block: TitleBlock
    title: str
    stamp: str
    scale: str = "Not to scale"


def blank_sheet(system: System) -> Canvas:
    return Canvas(*_PAPER[system])


def room_on(sheet: Canvas) -> Box:
    """Inside the frame and above the title block."""
    edge = _MARGIN + _CLEAR
    return edge, edge + _BLOCK, sheet.width - edge, sheet.height - edge


def _entry(sheet: Canvas, name: str, text: str, box: Box, size: float = 8.0) -> None:
    left, bottom, right, top = box
    sheet.box(_CELL, *box)
    sheet.write(name, (left + 3, top - 8), colour=_GREY)
    room, tall = right - left - 6, top - bottom > _BLOCK / 2
    lines = wrapped(text, room, size, bold=True)
    if len(lines) > (3 if tall else 1):
        size, lines = TYPE_SIZE, wrapped(text, room, bold=True)
    if len(lines) > (most := 4 if tall else 1):
        ratio = text_width("x", bold=True) / text_width("x")
        lines = [*lines[: most - 1], shortened(" ".join(lines[most - 1 :]), room / size / ratio)]
    for number, line in enumerate(lines):
        sheet.write(line, (left + 3, top - 11.5 - size - 1.2 * size * number), size=size, bold=True)


def with_borders(sheets: Sequence[Canvas], title: SheetTitle, subtitles: Sequence[str] = ()) -> Sequence[Canvas]:
    """Each sheet gets its frame and its number. `subtitles` tell the sheets apart."""
    for number, sheet in enumerate(sheets, 1):
        left, right, bottom, block = _MARGIN, sheet.width - _MARGIN, _MARGIN, title.block
        middle, top = bottom + _BLOCK / 2, bottom + _BLOCK
        sheet.box(_FRAME, left, bottom, right, sheet.height - _MARGIN)
        x = [left + share * (right - left) for share in (0, 0.17, 0.39, 0.69, 0.82, 0.91, 1)]
        sheet.box(_CELL, x[0], bottom, x[1], top)
        level = lines_at(sheet, wrapped(_PRELIMINARY, x[1] - x[0] - 6, bold=True), x[0] + 3, top - 2, bold=True)
        lines_at(sheet, wrapped(title.stamp, x[1] - x[0] - 6)[:2], x[0] + 3, level - 1, colour=_GREY)
        _entry(sheet, "Project", block.project, (x[1], middle, x[2], top))
        _entry(sheet, "Wall", block.wall, (x[1], bottom, x[2], middle))
        name = ": ".join(filter(None, (title.title, *subtitles[number - 1 : number])))
        _entry(sheet, "Title", name, (x[2], bottom, x[3], top), 9.5)
        _entry(sheet, "Designer", block.designer, (x[3], middle, x[4], top))
        _entry(sheet, "Checker", block.checker, (x[3], bottom, x[4], middle))
        _entry(sheet, "Date", block.date, (x[4], middle, x[6], top))
        _entry(sheet, "Scale", title.scale, (x[4], bottom, x[5], middle))
        _entry(sheet, "Sheet", f"{number} of {len(sheets)}", (x[5], bottom, x[6], middle))
    return sheets
