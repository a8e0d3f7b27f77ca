"""The grades that a `[profile]` table names, between its first station and its last."""

from pathlib import Path

import numpy as np

from mse_opt.files import limits
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import MisreadError, printable, shown
from mse_opt.files.named_files import named_file
from mse_opt.files.profiles.grade_columns import SIDES, Side
from mse_opt.files.profiles.stations import NamedLine, Surveyed, figure, level_named, unit_size, within_reach
from mse_opt.files.reading import read_bytes
from mse_opt.model.display import Display, System
from mse_opt.model.errors import Problem, refusal
from mse_opt.model.whole_wall.grades import SAME, Grades, Line, station_label
from mse_opt.model.whole_wall.profile_keys import Profile

# A station that is typed to a hundredth of a foot may lie this far beyond the end of a line.
_TYPED = 0.002


def station_of(given: object, size: float, system: System, place: str, file: str) -> float:
    """`size` is that of the survey's own unit, which a station has unless it shows another."""
    try:
        if isinstance(given, str):
            found = figure(given, system, "plain", station=True)
            return found.value * (found.size or size)
        if isinstance(given, bool) or not isinstance(given, int | float):
            raise MisreadError('which is not a station. Write it as in "12+34.56".')
        return within_reach(float(min(max(given, -1e30), 1e30))) * size
    except MisreadError as error:
        raise refusal(file, f"is {shown(given)}, {error}", place) from None


def _surveyed(profile: Profile, path: Path, wall: Reader, reader: Reader) -> Surveyed:
    from mse_opt.files.profiles.landxml import is_xml, read_landxml

    names: dict[Side, str | None] = {"top": profile.top, "bottom": profile.bottom}
    names = {side: name for side, name in names.items() if level_named(name, wall.system) is None}
    if not names:
        raise refusal(wall.file, "and profile.bottom are both elevations. Take one from the file.", "profile.top")
    data = read_bytes(path, limits.SURVEY_BYTES)
    size = unit_size(profile.units, wall.system) if profile.units else None
    if is_xml(data):
        found = read_landxml(data, profile.alignment, names, size, reader)
    else:
        from mse_opt.files.profiles.grade_table import read_grade_table

        if len(data) > limits.TABLE_BYTES:
            raise refusal(
                str(path),
                f"The table is larger than the limit of {limits.megabytes(limits.TABLE_BYTES)}. Make it smaller.",
            )
        found = read_grade_table(data, names, size, reader)
        if profile.alignment:
            wall.warnings.append(Problem("profile.alignment", "is not used: only a LandXML file has alignments."))
    return found


def _extent(profile: Profile, found: Surveyed, path: Path, wall: Reader) -> tuple[float, float]:
    def label(station: float) -> str:
        return station_label(station, "SI" if found.size == 1 else "US")

    lines = [each for each in (found.top, found.bottom) if each]
    first, last = max(each.start for each in lines), min(each.end for each in lines)
    if last - first < _TYPED:
        runs = " and ".join(f"{shown(each.name)} from {label(each.start)} to {label(each.end)}" for each in lines)
        raise refusal(str(path), f"The grades do not overlap: {runs}. Give both over the same stations.")
    ends = {"start": first, "end": last}
    for name in ends:
        if (given := getattr(profile, name)) is not None:
            station = station_of(given, found.size, wall.system, f"profile.{name}", wall.file)
            if not first - _TYPED <= station <= last + _TYPED:
                message = (
                    f"is {shown(given)}, but both grades run only from {label(first)} to {label(last)}. Give a station "
                    f"between those."
                )
                raise refusal(wall.file, message, f"profile.{name}")
            ends[name] = min(max(station, first), last)
    start, end = ends.values()
    if end - start < _TYPED:
        raise refusal(
            wall.file, f"is {label(end)}, not beyond the start at {label(start)}. Give a later station.", "profile.end"
        )
    if end - start > limits.WALL_LENGTH + SAME:
        show = Display(wall.system).text
        message = f"runs for {show(end - start, 'length')}; the limit is {show(limits.WALL_LENGTH, 'length')}."
        raise refusal(wall.file, f"{message} Design it in parts, with profile.start and profile.end.", "profile")
    return start, end


def _require_wall(grades: Grades, profile: Profile, path: Path, system: System) -> None:
    heights, show = grades.top - grades.bottom, Display(system).text
    if heights.max() > limits.EXPOSED_HEIGHT + SAME:
        raise refusal(
            str(path),
            f"has its top {show(heights.max(), 'length')} above its bottom; the limit is "
            f"{show(limits.EXPOSED_HEIGHT, 'length')}. Check the two elevations and their unit.",
            f"station {station_label(grades.stations[heights.argmax()], system)}",
        )
    if heights.max() <= profile.min_height + SAME:
        least = f"{show(profile.min_height, 'length')} (profile.min_height) " if profile.min_height else ""
        message = (
            f"The top is nowhere {least}above the bottom, so there is no wall. For a cut, swap them in profile.top and "
            f"profile.bottom."
        )
        raise refusal(str(path), message)


def read_grades(profile: Profile, folder: Path, wall: Reader) -> tuple[Grades, float, str]:
    """The grades, the metres in one unit of the survey's stations, and their source in words."""
    path = named_file(folder, profile.file, wall.file, "profile.file")
    reader = Reader(str(path), wall.system)
    found = _surveyed(profile, path, wall, reader)
    start, end = _extent(profile, found, path, wall)

    def line(named: NamedLine | None, side: Side) -> Line:
        if named:
            return named.between(start, end)
        return Line(np.array([start, end]), np.full(2, level_named(getattr(profile, side), wall.system)))

    grades = Grades.between(line(found.top, "top"), line(found.bottom, "bottom"), start, end)
    _require_wall(grades, profile, path, wall.system)
    wall.warnings += [Problem(each.place, each.message, printable(path.name)) for each in reader.warnings]
    names = (
        f'{side} from "{named.name}"' if named else f"{side} at {getattr(profile, side)}"
        for side, named in zip(SIDES, (found.top, found.bottom), strict=True)
        if not (named and named.name.casefold() == side)
    )
    return grades, found.size, ", ".join(filter(None, (path.name, found.source, *names)))
