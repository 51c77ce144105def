"""The sample builder, the generated faults, and what a report shows of a sample."""

import re
import tomllib
from copy import deepcopy
from pathlib import Path

import pytest

from mapcert.core.interface.fault import Evidence
from mapcert.make.specimen import Specimen
from mapcert.standards.gbt35645 import STANDARD
from mapcert.standards.gbt35645.make.samples import build, sample_columns
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.columnar import ColumnarDraft
from tests.checking import check_specimen
from tests.standards.gbt35645.deliveries import check, sample_of, summary
from tests.tables.declared_faults import assert_all_are_found


def files(draft, folder):
    Specimen(STANDARD, draft).write(folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.long
def test_every_declared_constraint_is_enforced(tmp_path):
    assert_all_are_found(STANDARD, SCHEMAS, tmp_path)


@pytest.mark.parametrize(("size", "links"), [(1, 20), (20, 20), (21, 40), (140, 140)])
def test_every_table_is_filled_at_any_size(size, links):
    columns = sample_columns(size)
    assert [name for name, table in columns.items() if len(table)] == list(SCHEMAS.tables)
    assert len(columns["link"]) == links


def test_a_seed_gives_the_same_bytes_from_rows_and_from_columns(tmp_path):
    from_rows = files(build(60, 1), tmp_path / "rows")
    assert from_rows == files(ColumnarDraft(sample_columns(60, 1)), tmp_path / "columns")
    assert from_rows != files(build(60, 2), tmp_path / "other")


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Its blocks cross mesh borders both ways, and its last row of blocks is short. DBF cuts its column names."""
    draft = build(2500, 5)
    draft.container = "shapefile"
    return check(draft, tmp_path_factory.mktemp("large"), draw=True)


def test_a_large_sample_passes_every_rule_and_clause(large):
    assert [each for each in large.findings if "matched by their order" not in each.message] == []
    unasked = ("permanent-id-kept", "required-tables", "required-columns", "evidence-given", "previous-usable")
    assert {rule.id for rule in large.rules if rule.status != "passed"} == {f"gbt35645.{rule}" for rule in unasked}
    assert [clause.id for clause in large.clauses if clause.status != "passed"] == ["4.4", "E"]


def test_the_picture_shows_roads_places_and_faces(large):
    drawn = {(str(shape.layer), shape.kind) for shape in large.picture.shapes}
    assert {("link", "line"), ("node", "point"), ("poi", "point"), ("land cover face", "area")} <= drawn


def test_the_report_repeats_the_versions_of_table_c4(large):
    [parameters] = [each.facts for each in large.inputs if each.name == "数据参数.dbf"]
    assert (parameters["模型版本"], parameters["数据版本"]) == ("1.0", "26spring")


def test_links_and_nodes_alone_are_conformant(tmp_path):
    draft = ColumnarDraft(sample_columns(1000, network_only=True), "parquet")
    report = check(draft, tmp_path)
    assert ([each.name for each in report.inputs], report.findings) == (["道路弧段.parquet", "道路结点.parquet"], ())


def test_a_large_sample_takes_a_fault(tmp_path):
    draft = build(2500, 0)
    next(fault for fault in STANDARD.faults if fault.name == "width-in-metres").plant(draft)
    assert summary(check(draft, tmp_path)) == [("width-follows-lanes", "link 2001", "error")]


def test_changes_since_the_previous_release(tmp_path):
    previous = sample_of("poi")
    draft = deepcopy(previous)
    draft["link"][0]["status"] = 2
    draft["poi"][0].update(geometry=wkt.point(116.3, 40.05), side=0)
    draft["poi"][1]["id"] = 77
    report = check_specimen(Specimen(STANDARD, draft, Evidence(previous=previous)), tmp_path)
    assert summary(report) == [("permanent-id-kept", f"poi {number}", "warning") for number in (52001, 77)]
    counts = {each.container: (each.added, each.removed, each.changed) for each in report.changes}
    assert counts == {"道路弧段": (0, 0, 1), "道路结点": (0, 0, 0), "POI基础信息": (1, 1, 1)}
    assert report.verdict == "conformant"


def test_the_profiles_in_the_manual_load(tmp_path):
    manual = (Path(__file__).parents[5] / "docs" / "standards" / "gbt35645.md").read_text(encoding="utf-8")
    supplier, strict = (tomllib.loads(text)["gbt35645"] for text in re.findall(r"(?s)```toml\n(.*?)```", manual))
    draft = sample_of("link")
    draft.headings = {"link.start_node": "SnodeID", "link.end_node": "EnodeID", "link.mesh": "MapID"}
    draft["link"][0]["length"] += 0.5
    assert summary(check(draft, tmp_path / "supplier", supplier)) == []
    assert summary(check(draft, tmp_path, supplier | strict)) == [("length-matches-geometry", "link 2001", "error")]
