"""7z, tar, gzip and the rarer parts of zip, under the same limits as any zip."""

import gzip
import io
import shutil
import struct
import tarfile
import zipfile
import zlib

import py7zr
import pytest

from mapcert import CannotRun
from mapcert.support.limits import Limits
from tests.checking import check
from tests.intake.test_intake import FAULTY, VALID, entries_of, essence
from tools.exports import packed

each_kind = pytest.mark.parametrize("kind", ["7z", "tar", "tar.gz", "tar.bz2", "tar.xz", "zip"])


def saved(path, content):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    return path


@each_kind
def test_an_archive_gives_the_findings_of_its_folder(kind, tmp_path):
    archive = saved(tmp_path / f"河北.{kind}", packed(entries_of(FAULTY, "车站/"), kind))
    assert essence(check(archive)) == essence(check(tmp_path)) == essence(check(FAULTY))
    assert check(archive).findings[0].file == "101.1"


def test_files_that_were_compressed_one_by_one_stay_together(tmp_path):
    for name, content in entries_of(FAULTY).items():
        saved(tmp_path / f"{name}.gz", gzip.compress(content))
    assert essence(check(tmp_path)) == essence(check(FAULTY))


@each_kind
@pytest.mark.parametrize(("limit", "value"), [("unpacked-size", 5000), ("entries", 5), ("archive-depth", 0)])
def test_the_limits_hold(kind, limit, value, tmp_path):
    with pytest.raises(CannotRun, match=f"--limit {limit}=N"):
        check(saved(tmp_path / f"a.{kind}", packed(entries_of(VALID), kind)), limits=Limits().adjusted(limit, value))


def test_a_bomb_is_stopped(tmp_path):
    with pytest.raises(CannotRun, match="unpack-ratio"):
        check(saved(tmp_path / "a.gz", gzip.compress(bytes(70 * 10**6))))


@pytest.mark.parametrize("kind", ["tar", "zip"])
def test_an_entry_that_leads_out_is_refused(kind, tmp_path):
    with pytest.raises(CannotRun, match="leads out"):
        check(saved(tmp_path / "in" / f"a.{kind}", packed({"../101.1": b"x"}, kind)))
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


@pytest.mark.parametrize("kind", ["7z", "tar", "tar.gz", "tar.xz"])
def test_an_archive_that_is_cut_short_is_refused_alone_and_unread_among_others(kind, tmp_path):
    data = packed(entries_of(FAULTY), kind)
    archive = saved(shutil.copytree(VALID, tmp_path / "map") / f"more.{kind}", data[: len(data.rstrip(b"\0")) // 2])
    with pytest.raises(CannotRun, match="damaged archive"):
        check(archive)
    report = check(archive.parent)
    assert (report.verdict, [each.name for each in report.unread]) == ("inconclusive", [archive.name])


def test_a_locked_7z_says_so(tmp_path):
    with py7zr.SevenZipFile(tmp_path / "a.7z", "w", password="secret") as archive:
        archive.writestr(b"x", "101.1")
    with pytest.raises(CannotRun, match="password"):
        check(tmp_path / "a.7z")


@pytest.mark.parametrize("kind", [tarfile.SYMTYPE, tarfile.LNKTYPE, tarfile.FIFOTYPE])
def test_a_link_in_a_tar_is_not_made(kind, tmp_path):
    link = tarfile.TarInfo("103.1")
    link.type, link.linkname = kind, "../x"
    with tarfile.open(saved(tmp_path / "a.tar", packed(entries_of(VALID), "tar")), "a") as archive:
        archive.addfile(link, io.BytesIO())
    report = check(tmp_path / "a.tar")
    assert (report.verdict, [each.name for each in report.unread]) == ("inconclusive", ["103.1"])


@pytest.mark.parametrize(("old_name", "folder"), [("{}", "车站"), ("renamed", "__")])
def test_the_unicode_path_counts_unless_the_entry_was_renamed(old_name, folder, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("readme.md", "")
        for name, content in entries_of(VALID).items():
            entry = zipfile.ZipInfo(f"__/{name}")
            body = struct.pack("<BI", 1, zlib.crc32(old_name.format(entry.filename).encode())) + f"车站/{name}".encode()
            entry.extra = struct.pack("<HH", 0x7075, len(body)) + body
            archive.writestr(entry, content)
    assert check(tmp_path / "a.zip").inputs[0].name == f"{folder}/101.1"
