"""The table standards at national scale."""

import json
import shutil
import sys
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

from benchmarks.measuring import Bench, Figure, fastest, growth, measure, write_sample
from mapcert.core.profile import Profile
from mapcert.standards.gbt35645 import STANDARD
from mapcert.standards.gbt35645.schema import SCHEMAS

LINKS = 1_000_000
GROWTH_FROM = {"gbt35645": 50_000, "its0063": 300}
"""Sample sizes, with every table filled: links, and interchanges."""

BARE_LOAD = """
import sys, duckdb
for number, path in enumerate(sys.argv[1:]):
    duckdb.execute(f"CREATE TABLE t{number} AS FROM read_csv(?)", [path])
"""

BARE_READ = """
import sys, pyogrio
for path in sys.argv[1:]:
    for layer, _kind in pyogrio.list_layers(path):
        pyogrio.read_arrow(path, layer=layer)
"""


def write_network(folder: Path, links: int, container: str, faulty: bool = False) -> None:
    """Links, nodes and grade separations. Faulty links take turns at a bad code, a missing node and a wrong length."""
    import pyarrow as pa

    from mapcert.standards.gbt35645.make.samples import sample_columns
    from mapcert.tables.make.columnar import ColumnarDraft

    columns = sample_columns(links, network_only=True, levels=True)

    def spoil(table: str, column: str, rows: slice, value: int) -> None:
        values = columns[table][column].to_numpy().copy()
        values[rows] = value
        columns[table] = columns[table].set_column(columns[table].column_names.index(column), column, pa.array(values))

    if faulty:
        spoil("node", "kind", slice(None), 9)
        spoil("link", "kind", slice(0, None, 3), 99)
        spoil("link", "end_node", slice(1, None, 3), 2**31 - 1)
        spoil("link", "length", slice(2, None, 3), 99_999)
    STANDARD.maker.write(ColumnarDraft(columns, container), folder, Profile())


def data_package(folder: str) -> dict[str, object]:
    """The types, codes and keys of the network, as frictionless takes them. Geometry is only text to it."""
    resources = []
    for table in (SCHEMAS["node"], SCHEMAS["link"], SCHEMAS["grade_separation"]):
        fields = [
            {"name": column.name, "type": {"integer": "integer", "decimal": "number"}.get(column.kind, "string")}
            | ({"constraints": {"enum": column.codes}} if column.codes else {})
            for column in table.columns.values()
        ]
        foreign_keys = [
            {"fields": [column.name], "reference": {"resource": name, "fields": [SCHEMAS[name].columns[key].name]}}
            for column, reference in table.references
            for name, key in reference.targets
            if reference.hard and name in ("node", "link")
        ]
        schema: dict[str, object] = {"fields": fields, "foreignKeys": foreign_keys}
        if table.key:
            schema["primaryKey"] = [table.columns[column].name for column in table.key]
        path = f"{folder}/{table.name}.csv"
        resources.append({"name": table.id, "path": path, "encoding": "utf-8", "schema": schema})
    return {"resources": resources}


@cache
def _csv(bench: Bench) -> Path:
    return bench.written("csv", write_network, bench.scaled(LINKS), "csv")


@cache
def _clean(bench: Bench) -> float:
    return bench.time(bench.check(_csv(bench)))


def frictionless(bench: Bench) -> Iterator[Figure]:
    package = bench.folder / "datapackage.json"
    package.write_text(json.dumps(data_package(_csv(bench).name)))
    theirs = measure("frictionless", [bench.frictionless, "-m", "frictionless", "validate", package])
    yield Figure("Times faster than frictionless", bench.time(theirs) / _clean(bench), at_least=15)
    bare = measure("DuckDB", [sys.executable, "-c", BARE_LOAD, *_csv(bench).iterdir()])
    yield Figure("Against a bare DuckDB read", _clean(bench) / bench.time(bare))


def faulty_rows(bench: Bench) -> Iterator[Figure]:
    delivery = bench.written("faulty", write_network, bench.scaled(LINKS), "csv", True)
    yield Figure(
        "Every row faulty, against clean", bench.time(bench.check(delivery, exit_code=1)) / _clean(bench), at_most=2
    )
    shutil.rmtree(delivery)


def containers(bench: Bench) -> Iterator[Figure]:
    for container in ("mif", "gpkg"):
        delivery = bench.written(container, write_network, bench.scaled(LINKS), container)
        bare = measure(f"pyogrio, {container}", [sys.executable, "-c", BARE_READ, *delivery.glob(f"*.{container}")])
        ratio = bench.time(bench.check(delivery)) / (_clean(bench) + bench.time(bare))
        yield Figure(f"{container}, against CSV plus a bare read", ratio, at_most=2)
        shutil.rmtree(delivery)


def write_heap(folder: Path, links: int, fanned: bool) -> None:
    """Straight links that all cross at one place, or all coincide."""
    import numpy as np
    import pyarrow as pa
    import shapely

    from mapcert.tables.make.columnar import ColumnarDraft

    angles, ids = np.linspace(0, np.pi * fanned, links, endpoint=False), np.arange(1, 2 * links + 1)
    reach = np.column_stack([np.cos(angles), np.sin(angles)]) * 0.02
    # Of unequal lengths, or neighbours in the fan would be taken for one link stored twice.
    reach *= 1 + fanned * np.random.default_rng(0).random((links, 1))
    ends = np.array([116.31, 40.04]) + np.stack([-reach, reach], axis=1)
    lines, points = (shapely.to_wkb(each) for each in (shapely.linestrings(ends), shapely.points(ends.reshape(-1, 2))))
    own = {"link": {"id": ids[:links], "start_node": ids[::2], "end_node": ids[1::2], "geometry": lines}}
    own["node"] = {"id": ids, "geometry": points}
    columns = {}
    for table, cells in own.items():
        count = len(cells["id"])
        rest = {column.id: pa.repeat(column.fallback, count) for column in SCHEMAS[table].columns.values()}
        columns[table] = pa.table(rest | cells)
    STANDARD.maker.write(ColumnarDraft(columns, "parquet"), folder, Profile())


def heaps(bench: Bench) -> Iterator[Figure]:
    for name, fanned in (("cross at one place", True), ("coincide", False)):
        delivery = bench.written(name, write_heap, bench.scaled(LINKS), fanned)
        yield Figure(f"All links {name}, against clean", bench.time(bench.check(delivery)) / _clean(bench), at_most=20)
        shutil.rmtree(delivery)


def table_samples(bench: Bench) -> Iterator[Figure]:
    for standard in GROWTH_FROM:
        delivery = bench.written(f"{standard}-default", write_sample, standard, None)
        old, new = fastest(partial(bench.check_by_release, delivery), partial(bench.check, delivery))
        ratio = bench.time(old) / bench.time(new)
        yield Figure(f"{standard}, the sample, times faster than the release", ratio, at_least=1.3)


def table_growth(bench: Bench) -> Iterator[Figure]:
    for standard, size in GROWTH_FROM.items():
        yield from growth(bench, standard, size)


def table_memory(bench: Bench) -> Iterator[Figure]:
    delivery = bench.written("national", write_network, 10 * bench.scaled(LINKS), "csv")
    peak = bench.check(delivery, "--memory-limit", "2GB").peak_bytes
    yield Figure(f"Peak GB for {10 * bench.scaled(LINKS):,} links under --memory-limit 2GB", peak / 1e9, at_most=4)
    shutil.rmtree(delivery)


def expressway_memory(bench: Bench) -> Iterator[Figure]:
    size = bench.scaled(30_000)
    delivery = bench.written("expressways", write_sample, "its0063", size)
    peak = bench.check(delivery, "--memory-limit", "1GB").peak_bytes
    yield Figure(f"Peak GB for {size:,} interchanges under --memory-limit 1GB", peak / 1e9, at_most=2)
    shutil.rmtree(delivery)


def hundred_million(bench: Bench) -> Iterator[Figure]:
    """Every table is filled, which gives 18 rows to a link. Writing them takes 6 GB of memory."""
    if shutil.disk_usage(bench.folder).free < 20e9 * bench.scale:
        raise SystemExit("hundred-million needs 20 GB of free disk for the delivery and for what spills.")
    delivery = bench.written("hundred-million", write_sample, "gbt35645", bench.scaled(5_600_000))
    yield Figure("Millions of rows", sum(map(_rows_in, delivery.iterdir())) / 1e6, at_least=100)
    yield Figure(
        "Peak GB under --memory-limit 6GB", bench.check(delivery, "--memory-limit", "6GB").peak_bytes / 1e9, at_most=8
    )
    shutil.rmtree(delivery)


def _rows_in(table: Path) -> int:
    with table.open("rb") as lines:
        return sum(1 for _line in lines) - 1


ON_REQUEST = (hundred_million,)
CASES = (frictionless, faulty_rows, containers, heaps, table_samples, table_growth, table_memory, expressway_memory)
