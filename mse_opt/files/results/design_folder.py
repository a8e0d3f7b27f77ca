"""The folder of `optimize --out`: one design's tables, its wall file, and the journal of an outer search."""

import hashlib
import json
from collections import UserDict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from mse_opt.files import limits
from mse_opt.files.messages import printable
from mse_opt.files.reading import PathLike, read_bytes
from mse_opt.files.results import parquet
from mse_opt.files.results.case_records import case_rows
from mse_opt.files.walls.wall_export import fingerprint, to_document, to_toml
from mse_opt.files.writing import write_all, write_whole
from mse_opt.model.errors import InputError, refusal
from mse_opt.model.results import Outcome
from mse_opt.model.version import FORMAT, __version__
from mse_opt.model.wall import Wall

STUDY_MARKER, WHOLE_WALL_MARKER = "study.json", "segments"
_TABLES = ("layers", "checks", "designs")


def sealed(body: str) -> str:
    """The seal shows whether anyone has edited the file since, and so whether it may be replaced."""
    return f"# Written by mse-opt. Seal {hashlib.sha256(body.encode()).hexdigest()[:12]}\n{body}"


def is_untouched(path: Path) -> bool:
    text = read_bytes(path, limits.TABLE_BYTES).decode(errors="replace")
    return text == sealed(text.partition("\n")[2])


@contextmanager
def examined(home: Path, tables: Iterable[str]) -> Iterator[Callable[[str], InputError]]:
    """Gives the refusal for a cause. Afterwards, any of the `tables` that is there must be ours and readable."""

    def refused(cause: str) -> InputError:
        return refusal(printable(str(home), 1000), f"{cause}. Choose another folder.")

    try:
        yield refused
        for table in tables:
            if (path := parquet.table_path(home, table)).exists():
                parquet.read_metadata(path)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise refused(f"The folder cannot be used: {error}") from None


def require_free(folder: PathLike, wall: Wall) -> None:
    """Only the untouched results of an earlier search may be replaced. Call it before the work, to waste none."""
    with examined(home := Path(folder), _TABLES) as refused:
        if home.exists() and not home.is_dir():
            raise refused("This is a file, not a folder")
        if (home / STUDY_MARKER).exists():
            raise refused("The folder holds a study, which would be overwritten")
        if parquet.table_path(home, WHOLE_WALL_MARKER).exists():
            raise refused("The folder holds a whole wall, which would be overwritten")
        if (earlier := home / "wall.toml").exists():
            if wall.file and Path(wall.file).exists() and earlier.samefile(wall.file):
                raise refused("Its wall.toml is the input, which would be overwritten")
            if not is_untouched(earlier):
                raise refused("It holds a wall.toml that someone wrote or edited")


def design_files(folder: PathLike, given: Wall, outcome: Outcome) -> dict[Path, bytes]:
    require_free(folder, given)
    about = parquet.metadata(given, {"wall": to_document(given, all_products=True)})
    rows = case_rows(outcome, 1)
    files = {Path(folder) / "wall.toml": sealed(to_toml(outcome.wall)).encode()}
    for table in _TABLES:
        files[parquet.table_path(folder, table)] = parquet.to_bytes(rows[table], parquet.schema(table, about))
    return files


def write_design(folder: PathLike, given: Wall, outcome: Outcome) -> None:
    write_all(design_files(folder, given, outcome))


class Journal(UserDict[str, float | None]):
    """The value of each section tried, saved as it comes. One kept for other inputs is not used."""

    def __init__(self, folder: PathLike, wall: Wall) -> None:
        super().__init__()
        # More trials of the same search carry on from the same journal.
        same = replace(wall, explore=wall.explore and replace(wall.explore, trials=1))
        self._path = Path(folder) / f"explore-{fingerprint(same)}.json"
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            stored = json.loads(self._path.read_bytes())
            if (stored["format"], stored["version"]) == (FORMAT, __version__):
                self.data = {key: None if value is None else float(value) for key, value in stored["values"].items()}

    def __setitem__(self, key: str, value: float | None) -> None:
        self.data[key] = value
        write_whole(self._path, json.dumps({"format": FORMAT, "version": __version__, "values": self.data}).encode())
