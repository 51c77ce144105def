"""What a delivery must hold: a map, the tables that its rows call for, and what a contract requires."""

from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Place, Undecided, Violation
from mapcert.support.i18n import messages
from mapcert.tables.load.stored import StoredTable, given
from mapcert.tables.query.hits import NoHits
from mapcert.tables.query.references import pointers_of
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules.declaration import Declaration
from mapcert.tables.schema.model import Column, Table

_ = messages(__name__)


@Declaration(name="map-present", clause="clause", topic=Topic.CONSISTENCY, readings=["subset"])
def map_present(tables: Tables) -> Iterator[Outcome]:
    """The delivery holds features that make a map.

    Code lists, parameters and nodes describe a map, and are none by themselves.

    Cure: Add the tables of the features. If they are there under other names, add those to the profile's aliases.
    """
    features = tables.schemas.map_tables
    if not any(stored.rows for table, stored in tables.stored.items() if table in features):
        names = ", ".join(tables.schemas[table].name for table in features)
        yield Undecided(_("The delivery holds no map. It needs rows in at least one of: {tables}.", tables=names))


@Declaration(name="table-present", clause="clause", topic=Topic.REFERENCE, readings=["subset"])
def table_present(tables: Tables) -> Iterator[Outcome]:
    """A table that delivered rows call for is delivered, and has rows.

    It is an error where a foreign key or the table's description needs it, and a warning for a softer reference.

    Cure: Add the table with its rows. If it is there under another name, add that name to the profile's aliases.
    """
    for table, omission in tables.gaps.omissions.items():
        if gap := tables.unseen(table):
            yield gap
            continue
        missing, caller = tables.schemas[table], omission.caller
        named = {"missing": missing.name, "table": caller.schema.name}
        if omission.column:
            named["column"] = omission.column.name
            message = _("table {missing} is missing or empty, though {column} in {table} refers to it", **named)
        else:
            message = _(
                "table {missing} is missing or empty, though the rows of {table} are incomplete without it", **named
            )
        place, extent = Place(caller.matches[0].layer.file.name, table=missing.name), Extent(things=omission.rows)
        yield Violation(place, message, severity=omission.severity, clause=missing.clause, extent=extent)
    if not any(any(pointers_of(stored)) for stored in tables.stored.values()):
        yield NotApplicable()


def always_statable(table: Table) -> list[Column]:
    """The columns that need never be empty, and may be."""
    return [column for column in table.columns.values() if column.fallback is not None and not column.required]


@Declaration(
    name="columns-filled", clause="clause", topic=Topic.CONSISTENCY, severity=Severity.WARNING, concerns=always_statable
)
def columns_filled(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A column that has a default, or a code for what was not surveyed, is not empty in every row.

    Such a column was probably lost in the export, and nothing in it can be checked.

    Cure: Export the values. Where there are none, write the default or the code for what was not surveyed.
    """
    table, columns = stored.schema, always_statable(stored.schema)
    if empty := [column.name for column in columns if column.id in stored.empty and not stored.absent(column.id)]:
        message = _(
            "{table} has columns that are empty in every row, though each has a default or a code for what was not "
            "surveyed: {names}",
            table=table.name,
            names=", ".join(empty),
        )
        place = Place(stored.matches[0].layer.file.name, table=table.name)
        yield Violation(place, message, clause=table.clause, extent=Extent(len(empty), stored.rows))
    elif gap := stored.unread(column.id for column in columns):
        yield replace(gap, clause=table.clause)
    else:
        yield NoHits(table.clause)


@Declaration(name="required-tables", clause="clause", topic=Topic.CONSISTENCY, readings=["required_tables"])
def required_tables(tables: Tables) -> Iterator[Outcome]:
    """The tables that the profile requires are delivered, and have rows.

    A table is also required if one of its columns is.

    Cure: Add the table with its rows. If it is there under another name, add that name to the profile's aliases.
    """
    for table in tables.contract.tables:
        stored = tables.stored.get(table.id)
        if stored and stored.rows:
            continue
        message = _("table {table} is missing or empty, though the profile requires it", table=table.name)
        gap = (stored and stored.unread(())) or tables.unseen(table.id)
        yield gap or Violation(Place(tables.run.delivery.files[0].name, table=table.name), message)
    if not tables.contract.tables:
        yield NotApplicable()


@Declaration(name="required-columns", clause="clause", topic=Topic.CONSISTENCY, readings=["required_columns"])
def required_columns(tables: Tables) -> Iterator[Outcome]:
    """The columns that the profile requires are filled in every row.

    A value that stands for none, such as 0 in a reference, does not fill a column.

    Cure: Fill in the value.
    """
    for table, column in tables.contract.columns:
        if nothing := tables.nothing_in(table.id):
            yield nothing
            continue
        stored = tables.stored[table.id]
        unflawed = f"_bad & {stored.mask([column.id])}::UBIGINT = 0"
        sql = f"SELECT rowid AS _id FROM {stored.relation} WHERE {given(column)} IS NULL AND {unflawed}"
        message = _("{object}: {column} is not filled, though the profile requires it")
        yield tables.hits(table.id, sql, message, column=column.id)
        if gap := stored.unread([column.id]):
            yield replace(gap, clause=table.clause)
    if not tables.contract.columns:
        yield NotApplicable()
