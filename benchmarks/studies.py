"""Whole processes of `mse-opt study` on ordinary walls, and on walls of the size of search-geogrid."""

import sys
import tempfile
from pathlib import Path

from measuring import line, timed_process
from reference import CASES

import mse_opt

STUDY = """wall = '{wall}'
[sample]
count = {count}
[vary]
"soil.reinforced.friction_angle" = {{ min = 32, max = 34 }}
"soil.retained.friction_angle" = {{ min = 29, max = 33 }}
"loads.traffic" = {{ min = "100 psf", max = "400 psf" }}
"""


ORDINARY = """wall = '{wall}'
[sample]
count = {half}
[vary]
"wall.height" = {{ min = "8 ft", max = "36 ft" }}
"soil.retained.friction_angle" = {{ min = 29, max = 33 }}
"loads.traffic" = {{ min = "100 psf", max = "400 psf" }}
[alternatives.facing.blocks]
catalogs = ["geogrids"]
[alternatives.facing.panels]
catalogs = ["strips", "bar-mats"]
facing = {{ kind = "panel", thickness = "6 in", unit_weight = "150 pcf" }}
"""


def run(count: int, jobs: int, text: str = STUDY, wall: Path = CASES / "search-geogrid.toml") -> tuple[float, float]:
    """Seconds, and the greatest memory of the process with its workers."""
    with tempfile.TemporaryDirectory() as folder:
        (study := Path(folder) / "study.toml").write_text(text.format(wall=wall, count=count, half=count // 2))
        command = [sys.executable, "-m", "mse_opt", "study", study, "--out", folder, "--jobs", str(jobs)]
        taken, memory, _ = timed_process(command)
        assert (mse_opt.read_results(folder).designs["status"] == "optimal").sum() == count
    return taken, memory


def with_stability() -> None:
    taken, _ = run(1_000, 2, ORDINARY, CASES.parents[1] / "studies" / "block-wall.toml")
    line("1,000 walls of format 2, with global stability, two workers", taken, "s", most=90)


def main() -> None:
    with_stability()
    small, large, alone = run(1_000, 2), run(10_000, 2), run(10_000, 1)
    line("10,000 optimisations, two workers", large[0], "s", most=120)
    line("  memory of all processes", large[1], "MB")
    line("  faster than one worker", alone[0] / large[0], "times", least=1.6)
    line("Ten times the cases, time", large[0] / small[0], "times", most=11)
    line("Ten times the cases, memory", large[1] / small[1], "times", most=1.5)
