"""Someone's reader, as a program that is run on one map at a time."""

import os
import re
import shlex
import shutil
import signal
import sys
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Self

from mapcert.fuzz.budget import Budget
from mapcert.fuzz.processes import contained
from mapcert.fuzz.readers import python_reader
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

PLACEHOLDER = "{}"
MAX_OUTPUT = 64 * 10**6
MAX_MEMORY = 4 * 10**9
IMPORT_SECONDS = 120

# These runtimes and sanitisers end a crashed program with exit code 1, which would pass for a rejection.
_CRASH_REPORT = re.compile(
    rb"^Traceback \(most recent call last\):|^Exception in thread \"|^Node\.js v\d"
    rb"|ERROR: \w+Sanitizer|\d: runtime error: ",
    re.MULTILINE,
)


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


@dataclass(frozen=True)
class Program:
    words: tuple[str, ...]
    timeout: float

    @classmethod
    def from_command(cls, command: str, timeout: float) -> Self:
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
        return cls(words, timeout)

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
                    _("{name} cannot be started: {cause}.", name=command[0], cause=error.strerror)
                ) from error
            stdout.seek(0)
            stderr.seek(max(0, _size(stderr) - 2**20))
            output, errors = stdout.read(MAX_OUTPUT), stderr.read()
        complaint = "".join(errors.decode(errors="replace").strip().splitlines()[-1:])[:300]
        if code is None:
            return Response(Answer.HUNG, cause, complaint=complaint)
        if code == 0 or (code == 1 and not _CRASH_REPORT.search(errors)):
            return Response(Answer.REJECTED if code else Answer.ACCEPTED, output=output, complaint=complaint)
        return Response(Answer.CRASHED, _describe(code), complaint=complaint)

    def _watch(self, command: list[str], stdout: IO[bytes], stderr: IO[bytes]) -> tuple[int | None, Text]:
        """The exit code, or else why the program was stopped."""
        with contained(command, stdout, stderr) as running:
            budget = Budget(seconds=self.timeout)
            while (code := running.wait(0.1)) is None:
                if budget.is_spent:
                    return None, _("no answer within {seconds:g} s", seconds=self.timeout)
                if _size(stdout) + _size(stderr) > MAX_OUTPUT:
                    return None, _("more than {size} MB of output", size=MAX_OUTPUT // 10**6)
                if running.memory() > MAX_MEMORY:
                    return None, _("more than {size} MB of memory", size=MAX_MEMORY // 10**6)
            return code, ""


def _size(stream: IO[bytes]) -> int:
    return os.fstat(stream.fileno()).st_size


def _describe(code: int) -> Text:
    if code == 1:
        return _("exit code 1 after the report of a crash")
    if code < 0:
        return _("signal {number} ({name})", number=-code, name=signal.strsignal(-code))
    return _("exit code {code}", code=code if code < 256 else f"{code:#x}")
