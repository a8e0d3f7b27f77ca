"""A standard plan from a study's results."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from mse_opt.analysis.wall_check import check
from mse_opt.files.messages import printable
from mse_opt.files.reading import PathLike
from mse_opt.files.results import parquet
from mse_opt.files.results.records import Record
from mse_opt.files.walls.wall_file import build
from mse_opt.mechanics.constants import ROUNDING
from mse_opt.model.display import Display
from mse_opt.model.errors import refusal
from mse_opt.model.plan_rows import PlanLoading, PlanRow, StandardPlan
from mse_opt.model.wall import Wall
from mse_opt.search import exact, one_schedule
from mse_opt.study.results_folder import table_files
from mse_opt.study.safe_rounding import printed

MOST_ROWS = 2_000
_HEIGHT = "wall.height"


@dataclass(frozen=True)
class _Design:
    """`wall` has a layout unless there is a `reason`."""

    record: Record
    wall: Wall | None
    reason: str = ""


def _stored_wall(text: str, file: str) -> Wall:
    """The study wrote out every product and price, and its search is over, so none of those is an idle key."""
    wall = build(json.loads(text), file=file)
    written = ("products", "prices", "search", "chart")
    given = {key: value for key, value in wall.given.items() if key.partition(".")[0] not in written}
    return replace(wall, given=given, product_sources={})


def _read(folder: PathLike) -> tuple[Record, list[_Design]]:
    name = printable(str(folder), 1000)
    about = parquet.read_metadata(table_files(folder, "designs")[0])
    if "axes" not in about:
        raise refusal(name, "The folder holds one design, not a study. Run `mse-opt study` over wall.height.")
    if not parquet.table_path(folder, "designs").exists():
        raise refusal(name, "The study is not finished. Run the same `mse-opt study` command again.")
    if about["cases"] > MOST_ROWS:
        raise refusal(name, f"It has {about['cases']:,} cases; a table's limit is {MOST_ROWS:,}. Use a smaller study.")
    stored, records = (
        parquet.read_table(parquet.table_path(folder, each)).to_pylist() for each in ("walls", "designs")
    )
    walls = {each["case_id"]: _stored_wall(each["wall"], name) for each in stored}
    if any(wall.tiers for wall in walls.values()):
        raise refusal(name, "The study has tiers, and a standard plan covers walls of one tier. Leave them out.")
    return about, [_design(record, walls.get(record["case_id"])) for record in records]


def _design(record: Record, wall: Wall | None) -> _Design:
    reasons = {"infeasible": f"no layout passes: {record['blocking']}", "fails": f"fails {record['governing']}"}
    if "did not finish" in (record["message"] or ""):
        reasons["infeasible"] = "the search ran out of time before it found a layout"
    if wall and record["status"] == "passes":
        # Nothing was searched, so no margin was asked for.
        wall = replace(wall, search=replace(wall.search, min_margin=1.0))
    return _Design(record, wall, reasons.get(record["status"], "") if wall else record["message"])


def _split_columns(about: Record, records: Sequence[Record]) -> tuple[list[str], list[str]]:
    """Those that name a loading, and those that only follow the height, such as an embedment in a table of cases."""
    loading: list[str] = []
    details: list[str] = []
    for axis in about["axes"]:
        choices = {tuple(record[name] for name in axis) for record in records}
        follows = _HEIGHT in axis and len({each[axis.index(_HEIGHT)] for each in choices}) == len(choices)
        (details if follows else loading).extend(name for name in axis if name != _HEIGHT)
    return loading, details


def described(record: Record, names: Sequence[str], units: Record) -> str:
    def text(name: str) -> str:
        value = record[name]
        if name.startswith("alternatives."):
            return str(value)
        return f"{name} = {f'{value:g}' if isinstance(value, float) else value} {units.get(name, '')}".strip()

    return ", ".join(text(name) for name in names if record[name] is not None)


def _rising(designs: Sequence[_Design]) -> list[_Design]:
    """From the lowest up, each at least as long as the one before."""
    least, found = 0.0, []
    for design in designs:
        wall = design.wall
        if wall and wall.layout and not design.reason and wall.layout.length < least * (1 - ROUNDING):
            if design.record["status"] == "passes":
                layers = tuple(
                    replace(each, length=each.length and max(each.length, least)) for each in wall.layout.layers
                )
                wall = wall.with_layouts([replace(wall.layout, length=least, layers=layers).along_cut(wall.height)])
            else:
                search = replace(wall.search, length=replace(wall.search.length, min=least))
                wall = exact.optimize(replace(wall, search=search), explain=False).wall
            longer = wall.layout is not None and wall.layout.length >= least * (1 - ROUNDING)
            design = replace(design, wall=wall, reason="" if longer else "no layout as long as a lower wall's passes")
        if design.wall and design.wall.layout and not design.reason:
            least = design.wall.layout.length
        found.append(design)
    return found


def _on_one_schedule(designs: Sequence[_Design], rising: bool, name: str) -> list[_Design]:
    walls = [design.wall for design in designs if design.wall and not design.reason]
    outcomes = one_schedule.one_schedule(walls, rising) if walls else []
    if len(outcomes) < len(walls):
        message = (
            f"finds none for {printable(name or 'these heights', 200)}. Each height requires a layer near its pad, so "
            "heights must differ by whole courses that search.vertical_spacing allows. Change the step of the heights, "
            "or allow closer layers and stronger products."
        )
        raise refusal("", message, "--one-schedule")
    shared = iter(outcomes)
    return [design if design.reason else replace(design, wall=next(shared).wall) for design in designs]


def _why_not_printed(wall: Wall | None) -> str:
    """A design that an earlier version stored may fail a check that has been corrected since."""
    outcome = check(wall) if wall else None
    if outcome is None or outcome.passes or outcome.governing is None:
        return "fails as printed"
    return f"now fails {outcome.governing.check}; run the study into a new folder"


def _row(design: _Design, details: str) -> PlanRow:
    wall = design.wall
    found = printed(wall) if wall and not design.reason else None
    return PlanRow(
        height=found.outcome.wall.height if found else wall.height if wall else None,
        details=details,
        printed=found,
        reason=design.reason or ("" if found else _why_not_printed(wall)),
        own_cost=design.record["cost"] * wall.display.size("cost") if wall and design.record["cost"] else None,
    )


def standard_plan(folder: PathLike, rising_length: bool = False, one_schedule: bool = False) -> StandardPlan:
    about, designs = _read(folder)
    units = about["column_units"]
    loading, details = _split_columns(about, [design.record for design in designs])
    groups: defaultdict[str, list[_Design]] = defaultdict(list)
    for design in designs:
        groups[described(design.record, loading, units)].append(design)
    loadings = []
    for name, group in groups.items():
        group = sorted(group, key=lambda design: design.wall.height if design.wall else float("inf"))
        group = _rising(group) if rising_length else group
        group = _on_one_schedule(group, rising_length, name) if one_schedule else group
        rows = (
            _row(each, described(each.record, details + [_HEIGHT] * (not each.wall and _HEIGHT in units), units))
            for each in group
        )
        loadings.append(PlanLoading(name, tuple(rows)))
    return StandardPlan(
        name=about["name"],
        fingerprint=about["fingerprint"],
        display=Display(about["system"], units["cost"].partition("/")[0]),
        loadings=tuple(loadings),
        rising_length=rising_length,
        one_schedule=one_schedule,
    )
