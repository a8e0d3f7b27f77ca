import io
import re

import pypdf
import pytest
from reference import ROOT

import mse_opt
from mse_opt.analysis.worked_checks import applied_forces, worked_checks
from mse_opt.report.document import Table
from mse_opt.report.input_names import input_symbol
from mse_opt.report.parts.input_tables import wall_settings
from mse_opt.report.render import render
from mse_opt.report.section.assembly import section_drawing
from mse_opt.report.section.free_body import free_body
from mse_opt.report.wall_report import wall_document

LAYOUT = {"length": "15 ft", "layers": [{"depth": f"{depth} ft", "product": "GG-II"} for depth in range(1, 20, 2)]}


def checked(changes=None):
    return mse_opt.check(mse_opt.load(ROOT / "studies/block-wall.toml", {"layout": LAYOUT, **(changes or {})}))


def rows(result, header):
    tables = [each for each in wall_document(result).blocks if isinstance(each, Table) and header in each.headers]
    return [[str(cell) for cell in row.cells if cell is not None] for row in tables[0].rows]


def test_the_title_block_comes_from_the_file(tmp_path):
    text = (ROOT / "studies/block-wall.toml").read_text(encoding="utf-8")
    block = (
        '\n[title_block]\nproject = "#[Route] 9 <b>"\nwall = "W-3"\ndesigner = "A. B."\nchecker = "C. D."\ndate = '
        "2026-03-04\n"
    )
    (tmp_path / "wall.toml").write_text(text + block, encoding="utf-8")
    result = mse_opt.check(mse_opt.load(tmp_path / "wall.toml", {"layout": LAYOUT}))
    front = pypdf.PdfReader(io.BytesIO(render(wall_document(result), ".pdf"))).pages[0].extract_text()
    assert "Project #[Route] 9 <b> Wall W-3 Designer A. B. Checker C. D. Date 2026-03-04" in " ".join(front.split())
    assert not any("title_block" in each for each in result.warnings)


def test_inputs_go_by_name_and_symbol_and_only_where_they_count():
    found = rows(checked(), "Input")
    assert ["Retained soil", "Unit weight", "γf", "125", "pcf"] in found
    assert not any(re.search(r"[a-z]\.[a-z]|_|Design life|wrap|seismic", " ".join(row)) for row in found)


@pytest.mark.parametrize("name", ["gec11-e5", "penndot-1", "penndot-3"])
def test_an_inputs_symbol_is_that_of_the_calculations(name):
    # A higher angle may be capped by the basis.
    wall = mse_opt.load(ROOT / "studies" / f"{name}.toml", {"soil.reinforced.friction_angle": 34})
    lines = [line.result for each in worked_checks(wall) for line in each.lines if line.formula is None]
    named = [
        (each, found)
        for each in wall_settings(wall)
        if (found := [line for line in lines if line.text == input_symbol(each.key)])
    ]
    assert len(named) > 8
    for setting, symbols in named:
        if not isinstance(setting.value, str):
            shown = [wall.display.value(each.value, each.dimension) for each in symbols]
            # One may be in inches or millimetres, and the other in feet or metres.
            assert {round(setting.value.value / each, 6) if each else 1 for each in shown} & {1, 12, 1000}, setting.key


def test_only_the_assumptions_that_touch_the_wall_are_listed_with_overrides_marked():
    def text(changes=None):
        return "\n".join(" ".join(row) for row in rows(checked(changes), "Assumption"))

    plain = text()
    assert "Maximum e/L on soil 0.25" in plain and "Minimum static global factor" in plain
    assert not re.search("rail|rock|seismic|[cC]ollision|abutment|tier|slope|wire|OVERRIDE", plain)
    assert "Collision loads on the top two layers" in text({"loads.barrier": {}})
    assert "Maximum e/L on soil 0.3  OVERRIDE, in place of 0.25" in text({"options.eccentricity_limit": 0.3})


def test_the_free_body_is_in_equilibrium_as_the_check_finds_it():
    result = checked({"basis": "fhwa-2001", "loads.traffic": "0 psf", "backslope.slope": "3H:1V"})
    forces = [each for each in applied_forces(result.wall) if each.case == "static"]
    drawing = free_body(result.wall, 0, forces)
    texts = " ".join(label.text for label in drawing.labels)
    eccentricity, sliding = (
        next(c for c in result.checks if c.check == name).demand for name in ("eccentricity", "sliding")
    )
    assert (
        f"e = {eccentricity / 0.3048:.2f} ft" in texts and f"S = {result.wall.display.text(sliding, 'force')}" in texts
    )
    assert all(f"{each.symbol} = " in texts for each in forces)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"stability.soil_in_front": True},
        {"wall.toe_slope": "3H:1V", "wall.bench": "4 ft"},
        {"stability.soil_in_front": True, "wall.scour_depth": "1 ft"},
    ],
)
def test_the_drawn_surface_comes_out_on_the_drawn_ground(changes):
    result = checked(changes)
    ground = next(
        each for each in section_drawing(result.wall, result.surfaces).shapes if each.pen.layer == "MSE-GROUND"
    )
    (x, y), points = result.surfaces[0].points[0], ground.points
    (x0, y0), (x1, y1) = next((a, b) for a, b in zip(points, points[1:], strict=False) if a[0] <= x <= b[0])  # noqa: RUF007
    assert y == pytest.approx(y0 + (y1 - y0) * (x - x0) / (x1 - x0), abs=1e-3)


def type_sizes(pdf):
    found = set()

    def note(text, outer, inner, _, size):
        if text.strip():
            found.add(round(size * abs(complex(*inner[:2])) * abs(complex(*outer[:2])), 2))

    for page in pypdf.PdfReader(io.BytesIO(pdf)).pages:
        page.extract_text(visitor_text=note)
    return found


@pytest.mark.parametrize("units", ["US", "SI"])
def test_no_type_is_under_7_points(units):
    result = checked(
        {
            "units": units,
            "loads.seismic.peak_acceleration": 0.2,
            "loads.dead": "200 psf",
            "water": {"behind": "6 ft"},
            "soil.foundation.cohesion": "150 psf",
        }
    )
    assert min(type_sizes(render(wall_document(result), ".pdf"))) == pytest.approx(7, abs=0.005)
