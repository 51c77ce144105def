"""Opens SQLite so that nothing is written and nothing of the file's own runs."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from mapcert.intake.prose import MAX_ROWS, Names, rows_hold_data
from mapcert.standards.qhs1048.read.characters import GB
from mapcert.standards.qhs1048.schema import (
    APPEND,
    BORDER,
    CENTRE,
    GRAPHICS_COLUMNS,
    RECTANGLE,
    column_named,
    index_columns,
)
from mapcert.tables.containers.headers import bookkeeping

FAILURES = (sqlite3.Error, UnicodeError)
"""SQLite's own message about a damaged schema may not be UTF-8."""


@contextmanager
def open_database(path: Path) -> Iterator[sqlite3.Connection]:
    # The empty authority keeps the host of a Windows network path from being read as one.
    uri = "file://" + path.resolve().as_uri().removeprefix("file:").replace("///", "/", 1)
    with closing(sqlite3.connect(f"{uri}?mode=ro&immutable=1", uri=True)) as database:
        database.text_factory = _decode
        database.execute("PRAGMA trusted_schema = OFF")
        database.execute("PRAGMA cell_size_check = ON")
        yield database


def stored_tables(database: sqlite3.Connection) -> dict[str, list[str]]:
    """Each table's columns. Views, virtual tables and computed columns would run the file's own code."""
    listed = database.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table' AND rootpage > 0").fetchall()
    kinds = {str(name): str(sql).upper().split()[:2] for name, sql in listed}
    real = [name for name, words in kinds.items() if words == ["CREATE", "TABLE"]]
    query = "SELECT name FROM pragma_table_xinfo(?) WHERE hidden IN (0, 3)"
    return {name: [column for (column,) in database.execute(query, (name,))] for name in real}


def unstored_tables(database: sqlite3.Connection) -> Iterator[str]:
    """The views and virtual tables that may show rows which no stored table holds."""
    query = "SELECT name, type, sql FROM sqlite_master WHERE type IN ('table', 'view') AND NOT rootpage > 0"
    for name, kind, sql in database.execute(query).fetchall():
        if not bookkeeping.has_system_name(str(name)) and (
            bookkeeping.adds_rows(str(sql)) if kind == "view" else not bookkeeping.is_index(str(sql))
        ):
            yield str(name)


def is_graphics_table(name: str, headings: Sequence[str]) -> bool:
    known = index_columns(headings)
    own = sum(column.name in known for column in GRAPHICS_COLUMNS[1:])
    return BORDER in known or (own > 0 and name.casefold().endswith(APPEND.casefold()))


def names_graphics_columns(name: str, cells: Sequence[str]) -> bool:
    """Of a row that may be titles. A list of fields has BorderCoordinate too, but as the only one in its row."""
    is_enough = len(index_columns(cells)) > 1 or (len(cells) > 1 and name.casefold().endswith(APPEND.casefold()))
    return is_enough and is_graphics_table(name, cells)


def entity_tables(tables: Mapping[str, Sequence[str]]) -> list[str]:
    """Those that are, or belong to, one of tables 2 and 3."""
    found = {
        name.casefold()
        for name, headings in tables.items()
        if is_graphics_table(name, headings) or len(index_columns(headings).keys() & {*RECTANGLE, *CENTRE}) > 2
    }
    suffix = APPEND.casefold()
    found |= {name + suffix for name in found} | {name.removesuffix(suffix) for name in found}
    return [name for name in tables if name.casefold() in found]


def holds_data(database: sqlite3.Connection, table: str, columns: Sequence[str], names: Names) -> bool:
    """Whether another table is more than a note, a packing list or what a program keeps for itself."""
    if bookkeeping.is_bookkeeping(table, columns, lambda column: bool(column_named(column))):
        return False
    query = f"SELECT {', '.join(map(quoted, columns))} FROM {quoted(table)} NOT INDEXED LIMIT {MAX_ROWS}"
    rows = database.execute(query).fetchall()
    if any(isinstance(cell, bytes) for row in rows for cell in row):
        return True
    texts = [["" if cell is None else str(cell) for cell in row] for row in rows]
    return bool(rows) and rows_hold_data([columns, *texts], names)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _decode(data: bytes) -> str:
    """Some programs store GBK in a text column."""
    try:
        return data.decode()
    except UnicodeError:
        return data.decode(GB, "replace")
