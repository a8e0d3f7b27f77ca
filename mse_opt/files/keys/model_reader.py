"""Reads any dataclass of the model from a file's tables, and gathers every problem on the way.

A value that cannot be read leaves a placeholder: NaN for a number, so that no comparison with it holds.
Cross-checks can then run on the rest. An object with placeholders must never leave this package.
"""

import math
from collections.abc import Collection, Mapping
from typing import Any, TypeVar, cast

from mse_opt.files import limits
from mse_opt.files.keys.declarations import Entry, Shape, entries, groups, holds_tables, joined, kinds
from mse_opt.files.keys.scalars import choice, read_scalar
from mse_opt.files.messages import MisreadError, capped, listed, printable, shown
from mse_opt.files.values.plausibility import doubt
from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.display import System
from mse_opt.model.errors import InputError, Problem
from mse_opt.model.version import FIRST_FORMAT, FORMAT

Model = TypeVar("Model")
_COMPOUND = frozenset(("table", "list", "fixed", "mapping", "either"))


def read_table(model: type[Model], table: object, place: str = "", *, file: str = "", **given: Any) -> Model:
    """One dataclass from one table, or an InputError. `given` sets the fields that are not keys."""
    reader = Reader(file)
    result = reader.table(model, table, place, given)
    reader.finish()
    return result


class Reader:
    def __init__(self, file: str = "", system: System = "US") -> None:
        self.file = file
        self.system = system
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        # Each key that was read, with its value as written; a table's is None.
        self.given: dict[str, object] = {}
        self._root: Any = None

    def refuse(self, place: str, message: str) -> None:
        self.problems.append(Problem(place, message, self.file))

    def finish(self) -> None:
        if self.problems:
            raise InputError(capped(self.problems))

    def check_format(self, document: Mapping[str, Any]) -> int:
        """The document's format. A newer one is refused alone, since its keys would only make noise."""
        given = document.get("format", FIRST_FORMAT)
        if type(given) is int and given > FORMAT:
            message = f"is {shown(given)}, but this version of mse-opt reads up to format {FORMAT}. Upgrade mse-opt."
            raise InputError([Problem("format", message, self.file)])
        if type(given) is not int or given < FIRST_FORMAT:
            self.refuse("format", f"is {shown(given)}, which is not a known format. Write format = {FORMAT}.")
            return FIRST_FORMAT
        return given

    def table(
        self,
        model: type[Model],
        raw: object,
        place: str = "",
        given: Mapping[str, Any] | None = None,
        others: Collection[str] = (),
        within: Any = None,
    ) -> Model:
        """`others` are keys of the table that the caller reads itself. `within` is the model of the whole file."""
        if self._root is None:
            # The outermost table says what kind of file a hint is for. One reader may read several.
            self._root = within or model
            try:
                return self.table(model, raw, place, given, others)
            finally:
                self._root = None
        values = dict(given or ())
        grouped = groups(cast(Any, model))
        if not isinstance(raw, Mapping):
            self._misshapen(raw, place, "table", f"Give it keys such as {listed(list(entries(model))[:3], 'and')}.")
            return model(**_placeholders(model) | values)
        for group, known in grouped.items():
            if group is None:
                beside = (*others, *filter(None, grouped)) if len(grouped) > 1 else others
                self._keys(known, raw, place, beside, values)
            elif isinstance(inner := raw.get(group, {}), Mapping):
                self._keys(known, inner, joined(place, group), (), values)
            else:
                self._misshapen(inner, joined(place, group), "table", f"Start it with the line [{group}].")
                values |= {name: _placeholder(entry.shape, entry) for name, entry in known.items()}
        least, most = values.get("min"), values.get("max")
        if isinstance(least, float | int) and isinstance(most, float | int) and least - most > abs(most) * ROUNDING:
            self.refuse(
                joined(place, "min"), f"is {shown(raw['min'])}, above the max of {shown(raw['max'])}. Swap them."
            )
        return model(**values)

    def _keys(
        self,
        known: dict[str, Entry],
        raw: Mapping[Any, Any],
        place: str,
        others: Collection[str],
        values: dict[str, Any],
    ) -> None:
        prefix = f"{place}." if place else ""
        for name, value in raw.items():
            if entry := known.get(name):
                if value is not None:
                    values[name] = self.value(value, entry.shape, entry, prefix + name)
            elif name not in others and len(self.problems) <= limits.PROBLEMS:
                meant = self._unknown(str(name), value, place, [*known, *others])
                if meant in known and meant not in raw:
                    values[meant] = _placeholder(known[meant].shape, known[meant])
        for name, entry in known.items():
            if name not in values and entry.required:
                self.refuse(prefix + name, f"is missing. {_wanted(entry, prefix + name)}")
                values[name] = _placeholder(entry.shape, entry)

    def _unknown(self, name: str, value: object, place: str, known: list[str]) -> str:
        from mse_opt.files.keys.hints import key_hint

        hint = key_hint(name, value, self._root, place, known)
        self.refuse(joined(place, printable(name)), f"is not a known key. {hint.advice}")
        return hint.key

    def value(self, raw: object, shape: Shape, entry: Entry, place: str) -> Any:
        self.given[place] = None if holds_tables(shape) else raw
        if shape.form in _COMPOUND:
            return self._compound(raw, shape, entry, place)
        try:
            value = read_scalar(raw, shape, entry, self.system)
        except MisreadError as error:
            self.refuse(place, f"is {shown(raw)}, {error}")
            return _placeholder(shape, entry)
        if shape.form == "float" and (warning := doubt(raw, value, entry.key, self.system)):
            self.warnings.append(Problem(place, warning))
        return value

    def _compound(self, raw: object, shape: Shape, entry: Entry, place: str) -> Any:
        if shape.form == "table":
            return self.table(shape.model, raw, place)
        if shape.form == "either":
            return self._either(raw, shape, entry, place)
        limit = limits.list_items(entry.name)
        if shape.form == "mapping" and not isinstance(raw, Mapping):
            self._misshapen(raw, place, "table", "Write it as { name = value }.")
        elif not isinstance(raw, Mapping if shape.form == "mapping" else list | tuple):
            advice = f"Start each with [[{place}]]." if isinstance(raw, Mapping) else "Put its values in [ ]."
            self._misshapen(raw, place, "list", advice)
        elif (count := len(raw)) > limit:
            self.refuse(place, f"has {count:,} entries, beyond the limit of {limit:,}. Use fewer.")
        elif isinstance(raw, Mapping):
            item = shape.items[0]
            return {str(name): self.value(raw[name], item, entry, joined(place, printable(str(name)))) for name in raw}
        elif shape.form == "fixed" and count != len(shape.items):
            self.refuse(place, f"has {count} values. Give exactly {len(shape.items)}.")
        elif count == 0 and entry.default != ():
            self.refuse(place, f"is empty. Give at least one{'' if entry.required else ', or leave the key out'}.")
        else:
            items = shape.items if shape.form == "fixed" else shape.items * count
            return tuple([self.value(raw[at], item, entry, f"{place}.{at + 1}") for at, item in enumerate(items)])
        return _placeholder(shape, entry)

    def _either(self, raw: object, shape: Shape, entry: Entry, place: str) -> Any:
        """None, if the alternatives are tables and `kind` names none of them."""
        if not (models := kinds(shape)):
            return self.value(raw, self._fitting(raw, shape, entry), entry, place)
        if not isinstance(raw, Mapping):
            self._misshapen(raw, place, "table", "Give it a kind and that kind's keys.")
        elif "kind" not in raw:
            self.refuse(joined(place, "kind"), f"is missing. Give {listed(map(shown, models))}.")
        else:
            try:
                return self.table(models[choice(raw["kind"], tuple(models))], raw, place)
            except MisreadError as error:
                self.refuse(joined(place, "kind"), f"is {shown(raw['kind'])}, {error}")
        return None

    def _fitting(self, raw: object, shape: Shape, entry: Entry) -> Shape:
        """The first alternative that reads the value, or else the first of its form, to word the refusal."""
        for item in shape.items:
            trial = Reader()
            trial._root = self._root
            trial.value(raw, item, entry, "")
            if not trial.problems:
                return item
        forms = ("table", "mapping") if isinstance(raw, Mapping) else ("list", "fixed") if isinstance(raw, list) else ()
        return next((item for item in shape.items if item.form in forms), shape.items[0])

    def _misshapen(self, raw: object, place: str, form: str, advice: str) -> None:
        self.refuse(place, f"is {shown(raw)}, but must be a {form}. {advice}")


def _wanted(entry: Entry, place: str) -> str:
    if entry.shape.form == "table":
        needed = [name for name, inner in entries(entry.shape.model).items() if inner.required]
        return f"Add the table [{place}]" + (f" with {listed(needed, 'and')}." if needed else ".")
    if entry.shape.form == "choice":
        return f"Give {listed(map(shown, entry.shape.choices))}."
    return f"Add it. {entry.key.meaning}"


def _placeholders(model: Any) -> dict[str, Any]:
    return {name: _placeholder(entry.shape, entry) for name, entry in entries(model).items()}


def _placeholder(shape: Shape, entry: Entry) -> Any:
    if shape.form == "float":
        return math.nan
    if shape is entry.shape and not entry.required:
        return entry.default
    match shape.form:
        case "table":
            return shape.model(**_placeholders(shape.model))
        case "fixed":
            return tuple(_placeholder(item, entry) for item in shape.items)
        case "choice":
            return shape.choices[0]
    return {"int": 0, "bool": False, "text": "", "list": (), "mapping": {}}.get(shape.form)
