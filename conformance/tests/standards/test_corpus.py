"""Each case of the corpus gives exactly its findings."""

import json
import subprocess
import sys
from collections import Counter

import pytest

from mapcert.core.interface.registry import find_standard, standards
from mapcert.make.specimen import sample
from tests.checking import check
from tests.standards.places import EXPECTED, changed, elsewhere
from tools.generated import ROOT

CORPUS = ROOT / "corpus"
CASES = json.loads((CORPUS / "manifest.json").read_bytes())["cases"]
IMPLAUSIBLE = ("vstr021/valid/dead-end", "camet04010/valid/full", "gbt35645/valid/empty-values")
"""Valid cases that go so far that they get warnings."""
each_standard = pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)


def each_case(kind):
    return pytest.mark.parametrize("case", [c for c in CASES if f"/{kind}/" in c["path"]], ids=lambda c: c["path"])


def judged(case):
    words = case.get("arguments", [])
    pairs = list(zip(words[::2], words[1::2], strict=True))
    paths = {name: [CORPUS / value for option, value in pairs if option == name] for name, _value in pairs}
    report = check(
        CORPUS / case["path"],
        profile=paths.get("--profile", [None])[0],
        previous=paths.get("--previous", [None])[0],
        surveys=paths.get("--survey", ()),
        survey_kind=dict(pairs).get("--survey-kind"),
        design_tables=paths.get("--design-table", ()),
        draw=True,
    )
    assert (report.standard, report.verdict) == (case["standard"], case["verdict"])
    return report


@each_standard
def test_the_corpus_holds_every_sample_and_fault(standard):
    faults = {fault.name for fault in standard.faults if fault.in_corpus}
    names = (*(f"valid/{name}" for name in ("sample", *standard.maker.edge_cases)), *(f"invalid/{n}" for n in faults))
    assert {case["path"] for case in CASES if case["standard"] == standard.id} == {f"{standard.id}/{n}" for n in names}
    assert EXPECTED[standard.id].keys() <= faults


@each_case("valid")
def test_a_valid_case_has_no_finding_unless_it_is_implausible(case):
    findings = judged(case).findings
    assert bool(findings) == (case["path"] in IMPLAUSIBLE), findings[:1]


@each_case("invalid")
def test_a_fault_gives_exactly_its_rules_and_places(case):
    standard, report = find_standard(case["standard"]), judged(case)
    [fault] = (each for each in standard.faults if case["path"].endswith(f"/{each.name}"))
    expected = EXPECTED[standard.id].get(fault.name, {})
    own = [finding for finding in report.findings if finding.rule == fault.rule.id]
    others = Counter(finding.rule.partition(".")[2] for finding in report.findings if finding not in own)
    assert others == expected.get("also", {})
    if fault.undecided:
        undecided = {rule.id.partition(".")[2] for rule in report.rules if rule.undecided}
        assert (own, undecided) == ([], {fault.rule.id.partition(".")[2], *expected.get("undecided", ())})
        return
    assert min((finding.severity for finding in own), key=lambda each: each.rank) == (
        fault.severity or fault.rule.severity
    )
    if "at" in expected:
        assert sorted(finding.object or "" for finding in own) == sorted(expected["at"])
        return
    assert len(own) == expected.get("count", 1)
    assert elsewhere(own, changed_by(standard, fault) or {None}) == []


def changed_by(standard, fault):
    faulty = sample(standard, fault=fault)
    sound = standard.maker.edge_cases[fault.sample]() if fault.sample else sample(standard).draft
    return changed(standard, faulty.evidence.previous or sound, faulty.draft)


@each_standard
def test_the_command_runs_every_rule_and_loads_nothing_that_makes_or_fuzzes_maps(standard, tmp_path):
    """In a process of its own: here the faults are loaded, and would bring their rules along."""
    script = "import atexit, sys, mapcert.cli; atexit.register(lambda: print(*sys.modules)); mapcert.cli.main()"
    command = [sys.executable, "-c", script, "check", CORPUS / standard.id / "valid/sample", "--out", tmp_path]
    modules = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()[-1].decode().split()
    rules = json.loads((tmp_path / "report.json").read_bytes())["rules"]
    assert [rule["id"] for rule in rules] == [rule.id for rule in standard.rules]
    assert [name for name in modules if name.startswith("mapcert.") and {"make", "fuzz"} & {*name.split(".")}] == []
