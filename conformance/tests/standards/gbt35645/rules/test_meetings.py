"""Features at one place: twins, crossings, grade separations, and links and nodes that are said to be the same."""

from itertools import count

import pytest

from mapcert.tables.make import wkt
from tests.standards.gbt35645.cases import EAST, X, Y, box, error, metres, only_if, reasons, warning

ROADS, RAILS, BOUNDARIES = "道路弧段", "铁路弧段", "行政区划弧段"
CROSSING = "crossing-has-node-or-levels"


def sites():
    """Functions that place points, given in metres, each a kilometre east of the one before."""
    for offset in count(0, 1000):
        yield lambda *points, offset=offset: [metres(offset + east, north) for east, north in points]


def separate(cases, at, *links, points=(1, 1)):
    group = cases.next_row("grade_separation")
    for level, (link, point) in enumerate(zip(links, points, strict=True)):
        cells = {"link": link, "shape_point": point, "level": level, "table_name": ROADS}
        cases.put("grade_separation", id=group, geometry=wkt.point(*at), **cells)


def twin(row, other=None, **details):
    return warning("geometry", related=row, says=f" {other or row}, so", **details)


def test_links_are_twins_whatever_their_direction_and_shape_points(cases):
    site = sites()
    for second, same in (
        ([(0, 0), (100, 50)], True),
        ([(100, 50), (50, 25), (0, 0)], True),
        ([(0, 50), (100, 0)], False),
        ([(0.9e-5 * EAST, 0), (100, 50)], True),
        ([(1.1e-5 * EAST, 0), (100, 50)], False),
    ):
        at = next(site)
        first = cases.road(at((0, 0), (100, 50)))
        cases.road(at(*second), *only_if(same, twin(first)))
    for degrees, way, same in ((3.9e-5, 1, True), (3.9e-5, -1, False), (4.1e-5, -1, True)):
        path = next(site)((0, 0), (degrees * EAST, 0))
        cases.road(path[::way], *only_if(same, twin(cases.road(path))))
    path, lowest = next(site)((0, 0), (100, 0)), cases.next_row("link") + 2
    for number in (103, 102, 101):
        cases.road(path, *only_if(number > 101, twin(lowest, 101)), id=number)
    path = next(site)((0, 0), (100, 0))
    lower, upper = cases.road(path), cases.road(path)
    separate(cases, path[0], lower, upper)
    cases.road(path, twin(lower))
    separate(cases, path[0], cases.next_row("link") - 1, 101)
    cases.verify("feature-stored-once")


def test_faces_are_twins_only_within_a_kind_or_region(cases):
    ring, hole = box(*metres(0, 0), *metres(100, 100)), box(*metres(40, 40), *metres(60, 60))
    plain, turned, holed = wkt.area(ring), wkt.area(ring[2:] + ring[:2]), wkt.area(ring, hole)
    cases.each("land_use_face", "kind geometry", (0, plain), (1, plain), (None, turned, twin(1)), (1, holed))
    faces = (1, "4", plain), (2, "4", plain), (1, "2", turned, twin(1))
    cases.each("admin_face", "region kind geometry", *faces)
    cases.verify("feature-stored-once")


def test_two_nodes_at_one_place_need_a_short_link_or_levels(cases):
    site = sites()

    def pair(excused, table="node"):
        at = next(site)
        geometry = wkt.point(*at((0, 0))[0])
        first = cases.put(table, geometry=geometry)
        return at, first, cases.put(table, *only_if(not excused, twin(first)), geometry=geometry)

    at, first, _second = pair(False)
    cases.put("node", twin(first, things=2), geometry=wkt.point(*at((0, 0))[0]))
    for theme, length, way in (("", 19.9, 1), ("", 19.9, -1), ("", 20.1, 1), ("admin_", 19.9, 1), ("admin_", 20.1, 1)):
        at, *nodes = pair(length < 20, f"{theme}node")
        start, end = nodes[::way]
        cases.road(at((0, 0), (length / 2, 0), (0, 0)), table=f"{theme}link", start_node=start, end_node=end)
    at, first, second = pair(False)
    cases.road(at((0, 0), (5, 0)), start_node=second, end_node=1)
    cases.road(at((0, 0), (5, 0)), start_node=first, end_node=900)
    for points in ((0, 0), (2, 2), (0, 2), (2, 0), (1, 2), (2, 1)):
        at, *nodes = pair(1 not in points)
        links = [
            cases.road(at((0, 0), (50, 0), (99, 0)), **{"end_node" if point else "start_node": node})
            for node, point in zip(nodes, points, strict=True)
        ]
        separate(cases, at((0, 0))[0], *links, points=points)
    cases.verify("nodes-stand-apart")


def test_links_that_cross_have_a_grade_separation_within_20_metres(cases):
    site = sites()

    def crossing(path, recorded=None, found=(), places=1, first_path=((-200, 0), (200, 0)), **cells):
        at = next(site)
        first = cases.road(at(*first_path))
        details = {"related": first, "actual": first, "things": places}
        second = cases.road(at(*path), *(warning("geometry", at=at(each)[0], **details) for each in found), **cells)
        if recorded:
            separate(cases, at(recorded)[0], first, second)
        return at, first, second

    def twice(apart):
        return (0, -50), (0, 50), (apart, 50), (apart, -50)

    once, here = ((0, -50), (0, 50)), [(0, 0)]
    crossing(once, (0, 0))
    for kind in (9, None, 10, 11):
        crossing(once, found=only_if(kind not in (10, 11), *here), kind=kind)
    crossing(twice(100), (19.9, 0), [(100, 0)])
    crossing(twice(100), (20.1, 0), here, places=2)
    # Crossings this near each other are one place, wherever it is recorded.
    for apart in (19.9, 20.1):
        found = only_if(apart > 20, *here)
        crossing(twice(apart), (150, 0), found, places=2)
        crossing([each[::-1] for each in twice(apart)], (150, 0), found, 2, first_path=((0, -200), (0, 200)))
    at, first, second = crossing(once, found=here)
    separate(cases, at((0, 0))[0], first, 1)
    separate(cases, at((0, 0))[0], second, 1)
    cases.road(at(*once))
    cases.verify(CROSSING)


def test_without_table_49_crossings_on_the_ground_are_one_warning(cases):
    site, raised, others = sites(), (16, 17, 21, 24, 30, 31, 32), (15, 18, 22, 33)
    for which in (0, 1):
        for elevated, form in ((1, 1), (0, 1), (2, 1), *((0, form) for form in raised + others)):
            at = next(site)
            for number, path in enumerate((((-50, 0), (50, 0)), ((0, -50), (0, 50)))):
                link = cases.road(at(*path), elevated=elevated if number == which else 0)
                cases.put("link_form", link=link, form=form if number == which else 1)
    cases.blame("link", 4, warning("geometry", things=2 * (2 + len(others)), says="link 3 ", at=metres(1000, 0)))
    assert "Without table 49" in reasons(cases.verify(CROSSING), CROSSING)[0]


def test_without_crossings_table_49_is_not_missed(cases):
    cases.road([metres(-50, 0), metres(50, 0)])
    cases.road([metres(0, 0), metres(0, 50)])
    assert reasons(cases.verify(CROSSING), CROSSING) == []


def test_a_link_ends_on_another_only_over_levels_or_just_past_a_fork(cases):
    site = sites()

    def through():
        at, row = next(site), cases.next_row("link")
        return at, cases.road(at((0, 0), (200, 0)), start_node=10 * row, end_node=10 * row + 1)

    def ends_on(link, node, at):
        return warning("geometry", related=link, actual=link, at=at, says=f"at node {node} ")

    for end, way in (("start_node", 1), ("end_node", -1)):
        at, link = through()
        node = 10 * link + 2
        cases.road(at((50, 0), (50, 90))[::way], ends_on(link, node, *at((50, 0))), **{end: node})
        cases.road(at((50, 0), (50, -90))[::way], **{end: node})
        cases.road(at((150, 0), (150, 90))[::way], **{end: 10 * link + 1})
    for distance, own in ((19.9, True), (20.1, True), (0, False)):
        at, link = through()
        found = only_if(distance > 20 or not own, ends_on(link, 10 * link + 2, *at((50, 0))))
        stem = cases.road(at((50, 0), (50, 90)), *found, start_node=10 * link + 2)
        separate(cases, at((50 + distance, 0))[0], link if own else stem, 1)
    for length, aside, fork, sound in (
        (19.9, 0.5, 0, True),
        (20.1, 0.5, 0, False),
        (9, 0, 0, False),
        (9, 0.5, 5, False),
    ):
        at, link = through()
        found = only_if(not sound, ends_on(link, 10 * link + 2, *at((length, aside))))
        cases.road(at((0, 0), (length, aside)), *found, start_node=10 * link + fork, end_node=10 * link + 2)
    at, link = through()
    stub = at((50, 0), (50, 0.5))
    both = ends_on(link, 901, stub[0]), ends_on(link, 902, stub[1])
    cases.road(stub, *both, start_node=901, end_node=902)
    cases.verify("link-ends-at-junction")


def test_the_levels_of_a_grade_separation_differ_unless_its_links_end_there(cases):
    def group(*members, blamed=None):
        """A member is its level and end mark, and then its table if that is not of roads."""
        first = cases.next_row("grade_separation")
        for row, (level, mark, *table) in enumerate(members, first):
            cells = {"level": level, "end_mark": mark, "table_name": table[0] if table else ROADS}
            cases.put("grade_separation", id=first, link=row, shape_point=1, **cells)
        if blamed:
            cases.blame("grade_separation", first + blamed[0], error("level", related=first + blamed[1]))

    group((0, 0))
    group((0, 0), (1, 0))
    group((0, 1), (0, 2))
    group((0, 0), (None, 0))
    group((None, 0), (None, 0))
    group((0, 0), (0, 0), blamed=(0, 1))
    group((0, 0), (0, 1), blamed=(0, 1))
    group((0, 0), (0, 0, RAILS), blamed=(0, 1))
    group((0, 0), (0, 2, RAILS), blamed=(0, 1))
    group((1, 0), (0, 0), (0, 0), blamed=(1, 2))
    group((1, 0), (0, 0), (0, 1), blamed=(1, 2))
    group((1, 0), (0, 1), (0, 2))
    group((1, 0), (0, 0), (0, 0, RAILS))
    cases.verify("grade-levels-agree")


def test_two_links_keep_their_order_and_do_not_share_a_node_across_levels(cases):
    def group(*rows, point=1):
        first = cases.next_row("grade_separation")
        cases.each("grade_separation", "link level end_mark", *rows, id=first, table_name=ROADS, shape_point=point)
        return first

    cases.links((11, 21), (21, 31), (22, 21))
    for links, levels, point, clash in (((4, 5), (1, 0), 1, True), ((6, 7), (0, 2), 1, False), ((8, 9), (1, 0), 2, 0)):
        first = group((links[0], 0, 0), (links[1], 1, 0))
        found = only_if(clash, error("level", related=first, says=f"below link {links[1]} "))
        group((links[0], levels[0], 0, *found), (links[1], levels[1], 0), point=point)
    for link, levels in ((10, (0, 1)), (12, (1, 0))):
        group((link, 0, 1), (link + 1, 0, 1))
        group((link, levels[0], 0), (link + 1, levels[1], 0))
    # Only the first 64 links of a grade separation are paired.
    first = group(*((100 + level, level, 0) for level in range(1, 66)))
    group((163, 1, 0, error("level", related=first + 62)), (164, 0, 0))
    group((164, 1, 0), (165, 0, 0))
    group((2, 0, 1), (3, 0, 2), (1, 1, 2, warning("level", related=-2, says="node 21")), point=3)
    group((1, 0, 2), (2, 1, 1, warning("level", related=-1)), point=4)
    group((1, 0, 2), (2, 0, 1), point=5)
    group((1, 0, 1), (2, 1, 1), point=6)
    cases.verify("grade-levels-agree")


def test_a_grade_separation_is_a_shape_point_of_its_link(cases):
    points = [metres(east, 0) for east in (0, 100, 200, 300)]
    cases.road(points)
    cases.road(points[::-1], table="admin_link")

    def member(group, number, at, mark, *findings, table=ROADS):
        cells = {"shape_point": number, "end_mark": mark, "geometry": wkt.point(*at), "table_name": table}
        cases.put("grade_separation", *findings, id=group, link=1, **cells)

    groups = count(1)
    for number, right in enumerate((1, 0, 0, 2)):
        for mark in range(3):
            member(next(groups), number, points[number], mark, *only_if(mark != right, error("end_mark", right)))
    for number in (4, 6):
        member(next(groups), number, points[3], 1, error("shape_point", extent=number - 3, says="numbered 0 to 3"))
    member(next(groups), 0, (X + 1e-5, Y - 1e-5), 1)
    member(next(groups), 0, (X + 1.1e-5, Y), 1, error("shape_point", extent=1.1e-5 * EAST, says="0.9 m from shape"))
    member(50, 0, metres(3, 4), 1, error("shape_point", extent=5))
    member(50, 1, points[1], 0)
    member(50, 2, points[1], 0, table=BOUNDARIES)
    member(50, 3, points[3], 2, error("geometry", related=-2, extent=200, says="200.0 m from the first row"))
    member(50, 7, metres(100, 30), 0, error("geometry", related=-3, extent=30), table=RAILS)
    ledger = cases.verify("grade-separation-on-shape-point", "grade-separation-end-mark")
    assert ["does not define" in each for each in reasons(ledger, "grade-separation-end-mark")] == [True]


@pytest.mark.parametrize("way", [1, -1])
def test_same_links_part_by_no_more_than_the_diagonal_of_the_last_decimal(way, cases):
    def path(*points):
        return [(X + east * 1e-3, Y + north * 1e-5) for east, north in points]

    straight = path((0, 0), (4, 0))
    for group, (first, second, *parting) in enumerate(
        (
            (straight, straight[::-1]),
            (straight, path((0, 0), (1, 1.4), (4, 0))),
            (straight, path((0, 0), (1, 1.43), (4, 0)), (1, 1.43), 1.43e-5),
            (straight, path((0, 0), (1, 0), (1, 3), (1.2, 8), (1.2, 0), (4, 0)), (1, 3), 8e-5),
            (straight, path((0, 0), (3, 0)), (4, 0), 1e-3),
            # The same points in another order.
            (path((0, 0), (2, 0), (2, 200), (0, 0)), path((0, 0), (2, 0), (2, 200)), (1, 100), 1e-3),
        ),
        1,
    ):
        found = [error("link", related=-1, at=path(parting[0])[0], extent=parting[1])] if parting else []
        first, second = (first, second)[::way]
        cases.put("same_link", id=group, link=cases.road(first), table_name=ROADS)
        cases.put("same_link", *found, id=group, link=cases.road(second, table="admin_link"), table_name=BOUNDARIES)
    cases.verify("same-links-coincide")


def test_same_nodes_lie_on_the_first_of_their_group(cases):
    places = (X, Y), (X + 1e-5, Y + 1e-5), (X + 1.1e-5, Y), metres(3, 4)
    cases.each("node", "geometry", *((wkt.point(*each),) for each in places))
    near = error("node", related=1, extent=1.1e-5 * EAST, at=places[2])
    far = error("node", related=1, extent=5, at=places[3], says="5.0 m")
    cases.each("same_node", "id node", (1, 1), (1, 2), (1, 3, near), (1, 4, far), (2, 4), table_name="道路结点")
    cases.put("same_node", id=2, node=1, table_name="行政区划结点")
    ledger = cases.verify("same-nodes-coincide")
    assert ["行政区划结点" in each for each in reasons(ledger, "same-nodes-coincide")] == [True]
