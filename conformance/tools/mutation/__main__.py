"""Runs a seeded sample of the changes, each in a copy of the checkout. docs/contributor/testing.md has the method."""

import argparse
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import Queue
from random import Random
from tempfile import TemporaryDirectory

from tools.generated import ROOT
from tools.mutation.changes import Change, changes_in
from tools.mutation.choosing import read_traces, relevant
from tools.mutation.tracing import FOLDER

_PACKAGE = "conformance/mapcert"
_CHANGED = ("standards/*/rules", "standards/*/read", "tables/rules", "tables/spatial", "tables/timedomain")
_TESTS = ("conformance/tests/standards", "conformance/tests/tables")
_PYTEST = (sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider")
_PATIENCE = 6
"""A run that takes so many times as long as it should has been sent into a loop, which a test has then noticed."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seconds", type=float, default=15, help="of relevant tests for each change")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--traces", type=Path, help="a folder that keeps the traces of the tests for the next run")
    parser.add_argument("--only", type=int, nargs="*", help="the numbers of the changes to run")
    options = parser.parse_args()
    with TemporaryDirectory(prefix="mapcert-") as scratch:
        copies: Queue[Path] = Queue()
        for job in range(options.jobs):
            copies.put(_copy(Path(scratch, str(job))))
        first, folder = Path(scratch, "0"), (options.traces or Path(scratch, "traces")).resolve()
        paths = sorted(path for each in _CHANGED for path in (first / _PACKAGE).glob(f"{each}/**/*.py"))
        sources = {p.relative_to(first).as_posix(): p.read_text("utf-8") for p in paths if "parsers" not in p.parts}
        every = [change for file, source in sources.items() for change in changes_in(file, source)]
        if not folder.exists():
            folder.mkdir(parents=True)
            tracing = ("-n", str(options.jobs), "--dist", "loadscope", "-p", "tools.mutation.tracing", "-m", "not laws")
            subprocess.run([*_PYTEST, *tracing, *_TESTS], cwd=first, env=_environment(first, folder), check=True)
        traces = read_traces(folder)

        def is_killed(numbered: tuple[int, Change]) -> bool:
            number, change = numbered
            source, copy = sources[change.file], copies.get()
            tests = relevant(change, source, traces, options.seconds)
            (copy / change.file).write_text(change.applied(source), "utf-8")
            killed = bool(tests) and _fails(copy, tests, _PATIENCE * (options.seconds + 20))
            (copy / change.file).write_text(source, "utf-8")
            copies.put(copy)
            print(f"{number:3} {'killed  ' if killed else 'SURVIVED'} {_described(change, source)}", flush=True)
            return killed

        drawn = enumerate(Random(options.seed).sample(every, options.count), 1)
        with ThreadPoolExecutor(options.jobs) as pool:
            results = list(pool.map(is_killed, [each for each in drawn if not options.only or each[0] in options.only]))
    print(f"{sum(results)} of {len(results)} changes were killed; {len(every):,} can be made.")


def _copy(target: Path) -> Path:
    for name in ("conformance", "corpus"):
        shutil.copytree(ROOT / name, target / name)
    for name in ("docs", "examples", "ksy", "pyproject.toml"):
        (target / name).symlink_to(ROOT / name)
    return target


def _environment(copy: Path, traces: Path | None = None) -> dict[str, str]:
    # Bytecode is told from its source by size and second, which a change may leave as they were.
    own = {"PYTHONPATH": str(copy / "conformance"), "PYTHONDONTWRITEBYTECODE": "" if traces else "1"}
    return {**os.environ, **own, FOLDER: str(traces)}


def _fails(copy: Path, tests: list[str], timeout: float) -> bool:
    (copy / "tests.txt").write_text("\n".join(tests), "utf-8")
    command = [*_PYTEST, "-x", "--tb=no", "--keep-duplicates", "@tests.txt"]
    try:
        done = subprocess.run(command, cwd=copy, env=_environment(copy), capture_output=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        return True
    # A change may break an import, which pytest reports as it does a test that the traces name and that is gone.
    if b"not found:" in done.stderr and b"Error" not in done.stdout:
        raise SystemExit("The traces are of other tests. Delete their folder.")
    return done.returncode != 0


def _described(change: Change, source: str) -> str:
    old, line = (text.splitlines()[change.line - 1].strip() for text in (source, change.applied(source)))
    return f"{change.file.removeprefix(_PACKAGE + '/')}:{change.line}\n      - {old}\n      + {line}"


if __name__ == "__main__":
    main()
