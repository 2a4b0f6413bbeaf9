"""Serving a course folder's page on this computer alone."""

import secrets
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from werkzeug.serving import WSGIRequestHandler, make_server

from varisheet.generator.base.messages import InputError
from varisheet.ui.app import make_app
from varisheet.ui.guards import LOOPBACK, Guard
from varisheet.ui.site import Site


class Server(NamedTuple):
    address: str
    """It holds the token."""
    thread: threading.Thread

    def wait(self) -> None:
        """Return once the user presses Ctrl+C, or the system asks us to end."""
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            while self.thread.is_alive():
                self.thread.join(0.5)  # on Windows, a wait with no limit is deaf to Ctrl+C


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """Log nothing: each line would hold the token."""


@contextmanager
def serving(folder: Path, port: int = 0) -> Iterator[Server]:
    """Serve until the block ends. Jobs that are still running then are stopped."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError("commands.port_taken", port=port, reason=error.strerror) from None
    with listener, Site(folder) as site:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        app = Guard(make_app(site), token, port)
        server = make_server(LOOPBACK, port, app, threaded=True, request_handler=_Quiet, fd=listener.fileno())
        thread = threading.Thread(target=server.serve_forever, daemon=True)
        thread.start()
        try:
            yield Server(f"http://{LOOPBACK}:{port}/{token}/", thread)
        finally:
            server.shutdown()
            thread.join()
