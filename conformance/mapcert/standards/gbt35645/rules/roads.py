"""What the notes of tables 2 to 10 say of a road link's attributes."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_LANES = "coalesce(nullif(lanes, 0), coalesce(left_lanes, 0) + coalesce(right_lanes, 0))"
_LANES_PER_DIRECTION = f"""CASE WHEN direction IN (2, 3) THEN {_LANES}
    ELSE coalesce(nullif(greatest(left_lanes, right_lanes), 0), (lanes + 1) // 2) END"""
_COUNTS = {"total": _LANES, "per-direction": _LANES_PER_DIRECTION}


@rule("width-follows-lanes", clause="5.2.2")
def width_follows_lanes(tables: Tables) -> Iterator[Outcome]:
    """A link's width is the code for its number of lanes.

    The width is no measurement: it is 30 for one lane, 55 for two or three, and 130 for more. Where the total is 0,
    the left and right lanes are added. A link without lanes has one of these codes, or 0.

    Cure: Set the width from the lane count, or mend the count.
    """
    yield tables.violations(
        "link",
        f"""SELECT _id, {_LANES} AS counted,
                   CASE WHEN counted >= 4 THEN 130 WHEN counted >= 2 THEN 55 WHEN counted = 1 THEN 30 END AS expected,
                   abs(width - expected) AS extent
            FROM link WHERE width <> expected""",
        _("{object} has the width {value}, but a lane count of {counted} calls for {expected}"),
        column="width",
    )
    yield tables.where(
        "link",
        f"width NOT IN (0, 30, 55, 130) AND {_LANES} = 0",
        _("{object} has the width {value}, which is none of the codes 30, 55 and 130"),
        column="width",
    )


def _lane_class(lanes: str) -> str:
    return f"CASE WHEN {lanes} >= 4 THEN 3 WHEN {lanes} >= 2 THEN 2 WHEN {lanes} = 1 THEN 1 END"


def _lanes_counted(tables: Tables) -> str:
    """The pinned way of counting, or the one that more of the links fit."""
    if (pinned := setting(tables, readings.LANE_CLASS)) != "detect":
        return pinned
    total, one_way = (f"count(*) FILTER (lane_class = {_lane_class(lanes)})" for lanes in _COUNTS.values())
    votes = tables.rows(f"SELECT {one_way} > {total} FROM link WHERE lane_class > 0 HAVING count(*) > 0")
    counted = "per-direction" if votes == [(True,)] else "total"
    if votes:
        tables.run.detected(readings.LANE_CLASS, counted)
    return counted


@rule("lane-class-follows-lanes", clause="5.2.2", readings=[readings.LANE_CLASS])
def lane_class_follows_lanes(tables: Tables) -> Iterator[Outcome]:
    """A link's lane class fits its number of lanes.

    The class is 1 for one lane, 2 for two or three, and 3 for more. Class 0 is not assigned, and always passes.

    Cure: Set the class from the lane count, or mend the count.
    """
    counted = _COUNTS[_lanes_counted(tables)]
    yield tables.violations(
        "link",
        f"""SELECT _id, {counted} AS counted,
                   {_lane_class("counted")} AS expected, abs(lane_class - expected) AS extent
            FROM link WHERE lane_class <> 0 AND lane_class <> expected""",
        _("{object} has the lane class {value}, but a lane count of {counted} calls for {expected}"),
        column="lane_class",
    )


@rule("lanes-add-up", clause="5.2.2")
def lanes_add_up(tables: Tables) -> Iterator[Outcome]:
    """A link's lanes on its two sides add up to its total.

    A total of 0 leaves the count to the two sides. A total above them is a warning, since a middle lane may serve both.

    Cure: Mend the total, or the left and right lane counts.
    """
    sides_given = "if(direction IN (2, 3), expected, least(coalesce(left_lanes, 0), coalesce(right_lanes, 0))) > 0"
    for severity, wrong in ((None, "expected > lanes"), (Severity.WARNING, f"expected < lanes AND {sides_given}")):
        yield tables.violations(
            "link",
            f"""SELECT _id, coalesce(left_lanes, 0) + coalesce(right_lanes, 0) AS expected,
                       abs(expected - lanes) AS extent FROM link WHERE lanes > 0 AND {wrong}""",
            _("{object} has a lane total of {value}, but its left and right lanes add up to {expected}"),
            column="lanes",
            severity=severity,
        )


@rule("road-works-have-restriction", clause="5.2.2")
def road_works_have_restriction(tables: Tables) -> Iterator[Outcome]:
    """A link under construction or repair has a restriction of type 4.

    Cure: Add a row of type 4 for the link to table 5, or mend the link's availability.
    """
    yield tables.violations(
        "link",
        """SELECT l._id FROM link l ANTI JOIN link_restriction r ON r.link = l.id AND r.kind = 4
           WHERE l.status IN (4, 6)""",
        _("{object} is under construction or repair, but table 5 has no restriction of type 4 for it"),
        column="status",
        complete=["link_restriction"],
    )


@rule("house-numbers-fit-parity", clause="5.2.3", also=["6.5.3"])
def house_numbers_fit_parity(tables: Tables) -> Iterator[Outcome]:
    """A range of odd house numbers begins and ends with odd ones, and a range of even numbers with even ones.

    Only numbers that consist of digits are judged. For the number of a single address this is a warning.

    Cure: Mend the number, or mark the side as mixed.
    """
    for side in ("left", "right"):
        for number in (f"{side}_first", f"{side}_last"):
            yield tables.where(
                "link_address",
                f"""CASE {side}_parity WHEN 1 THEN regexp_full_match({number}, '[0-9]*[02468]')
                                       WHEN 2 THEN regexp_full_match({number}, '[0-9]*[13579]') END""",
                _("{object}: the house number {value} goes against the odd or even type of its side"),
                column=number,
            )
    yield tables.where(
        "address_name",
        "parity IN (1, 2) AND regexp_full_match(house_number, if(parity = 1, '[0-9]*[02468]', '[0-9]*[13579]'))",
        _("{object}: the house number {value} goes against the odd or even type of its side"),
        column="house_number",
        severity=Severity.WARNING,
    )


def _speed_class(limit: str) -> str:
    floors = enumerate((130, 100, 90, 70, 50, 30, 10, 0), 1)
    return f"CASE {' '.join(f'WHEN {limit} > {floor} THEN {number}' for number, floor in floors)} END"


@rule("speed-class-follows-limits", clause="5.2.4", readings=[readings.SPEED_CLASS])
def speed_class_follows_limits(tables: Tables) -> Iterator[Outcome]:
    """A link's speed class is that of its speed limit.

    A one-way link takes the limit of its open direction, and a two-way link the lower of the two. Classes 1 to 7
    begin at 131, 101, 91, 71, 51, 31 and 11 km/h, and class 8 lies below. Class 0 is not assigned, and always passes.

    Cure: Set the class from the limit, or mend the limit.
    """
    yield tables.violations(
        "link_speed",
        f"""SELECT s._id, nullif(s.forward_limit, 0) AS ahead, nullif(s.backward_limit, 0) AS back,
                   CASE l.direction WHEN 2 THEN ahead WHEN 3 THEN coalesce(back, ahead)
                                    ELSE least(ahead, back) END AS decisive,
                   {_speed_class("decisive")} AS expected, abs(s.speed_class - expected) AS extent
            FROM link_speed s JOIN link l ON l.id = s.link
            WHERE s.speed_class <> 0 AND s.speed_class <> expected
              AND (coalesce(l.direction, 0) IN (0, 3) AND s.speed_class = {_speed_class("ahead")}) IS NOT true
              AND (coalesce(l.direction, 0) = 0 AND s.speed_class = {_speed_class("back")}) IS NOT true""",
        _("{object} has the speed class {value}, but the limit of {decisive} km/h lies in class {expected}"),
        column="speed_class",
    )


@rule("restriction-fields-fit-type", clause="5.2.5", severity=Severity.WARNING)
def restriction_fields_fit_type(tables: Tables) -> Iterator[Outcome]:
    """Only a toll restriction has a toll type, and only a ban on overtaking for lorries has a weather condition.

    Elsewhere the field merely has no effect, so this is a warning.

    Cure: Set the field to 0, or mend the restriction's type or its vehicles.
    """
    yield tables.where(
        "link_restriction",
        "toll_kind <> 0 AND kind IS DISTINCT FROM 6",
        _("{object} has the toll type {value}, but is no toll restriction (type 6)"),
        column="toll_kind",
        expected="0",
    )
    yield tables.where(
        "link_restriction",
        "weather <> 0 AND NOT coalesce(kind = 7 AND vehicles & 6 <> 0, false)",
        _("{object} has the weather condition {value}, but is no ban on overtaking (type 7) for lorries (bit 1 or 2)"),
        column="weather",
        expected="0",
    )


@rule("rtic-code-unique", clause="5.2.8", readings=[readings.RTIC_CODES])
def rtic_code_unique(tables: Tables) -> Iterator[Outcome]:
    """An RTIC code is used once in its mesh and rank.

    Cure: Give one of the links another code. If one code is meant for a stretch of links, set rtic-codes to
    each-road in the profile.
    """
    shared = "count(*) > 1"
    if setting(tables, readings.RTIC_CODES) == "each-road":
        # Links that join end to end have at most one node more than there are links.
        shared = "len(list_distinct(flatten(list([start_node, end_node])))) > count(DISTINCT link) + 1"
    yield tables.violations(
        "link_rtic",
        f"""WITH coded AS (
                SELECT r._id, r.link, r.rank, r.code, l.mesh, ltrim(l.mesh, '0') AS cell, l.start_node, l.end_node
                FROM link_rtic r JOIN link l ON l.id = r.link)
            SELECT _id, related, rank, mesh FROM coded JOIN (
                SELECT cell, rank, code, min(_id) AS related FROM coded GROUP BY cell, rank, code HAVING {shared}
            ) USING (cell, rank, code) WHERE _id > related""",
        _("{object}: the RTIC code {value} is already used in mesh {mesh} at rank {rank}"),
        column="code",
    )


@rule("rtic-sides", clause="5.2.8")
def rtic_sides(tables: Tables) -> Iterator[Outcome]:
    """A one-way or divided link is marked as up, and a two-way link has one side up and the other down.

    Cure: Mend the up-or-down mark.
    """
    yield tables.violations(
        "link_rtic",
        """SELECT r._id, 0 AS expected FROM link_rtic r JOIN link l ON l.id = r.link
           WHERE r.up_down = 1 AND (l.direction IN (2, 3) OR l.divided = 1)""",
        _("{object} is marked as down, but its link is one-way or divided"),
        column="up_down",
    )
    yield tables.violations(
        "link_rtic",
        """SELECT r._id, min(o._id) AS related
           FROM link_rtic r JOIN link l ON l.id = r.link
           JOIN link_rtic o ON o.link = r.link AND o.up_down = r.up_down AND o.scope IS NOT DISTINCT FROM r.scope
           WHERE l.direction = 1 AND l.divided = 0 AND r.direction = 2 AND o.direction = 1 GROUP BY r._id""",
        _("{object} has the same up-or-down mark as the other direction of its two-way link"),
        column="up_down",
    )


@rule("name-precedence-fits-road", clause="5.2.10", readings=[readings.PRECEDENCE])
def name_precedence_fits_road(tables: Tables) -> Iterator[Outcome]:
    """Names are marked as main on motorways, urban expressways and national roads, and on no other road.

    Cure: Set the main-or-secondary code to 1 on links of kind 1 to 3, and to 0 on the others.
    """
    yield tables.violations(
        "link_name",
        """SELECT n._id, l.kind, CASE WHEN l.kind <= 3 THEN 1 ELSE 0 END AS expected
           FROM link_name n JOIN link l ON l.id = n.link
           WHERE (l.kind IN (1, 2, 3) AND n.precedence = 0) OR (l.kind > 3 AND n.precedence IN (1, 2))""",
        _("{object} has the main-or-secondary code {value}, but a road of kind {kind} calls for {expected}"),
        column="precedence",
    )
