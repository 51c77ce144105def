"""An exempt fault leaves the gate open only if it hides no other row."""

import json
from datetime import date

import pytest

from mapcert.core.exemptions import Exemptions, Waiver
from mapcert.gate.baseline import load_baseline
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")

ENDS = "SELECT l._id FROM link l JOIN node n ON n.id = l.end_node WHERE n._x0 <> l._x1 OR n.label = 'x' OR l.kind = 3"
UNLIMITED = "SELECT l._id FROM link l ANTI JOIN limit_row r ON r.link = l.id AND r.speed > 0"


def ends(tables):
    return tables.violations("link", ENDS, "")


def unlimited(tables):
    return tables.violations("link", UNLIMITED, "", complete=["limit_row"])


def test_nothing_is_concluded_from_a_table_that_may_be_among_the_unread(tmp_path):
    def probe(tables):
        return tables.violations("link", UNLIMITED, "", may_lack=["limit_row"], complete=["limit_row"])

    toy.write(toy.only("link"), tmp_path)
    assert toy.check(tmp_path, probe=probe).verdict == "non-conformant"
    (tmp_path / "x.rar").write_bytes(b"Rar!\x1a\x07\x00")
    assert toy.check(tmp_path, probe=probe).verdict == "inconclusive"


def waived(folder, draft, rule, probe=ends):
    waiver = Waiver(rule=f"toy.{rule}", reason="agreed", expiry=date.max)
    report = toy.check(folder, draft, probe=probe, exemptions=Exemptions(waivers=(waiver,)))
    assert {finding.rule for finding in report.findings} == {waiver.rule}
    return report.exit_code()


@pytest.mark.parametrize(
    ("table", "cells", "rule", "exit_code"),
    [
        ("link", {"kind": 4}, "value-code", 0),
        ("link", {"end_node": "x"}, "value-type", 0),
        ("link", {"geometry": "LINE"}, "geometry-readable", 0),
        ("node", {"label": "too long"}, "value-length", 0),
        ("node", {"geometry": "POINT"}, "geometry-readable", 3),
        ("node", {"id": "4E+00"}, "value-type", 3),
        ("link", {"id": "1E+01"}, "value-type", 0),
    ],
)
def test_bad_value(table, cells, rule, exit_code, tmp_path):
    draft = toy.only("link")
    draft[table][-1].update(cells)
    assert waived(tmp_path, draft, rule) == exit_code


@pytest.mark.parametrize(("is_needed", "exit_code"), [(False, 0), (True, 3)])
def test_unparsable_row_hides_the_rows_that_rest_on_it(is_needed, exit_code, tmp_path):
    draft = toy.only("link")
    if is_needed:
        draft["link"][-1]["end_node"] = 9
    draft.tails["道路结点.csv"] = b"9,x,y,POINT (0 0),spare\n"
    assert waived(tmp_path, draft, "row-readable") == exit_code


@pytest.mark.parametrize(("has_another", "exit_code"), [(True, 0), (False, 3)])
def test_bad_value_that_silences_a_rule(has_another, exit_code, tmp_path):
    draft = toy.only("limit_row")
    if has_another:
        draft.add("limit_row", **draft["limit_row"][0])
    draft["limit_row"][0]["speed"] = 201
    assert waived(tmp_path, draft, "value-range", unlimited) == exit_code


def test_missing_column_table_or_file_shuts_the_gate(tmp_path):
    column, table, file = (toy.only("link") for _each in range(3))
    column.headings["link.kind"] = ""
    del table.tables["node"]
    file.tails["道路弧段_2.csv"] = b""
    drafts = {"columns-present": column, "table-present": table, "file-readable": file}
    assert [waived(tmp_path / rule, draft, rule) for rule, draft in drafts.items()] == [3, 3, 3]


def against_baseline(folder, draft, change):
    (folder / "report.json").write_text(
        json.dumps(toy.check(folder / "old", draft, probe=ends).to_dict()), encoding="utf-8"
    )
    change(draft)
    exemptions = Exemptions(baseline=load_baseline(folder / "report.json"))
    return toy.check(folder / "new", draft, probe=ends, exemptions=exemptions)


@pytest.mark.parametrize(("table", "exit_code"), [("link", 0), ("node", 3)])
def test_known_bad_key_shuts_the_gate_once_its_own_file_changes(table, exit_code, tmp_path):
    draft = toy.only("link")
    draft["node"][-1]["id"] = "4E+00"
    assert against_baseline(tmp_path, draft, lambda draft: draft[table].reverse()).exit_code() == exit_code


def test_known_bad_value_stays_covered_when_other_rows_change(tmp_path):
    draft = toy.only("link")
    draft["link"][0]["kind"] = 4
    assert against_baseline(tmp_path, draft, lambda draft: draft["link"][1].update(lanes=3)).exit_code() == 0


@pytest.mark.parametrize(("region", "exemption"), [(0, "baseline"), (1, None)])
def test_known_omission_does_not_cover_more_rows(region, exemption, tmp_path):
    draft = toy.only("link")
    draft["link"][0]["region"] = 1
    [finding] = against_baseline(tmp_path, draft, lambda draft: draft["link"][1].update(region=region)).findings
    assert (finding.rule, finding.exemption) == ("toy.table-present", exemption)
