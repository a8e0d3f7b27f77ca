"""Runs the parts of a whole wall's search on every core, and tells how far it has come."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

Found = TypeVar("Found")
STEPS = 100


class Workers:
    """Progress counts from 0 to `STEPS`. Each stage of the search names the step at which it will end."""

    def __init__(self, jobs: int, progress: Callable[[int, int], None] | None) -> None:
        self.jobs, self._progress = jobs, progress
        self._done, self._goal, self._share = 0.0, 0.0, 1.0

    def stage(self, goal: float, share: float = 1.0) -> None:
        """Each `map` from here on takes `share` of the way that is left to the goal."""
        self.advance(self._goal)
        self._goal, self._share = goal, share

    def advance(self, done: float) -> None:
        if self._progress and int(done) > int(self._done):
            self._progress(int(done), STEPS)
        self._done = max(done, self._done)

    def map(self, function: Callable[..., Found], tasks: Sequence[tuple[Any, ...]]) -> Iterator[Found]:
        """In order."""
        start, way = self._done, (self._goal - self._done) * self._share
        results = (function(*task) for task in tasks)
        if self.jobs > 1 and len(tasks) > 1:
            from joblib import delayed

            from mse_opt.study.processes import processes

            results = processes(self.jobs, max_nbytes=None)(delayed(function)(*task) for task in tasks)
        for done, result in enumerate(results, 1):
            self.advance(start + way * done / len(tasks))
            yield result
