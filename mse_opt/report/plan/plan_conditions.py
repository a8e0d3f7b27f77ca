"""The words on a standard plan's sheet: its design criteria, and its notes on when it holds."""

import re
from collections.abc import Iterator, Mapping, Sequence

from mse_opt.analysis import influence
from mse_opt.analysis.wall_check import laid_products
from mse_opt.files.messages import listed
from mse_opt.model.plan_rows import PlanRow
from mse_opt.model.results import Outcome
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.amounts import quantity, unit
from mse_opt.report.document import with_unit
from mse_opt.report.input_names import full_name, input_name, input_symbol, lower_first, table_name
from mse_opt.report.parts import basis_tables, input_tables
from mse_opt.report.parts.key_tables import Setting, datum
from mse_opt.report.plan.plan_notes import RAISED, grip, omitted, plan_warnings, straps
from mse_opt.report.plan.plan_schedules import row_height
from mse_opt.report.plan.sheet_wording import for_a_sheet

# The table by height has these.
_BY_HEIGHT = ("wall.height", "wall.embedment")
# The sheet names the method and the factor. The others are listed only if the file gives them.
_OF_STABILITY = "stability."


def in_words(text: str) -> str:
    """A loading's name, with each dotted key of it spelt out."""
    return re.sub(r"(?:^|(?<=, ))([a-z_]+(?:\.\w+)+) = ", lambda found: f"{full_name(found[1])} ", text).replace(
        " deg", "°"
    )


def _stated(wall: Wall) -> dict[str, Setting]:
    found = input_tables.inputs_read(wall, influence.whole_check)
    return {
        each.key: each
        for each in found
        if each.key not in _BY_HEIGHT and (not each.key.startswith(_OF_STABILITY) or each.key in wall.given)
    }


def _lines(settings: Sequence[Setting]) -> Iterator[str]:
    tables: dict[str, list[str]] = {}
    for each in settings:
        symbol = input_symbol(each.key)
        joint = f" {symbol} =" if symbol else ":" if isinstance(each.value, str) else ""
        parts = tables.setdefault(table_name(each.key.rpartition(".")[0]), [])
        if each.key.endswith(".kind"):
            parts.insert(0, each.text)
        else:
            parts.append(f"{lower_first(input_name(each.key))}{joint} {each.text} {datum(each.key)}".rstrip())
    return (f"{table}: {'; '.join(parts)}." for table, parts in tables.items())


def _factors(wall: Wall) -> Iterator[str]:
    loads, resistances, assumptions = basis_tables.touching(wall, influence.limit_states)
    for table, title in ((loads, "Load factors"), (resistances, resistances.caption)):
        for index, name in enumerate(table.headers[1:], 1):
            rows = [row for row in table.rows if re.match(r"\d", str(row.cells[index]))]
            factors = [f"{lower_first(str(row.cells[0]).partition(':')[0])} {row.cells[index]}" for row in rows]
            if factors and (table is resistances or wall.basis.design_format == "LRFD"):
                yield f"{title}, {name if table is loads else str(name).lower()}: {'; '.join(factors)}."
    # A barrier's loads are the basis's, and so are in no other line.
    for meaning, value, shown_unit, *_ in (row.cells for row in assumptions.rows):
        if re.search(r"\b(rail|collision)\b", str(meaning), re.IGNORECASE):
            yield f"{meaning}: {with_unit(str(value), str(shown_unit))}."


class Conditions:
    """Of one loading. `own` holds, for each row with a design, the inputs that the others do not share."""

    def __init__(self, rows: Sequence[PlanRow]) -> None:
        self.rows = [row for row in rows if row.printed]
        self.outcomes: list[Outcome] = [row.printed.outcome for row in rows if row.printed]
        stated = [_stated(each.wall) for each in self.outcomes]
        every = {key: each for one in stated for key, each in one.items()}
        # An input that only some heights read is still one of them all.
        given = [{each.key: each for each in input_tables.wall_settings(outcome.wall)} for outcome in self.outcomes]
        self.shared = [each for key, each in every.items() if all(one.get(key) == each for one in given)]
        self.own = [[each for each in one.values() if each not in self.shared] for one in stated]
        used = {name for each in self.outcomes for name in laid_products(each.wall)}
        self.marks: Mapping[str, str] = words.lettered(
            product.name for each in self.outcomes for product in each.wall.products if product.name in used
        )

    def criteria(self) -> Iterator[str]:
        walls = [each.wall for each in self.outcomes]
        for title in dict.fromkeys(wall.basis.title for wall in walls):
            yield words.without_folders(f"Basis: {title.rstrip('.')}.")
        for key, _, before, now in dict.fromkeys(
            tuple(row.cells) for wall in walls for row in basis_tables.overrides(wall).rows
        ):
            name = str(key).replace("_", " ").replace(".", ", ")
            yield words.without_folders(f"OVERRIDE of the basis: {name} is {now}, in place of {before}.")
        yield from _lines(self.shared)
        yield from straps(walls, self.marks.__getitem__)
        yield from dict.fromkeys(
            line for wall in {each.basis.title: each for each in walls}.values() for line in _factors(wall)
        )
        for case in dict.fromkeys(each.case for outcome in self.outcomes for each in outcome.surfaces):
            found = [each for outcome in self.outcomes for each in outcome.surfaces if each.case == case]
            lowest, settings = min(found, key=lambda each: each.factor / each.required), walls[-1].stability_in_force
            yield (
                f"Global stability, {case}: circles by "
                f"{(settings.method if settings else lowest.method).capitalize()}'s method"
                f"{', and wedges' if settings and settings.surfaces == 'all' else ''}. A factor of safety of "
                f"{words.required_cell(lowest.required)} is required, and the lowest is "
                f"{words.ratio_text(lowest.factor, lowest.required)}."
            )
        yield f"Products checked: {'; '.join(f'{mark}, {name}' for name, mark in self.marks.items())}."
        yield from grip(walls, self.marks.__getitem__)

    def _holding(self) -> Iterator[str]:
        wall = self.outcomes[-1].wall
        level = [
            side
            for side, falls in (
                ("in front", wall.toe_slope or wall.ground.front),
                ("behind", wall.backslope or wall.ground.behind),
            )
            if not falls
        ]
        dry = wall.water is None and wall.soil.foundation.water_depth is None
        lacking = [f"the ground {' and '.join(level)} is level"] * bool(level) + ["there is no groundwater"] * dry
        lacking += ["the foundation is the same at every depth"] * (not wall.soil.layers) + [
            "there is no seismic load"
        ] * (not wall.loads.seismic)
        yield "This sheet holds only for the soils, slopes and loads of its criteria" + (
            f", and where {listed(lacking, 'and')}." if lacking else "."
        )
        yield "Each row holds for its own height. One between two rows was not checked."
        yield (
            "Lengths, strengths, pressures and quantities are rounded up, and horizontal spacings down. Each row was "
            "checked "
            "as printed, with the products named and with products that have only the strength required."
        )

    def _reinforcement(self) -> Iterator[str]:
        walls, printed = [each.wall for each in self.outcomes], [row.printed for row in self.rows if row.printed]
        wall, layers = walls[-1], [layer for each in walls if each.layout for layer in each.layout.layers]
        steel, display = any(layer.spacing for layer in layers), wall.display
        measures = ["for each length of wall for steel"] * steel + ["for each unit width of a geosynthetic"] * any(
            not e.spacing for e in layers
        )
        yield f"Long-term strength is nominal, after reduction factors or corrosion: {', and '.join(measures)}."
        if any(each.surfaces for each in self.outcomes):
            yield RAISED
        if wall.facing.kind != "wrap":
            loosens = any(c != s for each in printed for c, s in zip(each.connections, each.strengths, strict=True))
            ratio = wall.basis.seismic_connection_ratio
            more = f"; a geosynthetic needs that over {ratio:g}, rounded up to the last figure" * loosens
            yield f"A connection must have its layer's long-term strength{more}."
        yield (
            "Another product may serve if it has those strengths, and at least each grip of the one it replaces."
            + " Steel must keep the kind, width, ribs, bars and cross bars of the product checked." * steel
        )
        meanings = [
            (steel, f"Sh is the horizontal spacing [{unit(display, 'size')}]"),
            (any(layer.coverage < 1 for layer in layers), "Rc is the coverage ratio"),
            (
                any(
                    layer.length
                    for each in walls
                    if each.layout and not each.layout.cut_slope
                    for layer in each.layout.layers
                ),
                f"L is a longer layer's own length [{unit(display, 'length')}]",
            ),
            (any(layer.looped for layer in layers), "a looped layer is joined at its far end to the next below"),
        ]
        if used := [text for there, text in meanings if there]:
            yield f"In the table of layers, {'; '.join(used)}."
        if any(each.layout and each.layout.cut_slope for each in walls):
            yield (
                f"The base is truncated: L is the length at the pad, and each layer reaches the cut, rounded up to "
                f"0.01 {unit(display, 'length')}."
            )
        if wall.grs:
            spacing, length = (
                quantity(wall.grs.spacing, display, "size"),
                quantity(wall.grs.tail_length, display, "length"),
            )
            yield (
                f"Between, above and below the layers, lay a tail {length} long every {spacing}. It is of the product "
                f"of the layer below it, or of the lowest."
            )

    def notes(self) -> Iterator[str]:
        yield from self._holding()
        yield from self._reinforcement()
        for row, own in zip(self.rows, self.own, strict=True):
            if own:
                display = self.outcomes[0].wall.display
                yield (
                    f"H = {row_height(row, display)} {unit(display, 'length')} holds only with these. "
                    f"{' '.join(_lines(own))}"
                )
        if left_out := omitted(self.outcomes):
            yield f"NOT CHECKED. {' '.join(for_a_sheet(each, self.marks) for each in left_out)}"
        # A sheet gives no prices.
        warnings = (
            for_a_sheet(words.without_folders(each), self.marks)
            for each in plan_warnings(self.outcomes)
            if not each.lower().startswith("prices")
        )
        yield from dict.fromkeys(filter(None, warnings))
