"""`mapcert certify-reader`, on the example readers and a few of a single line."""

import shlex
import sys
from pathlib import Path

import pytest

from mapcert.fuzz.bench import read_files, size_of
from mapcert.fuzz.readers import cases, certification
from mapcert.support.errors import CannotRun
from tests.checking import check
from tests.fuzz.running import READERS, certified, invoke, python_command, replayed, report_of, scores

ACCEPT_ALL, REJECT_ALL = python_command("-c", "pass"), python_command("-c", "raise SystemExit(1)")


pytestmark = pytest.mark.usefixtures("elsewhere")


@pytest.mark.long
def test_the_correct_reader_passes(monkeypatch):
    monkeypatch.setattr(cases, "GENERATED", 3)
    monkeypatch.setattr(cases, "LARGE", 0)
    monkeypatch.setattr(cases.Cases, "sweep", lambda self: ())
    report = certified("vstr021", python_command(READERS / "correct.py"), "--values", runs=20)
    assert (report["verdict"], report["failures"]) == ("passed", [])
    assert scores(report)["valid"]["to_accept"] >= 8
    assert scores(report)["invalid"]["to_reject"] >= 50
    assert scores(report)["mutants"]["run"] == 20
    assert "point.latitude_delta" in report["reader"]["fields_compared"]
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("reader", "fault", "kind", "options"),
    [
        ("no_crc_check", "crc-bit-flipped", "accepted-invalid", ()),
        ("blind_offset", "link-past-the-end", "crash", ()),
        ("unsigned_field", None, "rejected-valid", ()),
        ("endless_walk", "links-run-in-a-loop", "hang", ("--timeout", 2)),
        ("trusted_count", "track-count-too-high", "crash", ()),
        ("swapped_bytes", None, "wrong-value", ("--values",)),
    ],
)
@pytest.mark.long
def test_each_planted_bug_is_exposed_and_replays(reader, fault, kind, options, narrowed, monkeypatch):
    narrowed("vstr021", [fault], ["extremes" if reader == "unsigned_field" else "minimal"])
    monkeypatch.setattr(certification, "SHRINK_RUNS", 0 if kind == "hang" else 3)
    report = certified("vstr021", python_command(READERS / f"{reader}.py"), *options)
    failure = next(each for each in report["failures"] if each["kind"] == kind)
    assert report["exit_code"] == 1
    assert [each["kind"] for each in replayed(failure["replay"])["failures"]] == [kind]
    assert replayed(failure["replay"].replace(reader, "correct"))["verdict"] == "passed"


def test_a_failing_map_is_shrunk_and_still_has_its_fault(narrowed):
    narrowed("vstr021", ["crc-bit-flipped"])
    [failure] = certified("vstr021", python_command(READERS / "no_crc_check.py"))["failures"]
    saved = Path(failure["saved"]) / "map"
    # The least that a station can be: one track of two points, and two boundaries.
    assert size_of(read_files(saved)) == (7 + 1 + 30 + 2 * 13 + 4) + (7 + 16 + 2 * 4 + 2 * 12 + 4)
    assert {finding.rule for finding in check(saved).findings} == {failure["rule"]} == {"vstr021.crc"}


@pytest.mark.parametrize(("level", "to_reject"), [("basic", 1), ("full", 2)])
def test_the_level_says_which_faults_must_be_rejected(level, to_reject, narrowed):
    narrowed("vstr021", ["track-kind-unknown", "exit-signal-unknown", "joint-name-twice"])
    invalid = scores(certified("vstr021", ACCEPT_ALL, "--level", level))["invalid"]
    assert (invalid["run"], invalid["to_reject"], invalid["failed"]) == (3, to_reject, to_reject)


def test_the_profile_chooses_the_crc_variant(narrowed, tmp_path):
    narrowed("vstr021", edge_cases=["other-crc"])
    (tmp_path / "profile.toml").write_text('[vstr021]\ncrc-variant = "crc31-msb"\n')
    report = certified("vstr021", python_command(READERS / "correct.py"), "--profile", tmp_path / "profile.toml")
    [failure] = report["failures"]
    assert (failure["kind"], failure["details"]) == ("rejected-valid", ["the reader said: refused: the CRC is wrong"])
    assert "vstr021.crc-variant = crc31-msb" in report["reader"]["readings"]
    assert check(Path(failure["saved"]) / "map", profile=tmp_path / "profile.toml").verdict == "conformant"


@pytest.mark.parametrize(
    ("standard", "options", "suffix"),
    [("camet04010", (), ""), ("vstr021", ("--each", "*.2"), ".2"), ("qhs1048", ("--each", "*.crd"), ".crd")],
)
def test_a_reader_of_single_files(standard, options, suffix, narrowed):
    narrowed(standard, edge_cases=())
    code = f"import os, sys; sys.exit(0 if os.path.isfile(sys.argv[1]) and sys.argv[1].endswith({suffix!r}) else 9)"
    valid = scores(certified(standard, python_command("-c", code), *options))["valid"]
    assert (valid["to_accept"], valid["failed"]) == (valid["run"], 0)


@pytest.mark.parametrize("standard", ["qhs1048", "its0063"])
def test_rejecting_everything_fails(standard, narrowed, monkeypatch):
    narrowed(standard, edge_cases=())
    monkeypatch.setattr(certification, "SHRINK_RUNS", 0)
    assert [each["kind"] for each in certified(standard, REJECT_ALL)["failures"]] == ["rejected-valid"]


def test_asking_for_values_that_are_never_printed_is_inconclusive(narrowed):
    narrowed("vstr021")
    silent = (
        f"import sys; sys.path.append({str(READERS)!r}); sys.stdout = sys.stderr; import correct; correct.Reader.main()"
    )
    assert certified("vstr021", python_command("-c", silent), "--values")["verdict"] == "inconclusive"


@pytest.mark.long
def test_a_python_reader_is_fuzzed_by_its_own_coverage(narrowed, tmp_path):
    """No sample, fault or boundary value has this station number: only the comparison in the code leads to it."""
    pytest.importorskip("atheris")
    narrowed("vstr021")
    (tmp_path / "loader.py").write_text(
        "def load(path):\n"
        "    with open(path, 'rb') as file:\n"
        "        data = file.read()\n"
        "    if len(data) > 6 and data[5] == 0xA7:\n"
        "        return {}[data[5]]\n"
    )
    request = ("certify-reader", "vstr021", "--python", "loader:load", "--each", "1.1", "--seconds", 3600)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cases.Cases, "mutants", lambda self: iter(()))
        report = report_of(*request, "--runs", 6000)
    crash = next(each for each in report["failures"] if each["kind"] == "crash")
    assert read_files(Path(crash["saved"]) / "map")["1.1"][5] == 0xA7
    assert "KeyError" in crash["details"][0]
    assert report["guided"]["edges"] > report["guided"]["edges_from_seeds"]


def test_the_text_and_the_page_show_each_failure(narrowed, tmp_path):
    narrowed("vstr021")
    rude = shlex.join([sys.executable, "-S", "-c", "import sys; sys.exit('<b>no' + chr(27))", "{}"])
    result = invoke("certify-reader", "vstr021", "--command", rude, "--runs", 1, "--html", tmp_path / "reader.html")
    page = (tmp_path / "reader.html").read_text(encoding="utf-8")
    assert "the reader said: <b>no\\x1b\n" in result.stdout
    assert "Replay: mapcert certify-reader vstr021 --command" in result.stdout
    assert "the reader said: &lt;b&gt;no\\x1b" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "either --command or --python"),
        (("--command", ACCEPT_ALL, "--python", "a:b"), "either --command or --python"),
        (("--command", ACCEPT_ALL, "--replay", "nowhere"), "no saved failure"),
        (("--command", ACCEPT_ALL, "--each", "*.csv"), "matches --each"),
    ],
)
def test_bad_options_are_named(arguments, message, narrowed):
    narrowed("vstr021")
    with pytest.raises(CannotRun, match=message):
        invoke("certify-reader", "vstr021", *arguments)
