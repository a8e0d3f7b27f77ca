"""Tables and paragraphs laid out over as many sheets as they need."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mse_opt.model.display import System
from mse_opt.report.drawing import Box
from mse_opt.report.sheets.border import blank_sheet, room_on
from mse_opt.report.sheets.canvas import Canvas, text_width
from mse_opt.report.sheets.lettering import HEADING, LEADING, ROW, Grid, column_parts, heading, lines_at, wrapped

GAP = 12.0
# A table is spread by at most this much for each column, to fill its place.
_MOST_SPREAD = 26.0


def table_height(reading: str, grid: Grid, width: float) -> float:
    """With its heading, if it is all in one piece."""
    widths = _spread(grid.widths, width)
    lead = HEADING + len(wrapped(reading, width)) * LEADING * bool(reading) + 3
    return lead + grid.head_height(widths) + sum(grid.row_height(row, widths) for row in grid.rows)


def _spread(widths: Sequence[float], room: float) -> list[float]:
    return [each + min(max(room - sum(widths), 0) / len(widths), _MOST_SPREAD) for each in widths]


def _by_columns(grid: Grid, room: float) -> Iterator[Grid]:
    """Each part repeats the first column, and leaves out the rows that it has nothing in."""
    widths = grid.widths
    for part in column_parts(widths, room):
        rows = [row if len(row) < len(widths) else [row[each] for each in part] for row in grid.rows]
        yield Grid(
            [grid.headers[each] for each in part],
            [row for row in rows if any(row[1:])],
            [at for at, each in enumerate(part) if each in grid.groups],
        )


class Flow:
    """Tables go down the `box` of the last sheet, and then down new sheets. Text fills what they leave, in columns."""

    def __init__(self, system: System, column: float) -> None:
        self.system, self.column = system, column
        self.sheets = [blank_sheet(system)]
        left, bottom, right, top = room_on(self.sheets[0])
        self.box: Box = (left + column + GAP, bottom, right, top)
        self._columns: list[tuple[Canvas, Box]] = [(self.sheets[0], (left, bottom, left + column, top))]

    def _close(self) -> None:
        left, bottom, right, top = self.box
        count = int((right - left + GAP) / (self.column * 0.9 + GAP))
        step = (right - left + GAP) / count
        self._columns += [
            (self.sheets[-1], (left + n * step, bottom, left + (n + 1) * step - GAP, top)) for n in range(count)
        ]
        self.box = left, bottom, right, bottom

    def _new_sheet(self) -> None:
        self._close()
        self.sheets.append(blank_sheet(self.system))
        self.box = room_on(self.sheets[-1])

    def lower_to(self, level: float) -> None:
        self.box = (*self.box[:3], level - GAP)

    def table(self, title: str, reading: str, grid: Grid, width: float | None = None) -> None:
        """`width` narrows its place on this sheet."""
        for number, part in enumerate(_by_columns(grid, width or self.box[2] - self.box[0])):
            rows, started = list(part.rows), number > 0
            while rows:
                left, bottom, right, top = self.box
                room = min(width or right - left, right - left)
                widths = _spread(part.widths, room)
                free = top - bottom - table_height(reading, replace(part, rows=[]), room)
                if (
                    free < min(len(rows), 4) * ROW + part.row_height(rows[0], widths) - ROW
                    and top < room_on(self.sheets[-1])[3]
                ):
                    self._new_sheet()
                    continue
                taken = [rows.pop(0)]
                while rows and sum(part.row_height(row, widths) for row in (*taken, rows[0])) <= free:
                    taken.append(rows.pop(0))
                sheet = self.sheets[-1]
                level = heading(sheet, title + ", continued" * started, left, top, room)
                level = lines_at(sheet, wrapped(reading, room) if reading else [], left, level) - 3
                self.lower_to(replace(part, rows=taken).draw(sheet, left, level, widths))
                started = True

    def text(self, title: str, paragraphs: Sequence[str], numbered: bool) -> None:
        """Call it after the last table."""
        self._close()
        indent, titled, started = text_width(f"{len(paragraphs)}. ") if numbered else 0.0, False, False
        for number, paragraph in enumerate(paragraphs, 1):
            words, first = paragraph, True
            while words:
                if not self._columns:
                    self._new_sheet()
                    self._close()
                sheet, (left, bottom, right, top) = self._columns[0]
                lines = wrapped(words, right - left - indent)
                if (count := int((top - bottom - HEADING * (not titled)) / LEADING)) < min(len(lines), 3):
                    self._columns.pop(0)
                    titled = False
                    continue
                if not titled:
                    top, titled, started = (
                        heading(sheet, title + ", continued" * started, left, top, right - left),
                        True,
                        True,
                    )
                lines_at(sheet, [f"{number}."] * (numbered and first), left, top)
                top = lines_at(sheet, lines[:count], left + indent, top) - 2.5
                self._columns[0] = sheet, (left, bottom, right, top)
                words, first = " ".join(lines[count:]), False
        if self._columns:
            sheet, (left, bottom, right, top) = self._columns[0]
            self._columns[0] = sheet, (left, bottom, right, top - GAP / 2)
