"""What is typed in the form, as changes to the text of a wall file. Its comments and layout stay."""

import math
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any

import tomlkit

from mse_opt.files.keys.declarations import Shape, joined
from mse_opt.files.keys.dotted_keys import is_position, with_changes
from mse_opt.files.keys.toml_text import dumps, inline
from mse_opt.files.messages import printable
from mse_opt.files.reading import parse_toml
from mse_opt.model.errors import refusal
from mse_opt.web.form_fields import declared, typed_form

_NUMBER = re.compile(r"[-+]?(\d{1,15}(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)


def parsed(text: str) -> dict[str, Any]:
    document = parse_toml(text.encode(), "")
    try:
        repr(document)
    except ValueError:
        raise refusal("", "The file holds a number with thousands of digits. Correct it.") from None
    return document


def _pattern(dotted: str) -> str:
    return ".".join("N" if is_position(part) else part for part in dotted.split("."))


def items_of(typed: str) -> list[str]:
    """A comma between digits belongs to its number, as in 1,200 psf."""
    return [each.strip() for each in re.split(r";|(?<!\d),|,(?!\d)", typed) if each.strip()]


def value_of(typed: str, shape: Shape) -> object:
    """What cannot be understood stays text, so that the wall's reader says what is wrong with it."""
    bare = typed.strip()
    if shape.form == "text":
        return bare
    if bare[:1] in '[{"':
        with suppress(ValueError, TypeError, RecursionError):
            inline(value := tomllib.loads(f"value = {bare}")["value"])
            return value
    if shape.form in ("list", "fixed"):
        return [value_of(each, shape.items[0]) for each in items_of(bare)]
    if _NUMBER.fullmatch(bare) and math.isfinite(float(bare)):
        return int(bare) if bare.lstrip("+-").isdigit() else float(bare)
    return {"true": True, "false": False}.get(bare, bare)


def _at(document: Any, parts: list[str]) -> Any:
    for part in parts:
        if isinstance(document, list) and is_position(part) and 0 < int(part) <= len(document):
            document = document[int(part) - 1]
        elif isinstance(document, dict):
            document = document.get(part)
        else:
            return None
    return document


def _applied(document: dict[str, Any], dotted: str, typed: object) -> dict[str, Any]:
    """`typed` is the text of a field, None to remove a key or a row, or a dictionary for a new row."""
    entry, parts = declared().get(_pattern(dotted).removesuffix(".N")), dotted.split(".")
    if entry is None or not (typed is None or isinstance(typed, str) or typed == {}):
        raise refusal("", "is not a field of the form. Change it in the text of the wall file.", printable(dotted, 100))
    if typed == {}:
        return with_changes(document, {dotted: {}})
    if isinstance(typed, str) and typed.strip():
        value = value_of(typed.encode(errors="replace").decode(), entry.shape)
        # A table that is typed whole replaces the one there.
        return with_changes(
            with_changes(document, {dotted: None}) if isinstance(value, dict) else document, {dotted: value}
        )
    document = with_changes(document, {dotted: None})
    # An empty [backslope] would ask for its slope. An empty row stays, to be filled in, and so does [loads].
    while (parts := parts[:-1]) and not is_position(parts[-1]) and _at(document, parts) in ({}, []):
        table = declared().get(parts[0])
        if len(parts) > 1 or (table and table.default in (None, ())):
            document = with_changes(document, {".".join(parts): None})
    return document


def _rewrite(table: Any, old: Mapping[str, Any], new: Mapping[str, Any], top: bool = False) -> None:
    for name in old.keys() - new.keys():
        del table[name]
    for name, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(name), dict):
            _rewrite(table[name], old[name], value)
        elif name not in old or repr(old[name]) != repr(value):
            if top and isinstance(value, dict):
                table[name] = tomlkit.parse(dumps({name: value}))[name]
            elif isinstance(value, list) and value and isinstance(value[0], dict):
                table[name] = tomlkit.value("[\n" + "".join(f"  {inline(each)},\n" for each in value) + "]")
            else:
                table[name] = tomlkit.value(inline(value))


def _raised(text: str, before: str) -> str:
    """With each new key under the last key of its table, and not under comments that lead the next table."""
    old, lines = {line.partition("=")[0] for line in before.split("\n")}, text.split("\n")
    for at, line in enumerate(lines):
        if re.fullmatch(r"\w+ = .*[^\[]", line) and line.partition("=")[0] not in old:
            above = (place for place in range(at, 0, -1) if lines[place - 1].strip()[:1] not in ("", "#"))
            lines.insert(next(above, at), lines.pop(at))
    return "\n".join(lines)


def _with_comments(text: str, before: str) -> str:
    """With the lines of comment that went with a removed table."""
    old, new, lines = before.split("\n"), text.split("\n"), []
    lost = {line for line in old if line.startswith("#")} - set(new)
    for _, start, end, first, last in SequenceMatcher(None, old, new).get_opcodes() if lost else ():
        lines += [*new[first:last], *(line for line in old[start:end] if line in lost)]
    return "\n".join(lines or new)


def rewritten(text: str, new: Mapping[str, Any]) -> str:
    """`text` with the keys of `new`. Only where its layout cannot take them is it written afresh."""
    if (old := parsed(text)) == new and repr(old) == repr(new):
        return text
    with suppress(Exception):
        styled = tomlkit.parse(text)
        _rewrite(styled, old, new, top=True)
        plain = styled.as_string()
        for changed in (_with_comments(_raised(plain, text), text), plain):
            with suppress(tomllib.TOMLDecodeError):
                if tomllib.loads(changed) == new:
                    return changed
    try:
        return dumps(new)
    except (TypeError, ValueError):
        raise refusal("", "The file holds a bare date, inf or nan. Put it in quotes in the text of the file.") from None


def edited(text: str, changes: list[tuple[str, object]]) -> str:
    document = parsed(text)
    for dotted, typed in changes:
        document = _applied(document, dotted, typed)
    return rewritten(text, document)


def field_values(value: object, place: str = "") -> Iterator[tuple[str, str | int]]:
    """By dotted key: the text of each field, and the number of entries of each table and list of tables."""
    shape = entry.shape if (entry := declared().get(_pattern(place))) else None
    if isinstance(value, dict) and (shape is None or shape.form == "table"):
        inside = list(value.items())
    elif isinstance(value, list) and shape and shape.form == "list" and shape.items[0].form == "table":
        inside = [(str(number), each) for number, each in enumerate(value, 1)]
    else:
        yield place, typed_form(value)
        return
    yield place, len(inside)
    for name, each in inside:
        yield from field_values(each, joined(place, name))
