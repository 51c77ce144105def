"""Faults in faces (tables 72 to 101), and in the relations between themes (49 to 51)."""

from collections import defaultdict

from mapcert.core.interface.fault import first
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import bend, move, number, remove, rows_of, with_target
from mapcert.standards.gbt35645.rules import (
    administration,
    faces,
    measures,
    relations,
)
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft


@witness(measures.area_matches_geometry, "land_use_face")
def area_in_hectares(draft: TablesDraft) -> None:
    face = draft.first("land_use_face", lambda face: number(face.get("area")) > 2 * number(face.get("perimeter")))
    face["area"] = number(face["area"]) / 10_000


@witness(measures.perimeter_matches_geometry, "land_cover_face")
def perimeter_a_tenth_short(draft: TablesDraft) -> None:
    face = draft.first("land_cover_face", lambda face: number(face.get("perimeter")) > 20)
    face["perimeter"] = number(face["perimeter"]) * 0.9


def _ring(draft: TablesDraft, table: str) -> list[Row]:
    """The links of a face that has at least four."""
    face = draft.find(table, sequence=4).get("face")
    return sorted(rows_of(draft, table, face=face), key=lambda row: number(row.get("sequence")))


@witness(faces.face_links_form_ring, "land_cover_face_link")
def ring_without_its_last_link(draft: TablesDraft) -> None:
    draft["land_cover_face_link"].remove(_ring(draft, "land_cover_face_link")[-1])


@witness(faces.face_links_form_ring, "zone_face_link")
def ring_out_of_order(draft: TablesDraft) -> None:
    _first, second, third, *_ = _ring(draft, "zone_face_link")
    second["link"], third["link"] = third.get("link"), second.get("link")


@witness(faces.face_links_run_counter_clockwise, "land_use_face_link")
def ring_numbered_clockwise(draft: TablesDraft) -> None:
    for sequence, row in enumerate(reversed(_ring(draft, "land_use_face_link")), 1):
        row["sequence"] = sequence


@witness(faces.face_outline_follows_links, "land_cover_face_link")
def shore_leaves_its_lake(draft: TablesDraft) -> None:
    bend(with_target(draft, "land_cover_face_link", "link", "land_cover_link")[1])


@witness(faces.face_outline_follows_links, "land_use_face_link")
def face_without_links(draft: TablesDraft) -> None:
    remove(draft, "land_use_face_link", face=draft.first("land_use_face_link").get("face"))


@witness(administration.face_kind_fits_region, "admin_face")
def district_face_of_a_province(draft: TablesDraft) -> None:
    face, _region = with_target(
        draft, "admin_face", "region", "admin_point", lambda _face, region: region.get("kind") not in ("1", None)
    )
    face["kind"] = "1"


@witness(administration.shared_boundary_takes_higher_kind, "admin_face_link")
def county_boundary_as_a_village_boundary(draft: TablesDraft) -> None:
    counties = {face.get("id"): face.get("region") for face in rows_of(draft, "admin_face", kind="4")}
    sides = defaultdict(set)
    for row in draft["admin_face_link"]:
        if row.get("face") in counties:
            sides[row.get("link")].add(counties[row["face"]])
    draft.first("admin_link", lambda link: len(sides[link.get("id")]) > 1)["kind"] = 5


def _overpass(draft: TablesDraft) -> tuple[Row, Row]:
    """A road link's row in a grade separation, at one of its inner points."""

    def is_inner(row: Row, _link: Row) -> bool:
        return row.get("end_mark") == 0 and row.get("table_name") in SCHEMAS["link"].names

    return with_target(draft, "grade_separation", "link", "link", is_inner)


@witness(relations.grade_separation_on_shape_point, "grade_separation", "link")
def shape_point_past_the_end(draft: TablesDraft) -> None:
    row, link = _overpass(draft)
    row["shape_point"] = len(wkt.points(link.get("geometry")))


@witness(relations.grade_separation_on_shape_point, "grade_separation", "link")
def overpass_off_its_shape_point(draft: TablesDraft) -> None:
    move(_overpass(draft)[0])


@witness(relations.grade_separation_on_shape_point, "grade_separation", "link")
def overpass_in_two_places(draft: TablesDraft) -> None:
    row, link = _overpass(draft)
    first(other for other in rows_of(draft, "grade_separation", id=row.get("id")) if other is not row)
    row.update(geometry=wkt.point(*first(wkt.points(link.get("geometry")))), shape_point=0, end_mark=1)


@witness(relations.grade_separation_end_mark, "grade_separation", "link")
def inner_point_marked_as_the_end(draft: TablesDraft) -> None:
    _overpass(draft)[0]["end_mark"] = 2


def _same_as_a_road(draft: TablesDraft, kind: str) -> Row:
    """A link or node of a boundary that is the same as one of a road."""
    table, roads_in = f"same_{kind}", rows_of(draft, f"same_{kind}", table_name=SCHEMAS[kind].name)
    draft.first(kind)
    groups_with_roads = {row.get("id") for row in roads_in}

    def suits(row: Row, _feature: Row) -> bool:
        return row.get("table_name") == SCHEMAS[f"admin_{kind}"].name and row.get("id") in groups_with_roads

    return with_target(draft, table, kind, f"admin_{kind}", suits)[1]


@witness(relations.same_links_coincide, "same_link", "link", "admin_link")
def boundary_leaves_its_road(draft: TablesDraft) -> None:
    bend(_same_as_a_road(draft, "link"))


@witness(relations.same_nodes_coincide, "same_node", "node", "admin_node")
def boundary_node_leaves_its_junction(draft: TablesDraft) -> None:
    move(_same_as_a_road(draft, "node"))
