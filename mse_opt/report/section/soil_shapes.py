"""The soils of a section, its ground lines and its water table."""

from collections.abc import Sequence
from itertools import pairwise

from mse_opt.model.soils import CohesiveSoil, Retained, Soil
from mse_opt.model.wall import Wall
from mse_opt.report.amounts import quantity
from mse_opt.report.drawing import Drawing, Pen
from mse_opt.report.section.frame import Frame
from mse_opt.section.ground import cut_down
from mse_opt.section.strata import water_level

_SURFACE = Pen("MSE-GROUND", weight=0.9)
_LEFT_OUT_FROM = 1e-3
_STRATA = ("#c9c2b2", "#dcd7cb", "#b9b3a6")


def soil_pen(wall: Wall, layer: str, name: str, soil: Soil, fill: str) -> Pen:
    display = wall.display
    parts = [quantity(soil.unit_weight, display, "unit_weight"), quantity(soil.friction_angle, display, "angle")]
    if isinstance(soil, CohesiveSoil | Retained) and soil.cohesion:
        parts.append(f"c = {quantity(soil.cohesion, display, 'stress')}")
    return Pen(layer, weight=0, fill=fill, key=f"{name}: {', '.join(parts)}")


def draw_soils(drawing: Drawing, frame: Frame) -> None:
    wall, soil = frame.wall, frame.wall.soil
    faces = [(0.0, 0.0)]
    for index, placed in enumerate(frame.tiers):
        faces += [(frame.face(index, level), level) for level in (faces[-1][1], placed.top)]
    retained = soil_pen(wall, "MSE-SOIL-RETAINED", "Retained soil", soil.retained, "#e9e4d8")
    drawing.add(retained, *faces[1:], *frame.behind, (frame.far_face, 0))
    profile, floor = [*frame.front, (0.0, 0.0), (frame.right, 0.0)], [frame.right, frame.left]
    name = "Foundation rock" if soil.foundation.kind == "rock" else "Foundation"
    foundation = soil_pen(wall, "MSE-SOIL-FOUNDATION", name, soil.foundation, "#d8d2c4")
    drawing.add(foundation, *profile, *((x, frame.bottom) for x in floor))
    for index, stratum in enumerate(soil.layers):
        name = f"From {quantity(stratum.depth, wall.display, 'length')} below the pad"
        pen = soil_pen(wall, f"MSE-SOIL-STRATUM-{index + 1}", name, stratum, _STRATA[index % len(_STRATA)])
        drawing.add(pen, *cut_down(profile, max(-stratum.depth, frame.bottom)), *((x, frame.bottom) for x in floor))


def draw_surface(drawing: Drawing, frame: Frame, analysed: Sequence[float] = ()) -> None:
    """`analysed` holds, for each slip surface, the highest ground in front that it was found with."""
    front = frame.front
    if analysed and (highest := min(analysed)) < max(level for _, level in front) - _LEFT_OUT_FROM:
        # The surface then comes out on the ground that is drawn, and the rest is only outlined.
        kept, which = cut_down(front, highest), "" if max(analysed) == highest else " in one case"
        drawing.add(Pen("MSE-SOIL-LEFT-OUT", weight=0, fill="#ffffff"), *front, *reversed(kept))
        drawing.add(
            Pen(
                "MSE-GROUND-FINISHED",
                "#777777",
                0.7,
                "dashdot",
                key=f"Ground in front, left out of global stability{which}",
            ),
            *front,
        )
        front = kept
    benches = ([(lower.face, lower.top), (upper.face, lower.top)] for lower, upper in pairwise(frame.tiers))
    for line in (front, *benches, frame.behind):
        drawing.add(_SURFACE, *line)


def _water_line(
    drawing: Drawing, frame: Frame, name: str, level: float, ends: tuple[float, float], mark: float
) -> None:
    place = f"{quantity(abs(level), frame.wall.display, 'length')} {'above' if level >= 0 else 'below'} the pad"
    pen, em = Pen("MSE-WATER", "#1f6fd0", 0.7, "dashdot", key=f"{name}, {place}"), drawing.em
    if level < frame.bottom:
        drawing.label(pen, f"{name} {place}", (frame.right, frame.bottom), (-1, -1), (0, -1))
        return
    drawing.add(pen, *((x, level) for x in ends))
    corners = (mark - em / 2, level + 0.8 * em), (mark + em / 2, level + 0.8 * em)
    drawing.add(Pen("MSE-WATER-MARK", pen.colour), (mark, level), *corners, (mark, level))


def draw_water(drawing: Drawing, frame: Frame) -> None:
    water, left, right, inset = frame.wall.water, frame.left, frame.right, 1.5 * drawing.em
    if water and water.front != water.behind:
        _water_line(drawing, frame, "Water behind", water.behind, (frame.face(0, water.behind), right), right - inset)
        _water_line(drawing, frame, "Water in front", water.front, (left, frame.face(0, water.front)), left + inset)
    elif (level := water_level(frame.wall)) is not None:
        _water_line(drawing, frame, "Water table", level, (left, right), right - inset)
