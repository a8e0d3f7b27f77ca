"""The stations at which a segment's sections are cut."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from mse_opt.mechanics.constants import Array, Indices
from mse_opt.model.layout import Layer, Layout
from mse_opt.model.wall import Wall
from mse_opt.profile.space.pieces import Pieces
from mse_opt.profile.space.wall_space import WallSpace

# Of the height and the embedment: each alone, the exposed height, and their sum.
_DIRECTIONS = np.array([[1, 0], [0, 1], [1, -1], [1, 1]])


@dataclass(frozen=True)
class Place:
    """One section. `levels` counts those that have their cover; where a layer ends, a station has two sections."""

    wall: int
    levels: int
    height: float
    embedment: float
    station: float = field(default=0.0, compare=False)


class Schedule(NamedTuple):
    """From the top down. The depth of each of the `layers` means nothing until a section is cut."""

    length: float
    levels: tuple[int, ...]
    layers: tuple[Layer, ...]

    @property
    def products(self) -> frozenset[str]:
        return frozenset(layer.product for layer in self.layers)


def section_at(space: WallSpace, place: Place, schedule: Schedule | None = None) -> Wall:
    section = space.section(place.wall, place.height, place.embedment)
    if schedule is None:
        return section
    pairs = zip(schedule.levels, schedule.layers, strict=True)
    layers = (
        replace(layer, depth=section.height - level * space.grid.course)
        for level, layer in pairs
        if level <= place.levels
    )
    return section.with_layouts([Layout(length=schedule.length, layers=tuple(layers))])


def _room(space: WallSpace, pieces: Pieces, pad: int) -> Array:
    """For layers: from the pad up to their cover."""
    return pieces.top - space.covers[pieces.wall, None] - space.grid.elevation(pad)


def by_levels(space: WallSpace, pieces: Pieces, pad: int) -> tuple[Pieces, Indices]:
    """The pieces, split wherever a level gains or loses its cover, and how many levels each has."""
    pieces = pieces.split_at_whole(_room(space, pieces, pad) / space.grid.course)
    return pieces, space.grid.levels_in(_room(space, pieces, pad).mean(axis=1))


def _places(space: WallSpace, pieces: Pieces, levels: Indices, pad: int, ends: Sequence[int]) -> list[Place]:
    """`ends` count the ends of the pieces, two to each."""
    base = space.grid.elevation(pad)
    # Rounded, so that sections that are alike are equal.
    height, embedment = ((each.ravel() - base).round(12) for each in (pieces.top, pieces.bottom))
    return [
        Place(
            int(pieces.wall[end // 2]),
            int(levels[end // 2]),
            float(height[end]),
            float(embedment[end]),
            float(pieces.station.flat[end]),
        )
        for end in ends
    ]


def extreme_places(space: WallSpace, pieces: Pieces, levels: Indices, pad: int) -> list[Place]:
    """Of each set of sections with the same layers and loads: the highest and lowest, and the most and least buried.

    `pieces` and `levels` are from `by_levels`. The section with the most levels, and of those the tallest, is first.
    """
    kinds = np.repeat(levels * len(space.walls) + pieces.wall, 2)
    measures = (np.stack([pieces.top.ravel(), pieces.bottom.ravel()], axis=1) @ _DIRECTIONS.T).round(9)
    ends: list[int] = []
    for kind in np.unique(kinds).tolist():
        own = np.flatnonzero(kinds == kind)
        # Ties go to the most exposed, so that a straight piece gives only its two ends.
        own = own[np.argsort(-measures[own, 2], kind="stable")]
        ends += [*own[measures[own].argmax(axis=0)].tolist(), *own[measures[own].argmin(axis=0)].tolist()]
    found = dict.fromkeys(_places(space, pieces, levels, pad, ends))
    return sorted(found, key=lambda place: (-place.levels, -place.height, place.embedment))


def places_every(space: WallSpace, pieces: Pieces, levels: Indices, pad: int, step: float) -> list[Place]:
    """At every station that is a multiple of `step`, and at the two ends."""
    start, end = pieces.station[0, 0], pieces.station[-1, 1]
    stations = np.concatenate([[start], step * np.arange(np.ceil(start / step), end / step), [end]])
    finer = pieces.split(stations)
    levels = levels[np.searchsorted(pieces.station[:, 0], finer.middle) - 1]
    ends = np.searchsorted(finer.middle, stations) * 2
    return _places(space, finer, levels, pad, np.unique(np.minimum(ends, 2 * len(finer) - 1)).tolist())
