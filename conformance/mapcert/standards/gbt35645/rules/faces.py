"""Faces and the links that bound them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.anchoring import anchored
from mapcert.standards.gbt35645.rules.coincidence import apart, departures, reach
from mapcert.standards.gbt35645.schema import AREA_THEMES, SCHEMAS
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)

_BOUNDARIES = SCHEMAS.clauses_of(*(f"{theme}_face_link" for theme in AREA_THEMES))
# Table 79 asks for no sense of rotation.
_COUNTER_CLOCKWISE = [theme for theme in AREA_THEMES if theme != "zone"]
_BOX = ("west", "south", "east", "north")


def _rings(tables: Tables, theme: str) -> str:
    """Defines each ring of links, and whether it can be walked from its first link's start, or from its end.

    XOR with both ends of a link turns either end into the other, so the running XOR is 0 whenever a ring closes.
    """
    tables.define(
        f"{theme}_walk",
        f"""WITH moved AS (
                SELECT b._id, b.face, b.link, l.start_node, l.end_node, row_number() OVER walk AS step,
                       bit_xor(xor(l.start_node, l.end_node)) OVER walk AS afterwards,
                       xor(afterwards, xor(l.start_node, l.end_node)) AS beforehand
                FROM {theme}_face_link b SEMI JOIN {theme}_face f ON f.id = b.face
                LEFT JOIN {anchored(tables, theme + "_link")} l ON l.id = b.link
                WINDOW walk AS (PARTITION BY b.face ORDER BY b.sequence, b._id ROWS UNBOUNDED PRECEDING)
                QUALIFY bool_and(l.start_node + l.end_node IS NOT NULL) OVER (PARTITION BY b.face)
            ), ringed AS (
                SELECT *, count(*) FILTER (beforehand = 0) OVER (PARTITION BY face ORDER BY step) AS ring FROM moved
            )
            SELECT *, xor(first(start_node) OVER around, beforehand) AS ahead,
                      xor(first(end_node) OVER around, beforehand) AS astern
            FROM ringed WINDOW around AS (PARTITION BY face, ring ORDER BY step)""",
    )
    tables.define(
        f"{theme}_rings",
        f"""SELECT face, ring, max(step) AS last_step, arg_max(afterwards, step) = 0 AS closed,
                   min(step) FILTER (ahead NOT IN (start_node, end_node)) AS stuck_ahead,
                   min(step) FILTER (astern NOT IN (start_node, end_node)) AS stuck_astern,
                   closed AND (stuck_ahead IS NULL OR stuck_astern IS NULL) AS is_ring
            FROM {theme}_walk GROUP BY face, ring""",
    )
    return f"{theme}_rings"


@rule("face-links-form-ring", clause="7.2.4", also=["4.1", *_BOUNDARIES], readings=[readings.RINGS])
def face_links_form_ring(tables: Tables) -> Iterator[Outcome]:
    """The links of a face, in their order, join end to end and return to where they began.

    Cure: List every link of the outline once, in the order in which they follow each other.
    """
    for theme in AREA_THEMES:
        boundary = f"{theme}_face_link"
        yield tables.violations(
            boundary,
            f"""SELECT w._id, w.face, r.stuck_ahead + r.stuck_astern IS NOT NULL AS stuck,
                       count(*) OVER (PARTITION BY r.face) AS things
                FROM {_rings(tables, theme)} r JOIN {theme}_walk w ON w.face = r.face AND w.step = CASE
                    WHEN r.stuck_ahead + r.stuck_astern IS NULL THEN r.last_step
                    ELSE greatest(r.stuck_ahead, r.stuck_astern) END
                WHERE NOT r.is_ring QUALIFY row_number() OVER (PARTITION BY r.face ORDER BY r.ring) = 1""",
            _broken_ring,
            column="link",
            complete=[boundary],
        )
        yield tables.violations(
            boundary,
            f"""SELECT arg_min(_id, step) AS _id, face, count(*) AS things FROM (
                    SELECT _id, face, step FROM {theme}_walk
                    WHERE face IN (SELECT face FROM {theme}_rings GROUP BY face HAVING bool_and(is_ring))
                    QUALIFY ring > min(ring) OVER (PARTITION BY face, link)) GROUP BY face""",
            _("{object}: link {value} already bounds face {face} in an earlier ring"),
            column="link",
        )


def _broken_ring(row: Record) -> Text:
    if row["stuck"]:
        return _("{object}: link {value} does not continue from the link before it")
    return _("{object}: the links of face {face} end with link {value}, and do not close")


@rule(
    "face-links-run-counter-clockwise",
    clause="7.2.4",
    also=SCHEMAS.clauses_of(*(f"{theme}_face_link" for theme in _COUNTER_CLOCKWISE)),
    readings=[readings.RINGS],
)
def face_links_run_counter_clockwise(tables: Tables) -> Iterator[Outcome]:
    """The links around each part of a face are numbered counter-clockwise.

    A ring of one or two links has no sense of its own, and passes.

    Cure: Number the face's links in the opposite order.
    """
    for theme in _COUNTER_CLOCKWISE:
        rings = _rings(tables, theme)
        tables.compute(
            f"{theme}_sweeps", f"SELECT id, geometry FROM {theme}_link WHERE id IS NOT NULL AND _points > 0", _sweeps
        )
        tables.compute(
            f"{theme}_shells",
            f"""SELECT id, geometry FROM {theme}_face
                WHERE _points > 0 AND id IN (SELECT face FROM {rings} WHERE ring > 1)""",
            _shells,
        )
        # A ring is the outer one of a part, and no hole, if it is the largest or has the box of that part.
        other_box = " OR ".join(apart(f"p.{x}", f"p.{y}", f"r.{x}", f"r.{y}") for x, y in (_BOX[:2], _BOX[2:]))
        yield tables.violations(
            f"{theme}_face_link",
            f"""WITH measured AS (
                    SELECT r.face, r.is_ring AND count(s.id) = count(*) AS judged, arg_min(w._id, w.step) AS _id,
                           coalesce(r.stuck_ahead, r.stuck_astern) IS NOT NULL AS has_sense,
                           sum(CASE WHEN w.start_node = if(r.stuck_ahead IS NULL, w.ahead, w.astern)
                                    THEN s.sweep ELSE -s.sweep END) AS enclosed,
                           min(s.west) AS west, min(s.south) AS south, max(s.east) AS east, max(s.north) AS north
                    FROM {rings} r JOIN {theme}_walk w ON w.face = r.face AND w.ring = r.ring
                    LEFT JOIN {theme}_sweeps s ON s.id = w.link
                    GROUP BY r.face, r.ring, r.is_ring, r.stuck_ahead, r.stuck_astern
                ), clockwise AS (
                    SELECT *, abs(enclosed) = max(abs(enclosed)) OVER whole AS is_largest FROM measured
                    WINDOW whole AS (PARTITION BY face)
                    QUALIFY bool_and(judged) OVER whole AND has_sense AND enclosed < 0
                )
                SELECT _id, face FROM clockwise WHERE is_largest UNION SELECT r._id, r.face FROM clockwise r
                SEMI JOIN {theme}_shells p ON p.id = r.face AND NOT ({other_box})""",
            _("the links of face {face} are numbered clockwise"),
            column="sequence",
            complete=[f"{theme}_face_link"],
            reach=reach(tables),
        )


def _shells(faces: Arrays) -> Arrays:
    parts, face_of = shapely.get_parts(faces["geometry"], return_index=True)
    return {"id": faces["id"][face_of], **dict(zip(_BOX, shapely.bounds(parts).T, strict=True))}


def _sweeps(links: Arrays) -> Arrays:
    """Each link's share of the shoelace sum, which is positive around a counter-clockwise ring."""
    vertices, link_of = shapely.get_coordinates(links["geometry"], return_index=True)
    x, y = vertices.T
    trapezoids = (x[:-1] - x[1:]) * (y[:-1] + y[1:]) * (link_of[:-1] == link_of[1:])
    box = dict(zip(_BOX, shapely.bounds(links["geometry"]).T, strict=True))
    return {"id": links["id"], "sweep": np.bincount(link_of[1:], trapezoids, len(links["id"])), **box}


@rule(
    "face-outline-follows-links",
    clause="7.2.2",
    also=SCHEMAS.clauses_of(*(f"{theme}_face" for theme in AREA_THEMES)),
    readings=[readings.COINCIDENCE],
)
def face_outline_follows_links(tables: Tables) -> Iterator[Outcome]:
    """A face's outline is the line that its links draw.

    Cure: Build the face afresh from its links, or list the links that really bound it.
    """
    for theme in AREA_THEMES:
        faces, boundary = f"{theme}_face", f"{theme}_face_link"
        yield tables.violations(
            faces,
            f"SELECT f._id FROM {faces} f ANTI JOIN {boundary} b ON b.face = f.id",
            _("{object} has no links in table {listing}", listing=SCHEMAS[boundary].number),
            complete=[boundary],
        )
        tables.compute(
            f"{theme}_departures",
            f"""SELECT f._id, f.geometry, outline.parts FROM {faces} f JOIN (
                    SELECT b.face, list(l.geometry ORDER BY b._id) AS parts
                    FROM {boundary} b LEFT JOIN {theme}_link l ON l.id = b.link
                    GROUP BY b.face HAVING count(l.geometry) = count(*)) outline ON outline.face = f.id
                WHERE f.geometry IS NOT NULL
                  AND f.id IN (SELECT face FROM {_rings(tables, theme)} GROUP BY face HAVING bool_and(is_ring))""",
            partial(_outline_departures, reach(tables)),
        )
        yield tables.violations(
            faces,
            f"SELECT _id, x, y, extent FROM {theme}_departures",
            _("the outline of {object} parts from its links at {x:.5f}, {y:.5f}"),
            column="geometry",
            complete=[boundary],
        )


def _outline_departures(degrees: float, faces: Arrays) -> Arrays:
    face_of_link = np.repeat(np.arange(len(faces["parts"])), np.fromiter(map(len, faces["parts"]), int))
    links = shapely.from_wkb(np.concatenate([np.empty(0, object), *faces["parts"]]))
    lines, link_of_line = shapely.get_parts(links, return_index=True)
    drawn = shapely.multilinestrings(lines, indices=face_of_link[link_of_line]) if len(lines) else lines
    indexes, places = departures(shapely.boundary(faces["geometry"]), np.asarray(drawn), degrees)
    return {"_id": faces["_id"][indexes], **places}
