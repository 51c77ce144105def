"""Reports on disk: whole, reproducible, and never in an input's place."""

import errno
import json
import shutil
from pathlib import Path

import pytest

from tests.checking import mapcert


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_reports_are_identical_under_source_date_epoch(run, maps):
    run("keygen", "auditor")
    shutil.copytree(maps.worse, "elsewhere")
    for seed, delivery, zone in (("1", maps.worse, "UTC"), ("2", "elsewhere", "Asia/Shanghai")):
        environment = {"SOURCE_DATE_EPOCH": "86400", "PYTHONHASHSEED": seed, "TZ": zone}
        mapcert("check", delivery, "--out", seed, "--sign", "auditor.key", "--jobs", seed, env=environment)
    assert sorted(contents("1")) == ["report.html", "report.json", "report.manifest", "report.sig"]
    assert contents("1") == contents("2")
    assert json.loads(contents("1")["report.json"])["created"] == "1970-01-02T00:00:00Z"


def test_a_bad_source_date_epoch_is_named(run, maps, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")
    result = run("check", maps.good)
    assert (result.code, "SOURCE_DATE_EPOCH" in result.err) == (2, True)


def test_a_full_disk_leaves_the_earlier_reports_whole_under_other_names(run, maps, monkeypatch):
    run("check", maps.good, "--out", "out")
    before, write = contents("out"), Path.write_bytes

    def fill_up(path, content):
        if content.startswith(b"{"):
            write(path, content[:100])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    result = run("check", maps.bad, "--out", "out")
    assert (result.code, "No space left" in result.err) == (2, True)
    assert contents("out") == {f"outdated-{name}": content for name, content in before.items()}


@pytest.mark.parametrize("failing", [("missing",), ("map", "--sign", "missing.key"), ("map", "--profile", "map/101.1")])
def test_a_failed_run_leaves_no_report_and_the_next_good_one_tidies_up(run, maps, failing):
    shutil.copytree(maps.good, "map")
    run("keygen", "auditor")
    run("check", "map", "--out", "map/out", "--sign", "auditor.key")
    assert run("check", *failing, "--out", "map/out").code == 2
    assert [name for name in contents("map/out") if not name.startswith("outdated-")] == []
    assert run("check", "map", "--out", "map/out", "--sign", "auditor.key").code == 0
    assert sorted(contents("map/out")) == ["report.html", "report.json", "report.manifest", "report.sig"]
    assert run("verify", "map/out", "--key", "auditor.pub", "--delivery", "map").code == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--html", "map/101.1"), "is an input"),
        (("--html", "map"), "is a folder"),
        (("--out", "map/101.1"), "is a file"),
        (("--html", "out/report.json", "--out", "out"), "would both write"),
        (("--baseline", "report.json", "--out", "."), "is an input"),
        (("--sign", "auditor.key"), "--sign needs --out"),
    ],
)
def test_no_input_is_overwritten(run, maps, arguments, cause):
    shutil.copytree(maps.good, "map")
    Path("report.json").write_text("{}")
    result = run("check", "map", *arguments)
    assert (result.code, contents("map"), Path("report.json").read_text()) == (2, contents(maps.good), "{}")
    assert cause in result.err


def test_a_report_inside_the_delivery_may_be_written_again(run, maps):
    shutil.copytree(maps.good, "map")
    assert [run("check", "map", "--out", "map").code for _ in range(2)] == [0, 0]
