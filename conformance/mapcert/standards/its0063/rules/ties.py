"""The roads, lanes and markings that objects are tied to."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, NotGiven, Outcome
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.deriving import define_if_possible, measure
from mapcert.standards.its0063.read.model.lanes import define_placed_lanes
from mapcert.standards.its0063.read.spatial.beside import gaps
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.CONSISTENCY)

_ON_LINK_AND_MARKING = {
    "toll_booth": "5.6.3",
    "inspection_station": "5.7.3",
    "gantry": "5.11.3",
    "crosswalk": "5.13.3",
    "stop_line": "5.14.4",
}
"""With the clause that ties each."""

_RELATED = {table.id.removesuffix("_relation"): table for table in SCHEMAS if table.theme == "relations"}
_TIES = {
    **{
        table: (f"{table} t JOIN marking o ON o.id = t.marking", "marking")
        for table in ("facility", *_ON_LINK_AND_MARKING)
    },
    "pole": ("pole t JOIN link o ON o.id = t.link", "link"),
    **{
        table: (f"{table} t JOIN {relation.id} r ON r.feature = t.id JOIN link o ON o.id = r.link", "link")
        for table, relation in _RELATED.items()
    },
}
"""For each kind of object `t`, the join to what it is tied to, `o`, and the table of that."""


@rule("object-marking-on-link", clause="5.2.3", also=list(_ON_LINK_AND_MARKING.values()), readings=[readings.INDEXES])
def object_marking_on_link(tables: Tables) -> Iterator[Outcome]:
    """The marking that an object names belongs to the link, or to the lane's link, that it names.

    Cure: Name a marking of the same road, by its index LaneMarking.
    """
    message = _("{object} is tied to link {road}, but its marking {value} is on link {other_link}")
    found = "SELECT t._id, m._id AS related, k.id AS road, m.link AS other_link"
    differing = "JOIN marking m ON m.id = t.marking SEMI JOIN link o ON o.id = m.link WHERE m.link <> k.id"
    roads = dict.fromkeys(_ON_LINK_AND_MARKING, "JOIN link k ON k.id = t.link")
    roads["facility"] = "JOIN lane a ON a.id = t.lane JOIN section s ON s.id = a.section JOIN link k ON k.id = s.link"
    for table, road in roads.items():
        sql = f"{found} FROM {table} t {road} {differing}"
        yield tables.violations(table, sql, message, column="marking", related="marking")


@rule(
    "object-near-its-road",
    clause="5.10.5",
    also=["5.2.3", *_ON_LINK_AND_MARKING.values(), *(table.clause for table in _RELATED.values())],
    severity=Severity.WARNING,
)
def object_near_its_road(tables: Tables) -> Iterator[Outcome]:
    """An object lies near the marking or the link that it is tied to.

    Cure: Tie the object to the road on which it stands.
    """
    for table, (_joined, target) in _TIES.items():
        if table in _RELATED and _RELATED[table].id not in tables:
            yield NotApplicable(clause=_RELATED[table].clause)
            continue
        define_far_ties(tables, table)
        message = _("{object} lies {gap:.0f} m from {title} {tied}, to which it is tied", title=SCHEMAS[target].title)
        yield tables.violations(table, f"FROM {table}_far_tie", message, related=target)


def define_far_ties(tables: Tables, table: str) -> str:
    """Gives the name of a table with the `_id` of each object that lies far from all that it is tied to."""
    joined, target = _TIES[table]
    # A link's line keeps to the left of its lanes.
    lanes = "coalesce(o.lane_count, 0)" if target == "link" else "0"
    measure(
        tables,
        f"{table}_tie",
        f"""SELECT t._id, o._id AS related, o.id AS tied, {lanes} AS lanes, t.geometry, o.geometry AS other
        FROM {joined} WHERE t.geometry IS NOT NULL AND o.geometry IS NOT NULL""",
        gaps,
    )
    tables.define(
        f"{table}_far_tie",
        f"""FROM (SELECT DISTINCT ON (_id) * FROM {table}_tie ORDER BY _id, gap, tied)
        WHERE gap > $reach + lanes * $width""",
        reach=tables.run.option(readings.JUNCTION_REACH),
        width=tables.run.option(readings.LANE_WIDTH),
    )
    define_if_possible(tables, f"{table}_far_tied", "_id", [f"SELECT _id FROM {table}_far_tie"])
    return f"{table}_far_tied"


@rule(
    "object-related",
    clause="5.1.5",
    also=[table.clause for table in _RELATED.values() if table.clause != "5.1.5"],
    readings=[readings.RELATION_TABLES],
)
def object_related(tables: Tables) -> Iterator[Outcome]:
    """A sign, symbol, traffic light, bridge, building, tunnel or emergency phone is tied to a road.

    The standard has no table for these ties, so each kind is checked only if a relation table is delivered for it.

    Cure: Add a row for the object to its relation table.
    """
    for table, relation in _RELATED.items():
        if nothing := tables.nothing_in(table):
            yield nothing
        elif relation.id not in tables:
            reason = _("No relation table ties {table} to roads.", table=SCHEMAS[table].name)
            yield NotGiven(reason, clause=relation.clause)
        else:
            yield tables.violations(
                table,
                f"SELECT t._id FROM {table} t ANTI JOIN {relation.id} r ON r.feature = t.id",
                _("{object} has no row in {relation}", relation=relation.name),
                complete=[relation.id],
            )


@rule("stop-line-not-on-reference", clause="5.14.4")
def stop_line_not_on_reference(tables: Tables) -> Iterator[Outcome]:
    """A stop line is tied to a marking other than the reference line.

    Cure: Name any other marking at the stop line.
    """
    yield tables.violations(
        "stop_line",
        "SELECT t._id, m._id AS related FROM stop_line t JOIN marking m ON m.id = t.marking WHERE m.is_reference = 1",
        _("{object} is tied to marking {value}, which is a reference line"),
        column="marking",
        related="marking",
    )


@rule("strip-rows-agree", clause="5.5.6", readings=[readings.STRIP_ROWS])
def strip_rows_agree(tables: Tables) -> Iterator[Outcome]:
    """Rows with one Deceleration_Strip_ID describe one strip.

    Cure: Give each strip a number of its own.
    """
    yield tables.violations(
        "speed_bump",
        """SELECT _id, first(_id) OVER strip AS related FROM speed_bump WHERE id IS NOT NULL
        WINDOW strip AS (PARTITION BY id ORDER BY _id)
        QUALIFY geometry <> first(geometry) OVER strip OR type <> first(type) OVER strip""",
        _("{object} has the number of another row, but not its geometry and type"),
        column="id",
    )


@rule("strip-on-its-lanes", clause="5.5.5", readings=[readings.STRIP_ROWS])
def strip_on_its_lanes(tables: Tables) -> Iterator[Outcome]:
    """A deceleration strip lies on the lane that it names, and is tied to every lane that it spans.

    Cure: Give the strip a row for each lane whose centre line it covers.
    """
    drawn = "t.geometry IS NOT NULL AND a.geometry IS NOT NULL"
    pairs = "SELECT t._id, a._id AS related, a.id AS other_lane, t.geometry, a.geometry AS other FROM speed_bump t"
    measure(tables, "strip_tie", f"{pairs} JOIN lane a ON a.id = t.lane WHERE {drawn}", gaps)
    width = tables.run.option(readings.LANE_WIDTH)
    yield tables.violations(
        "speed_bump",
        "FROM strip_tie WHERE gap > $width / 2",
        _("{object} lies {gap:.2f} m from the centre line of its lane {value}"),
        column="lane",
        related="lane",
        width=width,
    )
    define_placed_lanes(tables)
    measure(
        tables,
        "strip_beside",
        f"""{pairs} JOIN placed_lane p ON p.id = t.lane JOIN placed_lane q USING (link, stretch)
        JOIN lane a ON a.id = q.id ANTI JOIN speed_bump u ON u.geometry = t.geometry AND u.lane = a.id WHERE {drawn}""",
        gaps,
    )
    yield tables.violations(
        "speed_bump",
        """SELECT DISTINCT ON (t.geometry, b.other_lane) b._id, b.related, b.other_lane AS actual
        FROM strip_beside b JOIN strip_tie o USING (_id) JOIN speed_bump t USING (_id)
        WHERE b.gap = 0 AND o.gap <= $width / 2 ORDER BY t.geometry, b.other_lane, b._id""",
        _("{object} also spans lane {actual}, but is not tied to it"),
        column="lane",
        related="lane",
        complete=["speed_bump"],
        width=width,
    )
