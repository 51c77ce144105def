"""Deliveries as people send them, and those that are refused."""

import os
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pytest

from mapcert import CannotRun
from mapcert.core.interface.registry import standards
from mapcert.support.limits import Limits
from tests.checking import check, mapcert
from tools.corpus import CORPUS

FAULTY = CORPUS / "vstr021" / "invalid" / "two-points-swapped"
VALID = CORPUS / "vstr021" / "valid" / "sample"
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, signals or resource limits")


class RawName(zipfile.ZipInfo):
    """An entry as Chinese Windows writes it: GBK, without the UTF-8 flag."""

    def _encodeFilenameFlags(self):
        return self.filename.encode("gbk"), self.flag_bits


def zipped(path, entries, kind=zipfile.ZipInfo, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            archive.writestr(kind(name), content, method)
    return path


def entries_of(folder, prefix=""):
    return {
        prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def essence(report):
    return report.verdict, [(f.rule, f.fingerprint, f.offset, f.row, f.message) for f in report.findings]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return folder


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_a_littered_zip_from_windows_equals_the_clean_folder(standard, tmp_path, scratch):
    fault = next(
        f for f in standard.faults if f.in_corpus and f.verdict == "non-conformant" and f.rule.topic != "evidence"
    )
    clean = CORPUS / standard.id / "invalid" / fault.name
    entries = entries_of(clean, "交付 数据\\")
    litter = {f"__MACOSX/交付 数据/._{Path(name).name}": b"\0\5\x16\7" for name in entries_of(clean)}
    litter |= {"交付 数据\\.DS_Store": b"\0", "交付 数据\\Thumbs.db": b"\xd0\xcf", "交付 数据\\说明.pdf": b"%PDF-1.7"}
    litter["交付 数据\\README.txt"] = "请查收。\r\n".encode("gbk")
    report, expected = check(zipped(tmp_path / "地图.ZIP", entries | litter, RawName)), check(clean)
    assert essence(report) == essence(expected)
    assert report.inputs == expected.inputs
    assert {"说明.pdf", "README.txt", "__MACOSX"} <= set(report.ignored)
    assert list(scratch.iterdir()) == []


def test_a_gbk_name_whose_second_byte_is_a_backslash(tmp_path):
    assert "誠".encode("gbk")[1:] == b"\\"
    entries = entries_of(VALID, "誠信\\") | {"readme.md": b""}
    assert check(zipped(tmp_path / "a.zip", entries, RawName)).inputs[0].name == "誠信/101.1"


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_LZMA])
def test_zips_inside_zips_and_folders(method, tmp_path):
    inner = zipped(tmp_path / "inner.zip", entries_of(FAULTY, "车站/"), method=method)
    (tmp_path / "folder").mkdir()
    zipped(tmp_path / "folder" / "outer.zip", {"inner.zip": inner.read_bytes()})
    report = check(tmp_path / "folder")
    assert (essence(report), report.findings[0].file) == (essence(check(FAULTY)), "outer.zip/inner.zip/101.1")


@posix
def test_gbk_names_left_by_unzip_are_read(tmp_path):
    shutil.copytree(FAULTY, tmp_path / os.fsdecode("北京".encode("gbk")))
    assert check(tmp_path).findings[0].file == "北京/101.1"


def test_paths_of_one_name_are_told_apart(tmp_path):
    for side, station in (("a", "101"), ("b", "102")):
        shutil.copytree(
            VALID, tmp_path / side / "map", ignore=lambda _, names, s=station: [n for n in names if s not in n]
        )
    report = check(tmp_path / "a" / "map", tmp_path / "b" / "map", tmp_path / "b" / "map" / "102.1")
    assert (report.verdict, report.inputs[0].name, len(report.inputs)) == ("conformant", "a/map/101.1", 6)


def test_several_standards_are_named(tmp_path):
    for standard in standards():
        shutil.copytree(CORPUS / standard.id / "valid" / "sample", tmp_path / standard.id)
    if len(standards()) > 1:
        with pytest.raises(CannotRun, match=r"several standards.*--standard"):
            check(tmp_path)
    for standard in standards():
        assert check(tmp_path, standard=standard.id).verdict == "conformant", standard.id


@posix
def test_links_are_not_followed_out_of_the_delivery(tmp_path):
    shutil.copy(VALID / "101.1", tmp_path)
    (tmp_path / "101.2").symlink_to(VALID / "101.2")
    (tmp_path / "more").symlink_to(VALID)
    (tmp_path / "loop").symlink_to(tmp_path / "loop")
    os.mkfifo(tmp_path / "101.3")
    report = check(tmp_path)
    assert ([file.name for file in report.inputs], report.verdict) == (["101.1"], "non-conformant")
    assert [each.name for each in report.unread] == ["101.2", "101.3", "loop", "more"]


def test_a_link_in_a_zip_is_not_made(tmp_path):
    def link_or_file(name):
        entry = zipfile.ZipInfo(name)
        entry.external_attr = (0o120777 if name == "103.1" else 0o100644) << 16
        return entry

    report = check(zipped(tmp_path / "a.zip", entries_of(VALID) | {"103.1": b"../x"}, link_or_file))
    assert (report.verdict, [each.name for each in report.unread]) == ("inconclusive", ["103.1"])


@pytest.mark.parametrize("name", ["../101.1", "a/../../101.1", "..\\101.1"])
def test_an_entry_that_leads_out_is_refused(name, tmp_path, scratch):
    with pytest.raises(CannotRun, match="leads out"):
        check(zipped(tmp_path / "a.zip", {name: b"x"}))
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.zip", "scratch"]


def test_unreadable_archives_say_why(tmp_path):
    data = zipped(tmp_path / "a.zip", entries_of(VALID)).read_bytes()
    flags = data.index(b"PK\1\2") + 8
    cases = {
        "cut.zip": (data[:-40], "damaged zip"),
        "flipped.zip": (data[:100] + bytes([data[100] ^ 1]) + data[101:], "damaged zip"),
        "locked.zip": (data[:flags] + b"\1" + data[flags + 1 :], "password"),
        "bzip2.zip": (
            zipped(tmp_path / "b.zip", entries_of(VALID), method=zipfile.ZIP_BZIP2).read_bytes(),
            "compression",
        ),
        "maps.rar": (b"Rar!\x1a\x07\x01\x00", "cannot open"),
    }
    for name, (content, said) in cases.items():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(CannotRun, match=said):
            check(tmp_path / name)


@pytest.mark.parametrize(
    ("limit", "value"),
    [("file-size", 1000), ("memory-file-size", 1000), ("unpacked-size", 5000), ("entries", 5), ("archive-depth", 0)],
)
def test_each_limit_is_named(limit, value, tmp_path, scratch):
    with pytest.raises(CannotRun, match=f"--limit {limit}=N"):
        check(zipped(tmp_path / "a.zip", entries_of(VALID)), limits=Limits().adjusted(limit, value))
    assert list(scratch.iterdir()) == []


def capped(**caps):
    import resource

    def apply():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        for name, value in caps.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (value, value))

    return apply


@posix
def test_bombs_are_refused_under_caps_on_memory_and_time(tmp_path, scratch):
    bomb = zipped(tmp_path / "bomb.zip", {"101.1": bytes(80 * 10**6)})
    liar = bytearray(bomb.read_bytes())
    struct.pack_into("<I", liar, liar.rindex(b"PK\1\2") + 24, 100)
    (tmp_path / "liar.zip").write_bytes(liar)
    nested = bomb
    for depth in range(4):
        nested = zipped(tmp_path / f"{depth}.zip", {"a.zip": nested.read_bytes()})
    with (tmp_path / "101.1").open("wb") as sparse:
        sparse.truncate(8 * 10**9)
    cases = {"bomb.zip": "unpack-ratio", "liar.zip": "damaged", "3.zip": "archive-depth", "101.1": "memory-file-size"}
    for name, said in cases.items():
        caps = capped(DATA=10**9, CPU=30, FSIZE=10**6)
        done = mapcert("check", tmp_path / name, preexec_fn=caps, env={"OPENBLAS_NUM_THREADS": "1"})
        assert (done.returncode, said in done.stderr, done.stderr.count("\n")) == (2, True, 1), done.stderr
    assert list(scratch.iterdir()) == []


@posix
def test_a_full_disk_leaves_no_half_report(tmp_path, scratch):
    (tmp_path / "report.html").write_text("earlier")
    done = mapcert("check", VALID, "--html", tmp_path / "report.html", preexec_fn=capped(FSIZE=40_000))
    assert (done.returncode, "Cannot write" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert (tmp_path / "report.html").read_text() == "earlier"
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["report.html", "scratch"]


@posix
@pytest.mark.parametrize(("sent", "jobs"), [(signal.SIGINT, 1), (signal.SIGINT, 2), (signal.SIGTERM, 1)])
def test_an_interrupted_check_leaves_nothing(sent, jobs, tmp_path, scratch):
    full = entries_of(CORPUS / "vstr021" / "valid" / "full")
    archive = zipped(
        tmp_path / "a.zip", {f"{n}{name[-2:]}": data for n in range(1, 200) for name, data in full.items()}
    )
    command = [sys.executable, "-m", "mapcert", "check", archive, "--out", tmp_path / "out", "--jobs", str(jobs)]
    default = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=default) as process:
        while len(list(scratch.glob("*/*.footprint"))) < 6 and process.poll() is None:
            time.sleep(0.02)
        os.killpg(process.pid, sent)
        said = process.stderr.read()
    assert (process.returncode, b"Traceback" in said) == (130, False), said
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.zip", "scratch"]


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_inputs_stay_untouched(standard, tmp_path):
    shutil.copytree(CORPUS / standard.id / "valid", tmp_path / "valid")
    paths = [tmp_path / "valid", *tmp_path.rglob("*")]
    for path in paths:
        path.chmod(0o555)
    before = {path: path.stat().st_mtime_ns for path in paths}
    assert check(tmp_path / "valid" / "sample").verdict == "conformant"
    assert {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")} == before
