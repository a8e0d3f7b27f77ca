"""PDF, set by Typst. The document reaches the template as data, so no text in it can be taken for code."""

import json
import unicodedata
from dataclasses import replace
from importlib.resources import files
from itertools import zip_longest
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from mse_opt.report.document import (
    Block,
    Bullets,
    Calculation,
    Cell,
    Document,
    Entries,
    Heading,
    Notation,
    Paragraph,
    Picture,
    Sheets,
    Table,
)
from mse_opt.report.drawing import TYPE_SIZE
from mse_opt.report.figures.style import figure_bytes
from mse_opt.report.safe_text import plain
from mse_opt.report.sheets.lettering import column_parts
from mse_opt.report.writers.sheet_svg import to_svg

_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
# In points, between the template's margins: upright, then on its side.
_TEXT_WIDTHS = {"us-letter": (504, 684), "a4": (504, 733)}
_TABLE_TYPE = 7.5
# In ems: a letter of bold DejaVu Sans, a narrow one, and the insets of a cell.
_LETTER, _NARROW, _INSETS = 0.7, 0.42, 1.1
# The template lets a longer word break anywhere.
_LONGEST_WORD = 27


def _spans(cell: Cell) -> list[tuple[str, str]]:
    return list(cell.spans) if isinstance(cell, Notation) else [("", plain(cell))]


def _ems(text: str) -> float:
    return _INSETS + sum(
        1 if unicodedata.east_asian_width(letter) in "WF" else _NARROW if letter in ".,[]/il" else _LETTER
        for letter in text
    )


def _widths(table: Table) -> tuple[list[float], list[float]]:
    """In ems: the least that each column needs, and what it would like. A number never wraps."""
    least, wanted = [], []
    for index, header in enumerate(table.headers):
        texts = [plain(cell) for cell in table.column(index)]
        words = [word for text in (plain(header), *texts) for word in text.split()]
        least.append(max((_ems(word if len(word) <= _LONGEST_WORD else word[:12]) for word in words), default=1))
        wanted.append(max([least[-1], *(min(_ems(text), 45) for text in texts)]))
    return least, wanted


def _columns(table: Table, room: float) -> tuple[list[float], float]:
    """Relative widths and the size of type. Text wraps first, and then the type shrinks a little."""
    least, wanted = _widths(table)
    size = max(min(_TABLE_TYPE, room / sum(least)), TYPE_SIZE)
    spare, lacking = room / size - sum(least), sum(wanted) - sum(least)
    share = min(max(spare, 0) / lacking, 1) if lacking else 0
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)], size


def _narrow_enough(block: Block, room: float) -> list[Block]:
    """A table that is too wide even in the smallest type goes in parts, each with its first column."""
    if not isinstance(block, Table):
        return [block]
    parts = column_parts(_widths(block)[0], room / TYPE_SIZE)
    return [
        Table(
            [block.headers[each] for each in part],
            [replace(row, cells=[row.cells[each] for each in part]) for row in block.rows],
            f"{block.caption or 'The same table'}, further columns" if number else block.caption,
        )
        for number, part in enumerate(parts)
    ]


def _table(table: Table, room: float) -> dict[str, Any]:
    widths, size = _columns(table, room)
    return {
        "caption": plain(table.caption),
        "widths": widths,
        "size": size,
        "numeric": [table.is_numeric(index) for index in range(len(table.headers))],
        "headers": list(map(_spans, table.headers)),
        "rows": [
            {"cells": list(map(_spans, row.cells)), "fails": row.fails, "strong": row.strong} for row in table.rows
        ],
    }


def _content(block: Block, room: float) -> dict[str, Any]:
    match block:
        case Heading():
            return {"text": plain(block.text), "level": block.level}
        case Paragraph():
            return {"text": _spans(block.text), "tone": block.tone}
        case Bullets():
            return {"items": list(map(plain, block.items))}
        case Table():
            return _table(block, room)
        case Calculation():
            steps = [
                (plain(step.meaning), _spans(step.symbol), list(map(_spans, step.sides)), step.answer, step.is_short)
                for step in block.steps
            ]
            return {"steps": steps}
        case Entries():
            return {"items": [(name, plain(text)) for name, text in block.items]}
        case Sheets():
            return {"sheets": [(sheet.width, sheet.height, to_svg([sheet])) for sheet in block.draw()]}
        case Picture():
            return {"svg": figure_bytes(block.draw(), ".svg").decode(), "caption": plain(block.caption)}
    return {}


def _blocks(document: Document, room: float) -> list[dict[str, Any]]:
    """The paragraphs that open a part stay on one page with its heading and with what they introduce."""
    found, opening = [], False
    blocks = [part for block in document.blocks for part in _narrow_enough(block, room)]
    for block, after in zip_longest(blocks, blocks[1:]):
        opening = isinstance(block, Heading) or (opening and isinstance(block, Paragraph))
        sticky = opening and isinstance(after, Paragraph | Calculation | Table)
        found.append({"kind": type(block).__name__, "sticky": sticky, **_content(block, room)})
    return found


def to_pdf(document: Document) -> bytes:
    room = _TEXT_WIDTHS[document.paper][document.landscape]
    content = {
        **{name: plain(getattr(document, name)) for name in ("title", "subtitle", "stamp", "paper")},
        "landscape": document.landscape,
        "blocks": _blocks(document, room),
    }
    data = json.dumps(content, ensure_ascii=False)
    # The computer's own fonts are slow to list and differ between computers: they serve only for letters we lack.
    known = FT2Font(str(_FONTS / "DejaVuSans.ttf")).get_charmap()
    complete = all(ord(letter) in known for letter in set(data))
    template: Any = files(__package__).joinpath("page.typ").read_bytes()
    pdf = typst.compile(template, font_paths=[str(_FONTS)], ignore_system_fonts=complete, sys_inputs={"document": data})
    assert isinstance(pdf, bytes)
    return pdf
