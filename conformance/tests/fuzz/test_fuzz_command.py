"""`mapcert fuzz`: mutation, the coverage-guided part, verdicts and reports."""

import errno
import re
import shlex
from dataclasses import replace

import psutil
import pytest

from mapcert.core.interface.registry import find_standard, standards
from mapcert.fuzz import guided
from mapcert.fuzz.bench import read_files
from mapcert.fuzz.budget import Budget
from mapcert.make.specimen import Specimen
from mapcert.support.errors import CannotRun
from tests.checking import mapcert
from tests.fuzz.running import invoke, replayed, report_of, written

UNHURRIED = ("--seconds", 3600)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")


@pytest.fixture
def small_map(tmp_path):
    standard = find_standard("vstr021")
    Specimen(standard, standard.maker.edge_cases["minimal"]()).write(tmp_path / "map")
    return tmp_path / "map"


def by_name(scores, key):
    return {score[key].removeprefix("vstr021."): score for score in scores}


def test_mutation_lists_the_fields_that_no_rule_guards(small_map):
    report = report_of("fuzz", small_map, "--only", "mutation", *UNHURRIED)
    rules, fields = by_name(report["mutation"]["rules"], "rule"), by_name(report["mutation"]["fields"], "field")
    assert report["verdict"] == "passed"
    assert not any(score["not_reached"] for score in (*rules.values(), *fields.values()))
    assert (rules["crc"]["planted"], rules["crc"]["caught"], rules["crc"]["values_caught"]) == (2, 2, 0)
    assert (rules["signal-attributes"]["planted"], rules["signal-attributes"]["inapplicable"]) == (0, 1)
    # Any version from 1 is legal, and a start position is always 0.
    version, start = fields["vstr021_header.data_version"], fields["track.start_position"]
    assert (version["caught"], version["passed"]) == (1, version["tried"] - 1)
    assert (version["survivor"]["offset"], version["survivor"]["was"], version["survivor"]["value"]) == (
        3,
        "1",
        "65535",
    )
    assert start["caught"] == start["tried"] > 3
    assert "survivor" not in start
    assert replayed(version["survivor"]["replay"])["verdict"] == "passed"
    [saved] = (small_map.parent / "here" / "mapcert-failures").iterdir()
    assert read_files(saved)[version["survivor"]["file"]][3:5] == b"\xff\xff"


@pytest.mark.long
def test_the_text_leads_with_the_fields_that_matter_and_says_how_much_was_tried(tmp_path):
    text = invoke("fuzz", written(tmp_path / "map", "camet04010", size=2), "--only", "mutation", *UNHURRIED).stdout
    [speed] = (line for line in text.splitlines() if line.strip().startswith("speed_limit.speed"))
    assert re.search(r"V_LMT .* → \d+ +The design tables \(--design-table\)$", speed)
    assert "version_z" not in text
    assert re.search(r"passed, with ([\d,]+) of \1 mutants tried, 100% \(failures: 0", text)


def test_legs_left_untravelled_leave_the_verdict_open(tmp_path):
    report = report_of("fuzz", written(tmp_path / "map", "vstr021"), "--only", "journeys", "--runs", 1)
    assert (report["verdict"], report["journeys"]["journeys"]) == ("inconclusive", 1)
    assert "untravelled" in report["not_run"][0]


def test_a_short_run_reaches_other_tables_under_another_seed(tmp_path):
    def tables(seed):
        report = report_of("fuzz", tmp_path / "map", "--only", "mutation", "--runs", 30, "--seed", seed, *UNHURRIED)
        return {field["field"].partition(".")[0] for field in report["mutation"]["fields"] if field["tried"]}

    written(tmp_path / "map", "camet04010", size=2)
    assert len(first := tables(1)) > 6
    assert first != tables(2)


def test_the_seeds_alone_reach_what_one_run_does(small_map):
    pytest.importorskip("atheris")
    guided = report_of("fuzz", small_map, "--only", "guided", "--runs", 1, *UNHURRIED)["guided"]
    assert guided["edges"] * 0.8 < guided["edges_from_seeds"] <= guided["edges"]


def test_the_maps_own_errors_fail_the_run_and_catch_no_mutant(tmp_path):
    folder = written(tmp_path / "map", "vstr021", "signal-kind-unknown", size=1)
    report = report_of("fuzz", folder, "--only", "check", "--only", "mutation", "--runs", 160, *UNHURRIED)
    [failure] = report["failures"]
    assert (report["verdict"], failure["kind"]) == ("failed", "non-conformant")
    assert invoke(*shlex.split(failure["replay"])[1:]).exit_code == 1
    assert by_name(report["mutation"]["fields"], "field")["vstr021_header.data_version"]["passed"] == 1


def test_a_rule_that_misses_its_fault_is_reported(small_map, monkeypatch):
    standard = find_standard("vstr021")
    idle = replace(
        next(fault for fault in standard.faults if fault.name == "crc-bit-flipped"), plant=lambda draft: None
    )
    monkeypatch.setitem(vars(standard), "faults", (idle,))
    report = report_of("fuzz", small_map, "--only", "mutation", "--runs", 1, *UNHURRIED)
    assert by_name(report["mutation"]["rules"], "rule")["crc"]["missed"] == ["crc-bit-flipped"]


def fail_on_mutants(small_map, monkeypatch, error):
    standard = find_standard("vstr021")
    examine, sound = standard.checker.examine, read_files(small_map)

    def fragile(run):
        if {file.name: file.path.read_bytes() for file in run.delivery.files} != sound:
            raise error
        examine(run)

    monkeypatch.setattr(standard, "checker", replace(standard.checker, examine=fragile))


def test_a_bug_in_mapcert_is_saved_and_leaves_the_run_inconclusive(small_map, monkeypatch):
    fail_on_mutants(small_map, monkeypatch, IndexError("planted"))
    report = report_of("fuzz", small_map, "--only", "mutation", "--runs", 3, *UNHURRIED)
    [failure] = report["failures"]
    assert (report["exit_code"], failure["kind"]) == (3, "checker-failed")
    assert invoke(*shlex.split(failure["replay"])[1:]).exit_code == 3


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_mutation_runs_under_every_standard_and_only_reads(standard, tmp_path):
    folder = written(tmp_path / "map", standard.id, size=1)
    before = read_files(folder)
    report = report_of("fuzz", folder, "--only", "mutation", "--runs", 4, *UNHURRIED)
    rules, fields = report["mutation"]["rules"], report["mutation"]["fields"]
    assert report["verdict"] == "passed"
    assert sum(rule["caught"] for rule in rules) == sum(rule["planted"] for rule in rules) > 0
    assert sum(field["tried"] for field in fields) > 0
    assert (read_files(folder), list((tmp_path / "here").iterdir())) == (before, [])


def test_the_same_seed_gives_the_same_run(small_map):
    def survivors(seed):
        report = report_of("fuzz", small_map, "--only", "mutation", "--runs", 40, "--seed", seed, *UNHURRIED)
        return [field.get("survivor") for field in report["mutation"]["fields"]]

    assert survivors(1) == survivors(1) != survivors(2)


def test_without_atheris_the_rest_runs_and_the_report_says_so(small_map, monkeypatch):
    monkeypatch.setattr(guided, "has_atheris", lambda: False)
    report = report_of("fuzz", small_map, "--runs", 9)
    assert (report["verdict"], "journeys" in report, "mutation" in report, "guided" in report) == (
        "passed",
        True,
        True,
        False,
    )
    assert "Atheris" in report["not_run"][0]
    assert report_of("fuzz", small_map, "--only", "guided")["verdict"] == "inconclusive"


@pytest.mark.parametrize(("fault", "verdict"), [("crc-absent", "inconclusive"), ("cut-inside-the-records", "failed")])
def test_a_map_that_is_not_shown_conformant_never_passes(fault, verdict, tmp_path, monkeypatch):
    monkeypatch.setattr(guided, "has_atheris", lambda: False)
    assert report_of("fuzz", written(tmp_path / "map", "vstr021", fault, size=1), "--runs", 1)["verdict"] == verdict


def test_a_whole_run_in_chinese_with_a_hostile_path(small_map, tmp_path):
    pytest.importorskip("atheris")
    folder = small_map.rename(tmp_path / "<img src=x>\x1b[2J")
    done = mapcert("fuzz", folder, "--runs", 30, "--lang", "zh", "--html", tmp_path / "fuzz.html", *UNHURRIED)
    page = (tmp_path / "fuzz.html").read_text(encoding="utf-8")
    assert done.returncode == 0
    assert re.fullmatch(r"T/VSTR 021-2024：通过，已尝试 .*%（失败项：0；随机种子 0）", done.stdout.splitlines()[-1])
    assert all(f'id="{part}"' in page for part in ("journeys", "mutation", "guided"))
    assert "文件数据版本" in page
    assert "<img" not in page
    assert "\x1b" not in page + done.stdout
    assert list((tmp_path / "here").iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--seconds", "0"), "above 0"),
        (("--seconds", "nan"), "above 0"),
        (("--replay", "journey:9.9.next"), "no leg"),
        (("--replay", "fault:crc-bit-fliped"), "Did you mean fault:crc-bit-flipped"),
        (("--replay", "value:0.9999.0"), "nothing to plant"),
        (("--save", "../map/failures"), "only ever read"),
        (("--html", "../map/1.1"), "would be overwritten"),
    ],
)
def test_bad_options_are_named(arguments, message, small_map):
    with pytest.raises(CannotRun, match=message):
        invoke("fuzz", small_map, *arguments)


def test_mutation_does_not_depend_on_jobs(small_map):
    def scores(*more):
        mutation = report_of("fuzz", small_map, "--only", "mutation", "--runs", 50, *UNHURRIED, *more)["mutation"]
        return mutation["rules"], mutation["fields"]

    assert scores("--jobs", 2) == scores()


@pytest.mark.parametrize(
    ("error", "cause"), [(MemoryError(), "out of memory"), (OSError(errno.ENOSPC, "No space left"), "is full")]
)
def test_a_machine_that_gives_out_on_a_mutant_is_no_catch_and_no_verdict(error, cause, small_map, monkeypatch):
    fail_on_mutants(small_map, monkeypatch, error)
    with pytest.raises(CannotRun, match=cause):
        invoke("fuzz", small_map, "--only", "mutation", "--runs", 3)


def test_an_interrupted_guided_run_leaves_no_worker_fuzzing(small_map, monkeypatch):
    pytest.importorskip("atheris")

    def fuzzers():
        commands = (child.as_dict(["cmdline"])["cmdline"] for child in psutil.Process().children(recursive=True))
        return sum("mapcert.fuzz.worker" in (command or ()) for command in commands)

    def interrupt(_budget, _runs):
        if fuzzers() == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "spend", interrupt)
    assert invoke("fuzz", small_map, "--only", "guided", "--jobs", 2, *UNHURRIED).exit_code == 130
    assert fuzzers() == 0


def test_a_default_run_gives_each_field_a_mutant_even_when_its_time_is_up(tmp_path, monkeypatch):
    monkeypatch.setattr("mapcert.fuzz.campaign.DEFAULT_SECONDS", 0.001)
    report = report_of("fuzz", written(tmp_path / "map", "camet04010", size=2), "--only", "mutation")
    assert [field["field"] for field in report["mutation"]["fields"] if not field["tried"]] == []
    assert any(field["not_reached"] for field in report["mutation"]["fields"])
