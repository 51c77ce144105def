"""Every table and row is read, is known by its content to be something else, or keeps the verdict open."""

import sqlite3
import tomllib
from contextlib import closing

import pytest

from mapcert.core.profile import Profile
from mapcert.support.errors import CannotRun
from tests.checking import check
from tests.tables import toy
from tests.tables.containers.packed import dbf

pytestmark = pytest.mark.usefixtures("toy_standard")


def written(folder, container="csv"):
    draft = toy.only("link", "limit_row")
    draft.container = container
    return toy.write(draft, folder)


def database(folder, script, container="sqlite"):
    with closing(sqlite3.connect(next(written(folder, container).iterdir()))) as connection:
        connection.executescript(script)
    return folder


def outcome(report):
    return report.verdict, [each.name for each in report.unread]


@pytest.mark.parametrize("prefix", ["se", "idx", "gpkg", "wms", "stored", "rtree"])
def test_a_table_named_like_bookkeeping_is_read(tmp_path, prefix):
    script = f"CREATE TABLE {prefix}_道路结点 AS SELECT 9 id, 100080 邮政编码, 'too long' 名称, 'POINT (116 40)' wkt"
    assert toy.summary(toy.check(database(tmp_path, script))) == [("value-length", "node 9", "名称")]


@pytest.mark.parametrize(
    ("script", "unread"),
    [
        ("CREATE TABLE se_roads AS SELECT 1 a, 77 b", "se_roads"),
        ("CREATE TABLE layer_styles AS SELECT 1 a, 77 b", "layer_styles"),
        ("CREATE TABLE ids AS SELECT 14 a", "ids"),
        ("CREATE VIEW v AS SELECT 14 a, 77 b", "v"),
        ("CREATE VIEW v AS SELECT 结点号码 FROM 道路结点 UNION SELECT 9", "v"),
        ("CREATE VIEW node AS SELECT * FROM 道路结点", "node"),
        ("CREATE VIEW wide AS SELECT * FROM 道路弧段 WHERE 道路幅宽 > 5", None),
        ("CREATE TABLE styles AS SELECT 1 id, '道路弧段' f_table_name, '<qgis/>' styleQML", None),
        ("CREATE TABLE list (name, rows); INSERT INTO list VALUES ('道路弧段', 3), ('道路结点', 4)", None),
        ("CREATE TABLE note AS SELECT '请查收。' text", None),
        ("CREATE TABLE spare (a, b); ANALYZE; CREATE VIRTUAL TABLE r USING rtree(id, x0, x1)", None),
    ],
)
def test_other_tables_are_judged_by_content(tmp_path, script, unread):
    expected = ("inconclusive", [f"map.sqlite:{unread}"]) if unread else ("conformant", [])
    assert outcome(toy.check(database(tmp_path, script))) == expected


@pytest.mark.parametrize("table", ["roads", "node_2"])
def test_a_profile_leaves_out_one_table(tmp_path, table):
    script = f"CREATE TABLE {table} AS SELECT 1 id, 2 postcode, 'too long' label, 'x' geometry"
    report = check(database(tmp_path, script), profile=Profile(leave_out=[f"map.sqlite:{table}"]))
    assert (report.verdict, report.findings, report.left_out) == ("conformant", (), (f"map.sqlite:{table}",))


@pytest.mark.parametrize(
    ("rows", "unread"), [([("道路弧段.csv", "3"), ("道路结点.csv", "4")], []), ([("14", "77")], ["x.dbf"])]
)
def test_a_lone_dbf_is_judged_by_content(tmp_path, rows, unread):
    (written(tmp_path) / "x.dbf").write_bytes(dbf([("A", "C", 20), ("B", "C", 4)], rows, language=0x4D))
    assert outcome(toy.check(tmp_path))[1] == unread


@pytest.mark.parametrize("table", ["道路结点", "道路弧段限制"])
@pytest.mark.parametrize("above", [1, 3])
def test_rows_above_the_header_are_unread_and_blamed_for_nothing(tmp_path, table, above):
    path = written(tmp_path) / f"{table}.csv"
    header, *rows = path.read_text("utf-8").splitlines(keepends=True)
    path.write_text("".join([*rows[:above], header, *rows[above:]]), "utf-8")
    report = toy.check(tmp_path)
    assert (outcome(report), report.findings) == (("inconclusive", [path.name]), ())


def test_a_block_of_titles_is_no_data(tmp_path):
    path = written(tmp_path) / "道路结点.csv"
    path.write_text(
        "2024 年结点表,,,\n版本,2,,\n制表,张三,日期,2024-01-02\nNo,Zip,Text,Where\n" + path.read_text("utf-8"), "utf-8"
    )
    assert toy.check(tmp_path).verdict == "conformant"


@pytest.mark.parametrize("name", ["道路结点_2.csv", "xab.txt"])
def test_a_part_without_its_header_is_unread_and_blamed_for_nothing(tmp_path, name):
    path = written(tmp_path) / "道路结点.csv"
    *first, last = path.read_text("utf-8").splitlines(keepends=True)
    path.write_text("".join(first), "utf-8")
    (tmp_path / name).write_text(last, "utf-8")
    report = toy.check(tmp_path)
    assert (outcome(report), report.findings) == (("inconclusive", [name]), ())


def test_a_mid_without_its_mif_is_an_error_under_any_name(tmp_path):
    (tmp_path / "Rhebei.mid").write_bytes((written(tmp_path, "mif") / "道路弧段.mid").read_bytes())
    assert toy.summary(toy.check(tmp_path)) == [("file-readable", "Rhebei.mid", None)]


@pytest.mark.parametrize("name", ["说明.txt", "道路结点_说明.txt"])
@pytest.mark.parametrize("ending", ["", "联系人见合同。\n"])
def test_a_covering_note_that_lists_headings_is_no_table(tmp_path, name, ending):
    (written(tmp_path) / name).write_text(f"字段如下：\n结点号码,邮政编码,名称,结点坐标\n{ending}", "utf-8")
    report = toy.check(tmp_path)
    assert (report.verdict, report.ignored) == ("conformant", (name,))


def test_a_wildcard_takes_only_layers_whose_columns_fit(tmp_path):
    (written(tmp_path) / "道路弧段.csv").rename(tmp_path / "Rcity.csv")
    (tmp_path / "R_LName.csv").write_text("ID,Route_ID,Seq\n11,5,1\n12,5,2\n")
    report = toy.check(tmp_path, settings={"aliases": {"R*": "link"}})
    assert (outcome(report), report.findings) == (("inconclusive", ["R_LName.csv"]), ())


def test_the_advised_profile_makes_the_map_known(tmp_path):
    (tmp_path / "Rcity.v2.csv").write_text(
        'LinkID,SnodeID,EnodeID,Kind,Widths,LaneNum,Region_ID,Shape\n1,1,2,77,5.5,2,0,"LINESTRING (116 40, 117 40)"\n'
    )
    (tmp_path / "Ncity.csv").write_text(
        "PID,Post_Code,Labels,WKT\n1,100080,a,POINT (116 40)\n2,100080,b,POINT (117 40)\n"
    )
    with pytest.raises(CannotRun, match="holds no map") as refusal:
        check(tmp_path)
    advice = refusal.value.advice
    assert "  Ncity.csv: PID, Post_Code, Labels, WKT" in advice
    profile = Profile(tomllib.loads("\n".join(advice[advice.index("[toy.aliases]") :])))
    assert toy.summary(check(tmp_path, profile=profile)) == [("value-code", "link 1", "道路种别")]
