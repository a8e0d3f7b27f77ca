"""Any dataclass of the model as a flat list of its keys, so that a new key reaches the reports by itself."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, is_dataclass
from typing import Any

from mse_opt.files.keys.declarations import entries
from mse_opt.files.values.money import PRICE_UNITS
from mse_opt.files.values.units import unit as find_unit
from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.model.prices import Price
from mse_opt.report import amounts
from mse_opt.report.document import Cell, Notation, Number, Row, Table, with_unit
from mse_opt.report.input_names import input_name, input_symbol, table_name
from mse_opt.report.parts.worksheet import marked

# An input is printed as it was typed. One with more digits than this came from a change of units, and is rounded.
_SIGNIFICANT = 6
_DATUMS = {
    r"water\.(behind|front)": "above the pad",
    r"ground\..*\.distance": "from the face",
    r"ground\..*\.rise": "above the top of the wall",
    r"ground\..*\.fall": "below the ground at the face",
}


@dataclass(frozen=True)
class Setting:
    key: str
    meaning: str
    value: Number | str
    unit: str = ""

    @property
    def text(self) -> str:
        return with_unit(str(self.value), self.unit)


def shown(value: Any, dimension: Dimension, display: Display) -> tuple[Number | str, str]:
    """A value and its unit."""
    if isinstance(value, bool):
        return "yes" if value else "no", ""
    if isinstance(value, str):
        return value, ""
    if isinstance(value, Price):
        per = PRICE_UNITS[value.per][display.system == "SI"]
        size = found.size if (found := find_unit(per, trade=True)) else 1.0
        return amounts.trimmed(value.amount * size, 2), f"{value.currency}/{amounts.typeset(per)}"
    if isinstance(value, tuple):
        parts = [shown(item, dimension, display) for item in value]
        return " / ".join(str(part) for part, _ in parts), parts[0][1] if parts else ""
    if dimension == "slope" and not display.value(value, dimension).is_integer() and (text := amounts.gradient(value)):
        return f"{text} ({math.degrees(value):.2f}°)", ""
    number = display.value(value, dimension)
    typed = math.isclose(float(f"{number:.{_SIGNIFICANT}g}"), number, rel_tol=1e-9)
    return amounts.trimmed(number, 0, _SIGNIFICANT) if typed else amounts.trimmed(number), amounts.unit(
        display, dimension
    )


def datum(key: str) -> str:
    """What an input is measured from, where its name does not say."""
    return next((text for pattern, text in _DATUMS.items() if re.fullmatch(pattern, key)), "")


def settings(instance: Any, display: Display, prefix: str = "", but: Collection[str] = ()) -> Iterator[Setting]:
    """Every key that has a value, defaults included. `but` names fields to leave out, at any depth."""
    for name, entry in entries(type(instance)).items():
        value, key = getattr(instance, name), prefix + (f"{entry.key.table}.{name}" if entry.key.table else name)
        if name in but or value is None or value == ():
            continue
        if isinstance(value, tuple) and is_dataclass(value[0]):
            value = dict(enumerate(value, 1))
        parts = {f"{key}.{part}": item for part, item in value.items()} if isinstance(value, Mapping) else {key: value}
        for place, item in parts.items():
            if is_dataclass(item) and not isinstance(item, Price):
                yield from settings(item, display, f"{place}.", but)
            else:
                meaning = entry.key.meaning.removesuffix(".")
                yield Setting(place, meaning, *shown(item, entry.key.dimension, display))


def symbol_cell(key: str) -> Notation | None:
    return Notation(marked(symbol)) if (symbol := input_symbol(key)) else None


def settings_table(found: Iterable[Setting], caption: str = "", of_parts: bool = False) -> Table:
    """By name and symbol. With `of_parts`, a first column says which part of the wall each belongs to."""
    rows: list[tuple[Cell, ...]] = []
    last = None
    for each in found:
        part = table_name(each.key.rpartition(".")[0])
        name = ", ".join(filter(None, (input_name(each.key), datum(each.key))))
        cells = (part if part != last else None, name, symbol_cell(each.key), each.value, each.unit)
        rows, last = [*rows, cells], part
    kept = [at for at in range(5) if (at or of_parts) and (at != 2 or any(cells[2] for cells in rows))]
    headers = ("Of", "Input", "Symbol", "Value", "Unit")
    return Table([headers[at] for at in kept], [Row([cells[at] for at in kept]) for cells in rows], caption)
