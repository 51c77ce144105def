"""Someone's reader, as a program that is run on one map at a time."""

import os
import re
import shlex
import shutil
import signal
import sys
from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Self

from mapcert.fuzz.budget import Budget
from mapcert.fuzz.processes import contained
from mapcert.fuzz.readers import python_reader
from mapcert.fuzz.readers.crashes import MAX_REPORT, CrashReport, find_report
from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

PLACEHOLDER = "{}"
MAX_OUTPUT = 64 * 10**6
MAX_MEMORY = 4 * 10**9
IMPORT_SECONDS = 120

_SANITISER_OPTIONS = ("ASAN_OPTIONS", "LSAN_OPTIONS", "MSAN_OPTIONS", "TSAN_OPTIONS", "UBSAN_OPTIONS")


class Answer(Enum):
    ACCEPTED = auto()
    REJECTED = auto()
    CRASHED = auto()
    HUNG = auto()


@dataclass(frozen=True)
class Response:
    answer: Answer
    cause: Text = ""
    """Of a crash or a hang."""
    output: bytes = b""
    complaint: str = ""
    """The last line of standard error."""
    crash: CrashReport | None = None


def interpret(code: int, output: bytes, errors: bytes, rejections: Collection[int]) -> Response:
    """Of a reader that has ended. A negative code is a signal."""
    text = errors.decode(errors="replace")
    crash, complaint = find_report(text, output.decode(errors="replace")), last_line(text)
    # UndefinedBehaviorSanitizer lets the program go on.
    if (code == 0 and not (crash and crash.is_of_a_sanitiser)) or (code in rejections and not crash):
        return Response(Answer.REJECTED if code else Answer.ACCEPTED, output=output, complaint=complaint)
    if crash and crash.is_of_a_sanitiser:
        return Response(Answer.CRASHED, crash.summary, crash=crash)
    cause = _("exit code {code} after the report of a crash", code=code) if code in rejections else _describe(code)
    return Response(Answer.CRASHED, cause, complaint=complaint, crash=crash)


def last_line(text: str) -> str:
    return "".join(text.strip()[-MAX_REPORT:].splitlines()[-1:])[:300]


@dataclass(frozen=True)
class Program:
    words: tuple[str, ...]
    timeout: float
    rejections: Collection[int] = (1,)

    @classmethod
    def from_command(cls, command: str, timeout: float, rejections: Collection[int] = (1,)) -> Self:
        lexer = shlex.shlex(command, posix=True)
        lexer.whitespace_split, lexer.commenters = True, ""
        if os.name == "nt":
            lexer.escape = ""
        try:
            words = tuple(lexer)
        except ValueError as error:
            raise CannotRun(_("The command cannot be split into words: {cause}.", cause=error)) from error
        if not any(PLACEHOLDER in word for word in words[1:]):
            raise CannotRun(_("The command needs {mark} where the map's path goes.", mark=PLACEHOLDER))
        if not shutil.which(words[0]):
            raise CannotRun(_("There is no program {name}, or it may not be run.", name=words[0]))
        return cls(words, timeout, rejections)

    @classmethod
    def from_function(cls, name: str, timeout: float) -> Self:
        if not re.fullmatch(r"[\w.]+:[\w.]+", name):
            raise CannotRun(_("Name the reader as module:function, not {name}.", name=name))
        words = (sys.executable, "-m", python_reader.__name__, name)
        imported = cls(words, IMPORT_SECONDS).run(Path())
        if imported.answer is not Answer.ACCEPTED:
            raise CannotRun(
                _("{name} cannot be imported: {cause}", name=name, cause=imported.complaint or imported.cause)
            )
        return cls((*words, PLACEHOLDER), timeout)

    def run(self, path: Path) -> Response:
        command = [word.replace(PLACEHOLDER, str(path)) for word in self.words]
        with TemporaryFile() as stdout, TemporaryFile() as stderr:
            try:
                code, cause = self._watch(command, stdout, stderr)
            except OSError as error:
                raise CannotRun(
                    _("{name} cannot be started: {cause}.", name=command[0], cause=system_cause(error))
                ) from error
            stdout.seek(0)
            stderr.seek(max(0, _size(stderr) - MAX_OUTPUT))
            output, errors = stdout.read(MAX_OUTPUT), stderr.read()
        if code is None:
            return Response(Answer.HUNG, cause, complaint=last_line(errors.decode(errors="replace")))
        return interpret(code, output, errors, self.rejections)

    def _watch(self, command: list[str], stdout: IO[bytes], stderr: IO[bytes]) -> tuple[int | None, Text]:
        """The exit code, or else why the program was stopped."""
        with contained(command, stdout, stderr, _environment()) as running:
            budget = Budget(seconds=self.timeout)
            while (code := running.wait(0.1)) is None:
                if budget.is_spent:
                    return None, _("no answer within {seconds:g} s", seconds=self.timeout)
                if _size(stdout) + _size(stderr) > MAX_OUTPUT:
                    return None, _("more than {size} MB of output", size=MAX_OUTPUT // 10**6)
                if running.memory() > MAX_MEMORY:
                    return None, _("more than {size} MB of memory", size=MAX_MEMORY // 10**6)
            return code, ""


def _environment() -> dict[str, str]:
    """A sanitiser exits with 1, so a report that went to a log file would leave a crash looking like a rejection."""
    options = {name: f"{os.environ.get(name, '')}:log_path=stderr" for name in _SANITISER_OPTIONS}
    return {**os.environ, **options, "UBSAN_OPTIONS": f"print_stacktrace=1:{options['UBSAN_OPTIONS']}"}


def _size(stream: IO[bytes]) -> int:
    return os.fstat(stream.fileno()).st_size


def _describe(code: int) -> Text:
    if -code in signal.valid_signals():
        return _("signal {number} ({name})", number=-code, name=signal.strsignal(-code))
    return _("exit code {code}", code=code if code < 256 else f"{code:#x}")
