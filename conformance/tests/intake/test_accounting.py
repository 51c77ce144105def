"""Each file beside a map is known by its content to be something else, or keeps the verdict open."""

import base64
import gzip
import hashlib
import io
import json
import random
import shutil
import zipfile

import pytest
from openpyxl import Workbook

from mapcert import CannotRun
from mapcert.core.delivery import DeliveredFile
from mapcert.intake.contents import content_of
from mapcert.intake.prose import Names
from tests.checking import check
from tools.corpus import CORPUS

STATIONS = CORPUS / "vstr021" / "valid" / "sample"
NAMES = ["北京/道路弧段.csv", "北京/道路结点.csv", "101.1", "101.2", "102.1"]
NOISE = random.Random(1).randbytes(600)
PROGRAM = b"MZ".ljust(60, b"\0") + b"\x40\0\0\0PE\0\0" + NOISE


def zipped(**entries):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return stream.getvalue()


def workbook(*rows):
    book, stream = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


HARMLESS = {
    "empty.txt": "",
    "说明.txt": "地图交付说明\r\n\r\n版本：2.1，2026-12-01\r\n电话 010 1234\r\n共 2 个, 请查收。\r\n".encode("gbk"),
    "README.md": "# Release 7\n\nRoads, nodes.\nSurveyed in May, June and July 2026.\n\n- 120 links\n- 80 nodes\n",
    "note.csv": "Dear colleagues, here is the map.\nThanks, and regards.\n",
    "VERSION": "7.2.1\n",
    "清单.csv": "序号,文件,字节,行数\n1,道路弧段.csv,1200,14\n2,道路结点.csv,300,9\n",
    "tables.txt": "道路弧段\t14\t1200\n道路结点\t9\t300\n".encode("utf-16"),
    "SHA256SUMS": "".join(f"{hashlib.sha256(name.encode()).hexdigest()} *{name}\n" for name in NAMES),
    "101.1.md5": hashlib.md5(b"").hexdigest(),
    "清单.xlsx": workbook(["交付清单"], ["序号", "文件", "字节"], [1, "道路弧段", 1200], [2, "道路结点", 300]),
    "manifest.json": json.dumps({"release": 7, "files": [{"name": name, "size": 12} for name in NAMES]}),
    "roads.shp.xml": "<?xml version='1.0'?><metadata><extent>1 2 3 4 5 6 7 8 9 10 11</extent></metadata>",
    "roads.prj": 'GEOGCS["CGCS2000",DATUM["D",SPHEROID["S",6378137.0,298.257222101]],UNIT["Degree",0.0174]]',
    "profile.toml": "version = 1\n[vstr021]\nchainage-tolerance = 0.5\nplace-tolerance = 2\n",
    "letter.docx": zipped(**{"word/document.xml": "<w/>"}),
    "letter.doc": b"\xd0\xcf\x11\xe0" + NOISE + "WordDocument".encode("utf-16-le"),
    "scan.dat": b"%PDF-1.7" + NOISE,
    "viewer.exe": PROGRAM,
    "files.json": json.dumps([{"name": name, "size": 12} for name in NAMES]),
    "schema.sql": "CREATE TABLE roads (\n  id integer,\n  shape geometry(LINESTRING, 4490)\n);\n",
    "junction.png": b"\x89PNG" + NOISE,
    "auditor.pub": f"-----BEGIN PUBLIC KEY-----\n{base64.encodebytes(NOISE).decode()}",
}
ANY_MAP = {
    "more.rar": b"Rar!\x1a\x07\x00",
    "README.pdf": b"Rar!\x1a\x07\x00",
    "more.docx": zipped(**{"103.1": NOISE}),
    "more.bak": NOISE,
    "photo.jpg": NOISE,
    "more.7z": b"",
    "more.txt": base64.encodebytes(NOISE),
    "more.hex": "".join(f":10{n:04X}00{NOISE[n : n + 17].hex().upper()}\n" for n in range(0, 160, 16)),
    "more.c": "".join(", ".join(f"0x{byte:02x}" for byte in NOISE[n : n + 12]) + ",\n" for n in range(0, 96, 12)),
    "more.json": '{"format": "mapcert-dump", "version": 1, "standard": "vstr021"}',
    "more.exe": PROGRAM + b"Rar!\x1a\x07\x01\x00" + NOISE,
    "more.asc": f"-----BEGIN PGP MESSAGE-----\n\n{base64.encodebytes(NOISE).decode()}",
    "more.csv": f"version https://git-lfs.github.com/spec/v1\noid sha256:{'ab' * 32}\nsize 12345\n",
    "download.csv": "<html><body>Please log in</body></html>",
    "download.7z": "Not Found\n",
    "line2.bin": "Not Found\n",
    "notes": gzip.compress(NOISE),
}
TABLES = {
    "README.txt": "MapID,ID,Kind\n595672,14,77\n595672,15,1\n",
    "part2": "14,1,2,77,0\n",
    "names.csv": "id,name\nA1,长安街\nA2,建国路\n",
    "roads.txt": 'x;"LINESTRING (116 39, 117 40)"\n',
    "points.xyz": "116.1 39.9\n116.2 39.8\n",
    "roads.sql": "INSERT INTO roads VALUES (14, 'a');\n",
    "roads.json": json.dumps([{"id": n, "kind": 77, "from": n, "to": n + 1} for n in range(5)]),
    "roads.xml": "<rows>" + "<row id='14' kind='77'><to>3</to></row>" * 5 + "</rows>",
    "dump.sql": "-- A table\n" * 9000 + "COPY roads (id, kind) FROM stdin;\n14\t77\n",
    "one.json": json.dumps({"RECORDS": [{"id": 14, "kind": 77}]}),
    "shape.json": json.dumps({"id": "a", "shape": "POINT (116 40)"}),
    "one.xml": "<?xml version='1.0' encoding='GBK'?><dataroot><row><id>14</id><kind>77</kind></row></dataroot>",
    "roads.kml": "<?xml version='1.0'?><!-- <html> --><kml/>",
    "roads.tab": "!table\n!version 300\n",
    "roads.xls": "<html><table><tr><td>14</td></tr></table></html>",
    "roads.mdb": b"\0\1\0\0Standard Jet DB" + NOISE,
    "roads.xlsx": workbook(["ID", "Kind"], [14, 77]),
    "cut.xlsx": workbook(["ID", "Kind"], [14, 77])[:900],
    "pictures.csv": "id,image\n" + "".join(f"{n},道路弧段.csv\n" for n in range(9)),
}


def written(folder, name, content):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return DeliveredFile(name, folder / name, (folder / name).stat().st_size)


@pytest.mark.parametrize(
    ("name", "content", "tabular"),
    [
        pytest.param(name, content, tabular, id=f"{tabular}-{name}")
        for files, tabular in ((HARMLESS, None), (ANY_MAP, False), (TABLES, True))
        for name, content in files.items()
    ],
)
def test_a_file_is_known_by_its_content(name, content, tabular, tmp_path):
    found = content_of(written(tmp_path, name, content), Names(NAMES))
    assert (found and found.is_tabular) == tabular


@pytest.mark.parametrize(
    ("name", "content", "is_known"),
    [("a.ID.atx", NOISE, True), ("A.ain", NOISE, True), ("b.ain", NOISE, False), ("a.ain", b"Rar!" + NOISE, False)],
    ids=range(4),
)
def test_an_index_is_known_beside_its_shapefile(name, content, is_known, tmp_path):
    assert (content_of(written(tmp_path, name, content), Names(["a.dbf", name])) is None) == is_known


@pytest.fixture
def stations(tmp_path):
    return shutil.copytree(STATIONS, tmp_path / "map")


def test_beside_a_binary_map_only_what_could_be_one_is_unread(stations):
    for name, content in (TABLES | {"more.bak": NOISE}).items():
        written(stations, name, content)
    report = check(stations)
    assert (report.verdict, [each.name for each in report.unread]) == ("inconclusive", ["more.bak"])
    assert set(report.ignored) == set(TABLES)


def test_beside_a_map_of_tables_documents_change_nothing_and_a_layer_is_one_entry(tmp_path):
    folder = shutil.copytree(CORPUS / "gbt35645" / "valid" / "sample", tmp_path / "map")
    for name, content in HARMLESS.items():
        if name not in ("SHA256SUMS", "manifest.json"):
            written(folder, name, content)
    for name, content in {"more/roads.mdb": TABLES["roads.mdb"], "more/roads.ldb": NOISE}.items():
        written(folder, name, content)
    report = check(folder)
    assert (report.verdict, [each.name for each in report.unread]) == ("inconclusive", ["more/roads.mdb"])


@pytest.mark.parametrize("name", ["._103.1", "Thumbs.db", "~$notes.xlsx", ".git/more", "__MACOSX/more"])
def test_a_name_does_not_make_litter(name, stations):
    written(stations, name, NOISE)
    assert check(stations).verdict != "conformant"


def test_a_repository_is_litter(stations):
    written(stations, ".git/HEAD", "ref: refs/heads/main\n")
    written(stations, ".git/objects/ab/cdef", NOISE)
    report = check(stations)
    assert (report.verdict, report.ignored) == ("conformant", (".git",))


def test_an_unread_file_does_not_hide_an_error(tmp_path):
    folder = shutil.copytree(CORPUS / "vstr021" / "invalid" / "two-points-swapped", tmp_path / "map")
    written(folder, "more.bak", NOISE)
    assert check(folder).exit_code() == 1


def test_where_nothing_is_recognised_the_refusal_says_what_was_not_read(tmp_path):
    written(tmp_path, "roads.mdb", TABLES["roads.mdb"])
    with pytest.raises(CannotRun, match=r"holds no map.*roads\.mdb was not read"):
        check(tmp_path)
