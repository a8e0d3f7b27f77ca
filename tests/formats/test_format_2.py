"""Format 2's defaults, and the way to them from format 1."""

import json
import tomllib
from dataclasses import replace

import pytest
from buildable import assert_buildable, zones
from reference import CASES, ROOT

import mse_opt
from mse_opt.files.keys.dotted_keys import with_changes
from mse_opt.search.alternatives import alternatives

ORDINARY = [json.loads(line) for line in (CASES / "ordinary-walls.jsonl").read_text(encoding="utf-8").splitlines()]
FOOT = 0.3048
SAND = {"unit_weight": "125 pcf", "friction_angle": 32}
PLAIN = {
    "format": 2,
    "wall": {"height": "12 ft"},
    "facing": {"kind": "block"},
    "soil": {"reinforced": SAND, "retained": SAND, "foundation": SAND},
    "loads": {"traffic": "250 psf"},
    "stability": {"enabled": False},
}
GRID = {"kind": "geogrid", "ultimate_strength": "5000 lb/ft", "long_term_ratio": 0.5}


def plain(changes=None):
    return mse_opt.build(with_changes(PLAIN, changes or {}))


def products(result):
    return {layer.product for layer in result.layout.layers}


@pytest.mark.parametrize("number", range(1, 41))
def test_each_ordinary_wall_gets_a_stable_and_buildable_design(number):
    result = mse_opt.optimize(mse_opt.build(ORDINARY[number - 1] | {"format": 2}))
    assert (result.passes, result.search.status) == (True, "optimal")
    assert [each.case for each in result.surfaces] == ["static", "seismic"][: 1 + bool(result.wall.loads.seismic)]
    assert_buildable(result)


def test_global_stability_can_be_switched_off_and_the_verdict_says_so():
    result = mse_opt.optimize(plain())
    assert "global stability is NOT checked" in repr(result)
    assert "NOT" not in repr(mse_opt.optimize(plain({"stability": None})))
    assert result.to_dict()["format"] == 2


@pytest.mark.parametrize(("basis", "share"), [("fhwa-2009", 0.5), ("penndot-2012", 1)])
def test_the_seismic_coefficient_of_global_stability(basis, share):
    quake = {"basis": basis, "loads.seismic": {"peak_acceleration": 0.2, "average_acceleration": 0.18}}
    designed = mse_opt.optimize(plain(quake))

    def factor(stability):
        wall = plain(quake | {"stability": {"enabled": True, **stability}}).with_layouts([designed.layout])
        return mse_opt.check(wall).surfaces[1].factor

    assert factor({}) == factor({"seismic_coefficient": share * 0.18}) != factor({"seismic_coefficient": 0.12})


def test_traffic_stands_behind_the_crest_of_a_broken_back():
    slope = {"backslope": {"slope": "2H:1V", "rise": "8 ft"}}
    assert [plain(slope | {"format": format}).traffic_offset for format in (1, 2)] == [0, pytest.approx(16 * FOOT)]
    assert plain(slope | {"loads.traffic_offset": "0 ft"}).traffic_offset == 0
    assert plain({"backslope.slope": "3H:1V"}).traffic_offset == 0


def test_an_ordinary_block_is_taken_and_stated():
    wall = plain({"facing.unit_weight": "130 pcf"})
    assert (wall.facing.thickness, plain({"format": 1}).facing.thickness) == (pytest.approx(FOOT), None)
    assert wall.warnings == (
        "An ordinary block facing is taken: facing.thickness = 12 in. Give your supplier's figures.",
    )


def test_a_price_that_is_left_out_is_illustrative_and_named():
    given = {"prices": {"fill": "27 USD/yd3", "pad": "0 USD/ft"}}
    record = mse_opt.optimize(plain(given)).to_dict()
    assert record["costs"]["fill"] == pytest.approx(12 * record["length"])
    assert (record["costs"]["pad"], record["costs"]["coping"], record["costs"]["facing"]) == (0, 125, 18 * 12)
    assert any("leaves out excavation, placing, facing, connection and coping" in each for each in record["warnings"])
    first = mse_opt.optimize(plain(given | {"format": 1})).to_dict()["costs"]
    assert first["facing"] == 0 and "coping" not in first


def test_a_panel_wall_costs_what_agencies_are_bid():
    """Supplied and erected: 51 USD/ft2 in Michigan and 61 in Indiana."""
    costs = mse_opt.optimize(plain({"wall.height": "20 ft", "facing.kind": "panel"})).to_dict()["costs"]
    assert 51 < sum(cost for name, cost in costs.items() if name not in ("fill", "excavation", "pad")) / 20 < 61


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"catalogs": ["strips", "geogrids"]}, "strip"),
        ({"catalogs": ["geogrids"]}, "geogrid"),
        ({"search.products": ["Miragrid*"]}, "geogrid"),
    ],
)
def test_other_kinds_when_named_or_alone(changes, kind):
    result = mse_opt.optimize(plain({"facing.kind": "panel"} | changes))
    assert {result.wall.product(name).kind for name in products(result)} == {kind}
    assert any("does not suit a panel" in each for each in result.warnings) == (kind == "strip")


def test_a_product_does_not_win_by_having_no_connection_data():
    offered = [GRID | {"name": "tested", "price": "5 USD/yd2", "connection_ratio": 0.4}]
    offered = {"products": [*offered, GRID | {"name": "untested", "price": "2 USD/yd2"}]}
    result = mse_opt.optimize(plain(offered))
    assert products(result) == {"tested"} and any("leaves out untested" in each for each in result.warnings)
    for changes in ({"format": 1}, {"search.products": ["*"]}):
        result = mse_opt.optimize(plain(offered | changes))
        assert products(result) == {"untested"}
        assert any("cheapest only because its connection is not checked" in each for each in result.warnings)


def test_the_starter_checks_its_connection(command, tmp_path):
    (tmp_path / "wall.toml").write_text(command("example").out, encoding="utf-8")
    record = command("optimize", tmp_path / "wall.toml", "--json").json
    assert sum(each["check"] == "connection" for each in record["checks"]) == len(record["layers"]) > 0
    assert record["passes"] and [each["check"] for each in record["not_checked"]] == ["settlement", "facing"]


def test_a_wrap_is_as_long_as_it_needs_to_be_and_is_priced(tmp_path):
    wrapped = {"facing.kind": "wrap", "loads.barrier": {}, "wall.height": "8 ft"}
    result = mse_opt.optimize(plain(wrapped), out=tmp_path)
    record = result.to_dict()
    overlap, count = record["tiers"][0]["overlap"], len(record["layers"])
    assert 4 < overlap <= record["length"]
    assert record["quantities"]["geosynthetic_area"] == pytest.approx(count * (record["length"] + overlap) + 8)
    assert mse_opt.check(mse_opt.load(tmp_path / "wall.toml")).to_dict()["cost"] == record["cost"]
    assert "layout]\nlength" in (text := (tmp_path / "wall.toml").read_text("utf-8")) and text.count("overlap") == 1
    assert mse_opt.check(replace(plain(wrapped), layout=result.layout)).passes
    assert mse_opt.optimize(result.wall).search.space == result.search.space
    longer = replace(plain(wrapped), facing=replace(result.wall.facing, overlap=12 * FOOT))
    assert mse_opt.optimize(longer).to_dict()["tiers"][0]["overlap"] == 12
    costs = []
    for halves in range(8, 31):
        costs.append(mse_opt.optimize(plain(wrapped | {"facing.overlap": f"{halves / 2} ft"})).to_dict()["cost"])
    assert costs[0] is None and min(filter(None, costs)) == pytest.approx(record["cost"])


def test_the_report_says_what_the_rules_cost(tmp_path):
    tall = {"wall.height": "30 ft", "facing.kind": "panel"}
    result = mse_opt.optimize(plain(tall))
    free = alternatives(result).free
    assert free.proved and free.value < result.search.value
    assert zones(layer.product for layer in free.layouts[0].layers) > 3
    assert mse_opt.check(result.wall.with_layouts(free.layouts)).passes
    result.report(tmp_path / "wall.md")
    assert f"or {result.search.value / free.value - 1:.1%}, to the free" in (tmp_path / "wall.md").read_text("utf-8")


def test_the_heuristic_search_keeps_the_rules():
    wall = plain({"wall.height": "24 ft"})
    found = mse_opt.heuristic_search(wall, evaluations=1500)
    assert found.passes and found.search.value >= mse_opt.optimize(wall).search.value * (1 - 1e-9)
    assert_buildable(found)


@pytest.mark.parametrize(
    "path", sorted([*(ROOT / "studies").glob("*.toml"), *ROOT.glob("mse_opt/cli/starters/*.toml")])
)
def test_starters_and_studies_are_of_format_2(path):
    assert tomllib.loads(path.read_text(encoding="utf-8"))["format"] == 2


OLD = (ROOT / "tests" / "faults" / "walls" / "backslope-no-stability.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("head", "encoding", "ending"),
    [("", "utf-8", "\n"), ("format = 1  # ours, 2°\n", "cp1252", "\r\n"), ("#:schema s.json\n", "utf-16", "\r\n")],
)
def test_upgrade_keeps_the_comments_and_a_copy(command, tmp_path, head, encoding, ending):
    path, text = tmp_path / "wall.toml", (head + OLD + "# format = 1 was here\n").replace("\n", ending)
    path.write_bytes(text.encode(encoding))
    (tmp_path / "wall.format1.toml").write_text("an earlier copy")
    run = command("upgrade", path)
    assert run.status == 0 and "wall.format1-2.toml" in run.err
    assert (tmp_path / "wall.format1-2.toml").read_bytes() == text.encode(encoding)
    assert (tmp_path / "wall.format1.toml").read_text("utf-8") == "an earlier copy"
    now = path.read_bytes().decode()
    assert now.replace("format = 2  #", "format = 1  #").replace(f"format = 2{ending}", "") == text
    assert now.startswith("#" if head.startswith("#") else "") and mse_opt.load(path).format == 2
    lines = {line.split("  ")[0]: line.split() for line in run.out.splitlines()}
    assert (lines["Length"][1], lines["Length"][3]) == ("14.00", "20.00")
    assert lines["Global stability, static"][-2:] == ["-", "1.300/1.30"]
    assert "already" in command("upgrade", path).out and path.read_bytes().decode() == now


def test_upgrade_says_when_the_wall_now_fails(command, tmp_path):
    path = tmp_path / "wall.toml"
    path.write_bytes((ROOT / "tests" / "faults" / "walls" / "block-depth-missing.toml").read_bytes())
    run = command("upgrade", path)
    assert (run.status, mse_opt.load(path).format) == (1, 2) and "0.377 FAILS" in run.out


@pytest.mark.parametrize("extra", ['tiers = [{ height = "5 ft", offset = "6 in" }]\n', "height = 3\n"])
def test_upgrade_leaves_a_file_that_is_refused(command, tmp_path, extra):
    (path := tmp_path / "wall.toml").write_text(text := OLD.replace("panel", "block") + extra, encoding="utf-8")
    assert command("upgrade", path).status == 2
    assert list(tmp_path.iterdir()) == [path] and path.read_text(encoding="utf-8") == text
