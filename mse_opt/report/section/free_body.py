"""The free-body diagram of one tier's block: each force where it acts, and the reaction that balances them."""

import math
from collections.abc import Sequence

from mse_opt.analysis.worked_checks import AppliedForce
from mse_opt.model.wall import Wall
from mse_opt.report.amounts import rounded
from mse_opt.report.drawing import PALETTE, TYPE_SIZE, XY, Drawing, Pen
from mse_opt.report.section.assembly import DIMENSIONS, dimension
from mse_opt.section.geometry import credited_batter

_BLOCK = Pen("MSE-SOIL-REINFORCED", weight=0.8, fill="#fbf3d0")
_FORCE, _REACTION = Pen("MSE-LOADS", weight=1.0), Pen("MSE-REACTION", PALETTE[0], 1.2)
_LINE_OF_ACTION = Pen("MSE-LINES-OF-ACTION", "#777777", 0.3, "dashed")
# In inches.
_HEIGHT, _WIDTH = 1.7, 2.6


def _arrow(drawing: Drawing, pen: Pen, value: float, tail: XY, tip: XY) -> None:
    drawing.arrow(pen, *((tail, tip) if value >= 0 else (tip, tail)))


def _line_of_action(drawing: Drawing, start: XY, end: XY) -> None:
    """Level or upright, and rising from `start` to `end`. It breaks where it would cross lettering."""
    along = int(start[0] == end[0])
    across, reached = start[1 - along], start[along]
    boxes = (box for box in map(drawing.box, drawing.labels) if box[1 - along] < across < box[3 - along])
    for low, high in [*sorted((box[along], box[along + 2]) for box in boxes), (math.inf, math.inf)]:
        if (stop := min(low, end[along])) > reached:
            drawing.add(_LINE_OF_ACTION, *((across, at) if along else (at, across) for at in (reached, stop)))
        reached = max(reached, high)


def free_body(wall: Wall, tier: int, forces: Sequence[AppliedForce]) -> Drawing:
    """Arrows are of one length. Each lies on its force's line of action, clear of the others, and shows its sense."""
    own, display = wall.all_tiers[tier], wall.display
    assert own.layout is not None
    height, base = own.height, own.layout.length
    lean = height * math.tan(credited_batter(wall))
    top = lean + base + own.layout.cut_run * height
    highest = max([height, *(each.arm for each in forces if not each.vertical)])
    em = max(highest / _HEIGHT, top / _WIDTH) * TYPE_SIZE / 72
    drawing = Drawing(em, "ft" if wall.units == "US" else "m")
    drawing.add(_BLOCK, (0, 0), (base, 0), (top, height), (lean, height))
    lines: list[tuple[XY, XY]] = []

    def text(force: AppliedForce) -> str:
        return f"{force.symbol} = {rounded(abs(force.value), display, 'force')}"

    # From the back forwards, each is higher than the last, so that its lettering passes over those behind it.
    downward = sorted((each for each in forces if each.vertical), key=lambda each: -each.arm)
    tail, behind = highest + 1.2 * em, math.inf
    for force in downward:
        tail, behind = tail + (2.5 if behind - force.arm < 0.6 * em else 1.4) * em, force.arm
        lines.append(((force.arm, 0), (force.arm, tail - 2 * em)))
        _arrow(drawing, _FORCE, force.value, (force.arm, tail), (force.arm, tail - 2 * em))
        drawing.label(_FORCE, text(force), (force.arm, tail - 0.4 * em), (1, 0))
    back = max([top, *(each.arm for each in downward)]) + 0.3 * em
    for force in sorted((each for each in forces if not each.vertical), key=lambda each: each.arm):
        start = back
        # Lettering that would meet another's goes further back, with its arrow.
        while any(
            abs(label.centre[1] - force.arm) < 1.25 * em and drawing.box(label)[2] + em > start
            for label in drawing.labels
        ):
            start += em
        lines.append(((lean * min(force.arm / height, 1), force.arm), (start, force.arm)))
        _arrow(drawing, _FORCE, force.value, (start + 3 * em, force.arm), (start, force.arm))
        drawing.label(_FORCE, text(force), (start + 3 * em, force.arm), (1, 0), (1, 0))

    normal, shear = sum(each.value for each in downward), sum(each.value for each in forces if not each.vertical)
    arm = sum(each.value * each.arm * (1 if each.vertical else -1) for each in forces) / normal
    at = min(max(arm, 0), base)
    drawing.arrow(_REACTION, (at, -3.2 * em), (at, 0))
    where = f"e = {rounded(base / 2 - arm, display, 'length')} from the middle"
    drawing.label(_REACTION, f"N = {rounded(normal, display, 'force')}, at {where}", (at, -2.6 * em), (1, 0))
    _arrow(drawing, _REACTION, shear, (at + 0.8 * em, -em), (at + 3.8 * em, -em))
    drawing.label(_REACTION, f"S = {rounded(abs(shear), display, 'force')}", (at + 3.8 * em, -em), (1, 0))
    dimension(drawing, (0, -4.4 * em), (base, -4.4 * em))
    drawing.label(DIMENSIONS, f"L = {rounded(base, display, 'length')}", (base / 2, -4.4 * em), (0, -1))
    front = -1.6 * em + min(0, *(each.arm for each in downward))
    dimension(drawing, (front, 0), (front, height))
    drawing.label(DIMENSIONS, f"H = {rounded(height, display, 'length')}", (front, height / 2), (-1, 0))
    drawing.label(DIMENSIONS, "Toe", (front - 0.2 * em, 0), (-1, 0))
    for line in lines:
        _line_of_action(drawing, *line)
    return drawing
