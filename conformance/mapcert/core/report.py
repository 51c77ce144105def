"""The result of a check: plain data in one language, as report.schema.json describes it."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal, NamedTuple

from mapcert.core.delivery import Origin, Unread
from mapcert.core.glossary import Glossary
from mapcert.core.picture import Chart, Figures, Picture
from mapcert.support.i18n import Message, speaking

SCHEMA_VERSION = 1

Role = Literal["map", "previous", "evidence", "profile", "baseline", "waivers"]


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"

    @property
    def rank(self) -> int:
        """0 is the gravest."""
        return _RANKS[self]


_RANKS = {severity: rank for rank, severity in enumerate(Severity)}


class Verdict(StrEnum):
    CONFORMANT = "conformant"
    NON_CONFORMANT = "non-conformant"
    INCONCLUSIVE = "inconclusive"


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    NOT_APPLICABLE = "not-applicable"
    NOT_CHECKED = "not-checked"


class Coverage(StrEnum):
    RULES = "rules"
    OUTSIDE_EVIDENCE = "outside-evidence"
    NOT_CHECKABLE = "not-checkable"


@dataclass(frozen=True, slots=True)
class FieldRange:
    name: str
    original_name: str | None
    offset: int
    length: int


@dataclass(frozen=True, slots=True)
class Excerpt:
    """The bytes around a finding, and the fields that they make."""

    offset: int
    hex: str
    fields: tuple[FieldRange, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Location:
    file: str
    offset: int | None = None
    length: int | None = None
    line: int | None = None
    table: str | None = None
    column: str | None = None
    row: int | None = None
    object: str | None = None
    field: str | None = None
    position: tuple[float, float] | None = None
    excerpt: Excerpt | None = None
    row_values: Mapping[str, str | None] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Finding(Location):
    rule: str
    clause: str
    severity: Severity
    message: str
    expected: str | int | float | None = None
    actual: str | int | float | None = None
    unit: Literal["cm"] | None = None
    """Of the numbers in `expected` and `actual`, where the message gives them in metres."""
    related: tuple[Location, ...] = ()
    fingerprint: str
    exemption: Literal["baseline", "waiver"] | None = None


class Registered(NamedTuple):
    """A finding for an editor's list: without its bytes, row and related places, so that millions fit in memory."""

    finding: Finding
    geometry: bytes | None = None
    """That of its row, as WKB."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RuleResult:
    id: str
    clause: str
    topic: str
    severity: Severity
    title: str
    explanation: str
    cure: str
    status: Status
    count: int
    """Exact, though the findings listed are capped."""
    counts: Mapping[Severity, int]
    open_counts: Mapping[Severity, int]
    """Those that no baseline or waiver exempts."""
    not_checked: tuple[str, ...]
    """Why all or part of the rule's scope was left out."""
    undecided: bool
    fingerprints: str
    """Of every finding, listed or not: 8 bytes each, in base64."""
    extents: str | None = None
    """Likewise, where findings can grow under one fingerprint: each one's size and number of things."""

    def failing(self, fail_on: str) -> int:
        """How many findings that nothing exempts are at least as grave as `fail_on`."""
        return sum(count for severity, count in self.open_counts.items() if severity.rank <= Severity(fail_on).rank)


@dataclass(frozen=True, slots=True, kw_only=True)
class ClauseResult:
    id: str
    title: str
    coverage: Coverage
    status: Status
    rules: tuple[str, ...]
    reason: str | None
    rule_statuses: Mapping[str, Status] = field(default_factory=dict)
    """Of the rules whose status for this clause alone differs from their status as a whole."""


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadingUsed:
    id: str
    clause: str
    title: str
    reason: str
    option: str | None
    source: Literal["default", "detected", "profile"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Input:
    name: str
    size: int
    sha256: str
    role: Role = "map"
    facts: Mapping[str, str] = field(default_factory=dict)
    """What the file says of itself, such as its versions."""

    @classmethod
    def of(cls, name: str, data: bytes, role: Role) -> "Input":
        return cls(name=name, size=len(data), sha256=hashlib.sha256(data).hexdigest(), role=role)


@dataclass(frozen=True, slots=True)
class Change:
    object: str
    what: Literal["added", "removed", "changed"]
    fields: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Changes:
    """How one file or table differs from the previous release. Counts are exact; the list is capped."""

    container: str
    added: int
    removed: int
    changed: int
    listed: tuple[Change, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class BaselineUse:
    created: str
    known: int
    """Findings that it exempts."""
    new: int
    """Findings that neither it nor a waiver exempts."""
    gone: int
    """Its findings that were not found again: mended, or no longer checked."""


@dataclass(frozen=True, slots=True, kw_only=True)
class WaiverUse:
    rule: str
    object: str | None
    file: str | None
    reason: str
    expiry: str
    state: Literal["applied", "stale", "expired"]
    count: int
    """Findings that it matches, and exempts unless it has expired."""
    accepts_unchecked: bool = False


@dataclass(frozen=True, slots=True)
class Scope:
    """How much of a standard's tables a delivery holds."""

    themes: tuple[str, ...]
    tables: int
    """Those with rows."""
    of: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Loosening:
    """A setting of the profile that is more lenient than the default."""

    reading: str
    title: str
    default: str
    option: str
    overruled: bool
    """The standard states this limit, so its own was applied."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    schema_version: int = SCHEMA_VERSION
    mapcert_version: str
    created: str
    language: str
    verdict: Verdict
    standard: str
    standard_designation: str
    standard_title: str
    profile: str | None
    inputs: tuple[Input, ...]
    ignored: tuple[str, ...]
    unread: tuple[Unread, ...] = ()
    left_out: tuple[str, ...] = ()
    scope: Scope | None = None
    loosened: tuple[Loosening, ...] = ()
    qualifications: tuple[str, ...] = ()
    """Sentences that must stand beside the verdict wherever it is shown."""
    readings: tuple[ReadingUsed, ...]
    clauses: tuple[ClauseResult, ...]
    rules: tuple[RuleResult, ...]
    findings: tuple[Finding, ...]
    changes: tuple[Changes, ...] = ()
    figures: tuple[Figures, ...] = ()
    fail_on: Severity = Severity.ERROR
    baseline: BaselineUse | None = None
    waivers: tuple[WaiverUse, ...] = ()
    signer: str | None = None
    """The fingerprint of the key that signs the report's files."""
    charts: tuple[Chart, ...] = field(default=(), metadata={"json": False})
    picture: Picture | None = field(default=None, metadata={"json": False})
    glossary: Glossary = field(default=Glossary({}, {}), compare=False, repr=False, metadata={"json": False})
    roots: tuple[Path, ...] = field(default=(), compare=False, metadata={"json": False})
    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False, repr=False, metadata={"json": False})
    register: tuple[Registered, ...] = field(default=(), repr=False, metadata={"json": False})
    """Every finding, past the cap too, if the options asked for it."""

    def count(self, severity: str) -> int:
        return sum(rule.counts.get(Severity(severity), 0) for rule in self.rules)

    @property
    def delivery_sha256(self) -> str:
        """One digest for all the map's files: that of their `sha256sum` listing, sorted by name."""
        files = sorted((file.name, file.sha256) for file in self.inputs if file.role == "map")
        listing = "".join(f"{sha256}  {name}\n" for name, sha256 in files)
        return hashlib.sha256(listing.encode(errors="backslashreplace")).hexdigest()

    def exit_code(self, fail_on: str | None = None) -> int:
        """1 if a finding that nothing exempts is as grave as `fail_on`, 3 if a rule is undecided, else 0."""
        if any(rule.failing(fail_on or self.fail_on) for rule in self.rules):
            return 1
        return 3 if self.verdict is Verdict.INCONCLUSIVE or any(rule.undecided for rule in self.rules) else 0

    def to_dict(self) -> dict[str, Any]:
        with speaking(self.language):
            document = dict(plain(self))
        # What a script looks for first stands first.
        head = {"schema_version": self.schema_version, "verdict": str(self.verdict), "exit_code": self.exit_code()}
        return head | {"delivery_sha256": self.delivery_sha256} | document


def plain(value: Any) -> Any:
    """Dataclasses and messages as JSON values, without the fields that do not apply."""
    if isinstance(value, Message | str):
        return str(value)
    if is_dataclass(value):
        items = ((f.name, getattr(value, f.name)) for f in fields(value) if f.metadata.get("json", True))
        return {name: plain(item) for name, item in items if item is not None}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value
