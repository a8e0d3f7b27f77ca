"""Every key of the wall file, changed under every basis, must change a result or a notice."""

import copy
from dataclasses import dataclass, replace

import pytest

import mse_opt
from mse_opt.analysis.notices.unused_keys import Usage
from mse_opt.files.catalogs.product_rules import PRODUCT
from mse_opt.files.keys.declarations import entries, holds_tables, kinds, walk
from mse_opt.files.keys.dotted_keys import with_changes
from mse_opt.files.walls.basis_file import shipped_bases
from mse_opt.model.keys import changed, key
from mse_opt.model.loads import Loads
from mse_opt.model.wall import Wall

STEEL = {"yield_strength": "65 ksi", "zinc": "86 um"}
BARS = {"bars": 4, "bar_diameter": "0.4 in", "bar_spacing": "6 in", "cross_diameter": "0.3 in", "cross_spacing": "1 ft"}
FACTORS = {"rf_creep": 1.5, "rf_installation": 1.2, "rf_durability": 1.15}
PRODUCTS = {
    "geogrid": {"kind": "geogrid", "ultimate_strength": "6000 lb/ft", **FACTORS},
    "strip": {"kind": "strip", "width": "2 in", "thickness": "0.16 in", **STEEL},
    "bar-mat": {"kind": "bar-mat", **BARS, **STEEL},
}
SAND = {"unit_weight": "120 pcf", "friction_angle": 32}


def layout(kind, depths=(1, 3, 5, 7)):
    across = {} if kind == "geogrid" else {"spacing": "2.5 ft"}
    return {"length": "10 ft", "layers": [{"depth": f"{z} ft", "product": "P", **across} for z in depths]}


def base(facing, kind, **more):
    soil = {name: dict(SAND) for name in ("reinforced", "retained", "foundation")}
    document = {"wall": {"height": "8 ft", "embedment": "3 ft"}, "facing": {"kind": facing}, "soil": soil}
    return document | {"layout": layout(kind), "products": [{"name": "P", **PRODUCTS[kind]}], **more}


QUAKE = {"traffic": "250 psf", "seismic": {"peak_acceleration": 0.1}}
BASES = {
    "blocks": base("block", "geogrid"),
    "panels": base("panel", "strip", loads=QUAKE),
    "wrap": base("wrap", "geogrid", loads=QUAKE, format=2, stability={"enabled": False}),
    "wire": base("wire", "bar-mat", format=2, stability={"enabled": False}),
}
OFF = {"stability.enabled": False}
FOOTING = {"offset": "1 ft", "width": "9 ft", "height": "12 ft", "slab_thickness": "1 ft", "seat_offset": "1 ft"}
FOOTING |= {"seat_width": "4 ft", "seat_height": "3 ft", "backwall_thickness": "1 ft", "bearing_offset": "3 ft"}
FOOTING |= {"dead_load": "5 kip/ft", "live_load": "3 kip/ft", "friction": "0.5 kip/ft"}
# What a table needs before any one of its keys can be given.
TABLES = {
    "backslope": {"slope": "5H:1V"},
    "soil.layers.1": {"depth": "1 ft", **SAND, "friction_angle": 20},
    "loads.pavement": {"thickness": "6 in", "unit_weight": "140 pcf"},
    "loads.slab": {"thickness": "6 in", "unit_weight": "140 pcf"},
    "loads.seismic": {"peak_acceleration": 0.1},
    "loads.abutment": {"height": "4 ft", "offset": "1 ft", "width": "3 ft", "footing_thickness": "2 ft"},
    "loads.strips.1": {"load": "2 kip/ft", "width": "2 ft", "offset": "3 ft"},
    "loads.spread_footing": FOOTING,
    "ground.behind.1": {"distance": "10 ft", "rise": "2 ft"},
    "ground.front.1": {"distance": "20 ft", "fall": "2 ft"},
    "water": {"behind": "6 ft"},
    "tiers.1": {"height": "8 ft", "offset": "4 ft"},
    "grs": {"spacing": "8 in", "max_particle": "1 in"},
    "explore.fills.1": {"name": "sand", "price": "9 USD/yd3", **SAND},
}
CLAY = {"compression_index": 0.3, "recompression_index": 0.03, "void_ratio": 1, "preconsolidation": "900 psf"}
WITH = {
    "search.min_top_depth": {"search.vertical_spacing.max": "30 in"},
    "wall.toe_height": {"wall.toe_slope": "3H:1V"},
    "wall.bench": {"wall.toe_slope": "3H:1V"},
    "stability.seismic_coefficient": {"loads.seismic.peak_acceleration": 0.1},
    "products.1.long_term_ratio": {"products.1.rf_creep": None},
    "products.1.long_term_strength": {"products.1.rf_creep": None},
    "products.1.rf_total": {"products.1.rf_creep": None},
    "products.1.connection_intercept": {"products.1.connection_angle": 20},
    "products.1.connection_angle": {"products.1.connection_intercept": "500 lb/ft"},
    "products.1.connection_depths": {"products.1.connection_strengths": ["500 lb/ft"]},
    "products.1.connection_strengths": {"products.1.connection_depths": ["4 ft"]},
    **{
        f"soil.{soil}.{name}": {f"soil.{soil}": CLAY}
        for soil in ("foundation", "layers.1")
        for name in ("compression_index", "recompression_index", "void_ratio", "preconsolidation")
    },
    "soil.foundation.kind": {"soil.foundation.compressive_strength": "5 ksi", "soil.foundation.rock_mass_factor": 0.1},
}
# Two values for each key: by its name, or else by its dimension. Both matter wherever the key counts at all.
BY_DIMENSION = {
    "number": (1.3, 1.6),
    "length": ("4.5 ft", "5.5 ft"),
    "size": ("5 in", "5.5 in"),
    "coating": ("86 um", "120 um"),
    "section": ("0.05 in2", "0.06 in2"),
    "force": ("3000 lb/ft", "4000 lb/ft"),
    "point_force": ("2 kip", "3 kip"),
    "stress": ("2000 psf", "3000 psf"),
    "strength": ("50 ksi", "60 ksi"),
    "unit_weight": ("125 pcf", "135 pcf"),
    "angle": (30, 33),
    "slope": ("4H:1V", "6H:1V"),
    "time": ("75 years", "100 years"),
}
BY_NAME = {
    **dict.fromkeys(("peak_acceleration", "seismic_coefficient"), (0.05, 0.1)),
    **dict.fromkeys(("average_acceleration", "live_load_factor", "coverage", "coverages"), (0.5, 0.7)),
    **dict.fromkeys(("interaction", "scale_factor", "sliding_interaction", "connection_ratio"), (0.3, 0.4)),
    **dict.fromkeys(("long_term_ratio", "connection_short_ratio"), (0.5, 0.6)),
    **dict.fromkeys(("bar_diameter", "cross_diameter", "products.1.thickness"), ("0.3 in", "0.35 in")),
    **dict.fromkeys(("wall.height", "tiers.1.height"), ("8 ft", "9 ft")),
    **dict.fromkeys(("eccentricity", "loads.abutment.depth", "depth"), ("0.4 ft", "0.8 ft")),
    **dict.fromkeys(("layout.length", "layout.layers.1.length"), ("11 ft", "12 ft")),
    **dict.fromkeys(("cross_spacing", "thickness"), ("10 in", "14 in")),
    "facing.width": ("2.6 ft", "2.9 ft"),
    "soil.layers.1.cohesion": ("20 psf", "60 psf"),
    "soil.layers.1.friction_angle": (18, 22),
    **dict.fromkeys(("seat_offset", "backwall_thickness"), ("0.5 ft", "0.8 ft")),
    "bearing_offset": ("2 ft", "2.5 ft"),
    **dict.fromkeys(("loads.spread_footing.width", "wall.back_to_back"), ("15 ft", "17 ft")),
    "cut_slope": ("0.5H:1V", "0.75H:1V"),
    **dict.fromkeys(("blow_count", "hough_index"), (20, 60)),
    "recompression_index": (0.02, 0.04),
    "batter": (11, 14),
    "traffic_offset": ("0 ft", "12 ft"),
    "footing_thickness": ("1.5 ft", "2.5 ft"),
    "scour_depth": ("2 ft", "2.5 ft"),
    "water_depth": ("1 ft", "2 ft"),
    "backslope.rise": ("0.5 ft", "1 ft"),
    "test_level": ("TL-2", "TL-3"),
    "connection_intercept": ("500 lb/ft", "700 lb/ft"),
    "connection_strengths": ("500 lb/ft", "700 lb/ft"),
    "facing.kind": ("panel", "block"),
    "max_particle": ("1 in", "2 in"),
    "bars": (3, 4),
}
PRICED = {"each": " each", "length": "/ft", "area": "/yd2", "volume": "/yd3", "mass": "/lb"}


def values(dotted, entry):
    shape = entry.shape.items[0] if entry.shape.form == "list" else entry.shape
    usual = {"bool": (False, True), "int": (1, 2), "text": ("P", "*"), "choice": shape.choices[:2]}.get(shape.form)
    if shape.form == "price":
        usual = tuple(f"{amount} USD{PRICED[entry.key.per[0]]}" for amount in (2, 3))
    pair = BY_NAME.get(dotted) or BY_NAME.get(entry.name) or usual or BY_DIMENSION[entry.key.dimension]
    return [[each] for each in pair] if entry.shape.form == "list" else pair


def keys(document):
    """The layouts of tiers and of an abutment have the keys of `layout`. Labels change no calculation, and the
    keys of a profile are tried on whole walls.
    """
    product = kinds(PRODUCT.shape)[document["products"][0]["kind"]]
    found = {**dict(walk(Wall)), **{f"products.N.{name}": entry for name, entry in entries(product).items()}}
    return {
        dotted.replace(".N", ".1"): entry
        for dotted, entry in found.items()
        if not (holds_tables(entry.shape) or entry.key.label or ".layout." in dotted or entry.name == "product")
        and not dotted.startswith("profile.")
    }


def shown(run, document):
    try:
        record = run(mse_opt.build(document)).to_dict()
    except mse_opt.InputError as error:
        return str(error)
    return {name: value for name, value in record.items() if name != "inputs"}


def silent_keys(document, run=mse_opt.check, only=("",), values_of=values):
    """Those whose two values give one record. A refusal counts only if it names the key."""
    silent = []
    for dotted, entry in keys(document).items():
        if not dotted.startswith(only):
            continue
        needs = {table: given for table, given in TABLES.items() if dotted.startswith(f"{table}.")}
        if "loads.spread_footing" in needs:
            needs["loads.seismic"] = None
        if "tiers.1" in needs:
            needs["tiers.1.layout"] = copy.deepcopy(document["layout"])
        # Global stability is slow, so it runs only where a test asks for it.
        quick = OFF if "stability" not in document and dotted != "stability.enabled" else {}
        before = with_changes(with_changes(document, needs | quick), WITH.get(dotted, {}))
        first, second = (shown(run, with_changes(before, {dotted: each})) for each in values_of(dotted, entry))
        refusals = [each for each in (first, second) if isinstance(each, str)]
        if not all(entry.name in each for each in refusals) or (first == second and not refusals):
            silent.append((dotted, *refusals))
    return silent


@pytest.mark.parametrize("name", BASES)
@pytest.mark.parametrize("basis", shipped_bases())
def test_each_key_changes_a_result_or_a_notice(basis, name):
    assert silent_keys(BASES[name] | {"basis": basis}) == []


@pytest.mark.parametrize(
    ("loads", "only"),
    [({}, ("stability.", "soil.", "facing.", "wall.", "products.")), (QUAKE, ("stability.", "loads.seismic."))],
    ids=["static", "earthquake"],
)
def test_with_global_stability(loads, only):
    document = BASES["blocks"] | {"format": 2, "stability": {}, "loads": loads}
    assert silent_keys(document, only=only) == []


SEARCHED = {
    "min": ("9 ft", "9.5 ft"),
    "max": ("15 ft", "16 ft"),
    "step": ("1 ft", "2 ft"),
    "search.vertical_spacing.min": ("1 ft", "1.5 ft"),
    "search.vertical_spacing.max": ("16 in", "40 in"),
    "depths": (["1 ft", "3 ft", "5 ft", "7 ft"], ["2 ft", "4 ft", "6 ft", "7.5 ft"]),
    "course": ("6 in", "1 ft"),
    "min_top_depth": ("0 ft", "1.6 ft"),
    "max_top_depth": ("1 ft", "4 ft"),
    "max_bottom_height": ("1.3 ft", "4 ft"),
    "spacings": (["1.6 ft"], ["2.5 ft"]),
    "products": (["P"], ["Q"]),
    "time_limit": (1e-9, 50),
    "accepted_gap": (0, 0.1),
}


@pytest.mark.parametrize("fixed", [{}, {"depths": ["1 ft", "3 ft", "5 ft", "7.5 ft"]}], ids=["free", "fixed"])
@pytest.mark.parametrize("name", ["blocks", "panels"])
def test_the_keys_of_a_search(name, fixed):
    def searched(dotted, entry):
        return SEARCHED.get(dotted) or SEARCHED.get(entry.name) or values(dotted, entry)

    document = with_changes(BASES[name], {"layout": None, "search": fixed})
    assert silent_keys(document, mse_opt.optimize, ("search.", "prices.", "chart."), searched) == []


def warnings(run, name, changes):
    return [each for each in run(mse_opt.build(with_changes(BASES[name], changes))).warnings if "not used" in each]


def test_a_wall_that_uses_all_its_keys_has_no_such_warning():
    assert [warnings(mse_opt.check, name, {}) for name in BASES] == [[]] * 4


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"facing.overlap": "5 ft"}, 'facing.overlap = "5 ft" is not used: only a wrap has one'),
        ({"search.max_zones": 2}, "search.max_zones = 2 is not used: only a search reads it."),
        ({"options.rail_stress": "900 psf"}, 'options.rail_stress = "900 psf" is not used'),
        ({'options.combinations."Extreme I".event': 2}, "options.combinations.Extreme I.event = 2 is not used"),
        ({"catalogs": ["strips"]}, 'catalogs.1 ("strips") is not used: no layer is of such a product.'),
        ({"products.2": {"name": "Q", **PRODUCTS["strip"]}}, 'products.2 ("Q") is not used'),
        (OFF | {"soil.layers": [TABLES["soil.layers.1"]]}, 'soil.layers.1.unit_weight = "120 pcf" is not used'),
    ],
)
def test_the_warning_names_the_key_and_the_reason(changes, warning):
    found, *others = warnings(mse_opt.check, "blocks", changes)
    assert len(others) == ("soil.layers" in changes)
    assert found.startswith(warning)


def test_a_search_names_what_it_passes_over():
    assert warnings(mse_opt.optimize, "blocks", {})[0].startswith("layout is not used")
    explore = {"layout": None, "explore": {"fills": [TABLES["explore.fills.1"]], "trials": 1, "least_height": "5 ft"}}
    found = " ".join(warnings(mse_opt.optimize, "blocks", explore))
    assert 'explore.least_height = "5 ft" is not used' in found and "soil.reinforced.friction_angle are not" in found
    assert "explore.trials" not in found and "explore.fills" not in found


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("panels", {"stability": {}, "facing.cohesion": "50 psf"}, "facing.cohesion = "),
        ("panels", {"basis": "penndot-2012", "loads.seismic.average_acceleration": 0.05}, "can only raise"),
        ("blocks", {"search.length.max": "3 ft", "facing.overlap": "5 ft"}, "facing.overlap = "),
        ("wrap", {"products": None, "search.products": ["Miragrid GX 80", "Ribbed*"]}, "leaves out Ribbed strip"),
        ("panels", {"products.2": {"name": "Q", **PRODUCTS["bar-mat"]}, "search.spacings": ["1 ft"]}, "leaves out Q"),
    ],
)
def test_what_a_search_reads_but_cannot_use(name, changes, words):
    wall = mse_opt.build(with_changes(BASES[name], {"layout": None, **changes}))
    assert words in " ".join(mse_opt.optimize(wall).warnings)


def test_a_new_key_needs_no_code_of_its_own():
    @dataclass(frozen=True, kw_only=True)
    class Windy(Loads):
        wind: float = key("Wind.", "stress", default=0.0)

    wall = mse_opt.build(BASES["panels"])
    wall = replace(wall, loads=Windy(**vars(wall.loads), wind=1e3), given={**wall.given, "loads.wind": "1 kPa"})
    assert any(each.startswith('loads.wind = "1 kPa" is not used') for each in mse_opt.check(wall).warnings)
    usage = Usage(wall)
    twin = changed(usage.wall.loads, traffic=0.0)
    assert "loads.wind" not in usage.read
    assert twin.wind == 1e3 and "loads.wind" in usage.read
