"""Mesh numbers against positions."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, NotGiven, Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.rules.coincidence import Array, reach
from mapcert.standards.gbt35645.schema import AREA_THEMES, NODES_OF, SCHEMAS, owner_of, tables_with
from mapcert.support.i18n import Text, messages
from mapcert.tables.measuring import lengths
from mapcert.tables.query import mesh
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)

_OWN_MESH = tables_with("mesh", "geometry")
_LISTS = {table: table.removesuffix("_mesh") for table in tables_with("mesh") if table not in _OWN_MESH}
_BORDER_FORMS = {"node_form": 2} | {f"{theme}_node": 1 for theme in AREA_THEMES}
_WIDTH, _HEIGHT = 1 / mesh.COLUMNS_PER_DEGREE, 1 / mesh.ROWS_PER_DEGREE


@rule(
    "mesh-holds-feature",
    clause="2.10",
    also=SCHEMAS.clauses_of(*_OWN_MESH, *_LISTS),
    severity=Severity.WARNING,
    readings=[readings.MESH_NUMBERING, readings.COINCIDENCE],
)
def mesh_holds_feature(tables: Tables) -> Iterator[Outcome]:
    """A feature lies in the mesh that it names.

    A point on a border belongs to both meshes. A face may reach beyond its own, but a link lies wholly in those
    that it names.

    Cure: Work out the mesh from the coordinates. If your meshes are numbered otherwise, set mesh-numbering to other
    in the profile.
    """
    if setting(tables, readings.MESH_NUMBERING) == "other":
        yield NotGiven(_("The profile says that the meshes are not numbered in the usual way."))
        return
    meets = mesh.sql_mesh_meets("digits", "_xmin", "_ymin", "_xmax", "_ymax", reach(tables))
    x, y = mesh.sql_corner("TRY_CAST(digits AS INTEGER)")
    for table in (*_OWN_MESH, *_LISTS):
        source, f = f"{table} m", "m"
        if table in _LISTS:
            source, f = f"{table} m JOIN {_LISTS[table]} f ON f.id = m.{owner_of(table)}", "f"
        yield tables.violations(
            table,
            f"""SELECT _id, {mesh.sql_mesh_of("(_xmin + _xmax) / 2", "(_ymin + _ymax) / 2")} AS expected,
                       abs((_xmin + _xmax) / 2 - {x}) + abs((_ymin + _ymax) / 2 - {y}) AS extent
                FROM (SELECT m._id, {mesh.sql_restored("m.mesh")} AS digits, {f}._xmin, {f}._ymin, {f}._xmax, {f}._ymax
                      FROM {source})
                WHERE _xmin IS NOT NULL AND NOT {meets}""",
            _misplaced,
            column="mesh",
        )
        shapes = _LISTS.get(table, table)
        if table in tables and (shapes in NODES_OF or shapes.endswith("_face")):
            yield from _against_the_shape(tables, table, shapes, source, f)


def _against_the_shape(tables: Tables, table: str, shapes: str, source: str, f: str) -> Iterator[Outcome]:
    """Lines and faces whose box meets a mesh that they name, and reaches out of it."""
    x, y = mesh.sql_corner("TRY_CAST(digits AS INTEGER)")
    meets = mesh.sql_mesh_meets("digits", "_xmin", "_ymin", "_xmax", "_ymax", reach(tables))
    overhang = (
        f"greatest(west - _xmin, _xmax - west - {_WIDTH}::DOUBLE, south - _ymin, _ymax - south - {_HEIGHT}::DOUBLE)"
    )
    held = "false" if table == shapes else f"s._id IN (SELECT feature FROM named WHERE {overhang} <= $reach)"
    tables.compute(
        f"{table}_overhangs",
        f"""WITH named AS (
                SELECT m._id, {f}._id AS feature, {mesh.sql_restored("m.mesh")} AS digits, {x} AS west, {y} AS south,
                       {f}._xmin, {f}._ymin, {f}._xmax, {f}._ymax FROM {source})
            SELECT n.rows, n.wests, n.souths, s.geometry, {held} AS is_held FROM {shapes} s JOIN (
                SELECT feature, list(_id ORDER BY _id) AS rows, list(west ORDER BY _id) AS wests,
                       list(south ORDER BY _id) AS souths
                FROM (FROM named WHERE {overhang} > $reach AND {meets}) GROUP BY feature) n ON n.feature = s._id""",
        partial(_overhangs, reach(tables)),
        reach=reach(tables),
    )
    yield tables.violations(table, f"SELECT _id, enters, extent FROM {table}_overhangs", _overhanging, column="mesh")


def _overhangs(degrees: float, features: Arrays) -> Arrays:
    """The rows whose mesh the feature never enters, and the first row of a line that runs on outside all its meshes."""
    counts = np.fromiter(map(len, features["rows"]), int)
    rows, west, south = (np.concatenate([np.empty(0), *features[name]]) for name in ("rows", "wests", "souths"))
    firsts, shapes = np.cumsum(counts) - counts, features["geometry"]
    cells: Array = shapely.box(west - degrees, south - degrees, west + _WIDTH + degrees, south + _HEIGHT + degrees)
    gap = shapely.distance(np.repeat(shapes, counts), cells)
    rest = shapes.copy()
    rest[(shapely.get_dimensions(shapes) != 1) | features["is_held"].astype(bool)] = None
    for nth in range(counts.max(initial=0)):
        rest[counts > nth] = shapely.difference(rest[counts > nth], cells[firsts[counts > nth] + nth])
    beyond = np.flatnonzero((shapely.length(rest) > 0) & (gap[firsts] == 0))
    return {
        "_id": np.concatenate([rows[gap > 0], rows[firsts[beyond]]]).astype(np.int64),
        "enters": np.arange((gap > 0).sum() + len(beyond)) >= (gap > 0).sum(),
        "extent": np.concatenate([gap[gap > 0], lengths(rest[beyond])]),
    }


def _overhanging(row: Record) -> Text:
    if row["enters"]:
        return _("{object} names mesh {value}, but {extent:.0f} m of the link lie in meshes that it does not name")
    return _("{object} names mesh {value}, but never enters it")


def _misplaced(row: Record) -> Text:
    if row["expected"] is None:
        return _("{object} names mesh {value}, but lies outside the area that has mesh numbers")
    return _("{object} names mesh {value}, but lies in mesh {expected}")


@rule(
    "mesh-is-listed",
    clause="2.10",
    also=SCHEMAS.clauses_of(*_LISTS.values()),
    severity=Severity.WARNING,
    readings=[readings.MESH_NUMBERING, readings.COINCIDENCE],
)
def mesh_is_listed(tables: Tables) -> Iterator[Outcome]:
    """Where a table lists the meshes of nodes or links, it has a row for each of them.

    A road node on a border is listed in the mesh of each of its links.

    Cure: Add a row with the mesh in which the node or link lies.
    """
    for table, features in _LISTS.items():
        if table in tables:
            yield tables.violations(
                features,
                f"SELECT f._id FROM {features} f ANTI JOIN {table} m ON m.{owner_of(table)} = f.id",
                _("{object} has no mesh in table {listing}", listing=SCHEMAS[table].number),
                complete=[table],
            )
        else:
            yield NotApplicable()
    if "node_mesh" in tables and setting(tables, readings.MESH_NUMBERING) == "usual":
        yield tables.violations(
            "node",
            f"""WITH listed AS (SELECT node, {mesh.sql_restored("mesh")} AS digits FROM node_mesh),
                     ends AS (SELECT id, unnest([start_node, end_node]) AS met, {mesh.sql_restored("mesh")} AS digits
                              FROM link)
                SELECT n._id, e.digits AS expected, min(e.id) AS beside FROM node n JOIN ends e ON e.met = n.id
                ANTI JOIN listed m ON m.node = n.id AND m.digits = e.digits
                JOIN listed k ON k.node = n.id WHERE {_holds_node(tables, "e.digits")}
                GROUP BY n._id, e.digits HAVING bool_and({_holds_node(tables, "k.digits")})""",
            _("{object} lies on the border of mesh {expected} with link {beside}, but table 13 does not list it there"),
            complete=["node_mesh"],
        )


def _holds_node(tables: Tables, digits: str) -> str:
    return mesh.sql_mesh_meets(digits, "n._x0", "n._y0", "n._x0", "n._y0", reach(tables))


@rule(
    "border-node-on-mesh-border",
    clause="2.10",
    also=SCHEMAS.clauses_of(*_BORDER_FORMS),
    severity=Severity.WARNING,
    readings=[readings.COINCIDENCE],
)
def border_node_on_mesh_border(tables: Tables) -> Iterator[Outcome]:
    """A node that is marked as a mesh border point lies on the border of a mesh.

    Borders run every 7.5 minutes of longitude and every 5 minutes of latitude.

    Cure: Move the node onto the border, or give it another form.
    """
    for table, form in _BORDER_FORMS.items():
        source, n = ("node_form m JOIN node n ON n.id = m.node", "n") if table == "node_form" else (f"{table} m", "m")
        axes = ((f"{n}._x0", mesh.COLUMNS_PER_DEGREE), (f"{n}._y0", mesh.ROWS_PER_DEGREE))
        depths = (f"abs({axis} - round({axis} * {cells}) / {cells})" for axis, cells in axes)
        yield tables.violations(
            table,
            f"""SELECT m._id, least({", ".join(depths)}) AS extent FROM {source}
            WHERE m.form = {form} AND extent > $reach""",
            _("{object} is marked as a mesh border point, but lies inside a mesh"),
            column="form",
            reach=reach(tables),
        )
