"""How each lane lies between its markings, and the lanes of a stretch beside each other."""

from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import define_if_possible
from mapcert.standards.its0063.read.model.lanes import define_intact_lanes, define_placed_lanes, define_stray_markings
from mapcert.standards.its0063.read.model.network import sense
from mapcert.tables.query.tables import Tables


def define_lane_edges(tables: Tables) -> None:
    """`lane_edge`, a row for each marking of each lane, and `astray_lane`, the lanes that are not between theirs.

    `clearance` is the marking's mean distance on the side where it belongs, and `outside` how far the centre line
    gets beyond it, at x and y.
    """
    define_placed_lanes(tables)
    define_stray_markings(tables)
    define_if_possible(tables, "misnamed_lane", "id", ["SELECT lane FROM stray_marking"])
    tables.define(
        "lane_edge",
        f"""SELECT o.*, o.side * if({sense("a.direction")} <> 0 AND w.id IS NULL, {sense("a.direction")}, o.facing)
                AS outwards,
            outwards * typical AS clearance, if(outwards > 0, -lowest, highest) AS outside,
            if(outwards > 0, lowest_leeway, highest_leeway) AS leeway,
            if(outwards > 0, lowest_x, highest_x) AS x, if(outwards > 0, lowest_y, highest_y) AS y
        FROM edge_offset o JOIN lane a ON a.id = o.id LEFT JOIN wrong_way_lane w ON w.id = a.id
        ANTI JOIN misnamed_lane n ON n.id = a.id""",
        view=True,
    )
    # The centre line of a taper may start on that of the lane which it leaves, unless its markings are swapped.
    tables.define(
        "astray_lane",
        """SELECT DISTINCT ON (id) _id, id, marking, abreast, outside, x, y,
            count(*) FILTER (abreast AND clearance < 0) OVER (PARTITION BY id) = 2 AS swapped
        FROM lane_edge
        QUALIFY NOT abreast OR outside > $gap + if(sum(clearance) OVER (PARTITION BY id) > -$touch, leeway, 0)
        ORDER BY id, abreast, outside DESC, side""",
        gap=tables.run.option(readings.JOIN_GAP),
        touch=tables.run.option(readings.TOUCH),
    )


def define_lane_slots(tables: Tables) -> None:
    """`lane_slot`: the lanes of stretches in which none is astray, each with its `place` from the left.

    Here left and right are as the link is digitised. `left_drawn` and `right_drawn` say whether the marking is drawn
    with the link. A lane `opens` if its width changes.
    """
    define_intact_lanes(tables)
    define_lane_edges(tables)
    on = {"left": "e.side * e.facing * p.drawn < 0", "right": "e.side * e.facing * p.drawn > 0"}
    sides = ", ".join(
        f"max(e.marking) FILTER ({test}) AS on_{side}, max(e.drawn * p.drawn) FILTER ({test}) AS {side}_drawn"
        for side, test in on.items()
    )
    tables.define(
        "lane_slot",
        f"""WITH bounded AS (
            SELECT p.id, {sides}, if(count(*) = 2, avg(e.typical * p.drawn), 0) AS shift,
                bool_or(e.tapers OR e.widest - e.narrowest > $gap) AS opens, bool_or(e.tapers) AS tapers
            FROM intact_lane p JOIN lane_edge e ON e.id = p.id GROUP BY p.id)
        SELECT p._id, p.id, p.link, p.stretch, p.sense, p.link_sense, p.drawn, p.begins, p.gap, p.rightwards, a.type,
            a.type IN {codes.STANDING_LANES} AS standing, b.* EXCLUDE (id, shift, opens),
            coalesce(b.opens, false) AS opens, count(*) OVER across AS lanes,
            row_number() OVER (across ORDER BY p.rightwards + coalesce(b.shift, 0), p.ordinal, p._id) AS place
        FROM intact_lane p JOIN lane a ON a.id = p.id LEFT JOIN bounded b ON b.id = p.id
        LEFT JOIN astray_lane z ON z.id = p.id
        WINDOW across AS (PARTITION BY p.link, p.stretch) QUALIFY count(z.id) OVER across = 0""",
        gap=tables.run.option(readings.JOIN_GAP),
    )
