"""Which inputs a wall's calculation reads, and which assumptions of its basis change a figure in it."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

import numpy as np

from mse_opt.analysis.governing import rows, tier_batches
from mse_opt.analysis.notices.unused_keys import Usage
from mse_opt.analysis.takeoff import takeoff
from mse_opt.model.keys import changed
from mse_opt.model.wall import Wall

Calculation = Callable[[Wall], object]
_NUDGE = 1.03
# Tried in place of zero: one of the size of a factor or a length, and one of a force or a weight in SI units.
_FOR_ZERO = (0.5, 1e4)


def limit_states(wall: Wall) -> object:
    """The figures of every check but global stability."""
    return [
        (row.check.check, row.check.demand, row.check.capacity, row.check.required)
        for row in rows(wall, tier_batches(wall))
    ]


def stability_model(wall: Wall) -> None:
    """All that global stability takes from the wall, without its search."""
    if wall.stability_in_force:
        from mse_opt.stability.critical_surface import trials

        trials(wall)


def whole_check(wall: Wall) -> None:
    limit_states(wall)
    takeoff(wall)
    stability_model(wall)


def keys_read(wall: Wall, keys: Collection[str], calculation: Calculation) -> set[str]:
    """Of these dotted keys, given or not."""
    tables = {key.rsplit(".", depth)[0] for key in keys for depth in range(key.count(".") + 1)}
    usage = Usage(changed(wall, stability=wall.stability or wall.stability_in_force), watch=tables)
    calculation(usage.wall)
    return usage.read & set(keys)


def _others(value: Any, choices: tuple[Any, ...]) -> Iterator[Any]:
    if choices:
        yield from (each for each in choices if each != value)
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        yield value - 1 if value else 1
    elif isinstance(value, float):
        yield from (value * _NUDGE,) if value else _FOR_ZERO
    elif isinstance(value, tuple) and value and isinstance(value[0], float):
        yield tuple(each * _NUDGE or _FOR_ZERO[0] for each in value)


class Influence:
    """Tells by trying: an assumption counts if another value of it changes some figure of the `calculation`."""

    def __init__(self, wall: Wall, calculation: Calculation) -> None:
        self._wall, self._calculation, self._figures = wall, calculation, calculation(wall)

    def _changes(self, **options: object) -> bool:
        try:
            with np.errstate(all="ignore"):
                return (
                    self._calculation(changed(self._wall, basis=changed(self._wall.basis, **options))) != self._figures
                )
        except (ArithmeticError, LookupError, ValueError, AssertionError, TypeError):
            # The other value does not even suit this wall.
            return True

    def of_option(self, name: str, choices: tuple[Any, ...]) -> bool:
        return any(self._changes(**{name: other}) for other in _others(getattr(self._wall.basis, name), choices))

    def of_load_factor(self, name: str, choices: tuple[Any, ...]) -> bool:
        every = self._wall.basis.combinations
        return self._changes(
            combinations={
                title: changed(each, **{name: next(_others(getattr(each, name), choices), getattr(each, name))})
                for title, each in every.items()
            }
        )

    def of_resistance_factor(self, name: str) -> bool:
        tables = {
            table: getattr(self._wall.basis, table)
            for table in ("resistance", "seismic_resistance", "impact_resistance")
        }
        return self._changes(
            **{
                table: changed(each, **{name: next(_others(getattr(each, name), ()), None)})
                for table, each in tables.items()
            }
        )
