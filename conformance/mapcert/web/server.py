"""Serves the page on the loopback address until it is interrupted."""

import logging
import os
import secrets
import socket
import threading
from collections.abc import Callable
from contextlib import closing

from waitress.server import create_server

from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import current_language, messages
from mapcert.web.app import PIECE_BYTES, create_app
from mapcert.web.checks import Checks

_ = messages(__name__)

LOOPBACK = "127.0.0.1"
TIDY_SECONDS = 30


def serve_page(checks: Checks, port: int, announce: Callable[[str], None]) -> None:
    """Port 0 is any free one. `announce` is given the address once it answers."""
    token, stopped = secrets.token_urlsafe(24), threading.Event()

    def tidy() -> None:
        while not stopped.wait(TIDY_SECONDS):
            checks.tidy()

    with _listening(port) as listener, closing(checks):
        port = listener.getsockname()[1]
        app = create_app(checks, port=port, token=token, language=current_language())
        # It warns whenever a request waits for a thread.
        logging.getLogger("waitress").setLevel(logging.ERROR)
        server = create_server(app, sockets=[listener], max_request_body_size=2 * PIECE_BYTES, ident="mapcert")
        threading.Thread(target=tidy, daemon=True).start()
        announce(f"http://{LOOPBACK}:{port}/?token={token}")
        try:
            server.run()
        finally:
            stopped.set()


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        # Python appends the address to the system's words.
        plain = OSError(error.errno, os.strerror(error.errno)) if error.errno and os.name != "nt" else error
        message = _("Port {port} cannot be used: {cause}. Leave --port out.", port=port, cause=system_cause(plain))
        raise CannotRun(message) from error
