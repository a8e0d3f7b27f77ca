"""The page as an engineer uses it."""

import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from reference import ROOT
from serving import chromium

import mse_opt

# In milliseconds. The first design after an install compiles.
PATIENCE, FIRST_PATIENCE = 60_000, 180_000
expect.set_options(timeout=PATIENCE)
NAME = '<img src=x onerror="document.title=1"> & $x$'


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        yield found


@pytest.fixture
def page(browser, server):
    page, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on("request", lambda each: re.match("http://127.0.0.1:|data:|blob:", each.url) or faults.append(each.url))
    page.on("dialog", lambda question: question.accept())
    page.goto(server.address)
    expect(page.locator("#verdict")).to_contain_text("PASSES all", timeout=FIRST_PATIENCE)
    yield page
    page.close()
    assert not faults


def field(page, key):
    return page.locator(f'[data-key="{key}"]')


def type_in(page, key, text):
    field(page, key).select_text()
    page.keyboard.press("Delete")
    page.keyboard.type(text)


def verdict(page, text):
    expect(page.locator("#verdict")).to_contain_text(text)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def downloaded(page, name, folder):
    with page.expect_download() as waiting:
        button(page, name).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def choose(page, name, path):
    with page.expect_file_chooser() as waiting:
        button(page, name).click()
    waiting.value.set_files(path)


def test_from_a_first_visit_through_a_bad_value_to_a_pdf(page, tmp_path):
    type_in(page, "wall.height", "12 furlongs")
    verdict(page, "Not designed")
    expect(page.locator(".field", has=field(page, "wall.height"))).to_contain_text("furlongs")
    expect(field(page, "wall.height")).to_have_attribute("aria-invalid", "true")
    expect(button(page, "Download PDF")).to_be_disabled()
    verdict(page, "out of date")

    type_in(page, "wall.height", "12'-8\"")
    type_in(page, "wall.embedment", "")
    verdict(page, "PASSES all")
    expect(page.locator(".error")).to_have_count(0)
    expect(page.locator("#drawing")).to_contain_text("H = 12.67 ft")
    expect(page.locator("#omissions")).to_contain_text("Settlement")

    saved = downloaded(page, "Save wall", tmp_path)
    text, best = saved.read_text(encoding="utf-8"), mse_opt.optimize(mse_opt.load(saved))
    assert "# from the leveling pad" in text and "\nembedment" not in text
    expect(page.locator("#cost")).to_have_text(f"{best.to_dict()['cost']:,.2f} USD/ft")
    expect(page.locator("[data-html=schedule] tbody tr")).to_have_count(len(best.layout.layers))
    first = PdfReader(downloaded(page, "Download PDF", tmp_path)).pages[0].extract_text()
    assert best.to_dict()["inputs"] in first and "PASSES" in first


def test_a_pass_is_never_shown_for_other_inputs(page):
    held = []
    page.route("**/start/design", lambda route: held.append(route))
    type_in(page, "wall.height", "10 ft")
    # At once, and for as long as the answer takes.
    assert "Out of date" in page.inner_text("#verdict") and "PASSES" not in page.inner_text("#verdict")
    while not held:
        page.wait_for_timeout(20)
    page.unroute("**/start/design")
    type_in(page, "wall.height", "14 ft")
    expect(page.locator("#drawing")).to_contain_text("H = 14 ft")
    verdict(page, "PASSES all")


def test_the_form_and_the_text_always_agree(page):
    page.get_by_text("Text of the wall file", exact=True).click()
    text = page.locator("#text")
    text.fill(text.input_value().replace('height = "20 ft"', 'height = "10 ft"') + "[options]\nmsew = true\n")
    field(page, "wall.height").focus()
    expect(field(page, "wall.height")).to_have_value("10 ft")
    expect(page.locator("#unshown")).to_contain_text("options.msew")
    type_in(page, "loads.traffic", "100 psf")
    text.focus()
    expect(text).to_have_value(re.compile('traffic = "100 psf"'))
    text.fill(text.input_value() + "[")
    verdict(page, "Not designed")
    expect(page.locator("#form")).to_have_attribute("inert", "")


def test_the_keyboard_alone_edits_a_layer_and_reads_its_check(page):
    def tab_to(selector):
        for _ in range(80):
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
            page.keyboard.press("Tab")
        pytest.fail(f"{selector} cannot be reached")

    tab_to('[data-key="wall.height"]')
    expect(page.locator("#drawing .lit")).to_have_attribute("data-measure", "wall.height")
    tab_to('[data-key="soil.retained.unit_weight"]')
    expect(page.locator("#drawing .lit")).to_have_attribute("data-layer", "MSE-SOIL-RETAINED")
    tab_to("#mode")
    page.keyboard.press("Enter")
    verdict(page, "your own layout")
    verdict(page, "PASSES all")
    tab_to('[data-key="layout.layers.9.product"]')
    page.keyboard.type("GG-I")
    verdict(page, "FAILS")
    expect(page.locator("[data-check=rupture]")).to_contain_text("FAILS")
    page.locator("#skip").press("Enter")
    tab_to("[data-check=rupture]")
    page.keyboard.press("Enter")
    expect(page.locator("dialog")).to_contain_text("Worked for layer 9")
    page.keyboard.press("Escape")
    button(page, "Remove layer 9").press("Enter")
    verdict(page, "9 layers")
    button(page, "Back to the optimum").press("Enter")
    verdict(page, "proved to be the minimum")
    page.locator("#design-tab").press("ArrowRight")
    expect(page.locator("#study")).to_be_visible()


def test_a_reload_loses_nothing_and_text_stays_text(page, tmp_path):
    catalog = tmp_path / "our grids, 2026.csv"
    name = NAME.replace('"', "'")
    catalog.write_text(
        f"name,kind,long_term_strength [lb/ft],price\n{name},geogrid,4000,0.01 USD/yd2\n", encoding="utf-8"
    )
    type_in(page, "name", NAME)
    page.get_by_text("Files", exact=True).click()
    choose(page, "Add a catalog or another file", catalog)
    expect(page.locator("#warnings")).to_contain_text(name)
    page.get_by_label("Find an input").fill("search.products")
    type_in(page, "search.products", name)
    verdict(page, name)
    page.get_by_label("Find an input").fill("strata")
    button(page, "Add to Deeper strata").click()
    expect(field(page, "soil.layers.1.unit_weight")).to_be_focused()
    page.keyboard.type("120 pc")
    page.reload()
    verdict(page, "Not designed")
    expect(field(page, "soil.layers.1.unit_weight")).to_have_value("120 pc")
    button(page, "Remove Deeper strata, row 1").click()
    verdict(page, name)
    assert page.title().startswith(NAME) and page.locator("img[src=x]").count() == 0
    assert mse_opt.load(downloaded(page, "Save wall", tmp_path)).name == NAME


def test_a_wall_file_opens_and_asks_for_the_files_that_it_names(page, tmp_path):
    choose(page, "Open wall", ROOT / "tests/formats/1/wall.toml")
    expect(page.locator("#design .problems")).to_contain_text("Add it under Files")
    page.get_by_text("Files", exact=True).click()
    choose(page, "Add a catalog or another file", ROOT / "tests/formats/1/catalog.csv")
    verdict(page, "6 layers of PET 3000")
    # Another wall that names a catalog.csv must not get this one.
    choose(page, "Open wall", ROOT / "tests/formats/2/wall.toml")
    expect(page.locator("#design .problems")).to_contain_text('"catalog.csv", which is not among')
    choose(page, "Open wall", [ROOT / "tests/formats/2" / name for name in ("agency.toml", "wall.toml", "catalog.csv")])
    expect(page.locator("#cost")).to_have_text("631.27 USD/ft")
    (tmp_path / "broken.toml").write_text("height = 20 ft")
    choose(page, "Open wall", tmp_path / "broken.toml")
    expect(page.locator("#notice")).to_contain_text("broken.toml: This is not valid TOML")
    expect(page.locator("#wall-name")).to_have_text("wall.toml")


def test_a_study_and_a_comparison(page, tmp_path):
    page.get_by_role("tab", name="Study").click()
    page.locator("[name=values1]").fill("8 to 12")
    button(page, "Run the study").click()
    expect(page.locator("#study .problems")).to_contain_text("wall.height")
    page.locator("[name=values1]").fill("8 ft to 12 ft by 4 ft")
    page.locator("[name=values2]").fill("32,34")
    button(page, "Run the study").click()
    expect(page.locator("#study .problems")).to_contain_text("could be read in two ways")
    page.locator("[name=values2]").fill("32, 34")
    with page.expect_response("**/job/*"):
        button(page, "Run the study").click()
    page.reload()
    expect(page.locator("#study .output")).to_contain_text("4 cases: 4 designed")
    expect(page.locator("#study .sheet img")).to_have_count(2)
    for heading in ("friction_angle = 32", "Not checked", "requires review"):
        expect(page.locator("#study").get_by_role("heading", name=heading)).to_be_visible()
    assert len(PdfReader(downloaded(page, "Download the sheet", tmp_path)).pages) == 2
    type_in(page, "loads.traffic", "300 psf")
    expect(page.locator("#study .stale")).to_be_visible()
    expect(button(page, "Download the sheet")).to_be_disabled()

    page.get_by_role("tab", name="Compare bases").click()
    page.get_by_label("aashto-1996").uncheck()
    button(page, "Compare").click()
    rows = page.locator("#comparison table").first.locator("tbody tr")
    expect(rows).to_have_count(6)
    expect(rows.first).to_contain_text("PASSES")
    button(page, "Other files").click()
    assert "penndot-2012" in downloaded(page, "Comparison: CSV", tmp_path).read_text(encoding="utf-8")


def test_a_whole_wall_from_pasted_and_uploaded_grades(page, tmp_path):
    page.get_by_role("tab", name="Whole wall").click()
    page.locator("[name=grades]").fill("station [ft]\ttop [ft]\tbottom [ft]\n0+00\t104\t100\n0+30\t106\t100\n")
    button(page, "Design the whole wall").click()
    expect(page.locator("#whole .output")).to_contain_text("PASSES all")
    expect(page.locator("#whole .sheet img")).to_be_visible()
    saved = []
    page.on("download", lambda each: saved.append(each))
    with page.expect_download(lambda _: len(saved) == 2):
        button(page, "Save wall").click()
    expect(page.locator("#notice")).to_contain_text("without the section's height")
    for each in saved:
        each.save_as(tmp_path / each.suggested_filename)
    expect(page.locator("#whole .output")).to_contain_text(
        f"{mse_opt.design_profile(tmp_path / 'wall.toml').cost:,.0f} USD"
    )

    (tmp_path / "survey.csv").write_text("station [ft],top [ft],bottom [ft]\n0,104,100\n20,105,100\n10,106,100\n")
    choose(page, "Or upload CSV, XLSX or LandXML", tmp_path / "survey.csv")
    expect(page.locator("#whole .stale")).to_be_visible()
    button(page, "Design the whole wall").click()
    expect(page.locator("#whole .problems")).to_contain_text("survey.csv")
    expect(page.locator("#whole .problems")).to_contain_text("row 4")

    page.locator("[name=grades]").fill("station [ft],top [ft],bottom [ft]")
    page.get_by_text("Text of the wall file", exact=True).click()
    page.locator("#text").fill(page.locator("#text").input_value().replace("survey.csv", "other.csv"))
    expect(page.locator("[name=grades]")).to_have_value("")
