"""Findings that stand in the report and do not fail the run: those of a baseline, and those that are waived."""

import math
import re
import struct
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from mapcert.core.report import Input
from mapcert.core.violation import Extent

EXTENT = struct.Struct("<dI")
"""As a report stores it."""

GROWTH = 1.01
"""A size may grow this much, as it does by rounding, and be the same."""

SINGLE = Extent(math.inf, 1)
"""What a finding that was stored without its extent is sure to have covered."""


@dataclass(frozen=True)
class Known:
    """One rule's findings in a baseline."""

    fingerprints: Counter[int]
    """Each as often as it was found."""
    extents: Mapping[int, Sequence[Extent]] = field(default_factory=dict)
    messages: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """Of the findings that are listed and have no extent."""

    def entry_for(self, fingerprint: int, extent: Extent | None, taken: set[int]) -> int | None:
        """Which of this fingerprint's entries covers a finding: the tightest that is not taken."""
        if len(taken) >= self.fingerprints[fingerprint]:
            return None
        stored = self.extents.get(fingerprint)
        if stored is None:
            return len(taken) if extent is None or covers(SINGLE, extent) else None
        free = (index for index in range(len(stored)) if index not in taken)
        fitting = (index for index in free if extent is None or covers(stored[index], extent))
        return min(fitting, key=lambda index: stored[index][::-1], default=None)

    def restates(self, fingerprint: int, message: str) -> bool:
        """Whether a finding stored without its extent gave the same figures, in whichever language."""
        return any(_figures(earlier) <= _figures(message) for earlier in self.messages.get(fingerprint, ()))


def covers(known: Extent, found: Extent) -> bool:
    return found.things <= known.things and not abs(found.size) > abs(known.size) * GROWTH


def _figures(message: str) -> set[str]:
    return set(re.findall(r"[0-9]+(?:[.,][0-9]+)*", message))


@dataclass(frozen=True, kw_only=True)
class Baseline:
    source: Input
    standard: str
    created: str
    rules: Mapping[str, Known]
    """By rule id."""
    judged: frozenset[str] = frozenset()
    """The SHA-256 of each file of the map and the evidence that it was made from."""
    is_of_these_files: bool = False
    """It was made from the very files that are being checked, so that no finding can have grown."""


@dataclass(frozen=True, kw_only=True)
class Waiver:
    rule: str
    object: str | None = None
    """None stands for every object, and for findings that name none."""
    file: str | None = None
    reason: str
    expiry: date
    expired: bool = False
    accepts_unchecked: bool = False
    """It accepts that the fault keeps other objects from being judged."""

    def covers_file(self, name: str) -> bool:
        """Leading folders may be left out, since they change from release to release."""
        return self.file is None or f"/{name}".endswith(f"/{self.file}")


@dataclass(frozen=True, kw_only=True)
class Exemptions:
    baseline: Baseline | None = None
    waivers: tuple[Waiver, ...] = ()
    waivers_source: Input | None = None

    def known(self, rule: str) -> Known | None:
        return self.baseline.rules.get(rule) if self.baseline else None

    def waivers_of(self, rule: str) -> Mapping[str | None, list[Waiver]]:
        """By object; expired ones too, so that the report can say what they no longer cover."""
        return self._waivers_by_rule.get(rule, {})

    @cached_property
    def _waivers_by_rule(self) -> dict[str, dict[str | None, list[Waiver]]]:
        index: dict[str, dict[str | None, list[Waiver]]] = {}
        for waiver in dict.fromkeys(self.waivers):
            index.setdefault(waiver.rule, {}).setdefault(waiver.object, []).append(waiver)
        return index
