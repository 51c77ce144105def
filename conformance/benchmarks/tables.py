"""Measures the table standards at scale, and prints each ratio beside its target. Exits with 1 if one is missed.

Every timed run is a process of its own, start-up included. Deliveries are written by another, since a child's peak
memory starts at its parent's.
"""

import argparse
import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from mapcert.core.profile import Profile
from mapcert.standards.gbt35645.schema import SCHEMAS

LINKS = 1_000_000
GROWTH_FROM = {"gbt35645": 50_000, "its0063": 300}
"""Sample sizes, with every table filled: links, and interchanges."""

BARE_READ = """
import sys, pyogrio
for path in sys.argv[1:]:
    for layer, _kind in pyogrio.list_layers(path):
        pyogrio.read_arrow(path, layer=layer)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    at_least: float = 0
    at_most: float = float("inf")

    @property
    def holds(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        target = f"at least {self.at_least}" if self.at_least else f"at most {self.at_most}"
        return f"{self.name}: {self.value:.2f} ({target}: {'holds' if self.holds else 'MISSED'})"


@dataclass
class Bench:
    folder: Path
    scale: float
    frictionless: str
    cpu: bool

    @property
    def links(self) -> int:
        return round(LINKS * self.scale)

    @cached_property
    def csv(self) -> Path:
        return self.written("csv", write_network, self.links, "csv")

    @cached_property
    def clean(self) -> float:
        return self.time(self.check(self.csv))

    def time(self, cost: Cost) -> float:
        return cost.cpu_seconds if self.cpu else cost.seconds

    def written(self, name: str, write: Callable[..., None], *arguments: object) -> Path:
        folder = self.folder / name
        folder.mkdir()
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            pool.submit(write, folder, *arguments).result()
        return folder

    def check(self, delivery: Path, *options: str, exit_code: int = 0) -> Cost:
        command = [sys.executable, "-m", "mapcert", "check", delivery, *options]
        return measure(f"mapcert, {delivery.name}", command, exit_code)


def measure(name: str, command: list[str | Path], exit_code: int = 0) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != exit_code:
        raise SystemExit(f"{name}: exit code {process.returncode} in place of {exit_code}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cost = Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)
    print(f"    {name}: {cost.seconds:.1f} s, {cost.cpu_seconds:.1f} s of CPU, {peak / 1e9:.2f} GB", flush=True)
    return cost


def write_network(folder: Path, links: int, container: str, faulty: bool = False) -> None:
    """Links and as many nodes. Faulty links take turns at a bad code, a missing node and a wrong length."""
    import pyarrow as pa

    from mapcert.standards.gbt35645.samples import sample_columns
    from mapcert.standards.gbt35645.writer import write
    from mapcert.tables.columnar import ColumnarDraft

    columns = sample_columns(links, network_only=True)

    def spoil(table: str, column: str, rows: slice, value: int) -> None:
        values = columns[table][column].to_numpy().copy()
        values[rows] = value
        columns[table] = columns[table].set_column(columns[table].column_names.index(column), column, pa.array(values))

    if faulty:
        spoil("node", "kind", slice(None), 9)
        spoil("link", "kind", slice(0, None, 3), 99)
        spoil("link", "end_node", slice(1, None, 3), 2**31 - 1)
        spoil("link", "length", slice(2, None, 3), 99_999)
    write(ColumnarDraft(columns, container), folder, Profile())


def write_sample(folder: Path, standard: str, size: int) -> None:
    from mapcert.core.registry import find_standard
    from mapcert.core.specimen import sample

    sample(find_standard(standard), size=size).write(folder)


def data_package(folder: str) -> dict[str, object]:
    """The types, codes and keys of links and nodes, as frictionless takes them. Geometry is only text to it."""
    resources = []
    for table in (SCHEMAS["node"], SCHEMAS["link"]):
        fields = [
            {"name": column.name, "type": {"integer": "integer", "decimal": "number"}.get(column.kind, "string")}
            | ({"constraints": {"enum": column.codes}} if column.codes else {})
            for column in table.columns.values()
        ]
        foreign_keys = [
            {"fields": [column.name], "reference": {"resource": name, "fields": [SCHEMAS[name].columns[key].name]}}
            for column, reference in table.references
            for name, key in reference.targets
            if reference.hard
        ]
        schema = {"fields": fields, "primaryKey": [table.columns["id"].name], "foreignKeys": foreign_keys}
        path = f"{folder}/{table.name}.csv"
        resources.append({"name": table.id, "path": path, "encoding": "utf-8", "schema": schema})
    return {"resources": resources}


def frictionless(bench: Bench) -> Iterator[Figure]:
    package = bench.folder / "datapackage.json"
    package.write_text(json.dumps(data_package(bench.csv.name)))
    theirs = measure("frictionless", [bench.frictionless, "-m", "frictionless", "validate", package])
    yield Figure("Times faster than frictionless", bench.time(theirs) / bench.clean, at_least=10)


def faulty(bench: Bench) -> Iterator[Figure]:
    delivery = bench.written("faulty", write_network, bench.links, "csv", True)
    yield Figure(
        "Every row faulty, against clean", bench.time(bench.check(delivery, exit_code=1)) / bench.clean, at_most=2
    )
    shutil.rmtree(delivery)


def containers(bench: Bench) -> Iterator[Figure]:
    for container in ("mif", "gpkg"):
        delivery = bench.written(container, write_network, bench.links, container)
        bare = measure(f"pyogrio, {container}", [sys.executable, "-c", BARE_READ, *delivery.glob(f"*.{container}")])
        ratio = bench.time(bench.check(delivery)) / (bench.clean + bench.time(bare))
        yield Figure(f"{container}, against CSV plus a bare read", ratio, at_most=2)
        shutil.rmtree(delivery)


def growth(bench: Bench) -> Iterator[Figure]:
    for standard, size in GROWTH_FROM.items():
        times = []
        for each in (1, round(size * bench.scale), 10 * round(size * bench.scale)):
            delivery = bench.written(f"{standard}-{each}", write_sample, standard, each)
            times.append(bench.time(bench.check(delivery)))
            shutil.rmtree(delivery)
        fixed, small, large = times
        print(f"    less the time for the smallest sample, the ratio is {(large - fixed) / (small - fixed):.2f}")
        yield Figure(f"{standard}, 10 times the rows", large / small, at_most=12)


def memory(bench: Bench) -> Iterator[Figure]:
    delivery = bench.written("national", write_network, 10 * bench.links, "csv")
    peak = bench.check(delivery, "--memory-limit", "2GB").peak_bytes
    yield Figure(f"Peak GB for {20 * bench.links:,} rows under --memory-limit 2GB", peak / 1e9, at_most=4)
    shutil.rmtree(delivery)


CASES = {case.__name__: case for case in (frictionless, faulty, containers, growth, memory)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=CASES, help="run this case, and not all")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size; the targets are for 1")
    parser.add_argument("--frictionless", default=sys.executable, metavar="PYTHON", help="an interpreter that has it")
    parser.add_argument("--cpu", action="store_true", help="compare CPU time, for a machine that is busy")
    arguments = parser.parse_args()
    holds = True
    with tempfile.TemporaryDirectory(prefix="mapcert-benchmark-") as folder:
        bench = Bench(Path(folder), arguments.scale, arguments.frictionless, arguments.cpu)
        for name in arguments.only or CASES:
            for figure in CASES[name](bench):
                print(figure, flush=True)
                holds &= figure.holds
    raise SystemExit(0 if holds else 1)


if __name__ == "__main__":
    main()
