"""Who may ask. Any site that the user visits can send requests to this computer, so each is checked first."""

from secrets import compare_digest

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """The token is in the page's query, and leads every other path. A cookie would also go to other local ports."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app, self._token = app, token.encode()
        # A browser leaves out the usual port.
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    def _refusal(self, request: HTTPConnection) -> str:
        host, path = request.headers.get("host"), request.scope["path"]
        if host not in self._hosts:
            return "This server answers only at its own address on this computer."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "This server answers only its own page."
        token = request.query_params.get("token", "") if path == "/" else path[1:].partition("/")[0]
        if not compare_digest(token.encode(errors="replace"), self._token):
            return "The token is missing or out of date. Open the whole address that mse-opt serve printed."
        return ""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        reason = "" if scope["type"] == "lifespan" else self._refusal(HTTPConnection(scope))
        await (PlainTextResponse(reason, 403) if reason else self._app)(scope, receive, guarded)
