"""Markdown and CSV."""

import csv
import io
import re
from collections.abc import Iterable

from mse_opt.files.writing import safe_cell
from mse_opt.report.document import (
    Block,
    Bullets,
    Calculation,
    Cell,
    Document,
    Entries,
    Heading,
    Number,
    Paragraph,
    Row,
    Table,
)
from mse_opt.report.safe_text import plain


def to_csv(table: Table) -> str:
    def field(cell: Cell) -> str:
        return str(cell).replace(",", "") if isinstance(cell, Number) else safe_cell(plain(cell))

    stream = io.StringIO()
    csv.writer(stream).writerows(map(field, cells) for cells in (table.headers, *(row.cells for row in table.rows)))
    return stream.getvalue()


def _escaped(cell: Cell) -> str:
    """An underscore inside a word and a bracket that opens no link mean nothing, so keys and units stay readable."""
    text = re.sub(r"[\\`*#|$~]|(?<![^\W_])_|_(?![^\W_])|\](?=[(\[:])", r"\\\g<0>", plain(cell))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _line(cell: Cell) -> str:
    """At the start of a line, where a list or a rule could begin."""
    return re.sub(r"^(\d*)([-+=]|(?<=\d)[.)](?= ))", r"\1\\\2", _escaped(cell).strip())


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _table(table: Table) -> str:
    lines = [f"**{_escaped(table.caption).strip()}**", ""] if table.caption else []
    lines.append(_row(map(_escaped, table.headers)))
    lines.append(_row("--:" if table.is_numeric(index) else "---" for index in range(len(table.headers))))
    for row in table.rows:
        texts = (_escaped(cell).strip() for cell in row.cells)
        lines.append(_row(f"**{text}**" if text and (row.fails or row.strong) else text for text in texts))
    return "\n".join(lines)


def _block(block: Block) -> str:
    match block:
        case Heading():
            return f"{'#' * (block.level + 1)} {_escaped(block.text)}"
        case Paragraph():
            return f"**{_line(block.text)}**" if block.tone in ("passes", "fails") else _line(block.text)
        case Bullets():
            return "\n".join(f"- {_line(item)}" for item in block.items)
        case Table():
            return _table(block)
        case Entries():
            return _table(block.table)
        case Calculation():
            rows = [Row((step.meaning, step.symbol, step.formula, step.values, step.answer)) for step in block.steps]
            return _table(Table(("Quantity", "Symbol", "Equation", "Values", "Result"), rows))
    # One file of text has no place for a picture.
    return ""


def to_markdown(document: Document) -> str:
    parts = [f"# {_escaped(document.title)}", _line(document.subtitle), *map(_block, document.blocks)]
    return "\n\n".join(filter(None, [*parts, _line(document.stamp)])) + "\n"
