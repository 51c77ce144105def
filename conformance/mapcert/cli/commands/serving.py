"""`mapcert serve`."""

import os
import signal
import sys
import threading
from typing import Annotated

from mapcert.cli.console import emit, tell
from mapcert.cli.parameters import JobsOption, LanguageOption, LimitOption, MemoryLimitOption, option, parse_limits
from mapcert.support.i18n import messages
from mapcert.support.sizes import parse_size

_ = messages(__name__)


def serve(
    port: Annotated[int, option(min=0, max=0xFFFF, help=_("The port; 0 takes a free one."))] = 0,
    no_browser: Annotated[bool, option("--no-browser", help=_("Only print the address."))] = False,
    jobs: JobsOption = None,
    memory_limit: MemoryLimitOption = None,
    limit: LimitOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.web.checks import Checks
    from mapcert.web.server import serve_page

    options = [f"--limit={setting}" for setting in limit or ()]
    options += [f"--jobs={jobs}"] if jobs else []
    options += [f"--memory-limit={parse_size(memory_limit)}"] if memory_limit else []

    def announce(address: str) -> None:
        emit(f"{address}\n")
        tell(_("Open this address in a browser on this machine. Ctrl-C stops mapcert."))
        if not no_browser and _has_desktop():
            import webbrowser

            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    # Closing the terminal must remove the uploads too.
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.default_int_handler)
    serve_page(Checks(parse_limits(limit), options), port, announce)
    # The server ends only on an interrupt, which it swallows.
    raise KeyboardInterrupt


def _has_desktop() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


COMMANDS = ((serve, _("Open a page on this machine, on which to drop deliveries.")),)
