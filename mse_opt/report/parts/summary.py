"""The front page."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mse_opt.model.results import Outcome
from mse_opt.report import words
from mse_opt.report.document import Block, Bullets, Heading, Paragraph, Picture
from mse_opt.report.parts.check_tables import governing_table
from mse_opt.report.parts.notices import omission
from mse_opt.report.parts.search_tables import proof_sentence
from mse_opt.report.section.assembly import section_drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def section_picture(outcome: Outcome, height: float, caption: str = "") -> Picture:
    def draw() -> "Figure":
        from mse_opt.report.figures.section_figure import section_figure

        return section_figure(section_drawing(outcome.wall, outcome.surfaces, height, outcome.settlement))

    return Picture(draw, caption)


def verdict(outcome: Outcome) -> Iterator[Block]:
    yield Paragraph(words.verdict(outcome), "passes" if outcome.passes else "fails")
    if proof := outcome.search:
        yield Paragraph(proof_sentence(outcome.wall, proof))
        if proof.advice:
            yield Bullets(proof.advice)


def omissions(outcome: Outcome) -> Iterator[Block]:
    yield Heading("Not checked", 2)
    yield Bullets([omission(item) for item in outcome.not_checked])


def front_page(outcome: Outcome) -> Iterator[Block]:
    table = governing_table(outcome.wall, outcome.checks)
    # The height, in inches, that the lists leave on the page. A section drawn to it keeps its lettering legible.
    advice = outcome.search.advice if outcome.search else ()
    room = 6.6 - 0.17 * len(table.rows) - 0.2 * len(outcome.not_checked) - 0.3 * len(advice)
    yield from verdict(outcome)
    yield section_picture(outcome, min(max(room, 2.4), 4.6))
    if table.rows:
        yield from (table, Paragraph(f"{words.RATIOS} {words.overturning(outcome)}", "note"))
    yield from omissions(outcome)
    yield Paragraph(words.REVIEW + (" Read the warnings that follow." if outcome.warnings else ""))
