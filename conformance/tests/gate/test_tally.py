"""Counting, capping, and the matching of baselines and waivers."""

import pickle
from array import array
from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mapcert.core.exemptions import Baseline, Exemptions, Known, Waiver
from mapcert.core.report import Input, Severity, Status
from mapcert.core.rule import Rule, Topic
from mapcert.core.tally import MAX_REASONS, Tally
from mapcert.core.violation import Extent, Place, Violation, ViolationSet
from mapcert.support.i18n import Message

RULE = Rule(id="demo.a", clause="1", topic=Topic.RANGE, title="", cure="", subject=object, check=iter)


class Listed(ViolationSet):
    def __init__(self, violations):
        self.violations, self.severity, self.picked = violations, violations[0].severity, 0

    def fingerprints(self, severity):
        return array("Q", (violation.fingerprint(severity) for violation in self.violations))

    def extents(self):
        return [each.extent for each in self.violations] if self.violations[0].extent else None

    def files(self):
        return [violation.place.file for violation in self.violations]

    def indexes_of(self, object_):
        return (index for index, violation in enumerate(self.violations) if violation.place.object == object_)

    def pick(self, indexes):
        assert list(indexes) == sorted(set(indexes))
        self.picked += len(indexes)
        return [self.violations[index] for index in indexes]


def violation(object_, actual=1, severity=None, file="101.1", **place):
    return Violation(Place(file, object=object_, **place), "wrong", actual=actual, severity=severity)


def waiver(object_=None, rule=RULE.id, **fields):
    return Waiver(rule=rule, object=object_, reason="agreed", expiry=date(2030, 1, 1), **fields)


def exemptions(known=(), waivers=(), rule=RULE.id):
    fingerprints = Counter(each.fingerprint(each.severity or RULE.severity) for each in known)
    source = Input(name="old.json", size=0, sha256="")
    baseline = Baseline(source=source, standard="demo", created="", rules={rule: Known(fingerprints)})
    return Exemptions(baseline=baseline, waivers=tuple(waivers))


def one_by_one(violations, exempt, cap):
    tally = Tally(cap)
    for each in violations:
        tally.add(RULE, each, exempt)
    return tally


def as_sets(violations, exempt, cap):
    tally = Tally(cap)
    for severity in dict.fromkeys(each.severity for each in violations):
        tally.add_set(RULE, Listed([each for each in violations if each.severity == severity]), exempt)
    return tally


def on_workers(violations, exempt, cap):
    tally = Tally(cap)
    for start in range(0, len(violations), 2):
        part = one_by_one(violations[start : start + 2], pickle.loads(pickle.dumps(exempt)), cap)
        tally.merge(pickle.loads(pickle.dumps(part)))
    return tally


@pytest.fixture(params=[one_by_one, as_sets, on_workers], scope="module")
def tallied(request):
    return lambda violations, known=(), waivers=(), cap=3: request.param(violations, exemptions(known, waivers), cap)


def listed(tally):
    return [(finding.object, finding.exemption) for finding in tally.findings]


def test_counts_are_exact_past_the_cap(tallied):
    tally = tallied([violation(f"track {n}") for n in range(10)])
    assert (tally.counts, len(tally.fingerprints)) == ({"error": 10}, 10)
    assert listed(tally) == [("track 0", None), ("track 1", None), ("track 2", None)]


def test_a_new_finding_behind_the_cap_fails_and_is_listed_first(tallied):
    old = [violation(f"track {n}") for n in range(10)]
    tally = tallied([*old, violation("track 99")], known=old)
    assert (tally.open_counts.total(), tally.in_baseline) == (1, 10)
    assert listed(tally) == [("track 99", None), ("track 0", "baseline"), ("track 1", "baseline")]


def test_a_new_finding_in_place_of_a_mended_one_fails(tallied):
    old = [violation(f"track {n}") for n in range(10)]
    assert tallied([*old[:9], violation("track 99")], known=old).open_counts.total() == 1


def test_a_finding_that_only_moved_is_known(tallied):
    before = violation("7", table="link", column="kind", row=3, line=4, file="a.csv")
    after = violation("7", table="link", column="kind", row=90, line=91, file="b.csv")
    assert listed(tallied([after], known=[before])) == [("7", "baseline")]


@pytest.mark.parametrize(
    "changed",
    [{"actual": 2}, {"severity": Severity.WARNING}, {"file": "102.1"}, {"field": "length"}],
    ids=lambda changed: next(iter(changed)),
)
def test_another_fault_of_the_same_object_is_new(tallied, changed):
    assert tallied([violation("track 1", **changed)], known=[violation("track 1")]).open_counts.total() == 1


def test_one_entry_of_a_baseline_covers_one_finding(tallied):
    twin = violation(None)
    tally = tallied([twin] * 5, known=[twin] * 3, cap=9)
    assert (tally.open_counts.total(), tally.in_baseline) == (2, 3)
    assert listed(tally) == [(None, None)] * 2 + [(None, "baseline")] * 3


def stretch(size, things, message="wrong"):
    return replace(violation("run"), extent=Extent(size, things), message=message)


def open_among(found, tally_of, known, **baseline):
    source = Input(name="old.json", size=0, sha256="")
    exempt = Exemptions(baseline=Baseline(source=source, standard="", created="", rules={RULE.id: known}, **baseline))
    return tally_of(found, exempt, 9).open_counts.total()


each_way = pytest.mark.parametrize("tally_of", [one_by_one, as_sets, on_workers])
RUN = stretch(0, 1).fingerprint(RULE.severity)


@each_way
@pytest.mark.parametrize(
    ("found", "new"),
    [
        ([(45, 3)], 0),
        ([(45.4, 3)], 0),
        ([(45.5, 3)], 1),
        ([(45, 4)], 1),
        ([(1, 1), (45, 3)], 0),
        ([(45, 3), (10, 1), (2, 1)], 1),
        ([(11, 1), (12, 1)], 1),
    ],
)
def test_a_known_finding_covers_no_graver_or_wider_one(tally_of, found, new):
    known = Known(Counter({RUN: 2}), {RUN: [Extent(45, 3), Extent(10, 1)]})
    assert open_among([stretch(*each) for each in found], tally_of, known) == new


@each_way
@pytest.mark.parametrize(
    ("found", "same_files", "new"),
    [
        (stretch(45, 1), False, 0),
        (stretch(500, 90, "90 fixes lie up to 500.0 m off"), False, 1),
        (stretch(45, 7, "7 fixes lie up to 45.0 m off"), False, 0),
        (stretch(45, 7), True, 0),
    ],
)
def test_a_finding_stored_without_its_extent_covers_one_thing_or_the_same_figures(tally_of, found, same_files, new):
    known = Known(Counter({RUN: 1}), messages={RUN: ["7 个定位点偏离达 45.0 m"]})
    assert open_among([found], tally_of, known, is_of_these_files=same_files) == new


def test_exemptions_of_another_rule_exempt_nothing():
    found = violation("track 1")
    exempt = exemptions([found], [waiver(rule="demo.b")], rule="demo.b")
    assert listed(one_by_one([found], exempt, 3)) == [("track 1", None)]


def test_an_error_is_not_crowded_out_by_warnings(tallied):
    tally = tallied([*(violation(f"w{n}", severity=Severity.WARNING) for n in range(6)), violation("e")])
    assert [finding.object for finding in tally.findings] == ["e", "w0", "w1"]


def test_a_waiver_covers_its_object_past_the_cap_and_no_namesake(tallied):
    waived = waiver("track 1")
    tally = tallied([*(violation(f"track 1{n}") for n in range(6)), violation("track 1")], waivers=[waived])
    assert (tally.open_counts.total(), tally.waivers_used[waived], tally.status) == (6, 1, Status.FAILED)


def test_a_waiver_for_one_file_leaves_the_other_stations(tallied):
    found = [violation("track 1", file=name) for name in ("v2/101.1", "v2/1101.1", "v2/102.1")]
    tally = tallied(found, waivers=[waiver("track 1", file="101.1")])
    assert [finding.file for finding in tally.findings if finding.exemption] == ["v2/101.1"]


def test_an_expired_waiver_exempts_nothing_and_says_what_it_matched(tallied):
    expired = waiver(expired=True)
    tally = tallied([violation("a"), violation(None)], waivers=[expired])
    assert (tally.open_counts.total(), tally.waivers_used[expired]) == (2, 2)


def test_a_waiver_written_twice_counts_each_finding_once(tallied):
    assert tallied([violation("a")], waivers=[waiver("a"), waiver("a")]).waivers_used[waiver("a")] == 1


violations = st.builds(
    violation,
    st.sampled_from(["a", "b", None]),
    actual=st.integers(0, 1),
    severity=st.sampled_from([Severity.ERROR, Severity.WARNING]),
    file=st.sampled_from("xy"),
)
waivers = st.builds(waiver, st.sampled_from(["a", "c", None]), file=st.sampled_from(["x", None]), expired=st.booleans())


@settings(max_examples=60)
@given(st.lists(violations, max_size=14), st.lists(violations, max_size=14), st.lists(waivers, max_size=2))
def test_what_stays_open_is_the_multiset_difference(tallied, found, known, waivers):
    def is_waived(each):
        valid = (w for w in waivers if not w.expired)
        return any(w.object in (None, each.place.object) and w.file in (None, each.place.file) for w in valid)

    new = Counter(each for each in found if not is_waived(each)) - Counter(known)
    tally = tallied(found, known, waivers, cap=20)
    assert +tally.open_counts == Counter(each.severity for each in new.elements())
    assert tally.counts == Counter(each.severity for each in found)
    assert sum(not finding.exemption for finding in tally.findings) == new.total()


def test_a_set_builds_only_the_findings_that_may_be_listed():
    many = Listed([violation(str(n)) for n in range(1000)])
    Tally(5).add_set(RULE, many, exemptions(known=many.violations[:500]))
    assert many.picked == 10


def test_an_undecided_reason_is_kept_however_many_come_before():
    tally, other = Tally(1), Tally(1)
    for number in range(MAX_REASONS + 5):
        tally.leave_out(f"reason {number}")
    other.leave_out("no CRC", undecided=True)
    tally.merge(other)
    assert (tally.undecided, tally.further_reasons, "no CRC" in tally.reasons) == (True, True, True)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(np.int64(7), 7), (np.float32(0.5), 0.5), (float("nan"), "nan"), (Message("mapcert", "far"), "far"), ("", "")],
)
def test_values_are_kept_as_json_can_hold_them(value, shown):
    [finding] = one_by_one([violation("a", actual=value)], Exemptions(), 1).findings
    assert (finding.actual, type(finding.actual)) == (shown, type(shown))
