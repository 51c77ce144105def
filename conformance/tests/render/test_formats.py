"""Text, JSON, JUnit and SARIF."""

import hashlib
import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from jsonschema import ValidationError

from mapcert.core.report import Input, Severity, Status, Verdict
from mapcert.render.cases import cases
from mapcert.render.json import render_json
from mapcert.render.junit import render_junit
from mapcert.render.sarif import render_sarif
from mapcert.render.text import render_text
from tests.render.reports import MARKUP, finding, report, rich_report, rule, strict_validator, valid_json

UNDECIDED = rule("demo.crc", not_checked=("there is no CRC",), undecided=True)
WARNED = report([finding(severity="warning")])
GATES = {
    "clean": (report(rules=[rule()]), 0),
    "error": (report([finding()]), 1),
    "warning": (WARNED, 0),
    "warning that fails": (replace(WARNED, fail_on=Severity.WARNING), 1),
    "note": (report([finding(severity="note")], fail_on=Severity.WARNING), 0),
    "waived": (report([finding(exemption="waiver")]), 0),
    "one of two known": (report([finding(exemption="baseline"), finding()]), 1),
    "undecided": (report(rules=[UNDECIDED]), 3),
    "undecided behind a known error": (report([finding(exemption="baseline")], [UNDECIDED]), 3),
    "nothing checked": (report(rules=[rule(status=Status.NOT_APPLICABLE)], verdict=Verdict.INCONCLUSIVE), 3),
    "no evidence": (report(rules=[rule(), rule("demo.b", not_checked=("no survey",))]), 0),
}


def sarif_run(report):
    [run] = json.loads(render_sarif(report))["runs"]
    return run


@pytest.mark.parametrize(("gated", "code"), GATES.values(), ids=GATES)
def test_every_format_agrees_with_the_exit_code(gated, code):
    suite = ElementTree.fromstring(render_junit(gated)).find("testsuite")
    [invocation] = sarif_run(gated)["invocations"]
    assert gated.exit_code() == valid_json(gated)["exit_code"] == invocation["exitCode"] == code
    assert (int(suite.get("failures")) > 0, int(suite.get("errors")) > 0) == (code == 1, code == 3)
    assert invocation["executionSuccessful"] is (code != 3)


def test_text_gives_a_finding_on_one_line_and_the_verdict_last():
    lines = render_text(report([finding(offset=0xE4, expected="below 9")])).splitlines()
    assert lines[0] == "error  101.1 @0x00e4  track 2 is wrong (expected: below 9)  [8.1 demo.a]"
    assert lines[-1] == "T/DEMO 1: non-conformant (1 error, 0 warnings, 0 notes)"


def test_text_counts_warnings_apart_from_failures():
    assert "Rules: 0 passed, 0 failed, 1 with warnings, 0 not checked, 0 not applicable." in render_text(WARNED)


def test_text_says_what_was_left_out_exempted_and_changed():
    text = render_text(rich_report())
    for line in (
        "warning  link.csv:4 弧段 row 3 kind  link 17 has an odd kind  [8.1 demo.b]",
        "signal S2 faces away  [8.1 demo.a]  (waived)",
        "station 102 is not delivered  [demo.c]",
        "all or part of clauses 10;",
        "101.2  5 added, 0 removed, 1 changed\n    changed  signal X  position\n    and 5 more",
        "Against the baseline: 2 new, 0 known, 4 no longer found.",
        "Stale waiver: demo.a track 9 matches no finding.",
        "Expired waiver: demo.a ended on 2031-01-01",
    ):
        assert line in text


@pytest.mark.parametrize("render", [render_text, render_junit, render_sarif])
def test_findings_past_the_cap_are_owned_up_to(render):
    many = rule(findings=[finding()], count=1234, counts={Severity.ERROR: 1234})
    assert "demo.a has 1,234 findings, of which 1 are listed." in str(render(report([finding()], [many])))


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("render", [render_text, render_json, render_junit, render_sarif])
def test_no_text_of_a_delivery_can_steer_a_terminal(render, language):
    output = render(rich_report(MARKUP, language=language))
    text = output.decode() if isinstance(output, bytes) else output
    assert "planted" in text
    assert set(text).isdisjoint("\x1b\x00\x9b\u202e\udc80")


def test_a_delivery_cannot_add_a_line_to_the_text():
    forged = "\nT/DEMO 1: conformant (0 errors, 0 warnings, 0 notes)\n"
    assert render_text(rich_report(forged)).count("\n") == render_text(rich_report()).count("\n")


def test_json_keeps_a_deliverys_text_exactly():
    assert valid_json(rich_report(MARKUP))["findings"][2]["file"] == f"link{MARKUP}.csv"


@pytest.mark.parametrize("damage", [{"verdict": "fine"}, {"findings": [{"rule": "demo.a"}]}, {"inputs": [{"name": 1}]}])
def test_the_schema_rejects_a_wrong_report(damage):
    with pytest.raises(ValidationError):
        strict_validator().validate(valid_json(rich_report()) | damage)


def test_the_digest_is_that_of_the_maps_sha256sum_listing():
    inputs = [Input(name=name, size=1, sha256=name * 64) for name in "ba"]
    inputs.append(Input(name="c", size=1, sha256="c" * 64, role="profile"))
    listing = f"{'a' * 64}  a\n{'b' * 64}  b\n"
    assert report(inputs=tuple(inputs)).delivery_sha256 == hashlib.sha256(listing.encode()).hexdigest()


def test_junit_has_a_case_for_each_rule_and_keeps_markup_as_text():
    root = ElementTree.fromstring(render_junit(rich_report(MARKUP)))
    outcomes = {case.get("name"): [child.tag for child in case] for case in root.iter("testcase")}
    assert outcomes == {"demo.a": ["failure"], "demo.b": ["system-out"], "demo.c": ["skipped"]}
    assert "<img src=x id=planted>" in root.find(".//failure").text
    assert "Cure of demo.a." in root.find(".//failure").text


def test_a_rule_checked_in_part_is_no_passed_test():
    assert [case.outcome for case in cases(report(rules=[rule(not_checked=("one file is cut",))]))] == ["skipped"]


def test_sarif_gives_byte_regions_lines_and_exemptions():
    run = sarif_run(rich_report())
    binary, waived, row = run["results"]
    rules = run["tool"]["driver"]["rules"]
    assert [rules[result["ruleIndex"]]["id"] for result in run["results"]] == ["demo.a", "demo.a", "demo.b"]
    assert binary["locations"][0]["physicalLocation"]["region"] == {"startLine": 1, "byteOffset": 17, "byteLength": 4}
    assert row["locations"][0]["physicalLocation"]["region"] == {"startLine": 4}
    assert (binary["level"], binary["baselineState"], binary["suppressions"]) == ("error", "new", [])
    assert waived["suppressions"] == [{"kind": "external", "status": "accepted"}]
    assert [artifact["hashes"] for artifact in run["artifacts"]] == [{"sha-256": "ab" * 32}]


@pytest.mark.parametrize(("table", "region"), [(None, {"byteOffset": 8, "byteLength": 2}), ("Field", {})])
def test_sarif_gives_no_byte_region_for_an_offset_inside_a_tables_value(table, region):
    [result] = sarif_run(report([finding(table=table, row=1, offset=8, length=2)]))["results"]
    assert result["locations"][0]["physicalLocation"]["region"] == {"startLine": 1} | region


def test_sarif_makes_no_link_placeholder_or_scheme_of_a_deliverys_text():
    [result] = sarif_run(report([finding(file="c:站 1#.2", message="{0} [here](elsewhere)")]))["results"]
    assert result["message"]["text"] == "{{0}} [here] (elsewhere)"
    assert result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "c%3A%E7%AB%99%201%23.2"


def test_sarif_tells_findings_of_one_fingerprint_apart():
    results = sarif_run(report([finding(), finding()]))["results"]
    hashes = [result["partialFingerprints"]["primaryLocationLineHash"] for result in results]
    assert hashes == [f"{finding().fingerprint}:1", f"{finding().fingerprint}:2"]
