"""`mse-opt serve` as a process, asked as its page asks it, and the browser that opens it."""

import http.client
import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from urllib.parse import quote, urlsplit

import pytest

NO_BROWSER = "Chromium is not on the PATH, so the page was not tested in a browser"


class Server:
    def __init__(self, process):
        self.process, self.address = process, process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.host, self.port, self.token = parts.hostname, parts.port, parts.query.removeprefix("token=")

    def request(self, path, body=None, headers=None):
        """The status, the headers and the body."""
        with closing(http.client.HTTPConnection(self.host, self.port, timeout=120)) as connection:
            connection.request("GET" if body is None else "POST", path, body, headers or {})
            response = connection.getresponse()
            return response.status, response.headers, response.read()

    def ask(self, path, body=None):
        body = body if body is None or isinstance(body, bytes) else json.dumps(body)
        status, _, answer = self.request(f"/{self.token}/{path}", body)
        assert status in (200, 422), answer
        return json.loads(answer)

    def upload(self, name, data):
        return {name: self.ask(f"upload?name={quote(name)}", data)["handle"]}

    def ending(self, started):
        answer = started
        while "handle" in started and answer.get("state") not in ("done", "refused", "stopped"):
            answer = self.ask(f"job/{started['handle']}")
        return started | answer

    def run(self, kind, asked):
        return self.ending(self.ask(f"start/{kind}", asked))

    def download(self, result, offer, suffix):
        made = self.run("download", {"result": result["handle"], "offer": offer, "suffix": suffix})
        assert made["state"] == "done", made
        return self.request(f"/{self.token}/file/{made['handle']}")[2]


@contextmanager
def serving(*arguments, **settings):
    command = [sys.executable, "-m", "mse_opt", "serve", "--no-browser", *map(str, arguments)]
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True, **settings) as process:
            try:
                yield Server(process)
            finally:
                process.terminate()
        errors.seek(0)
        assert b"Traceback" not in (printed := errors.read()), printed.decode(errors="replace")


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("MSE_OPT_REQUIRE_BROWSER") else pytest.skip)(NO_BROWSER)
    # It can reach nothing but this computer, which also shows that the page needs no network.
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    offline += ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with (
        sync_playwright() as playwright,
        closing(playwright.chromium.launch(executable_path=path, args=offline)) as found,
    ):
        yield found
