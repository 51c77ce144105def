"""`--findings`, and JUnit and SARIF beside the other reports."""

import csv
import io
import json
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import shapely
from openpyxl import load_workbook
from pyogrio import list_layers, raw

from mapcert.core import tally
from mapcert.core.report import Registered
from mapcert.render.register import spreadsheets
from tests.render.reports import finding, report
from tools.corpus import CORPUS

SWAPPED = CORPUS / "vstr021" / "invalid" / "two-points-swapped"


def csv_rows(content):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def layer(path, name):
    about, _ids, geometries, columns = raw.read(str(path), layer=name)
    return about["crs"], shapely.from_wkb(geometries), dict(zip(about["fields"], columns, strict=True))


def test_every_finding_is_listed_past_the_cap_with_its_geometry(run, tmp_path, monkeypatch):
    monkeypatch.setattr(tally, "REGISTERED_AT_ONCE", 4)
    lines = {9000 + n: f"LINESTRING (116.{n}1 40.1, 116.{n}2 40.2)" for n in range(10)}
    (tmp_path / "map").mkdir()
    with (tmp_path / "map" / "道路弧段.csv").open("w", encoding="utf-8", newline="") as stream:
        rows = ((key, 1, 2, "=1+1", line) for key, line in lines.items())
        csv.writer(stream).writerows([("弧段号码", "起点号码", "终点号码", "道路方向", "弧段坐标"), *rows])
    lists = [f"--findings=all.{kind}" for kind in ("gpkg", "xlsx", "csv")]
    done = json.loads(
        run("check", "map", "--standard=gbt35645", "--max-findings=1", "--format=json", "--lang=zh", *lists).out
    )
    total = sum(rule["count"] for rule in done["rules"])
    assert len(done["findings"]) < total
    assert len(csv_rows((tmp_path / "all.csv").read_bytes())) == total == load_workbook("all.xlsx").active.max_row - 1
    assert list_layers("all.gpkg").tolist()[:2] == [["findings", "Point"], ["faulty_lines", "MultiLineString"]]
    assert len(layer("all.gpkg", "findings")[1]) == total
    crs, geometries, columns = layer("all.gpkg", "faulty_lines")
    faulty = zip(columns["object_id"], columns["actual"], geometries, strict=True)
    assert {name: each.geoms[0] for name, actual, each in faulty if actual == "=1+1"} == {
        f"link {key}": shapely.force_2d(shapely.from_wkt(line)) for key, line in lines.items()
    }
    assert crs == "EPSG:4490"


def test_a_binary_finding_stands_at_its_place_in_metres(run, tmp_path):
    [found] = json.loads(run("check", SWAPPED, "--format=json", "--findings=a.gpkg", "--lang=zh").out)["findings"]
    _crs, [point], columns = layer("a.gpkg", "findings")
    assert (point.x, point.y) == tuple(found["position"])
    shown = [columns[name][0] for name in ("object", "object_id", "expected", "actual", "byte_offset")]
    assert shown == ["轨道 1", "track 1", "大于 119.83 m", "59.93 m", found["offset"]]
    assert (found["object"], found["expected"], found["actual"], found["unit"]) == ("track 1", "> 11983", 5993, "cm")


def test_a_sound_map_gives_empty_lists(run, maps, tmp_path):
    assert run("check", maps.good, "--findings=a.gpkg", "--findings=a.CSV", "--findings=a.xlsx").code == 0
    assert (len(layer("a.gpkg", "findings")[1]), csv_rows((tmp_path / "a.CSV").read_bytes())) == (0, [])


def registered(*findings):
    return replace(report(findings), register=tuple(map(Registered, findings)))


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1", "＝1+1", "\u3000=1"])
def test_a_deliverys_text_is_no_formula(text):
    listed = registered(finding(file=text, object=text, actual=text, message=text, column=text))
    [row] = csv_rows(spreadsheets.as_csv(listed))
    assert {row[name] for name in ("File", "Object", "Found", "Finding", "Field")} == {f"'{text}"}
    cells = [cell for cell in load_workbook(io.BytesIO(spreadsheets.as_xlsx(listed))).active[2] if cell.value == text]
    assert [cell.data_type for cell in cells] == ["s"] * 6


def test_a_long_list_goes_on_in_further_sheets(monkeypatch):
    monkeypatch.setattr(spreadsheets, "ROWS_OF_A_SHEET", 2)
    book = load_workbook(io.BytesIO(spreadsheets.as_xlsx(registered(*(finding(row=n) for n in range(1, 6))))))
    assert [[cell.value for cell in sheet["F"][1:]] for sheet in book] == [[1, 2], [3, 4], [5]]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--findings=a.shp"], "ends in .gpkg, .xlsx or .csv"),
        (["--findings=map/a.csv"], "would become part of the delivery"),
        (["--findings=open.gpkg"], "is open in another program"),
        (["--junit=a", "--sarif=a"], "--sarif and --junit would both write a."),
        (["--out=out", "--sarif=out/report.json"], "--sarif and --out would both write"),
        (["--junit=map/101.1"], "is an input of this check"),
    ],
)
def test_an_output_that_would_do_harm_is_refused(run, tmp_path, options, said):
    shutil.copytree(SWAPPED, "map")
    (tmp_path / "open.gpkg-wal").touch()
    done = run("check", "map", *options)
    assert (done.code, said in done.err) == (2, True)


def test_one_run_writes_every_format_and_the_next_is_not_misled_by_them(run, maps, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    shutil.copytree(maps.good, "map")
    for _again in range(2):
        assert run("check", "map", "--junit=map/a.xml", "--sarif=map/a.sarif", "--out=out").code == 0
    for name, format_ in (("a.xml", "junit"), ("a.sarif", "sarif")):
        assert run("check", "map", f"--format={format_}").out == (tmp_path / "map" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("path", "uri"), [("maps/v1.2", "maps/v1.2/101.1"), ("maps/v1.2.zip", "maps/v1.2.zip")])
def test_sarif_points_at_a_file_of_the_working_folder(run, tmp_path, path, uri):
    shutil.make_archive(str(shutil.copytree(SWAPPED, "maps/v1.2")), "zip", "maps/v1.2")
    done = run("check", tmp_path / path, "--format=sarif")
    [result] = json.loads(done.out)["runs"][0]["results"]
    place = result["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == (uri, 1)
    assert result["message"]["text"].startswith("101.1 @0x00f4: track 1")
    assert str(tmp_path) not in done.out


def test_junit_names_the_delivery_as_a_package_and_the_clause_as_one_class(run):
    shutil.copytree(SWAPPED, "maps/v1.2")
    root = ElementTree.fromstring(run("check", "maps/v1.2", "--format=junit").out)
    [case] = root.iterfind(".//testcase[failure]")
    assert case.get("classname").split(".") == ["maps/v1_2", "vstr021 8_1_3_1"]


def test_sarif_blames_neither_of_two_surveys_of_one_name(run, tmp_path):
    run("sample", "vstr021", "--fault=run-beside-the-track", "--out=map")
    [survey] = (tmp_path / "map.evidence").iterdir()
    twin = shutil.copytree("map.evidence", tmp_path / "again") / survey.name

    def blamed(*surveys):
        done = run("check", "map", "--format=sarif", *(f"--survey={each}" for each in surveys))
        places = (result["locations"][0] for result in json.loads(done.out)["runs"][0]["results"])
        return {place["physicalLocation"]["artifactLocation"]["uri"] for place in places}

    assert (blamed(survey), blamed(survey, twin)) == ({f"map.evidence/{survey.name}"}, {"map"})
