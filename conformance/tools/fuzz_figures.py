"""Measures the figures of docs/supplier/fuzzing.md."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import standards
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.fuzz.bench import Bench
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.mutants import Mutants
from mapcert.fuzz.mutation import Mutation
from mapcert.make.specimen import sample
from mapcert.tables.standard import TableStandard

TABLE_MUTANTS = 700


def _mutation(standard: Standard) -> str:
    with TemporaryDirectory() as folder:
        mutation = Mutation(Mutants(Bench(standard, Options(), Path(folder) / "map"), sample(standard).draft))
        result = mutation.run(0, Budget(runs=TABLE_MUTANTS if isinstance(standard, TableStandard) else None), "")
    planted, caught = (sum(getattr(rule, name) for rule in result.rules) for name in ("planted", "caught"))
    tried, rejected, warned = (
        sum(getattr(field, name) for field in result.fields) for name in ("tried", "caught", "warned")
    )
    unguarded, fields = (sum(bool(getattr(field, name)) for field in result.fields) for name in ("passed", "tried"))
    missed = [name for rule in result.rules for name in rule.missed]
    print(*missed, *mutation.crashes, sep="\n", end="\n" * bool(missed or mutation.crashes), file=sys.stderr)
    return (
        f"| {standard.id} | {caught} of {planted} | {rejected / tried:.0%} of {tried:,} | {warned / tried:.0%} "
        f"| {unguarded} of {fields} |"
    )


if __name__ == "__main__":
    print("| Sample | Faults caught | Boundary values caught | Only warned of | Fields that let one pass |")
    print("|---" * 5 + "|")
    for each in standards():
        print(_mutation(each), flush=True)
