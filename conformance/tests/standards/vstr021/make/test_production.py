"""Design tables, and maps made from them."""

import numpy as np
import openpyxl
import pytest

from mapcert import CannotRun, Profile
from mapcert.standards.vstr021.make import drafts, writer
from mapcert.standards.vstr021.make.production.courses import find_invalid
from mapcert.standards.vstr021.make.production.stations import produce
from mapcert.standards.vstr021.make.samples import build
from mapcert.standards.vstr021.make.samples.evidence import as_csv, key_point_table, production_survey, track_table
from mapcert.standards.vstr021.read.design.plan import read_plans
from mapcert.standards.vstr021.read.survey.measurements import Fix, Survey
from mapcert.support.limits import Limits
from tests.checking import check, errors, mapcert, result_of
from tests.standards.vstr021.read.test_files import load

DRAFT = build(2, 0)
SIGNATURES = [
    ["编制者：张三", "", "", "审核者：李四，", "", "", "2026 年 1 月 5 日"],
    ["制表单位责任人：_____，"],
    ["注：里程为设计里程。"],
]


@pytest.fixture
def against(tmp_path):
    def run(*tables, **options):
        writer.write(DRAFT, tmp_path / "map", Profile())
        for index, rows in enumerate(tables):
            (tmp_path / f"{index}.csv").write_bytes(as_csv(rows))
        return check(
            tmp_path / "map", design_tables=[tmp_path / f"{index}.csv" for index in range(len(tables))], **options
        )

    return run


def row_of(rows, kind, name):
    return next(row for row in rows if row[2:4] == [kind, name])


def statuses(report):
    return [result_of(report, rule).status for rule in ("design-tracks", "design-key-points")]


def test_a_workbook_with_merged_cells_titles_and_signatures(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["封面"])
    tracks, points = book.create_sheet("表16"), book.create_sheet("表17")
    for row in (*track_table(DRAFT), [], *SIGNATURES):
        tracks.append([None if cell == "" else cell for cell in row])
    for cells in ("A1:K1", "A2:A3", "B2:B3", "C2:C3", "D2:D3", "E2:G2", "H2:J2", "K2:K3", "B4:B10", "C4:C10"):
        tracks.merge_cells(cells)
    rows = key_point_table(DRAFT)
    for row in (*rows[:40], *SIGNATURES, *rows[:2], *rows[40:]):
        points.append(row)
    book.save(tmp_path / "设计.xlsx")
    writer.write(DRAFT, tmp_path / "map", Profile())
    report = check(tmp_path / "map", design_tables=[tmp_path / "设计.xlsx"])
    assert (report.findings, statuses(report)) == ((), ["passed", "passed"])


def test_chainage_stands_in_for_positions(against):
    tracks, points = track_table(DRAFT), key_point_table(DRAFT)
    for row in tracks[3:]:
        row[5], row[6], row[9] = "DK12+000", "", ""
    for row in points[2:]:
        row[6] = ""
    assert statuses(against(tracks, points)) == ["passed", "passed"]
    assert statuses(against(points)) == ["not-checked", "not-checked"]
    row_of(points, "信号机", "X")[7] = "K12+345"
    [finding] = against(tracks, points).findings
    assert (finding.object, finding.expected) == ("signal X", "track 1, 345.00 m")


def test_what_is_missing_extra_or_displaced(against):
    tracks, points = track_table(DRAFT), key_point_table(DRAFT)
    tracks[5][9] += 200
    tracks[6][4] = "起始数据边界"
    row_of(points, "绝缘节", "JX")[3] = "JQ"
    row_of(points, "信号机", "S")[5] = 1
    row_of(points, "信号机", "D1")[4] = "出站兼调车"
    row_of(points, "道岔", "3#")[6] += 140
    said = {
        "insulated joint JX": "is not in the key-point table",
        "signal D1": "is not of the type 出站兼调车",
        "signal S": "is displaced",
        "station 101 insulated joint jq": "is missing from the map",
        "track 3": f"but {tracks[5][9] / 100:.2f} m in the track table",
        "track 4": "where the map has none",
    }
    findings = against(tracks, points).findings
    assert sorted(finding.object for finding in findings) == list(said)
    assert [finding.message for finding in findings if said[finding.object] not in finding.message] == []


def test_metres_are_never_taken_for_centimetres(against):
    points = key_point_table(DRAFT)
    for row in points[2:]:
        row[6] = row[6] and row[6] / 100
    with pytest.raises(CannotRun, match="design-unit"):
        against(points)
    assert against(points, profile=Profile({"vstr021": {"design-unit": "m"}})).findings == ()
    points[1][6] = "位置坐标（米）"
    assert against(points).findings == ()


@pytest.mark.parametrize(
    ("column", "value", "said"),
    [
        (7, "12公里", "row 3, column 里程: 12公里 is not a chainage"),
        (5, "ⅠG", "column 轨道号"),
        (6, "-5", "not a distance"),
        (6, "181.318", "seem to be in metres"),
    ],
)
def test_a_cell_that_cannot_be_read_is_named(column, value, said, against):
    points = key_point_table(DRAFT)
    points[2][column] = value
    with pytest.raises(CannotRun, match=said):
        against(points)


def test_strays_and_repeats_are_found_among_noisy_samples():
    angles = np.arange(200) * 2.5 / 180
    points = 180 * np.column_stack((np.sin(angles), np.cos(angles))) + np.random.default_rng(0).normal(
        0, 0.08, (200, 2)
    )
    points[[30, 90, 91]] += [[0, 40], [3, 3], [3, 3]]
    points[150] = points[149]
    assert set(find_invalid(points)) == {30, 90, 91, 150}


def test_production_gives_back_the_stations_that_were_surveyed(tmp_path):
    lines = production_survey(DRAFT, spacing=1.4).decode().splitlines()
    lines[500] = lines[500].replace(",24.0", ",24.1").replace(",23.9", ",23.8")
    lines[700:702] = [lines[700], "101,1,,,", lines[701]]
    (tmp_path / "samples.csv").write_text("\n".join(lines), encoding="utf-8")
    (tmp_path / "design.csv").write_bytes(as_csv([*track_table(DRAFT), *SIGNATURES, *key_point_table(DRAFT)]))
    done = mapcert("produce", "--design-table", "design.csv", "--survey", "samples.csv", "--out", "map", cwd=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "off the line of its neighbours; lines 501\n" in done.stderr
    assert "no satellite position; lines 702\n" in done.stderr
    assert check(tmp_path / "map").findings == ()
    writer.write(DRAFT, tmp_path / "original", Profile())
    for made, original in zip(load(tmp_path / "map").stations, load(tmp_path / "original").stations, strict=True):
        assert [(t.number, t.kind) for t in made.geometry.tracks] == [
            (t.number, t.kind) for t in original.geometry.tracks
        ]
        assert [(e.entry_type, e.name) for e in made.extras.elements] == [
            (e.entry_type, e.name) for e in original.extras.elements
        ]
        records = {record.key: vars(record) for record in made.objects.records}
        for record in original.objects.records:
            expected = {
                name: pytest.approx(value, abs=50) if "position" in name else value
                for name, value in vars(record).items()
            }
            if isinstance(record, drafts.StationTrack):
                expected |= {"up_balise": drafts.NO_BALISE, "down_balise": drafts.NO_BALISE}
            assert records.pop(record.key) == expected
        assert records == {}


def plain_station(tmp_path, rows, points):
    header = ["车站编号", "轨道号", "起点属性", "终点属性"]
    (tmp_path / "t.csv").write_bytes(as_csv([header, [7, 1, "起始数据边界", "结束数据边界"], *rows]))
    survey = Survey("s.csv", [Fix(x, y, track="1") for x, y in points])
    return produce(read_plans([tmp_path / "t.csv"], "cm", Limits()), [survey], 1).draft


def test_a_track_past_three_byte_increments_is_refused(tmp_path):
    with pytest.raises(CannotRun, match="3-byte increments"):
        plain_station(tmp_path, [], [(110 + step / 100, 30) for step in range(240)])


def test_a_station_past_sixteen_bit_offsets_is_refused(tmp_path):
    rows = [
        ["车站编号", "关键点类型", "名称", "轨道号", "位置坐标"],
        *([7, "绝缘节", f"J{n}", 1, n] for n in range(3700)),
    ]
    with pytest.raises(CannotRun, match="Divide the station"):
        writer.write(plain_station(tmp_path, rows, [(110, 30), (110.001, 30)]), tmp_path, Profile())


def test_a_sparse_survey_fails_the_check_of_the_output(tmp_path):
    draft = build(1, 1)
    (tmp_path / "samples.csv").write_bytes(production_survey(draft, spacing=4))
    (tmp_path / "design.csv").write_bytes(as_csv([*track_table(draft), *key_point_table(draft)]))
    done = mapcert("produce", "--design-table", "design.csv", "--survey", "samples.csv", "--out", "map", cwd=tmp_path)
    assert (done.returncode, "vstr021.survey-spacing" in done.stdout, errors(check(tmp_path / "map"))) == (1, True, [])
