"""What an engineer calls each input, and its symbol in the calculations. A new key is named by its own words."""

import re

_TABLES = {
    "": "Wall",
    "wall": "Geometry",
    "soil": "Soils",
    "soil.reinforced": "Reinforced backfill",
    "soil.retained": "Retained soil",
    "soil.foundation": "Foundation",
    "soil.layers": "Deeper strata",
    "soil.layers.N": "Stratum {}",
    "ground.behind": "Ground behind",
    "ground.behind.N": "Ground behind, point {}",
    "ground.front": "Ground in front",
    "ground.front.N": "Ground in front, point {}",
    "loads.seismic": "Seismic load",
    "loads.strips": "Strip loads",
    "loads.strips.N": "Strip load {}",
    "layout.layers.N": "Layer {}",
    "products.N": "Product {}",
    "stability": "Global stability",
    "grs": "Closely spaced reinforcement (GRS)",
    "search.length": "Lengths to try",
    "explore": "Outer choices",
    "profile": "Whole wall",
}
# By dotted key or by its last word: the name, then the symbol. A symbol's N is the position in its list.
_NAMES = {
    "wall.height": "Height|H",
    "embedment": "Embedment|d",
    "design_life": "Design life|td",
    "batter": "Batter|ω",
    "toe_slope": "Toe slope|βt",
    "toe_height": "Height of the toe slope",
    "bench": "Bench|bb",
    "extent": "Length along the face|Lw",
    "cut_depth": "Depth of excavation",
    "max_settlement": "Settlement allowed|Smax",
    "back_to_back": "Distance to a wall behind|Wb",
    "facing.width": "Width of a unit|pw",
    "facing.thickness": "Thickness|tw",
    "facing.unit_weight": "Unit weight|γc",
    "facing.cohesion": "Shear strength between units",
    "overlap": "Return of a wrap|Lo",
    "connection_capacity": "Connection capacity|CC",
    "extreme_connection_capacity": "Connection capacity, extreme events",
    "backslope.slope": "Slope|β",
    "backslope.rise": "Rise|Y",
    "water.behind": "Level behind the face",
    "water.front": "Level in front",
    "soil.reinforced.unit_weight": "Unit weight|γr",
    "soil.reinforced.friction_angle": "Friction angle|φr",
    "uniformity": "Coefficient of uniformity|Cu",
    "tested": "Friction angle is tested",
    "soil.retained.unit_weight": "Unit weight|γf",
    "soil.retained.friction_angle": "Friction angle|φf",
    "soil.foundation.unit_weight": "Unit weight|γb",
    "soil.foundation.friction_angle": "Friction angle|φb",
    "soil.foundation.cohesion": "Cohesion|c",
    "compression_index": "Compression index|Cc",
    "recompression_index": "Recompression index|Cr",
    "void_ratio": "Void ratio|e0",
    "preconsolidation": "Preconsolidation pressure|pc",
    "hough_index": "Hough index|C′",
    "soil.foundation.factored_bearing_resistance": "Factored bearing resistance|qR",
    "nominal_bearing_resistance": "Nominal bearing resistance|qg",
    "water_depth": "Water table below the pad|dw",
    "slope_cohesion_factor": "Cohesion factor above a slope|Ncq",
    "slope_weight_factor": "Weight factor above a slope|Nγq",
    "compressive_strength": "Compressive strength of the rock|Co",
    "rock_mass_factor": "Rock mass factor|Nms",
    "soil.layers.N.depth": "Depth below the pad",
    "loads.traffic": "Traffic surcharge|qL",
    "traffic_offset": "From the face to the traffic",
    "traffic_width": "Width of the traffic",
    "loads.dead": "Dead surcharge|qD",
    "peak_acceleration": "Peak acceleration, in g|As",
    "average_acceleration": "Average acceleration, in g|kav",
    "loads.barrier.load": "Collision load",
    "pullout_load": "Collision load for pullout",
    "loads.barrier.width": "Width of the slab|Ws",
    "offset": "From the face",
    "loads.abutment.depth": "Depth of its underside|Ad",
    "loads.spread_footing.offset": "From the face|cf",
    "loads.spread_footing.width": "Width|bf",
    "loads.spread_footing.height": "Height|hf",
    "loads.strips.N.load": "Vertical load|PvN",
    "loads.strips.N.horizontal": "Horizontal load|PhN",
    "loads.strips.N.width": "Width|bfN",
    "loads.strips.N.offset": "From the face to its centre",
    "tiers.N.offset": "Offset from the face below",
    "enabled": "Analysed",
    "stability.method": "Method of slices",
    "factor_on": "The factor of safety divides",
    "surcharge": "Loads on the ground count",
    "soil_in_front": "Soil in front resists",
    "required": "Required factor of safety",
    "seismic_required": "Required factor of safety, seismic",
    "seismic_coefficient": "Seismic coefficient|kh",
    "force_direction": "Direction of a layer's force",
    "exit_layer": "A layer holds a surface that leaves at its level",
    "surfaces": "Surfaces tried",
    "grs.spacing": "Spacing, tails included|Sg",
    "max_particle": "Largest particle|dmax",
    "prices.fill": "Reinforced backfill",
    "prices.pad": "Leveling pad",
    "layout.length": "Length of the reinforcement|L",
    "spacing": "Horizontal spacing|Sh",
    "coverage": "Coverage ratio|Rc",
    "cut_slope": "Cut behind a truncated base",
    "extend_top": "Longer top layers",
    "ultimate_strength": "Ultimate strength|Tult",
    "long_term_strength": "Long-term strength|LTDS",
    "long_term_ratio": "Long-term ratio|K",
    "rf_creep": "Reduction for creep|RFcr",
    "rf_installation": "Reduction for installation|RFid",
    "rf_durability": "Reduction for durability|RFd",
    "rf_total": "Total reduction factor|RF",
    "interaction": "Interaction in pullout|Ci",
    "sliding_interaction": "Interaction in sliding|Cds",
    "scale_factor": "Scale factor|α",
    "yield_strength": "Yield strength|Fy",
    "zinc": "Zinc|zn",
    "bars": "Bars in a mat|Nb",
    "bar_diameter": "Bar diameter|D",
    "cross_diameter": "Cross bar diameter|t",
    "cross_spacing": "Cross bar spacing|St",
    "connection_depths": "Depths of the connection tests",
    "connection_block_depth": "Depth of the block tested",
    "connection_intercept": "Connection under no blocks|acs",
    "connection_angle": "Rise of that strength|λ",
    "connection_ratio": "Long-term connection ratio|CRt",
    "connection_short_ratio": "Short-term connection ratio|CRs",
    "profile.file": "Grades",
    "profile.units": "Units of the grades",
    "min_segment": "Shortest segment",
    "continuous": "Main layers run on",
}
_WORDS = {"min": "minimum", "max": "maximum", "least": "minimum", "fill": "backfill"}


def _pattern(dotted: str) -> tuple[str, str]:
    """With N for its position in a list, and that position."""
    positions = re.findall(r"(?<=\.)\d+(?=\.|$)", dotted)
    return re.sub(r"(?<=\.)\d+(?=\.|$)", "N", dotted), positions[-1] if positions else ""


def _spelt(word: str) -> str:
    text = " ".join(_WORDS.get(part, part) for part in word.split("_"))
    return text[:1].upper() + text[1:]


def _entry(dotted: str) -> tuple[str, str]:
    (pattern, position), word = _pattern(dotted), dotted.rpartition(".")[2]
    name, _, symbol = (_NAMES.get(pattern) or _NAMES.get(word) or _spelt(word)).partition("|")
    return name, re.sub("(?<=.)N$", position, symbol)


def input_name(dotted: str) -> str:
    """Within its table, as in "Friction angle"."""
    return _entry(dotted)[0]


def input_symbol(dotted: str) -> str:
    return "" if dotted.startswith("tiers.") else _entry(dotted)[1]


def table_name(dotted: str) -> str:
    pattern, position = _pattern(dotted)
    if pattern == "tiers.N":
        return f"Tier {int(position) + 1}" if position else "Tier"
    if pattern in _TABLES:
        return _TABLES[pattern].format(position).strip()
    return (
        f"{_spelt(pattern.removesuffix('.N').rpartition('.')[2])} {position if pattern.endswith('.N') else ''}".strip()
    )


def lower_first(name: str) -> str:
    return name if name.startswith("Hough") or name[:2].isupper() else name[:1].lower() + name[1:]


def full_name(dotted: str) -> str:
    """On its own, as in "Retained soil, friction angle"."""
    table = dotted.rpartition(".")[0]
    if dotted in ("wall.height", "backslope.slope"):
        return "Wall height" if table == "wall" else "Backslope"
    if table == "alternatives":
        return _spelt(dotted.rpartition(".")[2])
    return (
        input_name(dotted)
        if table in ("", "wall", "loads", "layout")
        else f"{table_name(table)}, {lower_first(input_name(dotted))}"
    )
