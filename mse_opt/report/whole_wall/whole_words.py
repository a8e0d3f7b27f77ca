"""What reports, drawings and the terminal say of a whole wall."""

import math
from collections.abc import Iterator

from mse_opt.files.results.whole_records import whole_fingerprint
from mse_opt.model.display import Display
from mse_opt.model.version import __version__
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import station_label
from mse_opt.model.whole_wall.whole_results import Undesigned, WholeOutcome
from mse_opt.report import words
from mse_opt.report.amounts import amount, estimate, rounded
from mse_opt.report.document import Number
from mse_opt.study.safe_rounding import up


def stamp(outcome: WholeOutcome) -> str:
    return f"mse-opt {__version__} · inputs {whole_fingerprint(outcome.wall)}"


def money(wall: Wall, cost: float) -> str:
    return f"{cost:,.0f} {wall.currency}"


def extent(wall: Wall, start: float, end: float) -> str:
    return f"{station_label(start, wall.units)} to {station_label(end, wall.units)}"


def pressure_name(wall: Wall) -> str:
    return "Factored bearing pressure" if wall.basis.design_format == "LRFD" else "Bearing pressure"


def pressure_rounded_up(pressure: float, display: Display) -> Number:
    return amount(up(pressure, display, "stress"), display, "stress")


def _one_in(gradient: float, passes: bool) -> str:
    """One that fails never prints as its limit."""
    return f"1/{(math.ceil if passes else math.floor)(1 / gradient):,}" if gradient > 1e-6 else "nil"


def verdict(outcome: WholeOutcome) -> str:
    wall, count = outcome.wall, len(outcome.segments)
    sections = words.counted(sum(each.checked for each in outcome.segments), "section")
    parts = []
    if outcome.undesigned:
        length = rounded(sum(each.end - each.start for each in outcome.undesigned), wall.display, "length")
        parts.append(f"NO DESIGN for {length} of the wall.")
    if outcome.differential and not outcome.differential.passes:
        parts.append("FAILS differential settlement along the face.")
    if count:
        made = f"all checks made at {sections} of {words.counted(count, 'segment')}"
        unchecked = any(each.check == "global" for each in outcome.not_checked)
        stability = ", but global stability is NOT checked" if unchecked else ""
        parts.append(
            f"{'PASSES' if outcome.passes else 'It passes'} {'' if outcome.passes else 'the rest: '}{made}{stability}."
        )
    if (closest := outcome.governing) and (check := closest.outcome.governing):
        ratio = words.against_required(check)
        parts.append(
            f"The closest is {words.describe(check)} at {station_label(closest.station, wall.units)}: {ratio}."
        )
    return " ".join(parts)


def proof(outcome: WholeOutcome) -> Iterator[str]:
    wall, found = outcome.wall, outcome.search
    if not outcome.segments:
        return
    assert found.bound is not None
    cost = f"{'Cost of what is designed' if outcome.undesigned else 'Cost'}: {money(wall, outcome.cost)}."
    if found.status == "optimal":
        yield f"{cost} It is proved that no wall in the search space is cheaper."
    else:
        gap = math.ceil(1000 * (outcome.cost / found.bound - 1)) / 10 if found.bound else math.inf
        yield (
            f"{cost} No wall in the search space is below {money(wall, math.floor(found.bound))}, so this one is "
            f"within {gap:.1f}% of the cheapest."
        )
    if other := outcome.tallest_throughout:
        if (saving := other - outcome.cost) >= 0.5:
            yield (
                f"The tallest section throughout would cost {money(wall, other)}. Following the grades saves "
                f"{money(wall, saving)}, or {saving / other:.1%}."
            )
        elif saving <= -0.5:
            yield (
                f"The tallest section throughout would cost {money(wall, other)}, but it was not designed for the "
                f"other stations."
            )


def gap(wall: Wall, stretch: Undesigned) -> str:
    return f"{extent(wall, stretch.start, stretch.end)}. {stretch.reason}"


def settlement(outcome: WholeOutcome) -> str:
    found, wall = outcome.differential, outcome.wall
    assert found is not None
    most = estimate(max(each for _, each in found.profile), wall.display)
    text = (
        f"Settlement at the face, an estimate: at most {most}. It changes most steeply from "
        f"{extent(wall, found.start, found.end)}, by {_one_in(found.gradient, found.passes)}"
    )
    if found.limit is None:
        return f"{text}."
    advice = (
        ""
        if found.passes
        else " That FAILS. Provide slip joints and raise profile.max_differential_settlement, or improve the ground."
    )
    return f"{text}; the limit is 1/{1 / found.limit:,.0f} ({found.clause}).{advice}"


def elevation_notes(outcome: WholeOutcome, tagged: bool) -> Iterator[str]:
    wall = outcome.wall
    yield (
        "Figures along the top are its elevations. Reinforcement length is from the back of the facing, for every "
        "layer of a segment."
    )
    if tagged:
        yield (
            f"A layer's tag gives its product and its horizontal spacing in "
            f"{'inches' if wall.units == 'US' else 'millimetres'}."
        )
    if wall.facing.kind == "wrap":
        yield f"Each wrap returns {rounded(wall.facing.overlap, wall.display, 'length')}."
    yield (
        "Bearing pressure is the greatest under static loads. The pad's thickness is not designed, nor are corners "
        "and curves."
    )
    yield f"Basis: {wall.basis.title.rstrip('.')}. See the report for warnings, and for what was not checked."
