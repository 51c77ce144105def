"""Mesh numbers against positions."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, NotGiven, Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.rules.coincidence import reach
from mapcert.standards.gbt35645.schema import AREA_THEMES, SCHEMAS, owner_of, tables_with
from mapcert.support.i18n import Text, messages
from mapcert.tables.query import mesh
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.GEOMETRY)

_OWN_MESH = tables_with("mesh", "geometry")
_LISTS = {table: table.removesuffix("_mesh") for table in tables_with("mesh") if table not in _OWN_MESH}
_BORDER_FORMS = {"node_form": 2} | {f"{theme}_node": 1 for theme in AREA_THEMES}


@rule(
    "mesh-holds-feature",
    clause="2.10",
    also=SCHEMAS.clauses_of(*_OWN_MESH, *_LISTS),
    severity=Severity.WARNING,
    readings=[readings.MESH_NUMBERING, readings.COINCIDENCE],
)
def mesh_holds_feature(tables: Tables) -> Iterator[Outcome]:
    """A feature lies in the mesh that it names.

    A point on a border belongs to both meshes, and a line or a face may reach beyond its own.

    Cure: Work out the mesh from the coordinates. If your meshes are numbered otherwise, set mesh-numbering to other
    in the profile.
    """
    if setting(tables, readings.MESH_NUMBERING) == "other":
        yield NotGiven(_("The profile says that the meshes are not numbered in the usual way."))
        return
    for table in (*_OWN_MESH, *_LISTS):
        source, f = f"{table} m", "m"
        if table in _LISTS:
            source, f = f"{table} m JOIN {_LISTS[table]} f ON f.id = m.{owner_of(table)}", "f"
        meets = mesh.sql_mesh_meets("digits", "_xmin", "_ymin", "_xmax", "_ymax", reach(tables))
        yield tables.violations(
            table,
            f"""SELECT _id, {mesh.sql_mesh_of("(_xmin + _xmax) / 2", "(_ymin + _ymax) / 2")} AS expected
                FROM (SELECT  m._id, {mesh.sql_restored("m.mesh")} AS digits, {f}._xmin, {f}._ymin, {f}._xmax, {f}._ymax
                      FROM {source})
                WHERE _xmin IS NOT NULL AND NOT {meets}""",
            _misplaced,
            column="mesh",
        )


def _misplaced(row: Record) -> Text:
    if row["expected"] is None:
        return _("{object} names mesh {value}, but lies outside the area that has mesh numbers")
    return _("{object} names mesh {value}, but lies in mesh {expected}")


@rule("mesh-is-listed", clause="2.10", also=SCHEMAS.clauses_of(*_LISTS.values()), severity=Severity.WARNING)
def mesh_is_listed(tables: Tables) -> Iterator[Outcome]:
    """Where a table lists the meshes of nodes or links, it has a row for each of them.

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
