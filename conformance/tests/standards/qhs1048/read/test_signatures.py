"""What a file is taken for, by its own content and by the files beside it."""

import math
import struct
import zipfile

import pytest

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.standards.qhs1048.codes import TAGS, Form
from mapcert.standards.qhs1048.read.files.glimpse import glimpses
from mapcert.standards.qhs1048.read.files.signatures import signature_of
from mapcert.standards.qhs1048.read.files.signatures.binary import binary_signature
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.read.files.variants import (
    are_degrees,
    is_small,
    likely_attributes,
    likely_border,
    likely_coordinates,
)
from mapcert.standards.qhs1048.read.recognition import recognise
from tests.standards.qhs1048.by_hand import (
    ATTRIBUTES,
    SQUARE,
    altered,
    binary_header,
    database,
    part,
    profile,
    rows,
    saved,
    string,
    wells,
    workbook,
)

BORDER, FIELDS, POINTS = Form.BORDER, Form.BINARY_ATTRIBUTES, Form.BINARY_COORDINATES
A = SQUARE[0]


def integer(*values, order="<"):
    return struct.pack(order + "i" * len(values), *values)


def fields(count, *names, kind=0):
    return integer(count) + b"".join(string(name) + integer(kind) for name in names)


def counted(count, value):
    return integer(count) + value[4:]


def tags(count):
    return "".join(tag.ljust(4) for tag in TAGS[7 : 7 + count]).encode()


BINARY = {
    "the first tag alone": (integer(0) + b"LOLA", POINTS, True),
    "nine tags": (bytes(4) + tags(9), POINTS, True),
    "eight tags": (bytes(4) + tags(8), None, False),
    "tags that end at byte 400": (bytes(366) + tags(9), POINTS, True),
    "tags that end past it": (bytes(367) + tags(9), None, False),
    "an integer before the first double": (b"x" * 46 + bytes(2) + tags(9), POINTS, True),
    "no integer before the first double": (b"x" * 47 + bytes(2) + tags(9), None, False),
    "a header's length and half a tag": (integer(280) + b"LOL", POINTS, False),
    "a header's length and another tag": (integer(284) + b"ABCD", None, False),
    "another length": (integer(285), None, False),
    "one field": (fields(1, "A"), FIELDS, True),
    "one field, and a record like another": (fields(1, "A", "B"), FIELDS, True),
    "three fields of nine": (fields(9, "A", "B", "C"), FIELDS, True),
    "two fields of nine": (fields(9, "A", "B"), FIELDS, False),
    "no fields": (integer(0, 0), None, False),
    "a name of 255 bytes": (fields(1, "A" * 255), FIELDS, True),
    "a name of 256 bytes": (fields(1, "A" * 256), None, False),
    "an unknown name of a wrong kind": (fields(1, "A", kind=5), None, False),
    "a known name of a wrong kind": (fields(1, "ID", kind=5), FIELDS, False),
    "a known name of 63 bytes": (fields(1, "ID".ljust(63), kind=5), FIELDS, False),
    "a known name of 64 bytes": (fields(1, "ID".ljust(64), kind=5), None, False),
    "a known name said to be one byte": (integer(1, 1) + b"ID", None, False),
    "one point": (part([A]), BORDER, True),
    "one point on a whole degree, with an unknown keyword": (part([A], "abc"), BORDER, True),
    "two parts of big-endian floats": (part([A], code="f", order=">") * 2, BORDER, True),
    "a keyword, and nothing after it": (fields(1, "类型:正断层"), BORDER, True),
    "a keyword in text": (b"12345678" + "类型".encode("gbk"), None, False),
    "a cut line": (part(SQUARE)[:-1], BORDER, False),
    "a line and a spare byte": (part(SQUARE) + b"\1", BORDER, True),
    "one point of a line": (counted(1, part(SQUARE)), BORDER, True),
    "no points of a line": (counted(0, part(SQUARE)), BORDER, False),
    "a point and a spare byte": (part([A]) + b"\1", BORDER, False),
    "a point of floats and a spare byte": (part([A], code="f") + b"\1", None, False),
    "a point, and no count": (counted(0, part([A])), None, False),
    "a step just under ten degrees": (part([A, (129.5, 47.5)]) + b"\1", BORDER, True),
    "a step of ten degrees": (part([A, (120, 48)]) + b"\1", BORDER, False),
    "a step to the equator": (part([(120, 1), (120, 0)]) + b"\1", BORDER, False),
    "a step off the earth": (part([(179, 1), (181, 1)]) + b"\1", BORDER, False),
    "a damaged line with an unknown description": (part(SQUARE, "\1") + b"\1", None, False),
    "a second part off the earth": (part([A]) + part([(999, 999)]), BORDER, False),
}


@pytest.mark.parametrize("case", BINARY)
def test_binary_data_is_known_by_its_first_bytes(case):
    data, form, is_certain = BINARY[case]
    assert binary_signature(data, len(data)) == (Signature(form, certain=is_certain) if form else None)


def test_the_limits_of_small_counts_and_of_degrees():
    assert [is_small(count) for count in (0, 1, 65535, 65536)] == [False, True, True, False]
    assert all(map(are_degrees, ([], [0, 0], [0, 2e-9, -180])))
    assert not any(map(are_degrees, ([1e-9, 5, 6], [5, 6, 180.5], [5, math.nan, 6])))


@pytest.mark.parametrize(
    ("changes", "order"),
    [
        ({}, "little"),
        *(({offset: integer(1, order=">")}, "big") for offset in (0, 8, 16, 24, 32, 40)),
        *(({48: struct.pack(">d", radius)}, "big") for radius in (6_000_000.5, 6_999_999.5)),
        *(({60: struct.pack(">d", radius)}, "little") for radius in (6e6, 7e6)),
    ],
)
def test_each_code_and_radius_votes_on_the_byte_order(changes, order):
    data = bytearray(284)
    for offset, value in changes.items():
        data[offset : offset + len(value)] = value
    assert likely_coordinates(glimpses(bytes(data))).order == order


@pytest.mark.parametrize(("count", "length"), [(3, 0), (0, 4), (3, 4)])
def test_either_count_of_an_attribute_file_tells_its_byte_order(count, length):
    assert likely_attributes(glimpses(integer(count, length, order=">"))).order == "big"


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (part([A], order=">"), ("big", "double")),
        (part([A], code="f"), ("little", "float")),
        # These bytes are the same number in either order, so the count decides.
        (integer(1, 0, order=">") + b"\x42\0\0\x42" * 2, ("big", "float")),
        (part([A], "x" * 32767), ("little", "double")),
        (part([A], "x" * 32768), None),
        (part([(0, 0)]), None),
    ],
    ids=range(6),
)
def test_a_borders_variant_puts_its_first_point_on_earth(data, expected):
    likely = likely_border(glimpses(data))
    assert (likely and (likely[0].order, likely[1])) == expected


def test_a_glimpse_reads_only_what_is_there():
    view = glimpses(part([A], "ab") + part([(1, 2), (3, 4)], "c"))[0]
    assert (view.end_of_part("double"), view.end_of_part("double", 26), view.end_of_part("float")) == (26, 67, 18)
    assert (view.num_points(26), view.len_description(26), view.point("double")) == (2, 1, [120, 38])
    assert (view.point("double", 1, 26), view.point("double", 2, 26)) == ([3, 4], [])
    assert [glimpses(integer(5, 6)[:end])[0].len_description() for end in (7, 8)] == [-1, 6]
    assert glimpses(integer(1, -1) + bytes(32))[0].point("double") == []
    assert glimpses(ATTRIBUTES)[0].first_name() == b"NAME"
    assert [glimpses(binary_header()[:end])[0].coordinate_header().lola.value for end in (3, 11, 12)] == [0, 0, 1]


def delivered_file(path, named=False):
    return DeliveredFile(path.name, path, path.stat().st_size, named)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("signatures")


UNKNOWN = Signature(None, certain=False, is_foreign=False, is_text=False, is_keyed=False)
FOREIGN, NOTE = Signature(is_foreign=True), Signature(is_text=True)
COORDINATES = Signature(Form.TEXT_COORDINATES, certain=True, is_text=True)
EXPORT = Signature(Form.CSV_EXPORT, certain=True, is_text=True)
TABLE = Signature(Form.TEXT_ATTRIBUTES, is_text=True)
KEYED = Signature(Form.TEXT_ATTRIBUTES, is_text=True, is_keyed=True)
CERTAIN = Signature(Form.TEXT_ATTRIBUTES, certain=True, is_text=True, is_keyed=True)
KEYS = "NAME: a\nOBJID: 1\nNSEG: 1\nNP: 1\n"
CONTENTS = {
    "empty": ("", UNKNOWN),
    "blank": (" \n\n", NOTE),
    "a picture": (b"\x89PNG....", FOREIGN),
    "Parquet": (b"PAR1\x15", FOREIGN),
    "a shapefile's mark as a count": (integer(9994, 0, order=">") + part(SQUARE, order=">")[8:], Signature(BORDER)),
    "a log.db-wal": (b"\x37\x7f\x06\x82" + bytes(8), FOREIGN),
    "a cleared log.db-journal": (bytes(28) + b"\1", FOREIGN),
    "no cleared log.db-journal": (bytes(27) + b"\1\1", UNKNOWN),
    "a log by another name": (b"\x37\x7f\x06\x82" + bytes(8), UNKNOWN),
    "a control character in the first four": ("abc\1", UNKNOWN),
    "three control characters after them": ("abcd\1\1\1", NOTE),
    "four control characters in the first 256": ("a" * 252 + "\1" * 4, UNKNOWN),
    "the fourth after them": ("a" * 253 + "\1" * 4, NOTE),
    "a schema with borders": (b"\1CREATE TABLE a (BORDERCOORDINATE)", Signature(Form.SQLITE, certain=True)),
    "another schema": (b"\1CREATE TABLE a (b)", UNKNOWN),
    "borders without a schema": (b"\1BorderCoordinate", UNKNOWN),
    "the first parameter": ("\nLOLA: 1\nx\n", COORDINATES),
    "four keywords": (KEYS + "x\n" * 3, COORDINATES),
    "four keywords and as much prose": (KEYS + "x\n" * 4, NOTE),
    "four keywords and points": (KEYS + "1,2\n" + "x\n" * 4, COORDINATES),
    "three keywords": (KEYS.replace("NP", "NSEG"), NOTE),
    "the fourth keyword on the fortieth line": ("1\n" * 36 + KEYS, COORDINATES),
    "the fourth keyword after it": ("1\n" * 37 + KEYS, NOTE),
    "a keyword on the hundredth line": ("\n" * 96 + KEYS, COORDINATES),
    "a keyword after it": ("\n" * 97 + KEYS, NOTE),
    "JSON": ('{"ID": 1, "Name": 2}', FOREIGN),
    "Markdown within 4096 characters": ("x" * 4092 + "\n```", FOREIGN),
    "Markdown after them": ("x" * 4093 + "\n```", NOTE),
    "an export": ("ID;BorderCoordinate\n", EXPORT),
    "a Chinese export": ("编号,边界坐标\n", EXPORT),
    "a list of fields": ("BorderCoordinate,image\nIsFill,bit\n", TABLE),
    "styles of BasinAppend.csv": ("Opacity,x\n", EXPORT),
    "styles of no graphics table": ("Opacity,IsFill\n", TABLE),
    "one title of BasinAppend.csv": ("Opacity\n", TABLE),
    "no styles of BasinAppend.csv": ("ID,Name\n", KEYED),
    "no titles of BasinAppend.csv": ("a\n", NOTE),
    "three titles, two of them telling": ("NAME,TYPEID,CenterX\n", CERTAIN),
    "three titles, one of them telling": ("ID,NAME,TYPEID\n", KEYED),
    "two telling titles": ("OBJID,TYPEID\n", KEYED),
    "two known words of three": ("ID NAME other\n", KEYED),
    "three known words of five": ("ID NAME TYPEID and others\n", NOTE),
    "a sentence with commas": ("Name, and so on.\n", NOTE),
    "a sentence with commas, twice": ("One, two.\nThree, four.\n", NOTE),
    "one column": ("a\nb\n", NOTE),
    "titles alone": ("a,b\n", NOTE),
    "a regular first row": ("a,b\n1,2\nx\nx\n", TABLE),
    "most rows with commas": ("a,b,c\nx\n1,2\n1,2\n", TABLE),
    "half of the rows with commas": ("a,b,c\nx\n1,2\n", NOTE),
    "most rows with all tabs": ("a\tb\tc\nx\n1\t2\t3\n1\t2\t3\n", TABLE),
    "most rows with some tabs": ("a\tb\tc\nx\n1\t2\n1\t2\n", NOTE),
    "two columns of one length": ("aa bb\n1  2 \n", TABLE),
    "two trimmed columns": ("aa bb\n1  2\n", NOTE),
    "three trimmed columns, in half of the rows": ("aa bb cc\n11 22 3\nx\n", TABLE),
    "three trimmed columns, in a third": ("aa bb cc\n11 22 3\nx\nx\n", NOTE),
    "columns that begin late": ("aa bb cc\n1   2  333\n", NOTE),
    "columns that begin early": ("aa bb cc\n1 22 33\n", NOTE),
}


@pytest.mark.parametrize("case", CONTENTS)
def test_a_file_is_known_by_its_content(case, folder):
    content, expected = CONTENTS[case]
    assert signature_of(delivered_file(saved(folder, case.split()[-1], content))) == expected


@pytest.mark.parametrize(("blank", "expected"), [(32768 - 4, COORDINATES), (32768 - 3, NOTE)])
def test_only_the_first_32_kib_are_looked_at(blank, expected, folder):
    assert signature_of(delivered_file(saved(folder, "long", " " * (blank - 1) + "\nLOLA: 1\n"))) == expected


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("CREATE TABLE a (BorderCoordinate)", Signature(Form.SQLITE, certain=True)),
        ("CREATE TABLE a (RectLeftX, RectTopY, CenterX)", Signature(Form.SQLITE, certain=True)),
        ("CREATE TABLE a (RectLeftX, CenterX, Name)", FOREIGN),
        ("CREATE TABLE aAppend (ID, Name)", FOREIGN),
        ("CREATE TABLE aAppend (Opacity)", Signature(Form.SQLITE, certain=True)),
        ("CREATE TABLE a (x, BorderCoordinate AS (x) STORED)", Signature(Form.SQLITE, certain=True)),
        ("CREATE TABLE a (x, BorderCoordinate AS (x) VIRTUAL)", FOREIGN),
        ("CREATE VIEW a AS SELECT 1 AS BorderCoordinate", UNKNOWN),
    ],
)
def test_a_database_is_known_by_its_stored_columns(script, expected, tmp_path):
    assert signature_of(delivered_file(altered(tmp_path / "a.db", script))) == expected


def test_a_workbook_is_known_by_its_titles(tmp_path):
    def signature(*titles):
        return signature_of(delivered_file(workbook(tmp_path / "a.xlsx", {"a": [titles]})))

    assert signature("ID", "边界坐标") == Signature(Form.WORKBOOK, certain=True)
    assert signature("RectLeftX", "RectRightX", "RectTopY") == Signature(Form.WORKBOOK)
    assert signature("ID", "Name") == FOREIGN


@pytest.mark.parametrize(
    ("member", "lead", "is_ours"),
    [
        ("xl/sharedStrings.xml", 1 << 18, True),
        ("xl/worksheets/sheet1.xml", (1 << 18) - 16, True),
        ("xl/worksheets/sheet1.xml", (1 << 18) - 15, False),
        ("word/document.xml", 0, False),
        ("content.xml", 0, False),
    ],
)
def test_a_broken_workbook_is_ours_if_its_strings_or_first_rows_have_a_title(member, lead, is_ours, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook")
        archive.writestr(member, " " * lead + "BorderCoordinate")
    expected = Signature(Form.WORKBOOK, certain=True) if is_ours else FOREIGN
    assert signature_of(delivered_file(tmp_path / "a.xlsx")) == expected


@pytest.mark.parametrize(
    "data",
    [
        b"PK\3\4BorderCoordinate",
        b"\xd0\xcf\x11\xe0BorderCoordinate",
        b"\xd0\xcf\x11\xe0BorderCoordinate" + "WordDocument Workbook".encode("utf-16-le"),
    ],
    ids=["no archive", "no workbook", "a document"],
)
def test_another_container_is_foreign_whatever_it_mentions(data, folder):
    assert signature_of(delivered_file(saved(folder, "a.bin", data))) == FOREIGN


MAP = {"Well.xy": wells("1,甲,120 2,乙,121")}
NO_COORDINATES = {"Well.val": part(SQUARE)}
JUNK, PROSE = b"\1\2\3\4\5\6\7\1\2", "Mapped in spring.\n"
NUMBERS = "1\n" + "120.5 38.5\n" * 3


@pytest.mark.parametrize(
    ("name", "content", "beside", "how", "belongs"),
    [
        ("a.foo", JUNK, MAP, "", False),
        ("Well.foo", JUNK, MAP, "", True),
        ("WellAppend.foo", JUNK, MAP, "", True),
        ("a.xy", JUNK, MAP, "", True),
        ("a.dat", JUNK, MAP, "", True),
        ("a.dat", JUNK, {}, "", False),
        ("Well.dbf", JUNK, MAP, "", False),
        ("Well.xy2", b"%PDF", MAP, "", False),
        ("a.foo", JUNK, {}, "asked", True),
        ("a.foo", JUNK, MAP, "asked", False),
        ("a.foo", JUNK, MAP, "asked named", True),
        ("a.foo", JUNK, MAP, "named", False),
        ("a.foo", part(SQUARE)[:-1], {}, "", True),
        ("a.xy", "12345678", MAP, "", True),
        ("a.xy", "123456789", MAP, "", False),
        ("a.foo", PROSE, {}, "asked", False),
        ("a.foo", PROSE, {}, "named", False),
        ("a.foo", PROSE, {}, "asked named", True),
        ("Well.foo", PROSE, MAP, "", False),
        ("Well.prn", PROSE, MAP, "", True),
        ("Well.foo", NUMBERS, MAP, "", True),
        ("Well.txt", NUMBERS, MAP, "", False),
        ("a.foo", NUMBERS, MAP, "", False),
        ("a.csv", rows("NAME,T a,b"), {}, "", False),
        ("a.csv", rows("NAME,T a,b"), {}, "asked", True),
        ("a.log", rows("NAME,T a,b"), {}, "asked", False),
        ("a.csv", rows("NAME,T a,b"), MAP, "", True),
        ("a.csv", rows("NAME,T a,b"), NO_COORDINATES, "", False),
        ("Well.csv", rows("S,T a,b"), NO_COORDINATES, "", True),
        ("a.csv", rows("S,T a,b"), MAP, "", False),
        ("a.csv", rows("S,T a,b"), MAP, "stated", True),
        ("a.csv", rows("S,T a,5 b,6"), MAP, "", True),
        ("a.csv", rows("S,T 甲,b"), MAP, "", True),
        ("a.csv", rows("S,T 甲,b c,d"), MAP, "", True),
        ("a.csv", rows("S,T 甲,b c,d e,f"), MAP, "", False),
        ("a.log", rows("NAME,T 1,b 2,d"), MAP, "", False),
        ("a.log", rows("NAME,T 甲,b"), MAP, "", True),
        ("a.log", rows("NAME,T"), MAP, "", False),
        ("a.csv", rows("NAME,T Well.xy,b"), MAP, "", False),
        ("a.csv", rows("NAME,T Well.xy,b c,d"), MAP, "", True),
        ("a.csv", rows("NAME,T Well.xy,b a.csv,d e,f"), MAP, "", False),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_file_in_no_certain_form_belongs_by_what_is_beside_it(name, content, beside, how, belongs, folder):
    others = tuple(delivered_file(saved(folder, *each)) for each in beside.items())
    file = delivered_file(saved(folder, name, content), "named" in how)
    settings = profile(file_pairs={name: []}) if how == "stated" else profile()
    claim = recognise(Delivery((*others, file)), settings, "asked" in how)
    assert (claim.certain, claim.possible) == (others, (file,) if belongs else ())


def test_a_workbook_of_attributes_belongs_only_to_its_graphics_table(tmp_path):
    book = delivered_file(workbook(tmp_path / "Basin.xlsx", {"a": [["RectLeftX", "RectRightX", "RectTopY"]]}))
    for name, belongs in (("BasinAppend", True), ("Basin", False), ("TrapAppend", False)):
        other = delivered_file(database(tmp_path / f"{name}.db"))
        assert recognise(Delivery((book, other)), profile(), False).possible == ((book,) if belongs else ())
