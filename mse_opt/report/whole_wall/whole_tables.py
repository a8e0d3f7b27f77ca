"""The tables of a whole wall: its segments, its takeoff and estimate, its layers and its margins."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from mse_opt.files.results.whole_records import TakeoffItem, takeoff_items
from mse_opt.model.whole_wall.grades import station_label
from mse_opt.model.whole_wall.whole_results import LayerRun, Segment, StationCheck, WholeOutcome
from mse_opt.report import words
from mse_opt.report.amounts import amount, header, rounded, trimmed, typeset
from mse_opt.report.document import Cell, Number, Row, Table
from mse_opt.report.parts.check_tables import grouped, judgement, sides
from mse_opt.report.whole_wall.whole_words import pressure_name, pressure_rounded_up

# The checks that get a column of their own in the table of margins.
_COLUMNS = ("sliding", "eccentricity", "bearing", "global", "rupture", "pullout", "connection", "settlement")
_COUNTED = ("facing_units", "pad_steps", "joints")


def _stations(outcome: WholeOutcome, start: float, end: float) -> tuple[str, str]:
    return station_label(start, outcome.wall.units), station_label(end, outcome.wall.units)


def segment_table(outcome: WholeOutcome, brief: bool = False) -> Table:
    wall, display = outcome.wall, outcome.wall.display
    rows: list[tuple[float, Row]] = []
    for number, each in enumerate(outcome.segments, 1):
        lengths = (
            amount(value, display, "length")
            for value in (each.pad, each.sections["tallest"].outcome.wall.height, each.length)
        )
        levels = Number(len({layer.elevation for layer in each.layers}))
        cells: tuple[Cell, ...] = (Number(number), *_stations(outcome, each.start, each.end), *lengths, levels)
        rows.append((each.start, Row((*cells, pressure_rounded_up(each.bearing_pressure, display), Number(each.cost)))))
    rows += [
        (each.start, Row(("NONE", *_stations(outcome, each.start, each.end), *[None] * 6), fails=True))
        for each in outcome.undesigned
    ]
    names = ("Pad", "Height", "Length") if brief else ("Top of pad", "Greatest height", "Reinforcement length")
    headers = (
        "No." if brief else "Segment",
        "From",
        "To",
        *(header(name, display, "length") for name in names),
        "Layers",
    )
    pressure = header("Bearing" if brief else pressure_name(wall), display, "stress")
    return Table(
        (*headers, pressure, "Cost" if brief else f"Cost [{wall.currency}]"),
        [row for _, row in sorted(rows, key=lambda pair: pair[0])],
    )


def _quantity(item: TakeoffItem) -> Number:
    return Number(item.quantity, 0 if item.key in _COUNTED or item.unit in ("ft2", "lb", "kg") else 1)


def estimate_table(outcome: WholeOutcome) -> Table:
    currency, rows = outcome.wall.currency, []
    for item in takeoff_items(outcome, outcome.takeoff):
        priced: Sequence[Cell] = (None, None)
        if item.cost is not None:
            priced = Number(item.cost / item.quantity, 2) if item.quantity and item.unit else None, Number(item.cost)
        rows.append(Row((item.name, _quantity(item) if item.unit else None, typeset(item.unit), *priced)))
    rows.append(Row(("Total", None, None, None, Number(outcome.cost)), strong=True))
    return Table(
        ("Item", "Quantity", "Unit", f"Unit price [{currency}]", f"Cost [{currency}]"), rows, "Takeoff and estimate"
    )


def takeoff_tables(outcome: WholeOutcome, columns: int) -> Iterator[Table]:
    """By segment, with at most so many `columns` of items in each table."""
    parts = [
        takeoff_items(outcome, each) for each in (*(segment.takeoff for segment in outcome.segments), outcome.takeoff)
    ]
    names: list[Cell] = [*map(Number, range(1, len(parts))), "Total"]
    measured = [n for n, item in enumerate(parts[-1]) if item.unit and item.key != "joints"]
    priced = [n for n, item in enumerate(parts[-1]) if item.cost]
    for caption, every in (
        ("Quantities by segment", measured),
        (f"Costs by segment [{outcome.wall.currency}]", priced),
    ):
        size = -(-len(every) // max(-(-len(every) // columns), 1))
        for start in range(0, len(every), size or 1):
            chosen, costs = every[start : start + size], every is priced
            headers = [parts[-1][n].name + ("" if costs else f" [{typeset(parts[-1][n].unit)}]") for n in chosen]
            rows = [
                Row(
                    (name, *(Number(items[n].cost or 0) if costs else _quantity(items[n]) for n in chosen)),
                    strong=name == "Total",
                )
                for name, items in zip(names, parts, strict=True)
            ]
            yield Table(("Segment", *headers), rows, caption + ", continued" * (start > 0))


def layer_table(outcome: WholeOutcome) -> Table:
    display = outcome.wall.display
    rows = [
        Row(
            (
                Number(number),
                *(
                    amount(value, display, "length")
                    for value in (layer.elevation, layer.start, layer.end, segment.length)
                ),
                layer.product,
                amount(layer.spacing, display, "length") if layer.spacing else None,
                None if layer.spacing else Number(layer.coverage, 2),
            )
        )
        for number, segment in enumerate(outcome.segments, 1)
        for layer in segment.layers
    ]
    lengths = (header(name, display, "length") for name in ("Elevation", "From station", "To station", "Length"))
    return Table(
        ("Segment", *lengths, "Product", header("Horizontal spacing", display, "length"), "Coverage"), rows, "Layers"
    )


def _schedule(outcome: WholeOutcome, segment: Segment) -> str:
    display = outcome.wall.display

    def option(layer: LayerRun) -> str:
        if layer.spacing:
            return f"{layer.product}, {rounded(layer.spacing, display, 'length')} apart"
        return layer.product + (f", {trimmed(100 * layer.coverage)}% coverage" if layer.coverage < 1 else "")

    def level(layer: LayerRun) -> str:
        whole = layer.end - layer.start > segment.end - segment.start - 1e-5
        return f"{amount(layer.elevation, display, 'length')}" + (
            "" if whole else f" ({' to '.join(_stations(outcome, layer.start, layer.end))})"
        )

    return " ".join(f"{name}: {'; '.join(map(level, run))}." for name, run in groupby(reversed(segment.layers), option))


def schedule_table(outcome: WholeOutcome) -> Table:
    rows = [Row((Number(number), _schedule(outcome, each))) for number, each in enumerate(outcome.segments, 1)]
    name = header("Elevations of the layers from the bottom up", outcome.wall.display, "length")
    return Table(("Segment", f"{name}, with the stations of any that ends within its segment"), rows)


def _lowest(checks: Sequence[StationCheck]) -> StationCheck:
    return min(checks, key=lambda each: each.check.margin)


def closest_table(outcome: WholeOutcome) -> Table:
    """The lowest margin of each limit state, over the whole wall."""
    wall, rows = outcome.wall, []
    every = [each for segment in outcome.segments for each in segment.margins]
    for found in map(_lowest, grouped(every, lambda each: each.check.check).values()):
        check = found.check
        where = ", ".join(filter(None, (station_label(found.station, wall.units), check.case, words.place(check))))
        cells = words.check_name(check.check), where, *sides(wall, check), typeset(wall.display.label(check.dimension))
        rows.append(Row((*cells, *judgement(check)), fails=not check.passes))
    ratio = words.ratio_name(wall, *(each.check for each in every))
    return Table(("Governing check", "Where", "Demand", "Capacity", "Unit", ratio, "Required", "Result"), rows)


def margin_table(outcome: WholeOutcome) -> Table:
    by_segment = [
        {name: _lowest(own) for name, own in grouped(each.margins, lambda one: one.check.check).items()}
        for each in outcome.segments
    ]
    names, rows = [name for name in _COLUMNS if any(name in each for each in by_segment)], []
    for number, found in enumerate(by_segment, 1):
        closest = _lowest([each for each in found.values() if not each.check.detailing])
        others = [each for name, each in found.items() if name not in names and not each.check.detailing]
        margins = [
            words.ratio_cell(each.check.margin) if each else None
            for each in (*map(found.get, names), _lowest(others) if others else None)
        ]
        where = f"{words.check_phrase(closest.check.check)} at {station_label(closest.station, outcome.wall.units)}"
        rows.append(Row((Number(number), *margins, where), fails=not closest.check.passes))
    return Table(
        ("No.", *(name.capitalize() for name in names), "Other", "Closest"), rows, "Lowest margins in each segment"
    )
