"""What is wrong with a time domain, and where."""

from dataclasses import dataclass

from mapcert.core.report import Severity
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_CONTEXT = 20


@dataclass(frozen=True, slots=True)
class Flaw:
    index: int
    """Of the offending character, from 0. The string's length where it ends too early."""
    cause: Text
    severity: Severity = Severity.ERROR


@dataclass(frozen=True, slots=True)
class Problem:
    severity: Severity
    character: int
    """From 1."""
    message: Text
    """The cause, and the string around the offending character, which is marked."""


def point_at(text: str, flaw: Flaw) -> Problem:
    start, end = max(0, flaw.index - _CONTEXT), flaw.index + _CONTEXT
    excerpt = f"{'…' * (start > 0)}{text[start : flaw.index]}▶{text[flaw.index : end]}{'…' * (end < len(text))}"
    message = _("{cause}, at character {number}: {excerpt}", cause=flaw.cause, number=flaw.index + 1, excerpt=excerpt)
    return Problem(flaw.severity, flaw.index + 1, message)
