"""How many mutants a second `mapcert fuzz` tries, against the release."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Bench, Figure, write_sample

SECONDS = 40
"""What a default run gives to mutation. A run on a binary sample ends sooner, when it has tried them all."""


def _rate(python: str, delivery: Path) -> float:
    command = [python, "-I", "-m", "mapcert", "fuzz", str(delivery), "--only", "mutation", "--format", "json"]
    done = subprocess.run([*command, "--seconds", str(SECONDS)], capture_output=True, check=True)
    result = json.loads(done.stdout)["mutation"]
    faults, values = sum(each["planted"] for each in result["rules"]), sum(each["tried"] for each in result["fields"])
    fields = f"{sum(bool(each['tried']) for each in result['fields'])} of {len(result['fields'])} fields"
    print(
        f"    {delivery.name}: {faults} faults and {values} values, in {fields}, in {result['seconds']} s", flush=True
    )
    return float((faults + values) / result["seconds"])


def mutants(bench: Bench) -> Iterator[Figure]:
    for standard, factor in {"vstr021": 3, "camet04010": 3, "qhs1048": 3, "gbt35645": 10, "its0063": 10}.items():
        delivery = bench.written(f"{standard}-sample", write_sample, standard, None)
        old, new = (_rate(python, delivery) for python in (bench.release, sys.executable))
        yield Figure(f"{standard}, times the release's mutants a second", new / old, at_least=factor)


CASES = (mutants,)
