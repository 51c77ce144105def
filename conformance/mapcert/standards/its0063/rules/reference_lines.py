"""Reference lines."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.lanes import define_reference_lines, left_out
from mapcert.standards.its0063.read.model.network import define_link_ends
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.NETWORK)


def _define_known_links(tables: Tables) -> None:
    """`known_link`: no other error hides one of its reference lines."""
    define_reference_lines(tables)
    tables.define(
        "known_link",
        """SELECT k._id, k.id, k._length AS total FROM link k ANTI JOIN torn_link t ON t.link = k.id
        ANTI JOIN marking m ON m.link = k.id AND (m.is_reference IS NULL OR m.geometry IS NULL)""",
    )


@rule("reference-line-present", clause="4.2.2")
def reference_line_present(tables: Tables) -> Iterator[Outcome]:
    """Each link has a reference line.

    An ordinary road may come without markings. Two reference lines beside one lane are a warning.

    Cure: Set REFERENCE_LINE to 1 on one marking of each section, as a rule the leftmost.
    """
    _define_known_links(tables)
    yield tables.violations(
        "link",
        f"""SELECT k._id FROM link k SEMI JOIN known_link n ON n.id = k.id LEFT JOIN marking m ON m.link = k.id
        WHERE k.id NOT IN (
            SELECT s.link FROM shared_marking s JOIN marking o ON o.id = s.marking WHERE o.is_reference = 1)
        GROUP BY k._id, k.kind HAVING coalesce(max(m.is_reference), 0) = 0
            AND (count(m.id) > 0 OR k.kind IS DISTINCT FROM {codes.ORDINARY_ROAD})""",
        _("{object} has no marking that is a reference line"),
    )
    if "lane" in tables:
        yield tables.violations(
            "lane",
            """SELECT DISTINCT ON (a.section) a._id FROM lane a
            JOIN marking l ON l.id = a.left_marking JOIN marking r ON r.id = a.right_marking
            WHERE l.is_reference + r.is_reference = 2 AND l.id <> r.id ORDER BY a.section, a._id""",
            _("{object} has a reference line on both sides"),
            severity=Severity.WARNING,
        )
    yield from left_out(tables)


@rule("reference-line-continuous", clause="4.2.2")
def reference_line_continuous(tables: Tables) -> Iterator[Outcome]:
    """A reference line runs the length of its link, and meets that of the next link.

    It need not continue at a merge or a diverge.

    Cure: Keep the reference line on the marking that continues the one before, even where a lane opens on its left.
    """
    _define_known_links(tables)
    define_link_ends(tables)
    tables.define(
        "reference_end",
        """SELECT r._id, r.link, r.id, r.begins, r.finishes, k.total, tip,
            if(tip * r.drawn < 0, r._x0, r._x1) AS x, if(tip * r.drawn < 0, r._y0, r._y1) AS y,
            min(r.begins + r.finishes) OVER own / 2 AS first_middle,
            max(r.begins + r.finishes) OVER own / 2 AS last_middle
        FROM reference_line r JOIN known_link k ON k.id = r.link CROSS JOIN (VALUES (-1), (1)) tips(tip)
        WINDOW own AS (PARTITION BY r.link)""",
    )
    tables.define(
        "reference_break",
        """SELECT p._id, p.link, p.x, p.y, if(p.tip < 0, p.begins, p.finishes) AS chainage FROM reference_end p
        ANTI JOIN reference_end q ON q.link = p.link AND q.tip = -p.tip AND metres(p.x, p.y, q.x, q.y) <= $gap
        WHERE if(p.tip < 0, p.begins > $reach AND p.begins <= p.first_middle,
            p.finishes < p.total - $reach OR p.finishes < p.last_middle)""",
        gap=tables.run.option(readings.JOIN_GAP),
        reach=tables.run.option(readings.JUNCTION_REACH),
    )
    yield tables.violations(
        "marking",
        "SELECT DISTINCT ON (link) _id, chainage, x, y FROM reference_break ORDER BY link, chainage, _id",
        _("{object}: the reference line of link {link} breaks off at {chainage:.1f} m"),
        column="is_reference",
    )
    yield tables.violations(
        "marking",
        """WITH beside AS (
            SELECT e.node, e.arrives, r.* FROM link_end e JOIN reference_end r ON r.link = e.link
            ANTI JOIN reference_break b ON b.link = e.link
            WHERE e.joint AND if(r.tip < 0, r.begins <= r.first_middle, r.finishes >= r.last_middle))
        FROM (SELECT DISTINCT ON (p.node) q._id, p._id AS related, p.link AS other_link, q.x, q.y,
                metres(p.x, p.y, q.x, q.y) AS gap
            FROM beside p JOIN beside q ON q.node = p.node AND (q.arrives, q.link) < (p.arrives, p.link)
            ORDER BY p.node, gap, q._id, p._id)
        WHERE gap > $gap""",
        _("{object}: the reference line of link {link} misses that of link {other_link} by {gap:.2f} m"),
        column="is_reference",
        complete=["link"],
        gap=tables.run.option(readings.JOIN_GAP),
    )
    yield from left_out(tables)
