"""How each link lies on the marking that it must follow."""

from functools import partial

from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure
from mapcert.standards.its0063.read.model.edges import define_lane_slots
from mapcert.standards.its0063.read.model.network import define_link_ends
from mapcert.standards.its0063.read.spatial.beside import link_off_marking
from mapcert.tables.query.tables import Tables


def define_link_offsets(tables: Tables) -> None:
    """`link_offset`: for each stretch of an expressway, the best of the lines that its link may follow.

    `marking` is NULL where no lane names that marking, and the lane's centre line stood in for it. The link must
    then lie on its right, within half a lane.
    """
    define_lane_slots(tables)
    _define_leeways(tables)
    # A two-way link may also lie between its two directions, or be drawn for the whole road from either side.
    measure(
        tables,
        "link_candidate",
        f"""WITH slot AS (
            SELECT *, if(sense = 0, link_sense, sense) AS way,
                coalesce(on_right, lead(on_left) OVER across) AS right_edge,
                coalesce(on_left, lag(on_right) OVER across) AS left_edge
            FROM lane_slot WINDOW across AS (PARTITION BY link, stretch ORDER BY place)),
        leftmost AS (
            FROM slot WHERE way <> 0
            QUALIFY row_number() OVER (PARTITION BY link, stretch, way ORDER BY place * way) = 1 OR NOT standing
                AND row_number() OVER (PARTITION BY link, stretch, way, standing ORDER BY place * way) = 1),
        candidate AS (
            SELECT id, if(way > 0, right_edge, left_edge) AS marking FROM leftmost
            UNION SELECT id, if(way > 0, left_edge, right_edge) FROM leftmost WHERE link_sense = 0
            UNION SELECT id, right_edge FROM slot WHERE link_sense = 0 AND place = 1
            UNION SELECT id, left_edge FROM slot WHERE link_sense = 0 AND place = lanes
            UNION SELECT id, NULL FROM slot WHERE way = 0)
        SELECT s.link, s.stretch, coalesce(m.id, 0) AS marking, coalesce(m.geometry, a.geometry) AS geometry,
            k.geometry AS other, s.begins AS hint,
            if(s.opens, $width, 0) + if(m.id IS NULL AND s.rightwards * s.link_sense <= 0, 0.6 * $width, 0) AS slack,
            w.* EXCLUDE (link)
        FROM candidate c JOIN lane_slot s ON s.id = c.id JOIN lane a ON a.id = c.id JOIN link k ON k.id = s.link
        JOIN link_leeway w ON w.link = k.id LEFT JOIN marking m ON m.id = c.marking
        WHERE k.kind IS DISTINCT FROM {codes.ORDINARY_ROAD}""",
        partial(link_off_marking, transition=tables.run.option(readings.JUNCTION_REACH)),
        width=tables.run.option(readings.LANE_WIDTH),
    )
    tables.define(
        "link_offset",
        """SELECT DISTINCT ON (link, stretch) * REPLACE (nullif(marking, 0) AS marking), gap - leeway - slack AS excess
        FROM link_candidate ORDER BY link, stretch, excess, marking""",
    )


def _define_leeways(tables: Tables) -> None:
    """`link_leeway`: how far a link may leave its marking, to reach a node or to change to another marking.

    It has no cause to where it merely continues a link with the same lanes. A dead end may be a fork that the edge of
    the map has cut off.
    """
    define_link_ends(tables)
    tables.define(
        "link_leeway",
        f"""WITH layout AS (
            SELECT link, stretch, [count(*), count(*) FILTER (standing), min(abs(link_sense))] AS lanes
            FROM lane_slot GROUP BY ALL),
        steady AS (
            SELECT k.id AS link, if(min(l.lanes) = max(l.lanes), min(l.lanes), NULL) AS lanes,
                any_value(k._length) AS total,
                any_value(k.id IN (SELECT link FROM link_end WHERE fork) IS true) AS forks
            FROM link k JOIN layout l ON l.link = k.id
            WHERE k.kind IS DISTINCT FROM {codes.ORDINARY_ROAD} GROUP BY k.id),
        plain AS (
            SELECT e.node FROM link_end e JOIN steady s USING (link) WHERE e.joint AND (s.total > $reach OR NOT s.forks)
            GROUP BY e.node HAVING count(s.lanes) = 2 AND min(s.lanes) = max(s.lanes))
        SELECT s.link, s.forks, if(s.lanes IS NULL, 2 * $width, 0) AS inner_leeway,
            if(k.start_node IN (FROM plain), 0, $reach) AS start_leeway,
            if(k.end_node IN (FROM plain), 0, $reach) AS end_leeway
        FROM steady s JOIN link k ON k.id = s.link""",
        reach=tables.run.option(readings.JUNCTION_REACH),
        width=tables.run.option(readings.LANE_WIDTH),
    )
