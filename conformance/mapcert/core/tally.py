"""Counts one rule's outcomes exactly, and keeps the first findings."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any, Literal

from mapcert.core.exemptions import Exemptions, Waiver
from mapcert.core.report import Finding, Location, Severity, Status
from mapcert.core.rule import Rule
from mapcert.core.violation import Place, Value, Violation, ViolationSet
from mapcert.support.i18n import Text

Exemption = Literal["baseline", "waiver"]
WaiversByObject = Mapping[str | None, Sequence[Waiver]]

MAX_REASONS = 20
PICKED_AT_ONCE = 10_000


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
    waivers_used: Counter[Waiver] = field(default_factory=Counter)
    _known: Counter[int] | None = None
    _claims: defaultdict[Severity, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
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

    @property
    def in_baseline(self) -> int:
        return sum(claims.total() for claims in self._claims.values())

    def leave_out(self, reason: Text, *, undecided: bool = False) -> None:
        text = str(reason)
        if len(self.reasons) < MAX_REASONS or (undecided and not self.undecided):
            self.reasons[text] = None
        self.further_reasons |= text not in self.reasons
        self.undecided |= undecided

    def add(self, rule: Rule, violation: Violation, exemptions: Exemptions) -> None:
        severity = violation.severity or rule.severity
        fingerprint = violation.fingerprint(severity)
        self._known = exemptions.known(rule.id)
        exemption: Exemption | None = None
        if self._waived(violation.place, exemptions.waivers_of(rule.id)):
            exemption = "waiver"
        elif self._claim(severity, fingerprint):
            exemption = "baseline"
        self.fingerprints.append(fingerprint)
        self.counts[severity] += 1
        self.open_counts[severity] += exemption is None
        shelf = self._shelf(severity, exempt=exemption is not None)
        if len(shelf) < self.cap:
            shelf.append(_finding(rule, violation, severity, fingerprint, exemption))

    def add_set(self, rule: Rule, violations: ViolationSet, exemptions: Exemptions) -> None:
        severity = violations.severity or rule.severity
        fingerprints = violations.fingerprints(severity)
        if not fingerprints:
            return
        indexes = range(len(fingerprints))
        self._known = exemptions.known(rule.id)
        waived = self._waived_indexes(violations, indexes, exemptions.waivers_of(rule.id))
        exempt: dict[int, Exemption] = dict.fromkeys(waived, "waiver")
        for index in indexes if self._known else ():
            if index not in exempt and self._claim(severity, fingerprints[index]):
                exempt[index] = "baseline"
        self.fingerprints.extend(fingerprints)
        self.counts[severity] += len(fingerprints)
        self.open_counts[severity] += len(fingerprints) - len(exempt)
        for is_exempt, candidates in ((False, (i for i in indexes if i not in exempt)), (True, sorted(exempt))):
            shelf = self._shelf(severity, exempt=is_exempt)
            if picked := list(islice(candidates, self.cap - len(shelf))):
                for index, violation in zip(picked, violations.pick(picked), strict=True):
                    if violation.clause is None and violations.clause in rule.also:
                        violation = replace(violation, clause=violations.clause)
                    shelf.append(_finding(rule, violation, severity, fingerprints[index], exempt.get(index)))

    def merge(self, other: "Tally") -> None:
        self.applied |= other.applied
        for reason in other.reasons:
            self.leave_out(reason, undecided=other.undecided)
        self.further_reasons |= other.further_reasons
        if not other.fingerprints:
            return
        self.counts.update(other.counts)
        self.open_counts.update(other.open_counts)
        self.waivers_used.update(other.waivers_used)
        self.fingerprints.extend(other.fingerprints)
        overdrawn = self._take_over_claims(other)
        for finding in chain.from_iterable(other._listed.values()):
            if finding.exemption == "baseline" and overdrawn[finding.fingerprint]:
                overdrawn[finding.fingerprint] -= 1
                finding = replace(finding, exemption=None)
            shelf = self._shelf(finding.severity, exempt=finding.exemption is not None)
            if len(shelf) < self.cap:
                shelf.append(finding)

    def _take_over_claims(self, other: "Tally") -> Counter[str]:
        """Parts examined apart may each claim the same entry of the baseline. All claims but the first are new."""
        self._known = self._known or other._known
        overdrawn: Counter[str] = Counter()
        for severity, claims in other._claims.items():
            for fingerprint in claims.elements():
                if not self._claim(severity, fingerprint):
                    self.open_counts[severity] += 1
                    overdrawn[f"{fingerprint:016x}"] += 1
        return overdrawn

    def _shelf(self, severity: Severity, *, exempt: bool) -> list[Finding]:
        return self._listed.setdefault((exempt, severity.rank), [])

    def _claim(self, severity: Severity, fingerprint: int) -> bool:
        """Uses up one entry of the baseline, if one is left, so that it cannot cover a second finding like it."""
        if not self._known or self._claims[severity][fingerprint] >= self._known[fingerprint]:
            return False
        self._claims[severity][fingerprint] += 1
        return True

    def _waived(self, place: Place, waivers: WaiversByObject) -> bool:
        if not waivers:
            return False
        candidates = (waiver for object_ in {place.object, None} for waiver in waivers.get(object_, ()))
        matching = [waiver for waiver in candidates if waiver.covers_file(place.file)]
        self.waivers_used.update(matching)
        return any(not waiver.expired for waiver in matching)

    def _waived_indexes(self, violations: ViolationSet, everything: range, waivers: WaiversByObject) -> set[int]:
        waived: set[int] = set()
        for waiver in chain.from_iterable(waivers.values()):
            indexes = everything if waiver.object is None else sorted(violations.indexes_of(waiver.object))
            if waiver.file is not None:
                indexes = list(_in_file(violations, indexes, waiver))
            self.waivers_used[waiver] += len(indexes)
            if not waiver.expired:
                waived.update(indexes)
        return waived


def _in_file(violations: ViolationSet, indexes: Sequence[int], waiver: Waiver) -> Iterator[int]:
    for start in range(0, len(indexes), PICKED_AT_ONCE):
        batch = indexes[start : start + PICKED_AT_ONCE]
        for index, violation in zip(batch, violations.pick(batch), strict=True):
            if waiver.covers_file(violation.place.file):
                yield index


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
    """As JSON can hold it: no numpy scalar, no NaN and no infinity."""
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real) and math.isfinite(value):
        return float(value)
    return None if value is None else str(value)


def _resolved(place: Place) -> dict[str, Any]:
    names = ("file", "object", "field", "line", "table", "column", "row", "row_values")
    location = {name: getattr(place, name) for name in names}
    if place.position and abs(place.position[0]) <= 180 and abs(place.position[1]) <= 90:
        location["position"] = (round(float(place.position[0]), 8), round(float(place.position[1]), 8))
    if place.region:
        region = place.region()
        location |= {"offset": region.offset, "length": region.length, "excerpt": region.excerpt}
    return location
