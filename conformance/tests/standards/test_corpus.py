"""The corpus, checked in processes of their own: here the faults are loaded, and would bring their rules along."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from mapcert.core.interface.registry import find_standard, standards
from tools.generated import ROOT

CASES = json.loads((ROOT / "corpus" / "manifest.json").read_bytes())["cases"]
CASES_TO_A_PROCESS = 60


def batches():
    for standard in standards():
        own = [case for case in CASES if case["standard"] == standard.id]
        for start in range(0, len(own), CASES_TO_A_PROCESS):
            yield pytest.param(standard.id, own[start : start + CASES_TO_A_PROCESS], id=f"{standard.id}-{start}")


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_the_corpus_holds_every_sample_and_fault(standard):
    valid = (f"valid/{name}" for name in ("sample", *standard.maker.edge_cases))
    invalid = (f"invalid/{fault.name}" for fault in standard.faults if fault.in_corpus)
    paths = {case["path"] for case in CASES if case["standard"] == standard.id}
    assert paths == {f"{standard.id}/{name}" for name in (*valid, *invalid)}


@pytest.mark.parametrize(("standard", "cases"), list(batches()))
def test_each_case_gives_its_verdict_and_trips_its_rule(standard, cases):
    script = Path(__file__).with_name("corpus_process.py")
    done = subprocess.run(
        [sys.executable, "-P", script], input=json.dumps(cases), capture_output=True, text=True, cwd=ROOT / "corpus"
    )
    assert done.returncode == 0, done.stderr
    answer = json.loads(done.stdout)
    faults = {f"{standard}/invalid/{fault.name}": fault for fault in find_standard(standard).faults}
    for case in cases:
        result, fault = answer["results"][case["path"]], faults.get(case["path"])
        assert (result["standard"], result["verdict"]) == (standard, case["verdict"]), case["path"]
        if fault:
            wanted = "undecided" if fault.undecided else fault.severity or fault.rule.severity
            assert wanted in (result["found"] or ()), case["path"]
    assert [name for name in answer["modules"] if is_for_making_or_fuzzing(name)] == []


def test_the_command_loads_nothing_that_makes_or_fuzzes_maps(tmp_path):
    script = "import atexit, sys, mapcert.cli; atexit.register(lambda: print(*sys.modules)); mapcert.cli.main()"
    command = [sys.executable, "-c", script, "check", ROOT / "corpus/camet04010/valid/sample", "--out", tmp_path]
    modules = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()[-1].decode().split()
    assert "mapcert.standards.camet04010.rules" in modules
    assert list(filter(is_for_making_or_fuzzing, modules)) == []


def is_for_making_or_fuzzing(module):
    return module.startswith("mapcert.") and bool({"make", "fuzz"} & set(module.split(".")))
