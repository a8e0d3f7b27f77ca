"""The report of a whole wall, and its summary for the terminal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mse_opt.model.whole_wall.grades import station_label
from mse_opt.model.whole_wall.whole_results import WholeOutcome
from mse_opt.report import words
from mse_opt.report.amounts import header
from mse_opt.report.document import Block, Bullets, Document, Heading, PageBreak, Paragraph, Picture, Sheets, Table
from mse_opt.report.parts import notices
from mse_opt.report.whole_wall import whole_tables, whole_words

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS_ON_A_PAGE = 7
_MEASURED = (
    "Built area runs from the top of the pad to the top of the wall, and envelope area from the minimum embedment. "
    "Facing units are counted column by column, with each cut unit as a whole one. Backfill and excavation are "
    "those of "
    "the reinforced block, and lengths are along the stations. Nothing is added for waste, laps, drainage or a "
    "cut slope."
)


def whole_verdict(outcome: WholeOutcome) -> Iterator[Block]:
    yield Paragraph(whole_words.verdict(outcome), "passes" if outcome.passes else "fails")
    yield from map(Paragraph, whole_words.proof(outcome))
    if outcome.differential:
        yield Paragraph(whole_words.settlement(outcome))
    if outcome.undesigned:
        yield Heading("No design", 2)
        yield Bullets([whole_words.gap(outcome.wall, each) for each in outcome.undesigned])


def _settlement_figure(outcome: WholeOutcome) -> "Figure":
    from mse_opt.report.figures.style import FAILING, PALETTE, sheet, thousands

    found, display = outcome.differential, outcome.wall.display
    assert found is not None
    with sheet(2.2) as figure:
        axes = figure.subplots()
        stations = [display.value(station, "length") for station, _ in found.profile]
        amounts = [display.value(amount, "size") for _, amount in found.profile]
        axes.plot(stations, amounts, ".", markersize=1.5, color=PALETTE[0])
        steepest = (display.value(each, "length") for each in (found.start, found.end))
        axes.axvspan(*steepest, color="#cccccc" if found.passes else FAILING, alpha=0.4, linewidth=0)
        axes.set(
            xlabel=header("Station", display, "length"),
            ylabel=header("Settlement at the face", display, "size"),
            ylim=(1.08 * max(amounts) or 1, 0),
        )
        axes.xaxis.set_major_formatter(thousands())
        return figure


def _blocks(outcome: WholeOutcome, estimate: Table, workbook: bool) -> Iterator[Block]:
    from mse_opt.report.parts.title_entries import title_block
    from mse_opt.report.wall_report import section_blocks
    from mse_opt.report.whole_wall.elevation_sheets import elevation_sheets

    wall = outcome.wall
    assert wall.survey is not None
    yield title_block(wall)
    yield from whole_verdict(outcome)
    if outcome.segments:
        yield from (estimate, Paragraph(_MEASURED, "note"), *notices.price_notice(wall))
    yield Heading("Not checked", 2)
    yield Bullets([notices.omission(each) for each in outcome.not_checked])
    yield Paragraph(words.REVIEW)
    yield from notices.warnings(outcome.warnings, 2)
    yield Sheets(lambda: elevation_sheets(outcome))
    yield Heading("Segments")
    yield Paragraph(f"Grades: {wall.survey.source}.")
    yield whole_tables.segment_table(outcome)
    if outcome.segments:
        yield Heading("Takeoff by segment")
        yield from whole_tables.takeoff_tables(outcome, 100 if workbook else _COLUMNS_ON_A_PAGE)
        yield Heading("Layers")
        yield whole_tables.layer_table(outcome) if workbook else whole_tables.schedule_table(outcome)
        yield Heading("Margins")
        yield Paragraph(f"{words.RATIOS} A margin is either of these over its required value, and passes at 1.", "note")
        yield from (whole_tables.closest_table(outcome), whole_tables.margin_table(outcome))
    if outcome.differential:
        yield Heading("Settlement along the face")
        yield Paragraph(whole_words.settlement(outcome))
        yield Picture(
            lambda: _settlement_figure(outcome),
            "Each section as if the wall were endless. The steepest length is shaded.",
        )
    yield Heading("The search")
    yield Paragraph(f"Status: {outcome.search.status}. {outcome.search.method}")
    yield Bullets(outcome.search.space)
    if (closest := outcome.governing) and not workbook:
        yield PageBreak()
        yield Heading(f"The governing section, at {station_label(closest.station, wall.units)}")
        yield from section_blocks(closest.outcome)


def whole_document(outcome: WholeOutcome, workbook: bool = False) -> Document:
    """A `workbook` has a row for each layer, and leaves out the calculation of the governing section."""
    from mse_opt.report.whole_wall.elevation_sheets import elevation_model, elevation_sheets

    wall, estimate = outcome.wall, whole_tables.estimate_table(outcome)
    return Document(
        title=words.wall_title(wall),
        subtitle=f"MSE wall along its profile · {notices.basis_line(wall)}",
        stamp=whole_words.stamp(outcome),
        blocks=list(_blocks(outcome, estimate, workbook)),
        table=estimate,
        sheets=lambda: elevation_sheets(outcome),
        cad=lambda: elevation_model(outcome),
        paper=notices.paper(wall),
    )


def whole_summary(outcome: WholeOutcome, verbose: bool = False) -> Iterator[Block]:
    from mse_opt.report.terminal.wall_view import listed_under

    yield Heading(words.wall_title(outcome.wall))
    yield from whole_verdict(outcome)
    yield whole_tables.segment_table(outcome, brief=True)
    if outcome.segments:
        yield whole_tables.estimate_table(outcome)
    yield from [whole_tables.closest_table(outcome)] if verbose and outcome.segments else ()
    yield from listed_under("Search space", outcome.search.space if verbose else ())
    yield from listed_under("Not checked", list(map(notices.omission, outcome.not_checked)))
    yield from listed_under("Warnings", outcome.warnings)
    yield Heading(words.REVIEW)
