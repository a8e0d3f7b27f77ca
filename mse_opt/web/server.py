"""Starts the server, on this computer's loopback address alone."""

import secrets
import signal
import socket
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn

from mse_opt.model.errors import refusal
from mse_opt.web import page_limits
from mse_opt.web.routes import application
from mse_opt.web.workspace import Workspace

_LOOPBACK = "127.0.0.1"


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError):
        raise refusal(
            "", f"is {port}, which is in use or not allowed. Leave it out to take a free one.", "--port"
        ) from None
    # Connections inherit it. Without it, each small answer waits 40 ms for the last one's receipt.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(wall: Path, name: str | None, grades: str, port: int, ready: Callable[[str], None]) -> None:
    """Until Ctrl-C. The page calls `wall` by `name`, if there is one. `ready` is given the page's address."""
    with tempfile.TemporaryDirectory(prefix="mse-opt-", ignore_cleanup_errors=True) as folder:
        workspace, token = Workspace(Path(folder)), secrets.token_urlsafe(24)
        opened = workspace.opened(wall) | ({"name": name} if name else {})
        with _listening(port) as listener, suppress(KeyboardInterrupt):
            port = listener.getsockname()[1]
            settings = uvicorn.Config(
                application(workspace, token, port, {"wall": opened, "grades": grades}),
                log_level="error",
                ws="none",
                proxy_headers=False,
                limit_concurrency=page_limits.CONNECTIONS,
                timeout_graceful_shutdown=2,
            )
            # So that the folder is removed however the server is asked to end.
            for ending in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
                if signal.getsignal(ending) != signal.SIG_IGN:
                    signal.signal(ending, signal.default_int_handler)
            ready(f"http://{_LOOPBACK}:{port}/?token={token}")
            uvicorn.Server(settings).run([listener])
