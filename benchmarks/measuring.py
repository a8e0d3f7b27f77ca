"""Clocks, and the line that each comparison prints."""

import contextlib
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import psutil


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of several runs, which is the one least disturbed by other programs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def line(name: str, value: float, unit: str = "", *, least: float | None = None, most: float | None = None) -> None:
    goal = ""
    if least is not None:
        goal = f"at least {least:,}: {'met' if value >= least else 'MISSED'}"
    if most is not None:
        goal = f"at most {most:,}: {'met' if value <= most else 'MISSED'}"
    number = f"{value:z,.0f}" if abs(value) >= 100 else f"{value:z.3g}"
    print(f"  {name:<64}{number:>11} {unit:<10}{goal}".rstrip(), flush=True)


def peer(script: str, given: object = None, python: str = "MSE_OPT_PEERS") -> Any:
    """Runs a script of peers/, whose last line is JSON. `python` is an interpreter, or a variable that holds one."""
    command = [os.environ.get(python, python), str(Path(__file__).parent / "peers" / script)]
    done = subprocess.run(command, input=json.dumps(given), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def timed_process(command: list[Any]) -> tuple[float, float, str]:
    """Seconds, the greatest memory in MB of the process with its workers, and what it printed."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as printed:
        start, memory = time.perf_counter(), 0
        child = psutil.Popen(command, stdout=printed, stderr=subprocess.DEVNULL)
        while child.poll() is None:
            with contextlib.suppress(psutil.Error):
                memory = max(memory, sum(each.memory_info().rss for each in (child, *child.children(recursive=True))))
                # Seldom, since looking takes a core from the workers.
                child.wait(0.5)
        taken = time.perf_counter() - start
        printed.seek(0)
        return taken, memory / 1e6, printed.read()
