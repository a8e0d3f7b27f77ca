"""What a calculation package holds, read back from its files."""

import io
import subprocess
import sys

import openpyxl
import pypdf
import pytest

from mse_opt.analysis.wall_check import check
from mse_opt.report import words
from mse_opt.report.document import Document, Number, Row, Table
from mse_opt.report.notebook import notebook_html
from mse_opt.report.render import render
from mse_opt.report.wall_report import wall_document
from mse_opt.search.alternatives import alternatives
from mse_opt.search.heuristic.section_search import optimize


def pages(document):
    reader = pypdf.PdfReader(io.BytesIO(render(document, ".pdf")))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def table(document, caption):
    return next(block for block in document.blocks if isinstance(block, Table) and block.caption == caption)


@pytest.mark.parametrize("name", ["gec11-e7", "socorro", "penndot-1", "penndot-2"])
def test_the_front_page_holds_the_summary_and_every_page_the_stamp(example, name):
    outcome = check(example(name))
    front, *rest = pages(wall_document(outcome))
    for text in (outcome.wall.name, words.verdict(outcome), "active zone", "Governing check", "Not checked"):
        assert text in front
    assert words.REVIEW in front
    assert all(words.stamp(outcome.wall) in page for page in (front, *rest))
    assert all(each.clause in " ".join(rest) for each in outcome.checks)


def test_a_table_that_breaks_repeats_its_header_and_one_too_wide_goes_in_parts():
    headers = ["No.", *(f"Column{number}" for number in range(20))]
    rows = [Row([Number(row), *[Number(1e6 + row)] * 20]) for row in range(100)]
    found = pages(Document(title="T", blocks=[Table(headers, rows, "Long")]))
    assert len(found) > 3 and all("No. Column" in page for page in found)
    assert " ".join(found).count("1,000,099") == 20


def test_an_override_is_shown_beside_the_value_that_it_replaces(example):
    document = wall_document(check(example("gec11-e7", {"options.resistance.pullout": 0.8})))
    found = {row.cells[0]: tuple(row.cells[2:]) for row in table(document, "Overrides").rows}
    assert found == {"traffic_in_pullout": ("no", "yes"), "resistance.pullout": ("0.9", "0.8")}


def test_the_workbook_holds_real_numbers_and_marks_failures(example):
    outcome = check(example("us183", {"units": "SI"}))
    sheet = openpyxl.load_workbook(io.BytesIO(render(wall_document(outcome), ".xlsx")))["All checks"]
    rows = list(sheet.iter_rows(min_row=2))
    assert not outcome.passes
    for row, each in zip(rows, outcome.checks, strict=True):
        assert row[4].value == pytest.approx(each.demand / {"kN/m": 1e3, "kPa": 1e3, "m": 1}[row[6].value], rel=1e-9)
        assert (row[9].value == "FAILS") == (row[0].fill.fill_type == "solid") == (not each.passes)


def test_a_search_shows_its_proof_saving_and_runners_up(example):
    outcome = optimize(example("search-geogrid"))
    others = alternatives(outcome)
    document = wall_document(outcome, others)
    text = " ".join(pages(document))
    saving = (others.uniform.cost - outcome.quantities.cost) * 0.3048
    assert saving > 0
    for wanted in (f"saves {saving:.2f} USD/ft", "proved to be the minimum", outcome.search.space[0], "Runners-up"):
        assert wanted in text
    assert "because of" in text
    *parts, total = (cell.value for cell in table(document, "Cost breakdown").column(1))
    assert sum(parts) == pytest.approx(total) == outcome.search.value * 0.3048


def test_a_search_that_finds_nothing_says_why(example):
    outcome = optimize(example("search-geogrid", {"search.length.max": "10 ft"}))
    document = wall_document(outcome, alternatives(outcome))
    front = pages(document)[0]
    assert "NO LAYOUT PASSES" in front and "search.length.max" in front
    assert b"MSE-FACING" in render(document, ".dxf")
    assert "NO LAYOUT PASSES" in notebook_html(outcome)


def test_a_notebook_shows_the_verdict_section_and_schedule(e7):
    fragment = notebook_html(e7)
    assert fragment.startswith("<div") and "<html" not in fragment
    assert words.verdict(e7) in fragment and "image/svg+xml" in fragment and "24.37" in fragment


def test_composing_a_report_imports_no_drawing_library():
    code = "import sys, mse_opt.report.wall_report; sys.exit(bool({'matplotlib', 'ezdxf', 'typst'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
