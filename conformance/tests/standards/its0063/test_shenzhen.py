import shapely

from tests.checking import result_of
from tests.standards.its0063.roads import check_draft
from tests.standards.its0063.shenzhen import convert


def test_lanes_along_a_real_motorway_give_no_false_finding(real_data, tmp_path):
    draft = convert(real_data / "road" / "shenzhen.osm.pbf")
    assert len(draft["link"]) >= 69
    assert sum(link["ramp_type"] for link in draft["link"]) > 30
    assert len(draft["facility"]) > 50
    report = check_draft(draft, tmp_path)
    assert report.verdict == "conformant"
    # The converter lays every road at one height, so its flyovers do run through the roads below.
    link_of = {section["id"]: section["link"] for section in draft["section"]}
    lanes = shapely.STRtree(shapely.from_wkt([lane["geometry"] for lane in draft["lane"]]))
    for finding in report.findings:
        assert finding.rule == "its0063.roads-apart"
        here = lanes.query(shapely.Point(finding.position), "dwithin", 2e-5)
        assert {link_of[draft["lane"][index]["section"]] for index in here} - {draft["link"][finding.row - 1]["id"]}
    rules = "link-follows-marking lane-between-markings reference-line-continuous lanes-meet facility-points-on-bends"
    assert {result_of(report, rule).status for rule in rules.split()} == {"passed"}
