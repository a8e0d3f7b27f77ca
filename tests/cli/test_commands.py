import json
import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from reference import CASES, case

import mse_opt

E4, US183, SEARCH = (CASES / f"{name}.toml" for name in ("gec11-e4", "us183", "search-geogrid"))


def process(*arguments, **environment):
    command = [sys.executable, "-m", "mse_opt", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


@pytest.fixture
def edited(tmp_path):
    def edit(source, *pairs):
        shutil.copy(CASES / "generic-grids.csv", tmp_path)
        text = source.read_text(encoding="utf-8")
        for old, new in pairs:
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "wall.toml").write_text(text, encoding="utf-8")
        return tmp_path / "wall.toml"

    return edit


def test_check_prints_the_record_of_the_interface(command):
    run = command("check", E4, "--json")
    record = run.json
    assert (run.status, record["format"], record["passes"], record["length"]) == (0, 1, True, 18.0)
    assert record["units"] == {"length": "ft", "force": "lb/ft", "stress": "psf", "mass": "lb"}
    first = {"tier": 1, "layer": 1, "depth": 1.87, "length": 18.0, "product": "4W11+W11x6", "spacing": 5.0}
    assert first.items() <= record["layers"][0].items()
    assert {"check": "global", "reason": "no [stability] table"} in record["not_checked"]
    keys = [(row["check"], row["case"], row["tier"], row["layer"]) for row in record["checks"]]
    assert len(keys) == len(set(keys))
    assert all(
        row["clause"] and row["ratio"] == pytest.approx(row["capacity"] / row["demand"]) for row in record["checks"]
    )
    assert record == mse_opt.check(case("gec11-e4")).to_dict()


def test_results_can_be_shown_in_si(command):
    record = command("check", E4, "--json", "--units", "SI").json
    assert record["units"] == {"length": "m", "force": "kN/m", "stress": "kPa", "mass": "kg"}
    assert record["length"] == 5.4864


def test_a_failing_wall_exits_1_and_says_so_first(command):
    run = command("check", US183)
    assert run.status == 1
    assert run.out.splitlines()[1].startswith("FAILS")
    for expected in (
        "pullout FAILS",
        "Cost",
        "Not checked",
        "Global stability",
        "preliminary sizing",
    ):
        assert expected in run.out


def test_raw_options_and_the_search_space_wait_for_verbose(command):
    usual, verbose = (command("optimize", CASES / "search-geogrid.toml", *flags).out for flags in ([], ["--verbose"]))
    for each in ("traffic_in_pullout", "Search space", "Minimum length"):
        assert each in verbose and each not in usual
    assert [line.split()[0] for line in usual.splitlines()[1:4]] == ["PASSES", "Optimal:", "Reinforcement"]


def test_optimize_writes_tables_and_a_wall_that_stands_alone(command, tmp_path):
    run = command("optimize", SEARCH, "--json", "--out", tmp_path / "out")
    assert (run.status, run.json["search"]["status"]) == (0, "optimal")
    again = command("check", tmp_path / "out" / "wall.toml", "--json")
    assert (again.status, again.json["layers"], again.json["cost"]) == (0, run.json["layers"], run.json["cost"])
    designs, layers, checks = (
        pd.read_parquet(tmp_path / "out" / f"{name}.parquet") for name in ("designs", "layers", "checks")
    )
    assert designs.loc[0, ["case_id", "status", "length", "governing"]].tolist() == [1, "optimal", 17, "rupture"]
    assert layers["depth"].tolist() == [layer["depth"] for layer in run.json["layers"]]
    assert checks["ratio"].tolist() == [check["ratio"] for check in run.json["checks"]]
    about = mse_opt.read_results(tmp_path / "out").checks.attrs
    assert (about["format"], about["version"], about["units"]["force"]) == (1, mse_opt.__version__, "lb/ft")
    assert about["inputs"]["wall"]["wall"]["height"] == "24 ft"
    assert command("optimize", SEARCH, "--out", tmp_path / "out").status == 0


def test_no_passing_layout_exits_1_with_its_cause(command, edited, tmp_path):
    wall = edited(SEARCH, ('max = "30 ft"', 'max = "12 ft"'))
    run = command("optimize", wall, "--json", "--out", tmp_path / "out")
    assert (run.status, run.json["search"]["status"], run.json["length"]) == (1, "infeasible", None)
    assert "length" in pd.read_parquet(tmp_path / "out" / "designs.parquet")["blocking"][0]
    assert "Blocked by" in command("optimize", wall).out


def test_out_never_replaces_a_users_wall(command, edited, tmp_path):
    wall = edited(SEARCH)
    before = wall.read_bytes()
    assert [command("optimize", each, "--out", tmp_path).status for each in (wall, SEARCH)] == [2, 2]
    assert wall.read_bytes() == before
    command("optimize", SEARCH, "--out", tmp_path / "out")
    with (tmp_path / "out" / "wall.toml").open("a") as stream:
        stream.write("# mine\n")
    assert "edited" in command("optimize", SEARCH, "--out", tmp_path / "out").err


def test_a_report_never_replaces_a_catalog(command, edited, tmp_path):
    run = command("optimize", edited(SEARCH), "--report", tmp_path / "generic-grids.csv")
    assert (run.status, (tmp_path / "generic-grids.csv").read_bytes()) == (
        2,
        (CASES / "generic-grids.csv").read_bytes(),
    )


@pytest.mark.parametrize(
    ("old", "new", "key", "fix"),
    [
        ('"20.25 ft"', "20.25", "wall.height", '"20.25 ft"'),
        ('"20.25 ft"', '"20.25 psf"', "wall.height", "ft"),
        ("embedment", "embedmant", "wall.embedmant", "embedment"),
        ('product = "ribbed 50x4"', 'product = "ribbed 50x"', "layout.layers.1.product", "ribbed 50x4"),
        ('"19.02 ft"', '"29 ft"', "layout.layers.8.depth", "20.25"),
        ('"4.26 ft"', '"2.75 ft"', "layout.layers.2.depth", "layer"),
        ("friction_angle = 34", "friction_angle = nan", "soil.reinforced.friction_angle", "number"),
        ('"50 mm"', '"-50 mm"', "products.1.width", "0"),
        ("[loads]", '[backslope]\nslope = "1.5H:1V"\n[loads]', "backslope.slope", "backslope.rise"),
        ("[loads]", "[loads", "TOML", "line"),
        ("[loads]", "[facing.x]\n[loads]", "facing.x", "known key"),
        (
            "[layout]",
            '[[tiers]]\nheight = "5 ft"\noffset = "3 ft"\nembedment = "30 ft"\n[layout]',
            "tiers.1.embedment",
            "ft",
        ),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(command, edited, tmp_path, old, new, key, fix):
    run = command("optimize", edited(US183, (old, new)), "--json", "--out", tmp_path / "out")
    assert (run.status, run.out, (tmp_path / "out").exists()) == (2, "", False)
    assert all(each in run.err for each in ("wall.toml", key, fix)), run.err
    assert "Traceback" not in run.err


def test_all_errors_come_at_once(command, edited):
    run = command(
        "check", edited(US183, ('"20.25 ft"', "20.25"), ('"250 psf"', '"250 ft"'), ("uniformity", "uniformty"))
    )
    assert len(run.err.splitlines()) == 3


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "missing.toml"),
        ("check", SEARCH),
        ("check", E4, "--report", "wall.docx"),
        ("check", E4, "--units", "metric"),
        ("compare", E4, "--basis", "fhwa-2010"),
        ("compare", E4, "--option", "traffic_in_pulout=true"),
        ("compare", E4, "--option", "msew"),
        ("example", "bridge"),
        ("catalog", E4),
        ("table", "nowhere", "--to", "plan.csv"),
        ("plot", "nowhere", "--to", "plot.png"),
        ("study", E4, "--out", "nowhere"),
    ],
)
def test_other_misuse_exits_2(command, arguments):
    run = command(*arguments)
    assert (run.status, run.out) == (2, "")
    assert run.err


def test_a_fault_of_the_program_is_not_taken_for_a_verdict(command, monkeypatch):
    monkeypatch.setattr("mse_opt.api.check_wall", lambda _: 1 / 0)
    assert command("check", E4).status == 3


@pytest.mark.parametrize(
    ("name", "verb"),
    [*((name, "optimize") for name in ("block", "panel", "si", "tiers", "chart")), ("check", "check")],
)
def test_each_starter_passes_with_global_stability(command, tmp_path, name, verb):
    (tmp_path / "wall.toml").write_text(command("example", name).out, encoding="ascii")
    run = command(verb, tmp_path / "wall.toml", "--json")
    assert run.status == 0
    assert "global" in [row["check"] for row in run.json["checks"]]


def test_compare_gives_each_basis_its_own_check(command):
    run = command("compare", US183, "--basis", "fhwa-2001", "--basis", "aashto-1996", "--json")
    assert run.status == 1
    for variant in run.json["variants"]:
        assert variant["checks"] == mse_opt.check(case("us183", {"basis": variant["label"]})).to_dict()["checks"]
    assert len(command("compare", US183, "--json").json["variants"]) == 7


def test_compare_shows_the_option_that_differs(command):
    run = command(
        "compare", US183, "--option", "traffic_in_pullout=false", "--option", "weight_bearing_factor=meyerhof"
    )
    assert all(each in run.out for each in ("Options that differ", "meyerhof", "0.774/1.50 FAILS"))


def test_compare_keeps_resistance_factors_out_of_a_basis_with_factors_of_safety(command, edited):
    wall = edited(E4, ("[options]", "[options]\nresistance.sliding = 1.0"))
    (variant,) = command("compare", wall, "--basis", "fhwa-2001", "--json").json["variants"]
    assert variant["checks"][0]["required"] == 1.5
    assert any("left out" in warning for warning in variant["warnings"])


def test_chart_tradeoff_catalog_and_schema(command):
    fields = {"depth", "horizontal_stress", "cumulative_load", "tension", "anchorage", "bearing_pressure"}
    assert set(command("chart", CASES / "chart-grs.toml", "--json").json["rows"][0]) == fields
    assert "MASH" in command("chart", CASES / "chart-grs.toml").out
    costs = [point["cost"] for point in command("tradeoff", SEARCH, "--json").json["points"] if point["cost"]]
    assert costs == sorted(costs) != []
    assert "infeasible" in command("tradeoff", SEARCH, "--against", "length").out
    products = command("catalog", "--json").json["products"]
    assert {each["kind"] for each in products} == {"strip", "bar-mat", "welded-wire", "geogrid", "geotextile"}
    assert all(each["source"] for each in products)
    assert "6 products" in command("catalog", CASES / "generic-grids.csv").out
    assert ["soil" in command("schema", kind).json["properties"] for kind in ("wall", "study")] == [True, False]


@pytest.mark.parametrize(
    ("verb", "wall", "suffix", "start"),
    [
        ("check", E4, "pdf", b"%PDF"),
        ("optimize", SEARCH, "xlsx", b"PK"),
        ("compare", US183, "html", b"<!"),
        ("chart", CASES / "chart-grs.toml", "png", b"\x89PNG"),
        ("tradeoff", SEARCH, "svg", b"<?xml"),
    ],
)
def test_reports_leave_json_alone(command, tmp_path, verb, wall, suffix, start):
    assert command(verb, wall, "--json", "--report", tmp_path / f"report.{suffix}").json["format"] == 1
    assert (tmp_path / f"report.{suffix}").read_bytes().startswith(start)


def test_a_chart_of_fill_that_floats_is_refused(command, edited):
    wet = ("[soil.foundation]", '[soil.foundation]\nwater_depth = "-39 ft"')
    run = command("chart", edited(CASES / "chart-grs.toml", ('"125 pcf"', '"45 pcf"'), wet))
    assert (run.status, "no cover" in run.err) == (2, True)


def test_names_stay_text_in_the_terminal(command, edited):
    name = "[red]=1+1[/] :smile: <script> $x^$"
    assert command("check", edited(US183, ("US 183, Travis County", name + "\\u001b[2J"))).out.startswith(
        f"{name} [2J\n"
    )


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1252"])
def test_a_console_that_is_not_utf8(edited, encoding):
    wall = edited(US183, ("US 183, Travis County", "Müller φ 挡土墙"))
    text, record = (process("check", wall, *flag, PYTHONIOENCODING=encoding) for flag in ((), ("--json",)))
    assert (text.returncode, text.stderr) == (1, b"")
    assert "ller" in text.stdout.decode(encoding)
    assert json.loads(record.stdout)["name"] == "Müller φ 挡土墙"


def test_a_closed_pipe_leaves_the_status_alone():
    child = subprocess.Popen(
        [sys.executable, "-m", "mse_opt", "check", E4], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    child.stdout.close()
    with child.stderr:
        assert (child.stderr.read(), child.wait()) == (b"", 0)


def test_check_loads_no_heavy_library():
    imports = process("check", CASES / "socorro.toml", PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "numpy" in loaded
    # Numba reads SciPy's version, which loads none of its parts.
    assert not loaded & {
        "pandas",
        "scipy.linalg",
        "scipy.optimize",
        "scipy.sparse",
        "highspy",
        "optuna",
        "matplotlib",
        "pyarrow",
        "joblib",
    }


@pytest.mark.parametrize("job", ["check", "optimize", "compare", "tradeoff"])
def test_every_report_that_is_asked_for_is_written(command, tmp_path, job):
    (wall := tmp_path / "wall.toml").write_text(command("example", "check").out, encoding="utf-8")
    command(job, wall, "--report", tmp_path / "a.csv", "--report", tmp_path / "a.md")
    assert {path.name for path in tmp_path.iterdir()} == {"wall.toml", "a.csv", "a.md"}
