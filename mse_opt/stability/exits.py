"""Where the surfaces of one wall may come out, and how far they reach."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from mse_opt.mechanics.arrays.tables_of_records import Table, from_rows
from mse_opt.model.layout import Layout
from mse_opt.model.wall import Wall
from mse_opt.section.cross_section import FAR, HAIR, CrossSection
from mse_opt.section.geometry import concrete, toe_height
from mse_opt.section.ground import ground_behind
from mse_opt.section.surcharges import footings
from mse_opt.stability.compiled.surface_families import Family
from mse_opt.stability.reinforced_section import ReinforcedSection

# How far surfaces reach in front and behind, in heights of the whole section.
REACH = 3.5
# Soil in front gives way most easily near the first of these if it is sand, and at the last if it is clay.
PASSIVE_GRADIENTS = tuple(np.tan(np.radians([20, 32, 45])).tolist())
# Below the pad, full friction between the parts gives factors 10 to 15% above Spencer's; half of it does not.
_DEEP_SHEAR = 0.5
# In depths of the top layer: from this far out, a circle that grazes the ground is too flat to cut only the face.
_RUN_OUT = 4


class Exit(NamedTuple):
    """A `Family`, and the layer at whose level it leaves."""

    near: float
    far: float
    level: float
    first: float
    last: float
    sheet_friction: float = np.nan
    layer: int | None = None
    passive: float = PASSIVE_GRADIENTS[0]
    first_entry: float = -FAR


@dataclass(frozen=True, eq=False)
class Families:
    """All of circles, or all of wedges."""

    section: CrossSection
    exits: list[Exit]
    circles: bool = True
    at_narrow_loads: bool = False

    @cached_property
    def table(self) -> Table[Family]:
        floors = np.array([each.level for each in self.exits])
        friction = 0 * floors if self.circles else self.section.friction_above(floors[:, None])[:, 0]
        rows = []
        for each, full in zip(self.exits, friction.tolist(), strict=True):
            share = _DEEP_SHEAR if each.level < -2 * HAIR else 1.0
            # On a long and flat wedge, Spencer's forces lean about as its chord does, whatever the friction.
            of_chord = share if share < 1 or self.at_narrow_loads else np.inf
            first_entry = max(each.first_entry, self.section.first_entry)
            rows.append((self.circles, *each[:6], each.passive, first_entry, share * full, of_chord))
        return from_rows(Family, rows)


def _passive_start(section: CrossSection, tier: int, toe: float, level: float) -> float:
    """Where a wedge along a buried level comes up in front of its tier, where the ground is at `toe`."""
    face = section.tiers[tier].face - section.thickness
    start = face - max(toe - level, 0) / PASSIVE_GRADIENTS[0]
    edge = section.tiers[tier - 1].face - section.thickness + 2 * HAIR if tier else -np.inf
    return min(max(start, edge), face)


def _width(layout: Layout | None) -> float:
    """Of the block, where it is widest."""
    assert layout is not None
    return max(layout.lengths) if layout.has_short_base else layout.length


def _reaches(wall: Wall, section: CrossSection) -> list[tuple[float, float]]:
    """The least and the greatest x. A high slope or a deep stratum adds a wider pair, so the first grid stays fine."""
    top, ground = section.tiers[-1], ground_behind(wall)
    rise, depth = ground.rise or 0.0, -float(section.levels[0])
    crest = top.face + ground.crest if ground.sloping else 0.0
    tiers = zip(section.tiers, wall.all_tiers, strict=True)
    ends = [placed.face + _width(tier.layout) for placed, tier in tiers if tier.layout]
    ends += [top.face + strip.front + strip.width for strip in wall.loads.strips]

    def pair(size: float, ends: list[float]) -> tuple[float, float]:
        back = max(top.face + REACH * size, max(ends, default=0) + 1.5 * size)
        return float(section.x[1]) - (REACH - 1) * size, min(back, FAR / 4)

    height = top.top + toe_height(wall)
    near = pair(height + min(rise + depth, 2 * height), ends[: len(section.tiers)])
    whole = pair(height + rise + depth, [*ends, crest])
    if wall.ground.front:
        # A surveyed line may run out much further than the slopes that matter.
        near = max(near[0], -2 * REACH * height), near[1]
    return [near, whole] if whole[1] > 1.5 * near[1] or (wall.ground.front and whole[0] < 1.5 * near[0]) else [whole]


def _layers(reinforced: ReinforcedSection, tier: int) -> Iterator[tuple[int, float]]:
    """Each layer's number, and the level just under or over it where surfaces leave the face (TxDOT 0-4485-1, 3.5)."""
    top, levels = reinforced.section.tiers[tier].top, reinforced.layers["level"]
    own = reinforced.layers["tier_top"] == top
    if not reinforced.settings.exit_layer:
        # Over the top layer only the facing holds the soil, and it is not in the section.
        own &= levels < levels[own].max()
    for number in np.flatnonzero(own).tolist():
        yield number, float(levels[number]) + (-HAIR if reinforced.settings.exit_layer else HAIR)


def _clear_of_face(wall: Wall, reinforced: ReinforcedSection) -> float:
    """How far in front of the face circles must come out.

    Where a wall runs out, the ground may lie above its top layer, and a circle at the face would then cut only what the
    facing holds. The section that adds the soil in front for its weight leaves those to the one without it.
    """
    section, limit = reinforced.section, wall.basis.max_top_depth + concrete(wall, 0)[0]
    added = (
        section.in_front is not None
        and not reinforced.settings.soil_in_front
        and reinforced.settings.surfaces != "toe-circles"
    )
    return _RUN_OUT * limit if added and not wall.tiers and wall.height - section.tiers[0].embedment < limit else 0.0


def _circles(wall: Wall, reinforced: ReinforcedSection) -> Iterator[Exit]:
    section = reinforced.section
    (front, back), *wider = _reaches(wall, section)
    for tier, placed in enumerate(section.tiers):
        face = placed.face - section.thickness
        toe, first = float(section.ground(face - HAIR)), max(placed.face + 0.05 * placed.height, section.first_entry)
        if clear := _clear_of_face(wall, reinforced):
            yield from (
                Exit(face - clear, min(out, face - 2 * clear), toe, first, far) for out, far in ((front, back), *wider)
            )
            yield from (
                Exit(face, face, level, first, back, layer=n) for n, level in _layers(reinforced, 0) if level > toe
            )
            return
        yield Exit(face, face, toe, first, back)
        yield from (Exit(face, face, toe, first, far_back) for _, far_back in wider)
        if reinforced.settings.surfaces == "toe-circles":
            return
        yield from (Exit(face - HAIR, far_out, toe, first, far_back) for far_out, far_back in wider if not tier)
        far = section.tiers[tier - 1].face - section.thickness + HAIR if tier else front
        if far < face - HAIR:
            yield Exit(face - HAIR, far, toe, first, back)
        for number, level in _layers(reinforced, tier):
            if level > toe:
                yield Exit(face, face, level, first, back, layer=number)


def _wedges(wall: Wall, reinforced: ReinforcedSection) -> Iterator[Exit]:
    section, frictions = reinforced.section, reinforced.layers["sheet_friction"]
    for tier, placed in enumerate(section.tiers):
        # The block's end, where the knee most often lies, falls on the first grid.
        knees = (placed.face, placed.face + 1.5 * _width(wall.all_tiers[tier].layout))
        toe = float(section.ground(placed.face - section.thickness - HAIR))
        for level in (placed.base + HAIR, *([] if tier else [-HAIR])):
            yield Exit(start := _passive_start(section, tier, toe, level), start, level, *knees)
        for number, level in _layers(reinforced, tier):
            start, friction = _passive_start(section, tier, toe, level), float(frictions[number])
            yield Exit(start, start, level, *knees, friction, number)
    # A thin weak stratum is what circles miss.
    for (front, back), stratum, passive in product(_reaches(wall, section), wall.soil.layers, PASSIVE_GRADIENTS):
        floor, toe = HAIR - stratum.depth, -section.thickness - HAIR
        # The stratum comes out where the ground in front first falls below it.
        below = int(np.flatnonzero(section.y < floor).max(initial=-1)) + 1
        daylight = (
            float(np.interp(floor, section.y[below - 1 : below + 1], section.x[below - 1 : below + 1]))
            if below
            else front
        )
        yield Exit(toe, min(max(front, daylight), toe), floor, 0.0, 0.75 * back, passive=passive)


def _narrow_loads(wall: Wall) -> Iterator[tuple[float, float]]:
    """The front and the heel of each, from the top face."""
    yield from ((each.front, each.front + each.loaded_width) for each in footings(wall))
    if held := wall.loads.abutment or wall.loads.spread_footing:
        yield held.offset, held.offset + held.width


def _at_narrow_loads(wall: Wall, usual: Families) -> Iterator[Exit]:
    """The worst surface often comes up just behind such a load, with none of it on a wedge's floor.

    That valley is too narrow for the usual grid, so these families have it at an edge.
    """
    section = usual.section
    for (front, heel), each in product(np.add(list(_narrow_loads(wall)), section.tiers[-1].face).tolist(), usual.exits):
        front, depth = max(front, each.first), float(section.ground(front)) - each.level
        if heel > each.first and usual.circles:
            yield each._replace(first=heel, last=heel + abs(depth))
        elif heel > each.first:
            yield each._replace(first=max(front - 1.5 * depth, each.first), last=front, first_entry=heel)
            yield each._replace(first=front, last=heel)


def families(wall: Wall, reinforced: ReinforcedSection) -> list[Families]:
    usual = [Families(reinforced.section, list(_circles(wall, reinforced)))]
    if reinforced.settings.surfaces == "all":
        usual.append(Families(reinforced.section, list(_wedges(wall, reinforced)), circles=False))
    at_loads = (replace(each, exits=list(_at_narrow_loads(wall, each)), at_narrow_loads=True) for each in usual)
    return usual + [each for each in at_loads if each.exits]
