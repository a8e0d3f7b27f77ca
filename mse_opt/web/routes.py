"""What the page may ask of the server. No request names a path: only handles that the server gave out."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from importlib.resources import files
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Mount, Route

from mse_opt.files import limits
from mse_opt.files.reading import decode, nested_too_deep, parse_toml
from mse_opt.model.errors import InputError, refusal
from mse_opt.model.version import __version__
from mse_opt.web import downloads, page_limits, section_jobs, tab_jobs
from mse_opt.web.form_fields import form
from mse_opt.web.guard import Guard
from mse_opt.web.lanes import Job, Lane, Work, refused
from mse_opt.web.wall_edits import edited, field_values, parsed
from mse_opt.web.workspace import Workspace, file_name, wall_text

_LONG_JOBS = {"study": tab_jobs.study, "comparison": tab_jobs.comparison, "whole": tab_jobs.whole_wall}
# Given here, since Windows' registry may call a script plain text.
_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
_POLL = 0.4  # seconds
_MALFORMED = "The request is not one that this page makes. Reload the page."


async def _body(request: Request, limit: int) -> bytes:
    data = bytearray()
    async for chunk in request.stream():
        data += chunk
        if len(data) > limit:
            raise refusal(
                "", f"This is larger than the page's limit of {limits.megabytes(limit)}. Use the command line."
            )
    return bytes(data)


async def _asked(request: Request) -> dict[str, Any]:
    data = await _body(request, page_limits.REQUEST_BYTES)
    with suppress(ValueError, RecursionError):
        asked = json.loads(data)
        # Half of a surrogate pair is legal in JSON, and in no file.
        json.dumps(asked, ensure_ascii=False).encode()
        if isinstance(asked, dict) and not nested_too_deep(asked):
            return asked
    raise refusal("", _MALFORMED)


def _wall(text: str, changes: object) -> dict[str, Any]:
    if not isinstance(changes, list) or len(changes) > page_limits.CHANGES:
        raise refusal("", _MALFORMED)
    if not all(isinstance(each, list) and len(each) == 2 and isinstance(each[0], str) for each in changes):
        raise refusal("", _MALFORMED)
    document = parsed(text := edited(text, changes))
    catalogs = list(map(str, named)) if isinstance(named := document.get("catalogs"), list) else []
    return {"text": text, "values": dict(field_values(document)), "catalogs": catalogs}


class _Door:
    def __init__(self, workspace: Workspace, token: str, opening: dict[str, Any]) -> None:
        self._workspace, self._token, self._opening = workspace, token, opening
        # So a change to the wall never waits for a study or for a report.
        self._quick = Lane(workspace.folder, patient=True)
        self._long, self._reports = Lane(workspace.folder), Lane(workspace.folder)
        self._lanes = self._quick, self._long, self._reports
        page = files(__package__).joinpath("page")
        self._page = page.joinpath("index.html").read_text(encoding="utf-8")
        self._parts = {each.name: each for each in page.iterdir() if each.name.rpartition(".")[2] in _TYPES}
        self._parts["page.css"] = files("mse_opt.report.writers").joinpath("page.css")

    @asynccontextmanager
    async def lifespan(self, _: Starlette) -> AsyncIterator[None]:
        try:
            yield
        finally:
            for lane in self._lanes:
                for job in lane.unfinished:
                    lane.stop(job)
                lane.close()

    def _job(self, handle: object) -> tuple[Lane, Job]:
        for lane in self._lanes:
            if isinstance(handle, str) and handle in lane.jobs:
                return lane, lane.jobs[handle]
        raise refusal("", "This result is no longer kept. Run it again.")

    def _result(self, handle: object, *kinds: str) -> Job:
        job = self._job(handle)[1]
        if job.kind not in kinds or job.answer.get("state") != "done":
            raise refusal("", "This job has no such result. Run it again.")
        return job

    async def page(self, _: Request) -> Response:
        return HTMLResponse(self._page.replace("{token}", self._token))

    async def part(self, request: Request) -> Response:
        if (name := request.path_params["name"]) not in self._parts:
            return Response(status_code=404)
        return Response(self._parts[name].read_bytes(), media_type=_TYPES[name.rpartition(".")[2]])

    async def opening(self, _: Request) -> Response:
        return JSONResponse({**self._opening, "form": form(), "offers": downloads.offers(), "version": __version__})

    async def edit(self, request: Request) -> Response:
        asked = await _asked(request)
        return JSONResponse(await run_in_threadpool(_wall, wall_text(asked.get("text")), asked.get("changes", [])))

    async def open(self, request: Request) -> Response:
        name = file_name(request.query_params.get("name"))
        text = decode(await _body(request, limits.TOML_BYTES), name)
        await run_in_threadpool(parse_toml, text.encode(), name)
        return JSONResponse({"text": text})

    async def save(self, request: Request) -> Response:
        asked = await _asked(request)
        shaped = tab_jobs.whole_text if asked.get("whole") else section_jobs.section_text
        return JSONResponse({"text": await run_in_threadpool(shaped, wall_text(asked.get("text")))})

    async def upload(self, request: Request) -> Response:
        file_name(request.query_params.get("name"))
        return JSONResponse({"handle": self._workspace.upload(await _body(request, page_limits.UPLOAD_BYTES))})

    def _work(self, kind: str, asked: dict[str, Any]) -> tuple[Lane, Work]:
        if kind == "design":
            project = self._workspace.project(asked)
            for older in (each for each in self._quick.unfinished if each.kind == kind):
                self._quick.stop(older)
            return self._quick, partial(section_jobs.design, project)
        if kind in _LONG_JOBS:
            return self._long, partial(_LONG_JOBS[kind], self._workspace.project(asked), asked)
        if kind == "download":
            job, name, suffix = (
                self._result(asked.get("result"), *downloads.OFFERS),
                asked.get("offer"),
                asked.get("suffix"),
            )
            return self._reports, partial(downloads.download, job.kind, job.folder, str(name), str(suffix))
        design = self._result(asked.get("result"), "design").folder
        if kind == "working":
            return self._quick, partial(section_jobs.working, design, str(asked.get("check")))
        if kind == "layers":
            return self._quick, partial(section_jobs.layers, design)
        raise refusal("", _MALFORMED)

    async def start(self, request: Request) -> Response:
        lane, work = self._work(kind := request.path_params["kind"], await _asked(request))
        return JSONResponse({"handle": lane.add(kind, work).handle})

    async def job(self, request: Request) -> Response:
        """Waits a moment for the end, so that a quick job's answer comes with no delay."""
        lane, job = self._job(request.path_params["handle"])
        with suppress(TimeoutError):
            await asyncio.wait_for(job.ended.wait(), _POLL)
        return JSONResponse(job.answer or lane.progress(job))

    async def stop(self, request: Request) -> Response:
        lane, job = self._job(request.path_params["handle"])
        lane.stop(job)
        return JSONResponse({})

    async def file(self, request: Request) -> Response:
        path = self._result(request.path_params["handle"], "download").folder / downloads.FILE
        # As an attachment, so that no report runs as a part of this page.
        return FileResponse(path, media_type="application/octet-stream", headers={"Content-Disposition": "attachment"})


async def _bad_input(_: Request, error: Exception) -> Response:
    assert isinstance(error, InputError)
    return JSONResponse(refused(error), 422)


def application(workspace: Workspace, token: str, port: int, opening: dict[str, Any]) -> Starlette:
    """`opening` is what a first visit shows: the `wall`, and example `grades`."""
    door = _Door(workspace, token, opening)
    posted = partial(Route, methods=["POST"])
    inside = [
        Route("/page/{name}", door.part),
        Route("/opening", door.opening),
        posted("/edit", door.edit),
        posted("/open", door.open),
        posted("/save", door.save),
        posted("/upload", door.upload),
        posted("/start/{kind}", door.start),
        Route("/job/{handle}", door.job),
        posted("/stop/{handle}", door.stop),
        Route("/file/{handle}", door.file),
    ]
    return Starlette(
        routes=[Route("/", door.page), Mount(f"/{token}", routes=inside)],
        middleware=[Middleware(Guard, token, port)],
        exception_handlers={InputError: _bad_input},
        lifespan=door.lifespan,
    )
