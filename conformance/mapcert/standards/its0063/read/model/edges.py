"""How each lane lies between its markings."""

from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.deriving import define_if_possible, measure
from mapcert.standards.its0063.read.model.lanes import LANE_SIDES, define_placed_lanes, define_stray_markings
from mapcert.standards.its0063.read.model.network import sense
from mapcert.standards.its0063.read.spatial.beside import marking_beside_lane
from mapcert.tables.query.tables import Tables

_END_TO_END = ", ".join(f"metres(l._x{i}, l._y{i}, r._x{j}, r._y{j})" for i in "01" for j in "01")


def define_lane_edges(tables: Tables) -> None:
    """`lane_edge`, a row for each marking of each lane, and `astray_lane`, the lanes that are not between theirs.

    `clearance` is the marking's mean distance on the side where it belongs, and `outside` how far the centre line
    gets beyond it, at x and y.
    """
    define_placed_lanes(tables)
    define_stray_markings(tables)
    define_if_possible(tables, "misnamed_lane", "id", ["SELECT lane FROM stray_marking"])
    measure(
        tables,
        "edge_offset",
        f"""SELECT a.id, e.side, e.marking, a.geometry, m.geometry AS other
        FROM lane a JOIN {LANE_SIDES} e ON e.lane = a.id JOIN marking m ON m.id = e.marking
        ANTI JOIN misnamed_lane n ON n.id = a.id WHERE a.geometry IS NOT NULL AND m.geometry IS NOT NULL""",
        marking_beside_lane,
    )
    width = tables.run.option(readings.LANE_WIDTH)
    tables.define(
        "lane_edge",
        f"""WITH facing AS (
            SELECT a._id, o.*, coalesce(least({_END_TO_END}) < $width / 2, false) AS tapers,
                o.side * CASE WHEN {sense("a.direction")} <> 0 AND w.id IS NULL THEN {sense("a.direction")}
                    WHEN sum(o.side * o.typical) OVER (PARTITION BY a.id) < 0 THEN -1 ELSE 1 END AS outwards
            FROM edge_offset o JOIN lane a ON a.id = o.id LEFT JOIN wrong_way_lane w ON w.id = a.id
            LEFT JOIN marking l ON l.id = a.left_marking LEFT JOIN marking r ON r.id = a.right_marking)
        SELECT _id, id, side, marking, abreast, tapers, overrun, overrun_x, overrun_y, outwards * typical AS clearance,
            if(outwards > 0, -lowest, highest) AS outside,
            if(outwards > 0, lowest_x, highest_x) AS x, if(outwards > 0, lowest_y, highest_y) AS y
        FROM facing""",
        width=width,
    )
    # The centre line of a taper may start on that of the lane which it leaves, provided that the taper has a width.
    tables.define(
        "astray_lane",
        """SELECT DISTINCT ON (id) *, count(*) FILTER (abreast AND clearance < 0) OVER (PARTITION BY id) = 2 AS swapped
        FROM lane_edge
        QUALIFY NOT abreast
            OR outside > $gap + if(tapers AND sum(clearance) OVER (PARTITION BY id) > $gap, $width / 2, 0)
        ORDER BY id, abreast, outside DESC, side""",
        width=width,
        gap=tables.run.option(readings.JOIN_GAP),
    )
