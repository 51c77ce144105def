"""Rules, and the clauses that they answer for."""

import inspect
import typing
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from mapcert.core.reading import Reading
from mapcert.core.report import Coverage, Severity
from mapcert.core.violation import Outcome
from mapcert.support.i18n import Message, Text
from mapcert.support.packages import docstring_of, import_all


class Topic(StrEnum):
    """A map reader must reject faults of the first four; the rest need a checker."""

    STRUCTURE = "structure"
    RANGE = "range"
    OFFSET = "offset"
    CRC = "crc"
    REFERENCE = "reference"
    CONSISTENCY = "consistency"
    GEOMETRY = "geometry"
    NETWORK = "network"
    EVIDENCE = "evidence"


@dataclass(frozen=True, slots=True)
class Clause:
    id: str
    title: Text
    coverage: Coverage = Coverage.RULES
    reason: Text | None = None
    """What is left unchecked, and why. Required unless rules cover the clause."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    id: str
    clause: str
    also: tuple[str, ...] = ()
    """Further clauses that the rule checks."""
    topic: Topic
    severity: Severity = Severity.ERROR
    title: Text
    explanation: Text = ""
    cure: Text
    readings: tuple[Reading[Any], ...] = ()
    subject: type
    """The rule is given every subject of this class, or of a subclass, that the reader offers."""
    check: Callable[..., Iterable[Outcome]]
    takes_run: bool = False

    @property
    def binds_readers(self) -> bool:
        """Whether a map reader must itself reject what the rule finds, unless it is held to every rule."""
        is_basic = self.topic in (Topic.STRUCTURE, Topic.RANGE, Topic.OFFSET, Topic.CRC)
        return is_basic and self.severity is Severity.ERROR


def split_docstring(docstring: str) -> tuple[str, str, str]:
    """A rule's title (first paragraph), explanation (the rest) and cure (what follows `Cure:`)."""
    prose, _, cure = inspect.cleandoc(docstring).partition("Cure:")
    title, _, explanation = prose.partition("\n\n")
    return " ".join(title.split()), " ".join(explanation.split()), " ".join(cure.split())


class RuleSet:
    """The rules that the modules of `package`, at any depth, declare."""

    def __init__(self, standard: str, package: str) -> None:
        self.standard, self.package = standard, package
        self._rules: dict[str, Rule] = {}
        self._is_complete = False

    def __iter__(self) -> Iterator[Rule]:
        return iter(self._rules.values())

    def complete(self) -> None:
        if not self._is_complete:
            import_all(self.package)
            self._is_complete = True

    def add(self, rule: Rule) -> Rule:
        if self._is_complete:
            raise ValueError(f"no check would run {rule.id}: declare it inside {self.package}")
        if self._rules.setdefault(rule.id, rule) is not rule:
            raise ValueError(f"two rules are called {rule.id}")
        return rule

    def topic(self, topic: Topic) -> "RuleDecorator":
        return RuleDecorator(self, topic)


@dataclass(frozen=True)
class RuleDecorator:
    """Makes a rule of a function that takes its subject and, if it needs it, the run."""

    rules: RuleSet
    topic: Topic

    def __call__(
        self,
        name: str,
        *,
        clause: str,
        also: Sequence[str] = (),
        severity: Severity = Severity.ERROR,
        readings: Sequence[Reading[Any]] = (),
    ) -> Callable[[Callable[..., Iterable[Outcome]]], Rule]:
        def register(check: Callable[..., Iterable[Outcome]]) -> Rule:
            title, explanation, cure = split_docstring(docstring_of(check))
            parameters = list(inspect.signature(check).parameters)
            return self.rules.add(
                Rule(
                    id=f"{self.rules.standard}.{name}",
                    clause=clause,
                    also=tuple(also),
                    topic=self.topic,
                    severity=severity,
                    title=Message(check.__module__, title),
                    explanation=Message(check.__module__, explanation) if explanation else "",
                    cure=Message(check.__module__, cure) if cure else "",
                    readings=tuple(readings),
                    subject=typing.get_type_hints(check)[parameters[0]],
                    check=check,
                    takes_run=len(parameters) > 1,
                )
            )

        return register
