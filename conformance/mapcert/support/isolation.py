"""Runs native readers in a child process, so that a crash on a damaged file does not end the check."""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from mapcert.support.errors import MachineFailed, is_out_of_memory
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

Result = TypeVar("Result")

SECONDS = 120
SECONDS_PER_BYTE = 2e-5
MEMORY = 3 * 10**9
MEMORY_PER_BYTE = 200
"""What a call may take, far above what any sound file of its size does."""


class Failed(Exception):
    """The library could not read the file."""

    def __init__(self, cause: Text, *, blameless: bool = False) -> None:
        super().__init__(cause)
        self.cause = cause
        self.blameless = blameless
        """The file may well be sound."""


class Declined(Exception):
    """Raised in the child, of a file in a form that the library does not read."""


class _Child:
    """Started on first use and after a crash. It serves one call at a time, and ends with its parent."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def stop(self) -> int | None:
        process, self._process = self._process, None
        if process is None:
            return None
        with suppress(OSError), process:
            process.kill()
        return process.returncode

    def ask(self, request: object, seconds: float) -> tuple[str, Any]:
        process = self._running()
        assert process.stdin and process.stdout
        timer = threading.Timer(seconds, process.kill)
        timer.start()
        try:
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            answer: tuple[str, Any] = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
            timer.join(0.1)
            return "crashed" if timer.is_alive() else "late", self.stop()
        except BaseException:
            self.stop()
            raise
        finally:
            timer.cancel()
            timer.join()
        return answer

    def _running(self) -> "subprocess.Popen[bytes]":
        if self._process is None or self._process.poll() is not None:
            self.stop()
            # The parent's modules, and none from the working folder, which may be the delivery.
            paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path if path)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                cwd=Path(__file__).parent,
                env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
            )
            assert self._process.stdout
            if not self._process.stdout.read(1):
                raise MachineFailed(_("A process for reading files did not start (exit {code}).", code=self.stop()))
        return self._process


_child = _Child()
atexit.register(_child.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_child.forget)


def isolated(function: Callable[..., Result], *arguments: object, size: int) -> Result:
    """The function's result. `size` is the bytes that it reads; paths must be absolute."""
    seconds, memory = SECONDS + size * SECONDS_PER_BYTE, MEMORY + size * MEMORY_PER_BYTE
    with _child.lock:
        outcome, value = _child.ask((function, arguments, memory), min(seconds, threading.TIMEOUT_MAX))
    match outcome:
        case "done":
            result: Result = value
            return result
        case "failed" | "declined":
            raise Failed(value, blameless=outcome == "declined")
        case "late":
            raise Failed(_("the library did not finish with it in {seconds:.0f} s", seconds=seconds), blameless=True)
        case "machine":
            raise MachineFailed(_("The process that reads files failed: {cause}.", cause=value))
    if value == -9 or _is_short_of(memory):
        raise MachineFailed(_("The process that reads files died, most likely for lack of memory."))
    if outcome == "greedy":
        raise Failed(_("it would take far more memory than a sound file of its size"))
    raise Failed(_("the library crashed on it"))


def stamp(paths: Iterable[Path]) -> tuple[tuple[object, ...], ...]:
    """A key under which to remember what the files hold."""
    statuses = ((path, path.stat()) for path in paths)
    return tuple((path, each.st_ino, each.st_size, each.st_mtime_ns, each.st_ctime_ns) for path, each in statuses)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a library prints must not get among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    answers.write(b"!")
    answers.flush()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        pickle.dump(_answer(), answers)
        answers.flush()


def _answer() -> tuple[str, object]:
    try:
        function, arguments, memory = pickle.load(sys.stdin.buffer)
        _cap(memory)
        return "done", function(*arguments)
    except Declined as error:
        return "declined", str(error)
    # A panic in Rust is no Exception.
    except BaseException as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        if isinstance(error, ImportError) or (isinstance(error, OSError) and error.errno in (5, 13, 24, 27, 28, 122)):
            return "machine", cause
        return ("greedy" if isinstance(error, Exception) and is_out_of_memory(error) else "failed"), cause


def _cap(memory: int) -> None:
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (memory if hard < 0 else min(memory, hard), hard))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _is_short_of(memory: int) -> bool:
    """Whether the user's own limit is tighter than the child's, so that running out says nothing of the file."""
    if sys.platform != "linux":
        return False
    import resource

    return any(0 <= resource.getrlimit(limit)[0] < memory for limit in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
