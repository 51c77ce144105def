"""Mesh numbers."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import messages
from mapcert.tables.query.mesh import sql_mesh_meets, sql_mesh_of, sql_restored
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.CONSISTENCY)

_MESHED = [table.id for table, _column in SCHEMAS.tagged("mesh")]


def _reaches(mesh: str, row: str) -> str:
    return sql_mesh_meets(sql_restored(mesh), f"{row}._xmin", f"{row}._ymin", f"{row}._xmax", f"{row}._ymax")


@rule(
    "mesh-matches",
    clause="4.1.6",
    also=SCHEMAS.clauses_of(*_MESHED)[1:],
    severity=Severity.WARNING,
    readings=[readings.MESH_NUMBERS],
)
def mesh_matches(tables: Tables) -> Iterator[Outcome]:
    """A mesh number names a mesh that the feature reaches into.

    A map that follows another numbering throughout gets one finding: a note, unless its numbers look like the usual.

    Cure: Work the number out again from the coordinates.
    """
    delivered = [table for table in _MESHED if table in tables and not tables.lacks(_misfits(table))]
    numbered = " UNION ALL ".join(
        f"SELECT '{table}' AS name, t.mesh, {_reaches('t.mesh', 't')} AS fits FROM {table} t WHERE t._x0 IS NOT NULL"
        for table in delivered
    )
    foreign = f"""SELECT min(name), bool_or(regexp_full_match(mesh, '[0-9]{{5,6}}')) FROM ({numbered})
        WHERE mesh IS NOT NULL HAVING count(*) > 1 AND NOT bool_or(fits)"""
    # In nearly every map the first table shows that the numbering is the usual one, and planning the union is slow.
    fits = f"t._x0 IS NOT NULL AND t.mesh IS NOT NULL AND {_reaches('t.mesh', 't')}"
    is_usual = any(tables.rows(f"SELECT 1 FROM {table} t WHERE {fits} LIMIT 1") for table in delivered[:1])
    for table, looks_usual in tables.rows(foreign) if delivered and not is_usual else ():
        yield tables.violations(
            table,
            f"{_misfits(table)} ORDER BY t._id LIMIT 1",
            _("{object}: {column} is {value}, not {expected}; no mesh number follows the usual numbering"),
            column="mesh",
            severity=None if looks_usual else Severity.NOTE,
        )
        return
    for table in _MESHED:
        message = _("{object}: {column} is {value}, but it lies in mesh {expected}")
        yield tables.violations(table, _misfits(table), message, column="mesh")


def _misfits(table: str) -> str:
    return f"""SELECT t._id, {sql_mesh_of("t._x0", "t._y0")} AS expected FROM {table} t
        WHERE expected IS NOT NULL AND NOT {_reaches("t.mesh", "t")}"""


@rule("mesh-of-link", clause="4.2.5", readings=[readings.MESH_NUMBERS])
def mesh_of_link(tables: Tables) -> Iterator[Outcome]:
    """A marking and a section carry the mesh number of their link.

    Any mesh that the link reaches into will do.

    Cure: Copy MESH from the link.
    """
    for table in ("marking", "section"):
        yield tables.violations(
            table,
            f"""SELECT t._id, k._id AS related, k.mesh AS expected FROM {table} t JOIN link k ON k.id = t.link
            WHERE {sql_restored("t.mesh")} <> {sql_restored("k.mesh")} AND NOT {_reaches("t.mesh", "k")}""",
            _("{object}: {column} is {value}, but its link {link} is in mesh {expected}"),
            column="mesh",
            related="link",
        )
