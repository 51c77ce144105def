"""The embedded DuckDB of one check. It sees no file but its own spill folder, and no network."""

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from mapcert.core.options import Options
from mapcert.support.errors import MachineFailed
from mapcert.support.geodesy import METRES_MACRO
from mapcert.support.i18n import messages

_ = messages(__name__)

BATCH_ROWS = 2**16


class Database:
    """Any thread may use it."""

    def __init__(self, options: Options, scratch: Path) -> None:
        config: dict[str, Any] = {
            "temp_directory": str(scratch / "spill"),
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "python_enable_replacements": False,
        }
        if options.jobs:
            config["threads"] = options.jobs
        if options.memory_limit:
            config["memory_limit"] = f"{options.memory_limit}B"
        self._numbers = count()
        self._opening, self._is_interrupted = threading.RLock(), False
        self._streaming: set[duckdb.DuckDBPyConnection] = set()
        self.unwanted: list[str] = []
        """Tables to drop at the next chance."""
        with engine_failures():
            self._connections = {threading.get_ident(): duckdb.connect(config=config)}
        self.execute("SET enable_progress_bar = false; SET enable_external_access = false")
        self.execute(f"SET lock_configuration = true; CREATE SCHEMA work; {METRES_MACRO}")
        self._spare = self.connection.cursor()
        """Runs nothing, so that any thread may open its own connection from it."""

    @property
    def connection(self) -> duckdb.DuckDBPyConnection:
        """This thread's own."""
        self._heed_interruption()
        if (thread := threading.get_ident()) not in self._connections:
            with self._opening:
                self._connections[thread] = self._spare.cursor()
        return self._connections[thread]

    def interrupt(self) -> None:
        """Ends what any thread is running, and refuses all that follows."""
        self._is_interrupted = True
        with self._opening:
            for connection in (*self._connections.values(), *self._streaming):
                connection.interrupt()

    def _heed_interruption(self) -> None:
        if self._is_interrupted:
            raise KeyboardInterrupt

    def close(self) -> None:
        for connection in (self._spare, *reversed(self._connections.values())):
            connection.close()

    def execute(self, sql: str) -> list[tuple[Any, ...]]:
        with engine_failures():
            return self.connection.execute(sql).fetchall()

    def any(self, sql: str) -> bool:
        return bool(self.execute(f"SELECT 1 FROM ({sql}\n) LIMIT 1"))

    def records(self, sql: str) -> list[dict[str, Any]]:
        rows = self.execute(sql)
        names = [column[0] for column in self.connection.description]
        return [dict(zip(names, row, strict=True)) for row in rows]

    def arrow(self, sql: str) -> pa.Table:
        with engine_failures():
            return self.connection.sql(sql).to_arrow_table()

    def batches(self, sql: str, rows: int = BATCH_ROWS) -> Iterator[pa.RecordBatch]:
        """At least one. They come through a cursor of their own, so other statements may run meanwhile."""
        with engine_failures(), self.connection.cursor() as cursor:
            self._streaming.add(cursor)
            try:
                reader: pa.RecordBatchReader = cursor.sql(sql).to_arrow_reader(rows)
                yield next(reader, pa.RecordBatch.from_pylist([], reader.schema))
                for batch in reader:
                    self._heed_interruption()
                    yield batch
            finally:
                with self._opening:
                    self._streaming.remove(cursor)

    def insert(self, table: str, rows: pa.Table, *, create: bool) -> None:
        with engine_failures():
            self.connection.register("arriving", rows.__arrow_c_stream__())
            self.execute(f"CREATE TABLE {table} AS FROM arriving" if create else f"INSERT INTO {table} FROM arriving")
            self.connection.unregister("arriving")

    def new_name(self) -> str:
        return f"work.t{next(self._numbers)}"

    def materialise(self, sql: str) -> tuple[str, int]:
        """A new table of the query's rows, and their number."""
        with suppress(IndexError):
            while True:
                self.execute(f"DROP TABLE {self.unwanted.pop()}")
        name = self.new_name()
        [(rows,)] = self.execute(f"CREATE TABLE {name} AS {sql}")
        return name, rows


@contextmanager
def engine_failures() -> Iterator[None]:
    """What the machine refuses must never pass for a bug in a rule, which would end in a verdict."""
    try:
        yield
    except duckdb.InterruptException as error:
        raise KeyboardInterrupt from error
    except (duckdb.Error, OSError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        if re.search("Query interrupted|INTERRUPT Error", cause):
            raise KeyboardInterrupt from error
        if isinstance(error, duckdb.IOException) or re.search("max_temp_directory_size|IO Error", str(error)):
            raise MachineFailed(
                _("The folder for temporary files is full or unusable; TMPDIR names another. {cause}", cause=cause)
            ) from error
        if re.search("Allocation failure|bad allocation", cause):
            raise MachineFailed(
                _("The machine ran out of memory. A lower --memory-limit moves more of the tables to disk.")
            ) from error
        if isinstance(error, duckdb.OutOfMemoryException) or re.search("Out of Memory|failed to (pin|allocate)", cause):
            raise MachineFailed(
                _("The tables do not fit in memory. Raise --memory-limit, or lower --jobs. {cause}", cause=cause)
            ) from error
        raise


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def literal(value: object) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, str):
        return "('" + value.replace("'", "''").replace("\0", "' || chr(0) || '") + "')"
    if isinstance(value, float):
        return f"('{float(value)!r}'::DOUBLE)"
    if isinstance(value, int):
        return f"({value})"
    if isinstance(value, list | tuple | set | frozenset | range):
        return f"[{', '.join(map(literal, value))}]"
    raise TypeError(f"{value!r} cannot stand in a query")


def bound(sql: str, parameters: Mapping[str, object]) -> str:
    """With literals for its `$parameters`, since a view cannot have any."""
    return re.sub(r"\$(\w+)", lambda match: literal(parameters[match[1]]) if match[1] in parameters else match[0], sql)
