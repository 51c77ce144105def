"""Where lanes lie on their links. A stretch is a section: the rows of table 17 with one link and one SECTION_NO."""

from collections.abc import Iterator
from functools import partial

from mapcert.core.violation import NotChecked
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.courses import define_courses
from mapcert.standards.its0063.read.model.deriving import define_if_possible, measure
from mapcert.standards.its0063.read.model.network import sense
from mapcert.standards.its0063.read.spatial.beside import line_on_link
from mapcert.standards.its0063.read.spatial.course import TURNS_BACK
from mapcert.standards.its0063.read.spatial.cross_section import lane_edges
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

LANE_SIDES = """(SELECT a.id AS lane, -1 AS side, a.left_marking AS marking FROM lane a
    UNION ALL SELECT a.id, 1, a.right_marking FROM lane a)"""
RUNNING = f"(a.type NOT IN {codes.STANDING_LANES} AND a.status = {codes.IN_USE} AND a.direction <> {codes.CLOSED})"
"""Whether the lane `a` carries traffic."""

_ROAD_TABLES = ("link", "section", "lane", "marking")


def define_placed_lanes(tables: Tables) -> None:
    """`placed_lane`, whose `sense` is that of its traffic along the link, and `wrong_way_lane`."""
    on_link = "lane a JOIN section s ON s.id = a.section JOIN link k ON k.id = s.link"
    measure(
        tables,
        "lane_place",
        f"""SELECT a.id, a.geometry, k.geometry AS other, s.starts AS hint FROM {on_link}
        WHERE a.geometry IS NOT NULL AND k.geometry IS NOT NULL""",
        line_on_link,
    )
    tables.define(
        "placed_lane",
        f"""SELECT a._id, a.id, a.ordinal, s.link, s.ordinal AS stretch, p.* EXCLUDE (id),
            {sense("a.direction")} * p.drawn AS sense, {sense("k.direction")} AS link_sense
        FROM {on_link} JOIN lane_place p ON p.id = a.id""",
    )
    define_if_possible(tables, "wrong_way_lane", "id", ["SELECT id FROM placed_lane WHERE sense * link_sense < 0"])


def define_edge_offsets(tables: Tables) -> None:
    """`edge_offset`, as `lane_edges` measures it, with the `marking` that each row is about."""
    option = tables.run.option
    measure(
        tables,
        "edge_measure",
        """SELECT a.id, a.geometry, l.geometry AS on_left, r.geometry AS on_right FROM lane a
        LEFT JOIN marking l ON l.id = a.left_marking LEFT JOIN marking r ON r.id = a.right_marking
        WHERE a.geometry IS NOT NULL AND a.id IS NOT NULL""",
        partial(
            lane_edges,
            narrow=option(readings.NARROW_LANE),
            wide=option(readings.WIDE_LANE),
            leeway=0.75 * option(readings.LANE_WIDTH),
        ),
    )
    tables.define(
        "edge_offset",
        """SELECT a._id, e.*, if(e.side < 0, a.left_marking, a.right_marking) AS marking
        FROM edge_measure e JOIN lane a ON a.id = e.id""",
        view=True,
    )


def define_stray_markings(tables: Tables) -> None:
    """`stray_marking`: a lane's marking that belongs to another link than the lane does.

    It is a `shared_marking` instead if a lane of that link lies along its other side.
    """
    define_edge_offsets(tables)
    tables.define(
        "foreign_marking",
        f"""SELECT a._id, a.id AS lane, m.id AS marking, m._id AS related, s.link, m.link AS other_link
        FROM lane a JOIN section s ON s.id = a.section JOIN {LANE_SIDES} e ON e.lane = a.id
        JOIN marking m ON m.id = e.marking WHERE m.link IS DISTINCT FROM s.link""",
    )
    tables.define(
        "shared_marking",
        """SELECT DISTINCT f.lane, f.marking, f.link FROM foreign_marking f
        JOIN edge_offset e ON e.id = f.lane AND e.marking = f.marking JOIN edge_offset o ON o.marking = f.marking
        JOIN lane a ON a.id = o.id JOIN section s ON s.id = a.section AND s.link = f.other_link
        WHERE e.abreast AND o.abreast AND e.flank <> o.flank AND e.farthest < $wide
            AND least(e.stops, o.stops) > greatest(e.starts, o.starts)""",
        wide=tables.run.option(readings.WIDE_LANE),
    )
    tables.define("stray_marking", "FROM foreign_marking ANTI JOIN shared_marking USING (lane, marking)", view=True)


def define_intact_lanes(tables: Tables) -> None:
    """`intact_lane`: the placed lanes of links whose cross-sections no other error has torn; and `torn_link`."""
    define_placed_lanes(tables)
    define_stray_markings(tables)
    define_courses(tables, "link")
    unplaced = "lane a ANTI JOIN placed_lane p ON p.id = a.id"
    torn = [
        "SELECT link FROM placed_lane WHERE ordinal IS NULL OR stretch IS NULL OR sense * link_sense < 0",
        f"SELECT s.link FROM {unplaced} JOIN section s ON s.id = a.section",
        f"SELECT m.link FROM {unplaced} JOIN {LANE_SIDES} e ON e.lane = a.id JOIN marking m ON m.id = e.marking",
        "SELECT unnest([link, other_link]) FROM stray_marking",
        f"SELECT k.id FROM link k JOIN link_course c USING (_id) WHERE c.turn > {TURNS_BACK}",
    ]
    parts = (tables.stored[table] for table in ("lane", "section", "marking") if table in tables)
    if any(stored.unread(()) or stored.repeats for stored in parts):
        torn.append("SELECT k.id FROM link k")
    define_if_possible(tables, "torn_link", "link", torn)
    tables.define("intact_lane", "FROM placed_lane ANTI JOIN torn_link USING (link)", view=True)


def left_out(tables: Tables) -> Iterator[NotChecked]:
    """For a rule that passes over torn links. Their other lanes and markings go unjudged too."""
    define_intact_lanes(tables)
    if tables.rows("FROM torn_link LIMIT 1"):
        files = tuple(file for table in _ROAD_TABLES if table in tables for file in tables.stored[table].files)
        yield NotChecked(_("Links whose lanes, sections or markings have other errors were left out."), files=files)


def define_marking_places(tables: Tables) -> None:
    starts = f"""SELECT e.marking, min(s.starts)::BIGINT FROM {LANE_SIDES} e JOIN lane a ON a.id = e.lane
        JOIN section s ON s.id = a.section GROUP BY ALL"""
    define_if_possible(tables, "marking_start", "id starts", [starts])
    measure(
        tables,
        "marking_place",
        """SELECT m.id, m.geometry, k.geometry AS other, h.starts AS hint FROM marking m JOIN link k ON k.id = m.link
        LEFT JOIN marking_start h ON h.id = m.id WHERE m.geometry IS NOT NULL AND k.geometry IS NOT NULL""",
        line_on_link,
    )


def define_reference_lines(tables: Tables) -> None:
    """`reference_line`, placed on its link, and `reference_sense`: how that of each stretch is drawn."""
    define_intact_lanes(tables)
    define_marking_places(tables)
    tables.define(
        "reference_line",
        """SELECT m._id, m.link, p.*, m._x0, m._y0, m._x1, m._y1 FROM marking m JOIN marking_place p USING (id)
        WHERE m.is_reference = 1""",
    )
    senses = f"""SELECT a.link, a.stretch, max(r.drawn) FROM intact_lane a JOIN {LANE_SIDES} e ON e.lane = a.id
        JOIN reference_line r ON r.id = e.marking AND r.link = a.link GROUP BY ALL"""
    define_if_possible(tables, "reference_sense", "link stretch drawn", [senses])
