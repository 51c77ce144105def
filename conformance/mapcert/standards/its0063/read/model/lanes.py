"""Where lanes lie on their links. A stretch is a section: the rows of table 17 with one link and one SECTION_NO."""

from collections.abc import Iterator

from mapcert.core.violation import NotChecked
from mapcert.standards.its0063.read.model.deriving import define_if_possible, measure
from mapcert.standards.its0063.read.model.network import sense
from mapcert.standards.its0063.read.spatial.beside import line_on_link
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

LANE_SIDES = """(SELECT a.id AS lane, -1 AS side, a.left_marking AS marking FROM lane a
    UNION ALL SELECT a.id, 1, a.right_marking FROM lane a)"""


def define_placed_lanes(tables: Tables) -> None:
    """`placed_lane`, whose `sense` is that of its traffic along the link, and `wrong_way_lane`."""
    on_link = "lane a JOIN section s ON s.id = a.section JOIN link k ON k.id = s.link"
    drawn = "a.geometry IS NOT NULL AND k.geometry IS NOT NULL"
    measure(
        tables, "lane_place", f"SELECT a.id, a.geometry, k.geometry AS other FROM {on_link} WHERE {drawn}", line_on_link
    )
    tables.define(
        "placed_lane",
        f"""SELECT a._id, a.id, a.ordinal, s.link, s.ordinal AS stretch, p.* EXCLUDE (id),
            {sense("a.direction")} * p.drawn AS sense, {sense("k.direction")} AS link_sense
        FROM {on_link} JOIN lane_place p ON p.id = a.id""",
    )
    define_if_possible(tables, "wrong_way_lane", "id", ["SELECT id FROM placed_lane WHERE sense * link_sense < 0"])


def define_stray_markings(tables: Tables) -> None:
    """`stray_marking`: a lane's marking that belongs to another link than the lane does."""
    tables.define(
        "stray_marking",
        f"""SELECT a._id, a.id AS lane, m.id AS marking, m._id AS related, s.link, m.link AS other_link
        FROM lane a JOIN section s ON s.id = a.section JOIN {LANE_SIDES} e ON e.lane = a.id
        JOIN marking m ON m.id = e.marking WHERE m.link IS DISTINCT FROM s.link""",
    )


def define_intact_lanes(tables: Tables) -> None:
    """`intact_lane`: the placed lanes of links whose cross-sections no other error has torn; and `torn_link`."""
    define_placed_lanes(tables)
    define_stray_markings(tables)
    unplaced = "lane a ANTI JOIN placed_lane p ON p.id = a.id"
    torn = [
        "SELECT link FROM placed_lane WHERE ordinal IS NULL OR stretch IS NULL OR sense * link_sense < 0",
        f"SELECT s.link FROM {unplaced} JOIN section s ON s.id = a.section",
        f"SELECT m.link FROM {unplaced} JOIN {LANE_SIDES} e ON e.lane = a.id JOIN marking m ON m.id = e.marking",
        "SELECT unnest([link, other_link]) FROM stray_marking",
    ]
    parts = (tables.stored[table] for table in ("lane", "section", "marking") if table in tables)
    if any(stored.unread(()) or stored.repeats for stored in parts):
        torn.append("SELECT k.id FROM link k")
    define_if_possible(tables, "torn_link", "link", torn)
    tables.define("intact_lane", "FROM placed_lane ANTI JOIN torn_link USING (link)", view=True)


def left_out(tables: Tables) -> Iterator[NotChecked]:
    """For a rule that passes over torn links."""
    if tables.rows("FROM torn_link LIMIT 1"):
        yield NotChecked(_("Links whose lanes, sections or markings have other errors were left out."))


def define_marking_places(tables: Tables) -> None:
    measure(
        tables,
        "marking_place",
        """SELECT m.id, m.geometry, k.geometry AS other FROM marking m JOIN link k ON k.id = m.link
        WHERE m.geometry IS NOT NULL AND k.geometry IS NOT NULL""",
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
        JOIN reference_line r ON r.id = e.marking GROUP BY ALL"""
    define_if_possible(tables, "reference_sense", "link stretch drawn", [senses])
