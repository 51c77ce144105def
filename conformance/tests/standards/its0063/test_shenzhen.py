from tests.checking import result_of
from tests.standards.its0063.roads import check_draft
from tests.standards.its0063.shenzhen import convert


def test_lanes_along_a_real_motorway_give_no_finding(real_data, tmp_path):
    draft = convert(real_data / "road" / "shenzhen.osm.pbf")
    assert len(draft["link"]) >= 69
    assert sum(link["ramp_type"] for link in draft["link"]) > 30
    assert len(draft["facility"]) > 50
    report = check_draft(draft, tmp_path)
    assert (report.verdict, report.findings) == ("conformant", ())
    rules = "link-follows-marking lane-between-markings reference-line-continuous lanes-meet facility-points-on-bends"
    assert {result_of(report, rule).status for rule in rules.split()} == {"passed"}
