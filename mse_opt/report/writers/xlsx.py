"""A workbook: a sheet for each part of the document, with numbers as numbers and text never as a formula."""

import io
import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from xlsxwriter import Workbook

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
    Picture,
    Row,
    Table,
)
from mse_opt.report.safe_text import plain

_LOOKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14},
    "strong": {"bold": True},
    "note": {"font_color": "#4d4d4d"},
    "header": {"bold": True, "bg_color": "#eceff2", "bottom": 1},
    "passes": {"bold": True, "font_color": "#14531a", "bg_color": "#e6f2e6"},
    "fails": {"bold": True, "font_color": "#9c1006", "bg_color": "#fbe3e1"},
}
_NARROWEST, _WIDEST = 11, 48
_ROWS_TO_AN_INCH = 4.8


def _as_table(block: Block) -> Table | None:
    if isinstance(block, Calculation):
        rows = [
            Row((each.meaning, each.symbol, each.formula, each.values, each.result, each.unit)) for each in block.steps
        ]
        return Table(("Quantity", "Symbol", "Equation", "Values", "Result", "Unit"), rows)
    if isinstance(block, Entries):
        return block.table
    return block if isinstance(block, Table) else None


class _Book:
    def __init__(self, stream: io.BytesIO, document: Document) -> None:
        self.document, self.book = document, Workbook(stream, {"in_memory": True})
        self.book.set_properties({"title": plain(document.title)[:250], "comments": plain(document.stamp)})
        self.format = cache(self._format)

    def _format(self, look: str, decimals: int | None = None, wrap: bool = False, right: bool = False) -> Any:
        digits = {} if decimals is None else {"num_format": "#,##0" + ("." + "0" * decimals if decimals else "")}
        side = {"align": "right"} if right else {}
        return self.book.add_format({**_LOOKS[look], **digits, **side, "text_wrap": wrap, "valign": "top"})

    def start(self, name: str, blocks: Sequence[Block]) -> None:
        name = re.sub(r"[\[\]:*?/\\']", " ", plain(name))[:31].strip()
        taken = {"", "history", *(sheet.name.lower() for sheet in self.book.worksheets())}
        self.sheet, self.row = self.book.add_worksheet(f"Part {len(taken) - 1}" if name.lower() in taken else name), 0
        self.sheet.set_footer(f"&L{plain(self.document.stamp)[:200].replace('&', '&&')}&RPage &P of &N")
        self.sheet.set_paper(9 if self.document.paper == "a4" else 1)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        widths: dict[int, int] = {}
        for table in filter(None, map(_as_table, blocks)):
            for index, header in enumerate(table.headers):
                texts = [*plain(header).split(), *map(plain, table.column(index))]
                widths[index] = max([widths.get(index, _NARROWEST), *(min(len(text) + 3, _WIDEST) for text in texts)])
        for index, width in widths.items():
            self.sheet.set_column(index, index, width)

    def line(self, text: Cell, look: str = "plain") -> None:
        self.sheet.write_string(self.row, 0, plain(text), self.format(look))
        self.row += 1

    def table(self, table: Table) -> None:
        numeric = [table.is_numeric(index) for index in range(len(table.headers))]
        looks = ("fails" if row.fails else "strong" if row.strong else "plain" for row in table.rows)
        for cells, look in ((table.headers, "header"), *zip((row.cells for row in table.rows), looks, strict=True)):
            for column, cell in enumerate(cells):
                if isinstance(cell, Number):
                    self.sheet.write_number(self.row, column, cell.value, self.format(look, cell.decimals))
                elif text := plain(cell):
                    self.sheet.write_string(self.row, column, text, self.format(look, None, True, numeric[column]))
                else:
                    self.sheet.write_blank(self.row, column, None, self.format(look))
            self.row += 1
        self.row += 1

    def picture(self, picture: Picture) -> None:
        from mse_opt.report.figures.style import figure_bytes

        figure = picture.draw()
        options = {"image_data": io.BytesIO(figure_bytes(figure, ".png")), "description": plain(picture.caption)}
        self.sheet.insert_image(self.row, 0, "figure.png", options)
        self.row += math.ceil(figure.get_figheight() * _ROWS_TO_AN_INCH) + 1
        self.line(picture.caption, "note")

    def write(self, block: Block) -> None:
        if isinstance(block, Heading):
            self.line(block.text, "title" if block.level == 1 else "strong")
        elif isinstance(block, Paragraph):
            self.line(block.text, block.tone)
        elif isinstance(block, Bullets):
            for item in block.items:
                self.line(f"• {item}")
        elif isinstance(block, Picture):
            self.picture(block)
        elif table := _as_table(block):
            if table.caption:
                self.line(table.caption, "strong")
            self.table(table)


def to_xlsx(document: Document) -> bytes:
    parts: list[tuple[str, list[Block]]] = [("Summary", [])]
    for block in document.blocks:
        if isinstance(block, Heading) and block.level == 1:
            parts.append((block.text, []))
        parts[-1][1].append(block)
    stream = io.BytesIO()
    book = _Book(stream, document)
    for index, (name, blocks) in enumerate(parts):
        book.start(name, blocks)
        if index == 0:
            book.line(document.title, "title")
            book.line(document.subtitle, "note")
            book.line(document.stamp, "note")
        for block in blocks:
            book.write(block)
    if (table := document.table) and not any(block is table for block in document.blocks):
        # Alone on its sheet, so that it can be sorted and filtered.
        book.start(table.caption or "Table", [table])
        book.table(table)
        book.sheet.freeze_panes(1, 0)
        book.sheet.autofilter(0, 0, len(table.rows), len(table.headers) - 1)
    book.book.close()
    return stream.getvalue()
