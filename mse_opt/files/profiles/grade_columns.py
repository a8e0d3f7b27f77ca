"""Which columns of a table hold the stations, the top and the bottom."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from mse_opt.files import limits
from mse_opt.files.profiles.stations import unit_size
from mse_opt.files.tables.cell_values import cell_text
from mse_opt.model.display import System

Side: TypeAlias = Literal["top", "bottom"]
SIDES: tuple[Side, ...] = ("top", "bottom")

_STATION = r"(?:wall|top|bottom|pvi|vpi)?(?:station|stationing|sta|stn|chainage|ch)(?:top|bottom)?"
_FILLER = r"\b(?:elevations?|elev|el|levels?|grades?|of|the|at|line|profile|z)\b"
_PLAIN: dict[Side, str] = {
    "top": r"top(?:wall|coping)?|walltop|tow|tw|upper",
    "bottom": r"(?:bottom|bot|btm|toe)(?:wall)?|wall(?:bottom|toe)|bow|bw|lower",
}
# The headings of a road's profile, which give a wall that holds up a fill.
_OF_A_ROAD: dict[Side, str] = {
    "top": r"design|proposed|finish(?:ed)?|fg|(?:proposed|finished)ground",
    "bottom": r"existing|ground|eg|og|(?:existing|original|natural)ground",
}


class Heading(NamedTuple):
    position: int
    title: str
    size: float | None  # of the unit that it states


class Columns(NamedTuple):
    """Those of one line. `guessed` if the heading names a road's line rather than a wall's. `rivals` fit as well."""

    station: Heading
    elevation: Heading
    guessed: bool
    rivals: tuple[Heading, ...]


def _heading(position: int, cell: object, system: System) -> Heading:
    text = cell_text(cell)[: limits.VALUE_CHARACTERS]
    for pattern in (r"(.*?)\s*[\[(]([^\[\]()]*)[\])]", r"(.*?)(?:[\s,_/]+in)?[\s,_/]+(\S+)"):
        if (found := re.fullmatch(pattern, text)) and (size := unit_size(found[2], system)):
            return Heading(position, found[1], size)
    return Heading(position, text, None)


def _word(title: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", title).lower()
    return re.sub(r"[\W_]", "", re.sub(_FILLER, "", spaced))


def is_station(cell: object) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(_STATION, _word(_heading(0, cell, "US").title)))


def grade_columns(cells: Sequence[object], names: Mapping[Side, str | None], system: System) -> dict[Side, Columns]:
    """Empty unless the row is a header. A line takes its own stations, or else the nearest to its left."""
    headings = [_heading(at, cell, system) for at, cell in enumerate(cells[: limits.COLUMNS]) if isinstance(cell, str)]
    stations = [each for each in headings if is_station(cells[each.position])]
    others, found = [each for each in headings if each.title and each not in stations], {}
    for side, name in names.items() if stations else ():
        if name is not None:
            wanted = " ".join(name.casefold().split())
            plain = [
                each for each in others if wanted in (each.title.casefold(), cell_text(cells[each.position]).casefold())
            ]
        else:
            plain = [each for each in others if re.fullmatch(_PLAIN[side], _word(each.title))]
        of_a_road = [each for each in others if name is None and re.fullmatch(_OF_A_ROAD[side], _word(each.title))]
        if fitting := plain or of_a_road:
            # A column of stations may say whose they are.
            other = "top" if side == "bottom" else "bottom"
            own = (
                [each for each in stations if side in _word(each.title)]
                or [each for each in stations if other not in _word(each.title)]
                or stations
            )
            station = next((each for each in reversed(own) if each.position < fitting[0].position), own[0])
            found[side] = Columns(station, fitting[0], not plain, tuple(fitting[1:]))
    return found
