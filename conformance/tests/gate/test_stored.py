"""Files that release 0.1.0 wrote, kept in stored/version-1.zip with the deliveries that they are of."""

import json
import shutil
from pathlib import Path

import pytest

from mapcert.core.interface.registry import standards

ARCHIVE = Path(__file__).parents[1] / "stored" / "version-1.zip"
VERIFY = ("verify", "signed/out", "--key", "signed/auditor.pub", "--delivery", "signed/delivery")


@pytest.fixture
def stored(run):
    shutil.unpack_archive(ARCHIVE, ".")
    return run


def report_of(result):
    return json.loads(result.out)


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_a_baseline_still_covers_its_errors(stored, standard):
    folder = Path("baselines", standard.id)
    report = report_of(stored("check", folder / "delivery", "--baseline", folder / "report.json", "--format", "json"))
    before = json.loads((folder / "report.json").read_bytes())["findings"]
    errors = {(finding["rule"], finding["fingerprint"]) for finding in before if finding["severity"] == "error"}
    covered = {(finding["rule"], finding["fingerprint"]) for finding in report["findings"] if "exemption" in finding}
    assert errors
    assert errors <= covered
    assert [rule["id"] for rule in report["rules"] if rule["undecided"]] == []


def test_a_baseline_without_extents_covers_the_same_stretch_in_another_language_and_file(stored):
    with Path("surveyed/run.nmea").open("ab") as survey:
        survey.write(b"\r\n")
    arguments = "--survey", "surveyed/run.nmea", "--baseline", "surveyed/report.json", "--format", "json"
    report = report_of(stored("check", "surveyed/delivery", *arguments))
    assert {f.get("exemption") for f in report["findings"] if f["rule"] == "vstr021.survey-deviation"} == {"baseline"}


def test_a_signature_verifies_and_says_what_its_profile_set(stored):
    result = stored(*VERIFY)
    assert (result.code, "holds only the names" in result.out) == (0, True)
    assert "vstr021.chainage-tolerance to 2.5 m" in result.out


@pytest.mark.parametrize(
    "change",
    [
        lambda folder: (folder / "说明.txt").unlink(),
        lambda folder: (folder / "101.1").write_bytes(b"other"),
        lambda folder: (folder / "more.json").write_text('{"schema_version": 1, "verdict": "conformant"}'),
    ],
)
def test_a_signature_fails_on_another_delivery(stored, change):
    change(Path("signed/delivery"))
    assert stored(*VERIFY).code == 1


def test_a_profile_a_waiver_and_a_key_open(stored):
    settings = "--profile", "signed/profile.toml", "--waivers", "signed/waivers.toml", "--sign", "signed/auditor.key"
    report = report_of(stored("check", "signed/delivery", *settings, "--out", "signed/out", "--format", "json"))
    assert (report["profile"], report["waivers"][0]["state"]) == ("Line 4", "applied")
    assert stored(*VERIFY).code == 0
