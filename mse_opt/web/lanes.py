"""Jobs, and the processes that run them one at a time. The server itself computes nothing, so it always answers."""

import asyncio
import multiprocessing
import os
import secrets
import shutil
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from mse_opt.files.named_files import seal
from mse_opt.model.errors import InputError, Problem, refusal
from mse_opt.report.words import without_folders
from mse_opt.search.deadline import watched
from mse_opt.web import page_limits

Answer = dict[str, Any]
# It takes its own folder, and a function to call with the work done and the work in all.
Work = Callable[[Path, Callable[[int, int], None]], Answer]

_STOP, _DONE, _TOTAL, _PROCESS = range(4)
_FAULT = "This is a fault in mse-opt, not in the wall. Please report it with the wall file and the server's output."
_shared: Any = None  # in a lane's process: the numbers that it shares with the server


class _Stopped(KeyboardInterrupt):
    """Everything that cleans up after Ctrl-C does so after this."""


def refused(error: InputError) -> Answer:
    def record(problem: Problem) -> dict[str, str]:
        parts = {"place": problem.place, "message": problem.message, "file": Path(problem.file).name}
        return {name: without_folders(text) for name, text in parts.items()}

    return {"state": "refused", "problems": list(map(record, error.problems))}


def _start(shared: Any) -> None:
    def end_with_server() -> None:
        server = multiprocessing.parent_process()
        assert server is not None
        server.join()
        os._exit(1)

    global _shared
    _shared, shared[_PROCESS] = shared, os.getpid()
    seal()
    # A lane ends by being killed. The tracker of its workers' semaphores then tidies up, and need not say so.
    sys.warnoptions.append("ignore:resource_tracker")
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_server, daemon=True).start()


def _run(work: Work, folder: Path) -> Answer:
    def heed(_: object = None) -> None:
        if _shared[_STOP]:
            raise _Stopped

    def progress(done: int, total: int) -> None:
        _shared[_DONE], _shared[_TOTAL] = done, total
        heed()

    try:
        with watched(heed):
            return {"state": "done", **work(folder, progress)}
    except _Stopped:
        return {"state": "stopped"}
    except InputError as error:
        return refused(error)
    except Exception:
        traceback.print_exc()
        return refused(refusal("", _FAULT))


@dataclass(eq=False)
class Job:
    kind: str
    folder: Path
    answer: Answer = field(default_factory=dict)
    ended: asyncio.Event = field(default_factory=asyncio.Event)
    unwanted: bool = False

    @property
    def handle(self) -> str:
        return self.folder.name


class Lane:
    """A job is stopped by killing its process. A `patient` lane only asks, and so is ready at once for the next."""

    def __init__(self, folder: Path, patient: bool = False) -> None:
        self.jobs: dict[str, Job] = {}
        self._folder, self._patient = folder, patient
        self._context = multiprocessing.get_context("spawn")
        self._shared: Any = self._context.RawArray("q", 4)
        self._pool: ProcessPoolExecutor | None = None
        self._turn, self._tasks = asyncio.Lock(), set[asyncio.Task[None]]()
        self._running: Job | None = None

    @property
    def unfinished(self) -> list[Job]:
        return [job for job in self.jobs.values() if not (job.ended.is_set() or job.unwanted)]

    def add(self, kind: str, work: Work) -> Job:
        if len(self.unfinished) >= page_limits.WAITING_JOBS:
            raise refusal("", f"{page_limits.WAITING_JOBS} jobs are waiting, which is the limit. Try again shortly.")
        job = Job(kind, self._folder / secrets.token_hex(8))
        self.jobs[job.handle] = job
        ended = [each for each in self.jobs.values() if each.kind == kind and each.ended.is_set()]
        # Those with a result go last, since a page may still show one.
        ended.sort(key=lambda each: each.answer["state"] == "done")
        for old in ended[: max(0, len(ended) - page_limits.KEPT_JOBS)]:
            shutil.rmtree(self.jobs.pop(old.handle).folder, ignore_errors=True)
        self._tasks.add(task := asyncio.create_task(self._in_turn(job, work)))
        task.add_done_callback(self._tasks.discard)
        return job

    async def _in_turn(self, job: Job, work: Work) -> None:
        async with self._turn:
            if job.unwanted:
                return
            self._shared[:_PROCESS], self._running = (0, 0, 0), job
            try:
                job.folder.mkdir()
                self._pool = self._pool or ProcessPoolExecutor(1, self._context, _start, (self._shared,))
                job.answer = await asyncio.wrap_future(self._pool.submit(_run, work, job.folder))
            except (BrokenExecutor, OSError):
                self.close()
                lost = refusal("", "The job ended early, perhaps for lack of memory or disk space. Try it again.")
                job.answer = {"state": "stopped"} if job.unwanted else refused(lost)
            finally:
                if job.unwanted and not self._patient:
                    self.close()
                self._running = None
                job.ended.set()

    def progress(self, job: Job) -> Answer:
        done, total = self._shared[_DONE:_PROCESS] if job is self._running else (0, 0)
        return {"state": "running" if job is self._running else "waiting", "done": done, "total": total}

    def stop(self, job: Job) -> None:
        job.unwanted = True
        if job is self._running:
            self._shared[_STOP] = 1
            if not self._patient:
                self._kill()
        elif not job.ended.is_set():
            job.answer = {"state": "stopped"}
            job.ended.set()

    def _kill(self) -> None:
        for own in psutil.Process().children(recursive=True):
            if own.pid == self._shared[_PROCESS]:
                with suppress(psutil.Error):
                    for each in (*own.children(recursive=True), own):
                        with suppress(psutil.Error):
                            # The trackers of semaphores ignore this, and so can tidy up after the rest.
                            each.terminate()

    def close(self) -> None:
        if pool := self._pool:
            self._pool, self._shared[_STOP] = None, 1
            self._kill()
            pool.shutdown(cancel_futures=True)
