"""The command line and the public API, as scripts use them."""

import json
import os
import subprocess
import sys

import pytest

import mapcert as api
from mapcert.core.interface.registry import standards
from tests.checking import mapcert
from tools.corpus import CORPUS

VSTR = CORPUS / "vstr021"
VALID, FAULTY = VSTR / "valid" / "sample", VSTR / "invalid" / "two-points-swapped"


@pytest.mark.parametrize(
    ("path", "code", "verdict"),
    [(VALID, 0, "conformant"), (FAULTY, 1, "non-conformant"), (VSTR / "invalid" / "crc-absent", 3, "inconclusive")],
)
def test_exit_codes(path, code, verdict):
    done = mapcert("check", path, "--format", "json")
    assert (done.returncode, json.loads(done.stdout)["verdict"], done.stderr) == (code, verdict, "")
    assert api.check(path).verdict == verdict


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["check", "nowhere"], "There is no file or folder nowhere."),
        (["check", __file__], "holds no map under"),
        (["check", VALID, "--standard", "vstr"], "There is no standard vstr."),
        (["check", VALID, "--limit", "entrys=5"], "Did you mean entries?"),
        (["explain", "vstr021.points-ascent"], "Did you mean vstr021.points-ascend?"),
        (["sample", "vstr021", "--out", VALID], "is not an empty folder"),
    ],
)
def test_what_cannot_run_is_one_sentence_and_exit_2(arguments, said):
    done = mapcert(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert said in done.stderr


def test_a_sample_with_a_fault_fails_that_rule(tmp_path):
    assert mapcert("sample", "vstr021", "--out", tmp_path, "--size", 3, "--fault", "vstr021.link-cycle").returncode == 0
    report = api.check(tmp_path)
    assert (len(report.inputs), [finding.rule for finding in report.findings]) == (9, ["vstr021.link-cycle"])


def test_rules_and_explain_speak_both_languages():
    assert "vstr021.points-ascend" in mapcert("rules", "vstr021").stdout
    assert "按位置排列记录点" in mapcert("explain", "vstr021.points-ascend", "--lang", "zh").stdout
    assert "按标准检查交付数据" in mapcert("--help", "--lang", "zh").stdout
    assert "按标准检查交付数据" in mapcert("--help", env={"LANGUAGE": "zh_CN"}).stdout


@pytest.mark.parametrize("encoding", ["cp936", "ascii"])
def test_a_console_in_another_code_page(encoding):
    settings = {"env": {"PYTHONIOENCODING": encoding}, "encoding": None}
    text = mapcert("check", FAULTY, "--lang", "zh", **settings)
    assert (text.returncode, text.stderr) == (1, b"")
    assert "不大于记录点".encode(encoding, "backslashreplace") in text.stdout
    report = json.loads(mapcert("check", FAULTY, "--lang", "zh", "--format", "json", **settings).stdout)
    assert "不大于记录点" in report["findings"][0]["message"]


@pytest.mark.parametrize(
    ("arguments", "code"), [(["check", FAULTY], 1), (["check", VALID, "--format", "json"], 0), (["rules"], 0)]
)
def test_a_closed_pipe_leaves_the_exit_code_alone(arguments, code):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "mapcert", *arguments], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (code, b"")


def imported_by(*arguments):
    lines = mapcert(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.splitlines()
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}


def test_help_loads_no_numeric_or_gis_library():
    imported = imported_by("--help")
    assert "typer" in imported
    assert imported.isdisjoint({"numpy", "shapely", "pyproj", "pyogrio", "pyarrow", "duckdb", "hypothesis"})


@pytest.mark.parametrize("standard", [s.id for s in standards() if s.maker.dump])
def test_a_binary_map_loads_no_table_engine(standard):
    imported = imported_by("check", CORPUS / standard / "valid" / "sample")
    assert "kaitaistruct" in imported
    assert imported.isdisjoint({"duckdb", "pyarrow", "pyogrio"})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('# 配置\r\n[vstr021]\r\ncrc-variant = "CRC31-MSB"\r\n', "utf-8-sig"),
        ('# 配置\n[vstr021]\ncrc-variant = "crc31-msb"\n', "gbk"),
        ('version = 1\n[vstr021]\ncrc-variant = "crc31-msb"\n', "utf-16"),
    ],
)
def test_profiles_as_windows_saves_them(text, encoding, tmp_path):
    (tmp_path / "p.toml").write_bytes(text.encode(encoding))
    assert {finding.rule for finding in api.check(VALID, profile=tmp_path / "p.toml").findings} == {
        "vstr021.crc-variant"
    }


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[vstr021]\ncrc-varient = 1", "Did you mean crc-variant"),
        ("[vstr021]\nchainage-tolerance = -1", "not negative"),
        ("crc-variant = 1", "must stand in a standard's section"),
        ("version = 2", "format version 2"),
        ("[vstr021", "not valid TOML"),
    ],
)
def test_a_bad_profile_names_its_fault(text, said, tmp_path):
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(api.CannotRun, match=said):
        api.check(VALID, profile=tmp_path / "p.toml")


def test_a_rule_that_fails_itself_makes_the_verdict_inconclusive(monkeypatch):
    monkeypatch.setattr("mapcert.standards.vstr021.rules.balises.balise_parts", None)
    report = api.check(VALID)
    assert (report.verdict, [rule.id for rule in report.rules if rule.undecided]) == (
        "inconclusive",
        ["vstr021.balise-number"],
    )
