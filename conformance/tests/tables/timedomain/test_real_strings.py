"""Strings from the tests of three map projects. The verdicts are model-labelled, from the two standards' texts."""

import csv
from dataclasses import replace

import pytest

from mapcert.tables.timedomain import GBT, GDF, judge

# By row, from 1.
MALFORMED = {
    11: "closes no",  # One ] too many.
    97: "needs a start",  # A duration alone says how long, and never when.
}
KEYWORDS = {22: "HLD", 23: "HLD", 24: "VMS"}


@pytest.fixture(scope="module")
def rows(real_data):
    with (real_data / "road" / "time-domains.tsv").open(encoding="utf-8", newline="") as stream:
        rows = dict(enumerate(csv.DictReader(stream, delimiter="\t"), start=1))
    assert len(rows) == 98
    return rows


def problems(rows, dialect):
    return {number: problem for number, row in rows.items() if (problem := judge(row["string"], dialect))}


def test_gdf_rejects_only_the_malformed_and_vendor_keywords(rows):
    """The rest use listed characters, in order and in range. One never holds (7-9 h * 15-18 h), which is legal."""
    found = problems(rows, GDF)
    assert found.keys() == MALFORMED.keys() | KEYWORDS.keys()
    for number, cause in (MALFORMED | KEYWORDS).items():
        assert found[number].severity == "error"
        assert cause in str(found[number].message)


def test_gbt_rejects_every_duration_too(rows):
    """Appendix A gives a period by its start and end alone."""
    found = problems(rows, GBT)
    with_duration = {number for number, row in rows.items() if "{" in row["string"]}
    assert found.keys() == with_duration | MALFORMED.keys() | KEYWORDS.keys()
    assert {problem.severity for problem in found.values()} == {"error"}
    for number in with_duration - KEYWORDS.keys():
        assert found[number].character == rows[number]["string"].index("{") + 1


def test_a_vendor_profile_leaves_only_the_malformed(rows):
    vendor = replace(GBT, durations=True, keywords=frozenset(KEYWORDS.values()))
    assert problems(rows, vendor).keys() == MALFORMED.keys()
