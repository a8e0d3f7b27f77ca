"""The folder of `profile --out`: four tables, and a wall file for each section."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from mse_opt.files.locked_files import discard
from mse_opt.files.reading import PathLike
from mse_opt.files.results import parquet, whole_records
from mse_opt.files.results.design_folder import STUDY_MARKER, WHOLE_WALL_MARKER, examined, is_untouched, sealed
from mse_opt.files.results.records import Record, check_records
from mse_opt.files.walls.wall_export import to_document, to_toml
from mse_opt.files.writing import write_all
from mse_opt.model.settings.search import Search
from mse_opt.model.whole_wall.grades import station_label
from mse_opt.model.whole_wall.whole_results import WholeOutcome

_LENGTHS = dict.fromkeys(("start", "end"), float)
# A reader that finds `segments` finds the others, since it is written last.
COLUMNS: dict[str, dict[str, type]] = {
    "layers": {"segment": int, "elevation": float, **_LENGTHS, "length": float, "product": str}
    | {"spacing": float, "coverage": float},
    "checks": {"segment": int, "section": str, "station": float, **parquet.COLUMNS["checks"]},
    "takeoff": {"segment": int, "item": str, "product": str, "quantity": float, "unit": str, "cost": float},
    WHOLE_WALL_MARKER: {"segment": int, **_LENGTHS, "pad": float, "length": float, "cost": float, "height": float}
    | {"bearing_pressure": float, "margin": float, "governing": str, "governing_case": str, "governing_station": float},
}


def table_rows(outcome: WholeOutcome, table: str) -> Iterator[Record]:
    display = outcome.wall.display
    for number, segment in enumerate(outcome.segments, 1):
        if table == "layers":
            rows = [
                row | {"length": display.value(segment.length, "length")}
                for row in whole_records.layer_rows(outcome, segment)
            ]
        elif table == "checks":
            rows = [
                {"section": name, "station": display.value(section.station, "length"), **row}
                for name, section in segment.sections.items()
                for row in check_records(section.outcome)
            ]
        elif table == "takeoff":
            items = whole_records.takeoff_items(outcome, segment.takeoff)
            rows = [
                each._asdict() | {"item": each.key, "quantity": each.quantity if each.unit else None} for each in items
            ]
        else:
            rows = [whole_records.segment_row(outcome, segment)]
        yield from ({name: ({"segment": number} | row)[name] for name in COLUMNS[table]} for row in rows)


def _earlier_sections(home: Path) -> list[Path]:
    return [
        path
        for path in (home / "sections").glob("*.toml")
        if re.fullmatch(r"\d+-(tallest|lowest|governing)", path.stem)
    ]


def require_free(folder: PathLike) -> None:
    """Only the untouched results of an earlier whole wall may be replaced. Call it before the work, to waste none."""
    with examined(home := Path(folder), COLUMNS) as refused:
        if any(path.exists() and not path.is_dir() for path in (home, home / "sections")):
            raise refused("This, or its `sections`, is a file and not a folder")
        if (home / STUDY_MARKER).exists() or parquet.table_path(home, "designs").exists():
            raise refused("The folder holds a study or a single section, which would be overwritten")
        if edited := [path for path in _earlier_sections(home) if not is_untouched(path)]:
            raise refused(f"It holds a sections/{edited[0].name} that someone wrote or edited")


def _about(outcome: WholeOutcome) -> Record:
    wall, record = outcome.wall, whole_records.whole_record(outcome)
    lengths = ("start", "end", "pad", "length", "height", "elevation", "spacing", "station", "governing_station")
    units = dict.fromkeys(lengths, wall.display.label("length"))
    document = to_document(wall, all_products=True)
    del document["wall"]["height"]
    return {name: value for name, value in record.items() if name not in ("segments", "inputs")} | {
        "system": wall.units,
        "column_units": units | {"cost": wall.currency, "bearing_pressure": wall.display.label("stress")},
        "inputs": {"wall": document, "fingerprint": record["inputs"]},
    }


def write_whole_wall(folder: PathLike, outcome: WholeOutcome) -> None:
    require_free(folder)
    home, files, wall = Path(folder), {}, outcome.wall
    for number, segment in enumerate(outcome.segments, 1):
        for name, path in whole_records.section_files(outcome, number).items():
            section = segment.sections[name]
            title = ", ".join(
                filter(None, (wall.name[:1000], f"segment {number} at {station_label(section.station, wall.units)}"))
            )
            alone = replace(section.outcome.wall, name=title[0].upper() + title[1:], search=Search())
            files[home / path] = sealed(to_toml(alone)).encode()
    about = _about(outcome)
    for table, columns in COLUMNS.items():
        schema = parquet.with_metadata(columns, about)
        files[parquet.table_path(home, table)] = parquet.to_bytes(list(table_rows(outcome, table)), schema)
    stale = [path for path in _earlier_sections(home) if path not in files]
    write_all(files)
    discard(stale)
