"""Grades from a CSV or XLSX table, with whatever a report prints above and between its rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mse_opt.files import limits
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import MisreadError, listed, printable, shown
from mse_opt.files.profiles.grade_columns import Columns, Heading, Side, grade_columns, is_station
from mse_opt.files.profiles.stations import Figure, NamedLine, Surveyed, figure, unit_size, within_reach
from mse_opt.files.tables.cell_values import Formatted, cell_shown, cell_text, is_blank
from mse_opt.files.tables.raw_cells import (
    OPEN_QUOTE,
    BrokenRow,
    Sheet,
    column_letters,
    is_workbook,
    shifted,
    text_sheets,
)
from mse_opt.files.values.numerals import marks_of
from mse_opt.mechanics.constants import FOOT
from mse_opt.model.errors import Problem, refusal
from mse_opt.model.whole_wall.grades import SAME, Line, station_label

_HEADER_WITHIN = 100
# Both lines, one under the other, and the rows around them.
_MOST_ROWS = 2 * limits.GRADE_POINTS + 2 * _HEADER_WITHIN
_NO_VALUE = ("-", "--", "---", "n/a", "na", "#n/a")


class _Point(NamedTuple):
    row: int
    station: Figure
    elevation: Figure


def read_grade_table(data: bytes, names: Mapping[Side, str | None], size: float | None, reader: Reader) -> Surveyed:
    """`names` holds the lines that are wanted, each with its column's heading if that is given."""
    return _GradeTable(_sheet(data, names, reader), names, size, reader).read()


def _sheets(data: bytes, reader: Reader) -> Iterator[Sheet]:
    if not is_workbook(data):
        yield from text_sheets(data, reader.file, _MOST_ROWS)
        return
    from mse_opt.files.tables.xlsx_sheets import Workbook

    book = Workbook(data, reader.file)
    for name in book.names:
        opening = book.sheet(name, _HEADER_WITHIN)
        yield book.sheet(name, _MOST_ROWS) if opening.cut_short and _headers(opening) else opening


def _headers(sheet: Sheet) -> list[Sequence[object]]:
    return [cells for cells in sheet.rows if any(map(is_station, cells[: limits.COLUMNS]))]


def _sheet(data: bytes, names: Mapping[Side, str | None], reader: Reader) -> Sheet:
    def lines_in(sheet: Sheet) -> int:
        return len({side for cells in _headers(sheet) for side in grade_columns(cells, names, reader.system)})

    sheets = list(_sheets(data, reader))
    if not (whole := [sheet for sheet in sheets if lines_in(sheet) == len(names)]):
        if problem := next((sheet.problem for sheet in sheets if sheet.problem), None):
            raise refusal(reader.file, problem.message, problem.place)
        header = max((cells for sheet in sheets for cells in _headers(sheet)), key=len, default=None)
        if header is None:
            raise refusal(
                reader.file, "No header was found. Start with a row such as: station [ft],top [ft],bottom [ft]"
            )
        missing = [side for side in names if side not in grade_columns(header, names, reader.system)]
        titles = listed([shown(cell_text(cell)) for cell in header[:20] if not is_blank(cell)], "and")
        wanted = listed([f"the {side}" + (f" ({shown(names[side])})" if names[side] else "") for side in missing])
        keys = listed([f"profile.{side}" for side in missing], "and")
        raise refusal(
            reader.file, f"No column gives {wanted}. The headings are {titles}. Name the right one in {keys}."
        )
    for other in whole[1:] if whole[0].name else ():
        message = f"is ignored: only {printable(whole[0].name)} is read."
        reader.warnings.append(Problem(f"sheet {printable(other.name)}", message))
    if whole[0].problem:
        raise refusal(reader.file, whole[0].problem.message, whole[0].problem.place)
    if whole[0].cut_short or sum(map(bool, whole[0].rows)) > _MOST_ROWS:
        raise refusal(reader.file, f"A line has more than the limit of {limits.GRADE_POINTS:,} points. Use fewer.")
    return whole[0]


class _GradeTable:
    def __init__(self, sheet: Sheet, names: Mapping[Side, str | None], size: float | None, reader: Reader) -> None:
        self.sheet, self.names, self.size, self.reader = sheet, names, size, reader
        self.points: dict[Side, list[_Point]] = {side: [] for side in names}
        self.titles: dict[Side, str] = {}
        self.columns: dict[Side, Columns] = {}
        self.width = self._remark_row = 0
        cells = (cell for row in sheet.rows for cell in row[: limits.COLUMNS] if isinstance(cell, str))
        figures = {cell for cell in cells if re.fullmatch(r"-?[\d.,]{1,30} ?\D{0,4}", cell)}
        self.marks = marks_of(figures, "plain" if sheet.delimiter in (",", "") else "unknown")

    def _place(self, row: int, heading: Heading | None = None) -> str:
        sheet = f"sheet {printable(self.sheet.name)}, " if self.sheet.name else ""
        return f"{sheet}row {row}" + (f", column {column_letters(heading.position)}" if heading else "")

    def read(self) -> Surveyed:
        for row, cells in enumerate(self.sheet.rows, 1):
            if isinstance(cells, BrokenRow):
                self.reader.refuse(self._place(row), OPEN_QUOTE)
            elif len(self.reader.problems) <= limits.PROBLEMS and not all(map(is_blank, cells)):
                self._row(row, cells)
        self.reader.finish()
        for side, points in self.points.items():
            if not 2 <= len(points) <= limits.GRADE_POINTS:
                message = (
                    f"The number of points on the {side} is {len(points):,}. Give from 2 to {limits.GRADE_POINTS:,}."
                )
                raise refusal(self.reader.file, message)
        size = self._station_size()
        lines = {side: self._line(side, size) for side in self.points}
        self.reader.finish()
        if hidden := sorted(
            {p.row for each in self.points.values() for p in each if p.row - 1 in self.sheet.hidden_rows}
        ):
            message = f"is the first of {len(hidden):,} that are hidden, but read. Delete them to leave them out."
            self.reader.warnings.append(Problem(self._place(hidden[0]), message))
        return Surveyed(lines.get("top"), lines.get("bottom"), size)

    def _row(self, row: int, cells: Sequence[object]) -> None:
        if any(map(is_station, cells[: limits.COLUMNS])) and (
            columns := grade_columns(cells, self.names, self.reader.system)
        ):
            self._header(row, columns)
            self.width = len(cells)
        elif not self.columns:
            stated = re.search(r"\bunits?\b\W+([a-z .']{1,24})", " ".join(map(cell_text, cells[:20])).lower()[:500])
            self._take_unit(row, stated and unit_size(stated[1], self.reader.system))
        elif not (self._gives_units(row, cells) or self._is_remark(row, cells)):
            if self.sheet.delimiter and not all(map(is_blank, cells[self.width :])):
                self.reader.refuse(self._place(row), shifted(self.sheet.delimiter))
                return
            for side, columns_of_line in self.columns.items():
                self._point(side, row, cells, columns_of_line)

    def _take_unit(self, row: int, size: float | None) -> None:
        if size and self.size and abs(size / self.size - 1) > 1e-5:
            self.reader.refuse(self._place(row), "states other units than profile.units does. Keep the right one.")
        self.size = size or self.size

    def _header(self, row: int, columns: dict[Side, Columns]) -> None:
        self.columns = columns
        if any(self.points[side] and self._remark_row > self.points[side][-1].row for side in columns):
            message = "starts the table again under a new title. Its rows are read as more of the same wall."
            self.reader.warnings.append(Problem(self._place(row), message))
        for side, each in columns.items():
            title = shown(each.elevation.title)
            if each.rivals:
                message = f"could be the {side}, as {title} could. Name the right one in profile.{side}."
                self.reader.refuse(self._place(row, each.rivals[0]), message)
            if self.titles.setdefault(side, each.elevation.title) != each.elevation.title:
                message = f"starts a second {side}. Name the right one in profile.{side}."
                self.reader.refuse(self._place(row, each.elevation), message)
            if each.guessed:
                message = f"The column {title} is taken as the {side} of the wall. Name another in profile.{side}."
                self.reader.warnings.append(Problem("", message))

    def _gives_units(self, row: int, cells: Sequence[object]) -> bool:
        """A row of units under the header."""
        headings = [heading for each in self.columns.values() for heading in each[:2] if isinstance(heading, Heading)]
        texts = {each.position: cell_text(_at(cells, each)) for each in headings}
        if any(re.search(r"\d", text) for text in texts.values()):
            return False
        sizes = {at: unit_size(text, self.reader.system) for at, text in texts.items()}
        for heading in headings if any(sizes.values()) else ():
            if texts[heading.position] and not sizes[heading.position]:
                self.reader.refuse(
                    self._place(row, heading),
                    f"is {shown(texts[heading.position])}, which is not a known unit. Use ft or m.",
                )
        for side, each in self.columns.items():
            station, elevation = (
                one._replace(size=sizes[one.position] or one.size) for one in (each.station, each.elevation)
            )
            self.columns[side] = each._replace(station=station, elevation=elevation)
        return any(sizes.values())

    def _is_remark(self, row: int, cells: Sequence[object]) -> bool:
        """Words under the stations, such as the foot of a page, and no figure or error under an elevation."""
        stations, elevations = (
            [_at(cells, getattr(each, name)) for each in self.columns.values()] for name in ("station", "elevation")
        )
        faulty = any(
            isinstance(cell, MisreadError) or cell_text(cell).startswith("#") for cell in (*stations, *elevations)
        )
        placed = any(re.match(r"(?:sta\W*)?\W{0,2}\d", cell_text(cell), re.IGNORECASE) for cell in stations)
        if remark := not (faulty or placed or any(re.search(r"\d", cell_text(cell)) for cell in elevations)):
            self._remark_row = row
        return remark

    def _figure(self, row: int, cell: object, heading: Heading, station: bool) -> Figure | None:
        try:
            if isinstance(cell, MisreadError):
                raise cell
            if isinstance(cell, Formatted):
                # A station's format adds its plus sign, and a unit's its mark.
                mark = re.search(r"[^\d\s+.,-][^\d]*$", cell.text)
                if cell.text.endswith("%"):
                    raise MisreadError("which is a percentage. Give it the format of a plain number.")
                found = Figure(within_reach(cell.number), unit_size(mark[0], self.reader.system) if mark else None)
            elif isinstance(cell, float):
                found = Figure(within_reach(cell))
            else:
                found = figure(cell_text(cell), self.reader.system, self.marks, station)
        except MisreadError as error:
            self.reader.refuse(
                self._place(row, heading), str(error) if error is cell else f"is {cell_shown(cell)}, {error}"
            )
            return None
        return found._replace(size=found.size or heading.size)

    def _point(self, side: Side, row: int, cells: Sequence[object], columns: Columns) -> None:
        at, level = _at(cells, columns.station), _at(cells, columns.elevation)
        if is_blank(level) or cell_text(level).lower() in _NO_VALUE:
            return
        if is_blank(at):
            self.reader.refuse(
                self._place(row, columns.station), f"is empty, but the {side} has an elevation. Add its station."
            )
            return
        station, elevation = (
            self._figure(row, at, columns.station, True),
            self._figure(row, level, columns.elevation, False),
        )
        if station and elevation:
            self.points[side].append(_Point(row, station, elevation))

    def _station_size(self) -> float:
        """Of the numbers that show no unit. Where all the others are in feet, or all in metres, so are they."""
        figures = [each for points in self.points.values() for p in points for each in (p.station, p.elevation)]
        stated = {each.size for each in figures if each.size}
        if self.size and stated and all(abs(size / self.size - 1) > 1e-5 for size in stated):
            raise refusal(
                self.reader.file, "The columns state other units than profile.units or the title does. Keep one."
            )
        if size := self.size or (next(iter(stated)) if len(stated) == 1 and min(stated) >= FOOT else None):
            self.size = size
        elif not all(each.size for each in figures):
            raise refusal(
                self.reader.file,
                "does not say whether it is in feet or in metres. Put the unit in each heading, as in "
                '"top [ft]", or give profile.units = "ft" or "m".',
                self._place(
                    min(
                        p.row
                        for points in self.points.values()
                        for p in points
                        if not (p.station.size and p.elevation.size)
                    )
                ),
            )
        first = next(iter(self.points.values()))[0].station
        return first.size or self.size or FOOT

    def _line(self, side: Side, size: float) -> NamedLine:
        points = self.points[side]
        stations = np.array([p.station.value * (p.station.size or size) for p in points])
        elevations = np.array([p.elevation.value * (p.elevation.size or self.size or size) for p in points])
        for at in np.flatnonzero(np.diff(stations) < -SAME)[: limits.PROBLEMS].tolist():
            before, here = (station_label(each, "SI" if size == 1 else "US") for each in stations[at : at + 2])
            message = (
                f"is at station {here}, before the {before} of row {points[at].row}. List the stations in rising order."
            )
            self.reader.refuse(self._place(points[at + 1].row), message)
        written = [each for each in points if each.station.digits]
        if odd := next((each for each in written if each.station.digits != written[0].station.digits), None):
            message = (
                f"has {odd.station.digits} digits after its station's plus sign, unlike row {written[0].row}. Write "
                f"all stations alike."
            )
            self.reader.refuse(self._place(odd.row), message)
        line = Line(np.maximum.accumulate(stations), elevations)
        return NamedLine(self.titles[side], float(stations[0]), float(stations[-1]), lambda *_: line)


def _at(cells: Sequence[object], heading: Heading) -> object:
    return cells[heading.position] if heading.position < len(cells) else ""
