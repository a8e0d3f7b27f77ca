"""`table --sheet`, and the figures of a study."""

import io
import re
import xml.etree.ElementTree as ET

import ezdxf
import pytest
from pypdf import PdfReader
from reference import ROOT
from sheet_faults import sheet_faults

import mse_opt
from mse_opt.report.figures.study_figures import influences
from mse_opt.report.plan.plan_sheets import plan_sheets
from mse_opt.report.study_report import study_document
from mse_opt.study.standard_plan import standard_plan

NAME = "#[x] <b> $y$ & %%d"


def run(folder, text, wall="b504-wall"):
    (folder / "study.toml").write_text(
        f"format = 2\nname = '{NAME}'\nwall = '{ROOT / 'studies' / wall}.toml'\n{text}", encoding="utf-8"
    )
    mse_opt.run_study(folder / "study.toml", folder / "out", jobs=1)
    return folder / "out"


def table(sheet, first):
    """The rows of the table whose first heading starts so, read off the lettering by position."""
    anchor = [
        each for each in sheet.lettering if each.bold and each.anchor == "middle" and each.text.startswith(first)
    ][-1]
    rows = {}
    for each in sheet.lettering:
        if not each.bold and each.anchor == "middle" and each.at[1] < anchor.at[1] and each.at[0] > anchor.at[0] - 1:
            rows.setdefault(round(each.at[1]), {})[round(each.at[0])] = each.text
    return [row for _, row in sorted(rows.items(), reverse=True) if round(anchor.at[0]) in row]


def number(text):
    return float(text.split()[0].replace(",", ""))


def passes_as_typed(height, length, layers, changes, short=1.0):
    """By someone who has only products of the strength required. `layers` pairs depths in inches with strengths."""
    products = [
        {"name": str(n), "kind": "geotextile", "long_term_ratio": 1, "ultimate_strength": f"{short * each} lb/ft"}
        for n, (_, each) in enumerate(layers)
    ]
    layout = {
        "length": f"{length} ft",
        "layers": [{"depth": f"{depth} in", "product": str(n)} for n, (depth, _) in enumerate(layers)],
    }
    given = {"wall.height": f"{height} ft", "products": products, "layout": layout, **changes}
    return mse_opt.check(mse_opt.load(ROOT / "studies/b504-wall.toml", given)).passes


def test_zones_pass_as_they_are_printed(tmp_path):
    out = run(
        tmp_path,
        '[vary]\n"wall.height" = { min = "4 ft", max = "40 ft", step = "3 ft" }\n"loads.traffic" = ["250 psf"]',
    )
    (sheet,) = plan_sheets(standard_plan(out))
    assert list(sheet_faults(sheet)) == []
    zones = table(sheet, "Height H")
    lengths = [each for each in sheet.lettering if each.text == "Length L"]
    by_height = [number(each.text) for each in sheet.lettering if each.at[0] == lengths[0].at[0] and not each.bold][
        : len(zones)
    ]
    assert len(zones) == 13
    for row, length in zip(zones, by_height, strict=True):
        height, depth, strength, *rest = map(number, row.values())
        layers = [(depth, strength)]
        for count, gap, strength in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            for _ in range(int(count)):
                layers.append((layers[-1][0] + gap, strength))
        assert passes_as_typed(height, length, layers, {"loads.traffic": "250 psf"})
        assert not passes_as_typed(height, length, layers, {"loads.traffic": "250 psf"}, short=0.8)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    text = '[vary]\n"wall.height" = ["6 ft", "10 ft", "14 ft"]\n"soil.reinforced.friction_angle" = [32, 34]'
    return run(tmp_path_factory.mktemp("small"), text)


def test_a_matrix_passes_as_it_is_printed(small):
    sheets = plan_sheets(standard_plan(small))
    assert len(sheets) == 2 and [fault for sheet in sheets for fault in sheet_faults(sheet)] == []
    rows, plan = table(sheets[1], "Depth z"), standard_plan(small).loadings[1]
    for place, printed in zip(sorted({x for row in rows for x in row})[1:], plan.rows, strict=True):
        cells = [(number(next(iter(row.values()))), row[place]) for row in rows if place in row]
        assert [sum(number(text) for _, text in cells[: n + 1]) for n in range(len(cells))] == [
            depth for depth, _ in cells
        ]
        layers = [(depth, number(text.partition("/")[2])) for depth, text in cells]
        assert passes_as_typed(printed.height / 0.3048, printed.printed.outcome.wall.layout.length / 0.3048, layers, {})


def test_each_format(small, command, tmp_path):
    for suffix in ("pdf", "svg", "dxf"):
        assert command("table", small, "--to", tmp_path / f"plan.{suffix}", "--sheet").status == 0
    pages = PdfReader(tmp_path / "plan.pdf").pages
    assert [(page.mediabox.width, page.mediabox.height) for page in pages] == [(1224, 792)] * 2
    text = " ".join(pages[0].extract_text().split())
    for wanted in (
        NAME,
        "Design criteria",
        "friction angle φr = 32°",
        "Typical section",
        "Notes",
        "1 of 2",
        "Global stability, static",
    ):
        assert wanted in text
    assert not re.search(r"soil\.reinforced", text)
    assert NAME in [each.text for each in ET.parse(tmp_path / "plan.svg").iter()]
    file = ezdxf.readfile(tmp_path / "plan.dxf")
    assert not file.audit().has_errors and "Design criteria" in [
        each.dxf.text for each in file.modelspace().query("TEXT")
    ]
    assert "--sheet" in command("table", small, "--to", tmp_path / "plan.dxf").err
    assert ".pdf, .svg or .dxf" in command("table", small, "--to", tmp_path / "plan.xlsx", "--sheet").err


def test_too_much_goes_onto_numbered_sheets(tmp_path):
    """In SI, with a height that has no design and an input that follows the height."""
    rows = "".join(f"{2 + n / 8},{0.6 + n / 100:.2f}\n" for n in range(64))
    (tmp_path / "cases.csv").write_text(f"wall.height [m],facing.thickness [m]\n{rows}40,1\n", encoding="utf-8")
    text = re.sub(r"(?m)^units = .*", "", (ROOT / "studies/b504-wall.toml").read_text(encoding="utf-8"))
    (tmp_path / "wall.toml").write_text(f'units = "SI"\n{text}', encoding="utf-8")
    out = run(tmp_path, 'cases = "cases.csv"\n[vary]\n"stability.enabled" = [false]', tmp_path / "wall")
    sheets = plan_sheets(standard_plan(out))
    assert len(sheets) > 2 and sheets[0].width == pytest.approx(1190.55, abs=0.01)
    assert [fault for sheet in sheets for fault in sheet_faults(sheet)] == []
    text = " ".join(each.text for sheet in sheets for each in sheet.lettering)
    assert f"{len(sheets)} of {len(sheets)}" in text and "NO DESIGN" in text and "NOT CHECKED" in text
    assert text.count("holds only with these") == 64


def test_the_figures_of_a_study(small, command, tmp_path):
    designs = mse_opt.read_results(small).designs
    figure = study_document(designs, None, None).figure.draw()
    titles = [axes.get_title() for axes in figure.axes]
    assert titles == [
        "Cost",
        "Reinforcement length",
        "Geosynthetic",
        "Cost [USD/ft]",
        "Which inputs move the cost most",
        "Governing limit state",
    ]
    assert all(
        axes.has_data() and not re.search(r"[a-z][._][a-z]", axes.get_xlabel() + axes.get_ylabel())
        for axes in figure.axes
    )
    mapped = [each.get_text() for each in figure.axes[3].texts]
    assert sorted(mapped) == sorted(f"{each:,.0f}" for each in designs.cost)
    (first, low, high), (second, *_) = influences(designs, ["soil.reinforced.friction_angle", "wall.height"])
    assert (first, second, low[1], high[1]) == ("Wall height", "Reinforced backfill, friction angle", "6 ft", "14 ft")
    assert high[0] == pytest.approx(designs[designs["wall.height"] == 14].cost.mean())

    assert command("plot", small, "--to", tmp_path / "map.svg", "--y", "map", "--by", "wall.height").status == 0
    texts = ET.parse(tmp_path / "map.svg").iter("{http://www.w3.org/2000/svg}text")
    assert min(texts, key=lambda each: float(each.get("y", 1e9))).text == NAME
    assert "--by" in command("plot", small, "--to", tmp_path / "map.svg", "--by", "loads.dead").err
    assert command("plot", small, "--to", tmp_path / "all.pdf").status == 0
    assert "Wall height" in PdfReader(io.BytesIO((tmp_path / "all.pdf").read_bytes())).pages[0].extract_text()
