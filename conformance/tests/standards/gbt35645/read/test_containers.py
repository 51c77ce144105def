"""One faulty delivery gives the same findings in every container."""

import pytest

from mapcert.tables.containers import Container
from mapcert.tables.make import wkt
from tests.standards.gbt35645.deliveries import check, sample_of, summary

PLANTED = [
    ("area-matches-geometry", "land_use_face 93001", "error"),
    ("key-unique", "road_name 7001", "error"),
    ("link-ends-on-nodes", "link 2020", "error"),
    ("mesh-holds-feature", "link 2004", "warning"),
    ("permanent-id-range", "land_use_feature 2147483649", "error"),
    ("reference-resolves", "link_restriction 9999", "error"),
    ("time-domain", "link_restriction 2001", "error"),
    ("value-code", "link 2001", "error"),
    ("value-length", "road_name 7002", "error"),
    ("value-precision", "link 2005", "error"),
    ("value-required", "link 2006", "error"),
    ("value-type", "link 2002", "error"),
    ("width-follows-lanes", "link 2003", "error"),
]


def faulty(container):
    draft = sample_of("link_restriction", "road_name", "land_use_face_link", "postcode_index")
    draft.container = container
    links = draft["link"]
    links[0]["kind"], links[1]["lanes"], links[2]["width"], links[3]["mesh"] = 12, "two", 7.5, "605603"
    links[4]["length"], links[5]["end_node"] = f"{links[4]['length']:.3f}1", None
    x, y = wkt.points(links[19]["geometry"])[-1]
    draft.find("node", id=links[19]["end_node"])["geometry"] = wkt.point(x + 0.001, y)
    draft["link_restriction"][1]["period"], draft["link_restriction"][2]["link"] = "[(h7)(h25)]", 9999
    draft["road_name"][1]["type_name"] = "街" * 101
    draft.add("road_name", **draft["road_name"][0])
    draft["land_use_face"][0]["area"] = 1.5
    draft.add("land_use_feature", id=2**31 + 1)
    draft["postcode_index"][0]["postcode"] = "024967"
    return draft


def described(report):
    return [
        (each.rule, each.table, each.row, each.column, each.object, each.actual, each.expected, each.fingerprint)
        for each in report.findings
    ]


@pytest.fixture(scope="module")
def in_csv(tmp_path_factory):
    return check(faulty("csv"), tmp_path_factory.mktemp("csv"))


def test_the_findings_are_those_that_were_planted(in_csv):
    assert summary(in_csv) == PLANTED


@pytest.mark.parametrize("container", [container.value for container in Container if container != Container.CSV])
def test_findings_do_not_depend_on_the_container(container, in_csv, tmp_path):
    report = check(faulty(container), tmp_path)
    assert described(report) == described(in_csv)
    assert [each.position for each in report.findings] == [pytest.approx(each.position) for each in in_csv.findings]
    assert [(rule.id, rule.status) for rule in report.rules] == [(rule.id, rule.status) for rule in in_csv.rules]
