"""Coverage-guided runs: starts a worker, watches it, and gathers what it found."""

import importlib.util
import json
import math
import os
import pickle
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from mapcert.fuzz.bench import Files, write_files
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.job import JOB_VARIABLE, Job, Variation
from mapcert.fuzz.processes import contained
from mapcert.fuzz.report import GuidedResult
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

NO_ATHERIS = _("The coverage-guided part did not run: it needs Atheris, which mapcert[fuzz] installs on Linux.")
START_UP = 120
"""Seconds that a worker may take to instrument its code, on top of its budget."""
MEMORY_MB = 4096

_STATUS = re.compile(r"^#(\d+)\s+(\w+)\s+cov: (\d+)", re.MULTILINE)


@dataclass(frozen=True)
class Crash:
    cause: Text
    variation: Variation


@dataclass(frozen=True)
class Exploration:
    result: GuidedResult
    crashes: list[Crash]
    corpus: list[Variation]
    """The inputs that reached new code."""


def has_atheris() -> bool:
    return importlib.util.find_spec("atheris") is not None


def explore(
    job: Job, maps: Mapping[str, Files], budget: Budget, seed: int, timeout: float, seeds: Iterable[Variation] = ()
) -> Exploration:
    """The budget's seconds count from when the worker is ready. One input may take `timeout` seconds."""
    starts = prepare(job, maps, seeds)
    flags = {
        # To libFuzzer, the seed 0 means a random one.
        "seed": seed % (2**32 - 1) + 1,
        "max_total_time": 0 if math.isinf(budget.seconds) else max(1, math.ceil(budget.seconds)),
        "runs": -1 if budget.runs is None else budget.runs + len(starts) + 1,
        "timeout": math.ceil(timeout),
        "rss_limit_mb": MEMORY_MB,
        "max_len": 2 * max(map(len, starts)) + 4096,
        "artifact_prefix": f"{job.folder / 'crashes'}{os.sep}",
        "print_final_stats": 1,
    }
    command = [sys.executable, "-m", "mapcert.fuzz.worker", *(f"-{name}={value}" for name, value in flags.items())]
    log, ready = job.folder / "log", None
    with (
        log.open("wb") as stream,
        contained([*command, str(job.folder / "corpus")], subprocess.DEVNULL, stream, environment(job)) as worker,
    ):
        while worker.wait(0.1) is None and budget.elapsed < budget.seconds + timeout + START_UP:
            budget.spend(0)
            if ready is None and b"INFO: Seed:" in log.read_bytes():
                ready = budget.elapsed
    crashes = list(_crashes(job.folder / "crashes", timeout))
    result = _result(log.read_text(errors="replace"), budget.elapsed - (ready or 0), has_crashed=bool(crashes))
    found = sorted({path.read_bytes() for path in (job.folder / "corpus").iterdir()} - starts)
    return Exploration(result, crashes, [Variation.decode(data) for data in found])


def prepare(job: Job, maps: Mapping[str, Files], seeds: Iterable[Variation] = ()) -> set[bytes]:
    """Fills the job's folder, and returns the inputs that the worker starts from."""
    whole = (Variation(name, *max(files.items(), key=lambda file: len(file[1]))) for name, files in maps.items())
    starts = dict.fromkeys(variation.encode() for variation in (*whole, *seeds))
    for name, files in maps.items():
        write_files(files, job.folder / "maps" / name)
    write_files({f"{number:06}": data for number, data in enumerate(starts)}, job.folder / "corpus")
    (job.folder / "crashes").mkdir()
    (job.folder / "scratch").mkdir()
    (job.folder / "job").write_bytes(pickle.dumps(job))
    return set(starts)


def environment(job: Job) -> dict[str, str]:
    """A worker that is killed cannot tidy up, so its temporary files go into the job's folder."""
    own = {JOB_VARIABLE: str(job.folder / "job"), "TMPDIR": str(job.folder / "scratch"), "PYTHONHASHSEED": "0"}
    return os.environ | own


def _result(log: str, seconds: float, *, has_crashed: bool) -> GuidedResult:
    statuses = _STATUS.findall(log)
    if not statuses and not has_crashed:
        lines = [line for line in log.splitlines() if line and not line.startswith("INFO:")]
        raise CannotRun(_("Atheris did not start: {cause}", cause=lines[-1] if lines else _("no message")))
    executed = re.search(r"number_of_executed_units: (\d+)", log)
    return GuidedResult(
        runs=int(executed[1] if executed else statuses[-1][0] if statuses else 0),
        seconds=round(seconds, 1),
        edges_from_seeds=next((int(edges) for _runs, event, edges in statuses if event == "INITED"), 0),
        edges=int(statuses[-1][2]) if statuses else 0,
    )


def _crashes(folder: Path, timeout: float) -> Iterator[Crash]:
    causes = {
        "timeout": _("no answer within {seconds:g} s", seconds=timeout),
        "oom": _("more than {size} MB of memory", size=MEMORY_MB),
        "crash": _("the process died"),
    }
    for path in sorted(folder.iterdir()):
        kind = path.name.partition("-")[0]
        if kind in causes:
            yield Crash(causes[kind], Variation.decode(path.read_bytes()))
        elif kind == "exception" and not path.suffix:
            yield Crash(json.loads(path.with_suffix(".json").read_bytes()), Variation.decode(path.read_bytes()))
