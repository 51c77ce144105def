"""Faces against their links, which run between the nodes of the grid. Link 99 does not exist."""

from itertools import pairwise

from mapcert.tables.make import wkt
from tests.standards.gbt35645.cases import error, only_if
from tests.standards.gbt35645.deliveries import place

SQUARE, HOLE, ISLAND = (11, 61, 66, 16), (22, 32, 33, 23), (71, 91, 93, 73)


def outline(*parts):
    polygons = (wkt.area(*([place(node) for node in ring] for ring in part)).removeprefix("POLYGON ") for part in parts)
    return f"MULTIPOLYGON ({', '.join(polygons)})"


def links(cases, ring, against=()):
    """Those at the indexes `against` are drawn against the ring's sense."""
    ends = (pair[::-1] if index in against else pair for index, pair in enumerate(pairwise((*ring, ring[0]))))
    return [cases.put("land_use_link", start_node=start, end_node=end) for start, end in ends]


def face(cases, members, *findings, at=None, geometry=None):
    """The findings are on the member at the index `at`, or else on the face. Only the numbers give the order."""
    row = cases.put("land_use_face", *only_if(at is None, *findings), geometry=geometry or outline([SQUARE]))
    for index, link in reversed(list(enumerate(members))):
        cases.put("land_use_face_link", *only_if(index == at, *findings), face=row, sequence=index + 1, link=link)


def test_a_ring_is_blamed_where_it_breaks(cases):
    (a, b, c, d), (e, f, g, h) = links(cases, SQUARE, against=[1]), links(cases, ISLAND)
    stuck, unclosed = error("link", says="does not continue"), error("link", says="do not close")
    for members in ([a, b, c, d], [d, c, b, a], [b, c, d, a], [a, b, c, d, h, g, f, e], [a, c, 99]):
        face(cases, members)
    face(cases, [a], unclosed, at=0)
    face(cases, [a, b, c], unclosed, at=2)
    face(cases, [a, b, c, d, e, f], unclosed, at=5)
    face(cases, [a, c, b, d], stuck, at=1)
    face(cases, [a, b, d, c], stuck, at=2)
    face(cases, [d, c, a, b], stuck, at=2)
    face(cases, [a, b, e, g], stuck, at=2)
    face(cases, [a, c, b, d, e, g, f, h], error("link", things=2), at=1)
    face(cases, [a, b, c, d, a, b, c, d], error("link", things=4, says="earlier ring"), at=4)
    face(cases, [a, b, c, d, a, b, c, d, e], unclosed, at=8)
    cases.put("land_use_face_link", face=99, sequence=1, link=a)
    cases.verify("face-links-form-ring")


def test_the_outer_ring_of_each_part_runs_counter_clockwise(cases):
    clockwise = error("sequence", says="numbered clockwise")
    for against in ((), (0,), (1, 2), range(4)):
        ring = links(cases, SQUARE, against)
        face(cases, ring)
        face(cases, ring[::-1], clockwise, at=0)
    square, hole, island = (links(cases, ring) for ring in (SQUARE, HOLE, ISLAND))
    holed, parted = outline([SQUARE, HOLE]), outline([SQUARE, HOLE], [ISLAND])
    for inner in (hole, hole[::-1]):
        face(cases, square + inner, geometry=holed)
        face(cases, inner + square[::-1], clockwise, at=4, geometry=holed)
        face(cases, square + inner + island, geometry=parted)
        face(cases, square + inner + island[::-1], clockwise, at=8, geometry=parted)
    face(cases, square + island[::-1], clockwise, at=4, geometry=outline([SQUARE], [ISLAND]))
    # A ring that shares only one corner of its box with a part is not that part's outer ring.
    for corner in ((11, 32, 23), (66, 45, 54)):
        face(cases, square + links(cases, corner)[::-1], geometry=outline([SQUARE, corner]))
    for triangle in ((11, 61, 16), (61, 66, 16), (12, 91, 22), (11, 29, 18)):
        ring = links(cases, triangle)
        face(cases, ring)
        face(cases, ring[::-1], clockwise, at=0)
    # Broken rings, and those of two links, have no sense.
    face(cases, square[:0:-1])
    face(cases, [*square[::-1], hole[0]])
    there = cases.road([place(node) for node in (11, 16, 66)], table="land_use_link", start_node=11, end_node=66)
    back = cases.put("land_use_link", start_node=66, end_node=11)
    face(cases, [there, back])
    shapeless = cases.put("land_use_link", start_node=11, end_node=61, geometry=None)
    face(cases, [*square[:0:-1], shapeless])
    cases.verify("face-links-run-counter-clockwise")


def test_an_outline_is_the_line_of_its_links(cases):
    square, hole = links(cases, SQUARE), links(cases, HOLE)
    face(cases, square)
    face(cases, square + hole, geometry=outline([SQUARE, HOLE]))
    face(cases, [], error(says="no links in table 95"))
    bulging = outline([(11, 61, 83, 66, 16)])
    face(cases, square, error("geometry", at=place(83), extent=0.002), geometry=bulging)
    face(cases, square + hole, error("geometry", extent=0.002))
    # Other rules report these.
    face(cases, square[:3], geometry=bulging)
    face(cases, [*square, hole[0]], geometry=bulging)
    face(cases, [*square[:3], 99], geometry=bulging)
    shapeless = cases.put("land_use_link", start_node=16, end_node=11, geometry=None)
    face(cases, [*square[:3], shapeless], geometry=bulging)
    cases.verify("face-outline-follows-links")
