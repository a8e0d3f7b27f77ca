"""What each geometric key measures on the section: a line between two points, by dotted key."""

from collections.abc import Iterator

from mse_opt.report.drawing import XY
from mse_opt.report.section.frame import Frame

Measure = tuple[str, XY, XY]


def _upright(key: str, x: float, low: float, high: float) -> Measure:
    return key, (x, low), (x, high)


def _level(key: str, y: float, left: float, right: float) -> Measure:
    return key, (left, y), (right, y)


def _built(frame: Frame) -> Iterator[Measure]:
    wall, first = frame.wall, frame.tiers[0]
    middle = frame.face(0, 0.75 * first.top)
    yield _level("facing.thickness", 0.75 * first.top, middle - frame.thickness, middle)
    yield "wall.batter", (0, 0), (frame.face(0, first.top), first.top)
    if wall.back_to_back:
        yield _level("wall.back_to_back", frame.top / 2, frame.crest, frame.far_face)
    for index, (tier, placed) in enumerate(zip(wall.all_tiers, frame.tiers, strict=True)):
        table = f"tiers.{index}." if index else ""
        if index and placed.embedment:
            yield _upright(f"{table}embedment", placed.face, placed.base, placed.base + placed.embedment)
        for number, layer in enumerate(tier.layout.layers if tier.layout else (), 1):
            assert tier.layout is not None
            level, key = placed.top - layer.depth, f"{table}layout.layers.{number}"
            face = frame.face(index, level)
            yield _level(key, level, face, face + (layer.length or tier.layout.length))
            yield _upright(f"{key}.depth", face + tier.layout.length / 4, level, placed.top)


def _ground(frame: Frame, em: float) -> Iterator[Measure]:
    wall, front = frame.wall, frame.front
    toe = front[-1]
    if wall.plain_slope:
        crest = frame.behind[3]
        yield "backslope.slope", frame.behind[2], crest
        if wall.plain_slope.rise:
            yield _upright("backslope.rise", crest[0], frame.top, crest[1])
    if wall.toe_slope and len(front) > 2:
        yield "wall.toe_slope", front[-3], front[-2]
        if wall.bench:
            yield "wall.bench", front[-2], (front[-2][0] + wall.bench, toe[1])
        if wall.toe_height and len(front) > 3:
            yield _upright("wall.toe_height", front[-3][0], front[-3][1], toe[1])
    for number, behind in enumerate(wall.ground.behind, 1):
        x = frame.crest + behind.distance
        yield _level(f"ground.behind.{number}.distance", frame.top, frame.crest, x)
        yield _upright(f"ground.behind.{number}.rise", x, frame.top, frame.top + behind.rise)
    for number, point in enumerate(wall.ground.front, 1):
        yield _level(f"ground.front.{number}.distance", toe[1], -point.distance, toe[0])
        yield _upright(f"ground.front.{number}.fall", -point.distance, toe[1] - point.fall, toe[1])
    for number, stratum in enumerate(wall.soil.layers, 1):
        yield _upright(f"soil.layers.{number}.depth", frame.right - (2 + number) * em, -stratum.depth, 0)
    if depth := wall.soil.foundation.water_depth:
        yield _upright("soil.foundation.water_depth", frame.right - 2 * em, -depth, 0)
    if water := wall.water:
        yield _upright("water.behind", frame.right - 3 * em, 0, water.behind)
        yield _upright("water.front", frame.left + 3 * em, 0, water.front or 0)


def _loads(frame: Frame, em: float) -> Iterator[Measure]:
    loads, crest = frame.wall.loads, frame.crest

    def above(key: str, start: float, width: float, lift: float = 2.2) -> Measure:
        return _level(key, frame.level(crest + start + width) + lift * em, crest + start, crest + start + width)

    if loads.traffic and loads.traffic_offset:
        yield above("loads.traffic_offset", 0, loads.traffic_offset)
    if loads.traffic and loads.traffic_width:
        yield above("loads.traffic_width", frame.wall.traffic_offset, loads.traffic_width)
    for number, strip in enumerate(loads.strips, 1):
        yield above(f"loads.strips.{number}.offset", 0, strip.offset, 3)
        yield above(f"loads.strips.{number}.width", strip.front, strip.width, -0.8)
    for name, part in (
        ("barrier", loads.barrier),
        ("abutment", loads.abutment),
        ("spread_footing", loads.spread_footing),
    ):
        if part:
            yield _level(f"loads.{name}.offset", frame.top - em, crest, crest + part.offset)
            yield _level(f"loads.{name}.width", frame.top - em, crest + part.offset, crest + part.offset + part.width)


def other_measures(frame: Frame, em: float) -> dict[str, tuple[XY, XY]]:
    """Those that have no dimension line of their own."""
    found = (*_built(frame), *_ground(frame, em), *_loads(frame, em))
    return {key: (start, end) for key, start, end in found if start != end}
