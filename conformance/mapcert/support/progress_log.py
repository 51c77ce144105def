"""Progress as lines of JSON in a file, by which a check tells the local page how far it is."""

import json
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from mapcert.support.i18n import Text

VARIABLE = "MAPCERT_PROGRESS_LOG"
INTERVAL_SECONDS = 0.2
_TAIL_BYTES = 4096


def progress_logger(path: Path) -> Callable[[Text, int, int], None]:
    written = 0.0

    def log(task: Text, done: int, total: int) -> None:
        nonlocal written
        if done == total or time.monotonic() - written > INTERVAL_SECONDS:
            with path.open("a", encoding="ascii") as stream:
                stream.write(json.dumps({"task": str(task), "done": done, "total": total}) + "\n")
            written = time.monotonic()

    return log


def latest_progress(path: Path) -> Any:
    """The last whole line, or None."""
    try:
        with path.open("rb") as stream:
            stream.seek(max(0, stream.seek(0, os.SEEK_END) - _TAIL_BYTES))
            lines = stream.read().split(b"\n")
    except OSError:
        return None
    return json.loads(lines[-2]) if len(lines) > 1 else None
