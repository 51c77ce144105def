"""Witnesses: faults that turn a valid sample into one that a given rule rejects."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from mapcert.core.report import Severity, Verdict
from mapcert.core.rule import Rule
from mapcert.support.packages import import_all


class Inapplicable(Exception):
    """The map has nothing that this fault could be planted in."""


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What must be given beside the map for a fault to show."""

    surveys: Mapping[str, bytes] = field(default_factory=dict)
    survey_kind: str | None = None
    design_tables: Mapping[str, bytes] = field(default_factory=dict)
    previous: Any = None
    """The draft of the previous release."""
    profile: str | None = None
    """TOML."""


Plant = Callable[[Any], Evidence | None]
T = TypeVar("T")
P = TypeVar("P", bound=Plant)


@dataclass(frozen=True, kw_only=True)
class Fault:
    name: str
    rule: Rule
    plant: Plant
    """Changes a draft in place, or raises Inapplicable."""
    severity: Severity | None = None
    """Where it differs from the rule's."""
    undecided: bool = False
    """It leaves the rule undecided, and gives no finding."""
    sample: str | None = None
    """The edge case to plant it in, where the ordinary sample will not do."""
    in_corpus: bool = True

    @property
    def verdict(self) -> Verdict:
        if self.undecided:
            return Verdict.INCONCLUSIVE
        is_error = (self.severity or self.rule.severity) is Severity.ERROR
        return Verdict.NON_CONFORMANT if is_error else Verdict.CONFORMANT


def first(candidates: Iterable[T]) -> T:
    """The place to plant a fault in."""
    for candidate in candidates:
        return candidate
    raise Inapplicable


class FaultSet:
    """The faults that the modules of `package`, at any depth, declare."""

    def __init__(self, package: str) -> None:
        self._package = package
        self._faults: dict[str, Fault] = {}

    def __iter__(self) -> Iterator[Fault]:
        return iter(self._faults.values())

    def complete(self) -> None:
        import_all(self._package)

    def add(self, fault: Fault) -> None:
        if self._faults.setdefault(fault.name, fault) is not fault:
            raise ValueError(f"two faults are called {fault.name}")

    def witness(
        self, rule: Rule, *, severity: Severity | None = None, undecided: bool = False, sample: str | None = None
    ) -> Callable[[P], P]:
        def register(plant: P) -> P:
            name = plant.__name__.replace("_", "-")
            self.add(Fault(name=name, rule=rule, plant=plant, severity=severity, undecided=undecided, sample=sample))
            return plant

        return register
