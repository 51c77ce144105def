"""What hand-written rules see, and how their queries become findings."""

import pytest
import shapely

from mapcert.support.i18n import messages
from tests.checking import findings_of, result_of
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")

_ = messages(__name__)

UNLIMITED = "SELECT l._id FROM link l ANTI JOIN limit_row r ON r.link = l.id"


def probed(folder, draft, probe):
    report = toy.check(folder, draft, probe=probe)
    return result_of(report, "probe").status, [finding.object for finding in findings_of(report, "probe")]


def rows(folder, draft, sql):
    seen = []
    toy.check(folder, draft, probe=lambda tables: seen.extend(tables.rows(sql)))
    return seen


def test_view_is_typed_and_hides_what_is_reported(tmp_path):
    draft = toy.only("zone")
    draft["link"][0].update(kind=None, region=0)
    draft["link"][1].update(kind=4, width="wide")
    draft["link"][2]["id"] = 11
    sql = "SELECT id, kind, width, region, _sound, _shape, round(_length) FROM link ORDER BY _id"
    # A thousandth of a degree at 40° N is 85.39 m.
    assert rows(tmp_path, draft, sql) == [(11, 1, 5.5, None, True, "line", 85), (12, None, None, 1, False, "line", 85)]


def test_finding_takes_its_parts_from_the_query(tmp_path):
    sql = """SELECT l._id, n._id AS related, n.label, 1 AS expected, l._x1 AS x, l._y1 AS y
             FROM link l JOIN node n ON n.id = l.end_node WHERE l.id = $id AND n.label <> $quoted"""
    message = _("{object}: {column} is {value} at {label}, {width:.2f} m wide")

    def probe(tables):
        return tables.violations("link", sql, message, column="lanes", related="node", id=12, quoted="it's $id")

    [finding] = toy.check(tmp_path, toy.only("link"), probe=probe).findings
    assert finding.message == "link 12: 总车道数 is 2 at 北京市区, 5.50 m wide"
    assert (finding.expected, finding.actual, finding.position) == (1, "2", (116.003, 40))
    assert [(other.table, other.row) for other in finding.related] == [("道路结点", 3)]


def test_row_with_a_flawed_value_is_not_blamed_twice(tmp_path):
    draft = toy.only("link")
    draft["link"][0]["lanes"] = "two"
    draft["link"][1].update(lanes=None, width="wide")
    outcome = probed(tmp_path, draft, lambda tables: tables.where("link", "lanes IS NULL", "no lanes"))
    assert outcome == ("failed", ["link 12"])


def test_rule_that_could_not_see_a_value_has_not_passed(tmp_path):
    draft = toy.only("link")
    draft["link"][0]["lanes"] = "two"
    assert probed(tmp_path, draft, lambda tables: tables.where("link", "lanes > 9", "")) == ("not-checked", [])
    assert probed(tmp_path, None, lambda tables: tables.where("link", "width > 9", "")) == ("passed", [])


def test_absent_tables(tmp_path):
    toy.write(toy.only("link"), tmp_path)
    assert probed(tmp_path, None, lambda tables: tables.where("zone", "true", "")) == ("not-applicable", [])
    assert probed(tmp_path, None, lambda tables: tables.violations("link", UNLIMITED, "")) == ("not-checked", [])
    outcome = probed(tmp_path, None, lambda tables: tables.violations("link", UNLIMITED, "", may_lack=["limit_row"]))
    assert outcome == ("failed", ["link 11", "link 12", "link 13"])


def test_absence_proves_nothing_in_a_flawed_table(tmp_path):
    draft = toy.only("limit_row")
    draft["limit_row"][0]["link"] = "1l"
    outcome = probed(tmp_path, draft, lambda tables: tables.violations("link", UNLIMITED, "", complete=["limit_row"]))
    assert outcome == ("not-checked", [])


def test_grammar_is_asked_once_for_each_value(tmp_path):
    draft = toy.build(50)
    draft["limit_row"][7]["period"] = "[X]"
    asked = []

    def judge(text):
        asked.append(text)
        return None if text == "[Z]" else "no such letter"

    [finding] = toy.check(tmp_path, draft, probe=lambda tables: tables.grammar("limit_row", "period", judge)).findings
    assert (finding.row, finding.message) == (8, "limit row 18: 时间段: no such letter")
    assert asked.count("[Z]") == 1


def test_derived_tables_pass_on_what_they_need(tmp_path):
    def probe(tables):
        tables.parse("weathers", "limit_row", "weather", lambda text: [text.count("|") + 1], codes="INTEGER")
        tables.define("doubled", "SELECT link FROM limit_row JOIN weathers ON value = weather WHERE codes = $n", n=2)
        return tables.violations("link", "SELECT _id FROM link SEMI JOIN doubled ON link = id", "")

    draft = toy.only("limit_row")
    draft["limit_row"][1]["weather"] = "2"
    assert probed(tmp_path / "a", draft, probe) == ("failed", ["link 11", "link 13"])
    assert probed(tmp_path / "b", toy.only("link"), probe) == ("not-checked", [])


@pytest.mark.parametrize(("condition", "outcome"), [("true", ("failed", ["zone 2"])), ("false", ("passed", []))])
def test_computed_table(condition, outcome, tmp_path):
    def centres(batch):
        return {"_id": batch["_id"], "x": shapely.get_x(shapely.centroid(batch["geometry"]))}

    def probe(tables):
        tables.compute("centres", f"SELECT _id, geometry FROM zone WHERE {condition}", centres)
        return tables.violations("zone", "SELECT _id FROM centres WHERE x > 116.007", "")

    assert probed(tmp_path, toy.only("zone"), probe) == outcome
