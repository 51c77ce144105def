"""What a profile eases, leaves out or requires, through the command line."""

import json
import shutil
from pathlib import Path

import pytest

from mapcert import Profile
from mapcert.core.interface.registry import find_standard, standards
from tests.checking import check
from tests.render.reports import strict_validator

LOOSENED = "The profile loosens vstr021.chainage-tolerance from 1 m to 50 m."


def profile(text):
    Path("eased.toml").write_text(text, "utf-8")
    return "--profile", "eased.toml"


def test_a_loosened_tolerance_stands_beside_the_verdict_in_every_format(run, maps):
    arguments = "check", maps.good, *profile('name = " "\n[vstr021]\nchainage-tolerance = 50')
    run("keygen", "auditor")
    assert run(*arguments, "--out", "out", "--sign", "auditor.key").out.endswith(f"\n  {LOOSENED}\n")
    assert run("verify", "out", "--key", "auditor.pub").out.endswith(f": conformant\n  {LOOSENED}\n")
    assert LOOSENED in run(*arguments, "--format", "junit").out
    assert json.loads(run(*arguments, "--format", "sarif").out)["runs"][0]["properties"]["qualifications"] == [LOOSENED]
    page, report = Path("out/report.html").read_text("utf-8"), json.loads(Path("out/report.json").read_bytes())
    strict_validator().validate(report)
    assert LOOSENED in page.partition('id="verdict"')[2].partition("</div>")[0]
    assert (report["profile"], report["qualifications"]) == ("eased.toml", [LOOSENED])


@pytest.mark.parametrize("value", [0.5, 1])
def test_a_tolerance_that_is_no_looser_needs_no_remark(maps, value):
    report = check(maps.good, profile=Profile({"vstr021": {"chainage-tolerance": value}}))
    assert (report.qualifications, report.profile) == ((), "unnamed")


@pytest.mark.parametrize(("asked", "applied"), [(100, 1), (1.01, 1), (0.2, 0.2)])
def test_a_limit_of_the_standard_can_only_be_tightened(asked, applied):
    [reading] = [each for each in find_standard("its0063").readings if each.name == "absolute-error"]
    assert Profile({"its0063": {"absolute-error": asked}}).option("its0063", reading) == applied


@pytest.mark.parametrize("pattern", ["old", "old/", "OLD\\*.rar", "*.rar", "part [1].rar"])
def test_what_a_profile_leaves_out_is_named(run, maps, pattern):
    shutil.copytree(maps.good, "map")
    Path("map/old").mkdir()
    Path("map/old/part [1].rar").write_bytes(b"Rar!\x1a\x07\x00")
    assert run("check", "map", *profile("leave-out = ['older', 'ld']")).code == 3
    result = run("check", "map", *profile(f"leave-out = ['{pattern}']"))
    assert (result.code, result.out.endswith("not checked (1): old/part [1].rar.\n")) == (0, True)


@pytest.mark.parametrize("text", ['leave-out = "a.rar"', "leave-out = [1]", '[vstr021]\nrequired-evidence = ["map"]'])
def test_a_faulty_setting_is_refused(run, maps, text):
    result = run("check", maps.good, *profile(text))
    assert (result.code, "list" in result.err) == (2, True)


def test_evidence_that_a_contract_requires_must_be_given(run, maps):
    arguments = "check", maps.good, *profile('[vstr021]\nrequired-evidence = ["previous"]')
    without = run(*arguments)
    assert (without.code, "requires --previous" in without.out) == (3, True)
    assert run(*arguments, "--previous", maps.good).code == 0


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_a_previous_release_that_is_cut_short_is_said_to_be_so(standard, tmp_path):
    sound = Path(__file__).parents[3] / "corpus" / standard.id / "valid" / "sample"
    shutil.copytree(sound, tmp_path / "previous")
    largest = max(
        (path for path in (tmp_path / "previous").rglob("*") if path.is_file()), key=lambda p: p.stat().st_size
    )
    largest.write_bytes(largest.read_bytes()[: largest.stat().st_size // 2])
    report = check(sound, previous=tmp_path / "previous")
    assert [rule.id for rule in report.rules if rule.undecided] == [f"{standard.id}.previous-usable"]
