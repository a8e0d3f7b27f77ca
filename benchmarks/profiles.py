"""Whole processes of `mse-opt profile` on two cores, with global stability: ramps up to 30 ft from pad to top."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import line, timed_process
from whole_walls import document

from mse_opt.files.keys.toml_text import dumps

WALLS = {
    "Blocks, the two geogrids of GEC 11": ("block", {}),
    "Blocks, 20 geogrids": ("block", {"catalogs": ["geogrids"]}),
    "Panels, strips or bar mats": ("panel", {"catalogs": ["strips", "bar-mats"]}),
}


def run(length: int, facing: str, changes: dict[str, object]) -> tuple[float, float, float]:
    """Seconds, megabytes, and the cost over its bound. No two humps of a long wall are alike."""
    stations = np.arange(0, length + 1, 10)
    bottom = 100 + 4 * np.sin(stations / 173) + 0.3 * np.sin(stations / 19)
    top = 100 + 4 * np.sin(stations / 173) + 1 + 26 * np.sin(np.pi * stations / 1000) ** 2
    with tempfile.TemporaryDirectory() as folder:
        points, header = np.column_stack([stations, top, bottom]), "station [ft],top [ft],bottom [ft]"
        np.savetxt(Path(folder) / "grades.csv", points, "%.2f", ",", header=header, comments="")
        (wall := Path(folder) / "wall.toml").write_text(dumps(document(facing, changes)), encoding="utf-8")
        taken, memory, printed = timed_process(
            [sys.executable, "-m", "mse_opt", "profile", wall, "--json", "--jobs", "2"]
        )
    record = json.loads(printed)
    assert record["passes"]
    return taken, memory, record["cost"] / record["search"]["bound"] - 1


def main() -> None:
    run(50, "block", {})
    for name, wall in WALLS.items():
        short, long = run(1_000, *wall), run(10_000, *wall)
        line(f"{name}: 1,000 ft", short[0], "s", most=30)
        line("  memory of all processes", short[1], "MB", most=1000)
        line("  above its bound", 100 * short[2], "%", most=3)
        line("  ten times the length: time", long[0] / short[0], "times", most=11)
        line("  ten times the length: memory", long[1], "MB")
