"""The form's fields, and what typing in them does to a wall file."""

import tomllib

import pytest
from reference import ROOT

import mse_opt
from mse_opt.files.keys.declarations import walk
from mse_opt.model.wall import Wall
from mse_opt.report.section.assembly import section_drawing
from mse_opt.web.form_fields import form
from mse_opt.web.wall_edits import edited, field_values

STARTER = (ROOT / "mse_opt/cli/starters/block.toml").read_text(encoding="utf-8")
WALLS = [
    path
    for path in (*ROOT.glob("studies/*.toml"), *ROOT.glob("mse_opt/cli/starters/*.toml"))
    if "facing" in tomllib.loads(path.read_text(encoding="utf-8"))
]


def test_every_declared_key_has_a_field():
    def keys(fields, place):
        for field in fields:
            yield (key := place + field["name"])
            yield from (*keys(field.get("fields", ()), f"{key}."), *keys(field.get("columns", ()), f"{key}.N."))

    found = set(keys(form()["fields"], ""))
    assert found >= {key for key, _ in walk(Wall)} | {"basis", "catalogs", "options.resistance.sliding"}
    assert found >= {key for first in form()["first"].values() for key in first}


@pytest.mark.parametrize("path", WALLS, ids=lambda path: path.stem)
def test_typing_each_value_as_it_is_shown_changes_nothing(path):
    document = tomllib.loads(text := path.read_text(encoding="utf-8"))
    apart = ("products", "options.msew", "options.replaces")
    typed = [(key, value) for key, value in field_values(document) if isinstance(value, str) and key not in apart]
    assert len(typed) > 5 and tomllib.loads(edited(text, typed)) == document


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("wall.height", "12'-6\"", "12'-6\""),
        ("wall.height", '"6 m"', "6 m"),
        ("loads.dead", "1,200 psf", "1,200 psf"),
        ("soil.retained.friction_angle", " 28.5 ", 28.5),
        ("soil.retained.friction_angle", "1e999", "1e999"),
        ("stability.enabled", "false", False),
        ("name", "12", "12"),
        ("name", 'a "b" \\ # c\n[x]', 'a "b" \\ # c\n[x]'),
        ("search.spacings", "1,500 mm, 2 ft;3 ft", ["1,500 mm", "2 ft", "3 ft"]),
        ("search.products", '["A, B"]', ["A, B"]),
        ("search.products", "2, 3", ["2", "3"]),
    ],
)
def test_what_is_typed_goes_into_the_file(key, typed, value):
    found = tomllib.loads(text := edited(STARTER, [(key, typed)]))
    for part in key.split("."):
        found = found[part]
    assert found == value and all(line in text for line in STARTER.splitlines() if line.startswith("#"))


def test_a_new_key_joins_its_table_and_an_emptied_table_goes():
    text = edited(STARTER, [("loads.seismic.peak_acceleration", "0.2"), ("backslope.slope", "3H:1V")])
    assert 'traffic = "250 psf"\nseismic = { peak_acceleration = 0.2 }\n' in text
    text = edited(text, [("loads.seismic.peak_acceleration", ""), ("backslope.slope", " ")])
    assert tomllib.loads(text) == tomllib.loads(STARTER)


def test_comments_outlive_their_table():
    text = STARTER.replace("# [backslope]\n# slope", "[backslope]\nslope")
    emptied = edited(
        text, [("backslope.slope", ""), ("loads.traffic", ""), ("wall.height", ""), ("wall.embedment", "")]
    )
    comments = [[line for line in each.splitlines() if line.startswith("#")] for each in (text, emptied)]
    assert comments[0] == comments[1] and "backslope" not in tomllib.loads(emptied)


def test_each_measure_is_as_long_as_its_key():
    lengths = {
        "wall.height": 6.0,
        "wall.embedment": 0.9,
        "wall.bench": 1.3,
        "wall.toe_height": 1.1,
        "facing.thickness": 0.4,
        "backslope.rise": 1.5,
        "water.behind": 2.0,
        "water.front": 1.0,
        "loads.traffic_offset": 5.0,
        "loads.traffic_width": 3.0,
        "loads.strips.1.offset": 2.5,
        "loads.strips.1.width": 0.8,
        "soil.layers.1.depth": 1.7,
        "layout.length": 5.5,
        "layout.layers.1.depth": 0.7,
    }
    others = {"wall.toe_slope": "2H:1V", "backslope.slope": "3H:1V", "loads.strips.1.load": "10 kN/m"}
    others |= {"soil.layers.1.unit_weight": "19 kN/m3", "soil.layers.1.friction_angle": 30}
    given = {key: f"{length} m" for key, length in lengths.items()} | others | {"layout.layers.1.product": "GG-I"}
    measures = section_drawing(mse_opt.load(ROOT / "studies/block-wall.toml", given)).measures
    assert {key: abs(complex(*measures[key][0]) - complex(*measures[key][1])) for key in lengths} == pytest.approx(
        lengths
    )
