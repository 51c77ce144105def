"""Runs a program so that nothing of it outlives the run."""

import ctypes
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import IO

import psutil

_SET_CHILD_SUBREAPER = 36


@contextmanager
def contained(
    command: Sequence[str], stdout: IO[bytes] | int, stderr: IO[bytes], environment: Mapping[str, str] | None = None
) -> Iterator["Contained"]:
    """Starts the program without a shell. Leaving the context ends it, and all that it has started."""
    strangers = set(psutil.Process().children())
    _adopt_orphans(True)
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, env=environment, start_new_session=True
        )
        running = Contained(process, strangers)
        try:
            yield running
        finally:
            running.end()
    finally:
        _adopt_orphans(False)


class Contained:
    def __init__(self, process: "subprocess.Popen[bytes]", strangers: set[psutil.Process]) -> None:
        self._process = process
        self._strangers = strangers
        self._seen: set[psutil.Process] = set()

    def wait(self, seconds: float) -> int | None:
        """The exit code, negative for a signal; None while it runs."""
        try:
            return self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            # Only Linux hands orphans over, so elsewhere they must be known before their parent ends.
            self._seen |= self._family()
            return None

    def memory(self) -> int:
        total = 0
        for process in self._seen:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total

    def end(self) -> None:
        family = self._seen | self._family()
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        while family := {process for process in family if process.is_running()}:
            for process in family:
                with suppress(psutil.Error):
                    process.kill()
            ended, _alive = psutil.wait_procs(family, timeout=2)
            family = self._family() if ended else set()

    def _family(self) -> set[psutil.Process]:
        family = set(psutil.Process().children()) - self._strangers
        for child in list(family):
            with suppress(psutil.Error):
                family.update(child.children(recursive=True))
        return family


def _adopt_orphans(wanted: bool) -> None:
    """A daemon that the program leaves behind then becomes this process's child, and can be found."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, int(wanted), 0, 0, 0)
