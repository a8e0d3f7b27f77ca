"""`design_profile` and its result, which `mse_opt` exports."""

import os
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Literal

from mse_opt.files.messages import listed, shown
from mse_opt.files.reading import PathLike
from mse_opt.files.results import whole_records
from mse_opt.model.errors import refusal
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.whole_results import WholeOutcome

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ProfileResult(WholeOutcome):
    """A whole wall, as `design_profile` returns it.

    It is frozen. Attributes are in newtons, metres and kilograms, for the whole length. What its methods give is in the
    wall's own units.

    Attributes
    ----------
    passes : bool
        Whether every part of the wall has a design, and every check passes.
    cost : float
        Of all the segments.
    tallest_throughout : float or None
        The cost if the tallest section were built over the same length.
    segments : tuple of Segment
        Each has its `start` and `end`, the elevation of its `pad`, the `length` of its `layers`, and its `cost`.
    undesigned : tuple of Undesigned
        The stretches with no design, each with its `start`, its `end` and the `reason`.
    search : Proof
        The `status`, the `value` and the lower `bound`.
    not_checked : tuple of NotChecked
        The limit states that were left out, each with its `reason`.
    warnings : tuple of str
        What was assumed, and any key that was not used.

    Examples
    --------
    >>> import mse_opt
    >>> ramp = mse_opt.design_profile(mse_opt.load("studies/ramp.toml", {"profile.end": "10+20"}))
    >>> ramp.passes, ramp.search.status
    (True, 'optimal')
    """

    def to_dict(self) -> dict[str, Any]:
        """The record that `--json` prints.

        Returns
        -------
        dict
            Plain values in the wall's own units, ready for `json.dumps`.

        Examples
        --------
        >>> import mse_opt
        >>> ramp = mse_opt.design_profile(mse_opt.load("studies/ramp.toml", {"profile.end": "10+20"}))
        >>> ramp.to_dict()["takeoff"]["length"]
        20.0
        """
        return whole_records.whole_record(self)

    def to_frame(self, table: Literal["segments", "layers", "checks", "takeoff"] = "segments") -> "DataFrame":
        """One of the tables that `out` holds.

        Parameters
        ----------
        table : {"segments", "layers", "checks", "takeoff"}
            They are joined by `segment`, which counts from 1.

        Returns
        -------
        pandas.DataFrame
            In the wall's own units.

        Examples
        --------
        >>> import mse_opt
        >>> ramp = mse_opt.design_profile(mse_opt.load("studies/ramp.toml", {"profile.end": "10+20"}))
        >>> ramp.to_frame().loc[0, ["start", "pad"]].tolist()
        [1000.0, 607.5]
        """
        from pandas import DataFrame

        from mse_opt.files.results.whole_folder import COLUMNS, table_rows

        if table not in COLUMNS:
            raise refusal("", f"is {shown(table)}. Choose {listed(map(shown, COLUMNS))}.", "table")
        return DataFrame(table_rows(self, table), columns=list(COLUMNS[table]))

    def report(self, path: PathLike) -> None:
        """Write the whole report, or a part of it.

        Parameters
        ----------
        path : str or path-like
            Its extension names the format: .pdf, .html or .md for the whole report, .xlsx for the takeoff and the
            margins, .csv for the estimate, and .svg or .dxf for the elevation. A file that is there is replaced.

        Raises
        ------
        InputError
            If the extension is none of these, or the file cannot be written.

        Examples
        --------
        >>> import mse_opt
        >>> mse_opt.design_profile(mse_opt.load("studies/ramp.toml", {"profile.end": "10+20"})).report("ramp.svg")
        """
        from mse_opt.files.writing import write_whole
        from mse_opt.report.render import require_format

        write_whole(path, whole_report_bytes(self, require_format(path, "whole wall")))

    def __repr__(self) -> str:
        from mse_opt.report.whole_wall.whole_words import verdict

        return f"<ProfileResult: {verdict(self)}>"


def whole_report_bytes(outcome: WholeOutcome, suffix: str) -> bytes:
    from mse_opt.report.render import render
    from mse_opt.report.whole_wall.whole_report import whole_document

    return render(whole_document(outcome, workbook=suffix not in (".pdf", ".html", ".md")), suffix)


def design_profile(
    wall: Wall | PathLike,
    *,
    out: PathLike | None = None,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> ProfileResult:
    """Design a whole wall along its profile: its pad steps, its segments, and a length and a schedule for each.

    Parameters
    ----------
    wall : Wall, str or path-like
        A wall file with a `[profile]` table, or the same from `load` or `build`.
    out : str or path-like, optional
        A folder for the result tables, and for a stand-alone wall file of each segment's extreme sections.
    jobs : int, optional
        The number of processes. By default, one for each core, unless the wall is short.
    progress : callable, optional
        Called with the number of steps done and the number in all.

    Returns
    -------
    ProfileResult
        Its `search.status` is "optimal" if no wall in the space is cheaper, "feasible" if that is not proved, and
        "infeasible" if some stretch has no design. The rest is then designed all the same.

    Raises
    ------
    InputError
        If the wall, its grades or `out` cannot be used.

    Examples
    --------
    >>> import mse_opt
    >>> ramp = mse_opt.design_profile("studies/ramp.toml")
    >>> ramp.passes, ramp.cost < 1.03 * ramp.search.bound
    (True, True)
    """
    from mse_opt.files.walls.wall_file import load
    from mse_opt.profile.whole_design import design_whole_wall

    if not isinstance(wall, Wall | str | os.PathLike):
        raise refusal("", f"is {shown(wall)}, not a wall. Give a path, or use mse_opt.load or mse_opt.build.", "wall")
    loaded = wall if isinstance(wall, Wall) else load(wall)
    if out is not None:
        from mse_opt.files.results import whole_folder

        whole_folder.require_free(out)
    outcome = design_whole_wall(loaded, jobs, progress)
    if out is not None:
        whole_folder.write_whole_wall(out, outcome)
    return ProfileResult(**{field.name: getattr(outcome, field.name) for field in fields(outcome)})
