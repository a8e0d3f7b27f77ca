"""A segment's layers by station, and its quantities and cost."""

import numpy as np

from mse_opt.analysis import takeoff
from mse_opt.mechanics.constants import Indices
from mse_opt.model.whole_wall.whole_results import LayerRun, WallTakeoff, added
from mse_opt.profile.segments.segment_table import layer_extents
from mse_opt.profile.space.course_grid import embedment_line
from mse_opt.profile.space.pieces import Pieces
from mse_opt.profile.space.places import Schedule
from mse_opt.profile.space.wall_space import WallSpace

# A unit that would show by less than this share of its size is not counted.
_SLIVER = 1e-4


def layer_runs(space: WallSpace, pieces: Pieces, levels: Indices, pad: int, schedule: Schedule) -> tuple[LayerRun, ...]:
    return tuple(
        LayerRun(
            elevation=space.grid.elevation(pad) + level * space.grid.course,
            start=start,
            end=end,
            product=layer.product,
            spacing=layer.spacing,
            coverage=layer.coverage,
        )
        for level, layer in zip(schedule.levels, schedule.layers, strict=True)
        for start, end in pieces.runs(levels >= level)
    )


def _facing_units(space: WallSpace, pieces: Pieces, base: float, origin: float) -> int:
    """Column by column, with each cut unit counted whole. A wrap has none."""
    facing = space.walls[0].facing
    if facing.kind == "wrap":
        return 0
    pieces = pieces.split_at_whole((pieces.station - origin) / facing.unit_width)
    column = np.floor((pieces.middle - origin) / facing.unit_width)
    tops = np.maximum.reduceat(pieces.top.max(axis=1), np.flatnonzero(np.diff(column, prepend=-np.inf)))
    return int(np.ceil((tops - base) / space.grid.unit_height - _SLIVER).sum())


def _of_block(
    space: WallSpace, pieces: Pieces, base: float, length: float
) -> tuple[dict[str, float], dict[str, float]]:
    """Its volumes, and its costs."""
    volumes, costs = [], []
    for number in np.unique(pieces.wall).tolist():
        own, wall = pieces.take(pieces.wall == number), space.walls[number]
        width = float(own.width.sum())
        height, dug = own.area(own.top - base) / width, takeoff.dug_depth(wall, own.area(own.bottom - base) / width)
        fill, excavation = takeoff.block_volumes(wall, height, dug, length)
        volumes.append({"fill": float(fill) * width, "excavation": float(excavation) * width})
        costs.append(
            {name: float(cost) * width for name, cost in takeoff.block_costs(wall, height, dug, length).items()}
        )
    return added(volumes), added(costs)


def segment_takeoff(
    space: WallSpace, pieces: Pieces, levels: Indices, pad: int, schedule: Schedule, origin: float
) -> WallTakeoff:
    """Facing units count from the station `origin`."""
    wall, base, layers, level = space.walls[0], space.grid.elevation(pad), schedule.layers, np.array(schedule.levels)
    above, below = np.append(levels.max() + 1, level[:-1]), np.append(level[1:], 0)
    runs, tributary = layer_extents(pieces, levels, base, space.grid.course, level, above, below)
    spacing, coverage = np.array([(layer.spacing or 1.0, layer.coverage) for layer in layers]).T
    rates = takeoff.Rates(
        wall, [wall.product(layer.product) for layer in layers], np.arange(len(layers)), spacing, coverage
    )
    laid = takeoff.with_wrap(wall, np.full(len(layers), schedule.length), tributary, wall.overlap_of(None))
    of_layers = {name: np.asarray(cost) * runs for name, cost in rates.costs(laid, 0).items()}
    volumes, of_block = _of_block(space, pieces, base, schedule.length)
    lined, limit = embedment_line(pieces, space.walls)

    def by_product(values: object, steel_only: bool = False) -> dict[str, float]:
        pairs = zip(layers, np.asarray(values).tolist(), strict=True)
        return added({layer.product: value} for layer, value in pairs if layer.spacing or not steel_only)

    return WallTakeoff(
        length=float(pieces.width.sum()),
        face_area=pieces.area(pieces.top - base),
        envelope_area=lined.area(lined.top - limit),
        exposed_area=pieces.area(pieces.top - pieces.bottom),
        facing_units=_facing_units(space, pieces, base, origin),
        fill=volumes["fill"],
        excavation=volumes["excavation"],
        amounts=by_product((rates.mass + rates.area) * laid * runs),
        steel_lengths=by_product(laid * runs / spacing, steel_only=True),
        product_costs=by_product(of_layers["reinforcement"]),
        placed_area=float(np.sum(laid * runs)),
        costs={name: float(cost.sum()) for name, cost in of_layers.items()} | of_block,
    )
