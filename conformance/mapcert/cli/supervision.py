"""Under a cap on memory, native libraries abort or exit with 1 on their own. A parent process answers for them."""

import ctypes
import os
import shutil
import signal
import sys
import tempfile
from collections.abc import Callable

from mapcert.cli.console import tell
from mapcert.support.i18n import messages

_ = messages(__name__)

_M_ARENA_MAX = -8


def run_supervised(command: Callable[[], object]) -> None:
    """Exits as `command` does if it ends in order, else with 2. Either way its scratch files go."""
    _reserve_little()
    scratch, (hearing, telling) = tempfile.mkdtemp(prefix="mapcert-"), os.pipe()
    if not (child := os.fork()):
        os.environ["TMPDIR"] = tempfile.tempdir = scratch
        try:
            command()
        except SystemExit as end:
            os.write(telling, bytes([int(end.code or 0)]))
            raise
    os.close(telling)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, _frame: os.kill(child, number))
    os.waitpid(child, 0)
    shutil.rmtree(scratch, ignore_errors=True)
    os.set_blocking(hearing, False)
    with os.fdopen(hearing, "rb", buffering=0) as stream:
        code = stream.read(1)
    if not code:
        tell(
            f"mapcert: {_('The process ended abruptly under its cap on memory. Raise the cap (ulimit -v, ulimit -d).')}"
        )
    sys.exit(code[0] if code else 2)


def _reserve_little() -> None:
    """Arrow's allocator reserves address space by the gigabyte, and glibc's 64 MB for each thread."""
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)
