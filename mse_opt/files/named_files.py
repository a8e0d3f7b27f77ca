"""Where a file is that another file names. Every such name becomes a path here, and nowhere else."""

import os
import unicodedata
from pathlib import Path

from mse_opt.files.messages import shown
from mse_opt.model.errors import refusal

# In the environment, so that the workers of a study inherit it.
_SEALED = "MSE_OPT_SEALED"


def seal() -> None:
    """From now on, in this process and its children, a file can name only its neighbours in its own folder."""
    os.environ[_SEALED] = "1"


def last_part(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2]


def plain_name(name: str) -> str:
    """The last part, as Windows and macOS compare it."""
    return unicodedata.normalize("NFC", last_part(name)).casefold()


def named_file(folder: Path, name: str, file: str, place: str) -> Path:
    """`name` stands at `place` in `file`, and counts from `folder`. Either kind of slash parts its folders."""
    if _SEALED not in os.environ:
        return folder / name.replace("\\", "/")
    for path in folder.iterdir():
        if plain_name(path.name) == plain_name(name):
            return path
    message = f"is {shown(name)}, which is not among this page's files. Add it under Files, or correct the name."
    raise refusal(file, message, place)
