"""Counts one rule's outcomes exactly, and keeps the first findings."""

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from numbers import Integral, Real
from typing import Any, Literal, NamedTuple

from mapcert.core.exemptions import Exemptions, Known, Waiver
from mapcert.core.report import Finding, Location, Registered, Severity, Status
from mapcert.core.rule import Rule
from mapcert.core.violation import Extent, NotChecked, Place, Value, Violation, ViolationSet
from mapcert.support.i18n import Text

Exemption = Literal["baseline", "waiver"]
WaiversByObject = Mapping[str | None, Sequence[Waiver]]

MAX_REASONS = 20
REGISTERED_AT_ONCE = 10_000


class ExemptError(NamedTuple):
    file: str
    by: Exemption
    accepts_unchecked: bool


class _Claim(NamedTuple):
    severity: Severity
    fingerprint: int
    extent: Extent | None


@dataclass(slots=True)
class Tally:
    cap: int
    applied: bool = False
    undecided: bool = False
    reasons: dict[str, None] = field(default_factory=dict)
    further_reasons: bool = False
    hidden_by: set[tuple[str, ...]] = field(default_factory=set)
    """For each time that a fault kept other objects from this rule: the files that hold the fault, if known."""
    exempt_errors: set[ExemptError] = field(default_factory=set)
    counts: Counter[Severity] = field(default_factory=Counter)
    open_counts: Counter[Severity] = field(default_factory=Counter)
    fingerprints: "array[int]" = field(default_factory=lambda: array("Q"))
    extents: dict[int, Extent] = field(default_factory=dict)
    """By the index in `fingerprints`."""
    waivers_used: Counter[Waiver] = field(default_factory=Counter)
    keeps_register: bool = False
    register: list[Registered] = field(default_factory=list)
    _known: Known | None = None
    _claims: list[_Claim] = field(default_factory=list)
    _taken: defaultdict[int, set[int]] = field(default_factory=lambda: defaultdict(set))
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
        return len(self._claims)

    def pass_over(self, gap: NotChecked) -> None:
        self.leave_out(gap.reason)
        if type(gap) is NotChecked:
            self.hidden_by.add(gap.files)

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
        if waivers := self._waivers_for(violation.place, exemptions.waivers_of(rule.id)):
            exemption = "waiver"
        elif self._known and self._claim(severity, fingerprint, violation.extent, exemptions, lambda: violation):
            exemption = "baseline"
        if exemption and severity is Severity.ERROR:
            accepted = any(waiver.accepts_unchecked for waiver in waivers)
            self.exempt_errors.add(ExemptError(violation.place.file, exemption, accepted))
        if violation.extent:
            self.extents[len(self.fingerprints)] = violation.extent
        self.fingerprints.append(fingerprint)
        self.counts[severity] += 1
        self.open_counts[severity] += exemption is None
        shelf = self._shelf(severity, exempt=exemption is not None)
        if len(shelf) < self.cap:
            shelf.append(_finding(rule, violation, severity, fingerprint, exemption))
        if self.keeps_register:
            self.register.append(Registered(_finding(rule, _brief(violation), severity, fingerprint, exemption)))

    def add_set(self, rule: Rule, violations: ViolationSet, exemptions: Exemptions) -> None:
        severity = violations.severity or rule.severity
        fingerprints = violations.fingerprints(severity)
        if not fingerprints:
            return
        indexes, extents = range(len(fingerprints)), violations.extents()
        self._known = exemptions.known(rule.id)
        waived = self._waived_indexes(violations, indexes, exemptions.waivers_of(rule.id))
        exempt: dict[int, Exemption] = dict.fromkeys(waived, "waiver")
        for index in indexes if self._known else ():
            extent, build = extents[index] if extents else None, partial(_one_of, violations, index)
            if index not in exempt and self._claim(severity, fingerprints[index], extent, exemptions, build):
                exempt[index] = "baseline"
        if exempt and severity is Severity.ERROR:
            files = violations.files()
            self.exempt_errors |= {ExemptError(files[i], by, waived.get(i, False)) for i, by in exempt.items()}
        self.extents.update(enumerate(extents or (), len(self.fingerprints)))
        self.fingerprints.extend(fingerprints)
        self.counts[severity] += len(fingerprints)
        self.open_counts[severity] += len(fingerprints) - len(exempt)

        def findings(picked: Sequence[int], shorten: Callable[[Violation], Violation]) -> Iterator[Finding]:
            for index, violation in zip(picked, violations.pick(picked), strict=True):
                if violation.clause is None and violations.clause in rule.also:
                    violation = replace(violation, clause=violations.clause)
                yield _finding(rule, shorten(violation), severity, fingerprints[index], exempt.get(index))

        for is_exempt, candidates in ((False, (i for i in indexes if i not in exempt)), (True, sorted(exempt))):
            shelf = self._shelf(severity, exempt=is_exempt)
            if picked := list(islice(candidates, self.cap - len(shelf))):
                shelf += findings(picked, lambda whole: whole)
        for start in indexes[::REGISTERED_AT_ONCE] if self.keeps_register else ():
            part = indexes[start : start + REGISTERED_AT_ONCE]
            self.register += map(Registered, findings(part, _brief), violations.geometries(part))

    def merge(self, other: "Tally") -> None:
        self.applied |= other.applied
        for reason in other.reasons:
            self.leave_out(reason, undecided=other.undecided)
        self.further_reasons |= other.further_reasons
        self.hidden_by |= other.hidden_by
        if not other.fingerprints:
            return
        self.counts.update(other.counts)
        self.open_counts.update(other.open_counts)
        self.waivers_used.update(other.waivers_used)
        self.exempt_errors |= other.exempt_errors
        self.extents.update((len(self.fingerprints) + index, extent) for index, extent in other.extents.items())
        self.fingerprints.extend(other.fingerprints)
        overdrawn = self._take_over_claims(other)
        unpaid = overdrawn.copy()
        self.register += (Registered(_settled(finding, unpaid), geometry) for finding, geometry in other.register)
        for finding in chain.from_iterable(other._listed.values()):
            finding = _settled(finding, overdrawn)
            shelf = self._shelf(finding.severity, exempt=finding.exemption is not None)
            if len(shelf) < self.cap:
                shelf.append(finding)

    def _take_over_claims(self, other: "Tally") -> Counter[str]:
        """Parts examined apart may each claim the same entry of the baseline. All claims but the first are new."""
        self._known = self._known or other._known
        overdrawn: Counter[str] = Counter()
        for claim in other._claims:
            if not self._take(claim):
                self.open_counts[claim.severity] += 1
                overdrawn[f"{claim.fingerprint:016x}"] += 1
        return overdrawn

    def _shelf(self, severity: Severity, *, exempt: bool) -> list[Finding]:
        return self._listed.setdefault((exempt, severity.rank), [])

    def _claim(
        self,
        severity: Severity,
        fingerprint: int,
        extent: Extent | None,
        exemptions: Exemptions,
        violation: Callable[[], Violation],
    ) -> bool:
        known, baseline = self._known, exemptions.baseline
        if not known or not baseline or fingerprint not in known.fingerprints:
            return False
        if self._take(_Claim(severity, fingerprint, extent)):
            return True
        is_unchanged = baseline.is_of_these_files or (
            extent is not None
            and fingerprint in known.messages
            and known.restates(fingerprint, str(violation().message))
        )
        return is_unchanged and self._take(_Claim(severity, fingerprint, None))

    def _take(self, claim: _Claim) -> bool:
        """Uses up one entry of the baseline, if one is left, so that it cannot cover a second finding like it."""
        taken = self._taken[claim.fingerprint]
        entry = self._known.entry_for(claim.fingerprint, claim.extent, taken) if self._known else None
        if entry is not None:
            taken.add(entry)
            self._claims.append(claim)
        return entry is not None

    def _waivers_for(self, place: Place, waivers: WaiversByObject) -> list[Waiver]:
        """Those in force."""
        if not waivers:
            return []
        candidates = (waiver for object_ in {place.object, None} for waiver in waivers.get(object_, ()))
        matching = [waiver for waiver in candidates if waiver.covers_file(place.file)]
        self.waivers_used.update(matching)
        return [waiver for waiver in matching if not waiver.expired]

    def _waived_indexes(self, violations: ViolationSet, everything: range, waivers: WaiversByObject) -> dict[int, bool]:
        """Each with whether a waiver accepts what it leaves unchecked."""
        waived: dict[int, bool] = {}
        for waiver in chain.from_iterable(waivers.values()):
            indexes = everything if waiver.object is None else sorted(violations.indexes_of(waiver.object))
            if waiver.file is not None:
                files = violations.files()
                indexes = [index for index in indexes if waiver.covers_file(files[index])]
            self.waivers_used[waiver] += len(indexes)
            if not waiver.expired:
                waived.update((index, waived.get(index) or waiver.accepts_unchecked) for index in indexes)
        return waived


def _settled(finding: Finding, overdrawn: Counter[str]) -> Finding:
    if finding.exemption != "baseline" or not overdrawn[finding.fingerprint]:
        return finding
    overdrawn[finding.fingerprint] -= 1
    return replace(finding, exemption=None)


def _brief(violation: Violation) -> Violation:
    region = violation.place.region
    bare = (lambda: replace(region(), excerpt=None)) if region else None
    return replace(violation, place=replace(violation.place, region=bare, row_values=None), related=())


def _one_of(violations: ViolationSet, index: int) -> Violation:
    [violation] = violations.pick([index])
    return violation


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
        unit=violation.unit,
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
