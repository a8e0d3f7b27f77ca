"""What is built: fill, facing and layers, with the active zone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from mse_opt.analysis.takeoff import tail_count
from mse_opt.model.layout import Layer, Layout
from mse_opt.model.wall import Wall
from mse_opt.report.amounts import quantity
from mse_opt.report.drawing import PALETTE, XY, Drawing, Pen, shortened
from mse_opt.report.section.frame import Frame
from mse_opt.report.section.soil_shapes import soil_pen
from mse_opt.report.words import lettered
from mse_opt.section.ground import cut_down
from mse_opt.section.joined_tiers import JoinedTiers
from mse_opt.section.site import Site

CONCRETE = "#b4b8bc"
_ON_THE_CUT = 0.005
_FACING = Pen("MSE-FACING", fill=CONCRETE)
_OTHER_WALL = Pen("MSE-OTHER-WALL", fill="#dfe1e3", key="A like wall, back to back")
_PAD = Pen("MSE-PAD", fill=CONCRETE)
_TAGS = Pen("MSE-TAGS", weight=0.35)
_DEPTHS = Pen("MSE-DEPTHS")
_ACTIVE = Pen("MSE-ACTIVE-ZONE", weight=0.6, dashes="dashed", key="Edge of the active zone")


def named_layouts(wall: Wall) -> Iterator[tuple[str, Layout]]:
    """From the lowest tier up, and then an abutment's straps."""
    for number, tier in enumerate(wall.all_tiers, 1):
        if tier.layout:
            yield f"Tier {number}" if wall.tiers else "Wall", tier.layout
    if wall.loads.abutment and wall.loads.abutment.layout:
        yield "Abutment straps", wall.loads.abutment.layout


def marks(wall: Wall) -> dict[str, str]:
    return lettered(layer.product for _, layout in named_layouts(wall) for layer in layout.layers)


def _pens(wall: Wall) -> dict[str, Pen]:
    pens = {}
    for index, (name, mark) in enumerate(marks(wall).items()):
        # CAD allows few signs in a layer's name; the mark keeps two similar names apart.
        safe = "".join(letter if letter.isascii() and letter.isalnum() else "_" for letter in name)[:40]
        key = f"{mark}: {shortened(name, 28)}"
        pens[name] = Pen(f"MSE-REINF-{mark}-{safe}", PALETTE[index % len(PALETTE)], 1.2, key=key)
    return pens


def _corners(points: list[XY]) -> list[XY]:
    """Without those that lie on a straight side, which a drafter would have to delete."""
    kept: list[XY] = []
    for x, y in points:
        if len(kept) > 1:
            (x0, y0), (x1, y1) = kept[-2:]
            if abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) < 1e-9:
                kept.pop()
        kept.append((x, y))
    return kept


def _back(frame: Frame, tier: int, layout: Layout) -> Iterator[XY]:
    """The back of the reinforced backfill, from the top down: along any cut, and round each longer layer."""
    placed = frame.tiers[tier]
    for layer, length, ends in zip(
        layout.layers, layout.lengths, pairwise(layout.tributary_ends(placed.height)), strict=True
    ):
        for depth in ends:
            level = placed.top - depth
            yield frame.face(tier, level) + length + layout.cut_run * (layer.depth - depth), level


def _top(frame: Frame, tier: int, end: float) -> list[XY]:
    """Of the reinforced backfill, from the face to `end`. It follows any dip in the ground."""
    top = frame.tiers[tier].top
    if not (frame.ground.dip and tier == len(frame.tiers) - 1):
        return [(frame.face(tier, top), top)]
    return cut_down([*(point for point in frame.behind if point[0] < end), (end, frame.level(end))], top)


def draw_fill(drawing: Drawing, frame: Frame) -> None:
    wall = frame.wall
    pen = soil_pen(wall, "MSE-SOIL-REINFORCED", "Reinforced backfill", wall.soil.reinforced, "#fbf3d0")
    for index, (tier, placed) in enumerate(zip(wall.all_tiers, frame.tiers, strict=True)):
        if tier.layout:
            back = list(_back(frame, index, tier.layout))
            top = _top(frame, index, back[0][0])
            outline = [(placed.face, placed.base), *top, *((x, min(y, top[-1][1])) for x, y in back)]
            drawing.add(pen, *_corners(outline))
            if wall.back_to_back:
                drawing.add(pen, *((frame.far_face - x, y) for x, y in _corners(outline)))
    if footing := wall.loads.spread_footing:
        end = max(frame.crest + (wall.layout.length if wall.layout else 0), frame.crest + footing.heel)
        drawing.rectangle(pen, frame.loads_start, frame.top, end, frame.top + footing.height)
    if (abutment := wall.loads.abutment) and abutment.layout:
        start = frame.loads_start
        drawing.rectangle(pen, start, frame.top, start + abutment.layout.length, frame.top + abutment.rise)


def draw_facing(drawing: Drawing, frame: Frame) -> None:
    thickness = frame.thickness
    for index, placed in enumerate(frame.tiers):
        toe, crest = placed.face, frame.face(index, placed.top)
        drawing.add(
            _FACING,
            (toe - thickness, placed.base),
            (toe, placed.base),
            (crest, placed.top),
            (crest - thickness, placed.top),
        )
        if frame.wall.back_to_back:
            drawing.rectangle(_OTHER_WALL, frame.far_face, placed.base, frame.far_face + thickness, placed.top)
        # The pad's size is no input, so it is only a symbol.
        edge = drawing.em / 3
        drawing.rectangle(_PAD, toe - thickness - edge, placed.base - edge, toe + edge, placed.base)


def _tag(wall: Wall, layer: Layer, count: int, length: float | None) -> str:
    text = (f"{count} × " if count > 1 else "") + marks(wall)[layer.product]
    if layer.spacing:
        text += f" at {quantity(layer.spacing, wall.display, 'length')} c/c"
    elif layer.coverage < 1:
        text += f", {100 * layer.coverage:.3g}% cover"
    return text + (f", {quantity(length, wall.display, 'length')} long" if length else "")


def _draw_layout(drawing: Drawing, wall: Wall, layout: Layout, starts: list[XY]) -> None:
    """Neighbouring layers that are alike share one bracket and one tag. Depths are written where there is room."""
    pens, em = _pens(wall), drawing.em
    depths = [0, *(layer.depth for layer in layout.layers)]
    # In a tiered wall, the foot of the tier above would be in the way.
    if not wall.tiers and all(lower - upper >= 1.25 * em for upper, lower in pairwise(depths)):
        for layer, (x, y) in zip(layout.layers, starts, strict=True):
            text = f"z = {quantity(layer.depth, wall.display, 'length')}"
            end = x + layout.length + layout.cut_run * (wall.height - layer.depth)
            drawing.label(_DEPTHS, text, (end + 0.3 * em, y - 0.2 * em), (-1, 1))

    def likeness(placed: tuple[Layer, XY]) -> tuple[str, float | None, float, float | None]:
        """Layers that end on a cut are alike, though each has its own length."""
        layer = placed[0]
        own = layer.length and layer.length > layout.length + layout.cut_run * (wall.height - layer.depth) + _ON_THE_CUT
        return layer.product, layer.spacing, layer.coverage, layer.length if own or not layout.cut_slope else None

    for (*_, length), group in groupby(zip(layout.layers, starts, strict=True), likeness):
        ends = []
        for layer, (x, y) in group:
            ends.append((x + (layer.length or layout.length), y))
            drawing.add(pens[layer.product], (x, y), ends[-1])
        (upper, high), (lower, low) = ((x + 0.6 * em, y) for x, y in (ends[0], ends[-1]))
        drawing.add(_TAGS, (upper - 0.3 * em, high), (upper, high), (lower, low), (lower - 0.3 * em, low))
        middle = (upper + lower) / 2 + layout.cut_run * em / 2, (high + low) / 2
        drawing.label(_TAGS, _tag(wall, layer, len(ends), length), middle, (1, 0), (1, 0))


def _draw_tails(drawing: Drawing, frame: Frame, tier: int, levels: list[float]) -> None:
    """As many as are priced, spread evenly over each gap."""
    if (grs := frame.wall.grs) is None:
        return
    key = f"Tails, {quantity(grs.tail_length, frame.wall.display, 'length')} long"
    pen, placed = Pen("MSE-TAILS", key=key), frame.tiers[tier]
    for high, low in pairwise([placed.top, *levels, placed.base]):
        for level in np.linspace(high, low, int(tail_count(frame.wall, high - low, 0)) + 2)[1:-1].tolist():
            drawing.add(pen, (frame.face(tier, level), level), (frame.face(tier, level) + grs.tail_length, level))


def _draw_wraps(drawing: Drawing, frame: Frame, tier: int, levels: list[float]) -> None:
    """Each layer turns up the face, and back into the backfill just under the layer above."""
    wall = frame.wall
    if overlap := wall.overlap_of(wall.all_tiers[tier].layout):
        pen = Pen("MSE-WRAPS", weight=0.5, key=f"Wraps, returning {quantity(overlap, wall.display, 'length')}")
        for high, low in pairwise([frame.tiers[tier].top, *levels]):
            level = high - (high - low) / 4
            face = frame.face(tier, level)
            drawing.add(pen, (frame.face(tier, low), low), (face, level), (face + overlap, level))


def draw_layers(drawing: Drawing, frame: Frame) -> None:
    wall = frame.wall
    for index, (tier, placed) in enumerate(zip(wall.all_tiers, frame.tiers, strict=True)):
        if tier.layout is None:
            continue
        levels = [placed.top - layer.depth for layer in tier.layout.layers]
        _draw_layout(drawing, wall, tier.layout, [(frame.face(index, level), level) for level in levels])
        _draw_tails(drawing, frame, index, levels)
        _draw_wraps(drawing, frame, index, levels)
        joined, steel = JoinedTiers(Site(wall, index)), wall.product(tier.layout.layers[0].product).family == "steel"
        depths = np.linspace(0, placed.height, 61 if steel else 2)
        widths = joined.active_width(joined.depth(depths), steel)
        edge = zip((placed.top - depths).tolist(), np.asarray(widths).tolist(), strict=True)
        drawing.add(_ACTIVE, *((frame.face(index, level) + width, level) for level, width in edge))
    if (abutment := wall.loads.abutment) and abutment.layout:
        held = abutment.height if abutment.backwall else abutment.footing_thickness
        top = frame.top - abutment.depth + held
        starts = [(frame.loads_start, top - layer.depth) for layer in abutment.layout.layers]
        # Straps have no dimension line, so their tags give the length.
        layers = tuple(replace(each, length=each.length or abutment.layout.length) for each in abutment.layout.layers)
        _draw_layout(drawing, wall, replace(abutment.layout, layers=layers), starts)
