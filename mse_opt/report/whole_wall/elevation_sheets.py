"""A whole wall's elevation, broken over sheets or in one piece for CAD. It has one scale across and up."""

import math
from collections.abc import Sequence
from dataclasses import replace

from mse_opt.mechanics.constants import FOOT
from mse_opt.model.display import System
from mse_opt.model.whole_wall.grades import SAME, station_label
from mse_opt.model.whole_wall.whole_results import Segment, Undesigned, WholeOutcome
from mse_opt.report import words
from mse_opt.report.drawing import FAILING, INK, shortened
from mse_opt.report.sheets.border import SheetTitle, blank_sheet, room_on, with_borders
from mse_opt.report.sheets.canvas import CadModel, Canvas, text_width
from mse_opt.report.sheets.lettering import LEADING, ROW, lines_at, wrapped
from mse_opt.report.whole_wall import whole_words
from mse_opt.report.whole_wall.elevation import BOTTOM, NAMES_WIDTH, PAD, TOP, Strip
from mse_opt.report.whole_wall.layer_nibs import LayerNibs

# Each with its name, its points to the metre, and the length of wall that goes across a sheet.
_SCALES: dict[System, list[tuple[str, float, float]]] = {
    "US": [(f"1 in = {feet} ft", 72 / (feet * FOOT), 14 * feet * FOOT) for feet in (5, 10, 20, 50, 100, 500)],
    "SI": [(f"1:{ratio}", 72_000 / 25.4 / ratio, 0.32 * ratio) for ratio in (50, 125, 250, 500, 1000, 5000)],
}
_BETWEEN_STRIPS, _SAMPLE = 6.0, 26.0


def _extent(outcome: WholeOutcome) -> tuple[float, float]:
    parts: list[Segment | Undesigned] = [*outcome.segments, *outcome.undesigned]
    return min(each.start for each in parts), max(each.end for each in parts)


def _strips(outcome: WholeOutcome, scale: float, reach: float) -> list[Strip]:
    """They break at round stations. Those with no wall on them are left out."""
    (start, end), round_ = _extent(outcome), reach / 14 if outcome.wall.units == "US" else reach / 8
    first = start if end - start <= reach else math.floor(start / round_ + 1e-9) * round_
    count = math.ceil((end - first) / reach - 1e-9)
    strips = [
        Strip(outcome, max(first + n * reach, start), min(first + (n + 1) * reach, end), scale) for n in range(count)
    ]
    return [
        strip
        for strip in strips
        if strip.segments
        or any(each.end > strip.start + SAME and each.start < strip.end - SAME for each in outcome.undesigned)
    ]


def _key(canvas: Canvas, outcome: WholeOutcome, nibs: LayerNibs, left: float, top: float, width: float) -> float:
    """The key and the notes. Returns the level below them."""
    x, level = left, top - ROW
    for nib, name in ((TOP, "Top of wall"), (BOTTOM, "Ground in front"), (PAD, "Leveling pad"), *nibs.key):
        text = shortened(name, 45)
        if x + _SAMPLE + 4 + text_width(text) > left + width:
            x, level = left, level - ROW
        # On the layer of notes, so that a product's layer holds only its true lengths.
        sample = replace(nib, layer="MSE-NOTES")
        if nib.fill:
            canvas.box(sample, x, level + 0.5, x + _SAMPLE, level + 4.5)
        else:
            canvas.line(sample, (x, level + 2.5), (x + _SAMPLE, level + 2.5))
        canvas.write(text, (x + _SAMPLE + 4, level))
        x += _SAMPLE + 18 + text_width(text)
    level = lines_at(
        canvas, wrapped(" ".join(whole_words.elevation_notes(outcome, nibs.tagged)), width), left, level - 5
    )
    verdict = wrapped(whole_words.verdict(outcome), width, bold=True)
    return lines_at(canvas, verdict, left, level - 1, bold=True, colour=INK if outcome.passes else FAILING)


def _key_height(outcome: WholeOutcome, nibs: LayerNibs, width: float) -> float:
    return -_key(Canvas(0, 0), outcome, nibs, 0, 0, width) + LEADING


def _fitting(outcome: WholeOutcome) -> tuple[str, list[Strip], LayerNibs]:
    """The usual scale is the second. A short wall gets the first, and one too tall for a sheet a later one."""
    (left, bottom, right, top), (start, end) = room_on(blank_sheet(outcome.wall.units)), _extent(outcome)
    scales = _SCALES[outcome.wall.units]
    shortest = min((each.end - each.start for each in outcome.segments), default=math.inf)
    larger = end - start <= scales[0][2] or shortest * scales[1][1] < 7
    for name, scale, reach in scales[0 if larger else 1 :]:
        found = _, strips, nibs = name, _strips(outcome, scale, reach), LayerNibs(outcome, scale)
        if max(strip.height for strip in strips) <= top - bottom - _key_height(outcome, nibs, right - left):
            break
    return found


def elevation_sheets(outcome: WholeOutcome) -> Sequence[Canvas]:
    wall, (scale, strips, nibs) = outcome.wall, _fitting(outcome)
    left, bottom, right, top = room_on(blank_sheet(wall.units))
    floor = bottom + _key_height(outcome, nibs, right - left)
    pages: list[list[Strip]] = []
    for strip in strips:
        if not pages or sum(each.height + _BETWEEN_STRIPS for each in pages[-1]) + strip.height > top - floor:
            pages.append([])
        pages[-1].append(strip)
    sheets = [blank_sheet(wall.units) for _ in pages]
    for sheet, page in zip(sheets, pages, strict=True):
        level, spare = top, (top - floor - sum(strip.height for strip in page)) / (len(page) + 1)
        for strip in page:
            level -= strip.height + spare
            strip.draw(sheet, nibs, left, level)
        _key(sheet, outcome, nibs, left, floor - LEADING, right - left)
    extents = [" to ".join(station_label(at, wall.units) for at in (page[0].start, page[-1].end)) for page in pages]
    return with_borders(
        sheets, SheetTitle(words.title_block(wall), "Wall elevation", whole_words.stamp(outcome), scale), extents
    )


def elevation_model(outcome: WholeOutcome) -> CadModel:
    """Unbroken and at true scale, with the station as x and the elevation as y."""
    wall, (_, strips, nibs) = outcome.wall, _fitting(outcome)
    strip = Strip(outcome, *_extent(outcome), strips[0].scale)
    canvas, unit = Canvas(0, 0), wall.display.size("length")
    strip.draw(canvas, nibs, 0, 0)
    left, _, right, _ = room_on(blank_sheet(wall.units))
    level = _key(canvas, outcome, nibs, 0, -LEADING, right - left)
    title = f"{words.wall_title(wall)}. One unit is 1 {wall.display.label('length')}. {whole_words.stamp(outcome)}"
    lines_at(canvas, [title, words.REVIEW], 0, level - 2)
    origin = (
        (strip.start - NAMES_WIDTH / strip.scale) / unit,
        (strip.levels[0] - strip.band_height / strip.scale) / unit,
    )
    return CadModel([canvas], "ft" if wall.units == "US" else "m", 1 / (strip.scale * unit), origin)
