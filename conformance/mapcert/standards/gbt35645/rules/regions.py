"""Regions on the ground: their faces part the land, and hold the features that name them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotGiven, Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.rules.administration import define_lineage
from mapcert.standards.gbt35645.rules.coincidence import Array, reach
from mapcert.standards.gbt35645.rules.twins import twins
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_with
from mapcert.support.geodesy import distances, metres_per_degree
from mapcert.support.i18n import messages
from mapcert.tables.measuring import areas
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.sweep import Sweep, fetch, joined, portions, shapes_of_pairs

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)

_PARTING = "['0', '1', '2', '2.5', '3', '4', '5', '6']"
"""The types whose regions share no ground. Exclaves, zones and areas of interest may."""
_GROSS = 10
"""An overlap that is this many times wider than the tolerance is an error."""
_POINTS = [table for table in tables_with("region", "geometry") if not table.endswith("_face")]


@rule("regions-do-not-overlap", clause="7.2.2", readings=[readings.COINCIDENCE])
def regions_do_not_overlap(tables: Tables) -> Iterator[Outcome]:
    """The faces of regions of one level do not overlap.

    A sliver less than ten times as wide as the tolerance is a warning, and so is an overlap within one region.

    Cure: Build both faces from the same boundary links, or mend the type of one region.
    """
    if nothing := tables.nothing_in("admin_face"):
        yield nothing
        return
    sweep = Sweep(tables, "admin_face", 0, boxes=True)
    tables.compute(
        "admin_overlaps",
        f"""SELECT f._id, f.id, f.region, f._xmin, f._ymin, f._xmax, f._ymax, f._points, f.{sweep.front} AS front,
                   list_position({_PARTING}, coalesce(f.kind, p.kind)) AS tier
            FROM admin_face f JOIN admin_point p ON p.id = f.region
            ANTI JOIN {twins(tables, "admin_face")} t ON t._id = f._id
            WHERE f.id + f._points + tier IS NOT NULL ORDER BY front, f.id""",
        partial(_overlaps, tables, sweep, reach(tables)),
    )
    for severity, condition in ((Severity.ERROR, "is_gross"), (Severity.WARNING, "NOT is_gross")):
        yield tables.violations(
            "admin_face",
            f"SELECT _id, related, other AS actual, x, y, extent FROM admin_overlaps WHERE ({condition})::BOOLEAN",
            _("{object} shares {extent:.0f} m² with face {actual} of the same level"),
            column="geometry",
            severity=severity,
        )


def _overlaps(tables: Tables, sweep: Sweep, degrees: float, faces: Arrays) -> Arrays:
    faces |= {"start": faces["_xmin"] + 1j * faces["_ymin"], "end": faces["_xmax"] + 1j * faces["_ymax"]}
    near = sweep.advance(faces)
    items, a, b = near.items, near.first, near.second
    peers = items["tier"][a] == items["tier"][b]
    for low, high in (("_xmin", "_xmax"), ("_ymin", "_ymax")):
        peers &= np.minimum(items[high][a], items[high][b]) - np.maximum(items[low][a], items[low][b]) > degrees
    a, b = np.where(items["id"][a] > items["id"][b], (a, b), (b, a))[:, peers]
    common = np.full(len(a), None)
    for pairs, first, second in shapes_of_pairs(tables, "admin_face", near._replace(first=a, second=b)):
        shared = shapely.intersection(first, second)
        shared[shapely.area(shared) == 0] = None
        common[pairs] = shared
    wide = np.flatnonzero(shapely.area(shapely.buffer(common, -degrees / 2**0.5)) > 0)
    a, b, common = a[wide], b[wide], common[wide]
    is_gross = shapely.area(shapely.buffer(common, -degrees * _GROSS / 2)) > 0
    x, y = shapely.get_coordinates(shapely.point_on_surface(common)).T
    found = {"_id": items["_id"][a], "related": items["_id"][b], "other": items["id"][b], "x": x, "y": y}
    return found | {"extent": areas(common), "is_gross": is_gross & (items["region"][a] != items["region"][b])}


def _define_grounds(tables: Tables) -> None:
    """`region_grounds` gives each region the lowest one with faces that holds it: a township has none of its own.

    `upper_grounds` gives the same without the region itself.
    """
    define_lineage(tables)
    tables.define(
        "region_faces",
        """SELECT region, geometry, _points FROM admin_face WHERE _points > 0
           UNION SELECT region, geometry, _points FROM zone_face WHERE _points > 0""",
        may_lack=["admin_face", "zone_face"],
    )
    # A region may be listed under its parent's ancestors too, so the nearest need not be the lowest. An exclave lies
    # apart from the levels above it, and comes before them. A zone need not hold the region, and comes last.
    level = f"if(l.kind = '7', 99, coalesce(list_position({_PARTING}, l.kind), 0))"
    lowest = f"(l.depth > 0, -{level}, l.depth, l.ancestor)"
    for name, depth in (("region_grounds", 0), ("upper_grounds", 1)):
        tables.define(
            name,
            f"""SELECT l.region, arg_min(l.ancestor, {lowest}) AS ground,
                       arg_min(l.kind, {lowest}) AS kind,
                       arg_min(f.points, {lowest}) AS points
                FROM region_lineage l
                JOIN (SELECT region, sum(_points)::BIGINT AS points FROM region_faces GROUP BY region) f
                ON f.region = l.ancestor
                WHERE l.depth >= {depth} AND (l.depth = 0 OR l.own_kind NOT IN ('7', '8', '9')) GROUP BY l.region""",
        )


@rule(
    "feature-lies-in-its-region",
    clause="6.1.2",
    also=SCHEMAS.clauses_of(*_POINTS, "link", "link_zone", "admin_face"),
    severity=Severity.WARNING,
    readings=[readings.REGION_MARGIN],
)
def feature_lies_in_its_region(tables: Tables) -> Iterator[Outcome]:
    """An indexed point, and the middle of a link, lie in the region that they name.

    A link with two regions has each on its stated side. A region without faces is held to those of the region above it,
    and has nothing in the faces of another region of its level. A face lies in the region above its own.

    Cure: Name the region in which the feature lies, or mend the position or the face.
    """
    if "admin_face" not in tables and "zone_face" not in tables:
        yield NotGiven(_("No faces of regions were delivered."))
        return
    _define_grounds(tables)
    margin = setting(tables, readings.REGION_MARGIN)
    claims = [(table, "region", f"{table} f", "f", "0") for table in _POINTS]
    two_sided = "(f.left_region IS NOT NULL AND f.left_region <> f.right_region)::INTEGER"
    claims += [
        ("link", "left_region", "link f", "f", two_sided),
        ("link", "right_region", "(FROM link WHERE left_region IS DISTINCT FROM right_region) f", "f", f"-{two_sided}"),
        ("link_zone", "region", "link_zone f JOIN link l ON l.id = f.link", "l", "0"),
        ("admin_face", "region", "admin_face f", "f", "0"),
    ]
    for table, column, source, shape, side in claims:
        if nothing := tables.nothing_in(table):
            yield nothing
            continue
        place = f"{shape}._x0 AS x, {shape}._y0 AS y" if table in _POINTS else f"{shape}.geometry"
        grounds = "upper_grounds" if table == "admin_face" else "region_grounds"
        tables.compute(
            f"{table}_{column}_astray",
            f"""SELECT f._id, g.ground, g.points, coalesce({side}, 0) AS side, {place}
                FROM {source} JOIN {grounds} g ON g.region = f.{column}
                WHERE {shape}._points > 0 ORDER BY g.ground""",
            partial(_astray, tables, margin),
        )
        yield tables.violations(
            table,
            f"SELECT _id, ground, x, y, extent FROM {table}_{column}_astray",
            _("{object}: {column} is {value}, but that place lies {extent:.0f} m outside the faces of region {ground}"),
            column=column,
            complete=["admin_face", "zone_face"],
        )
        if table != "admin_face" and "admin_face" in tables:
            selection = f"""SELECT f._id, f.{column} AS region, coalesce({side}, 0) AS side, {place} FROM {source}"""
            yield _in_a_rival(tables, table, column, f"{selection} WHERE {shape}._points > 0", margin)


def _in_a_rival(tables: Tables, table: str, column: str, claims: str, margin: float) -> Outcome:
    """Where only counties have faces, these still tell in which province a place lies."""
    tables.compute(
        f"{table}_{column}_hosts",
        f"""SELECT c.* FROM ({claims}) c ANTI JOIN {table}_{column}_astray a ON a._id = c._id
            ANTI JOIN region_grounds g ON g.region = c.region AND (g.ground = g.region OR g.kind = '4')
            SEMI JOIN admin_point p ON p.id = c.region AND p.kind NOT IN ('7', '8', '9')""",
        partial(_hosts, tables, margin),
    )
    return tables.violations(
        table,
        f"""SELECT h._id, any_value(h.x) AS x, any_value(h.y) AS y, arg_min(a.ancestor, (a.depth, a.ancestor)) AS rival
            FROM {table}_{column}_hosts h JOIN admin_face f ON f._id = h.face
            JOIN region_lineage a ON a.region = f.region AND a.own_kind NOT IN ('7', '8', '9')
            JOIN region_lineage b ON b.region = h.region AND b.kind = a.kind AND b.ancestor <> a.ancestor
            GROUP BY h._id""",
        _("{object}: {column} is {value}, but that place lies in region {rival}, which shares no ground with it"),
        column=column,
    )


def _hosts(tables: Tables, margin: float, rows: Arrays) -> Arrays:
    """Each place with each `face` in which it lies deeper than the margin."""
    x, y = _places(rows, margin)
    place, face = np.zeros((2, 0), int)
    boxes = "SELECT _id, _points, _xmin, _ymin, _xmax, _ymax FROM admin_face WHERE _points > 0 ORDER BY _id"
    if len(x) and (faces := tables.arrays(boxes)):
        points = np.asarray(shapely.points(x, y))
        tree, degrees = shapely.STRtree(points), margin / metres_per_degree(y)[0]
        near = np.unique(tree.query(shapely.box(faces["_xmin"], faces["_ymin"], faces["_xmax"], faces["_ymax"]))[0])
        for part in portions(faces["_points"][near]) if len(near) else ():
            shapes = fetch(tables, "admin_face", "_id", faces["_id"][near[part]])
            outer, inner = tree.query(shapes["geometry"], predicate="contains")
            outlines = shapely.boundary(shapes["geometry"])
            shapely.prepare(outlines)
            deep = ~shapely.dwithin(outlines[outer], points[inner], degrees[inner])
            place, face = np.append(place, inner[deep]), np.append(face, shapes["_id"][outer[deep]])
    return {"_id": rows["_id"][place], "region": rows["region"][place], "face": face, "x": x[place], "y": y[place]}


def _places(rows: Arrays, margin: float) -> tuple[Array, Array]:
    """The point that stands for each point, link or face."""
    if "geometry" not in rows:
        return rows["x"], rows["y"]
    if (shapely.get_dimensions(rows["geometry"][:1]) == 2).any():
        x, y = shapely.get_coordinates(shapely.point_on_surface(rows["geometry"])).T
        return x, y
    return _beside_middles(rows["geometry"], rows["side"] * margin * 1.5)


def _astray(tables: Tables, margin: float, rows: Arrays) -> Arrays:
    x, y = _places(rows, margin)
    found = []
    for part in portions(rows["points"] * (np.diff(rows["ground"], prepend=-1) != 0)):
        own = {"_id": rows["_id"][part], "ground": rows["ground"][part], "x": x[part], "y": y[part]}
        extent = (
            _metres_outside(fetch(tables, "region_faces", "region", own["ground"]), own) if len(own["x"]) else x[:0]
        )
        found.append({name: values[extent > margin] for name, values in (own | {"extent": extent}).items()})
    return joined(found)


def _beside_middles(links: Array, leftwards: Array) -> tuple[Array, Array]:
    x, y = shapely.get_coordinates(shapely.line_interpolate_point(links, 0.5, normalized=True)).T.copy()
    aside = np.flatnonzero(leftwards)
    behind, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(links[aside], share, normalized=True))
        for share in (0.49, 0.51)
    )
    east, north = metres_per_degree(y[aside])
    step = ahead - behind
    offset = 1j * leftwards[aside] * np.exp(1j * np.arctan2(step[:, 1] * north, step[:, 0] * east))
    x[aside] += offset.real / east
    y[aside] += offset.imag / north
    return x, y


def _metres_outside(faces: Arrays, places: Arrays) -> Array:
    regions, region_of_face = np.unique(faces["region"], return_inverse=True)
    parts, face_of_part = shapely.get_parts(faces["geometry"], return_index=True)
    grounds = np.asarray(shapely.multipolygons(parts, indices=region_of_face[face_of_part]))
    shapely.prepare(grounds)
    which, x, y = np.searchsorted(regions, places["ground"]), places["x"], places["y"]
    outside = np.flatnonzero(~shapely.intersects_xy(grounds[which], x, y))
    outlines = shapely.boundary(grounds)
    shapely.prepare(outlines)
    ways = shapely.shortest_line(outlines[which[outside]], shapely.points(x[outside], y[outside]))
    metres = np.zeros(len(x))
    metres[outside] = distances(*shapely.get_coordinates(ways).reshape(-1, 4).T)
    return metres
