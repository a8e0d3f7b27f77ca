"""A wall file with a `[profile]`: its grades, and a section's keys for each range of stations."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from mse_opt.files.keys.dotted_keys import merged
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import listed, printable
from mse_opt.files.profiles.profile_file import read_grades, station_of
from mse_opt.model.errors import InputError, Problem, refusal
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import SAME, Grades, StationRange, Survey, station_label
from mse_opt.model.whole_wall.profile_keys import Profile

# The other keys are read for a section this much taller than any exposed face. Each real one is judged when it is cut.
_SPARE_HEIGHT = 9.0
_ONE_SECTION = "Remove it, or design that part as a single section."
_NOT_ALONG_A_WALL = {
    "wall.height": "is given, but each station has its own. Remove it.",
    "layout": "is given, but each segment gets its own. Remove it, or check it in a file with a wall.height.",
    "tiers": f"is given, but a whole wall has one tier. {_ONE_SECTION}",
    "explore": f"is given, but a whole wall has no outer choices. {_ONE_SECTION}",
    "grs": f"is given, but a whole wall has no tails between its layers. {_ONE_SECTION}",
    "loads.abutment.layout": f"is given, but a whole wall has no straps on an abutment. {_ONE_SECTION}",
    "search.depths": "is given, but layers lie at fixed elevations under a changing top. Use search.course.",
    "search.cut_slope": f"is given, but a segment has one length of reinforcement. {_ONE_SECTION}",
    "search.extend_top": f"is given, but a segment has one length of reinforcement. {_ONE_SECTION}",
}
_TABLES_OF_A_RANGE = ("backslope", "ground", "water", "soil", "loads", "stability", "wall")
_THROUGHOUT = ("wall.height", "wall.design_life", "wall.batter", "loads.seismic", "loads.abutment.layout")


def _given(document: object, dotted: str) -> object:
    for name in dotted.split("."):
        document = document.get(name) if isinstance(document, Mapping) else None
    return document


def _misfits(document: Mapping[str, Any], file: str) -> Iterator[Problem]:
    for place, message in _NOT_ALONG_A_WALL.items():
        if _given(document, place) not in (None, 0, []):
            yield Problem(place, message, file)


def whole_wall(
    document: Mapping[str, Any], folder: Path, reader: Reader, build: Callable[[Mapping[str, Any]], Wall]
) -> Wall:
    """`build` makes a single section. The wall's own height is the greatest of its exposed face."""
    reader.problems += _misfits(document, reader.file)
    profile = reader.table(Profile, document["profile"], "profile", within=Wall)
    reader.finish()
    grades, size, source = read_grades(profile, folder, reader)
    tallest = float((grades.top - grades.bottom).max())
    keys = merged(document, {"profile": None})
    if isinstance(keys.get("wall", {}), Mapping):
        keys = merged(keys, {"wall": {"height": f"{tallest + _SPARE_HEIGHT:.3f} m"}})
    usual = build(keys)
    _require_cost(usual, profile)
    given = [
        _range(entry, f"profile.ranges.{n}", keys, size, reader, build) for n, entry in enumerate(profile.ranges, 1)
    ]
    ranges = _in_order(given, usual, grades, reader)
    warnings = (*map(str, reader.warnings), *(text for each in ranges for text in each.wall.warnings))
    return replace(
        usual,
        height=tallest,
        profile=profile,
        survey=Survey(grades, ranges, source),
        warnings=tuple(dict.fromkeys(warnings)),
        given={**usual.given, "profile": None, **reader.given},
    )


def _require_cost(wall: Wall, profile: Profile) -> None:
    if wall.search.objective != "cost":
        message = 'is "quantity", which cannot weigh a step against reinforcement. Use "cost", with prices that suit.'
        raise refusal(wall.file, message, "search.objective")
    for name, price in (("segment_price", profile.segment_price), ("step_price", profile.step_price)):
        if price and price.currency != wall.currency:
            raise refusal(
                wall.file,
                f"is in {price.currency}, but the other prices are in {wall.currency}. Use one currency.",
                f"profile.{name}",
            )


def _range(
    entry: Mapping[str, object],
    place: str,
    keys: Mapping[str, Any],
    size: float,
    reader: Reader,
    build: Callable[[Mapping[str, Any]], Wall],
) -> StationRange[Wall]:
    changes = {name: value for name, value in entry.items() if name not in ("start", "end")}
    for name in (name for name in changes if name not in _TABLES_OF_A_RANGE):
        reader.refuse(
            f"{place}.{printable(name)}",
            f"cannot change along a wall. A range may give start, end, {listed(_TABLES_OF_A_RANGE, 'and')}.",
        )
    for name in (name for name in _THROUGHOUT if _given(changes, name) is not None):
        reader.refuse(f"{place}.{name}", "cannot change along a wall. Remove it from the range.")
    reader.finish()
    start, end = (
        station_of(entry[name], size, reader.system, f"{place}.{name}", reader.file) if name in entry else endless
        for name, endless in (("start", -float("inf")), ("end", float("inf")))
    )
    if end <= start:
        raise refusal(reader.file, "is not beyond the start. Give a later station.", f"{place}.end")
    try:
        return StationRange(start, end, build(merged(keys, _without_false(changes))))
    except InputError as error:
        raise type(error)(replace(each, place=f"{place}.{each.place}".rstrip(".")) for each in error.problems) from None


def _without_false(changes: Mapping[str, object]) -> dict[str, object]:
    """A file has no None, so `false` takes a table away."""
    tables = (
        "backslope",
        "ground",
        "water",
        "behind",
        "front",
        "layers",
        "strips",
        "barrier",
        "slab",
        "pavement",
        "abutment",
        "spread_footing",
    )
    return {
        name: None
        if value is False and name in tables
        else _without_false(value)
        if isinstance(value, Mapping)
        else value
        for name, value in changes.items()
    }


def _in_order(
    given: list[StationRange[Wall]], usual: Wall, grades: Grades, reader: Reader
) -> tuple[StationRange[Wall], ...]:
    """From the first station to the last, with the file's own keys wherever no range applies."""
    numbered = sorted(enumerate(given, 1), key=lambda pair: pair[1].start)
    for (first, one), (second, other) in pairwise(numbered):
        if other.start < one.end - SAME:
            raise refusal(
                reader.file,
                f"overlaps profile.ranges.{first}. Let one end where the other starts.",
                f"profile.ranges.{second}",
            )
    reached, last, ranges = float(grades.stations[0]), float(grades.stations[-1]), []
    for number, each in numbered:
        start, end = max(each.start, reached), min(each.end, last)
        if end - start <= SAME:
            extent = " to ".join(station_label(float(grades.stations[at]), reader.system) for at in (0, -1))
            reader.warnings.append(Problem(f"profile.ranges.{number}", f"is not used: the wall runs from {extent}."))
            continue
        ranges += [StationRange(reached, start, usual)] * (start - reached > SAME) + [
            replace(each, start=start, end=end)
        ]
        reached = end
    return (*ranges, *[StationRange(reached, last, usual)] * (last - reached > SAME))
