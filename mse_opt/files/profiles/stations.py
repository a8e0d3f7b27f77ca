"""Stations and elevations as surveys write them, and the lines that a survey file holds."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from mse_opt.files.messages import MisreadError
from mse_opt.files.values.numerals import Marks, settle
from mse_opt.files.values.quantities import short
from mse_opt.mechanics.constants import FOOT, INCH
from mse_opt.model.display import System
from mse_opt.model.whole_wall.grades import Line

SURVEY_FOOT = 1200 / 3937
# No station or elevation on Earth is near it.
_FARTHEST = 1e8
_UNITS = {
    FOOT: r"'|ft|feet|foot|(?:int|intl|international)(?:ft|feet|foot)|ift",
    SURVEY_FOOT: r"(?:us|ussurvey|survey)(?:ft|feet|foot)|ftus|sft",
    1.0: r"m|met(?:er|re)s?",
    1e-3: r"mm|millimet(?:er|re)s?",
    1e-2: r"cm|centimet(?:er|re)s?",
    INCH: r'"|in|inch|inches',
}
_FIGURE = re.compile(r"(?:sta\.?|el\.?|elev\.?)? ?([+-]?) ?(?:(\d+)\+)?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?(.*)")


class Figure(NamedTuple):
    """`size` is that of its own unit, if it shows one. `digits` counts those between a plus sign and the point."""

    value: float
    size: float | None = None
    digits: int = 0


@dataclass(frozen=True)
class NamedLine:
    """`between` gives the line, and refuses or warns of what is wrong with it between two stations."""

    name: str
    start: float
    end: float
    between: Callable[[float, float], Line]


@dataclass(frozen=True)
class Surveyed:
    """A line is None where the wall file gives one elevation for it. `size` is the metres in one unit of station."""

    top: NamedLine | None
    bottom: NamedLine | None
    size: float
    source: str = ""


def unit_size(text: str, system: System) -> float | None:
    """A wall shown in feet keeps the stations of its plans, so there a survey foot counts as a foot."""
    word = re.sub(r"[\s._()\[\]-]", "", text.lower()).replace("′", "'")
    size = next((size for size, pattern in _UNITS.items() if re.fullmatch(pattern, word)), None)
    return FOOT if size == SURVEY_FOOT and system == "US" else size


def figure(text: str, system: System, marks: Marks = "point", station: bool = False) -> Figure:
    # After a plus sign, a comma can only be a decimal mark.
    text = re.sub(r"(?<=\d) ?\+ ?(\d+)[.,]?(\d*)", r"+\1.\g<2>0000", short(text).lower())
    found = _FIGURE.fullmatch(settle(text, marks))
    if not found or (found[2] and not station):
        example = "a station as 12+34.56, 1+234.567 or a plain number" if station else "an elevation as in 104.25"
        raise MisreadError(f"which is not {'a station' if station else 'a number'}. Write {example}.")
    sign, whole, rest, mark = found.groups()
    size, digits = unit_size(mark, system), len(rest.partition(".")[0]) if whole else 0
    if mark and size is None:
        raise MisreadError("which does not end in a known unit. Write ft or m after it, or nothing.")
    if whole and digits not in (2, 3):
        raise MisreadError("which has neither two nor three digits after its plus sign. Write 12+05 or 1+205.")
    return Figure(
        within_reach((float(whole or 0) * 10**digits + float(rest)) * (-1 if sign == "-" else 1)), size, digits
    )


def within_reach(value: float) -> float:
    if not (math.isfinite(value) and abs(value) < _FARTHEST):
        raise MisreadError("which is far beyond any station or elevation. Check the number.")
    return value


def level_named(name: str | None, system: System) -> float | None:
    """The elevation that `profile.top` or `profile.bottom` gives in place of a name, as in "780 ft"."""
    try:
        found = figure(name or "", system)
    except MisreadError:
        return None
    return None if found.size is None else found.value * found.size
