import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mapcert.core.options import Options
from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits
from mapcert.tables.containers import batch
from mapcert.tables.containers.loading import row_problem
from tests.tables.containers.loaded import layers_of, loaded

CLEAN = '弧段号码,名称,mesh,WKT\n4000000001,长安街,024967,"LINESTRING (116 39, 117 40)"\n2,,12.0,\n'
VALUES = [("4000000001", "长安街", "024967"), ("2", None, "12.0")]
SHAPES = ["LINESTRING (116 39, 117 40)", None]


def load_csv(folder, text, options=None, **settings):
    (folder / "t.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return loaded(folder, options, **settings)


def separated(separator):
    return CLEAN.replace(", ", "~").replace(",", separator).replace("~", ", ")


FORMS = {
    "plain": CLEAN,
    **{codec: CLEAN.encode(codec) for codec in ("utf-8-sig", "gbk", "gb18030", "utf-16", "utf-16-be", "utf-32")},
    "marked gb18030": ("\ufeff" + CLEAN).encode("gb18030"),
    "tabs": separated("\t"),
    "semicolons": separated(";"),
    "bars in gbk": separated("|").encode("gbk"),
    "blanks around separators": separated(" , "),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line break": CLEAN.rstrip(),
    "ctrl-z": CLEAN + "\x1a",
    "title": '道路表 "2024,,,\n\n' + CLEAN,
    "separator hint": "sep=;\n" + separated(";"),
    "empty rows": CLEAN.replace("\n", '\n\n,,,\n "", \n'),
    "padded header": CLEAN.replace("mesh,WKT", " MESH , wkt "),
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "separator closes rows": CLEAN.replace("\n", ",\n").replace("WKT,", "WKT"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_load_alike(tmp_path, form):
    table = load_csv(tmp_path, FORMS[form])
    assert (table.values, table.shapes, table["_row"]) == (VALUES, SHAPES, [1, 2])
    assert (table["_problem"], table.problems) == ([None, None], [])
    assert table.layers[0].columns[:2] == ("弧段号码", "名称")


def test_lines_count_titles_empty_rows_and_quoted_breaks(tmp_path):
    table = load_csv(tmp_path, 'title\r\nid,name\r\n\r\n1,"a\r\n""b"""\r\n2,5" pipe\r\n')
    assert table.values == [("1", 'a\r\n"b"'), ("2", '5" pipe')]
    assert (table["_line"], table["_problem"]) == ([4, 6], [None, None])


@pytest.mark.parametrize("block", [7, 1 << 20])
def test_bad_rows_keep_their_place_and_spare_their_neighbours(tmp_path, monkeypatch, block):
    monkeypatch.setattr(batch, "BATCH_BYTES", block)
    table = load_csv(tmp_path, 'id,name\n1,a\n2\n3,b,c\n4,"open\n5,"fine"\n6,"a"b\n7,x,\n8,"cut\n9,z\n')
    assert table["c0"] == list("123456789")
    assert table["_problem"] == [None, "cells", "cells", "quote", None, "quote", "cells", "quote", None]
    assert table["_line"] == list(range(2, 11))
    assert "3 values for 2 columns" in str(row_problem("cells", table["_detail"][2]))


@settings(max_examples=60)
@given(
    rows=st.lists(st.tuples(*[st.text('a路," \n\r;', max_size=5)] * 2), max_size=8),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    codec=st.sampled_from(["utf-8", "gbk", "utf-16"]),
    block=st.sampled_from([5, 31, 4096]),
)
def test_reads_what_pythons_csv_module_writes(tmp_path_factory, rows, quoting, codec, block):
    text = io.StringIO()
    csv.writer(text, quoting=quoting).writerows([("id", "名称", "name"), *((i, *row) for i, row in enumerate(rows))])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batch, "BATCH_BYTES", block)
        table = load_csv(tmp_path_factory.mktemp("csv"), text.getvalue().encode(codec))
    assert table.values == [(str(i), *(cell.strip() or None for cell in row)) for i, row in enumerate(rows)]
    assert not any(table["_problem"])


def test_geometry_longer_than_a_spreadsheet_cell(tmp_path):
    line = "LINESTRING (" + ", ".join(f"{x} 1" for x in range(30_000)) + ")"
    assert load_csv(tmp_path, f'id,WKT\n1,"{line}"\n').shapes == [line]


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("point(1 2)", "POINT (1 2)"),
        ("POINT\xa0(1\xa02)", "POINT (1 2)"),
        ("POINT (+1 2e1)", "POINT (1 20)"),
        ("LINESTRING(1 2 3, 4 5 6)", "LINESTRING Z (1 2 3, 4 5 6)"),
        ("POINT ZM (1 2 3 4)", "POINT Z (1 2 3)"),
        ("POINT M (1 2 4)", "POINT (1 2)"),
        ("SRID=4490;MULTIPOINT (1 2)", "POINT (1 2)"),
        ("0101000020E6100000000000000000F03F0000000000000040", "POINT (1 2)"),
        ("POINT EMPTY", None),
        ("MULTIPOLYGON EMPTY", None),
    ],
)
def test_spellings_of_geometry(tmp_path, text, shape):
    table = load_csv(tmp_path, f'id,WKT\n1,"{text}"\n')
    assert (table.shapes, table["_problem"]) == ([shape], [None])


@pytest.mark.parametrize("text", ["POINT (1.2.3)", "POINT (1-2)", "LINESTRING (1 2, 3", "LINESTRING (1 2, 3 4 5)", "7"])
def test_unreadable_geometry_is_flagged(tmp_path, text):
    table = load_csv(tmp_path, f'id,WKT\n1,"{text}"\n2,POINT (1 2)\n')
    assert (table["_problem"], table["_detail"][0], table.shapes) == (["geometry", None], text, [None, "POINT (1 2)"])


def test_gbk_that_starts_far_down_the_file(tmp_path):
    assert load_csv(tmp_path, ("id,name\n" + "1,a\n" * 40_000 + "2,长安街\n").encode("gbk")).values[-1][1] == "长安街"


@pytest.mark.parametrize(("most", "stray"), [("utf-8", "gbk"), ("gbk", "utf-8")])
def test_a_row_in_another_encoding_is_flagged(tmp_path, most, stray):
    table = load_csv(tmp_path, "id,name\n1,长安街\n2,中关村\n".encode(most) + "3,北京\n".encode(stray))
    assert (table["c1"][:2], table["_problem"]) == (["长安街", "中关村"], [None, None, "encoding"])


@pytest.mark.parametrize(
    ("name", "codec"), [("一路", "gb18030"), ("Café Zürich", "windows-1252"), ("中山北路", "big5")]
)
def test_an_encoding_that_cannot_be_told_asks_for_the_setting(tmp_path, name, codec):
    data = f"id,name\n1,{name}\n".encode(codec)
    with pytest.raises(CannotRun, match=r"t\.csv.*text-encoding"):
        load_csv(tmp_path, data)
    assert load_csv(tmp_path, data, encoding=codec)["c1"] == [name]


@pytest.mark.parametrize(("name", "codec"), [("Ребу Визедо", "cp1251"), ("東京都のビル", "cp932")])
def test_a_foreign_code_page_is_not_taken_for_chinese(tmp_path, name, codec):
    with pytest.raises(CannotRun, match="text-encoding"):
        load_csv(tmp_path, f"id,name\n1,{name}\n".encode(codec))


@pytest.mark.parametrize("name", ["Café", "30°", "Ürümqi", "ئۈرۈمچى", "Москва", "𠮷", "·" + "𠮷（" * 200])
def test_utf8_without_chinese(tmp_path, name):
    assert load_csv(tmp_path, f"id,name\n1,{name}\n")["c1"] == [name]


def test_a_value_past_the_limit_is_flagged_and_withheld(tmp_path):
    table = load_csv(tmp_path, f"id,name\n1,{'路' * 11}\n2,{'路' * 10}\n", Options(limits=Limits(string_length=10)))
    assert (table["_problem"], table["_detail"], table["c1"]) == (["length", None], ["11", None], [None, "路" * 10])


def test_a_line_past_the_limit_stops_the_run(tmp_path):
    with pytest.raises(CannotRun, match="memory-file-size"):
        load_csv(tmp_path, "id,name\n" + "x" * 2000, Options(limits=Limits(memory_file_size=1000)))


def test_unknown_columns_are_still_listed(tmp_path):
    (tmp_path / "t.csv").write_text("a;b;c\n1;2,5;3\n")
    assert layers_of(tmp_path)[0].columns == ("a", "b", "c")


@pytest.mark.parametrize("others", ["", "2,长安街\n3,中关村\n"])
@pytest.mark.parametrize("heading", ["名称", "name"])
def test_gbk_that_is_also_utf8_is_left_alone(tmp_path, heading, others):
    assert len("榄村东".encode("gbk").decode()) == 2
    table = load_csv(tmp_path, f"id,{heading}\n1,榄村东\n{others}".encode("gbk"))
    assert (table["c1"][0], any(table["_problem"])) == ("榄村东", False)
