"""Progress on standard error, in the best form that the terminal can show."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress as rich

from mse_opt.cli.output import say, solver_silenced
from mse_opt.mechanics.arrays.compiling import working_time
from mse_opt.report.terminal.consoles import console
from mse_opt.search.deadline import Standing, watched

_REDRAW_SECONDS = 0.1
# A search is shown once it has taken this long. Where there is no terminal, it gets a line every so often.
_QUIET_SECONDS, _LOG_SECONDS = 1.0, 5.0


def _standing(standing: Standing, seconds: float) -> str:
    best = f"best {standing.describe(standing.best)}" if standing.best < math.inf else "no layout yet"
    bound = f", bound {standing.describe(standing.bound)}" if 0 < standing.bound < math.inf else ""
    return f"Searching{' the other family' * standing.for_comparison}, {seconds:.0f} s: {best}{bound}"


@contextmanager
def long_work(noun: str = "", doing: str = "") -> Iterator[Callable[[int, int], None]]:
    """Shows progress and silences the solver. Where there is no terminal, a line for each tenth of the work.

    `doing` names work whose searches are not for the answer itself.
    """
    # On Windows, Rich learns what a console can do from standard output, so it must ask before that is pointed away.
    out = console(sys.stderr)
    # It also moves the classic console's cursor through standard output. A carriage return needs no such help.
    drawn = out.is_interactive and not out.legacy_windows
    columns = (rich.BarColumn(), rich.MofNCompleteColumn(), noun, rich.TimeRemainingColumn(), "left")
    bar = rich.Progress(*columns, console=out, transient=True, redirect_stdout=False)
    task = bar.add_task("", total=None, visible=False)
    tenths, width, due, started = 0, 0, 0.0, working_time()

    def advance(done: int, total: int) -> None:
        nonlocal tenths
        bar.update(task, completed=done, total=total, visible=True)
        if drawn and not bar.live.is_started:
            redraw("")
            bar.start()
        if not out.is_interactive and 10 * done // total > tenths:
            tenths = 10 * done // total
            say(line(done, total))
        elif out.is_interactive and not drawn and time.monotonic() >= due:
            redraw(line(done, total))

    def redraw(text: str) -> None:
        nonlocal width, due
        width, due = max(len(text), width), time.monotonic() + _REDRAW_SECONDS
        print(text.ljust(width), end="\r", file=sys.stderr, flush=True)

    def watch(standing: Standing) -> None:
        """Work that counts its own steps is not shown twice."""
        nonlocal due
        if time.monotonic() < due or bar.tasks[0].visible or (seconds := working_time() - started) < _QUIET_SECONDS:
            return
        text = f"{doing}, {seconds:.0f} s" if doing else _standing(standing, seconds)
        if out.is_interactive:
            redraw(text)
        else:
            due = time.monotonic() + _LOG_SECONDS
            say(text)

    def line(done: int, total: int) -> str:
        left = bar.tasks[0].time_remaining
        return f"{done:,} of {total:,} {noun}" + (f", about {left:,.0f} s left" if left else "")

    try:
        with solver_silenced(), watched(watch):
            yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
