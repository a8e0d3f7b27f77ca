import math
from pathlib import Path

import jsonschema
import openpyxl
import pytest

from mse_opt.files.reading import read_document
from mse_opt.files.studies.study_file import read_study, study_schema
from mse_opt.model.errors import InputError
from mse_opt.study.cases import cases, document_of
from mse_opt.study.preflight import preflight
from mse_opt.study.varied_columns import Columns

ROOT = Path(__file__).parents[3]
SHIPPED = [
    path
    for path in (*sorted((ROOT / "studies").glob("*.toml")), ROOT / "mse_opt/cli/starters/study.toml")
    if isinstance(read_document(path).get("wall"), str)
]
HEIGHTS = '[vary]\n"wall.height" = ["8 ft", "10 ft"]\n'
STRIP = """
[[products]]
name = "Strip"
kind = "strip"
width = "50 mm"
thickness = "4 mm"
yield_strength = "65 ksi"
zinc = "86 um"
"""


@pytest.fixture
def study(saved, case_folder):
    saved((case_folder / "search-geogrid.toml").read_text(encoding="utf-8") + STRIP, "wall.toml")
    saved((case_folder / "generic-grids.csv").read_bytes(), "generic-grids.csv")
    return lambda text, head='wall = "wall.toml"\n': read_study(saved(head + text, "study.toml"))


def columns(study):
    return Columns(study, preflight(study).display)


def rows(study):
    found = columns(study)
    return [found.values(case, document_of(study, case)) for case in cases(study)]


def varied(key, least, most, step=None):
    ends = {"min": least, "max": most, "step": step}
    return f'[vary]\n"{key}" = {{ {", ".join(f"{end} = {at!r}" for end, at in ends.items() if at is not None)} }}\n'


@pytest.mark.parametrize(
    ("key", "ends", "values"),
    [
        ("wall.height", ("8 ft", "12 ft", "2 ft"), [8, 10, 12]),
        ("wall.height", ("2.4384 m", "10 ft", "8 in"), [8, 26 / 3, 28 / 3, 10]),
        ("wall.height", ("8 ft", "96 in", "1 m"), [8]),
        ("soil.reinforced.friction_angle", (30, "34°", 2), [30, 32, 34]),
        ("loads.seismic.peak_acceleration", (0, 0.3, 0.1), [0, 0.1, 0.2, 0.3]),
        ("backslope.slope", ("0%", "20 deg", 10), [0, 10, 20]),
        ("search.max_products", (1, 3), [1, 2, 3]),
        ("prices.fill", ("$1/ft3", "54 USD/yd3", "13.5 USD/yd3"), [27, 40.5, 54]),
        ("products.1.price", ("1 USD/lb", "2 USD/lb", "0.5 USD/lb"), [1, 1.5, 2]),
    ],
)
def test_a_range_holds_both_ends(study, key, ends, values):
    read = study(varied(key, *ends))
    assert [row[key] for row in rows(read)] == pytest.approx(values)
    assert not read.warnings


def test_a_range_that_stops_short_says_so(study):
    (warning,) = study(varied("wall.height", "8 ft", "20 ft", "5 ft")).warnings
    assert 'vary.wall.height.max is "20 ft", but the steps end at "18 ft"' in warning


def test_a_range_of_slopes_that_looks_like_ratios_says_so(study):
    assert 'write "2H:1V"' in study(varied("backslope.slope", 2, 4, 1)).warnings[0]


def test_listed_slopes_show_as_degrees(study):
    found = rows(study('[vary]\n"backslope.slope" = [0, "2H:1V", "1V:4H", "10%"]'))
    assert [math.tan(math.radians(row["backslope.slope"])) for row in found] == pytest.approx([0, 0.5, 0.25, 0.1])


def test_prices_by_different_measures_stay_text(study):
    prices = ["1 USD/lb", "2 USD/ft"]
    assert [row["products.1.price"] for row in rows(study(f'[vary]\n"products.1.price" = {prices}'))] == prices


@pytest.mark.parametrize(
    "text",
    [
        '[vary]\n"search.length.min" = ["10 ft", "12 ft"]',
        '[vary]\nsearch.length.min = ["10 ft", "12 ft"]',
        '[vary]\nsearch.length.min = { min = "10 ft", max = "12 ft", step = "2 ft" }',
        '[vary.search]\n"length.min" = ["10 ft", "12 ft"]',
    ],
)
def test_dotted_keys_need_no_quotes(study, text):
    read = study(text)
    assert rows(read) == [{"search.length.min": 10}, {"search.length.min": 12}]
    jsonschema.validate(read.document, study_schema())


def test_alternatives_combine_with_the_rest_and_the_last_key_runs_fastest(study):
    read = study(HEIGHTS + '[alternatives.load.road]\n[alternatives.load.yard]\nloads.traffic = "500 psf"')
    found = [(row["alternatives.load"], row["loads.traffic"], row["wall.height"]) for row in rows(read)]
    assert found == [("road", 250, 8), ("road", 250, 10), ("yard", 500, 8), ("yard", 500, 10)]


def test_a_later_key_may_change_part_of_an_earlier_list(study):
    read = study('[alternatives.cover.two]\nsearch.coverages = [1, 0.9]\n[vary]\n"search.coverages.2" = [0.5]')
    assert [document_of(read, case)["search"]["coverages"] for case in cases(read)] == [[1, 0.5]]


def test_a_latin_hypercube_has_one_point_in_each_band_and_follows_its_seed(study):
    text = varied("wall.height", "10 ft", "20 ft") + '"soil.retained.friction_angle" = [28, 30]\n[sample]\ncount = 10\n'
    found = rows(study(text))
    assert sorted(int(row["wall.height"]) for row in found) == list(range(10, 20))
    assert sorted(row["soil.retained.friction_angle"] for row in found) == [28] * 5 + [30] * 5
    assert found == rows(study(text)) != rows(study(text + "seed = 1"))


@pytest.mark.parametrize("step", ["1 USD/yd3", "1e-300 USD/yd3"])
def test_a_sample_covers_a_stepped_range(study, step):
    found = rows(study(varied("prices.fill", "10 USD/yd3", "14 USD/yd3", step) + "[sample]\ncount = 100"))
    prices = [row["prices.fill"] for row in found]
    assert (min(prices), max(prices)) == pytest.approx((10, 14), abs=0.05)


def test_a_table_of_cases(study, saved):
    saved("Sections\nCase;Wall.Height [m];products.1.price [$/lb];Notes\nA;3,048;1,5;x\nB;;2;\n", encoding="utf-16")
    read = study('cases = "table.csv"')
    assert rows(read) == [
        {"name": "A", "wall.height": 10, "products.1.price": 1.5},
        {"name": "B", "wall.height": 24, "products.1.price": 2},
    ]
    assert columns(read).units == {"wall.height": "ft", "products.1.price": "USD/lb"}
    assert "Notes" in read.warnings[0]


def test_a_label_holds_nothing_that_a_terminal_would_obey(study, saved):
    saved("name,wall.height [ft]\n\x1b[32mA,10\n")
    (row,) = rows(study('cases = "table.csv"\n[alternatives.a."\\u001bB"]'))
    assert (row["name"], row["alternatives.a"]) == ("[32mA", "\\x1bB")


def test_rows_count_towards_the_limit_on_cases(study, saved):
    saved("wall.height [ft]\n10\n11\n")
    with pytest.raises(InputError, match="2 rows is run 50,001 times, beyond the limit of 100,000"):
        study('cases = "table.csv"\n' + varied("search.max_products", 1, 50_001))


def test_a_workbook_percentage_under_a_percent_heading_is_ambiguous(study, tmp_path):
    book = openpyxl.Workbook()
    for cell in ("backslope.slope [%]", 50, "0.5", 0.5):
        book.active.append([cell])
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError) as caught:
        study('cases = "a.xlsx"')
    (problem,) = caught.value.problems
    assert "(cell A4) is 0.5, which is ambiguous: it may be 0.5% or 50%" in str(problem)


def test_a_bad_case_is_named_by_its_row(study, saved):
    saved("wall.height [ft]\n10\n1\n")
    with pytest.raises(InputError, match=r"study\.toml, case 2 \(table\.csv row 3, .*wall\.embedment is 2 ft"):
        preflight(study('cases = "table.csv"'))


def test_a_case_out_of_range_may_be_a_row(study):
    text = '[vary]\n"backslope.slope" = [10, 45]'
    assert len(rows(study('out_of_range = "row"\n' + text))) == 2
    with pytest.raises(InputError, match=r"case 2 .*steeper than"):
        preflight(study(text))


MANY = "".join(f'"layout.layers.{number}.depth" = ["1 ft"]\n' for number in range(1, 22))
REFUSALS = [
    ("", "vary is missing"),
    ("format = 2", "Upgrade"),
    ("case = 'a.csv'\n" + HEIGHTS, "Did you mean cases?"),
    ("cases = ''", "cases is empty"),
    ("cases = 'none.csv'", "none.csv: There is no such file"),
    ("vary = 3", "vary is 3, but must be a table"),
    ("alternatives = 3", "alternatives is 3"),
    ("[alternatives.sand]\n'wall.height' = '8 ft'", "alternatives.sand is not a group"),
    ("[alternatives.a.b]\n[sample]\ncount = 3", "sample has nothing to draw from"),
    (HEIGHTS + "[sample]\ncount = 100001", "at most 100000"),
    (f"[vary]\n{MANY}[sample]\ncount = 100000", "limit of 2,000,000"),
    ("[vary]\n'wall.height' = []", "vary.wall.height is empty"),
    ("[vary]\n'wall.height' = '8 ft'", "Give a list"),
    ("[vary]\n'wall..height' = ['8 ft']", "is not a dotted key"),
    ("[vary]\n'wall.heigth' = ['8 ft']", "Did you mean height?"),
    ("[vary]\n'wall.height' = [8]", "has no unit"),
    ("[vary]\nunits = ['US', 'SI']", "units cannot vary"),
    ("[vary]\n'prices' = [{ fill = '1 USD/m3' }]\n'prices.fill' = ['2 USD/m3']", "varied in two places"),
    (HEIGHTS + "wall.height = ['8 ft']", "is given twice"),
    (HEIGHTS + "wall = [{ height = '9 ft' }]", "wall.height is varied in two places"),
    (HEIGHTS + "[alternatives.a.b]\nwall.height = '9 ft'", "wall.height is varied in two places"),
    ("[vary]\n'search.coverages.1' = [0.5]\n'search.coverages' = [[1]]", "search.coverages is varied in two places"),
    ("[vary]\n'search.coverages.1' = [0.5]\n'search.coverages.01' = [1]", "Give a position"),
    ("[vary]\n'wall.height' = { min = '8 ft', max = '9 ft', by = '1 ft' }", "height.by is not a known key"),
    (varied("facing.kind", 1, 2, 1), "not that of a single number"),
    (varied("wall.height", "8 ft", "9 ft"), "step is missing"),
    (varied("wall.height", 8, "9 ft", "1 ft"), "min is 8, which has no unit"),
    (varied("wall.height", "9 ft", "8 ft", "1 ft"), "Swap them"),
    (varied("wall.height", "8 ft", "9 ft", "-1 ft"), "must be greater than 0"),
    (varied("wall.height", "8 ft", "9 ft", "0.0001 in"), "limit of 100,000"),
    (varied("wall.height", "8 ft", "13 ft", "0.001 in") + "'loads.dead' = ['0 psf', '1 ksf']", "120,002 cases"),
    (varied("search.max_products", 1, 3, 0.5), "not a whole number"),
    (varied("backslope.slope", "4H:1V", "2H:1V", "1H:1V"), "slopes step in degrees"),
    (varied("backslope.slope", "4:1", "2H:1V", 1), "ambiguous"),
    (varied("prices.fill", "1 USD/m3", "2 EUR/m3", "1 USD/m3"), "mixes kinds of price"),
    (varied("prices.fill", "1 USD/m3", "2 USD/m3", "0 USD/m3"), "Give a larger step"),
]


@pytest.mark.parametrize(("text", "cause"), REFUSALS, ids=[cause for _, cause in REFUSALS])
def test_refusals(study, text, cause):
    with pytest.raises(InputError) as caught:
        preflight(study(text))
    assert cause in str(caught.value)
    assert all(problem.file for problem in caught.value.problems)


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ("", "wall is missing"),
        ("wall = ''", "wall is empty"),
        ("wall = 'none.toml'", "There is no such file"),
        ("wall = { height = '8 ft' }", "as in a wall file"),
    ],
)
def test_a_study_needs_its_wall(study, head, cause):
    with pytest.raises(InputError, match=cause):
        study(HEIGHTS, head + "\n")


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_the_schema_accepts_the_shipped_studies_but_no_unknown_key(path):
    validator, document = jsonschema.Draft7Validator(study_schema()), read_document(path)
    validator.check_schema(study_schema())
    assert validator.is_valid(document)
    assert not validator.is_valid(document | {"varry": {}})
