"""One value of a file, by the shape and key that the model declares for it."""

import re
from datetime import date
from numbers import Integral
from typing import Any

from mse_opt.files import limits
from mse_opt.files.keys.declarations import Entry, Shape
from mse_opt.files.messages import MisreadError, listed, shown
from mse_opt.files.values.money import price
from mse_opt.files.values.quantities import bounded, quantity
from mse_opt.model.display import System


def read_scalar(raw: object, shape: Shape, entry: Entry, system: System = "US") -> Any:
    key = entry.key
    match shape.form:
        case "float" if key.dimension == "cost":
            return bounded(price(raw, ("length",)).amount, key, entry.name, system)
        case "float":
            if isinstance(raw, str) and entry.name.endswith("acceleration"):
                raw = raw.strip().removesuffix("g")
            return bounded(quantity(raw, key.dimension), key, entry.name, system)
        case "int":
            return bounded(_whole(raw), key, entry.name, system)
        case "text" if entry.name == "date" and isinstance(raw, date):
            return raw.isoformat()
        case "text":
            return _text(raw)
        case "choice":
            return choice(raw, shape.choices)
        case "price":
            return price(raw, key.per)
        case "bool" if not isinstance(raw, bool):
            raise MisreadError("which is not true or false. Write one of those, without quotes.")
    return raw


def _whole(raw: object) -> int:
    value = quantity(raw, "number")
    if not value.is_integer():
        raise MisreadError("which is not a whole number. Give one.")
    return int(raw) if isinstance(raw, Integral) else int(value)


def _text(raw: object) -> str:
    if not isinstance(raw, str):
        raise MisreadError("which is not text. Write text in quotes.")
    if len(raw) > limits.TEXT_CHARACTERS:
        raise MisreadError(f"which is longer than the limit of {limits.TEXT_CHARACTERS:,} characters. Shorten it.")
    if not raw.isascii() and re.search("[\ud800-\udfff]", raw):
        raise MisreadError("which holds a broken character. Retype it.")
    # Control characters would be obeyed by a terminal, and cannot be stored in a workbook.
    return (raw if raw.isprintable() else re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", " ", raw)).strip()


def folded(text: str) -> str:
    """Without letter case, spaces, hyphens or underscores."""
    return re.sub(r"[\s_\u200b\ufeff-]+", "", text).casefold()


def choice(raw: object, choices: tuple[Any, ...]) -> Any:
    for known in choices:
        if type(raw) is type(known) and raw == known:
            return known
    advice = "Choose one of those."
    if isinstance(raw, str):
        for known in choices:
            if folded(raw) == folded(str(known)):
                return known
        from mse_opt.files.keys.choice_hints import choice_hint

        advice = choice_hint(raw, [str(known) for known in choices]) or advice
    raise MisreadError(f"which is not {listed(map(shown, choices))}. {advice}")
