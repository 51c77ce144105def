"""Times runs, and prints each ratio beside its target.

Every timed run is a process of its own, start-up included. Deliveries are written by another, since a child's peak
memory starts at its parent's.
"""

import argparse
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

ROUNDS = 5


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
        if (self.at_least, self.at_most) == (0, float("inf")):
            return f"{self.name}: {self.value:.2f}"
        target = f"at least {self.at_least}" if self.at_least else f"at most {self.at_most}"
        return f"{self.name}: {self.value:.2f} ({target}: {'holds' if self.holds else 'MISSED'})"


@dataclass(frozen=True)
class Bench:
    folder: Path
    scale: float
    frictionless: str
    release: str
    cpu: bool

    def scaled(self, size: int) -> int:
        return max(1, round(size * self.scale))

    def time(self, cost: Cost) -> float:
        return cost.cpu_seconds if self.cpu else cost.seconds

    def written(self, name: str, write: Callable[..., None], *arguments: object) -> Path:
        folder = self.folder / name
        folder.mkdir()
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            pool.submit(write, folder, *arguments).result()
        return folder

    def check(self, delivery: Path, *options: str, exit_code: int = 0) -> Cost:
        command: list[str | Path] = [sys.executable, "-m", "mapcert", "check", delivery, *options]
        return measure(f"mapcert, {delivery.name}", command, exit_code)

    def check_by_release(self, delivery: Path) -> Cost:
        """Isolated, or it would import the checkout."""
        return measure(f"the release, {delivery.name}", [self.release, "-I", "-m", "mapcert", "check", delivery])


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


def fastest(*runs: Callable[[], Cost], rounds: int = ROUNDS) -> list[Cost]:
    """Short runs take turns, and each one's best counts: other load on the host only ever adds time."""
    turns = [[run() for run in runs] for _round in range(rounds)]
    return [min(costs, key=lambda cost: cost.seconds) for costs in zip(*turns, strict=True)]


def write_sample(folder: Path, standard: str, size: int | None) -> None:
    from mapcert.core.interface.registry import find_standard
    from mapcert.make.specimen import sample

    sample(find_standard(standard), size=size).write(folder)


def growth(bench: Bench, standard: str, size: int, *, faster: float = 1, leaner: float = 0) -> Iterator[Figure]:
    """A sample of ten times the size, against the sample and against the release. The smallest stands for start-up."""
    sizes = {"smallest": 1, "small": bench.scaled(size), "large": 10 * bench.scaled(size)}
    smallest, small, large = (
        bench.written(f"{standard}-{name}", write_sample, standard, each) for name, each in sizes.items()
    )
    # Their difference is the divisor, so noise in these two counts most.
    fixed, tenth = map(bench.time, fastest(partial(bench.check, smallest), partial(bench.check, small), rounds=3))
    new, old = bench.check(large), bench.check_by_release(large)
    for delivery in (smallest, small, large):
        shutil.rmtree(delivery)
    ratio = (bench.time(new) - fixed) / (tenth - fixed) if tenth > fixed else float("inf")
    yield Figure(f"{standard}, 10 times the size, without start-up", ratio, at_most=12)
    yield Figure(f"{standard}, times faster than the release", bench.time(old) / bench.time(new), at_least=faster)
    yield Figure(f"{standard}, times less memory than the release", old.peak_bytes / new.peak_bytes, at_least=leaner)


Case = Callable[[Bench], Iterator[Figure]]


def run_cases(cases: Sequence[Case], on_request: Sequence[Case]) -> None:
    by_name = {case.__name__.replace("_", "-"): case for case in (*cases, *on_request)}
    parser = argparse.ArgumentParser(description="Prints each ratio beside its target. Exits with 1 if one is missed.")
    parser.add_argument("--only", action="append", choices=by_name, help="run this case, and not all")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size; the targets are for 1")
    parser.add_argument("--frictionless", default=sys.executable, metavar="PYTHON", help="an interpreter that has it")
    parser.add_argument("--release", default=sys.executable, metavar="PYTHON", help="one that has the released mapcert")
    parser.add_argument("--cpu", action="store_true", help="compare CPU time, for a machine that is busy")
    arguments = parser.parse_args()
    holds = True
    with tempfile.TemporaryDirectory(prefix="mapcert-benchmark-") as folder:
        bench = Bench(Path(folder), arguments.scale, arguments.frictionless, arguments.release, arguments.cpu)
        for case in map(by_name.__getitem__, arguments.only) if arguments.only else cases:
            for figure in case(bench):
                print(figure, flush=True)
                holds &= figure.holds
    raise SystemExit(0 if holds else 1)
