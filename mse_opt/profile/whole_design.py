"""A whole wall from its profile: the search, the last check of every segment, and the result."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from mse_opt.model.errors import InputError, refusal
from mse_opt.model.results import Outcome, Proof, Status
from mse_opt.model.wall import Wall
from mse_opt.model.whole_wall.grades import SAME, station_label
from mse_opt.model.whole_wall.whole_results import Segment, StationCheck, Undesigned, WholeOutcome
from mse_opt.profile import whole_notices
from mse_opt.profile.bounds.stepping import Span
from mse_opt.profile.face_settlement import differential
from mse_opt.profile.segments.segment_check import CheckedSegment, check_segment
from mse_opt.profile.space.cells import Cells
from mse_opt.profile.space.wall_space import WallSpace, wall_space
from mse_opt.profile.whole_search import WholeSearch
from mse_opt.profile.workers import STEPS, Workers
from mse_opt.search import exact
from mse_opt.study.processes import job_count

# With fewer cells than this, starting other processes takes longer than they save.
_WORTH_SHARING = 100
_NEAR = 10.0


def _searched_keys(wall: Wall, space: WallSpace) -> frozenset[str]:
    """Those that count though no check reads them. Any that no whole wall can use are refused with the file."""
    families = {space.family(group) for group in space.groups}
    idle = ["search.spacings"] * ("steel" not in families) + ["search.coverages"] * ("geosynthetic" not in families)
    idle += ["search.margin_on"] * (wall.search.min_margin == 1)
    return frozenset(key for key in wall.given if key.partition(".")[0] == "search" and key not in idle) | {
        "facing",
        "facing.width",
    }


def _joined(spans: Sequence[range], cells: Cells) -> list[range]:
    """Runs of cells, with those that touch made one."""
    found: list[range] = []
    for each in spans:
        touches = found and found[-1].stop == each.start and cells.joins_on(each.start)
        found.append(range(found.pop().start if touches else each.start, each.stop))
    return found


def _with_joints(wall: Wall, segments: Sequence[Segment]) -> Iterator[Segment]:
    assert wall.profile is not None
    change, step = wall.profile.joint_prices
    for before, segment in zip((None, *segments), segments, strict=False):
        joint = before is not None and abs(before.end - segment.start) <= 2 * SAME
        steps = int(joint and before is not None and before.pad != segment.pad)
        costs = {**segment.takeoff.costs, "steps": steps * step, "joints": joint * change}
        yield replace(segment, takeoff=replace(segment.takeoff, pad_steps=steps, joints=int(joint), costs=costs))


def _undesigned(
    space: WallSpace, group: str, cells: Cells, spans: Sequence[range], workers: Workers
) -> list[Undesigned]:
    tasks = []
    for span in _joined(spans, cells):
        own = np.arange(span.start, span.stop)
        by_height = own[np.argsort(cells.highest_pad[own] * space.grid.pad_step - cells.tops[own], kind="stable")]
        tried = dict.fromkeys(by_height[[0, len(own) // 2, -1]].tolist())
        pads = [(cells.of(range(n, n + 1)), int(cells.highest_pad[n])) for n in tried]
        # About its tallest cell, a length that a segment might have.
        near = np.flatnonzero(np.abs(cells.starts[own] - cells.starts[by_height[0]]) <= max(_NEAR, cells.min_segment))
        part = span[int(near[0]) : int(near[-1]) + 1]
        found = cells.of(span), pads, cells.of(part), int(cells.highest_pad[part.start : part.stop].min())
        tasks.append((space, group, *found))
    return list(workers.map(whole_notices.why_undesigned, tasks))


def _failed(wall: Wall, cells: Cells, span: Span, failure: StationCheck) -> Undesigned:
    name, where = failure.check.check, station_label(failure.station, wall.units)
    reason = (
        f"The segment that was found fails {name.replace('_', ' ')} at {where}, and no other was found that passes."
    )
    start, end = float(cells.starts[span.cells.start]), float(cells.ends[span.cells.stop - 1])
    return Undesigned(start=start, end=end, reason=reason, blocking=(name,))


def _tallest_throughout(segments: Sequence[Segment]) -> float | None:
    """With that section's own optimum, which no rule of the whole wall has made dearer."""
    if not segments:
        return None
    tallest = max((segment.sections["tallest"].outcome for segment in segments), key=lambda each: each.wall.height)
    try:
        found = [exact.optimize(tallest.wall.with_layouts([None]), explain=False).quantities]
    except InputError:
        found = []
    return min(each.cost for each in (*found, tallest.quantities) if each) * sum(
        each.takeoff.length for each in segments
    )


def _proof(status: Status, value: float, bound: float, space: Sequence[str], undesigned: Sequence[Undesigned]) -> Proof:
    method = "A shortest path along the stations over tables by height, with each segment then designed exactly."
    blocking = tuple(dict.fromkeys(name for each in undesigned for name in each.blocking))
    return Proof(
        objective="cost",
        status=status,
        dimension="number",
        value=value,
        bound=value if status == "optimal" else min(bound, value),
        method=method,
        space=tuple(space),
        blocking=blocking,
    )


def design_whole_wall(wall: Wall, jobs: int | None, progress: Callable[[int, int], None] | None) -> WholeOutcome:
    if wall.survey is None:
        message = (
            "is missing, so this is one section. Add a [profile] table in place of wall.height, or use `optimize`."
        )
        raise refusal(wall.file, message, "profile")
    cores = job_count(jobs)
    space, cells = wall_space(wall)
    workers = Workers(cores if jobs or len(cells) >= _WORTH_SHARING else 1, progress)
    search = WholeSearch(wall, space, cells, workers)
    best, bound = search.run()

    workers.stage(STEPS - 2)
    origin, searched = float(wall.survey.grades.stations[0]), _searched_keys(wall, space)
    designed = [(span, design.schedule) for span, design in zip(best.spans, best.designs, strict=True) if design]
    tasks = [
        (space, best.system, cells.of(span.cells), span.pad, schedule, origin, searched) for span, schedule in designed
    ]
    results = list(zip((span for span, _ in designed), workers.map(check_segment, tasks), strict=True))
    checked = [each for _, each in results if isinstance(each, CheckedSegment)]
    undesigned = [_failed(wall, cells, span, each) for span, each in results if isinstance(each, StationCheck)]
    undesigned += _undesigned(
        space, best.system.group, cells, [span.cells for span in best.spans if span.pad is None], workers
    )
    segments = tuple(_with_joints(wall, [each.segment for each in checked]))
    runs = _joined([span.cells for span, each in results if isinstance(each, CheckedSegment)], cells)
    value = sum(segment.cost for segment in segments)
    if undesigned:
        bound = search.bound_over(runs)
    status: Status = "infeasible" if undesigned else "optimal" if value <= bound * (1 + 1e-8) else "feasible"

    by_wall: defaultdict[int, list[Outcome]] = defaultdict(list)
    for number, outcome in (pair for each in checked for pair in each.outcomes):
        by_wall[number].append(outcome)
    for outcomes in by_wall.values():
        outcomes.sort(key=lambda outcome: -outcome.wall.height)
    extents = [(float(cells.starts[run.start]), float(cells.ends[run.stop - 1])) for run in runs]
    settles = differential(
        wall, space.grid.unit_height, [pair for each in checked for pair in each.settlements], extents
    )
    whole = WholeOutcome(
        wall=wall,
        segments=segments,
        undesigned=tuple(sorted(undesigned, key=lambda each: each.start)),
        search=_proof(status, value, bound, list(whole_notices.described(wall, space, best.system)), undesigned),
        tallest_throughout=_tallest_throughout(segments),
        differential=settles,
        not_checked=whole_notices.not_checked([each for outcomes in by_wall.values() for each in outcomes], settles),
        warnings=whole_notices.warnings(wall, space, by_wall, sum(each.takeoff.joints for each in segments)),
    )
    workers.advance(STEPS)
    return whole
