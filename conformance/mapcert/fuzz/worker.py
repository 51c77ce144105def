"""Runs Atheris. It is a process of its own, since libFuzzer never returns and instruments code as it is imported."""

import hashlib
import json
import os
import pickle
import pkgutil
import sys
import sysconfig
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from random import Random

import atheris

from mapcert.fuzz.job import JOB_VARIABLE, Job, Variation

Target = Callable[[Path, str], object]

FRESH_STARTS = 0.25

_LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_PACKAGE = str(Path(__file__).parents[1])


class Worker:
    def __init__(self, job: Job) -> None:
        # Imported here, so that the standards' code may be instrumented.
        from mapcert.core.interface.anatomy import Anatomy
        from mapcert.core.interface.registry import find_standard
        from mapcert.core.profile import Profile
        from mapcert.fuzz.bench import dissect, read_files
        from mapcert.fuzz.mutator import Mutator

        self.job = job
        self.maps = {path.name: read_files(path) for path in sorted((job.folder / "maps").iterdir())}
        self.mutators: dict[tuple[str, str], Mutator] = {}
        for name, files in self.maps.items():
            anatomies = dict.fromkeys(files, Anatomy())
            if job.standard:
                anatomies = dissect(find_standard(job.standard), Profile(job.settings), self.folder(name), files)
            self.mutators |= {(name, file): Mutator(anatomy) for file, anatomy in anatomies.items()}

    def folder(self, map_: str) -> Path:
        return self.job.folder / "maps" / map_

    def mutate(self, data: bytes, max_size: int, seed: int) -> bytes:
        old, random = Variation.decode(data), Random(seed)
        # A map's files all reach the same code, so libFuzzer would keep one of them and never change the others.
        if (old.map, old.file) not in self.mutators or random.random() < FRESH_STARTS:
            map_, file = random.choice(list(self.mutators))
            old = Variation(map_, file, self.maps[map_][file])

        def scramble(content: bytes) -> bytes:
            return bytes(atheris.Mutate(content, len(content) + 256))

        content = self.mutators[old.map, old.file].mutate(old.content, random, scramble)
        return Variation(old.map, old.file, content).encode()[:max_size]

    def test(self, target: Target, data: bytes) -> None:
        variation = Variation.decode(data)
        if (variation.map, variation.file) not in self.mutators:
            return
        path = self.folder(variation.map) / variation.file
        _rewrite(path, variation.content)
        try:
            target(self.folder(variation.map), variation.file)
        except Exception as error:
            self._record(error, data)
        finally:
            _rewrite(path, self.maps[variation.map][variation.file])

    def _record(self, error: Exception, data: bytes) -> None:
        """Keeps the smallest input for each kind of exception and place, and lets the run go on."""
        frames = traceback.extract_tb(error.__traceback__)
        # The last frame outside the libraries tells bugs apart best. The first is this class's own.
        own = [each for each in frames[1:] if not each.filename.startswith(_LIBRARIES) or _PACKAGE in each.filename]
        frame = frames[-1] if self.job.reader or not own else own[-1]
        place = f"{type(error).__name__} in {frame.name} ({Path(frame.filename).name}:{frame.lineno})"
        path = self.job.folder / "crashes" / f"exception-{hashlib.sha256(place.encode()).hexdigest()[:12]}"
        if not path.exists() or len(data) < path.stat().st_size:
            path.with_suffix(".json").write_text(json.dumps(f"{place}: {str(error)[:300]}"))
            path.write_bytes(data)


def _rewrite(path: Path, content: bytes) -> None:
    """File systems flush a file that is emptied and written again, which would cost more than most runs."""
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT), "wb") as stream:
        stream.write(content)
        stream.truncate()


def main() -> None:
    # The parent wrote this file into a folder of its own.
    job: Job = pickle.loads(Path(os.environ[JOB_VARIABLE]).read_bytes())
    with ExitStack() as stack:
        if not job.reader:
            stack.enter_context(atheris.instrument_imports(include=["mapcert"], exclude=["mapcert.fuzz.mutator"]))
        worker, make_target = Worker(job), pkgutil.resolve_name(job.target)
        if job.reader:
            stack.enter_context(atheris.instrument_imports(exclude=list(sys.stdlib_module_names)))
        target = make_target(job)
        # libFuzzer counts only the code that is loaded when it starts, and much is imported on first use.
        for name, files in worker.maps.items():
            with suppress(Exception):
                target(worker.folder(name), next(iter(files)))
        atheris.Setup(sys.argv, lambda data: worker.test(target, data), custom_mutator=worker.mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
