"""The map against design tables."""

from itertools import pairwise

import numpy as np
import openpyxl
import pytest

from mapcert import CannotRun, Profile
from mapcert.standards.vstr021.make import writer
from mapcert.standards.vstr021.make.samples import build
from mapcert.standards.vstr021.make.samples.evidence import (
    as_csv,
    chainage,
    key_point_table,
    points_along,
    track_table,
)
from tests.checking import check, result_of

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


def objects(report):
    return report.verdict, [finding.object for finding in report.findings]


def with_column(rows, heading, kind, name, value):
    rows[1].append(heading)
    for row in rows[2:]:
        row += [""] * (len(rows[1]) - len(row))
    row_of(rows, kind, name)[-1] = value
    return rows


FIRST_GROUP = "001-2-42-001"


@pytest.mark.parametrize(
    ("heading", "kind", "name", "right", "wrong", "blamed"),
    [
        ("反位轨道号", "道岔", "1#", 3, 4, "switch 1"),
        ("相邻车站编号", "数据边界", "", 0, 99, "start boundary 1"),
        ("相邻轨道号", "数据边界", "", 0, 1, "start boundary 1"),
        ("上行出站应答器编号", "股道", "IG", "001-2-42-005", "无", "station track IG"),
    ],
)
def test_each_further_column_is_compared(heading, kind, name, right, wrong, blamed, against):
    assert against(with_column(key_point_table(DRAFT), heading, kind, name, right)).findings == ()
    assert objects(against(with_column(key_point_table(DRAFT), heading, kind, name, wrong)))[1] == [blamed]


@pytest.mark.parametrize(
    ("kind", "name", "column", "value", "field"),
    [
        ("信号机", "X", 8, "上行", "direction"),
        ("应答器", f"{FIRST_GROUP}-1", 8, "反向", "orientation"),
        ("应答器", f"{FIRST_GROUP}-1", 9, 2, "group_size"),
        ("应答器", "001-2-42-002-2", 10, "00 FF", "telegram"),
        ("车挡", "CD1", 4, 9, "entry_type"),
    ],
)
def test_each_statement_of_a_row_is_compared(kind, name, column, value, field, against):
    points = key_point_table(DRAFT)
    row_of(points, kind, name)[column] = value
    assert [(finding.field, finding.severity) for finding in against(points).findings] == [(field, "error")]


@pytest.mark.parametrize(
    ("remark", "found"), [("其他", ["error"]), ("渡线", []), ("接上行正线", ["warning"]), ("旧", [])]
)
def test_the_kind_of_a_siding(remark, found, against):
    tracks = track_table(DRAFT)
    tracks[5][10] = remark
    assert [finding.severity for finding in against(tracks).findings] == found


@pytest.mark.parametrize("name", [FIRST_GROUP, "BX"])
@pytest.mark.parametrize(
    ("step", "count", "fields"),
    [
        (500, 3, []),
        (500, 4, ["group_last"]),
        (500, 2, ["group_last"]),
        (-500, 3, ["orientation"]),
        (6000, 3, [None, None]),
    ],
)
def test_a_physical_group_may_list_all_its_balises(name, step, count, fields, against):
    points = key_point_table(DRAFT)
    first = row_of(points, "应答器", f"{FIRST_GROUP}-1")
    points.remove(first)
    points += ([*first[:3], f"{name}-{at + 1}", *first[4:6], first[6] + at * step] for at in range(count))
    assert [finding.field for finding in against(points).findings] == fields


def test_names_as_engineers_write_them(against):
    points = key_point_table(DRAFT)
    for above, row in reversed(list(pairwise(points[2:]))):
        row[3] = {"道岔": f"{row[3]}道岔", "信号机": f"{row[3]}信号机", "绝缘节": ""}.get(row[2], row[3])
        row[1:3] = ("同上" if cell == before else cell for cell, before in zip(row[1:3], above[1:3], strict=True))
    assert objects(against(points)) == ("conformant", [])
    next(row for row in points[2:] if row[2] == "绝缘节")[6] += 200
    assert objects(against(points)) == ("non-conformant", ["insulated joint JX"])


@pytest.mark.parametrize(("column", "value"), [(2, "信号几"), (4, "预告")])
def test_a_word_that_is_not_understood_never_passes(column, value, against):
    points = key_point_table(DRAFT)
    points.append([*row_of(points, "信号机", "X")])
    points[-1][column] = value
    assert objects(against(points)) == ("inconclusive", [])


def test_rows_under_no_header_leave_the_verdict_open(against):
    points = key_point_table(DRAFT)
    assert objects(against([points[30], *points])) == ("inconclusive", [])


def test_a_misnamed_station_is_paired_by_its_content_or_left_open(against):
    points = key_point_table(DRAFT)
    second = [row for row in points[2:] if "102" in row[1]]
    for row in second:
        row[1] = "新丰镇"
    row_of(second, "信号机", "X")[6] += 10_000
    found = [(finding.rule, finding.severity) for finding in against(points).findings]
    assert sorted(found) == [("vstr021.design-key-points", "error"), ("vstr021.design-stations", "warning")]
    for row in second:
        row[6] = row[6] and row[6] + 1000
    assert objects(against(points)) == ("inconclusive", ["新丰镇"])


@pytest.mark.parametrize(("off", "found"), [(0, []), (200, ["signal D1"])])
def test_a_chainage_on_a_siding_runs_along_the_main_track(off, found, against):
    """The stub swings 55 m out, which makes it 4 m longer than the main track beside it."""
    geometry = DRAFT.stations[0].geometry
    main = points_along(geometry.track(1), metres := np.arange(3000, 6000, 0.05))

    def beside(position):
        gaps = (main - points_along(geometry.track(7), [position / 100])) * [np.cos(np.radians(24)) * 1.0056, 1]
        return round(metres[np.hypot(*gaps.T).argmin()] * 100)

    tracks, points = track_table(DRAFT), key_point_table(DRAFT)
    stub = next(row for row in tracks[3:] if row[3] == 7)
    assert stub[9] - (beside(stub[9]) - beside(0)) > 300
    stub[5:7], stub[8:10] = (chainage(beside(0)), ""), (chainage(beside(stub[9])), "")
    for row in (row for row in points[2:] if row[5] == 7 and "101" in row[1]):
        row[6:8] = "", chainage(beside(row[6]) + off * 2 * (row[3] == "D1"))
    assert objects(against(tracks, points))[1] == found


def test_a_station_misnamed_in_one_table_does_not_escape_it(against):
    points = [
        [cell.replace("样例101", "样列101") if isinstance(cell, str) else cell for cell in row]
        for row in key_point_table(DRAFT)
    ]
    assert against(track_table(DRAFT), points).verdict == "inconclusive"


def test_the_station_number_is_compared(against):
    tracks = track_table(DRAFT)
    tracks[3][2] = 501
    with pytest.raises(CannotRun, match="another row gives this station the number 501"):
        against(tracks)
    for row in tracks[3:10]:
        row[2] = 501
    [finding] = against(tracks).findings
    assert (finding.severity, finding.file, finding.offset, finding.expected) == ("error", "101.2", 5, 501)


@pytest.mark.parametrize(
    ("track", "word", "verdict"),
    [(7, "车挡", "conformant"), (3, "车挡", "non-conformant"), (3, "岔心", "inconclusive")],
)
def test_what_a_track_ends_at_is_never_passed_over(track, word, verdict, against):
    tracks = track_table(DRAFT)
    tracks[2 + track][7] = word
    assert against(tracks).verdict == verdict


@pytest.mark.parametrize("name", ["001-2-42-001", "BX"])
@pytest.mark.parametrize(("offsets", "verdict"), [((1000, 0, 500), "conformant"), ((0, 500), "non-conformant")])
def test_rows_that_repeat_a_name_list_a_group_of_that_size(name, offsets, verdict, against):
    points = key_point_table(DRAFT)
    points.remove(row := row_of(points, "应答器", "001-2-42-001-1"))
    points += ([*row[:3], name, *row[4:6], row[6] + offset, "", "正向"] for offset in offsets)
    assert against(points).verdict == verdict


@pytest.mark.parametrize(("kind", "name", "written"), [("信号机", "X", "X进站信号机"), ("股道", "3G", "3股道")])
def test_names_as_they_are_spoken(kind, name, written, against):
    points = key_point_table(DRAFT)
    row_of(points, kind, name)[3] = written
    assert against(points).findings == ()
