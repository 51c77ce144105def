import pytest

from mapcert.support.errors import CannotRun
from mapcert.tables.containers import batch
from tests.tables.containers.loaded import layers_of, loaded

HEADER = (
    'Version 300\nCharset "WindowsSimpChinese"\nDelimiter ","\nColumns 2\n  弧段号码 Integer\n  名称 Char(20)\nData\n\n'
)
OBJECTS = "Point 116 39\n    Symbol (35,0,12)\nPline 2\n1 2\n3 4\n    Pen (1,2,0)\n"
ROWS = '4000000001,"长安街"\n024967,"乗"\n'
MIF = HEADER + OBJECTS


def load(folder, mif=MIF, mid=ROWS, codec="gbk", names=("t.mif", "t.mid"), **settings):
    for name, text in zip(names, (mif, mid), strict=True):
        if text is not None:
            (folder / name).write_bytes(text.encode(codec))
    return loaded(folder, **settings)


FORMS = {
    "gbk as declared": {},
    "gbk under neutral": {"mif": MIF.replace("WindowsSimpChinese", "Neutral")},
    "gbk under latin": {"mif": MIF.replace("SimpChinese", "Latin1")},
    "no charset": {"mif": MIF.replace('Charset "WindowsSimpChinese"\n', "")},
    "utf-8 under chinese": {"codec": "utf-8"},
    "marked utf-8": {"codec": "utf-8-sig"},
    "utf-16": {"codec": "utf-16"},
    "default tab": {"mif": MIF.replace('Delimiter ","\n', ""), "mid": ROWS.replace(",", "\t")},
    "written tab": {"mif": MIF.replace('","', '"\t"'), "mid": ROWS.replace(",", "\t")},
    "semicolon": {"mif": MIF.replace('","', '";"'), "mid": ROWS.replace(",", ";")},
    "all char": {"mif": MIF.replace("Integer", "Char(10)"), "mid": '"4000000001","长安街"\n"024967","乗"\n'},
    "decimal": {"mif": MIF.replace("Integer", "Decimal (10, 0)")},
    "index": {"mif": MIF.replace("Columns", "Index 1,2\nUnique 1\nColumns")},
    "crlf": {"mif": MIF.replace("\n", "\r\n"), "mid": ROWS.replace("\n", "\r\n")},
    "upper case": {"mif": MIF.upper(), "names": ("T.MIF", "t.Mid")},
    "one line an object": {"mif": HEADER + "point 116 39\npline 2 1 2 3 4"},
    "empty last lines": {"mif": MIF + "\n\n", "mid": ROWS + "\n\n"},
    "transform": {"mif": HEADER.replace("Columns", "Transform 2, 0, 0, 1\nColumns") + "Point 58 38\nLine .5 1 1.5 3\n"},
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_load_alike(tmp_path, form):
    table = load(tmp_path, **FORMS[form])
    assert table.layers[0].columns == ("弧段号码", "名称")
    assert table.values == [("4000000001", "长安街"), ("024967", "乗")]
    assert table.shapes == ["POINT (116 39)", "LINESTRING (1 2, 3 4)"]
    assert (table["_line"], table["_problem"], table.problems) == ([1, 2], [None, None], [])


@pytest.mark.parametrize(("mid", "rows"), [(ROWS + '3,""\n', 3), ('1,""\n', 1), ("", 0)])
def test_more_or_fewer_rows_than_objects(tmp_path, mid, rows):
    table = load(tmp_path, mid=mid)
    assert len(table.values) == rows
    assert table.messages == [f"the .mid has {rows} rows for 2 objects in the .mif, so they cannot be paired"]
    assert table.problems[0].mispaired


SHAPES = {
    "None": None,
    "Line 1 2 3 4": "LINESTRING (1 2, 3 4)",
    "Pline\n2\n1 2\n3e0 4\nSmooth": "LINESTRING (1 2, 3 4)",
    "Pline Multiple 2\n2\n1 2\n3 4\n2\n5 6\n7 8": "MULTILINESTRING ((1 2, 3 4), (5 6, 7 8))",
    "Multipoint 2\n1 2 3 4": "MULTIPOINT ((1 2), (3 4))",
    'Point 1 2\nSymbol ("点 Line.bmp",0,12,0)': "POINT (1 2)",
    "Region 1\n3\n0 0\n1 0\n1 1\nBrush (2,0,0)\nCenter 0.7 0.3": "POLYGON ((0 0, 1 0, 1 1, 0 0))",
    "Region 2\n4\n2 1 3 1 3 2 2 1\n4\n0 0 9 0 9 9 0 0": "POLYGON ((0 0, 9 0, 9 9, 0 0), (2 1, 3 1, 3 2, 2 1))",
}
UNREADABLE = [
    "Point 1",
    "Point 1 x",
    "Point 1,5 2,5",
    "Pline 3\n1 2\n3 4",
    "Pline 1\n1 2\n3 4",
    "Pline 99999999999\n1 2",
    "Region -1",
    "Ellipse 1 2 3 4",
    'Text\n"Point 1 2"\n1 2 3 4\nFont ("Arial",0,0,0)',
    "Collection 2\nPline 2\n1 2\n3 4\nMultipoint 1\n1 2",
]


@pytest.mark.parametrize("block", [11, 1 << 20])
def test_objects_sound_and_unreadable(tmp_path, monkeypatch, block):
    monkeypatch.setattr(batch, "BATCH_BYTES", block)
    objects = [*SHAPES, *UNREADABLE, "Point 5 6"]
    table = load(tmp_path, HEADER + "\n".join(objects), '1,""\n' * len(objects))
    assert table.shapes == [*SHAPES.values(), *[None] * len(UNREADABLE), "POINT (5 6)"]
    assert table["_problem"] == [None] * len(SHAPES) + ["geometry"] * len(UNREADABLE) + [None]
    assert (table["_detail"][len(SHAPES)], table.problems) == ("Point 1", [])


def test_a_bad_row_keeps_its_object(tmp_path):
    table = load(tmp_path, mid='1,"a",3\n2,"b"\n')
    assert (table["_problem"], table.shapes[1], table.problems) == (["cells", None], "LINESTRING (1 2, 3 4)", [])


@pytest.mark.parametrize(("mid", "has_geometry"), [(ROWS, False), ("", True)])
def test_without_objects(tmp_path, mid, has_geometry):
    table = load(tmp_path, HEADER, mid)
    assert (table.layers[0].has_geometry, len(table.values), table.problems) == (has_geometry, mid.count("\n"), [])


def test_logical_columns(tmp_path):
    assert load(tmp_path, MIF.replace("Integer", "Logical"), 'T,"T"\nF,""\n').values == [("1", "T"), ("0", None)]


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"mid": None}, "the .mid that belongs to it is missing"),
        ({"mif": None}, "the .mif that belongs to it is missing"),
        ({"mif": ""}, "the file is empty"),
        ({"mif": HEADER.replace("Data", "")}, "no MIF header that ends in the line Data"),
        ({"mif": MIF.replace("Columns 2", "Columns two")}, "line 4 of the MIF header cannot be read"),
        ({"mif": MIF.replace("Columns 2", "Columns 3")}, "line 7 of the MIF header is no column name"),
        ({"mif": HEADER + "1 2\n" + OBJECTS}, "does not start with an object"),
    ],
)
def test_damage_is_named(tmp_path, files, cause):
    [problem] = load(tmp_path, **files).problems
    assert cause in str(problem.message)
    assert problem.incomplete


def test_western_text_under_neutral_asks_for_the_setting(tmp_path):
    mif = MIF.replace("WindowsSimpChinese", "Neutral").replace("弧段号码", "id").replace("名称", "name")
    files = {"mif": mif, "mid": '1,"Café"\n2,"Zürich"\n', "codec": "cp1252"}
    with pytest.raises(CannotRun, match="text-encoding"):
        load(tmp_path, **files)
    assert load(tmp_path, **files, encoding="windows-1252")["c1"] == ["Café", "Zürich"]


def test_a_coordinate_system_over_two_lines(tmp_path):
    load(tmp_path, MIF.replace("Columns", "CoordSys Earth Projection 1, 0\n  Bounds (0, 0) (180, 90)\nColumns"))
    assert layers_of(tmp_path)[0].crs == "OGC:CRS84"
