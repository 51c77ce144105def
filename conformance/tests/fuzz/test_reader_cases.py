"""What a reader is given, and what it owes."""

import json
import shlex
import shutil
import struct
import subprocess
import sys
from itertools import islice
from pathlib import Path

import pytest

from mapcert.core.interface.registry import find_standard, standards
from mapcert.core.options import Options
from mapcert.fuzz.bench import Bench, write_files
from mapcert.fuzz.readers import cases
from mapcert.fuzz.readers.cases import Cases
from mapcert.support.errors import CannotRun
from tests.checking import check
from tests.fuzz.running import READERS, certified, invoke, python_command, replayed, report_of, scores

pytestmark = pytest.mark.usefixtures("elsewhere")
BOUND = json.loads(Path(__file__).with_name("rules_for_readers.json").read_bytes())
"""What release 78fe0a0 asked of a reader by default."""


def cases_of(standard):
    return Cases(Bench(find_standard(standard), Options(), Path("bench")), 0)


def broken(made, case):
    return {
        rule.id.partition(".")[2] for rule in made._bench.judge(case.files).report.rules if rule.counts.get("error")
    }


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_the_rules_that_bind_a_reader_are_listed_and_have_not_grown(standard):
    listing = invoke("rules", standard.id, "--lang", "en").stdout.splitlines()
    marked = {line.split()[0].partition(".")[2] for line in listing if line.endswith("[readers must enforce]")}
    assert marked == set(BOUND[standard.id])


def test_the_sweep_has_each_limit_and_one_past_it():
    made = cases_of("camet04010")
    swept = {case.name.removeprefix("line1.bin, "): case for case in made.sweep()}
    assert swept["cut at 0"].files == {"line1.bin": b""}
    assert [broken(made, swept[f"platform.up_dwell = {dwell}"]) for dwell in (14, 15, 1800, 1801)] == [
        {"platform-values"},
        set(),
        set(),
        {"platform-values"},
    ]
    # The line's record, the eleven tables and the file have one each, and no other goes wrong with it.
    wrong_crcs = [broken(made, case) for name, case in swept.items() if name.startswith("wrong CRC")]
    assert wrong_crcs == [{"line-crc"}, *[{"table-crc"}] * 10, {"stack-crc"}, {"file-crc"}]


def test_the_sweep_has_offsets_just_past_the_end():
    swept = {case.name: case for case in cases_of("vstr021").sweep()}
    size = len(swept["101.1, cut at 0"].origin["101.1"])
    for offset in (size - 4, size, size + 1):
        assert struct.unpack_from("<H", swept[f"101.1, track.ofs_last_point = {offset}"].files["101.1"], 36) == (
            offset,
        )


@pytest.mark.parametrize("standard", ["vstr021", "camet04010"])
def test_records_come_and_go_with_their_counts_offsets_and_crcs_redone(standard, monkeypatch):
    monkeypatch.setattr(cases, "GENERATED", 12)
    monkeypatch.setattr(cases, "RECORD_MUTANTS", 1)
    made = cases_of(standard)
    mutants = list(islice(made.mutants(), 25))
    assert {case.name.split()[3] for case in mutants} == {"dropped", "added"}
    framing = {"crc", "file-crc", "table-crc", "file-length", "table-count", "point-offsets", "file-complete"}
    assert framing & {rule.id.partition(".")[2] for rule in made._standard.rules}
    assert [case.name for case in mutants if case.files != case.origin and broken(made, case) & framing] == []


def test_the_user_says_which_exit_codes_reject(narrowed):
    narrowed("vstr021", ["crc-bit-flipped"])
    code = (
        f"import sys; sys.path.append({str(READERS)!r}); import correct\n"
        "try: correct.Reader.load(sys.argv[1])\nexcept ValueError: sys.exit(65)"
    )
    assert certified("vstr021", python_command("-c", code), "--reject-code", 65, "--reject-code", 2)["failures"] == []
    assert {each["kind"] for each in certified("vstr021", python_command("-c", code))["failures"]} == {"crash"}


@pytest.mark.parametrize("silent_on", ["101.1", "1.1"])
def test_a_field_printed_for_one_map_is_owed_for_all(silent_on, narrowed):
    """The sample, with station 101, comes before the minimal map."""
    narrowed("vstr021")
    code = (
        f"import os, sys; sys.path.append({str(READERS)!r}); import correct\n"
        f"if {silent_on!r} in os.listdir(sys.argv[1]): sys.stdout = sys.stderr\ncorrect.Reader.main()"
    )
    failure = certified("vstr021", python_command("-c", code), "--values")["failures"][0]
    assert (failure["kind"], "printed 0 values" in failure["message"]) == ("wrong-value", True)
    assert [each["kind"] for each in replayed(failure["replay"])["failures"]] == ["wrong-value"]


def test_a_valid_map_that_crashes_the_reader_is_still_valid_when_shrunk(narrowed):
    narrowed("vstr021")
    [failure] = certified("vstr021", python_command("-c", "raise SystemExit(9)"))["failures"]
    report = check(Path(failure["saved"]) / "map")
    assert (report.verdict, [each.name for each in report.inputs]) == ("conformant", ["1.1", "1.2"])


@pytest.fixture
def board(narrowed):
    """Exports the cases, and runs a reader on them with the script that comes along."""

    def run(reader):
        narrowed("vstr021", ["crc-bit-flipped"])
        invoke("certify-reader", "vstr021", "--export", "board", "--runs", 3)
        subprocess.run(["sh", "run.sh", sys.executable, "-S", READERS / f"{reader}.py"], cwd="board", check=True)
        return ("certify-reader", "vstr021", "--results", "board", "--values")

    return run


def test_results_from_a_board_are_judged(board):
    report = report_of(*(judge := board("correct")))
    assert (report["verdict"], [score["run"] for score in scores(report).values()]) == ("passed", [2, 1, 3])
    Path("board/results/00003.exit").write_text("0\r\n")
    Path("board/results/00002.exit").write_text("timeout")
    failures = report_of(*judge)["failures"]
    assert [(each["kind"], each["message"][:5]) for each in failures] == [
        ("hang", "00002"),
        ("accepted-invalid", "00003"),
    ]
    assert shlex.split(failures[0]["replay"])[1:5] == list(judge[:4])


def test_a_case_without_a_result_leaves_the_verdict_open(board):
    judge = board("correct")
    Path("board/results/00003.exit").unlink()
    assert report_of(*judge)["verdict"] == "inconclusive"


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("cases/00003/101.1", "", "not as it was exported"),
        ("results/00001.exit", "ok", "must hold an exit code"),
        ("manifest.json", "[]", "does not list cases"),
        ("manifest.json", '{"format": "mapcert-cases", "version": 1, "standard": "qhs1048"}', "another standard"),
    ],
)
def test_a_spoilt_export_is_refused(file, content, message, board):
    judge = board("correct")
    Path("board", file).write_text(content)
    with pytest.raises(CannotRun, match=message):
        invoke(*judge)


def test_a_manifest_that_leaves_out_a_case_is_refused(board):
    judge, path = board("correct"), Path("board/manifest.json")
    manifest = json.loads(path.read_bytes())
    path.write_text(json.dumps(manifest | {"cases": manifest["cases"][:2]}))
    with pytest.raises(CannotRun, match="Case 00003"):
        invoke(*judge)
    path.write_text(json.dumps(manifest).replace("00003", "3" * 400))
    with pytest.raises(CannotRun, match="does not list cases"):
        invoke(*judge)


def test_an_exit_code_that_is_no_signal_is_a_crash_and_nothing_is_written_among_the_results(board, monkeypatch):
    judge = board("correct")
    Path("board/results/00001.exit").write_text("-1073741819")
    with pytest.raises(CannotRun, match="would be overwritten"):
        invoke(*judge, "--html", "board/manifest.json")
    monkeypatch.chdir("board")
    [failure] = report_of(*judge[:3], ".")["failures"]
    assert ("exit code -1073741819" in failure["message"], Path("mapcert-failures").exists()) == (True, False)
    shutil.rmtree(Path(failure["saved"]).parent)


@pytest.mark.skipif(not shutil.which("timeout"), reason="needs timeout")
def test_the_script_ends_a_reader_that_hangs_and_forgets_an_earlier_run(narrowed):
    narrowed("vstr021")
    invoke("certify-reader", "vstr021", "--export", "board", "--runs", 1, "--timeout", 1)
    write_files({"cases.txt": b"00001 60\n", "results/00002.exit": b"0"}, Path("board"))
    subprocess.run(["sh", "run.sh", "sleep"], cwd="board", check=True)
    assert {path.name: path.read_text() for path in Path("board/results").glob("*.exit")} == {"00001.exit": "timeout\n"}


def test_libfuzzers_files_are_judged_in_a_folder_named_as_afls_are(narrowed):
    narrowed("vstr021")
    write_files({"crashes/crash-1a": b"a", "2b": b"b"}, Path("kept"))
    assert [case.name for case in cases_of("vstr021").kept_by_a_fuzzer(Path("kept"))] == ["2b", "crashes/crash-1a"]


def test_a_corpus_of_which_nothing_would_be_judged_is_refused(narrowed):
    narrowed("vstr021")
    made = Cases(Bench(find_standard("vstr021"), Options(), Path("bench")), 0, "*.1")
    write_files({"objects": cases_of("vstr021").valid[0].files["101.2"]}, Path("kept"))
    with pytest.raises(CannotRun, match="matches --each"):
        made.kept_by_a_fuzzer(Path("kept"))


def test_a_reader_that_had_to_accept_nothing_has_not_passed(narrowed):
    narrowed("qhs1048", edge_cases=())
    report = certified("qhs1048", python_command("-c", "raise SystemExit(1)"), "--each", "*.att")
    assert (report["verdict"], report["failures"]) == ("inconclusive", [])


def test_a_kept_file_that_has_lost_a_byte_goes_back_into_its_own_map(monkeypatch):
    monkeypatch.setattr(cases, "GENERATED", 1)
    monkeypatch.setattr(cases, "LARGE", 0)
    made = cases_of("qhs1048")
    files = made.valid[0].files
    shorter = {str(at): files["Trap.att"][:at] + files["Trap.att"][at + 1 :] for at in range(8, 80, 8)}
    write_files(shorter, Path("kept"))
    assert [case.files for case in made.kept_by_a_fuzzer(Path("kept"))] == [
        files | {"Trap.att": shorter[name]} for name in sorted(shorter)
    ]
