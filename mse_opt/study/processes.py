"""Workers on this computer, which end when the study's own process does."""

import os
import threading
import time
from contextlib import suppress
from typing import Any

import joblib
import psutil

from mse_opt.files.messages import shown
from mse_opt.model.errors import refusal


def job_count(jobs: int | None) -> int:
    """By default, one for each core. Windows waits on at most 61 processes."""
    if jobs is not None and (type(jobs) is not int or jobs < 1):
        raise refusal("", f"is {shown(jobs)}. Give the number of workers, from 1, or leave it out.", "jobs")
    return jobs or min(int(joblib.cpu_count()), 60 if os.name == "nt" else 1024)


def processes(jobs: int, **options: object) -> Any:
    """A `joblib.Parallel` that yields its results. With one job it starts no process, and so watches none."""
    return joblib.Parallel(jobs, return_as="generator", initializer=_end_with, initargs=(os.getpid(),), **options)


def _end_with(study: int) -> None:
    """Runs as each worker starts. A killed study would otherwise leave its workers behind."""
    threading.Thread(target=_watch, args=(study,), daemon=True).start()


def _watch(study: int) -> None:
    # Not os.getppid, which on Windows goes on naming a dead parent. psutil also sees when its number is used again.
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(study)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(1)
