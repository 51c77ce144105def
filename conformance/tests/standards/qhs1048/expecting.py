"""States exactly what a report must hold."""

import base64
from collections import defaultdict

import pytest

from mapcert.core.exemptions import EXTENT, SINGLE

_PLACE = ("file", "line", "offset", "row", "column")


def error(rule, says="", *, extent=(0, 1), **details):
    """`says` is part of the message. The finding has no expected or actual value or related place unless given."""
    plain = {"rule": rule, "severity": "error", "says": says, "expected": None, "actual": None, "related": []}
    return plain | {"extent": pytest.approx(extent, rel=1e-5)} | details


def warning(rule, says="", **details):
    return error(rule, says, severity="warning", **details)


def place(file, **details):
    return {"file": file} | details


def assert_findings(report, *expected):
    """All of the report's, in any order of their rules."""
    expected = sorted(expected, key=lambda each: each["rule"])
    found = sorted(_in_full(report), key=lambda each: each["rule"])
    assert [each["rule"] for each in found] == [each["rule"] for each in expected], [each["says"] for each in found]
    for actual, wanted in zip(found, expected, strict=True):
        assert wanted["says"] in actual["says"], actual["says"]
        wrong = {key: (actual[key], value) for key, value in wanted.items() if key != "says" and actual[key] != value}
        assert not wrong, (actual["says"], wrong)


def _in_full(report):
    extents = defaultdict(list)
    for rule in (rule for rule in report.rules if rule.extents):
        prints = base64.b64decode(rule.fingerprints)
        for index, extent in enumerate(EXTENT.iter_unpack(base64.b64decode(rule.extents))):
            extents[rule.id, prints[8 * index : 8 * index + 8][::-1].hex()].append(
                (0, 1) if extent == SINGLE else extent
            )
    for finding in report.findings:
        own = extents[finding.rule, finding.fingerprint]
        yield {name: getattr(finding, name) for name in finding.__dataclass_fields__} | {
            "rule": finding.rule.removeprefix("qhs1048."),
            "says": finding.message,
            "extent": own.pop(0) if own else (0, 1),
            "related": [
                {name: value for name in _PLACE if (value := getattr(each, name)) is not None}
                for each in finding.related
            ],
        }


PASSED, FAILED, UNCHECKED, INAPPLICABLE = "passed", "failed", "not-checked", "not-applicable"


def statuses(report, *rules):
    by_id = {rule.id: rule.status for rule in report.rules}
    return [by_id[f"qhs1048.{rule}"] for rule in rules]


def reasons(report, *rules):
    """Why each rule left something out; empty if it did not."""
    by_id = {rule.id: " ".join(rule.not_checked) for rule in report.rules}
    return [by_id[f"qhs1048.{rule}"] for rule in rules]
