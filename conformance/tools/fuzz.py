"""Runs the Atheris harnesses, one on each core, and fails if one finds a bug.

`--write` also replaces their seeds in corpus/seeds with the fewest inputs that reach the same code.
"""

import argparse
import hashlib
import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.fuzz.bench import Files, write_files
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.guided import environment, explore, prepare
from mapcert.fuzz.job import Variation
from tools.generated import ROOT
from tools.harnesses import SEEDS, Harness, harnesses

FOUND = ROOT / "reports" / "crashes"
TIMEOUT = 60
MAX_SEED_BYTES = 200_000
MAX_SEEDS = 60
MENDED = "mended-"
"""Begins the name of a seed that once found a bug. Such a seed is never replaced."""


def main() -> None:
    known = harnesses()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="HARNESS", help=", ".join(known))
    parser.add_argument("--seconds", type=int, default=600, help="for each harness")
    parser.add_argument("--seed", type=int, default=0)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--most-seeds", type=int, help="to start from, besides all that once found a bug")
    choice.add_argument("--write", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no harness {', '.join(sorted(unknown))}")
    run = partial(_run, seconds=options.seconds, seed=options.seed, most_seeds=options.most_seeds, write=options.write)
    with ProcessPoolExecutor() as pool:
        bugs = sum(pool.map(run, options.names or known))
    sys.exit(f"{bugs} bug(s). Mend each, and keep its input as corpus/seeds/HARNESS/{MENDED}CAUSE." if bugs else 0)


def _run(harness_name: str, seconds: int, seed: int, most_seeds: int | None, write: bool) -> int:
    harness = harnesses()[harness_name]
    maps, seeds = harness.maps(), [*harness.seeds(f"{MENDED}*"), *harness.seeds("[0-9a-f]*")[:most_seeds]]
    with TemporaryDirectory(prefix="mapcert-") as folder:
        found = explore(harness.job(Path(folder)), maps, Budget(seconds=seconds), seed, TIMEOUT, seeds)
    result = found.result
    print(
        f"{harness.name}: {result.runs:,} runs in {result.seconds:.0f} s, "
        f"edges {result.edges_from_seeds:,} -> {result.edges:,}",
        flush=True,
    )
    for crash in found.crashes:
        name = f"{harness.name}/{_digest(crash.variation.encode())}"
        write_files({name: crash.variation.encode()}, FOUND)
        print(f"  {crash.cause}\n    {FOUND / name}", flush=True)
    if write:
        _replace_seeds(harness, _minimised(harness, maps, [*seeds, *found.corpus]))
    return len(found.crashes)


def _minimised(harness: Harness, maps: Mapping[str, Files], inputs: Sequence[Variation]) -> list[bytes]:
    """Those that libFuzzer's merge needs for the edges that the valid maps do not reach, smallest first."""
    with TemporaryDirectory(prefix="mapcert-") as scratch:
        job = harness.job(Path(scratch))
        valid = prepare(job, maps)
        write_files({_digest(each.encode()): each.encode() for each in inputs}, job.folder / "inputs")
        # The merge starts its own workers, by the name of the program that it runs in.
        program = job.folder / "worker"
        start = "import sys; del sys.argv[0]; from mapcert.fuzz.worker import main; main()"
        program.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, "-c", start])} "$0" "$@"\n')
        program.chmod(0o700)
        flags = ["-merge=1", "-use_counters=0", f"-timeout={TIMEOUT}", "-max_len=10000000"]
        command = [str(program), *flags, str(job.folder / "corpus"), str(job.folder / "inputs")]
        subprocess.run(command, env=environment(job), cwd=job.folder, capture_output=True, check=True)
        needed = {path.read_bytes() for path in (job.folder / "corpus").iterdir()} - valid
    return sorted(needed, key=lambda data: (len(data), data))


def _replace_seeds(harness: Harness, inputs: Sequence[bytes]) -> None:
    for path in (SEEDS / harness.name).glob("*"):
        if not path.name.startswith(MENDED):
            path.unlink()
    kept, room = {}, MAX_SEED_BYTES
    for data in inputs[:: -(-len(inputs) // MAX_SEEDS) or 1]:
        if (room := room - len(data)) >= 0:
            kept[_digest(data)] = data
    write_files(kept, SEEDS / harness.name)
    print(f"  kept {len(kept)} of the {len(inputs)} inputs that reach an edge of their own", flush=True)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


if __name__ == "__main__":
    main()
