"""How the objects of clause 5 stand to the roads, as derived tables."""

from typing import NamedTuple

from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.courses import define_courses
from mapcert.standards.its0063.read.model.deriving import EXTENT, Surroundings, define_if_possible, measure_among
from mapcert.standards.its0063.read.model.lanes import RUNNING, define_intact_lanes
from mapcert.standards.its0063.read.model.network import sense
from mapcert.standards.its0063.read.spatial.beside import CROSSFALL
from mapcert.standards.its0063.read.spatial.roadside import FAR, RoadLines
from mapcert.standards.its0063.read.spatial.surface import ACROSS_A_ROAD, Surface
from mapcert.tables.query.tables import Tables

BANK = 0.7
"""The slope of an embankment or a cutting."""
_TALLEST_RAIL = 15
_PAINTED = f"coalesce(t.type NOT IN {codes.BESIDE_THE_ROAD}, false)"


class Stance(NamedTuple):
    """SQL, on the row `t`, for the heights above the road at which a kind of object can be."""

    low: str | float
    high: str | float
    on_road: str = "false"
    upright: bool = False
    """Its lowest point counts."""


STANCES = {
    "traffic_sign": Stance(-1, 15, upright=True),
    "facility": Stance(
        f"CASE t.type WHEN {codes.SLOPE} THEN NULL WHEN {codes.DITCH} THEN -5 ELSE -2 END",
        f"if(t.type = {codes.SLOPE}, NULL, 3 + coalesce(nullif(t.height, 0), {_TALLEST_RAIL}))",
    ),
    "road_symbol": Stance(f"if({_PAINTED}, -0.5, -1)", f"if({_PAINTED}, 0.5, 10)", _PAINTED),
    "traffic_light": Stance(0, 15, upright=True),
    "speed_bump": Stance(-0.5, 0.5, "true"),
    "toll_booth": Stance(-1, 15, upright=True),
    "inspection_station": Stance(-1, 15, upright=True),
    "bridge": Stance(2, 150, "true"),
    "building": Stance("NULL", "NULL"),
    "pole": Stance(-10, 3, upright=True),
    "gantry": Stance(3, 15),
    "tunnel": Stance(-2, 15),
    "crosswalk": Stance(-0.5, 0.5, "true"),
    "stop_line": Stance(-0.5, 0.5, "true"),
    "emergency_phone": Stance(-1, 4, upright=True),
}


def road_lines(tables: Tables) -> Surroundings[RoadLines]:
    """The markings, the centre lines of lanes that lack one, and the links, which stand for a road without markings."""
    tables.define(
        "road_line",
        f"""SELECT m._id * 3 AS _id, m.link, m.geometry, 0.0::DOUBLE AS half_width, {EXTENT} FROM marking m
        WHERE m.geometry IS NOT NULL
        UNION ALL SELECT a._id * 3 + 1, NULL, a.geometry, $width / 2, {EXTENT} FROM lane a
        WHERE a.geometry IS NOT NULL AND (a.left_marking IS NULL OR a.right_marking IS NULL)
        UNION ALL SELECT k._id * 3 + 2, k.id, k.geometry,
            if(EXISTS (FROM marking m WHERE m.link = k.id), 0, least(coalesce(k.lane_count, 2), 8) * $width), {EXTENT}
        FROM link k WHERE k.geometry IS NOT NULL""",
        may_lack=["lane", "marking"],
        width=tables.run.option(readings.LANE_WIDTH),
    )
    return Surroundings("road_line", RoadLines, FAR)


def define_settings(tables: Tables, table: str) -> None:
    """`TABLE_setting`, as `RoadLines.settings` measures it. Paint is held to the lines right beside it."""
    stance = STANCES[table]
    sql = f"""SELECT t._id, t.geometry, t._xmin, t._ymin, ({stance.low})::DOUBLE AS low,
        ({stance.high})::DOUBLE AS high,
        if({stance.on_road}, {CROSSFALL}, {BANK}) AS slope, if({stance.on_road}, 4, 25) AS spread,
        {stance.upright} AS upright FROM {table} t"""
    measure_among(tables, f"{table}_setting", sql, road_lines(tables), RoadLines.settings)


def surface(tables: Tables) -> Surroundings[Surface]:
    """The lanes of the links that no error has torn. Nothing can stand on the plain line between two in use."""
    define_intact_lanes(tables)
    define_winding_links(tables)
    tables.define(
        "lane_surface",
        f"""WITH breadth AS (SELECT id, max(farthest) AS half_width FROM edge_offset WHERE abreast GROUP BY id),
        divider AS (
            SELECT e.marking FROM edge_offset e JOIN lane a ON a.id = e.id JOIN marking m ON m.id = e.marking
            WHERE e.abreast AND NOT e.tapers AND {RUNNING} AND a.type NOT IN {codes.PLAZA_LANES}
            GROUP BY e.marking, m.type HAVING min(e.flank) < max(e.flank) AND (m.type IN {codes.MAY_BE_CROSSED}
                OR m.type = {codes.SOLID} AND abs(avg({sense("a.direction")} * e.drawn)) = 1))
        SELECT a._id, p.link, a.geometry, l.geometry AS on_left, r.geometry AS on_right,
            coalesce({RUNNING}, false) AS running, p.link IN (FROM winding_link) AS winds,
            coalesce(b.half_width, 0.4 * $width) AS half_width, a._xmin, a._ymin, a._xmax, a._ymax,
            3 * a._points AS _points, if(l.id IN (FROM divider), $width / 2, 0) AS beyond_left,
            if(r.id IN (FROM divider), $width / 2, 0) AS beyond_right
        FROM intact_lane p JOIN lane a ON a.id = p.id LEFT JOIN breadth b ON b.id = a.id
        LEFT JOIN marking l ON l.id = a.left_marking LEFT JOIN marking r ON r.id = a.right_marking""",
        width=tables.run.option(readings.LANE_WIDTH),
    )
    return Surroundings("lane_surface", Surface, ACROSS_A_ROAD)


def define_winding_links(tables: Tables) -> None:
    define_courses(tables, "link")
    winding = "SELECT k.id FROM link k JOIN link_course c USING (_id) WHERE c.winds AND k.id IS NOT NULL"
    define_if_possible(tables, "winding_link", "link", [winding])


def define_owners(tables: Tables, table: str) -> str:
    """Each row's link, as far as it is known, and whether that `winds` over itself."""
    own = [f"SELECT t._id, t.link FROM {table} t"] if "link" in tables.schemas[table].columns else []
    through_marking = ["SELECT f._id, m.link FROM facility f JOIN marking m ON m.id = f.marking"]
    define_if_possible(tables, f"{table}_link", "_id link", through_marking if table == "facility" else own)
    define_winding_links(tables)
    tables.define(f"{table}_owner", f"SELECT *, link IN (FROM winding_link) AS winds FROM {table}_link")
    return f"{table}_owner"
