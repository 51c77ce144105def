"""Where exporters put geometry and keys, and what they do to values and headings."""

import json

import pytest
from pyproj import CRS, Transformer

from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")

HEADER = "结点号码,邮政编码,名称,结点坐标"


def nodes(folder, *lines, **options):
    (folder / "道路结点.csv").write_text("\n".join(lines) + "\n", "utf-8")
    return toy.check(folder, **options)


def features(folder, *members):
    text = json.dumps({"type": "FeatureCollection", "features": [{"geometry": None} | each for each in members]})
    (folder / "道路结点.geojson").write_text(text)
    return toy.check(folder)


def brief(report):
    return [(each.rule.removeprefix("toy."), each.row) for each in report.findings if each.severity != "note"]


@pytest.mark.parametrize("heading", ["WKT", "geom", "geometry"])
def test_the_standards_own_column_comes_before_a_copy(tmp_path, heading):
    rows = ["POINT (116 40),1,,,POINT (116 40)", "POINT (116 40),2,,,POINT (116", "POINT (116 40),3,,,", ",4,,,"]
    assert brief(nodes(tmp_path, f"{heading},{HEADER}", *rows)) == [("geometry-readable", 2), ("value-required", 4)]


@pytest.mark.parametrize("axes", ["X,Y,Z", "经度,纬度,高程"])
def test_points_in_columns(tmp_path, axes):
    rows = ["1,,,116,40,", "2,,,116,140,", "3,,,,40,5", "4,,,,,", "5,,,116,40,5"]
    assert sorted(brief(nodes(tmp_path, f"结点号码,邮政编码,名称,{axes}", *rows))) == [
        ("geometry-range", 2),
        ("geometry-readable", 3),
        ("value-required", 4),
    ]


def test_a_prj_beside_a_csv(tmp_path):
    (tmp_path / "道路结点.prj").write_text(CRS(4547).to_wkt("WKT1_ESRI"))
    x, y = Transformer.from_crs(4490, 4547, always_xy=True).transform(114.5, 40)
    [finding] = nodes(tmp_path, HEADER, f"1,12,,POINT ({x} {y})").findings
    assert (finding.column, finding.position) == ("邮政编码", pytest.approx((114.5, 40)))


def test_geojson_with_its_key_in_the_id_and_without_its_nulls(tmp_path):
    rows = [{"id": key, "properties": {"结点坐标": "POINT (116 40)"}} for key in (1, 2, 2)]
    assert brief(features(tmp_path, *rows)) == [("key-unique", 3)]


def test_a_misspelt_property_is_not_taken_for_null(tmp_path):
    row = {"id": 0, "properties": {"结点号码": 1, "邮政编号": 1, "结点坐标": "POINT (116 40)"}}
    assert brief(features(tmp_path, row)) == [("columns-present", None)]


@pytest.mark.parametrize(
    ("postcode", "label", "severity", "cause"),
    [
        ("\\N", "\\N", "error", "NULL marker"),
        ("NULL", "", "error", "NULL marker"),
        ("", "<空>", "warning", "NULL marker"),
        ('="024967"', "", "error", "formulas"),
        ("024967\u00a0", "", "error", "U+00A0"),
        ("024\u200b967", "", "error", "U+200B"),
        ("", "\u3000北京市区", "warning", "U+3000"),
        ("", "??", "error", "encoding"),
        ("", "G4??????", "error", "encoding"),
        ("", "锟斤拷锟斤拷", "error", "encoding"),
    ],
)
def test_an_exporters_habit_is_one_finding(tmp_path, postcode, label, severity, cause):
    rows = [f"{key},{postcode},{label},POINT (116 40)" for key in (2, 3)]
    [finding] = nodes(tmp_path, HEADER, "1,,哪里?,POINT (116 40)", *rows).findings
    assert (finding.rule, finding.severity, finding.row) == ("toy.file-readable", severity, 2)
    assert cause in finding.message


def test_the_value_behind_a_habit_is_still_judged(tmp_path):
    report = nodes(tmp_path, HEADER, "1,,北京市东城区\u00a0,POINT (116 40)")
    assert brief(report) == [("file-readable", 1), ("value-length", 1)]


@pytest.mark.parametrize(
    "header", ["????,????_1,??,WKT", "锟斤拷,锟斤拷锟,x,WKT", "_缆_种_,a,b,WKT", HEADER.encode().decode("latin-1")]
)
def test_destroyed_headings_are_one_finding(tmp_path, header):
    report = nodes(tmp_path, header, "1,,,POINT (116 40)")
    assert brief(report) == [("columns-present", None)]
    assert "encoding" in report.findings[0].message


@pytest.mark.parametrize(("marker", "is_loosened"), [("\\N", False), ("无", True)])
def test_a_profile_names_its_null_markers(tmp_path, marker, is_loosened):
    rows = [f"1,{marker},,POINT (116 40)", f"{marker},,,POINT (116 41)"]
    report = nodes(tmp_path, HEADER, *rows, settings={"null-markers": [marker]})
    assert brief(report) == [("value-required", 2)]
    assert any("null-markers" in str(each) for each in report.qualifications) == is_loosened
