"""Real roads from OpenStreetMap, and real time domains."""

import csv
import re
from collections import Counter

import pytest
import shapely

from tests.checking import result_of
from tests.standards.gbt35645.deliveries import check, network, rows
from tests.standards.gbt35645.osm import Conversion, mesh_of


@pytest.fixture
def arizona(real_data):
    """Shifted east, to where meshes have numbers."""
    return Conversion(real_data / "road" / "arizona-interchange.osm.pbf", east=220)


def passed(report, *rules):
    return all(result_of(report, rule).status == "passed" for rule in rules)


def true_warnings(conversion, report):
    """Finds each warning again in the rows, by plain means, and counts them by rule. There must be no error."""
    links = {link["id"]: link for link in conversion.draft["link"]}
    lines = {number: shapely.from_wkt(link["geometry"]) for number, link in links.items()}
    ways = [(link["start_node"], link["end_node"]) for link in links.values() if link["direction"] != 3]
    ways += [(link["end_node"], link["start_node"]) for link in links.values() if link["direction"] != 2]
    warnings = [finding for finding in report.findings if finding.severity != "note"]
    for finding in warnings:
        link, *named = map(int, re.findall(r"(?:link|node) (\d+)", finding.message))
        match finding.rule.removeprefix("gbt35645."), finding.severity:
            case "crossing-has-node-or-levels", "warning":
                assert lines[link].crosses(lines[named[0]])
                assert conversion.levels[link] == conversion.levels[named[0]]
            case "link-ends-at-junction", "warning":
                node, other = named
                assert node not in (links[other]["start_node"], links[other]["end_node"])
                at = shapely.from_wkt(conversion.draft.find("node", id=node)["geometry"])
                assert lines[other].distance(at) < 1.5e-5
            case "mesh-holds-feature", "warning":
                assert {mesh_of(*point) for point in lines[link].coords} - {links[link]["mesh"]}
            case "one-way-streets-lead-on", "warning":
                leaving, arriving = (sum(way[end] == named[0] for way in ways) for end in (0, 1))
                assert (leaving if "leads out" in finding.message else arriving) == 0
            case _:
                pytest.fail(finding.message)
    return Counter(finding.rule.removeprefix("gbt35645.") for finding in warnings)


def test_shenzhen_is_conformant(real_data, tmp_path):
    shenzhen = Conversion(real_data / "road" / "shenzhen.osm.pbf")
    assert len(shenzhen.links_of_way) == 516
    report = check(shenzhen.draft, tmp_path, max_findings=1000)
    assert report.verdict == "conformant"
    assert len(true_warnings(shenzhen, report)) == 4
    assert passed(report, "length-matches-geometry", "junction-flow-marks", "name-group-is-chinese-name")


def test_arizona_is_conformant(arizona, tmp_path):
    # One of the 22 restrictions begins outside the extract.
    assert (len(arizona.restrictions), len(arizona.draft["restriction"])) == (22, 21)
    report = check(arizona.draft, tmp_path)
    assert report.verdict == "conformant"
    assert set(true_warnings(arizona, report)) == {"link-ends-at-junction", "one-way-streets-lead-on"}
    assert passed(report, "crossing-has-node-or-levels", "turn-code-fits-angle", "grade-levels-agree")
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
