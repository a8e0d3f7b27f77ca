"""Design bases: the shipped ones, a user's files that extend them, and a wall's [options] on top."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from mse_opt.files import limits
from mse_opt.files.keys.declarations import entries, joined
from mse_opt.files.keys.dotted_keys import copied, dotted_key, merged
from mse_opt.files.keys.model_reader import Reader
from mse_opt.files.messages import listed, shown, suggestion
from mse_opt.files.named_files import named_file
from mse_opt.files.reading import parse_toml, read_bytes, read_document
from mse_opt.files.walls.basis_rules import FACTOR_TABLES, check_basis
from mse_opt.model.basis import Basis
from mse_opt.model.errors import refusal
from mse_opt.model.formats import FORMATS
from mse_opt.model.version import FIRST_FORMAT

DEFAULT_BASIS = "fhwa-2009"
_IN_ORDER = (DEFAULT_BASIS, "aashto-1996", "aashto-1998", "cdot-b504", "fhwa-2001", "penndot-2012", "aashto-2024")
_NINTH_EDITION = re.compile(r"aashto\W*(lrfd\W*)?(2020|9(th)?)", re.IGNORECASE)
# How the program MSEW departs from the FHWA manual (FHWA/TX-05/0-4485-1, 3.15).
MSEW = MappingProxyType(
    {"stress_at": "tributary-ends", "slope_run": "active-zone", "tier_cover": "top-of-wall", "slope_on_tiers": False}
)
_FOLDER = Path(__file__).parents[2] / "model" / "bases"
_MOST_REMEMBERED = 256
_parsed = lru_cache(maxsize=32)(parse_toml)


class Resolved(NamedTuple):
    """A basis, with the keys as written that a child merges into."""

    basis: Basis
    document: dict[str, Any]
    warnings: tuple[str, ...] = ()


# By the parent's identity and the child's content. Each value holds its parent, so that identity is not reused.
_remembered: dict[tuple[object, ...], tuple[Resolved, Resolved]] = {}


@cache
def shipped_bases() -> tuple[str, ...]:
    """The default first, and each new one last, so that a column of `compare` keeps its place."""
    return (*_IN_ORDER, *sorted({path.stem for path in _FOLDER.glob("*.toml")} - set(_IN_ORDER)))


@cache
def shipped_basis(name: str, format: int = FIRST_FORMAT) -> Resolved:
    document = read_document(_FOLDER / f"{name}.toml")
    parent = shipped_basis(document["extends"], format).document if "extends" in document else {}
    own = {key: value for key, value in document.items() if key not in ("format", "extends")}
    basis, whole = _extend(parent, own if parent else own | dict(FORMATS[format].options), Reader(name), "")
    return Resolved(replace(basis, name=name, shipped=name, format=format), whole)


def read_basis(
    name: object, folder: Path, file: str = "", chain: tuple[str, ...] = (), format: int = FIRST_FORMAT
) -> Resolved:
    """A shipped basis by its name, or a file by its path from `folder`. `format` is the wall file's."""
    place = "extends" if chain else "basis"
    if not isinstance(name, str):
        raise refusal(file, f"is {shown(name)}, which is not a name. Write one such as {shown(DEFAULT_BASIS)}.", place)
    if name.strip().lower() in shipped_bases():
        return shipped_basis(name.strip().lower(), format)
    path = named_file(folder, name, file, place)
    if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file can raise)
        advice = suggestion(name, shipped_bases())
        if _NINTH_EDITION.fullmatch(name.strip()):
            advice = 'Use "aashto-2024", the next edition, which rests on notes from both.'
        raise refusal(file, f"is {shown(name)}, which is neither a shipped basis nor a file. {advice}", place)
    identity = os.path.realpath(path)
    if identity in chain:
        raise refusal(file, f"is {shown(name)}, which leads back to this file. Extend a shipped basis.", place)
    if len(chain) >= limits.BASIS_FILES:
        raise refusal(file, f"passes the limit of {limits.BASIS_FILES} basis files in a chain. Merge some.", place)
    data = read_bytes(path, limits.TOML_BYTES)
    document = _parsed(data, str(path))
    reader = Reader(str(path))
    reader.check_format(document)
    if "extends" not in document:
        reader.refuse("extends", f"is missing. Name the basis that this one changes, such as {shown(DEFAULT_BASIS)}.")
    reader.finish()
    parent = read_basis(document["extends"], path.parent, str(path), (*chain, identity), format)
    own = {key: value for key, value in document.items() if key not in ("format", "extends")}
    return _child(parent, own, name, reader, "")


def with_options(parent: Resolved, options: object, file: str = "") -> Resolved:
    if not isinstance(options, Mapping):
        raise refusal(file, f"is {shown(options)}, but must be a table. Start it with the line [options].", "options")
    return _child(parent, copied(options), parent.basis.name, Reader(file), "options") if options else parent


def _child(parent: Resolved, own: dict[str, Any], name: str, reader: Reader, place: str) -> Resolved:
    try:
        content = (id(parent), name, place, repr(own))
    except ValueError:
        raise refusal(reader.file, "holds a number with thousands of digits. Correct it.", place) from None
    if content not in _remembered:
        basis, document = _extend(parent.document, own, reader, place)
        shipped = shipped_basis(parent.basis.shipped, parent.basis.format).basis
        overrides = {dotted_key(path): value for path, value in _differences(basis, shipped, document)}
        if dropped := dropped_tables(basis, shipped):
            overrides["replaces"] = dropped
        basis = replace(basis, name=name, shipped=shipped.name, format=shipped.format, overrides=overrides)
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        warnings = (*parent.warnings, *map(str, reader.warnings))
        _remembered[content] = (parent, Resolved(basis, document, warnings))
    return _remembered[content][1]


def _extend(parent: dict[str, Any], own: dict[str, Any], reader: Reader, place: str) -> tuple[Basis, dict[str, Any]]:
    own = dict(own)
    msew, replaced = own.pop("msew", False), own.pop("replaces", [])
    if msew is True:
        own = {**MSEW, **own}
    elif msew is not False:
        reader.refuse(joined(place, "msew"), f"is {shown(msew)}. Write true or false, without quotes.")
    tables = [name for name, entry in entries(Basis).items() if entry.shape.form in ("table", "mapping")]
    if not isinstance(replaced, list) or any(name not in tables for name in replaced):
        reader.refuse(joined(place, "replaces"), f"must be a list of tables from {listed(map(shown, tables), 'and')}.")
        replaced = []
    old, new = parent.get("design_format"), str(own.get("design_format")).strip().upper()
    if old and new in ("LRFD", "ASD") and new != old:
        # Factors of one format mean nothing in the other, so none is inherited.
        if missing := [name for name in FACTOR_TABLES if name not in own]:
            reader.refuse(
                joined(place, "design_format"),
                f"changes {old} to {new}, but the factors of {old} would remain. "
                f"Give {listed(missing, 'and')} in full, or start from a basis in {new}.",
            )
            del own["design_format"]
        else:
            replaced = [*replaced, *FACTOR_TABLES]
    document = merged({name: value for name, value in parent.items() if name not in replaced}, own)
    basis = reader.table(Basis, document, place, others=("msew", "replaces"))
    check_basis(basis, reader, place)
    reader.finish()
    document["design_format"] = basis.design_format
    return basis, document


def dropped_tables(basis: Basis, shipped: Basis) -> list[str]:
    """The tables that lack a name that the shipped basis has, which no merge could remove."""
    mappings = (name for name, entry in entries(Basis).items() if entry.shape.form == "mapping")
    return [name for name in mappings if getattr(shipped, name).keys() - getattr(basis, name).keys()]


def _differences(
    mine: Any, shipped: Any, written: Any, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], object]]:
    if mine == shipped:
        return
    if is_dataclass(mine):
        for name, entry in entries(type(mine)).items():
            value = getattr(mine, name)
            # Where a table was replaced, a key left out has gone back to its default.
            if name in written or shipped is not None:
                inner = written.get(name, entry.default)
                yield from _differences(value, getattr(shipped, name, None), inner, (*path, name))
    elif isinstance(mine, Mapping):
        for name, inner in written.items():
            yield from _differences(mine[str(name)], (shipped or {}).get(name), inner, (*path, str(name)))
    else:
        yield path, written
