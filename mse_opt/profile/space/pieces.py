"""The face of a wall as trapezoids, over each of which both grades are straight and the loads are the same."""

from dataclasses import dataclass, fields, replace

import numpy as np

from mse_opt.mechanics.constants import Array, Indices, Mask
from mse_opt.model.whole_wall.grades import SAME, Grades


@dataclass(frozen=True, eq=False)
class Pieces:
    """`station`, `top` and `bottom` are (pieces, 2): at the start and at the end. `wall` indexes the ranges' walls."""

    station: Array
    top: Array
    bottom: Array
    wall: Indices

    @staticmethod
    def of(grades: Grades) -> "Pieces":
        pairs = (np.stack([each[:-1], each[1:]], axis=1) for each in (grades.stations, grades.top, grades.bottom))
        station, top, bottom = pairs
        pieces = Pieces(station, top, bottom, np.zeros(len(station), dtype=np.intp))
        return pieces.take(pieces.width > SAME)

    def __len__(self) -> int:
        return len(self.wall)

    @property
    def width(self) -> Array:
        return self.station[:, 1] - self.station[:, 0]

    @property
    def middle(self) -> Array:
        return np.asarray(self.station.mean(axis=1))

    def take(self, which: Indices | Mask | slice) -> "Pieces":
        return Pieces(*(getattr(self, each.name)[which] for each in fields(self)))

    def area(self, values: Array) -> float:
        """Under `values`, which are (pieces, 2)."""
        return float(self.width @ values.mean(axis=1))

    def split(self, stations: Array) -> "Pieces":
        """At those of the stations that fall inside a piece."""
        stations = np.sort(stations)
        stations = stations[np.diff(stations, prepend=-np.inf) > SAME]
        within = (np.searchsorted(self.station[:, 0], stations) - 1).clip(0)
        inside = (stations > self.station[within, 0] + SAME) & (stations < self.station[within, 1] - SAME)
        owner = np.concatenate([np.arange(len(self)), within[inside]])
        starts = np.concatenate([self.station[:, 0], stations[inside]])
        order = np.argsort(starts, kind="stable")
        parents, starts = self.take(owner[order]), starts[order]
        last = np.diff(owner[order], append=-1) != 0
        station = np.stack([starts, np.where(last, parents.station[:, 1], np.roll(starts, -1))], axis=1)
        share = (station - parents.station[:, :1]) / parents.width[:, None]

        def along(values: Array) -> Array:
            return values[:, :1] + share * (values[:, 1:] - values[:, :1])

        return replace(parents, station=station, top=along(parents.top), bottom=along(parents.bottom))

    def split_at_whole(self, values: Array) -> "Pieces":
        """Wherever `values`, which are (pieces, 2), pass a whole number."""
        first = np.floor(values.min(axis=1)) + 1
        counts = np.maximum(np.ceil(values.max(axis=1)) - first, 0).astype(np.intp)
        owner = np.repeat(np.arange(len(self)), counts)
        passed = first[owner] + np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        return self.split(self._passing(owner, values[owner] - passed[:, None]))

    def split_at_zero(self, values: Array) -> "Pieces":
        owner = np.flatnonzero(values[:, 0] * values[:, 1] < 0)
        return self.split(self._passing(owner, values[owner]))

    def _passing(self, owner: Indices, values: Array) -> Array:
        return self.station[owner, 0] + self.width[owner] * values[:, 0] / (values[:, 0] - values[:, 1])

    def runs(self, where: Mask | None = None) -> list[tuple[float, float]]:
        """The first and the last station of each unbroken run of pieces."""
        station = self.station if where is None else self.station[where]
        if not len(station):
            return []
        breaks = np.flatnonzero(station[1:, 0] > station[:-1, 1] + 2 * SAME)
        starts, ends = station[np.append(0, breaks + 1), 0], station[np.append(breaks, -1), 1]
        return list(zip(starts.tolist(), ends.tolist(), strict=True))
