"""A design as a standard plan prints it: rounded to the safe side, and checked again with the rounded numbers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from mse_opt.analysis.governing import bearing_pressure, tier_batches
from mse_opt.analysis.wall_check import check
from mse_opt.checks.product_properties import ProductProperties
from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.model.layout import Layer
from mse_opt.model.plan_rows import Printed
from mse_opt.model.products import Geosynthetic, Product
from mse_opt.model.results import Outcome
from mse_opt.model.wall import Wall
from mse_opt.search.space.targets import target
from mse_opt.section.site import Site

# Decimals in US units, then in SI.
_DECIMALS: dict[Dimension, tuple[int, int]] = {
    "length": (2, 2),
    "size": (2, 0),
    "number": (2, 2),
    "force": (-1, 1),
    "stress": (-1, 0),
    "mass": (1, 1),
    "area": (1, 1),
    "volume": (2, 2),
    "cost": (0, 0),
}
_MOST_EXTRA_DECIMALS = 6
# Where global stability requires more than rupture does, these shares of the products' spare strength are tried.
_SURPLUS = (0.0, 0.125, 0.25, 0.5, 0.75, 1.0)


def decimals(display: Display, dimension: Dimension, extra: int = 0) -> int:
    return _DECIMALS[dimension][display.system == "SI"] + extra


def _rounded(way: Callable[[float], int], value: float, display: Display, dimension: Dimension, extra: int) -> float:
    step = display.size(dimension) * 10.0 ** -decimals(display, dimension, extra)
    # Keeps the error of a unit conversion from pushing a whole number of steps to the next one.
    return way(float(f"{value / step:.12g}")) * step


def up(value: float, display: Display, dimension: Dimension, extra: int = 0) -> float:
    return _rounded(math.ceil, value, display, dimension, extra)


def _as_printed(wall: Wall, extra: int) -> Wall:
    """Longer, closer and fuller. A depth has no safe side, so it goes to the nearest."""
    display, layout = wall.display, wall.layout
    assert layout is not None
    layers = tuple(
        replace(
            layer,
            depth=_rounded(round, layer.depth, display, "size", extra),
            spacing=layer.spacing and _rounded(math.floor, layer.spacing, display, "size", extra),
            coverage=min(up(layer.coverage, display, "number", extra), 1.0),
        )
        for layer in layout.layers
    )
    height = _rounded(math.floor, wall.height, display, "length", extra)
    length = up(layout.length, display, "length", extra)
    layout = replace(layout, length=length, layers=layers, overlap=None).along_cut(height)
    layers = tuple(
        replace(each, length=each.length and max(up(each.length, display, "length", extra), length))
        for each in layout.layers
    )
    return replace(wall, height=height, layout=replace(layout, layers=layers))


def _adequate(outcome: Outcome) -> bool:
    search = outcome.wall.search
    return all(c.margin >= target(search, c.check, c.detailing, True) * (1 - ROUNDING) for c in outcome.checks)


def _strength(wall: Wall, layer: Layer) -> float:
    return float(ProductProperties(wall.product(layer.product), Site(wall)).strength) / (layer.spacing or 1.0)


def _connection(wall: Wall, layer: Layer, strength: float) -> float | None:
    """A connection as strong as its layer, which global stability assumes, even with the seismic loss of friction."""
    if wall.facing.kind == "wrap":
        return None
    loosens = wall.loads.seismic is not None and isinstance(wall.product(layer.product), Geosynthetic)
    return up(strength / wall.basis.seismic_connection_ratio, wall.display, "force") if loosens else strength


def _bare(wall: Wall, layer: Layer, strength: float, name: str) -> Product:
    """The layer's product with only the printed strengths, and no credit for a lack of creep."""
    product, connection = wall.product(layer.product), _connection(wall, layer, strength)
    if not isinstance(product, Geosynthetic):
        yield_strength = product.yield_strength * strength / _strength(wall, layer)
        each = connection and connection * (layer.spacing or 1.0)
        return replace(product, name=name, yield_strength=yield_strength, connection_strength=each)
    return replace(
        product,
        name=name,
        ultimate_strength=strength,
        long_term_ratio=1.0,
        long_term_strength=None,
        rf_total=None,
        connection="frictional",
        connection_ratio=connection and connection / strength * ProductProperties(product, Site(wall)).durability,
        connection_short_ratio=None,
        connection_intercept=None,
    )


def with_strengths(wall: Wall, strengths: Sequence[float]) -> Wall:
    assert wall.layout is not None
    pairs = enumerate(zip(wall.layout.layers, strengths, strict=True))
    # No name in a file can hold this character, so none is hidden.
    products = [_bare(wall, layer, strength, f"\0{number}") for number, (layer, strength) in pairs]
    layers = tuple(replace(layer, product=each.name) for layer, each in zip(wall.layout.layers, products, strict=True))
    return replace(wall, products=(*products, *wall.products), layout=replace(wall.layout, layers=layers))


def passes_with(wall: Wall, strengths: Sequence[float]) -> bool:
    return _adequate(check(with_strengths(wall, strengths)))


def _required(wall: Wall) -> tuple[float, ...] | None:
    """The lowest strengths with which the whole wall was found to pass."""
    assert wall.layout is not None
    named = [_strength(wall, layer) for layer in wall.layout.layers]
    rupture = [each for each in check(with_strengths(wall, named)).checks if each.check == "rupture"]
    of_layers = [[each for each in rupture if each.layer == number + 1] for number in range(len(named))]
    needed = [
        wall.search.min_margin * has / min(c.margin for c in own) for has, own in zip(named, of_layers, strict=True)
    ]
    for share in _SURPLUS:
        strengths = [need + share * max(has - need, 0) for need, has in zip(needed, named, strict=True)]
        strengths = [up(each, wall.display, "force") for each in strengths]
        if passes_with(wall, strengths):
            return tuple(strengths)
    return None


def _bearing(wall: Wall, *cases: str) -> float | None:
    return up(bearing_pressure(tier_batches(wall)[0], cases), wall.display, "stress") or None


def printed(wall: Wall) -> Printed | None:
    """With the fewest decimals that pass. None if the wall fails even unrounded."""
    for extra in range(_MOST_EXTRA_DECIMALS + 1):
        rounded = _as_printed(wall, extra)
        assert rounded.layout is not None
        depths = [0.0, *(layer.depth for layer in rounded.layout.layers), rounded.height]
        if sorted(set(depths)) == depths and _adequate(outcome := check(rounded)) and (found := _required(rounded)):
            return Printed(
                outcome=outcome,
                extra_decimals=extra,
                strengths=found,
                connections=tuple(map(partial(_connection, rounded), rounded.layout.layers, found)),
                bearing=_bearing(rounded, "static") or 0.0,
                extreme_bearing=_bearing(rounded, "seismic", "impact"),
            )
    return None
