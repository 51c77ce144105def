"""What a delivery must hold, and what it may leave out."""

import pytest

from mapcert.core.report import Scope
from mapcert.support.errors import CannotRun
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import errors, findings_of, result_of
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")


def outcome(report):
    rules = [(rule.id, rule.status, rule.not_checked) for rule in report.rules]
    return report.verdict, report.findings, rules, report.clauses, report.scope


@pytest.mark.parametrize("table", toy.SCHEMAS.tables)
def test_an_empty_table_is_an_absent_one(table, tmp_path):
    emptied, deleted = toy.build(), toy.build()
    emptied.tables[table] = []
    del deleted.tables[table]
    assert outcome(toy.check(tmp_path / "a", emptied)) == outcome(toy.check(tmp_path / "b", deleted))


@pytest.mark.parametrize(("table", "severity"), [("node", "error"), ("link", "error"), ("zone", "warning")])
def test_a_table_that_values_refer_to_is_missed_once(table, severity, tmp_path):
    draft = toy.build()
    del draft.tables[table]
    found = [(each.rule, each.table, each.severity) for each in toy.check(tmp_path, draft).findings]
    assert found == [("toy.table-present", toy.SCHEMAS[table].name, severity)]


def test_a_table_that_may_be_among_the_unread_is_not_missed(tmp_path):
    draft = toy.only("link")
    del draft.tables["node"]
    draft.tails["N.csv"] = b"NID,SHAPE\n1,POINT (116.001 40)\n2,POINT (116.002 40)\n"
    report = toy.check(tmp_path, draft, settings={"required-tables": ["node"]})
    assert (report.verdict, errors(report)) == ("inconclusive", [])


@pytest.mark.parametrize(
    ("name", "verdict"),
    [("道路结点_2.rar", "inconclusive"), ("道路结点.mdb", "inconclusive"), ("x.rar", "non-conformant")],
)
def test_rows_are_not_missed_where_an_unread_file_is_named_after_their_table(name, verdict, tmp_path):
    draft = toy.only("link")
    draft["node"].pop()
    (toy.write(draft, tmp_path) / name).write_bytes(b"Rar!\x1a\x07\x00")
    assert toy.check(tmp_path).verdict == verdict


def test_nor_where_it_is_found_unread_only_by_a_later_rule(tmp_path):
    draft = toy.only("link")
    draft["node"].pop()
    draft.tails["道路结点_2.csv"] = b"NID,SHAPE\n1,POINT (116.001 40)\n"
    assert toy.check(tmp_path, draft).verdict == "inconclusive"


def test_signs_alone_are_no_map(tmp_path):
    draft = TablesDraft({"sign": [row | {"owner": "铁路"} for row in toy.build()["sign"]]})
    report = toy.check(tmp_path, draft)
    assert (report.verdict, report.findings, report.scope) == (
        "inconclusive",
        (),
        Scope(themes=("signs",), tables=1, of=5),
    )
    assert "道路弧段" in result_of(report, "map-present").not_checked[0]


def test_a_self_sufficient_subset_is_conformant_with_its_scope(tmp_path):
    draft = toy.only("link")
    draft.tables["zone"] = []
    report = toy.check(tmp_path, draft)
    assert (report.verdict, report.findings, report.scope) == (
        "conformant",
        (),
        Scope(themes=("roads",), tables=2, of=5),
    )


@pytest.mark.parametrize(("emptied", "warnings"), [(2, 0), (3, 1)])
def test_columns_that_are_empty_throughout_are_one_warning(emptied, warnings, tmp_path):
    draft = toy.only("link")
    for row in draft["link"][:emptied]:
        row.update(kind=None, lanes=None, width=None)
    findings = toy.check(tmp_path, draft).findings
    assert [(each.rule, each.severity) for each in findings] == [("toy.columns-filled", "warning")] * warnings
    assert all(each.message.endswith(": 道路种别, 总车道数") for each in findings)


@pytest.mark.parametrize(
    ("condition", "column", "status"),
    [
        ("width > lanes * 9", "width", "not-applicable"),
        ("width > lanes * 9", "lanes", "not-applicable"),
        ("region = 7 AND lanes = 2", "lanes", "not-applicable"),
        ("coalesce(width, kind) > lanes", "lanes", "passed"),
    ],
)
def test_a_rule_that_compared_no_row_has_not_passed(condition, column, status, tmp_path):
    draft = toy.only("link")
    for row in draft["link"]:
        row["width"] = None
    report = toy.check(tmp_path, draft, probe=lambda tables: tables.where("link", condition, "", column=column))
    assert (result_of(report, "probe").status, result_of(report, "value-precision").status) == (
        status,
        "not-applicable",
    )


@pytest.mark.parametrize("name", ["limit_row", "道路弧段限制表", "R_Limit"])
def test_a_required_table_has_rows(name, tmp_path):
    settings = {"required-tables": [name, "link"], "aliases": {"R_LIMIT": "limit_row"}}
    draft = toy.only("limit_row")
    assert toy.check(tmp_path / "a", draft, settings=settings).findings == ()
    draft["limit_row"].clear()
    [finding] = toy.check(tmp_path / "b", draft, settings=settings).findings
    assert (finding.rule, finding.severity, finding.table) == ("toy.required-tables", "error", "道路弧段限制")


@pytest.mark.parametrize("name", ["link.region", "弧段表.区划号码", "R.ADMIN"])
def test_a_required_column_is_filled_in_every_row(name, tmp_path):
    draft = toy.only("zone")
    draft["link"][0]["region"], draft["link"][2]["region"] = None, 0
    settings = {"required-columns": [name], "aliases": {"R": "link", "R.Admin": "region"}}
    found = toy.summary(toy.check(tmp_path, draft, settings=settings))
    assert found == [("required-columns", f"link {id_}", "区划号码") for id_ in (11, 13)]


def test_leaving_its_table_out_does_not_fill_a_required_column(tmp_path):
    report = toy.check(tmp_path, toy.only("link"), settings={"required-columns": ["zone.code"]})
    assert toy.summary(report) == [("required-tables", None, None)]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"required-tables": ["lnik"]}, "lnik, which is no table.*link"),
        ({"required-columns": ["link.widht"]}, "widht, which is no column of 道路弧段.*width"),
        ({"required-columns": ["width"]}, "after its table and a dot"),
        ({"required-tables": "link"}, "a list of tables"),
    ],
)
def test_a_contract_with_unknown_names_is_refused(settings, words, tmp_path):
    with pytest.raises(CannotRun, match=words):
        toy.check(tmp_path, toy.only("link"), settings=settings)


@pytest.mark.parametrize(
    ("table", "changes", "found"),
    [
        ("node", [{}], []),
        ("node", [{"label": "另一个"}], ["key-unique"]),
        ("node", [{"geometry": wkt.point(116.0010001, 40)}], ["key-unique"]),
        ("node", [{}, {}], ["key-unique"]),
        ("link", [{}], ["key-unique"]),
    ],
)
def test_only_an_identical_row_of_a_repeatable_table_may_stand_in_two_files(table, changes, found, tmp_path):
    draft = toy.only("link")
    toy.write(draft, tmp_path / "a")
    toy.write(TablesDraft({table: [draft[table][0] | change for change in changes]}), tmp_path / "b")
    assert [rule for rule, *_where in toy.summary(toy.check(tmp_path))] == found


def test_no_rule_sees_a_shared_row_twice(tmp_path):
    draft = toy.only("limit_row")
    draft["limit_row"][0]["speed"] = 201
    toy.write(draft, tmp_path / "a")
    toy.write(TablesDraft({"limit_row": draft["limit_row"]}), tmp_path / "b")
    seen = []
    report = toy.check(tmp_path, probe=lambda tables: seen.extend(tables.rows("SELECT link FROM limit_row")))
    assert sorted(seen) == [(11,), (12,), (13,)]
    assert [each.file for each in findings_of(report, "value-range")] == ["a/道路弧段限制.csv"]
