"""Paragraphs and tables on a sheet. Text wraps, and never shrinks."""

from collections.abc import Sequence
from dataclasses import dataclass

from mse_opt.report.drawing import FAILING, INK, TYPE_SIZE
from mse_opt.report.safe_text import plain
from mse_opt.report.sheets.canvas import Canvas, Nib, text_width

LEADING, ROW, HEADING = 8.8, 11.0, 14.0
HEADING_SIZE = 8.5
RULE, HAIRLINE = Nib("MSE-TABLES", 0.6), Nib("MSE-TABLES", 0.25, "#777777")
_BAND = Nib("MSE-TABLES", 0, fill="#eceff2")
_INSET = 2.5


def wrapped(text: str, room: float, size: float = TYPE_SIZE, bold: bool = False) -> list[str]:
    """A word that is longer than a line is broken."""
    lines = [""]
    for word in plain(text).split():
        if text_width(joined := f"{lines[-1]} {word}".lstrip(), size, bold) <= room:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word:
            lines += [""] * bool(lines[-1] and text_width(lines[-1] + letter, size, bold) > room)
            lines[-1] += letter
    return lines


def column_parts(widths: Sequence[float], room: float) -> list[list[int]]:
    """The columns of each part of a table that is too wide. Every part starts with the first."""
    parts = [[0]]
    for index in range(1, len(widths)):
        if len(parts[-1]) > 1 and sum(widths[each] for each in (*parts[-1], index)) > room:
            parts.append([0])
        parts[-1].append(index)
    return parts


def heading(canvas: Canvas, text: str, left: float, top: float, width: float) -> float:
    """Returns the level below it, as do the others here."""
    canvas.write(text, (left, top - HEADING_SIZE), size=HEADING_SIZE, bold=True)
    canvas.line(RULE, (left, top - HEADING + 2.5), (left + width, top - HEADING + 2.5))
    return top - HEADING


def lines_at(
    canvas: Canvas, lines: Sequence[str], left: float, top: float, bold: bool = False, colour: str = INK
) -> float:
    for number, line in enumerate(lines):
        canvas.write(line, (left, top - TYPE_SIZE - number * LEADING), bold=bold, colour=colour)
    return top - len(lines) * LEADING


@dataclass(frozen=True)
class Grid:
    """A ruled table. A row that is shorter than the header has its last cell run on, as a remark."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    groups: Sequence[int] = ()  # the columns that start after a heavier rule

    @property
    def widths(self) -> list[float]:
        def least(index: int) -> float:
            cells = (row[index] for row in self.rows if index < len(row) - (len(row) < len(self.headers)))
            words = [text_width(word, bold=True) for word in self.headers[index].split()]
            return max([*words, *map(text_width, cells)], default=0) + 2 * _INSET

        return [least(index) for index in range(len(self.headers))]

    def _head(self, widths: Sequence[float]) -> list[list[str]]:
        return [
            wrapped(text, width - 2 * _INSET + 0.01, bold=True)
            for text, width in zip(self.headers, widths, strict=True)
        ]

    def head_height(self, widths: Sequence[float]) -> float:
        return max(map(len, self._head(widths))) * LEADING + ROW - LEADING

    def _remark(self, row: Sequence[str], widths: Sequence[float]) -> list[str]:
        return wrapped(row[-1], sum(widths[len(row) - 1 :]) - 2 * _INSET, bold=True) if len(row) < len(widths) else []

    def row_height(self, row: Sequence[str], widths: Sequence[float]) -> float:
        return ROW + LEADING * max(len(self._remark(row, widths)) - 1, 0)

    def draw(self, canvas: Canvas, left: float, top: float, widths: Sequence[float]) -> float:
        edges = [left + sum(widths[:index]) for index in range(len(widths) + 1)]
        level = top - self.head_height(widths)
        canvas.box(_BAND, left, level, edges[-1], top)
        for index, lines in enumerate(self._head(widths)):
            canvas.line(HAIRLINE, (edges[index], top), (edges[index], level))
            for number, line in enumerate(reversed(lines)):
                canvas.write(
                    line, (edges[index] + widths[index] / 2, level + 3 + number * LEADING), "middle", bold=True
                )
        canvas.line(RULE, (left, level), (edges[-1], level))
        for row in self.rows:
            below, remark = level - self.row_height(row, widths), self._remark(row, widths)
            for index, cell in enumerate(row):
                canvas.line(HAIRLINE, (edges[index], level), (edges[index], below))
                if remark and index == len(row) - 1:
                    lines_at(canvas, remark, edges[index] + _INSET, level - 1, bold=True, colour=FAILING)
                else:
                    canvas.write(cell, (edges[index] + widths[index] / 2, level - ROW + 3), "middle")
            canvas.line(HAIRLINE, (left, below), (edges[-1], below))
            level = below
        for index in self.groups:
            canvas.line(RULE, (edges[index], top), (edges[index], level))
        canvas.box(RULE, left, level, edges[-1], top)
        return level
