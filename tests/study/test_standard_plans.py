import tomllib

import openpyxl
import pandas as pd
import pytest
from reference import ROOT, case

import mse_opt
from mse_opt.files.studies.study_file import read_study
from mse_opt.study.preflight import preflight

HEIGHTS = '[vary]\n"wall.height" = { min = "8 ft", max = "24 ft", step = "4 ft" }\n'
STRENGTH = "Long-term strength required"


@pytest.fixture
def plan(study, command, tmp_path):
    def make(text, *flags, status=0, **named):
        mse_opt.run_study(study(text, **named), tmp_path / "out", jobs=1)
        run = command("table", tmp_path / "out", "--to", tmp_path / "plan.csv", *flags)
        assert run.status == status, run.err
        return pd.read_csv(tmp_path / "plan.csv"), run.out

    return make


def as_printed(rows, changes, short=1.0):
    """A wall typed in from the table by someone who has only products of the strength required."""
    units = {name.partition(" [")[0]: name for name in rows}

    def cell(row, name, factor=1.0):
        return f"{row[units[name]] * factor} {units[name].partition('[')[2][:-1]}"

    records = rows.to_dict("records")
    products = [
        {
            "name": str(row["Layer"]),
            "kind": "geogrid",
            "long_term_ratio": 1,
            "ultimate_strength": cell(row, STRENGTH, short),
        }
        for row in records
    ]
    layers = [{"depth": cell(row, "Depth"), "product": str(row["Layer"])} for row in records]
    layout = {"length": cell(records[0], "Length"), "layers": layers}
    changes = changes | {"wall.height": cell(records[0], "Height"), "layout": layout, "products": products}
    return mse_opt.check(case("search-geogrid", changes))


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("", {}),
        ('"loads.seismic.peak_acceleration" = [0.2]', {"loads.seismic.peak_acceleration": 0.2}),
        ('"stability.factor_on" = ["both"]', {"stability.factor_on": "both"}),
        ('"search.course" = ["0.2031 m"]', {}),
    ],
    ids=["static", "earthquake", "global stability", "odd course"],
)
def test_each_row_passes_as_printed_with_only_the_strength_required(plan, text, changes):
    table, _ = plan(HEIGHTS + text)
    assert table["Height [ft]"].unique().tolist() == [8, 12, 16, 20, 24]
    for _, rows in table.groupby("Height [ft]"):
        result = as_printed(rows, changes)
        bearing = next(row for row in result.to_dict()["checks"] if row["check"] == "bearing")
        assert result.passes
        assert rows["Factored bearing pressure [psf]"].iloc[0] >= bearing["demand"]
        assert not as_printed(rows, changes, short=0.85).passes


def test_in_si_rounding_to_millimetres_is_checked(command, study, tmp_path):
    wall = study("").with_name("search-geogrid.toml")
    wall.with_name("si.toml").write_text(wall.read_text("utf-8").replace('units = "US"', 'units = "SI"'))
    (tmp_path / "si-study.toml").write_text(f'wall = "si.toml"\n{HEIGHTS}')
    mse_opt.run_study(tmp_path / "si-study.toml", tmp_path / "si", jobs=1)
    assert command("table", tmp_path / "si", "--to", tmp_path / "si.csv").status == 0
    groups = pd.read_csv(tmp_path / "si.csv").groupby("Height [m]")
    assert [as_printed(rows, {}).passes for _, rows in groups] == [True] * 5


def test_rising_length_shows_its_cost(plan, tmp_path):
    (tmp_path / "cases.csv").write_text("wall.height [ft],loads.traffic [psf]\n10,900\n12,50\n24,250\n")
    free, _ = plan('cases = "cases.csv"')
    rising, said = plan('cases = "cases.csv"', "--rising-length")
    assert not free["Length [ft]"].is_monotonic_increasing
    assert rising["Length [ft]"].is_monotonic_increasing
    assert (rising.groupby("Height [ft]")["Over its own optimum [%]"].first() > 0).tolist() == [False, True, False]
    assert "lengths that never fall costs" in said


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("", {}),
        (
            '"loads.seismic.peak_acceleration" = [0.2]\n"search.max_products" = [2]',
            {"loads.seismic.peak_acceleration": 0.2},
        ),
    ],
)
def test_one_schedule_serves_every_height(plan, text, changes):
    table, said = plan(HEIGHTS + text, "--one-schedule", "--rising-length")
    assert (table.groupby("Layer")[["Depth [in]", "Product checked", f"{STRENGTH} [lb/ft]"]].nunique() == 1).all(
        axis=None
    )
    assert all(as_printed(rows, changes).passes for _, rows in table.groupby("Height [ft]"))
    assert table["Over its own optimum [%]"].min() >= 0
    assert "one schedule costs" in said


def test_heights_off_the_courses_have_no_one_schedule(study, command, tmp_path):
    mse_opt.run_study(study('[vary]\n"wall.height" = ["8 ft", "12.3 ft"]'), tmp_path / "out", jobs=1)
    run = command("table", tmp_path / "out", "--to", tmp_path / "plan.csv", "--one-schedule")
    assert (run.status, "whole courses" in run.err) == (2, True)


@pytest.mark.parametrize(
    "text", ['"basis" = ["fhwa-2001"]', '"search.coverages" = [[0.5]]', '"loads.seismic.peak_acceleration" = [0.2]']
)
def test_a_connection_of_the_strength_required_passes(plan, text):
    rows, _ = plan('[vary]\n"wall.height" = ["14 ft"]\n' + text)
    changes = {key: values[0] for key, values in tomllib.loads(text).items()} | {"wall.height": "14 ft"}
    changes |= {"layout": {"length": f"{rows['Length [ft]'][0]} ft", "layers": []}, "products": []}
    for row in rows.to_dict("records"):
        name, ratio = str(row["Layer"]), 1.1 * row["Connection strength required [lb/ft]"] / 20_000
        sheet = {"kind": "geogrid", "ultimate_strength": "20000 lb/ft", "long_term_ratio": 1, "connection_ratio": ratio}
        changes["products"].append({"name": name, **sheet})
        changes["layout"]["layers"].append(
            {"depth": f"{row['Depth [in]']} in", "product": name, "coverage": row["Coverage"]}
        )
    margins = [
        each.margin for each in mse_opt.check(case("search-geogrid", changes)).checks if each.check == "connection"
    ]
    assert 1 <= min(margins) < 1.15


def test_a_plan_states_tails_and_every_input_that_differs_between_rows(study, command, tmp_path):
    (tmp_path / "cases.csv").write_text("wall.height [ft],soil.reinforced.friction_angle\n6,28\n30,34\n")
    text = 'cases = "cases.csv"\n[vary]\ngrs = [{ spacing = "8 in", max_particle = "2 in" }]\nbasis = ["cdot-b504"]'
    mse_opt.run_study(study(text), tmp_path / "out", jobs=1)
    for suffix in ("csv", "md"):
        command("table", tmp_path / "out", "--to", tmp_path / f"plan.{suffix}")
    rows = pd.read_csv(tmp_path / "plan.csv").groupby("Height [ft]").first()
    assert rows["Only with"].tolist() == [f"soil.reinforced.friction_angle = {angle}" for angle in (28, 34)]
    assert rows[["Tail length [ft]", "Spacing with tails [in]"]].to_numpy().tolist() == [[4, 8]] * 2
    notes = (tmp_path / "plan.md").read_text(encoding="utf-8")
    assert "lay a tail" in notes
    assert "soil.reinforced: unit_weight = 125 pcf" in notes


def test_a_height_with_no_design_is_a_marked_row(plan):
    table, _ = plan('[vary]\n"wall.height" = ["8 ft", "48 ft"]', status=1)
    assert table["Remark"].dropna().str.startswith("NO DESIGN").tolist() == [True]


def test_steel_is_given_for_each_length_of_wall(plan):
    table, _ = plan('[vary]\n"loads.traffic" = ["250 psf"]', wall="gec11-e4")
    demands = [
        row["demand"] for row in mse_opt.check(case("gec11-e4")).to_dict()["checks"] if row["check"] == "rupture"
    ]
    assert (table[f"{STRENGTH} [lb/ft]"] - [each / 0.65 for each in demands]).between(0, 10).all()


def test_every_format_keeps_names_as_text(study, command, tmp_path):
    names = ("=1+1", "<script>", "$x^$")
    text = HEIGHTS + "".join(
        f'[alternatives.fill."{name}"]\n"prices.fill" = "{n} USD/yd3"\n' for n, name in enumerate(names, 20)
    )
    mse_opt.run_study(study(text), tmp_path / "out", jobs=1)
    for verb, suffixes in (("table", ("csv", "xlsx", "md", "html", "pdf")), ("plot", ("svg", "png"))):
        assert {command(verb, tmp_path / "out", "--to", tmp_path / f"a.{suffix}").status for suffix in suffixes} == {0}
    assert pd.read_csv(tmp_path / "a.csv")["Loading"][0] == "'=1+1"
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    assert all(
        "<script>" not in (tmp_path / f"a.{suffix}").read_text(encoding="utf-8") for suffix in ("md", "html", "svg")
    )
    assert "$x^$" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "text",
    [
        '[vary]\n"wall.height" = ["8 ft", "48 ft"]',
        '[vary]\n"facing.kind" = ["block", "wire"]',
        '[sample]\ncount = 40\n[vary]\n"wall.height" = { min = "8 ft", max = "20 ft" }\n'
        '"loads.dead" = { min = "50 psf", max = "99 psf" }',
    ],
)
def test_any_study_can_be_drawn(study, command, tmp_path, text):
    mse_opt.run_study(study(text), tmp_path / "out", jobs=1)
    assert command("plot", tmp_path / "out", "--to", tmp_path / "a.svg").status == 0
    assert "Governing limit state" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert command("plot", tmp_path / "out", "--to", tmp_path / "a.svg", "--x", "wall.batter").status == 2


@pytest.mark.parametrize(("name", "count"), [("b504-plan", 76), ("height-fill-slope", 63), ("steel-or-geogrid", 18)])
def test_the_ready_studies_can_be_read(name, count):
    ready = read_study(ROOT / "studies" / f"{name}.toml")
    assert (len(ready), preflight(ready).display.system) == (count, "US")
