"""Networks, faces and positions, on a grid where the answer can be seen."""

import pytest
from pyproj import Geod

from mapcert.tables.make import wkt
from tests.checking import findings_of, result_of
from tests.standards.gbt35645.deliveries import assert_judged, check, network, place, rows, sample_of, summary

ELLIPSOID = Geod(ellps="GRS80")
ONE_WAY, REVERSED = {"direction": 2}, {"direction": 3}


def test_link_ends_have_a_tolerance_of_one_last_decimal(tmp_path):
    (x, y), end = place(11), place(21)
    starts = [(x, y), (x + 1e-5, y - 1e-5), (x + 2e-5, y), (x, y - 2e-5)]
    links = [{"start_node": 11, "end_node": 21, "geometry": wkt.line([start, end])} for start in starts]
    assert_judged(
        tmp_path / "default",
        network((11, 21)),
        "link",
        "link-ends-on-nodes",
        links[:2],
        links[2:],
        besides=["feature-stored-once"],
    )
    assert_judged(
        tmp_path,
        network((11, 21)),
        "link",
        "link-ends-on-nodes",
        links,
        [],
        {"coincidence": 2e-5},
        besides=["feature-stored-once"],
    )


def test_lengths_have_a_tolerance_of_a_metre_and_a_hundredth(tmp_path):
    true = ELLIPSOID.inv(*place(11), *place(99))[2]
    line = {"start_node": 11, "end_node": 99, "geometry": wkt.line([place(11), place(99)])}
    good, bad = (
        [line | {"length": true + sign * (true / 100 + metres)} for sign in (1, -1)] for metres in (0.99, 1.01)
    )
    assert_judged(
        tmp_path, network((11, 99)), "link", "length-matches-geometry", good, bad, besides=["feature-stored-once"]
    )


def test_areas_have_a_tolerance_of_a_strip_and_a_hundredth(tmp_path):
    corners = [place(node) for node in (11, 91, 99, 19)]
    true, perimeter = ELLIPSOID.polygon_area_perimeter(*zip(*corners, strict=True))
    face = {"feature": 1, "geometry": wkt.area(corners), "perimeter": perimeter}
    good, bad = (
        [face | {"area": true + sign * (true / 100 + perimeter * strip)} for sign in (1, -1)] for strip in (0.98, 1.02)
    )
    draft = network((11, 21))
    draft.add("land_use_feature", id=1)
    assert_judged(tmp_path, draft, "land_use_face", "area-matches-geometry", good, bad, besides=["feature-stored-once"])


def test_meshes(tmp_path):
    def point(x, y, mesh):
        return {"postcode": 100094, "geometry": wkt.point(x, y), "mesh": mesh}

    good = [point(116.31167, 40.02831, "605602"), point(116.375, 40.05, "605602"), point(116.375, 40.05, "605603")]
    good += [point(112.3, 3.9, "055262"), point(112.3, 3.9, "55262")]
    bad = [point(116.31167, 40.02831, "605603"), point(116.37502, 40.05, "605602"), point(116.3, 40.05, "J50F")]
    draft = network((11, 21))
    report = assert_judged(tmp_path / "usual", draft, "postcode_index", "mesh-holds-feature", good, bad)
    assert (report.verdict, report.findings[0].expected) == ("conformant", "605602")
    other = check(draft, tmp_path, {"mesh-numbering": "other"})
    assert (other.findings, result_of(other, "mesh-holds-feature").status) == ((), "not-checked")


def test_marks_of_a_junction(tmp_path):
    arms = [
        (12, 22, ONE_WAY),
        (22, 32, ONE_WAY),
        (21, 22, REVERSED),
        (22, 23, REVERSED),
        (11, 22),
        (33, 22, {"direction": 0}),
    ]
    draft = network(*arms)
    for junction, marks in enumerate(("IOOIBI", "OIIOIO"), 1):
        draft.add("junction", id=junction, kind=0)
        draft.add("junction_node", junction=junction, node=22, is_main=1)
        for link, flow in enumerate(marks, 1):
            draft.add("junction_arm", junction=junction, link=link, flow=flow)
    report = check(draft, tmp_path)
    marks = findings_of(report, "junction-flow-marks")
    assert [(finding.row, finding.expected) for finding in marks] == list(enumerate("IOOIB", 7))
    assert {finding.rule for finding in report.findings if finding not in marks} == {"gbt35645.fact-has-one-value"}


def test_entry_links_by_direction(tmp_path):
    draft = network((11, 21, ONE_WAY), (11, 21, REVERSED), (11, 21), (11, 21, {"direction": 0}))
    good, bad = [(1, 21), (2, 11), (3, 11), (3, 21), (4, 11)], [(1, 11), (2, 21)]
    good, bad = ([{"entry_link": link, "entry_node": node} for link, node in each] for each in (good, bad))
    assert_judged(
        tmp_path,
        draft,
        "restriction",
        "entry-link-leads-to-node",
        good,
        bad,
        besides=["feature-stored-once", "row-says-something"],
    )


def test_via_links(tmp_path):
    """Between entry link 1 and exit link 2 lie a way along the axis (3, 4) and a way round (5, 6)."""
    draft = network((11, 21), (41, 51), (21, 31), (41, 31), (21, 32), (32, 41), (31, 30))
    paths = {1: [[3, 4]], 2: [[3, 4], [5, 6]], 3: [[4, 3]], 4: [[3]], 5: [[3, 4], [5, 4]], 6: [[3, 7, 4]], 7: []}
    for number, groups in paths.items():
        draft.add("guidance", id=number, entry_link=1, entry_node=21, exit_link=2)
        for path, links in enumerate(groups, 1):
            # Stored backwards, since only the numbers give the order.
            for sequence, link in reversed(list(enumerate(links, 1))):
                draft.add("guidance_via", guidance=number, link=link, path=path, sequence=sequence)
    assert summary(check(draft, tmp_path)) == [
        ("exit-link-reachable", "guidance 7", "error"),
        *(("via-links-form-path", f"guidance_via {row}", "error") for row in ("3/4", "4/3", "5/4", "6/4")),
    ]


def test_no_via_links_are_needed_inside_a_junction(tmp_path):
    draft = network((11, 21), (21, 31), (31, 41))
    draft.add("guidance", id=1, entry_link=1, entry_node=21, exit_link=3)
    assert summary(check(draft, tmp_path / "alone")) == [("exit-link-reachable", "guidance 1", "warning")]
    draft.tables["guidance_via"] = []
    draft.add("junction", id=1, kind=1)
    for node in (21, 31):
        draft.add("junction_node", junction=1, node=node, is_main=int(node == 21))
    assert summary(check(draft, tmp_path)) == []


def test_sides_of_a_bent_link(tmp_path):
    """The link runs east and then north, against its traffic."""
    (x, y), step = place(21), 2e-4
    draft = network((11, 22, REVERSED | {"geometry": wkt.line([place(11), place(21), place(22)])}))
    inside, outside = [(x - 2 * step, y + step), (x - step, y + 3 * step)], [(x - step, y - step), (x + step, y - step)]
    outside += [(x + step, y + step), (x + step, y + 7 * step)]
    on_it = (x - step, y + 4e-6)
    good = [*((at, 1) for at in inside), *((at, 2) for at in outside), (inside[0], 0), *((on_it, n) for n in (1, 2, 3))]
    bad = [*((at, 2) for at in inside), *((at, 1) for at in outside), (inside[0], 3)]
    good, bad = ([{"geometry": wkt.point(*at), "guide_link": 1, "side": n} for at, n in each] for each in (good, bad))
    assert_judged(tmp_path, draft, "poi", "side-of-link", good, bad)


def test_cycles_among_parents(tmp_path):
    draft = network((11, 21))
    for number in range(1, 13):
        draft.add("poi", id=number, geometry=wkt.point(*place(12)), guide_link=1)
    diamond, ring, between = [(1, 2), (1, 3), (2, 4), (3, 4)], [(5, 6), (6, 7), (7, 8)], [(8, 9), (9, 10), (10, 11)]
    good, bad = diamond + ring + between, [(8, 5), (11, 10), (12, 12)]
    good, bad = ([{"parent": parent, "child": child} for parent, child in each] for each in (good, bad))
    assert_judged(tmp_path, draft, "poi_parent", "parents-form-no-cycle", good, bad)


@pytest.mark.parametrize(("theme", "clockwise"), [("land_use", [5, 6]), ("zone", [])])
def test_rings(theme, clockwise, tmp_path):
    """Links 2 and 4 of the square are drawn clockwise, and so is each face's own outline."""
    draft = network((11, 21), (22, 21), (22, 12), (11, 12), (11, 22), theme=f"{theme}_")
    draft.tables |= network((11, 21)).tables
    draft.add("admin_point", id=1, kind="8", geometry=wkt.point(*place(11)), guide_link=1)
    draft.add("land_use_feature", id=1)
    rings = (
        [1, 2, 3, 4],
        [2, 3, 4, 1],
        [4, 1, 2, 3],
        [1, 2, 5],
        [4, 3, 2, 1],
        [1, 4, 3, 2],
        [1, 3, 2, 4],
        [1, 2, 3],
        [1],
    )
    for face, links in enumerate(rings, 1):
        outline = wkt.area([place(node) for node in (11, 12, 22, 21)])
        draft.add(f"{theme}_face", id=face, geometry=outline, **{"region" if theme == "zone" else "feature": 1})
        for sequence, link in enumerate(links, 1):
            draft.add(f"{theme}_face_link", face=face, sequence=sequence, link=link)
    report = check(draft, tmp_path)
    faces = {
        rule: sorted(int(finding.row_values["面号码"]) for finding in findings_of(report, rule))
        for rule in ("face-outline-follows-links", "face-links-run-counter-clockwise", "face-links-form-ring")
    }
    assert list(faces.values()) == [[4], clockwise, [7, 8, 9]]
    assert rows(report, "feature-stored-once") == list(range(2, 10))
    assert len(report.findings) == 4 + len(clockwise) + 8


def test_grade_separations_name_their_tables_as_table_49_does(tmp_path):
    draft = network((12, 32, {"geometry": wkt.line([place(12), place(22), place(32)])}))
    draft.tables |= network((22, 23), (21, 22), theme="land_cover_").tables
    members = ("弧段表", 1, 1, 0), ("土地覆盖弧段表", 1, 0, 1), ("土地覆盖弧段", 2, 1, 2), ("铁路弧段", 9, 4, 0)
    for level, (table, link, point, mark) in enumerate(members, -1):
        cells = {"table_name": table, "link": link, "shape_point": point, "end_mark": mark, "level": level}
        draft.add("grade_separation", id=1, geometry=wkt.point(*place(22)), **cells)
    report = check(draft, tmp_path)
    assert report.findings == ()
    assert result_of(report, "grade-separation-on-shape-point").status == "not-checked"


def test_same_links_may_differ_in_direction_and_in_shape_points(tmp_path):
    draft = network((11, 31))
    through = {node: {"geometry": wkt.line([place(11), place(node), place(31)])} for node in (21, 22)}
    draft.tables |= network((31, 11), (11, 31, through[21]), (11, 31, through[22]), (11, 21), theme="admin_").tables
    for group in range(1, 5):
        draft.add("same_link", id=group, link=1, table_name="道路弧段")
        draft.add("same_link", id=group, link=group, table_name="行政区划弧段")
    assert rows(check(draft, tmp_path / "both"), "same-links-coincide") == [6, 8]
    del draft.tables["admin_link"]
    assert result_of(check(draft, tmp_path), "same-links-coincide").status == "not-checked"


def test_a_dangling_reference_gives_one_finding_and_no_more(tmp_path):
    draft = sample_of("node_link", "junction_arm", "junction_node", "lane_via", "toll_plaza", "land_use_face_link")
    for link, end in ((2003, "end_node"), (2004, "start_node"), (2016, "start_node")):
        draft.find("link", id=link)[end] = 999
    draft["land_use_link"][1]["start_node"] = draft["junction_node"][0]["node"] = 999
    draft["node_link"][1]["link"] = draft["junction_arm"][-1]["link"] = 999
    assert [finding.rule for finding in check(draft, tmp_path).findings] == ["gbt35645.reference-resolves"] * 7
