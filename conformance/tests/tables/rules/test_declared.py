"""The rules that follow from a schema."""

import pytest

from mapcert.core.report import Severity
from mapcert.core.violation import fingerprint
from mapcert.make.specimen import sample
from tests.checking import check_specimen, result_of
from tests.tables import toy
from tests.tables.declared_faults import assert_all_are_found

pytestmark = pytest.mark.usefixtures("toy_standard")


def clause_statuses(report):
    return {clause.id: clause.status for clause in report.clauses}


def test_sample_is_conformant(tmp_path):
    report = toy.check(tmp_path, toy.build())
    assert (report.verdict, report.findings) == ("conformant", ())
    unasked = ("permanent-id-kept", "required-tables", "required-columns")
    declared = [rule.id.removeprefix("toy.") for rule in toy.RULES]
    assert {rule for rule in declared if result_of(report, rule).status != "passed"} == set(unasked)


def test_every_generated_fault_is_found(tmp_path):
    assert_all_are_found(toy.STANDARD, toy.SCHEMAS, tmp_path)


@pytest.mark.parametrize("fault", [fault for fault in toy.FAULTS if fault.in_corpus], ids=lambda fault: fault.name)
def test_one_fault_gives_one_finding(fault, tmp_path):
    report = check_specimen(sample(toy.STANDARD, fault=fault), tmp_path, standard="toy")
    assert [finding.rule for finding in report.findings] == [fault.rule.id] * (not fault.undecided)
    assert report.verdict == fault.verdict


def test_finding_says_where_and_what(tmp_path):
    draft = toy.only("limit_row")
    draft["limit_row"][1]["speed"] = "4E+09"
    [finding] = toy.check(tmp_path, draft).findings
    assert (finding.file, finding.table, finding.column) == ("道路弧段限制.csv", "道路弧段限制", "交通路径指引限速")
    assert (finding.row, finding.line, finding.object, finding.actual) == (2, 3, "limit_row 12", "4E+09")
    assert (finding.clause, finding.position) == ("5.3", (116.002, 40))
    assert finding.row_values["交通路径指引限速"] == "4E+09"
    assert finding.row_values["天气"] == "1|3"
    assert "spreadsheet" in finding.message
    expected = fingerprint(Severity.ERROR, "道路弧段限制", "limit_row 12", "交通路径指引限速", "4E+09")
    assert finding.fingerprint == f"{expected:016x}"


def test_each_table_has_its_own_clause_status(tmp_path):
    draft = toy.only("limit_row", "zone")
    draft["limit_row"][0]["speed"] = 201
    statuses = clause_statuses(toy.check(tmp_path, draft))
    assert [statuses[clause] for clause in ("5.1", "5.3", "6.2")] == ["passed", "failed", "not-applicable"]
    assert (statuses["4"], statuses["4.4"]) == ("failed", "not-checked")


def test_repeated_key_shows_both_rows_across_files(tmp_path):
    toy.write(toy.only("node"), tmp_path / "a")
    other = toy.only("node")
    other.tables["node"] = [other["node"][2] | {"label": "另一个"}]
    toy.write(other, tmp_path / "b")
    [finding] = toy.check(tmp_path).findings
    [first] = finding.related
    assert (finding.file, finding.row, first.file, first.row) == ("b/道路结点.csv", 1, "a/道路结点.csv", 3)


def test_counts_are_exact_and_listing_is_capped(tmp_path):
    draft = toy.build(500)
    for row in draft["link"]:
        row["kind"] = 4
    report = toy.check(tmp_path, draft, max_findings=3)
    assert result_of(report, "value-code").count == 500
    assert [finding.row for finding in report.findings] == [1, 2, 3]
    assert "0-3, 11" in report.findings[0].message


def test_bad_key_does_not_blame_its_references(tmp_path):
    draft = toy.only("link")
    draft["node"][1]["id"] = "2E+00"
    report = toy.check(tmp_path, draft)
    assert toy.summary(report) == [("value-type", "node 2E+00", "结点号码")]
    assert result_of(report, "reference-resolves").status == "not-checked"


def test_bad_key_hides_no_more_than_it_explains(tmp_path):
    draft = toy.only("link")
    draft["node"][1]["id"] = "2E+00"
    draft["link"][2]["end_node"] = 77
    assert ("reference-resolves", "link 13", "终点号码") in toy.summary(toy.check(tmp_path, draft))


def test_unparsable_row_is_not_judged_and_keeps_its_key(tmp_path):
    draft = toy.only("link")
    del draft["node"][-1]
    draft.tails["道路结点.csv"] = b"4,x,too long a name,POINT (0 0),spare\n"
    assert toy.summary(toy.check(tmp_path, draft)) == [("row-readable", "node 4", None)]


def test_soft_reference_into_absent_table_is_not_checked_unless_unused(tmp_path):
    draft = toy.only("zone")
    del draft.tables["zone"]
    assert result_of(toy.check(tmp_path / "a", draft), "reference-resolves").not_checked == (
        "Table 自定义区面 was not delivered, or has no rows.",
    )
    for row in draft["link"]:
        row["region"] = 0
    assert result_of(toy.check(tmp_path / "b", draft), "reference-resolves").status == "passed"


@pytest.mark.parametrize(
    ("owner", "feature", "status"),
    [("道路结点表", 1, "passed"), ("node", 11, "failed"), ("铁路", 999, "not-checked"), ("自定义区面", 1, "failed")],
)
def test_reference_that_names_its_table(owner, feature, status, tmp_path):
    draft = toy.only("sign", "zone")
    draft["sign"][0].update(owner=owner, feature=feature)
    assert result_of(toy.check(tmp_path, draft), "reference-resolves").status == status


def test_delivery_without_rows_is_not_called_conformant(tmp_path):
    draft = toy.only("node")
    draft["node"].clear()
    assert toy.check(tmp_path, draft).verdict == "inconclusive"


def test_rows_that_do_not_pair_with_their_geometry_give_one_finding(tmp_path):
    draft = toy.only("node")
    draft.container = "mif"
    attributes = next(toy.write(draft, tmp_path).glob("*.mid"))
    attributes.write_bytes(b"".join(attributes.read_bytes().splitlines(keepends=True)[1:]))
    report = toy.check(tmp_path, probe=lambda tables: tables.where("node", "_x0 <> 116 + id / 1000", ""))
    assert [rule for rule, *_where in toy.summary(report)] == ["file-readable"]
    assert {result_of(report, rule).status for rule in ("probe", "geometry-range")} == {"not-checked"}


def test_empty_table_whose_container_lists_no_columns_lacks_none(tmp_path):
    toy.write(toy.only("node"), tmp_path)
    (tmp_path / "道路弧段.geojson").write_text('{"type": "FeatureCollection", "features": []}')
    report = toy.check(tmp_path)
    assert (report.verdict, report.findings, report.ignored) == ("conformant", (), ())
