"""Quantities and cost for each length of wall. The check, the batch evaluator and the search all price this way."""

from collections.abc import Sequence

import numpy as np

from mse_opt.mechanics import load_spread
from mse_opt.mechanics.constants import ROUNDING, STEEL_DENSITY, Indices, Value
from mse_opt.mechanics.reinforcement import bar_section
from mse_opt.model.layout import Layout
from mse_opt.model.prices import Price
from mse_opt.model.products import Geosynthetic, Product, Strip
from mse_opt.model.results import Quantities
from mse_opt.model.wall import Wall
from mse_opt.section import geometry


def _amount(price: Price | None) -> float:
    return price.amount if price else 0.0


def _mass(product: Product) -> float:
    """Of one metre of one strip or mat."""
    if isinstance(product, Geosynthetic):
        return 0.0
    if isinstance(product, Strip):
        return STEEL_DENSITY * product.width * product.thickness
    across = bar_section(product.cross_diameter, 0) * product.width / product.cross_spacing
    return float(STEEL_DENSITY * (product.bars * bar_section(product.bar_diameter, 0) + across))


def _price(product: Product) -> float:
    """Of one metre of one strip or mat, or of one square metre of a geosynthetic."""
    if product.price is None or isinstance(product, Geosynthetic):
        return _amount(product.price)
    return product.price.amount * {"mass": _mass(product), "area": product.width}.get(product.price.per, 1.0)


class Rates:
    """For each metre of a layer's length; `connection` is for the layer. `index` points into `products`."""

    def __init__(
        self, wall: Wall, products: Sequence[Product], index: Indices, spacing: Value, coverage: Value
    ) -> None:
        self.wall = wall
        steel = np.array([product.family == "steel" for product in products])[index]
        count = np.where(steel, 1 / np.where(steel, spacing, 1), coverage)
        self.mass = np.array([_mass(product) for product in products])[index] * count
        self.area = np.where(steel, 0, count)
        self.supply = np.array([_price(product) for product in products])[index] * count
        self.placing = _amount(wall.prices.placing)
        connection = wall.prices.connection
        if connection and connection.per == "each":
            self.connection = connection.amount * np.where(steel, count, count / wall.facing.unit_width)
        else:
            self.connection = _amount(connection) * np.where(steel, 1, count)

    def laid(self, length: Value, tails: Value) -> Value:
        """Length of a layer together with its tails."""
        return length + tails * self.wall.grs.tail_length if self.wall.grs else length

    def costs(self, length: Value, tails: Value) -> dict[str, Value]:
        """`length` includes any wrap."""
        laid = self.laid(length, tails)
        return {
            "reinforcement": self.supply * laid,
            "placing": self.placing * laid,
            "connections": self.connection * (1 + tails),
        }

    def cost(self, length: Value, tails: Value) -> Value:
        reinforcement, placing, connections = self.costs(length, tails).values()
        return reinforcement + placing + connections


def with_wrap(wall: Wall, length: Value, tributary: Value, overlap: Value) -> Value:
    """A wrap also covers its part of the face, and returns into the backfill."""
    return length + tributary + overlap if wall.facing.kind == "wrap" and wall.defaults.sized_wraps else length


def tail_count(wall: Wall, gap: Value, below: Value) -> Value:
    """Tails of a layer's own product fill the gap above it, and `below` the lowest layer (CDOT B-504, GRS sheet)."""
    if wall.grs is None:
        return 0
    return sum(np.maximum(np.ceil(each / wall.grs.spacing - ROUNDING) - 1, 0) for each in (gap, below))


def dug_depth(wall: Wall, embedment: Value) -> Value:
    return embedment if wall.cut_depth is None else wall.cut_depth


def _dug(wall: Wall, tier: int) -> Value:
    """Depth of the excavation. Only the lowest tier is dug in."""
    return 0.0 if tier else dug_depth(wall, geometry.tier_geometry(wall)[0].embedment)


def _own(wall: Wall, length: Value) -> Value:
    """Back-to-back walls share the backfill between them."""
    return length if wall.back_to_back is None else np.minimum(length, wall.back_to_back / 2)


def block_volumes(wall: Wall, height: Value, dug: Value, length: Value, cut_run: float = 0.0) -> tuple[Value, Value]:
    """Backfill and excavation, each out to the cut of a truncated base."""
    length = _own(wall, length)
    if cut_run:
        return height * (length + cut_run * height / 2), dug * (length + cut_run * dug / 2)
    return height * length, dug * length


def tier_volumes(wall: Wall, tier: int, length: Value, cut_run: float = 0.0) -> tuple[Value, Value]:
    return block_volumes(wall, wall.all_tiers[tier].height, _dug(wall, tier), length, cut_run)


def longer_volumes(wall: Wall, tier: int, block: Value, own: Value, top: Value, bottom: Value) -> tuple[Value, Value]:
    """What a layer adds to those over its tributary height, by being `own` long where its block is `block` wide."""
    extra, height = np.maximum(_own(wall, own) - _own(wall, block), 0), wall.all_tiers[tier].height
    return extra * (bottom - top), extra * load_spread.overlap(top, bottom, height - _dug(wall, tier), height)


def prices_longer_layers(wall: Wall, has_short_base: bool) -> bool:
    return has_short_base or wall.defaults.fill_around_longer_layers or wall.search.extend_top > 0


def earthwork_costs(wall: Wall, fill: Value, excavation: Value) -> dict[str, Value]:
    return {"fill": _amount(wall.prices.fill) * fill, "excavation": _amount(wall.prices.excavation) * excavation}


def block_costs(wall: Wall, height: Value, dug: Value, length: Value, cut_run: float = 0.0) -> dict[str, Value]:
    """All that does not depend on the layers."""
    prices = wall.prices
    return {
        **earthwork_costs(wall, *block_volumes(wall, height, dug, length, cut_run)),
        "facing": _amount(prices.facing) * height,
        "pad": _amount(prices.pad),
    } | ({"coping": prices.coping.amount} if prices.coping else {})


def tier_costs(wall: Wall, tier: int, length: Value, cut_run: float = 0.0) -> dict[str, Value]:
    return block_costs(wall, wall.all_tiers[tier].height, _dug(wall, tier), length, cut_run)


def _of_layers(wall: Wall, layout: Layout, height: float | None) -> Quantities:
    """`height` is that of the tier; an abutment's straps have none, no tails and no wrap."""
    layers = layout.layers
    spacing = np.array([layer.spacing or 1.0 for layer in layers])
    coverage = np.array([layer.coverage for layer in layers])
    rates = Rates(wall, [wall.product(layer.product) for layer in layers], np.arange(len(layers)), spacing, coverage)
    length: Value = np.array(layout.lengths)
    tails: Value = 0
    if height is not None:
        depth = np.array([layer.depth for layer in layers])
        length = with_wrap(wall, length, np.diff(layout.tributary_ends(height)), wall.overlap_of(layout))
        tails = tail_count(wall, np.diff(depth, prepend=0), np.where(depth == depth[-1], height - depth, 0))
    laid = rates.laid(length, tails)
    costs = {name: float(np.sum(cost)) for name, cost in rates.costs(length, tails).items()}
    return Quantities(steel=float(rates.mass @ laid), geosynthetic=float(rates.area @ laid), costs=costs)


def _around_longer_layers(wall: Wall, tier: int, layout: Layout, height: float) -> Quantities:
    block = layout.length + layout.cut_run * (height - np.array([layer.depth for layer in layout.layers]))
    ends = np.array(layout.tributary_ends(height))
    volumes = longer_volumes(wall, tier, block, np.array(layout.lengths), ends[:-1], ends[1:])
    fill, excavation = (float(np.sum(each)) for each in volumes)
    costs = {name: float(cost) for name, cost in earthwork_costs(wall, fill, excavation).items()}
    return Quantities(fill=fill, excavation=excavation, costs=costs)


def strap_takeoff(wall: Wall) -> Quantities:
    straps = wall.loads.abutment.layout if wall.loads.abutment else None
    return _of_layers(wall, straps, None) if straps else Quantities()


def takeoff(wall: Wall) -> Quantities:
    parts: list[Quantities] = []
    for index, tier in enumerate(wall.all_tiers):
        assert tier.layout is not None
        fill, excavation = map(float, tier_volumes(wall, index, tier.layout.length, tier.layout.cut_run))
        costs = {
            name: float(cost) for name, cost in tier_costs(wall, index, tier.layout.length, tier.layout.cut_run).items()
        }
        parts += (
            _of_layers(wall, tier.layout, tier.height),
            Quantities(fill=fill, excavation=excavation, facing=tier.height, costs=costs),
        )
        if any(layer.length for layer in tier.layout.layers) and prices_longer_layers(wall, tier.layout.has_short_base):
            parts.append(_around_longer_layers(wall, index, tier.layout, tier.height))
    parts.append(strap_takeoff(wall))
    names = dict.fromkeys(name for part in parts for name in part.costs)
    return Quantities(
        steel=sum(part.steel for part in parts),
        geosynthetic=sum(part.geosynthetic for part in parts),
        fill=sum(part.fill for part in parts),
        excavation=sum(part.excavation for part in parts),
        facing=sum(part.facing for part in parts),
        costs={name: sum(part.costs.get(name, 0.0) for part in parts) for name in names},
    )
