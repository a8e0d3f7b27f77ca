"""The whole wall as one ground line over level strata, for the slip surfaces."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mse_opt.mechanics.constants import Array, Value
from mse_opt.model.soils import CohesiveSoil
from mse_opt.model.wall import Wall
from mse_opt.section.geometry import TierGeometry, ground_in_front, tier_geometry
from mse_opt.section.ground import XY, cut_down, ground_behind
from mse_opt.section.strata import fill_angle, strata, water_level

FAR = 1e5
# Parts the two sides of a boundary, and gives a vertical face a width to interpolate over.
HAIR = 1e-6


@dataclass(frozen=True, eq=False)
class CrossSection:
    """`soils[n]` lies between `levels[n - 1]` and `levels[n]`, which rise. Reinforced blocks replace it."""

    x: Array
    y: Array
    levels: Array
    soils: tuple[CohesiveSoil, ...]
    water: float | None = None
    tiers: tuple[TierGeometry, ...] = ()
    fill: CohesiveSoil | None = None
    facing: CohesiveSoil | None = None
    thickness: float = 0.0  # of the facing
    in_front: CohesiveSoil | None = None  # of tier 1, above its pad
    cut_run: float = 0.0  # of a truncated base: how much wider the block is for each unit of height
    # Where a layer is longer than its block: its tier, the levels of its tributary height, and by how much.
    longer: tuple[tuple[int, float, float, float], ...] = ()
    stepped: bool = False
    # A bridge's footing is rigid, so surfaces come out behind its heel. Its own bearing check covers those under it.
    first_entry: float = -FAR
    backfill_cover: float = 0.0  # the pressure of the backfill behind such a footing, which grips the layers

    def ground(self, x: Value) -> Array:
        return np.asarray(np.interp(x, self.x, self.y))

    def friction_above(self, level: Array) -> Array:
        """The mean tan φ from a level to the top of the wall, and no more than that of the weaker fill."""
        assert self.fill is not None
        top, fills = self.tiers[-1].top, math.tan(min(self.fill.friction_angle, self.soils[-1].friction_angle))
        edges = np.maximum(np.concatenate([[-FAR], self.levels]), level)
        shortfall = np.diff(edges) @ np.maximum(fills - np.tan([soil.friction_angle for soil in self.soils[:-1]]), 0)
        return fills - shortfall[:, None] / (top - level)

    @property
    def bands(self) -> list[float]:
        """The levels between which each tier's block counts. An embedded part belongs to the tier below."""
        return [0.0, *(placed.top for placed in self.tiers)]


def analysed_front(wall: Wall, with_soil: bool) -> float:
    """The highest ground in front. Without the soil there, all of it above the pad is cut away. Scour takes what it
    reaches (GEC 11 7.3).
    """
    embedment = tier_geometry(wall)[0].embedment
    return min(embedment if with_soil else 0.0, embedment - (wall.scour_depth or 0.0))


def _front(wall: Wall, with_soil: bool) -> list[XY]:
    corners = ground_in_front(wall)
    return cut_down([(-FAR, corners[0][1]), *corners], analysed_front(wall, with_soil))


def _outline(wall: Wall, tiers: tuple[TierGeometry, ...], thickness: float, with_soil: bool) -> tuple[Array, Array]:
    points, last = _front(wall, with_soil), tiers[-1]
    for placed in tiers:
        points += [(placed.face - thickness, points[-1][1]), (placed.face - thickness, placed.top)]
    if corners := ground_behind(wall).corners(FAR / 2):
        points += [(last.face + run, last.top + height) for run, height in [(0, 0), *corners]]
    x, y = np.array([*dict.fromkeys(points), (2 * FAR + points[-1][0], points[-1][1])]).T
    for index in range(1, len(x)):
        x[index] = max(x[index], x[index - 1] + HAIR / 100)
    return x, y


def _longer(wall: Wall, tiers: tuple[TierGeometry, ...]) -> Iterator[tuple[int, float, float, float]]:
    for index, (tier, placed) in enumerate(zip(wall.all_tiers, tiers, strict=True)):
        if layout := tier.layout:
            ends = pairwise(layout.tributary_ends(tier.height))
            for layer, length, (top, bottom) in zip(layout.layers, layout.lengths, ends, strict=True):
                if (extra := length - layout.length - layout.cut_run * (tier.height - layer.depth)) > HAIR:
                    yield index, placed.top - bottom, placed.top - top, extra


def cross_section(wall: Wall, with_soil_in_front: bool) -> CrossSection:
    """Every face is taken as vertical."""
    tiers, facing = tier_geometry(wall), wall.facing
    thickness, fill_weight = facing.thickness or 0.0, wall.soil.reinforced.unit_weight
    levels, soils = strata(wall)
    angle = fill_angle(wall)
    footing = wall.loads.spread_footing
    return CrossSection(
        *_outline(wall, tiers, thickness, with_soil_in_front),
        levels=np.array(levels),
        soils=tuple(soils),
        water=water_level(wall),
        tiers=tiers,
        fill=CohesiveSoil(unit_weight=fill_weight, friction_angle=angle),
        facing=CohesiveSoil(
            unit_weight=facing.unit_weight or fill_weight, friction_angle=angle, cohesion=facing.cohesion
        )
        if thickness
        else None,
        thickness=thickness,
        in_front=wall.soil.foundation if with_soil_in_front else None,
        cut_run=wall.layout.cut_run if wall.layout else 0.0,
        longer=tuple(_longer(wall, tiers)),
        stepped=bool(wall.layout and wall.layout.stepped),
        first_entry=footing.heel if footing else -FAR,
        backfill_cover=wall.soil.reinforced.unit_weight * footing.height if footing else 0.0,
    )
