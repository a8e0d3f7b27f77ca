"""The forces on each block, and each limit state worked and tabulated."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from mse_opt.analysis.worked_checks import AppliedForce, applied_forces, worked_checks
from mse_opt.model.results import Check, Outcome
from mse_opt.model.wall import Wall
from mse_opt.report import words
from mse_opt.report.amounts import amount, header, rounded, trimmed
from mse_opt.report.document import Block, Heading, Notation, Paragraph, Picture, Row, Table
from mse_opt.report.drawing import WIDTH
from mse_opt.report.parts.check_tables import governing_table, grouped, layer_table
from mse_opt.report.parts.global_stability import global_stability
from mse_opt.report.parts.settlement_table import settlement
from mse_opt.report.parts.worksheet import Worksheet, marked
from mse_opt.report.section.free_body import free_body

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WORKED_APART = {"global": global_stability, "settlement": settlement}
_FORMATS = {
    "LRFD": "Demand and capacity are both factored, and a check passes at a capacity-to-demand ratio (CDR) of 1.",
    "ASD": "Demand and capacity are both nominal, and their ratio is the factor of safety (FS).",
}


def _diagram(wall: Wall, tier: int, acting: Sequence[AppliedForce]) -> "Figure":
    from mse_opt.report.figures.section_figure import section_figure

    return section_figure(free_body(wall, tier, acting), WIDTH - 0.1)


def forces(wall: Wall) -> Iterator[Block]:
    display, found = wall.display, applied_forces(wall)
    yield Heading("Forces")
    yield Paragraph(
        "Unfactored, for each length of wall. The arm of a vertical force runs back from the toe, and that of a "
        "horizontal force up from the base. Each limit state below shows which forces it counts, and their factors."
    )
    amounts = (header("Force", display, "force"), header("Arm", display, "length"))
    drawn: list[list[tuple[str, float]]] = []
    for tier, case in dict.fromkeys((force.tier, force.case) for force in found):
        rows = [
            Row(
                (
                    Notation(marked(force.symbol)),
                    force.meaning,
                    "down" if force.vertical else "towards the face",
                    amount(force.value, display, "force"),
                    amount(force.arm, display, "length"),
                    Notation(marked(force.factor_symbol)),
                )
            )
            for force in sorted(found, key=lambda force: not force.vertical)
            if (force.tier, force.case) == (tier, case)
        ]
        caption = f"Tier {tier}, {case}" if wall.tiers else case.capitalize()
        yield Table(("Symbol", "Meaning", "Direction", *amounts, "Load factor"), rows, caption)
        own = [force for force in found if (force.tier, force.case) == (tier, case)]
        # A case with the same forces as the last, such as that of service, needs no diagram of its own.
        if (acting := [(force.symbol, force.value) for force in own]) not in drawn:
            drawn.append(acting)
            note = "N and S are the reaction of the ground under these unfactored forces. Arrows are not to scale."
            yield Picture(partial(_diagram, wall, tier - 1, own), f"Free-body diagram: {caption.lower()}. {note}")


def _part(wall: Wall, check: Check) -> str:
    if check.check.startswith("abutment_"):
        return "Abutment straps"
    kind = "Rules of geometry" if check.detailing else "Internal stability" if check.layer else "External stability"
    kind = "Internal stability" if check.check == "total_rupture" else kind
    return f"Tier {check.tier}: {kind.lower()}" if wall.tiers else kind


def _scope(check: Check) -> str:
    parts = [f"Clause: {check.clause or 'none is given in the basis'}."]
    parts += [f"Governing combination: {check.combination}."] if check.combination else []
    return " ".join([*parts, *([f"Worked for layer {check.layer}, which governs."] if check.layer else [])])


def _overturning(outcome: Outcome, check: Check) -> Iterator[Block]:
    for each in (each for each in outcome.moments if (each.tier, each.case) == (check.tier, check.case)):
        resisting, driving = (
            rounded(one, outcome.wall.display, "moment") for one in (each.resisting, each.overturning)
        )
        yield Paragraph(
            f"For information, the factor of safety against overturning is {words.ratio_text(each.factor, 0.001)}: "
            f"{resisting} resists and {driving} overturns, unfactored and about the toe. No live load resists.",
            "note",
        )


def limit_states(outcome: Outcome) -> Iterator[Block]:
    wall = outcome.wall
    found = {working.check: working for working in worked_checks(wall)}
    layers = grouped(outcome.checks, lambda check: (check.tier, check.check, check.case))
    parts = grouped(sorted(found, key=lambda c: (c.tier, c.detailing)), lambda check: _part(wall, check))
    sheets: dict[tuple[int, bool], Worksheet] = {}
    for chapter, (part, checks) in enumerate(parts.items(), 1):
        yield Heading(f"{chapter} {part}")
        if chapter == 1:
            yield Paragraph(
                f"{_FORMATS[wall.basis.design_format]} Each equation is the one that the program evaluated for this "
                "wall, without its terms of zero and its factors of one. Values carry their units."
            )
        for section, check in enumerate(checks, 1):
            number, name = f"{chapter}.{section}", f"{words.check_name(check.check)}, {check.case}"
            yield Heading(f"{number} {name}", 2)
            yield Paragraph(_scope(check))
            sheet = sheets.setdefault((check.tier, check.check.startswith("abutment_")), Worksheet(wall))
            yield from sheet.blocks(found[check], number)
            if check.check == "eccentricity":
                yield from _overturning(outcome, check)
            if check.layer:
                yield layer_table(wall, layers[check.tier, check.check, check.case], f"{name}: every layer checked")


def one_limit_state(outcome: Outcome, name: str) -> Iterator[Block]:
    """In each of its cases and tiers, the lowest margin first. Each is worked in full, to be read on its own."""
    wall, checks = outcome.wall, [check for check in outcome.checks if check.check == name]
    found = [working for working in worked_checks(wall) if working.check.check == name] if checks else []
    for working in sorted(found, key=lambda each: each.check.margin):
        check = working.check
        yield Heading(f"{f'Tier {check.tier}, ' * bool(wall.tiers)}{check.case}".capitalize(), 2)
        yield from (Paragraph(_scope(check)), *Worksheet(wall).blocks(working, ""))
        if check.layer:
            alike = [each for each in checks if (each.tier, each.case) == (check.tier, check.case)]
            yield layer_table(wall, alike, "Every layer checked")
    if checks and not found:
        yield governing_table(wall, checks)
    if name in _WORKED_APART:
        yield from (
            block for block in _WORKED_APART[name](outcome) if not (isinstance(block, Heading) and block.level == 1)
        )


def behaviour(outcome: Outcome) -> Iterator[Block]:
    """What is reported but not checked."""
    if outcome.tier_pairs:
        pairs = (f"tiers {lower} and {lower + 1}, {pair}" for lower, pair in enumerate(outcome.tier_pairs, 1))
        yield Paragraph(f"FHWA's class of each pair of tiers: {'; '.join(pairs)}.")
    if outcome.lateral_movement is not None:
        size = outcome.wall.display.value(outcome.lateral_movement, "size")
        text = f"{trimmed(size, 0, 2)} {outcome.wall.display.label('size')}"
        yield Paragraph(f"Lateral movement during construction is roughly {text}. This is an estimate, not a check.")
