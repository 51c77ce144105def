"""Each step from one lane to the next: those that table 19 or table 32 states, and those that the geometry shows."""

from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.courses import define_courses
from mapcert.standards.its0063.read.model.deriving import define_if_possible
from mapcert.standards.its0063.read.model.lanes import RUNNING, define_intact_lanes, define_placed_lanes
from mapcert.standards.its0063.read.model.network import define_link_ends, sense
from mapcert.standards.its0063.read.spatial.beside import PARALLEL
from mapcert.standards.its0063.read.spatial.course import TURNS_BACK
from mapcert.tables.query.tables import Tables

HOP_TABLES = ("connectivity", "junction_lane_link")

# Containers fill a missing height with 0.
_GAP = "sqrt(pow(metres(p.x, p.y, q.x, q.y), 2) + coalesce(pow(nullif(p.z, 0) - nullif(q.z, 0), 2), 0))"
SHORTEST_DEGREE = 55_000
"""Metres, at 60° north."""


def define_hops(tables: Tables) -> None:
    """For each table, `TABLE_fit`: the `gap` as traffic runs, the `nearest` that any ends come, and the `turn`."""
    _define_lane_ends(tables)
    _define_passages(tables)
    tables.define(
        "connectivity_hop",
        """SELECT _id, from_lane AS leaving, coalesce(middle, to_lane) AS entering FROM passage
        UNION ALL SELECT _id, middle, to_lane FROM passage WHERE middle IS NOT NULL""",
    )
    tables.define(
        "junction_lane_link_hop",
        """SELECT j._id, a.id AS leaving, b.id AS entering FROM junction_lane_link j
        JOIN lane a ON a.id::VARCHAR = j.from_lane JOIN lane b ON b.id::VARCHAR = j.to_lane""",
    )
    _define_fans(tables)
    for table in HOP_TABLES:
        tables.define(
            f"{table}_fit",
            f"""WITH pairing AS (
                SELECT h.*, p.x, p.y, p.exits AND q.enters AS drivable, {_GAP} AS apart,
                    degrees(acos(-cos(p.outwards - q.outwards))) AS bend
                FROM {table}_hop h JOIN lane_end p ON p.lane = h.leaving JOIN lane_end q ON q.lane = h.entering
                WHERE p.lane <> q.lane OR p.tip <> q.tip)
            SELECT DISTINCT ON (_id, leaving, entering) _id, leaving, entering, x, y, apart AS gap, bend AS turn,
                min(apart) OVER (PARTITION BY _id, leaving, entering) AS nearest, f.leaving IS NOT NULL AS fans
            FROM pairing LEFT JOIN fanning_hop f USING (leaving, entering)
            ORDER BY _id, leaving, entering, NOT drivable, apart, x, y""",
        )


def define_meetings(tables: Tables) -> None:
    """`lane_meeting`: a lane that begins where another ends, or within less than half a lane, and goes on its way.

    `adjoin` says that they are on one link or on two that share a node, and `fork` that roads merge or diverge there.
    It is `stated` if a table has it. It is `misled` if a table has a wrong hop for one of its lanes.
    """
    define_hops(tables)
    define_intact_lanes(tables)
    define_link_ends(tables)
    gap, width = tables.run.option(readings.JOIN_GAP), tables.run.option(readings.LANE_WIDTH)
    wrong = f"turn > {TURNS_BACK} OR gap > if(fans, {width!r}, {gap!r})"
    misled = [f"SELECT unnest([leaving, entering]) FROM {table}_fit WHERE {wrong}" for table in HOP_TABLES]
    define_if_possible(tables, "misled_lane", "id", misled)
    reach = max(gap, 0.45 * width, 0.01)
    tables.define(
        "lane_meeting",
        f"""WITH tip AS (
            SELECT e.*, a._id, p.link, p.sense, {RUNNING} AS running, a.id IN (FROM misled_lane) AS misled
            FROM lane_end e JOIN intact_lane p ON p.id = e.lane JOIN lane a ON a.id = e.lane),
        leaving AS (
            SELECT *, floor(x / $cell - 0.5) + i AS east, floor(y / $cell - 0.5) + j AS north
            FROM tip, (VALUES (0, 0), (0, 1), (1, 0), (1, 1)) cells(i, j) WHERE exits)
        SELECT p._id, q._id AS related, p.lane AS leaving, q.lane AS entering, p.tip AS leaving_tip,
            q.tip AS entering_tip, p.link AS from_link, q.link AS to_link, p.x, p.y, {_GAP} AS gap,
            p.running AND q.running AS running, p.misled OR q.misled AS misled, p.sense = 0 AND q.sense = 0 AS two_way,
            n.fork IS NOT NULL OR p.link = q.link AS adjoin, coalesce(n.fork, false) AS fork,
            h.leaving IS NOT NULL OR two_way AND back.leaving IS NOT NULL AS stated
        FROM leaving p JOIN tip q ON floor(q.x / $cell) = p.east AND floor(q.y / $cell) = p.north
        LEFT JOIN link_step n ON n.from_link = p.link AND n.to_link = q.link
        LEFT JOIN any_hop h ON h.leaving = p.lane AND h.entering = q.lane
        LEFT JOIN any_hop back ON back.leaving = q.lane AND back.entering = p.lane
        WHERE q.enters AND p.lane <> q.lane AND gap <= $reach AND -cos(p.outwards - q.outwards) > {PARALLEL}""",
        reach=reach,
        cell=2 * reach / SHORTEST_DEGREE,
    )


def _define_lane_ends(tables: Tables) -> None:
    define_placed_lanes(tables)
    define_courses(tables, "lane")
    tables.define(
        "lane_end",
        f"""SELECT a.id AS lane, tip, if(tip < 0, a._x0, a._x1) AS x, if(tip < 0, a._y0, a._y1) AS y,
            if(tip < 0, a._z0, a._z1) AS z, if(tip < 0, h.first_heading + pi(), h.last_heading) AS outwards,
            w.id IS NOT NULL OR tip * {sense("a.direction")} >= 0 AS exits,
            w.id IS NOT NULL OR tip * {sense("a.direction")} <= 0 AS enters
        FROM lane a JOIN lane_course h ON h._id = a._id LEFT JOIN wrong_way_lane w ON w.id = a.id
        CROSS JOIN (VALUES (-1), (1)) tips(tip)""",
    )


def _define_passages(tables: Tables) -> None:
    """`passage`: table 19, with the lane in the `middle`, and whether the column Lane is `unrelated` to the rest."""
    tables.define(
        "passage",
        f"""WITH third AS (
            SELECT c._id, min({_GAP}) <= $width AS follows FROM connectivity c
            JOIN lane_end p ON p.lane = c.from_lane AND p.exits JOIN lane_end q ON q.lane = c.lane AND q.enters
            WHERE c.lane NOT IN (c.from_lane, c.to_lane, coalesce(c.via_lane, 0)) GROUP BY ALL),
        direct AS (
            SELECT c._id FROM connectivity c SEMI JOIN third USING (_id)
            JOIN lane_end p ON p.lane = c.from_lane JOIN lane_end q ON q.lane = c.to_lane
            GROUP BY ALL HAVING min({_GAP}) <= $gap)
        SELECT c._id, c.from_lane, c.to_lane,
            nullif(nullif(coalesce(c.via_lane, if(t.follows AND d._id IS NULL, c.lane, NULL)), c.from_lane), c.to_lane)
                AS middle,
            t._id IS NOT NULL AND middle IS DISTINCT FROM c.lane AS unrelated
        FROM connectivity c LEFT JOIN third t USING (_id) LEFT JOIN direct d USING (_id)""",
        width=tables.run.option(readings.LANE_WIDTH),
        gap=tables.run.option(readings.JOIN_GAP),
    )


def _define_fans(tables: Tables) -> None:
    """`fanning_hop`: lanes merge or split there, and it is no plain step between two sections of as many lanes."""
    hops = [f"SELECT leaving, entering FROM {table}_hop" for table in HOP_TABLES]
    define_if_possible(tables, "any_hop", "leaving entering", hops)
    stretches = """SELECT id, min(id) OVER across, count(*) OVER across FROM placed_lane
        WINDOW across AS (PARTITION BY link, stretch)"""
    define_if_possible(tables, "lane_abreast", "id stretch lanes", [stretches])
    tables.define(
        "fanning_hop",
        """SELECT h.leaving, h.entering FROM any_hop h
        LEFT JOIN lane_abreast a ON a.id = h.leaving LEFT JOIN lane_abreast b ON b.id = h.entering
        QUALIFY (count(*) OVER (PARTITION BY h.leaving) > 1 OR count(*) OVER (PARTITION BY h.entering) > 1)
            AND (coalesce(a.lanes <> b.lanes, true) OR count(DISTINCT b.stretch) OVER (PARTITION BY a.stretch) > 1
                OR count(DISTINCT a.stretch) OVER (PARTITION BY b.stretch) > 1)""",
    )
