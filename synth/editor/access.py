"""Who may talk to the editor: only a page of its own, on this machine, that was opened with the token."""

import os
import re
import secrets
from contextlib import suppress

import platformdirs
from aiohttp import web
from aiohttp.typedefs import Handler, Middleware

_LOOPBACK_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?")  # any port, as a tunnel may have another
_TOKEN = re.compile(r"[0-9a-f]{32}")

HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def users_token() -> str:
    """The token is the same in each run, so that an open page can reconnect. Only the user can read its file."""
    file = platformdirs.user_data_path("halosynth", appauthor=False) / "editor-token"
    with suppress(OSError, ValueError):
        if _TOKEN.fullmatch(token := file.read_text("ascii")) and (os.name == "nt" or not file.stat().st_mode & 0o077):
            return token
    token = secrets.token_hex(16)
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.unlink(missing_ok=True)
        file.touch(0o600, exist_ok=False)
        file.write_text(token, "ascii")
    return token


def access_check(token: str) -> Middleware:
    """The token is the first step of every path. A cookie would also go to other servers on this machine."""

    @web.middleware
    async def check(request: web.Request, handler: Handler) -> web.StreamResponse:
        host = request.headers.get("Host", "")
        if not _LOOPBACK_HOST.fullmatch(host):
            raise web.HTTPForbidden(text="The editor answers only to 127.0.0.1 and localhost.")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise web.HTTPForbidden(text="The editor answers only to its own page.")
        given = request.raw_path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            raise web.HTTPForbidden(text="Open the whole address that halosynth printed.")
        return await handler(request)

    return check
