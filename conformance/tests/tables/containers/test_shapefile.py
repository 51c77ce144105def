import struct

import pyarrow as pa
import pyogrio
import pytest
import shapely

from mapcert.support.errors import CannotRun
from mapcert.tables.containers.readers import shapefile
from tests.tables.containers.loaded import loaded
from tests.tables.containers.packed import dbf, point, polyline, shp_and_shx

FIELDS = [("弧段号码", "N", 10), ("名称", "C", 12)]
ROWS = [("4000000001", "长安街"), ("2", "乗")]
LINES = [polyline([(1, 2), (3, 4)]), polyline([(5, 6), (7, 8)])]
SHAPES = ["LINESTRING (1 2, 3 4)", "LINESTRING (5 6, 7 8)"]
SHP, SHX = shp_and_shx(LINES)
DBF = dbf(FIELDS, ROWS)


def load(folder, encoding=None, **parts):
    for suffix, data in ({"dbf": DBF, "shp": SHP, "shx": SHX} | parts).items():
        if data is not None:
            (folder / f"t.{suffix}").write_bytes(data)
    return loaded(folder, encoding=encoding)


def load_shapes(folder, records):
    shp, shx = shp_and_shx(records)
    return load(folder, dbf=dbf(FIELDS, ROWS[:1] * len(records)), shp=shp, shx=shx)


FORMS = {
    "gbk undeclared": {},
    "language byte": {"dbf": dbf(FIELDS, ROWS, language=0x4D)},
    "default language byte": {"dbf": dbf(FIELDS, ROWS, language=0x57)},
    "western language byte": {"dbf": dbf(FIELDS, ROWS, language=0x03)},
    **{f"cpg {name}": {"cpg": name.encode()} for name in ("GBK", "936", "ANSI 936\r\n", "gb2312", "OEM", "")},
    "padded with nul": {"dbf": dbf(FIELDS, ROWS, padding=b"\0")},
    "no end mark": {"dbf": DBF[:-1]},
    "no shx": {"shx": None},
    "upper case": {"shp": None, "SHP": SHP},
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_load_alike(tmp_path, form):
    table = load(tmp_path, **FORMS[form])
    assert (table.layers[0].columns, table.values, table.shapes) == (("弧段号码", "名称"), ROWS, SHAPES)
    assert (table["_problem"], table.problems) == ([None, None], [])


@pytest.mark.parametrize(("cpg", "codec"), [("UTF-8", "gbk"), ("1252", "gbk"), ("GBK", "utf-8"), ("88591", "utf-8")])
@pytest.mark.parametrize("heading", ["名称", "name"])
def test_a_wrong_cpg_is_overruled_with_a_warning(tmp_path, cpg, codec, heading):
    table = load(tmp_path, dbf=dbf([("id", "N", 10), (heading, "C", 12)], ROWS, codec), cpg=cpg.encode())
    assert (table.layers[0].columns[1], table.values) == (heading, ROWS)
    assert [(problem.file, problem.severity, problem.incomplete) for problem in table.problems] == [
        ("t.cpg", "warning", False)
    ]


def test_text_that_could_be_either_asks_for_the_setting(tmp_path):
    table = dbf([("name", "C", 4)], [("一路",), ("",)])
    with pytest.raises(CannotRun, match="text-encoding"):
        load(tmp_path, dbf=table)
    assert load(tmp_path, dbf=table, encoding="gb18030")["c0"] == ["一路", None]


@pytest.mark.parametrize(("codec", "width"), [("gbk", 5), ("utf-8", 7), ("utf-8", 8)])
def test_a_value_cut_inside_a_character(tmp_path, codec, width):
    table = load(tmp_path, dbf=dbf([("name", "C", width)], [("北京",), ("长安街",)], codec))
    assert (table["c0"], table["_problem"]) == (["北京", "长安"], [None, None])
    [message] = table.messages
    assert "column name is too narrow" in message
    assert "1 from row 2" in message


def test_a_dbf_alone(tmp_path):
    table = load(tmp_path, shp=None, shx=None)
    assert (table.values, table.layers[0].has_geometry, table.problems) == (ROWS, False, [])


@pytest.mark.parametrize(
    ("kind", "written", "text"),
    [
        ("N", "12.000000", "12"),
        ("N", "0.100000000000000006", "0.1"),
        ("N", "9007199254740993.00", "9007199254740993"),
        ("N", "024967", "024967"),
        ("N", "1,5", "1,5"),
        ("N", "****", None),
        ("N", "   .  ", None),
        ("F", "4.00000000000e+009", "4000000000"),
        ("L", "t", "1"),
        ("L", "?", None),
        ("D", "00000000", None),
        ("C", "12.0", "12.0"),
    ],
)
def test_types(tmp_path, kind, written, text):
    assert load(tmp_path, dbf=dbf([("id", kind, 20)], [(written,)] * 2))["c0"] == [text] * 2


def test_numbers_as_gdal_stores_them(tmp_path):
    table = pa.table({"id": [4_000_000_001, None], "width": [None, 3.3], "open": [True, False]})
    pyogrio.write_arrow(table, tmp_path / "t.dbf", driver="ESRI Shapefile")
    assert loaded(tmp_path).values == [("4000000001", None, "1"), (None, "3.3", "0")]


@pytest.mark.parametrize("rows", [1, 1000])
def test_deleted_records_leave_the_others_their_numbers_and_shapes(tmp_path, monkeypatch, rows):
    monkeypatch.setattr(shapefile, "BATCH_ROWS", rows)
    table = load(tmp_path, dbf=dbf(FIELDS, ROWS, deleted={0}))
    assert (table.values, table["_row"], table.shapes) == (ROWS[1:], [2], SHAPES[1:])
    assert table.messages == ["records marked as deleted were left out (1)"]


def test_empty_and_null_geometry_are_alike(tmp_path):
    table = load_shapes(tmp_path, [struct.pack("<i", 0), polyline(), point(float("nan"), float("nan")), LINES[0]])
    assert (table.shapes, table["_problem"]) == ([None, None, None, SHAPES[0]], [None] * 4)


def test_unreadable_shapes_spare_their_neighbours(tmp_path):
    many_points = LINES[0][:40] + struct.pack("<i", 2**31 - 1) + LINES[0][44:]
    late_part = LINES[0][:44] + struct.pack("<i", 1) + LINES[0][48:]
    table = load_shapes(tmp_path, [many_points, late_part, point(1, 2)[:-4], struct.pack("<i", 31), LINES[1]])
    assert (table["_problem"], table.shapes[-1]) == (["geometry"] * 4 + [None], SHAPES[1])


@pytest.mark.parametrize(
    ("kind", "given"),
    [("MultiPoint Z", "MULTIPOINT Z ((1 2 3), (4 5 6))"), ("Point Z", "POINT Z (1 2 3)")],
)
def test_points_with_heights(tmp_path, kind, given):
    table = pa.table({"id": [1], "shape": [shapely.from_wkt(given).wkb]})
    pyogrio.write_arrow(table, tmp_path / "t.shp", geometry_name="shape", geometry_type=kind, crs="EPSG:4490")
    assert loaded(tmp_path).shapes == [given]


def test_the_index_knows_the_order_after_an_edit(tmp_path):
    assert load(tmp_path, shx=SHX[:100] + SHX[108:] + SHX[100:108]).shapes == SHAPES[::-1]


def test_an_index_that_does_not_fit(tmp_path):
    table = load(tmp_path, shx=SHX[:-8])
    assert (table.shapes, table.messages) == (SHAPES, ["the index does not fit the .shp, which was read without it"])


@pytest.mark.parametrize(
    ("parts", "cause", "rows"),
    [
        ({"dbf": None}, "the .dbf that belongs to it is missing", 0),
        ({"shp": None}, "the .shp that belongs to it is missing", 0),
        ({"shp": b"x" * 200}, "no Shapefile header", 0),
        ({"dbf": DBF[:40]}, "no whole DBF header", 0),
        ({"dbf": DBF[:10] + b"\x09" + DBF[11:]}, "gives records 9 bytes, but its fields take 23", 0),
        ({"dbf": dbf([("name", "M", 10)], [("1",)] * 2)}, ".dbt/.fpt that belongs to it is missing", 0),
        ({"dbf": dbf([("name", "M", 10)], [("9",)] * 2), "dbt": bytes(600)}, "points to no text", 0),
        ({"dbf": DBF[:-5]}, "the header counts 2 records, but the file holds 1", 1),
        ({"dbf": DBF[:4] + b"\x01" + DBF[5:]}, "the header counts 1 records, but the file holds 2", 1),
        ({"dbf": dbf(FIELDS, ROWS * 2)}, "2 whole shapes for 4 records", 4),
        ({"shp": SHP[:-5]}, "1 whole shapes for 2 records", 2),
    ],
)
def test_damage_is_named_once(tmp_path, parts, cause, rows):
    table = load(tmp_path, **parts)
    [problem] = table.problems
    assert cause in str(problem.message)
    assert (problem.incomplete, len(table["_row"])) == (True, rows)


def test_a_text_field_wider_than_255_bytes(tmp_path):
    text = "路" * 200
    header = dbf([("name", "C", 0), ("id", "N", 2)], [])[:-1]
    header = header[:4] + struct.pack("<IHH", 1, len(header), 503) + header[12:48] + b"\xf4\x01" + header[50:]
    data = header + b" " + text.encode("gbk").ljust(500) + b" 7"
    assert load(tmp_path, "gb18030", dbf=data, shp=None, shx=None).values == [(text, "7")]


MEMO = "长安街\r\n很长".encode("gbk")


@pytest.mark.parametrize(
    ("version", "pointer", "parts"),
    [
        (0x83, "         1", {"dbt": bytes(512) + MEMO + b"\x1a\x1a"}),
        (0x8B, "0000000001", {"dbt": bytes(512) + b"\xff\xff\x08\0" + struct.pack("<I", 8 + len(MEMO)) + MEMO + b"x"}),
        (0xF5, "         8", {"fpt": struct.pack(">6xH504x2I", 64, 1, len(MEMO)) + MEMO + b"x"}),
        (0x30, "\x08\0\0\0", {"fpt": struct.pack(">6xH504x2I", 64, 1, len(MEMO)) + MEMO}),
    ],
    ids=["dBASE III", "dBASE IV", "FoxPro", "Visual FoxPro"],
)
def test_memos(tmp_path, version, pointer, parts):
    data = bytes([version]) + dbf([("name", "M", len(pointer))], [(pointer,), ("",)])[1:]
    table = load(tmp_path, dbf=data, **parts)
    assert (table["c0"], table.problems) == (["长安街\r\n很长", None], [])


@pytest.mark.parametrize(
    ("cpg", "codec", "name"),
    [
        ("Big-5", "big5", "中山北路"),
        ("EUC-KR", "euc-kr", "서울특별시"),
        ("949", "euc-kr", "서울"),
        ("koi8r", "koi8-r", "Москва"),
        ("SJIS", "cp932", "東京都"),
        ("ANSI 1251", "cp1251", "Москва"),
        ("88595", "iso8859-5", "Москва"),
        ("OEM 866", "cp866", "Тверь"),
        ("windows-1256", "cp1256", "شارع"),
        ("LDID/201", "cp1251", "Тверь"),
    ],
)
def test_the_code_page_that_a_cpg_names(tmp_path, cpg, codec, name):
    table = load(tmp_path, dbf=dbf([("name", "C", 20)], [(name,)] * 2, codec), cpg=cpg.encode())
    assert (table["c0"], table.problems) == ([name] * 2, [])


@pytest.mark.parametrize(
    "parts",
    [{"dbf": b"\x04" + DBF[1:]}, {"dbf": dbf([("id", "G", 10)], [("1",)] * 2)}, {"shp": SHP[:32] + b"\x1f" + SHP[33:]}],
    ids=["dBASE 7", "OLE objects", "MultiPatch"],
)
def test_a_dialect_that_is_not_read_is_no_fault(tmp_path, parts):
    assert [bool(problem.remedy) for problem in load(tmp_path, **parts).problems] == [True]
