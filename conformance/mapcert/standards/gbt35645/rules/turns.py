"""Turn codes and lane arrows against the angle between the entry link and the exit link."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.coincidence import Array
from mapcert.standards.gbt35645.rules.lanes import MASK_BITS, alignment_of_masks, fits, judge_arrows
from mapcert.standards.gbt35645.rules.manoeuvres import define_mates, moves, steps
from mapcert.standards.gbt35645.schema import MANOEUVRES, SCHEMAS
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)

STRAIGHT, LEFT, RIGHT, BACK, BEARS_LEFT, BEARS_RIGHT, KEEPS_LEFT, KEEPS_RIGHT = (1 << bit for bit in range(8))

# Degrees to the left. They overlap, so that only a plain contradiction is reported.
_SECTORS = {
    STRAIGHT: (-60, 60),
    LEFT: (5, 175),
    RIGHT: (-175, -5),
    BEARS_LEFT: (-20, 100),
    BEARS_RIGHT: (-100, 20),
    KEEPS_LEFT: (-45, 180),
    KEEPS_RIGHT: (-180, 45),
}
_TURNED_BACK = 120
_MEDIAN_GAP = 50
"""Metres. A U-turn may leave by a link this short across the median, at any angle that is not straight on."""
_NEAR_THE_NODE = 2e-4
"""Degrees along a link over which its heading is taken: some 20 m."""

_BANNED = {1: STRAIGHT, 2: LEFT, 3: RIGHT, 4: BACK, 5: LEFT | RIGHT, 6: LEFT | STRAIGHT, 7: RIGHT | STRAIGHT, 8: BACK}
_LEADS = {1: STRAIGHT, 2: LEFT, 3: RIGHT, 4: BACK, 5: BEARS_LEFT, 6: BEARS_RIGHT}
_SPOKEN = {2: KEEPS_RIGHT, 5: KEEPS_LEFT}
_CODES = (
    ("restriction_detail", "code", "restriction_detail", _BANNED),
    ("lane_connection", "turn", "lane_connection", _LEADS),
    ("guidance_detail", "voice_direction", "guidance", _SPOKEN),
)


def _turns(tables: Tables, table: str) -> str:
    """Defines each manoeuvre's `angle`, and as `senses` the bits of all that it may be called."""
    manoeuvre = next(each for each in MANOEUVRES if each.table == table)
    define_mates(tables)
    via, reached = "", "NULL"
    if manoeuvre.via and manoeuvre.via in tables:
        via = f"""LEFT JOIN (SELECT move, arg_min(reached, path) AS reached FROM {steps(tables, manoeuvre)}
                             WHERE unbroken AND is_last GROUP BY move) v ON v.move = m._id"""
        reached = "v.reached"
    tables.compute(
        f"{table}_turns",
        f"""SELECT id, entry, exit, exit_length, arrives_as_drawn, leaves = start_node AS leaves_as_drawn FROM (
                SELECT m.id, e.geometry AS entry, x.geometry AS exit, x._length AS exit_length,
                       x.start_node, x.end_node,
                       m.entry_node = e.end_node AS arrives_as_drawn, coalesce({reached}, CASE
                           WHEN m.entry_node IN (x.start_node, x.end_node) THEN m.entry_node
                           WHEN (a.mate IS NULL) <> (b.mate IS NULL) THEN coalesce(a.mate, b.mate) END) AS leaves
                FROM {moves(tables, manoeuvre)} m JOIN link e ON e.id = m.entry_link JOIN link x ON x.id = m.exit_link
                {via} LEFT JOIN junction_mates a ON a.node = m.entry_node AND a.mate = x.start_node
                LEFT JOIN junction_mates b ON b.node = m.entry_node AND b.mate = x.end_node
                WHERE m.id IS NOT NULL AND e.start_node <> e.end_node AND x.start_node <> x.end_node
                  AND e._length > 0 AND x._length > 0)
            WHERE leaves IN (start_node, end_node)""",
        _angles,
    )
    return f"{table}_turns"


def _angles(rows: Arrays) -> Arrays:
    """A slip road sets out straight on and turns later, so the exit link counts both near the node and as a whole."""
    arriving = -_heading(rows["entry"], ~rows["arrives_as_drawn"].astype(bool), _NEAR_THE_NODE)
    leaving = np.array([_heading(rows["exit"], rows["leaves_as_drawn"], far) for far in (_NEAR_THE_NODE, np.inf)])
    angles = np.degrees(np.angle(leaving * arriving.conj())).round(1)
    senses = sum(sense * ((angles >= low) & (angles <= high)).any(axis=0) for sense, (low, high) in _SECTORS.items())
    sharpest = np.abs(angles).max(axis=0)
    is_back = (sharpest >= _TURNED_BACK) | (sharpest > _SECTORS[STRAIGHT][1]) & (rows["exit_length"] <= _MEDIAN_GAP)
    return {"id": rows["id"], "angle": angles[0], "senses": senses + BACK * is_back}


def _heading(links: Array, from_start: Array, degrees: float) -> Array:
    """From one end of each link to the point so far along it, as a complex number."""
    whole = shapely.length(links)
    along = np.minimum(degrees, whole)
    end, inner = (
        shapely.get_coordinates(shapely.line_interpolate_point(links, np.where(from_start, way, whole - way)))
        for way in (np.zeros(len(links)), along)
    )
    east, north = (inner - end).T
    return np.asarray(east * np.cos(np.radians(end[:, 1])) + 1j * north)


def _contradicts(code: str, senses: Mapping[int, int]) -> str:
    return f"t.senses & CASE {code} {' '.join(f'WHEN {each} THEN {sense}' for each, sense in senses.items())} END = 0"


@rule(
    "turn-code-fits-angle",
    clause="5.7.3",
    also=SCHEMAS.clauses_of(*(table for table, *_rest in _CODES)),
    severity=Severity.WARNING,
    readings=[readings.TURNS],
)
def turn_code_fits_angle(tables: Tables) -> Iterator[Outcome]:
    """A banned turn, a lane's direction and a spoken direction point the way that the exit link goes.

    Cure: Mend the code, or name the exit link that it is meant for.
    """
    for table, column, manoeuvre, senses in _CODES:
        yield tables.nothing_in(table) or tables.violations(
            table,
            f"""SELECT c._id, t.angle, abs(t.angle) AS degrees FROM {table} c
                JOIN {_turns(tables, manoeuvre)} t ON t.id = c.{"id" if table == manoeuvre else manoeuvre}
                WHERE {_contradicts(f"c.{column}", senses)}""",
            _wrong_turn,
            column=column,
        )


def _wrong_turn(row: Record) -> Text:
    if row["angle"] > 0:
        return _("{object}: {column} is {value}, but the exit link leaves {degrees:.0f}° to the left")
    return _("{object}: {column} is {value}, but the exit link leaves {degrees:.0f}° to the right")


def _lanes_by_sense(text: str) -> tuple[int, ...] | None:
    """The number of lanes, then the masks of those for straight on, left and right, from either end of the string."""
    if judge_arrows(text):
        return None
    lanes = [set(lane) - set("[]>") for lane in text.split(",")][:MASK_BITS]
    # The examples with a bus arrow take b for straight on.
    fitting = [
        [
            bool(lane - {"a", "b", "c", "<"}) or letter in lane or (letter == "a" and {"b", "<"} <= lane)
            for lane in lanes
        ]
        for letter in "abc"
    ]
    masks = (sum(fit << bit for bit, fit in enumerate(each[::step])) for step in (-1, 1) for each in fitting)
    return len(text.split(",")), *masks


@rule(
    "lane-arrows-fit-angle",
    clause="5.5.3",
    also=["5.5.2"],
    severity=Severity.WARNING,
    readings=[readings.TURNS, readings.LANE_STRINGS, readings.LANE_MASKS],
)
def lane_arrows_fit_angle(tables: Tables) -> Iterator[Outcome]:
    """Some lane of a lane connection has an arrow that points the way that the exit link goes.

    A connection that names no lanes may use any.

    Cure: Mend the lane string, or the lanes of the connection.
    """
    if nothing := tables.nothing_in("lane_connection"):
        yield nothing
        return
    masks = {f"{letter}_{first}": "BIGINT" for first in ("high", "low") for letter in "abc"}
    tables.parse("lane_arrows", "lane_info", "arrows", _lanes_by_sense, total="BIGINT", **masks)
    alignment = alignment_of_masks(tables)
    named = "m.entry_lanes" + (f" >> ({MASK_BITS} - total)" if alignment == "left-aligned" else "")
    lanes = f"if(m.entry_lanes > 0, {named}, (1 << total) - 1)"
    senses = {"a": STRAIGHT, "b": LEFT | BACK, "c": RIGHT | BACK}
    high, low = (
        " | ".join(f"if(t.senses & {sense} > 0, {letter}_{first}, 0)" for letter, sense in senses.items())
        for first in ("high", "low")
    )
    # A sum, since DuckDB's time for a filtered count over all rows grows with their square.
    yield tables.violations(
        "lane_connection",
        f"""SELECT _id, related, arrows, angle FROM (
                SELECT m._id, i._id AS related, i.arrows, t.angle,
                       ({lanes}) & ({high}) = 0 AS if_high, ({lanes}) & ({low}) = 0 AS if_low
                FROM lane_connection m JOIN lane_info i ON i.id = m.lane_info
                JOIN lane_arrows a ON a.value = i.arrows AND a.total <= {MASK_BITS}
                JOIN {_turns(tables, "lane_connection")} t ON t.id = m.id
                WHERE {fits("coalesce(m.entry_lanes, 0)", alignment)}
                  AND ({_contradicts("m.turn", _LEADS)}) IS NOT true)
            QUALIFY if(sum(if(if_high, 1, 0) - if(if_low, 1, 0)) OVER () <= 0, if_high, if_low)""",
        _("{object} turns by {angle:.0f}° (left is positive), but none of its lanes in {arrows} has such an arrow"),
        column="entry_lanes",
        related="lane_info",
    )
