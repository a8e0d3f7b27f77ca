"""The commands that take one wall. Each does its own imports, so that it starts without loading the others'."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from mse_opt.cli.output import finish, require_distinct, say

if TYPE_CHECKING:
    from mse_opt.api import Result
    from mse_opt.model.wall import Wall
    from mse_opt.report.document import Document
    from mse_opt.report.render import Kind


def _load(file: str, units: str | None) -> "Wall":
    from mse_opt.files.walls.wall_file import load

    return load(file, {"units": units} if units else None)


def _formats(reports: list[str], kind: "Kind", file: str) -> dict[str, str]:
    """Each report's extension. One that cannot be written, or would replace an input, is refused before any work."""
    if not reports:
        return {}
    from mse_opt.files.named_files import named_file
    from mse_opt.files.reading import read_document
    from mse_opt.report.render import require_format

    document = read_document(file)
    catalogs, profile = document.get("catalogs"), document.get("profile")
    names = [
        *(catalogs if isinstance(catalogs, list) else []),
        *([profile.get("file")] if isinstance(profile, dict) else []),
    ]
    inputs = [file, *(str(named_file(Path(file).parent, str(name), file, "")) for name in names)]
    for report in reports:
        require_distinct(report, *inputs)
    return {report: require_format(report, kind) for report in reports}


def _write(suffixes: dict[str, str], made: Callable[[str], bytes]) -> None:
    for report, suffix in suffixes.items():
        from mse_opt.files.writing import write_whole

        write_whole(report, made(suffix))
        say(f"Wrote {report}")


def _write_document(suffixes: dict[str, str], document: Callable[[], "Document"]) -> None:
    if suffixes:
        from mse_opt.report.render import render

        _write(suffixes, partial(render, document()))


def _finish(result: "Result", as_json: bool, suffixes: dict[str, str], verbose: bool) -> int:
    from mse_opt.api import report_bytes
    from mse_opt.report.terminal.wall_view import wall_summary

    if suffixes:
        from mse_opt.cli.progress import long_work

        with long_work(doing="Comparing other layouts for the report"):
            _write(suffixes, partial(report_bytes, result))
    return finish(result.to_dict() if as_json else wall_summary(result, verbose), result.passes)


def check(wall: str, as_json: bool, units: str | None, reports: list[str], verbose: bool) -> int:
    """Check a wall's layout for every limit state."""
    from mse_opt import api

    suffixes = _formats(reports, "wall", wall)
    return _finish(api.check(_load(wall, units)), as_json, suffixes, verbose)


def optimize(wall: str, as_json: bool, units: str | None, reports: list[str], out: str | None, verbose: bool) -> int:
    """Find the cheapest layout that passes, with a proof."""
    from mse_opt import api
    from mse_opt.cli.progress import long_work

    suffixes, loaded = _formats(reports, "wall", wall), _load(wall, units)
    with long_work("trials") as progress:
        result = api.optimize(loaded, out=out, progress=progress)
    if out is not None:
        say(f"Wrote wall.toml and the result tables in {out}")
    return _finish(result, as_json, suffixes, verbose)


def profile(
    wall: str, as_json: bool, units: str | None, reports: list[str], out: str | None, jobs: int | None, verbose: bool
) -> int:
    """Design a whole wall from its grades: steps, segments, elevation and takeoff."""
    from mse_opt.cli.progress import long_work
    from mse_opt.files.results.whole_records import whole_record
    from mse_opt.report.whole_wall.whole_report import whole_summary
    from mse_opt.whole_api import design_profile, whole_report_bytes

    suffixes, loaded = _formats(reports, "whole wall", wall), _load(wall, units)
    with long_work("steps") as progress:
        result = design_profile(loaded, out=out, jobs=jobs, progress=progress)
    if out is not None:
        say(f"Wrote the result tables and the sections in {out}")
    _write(suffixes, partial(whole_report_bytes, result))
    return finish(whole_record(result, out is not None) if as_json else whole_summary(result, verbose), result.passes)


def compare(
    wall: str, basis: list[str], option: list[str], as_json: bool, units: str | None, reports: list[str]
) -> int:
    """Check one wall under several bases or options."""
    from mse_opt.files.results.records import comparison_record
    from mse_opt.report.terminal.table_views import comparison_summary
    from mse_opt.study import comparison

    suffixes = _formats(reports, "comparison", wall)
    variants = comparison.compare(wall, basis, option, units)

    def document() -> "Document":
        from mse_opt.report.comparison_report import comparison_document

        return comparison_document(variants)

    _write_document(suffixes, document)
    passes = all(variant.outcome.passes for variant in variants if variant.outcome)
    return finish(comparison_record(variants) if as_json else comparison_summary(variants), passes)


def tradeoff(wall: str, against: str, as_json: bool, units: str | None, reports: list[str]) -> int:
    """Trace the lowest cost against margin or length."""
    from mse_opt.cli.progress import long_work
    from mse_opt.files.results.records import curve_record
    from mse_opt.report.terminal.table_views import curve_summary
    from mse_opt.search.trade_offs import curve

    suffixes, loaded = _formats(reports, "comparison", wall), _load(wall, units)
    with long_work():
        points = curve(loaded, against)

    def document() -> "Document":
        from mse_opt.report.figures.trade_off_figure import curve_document

        return curve_document(loaded, points, "length" if against == "length" else "margin")

    _write_document(suffixes, document)
    shown = curve_record(loaded, points, against) if as_json else curve_summary(loaded, points, against)
    return finish(shown, any(point.status != "infeasible" for point in points))


def chart(wall: str, as_json: bool, units: str | None, reports: list[str]) -> int:
    """Print a CDOT B-504 load chart for the wall's height."""
    from mse_opt.analysis.load_chart import load_chart
    from mse_opt.files.results.records import chart_record
    from mse_opt.report.terminal.table_views import chart_summary

    suffixes = _formats(reports, "chart", wall)
    loads = load_chart(_load(wall, units))

    def document() -> "Document":
        from mse_opt.report.chart_report import chart_document

        return chart_document(loads)

    _write_document(suffixes, document)
    return finish(chart_record(loads) if as_json else chart_summary(loads))


def upgrade(wall: str) -> int:
    """Rewrite a wall file in the newest format, keep a copy, and show how its answer changes."""
    from mse_opt import api
    from mse_opt.cli.progress import long_work
    from mse_opt.files.walls.upgrade import rewrite
    from mse_opt.files.walls.wall_file import load
    from mse_opt.model.version import FORMAT
    from mse_opt.report.terminal.upgrade_view import upgrade_summary

    old = load(wall)
    if old.format == FORMAT:
        return finish(f"This is already a wall of format {FORMAT}. Nothing was changed.\n")
    answer = api.check if all(tier.layout for tier in old.all_tiers) else api.optimize
    # Both answers come first, so that a wall which the new format refuses stays as it is.
    with long_work():
        before, after = answer(old), answer(load(wall, {"format": FORMAT}))
    say(f"Wrote {wall} in format {FORMAT}. The file as it was is {rewrite(wall, old.format)}")
    return finish(upgrade_summary(before, after), after.passes)
