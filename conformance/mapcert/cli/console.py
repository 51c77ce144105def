"""Standard output and standard error, on any console and into any pipe."""

import io
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

from mapcert.core.options import Progress
from mapcert.render.escaping import printable
from mapcert.support import progress_log
from mapcert.support.i18n import LANGUAGES, Text, locale_language

REDRAW_SECONDS = 0.1


class _Forgiving(io.FileIO):
    """Standard error, where a remark that cannot be written must not change the exit code."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError:
            return len(data)


def _discard(descriptor: int) -> None:
    nowhere = os.open(os.devnull, os.O_WRONLY)
    if nowhere != descriptor:
        os.dup2(nowhere, descriptor)
        os.close(nowhere)
    os.set_inheritable(descriptor, True)


def prepare_streams() -> None:
    """A character that the console's code page lacks is shown as an escape, and ends nothing."""
    # A descriptor that was closed would otherwise go to the next file opened, and libraries would write into that.
    for descriptor in (1, 2):
        try:
            os.fstat(descriptor)
        except OSError:
            _discard(descriptor)
    if sys.stdout is None:
        sys.stdout = open(os.devnull, "w")  # noqa: PTH123, SIM115
    if sys.stderr is sys.__stderr__:
        encoding = sys.stderr.encoding if sys.stderr else None
        if not sys.stderr or not sys.stderr.isatty():
            sys.stderr = io.TextIOWrapper(_Forgiving(2, "w", closefd=False), encoding, write_through=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def language_of(arguments: Sequence[str]) -> str:
    """Read ahead of the parser, so that help and early errors are in the right language too."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = [value for option, value in pairwise(words) if option == "--lang" and value in LANGUAGES]
    return asked[-1] if asked else locale_language()


def tell(message: Text) -> None:
    print(printable(str(message)), file=sys.stderr)


def emit(output: str | bytes) -> None:
    """Text goes out in the console's encoding, bytes as they are. A closed pipe leaves the exit code alone."""
    try:
        if isinstance(output, bytes):
            sys.stdout.buffer.write(output)
        else:
            sys.stdout.write(output)
        sys.stdout.flush()
    except OSError as error:
        # What is left in the buffer would fail again at exit, and change the code.
        _discard(sys.stdout.fileno())
        # Windows reports a closed pipe as EINVAL.
        if not isinstance(error, BrokenPipeError) and (os.name != "nt" or error.errno != 22):
            raise


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """Progress and the time left on a terminal, or a log for the local page; nothing elsewhere."""
    if log := os.environ.get(progress_log.VARIABLE):
        yield progress_log.progress_logger(Path(log))
        return
    if not sys.stderr.isatty() or os.environ.get("CI"):
        yield None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (bars.TextColumn("{task.description}", markup=False), bars.BarColumn(), bars.TaskProgressColumn())
    # No thread redraws the bar, so that workers can be forked.
    display = bars.Progress(
        *columns, bars.TimeRemainingColumn(), console=Console(stderr=True), transient=True, auto_refresh=False
    )
    with display:
        tasks: dict[str, bars.TaskID] = {}
        drawn = 0.0

        def update(task: Text, done: int, total: int) -> None:
            nonlocal drawn
            name = printable(str(task))
            if name not in tasks:
                tasks[name] = display.add_task(name)
            display.update(tasks[name], completed=done, total=total)
            if done == total or time.monotonic() - drawn > REDRAW_SECONDS:
                display.refresh()
                drawn = time.monotonic()

        yield update
