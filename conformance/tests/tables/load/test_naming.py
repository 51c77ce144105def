"""Which table a file is, and which column a heading."""

import pytest

from mapcert.support.errors import CannotRun
from tests.checking import check, findings_of
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")

STANDARD_HEADER = "结点号码,邮政编码,名称,结点坐标"
BAD_LABEL = [("value-length", "node 1", "名称")]


def nodes(folder, name, header=STANDARD_HEADER):
    """A file with one fault, which shows that it was read as the table of nodes."""
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(f"{header}\n1,100080,far too long,POINT (116 40)\n", encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("道路结点表.CSV", STANDARD_HEADER),
        ("NODE.csv", "ID, PostCode ,label,WKT"),
        ("道路结点_605602.csv", "结点 号码,邮政编码,名称,geometry"),
        ("node/part-0.csv", "id,postcode,label,geometry"),
        ("export.csv", STANDARD_HEADER),
    ],
)
def test_table_is_recognised(name, header, tmp_path):
    assert toy.summary(check(nodes(tmp_path, name, header))) == BAD_LABEL


def test_aliases_name_tables_and_columns(tmp_path):
    aliases = {"N*": "道路结点", "node.NodeID": "id", "*.Zip": "邮政编码", "N*.Name": "label"}
    nodes(tmp_path, "Nbeijing.csv", "NODEID,zip,Name,WKT")
    assert toy.summary(toy.check(tmp_path, settings={"aliases": aliases})) == BAD_LABEL


def test_aliases_may_be_written_as_dotted_keys(tmp_path):
    (tmp_path / "profile.toml").write_text('[toy.aliases]\nnode.NodeID = "id"\n')
    nodes(tmp_path / "map", "node.csv", "NodeID,postcode,label,WKT")
    assert toy.summary(check(tmp_path / "map", profile=tmp_path / "profile.toml")) == BAD_LABEL


@pytest.mark.parametrize(("aliases", "hint"), [({"N": "nodes"}, "node"), ({"node.Zip": "postcod"}, "postcode")])
def test_alias_for_nothing_is_refused_with_a_hint(aliases, hint, tmp_path):
    with pytest.raises(CannotRun, match=f"Did you mean {hint}\\?"):
        toy.check(nodes(tmp_path, "node.csv"), settings={"aliases": aliases})


def test_misspelt_column_gets_a_hint(tmp_path):
    report = toy.check(nodes(tmp_path, "node.csv", "结点号码,邮政编号,名称,结点坐标"))
    [finding] = findings_of(report, "columns-present")
    assert (finding.column, finding.severity) == ("邮政编码", "error")
    assert "邮政编号" in finding.message


def test_column_given_twice_is_an_error(tmp_path):
    draft = toy.only("node")
    draft.headings["node.again"] = "LABEL"
    assert toy.summary(toy.check(tmp_path, draft)) == [("columns-present", "道路结点.csv", "名称")]


@pytest.mark.parametrize("header", ["结点号码,邮政编码,x,结点坐标", "id,postcode,label,geometry"])
def test_table_that_may_be_the_standards_is_never_passed_over(header, tmp_path):
    toy.write(toy.only("link"), tmp_path)
    report = toy.check(nodes(tmp_path, "more.csv", header))
    assert (report.verdict, toy.summary(report)) == ("inconclusive", [("table-known", "more", None)])


def test_an_unknown_table_with_data_is_unread(tmp_path):
    toy.write(toy.only("node"), tmp_path)
    report = toy.check(nodes(tmp_path, "invoice.csv", "id,price,vat,geometry"))
    assert (report.verdict, [each.name for each in report.unread]) == ("inconclusive", ["invoice.csv"])


def test_names_that_collide_in_a_dbf_are_told_apart_by_order(tmp_path):
    draft = toy.only("limit_row")
    draft.container = "shapefile"
    draft["limit_row"][0]["vehicles"] = 8
    report = toy.check(tmp_path, draft)
    [note] = findings_of(report, "columns-known")
    assert note.message.endswith("matched by their order: 交通路径指引限速, 交通路径指引车辆")
    assert [(each.object, each.column) for each in report.findings if each is not note] == [
        ("limit_row 11", "交通路径指引车辆")
    ]


def test_broken_database_may_hold_what_is_missing(tmp_path):
    draft = toy.only("link")
    del draft.tables["node"]
    draft.tails["more.gpkg"] = b"SQLite format 3\0" + b"\xff" * 84
    assert toy.summary(toy.check(tmp_path, draft)) == [("file-readable", None, None)]


@pytest.mark.parametrize("table", ["sign", "zone"])
@pytest.mark.parametrize("name", ["HAD_Sign", "HADSign"])
def test_columns_decide_between_tables_whose_names_differ_in_underscores(table, name, tmp_path):
    draft = toy.only(table)
    draft[table][0]["geometry"] = None
    (toy.write(draft, tmp_path) / f"{toy.SCHEMAS[table].name}.csv").rename(tmp_path / f"{name}.csv")
    assert [finding.table for finding in toy.check(tmp_path).findings] == [toy.SCHEMAS[table].name]
