"""What a plan says must be enough to build by, and must agree with its section."""

import re

import pytest
from sheet_faults import sheet_faults

import mse_opt
from mse_opt.report.plan.plan_notes import grip, plan_notes
from mse_opt.report.plan.plan_sheets import plan_sheets
from mse_opt.report.plan.sheet_wording import for_a_sheet
from mse_opt.report.plan.typical_section import typical_section
from mse_opt.report.sheets.canvas import Canvas
from mse_opt.study.standard_plan import standard_plan

SOIL = {"unit_weight": "125 pcf", "friction_angle": 34}
ABUTMENT = """
format = 2
basis = "penndot-2012"
catalogs = ["strips"]
wall = { height = "14 ft" }
facing = { kind = "panel" }
stability = { enabled = false }
[soil]
reinforced = { unit_weight = "125 pcf", friction_angle = 34 }
retained = { unit_weight = "125 pcf", friction_angle = 32 }
foundation = { unit_weight = "125 pcf", friction_angle = 36 }
[loads.abutment]
height = "6 ft"
offset = "3 ft"
width = "4 ft"
footing_thickness = "2.5 ft"
layout.length = "16 ft"
layout.layers = [
    { depth = "1.5 ft", product = "Generic ribbed strip 50x6", spacing = "1 ft" },
    { depth = "3.5 ft", product = "Generic ribbed strip 50x6", spacing = "1 ft" },
    { depth = "5 ft", product = "Generic ribbed strip 50x6", spacing = "1 ft" },
]
"""


def wall(*products, **tables):
    products = [
        {"name": "ABC"[n], "kind": "geotextile", "long_term_strength": "2000 lb/ft"} | each
        for n, each in enumerate(products or [{}])
    ]
    layers = [{"depth": f"{1 + 2 * n} ft", "product": each["name"]} for n, each in enumerate(reversed(products))]
    return mse_opt.build(
        {
            "format": 2,
            "basis": "fhwa-2009",
            "wall": {"height": "6 ft"},
            "facing": {"kind": "block"},
            "soil": dict.fromkeys(("reinforced", "retained", "foundation"), SOIL),
            "products": products,
            "layout": {"length": "8 ft", "layers": layers},
        }
        | tables
    )


def test_a_wrap_states_the_grip_of_its_return():
    """With α = 0.6: 2/3 × tan 34° × α = 0.270 untested, and 0.7 × 0.8 × tan 34° × α = 0.227 on a tested return."""
    tested = {"interaction": 0.9, "sliding_interaction": 0.8}
    untested, of_tested, rule = grip([wall({}, tested, facing={"kind": "wrap", "overlap": "4 ft"})])
    assert "in the backfill F* × α = 0.270; on its return F* × α = 0.270" in untested
    assert "in the backfill F* × α = 0.365; on its return F* × α = 0.227" in of_tested
    assert "F* = 0.7 × tan φr × the lesser" in rule


def test_each_grip_names_its_products():
    assert list(grip([wall({"interaction": 0.6}, {"interaction": 1.0}, {"interaction": 0.6})])) == [
        "Grip of A, C: in the backfill F* × α = 0.243; in sliding tan ρ = 0.450.",
        "Grip of B: in the backfill F* × α = 0.405; in sliding tan ρ = 0.450.",
    ]


def test_a_grip_that_differs_between_rows_names_their_heights():
    soil = {"reinforced": SOIL | {"friction_angle": 30}, "retained": SOIL, "foundation": SOIL}
    lines = grip([wall(), wall(wall={"height": "8 ft"}, soil=soil)])
    assert [line.partition(":")[0] for line in lines] == ["Grip of A at H = 6 ft", "Grip of A at H = 8 ft"]


def test_a_plan_gives_the_straps_of_an_abutment_and_its_sheet_names_no_key(tmp_path):
    (tmp_path / "wall.toml").write_text(ABUTMENT, encoding="utf-8")
    study = 'format = 2\nwall = "wall.toml"\n[vary]\n"wall.height" = ["14 ft"]'
    (tmp_path / "study.toml").write_text(study, encoding="utf-8")
    mse_opt.run_study(tmp_path / "study.toml", tmp_path / "out", jobs=1)
    plan = standard_plan(tmp_path / "out")
    (sheet,) = plan_sheets(plan)
    text = " ".join(each.text for each in sheet.lettering)
    assert list(sheet_faults(sheet)) == []
    assert re.search(r"top of the backwall: 1.5 ft, [A-E], 16 ft long, 12 in apart; 3.5 ft", text)
    assert "5 ft, Generic ribbed strip 50x6, 16 ft long, 12 in apart" in str(list(plan_notes(plan)))
    assert "Foundation: soil; unit weight" in text and not re.search(r"[a-z][._][a-z]", text)


def test_the_section_gives_no_shape_to_ground_by_points_and_names_what_it_leaves_out():
    ground = {"behind": [{"distance": "20 ft", "rise": "-1 ft"}], "front": [{"distance": "9 ft", "fall": "-1 ft"}]}
    canvas = Canvas(315, 250)
    typical_section(canvas, wall(ground=ground, water={"behind": "2 ft"}), (0, 0, 315, 250))
    lines = [each for each in canvas.strokes if each.nib.layer == "MSE-GROUND"]
    assert [(bool(each.nib.dashes), len({y for _, y in each.points})) for each in lines] == [(True, 1)] * 2
    texts = [each.text for each in canvas.lettering]
    assert "Not drawn, see criteria: water." in texts and not {"β", "βt"} & set(texts)


@pytest.mark.parametrize(
    ("notice", "printed"),
    [
        ("Its weight is left out. Give facing.thickness to count it.", "Its weight is left out."),
        ('It predates MASH: set options.impact = "mash".', "It predates MASH."),
        ("It is the peak. If it may move, give half as loads.seismic.average_acceleration (11.6).", "It is the peak."),
        ("No soil has a compression_index or a hough_index.", "No soil has a compression index or a Hough index."),
        ("Slab: no loads.barrier.width; it is 4 ft.", "Slab: its width is not given; it is 4 ft."),
        ("The supplier must give the strength of grid_a.", "The supplier must give the strength of grid_a."),
    ],
)
def test_a_sheet_drops_advice_on_what_to_type(notice, printed):
    assert for_a_sheet(notice, ["grid_a"]) == printed
