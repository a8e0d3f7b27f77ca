"""A wall from its file, or from the same keys in code."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from mse_opt.checks import method_range
from mse_opt.files.catalogs.product_list import read_products
from mse_opt.files.keys.dotted_keys import with_changes
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import capped, shown
from mse_opt.files.reading import PathLike, read_document
from mse_opt.files.walls.basis_file import DEFAULT_BASIS, read_basis, shipped_basis, with_options
from mse_opt.files.walls.format_defaults import with_defaults
from mse_opt.files.walls.short_bases import with_base
from mse_opt.files.walls.wall_rules import inconsistencies
from mse_opt.model.basis import Basis
from mse_opt.model.errors import InputError, OutOfRangeError, Problem, refusal
from mse_opt.model.formats import FORMATS
from mse_opt.model.layout import Layout
from mse_opt.model.version import FORMAT
from mse_opt.model.wall import Wall

__all__ = ["build", "load", "read_document", "with_changes"]

# The keys of a wall file that are not fields of the wall as they stand.
_READ_APART = ("format", "basis", "options", "catalogs", "products")


def load(path: PathLike, changes: Mapping[str, object] | None = None) -> Wall:
    """Read a wall file.

    Parameters
    ----------
    path : str or path-like
        A TOML wall file. The catalogs, basis and survey files that it names are found from its folder.
    changes : mapping, optional
        Values by dotted key, which replace the file's. Write each as in a file, with its unit. None removes a key.

    Returns
    -------
    Wall
        Frozen, in newtons, metres and radians.

    Raises
    ------
    InputError
        With every problem found, if the file cannot be read or used.
    OutOfRangeError
        If the wall is well formed, but outside the range of a method.

    Examples
    --------
    >>> import mse_opt
    >>> wall = mse_opt.load("studies/block-wall.toml", {"wall.height": "10 ft"})
    >>> round(wall.height, 3)
    3.048
    """
    document, file = read_document(path), os.fspath(path)
    try:
        document = with_changes(document, changes) if changes else document
    except InputError as error:
        raise InputError(replace(problem, file=file) for problem in error.problems) from None
    return build(document, folder=Path(path).parent, file=file)


def build(document: Mapping[str, Any], *, folder: PathLike | None = None, file: str = "") -> Wall:
    """Make a wall from a dictionary.

    Parameters
    ----------
    document : mapping
        The tables and keys of a wall file. Values carry their units, as in "5 m"; angles are bare degrees.
    folder : str or path-like, optional
        Where the catalogs, basis and survey files that it names are found. By default, the working folder.
    file : str, optional
        A file name for messages to cite.

    Returns
    -------
    Wall
        Frozen, in newtons, metres and radians.

    Raises
    ------
    InputError
        With every problem found.
    OutOfRangeError
        If the wall is well formed, but outside the range of a method.

    Examples
    --------
    >>> import mse_opt
    >>> sand = {"unit_weight": "19 kN/m3", "friction_angle": 32}
    >>> soils = {"reinforced": sand, "retained": sand, "foundation": sand}
    >>> wall = mse_opt.build({"format": 2, "wall": {"height": "5 m"}, "facing": {"kind": "wrap"}, "soil": soils})
    >>> wall.soil.reinforced.unit_weight
    19000.0
    """
    if not isinstance(document, Mapping):
        raise refusal(file, f"A wall is a table of keys, not {shown(document)}. Use load to read a file.")
    units = document.get("units")
    reader = Reader(file, "SI" if isinstance(units, str) and units.upper() == "SI" else "US")
    format, home = reader.check_format(document), Path(folder or "")
    if document.get("profile") is not None:
        from mse_opt.files.profiles.profile_walls import whole_wall

        return whole_wall(document, home, reader, lambda section: build(section, folder=folder, file=file))
    basis = _basis(document, home, reader, format)
    listed = read_products(document, home, reader)
    given: dict[str, Any] = {"basis": basis, "products": listed.products, "shipped_products": listed.shipped}
    given |= {"file": file, "format": format, "product_sources": listed.sources}
    wall = with_defaults(reader.table(Wall, document, "", given, _READ_APART), reader)
    unread = [problem.place for problem in reader.problems]
    for problem in inconsistencies(wall, complete=listed.complete):
        if not _within(problem.place, unread):
            reader.refuse(problem.place, problem.message)
    if reader.problems:
        raise InputError(capped([*reader.problems, *_refusals_despite(wall, reader.problems)]))
    wall = replace(
        _sorted(wall),
        warnings=tuple(dict.fromkeys(map(str, reader.warnings))),
        given=reader.given | dict(_given_options(document.get("options"), "options")),
        newer_options=_newer_options(basis, document, home),
    )
    if refusals := method_range.refusals(wall):
        raise OutOfRangeError(replace(problem, file=file) for problem in refusals)
    return with_base(wall)


def _basis(document: Mapping[str, Any], folder: Path, reader: Reader, format: int) -> Basis:
    """What cannot be read is passed over, so that the rest can still be checked."""
    name, options = document.get("basis"), document.get("options")
    try:
        resolved = read_basis(DEFAULT_BASIS if name is None else name, folder, reader.file, format=format)
    except InputError as error:
        reader.problems += error.problems
        # Which factors are legal depends on the basis that was meant.
        resolved = shipped_basis(DEFAULT_BASIS, format)
        if isinstance(options, Mapping):
            options = {key: value for key, value in options.items() if key != "combinations"}
    try:
        resolved = resolved if options is None else with_options(resolved, options, reader.file)
    except InputError as error:
        reader.problems += error.problems
    reader.warnings += [Problem("", warning) for warning in resolved.warnings]
    return resolved.basis


def _given_options(raw: object, place: str) -> Iterator[tuple[str, object]]:
    if raw is not None:
        yield place, None if isinstance(raw, Mapping) else raw
    for name, inner in raw.items() if isinstance(raw, Mapping) else ():
        yield from _given_options(inner, f"{place}.{name}")


def _newer_options(basis: Basis, document: Mapping[str, Any], folder: Path) -> dict[str, object]:
    newer = basis if basis.format == FORMAT else _basis(document, folder, Reader(), FORMAT)
    values = {name: getattr(newer, name) for name in FORMATS[FORMAT].options}
    return {name: value for name, value in values.items() if value != getattr(basis, name)}


def _within(place: str, others: list[str]) -> bool:
    return any(place == other or place.startswith(f"{other}.") for other in others)


def _refusals_despite(wall: Wall, problems: list[Problem]) -> list[Problem]:
    """The refusals of a wall that holds placeholders, less those that rest on one."""
    unread = [problem.place for problem in problems]
    for attempt in (wall, wall.with_layouts([None] * len(wall.all_tiers))):
        try:
            with np.errstate(all="ignore"):
                found = method_range.refusals(_sorted(attempt))
        except (ArithmeticError, LookupError, StopIteration, TypeError, ValueError):
            continue
        return [replace(each, file=wall.file) for each in found if not _rests_on(each, unread)]
    return []


def _rests_on(found: Problem, unread: list[str]) -> bool:
    no_basis = any(place.partition(".")[0] in ("basis", "extends", "options") for place in unread)
    # A line of ground with a bad point has no slope to speak of.
    bad_point = any(place.startswith(f"{found.place}.") for place in unread) and found.place.startswith("ground.")
    return (
        bad_point or _within(found.place, unread) or bool(re.search(r"\bnan" + r"|options\." * no_basis, found.message))
    )


def _top_down(layout: Layout | None) -> Layout | None:
    if layout is None:
        return None
    layers = tuple(sorted(layout.layers, key=lambda layer: layer.depth))
    return layout if layers == layout.layers else replace(layout, layers=layers)


def _sorted(wall: Wall) -> Wall:
    layouts = [tier.layout for tier in wall.all_tiers]
    if (ordered := list(map(_top_down, layouts))) != layouts:
        wall = wall.with_layouts(ordered)
    if (abutment := wall.loads.abutment) and abutment.layout:
        wall = replace(wall, loads=replace(wall.loads, abutment=replace(abutment, layout=_top_down(abutment.layout))))
    if wall.search.depths:
        wall = replace(wall, search=replace(wall.search, depths=tuple(sorted(wall.search.depths))))
    return wall
