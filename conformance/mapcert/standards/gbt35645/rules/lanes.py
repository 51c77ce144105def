"""Lane arrows at junctions (tables 21 and 22)."""

import re
from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_ARROWS = "(?:[a-z0-9](?:<[a-z0-9]>)?|<[a-z0-9]>)"
_LANE = re.compile(rf"{_ARROWS}|\[{_ARROWS}\]")
MASK_BITS = 16
_MASKS = "FROM lane_connection m JOIN lane_info i ON i.id = m.lane_info JOIN lane_counts c ON c.value = i.arrows"


def judge_arrows(text: str) -> Text | None:
    for number, lane in enumerate(text.split(","), 1):
        if not _LANE.fullmatch(lane):
            return _(
                'lane {number} of {text} is "{lane}", which has none of the forms a, [a], <c>, a<c> and [a<c>]',
                number=number,
                text=text,
                lane=lane,
            )
    return None


def _count_lanes(text: str) -> tuple[int, ...] | None:
    """All lanes, the added ones, those of them at the left edge and at the right, and the bus lanes."""
    if judge_arrows(text):
        return None
    kinds = "".join("+" if lane.startswith("[") else "|" for lane in text.split(","))
    total = len(kinds)
    return total, kinds.count("+"), total - len(kinds.lstrip("+")), total - len(kinds.rstrip("+")), text.count("<")


def _define_counts(tables: Tables) -> None:
    counts = dict.fromkeys(("total", "added", "at_left", "at_right", "for_buses"), "BIGINT")
    tables.parse("lane_counts", "lane_info", "arrows", _count_lanes, **counts)


@RULES.topic(Topic.RANGE)("lane-string-syntax", clause="5.5.3", readings=[readings.LANE_STRINGS])
def lane_string_syntax(tables: Tables) -> Iterator[Outcome]:
    """A lane string lists the lanes with half-width commas between them.

    An added lane stands in square brackets. The arrows for buses stand in angle brackets, after those for other
    traffic.

    Cure: Write the string as in [b],a,a<c>, without spaces.
    """
    yield tables.grammar("lane_info", "arrows", judge_arrows)


@rule("lane-counts-match-string", clause="5.5.3", readings=[readings.LANE_STRINGS])
def lane_counts_match_string(tables: Tables) -> Iterator[Outcome]:
    """The total of lanes, and the added lanes on the left and right, are those of the lane string.

    Cure: Count all the lanes of the string, and the bracketed ones at each of its ends.
    """
    _define_counts(tables)
    source = "FROM lane_info i JOIN lane_counts c ON c.value = i.arrows"
    # Where every lane is an added one, the string does not say on which side.
    sides = "c.added < c.total"
    for column, expected in (
        ("lanes", "c.total"),
        ("left_added", f"if({sides}, c.at_left, c.total - least(i.right_added, c.total))"),
        ("right_added", f"if({sides}, c.at_right, least(i.right_added, c.total))"),
    ):
        yield tables.violations(
            "lane_info",
            f"""SELECT i._id, i.arrows, {expected} AS expected, abs(i.{column} - expected) AS extent {source}
                WHERE extent > 0""",
            _("{object}: {column} is {value}, but the lane string {arrows} gives {expected}"),
            column=column,
        )
    yield tables.violations(
        "lane_info",
        f"SELECT i._id {source} WHERE c.added > c.at_left + c.at_right",
        _("{object}: the lane string {value} has an added lane that is at neither edge of the road"),
        column="arrows",
    )


@rule("lanes-have-connections", clause="5.5.3")
def lanes_have_connections(tables: Tables) -> Iterator[Outcome]:
    """The lanes of an entry link lead to at least one exit link.

    Cure: Add the lane connections to table 21, or remove the lane information.
    """
    yield tables.violations(
        "lane_info",
        "SELECT i._id FROM lane_info i ANTI JOIN lane_connection c ON c.lane_info = i.id",
        _("{object} has no lane connection in table 21"),
        complete=["lane_connection"],
    )


def fits(mask: str, alignment: str) -> str:
    """SQL: the mask uses only the bits of the `total` lanes."""
    lanes = f"least(total, {MASK_BITS})"
    return f"{mask} >> {lanes} = 0" if alignment == "right-aligned" else f"{mask} % (1 << ({MASK_BITS} - {lanes})) = 0"


@rule("lane-masks-match-string", clause="5.5.2", readings=[readings.LANE_MASKS])
def lane_masks_match_string(tables: Tables) -> Iterator[Outcome]:
    """A lane connection uses only lanes that its lane string has, and no more bus lanes than the string marks.

    Cure: Clear the bits of lanes that do not exist, or mend the lane string.
    """
    source, alignment = _MASKS, alignment_of_masks(tables)
    for mask in ("entry_lanes", "bus_lanes"):
        yield tables.violations(
            "lane_connection",
            f"""SELECT m._id, i._id AS related, i.arrows, printf('%016b', m.{mask}) AS bits {source}
                WHERE coalesce(i.lanes, c.total) = c.total AND NOT {fits(f"m.{mask}", alignment)}""",
            _("{object}: the mask {bits} uses a lane that the lane string {arrows} does not have"),
            column=mask,
            related="lane_info",
        )
    yield tables.violations(
        "lane_connection",
        f"""SELECT m._id, i._id AS related, i.arrows, printf('%016b', m.bus_lanes) AS bits {source}
            WHERE bit_count(m.bus_lanes) > c.for_buses AND {fits("m.bus_lanes", alignment)}""",
        _("{object}: the mask {bits} has more bus lanes than the lane string {arrows}"),
        column="bus_lanes",
        related="lane_info",
    )


def alignment_of_masks(tables: Tables) -> str:
    """The pinned alignment, or the one that more of the masks fit."""
    _define_counts(tables)
    right, left = (f"count(*) FILTER ({fits('m.entry_lanes', each)})" for each in readings.LANE_MASKS.options[1:])
    votes = tables.arrays(f"SELECT {left} > {right} AS leftwards {_MASKS}")
    if votes is None:
        return "right-aligned"
    alignment = tables.run.option(readings.LANE_MASKS)
    if alignment == "detect":
        alignment = "left-aligned" if votes["leftwards"][0] else "right-aligned"
        tables.run.detected(readings.LANE_MASKS, alignment)
    return alignment
