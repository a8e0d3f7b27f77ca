"""A whole study: read every case, run those not yet done, and join the results."""

import itertools
import os
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from mse_opt.files.messages import printable, shown
from mse_opt.files.reading import PathLike
from mse_opt.files.results import parquet
from mse_opt.files.results.case_records import Rows
from mse_opt.files.results.parquet import Results
from mse_opt.files.studies.study_file import Study, read_study
from mse_opt.files.walls.wall_export import to_document
from mse_opt.model.errors import ClusterError, OutOfRangeError, Problem, refusal
from mse_opt.model.version import __version__
from mse_opt.study.cases import cases, document_of, from_other_files, wall_of
from mse_opt.study.executors import Executor, executor
from mse_opt.study.preflight import Preflight, preflight
from mse_opt.study.processes import job_count
from mse_opt.study.results_folder import ResultsFolder, read_results
from mse_opt.study.varied_columns import Columns
from mse_opt.study.worker import Task

Progress = Callable[[int, int], None]
# After a worker dies, so many cases run one at a time, to find the one that killed it.
_SUSPECTS = 32


def _tasks(study: Study, found: Preflight, columns: Columns, done: set[int]) -> Iterator[Task]:
    for case in cases(study):
        if case.number in done:
            continue
        document = document_of(study, case)
        values = columns.values(case, document)
        try:
            if from_other_files(wall := wall_of(study, document)) not in found.sources:
                raise refusal(
                    study.file, "A catalog or basis changed while the study ran. Undo that, and run it again."
                )
            yield Task(case.number, values, wall)
        except OutOfRangeError as error:
            yield Task(case.number, values, None, " ".join(str(replace(each, file="")) for each in error.problems))


def _results(tasks: Callable[[], Iterator[Task]], workers: Executor) -> Iterator[Rows]:
    """`tasks` gives the cases that have no result yet."""
    while True:
        try:
            yield from workers.run(tasks())
            return
        except workers.deaths:
            for task in itertools.islice(tasks(), _SUSPECTS):
                try:
                    (rows,) = workers.run([task])
                except workers.deaths:
                    rows = task.unanswered("error", "The worker died on this case, perhaps for lack of memory.")
                yield rows


def _with_what_is_kept(error: ClusterError, done: int, count: int, out: PathLike) -> ClusterError:
    kept = f"The finished cases are kept: {done:,} of {count:,}. Run the study again to do the rest."
    return ClusterError([*error.problems, Problem("", kept, printable(os.fspath(out), 1000))])


def write_study(
    path: PathLike, out: PathLike, jobs: int | None, scheduler: str | None, progress: Progress | None
) -> tuple[str, ...]:
    """Returns the warnings from reading the study."""
    jobs = job_count(jobs)
    study = read_study(path)
    found = preflight(study, jobs)
    columns = Columns(study, found.display)
    inputs = {"study": study.document, "wall": study.wall, "first_case": to_document(found.first, all_products=True)}
    about = parquet.metadata(found.first, inputs, columns.units)
    about |= {"name": study.settings.name or Path(path).stem, "fingerprint": found.fingerprint}
    about |= {"cases": len(study), "axes": columns.axes}
    store = ResultsFolder(Path(out), about, columns.kinds)
    with store.held():
        if left := len(study) - len(store.done):
            try:
                with executor(min(jobs, max(left, 2)), scheduler) as workers:
                    try:
                        for rows in _results(partial(_tasks, study, found, columns, store.done), workers):
                            store.add(rows)
                            if progress:
                                progress(len(store.done), len(study))
                    finally:
                        store.flush()
            except ClusterError as error:
                raise _with_what_is_kept(error, len(store.done), len(study), out) from None
        store.finish()
    version = parquet.read_metadata(parquet.table_path(out, "designs")).get("version")
    if version != __version__:
        kept = f"These results are those of mse-opt {shown(version)}. For this version's, choose a new folder."
        return (*study.warnings, kept)
    return study.warnings


def run_study(
    study: PathLike,
    out: PathLike,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Results:
    """Run every case of a study, or those that an earlier run left, and return the tables.

    Parameters
    ----------
    study : str or path-like
        A TOML study file.
    out : str or path-like
        The folder for the Parquet tables. The same call resumes from it.
    jobs : int, optional
        The number of processes. By default, one for each core.
    scheduler : str, optional
        The address of a Dask cluster, to use in place of this computer's processes.
    progress : callable, optional
        Called with the number of cases done and the number in all.

    Returns
    -------
    designs, layers, checks : pandas.DataFrame
        As from `read_results`. A case that raised is a row of `designs` whose `status` is "error".

    Raises
    ------
    InputError
        If the study or `out` cannot be used, or the cluster is lost. The finished cases stay in `out`.

    Examples
    --------
    >>> from pathlib import Path
    >>> import mse_opt
    >>> text = 'wall = "studies/block-wall.toml"\\nvary."wall.height" = ["8 ft", "12 ft"]'
    >>> _ = Path("heights.toml").write_text("format = 2\\n" + text)
    >>> designs, layers, checks = mse_opt.run_study("heights.toml", "heights", jobs=1)
    >>> designs[["wall.height", "status"]]
       wall.height   status
    0          8.0  optimal
    1         12.0  optimal
    """
    for warning in write_study(study, out, jobs, scheduler, progress):
        warnings.warn(warning, stacklevel=2)
    return read_results(out)
