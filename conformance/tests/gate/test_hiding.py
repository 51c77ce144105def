"""An exempt error opens the gate over itself, and not over what it keeps from being judged."""

import json
import shutil
from pathlib import Path

import pytest

from mapcert.core.interface.registry import find_standard
from mapcert.make.specimen import sample

HIDING, CONFINED = "entry-type-unknown", "signal-kind-unknown"


def write(folder, *faults):
    standard = find_standard("vstr021")
    specimen = sample(standard)
    for fault in standard.faults:
        if fault.name in faults:
            fault.plant(specimen.draft)
    shutil.rmtree(folder, ignore_errors=True)
    specimen.write(Path(folder))


def waive(run, *lines):
    report = json.loads(run("check", "map", "--format", "json").out)
    rules = {finding["rule"] for finding in report["findings"] if finding["severity"] == "error"}
    waivers = (f'[[waiver]]\nrule = "{rule}"\nreason = "Agreed."\nexpiry = 2999-12-31\n' for rule in rules)
    Path("waivers.toml").write_text("".join(waiver + "".join(f"{line}\n" for line in lines) for waiver in waivers))
    return run("check", "map", "--waivers", "waivers.toml")


@pytest.mark.parametrize(
    ("known", "added", "code"),
    [
        (HIDING, None, 0),
        (HIDING, CONFINED, 3),
        (CONFINED, "telegram-of-105-bytes", 0),
    ],
)
def test_a_known_error_that_hides_others_passes_only_in_the_baselines_own_file(run, known, added, code):
    write("map", known)
    run("check", "map", "--out", "accepted")
    write("map", known, added)
    result = run("check", "map", "--baseline", "accepted/report.json")
    assert (result.code, "An exempt error in 101.2" in result.out) == (code, code == 3)
    assert "non-conformant" in result.out


def test_another_station_may_change_meanwhile(run):
    write("map", HIDING)
    run("check", "map", "--out", "accepted")
    Path("map/102.3").unlink()
    assert run("check", "map", "--baseline", "accepted/report.json").code == 0


@pytest.mark.parametrize(
    ("fault", "lines", "code"),
    [
        (HIDING, (), 3),
        (HIDING, ("accept-unchecked = false",), 3),
        (HIDING, ("accept-unchecked = true",), 0),
        (HIDING, ('accept-unchecked = "yes"',), 2),
        (CONFINED, (), 0),
    ],
)
def test_a_waiver_must_accept_what_its_error_hides(run, fault, lines, code):
    write("map", fault)
    assert waive(run, *lines).code == code


def test_junit_fails_with_the_gate(run):
    write("map", HIDING)
    waive(run)
    assert "<error " in run("check", "map", "--waivers", "waivers.toml", "--format", "junit").out
