"""Loads layers into DuckDB, a batch at a time, here or by way of workers."""

import tempfile
import uuid
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

import duckdb
import pyarrow as pa

from mapcert.core.options import Options
from mapcert.support.i18n import messages, speaking
from mapcert.support.limits import Limits
from mapcert.support.threads import drawn_ahead, is_memory_capped
from mapcert.support.workers import map_in_order
from mapcert.tables.containers.batch import BATCH_BYTES, row_problem
from mapcert.tables.containers.layer import Problem
from mapcert.tables.containers.rows import Source, read_source, row_schema

__all__ = ["Source", "Target", "load_all", "read_rows", "row_problem"]

_ = messages(__name__)

GATHERED_ROWS = 122_880
"""One of DuckDB's row groups."""
GATHERED_BYTES = 1 << 26
BATCHES_AHEAD, TABLES_AHEAD = 8, 3
WORTH_WORKERS = 1 << 26
"""Bytes below which starting processes costs more than they save."""
TASK_BYTES = 1 << 24
"""Small layers, such as one for each mesh, share a task up to this size."""

Tables = Generator[pa.Table, None, None]


@dataclass(frozen=True)
class Target:
    table: str
    columns: Sequence[str]
    sources: Sequence[Source]
    prepare: Callable[[pa.Table], pa.Table] | None = None
    """Turns raw rows into what is stored. It runs where the file is read, so it must pickle."""


@dataclass(frozen=True)
class _Task:
    target: Target
    """With only some of its sources."""
    first_source: int


def load_all(
    connection: duckdb.DuckDBPyConnection, targets: Sequence[Target], options: Options, scratch: Path
) -> Generator[list[Problem], None, None]:
    """Creates each target's table in turn, with its rows in the order of the files, and gives those files' problems."""
    tasks = [_tasks(target) for target in targets]
    every_task = list(chain.from_iterable(tasks))
    total = sum(_size(task.target.sources) for task in every_task)
    on_workers = options.scheduler or (options.has_workers and len(every_task) > 1 and total >= WORTH_WORKERS)
    done = 0

    def reached(size: int) -> None:
        if options.progress:
            options.progress(_("Loading tables"), done + size, total)

    def arriving(folder: Path) -> Generator[pa.Table | list[Problem], None, None]:
        """Each target's rows, and then its problems."""
        nonlocal done
        with closing(_staged(every_task, options, folder)) as staged:
            for own_tasks in tasks:
                found: list[Problem] = []
                for task in own_tasks:
                    if on_workers:
                        yield from _unstaged(*next(staged), found)
                    else:
                        yield from _read(task, options.limits, folder, found, reached)
                    done += _size(task.target.sources)
                    reached(0)
                yield found

    with tempfile.TemporaryDirectory(prefix="layers-", dir=scratch) as folder:
        stream = arriving(Path(folder))
        in_turn = on_workers or options.jobs == 1 or is_memory_capped()
        with closing(stream if in_turn else drawn_ahead(stream, TABLES_AHEAD)) as parts:
            for target in targets:
                name = '"' + target.table.replace('"', '""') + '"'
                statement = f"CREATE TABLE {name} AS"
                while not isinstance(part := next(parts), list):
                    _store(connection, statement, part)
                    statement = f"INSERT INTO {name}"
                yield part


def read_rows(target: Target, options: Options, problems: list[Problem] | None = None) -> Tables:
    """The rows that `load_all` would store: at least one batch. The files' problems are added to `problems`."""
    with tempfile.TemporaryDirectory(prefix="mapcert-") as folder:
        yield from _read(_Task(target, 0), options.limits, Path(folder), [] if problems is None else problems)


def _size(sources: Iterable[Source]) -> int:
    """The bytes to read, near enough. A database's tables share its file."""
    return sum(file.size for source in sources for file in source.layer.files)


def _tasks(target: Target) -> list[_Task]:
    tasks = []
    first = size = 0
    for number, source in enumerate(target.sources):
        if size >= TASK_BYTES:
            tasks.append(_Task(replace(target, sources=target.sources[first:number]), first))
            first, size = number, 0
        size += _size([source])
    return [*tasks, _Task(replace(target, sources=target.sources[first:]), first)]


def _read(
    task: _Task, limits: Limits, folder: Path, problems: list[Problem], reached: Callable[[int], None] | None = None
) -> Tables:
    """`reached` is told how many of the task's bytes have been read."""
    target = task.target

    def read() -> Generator[pa.RecordBatch, None, None]:
        before = 0
        for number, source in enumerate(target.sources, task.first_source):
            size = _size([source])
            for batch, share in read_source(source, number, target.columns, limits, folder, problems):
                if reached:
                    reached(before + int(size * share))
                yield batch
            before += size

    batches = read()
    with closing(drawn_ahead(batches, BATCHES_AHEAD) if _size(target.sources) > BATCH_BYTES else batches) as stream:
        for table in _gathered(stream, row_schema(target.columns)):
            yield target.prepare(table) if target.prepare else table


def _gathered(batches: Iterable[pa.RecordBatch], schema: pa.Schema) -> Iterator[pa.Table]:
    held: list[pa.RecordBatch] = []
    rows = size = 0
    for batch in batches:
        if rows >= GATHERED_ROWS or size >= GATHERED_BYTES:
            yield pa.Table.from_batches(held)
            held, rows, size = [], 0, 0
        held.append(batch)
        rows += batch.num_rows
        size += batch.get_total_buffer_size()
    yield pa.Table.from_batches(held) if held else schema.empty_table()


def _store(connection: duckdb.DuckDBPyConnection, statement: str, table: pa.Table) -> None:
    # As a bare stream, since a table would be scanned through pyarrow.dataset, which is slow to import and to start.
    connection.register("_incoming", table.__arrow_c_stream__())
    try:
        connection.execute(f"{statement} FROM _incoming")
    finally:
        connection.unregister("_incoming")


def _staged(
    tasks: Sequence[_Task], options: Options, folder: Path
) -> Generator[tuple[Path, list[Problem]], None, None]:
    yield from map_in_order(partial(_stage, options.limits, options.language, folder), tasks, options)


def _stage(limits: Limits, language: str, folder: Path, task: _Task) -> tuple[Path, list[Problem]]:
    import pyarrow.parquet as pq

    # A task that is run again after a worker's death must not meet the first attempt's file.
    path = folder / f"{uuid.uuid4().hex}.parquet"
    problems: list[Problem] = []
    with speaking(language), path.open("wb") as stream, closing(_read(task, limits, folder, problems)) as tables:
        first = next(tables)
        with pq.ParquetWriter(stream, first.schema, use_dictionary=False, write_statistics=False) as writer:
            for table in chain([first], tables):
                writer.write_table(table)
    return path, problems


def _unstaged(path: Path, found: list[Problem], problems: list[Problem]) -> Tables:
    import pyarrow.parquet as pq

    problems += found
    with path.open("rb") as stream, pq.ParquetFile(stream) as file:
        yield from map(file.read_row_group, range(file.num_row_groups))
    path.unlink()
