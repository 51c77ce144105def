"""The checks that the page has asked for. Each is the command itself, in a process that can be ended at any time."""

import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from mapcert.render.escaping import clipped
from mapcert.support import progress_log
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages, speaking
from mapcert.support.limits import Limits
from mapcert.web.uploads import Uploads, as_dropped

_ = messages(__name__)

KEPT_CHECKS = 10
ABANDONED_SECONDS = 600
MAX_ERROR_LINES = 30


class Check:
    """Takes uploads, runs, and ends with its reports in memory and nothing on disk."""

    def __init__(self, language: str, limits: Limits) -> None:
        self.language = language
        self.state = "uploading"
        self.reports: dict[str, bytes] = {}
        self.heard = time.monotonic()
        self._root = Path(tempfile.mkdtemp(prefix="mapcert-"))
        self._uploads = Uploads(self._root, limits)
        self._errors: list[str] = []
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._waiter: threading.Thread | None = None

    def upload(self, role: str, name: str, offset: int, piece: bytes) -> None:
        with self._lock:
            self._require_uploading()
            self._uploads.append(role, name, offset, piece)
            self.heard = time.monotonic()

    def start(self, options: Sequence[str]) -> None:
        with self._lock:
            self._require_uploading()
            words = ["check", *self._uploads.arguments(), "--out=out", f"--lang={self.language}", *options]
            # The check's scratch files lie beside the uploads, so that they go even if it is killed.
            (scratch := self._root / "tmp").mkdir()
            settings = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(scratch))
            settings |= {progress_log.VARIABLE: str(self._root / "progress"), "PYTHONIOENCODING": "utf-8"}
            with (self._root / "errors").open("wb") as errors:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "mapcert", *words],
                    cwd=self._root,
                    env=os.environ | settings,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=errors,
                )
            self.state = "running"
            self._waiter = threading.Thread(target=self._finish, args=(self._process,), daemon=True)
            self._waiter.start()

    def status(self) -> dict[str, Any]:
        progress = progress_log.latest_progress(self._root / "progress")
        return {"state": self.state, "progress": progress, "errors": self._errors, "reports": list(self.reports)}

    def cancel(self) -> None:
        with self._lock:
            if self.state == "running" and self._process and self._process.returncode is None:
                _kill_with_workers(self._process.pid)
            self.state = "cancelled"
        if self._waiter:
            self._waiter.join()
        self._remove_files()

    def _require_uploading(self) -> None:
        if self.state != "uploading":
            raise CannotRun(_("This check takes no more files. Start a new one."))

    def _finish(self, process: "subprocess.Popen[bytes]") -> None:
        code = process.wait()
        with self._lock, speaking(self.language):
            if self.state == "running":
                try:
                    self._collect(code)
                finally:
                    self._remove_files()
                    self.state = "done" if self.reports else "failed"

    def _collect(self, code: int) -> None:
        if code in (0, 1, 3):
            self.reports = {path.name: path.read_bytes() for path in sorted((self._root / "out").glob("*"))}
        if not self.reports:
            said = as_dropped((self._root / "errors").read_text(encoding="utf-8", errors="replace"))
            lines = [clipped(line.removeprefix("mapcert: "), 2000) for line in said.splitlines()[:MAX_ERROR_LINES]]
            self._errors = lines or [str(_("The check was ended from outside, most likely for lack of memory."))]

    def _remove_files(self) -> None:
        shutil.rmtree(self._root, ignore_errors=True)


def _kill_with_workers(pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        leader = psutil.Process(pid)
        # Stopped first, so that it starts no further worker.
        leader.suspend()
        workers = leader.children(recursive=True)
        for process in (*workers, leader):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        # Windows removes no file that a process still has open.
        psutil.wait_procs(workers, timeout=2)


class Checks:
    """`options` are those of `mapcert check` that hold for all of them."""

    def __init__(self, limits: Limits, options: Sequence[str] = ()) -> None:
        self.options, self._limits = options, limits
        self._by_id: dict[str, Check] = {}

    def new(self, language: str) -> str:
        id_ = secrets.token_hex(8)
        self._by_id[id_] = Check(language, self._limits)
        return id_

    def get(self, id_: str) -> Check | None:
        return self._by_id.get(id_)

    def remove(self, id_: str) -> None:
        if check := self._by_id.pop(id_, None):
            check.cancel()

    def tidy(self) -> None:
        """Drops the uploads of a page that has gone, and the oldest reports."""
        checks = list(self._by_id.items())
        ended = [id_ for id_, check in checks if check.state in ("done", "failed")]
        since = time.monotonic() - ABANDONED_SECONDS
        abandoned = [id_ for id_, check in checks if check.state == "uploading" and check.heard < since]
        for id_ in (*ended[:-KEPT_CHECKS], *abandoned):
            self.remove(id_)

    def close(self) -> None:
        for id_ in list(self._by_id):
            self.remove(id_)
