"""Lets in only requests from this machine's own page, and none that is too large."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from meetpass.model.limits import MAX_FILE_BYTES

MAX_JSON_BYTES = 64 * 2**20
UPLOAD_PATH = "/api/uploads"

# Any port will do, so that one can be forwarded. Another site cannot go by these names.
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def refusal(headers: Headers, status: int, message: str) -> Response:
    """A browser logs every 4xx as a fault of the page, so the page asks for them as 200."""
    inline = headers.get("x-errors") == "inline" and status not in (403, 500)
    return JSONResponse({"error": message}, 200 if inline else status)


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "http":
            headers = Headers(scope=scope)
            fault = _find_stranger(headers, scope["path"]) or _find_excess(headers, scope["path"])
            answer = refusal(headers, *fault) if fault else self.app
            await answer(scope, receive, send_with_headers)


def _find_stranger(headers: Headers, path: str) -> tuple[int, str] | None:
    host = headers.get("host", "")
    if not _LOOPBACK.fullmatch(host):
        return 403, "This page answers only at 127.0.0.1 or localhost."
    site = headers.get("sec-fetch-site", "none") if path.startswith("/api/") else "none"
    own = f"http://{host}"
    if headers.get("origin", own) != own or site not in ("none", "same-origin"):
        return 403, "Requests from other pages are refused."
    return None


def _find_excess(headers: Headers, path: str) -> tuple[int, str] | None:
    """The server reads no more of a body than its stated length."""
    if "transfer-encoding" in headers:
        return 411, "The request does not state its length. Send Content-Length."
    limit = MAX_FILE_BYTES if path == UPLOAD_PATH else MAX_JSON_BYTES
    if int(headers.get("content-length", 0)) > limit:
        return 413, f"This is past the page's limit of {limit >> 20} MB. Use the meetpass command."
    return None
