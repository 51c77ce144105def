"""What a rule yields."""

import hashlib
from abc import ABC, abstractmethod
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

from mapcert.core.report import Excerpt, Severity
from mapcert.support.i18n import Message, Text

Value = Text | int | float | None


@dataclass(frozen=True, slots=True)
class Region:
    offset: int
    length: int
    excerpt: Excerpt | None = None


@dataclass(frozen=True, slots=True)
class Place:
    """Where a violation lies."""

    file: str
    _: KW_ONLY
    object: str | None = None
    """The map's own name for the thing, such as `signal XI`: never translated, and never a row or byte number."""
    field: str | None = None
    region: Callable[[], Region] | None = None
    """Called only for findings that are listed, since working out a byte range is slow."""
    line: int | None = None
    table: str | None = None
    column: str | None = None
    row: int | None = None
    row_values: Mapping[str, str | None] | None = None
    position: tuple[float, float] | None = None
    """Longitude and latitude."""


class Extent(NamedTuple):
    """How bad a finding is, where its fingerprint does not say. A baseline covers it only while neither grows."""

    size: float = 0
    """How far past the mark, in any unit that the rule keeps to."""
    things: int = 1
    """How many fixes, rows or the like it stands for."""


@dataclass(frozen=True, slots=True)
class Violation:
    place: Place
    message: Text
    _: KW_ONLY
    expected: Value = None
    actual: Value = None
    """Part of the finding's identity unless it is a Message: use one for a value that shifts when records move."""
    unit: Literal["cm"] | None = None
    """Of the numbers in both values, where the message gives them in metres."""
    severity: Severity | None = None
    clause: str | None = None
    related: tuple[Place, ...] = ()
    """The other side of a conflict."""
    extent: Extent | None = None

    def fingerprint(self, severity: Severity) -> int:
        place = self.place
        actual = "" if self.actual is None or isinstance(self.actual, Message) else str(self.actual)
        # Without its folders, which change from release to release.
        container = place.table or place.file.rpartition("/")[2]
        return fingerprint(severity, container, place.object, place.column or place.field, actual)


def fingerprint(severity: Severity, container: str, object_: str | None, field: str | None, actual: str) -> int:
    """A finding's identity within its rule. Stored baselines hold these numbers, so the recipe must not change."""
    text = "\x1f".join((severity.value, container, object_ or "", field or "", actual))
    # MD5 because DuckDB can compute the same number; it identifies and protects nothing.
    digest = hashlib.md5(text.encode(errors="backslashreplace"), usedforsecurity=False).digest()
    return int.from_bytes(digest[:8], "little")


class ViolationSet(ABC):
    """Violations of one severity that may be too many to build one by one, in a fixed order."""

    severity: Severity | None = None
    clause: str | None = None
    """Which of its rule's clauses the set answers for, where they are judged apart. So too in the classes below."""

    @abstractmethod
    def fingerprints(self, severity: Severity) -> "array[int]":
        """One for each violation, with type code Q."""

    def extents(self) -> Sequence[Extent] | None:
        """One for each violation, if they have any."""
        return None

    @abstractmethod
    def files(self) -> Sequence[str]:
        """The file of each violation."""

    @abstractmethod
    def indexes_of(self, object_: str) -> Iterable[int]: ...

    @abstractmethod
    def pick(self, indexes: Sequence[int]) -> Iterable[Violation]:
        """The violations at these rising indexes."""

    def geometries(self, indexes: Sequence[int]) -> Sequence[bytes | None]:
        """Those of their objects, as WKB in longitude and latitude."""
        return [None] * len(indexes)


@dataclass(frozen=True, slots=True)
class NotChecked:
    """Another fault keeps objects from being judged. If that fault is exempt, the gate stays shut over them."""

    reason: Text
    clause: str | None = None
    files: tuple[str, ...] = ()
    """Those that hold the fault. Without them, any exempt error counts as the cause."""


@dataclass(frozen=True, slots=True)
class Confined(NotChecked):
    """Only objects that have an error of their own are left out."""


@dataclass(frozen=True, slots=True)
class NotGiven(NotChecked):
    """No fault is the cause: evidence or an optional part was not given. It narrows the scope and nothing else."""


@dataclass(frozen=True, slots=True)
class Undecided:
    """The rule applies and cannot be decided. Without errors, the verdict is inconclusive."""

    reason: Text


@dataclass(frozen=True, slots=True)
class NotApplicable:
    """The subject holds nothing that the rule speaks of."""

    clause: str | None = None


Outcome = Violation | ViolationSet | NotChecked | Undecided | NotApplicable
