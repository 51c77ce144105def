"""Markings, and the lanes between them."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotGiven, Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.courses import define_courses
from mapcert.standards.its0063.read.model.edges import define_lane_edges
from mapcert.standards.its0063.read.model.lanes import (
    define_intact_lanes,
    define_marking_places,
    define_reference_lines,
    define_stray_markings,
    left_out,
)
from mapcert.standards.its0063.read.model.network import define_link_ends
from mapcert.standards.its0063.read.model.sections import define_lane_spans
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

consistency_rule = rules_on(Topic.CONSISTENCY)

_MOST_ACROSS_A_ROAD = 100


@consistency_rule("markings-of-own-link", clause="4.2.4", readings=[readings.INDEXES])
def markings_of_own_link(tables: Tables) -> Iterator[Outcome]:
    """A lane's markings belong to the link of its section.

    Cure: Name the link's own markings. Only the line between two roads may belong to either.
    """
    define_stray_markings(tables)
    yield tables.violations(
        "lane",
        """SELECT DISTINCT ON (_id) _id, related, marking AS actual, link, other_link FROM stray_marking
        WHERE link IN (SELECT k.id FROM link k) AND other_link IN (SELECT k.id FROM link k) ORDER BY _id, marking""",
        _("{object} is on link {link}, but its marking {actual} is on link {other_link}"),
        related="marking",
    )


@rule("marking-beside-link", clause="4.2.4", also=["4.2.3"])
def marking_beside_link(tables: Tables) -> Iterator[Outcome]:
    """A marking lies beside its link, and is broken where the link, or the last lane that names it, ends.

    It is a warning if it outruns its lanes by less than a lane's width.

    Cure: Split the marking at the link's node or the section's end, and name the right link in each part.
    """

    def wording(row: Record) -> Text:
        if row["remote"]:
            return _("{object} lies {gap:.0f} m from its link {link}")
        return _("{object} runs on for {overrun:.0f} m past the end of its link {link}")

    define_intact_lanes(tables)
    define_marking_places(tables)
    define_link_ends(tables)
    # A link has fewer lanes abreast than markings, and a toll lane is less than twice as wide as another.
    reach, width = map(tables.run.option, (readings.JUNCTION_REACH, readings.LANE_WIDTH))
    tables.define(
        "marking_off_link",
        """SELECT m._id, p.gap, p.overrun, p.gap > $reach + 2 * $width * count(*) OVER (PARTITION BY m.link) AS remote
        FROM marking m JOIN marking_place p USING (id) ANTI JOIN torn_link t ON t.link = m.link
        QUALIFY remote OR p.overrun > if(m.link IN (SELECT link FROM link_end WHERE fork)
            OR m.id IN (SELECT marking FROM shared_marking), $reach, least($width / 2 + abs(p.rightwards), $reach))""",
        reach=reach,
        width=width,
    )
    yield tables.violations("marking", "FROM marking_off_link", wording, column="link")
    define_lane_spans(tables)
    define_courses(tables, "marking")
    define_lane_edges(tables)
    # At a fork a marking may go on to the nose of the island. A lane of the next section that names -1 may be its own.
    yield from tables.graded(
        "marking",
        """WITH used AS (
            SELECT e.marking AS id, min(e.starts) AS starts, max(e.stops) AS stops FROM lane_edge e
            LEFT JOIN astray_lane z ON z.id = e.id LEFT JOIN lane_span s ON s.id = e.id GROUP BY ALL
            HAVING bool_and(z.id IS NULL AND (s.remote OR s.protrudes OR s.falls_short) IS false)),
        vague AS (
            SELECT p.link FROM placed_lane p JOIN lane a ON a.id = p.id GROUP BY ALL
            HAVING min(p.stretch) < max(p.stretch) AND bool_or(a.left_marking IS NULL OR a.right_marking IS NULL)
            UNION SELECT link FROM placed_lane SEMI JOIN astray_lane USING (id) UNION SELECT link FROM bare_section)
        SELECT DISTINCT ON (m._id) m._id, if(e.tip * p.drawn < 0, u.starts, m._length - u.stops) AS surplus,
            surplus > $width AS grave
        FROM used u JOIN marking m USING (id) JOIN marking_place p USING (id) JOIN link k ON k.id = m.link
        JOIN link_end e ON e.link = k.id ANTI JOIN vague v ON v.link = k.id
        ANTI JOIN marking_off_link o ON o._id = m._id ANTI JOIN marking_course c ON c._id = m._id AND c.turn IS NOT NULL
        WHERE surplus > if(e.fork AND if(e.tip < 0, p.begins, k._length - p.finishes) < $reach, 2 * $reach, $width / 2)
        ORDER BY m._id, surplus DESC""",
        _("{object} runs on for {surplus:.1f} m past the end of the lanes that name it"),
        column="geometry",
        reach=reach,
        width=width,
    )
    yield from left_out(tables)


@rule("lane-between-markings", clause="4.2.2", also=["4.2.5"], readings=[readings.LANE_DIRECTION])
def lane_between_markings(tables: Tables) -> Iterator[Outcome]:
    """A lane's centre line lies between its left and its right marking.

    Left and right are as traffic runs. Where a lane opens or closes, its centre line may reach that of its neighbour.

    Cure: Name the markings that bound the lane, each on its side, or draw the centre line again.
    """

    def wording(row: Record) -> Text:
        if row["swapped"]:
            return _("{object} has its left marking on the right, and its right marking on the left")
        if not row["abreast"]:
            return _("{object} nowhere runs beside its marking {actual}")
        return _("{object} lies up to {outside:.2f} m beyond its marking {actual}")

    define_lane_edges(tables)
    yield tables.violations(
        "lane",
        """SELECT e._id, m._id AS related, e.marking AS actual, e.swapped, e.abreast, e.outside, e.x, e.y
        FROM astray_lane e JOIN marking m ON m.id = e.marking""",
        wording,
        related="marking",
    )


@rule("lane-centred", clause="4.2.2", severity=Severity.WARNING)
def lane_centred(tables: Tables) -> Iterator[Outcome]:
    """A lane's centre line keeps to the middle between its markings.

    Cure: Check that the lane names its own markings, not those of the next lane.
    """
    define_lane_edges(tables)
    yield tables.violations(
        "lane",
        """SELECT _id, min(clearance) AS near, max(clearance) AS far FROM lane_edge ANTI JOIN astray_lane USING (id)
        WHERE NOT tapers GROUP BY _id HAVING (far - near) / 2 > $width / 4""",
        _("{object} lies {near:.2f} m from one of its markings and {far:.2f} m from the other"),
        column="geometry",
        width=tables.run.option(readings.LANE_WIDTH),
    )


@rule("lane-breaks-with-markings", clause="4.2.3")
def lane_breaks_with_markings(tables: Tables) -> Iterator[Outcome]:
    """A centre line is broken where its markings are.

    Cure: Split the lane where the marking ends, and give each part its own markings.
    """
    define_lane_edges(tables)
    yield tables.violations(
        "lane",
        """SELECT DISTINCT ON (e._id) e._id, m._id AS related, e.marking, e.overrun, e.overrun_x AS x, e.overrun_y AS y
        FROM lane_edge e ANTI JOIN astray_lane z ON z.id = e.id JOIN marking m ON m.id = e.marking
        WHERE e.overrun > $width / 2 ORDER BY e._id, e.overrun DESC, e.side""",
        _("{object} runs on for {overrun:.1f} m past the end of its marking {marking}"),
        column="geometry",
        related="marking",
        width=tables.run.option(readings.LANE_WIDTH),
    )


@rule("markings-break-with-lanes", clause="4.2.3")
def markings_break_with_lanes(tables: Tables) -> Iterator[Outcome]:
    """Markings are broken where the number of lanes, or the type of one, changes.

    Cure: Split every marking of the link across the road, at the place where a lane begins, ends or changes.
    """

    def wording(row: Record) -> Text:
        if row["fewest"] == row["most"]:
            return _("{object} runs unbroken through sections whose lanes differ in type")
        return _("{object} runs unbroken through sections of {fewest} and of {most} lanes")

    define_intact_lanes(tables)
    define_lane_edges(tables)
    yield tables.violations(
        "marking",
        """WITH counted AS (
            SELECT p.id, p.link, count(*) OVER across AS lanes, list_sort(list(a.type) OVER across) AS types
            FROM intact_lane p JOIN lane a ON a.id = p.id WINDOW across AS (PARTITION BY p.link, p.stretch))
        SELECT m._id, min(c.lanes) AS fewest, max(c.lanes) AS most
        FROM counted c JOIN lane_edge e ON e.id = c.id JOIN marking m ON m.id = e.marking AND m.link = c.link
        WHERE e.abreast AND e.overrun <= $width / 2 GROUP BY m._id HAVING min(c.types) <> max(c.types)""",
        wording,
        column="geometry",
        width=tables.run.option(readings.LANE_WIDTH),
    )
    yield from left_out(tables)


@consistency_rule("marking-numbers", clause="4.2.3", severity=Severity.WARNING, readings=[readings.MARKING_NUMBERS])
def marking_numbers(tables: Tables) -> Iterator[Outcome]:
    """The markings of a section are numbered from 1, rising from left to right.

    Cure: Give LaneMarking_ID 1 to the leftmost marking, and count up across the road.
    """
    across = f"SELECT count(DISTINCT m.number) < count(*) AND max(m.number) <= {_MOST_ACROSS_A_ROAD} FROM marking m"
    if tables.rows(across) == [(False,)] and not tables.nothing_in("marking"):
        yield NotGiven(_("LaneMarking_ID does not count across the road in this delivery, and no other column does."))
        return
    define_reference_lines(tables)
    define_lane_edges(tables)
    yield tables.violations(
        "lane",
        """SELECT DISTINCT ON (p.link, p.stretch) p._id, l.number AS on_left, r.number AS on_right
        FROM intact_lane p JOIN lane a ON a.id = p.id LEFT JOIN astray_lane z ON z.id = p.id
        LEFT JOIN marking l ON l.id = a.left_marking AND l.link = p.link
        LEFT JOIN marking r ON r.id = a.right_marking AND r.link = p.link
        LEFT JOIN reference_sense s ON s.link = p.link AND s.stretch = p.stretch
        WINDOW across AS (PARTITION BY p.link, p.stretch)
        QUALIFY bool_and(z.id IS NULL) OVER across AND (on_left = on_right
            OR on_left > on_right AND p.sense = coalesce(s.drawn, 1)
            OR bool_and(on_left + on_right IS NOT NULL) OVER across AND min(least(on_left, on_right)) OVER across > 1)
        ORDER BY p.link, p.stretch, p.ordinal, p._id""",
        _("{object} has the marking numbered {on_left} on its left, and {on_right} on its right"),
    )
    yield from left_out(tables)


@consistency_rule("marking-width", clause="4.2.3", severity=Severity.WARNING)
def marking_width(tables: Tables) -> Iterator[Outcome]:
    """A painted marking on an expressway is as wide as table 8 says.

    A dashed line may also be 45 cm wide, as at an entry or exit.

    Cure: Give L_WIDTH in centimetres, and check L_Type.
    """
    widths = ", ".join(f"({kind}, {low}, {high})" for kind, (low, high) in codes.WIDTHS.items())
    yield tables.violations(
        "marking",
        f"""SELECT m._id, w.low, w.high FROM marking m JOIN (VALUES {widths}) w(code, low, high) ON w.code = m.type
        LEFT JOIN link k ON k.id = m.link
        WHERE m.width NOT BETWEEN w.low AND w.high AND coalesce(k.kind = {codes.EXPRESSWAY}, true)
            AND (m.type, m.width) <> ({codes.DASHED}, {codes.RAMP_LINE_WIDTH})""",
        _("{object}: {column} is {value}; a marking of type {type} is {low} to {high} cm wide"),
        column="width",
        may_lack=["link"],
    )
