"""Design tables as people keep them."""

from pathlib import Path

import openpyxl
import pytest

from mapcert.intake.chainages import chainage_in, parse_chainage
from mapcert.intake.grids import Layout, read_tables
from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits

LAYOUT = Layout(
    headings={"station": ("车站",), "name": ("名称",), "chainage": ("里程",)},
    is_table=lambda keys: "name" in keys and "chainage" in keys,
)
SIGNALS = [("甲", "X", 1_234_500), ("甲", "S", 1_300_050)]


def signals(path):
    rows = read_tables(path, LAYOUT, Limits()).rows
    return [(row["station"], row["name"], chainage_in(row, "chainage")) for row in rows]


def test_an_old_workbook_with_a_title_and_merged_cells():
    assert signals(Path(__file__).parent / "files" / "signals.xls") == SIGNALS


def test_a_workbook_is_known_by_its_content(tmp_path):
    book = openpyxl.Workbook()
    for row in ([], ["", "车站", "名称", "里程"], ["", "甲", "X", 12345], ["", None, "S", "K13+000.5"]):
        book.active.append(row)
    book.active.merge_cells("B3:B4")
    book.create_sheet("空")
    book.save(tmp_path / "a.xls")
    assert signals(tmp_path / "a.xls") == SIGNALS


def test_a_cell_in_the_far_corner_is_past_the_limit(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(CannotRun, match="entries"):
        signals(tmp_path / "a.xlsx")


@pytest.mark.parametrize("data", [b"PK\x03\x04 no more", b"\xd0\xcf\x11\xe0" + bytes(600)])
def test_a_damaged_workbook_is_refused(tmp_path, data):
    (tmp_path / "a.xls").write_bytes(data)
    with pytest.raises(CannotRun, match="not a readable workbook"):
        signals(tmp_path / "a.xls")


def test_dittos_footers_and_rows_under_no_header(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("甲;XF;K11+000\n车站;名称;里程\n甲;X;K12+345\n同上;S;DK13+000,5\n编制者：;;\n", encoding="gb18030")
    assert signals(path) == SIGNALS
    assert read_tables(path, LAYOUT, Limits()).strays == {"a.csv": [1]}
    path.write_text("车站,名称,里程\n同上,X,K12+345\n", encoding="utf-8")
    with pytest.raises(CannotRun, match="row 2, column 车站"):
        signals(path)


@pytest.mark.parametrize(
    ("text", "centimetres"),
    [("K0+000", 0), ("右ZDK12＋345.67", 1_234_567), ("12,345.6 m", 1_234_560), ("K12", None), ("9" * 40, None)],
)
def test_chainages(text, centimetres):
    assert parse_chainage(text) == centimetres
