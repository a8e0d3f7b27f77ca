"""Whatever changes a result is listed, even where nobody typed it."""

import math

from reference import ROOT

import mse_opt
from mse_opt.analysis import influence
from mse_opt.files.keys.declarations import entries
from mse_opt.model.basis import Basis
from mse_opt.report.parts.basis_tables import touching
from mse_opt.report.parts.input_tables import inputs_read
from mse_opt.report.parts.key_tables import shown


def wall(changes):
    layers = [{"depth": f"{depth} ft", "product": "GG-III"} for depth in range(1, 20, 2)]
    return mse_opt.load(ROOT / "studies/block-wall.toml", {"layout": {"length": "15 ft", "layers": layers}, **changes})


def test_the_start_of_traffic_and_a_barriers_weight_of_zero():
    given = wall({"backslope": {"slope": "4H:1V", "rise": "3 ft"}, "loads.traffic": "250 psf", "loads.barrier": {}})
    listed = {each.key: each.text for each in inputs_read(given, influence.whole_check)}
    assert (listed["loads.traffic_offset"], listed["loads.barrier.weight"]) == ("12 ft", "0 lb/ft")
    assert "loads.dead" not in listed


def test_an_option_of_zero_is_tried():
    assert influence.Influence(wall({"options.passive_factor": 0}), influence.limit_states).of_option(
        "passive_factor", ()
    )


def test_a_value_is_printed_as_typed_or_else_rounded():
    display = wall({}).display
    assert [str(shown(feet * 0.3048, "length", display)[0]) for feet in (8 / 12, 12.3456)] == ["0.6667", "12.3456"]
    assert str(shown(math.atan(0.2), "angle", display)[0]) == "11.31"


def test_an_option_that_only_global_stability_reads():
    product = {"name": "GG", "kind": "geogrid", "ultimate_strength": "9000 lb/ft", "connection_ratio": 0.5}
    product |= {"rf_creep": 1.6, "rf_installation": 1.2, "rf_durability": 1.15}
    layout = {"length": "15 ft", "layers": [{"depth": f"{depth} ft", "product": "GG"} for depth in range(1, 20, 2)]}
    given = wall({"products": [product], "layout": layout, "loads.seismic.peak_acceleration": 0.3})
    meaning = entries(Basis)["seismic_connection_ratio"].key.meaning.removesuffix(".")
    assert meaning in [row.cells[0] for row in touching(given, influence.limit_states)[2].rows]
