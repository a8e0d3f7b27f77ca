"""The top and the bottom of a wall by station."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from mse_opt.mechanics.constants import FOOT, Array
from mse_opt.model.display import System

# Stations and elevations closer than this are the same.
SAME = 1e-6
Section = TypeVar("Section")


@dataclass(frozen=True, eq=False)
class Line:
    """Straight between its points. Stations never fall, and one that is repeated makes a vertical step."""

    stations: Array
    elevations: Array

    def at(self, stations: Array, after: bool) -> Array:
        """At a vertical step, the elevation just before it or just after."""
        found = np.searchsorted(self.stations, stations + (SAME if after else -SAME))
        far = found.clip(1, len(self.stations) - 1)
        run = self.stations[far] - self.stations[far - 1]
        share = ((stations - self.stations[far - 1]) / np.maximum(run, SAME)).clip(0, 1)
        return np.asarray(self.elevations[far - 1] + share * np.diff(self.elevations)[far - 1])


@dataclass(frozen=True, eq=False)
class Grades:
    """Both lines, at every point of either."""

    stations: Array
    top: Array
    bottom: Array

    @staticmethod
    def between(top: Line, bottom: Line, start: float, end: float) -> "Grades":
        inner = np.unique(np.concatenate([top.stations, bottom.stations]))
        stations = np.concatenate([[start], inner[(inner > start + SAME) & (inner < end - SAME)], [end]])
        stations = stations[np.diff(stations, prepend=-np.inf) > SAME]
        sides = [np.stack([stations, top.at(stations, after), bottom.at(stations, after)]) for after in (False, True)]
        steps = np.abs(sides[1] - sides[0]).max(axis=0) > SAME
        kept = np.stack([steps, np.ones_like(steps)], axis=1)
        kept[0], kept[-1] = (False, True), (True, False)
        return Grades(*np.stack(sides, axis=-1)[:, kept])


@dataclass(frozen=True)
class StationRange(Generic[Section]):
    """`wall` holds the slopes, loads and soils between the two stations."""

    start: float
    end: float
    wall: Section


@dataclass(frozen=True, eq=False)
class Survey(Generic[Section]):
    """`ranges` follow one another from the first station to the last. `source` says where the grades came from."""

    grades: Grades
    ranges: tuple[StationRange[Section], ...]
    source: str


def station_label(station: float, system: System) -> str:
    """As in 12+34.56 in feet, and 1+234.567 in metres."""
    digits, value = (2, float(station) / FOOT) if system == "US" else (3, float(station))
    whole, rest = divmod(round(abs(value) * 10**digits), 100**digits)
    return f"{'-' * (value < 0 and whole + rest > 0)}{whole}+{rest / 10**digits:0{2 * digits + 1}.{digits}f}"
