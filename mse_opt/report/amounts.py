"""The model's values as cells and headers, in the shown units."""

import math

from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.report.document import Number, with_unit

# Enough for a reader to get each result again from the values printed before it.
_SIGNIFICANT = 4
_MOST_DECIMALS = 7


def typeset(label: str) -> str:
    """A unit as it is printed rather than typed."""
    return {"deg": "°", "um": "µm"}.get(label) or label.translate(str.maketrans("23-", "²³·"))


def unit(display: Display, dimension: Dimension) -> str:
    return typeset(display.label(dimension))


def header(name: str, display: Display, dimension: Dimension) -> str:
    return f"{name} [{unit(display, dimension)}]" if dimension != "number" else name


def amount(value: float, display: Display, dimension: Dimension) -> Number:
    """With the unit's usual decimals, so that a column lines up."""
    return Number(display.value(value, dimension), len(display.number(0, dimension).partition(".")[2]))


def trimmed(value: float, least_decimals: int = 0, significant: int = _SIGNIFICANT) -> Number:
    """To so many significant digits, without the zeros at the end."""
    wanted = significant - 1 - math.floor(math.log10(abs(value))) if value else 0
    decimals = min(max(wanted, least_decimals), _MOST_DECIMALS)
    return Number(value, len(f"{value:.{decimals}f}".partition(".")[2].rstrip("0")))


def precise(value: float, display: Display, dimension: Dimension) -> Number:
    """For an input, or a line of a calculation."""
    usual = amount(value, display, dimension)
    return trimmed(usual.value, usual.decimals)


def quantity(value: float, display: Display, dimension: Dimension) -> str:
    """For a sentence or a label."""
    return with_unit(str(precise(value, display, dimension)), unit(display, dimension))


def rounded(value: float, display: Display, dimension: Dimension) -> str:
    """The same, with the unit's usual decimals."""
    return with_unit(str(amount(value, display, dimension)), unit(display, dimension))


def estimate(value: float, display: Display) -> str:
    """A movement, to no more figures than it is known."""
    return f"{trimmed(display.value(value, 'size'), significant=2)} {unit(display, 'size')}"


def gradient(slope: float) -> str | None:
    """As in "2.5H:1V", if the run is a round number."""
    run = str(trimmed(1 / math.tan(slope), significant=6))
    return f"{run}H:1V" if len(run) <= 4 else None
