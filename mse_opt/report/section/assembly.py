"""The whole section, with its dimensions and slip surfaces."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mse_opt.analysis.critical_wedges import CriticalWedge, critical_wedges
from mse_opt.model.results import Settlement
from mse_opt.model.settings.stability import CriticalSurface
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.amounts import estimate, quantity
from mse_opt.report.drawing import FAILING, TYPE_SIZE, XY, Drawing, Pen, ems
from mse_opt.report.section import load_shapes, soil_shapes, wall_shapes
from mse_opt.report.section.frame import Frame
from mse_opt.report.section.measures import other_measures
from mse_opt.section.cross_section import analysed_front

# In inches. The key takes the rest of the page's width.
ROOM = 5.1
DIMENSIONS = Pen("MSE-DIMENSIONS", weight=0.35)
_WEDGE = "#6a3d9a"
_SETTLEMENT = "#8c510a"
_FITTINGS = 5


def dimension(drawing: Drawing, start: XY, end: XY, key: str = "") -> None:
    if key:
        drawing.measures[key] = start, end
    tick = 0.25 * drawing.em
    drawing.add(DIMENSIONS, start, end)
    for x, y in (start, end):
        drawing.add(DIMENSIONS, (x - tick, y - tick), (x + tick, y + tick))


def _dimensions(drawing: Drawing, frame: Frame) -> None:
    wall, em = frame.wall, drawing.em

    def text(name: str, length: float) -> str:
        return f"{name} = {quantity(length, wall.display, 'length')}"

    def upright(key: str, name: str, face: float, clear: float, low: float, high: float, at: float) -> None:
        x = face - frame.thickness - clear * em
        dimension(drawing, (x, low), (x, high), key)
        for level in (low, high):
            drawing.add(DIMENSIONS, (x - 0.4 * em, level), (face - frame.thickness - 0.5 * em, level))
        drawing.label(DIMENSIONS, text(name, high - low), (x - 0.2 * em, at), (-1, 0))

    if embedment := frame.tiers[0].embedment:
        # Below the ground line, unless a toe slope would cut through the lettering.
        at = (
            embedment + 0.8 * em if len(frame.front) > 2 or wall.toe_slope else min(embedment / 2, embedment - 0.8 * em)
        )
        upright("wall.embedment", "d", 0, 2.6, 0, embedment, at)
    for index, (lower, upper) in enumerate(pairwise(frame.tiers), 2):
        level, offset = lower.top + 0.6 * em, text(f"D{index}", upper.face - lower.face)
        dimension(drawing, (lower.face, level), (upper.face, level), f"tiers.{index - 1}.offset")
        clear = upper.face - frame.thickness - 1.5 * em
        if clear - lower.face > ems(offset) * em:
            drawing.label(DIMENSIONS, offset, ((lower.face + clear) / 2, level), (0, 1))
        else:
            drawing.label(DIMENSIONS, offset, (min(lower.face, clear), level + 0.2 * em), (-1, 0))
    for index, (tier, placed) in enumerate(zip(wall.all_tiers, frame.tiers, strict=True)):
        number = str(index + 1) if wall.tiers else ""
        table = f"tiers.{index}." if index else ""
        upright(
            f"{table or 'wall.'}height",
            f"H{number}",
            placed.face,
            1.3,
            placed.base,
            placed.top,
            (placed.base + placed.embedment + placed.top) / 2,
        )
        if tier.layout:
            level, end = -(1.3 + 1.5 * index) * em, placed.face + tier.layout.length
            dimension(drawing, (placed.face, level), (end, level), f"{table}layout.length")
            for x in (placed.face, end):
                drawing.add(DIMENSIONS, (x, level - 0.4 * em), (x, level + 0.7 * em))
            cut = f", then a cut of {tier.layout.cut_run:.3g}H:1V" if tier.layout.cut_slope else ""
            drawing.label(DIMENSIONS, text(f"L{number}", tier.layout.length) + cut, (end, level), (1, 0), (1, 0))


def _planes(wall: Wall) -> list[tuple[CriticalWedge, list[XY]]]:
    """The static and the seismic wedge with the most thrust on each tier, from the ground down and up again."""
    frame, found = Frame(wall, (), 0.0), {}
    for wedge in sorted(critical_wedges(wall), key=lambda each: each.thrust):
        if wedge.thrust > 0 and wedge.case in ("static", "seismic"):
            top = frame.tiers[wedge.tier - 1].top
            face = frame.face(wedge.tier - 1, top)
            points = [(face + x, top + y) for x, y in (wedge.top, wedge.foot, wedge.end)]
            crack = [(points[-1][0], frame.level(points[-1][0]))] if wall.soil.retained.cohesion else []
            found[wedge.tier, wedge.case] = wedge, points + crack
    return list(found.values())


def _sag(settlement: Settlement, em: float) -> list[XY]:
    """The settled base, exaggerated to clear the dimension of the length."""
    scale = 4.5 * em / (max(each for _, each in settlement.profile) or 1)
    return [(x, -scale * each) for x, each in settlement.profile]


def _drawn(
    wall: Wall,
    surfaces: Sequence[CriticalSurface],
    wedges: Sequence[tuple[CriticalWedge, list[XY]]],
    settlement: Settlement | None,
    em: float,
) -> Drawing:
    slips = [point for line in (*(each.points for each in surfaces), *(each[1] for each in wedges)) for point in line]
    sag = _sag(settlement, em) if settlement else []
    drawing, frame = Drawing(em, "ft" if wall.units == "US" else "m"), Frame(wall, slips + sag, em)
    soil_shapes.draw_soils(drawing, frame)
    wall_shapes.draw_fill(drawing, frame)
    soil_shapes.draw_surface(drawing, frame, [analysed_front(wall, each.soil_in_front) for each in surfaces])
    soil_shapes.draw_water(drawing, frame)
    wall_shapes.draw_facing(drawing, frame)
    _dimensions(drawing, frame)
    drawing.measures |= other_measures(frame, em)
    wall_shapes.draw_layers(drawing, frame)
    load_shapes.draw_loads(drawing, frame)
    if settlement:
        face, most = (estimate(each, wall.display) for each in (settlement.at_face, settlement.greatest))
        key = f"Settlement, not to scale: {face} at the face, {most} at most"
        drawing.add(Pen("MSE-SETTLEMENT", _SETTLEMENT, 1.0, "dashdot", key=key), (0.0, 0.0), *sag)
    for wedge, points in wedges:
        tier = f", tier {wedge.tier}" if wall.tiers else ""
        key = f"Critical wedge, {wedge.case}{tier}: α = {math.degrees(wedge.angle):.1f}°"
        layer = f"MSE-WEDGE-{wedge.case.upper()}"
        drawing.add(Pen(layer, _WEDGE, 0.8, "solid" if wedge.case == "static" else "dashed", key=key), *points)
    for surface in surfaces:
        key = f"Critical slip, {surface.case}: FS = {words.ratio_text(surface.factor, surface.required)}"
        layer = f"MSE-SLIP-{surface.case.upper()}"
        drawing.add(
            Pen(layer, FAILING, 1.0, "solid" if surface.case == "static" else "dashed", key=key), *surface.points
        )
    return drawing


def section_drawing(
    wall: Wall, surfaces: Sequence[CriticalSurface] = (), height: float = 4.6, settlement: Settlement | None = None
) -> Drawing:
    """Lettered for a figure up to `height` inches high. Lettering and scale set each other, so it is drawn again."""
    wedges = _planes(wall)
    drawing = _drawn(wall, surfaces, wedges, settlement, wall.height / 40)
    for _ in range(_FITTINGS):
        left, bottom, right, top = drawing.bounds
        drawing = _drawn(
            wall, surfaces, wedges, settlement, max((right - left) / ROOM, (top - bottom) / height) * TYPE_SIZE / 72
        )
    return drawing
