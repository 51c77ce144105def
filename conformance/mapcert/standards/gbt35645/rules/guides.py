"""Indexed points and the road links that lead to them."""

from collections.abc import Iterator

import numpy as np
import shapely

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.rules.coincidence import apart, reach
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_with
from mapcert.support.geodesy import EQUATOR_DEGREE
from mapcert.support.i18n import Text, messages
from mapcert.tables.measuring import local
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)

_GUIDED = tables_with("guide_link")
_GUIDE_POINTS = tables_with("guide_x")
_LINKS = [
    *((table, "guide_link", "side", "guide_name") for table in _GUIDED),
    ("address_point", "home_link", "home_side", "home_name"),
]
_LEFT, _RIGHT, _ON = 1, 2, 3


def _offsets(rows: Arrays) -> Arrays:
    """How far each point is from its link, and how far to the left of the link's heading there."""
    links = local(rows["geometry"], rows["x"], rows["y"])
    along = shapely.line_locate_point(links, shapely.Point(0, 0))
    # A chord around the nearest place has the right heading at a corner too.
    behind, nearest, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(links, np.maximum(along + step, 0)))
        for step in (-0.01, 0, 0.01)
    )
    heading = ahead - behind
    leftwards = heading[:, 1] * nearest[:, 0] - heading[:, 0] * nearest[:, 1]
    return {
        "_id": rows["_id"],
        "metres_off": np.hypot(*nearest.T),
        "leftwards": leftwards / np.maximum(np.hypot(*heading.T), 1e-12),
    }


@rule(
    "side-of-link", clause="6.1.2", also=SCHEMAS.clauses_of(*_GUIDED), readings=[readings.ON_LINK, readings.COINCIDENCE]
)
def side_of_link(tables: Tables) -> Iterator[Outcome]:
    """A point lies on the side of its link that it states.

    Left and right are seen from the link's first point towards its last, whichever way the traffic runs.

    Cure: Set the side from the displayed position: 1 left, 2 right, 3 on the link.
    """
    for table, link, side, _name in _LINKS:
        offsets = f"{table}_{side}_offsets"
        tables.compute(
            offsets,
            f"""SELECT p._id, p._x0 AS x, p._y0 AS y, l.geometry FROM {table} p JOIN link l ON l.id = p.{link}
                WHERE p.{side}::INTEGER > 0 AND p._x0 IS NOT NULL AND l._length > 0""",
            _offsets,
        )
        yield tables.violations(
            table,
            f"""SELECT p._id, p.{link} AS beside, o.metres_off, o.metres_off AS extent,
                       if(o.leftwards > 0, {_LEFT}, {_RIGHT}) AS expected
                FROM {table} p JOIN {offsets} o ON o._id = p._id
                WHERE CASE WHEN p.{side}::INTEGER = {_ON} THEN o.metres_off > $on_link
                           ELSE p.{side}::INTEGER <> expected AND abs(o.leftwards) > $rounding END""",
            _wrong_side,
            column=side,
            on_link=setting(tables, readings.ON_LINK),
            rounding=reach(tables) * EQUATOR_DEGREE * 2**0.5,
        )


def _wrong_side(row: Record) -> Text:
    if row["expected"] == _LEFT:
        return _("{object} states the side {value}, but lies {metres_off:.1f} m to the left of link {beside}")
    return _("{object} states the side {value}, but lies {metres_off:.1f} m to the right of link {beside}")


@rule(
    "guide-point-on-guide-link",
    clause="6.1.2",
    also=SCHEMAS.clauses_of(*_GUIDE_POINTS),
    severity=Severity.WARNING,
    readings=[readings.ON_LINK],
)
def guide_point_on_guide_link(tables: Tables) -> Iterator[Outcome]:
    """The point to which a driver is guided lies on the guide link.

    Guide coordinates of 0, 0 mean that there are none.

    Cure: Move the guide point onto the link, or name the link that it lies on.
    """
    for table in _GUIDE_POINTS:
        tables.compute(
            f"{table}_guide_offsets",
            f"""SELECT p._id, p.guide_x AS x, p.guide_y AS y, l.geometry
                FROM {table} p JOIN link l ON l.id = p.guide_link
                WHERE abs(p.guide_x) + abs(p.guide_y) > 0 AND l._length > 0""",
            _offsets,
        )
        yield tables.violations(
            table,
            f"SELECT _id, metres_off, metres_off AS extent FROM {table}_guide_offsets WHERE metres_off > $on_link",
            _("the guide point of {object} lies {metres_off:.1f} m from its guide link {value}"),
            column="guide_link",
            on_link=setting(tables, readings.ON_LINK),
        )


@RULES.topic(Topic.CONSISTENCY)(
    "guide-link-attributes",
    clause="6.1.2",
    also=SCHEMAS.clauses_of("poi", "address_point", "admin_point", "village", "link_address"),
    severity=Severity.WARNING,
)
def guide_link_attributes(tables: Tables) -> Iterator[Outcome]:
    """What a point repeats of its link, the name and the region, is what the link itself has.

    A link without names, or without both regions, is passed over.

    Cure: Copy the name from the link's rows in table 10, and the region from its left or right side.
    """
    tables.define(
        "link_name_groups",
        """SELECT k.link, coalesce(n.name_group, n.id) AS named
           FROM link_name k JOIN road_name n ON n.id = k.name""",
    )
    for table, link, _side, name in (*_LINKS, ("link_address", "link", None, "name")):
        # Table 59 does not say whose name a village's name number is.
        if table != "village":
            yield tables.violations(
                table,
                f"""SELECT p._id, p.{link} AS beside FROM {table} p JOIN road_name n ON n.id = p.{name}
                    SEMI JOIN link_name_groups a ON a.link = p.{link}
                    ANTI JOIN link_name_groups g ON g.link = p.{link} AND g.named = coalesce(n.name_group, n.id)""",
                _("{object} gives its link {beside} the name {value}, which table 10 does not list for that link"),
                column=name,
                complete=["link_name"],
            )
    yield tables.violations(
        "poi",
        """SELECT p._id, p.guide_link, l.left_region, l.right_region FROM poi p JOIN link l ON l.id = p.guide_link
           WHERE p.link_region NOT IN (l.left_region, l.right_region)""",
        _("{object} puts its link {guide_link} in region {value}, but the link has {left_region} and {right_region}"),
        column="link_region",
    )
    yield tables.violations(
        "village",
        """SELECT v._id, v.guide_link, l.left_region, l.right_region FROM village v JOIN link l ON l.id = v.guide_link
           JOIN admin_point a ON a.id = l.left_region JOIN admin_point b ON b.id = l.right_region
           SEMI JOIN (SELECT unnest([id, admin_code]) AS code FROM admin_point) known ON known.code = v.link_region
           WHERE v.link_region NOT IN (a.id, a.admin_code, b.id, b.admin_code)""",
        _("{object} puts its link {guide_link} in region {value}, but the link has {left_region} and {right_region}"),
        column="link_region",
    )


@rule("icon-at-display-point", clause="6.1.6", readings=[readings.COINCIDENCE])
def icon_at_display_point(tables: Tables) -> Iterator[Outcome]:
    """A POI's icon is stored at the POI's displayed position.

    Cure: Copy the position from table 52.
    """
    yield tables.violations(
        "poi_icon",
        f"""SELECT i._id, p._id AS related, metres(i._x0, i._y0, p._x0, p._y0) AS gap, gap AS extent
            FROM poi_icon i JOIN poi p ON p.id = i.poi WHERE {apart("i._x0", "i._y0", "p._x0", "p._y0")}""",
        _("{object} lies {gap:.1f} m from the displayed position of its POI"),
        column="geometry",
        related="poi",
        reach=reach(tables),
    )
