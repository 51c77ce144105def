"""Baselines, waivers and --fail-on, through the command line."""

import json
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.render.reports import strict_validator

WAIVER = """[[waiver]]
rule = "vstr021.signal-attributes"
object = "signal X"
reason = "已与业主商定"
expiry = 2999-12-31
"""


@pytest.fixture
def check(run):
    def check(*arguments):
        result = run("check", *arguments, "--format", "json")
        report = json.loads(result.out)
        strict_validator().validate(report)
        assert report["exit_code"] == result.code
        return report

    return check


@pytest.fixture
def baseline(run, maps):
    run("check", maps.bad, "--out", "old", "--lang", "zh")
    return Path("old/report.json")


def waivers(text, encoding="utf-8"):
    Path("waivers.toml").write_bytes(text.encode(encoding))
    return "--waivers", "waivers.toml"


def outcome(report):
    return report["exit_code"], report["verdict"]


def test_fail_on_warning_changes_the_exit_code_alone(check, maps):
    assert outcome(check(maps.warned)) == (0, "conformant")
    assert outcome(check(maps.warned, "--fail-on", "warning")) == (1, "conformant")
    assert outcome(check(maps.unsealed, "--fail-on", "warning")) == (3, "inconclusive")


def test_a_known_finding_passes_though_its_record_moved(check, maps, baseline):
    report = check(maps.moved, "--baseline", baseline)
    [before], [after] = (
        json.loads(baseline.read_bytes())["findings"],
        [f for f in report["findings"] if "exemption" in f],
    )
    assert outcome(report) == (0, "non-conformant")
    assert before["offset"] != after["offset"]


def test_a_new_finding_fails(check, maps, baseline):
    report = check(maps.worse, "--baseline", baseline)
    assert outcome(report) == (1, "non-conformant")
    assert [report["baseline"][key] for key in ("new", "known", "gone")] == [1, 1, 0]


def test_a_mended_finding_is_counted(check, maps, baseline):
    assert check(maps.good, "--baseline", baseline)["baseline"]["gone"] == 1


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "gb18030"])
def test_a_baseline_is_read_as_powershell_redirects_it(check, maps, baseline, encoding):
    baseline.write_bytes(baseline.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert check(maps.bad, "--baseline", baseline)["exit_code"] == 0


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"schema_version": 1', '"schema_version": 2', "format version 2"),
        ('"standard": "vstr021"', '"standard": "qhs1048"', "is a report under qhs1048"),
        ('"count": 1', '"count": 2', "not a whole JSON report"),
        ('"rules"', '"laws"', "not a whole JSON report"),
        ("{", "[", "not a whole JSON report"),
    ],
)
def test_an_unusable_baseline_is_refused(run, maps, baseline, old, new, cause):
    baseline.write_text(baseline.read_text("utf-8").replace(old, new), "utf-8")
    result = run("check", maps.bad, "--baseline", baseline)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


@pytest.mark.parametrize(
    ("old", "new", "encoding"),
    [
        ("", "", "utf-8"),
        ("\n", "\r\n", "utf-8-sig"),
        ("\n", "\r\n", "utf-16"),
        ("\n", "\r", "gb18030"),
        ("2999-12-31", '"2999/12/31"', "utf-8"),
        ("2999-12-31", '"２９９９年12月31日"', "utf-8"),
        ("2999-12-31", "2999-12-31T00:00:00", "utf-8"),
        ('object = "signal X"', "file = '.\\101.2'", "utf-8"),
        ("signal X", " signal\xa0X\u3000", "utf-8"),
    ],
)
def test_a_waiver_applies_however_it_was_saved(check, maps, old, new, encoding):
    report = check(maps.bad, *waivers(WAIVER.replace(old, new), encoding))
    [use] = report["waivers"]
    assert outcome(report) == (0, "non-conformant")
    assert (use["state"], use["count"], use["reason"], use["expiry"]) == ("applied", 1, "已与业主商定", "2999-12-31")


@pytest.mark.parametrize(("days", "code", "state"), [(0, 0, "applied"), (-1, 1, "expired")])
def test_a_waiver_holds_through_its_last_day_whatever_the_reports_date(check, maps, monkeypatch, days, code, state):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    report = check(maps.bad, *waivers(WAIVER.replace("2999-12-31", str(date.today() + timedelta(days)))))
    assert (report["exit_code"], report["waivers"][0]["state"]) == (code, state)


def test_a_waiver_for_another_object_is_stale(run, maps):
    result = run("check", maps.bad, *waivers(WAIVER.replace("signal X", "signal XI")))
    assert result.code == 1
    assert "Stale waiver: vstr021.signal-attributes signal XI" in result.out


def test_a_waiver_does_not_decide_what_is_undecided(check, maps):
    text = WAIVER.replace("signal-attributes", "crc").replace('object = "signal X"', "")
    assert outcome(check(maps.unsealed, *waivers(text))) == (3, "inconclusive")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("object", "objet", "Did you mean object?"),
        ("signal-attributes", "signal-attribute", "Did you mean vstr021.signal-attributes?"),
        ("expiry = 2999-12-31", "", "expiry is missing"),
        ("2999-12-31", '"01/02/2999"', "written like 2030-12-31"),
        ("2999-12-31", '"2999-02-30"', "written like 2030-12-31"),
        ('"signal X"', '""', "not empty"),
        ('object = "signal X"', "file = 101.2", "in quotation marks"),
        ("[[waiver]]", "[waiver]", "[[waiver]]"),
        ("[[waiver]]", "version = 2\n[[waiver]]", "format version 2"),
        ('"signal X"', "“signal X”", "line 3"),
    ],
)
def test_a_faulty_waiver_is_refused_with_its_cause(run, maps, old, new, cause):
    result = run("check", maps.bad, *waivers(WAIVER.replace(old, new)))
    assert (result.code, result.out) == (2, "")
    assert cause in result.err
