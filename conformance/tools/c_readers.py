"""Gives the cases of a default run to the C readers of examples/readers/c, correct and with each planted bug.

Fails unless the correct ones pass and every bug is exposed. With `--rates`, it also times libFuzzer and AFL++ on them.
"""

import argparse
import os
import re
import subprocess
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import find_standard
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import write_files
from mapcert.fuzz.native.harness import harness_files
from mapcert.fuzz.readers.cases import Cases
from mapcert.fuzz.readers.examiner import Examiner
from mapcert.fuzz.readers.program import Program
from mapcert.fuzz.readers.request import Request
from tools.generated import ROOT

SOURCES = ROOT / "examples" / "readers" / "c"
STANDARDS = ("vstr021", "camet04010")
SECONDS = 20
_QUIET = dict.fromkeys(
    ("AFL_SKIP_CPUFREQ", "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES", "AFL_NO_UI", "AFL_NO_AFFINITY"), "1"
)


def compiled(standard: str, bug: int, folder: Path) -> Path:
    reader = folder / f"{standard}-{bug}"
    flags = ["-g", "-O1", "-fsanitize=address", f"-DBUG={bug}"]
    subprocess.run(["clang", *flags, SOURCES / f"{standard}.c", "-o", reader], check=True)
    return reader


def _exposures(standard: str) -> dict[int, str | None]:
    """By bug, the first mistake of its reader. Bug 0 is the correct reader, which alone is given every case."""
    bugs = {0, *map(int, re.findall(r"Bug (\d+):", (SOURCES / f"{standard}.c").read_text("utf-8")))}
    found: dict[int, str | None] = dict.fromkeys(sorted(bugs))
    with TemporaryDirectory() as name:
        readers = {bug: Program((str(compiled(standard, bug, Path(name))), "{}"), 10) for bug in bugs}
        request = Request(standard=find_standard(standard), command="true {}", profile=Profile(), timeout=10)
        examiner = Examiner(request, Path(name))
        for group, cases in Cases(examiner.bench, request.seed, request.pattern).fixed().items():
            for case in cases:
                report = examiner.report_on(case.files)
                for bug in (bug for bug in bugs if not found[bug]):
                    response = readers[bug].run(examiner.staged(case.files))
                    if mistake := examiner.judge(case.files, report, response)[1]:
                        found[bug] = f"{group}: {case.name}: {mistake.message}"
    return found


def _rates(standard: str) -> Iterator[str]:
    with TemporaryDirectory() as folder:
        write_files(harness_files(find_standard(standard), Profile(), 0), Path(folder))
        lines = re.findall(r"^    (.*)", Path(folder, "README.md").read_text("utf-8"), re.MULTILINE)
        environment = os.environ | _QUIET | {"READER": f"-DFUZZING {SOURCES / standard}.c"}
        scripts = {
            "libFuzzer": ([*lines[:2]], r"Done (\d+) runs"),
            "AFL++": (["rm -r kept", *lines[2:5], "cat kept/default/fuzzer_stats"], r"execs_done +: (\d+)"),
        }
        for fuzzer, (script, runs) in scripts.items():
            command = " && ".join(script).replace("600", str(SECONDS))
            done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True, check=True)
            [count] = re.findall(runs, (done.stdout + done.stderr).decode(errors="replace"))
            yield f"{standard}, {fuzzer}: {int(count) / SECONDS:,.0f} runs a second"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rates", action="store_true")
    is_timed, is_right = parser.parse_args().rates, True
    with ProcessPoolExecutor(len(STANDARDS)) as pool:
        for standard, found in zip(STANDARDS, pool.map(_exposures, STANDARDS), strict=True):
            for bug, mistake in found.items():
                print(f"{standard}, {f'bug {bug}' if bug else 'correct'}: {mistake or 'passes'}")
                is_right &= bool(bug) == bool(mistake)
    for standard in STANDARDS if is_timed else ():
        print(*_rates(standard), sep="\n")
    raise SystemExit(not is_right)


if __name__ == "__main__":
    main()
