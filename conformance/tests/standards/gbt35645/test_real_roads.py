"""Real roads from OpenStreetMap, and real time domains."""

import csv

import pytest

from tests.checking import result_of
from tests.standards.gbt35645.deliveries import check, network, rows
from tests.standards.gbt35645.osm import Conversion


@pytest.fixture
def arizona(real_data):
    """Shifted east, to where meshes have numbers."""
    return Conversion(real_data / "road" / "arizona-interchange.osm.pbf", east=220)


def passed(report, *rules):
    return all(result_of(report, rule).status == "passed" for rule in rules)


def test_shenzhen_is_conformant(real_data, tmp_path):
    shenzhen = Conversion(real_data / "road" / "shenzhen.osm.pbf")
    assert len(shenzhen.links_of_way) == 516
    report = check(shenzhen.draft, tmp_path)
    assert (report.verdict, report.findings) == ("conformant", ())
    assert passed(report, "length-matches-geometry", "junction-flow-marks", "name-group-is-chinese-name")


def test_arizona_is_conformant(arizona, tmp_path):
    # One of the 22 restrictions begins outside the extract.
    assert (len(arizona.restrictions), len(arizona.draft["restriction"])) == (22, 21)
    report = check(arizona.draft, tmp_path)
    assert (report.verdict, report.findings) == ("conformant", ())
    assert passed(report, "entry-link-leads-to-node", "via-links-form-path", "speed-class-follows-limits")


def test_every_arizona_restriction_fails_when_its_entry_link_is_turned_round(arizona, tmp_path):
    draft = arizona.draft
    for restriction in draft["restriction"]:
        draft.find("link", id=restriction["entry_link"])["direction"] = 3
    assert rows(check(draft, tmp_path), "entry-link-leads-to-node") == list(range(1, 22))


def test_real_time_domains_in_a_table(real_data, tmp_path):
    """tests/timedomain defends each verdict: rows 11 and 97 are malformed, and 22 to 24 hold vendors' keywords."""
    with (real_data / "road" / "time-domains.tsv").open(encoding="utf-8", newline="") as stream:
        periods = [row["string"] for row in csv.DictReader(stream, delimiter="\t")]
    draft = network((11, 21))
    for period in periods:
        draft.add("link_restriction", link=1, kind=2, period=period)
    durations = {number for number, period in enumerate(periods, 1) if "{" in period}
    assert rows(check(draft, tmp_path / "strict"), "time-domain") == sorted(durations | {11, 22, 23, 24})
    allowed = dict.fromkeys(("time-domain-durations", "time-domain-keywords"), "allowed")
    assert rows(check(draft, tmp_path, allowed), "time-domain") == [11, 97]
