"""The levels of grade separations (table 49)."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

AROUND = 20
"""Metres within which a grade separation answers for a crossing, and a link makes its two nodes one place."""

ON_ONE_LEVEL = """min(level) = max(level) AND count(level) = count(*)
    AND count(*) FILTER (end_mark = 0) + max((end_mark IS DISTINCT FROM 0)::INTEGER) > 1"""
"""SQL for rows on one level that are more than one road: links that end at the place may continue each other."""

_MOST_ROWS = 64
"""Of one grade separation. It bounds the pairs."""


def define_overpasses(tables: Tables) -> None:
    """`overpasses` has each road link of a grade separation with each other one."""
    tables.define(
        "overpasses",
        f"""WITH roads AS (SELECT _id, id, link, level, shape_point, _x0, _y0 FROM grade_separation
                           WHERE _table = 'link' AND table_name IS NOT NULL
                           QUALIFY row_number() OVER (PARTITION BY id ORDER BY link, shape_point) <= {_MOST_ROWS})
            SELECT a._id, a.id, a.link, a.shape_point, a._x0 AS x, a._y0 AS y, sign(a.level - b.level) AS rise,
                   b._id AS other_row, b.link AS other, b.shape_point AS other_point
            FROM roads a JOIN roads b ON b.id = a.id AND b._id <> a._id""",
        may_lack=["grade_separation"],
    )


@rule("grade-levels-agree", clause="5.16", readings=[readings.GROUP_KEYS])
def grade_levels_agree(tables: Tables) -> Iterator[Outcome]:
    """The links of a grade separation lie one above the other, and in one order.

    Links that share a node at that place are joined there, so different levels for them are a warning.

    Cure: Give the upper link the higher level, in every row that names the two. If they meet, give them a node instead.
    """
    yield tables.violations(
        "grade_separation",
        f"""SELECT arg_min(_id, (link, shape_point)) AS _id, arg_max(_id, (link, shape_point)) AS related
            FROM grade_separation GROUP BY id HAVING {ON_ONE_LEVEL}
            UNION SELECT arg_min(_id, (link, shape_point)), arg_max(_id, (link, shape_point))
            FROM grade_separation WHERE _table = 'link' AND level IS NOT NULL GROUP BY id, level
            HAVING {ON_ONE_LEVEL} AND count(*) FILTER (end_mark = 0) > 0""",
        _("{object} puts links that cross on the same level {value}, so it does not say which lies above"),
        column="level",
        complete=["grade_separation"],
    )
    define_overpasses(tables)
    yield tables.violations(
        "grade_separation",
        """SELECT arg_max(_id, id) AS _id, arg_min(_id, id) AS related, other FROM overpasses
           WHERE (link, shape_point) < (other, other_point) GROUP BY link, shape_point, other, other_point
           HAVING min(rise) < 0 AND max(rise) > 0""",
        _("{object}: table 49 puts this link both above and below link {other} at the same place"),
        column="level",
    )
    node = "CASE {0}.end_mark WHEN 1 THEN {1}.start_node WHEN 2 THEN {1}.end_node END"
    yield tables.violations(
        "grade_separation",
        f"""SELECT o._id, min(o.other_row) AS related, {node.format("g", "l")} AS met FROM overpasses o
            JOIN grade_separation g ON g._id = o._id JOIN link l ON l.id = o.link
            JOIN grade_separation h ON h._id = o.other_row JOIN link k ON k.id = o.other
            WHERE o.rise > 0 AND met = {node.format("h", "k")} GROUP BY o._id, met""",
        _("{object} lies on level {value}, but shares node {met} there with a link on a lower level"),
        column="level",
        severity=Severity.WARNING,
    )
