"""Global stability: each critical surface, with the table of slices from which a checker can work its factor again."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from mse_opt.model.display import Display
from mse_opt.model.keys import Dimension
from mse_opt.model.results import Outcome
from mse_opt.model.settings.stability import CriticalSurface
from mse_opt.report import words
from mse_opt.report.amounts import amount, header, rounded, trimmed
from mse_opt.report.document import Block, Cell, Heading, Number, Paragraph, Row, Table

if TYPE_CHECKING:
    from mse_opt.stability.slice_table import SliceTable

# The field, its symbol, its dimension, and whether it is left out where it is all zeros.
_COLUMNS: tuple[tuple[str, str, Dimension, bool], ...] = (
    ("x", "x", "length", False),
    ("y", "y", "length", False),
    ("height", "h", "length", False),
    ("width", "b", "length", False),
    ("angle", "α", "angle", False),
    ("weight", "W", "force", False),
    ("load", "P", "force", True),
    ("push", "H", "force", True),
    ("uplift", "U", "force", True),
    ("cohesion", "c", "stress", True),
    ("friction_angle", "φ", "angle", False),
)
_SYMBOLS = (
    "x and y are the middle of a slice's base, which climbs away from the face at α. The slice is b wide and h "
    "high, and "
    "weighs W. P and H are the loads on its top, down and towards the face; traffic counts only where it drives. U is "
    "the vertical part of the water's force on its base, and c and φ are the strength there. A column of zeros is left "
    "out. A layer holds T: the smallest of its strength, its pullout behind the surface, and its connection with its "
    "pullout in front."
)


def _surfaces(surfaces: Sequence[CriticalSurface], display: Display) -> Table:
    """Enough to enter each in another program: a circle's centre and ends, or every corner of a broken line."""
    rows = []
    for surface in surfaces:
        points = [(f"Point {number}", point) for number, point in enumerate(surface.points, 1)]
        if surface.centre and surface.radius:
            centre = f"Centre of a circle of radius {rounded(surface.radius, display, 'length')}"
            points = [(centre, surface.centre), ("Front end", min(surface.points)), ("Back end", max(surface.points))]
        rows += [Row((surface.case, name, *(amount(v, display, "length") for v in point))) for name, point in points]
    return Table(("Case", "Point", *(header(name, display, "length") for name in "xy")), rows, "Critical surfaces")


def _cell(value: float, display: Display, dimension: Dimension) -> Number:
    return Number(math.degrees(value), 2) if dimension == "angle" else amount(value, display, dimension)


def _slices(found: "SliceTable", display: Display) -> Table:
    columns = [each[:3] for each in _COLUMNS if not each[3] or any(getattr(row, each[0]) for row in found.slices)]
    sums: list[tuple[str, str, Dimension]] = [("driving", "Q", "force")]
    if not found.spencer:
        columns.append(("divisor", "m", "number"))
        sums = [("resisting", "R", "force"), ("driving", "D", "force")]
    rows = [
        Row((Number(number), *(_cell(getattr(row, field), display, kind) for field, _, kind in (*columns, *sums))))
        for number, row in enumerate(found.slices, 1)
    ]
    totals = (amount(sum(getattr(row, field) for row in found.slices), display, kind) for field, _, kind in sums)
    rows.append(Row(("Sum", *[None] * len(columns), *totals), strong=True))
    return Table(
        ("No.", *(header(name, display, kind) for _, name, kind in (*columns, *sums))), rows, f"Slices, {found.case}"
    )


def _layers(found: "SliceTable", display: Display) -> Table:
    kinds: dict[str, Dimension] = {"x": "length", "y": "length", "angle": "angle", "force": "force", "effect": "force"}
    rows = [
        Row((Number(n), *(_cell(getattr(row, f), display, kind) for f, kind in kinds.items())))
        for n, row in enumerate(found.layers, 1)
    ]
    total: Sequence[Cell] = (
        "Sum",
        None,
        None,
        None,
        None,
        amount(sum(row.effect for row in found.layers), display, "force"),
    )
    names = zip(("x", "y", "α", "T", "Q" if found.spencer else "S"), kinds.values(), strict=True)
    return Table(
        ("No.", *(header(name, display, kind) for name, kind in names)),
        [*rows, Row(total, strong=True)],
        f"Layers that it cuts, {found.case}",
    )


def _equations(found: "SliceTable", surface: CriticalSurface, display: Display) -> Iterator[str]:
    given = [
        f"Fs = {found.soil_factor:.3f} divides the soil's strength, and Fr = {found.layer_factor:.3f} that of "
        f"the layers"
    ]
    given += [f"kh = {trimmed(found.acceleration)} acts on each slice's weight at its mid-height"] * bool(
        found.acceleration
    )
    given += [f"the forces between slices lean at θ = {math.degrees(found.tilt):.2f}°"] * bool(
        found.tilt or found.spencer
    )
    given += [f"a layer has the backfill's φ = {math.degrees(found.fill_angle):.2f}°"] * bool(
        found.layers and (found.tilt or found.tangent)
    )
    if found.moments and surface.centre and surface.radius and not found.spencer:
        given.append(
            f"the centre is at yc = {rounded(surface.centre[1], display, 'length')}, and the radius is r = "
            f"{rounded(surface.radius, display, 'length')}"
        )
    yield f"{'; '.join(given)}."
    level = "kh W + H" if found.acceleration else "H"
    if found.spencer:
        pull = "P = −T sin α / Fr and H = −T cos α / Fr" if found.tangent else "H = −T / Fr"
        yield (
            f"Q = [(W + P) sin α + ({level}) cos α − (c b / cos α + N tan φ) / Fs] / [cos (α − θ) + sin (α − θ) "
            f"tan φ / Fs]"
        )
        yield f"N = (W + P) cos α − ({level}) sin α − U / cos α. A layer is a slice of no width, with {pull}."
        return
    yield "m = cos α + sin α tan φ / Fs, and at least 0.2 where the base falls."
    along = " / m" * found.tangent
    if found.moments:
        inertia = " + kh W (yc − y − h/2) / r" * bool(found.acceleration)
        yield (
            f"R = [c b + (W + P − U) tan φ] / m;  D = (W + P) sin α{inertia} + H (yc − y − h) / r;  S = T (yc − y) / "
            f"r{along}"
        )
    elif found.tilt:
        yield "g = m / [cos (α − θ) + sin (α − θ) tan φ / Fs], whose divisor has the same minimum."
        yield f"R = g [c b + (W + P − U) tan φ] / (m cos α);  D = g [(W + P) tan α + {level}];  S = g T{along}"
    else:
        yield f"R = [c b + (W + P − U) tan φ] / (m cos α);  D = (W + P) tan α + {level};  S = T{along}"


def _moments(found: "SliceTable", display: Display) -> str:
    """Each Q is taken at its slice's base, so a level force that acts above the base leaves a couple."""
    forces = [(row.x, row.y, row.driving) for row in found.slices] + [(e.x, e.y, e.effect) for e in found.layers]
    turning = sum(force * (x * math.sin(found.tilt) - y * math.cos(found.tilt)) for x, y, force in forces)
    couples = sum((found.acceleration * row.weight / 2 + row.push) * row.height for row in found.slices)
    left = f"The moments balance too: ΣQ (x sin θ − y cos θ) = {rounded(turning, display, 'moment')}"
    if not couples:
        return f"{left}."
    level = "(kh W / 2 + H)" if found.acceleration else "H"
    return f"{left}, against Σ{level} h = {rounded(couples, display, 'moment')}."


def _balance(found: "SliceTable", surface: CriticalSurface, display: Display) -> str:
    resisting, driving = (sum(getattr(row, name) for row in found.slices) for name in ("resisting", "driving"))
    held, factor = sum(row.effect for row in found.layers), words.ratio_text(surface.factor, surface.required)
    r, d, s = (str(amount(each, display, "force")) for each in (resisting, driving, held))
    if found.spencer:
        return f"At FS = {factor} and this θ, ΣQ = {d} + ({s}) = 0. {_moments(found, display)}"
    if found.layer_factor == 1 or not found.layers:
        sides = f"ΣR / (ΣD − ΣS) = {r} / ({d} − {s})" if found.layers else f"ΣR / ΣD = {r} / {d}"
    else:
        sides = (
            f"ΣS / (ΣD − ΣR) = {s} / ({d} − {r})" if found.soil_factor == 1 else f"(ΣR + ΣS) / ΣD = ({r} + {s}) / {d}"
        )
    return (
        f"FS = {sides} = {factor}"
        if 0.0101 < surface.factor < 99
        else f"FS = {factor}, which is the limit of the search."
    )


def global_stability(outcome: Outcome) -> Iterator[Block]:
    if not outcome.surfaces:
        return
    from mse_opt.stability.slice_table import slice_tables

    checks, display = {check.case: check for check in outcome.checks if check.check == "global"}, outcome.wall.display
    yield Heading("Global stability")
    yield Paragraph(
        "A search finds the critical surface of each case, which is drawn on the section. x runs back from the toe of "
        "the lowest tier, and y up from its leveling pad."
    )
    rows = []
    for surface in outcome.surfaces:
        check, counts = checks[surface.case], map(trimmed, (surface.searched, surface.unconverged))
        verdict = (words.ratio_cell(surface.factor, surface.required), words.required_cell(surface.required))
        cells = (surface.case, surface.method.capitalize(), check.clause, *counts, *verdict, words.result_word(check))
        rows.append(Row(cells, fails=not check.passes))
    headers = ("Case", "Method", "Clause", "Surfaces tried", "Not converged", "Factor of safety", "Required", "Result")
    yield from (Table(headers, rows), _surfaces(outcome.surfaces, display), Paragraph(_SYMBOLS, "note"))
    for surface, found in zip(outcome.surfaces, slice_tables(outcome.wall), strict=True):
        yield Heading(f"The critical surface, {surface.case}", 2)
        yield Paragraph(
            f"The soil in front above the pad is {'part of the section' if surface.soil_in_front else 'left out'}."
        )
        yield from map(Paragraph, _equations(found, surface, display))
        yield from (_slices(found, display), *([_layers(found, display)] if found.layers else []))
        yield Paragraph(_balance(found, surface, display))
