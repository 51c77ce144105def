"""The result of `mapcert fuzz` or `mapcert certify-reader`: plain data, which docs/supplier/fuzzing.md describes."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from mapcert.core.report import Input, plain
from mapcert.core.runner import report_time
from mapcert.support.i18n import Text, current_language, speaking
from mapcert.support.versions import mapcert_version

SCHEMA_VERSION = 1

Group = Literal["valid", "invalid", "sweep", "generated", "mutants", "guided", "corpus"]


class Outcome(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    INCONCLUSIVE = "inconclusive"


class Kind(StrEnum):
    """Of a failure."""

    NON_CONFORMANT = "non-conformant"
    JOURNEY = "journey"
    CHECKER_FAILED = "checker-failed"
    """The fault is mapcert's, and not that of what was tested."""
    ACCEPTED_INVALID = "accepted-invalid"
    REJECTED_VALID = "rejected-valid"
    WRONG_VALUE = "wrong-value"
    CRASH = "crash"
    HANG = "hang"


@dataclass(frozen=True, kw_only=True)
class Failure:
    kind: Kind
    message: Text
    property: str | None = None
    """That a journey broke."""
    rule: str | None = None
    details: tuple[Text, ...] = ()
    count: int = 1
    """Of the inputs that failed in this way; only the first is shrunk and saved."""
    saved: str | None = None
    crash_report: str | None = None
    """What a sanitiser, or the reader's runtime, printed."""
    replay: str


@dataclass(frozen=True, kw_only=True)
class JourneyResult:
    journeys: int
    legs: int
    """Stretches of the map, each in a direction that is open."""
    legs_travelled: int


@dataclass(kw_only=True)
class RuleScore:
    rule: str
    planted: int = 0
    caught: int = 0
    inapplicable: int = 0
    not_reached: int = 0
    missed: list[str] = field(default_factory=list)
    """Names of the faults that were planted and not caught."""
    values_caught: int = 0
    """Boundary values in which the rule found an error."""


@dataclass(frozen=True, kw_only=True)
class Survivor:
    file: str
    offset: int
    was: str
    value: str
    change: float | None = None
    """How far apart the two are, where they are numbers."""
    replay: str


@dataclass(kw_only=True)
class FieldScore:
    field: str
    original_name: str | None
    proof: str | None = None
    """What would show a wrong value, if this is a field on which a consumer acts."""
    tried: int = 0
    caught: int = 0
    warned: int = 0
    passed: int = 0
    not_reached: int = 0
    survivor: Survivor | None = None
    """The largest wrong value that gave neither an error nor a warning."""


@dataclass(frozen=True, kw_only=True)
class MutationResult:
    rules: tuple[RuleScore, ...]
    fields: tuple[FieldScore, ...]
    seconds: float

    @property
    def tried(self) -> int:
        return sum(rule.planted + rule.inapplicable for rule in self.rules) + sum(each.tried for each in self.fields)

    @property
    def not_reached(self) -> int:
        return sum(rule.not_reached for rule in self.rules) + sum(each.not_reached for each in self.fields)


@dataclass(frozen=True, kw_only=True)
class GuidedResult:
    runs: int
    seconds: float
    edges_from_seeds: int
    edges: int


@dataclass(kw_only=True)
class CaseScore:
    group: Group
    run: int = 0
    to_accept: int = 0
    to_reject: int = 0
    """Either answer is right for the rest."""
    failed: int = 0


@dataclass(frozen=True, kw_only=True)
class ReaderResult:
    level: str
    cases: tuple[CaseScore, ...]
    readings: tuple[str, ...]
    """The variants that the maps were written in."""
    fields_compared: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class FuzzReport:
    command: Literal["fuzz", "certify-reader"]
    mapcert_version: str = field(default_factory=mapcert_version)
    created: str = field(default_factory=lambda: report_time().strftime("%Y-%m-%dT%H:%M:%SZ"))
    language: str = field(default_factory=current_language)
    standard: str
    standard_designation: str
    subject: str
    """The map's paths, or the reader."""
    profile: str | None
    inputs: tuple[Input, ...] = ()
    seed: int
    failures: tuple[Failure, ...]
    not_run: tuple[Text, ...] = ()
    undecided: bool = False
    journeys: JourneyResult | None = None
    mutation: MutationResult | None = None
    guided: GuidedResult | None = None
    reader: ReaderResult | None = None

    @property
    def verdict(self) -> Outcome:
        if any(failure.kind is not Kind.CHECKER_FAILED for failure in self.failures):
            return Outcome.FAILED
        return Outcome.INCONCLUSIVE if self.failures or self.undecided else Outcome.PASSED

    @property
    def exit_code(self) -> int:
        return {Outcome.PASSED: 0, Outcome.FAILED: 1, Outcome.INCONCLUSIVE: 3}[self.verdict]

    def to_dict(self) -> dict[str, Any]:
        with speaking(self.language):
            head = {"schema_version": SCHEMA_VERSION, "verdict": str(self.verdict), "exit_code": self.exit_code}
            return head | dict(plain(self))
