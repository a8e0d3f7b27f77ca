"""A job's result, kept in its folder, so that a report is of exactly what the page shows."""

import pickle
from pathlib import Path
from typing import Any

# Uploads go into a folder below this one, so no request can write it.
_NAME = "result.pickle"


def inputs(folder: Path) -> Path:
    return folder / "inputs"


def keep(folder: Path, result: object) -> None:
    (folder / _NAME).write_bytes(pickle.dumps(result))


def kept(folder: Path) -> Any:
    return pickle.loads((folder / _NAME).read_bytes())
