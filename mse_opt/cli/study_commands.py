"""The commands that run a study or read its results."""

from mse_opt.cli.output import BROKEN, finish, say


def study(study: str, out: str, jobs: int | None, scheduler: str | None) -> int:
    """Optimise or check every case of a study."""
    from mse_opt.cli.progress import long_work
    from mse_opt.files.results.parquet import read_table, table_path
    from mse_opt.report.terminal.table_views import study_summary
    from mse_opt.study.run import write_study

    with long_work("cases") as progress:
        warnings = write_study(study, out, jobs, scheduler, progress)
    wanted = ["case_id", "status", "blocking", "message", "not_checked", "warnings"]
    designs = read_table(table_path(out, "designs"), wanted)
    finish(study_summary((row for batch in designs.to_batches(1000) for row in batch.to_pylist()), out, warnings))
    return BROKEN if "error" in designs["status"].to_pylist() else 0


def table(folder: str, to: str, rising_length: bool, one_schedule: bool, sheet: bool) -> int:
    """Make a standard-plan table from a study's results."""
    from mse_opt.cli.progress import long_work
    from mse_opt.files.writing import write_whole
    from mse_opt.report.plan.plan_report import plan_document, plan_summary
    from mse_opt.report.plan.plan_sheets import sheet_document
    from mse_opt.report.render import render, require_format
    from mse_opt.study.standard_plan import standard_plan

    suffix = require_format(to, "sheet" if sheet else "table")
    with long_work():
        plan = standard_plan(folder, rising_length, one_schedule)
    write_whole(to, render(sheet_document(plan) if sheet else plan_document(plan), suffix))
    say(f"Wrote {to}")
    return finish(plan_summary(plan), all(row.printed for loading in plan.loadings for row in loading.rows))


def plot(folder: str, to: str, x: str | None, y: list[str] | None, by: str | None) -> int:
    """Draw a study's results against a varied key."""
    from mse_opt.files.writing import write_whole
    from mse_opt.report.render import render
    from mse_opt.report.study_report import require_figure_format, study_document
    from mse_opt.study.results_folder import read_cases

    suffix = require_figure_format(to)
    write_whole(to, render(study_document(read_cases(folder, "designs"), x, y, by), suffix))
    say(f"Wrote {to}")
    return 0
