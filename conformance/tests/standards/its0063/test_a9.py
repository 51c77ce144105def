"""The German A9 as surveyed: lanes, markings, an exit, an entry, guardrails and gantries."""

from itertools import pairwise

import pytest

from mapcert.tables.make import wkt
from tests.checking import result_of
from tests.standards.its0063.opendrive import Conversion
from tests.standards.its0063.roads import check_draft, summary


@pytest.fixture
def a9(real_data):
    return Conversion(real_data / "road" / "a9-motorway.xodr")


def test_only_the_rails_of_the_ramps_have_findings_and_each_is_true(a9, tmp_path):
    """The survey has a point every 9 m or so. The radius is that of the source's own curves."""
    assert [len(a9.draft[table]) for table in ("link", "lane", "gantry")] == [9, 54, 2]
    report = check_draft(a9.draft, tmp_path)
    assert {finding.rule for finding in report.findings} == {"its0063.facility-points-on-bends"}
    radii = {
        number: min(road.radius((a + b) / 2) for a, b in pairwise(places) if b - a > 5.5)
        for number, (road, places) in a9.rails.items()
        if any(b - a > 5.5 for a, b in pairwise(places))
    }
    assert {finding.row for finding in report.findings} == {rail for rail, radius in radii.items() if radius < 1000}
    assert any(1000 < radius < 2000 for radius in radii.values())
    rules = "lane-width lanes-side-by-side heights-agree junction-complete lanes-connected markings-meet lanes-clear"
    assert {result_of(report, rule).status for rule in rules.split()} == {"passed"}


def test_faults_planted_in_it_are_found_and_nothing_else(a9, tmp_path):
    draft = a9.draft
    del draft.tables["facility"]
    draft["junction_connection"].remove(draft.find("junction_connection", to_link="3012021"))
    lane = draft["lane"][0]
    lane["geometry"] = wkt.line([(x, y, z + 3) for x, y, z in wkt.points(lane["geometry"])])
    draft["gantry"][0]["height"] = 70
    assert sorted(summary(check_draft(draft, tmp_path))) == [
        ("gantry-height", "gantry 1"),
        ("heights-agree", "lane 1"),
        ("junction-complete", "link 3012021"),
        *sorted(
            ("lanes-meet", f"connectivity {row['id']}")
            for row in draft["connectivity"]
            if 1 in (row["from_lane"], row["to_lane"])
        ),
    ]
