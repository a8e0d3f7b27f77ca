"""Reads a study file: the base wall's keys, and the lists of choices that are combined to make its cases."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mse_opt.files import limits
from mse_opt.files.keys.dotted_keys import dotted_key, key_parts
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import MisreadError, printable, shown
from mse_opt.files.named_files import named_file
from mse_opt.files.reading import PathLike, read_document
from mse_opt.files.studies.case_table import key_meaning, read_cases
from mse_opt.files.studies.ranges import Span, is_range, read_span
from mse_opt.files.walls.json_schema import Schema, file_schema
from mse_opt.model.errors import InputError, Problem
from mse_opt.model.settings.study import Choice, Sample, Settings
from mse_opt.model.version import FIRST_FORMAT

_READ_APART = ("format", "vary", "alternatives")
_FIXED = ("units", "format")
Values = Sequence[object] | Span


@dataclass(frozen=True)
class Study:
    settings: Settings
    file: str
    document: dict[str, Any]
    wall_file: Path
    folder: Path  # from which the wall's own paths count
    wall: dict[str, Any]
    axes: tuple[tuple[Choice, ...], ...]  # the last one runs fastest
    warnings: tuple[str, ...]

    def __len__(self) -> int:
        return math.prod(map(len, self.axes))


def read_study(path: PathLike) -> Study:
    file, folder = os.fspath(path), Path(path).parent
    document, reader = read_document(path), Reader(file)
    format = reader.check_format(document)
    if isinstance(document.get("wall"), Mapping):
        reader.refuse("wall", 'is a table, as in a wall file. A study names its wall, as in wall = "base.toml".')
        reader.finish()
    settings = reader.table(Settings, document, others=_READ_APART)
    for name, given in (("wall", settings.wall), ("cases", settings.cases)):
        if given == "" and isinstance(document.get(name), str):
            reader.refuse(name, "is empty. Name a file, counting from this file's folder.")
    wall_file, wall = named_file(folder, settings.wall, file, "wall"), {}
    try:
        wall = read_document(wall_file) if settings.wall else {}
    except InputError as error:
        reader.problems += error.problems
    if wall and type(own := wall.get("format", FIRST_FORMAT)) is int and format > own:
        message = (
            f"is {format}, but the wall's own format, {own}, sets its defaults. Run `mse-opt upgrade` on the wall."
        )
        reader.warnings.append(Problem("format", message))
    reader.system = "SI" if str(wall.get("units")).upper() == "SI" else "US"
    axes = list(_alternatives(document.get("alternatives", {}), reader))
    varied = _varied(document.get("vary", {}), reader, settings.sample is not None)
    count = _count(axes, varied, settings.sample, reader)
    warnings: tuple[str, ...] = ()
    if settings.cases:
        try:
            rows = read_cases(
                named_file(folder, settings.cases, file, "cases"), count if count <= limits.CASE_ROWS else 1
            )
        except InputError as error:
            reader.problems += error.problems
        else:
            labelled, warnings = any(row.label for row in rows), rows.warnings
            place = f"{settings.cases} row"
            axes.insert(0, tuple(Choice(r, {"name": r.label} if labelled else {}, f"{place} {r.row}") for r in rows))
    if settings.sample and not document.get("vary"):
        reader.refuse("sample", "has nothing to draw from. Give the ranges under [vary].")
    elif not (axes or varied or reader.problems):
        reader.refuse("vary", "is missing, so there are no cases. Give [vary], [alternatives] or cases.")
    changes: list[Iterable[tuple[str, object]]] = [
        (pair for each in axis for pair in each.changes.items()) for axis in axes
    ]
    changes += [[(key, one) for one in (each if isinstance(each, list) else [0])] for key, each in varied.items()]
    _require_once(changes, reader)
    reader.finish()
    warnings += tuple(f"{file}: {warning}" for warning in reader.warnings)
    if settings.sample:
        axes.append(_sampled(varied, settings.sample))
    else:
        axes += [tuple(Choice({key: each[n]}, {}) for n in range(len(each))) for key, each in varied.items()]
    return Study(settings, file, document, wall_file, wall_file.parent, wall, tuple(axes), warnings)


def _leaves(table: Mapping[str, Any], place: str, reader: Reader, ranges: bool) -> dict[str, Any]:
    """By dotted key, whether or not it was written in quotes."""

    def walk(inner: Mapping[str, Any], path: list[str]) -> Iterator[tuple[list[str], Any]]:
        for name, value in inner.items():
            try:
                parts = [*path, *key_parts(name)]
            except MisreadError as error:
                reader.refuse(f"{place}.{printable(name)}", str(error))
                continue
            if isinstance(value, Mapping) and value and not (ranges and is_range(value)):
                yield from walk(value, parts)
            else:
                yield parts, value

    leaves: dict[str, Any] = {}
    for parts, value in walk(table, []):
        if (key := dotted_key(parts)) in leaves:
            reader.refuse(f"{place}.{printable(key)}", "is given twice. Remove one.")
        leaves[key] = value
    return leaves


def _varied(table: object, reader: Reader, sampled: bool) -> dict[str, Values]:
    if not isinstance(table, Mapping):
        reader.refuse("vary", f"is {shown(table)}, but must be a table. Start it with the line [vary].")
        return {}
    varied: dict[str, Values] = {}
    for key, value in _leaves(table, "vary", reader, ranges=True).items():
        place = f"vary.{printable(key, 100)}"
        if is_range(value):
            if (span := read_span(value, key_meaning(key), place, reader, sampled)) is not None:
                varied[key] = span
        elif isinstance(value, list) and value:
            varied[key] = value
        else:
            given = "empty" if value in ([], {}) else shown(value)
            reader.refuse(place, f"is {given}. Give a list of values in [ ], or {{ min, max, step }}.")
    return varied


def _alternatives(groups: object, reader: Reader) -> Iterator[tuple[Choice, ...]]:
    advice = "Start each alternative with a line such as [alternatives.fill.sand], and put its keys below."
    if not isinstance(groups, Mapping):
        reader.refuse("alternatives", f"is {shown(groups)}. {advice}")
        return
    for group, named in groups.items():
        place = f"alternatives.{printable(group, 100)}"
        if not (isinstance(named, Mapping) and named and all(isinstance(each, Mapping) for each in named.values())):
            reader.refuse(place, f"is not a group of named alternatives. {advice}")
            continue
        yield tuple(
            Choice(
                _leaves(keys, f"{place}.{printable(name)}", reader, False),
                {place: printable(name, limits.TEXT_CHARACTERS)},
                printable(name),
            )
            for name, keys in named.items()
        )


def _replaced(key: str, value: object) -> Iterator[str]:
    """A table merges into the one that is there, so only its own keys are replaced."""
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from _replaced(f"{key}.{dotted_key([name])}", item)
    else:
        yield key


def _require_once(axes: list[Iterable[tuple[str, object]]], reader: Reader) -> None:
    """An axis may change part of what an earlier one gave, but never replace it."""
    seen: set[str] = set()
    for changes in axes:
        keys = {inner for key, value in changes for inner in _replaced(key, value)}
        for key in sorted(keys & seen):
            reader.refuse(printable(key), "is varied in two places, and one would hide the other. Remove one.")
        for key in sorted(keys.intersection(_FIXED)):
            reader.refuse(key, "cannot vary, since all results share it. Set it in the wall file.")
        for key in keys:
            parts = key.split(".", limits.NESTING)
            seen.update(".".join(parts[: end + 1]) for end in range(len(parts)))


def _count(axes: list[tuple[Choice, ...]], varied: Mapping[str, Values], sample: Sample | None, reader: Reader) -> int:
    count = math.prod([*map(len, axes), *([sample.count] if sample else map(len, varied.values()))])
    if count > limits.CASE_ROWS:
        number = f"{count:,}" if count < 10**15 else "a huge number of"
        reader.refuse("", f"The study has {number} cases, beyond the limit of {limits.CASE_ROWS:,}. Split it.")
    elif sample and sample.count * len(varied) > limits.CELLS:
        message = f"draws {sample.count * len(varied):,} values, beyond the limit of {limits.CELLS:,}. Draw fewer."
        reader.refuse("sample.count", message)
    return count


def _sampled(varied: Mapping[str, Values], sample: Sample) -> tuple[Choice, ...]:
    from scipy.stats.qmc import LatinHypercube

    def value(values: Values, share: float) -> object:
        return values.at(share) if isinstance(values, Span) else values[int(share * len(values))]

    points = LatinHypercube(len(varied), rng=sample.seed).random(sample.count).tolist()
    return tuple(
        Choice({key: value(values, share) for (key, values), share in zip(varied.items(), point, strict=True)}, {})
        for point in points
    )


def study_schema() -> Schema:
    # A dotted key without quotes makes a table, and search.length.min is such a key.
    end = {"type": ["string", "number", "array", "object"]}
    span = {"type": "object", "properties": dict.fromkeys(("min", "max", "step"), end)}
    vary = {"type": "object", "additionalProperties": {"anyOf": [{"type": "array", "minItems": 1}, span]}}
    group = {"type": "object", "minProperties": 1, "additionalProperties": {"type": "object"}}
    return file_schema(
        Settings,
        "mse-opt study file",
        vary=vary | {"description": "For each dotted key of the wall file, a list of values or { min, max, step }."},
        alternatives={
            "type": "object",
            "additionalProperties": group,
            "description": "Groups of named alternatives, each of which sets several keys.",
        },
    )
