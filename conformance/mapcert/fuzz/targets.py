"""What a coverage-guided worker calls on each input."""

from collections.abc import Callable
from pathlib import Path

from mapcert.api import checked
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.core.runner import summarise
from mapcert.fuzz.job import Job
from mapcert.fuzz.readers.python_reader import accepts, load
from mapcert.support.errors import CannotRun, MachineFailed

CHECKER, READER = f"{__name__}:checker", f"{__name__}:reader"


def checker(job: Job) -> Callable[[Path, str], None]:
    options = Options(profile=Profile(job.settings), reraise=True, max_findings=2, jobs=1, draw=True)

    def check(folder: Path, _changed: str) -> None:
        try:
            with checked([folder], job.standard, options) as run:
                summarise(run)
        except CannotRun as refusal:
            if isinstance(refusal, MachineFailed):
                raise

    return check


def reader(job: Job) -> Callable[[Path, str], bool]:
    function = load(job.reader or "")
    return lambda folder, changed: accepts(function, folder / changed if job.each else folder)
