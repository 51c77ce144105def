"""Measures the figures of docs/supplier/fuzzing.md. Rates are per second of processor time, whatever the load."""

import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import standards
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.fuzz.bench import Bench
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.guided import explore
from mapcert.fuzz.mutants import Mutants
from mapcert.fuzz.mutation import Mutation
from mapcert.fuzz.targets import READER
from mapcert.make.specimen import sample
from mapcert.tables.standard import TableStandard
from tools.generated import ROOT
from tools.harnesses import harnesses

TABLE_MUTANTS = 60
TABLE_RUNS, BINARY_RUNS = 60, 1000
TIMEOUT = 120


def _processor_seconds() -> float:
    return sum(os.times()[:4])


def _mutation(standard: Standard) -> str:
    with TemporaryDirectory() as folder:
        mutation = Mutation(Mutants(Bench(standard, Options(), Path(folder) / "map"), sample(standard).draft))
        budget, start = (
            Budget(runs=TABLE_MUTANTS if isinstance(standard, TableStandard) else None),
            _processor_seconds(),
        )
        result = mutation.run(0, budget, "")
    rate = budget.used / (_processor_seconds() - start)
    planted, caught = (sum(getattr(rule, name) for rule in result.rules) for name in ("planted", "caught"))
    tried, rejected, warned = (
        sum(getattr(field, name) for field in result.fields) for name in ("tried", "caught", "warned")
    )
    unguarded, fields = (sum(bool(getattr(field, name)) for field in result.fields) for name in ("passed", "tried"))
    missed = [name for rule in result.rules for name in rule.missed]
    print(*missed, *mutation.crashes, sep="\n", end="\n" * bool(missed or mutation.crashes), file=sys.stderr)
    return (
        f"| {standard.id} | {caught} of {planted} | {rejected / tried:.0%} of {tried:,} | {warned / tried:.0%} "
        f"| {unguarded} of {fields} | {rate:.1f} |"
    )


def _coverage(name: str, runs: int, reader: str | None = None) -> str:
    harness, cells = harnesses()[name], []
    for structure_aware in (False, True):
        with TemporaryDirectory() as folder:
            job = harness.job(Path(folder), structure_aware=structure_aware)
            job = replace(job, target=READER, reader=reader) if reader else job
            maps, start = harness.maps(), _processor_seconds()
            found = explore(job, maps, Budget(runs=runs), 0, TIMEOUT)
        cells.append(f"{found.result.edges:,}")
        for crash in found.crashes:
            print(crash.cause, file=sys.stderr)
    rate, label = runs / (_processor_seconds() - start), "examples/readers/correct.py" if reader else name
    return f"| {label} | {runs:,} | {found.result.edges_from_seeds:,} | {' | '.join(cells)} | {rate:.1f} |"


def _lines() -> Iterator[str]:
    yield "| Sample | Faults caught | Boundary values caught | Only warned of | Fields that let one pass | Mutants/s |"
    yield from map(_mutation, standards())
    yield "\n| Code | Runs | Edges from the seeds | Blind mutator | Structure-aware | Runs/s |"
    for standard in standards():
        yield _coverage(standard.id, TABLE_RUNS if isinstance(standard, TableStandard) else BINARY_RUNS)
    os.chdir(ROOT / "examples" / "readers")
    yield _coverage("vstr021", BINARY_RUNS, "correct:Reader.load")


if __name__ == "__main__":
    for line in _lines():
        print(line, flush=True)
