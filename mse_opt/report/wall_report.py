"""The calculation package of one wall."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mse_opt.analysis import influence
from mse_opt.model.results import Alternatives, Outcome
from mse_opt.report import words
from mse_opt.report.document import Block, Document, Heading, PageBreak, Picture
from mse_opt.report.parts import (
    basis_tables,
    check_tables,
    global_stability,
    input_tables,
    limit_states,
    notices,
    search_tables,
    settlement_table,
    summary,
    wedge_table,
)
from mse_opt.report.parts.title_entries import title_block
from mse_opt.report.section.assembly import section_drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SECTION_HEIGHT = 4.6  # inches


def _layout(outcome: Outcome) -> Iterator[Block]:
    def draw() -> "Figure":
        from mse_opt.report.figures.depth_figure import depth_figure

        return depth_figure(outcome)

    yield Heading("Layout")
    yield from input_tables.schedules(outcome.wall)
    yield from limit_states.behaviour(outcome)
    allowable = " The allowable force is the capacity over its factor of safety."
    yield Picture(draw, "Demand against capacity with depth." + allowable * (outcome.wall.basis.design_format == "ASD"))


def _blocks(outcome: Outcome, alternatives: Alternatives | None) -> Iterator[Block]:
    yield title_block(outcome.wall)
    yield from summary.front_page(outcome)
    yield PageBreak()
    yield from notices.warnings(outcome.warnings)
    yield from _calculation(outcome)
    yield from search_tables.costs(outcome)
    yield from search_tables.search(outcome, alternatives)


def section_blocks(outcome: Outcome) -> Iterator[Block]:
    """For a section within the report of a whole wall, which has its own notices and costs."""
    yield from summary.verdict(outcome)
    yield summary.section_picture(outcome, _SECTION_HEIGHT)
    yield check_tables.governing_table(outcome.wall, outcome.checks)
    yield from _calculation(outcome)


def _calculation(outcome: Outcome) -> Iterator[Block]:
    if outcome.checks:
        yield from _layout(outcome)
    yield from input_tables.inputs(outcome.wall, influence.whole_check if outcome.checks else None)
    yield from basis_tables.basis(outcome.wall, influence.limit_states if outcome.checks else None)
    if outcome.checks:
        yield from limit_states.forces(outcome.wall)
        yield from wedge_table.trial_wedges(outcome.wall)
        yield from limit_states.limit_states(outcome)
    yield from settlement_table.settlement(outcome)
    yield from global_stability.global_stability(outcome)


def wall_document(outcome: Outcome, alternatives: Alternatives | None = None) -> Document:
    """For a check or a search. `alternatives` adds the best uniform layout, the runners-up and the cost curve."""
    wall = outcome.wall
    return Document(
        title=words.wall_title(wall),
        subtitle=f"MSE wall calculation · {notices.basis_line(wall)}",
        stamp=words.stamp(wall),
        blocks=list(_blocks(outcome, alternatives)),
        table=check_tables.every_check(wall, outcome.checks),
        figure=summary.section_picture(outcome, _SECTION_HEIGHT),
        section=section_drawing(wall, outcome.surfaces, _SECTION_HEIGHT, outcome.settlement),
        paper=notices.paper(wall),
    )
