"""Every case of a study is read before the first one runs."""

import hashlib
import itertools
import json
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import joblib

from mse_opt.analysis.wall_check import require_layouts
from mse_opt.checks.method_range import require_section
from mse_opt.files import limits
from mse_opt.files.messages import capped
from mse_opt.files.studies.study_file import Study
from mse_opt.model.display import Display
from mse_opt.model.errors import InputError, OutOfRangeError, Problem
from mse_opt.model.wall import Wall
from mse_opt.search.space.tier_space import spaces
from mse_opt.study.cases import Case, cases, document_of, from_other_files, wall_of
from mse_opt.study.processes import processes

# So many are read in this process. If one of them is refused the rest are not read, so that a refusal is quick.
_FIRST = 500
_CHUNK = 250


@dataclass(frozen=True)
class Preflight:
    fingerprint: str
    display: Display
    first: Wall
    sources: frozenset[str]  # what the cases take from other files


@dataclass(frozen=True)
class _Reading:
    case: Case
    sources: str = ""
    currency: str = ""
    error: InputError | None = None


def _read(study: Study, chunk: Sequence[Case]) -> list[_Reading]:
    """Meets whatever the check or the search would refuse."""
    found = []
    for case in chunk:
        try:
            wall = wall_of(study, document_of(study, case))
            require_section(wall)
            if wall.layout:
                require_layouts(wall)
            elif not wall.explore:
                for tier in range(len(wall.all_tiers)):
                    spaces(wall, tier)
            found.append(_Reading(case, from_other_files(wall), wall.currency))
        except InputError as error:
            found.append(_Reading(case, error=error.with_traceback(None)))
    return found


def _refuses(study: Study, error: InputError | None) -> bool:
    return error is not None and not (isinstance(error, OutOfRangeError) and study.settings.out_of_range == "row")


def _readings(study: Study, jobs: int) -> Iterator[_Reading]:
    remaining = cases(study)
    yield from (first := _read(study, list(itertools.islice(remaining, _FIRST))))
    if len(study) > _FIRST and not any(_refuses(study, each.error) for each in first):
        # A worker that an earlier study started may be in another folder.
        light = replace(study, axes=(), folder=study.folder.absolute())
        chunks = iter(lambda: list(itertools.islice(remaining, _CHUNK)), [])
        work = (joblib.delayed(_read)(light, chunk) for chunk in chunks)
        yield from itertools.chain.from_iterable(processes(jobs)(work))


def preflight(study: Study, jobs: int = 1) -> Preflight:
    """Raises InputError with each distinct problem, and the first case that has it."""
    digest = hashlib.sha256(json.dumps(study.wall, sort_keys=True, default=str).encode())
    firsts: dict[Problem, Case] = {}
    counts: Counter[Problem] = Counter()
    sources, first, skipped = set(), None, None
    for each in _readings(study, jobs):
        error, case = each.error, each.case
        first = first or (None if error else each)
        if first and not error and each.currency != first.currency:
            message = f"are in {each.currency}, but those of an earlier case are in {first.currency}. Use one."
            error = InputError([Problem("prices", message, os.fspath(study.wall_file))])
        if error and _refuses(study, error):
            for problem in error.problems:
                if problem in firsts or len(firsts) <= limits.PROBLEMS:
                    firsts.setdefault(problem, case)
                    counts[problem] += 1
        skipped = skipped or error
        sources.add(each.sources)
        digest.update(json.dumps([case.changes, case.labels, each.sources], sort_keys=True, default=str).encode())
    if firsts:
        raise InputError(capped([_in_case(study, problem, case, counts[problem]) for problem, case in firsts.items()]))
    if first is None:
        assert skipped is not None
        raise skipped
    wall = wall_of(study, document_of(study, first.case))
    return Preflight(digest.hexdigest()[:16], wall.display, wall, frozenset(sources))


def _in_case(study: Study, problem: Problem, case: Case, count: int) -> Problem:
    others = f" and {count - 1:,} more" if count > 1 else ""
    return replace(problem, file=f"{study.file}, {case}{others}" + (f": {problem.file}" if problem.file else ""))
