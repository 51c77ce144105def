"""What a standard must offer. It comes in parts, each imported only when a command needs it."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.delivery_rules import CLAUSE, delivery_rules, required_evidence
from mapcert.core.glossary import Glossary
from mapcert.core.interface.anatomy import Anatomy, Field, Harness
from mapcert.core.interface.fault import Fault, FaultSet
from mapcert.core.interface.terrain import Terrain
from mapcert.core.reading import Reading
from mapcert.core.rule import Clause, Rule, RuleSet
from mapcert.support.i18n import Text

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from mapcert.core.profile import Profile
    from mapcert.core.run import Run

Draft = TypeVar("Draft")
Content = TypeVar("Content")
Proof = Literal["design-table", "survey", "source"]
Recheck = Callable[["Run", DeliveredFile, Field], None]
"""Puts a changed file, and the field that has changed, to the rules that it can reach. It may raise any error."""


@dataclass(frozen=True, kw_only=True)
class Checker:
    examine: Callable[[Run], None]
    """Reads the delivery, and offers subjects to the rules."""
    rules: RuleSet
    clauses: Sequence[Clause]
    """Every clause, as checked by rules, needing outside evidence, or not checkable."""


@dataclass(frozen=True, kw_only=True)
class DumpFormat(Generic[Content]):
    """One binary file as a draft that JSON can hold."""

    content: object
    """The draft's class, or a union of them, annotated with `binary.widths`."""
    load: Callable[[DeliveredFile, Profile], Content]
    encode: Callable[[Content], bytes]


@dataclass(frozen=True, kw_only=True)
class Maker(Generic[Draft]):
    build: Callable[[int, int], Draft]
    """A valid draft, from a size and a seed."""
    default_size: int
    edge_cases: Mapping[str, Callable[[], Draft]]
    """Valid drafts at the standard's limits, by name."""
    write: Callable[[Draft, Path, Profile], None]
    load: Callable[[Delivery, Profile], Draft]
    """The draft of someone's map, to plant faults in."""
    faults: FaultSet
    dump: DumpFormat[Any] | None = None
    templates: Mapping[str, Sequence[Sequence[str]]] = field(default_factory=dict)
    """Design tables by their file's stem: each column's heading in Chinese, and then in English."""
    generate: Callable[[int], SearchStrategy[Draft]] | None = None
    """Valid drafts of any shape up to a size, which shrink object by object. Without it, only size and seed vary."""


@dataclass(frozen=True, kw_only=True)
class Fuzzing:
    """Without any of this, a standard's files are fuzzed as mere bytes."""

    dissect: Callable[[DeliveredFile, Profile], Anatomy] = lambda file, profile: Anatomy()
    terrain: Callable[[Delivery, Profile], Terrain] | None = None
    root: Callable[[DeliveredFile], tuple[type[Any], tuple[object, ...]] | None] = lambda file: None
    """The generated parser of a whole file, with its parameters."""
    one_file: bool = False
    """A map is one file, so a supplier's reader is given files and not folders."""
    partner_rules: tuple[str, ...] = ()
    """The ids of the rules that stay undecided on a sound file which is given without its partners."""
    simplify: Callable[[Any], None] = lambda draft: None
    """Brings a draft into the one form that every supplier's reader must know."""
    relink: Callable[[Any], None] = lambda draft: None
    """Mends what the writer does not, after records have been added to a draft or dropped from it."""
    limits: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """By a pattern of field names: the legal values that have an illegal one beside them."""
    stakes: Mapping[Proof, str] = field(default_factory=dict)
    """Patterns of the fields on which a consumer acts, split by spaces, under what would show a wrong value in them."""
    rechecker: Callable[[Run], Recheck] | None = None
    """Checks a map, and keeps what it needs to check it again with one value changed."""
    harness: Callable[[Profile], Harness] | None = None
    """Only for a standard with binary files."""

    def limits_of(self, name: str) -> list[int]:
        return [limit for pattern, limits in self.limits.items() if fnmatchcase(name, pattern) for limit in limits]


@dataclass(frozen=True)
class Advice:
    """How a delivery that was not recognised could be."""

    likelihood: float
    """That it is this standard's, from 0 to 1. Only the likeliest advice is shown."""
    lines: Sequence[Text]


class Standard(ABC):
    """Each `load_` method imports its part, and is called once at most. Use the attribute of the part's name."""

    takes_tables = False
    """Its maps may come as tables or GIS layers, so that any such file which is not read keeps the verdict open."""

    def __init__(
        self, id_: str, designation: str, title: Text, evidence: Sequence[Literal["--survey", "--design-table"]] = ()
    ) -> None:
        self.id, self.designation, self.title = id_, designation, title
        self.evidence = evidence
        """The options whose files its rules read."""
        self.required_evidence = required_evidence(evidence)

    @abstractmethod
    def recognise(self, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
        """Claims its files, and what may be one damaged. `asked` is true under `--standard`.

        It runs in nearly every check, under whatever standard, so it must import nothing heavy.
        """

    def proves(self, file: DeliveredFile) -> bool:
        """Whether the file is this standard's beyond doubt, so that no other need be asked about it."""
        return False

    def advise(self, delivery: Delivery, profile: Profile) -> Advice | None:
        """Asked when no standard has recognised anything."""
        return None

    @abstractmethod
    def load_readings(self) -> Iterable[Reading[Any]]: ...

    @abstractmethod
    def load_checker(self) -> Checker: ...

    @abstractmethod
    def load_maker(self) -> Maker[Any]: ...

    def load_fuzzing(self) -> Fuzzing:
        return Fuzzing()

    def load_glossary(self) -> Glossary:
        return Glossary({}, {})

    @cached_property
    def readings(self) -> tuple[Reading[Any], ...]:
        return (*self.load_readings(), self.required_evidence)

    @cached_property
    def checker(self) -> Checker:
        return self.load_checker()

    @cached_property
    def maker(self) -> Maker[Any]:
        # The rules are completed first, so that one which only a fault imports is refused.
        with self._blamed():
            self.checker.rules.complete()
            return self.load_maker()

    @cached_property
    def fuzzing(self) -> Fuzzing:
        with self._blamed():
            return self.load_fuzzing()

    @cached_property
    def glossary(self) -> Glossary:
        with self._blamed():
            return self.load_glossary()

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        self.checker.rules.complete()
        return tuple(
            sorted(
                (*self.checker.rules, *delivery_rules(self.id)), key=lambda rule: (clause_order(rule.clause), rule.id)
            )
        )

    @property
    def clauses(self) -> Sequence[Clause]:
        own = self.checker.clauses
        return own if any(clause.id == CLAUSE.id for clause in own) else (CLAUSE, *own)

    @cached_property
    def faults(self) -> tuple[Fault, ...]:
        with self._blamed():
            self.maker.faults.complete()
        return tuple(sorted(self.maker.faults, key=lambda fault: (fault.rule.id, fault.name)))

    def rules_of(self, clause: Clause) -> tuple[Rule, ...]:
        return tuple(rule for rule in self.rules if clause.id == rule.clause or clause.id in rule.also)

    def _blamed(self) -> AbstractContextManager[None]:
        from mapcert.core.interface.registry import blaming

        return blaming(self.id)

    def __reduce__(self) -> tuple[Any, ...]:
        from mapcert.core.interface.registry import find_standard

        # Rules do not pickle, and a worker imports its own.
        return find_standard, (self.id,)


def clause_order(clause: str) -> tuple[tuple[bool, int, str], ...]:
    """8.2 before 8.10, and numbered clauses before appendices."""
    parts = re.findall(r"\d+|[^\d.]+", clause)
    return tuple((False, int(part), "") if part.isdecimal() else (True, 0, part) for part in parts)
