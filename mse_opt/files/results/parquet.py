"""The three result tables: their columns, their metadata, and their bytes."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import pyarrow as pa
import pyarrow.parquet as pq

from mse_opt.files.messages import printable, shown
from mse_opt.files.reading import PathLike, unreadable
from mse_opt.files.results.records import QUANTITIES, Record, units_record
from mse_opt.model.errors import refusal
from mse_opt.model.version import FORMAT, __version__
from mse_opt.model.wall import Wall

if TYPE_CHECKING:
    from pandas import DataFrame

Schema: TypeAlias = Any
_KEY = b"mse_opt"
_TEXT, _NUMBER, _WHOLE = pa.string(), pa.float64(), pa.int64()
TYPES: dict[type, Any] = {str: _TEXT, float: _NUMBER, int: _WHOLE, bool: pa.bool_()}

# A reader that finds `designs` finds the others, since it is written last.
COLUMNS: dict[str, dict[str, type]] = {
    "layers": {"tier": int, "layer": int, "depth": float, "length": float, "product": str}
    | {"spacing": float, "coverage": float},
    "checks": {"check": str, "case": str, "tier": int, "layer": int, "demand": float, "capacity": float}
    | {"ratio": float, "required": float, "clause": str, "unit": str, "combination": str, "passes": bool},
    "walls": {"wall": str},
    "designs": {"name": str, "status": str, "value": float, "bound": float, "unit": str, "length": float}
    | {"cost": float, **dict.fromkeys(QUANTITIES, float), "family": str, "layer_count": int, "margin": float}
    | {"governing": str, "governing_case": str, "blocking": str, "not_checked": str, "warnings": str, "message": str}
    | {"overturning": float, "settlement": float},
}


class Results(NamedTuple):
    """Joined by `case_id`. Each frame's `attrs` hold the units, the versions and the inputs."""

    designs: "DataFrame"
    layers: "DataFrame"
    checks: "DataFrame"


def metadata(wall: Wall, inputs: Mapping[str, Any], varied_units: Mapping[str, str] | None = None) -> Record:
    """Results have the format of their wall, whose file they hold."""
    display = wall.display
    columns = dict.fromkeys(("length", "depth", "spacing", "settlement"), display.label("length")) | {
        "cost": display.label("cost")
    }
    columns |= {name: display.label(kind) for name, (_, kind) in QUANTITIES.items()}
    return {
        "format": wall.format,
        "version": __version__,
        "system": display.system,
        "units": units_record(display),
        "column_units": columns | dict(varied_units or {}),
        "inputs": dict(inputs),
    }


def schema(table: str, about: Record, varied: Mapping[str, type] | None = None) -> Schema:
    return with_metadata({"case_id": int, **COLUMNS[table], **((varied or {}) if table == "designs" else {})}, about)


def with_metadata(columns: Mapping[str, type], about: Record) -> Schema:
    text = json.dumps(about)
    # The second key is where pandas looks for a frame's attrs.
    return pa.schema([(name, TYPES[kind]) for name, kind in columns.items()], {_KEY: text, b"PANDAS_ATTRS": text})


def to_bytes(records: Sequence[Record], columns: Schema) -> bytes:
    stream = pa.BufferOutputStream()
    pq.write_table(pa.Table.from_pylist(list(records), columns), stream, compression="zstd")
    return bytes(stream.getvalue())


def _opened(path: Path) -> Any:
    """Arrow's own kind of file: its threads may still hold a Python one at exit, and then abort the process."""
    return pa.OSFile(str(path))


def read_metadata(path: Path) -> Record:
    """Refuses a file that is not one of these tables, and one of a newer format."""
    name = printable(str(path), 1000)
    try:
        with _opened(path) as stream:
            about: Record = json.loads((pq.read_schema(stream).metadata or {})[_KEY])
        version = int(about["format"])
    except FileNotFoundError:
        raise refusal(name, "The file is missing. Name a folder that `optimize --out` or `study` wrote.") from None
    except PermissionError as error:
        raise unreadable(name, error) from None
    except (OSError, ValueError, KeyError, TypeError, pa.ArrowException):
        raise refusal(name, "This is not a result table of mse-opt, or it is damaged. Use another folder.") from None
    if version > FORMAT:
        message = f"is {version}, written by mse-opt {shown(about.get('version'))}, but this version reads up to "
        raise refusal(name, f"{message}format {FORMAT}. Upgrade mse-opt.", "format")
    return about


def read_table(path: Path, columns: Sequence[str] | None = None) -> Any:
    try:
        with _opened(path) as stream:
            return pq.ParquetFile(stream, pre_buffer=False).read(columns, use_threads=False)
    except (OSError, pa.ArrowException) as error:
        raise refusal(printable(str(path), 1000), f"The file cannot be read ({error}). Write it again.") from None


def read_frame(paths: Iterable[Path]) -> "DataFrame":
    """One table from its file, or from its parts."""
    tables, about = [], {}
    for path in paths:
        about = read_metadata(path)
        tables.append(read_table(path))
    frame: DataFrame = pa.concat_tables(tables).to_pandas()
    frame.attrs.update(about)
    return frame


def table_path(folder: PathLike, table: str) -> Path:
    return Path(folder) / f"{table}.parquet"
