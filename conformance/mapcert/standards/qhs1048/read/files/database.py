"""Opens SQLite so that nothing is written and nothing of the file's own runs."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from mapcert.standards.qhs1048.read.characters import GB
from mapcert.standards.qhs1048.schema import APPEND, BORDER, CENTRE, GRAPHICS_COLUMNS, RECTANGLE, index_columns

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


def is_graphics_table(name: str, headings: Sequence[str]) -> bool:
    known = index_columns(headings)
    own = sum(column.name in known for column in GRAPHICS_COLUMNS[1:])
    return BORDER in known or (own > 0 and name.casefold().endswith(APPEND.casefold()))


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


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _decode(data: bytes) -> str:
    """Some programs store GBK in a text column."""
    try:
        return data.decode()
    except UnicodeError:
        return data.decode(GB, "replace")
