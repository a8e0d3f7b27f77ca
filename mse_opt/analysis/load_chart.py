"""The load charts of CDOT's B-504 sheets, for a wall of any height. The values are the evaluator's own."""

import math
from dataclasses import replace

import numpy as np

from mse_opt.analysis.notices.unused_keys import Usage, unused_products
from mse_opt.analysis.notices.wall_warnings import wall_warnings
from mse_opt.checks.external import block_checks
from mse_opt.checks.external.block import Block, Resultant
from mse_opt.checks.internal.layer_checks import ReinforcedMass
from mse_opt.checks.internal.layers import Layers, Levels
from mse_opt.checks.layer_products import Reinforcement
from mse_opt.checks.method_range import require_in_range, short_base_refusals
from mse_opt.checks.product_properties import ProductProperties
from mse_opt.mechanics.constants import INCH, KSI, Array
from mse_opt.model.errors import InputError, OutOfRangeError, Problem
from mse_opt.model.keys import changed
from mse_opt.model.layout import cut_run
from mse_opt.model.prices import Prices
from mse_opt.model.products import Geosynthetic, Product, Strip
from mse_opt.model.results import LoadChart
from mse_opt.model.settings.chart import Chart, ChartRow
from mse_opt.model.wall import Wall
from mse_opt.section.barriers import collision_method
from mse_opt.section.block_shape import TRUNCATED_BASE, BlockShape
from mse_opt.section.joined_tiers import JoinedTiers
from mse_opt.section.site import Site

MOST_ROWS = 2_000
# The backslope sheet's note on its column of Le.
_INEXTENSIBLE_ANCHORAGE = 0.8
# Only their kinds matter: a chart gives loads, not strengths.
_GEOSYNTHETIC = Geosynthetic(name="", kind="geotextile", ultimate_strength=1.0, long_term_ratio=1.0)
_STEEL = Strip(name="", kind="strip", width=2 * INCH, thickness=INCH, yield_strength=KSI, zinc=0.0)


def _depths(wall: Wall) -> Array:
    count = math.ceil(wall.height / wall.chart.step - 1e-4)
    if count > MOST_ROWS:
        message = f"gives {count:,} rows; the limit is {MOST_ROWS:,}. Take a longer step."
        raise InputError([Problem("chart.step", message, wall.file)])
    return np.append(wall.chart.step * np.arange(1, count), wall.height)


def _mass(site: Site, product: Product, depth: Array, spacing: Array, shape: BlockShape) -> ReinforcedMass:
    levels = Levels(depth, depth - spacing / 2, depth + spacing / 2, spacing, np.arange(len(depth)), np.array(False))
    reinforcement = Reinforcement([ProductProperties(product, site)], np.zeros(1, dtype=np.intp), 1.0, 1.0)
    return ReinforcedMass(Layers(JoinedTiers(site), levels, reinforcement, shape))


def _tension(mass: ReinforcedMass, for_pullout: bool = False) -> Array:
    static = (each for each in mass.site.internal.values() if each.case == "static")
    return np.array([mass.tension.static(each, for_pullout) for each in static]).max(axis=0)


def _anchorage(mass: ReinforcedMass) -> Array:
    """The length behind the active zone at which pullout just passes."""
    basis, layers = mass.site.basis, mass.layers
    factor = basis.resistance.pullout_of(steel=False) ** (1 if basis.design_format == "LRFD" else -1)
    rate = mass.pullout_rate(layers.active_width, layers.length)
    if not np.all(rate > 0):
        message = "leaves some layers with no cover, so no length would anchor them. Check it, and the water table."
        raise OutOfRangeError([Problem("soil.reinforced.unit_weight", message, mass.site.wall.file)])
    return _tension(mass, for_pullout=True) / (factor * rate)


def _ratio(wall: Wall) -> float:
    chart = wall.chart
    usual = chart.length_ratio == Chart.length_ratio and "chart.length_ratio" not in wall.given
    return TRUNCATED_BASE[0] if chart.cut_slope and usual else chart.length_ratio


def _least_length(wall: Wall) -> float:
    return min(TRUNCATED_BASE[1] if wall.chart.cut_slope else wall.basis.least_length, _ratio(wall) * wall.height)


def _shape(wall: Wall, height: float) -> BlockShape:
    return BlockShape(max(_ratio(wall) * height, _least_length(wall)), cut_run(wall.chart.cut_slope))


def _bearing(wall: Wall, height: float) -> float:
    """Under the heaviest weights, as on the sheets."""
    site = Site(changed(wall, height=height, embedment=0.0))
    shape = _shape(wall, height)
    block = Block(site, shape.mean_length(height), height, shape.base if shape.cut_run else None)
    static = (each for each in site.external.values() if each.case == "static")
    return max(
        float(Resultant(block, next(iter(block_checks.bearing_loads(site, each).values()))).pressure) for each in static
    )


def _notes(wall: Wall, length: float) -> tuple[str, ...]:
    show, chart = wall.display.text, wall.chart
    notes = [
        f"Static loads under {wall.basis.name}, for {chart.reinforcement} reinforcement {show(length, 'length')} long.",
        f"Tmax and Le are for a layer every {show(chart.step, 'size')}, at full coverage; both are in "
        "proportion to the spacing. The cumulative load is the sum of the tensions down to that depth.",
        f"Bearing is that of a wall as high as the depth, with reinforcement {_ratio(wall):g} times as long and "
        f"at least {show(_least_length(wall), 'length')}. Compare it with the geotechnical report.",
        "A chart gives loads and checks nothing. Use `check` on the layout that you choose from it.",
    ]
    if chart.cut_slope:
        notes.insert(
            3,
            f"The base is truncated: lengths are those at the pad, and grow along a cut of "
            f"{cut_run(chart.cut_slope):.3g}H:1V. The weight over the mean length acts at the centre of the base.",
        )
    if chart.reinforcement == "inextensible":
        notes.insert(2, "As on the sheet, Le is 0.8 of that of a geosynthetic. Strips and mats need more.")
    if wall.basis.exempt_top_layers:
        top = f"The top {wall.basis.exempt_top_layers} layers, if they carry only the top"
        notes.insert(2, f"{top} {show(wall.basis.exempt_depth, 'length')}, need not develop their Le.")
    return tuple(notes)


def _left_out(wall: Wall) -> list[str]:
    loads = {"earthquake": wall.loads.seismic, "collision": collision_method(wall) != "rail" and wall.loads.barrier}
    return [f"The chart leaves out the {name}; `check` includes it." for name, load in loads.items() if load]


def load_chart(wall: Wall) -> LoadChart:
    for place, given in (
        ("tiers", wall.tiers),
        ("loads.abutment", wall.loads.abutment),
        ("loads.spread_footing", wall.loads.spread_footing),
    ):
        if given:
            raise OutOfRangeError([Problem(place, "cannot be charted. Remove it, or use `check`.", wall.file)])
    require_in_range(wall)
    if problems := list(short_base_refusals(wall, "chart", wall.chart.cut_slope, False)):
        raise OutOfRangeError(replace(problem, file=wall.file) for problem in problems)
    usage = Usage(wall)
    rows, length = chart_rows(usage.wall), _ratio(wall) * wall.height
    idle = "a chart gives only the static loads on a wall's layers and base"
    warnings = (*wall_warnings(replace(wall, prices=Prices(), layout=None), []), *_left_out(wall))
    warnings += (*usage.warnings(reason=idle), *unused_products(wall, (), idle))
    return LoadChart(wall=wall, rows=rows, notes=_notes(wall, length), warnings=warnings)


def chart_rows(wall: Wall) -> tuple[ChartRow, ...]:
    site, depth, shape = Site(wall), _depths(wall), _shape(wall, wall.height)
    spacing = np.diff(depth, prepend=0)
    mass = _mass(site, _GEOSYNTHETIC, depth, spacing, shape)
    anchorage = _anchorage(mass)
    if wall.chart.reinforcement == "inextensible":
        mass, anchorage = _mass(site, _STEEL, depth, spacing, shape), _INEXTENSIBLE_ANCHORAGE * anchorage
    tension = _tension(mass)
    # A last row that is short of a step adds only its own share to the sum, but is shown for a whole step.
    whole = wall.chart.step / spacing
    return tuple(
        ChartRow(
            depth=float(depth[row]),
            horizontal_stress=float(tension[row] / spacing[row]),
            cumulative_load=float(tension[: row + 1].sum()),
            tension=float(tension[row] * whole[row]),
            anchorage=float(anchorage[row] * whole[row]),
            bearing_pressure=_bearing(wall, float(depth[row])),
        )
        for row in range(len(depth))
    )
