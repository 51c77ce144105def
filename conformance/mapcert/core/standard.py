"""A standard: a package with fixed rooms, each imported only when it is needed."""

import importlib
import importlib.util
import pkgutil
import re
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

from mapcert.core.fault import Fault
from mapcert.core.i18n import Text
from mapcert.core.reading import Reading
from mapcert.core.rule import Clause, Rule


@dataclass(frozen=True)
class Standard:
    """docs/extending.md lists the rooms, and what each must offer."""

    id: str
    designation: str
    title: Text
    package: str
    evidence: tuple[str, ...] = ()
    """Which of `--survey` and `--design-table` its rules read."""

    def has_room(self, name: str) -> bool:
        return importlib.util.find_spec(f"{self.package}.{name}") is not None

    def room(self, name: str) -> ModuleType:
        """Imports a room and, if it is a package, every module in it, so that nothing is listed by hand."""
        room = importlib.import_module(f"{self.package}.{name}")
        for module in pkgutil.iter_modules(getattr(room, "__path__", ())):
            importlib.import_module(f"{room.__name__}.{module.name}")
        return room

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(sorted(self.room("rules").RULES, key=lambda rule: (clause_order(rule.clause), rule.id)))

    @cached_property
    def clauses(self) -> tuple[Clause, ...]:
        return tuple(self.room("clauses").CLAUSES)

    @cached_property
    def readings(self) -> tuple[Reading[Any], ...]:
        groups = (value if isinstance(value, tuple) else (value,) for value in vars(self.room("readings")).values())
        return tuple(dict.fromkeys(value for group in groups for value in group if isinstance(value, Reading)))

    @cached_property
    def faults(self) -> tuple[Fault, ...]:
        return tuple(sorted(self.room("faults").FAULTS, key=lambda fault: (fault.rule.id, fault.name)))

    def rules_of(self, clause: Clause) -> tuple[Rule, ...]:
        return tuple(rule for rule in self.rules if clause.id == rule.clause or clause.id in rule.also)

    def __reduce__(self) -> tuple[Any, ...]:
        # Rules do not pickle, and a worker imports its own.
        return pkgutil.resolve_name, (f"{self.package}:STANDARD",)


def clause_order(clause: str) -> tuple[tuple[bool, int, str], ...]:
    """8.2 before 8.10, and numbered clauses before appendices."""
    parts = re.findall(r"\d+|[^\d.]+", clause)
    return tuple((False, int(part), "") if part.isdecimal() else (True, 0, part) for part in parts)
