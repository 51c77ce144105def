"""The map of a campaign, and the pieces of work on it that another process or machine can do."""

import math
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextvars import copy_context
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from mapcert.core.delivery import Delivery
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.fuzz import guided
from mapcert.fuzz.bench import Bench
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.job import Job
from mapcert.fuzz.mutants import Attempt, Mutants
from mapcert.fuzz.targets import CHECKER
from mapcert.support.i18n import speaking
from mapcert.support.workers import keep_workers, stream_in_order

_prepared: dict[tuple[Path, int], Mutants] = {}
"""On a worker, by campaign and thread: reading the map again for each mutant would double its cost."""
_exploring = threading.Lock()
"""A guided run ends every process that was started during it, so two cannot share a parent."""


@dataclass(frozen=True)
class Subject:
    standard: Standard
    delivery: Delivery
    options: Options
    scratch: Path

    def files(self) -> dict[str, bytes]:
        return {file.name: file.path.read_bytes() for file in self.delivery.files}

    def mutants(self) -> Mutants:
        draft = self.standard.maker.load(self.delivery, self.options.profile)
        return Mutants(Bench(self.standard, self.options, Path(mkdtemp(dir=self.scratch))), draft)

    def attempt(self, name: str) -> Attempt:
        key = self.scratch, threading.get_ident()
        with speaking(self.options.language):
            if key not in _prepared:
                for ended in [other for other in list(_prepared) if not other[0].exists()]:
                    _prepared.pop(ended, None)
                _prepared[key] = self.mutants()
            return _prepared[key].attempt(name)

    def explore(self, budget: Budget, seed: int) -> guided.Exploration | None:
        """None where Atheris is missing."""
        if not guided.has_atheris():
            return None
        files = self.files()
        # Instrumented code is many times slower, and a large map must not be taken for a hang.
        timeout = 60 + sum(map(len, files.values())) / 20_000
        with speaking(self.options.language), _exploring, TemporaryDirectory(prefix="mapcert-") as folder:
            settings = self.options.profile.settings
            job = Job(folder=Path(folder), target=CHECKER, standard=self.standard.id, settings=settings)
            found = guided.explore(job, {"map": files}, budget.restarted(), seed, timeout)
        return guided.Exploration(found.result, found.crashes, corpus=[])


def explore_on_workers(subject: Subject, budget: Budget, seed: int, options: Options) -> list[guided.Exploration]:
    """Each explores on its own, with the next seed and an equal share of the runs."""
    with (
        keep_workers(options) as workers,
        ThreadPoolExecutor(1) as waiter,
        TemporaryDirectory(dir=subject.scratch) as wanted,
    ):
        seeds = range(seed, seed + workers.count())
        runs = budget.runs and math.ceil(budget.runs / len(seeds))
        share = Budget(seconds=budget.seconds, runs=runs, progress=partial(_end_unless, Path(wanted)))
        explorations = stream_in_order(partial(subject.explore, share), seeds, options)
        found = waiter.submit(copy_context().run, lambda: list(filter(None, explorations)))
        while wait([found], timeout=0.1).not_done:
            budget.spend(0)
        return found.result()


def _end_unless(wanted: Path, *_progress: object) -> None:
    """Neither a pool nor Dask can stop work that has begun, so it looks whether the campaign still waits."""
    if not wanted.exists():
        raise CancelledError
