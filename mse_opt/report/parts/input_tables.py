"""What was given: the wall, its soils and loads, its layers and their products."""

import re
from collections.abc import Iterator, Sequence

from mse_opt.analysis.influence import Calculation, keys_read
from mse_opt.model.keys import changed
from mse_opt.model.layout import Layout
from mse_opt.model.products import Product
from mse_opt.model.wall import Wall
from mse_opt.report.amounts import amount, header, quantity, trimmed
from mse_opt.report.document import Block, Bullets, Cell, Heading, Number, Paragraph, Row, Table
from mse_opt.report.input_names import input_name
from mse_opt.report.parts.key_tables import Setting, settings, settings_table, symbol_cell
from mse_opt.report.section.wall_shapes import marks, named_layouts

# These have parts of their own, or play none in a check.
_ELSEWHERE = ("name", "units", "title_block", "layout", "prices", "search", "explore", "chart", "stability")
_PRODUCTS_ACROSS = 4
# Within a load or a water table that is there, a default of zero is an assumption.
_ZERO_COUNTS = re.compile(r"water\.|loads\.\w+\.")


def with_traffic_start(wall: Wall) -> Wall:
    """Where the ground bends, the start of the traffic is not plain, so the value in force is filled in."""
    bends = wall.ground.corners_behind or (wall.backslope and wall.backslope.rise)
    if not (wall.loads.traffic and bends):
        return wall
    return changed(wall, loads=changed(wall.loads, traffic_offset=wall.traffic_offset))


def wall_settings(wall: Wall) -> list[Setting]:
    found = list(settings(with_traffic_start(wall), wall.display, but=_ELSEWHERE))
    if stability := wall.stability_in_force:
        found += settings(stability, wall.display, "stability.")
    return found


def _points(wall: Wall) -> Iterator[Table]:
    display = wall.display
    lines = {
        ("Ground behind, from the top of the face", "Rise"): [(e.distance, e.rise) for e in wall.ground.behind],
        ("Ground in front, from the ground at the face", "Fall"): [(e.distance, e.fall) for e in wall.ground.front],
    }
    for (caption, level), points in lines.items():
        rows = [Row((trimmed(n), *(amount(v, display, "length") for v in point))) for n, point in enumerate(points, 1)]
        if rows:
            yield Table(("Point", *(header(name, display, "length") for name in ("Distance", level))), rows, caption)


def inputs_read(wall: Wall, calculation: Calculation | None) -> list[Setting]:
    """Those that the file gave, and the defaults that the `calculation` reads, unless they only say "none"."""
    every = wall_settings(wall)
    read = keys_read(wall, [each.key for each in every], calculation) if calculation else set()
    stated = {"loads.traffic_offset", *wall.given, *filter(_ZERO_COUNTS.match, read)}
    return [each for each in every if each.key in stated or (each.key in read and each.value != Number(0))]


def given(wall: Wall, calculation: Calculation | None) -> Iterator[Block]:
    found = [
        each for each in inputs_read(wall, calculation) if not each.key.startswith(("ground.", "stability.enabled"))
    ]
    # The tiers follow the first, whose keys are the wall's own.
    yield settings_table(sorted(found, key=lambda each: not each.key.startswith(("wall.", "tiers."))), of_parts=True)
    yield from _points(wall)
    if wall.tiers:
        yield Paragraph("The height and the embedment under Geometry are those of tier 1.", "note")


def schedule(wall: Wall, name: str, layout: Layout) -> Table:
    display, letters, layers = wall.display, marks(wall), layout.layers
    columns: dict[str, list[Cell]] = {
        "Layer": [trimmed(number) for number in range(1, len(layers) + 1)],
        header("Depth", display, "length"): [amount(each.depth, display, "length") for each in layers],
        header("Length", display, "length"): [amount(e.length or layout.length, display, "length") for e in layers],
        header("Horizontal spacing", display, "length"): [
            amount(each.spacing, display, "length") if each.spacing else None for each in layers
        ],
        "Coverage": [None if each.spacing else amount(each.coverage, display, "number") for each in layers],
        "Mark": [letters[each.product] for each in layers],
        "Product": [each.product for each in layers],
        "Looped": ["with the layer below" if each.looped else None for each in layers],
    }
    columns = {title: cells for title, cells in columns.items() if any(cells)}
    rows = [Row(cells) for cells in zip(*columns.values(), strict=True)]
    base = ", on a stepped base" if layout.stepped else ""
    if layout.cut_slope:
        base = f", on a base of {quantity(layout.length, display, 'length')} with a cut of {layout.cut_run:.3g}H:1V"
    return Table(list(columns), rows, f"{name}: layers from the top down{base}")


def schedules(wall: Wall) -> list[Table]:
    return [schedule(wall, name, layout) for name, layout in named_layouts(wall)]


def _product_table(wall: Wall, products: Sequence[Product]) -> Table:
    but = ("name", "source", "illustrative_price")
    columns = [{(s.key, s.unit): s.value for s in settings(each, wall.display, but=but)} for each in products]
    filled = (key for column in columns for key, value in column.items() if value != "")
    keys = dict.fromkeys((("kind", ""), *filled))
    rows = [
        Row((input_name(key), symbol_cell(key), unit, *(column.get((key, unit)) for column in columns)))
        for key, unit in keys
    ]
    return Table(("Property", "Symbol", "Unit", *(f"{marks(wall)[each.name]}: {each.name}" for each in products)), rows)


def _products(wall: Wall) -> Iterator[Block]:
    used = [wall.product(name) for name in marks(wall)]
    for kind in dict.fromkeys(map(type, used)):
        alike = [product for product in used if type(product) is kind]
        for start in range(0, len(alike), _PRODUCTS_ACROSS):
            yield _product_table(wall, alike[start : start + _PRODUCTS_ACROSS])
    sources: dict[str, list[str]] = {}
    for product in used:
        if product.source:
            sources.setdefault(product.source, []).append(marks(wall)[product.name])
    if sources:
        yield Bullets([f"Source of {', '.join(letters)}: {source}" for source, letters in sources.items()])


def inputs(wall: Wall, calculation: Calculation | None) -> Iterator[Block]:
    yield Heading("Inputs")
    yield from given(wall, calculation)
    if marks(wall):
        yield Heading("Products", 2)
        yield from _products(wall)
