"""Who may reach the page, and what a browser may do with it.

The token is the first part of every path. A cookie would also go to every other program on this computer
that the browser talks to, as cookies ignore the port.
"""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

LOOPBACK = "127.0.0.1"
_PAGE_POLICY = (
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
)
REPORT_POLICY = (
    "sandbox allow-scripts; default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
)
"""The report runs its own script, but as a page of no site, which can reach nothing."""
_REFUSAL = (
    "Open the address that Varisheet printed when it started.\n"
    "Otevřete adresu, kterou Varisheet vypsal při spuštění.\n"
)


class Guard:
    """Passes on only the requests that have the token and our own host name, and come from no other site."""

    def __init__(self, app: WSGIApplication, token: str, port: int) -> None:
        self._app, self._token = app, token
        self._hosts = {name if port == 80 else f"{name}:{port}" for name in (LOOPBACK, "localhost")}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        token, slash, path = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        host = environ.get("HTTP_HOST", "")
        if not (
            hmac.compare_digest(token.encode(errors="replace"), self._token.encode())
            and host in self._hosts  # another name may be a site's, which points it at this computer
            and environ.get("HTTP_ORIGIN", f"http://{host}") == f"http://{host}"
            and environ.get("HTTP_SEC_FETCH_SITE", "none") in ("none", "same-origin")
        ):
            return with_safe_headers(Response(_REFUSAL, 403))(environ, start_response)
        environ |= {"SCRIPT_NAME": f"/{token}", "PATH_INFO": slash + path}
        return self._app(environ, start_response)


def with_safe_headers(response: Response) -> Response:
    if response.mimetype != "application/pdf":  # a policy would stop the browser's own viewer
        response.headers.setdefault("Content-Security-Policy", _PAGE_POLICY)
    if not response.cache_control.max_age:
        response.headers["Cache-Control"] = "no-store"
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    return response
