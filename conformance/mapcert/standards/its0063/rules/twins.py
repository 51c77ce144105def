"""Features and connections that stand twice."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.deriving import define_if_possible, measure
from mapcert.standards.its0063.read.model.hops import SHORTEST_DEGREE
from mapcert.standards.its0063.read.model.lanes import define_edge_offsets
from mapcert.standards.its0063.read.spatial.beside import likeness
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.lookalikes import define_lookalikes

_ = messages(__name__)
rule = rules_on(Topic.NETWORK)

# A strip has a row for each lane, and facilities have a rule of their own.
_ONCE = [table.id for table in SCHEMAS if table.geometry and table.id not in ("speed_bump", "facility")]
# What a row says, in tables where two may not say the same.
_SAYS = {
    "connectivity": ["t.lane", "t.from_lane", "coalesce(t.via_lane, 0)", "t.to_lane"],
    "junction_connection": ["t.from_link", "t.to_link"],
    "junction_lane_link": ["t.from_lane", "t.to_lane"],
    "speed_bump": ["t.lane", "t.geometry"],
}


def _define_twins(tables: Tables, table: str) -> str:
    margin = tables.run.option(readings.TOUCH if table in ("link", "lane", "node") else readings.COINCIDENCE)
    # Roads that lie side by side may each have a copy of the line between them.
    sort = "link" if table == "marking" else "type" if "type" in SCHEMAS[table].columns else "0"
    pairs = define_lookalikes(tables, table, margin / SHORTEST_DEGREE, sort)
    measure(
        tables,
        f"{table}_likeness",
        f"""SELECT p._id, p.related, a.geometry, b.geometry AS other FROM {pairs} p
        JOIN {table} a ON a._id = p._id JOIN {table} b ON b._id = p.related""",
        likeness,
    )
    tables.define(
        f"{table}_twin",
        f"""SELECT _id, min(related) AS related FROM {table}_likeness
        WHERE gap <= $margin AND coalesce(rise, 0) <= $rise GROUP BY _id""",
        margin=margin,
        rise=max(margin, tables.run.option(readings.TOUCH)),
    )
    return f"{table}_twin"


def define_copied_links(tables: Tables) -> str:
    copied = f"SELECT k.id FROM link k SEMI JOIN {_define_twins(tables, 'link')} USING (_id)"
    define_if_possible(tables, "copied_link", "link", [copied])
    return "copied_link"


@rule("feature-stored-once", clause="4.1.6", also=SCHEMAS.clauses_of(*_ONCE, *_SAYS)[1:], severity=Severity.WARNING)
def feature_stored_once(tables: Tables) -> Iterator[Outcome]:
    """No link, node, lane, marking or object stands twice at one place and height, and no connection is stated twice.

    Two links with the same line and the same nodes are an error.

    Cure: Delete the copy, and let the rows that name it name the other.
    """
    define_copied_links(tables)
    # A copied link answers for its lanes, and the lanes of one section have a rule of their own.
    elsewhere = """JOIN section s ON s.id = a.section JOIN section z ON z.id = b.section
        WHERE (s.link, s.ordinal) <> (z.link, z.ordinal) AND s.link NOT IN (FROM copied_link)"""
    # The two markings of a taper are as one at its tip.
    define_edge_offsets(tables)
    opening = (
        """SELECT min(marking), max(marking) FROM edge_offset WHERE tapers AND widest > 2 * narrowest GROUP BY id"""
    )
    define_if_possible(tables, "taper_tip", "first last", [opening])
    only = {
        "lane": elsewhere,
        "marking": "ANTI JOIN taper_tip p ON p.first = least(a.id, b.id) AND p.last = greatest(a.id, b.id) WHERE true",
    }
    same_nodes = "list_sort([a.start_node, a.end_node]) = list_sort([b.start_node, b.end_node])"
    for table in _ONCE:
        if nothing := tables.nothing_in(table):
            yield nothing
            continue
        yield from tables.graded(
            table,
            f"""SELECT t._id, t.related, b.id AS other, {same_nodes if table == "link" else "false"} AS grave
            FROM {_define_twins(tables, table)} t JOIN {table} a ON a._id = t._id JOIN {table} b ON b._id = t.related
            {only.get(table, "WHERE true")} AND a.id <> b.id""",
            _("{object} has the same geometry as number {other}, so one feature has two ids"),
            column="geometry",
        )
    for table, says in _SAYS.items():
        yield tables.violations(
            table,
            f"""SELECT t._id, first(t._id) OVER alike AS related, first(t.id) OVER alike AS other FROM {table} t
            WHERE {" AND ".join(f"{each} IS NOT NULL" for each in says)}
            WINDOW alike AS (PARTITION BY {", ".join(says)} ORDER BY t._id) QUALIFY t.id <> other""",
            _("{object} says the same as number {other}"),
        )
