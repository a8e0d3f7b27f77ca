"""Draws the manual's pictures with the product itself: python docs/pictures.py. The page's requires Chromium."""

import sys
from dataclasses import replace
from pathlib import Path

import mse_opt
from mse_opt.report.drawing import WIDTH, Pen
from mse_opt.report.figures.section_figure import section_figure
from mse_opt.report.figures.style import figure_bytes
from mse_opt.report.section.assembly import DIMENSIONS, section_drawing
from mse_opt.report.whole_wall.elevation_sheets import elevation_sheets
from mse_opt.report.writers.sheet_svg import to_svg

FOLDER = Path(__file__).parent
STUDIES = FOLDER.parent / "studies"
_KEYS = Pen("MSE-KEYS", "#a3006f", 0.7)
_LEFT_OUT = ("MSE-TAGS", "MSE-ACTIVE-ZONE", "MSE-WEDGE-STATIC", DIMENSIONS.layer)
LEFT, RIGHT, ABOVE, BELOW = (-1, 0), (1, 0), (0, 1), (0, -1)


def layout(length: int, *depths: float) -> dict[str, object]:
    return {"length": f"{length} ft", "layers": [{"depth": f"{each} ft", "product": "GG-II"} for each in depths]}


def keyed(name: str, changes: dict[str, object], sides: dict[str, tuple[int, int]]) -> None:
    """A section with the measure of each key in `sides`, lettered on that side."""
    drawing = section_drawing(mse_opt.load(STUDIES / "block-wall.toml", changes), height=3.6)
    drawing.labels.clear()
    kept = (each for each in drawing.shapes if each.pen.layer not in _LEFT_OUT)
    drawing.shapes = [replace(each, pen=replace(each.pen, key="")) for each in kept]
    for key, side in sides.items():
        start, end = drawing.measures[key]
        if not key.endswith("slope"):
            drawing.arrow(_KEYS, start, end)
            drawing.arrow(_KEYS, end, start)
        drawing.label(_KEYS, key, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), side)
    (FOLDER / name).write_bytes(figure_bytes(section_figure(drawing, WIDTH - 0.1), ".svg"))


def geometry() -> None:
    clay = {"depth": "7 ft", "unit_weight": "120 pcf", "friction_angle": 28}
    keyed(
        "keys-of-a-section.svg",
        {
            "wall": {"embedment": "4 ft", "toe_slope": "2H:1V", "toe_height": "3 ft", "bench": "13 ft"},
            "soil.foundation.friction_angle": 34,
            "backslope": {"slope": "2.5H:1V", "rise": "6 ft"},
            "loads": {"traffic_offset": "17 ft", "traffic_width": "12 ft"},
            "water": {
                "behind": "8 ft",
            },
            "soil.layers": [clay],
            "layout": layout(20, 4, 8, 12, 16, 19),
        },
        {
            **dict.fromkeys(("wall.height", "wall.embedment", "water.behind"), LEFT),
            **dict.fromkeys(("backslope.rise", "layout.layers.1.depth", "facing.thickness"), RIGHT),
            **dict.fromkeys(("loads.traffic_offset", "loads.traffic_width"), ABOVE),
            "backslope.slope": (-1, 1),
            "wall.bench": ABOVE,
            "wall.toe_slope": (0, 3),
            "wall.toe_height": (-1, 0),
            "soil.layers.1.depth": LEFT,
            "layout.length": BELOW,
        },
    )
    keyed(
        "keys-of-tiers.svg",
        {
            "wall.height": "12 ft",
            "layout": layout(24, 2, 5, 8, 11),
            "tiers": [{"height": "9 ft", "offset": "12 ft", "layout": layout(14, 2, 5, 8)}],
            "loads": {"traffic": None, "strips": [{"load": "1000 lb/ft", "width": "4 ft", "offset": "10 ft"}]},
        },
        {
            **dict.fromkeys(("wall.height", "tiers.1.height"), LEFT),
            **dict.fromkeys(("tiers.1.offset", "loads.strips.1.offset"), ABOVE),
            **dict.fromkeys(("loads.strips.1.width", "tiers.1.layout.length"), BELOW),
            "layout.length": ABOVE,
        },
    )


def elevation() -> None:
    first = elevation_sheets(mse_opt.design_profile(STUDIES / "ramp.toml"))[0]
    (FOLDER / "elevation.svg").write_bytes(to_svg([first], "Elevation of a ramp").encode())


def page() -> None:
    sys.path.append(str(FOLDER.parent / "tests"))
    from serving import chromium, serving

    with chromium() as browser, serving() as server:
        shown = browser.new_page(viewport={"width": 1366, "height": 768})
        shown.goto(server.address)
        shown.wait_for_selector("#design[data-state=current]", timeout=180_000)
        shown.focus('[data-key="wall.height"]')
        shown.screenshot(path=FOLDER / "page.png")


if __name__ == "__main__":
    geometry()
    elevation()
    page()
