"""Counts one rule's outcomes exactly, and keeps the first findings."""

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from mapcert.core.i18n import Message, Text
from mapcert.core.options import Exemptions
from mapcert.core.report import Finding, Location, Severity, Status
from mapcert.core.rule import Rule
from mapcert.core.violation import Place, Value, Violation, ViolationSet

Exemption = Literal["baseline", "waiver"]

MAX_REASONS = 20


@dataclass(slots=True)
class Tally:
    cap: int
    applied: bool = False
    undecided: bool = False
    reasons: dict[str, None] = field(default_factory=dict)
    further_reasons: bool = False
    counts: Counter[Severity] = field(default_factory=Counter)
    open_counts: Counter[Severity] = field(default_factory=Counter)
    fingerprints: "array[int]" = field(default_factory=lambda: array("Q"))
    waivers_used: Counter[str | None] = field(default_factory=Counter)
    _baseline_used: Counter[int] = field(default_factory=Counter)
    # Listed apart, so that exempt or mild findings cannot crowd out one that fails the run.
    _listed: dict[tuple[bool, int], list[Finding]] = field(default_factory=dict)

    @property
    def status(self) -> Status:
        if self.counts[Severity.ERROR] or self.counts[Severity.WARNING]:
            return Status.FAILED
        if self.reasons:
            return Status.NOT_CHECKED
        return Status.PASSED if self.applied else Status.NOT_APPLICABLE

    @property
    def findings(self) -> list[Finding]:
        return [finding for rank in sorted(self._listed) for finding in self._listed[rank]][: self.cap]

    def leave_out(self, reason: Text, *, undecided: bool = False) -> None:
        text = str(reason)
        if len(self.reasons) < MAX_REASONS or (undecided and not self.undecided):
            self.reasons[text] = None
        self.further_reasons |= text not in self.reasons
        self.undecided |= undecided

    def add(self, rule: Rule, violation: Violation, exemptions: Exemptions) -> None:
        severity = violation.severity or rule.severity
        fingerprint = violation.fingerprint(severity)
        waived = exemptions.waived.get(rule.id, frozenset())
        waivers = waived & {violation.place.object, None}
        self.waivers_used.update(waivers)
        exemption = "waiver" if waivers else self._in_baseline(rule, fingerprint, exemptions)
        self.fingerprints.append(fingerprint)
        self.counts[severity] += 1
        self.open_counts[severity] += exemption is None
        shelf = self._shelf(severity, exemption)
        if len(shelf) < self.cap:
            shelf.append(_finding(rule, violation, severity, fingerprint, exemption))

    def add_set(self, rule: Rule, violations: ViolationSet, exemptions: Exemptions) -> None:
        severity = violations.severity or rule.severity
        fingerprints = violations.fingerprints(severity)
        if not fingerprints:
            return
        exempt = self._exempt_indexes(rule, violations, fingerprints, exemptions)
        self.fingerprints.extend(fingerprints)
        self.counts[severity] += len(fingerprints)
        self.open_counts[severity] += len(fingerprints) - len(exempt)
        open_indexes = (index for index in range(len(fingerprints)) if index not in exempt)
        self._list(rule, violations, fingerprints, open_indexes, {})
        self._list(rule, violations, fingerprints, sorted(exempt), exempt)

    def merge(self, other: "Tally") -> None:
        self.applied |= other.applied
        for reason in other.reasons:
            self.leave_out(reason, undecided=other.undecided)
        self.further_reasons |= other.further_reasons
        if other.fingerprints:
            self.counts.update(other.counts)
            self.open_counts.update(other.open_counts)
            self.waivers_used.update(other.waivers_used)
            self._baseline_used.update(other._baseline_used)
            self.fingerprints.extend(other.fingerprints)
            for rank, findings in other._listed.items():
                shelf = self._listed.setdefault(rank, [])
                shelf += findings[: self.cap - len(shelf)]

    def _shelf(self, severity: Severity, exemption: Exemption | None) -> list[Finding]:
        return self._listed.setdefault((exemption is not None, list(Severity).index(severity)), [])

    def _in_baseline(self, rule: Rule, fingerprint: int, exemptions: Exemptions) -> Exemption | None:
        known = exemptions.baseline.get(rule.id)
        if not known or self._baseline_used[fingerprint] >= known[fingerprint]:
            return None
        self._baseline_used[fingerprint] += 1
        return "baseline"

    def _exempt_indexes(
        self, rule: Rule, violations: ViolationSet, fingerprints: Sequence[int], exemptions: Exemptions
    ) -> dict[int, Exemption]:
        exempt: dict[int, Exemption] = {}
        for object_ in exemptions.waived.get(rule.id, ()):
            for index in range(len(fingerprints)) if object_ is None else violations.indexes_of(object_):
                exempt[index] = "waiver"
                self.waivers_used[object_] += 1
        if exemptions.baseline.get(rule.id):
            for index, fingerprint in enumerate(fingerprints):
                if index not in exempt and self._in_baseline(rule, fingerprint, exemptions):
                    exempt[index] = "baseline"
        return exempt

    def _list(
        self,
        rule: Rule,
        violations: ViolationSet,
        fingerprints: Sequence[int],
        candidates: Iterable[int],
        exempt: dict[int, Exemption],
    ) -> None:
        severity = violations.severity or rule.severity
        shelf = self._shelf(severity, "baseline" if exempt else None)
        indexes = [index for _, index in zip(range(self.cap - len(shelf)), candidates, strict=False)]
        if indexes:
            for index, violation in zip(indexes, violations.pick(indexes), strict=True):
                shelf.append(_finding(rule, violation, severity, fingerprints[index], exempt.get(index)))


def _finding(
    rule: Rule, violation: Violation, severity: Severity, fingerprint: int, exemption: Exemption | None
) -> Finding:
    return Finding(
        rule=rule.id,
        clause=violation.clause or rule.clause,
        severity=severity,
        message=str(violation.message),
        expected=_shown(violation.expected),
        actual=_shown(violation.actual),
        related=tuple(Location(**_resolved(place)) for place in violation.related),
        fingerprint=f"{fingerprint:016x}",
        exemption=exemption,
        **_resolved(violation.place),
    )


def _shown(value: Value) -> str | int | float | None:
    # JSON has no NaN and no infinity.
    if isinstance(value, Message) or (isinstance(value, float) and not math.isfinite(value)):
        return str(value)
    return value


def _resolved(place: Place) -> dict[str, Any]:
    names = ("file", "object", "field", "line", "table", "column", "row", "row_values")
    location = {name: getattr(place, name) for name in names}
    if place.position and abs(place.position[0]) <= 180 and abs(place.position[1]) <= 90:
        location["position"] = (round(float(place.position[0]), 8), round(float(place.position[1]), 8))
    if place.region:
        region = place.region()
        location |= {"offset": region.offset, "length": region.length, "excerpt": region.excerpt}
    return location
