"""Design tables of a line with two tracks, sidings or a ring."""

from itertools import pairwise

import pytest
from openpyxl import Workbook

from mapcert.standards.camet04010.codes import WAYS, Way
from mapcert.standards.camet04010.make import builder, drafts
from tests.standards.camet04010.judging import check_lines, edge_case, found

SPEEDS = ["起点里程", "终点里程", "限速"]
SECTIONS = ["区段编号", "起点里程", "终点里程"]
CUTS = (0, 400, 520, 1000)
UP_SECTIONS = [[number, *ends] for number, ends in enumerate(pairwise(CUTS), 1)]
DOWN_SECTIONS = [[number, *ends] for number, ends in enumerate(pairwise(CUTS), 4)]
PLACED = {"区段": [SECTIONS, *UP_SECTIONS, *DOWN_SECTIONS]}
PASSES, OPEN, FAILS = "conformant", "inconclusive", "non-conformant"


def limits(slow=55):
    return [[0, 100, 80], [100, 230, 70], [230, 450, 80], [450, 610, slow], [610, 1000, 80]]


def line(up=55, down=55, number=1):
    """Two tracks of 1 km with `limits`, twin balises, and a siding at 25 km/h from 400 to 500."""
    line = drafts.Line(id=number, control_level=3, top_speed=80)
    for way, slow in zip(WAYS, (up, down), strict=True):
        steps = [(100 * start, speed) for start, _end, speed in limits(slow)] if slow else [(0, 80)]
        for left, right in pairwise(CUTS):
            section = builder.add_section(line, 100 * (right - left), way)
            section.id = 10 * (number - 1) + len(line.sections)
            section.speed_limits = [drafts.SpeedLimit(*at) for at in builder.pieces(steps, 100 * left, section.length)]
            builder.add_balise(line, section, 5000)
            if left:
                builder.join(*line.sections[-2:])
    siding = builder.add_section(line, 10_000)
    siding.id, siding.speed_limits[0].speed = 10 * (number - 1) + 7, 25
    builder.add_switch(line.sections[0], Way.UP, siding, number)
    builder.add_signal(line, line.sections[0], Way.UP)
    builder.end_tracks(line)
    return line


def named(header, **tracks):
    return [["线别", *header], *([track, *row] for track, rows in tracks.items() for row in rows)]


@pytest.fixture
def verdict(tmp_path):
    def run(sheets, *lines):
        book = Workbook()
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "design.xlsx")
        report = check_lines(tmp_path / "map", *lines, design_tables=[tmp_path / "design.xlsx"])
        assert report.verdict != PASSES or not found(report)
        return report.verdict

    return run


@pytest.mark.parametrize("sections", [{}, PLACED], ids=["by content", "by sections"])
@pytest.mark.parametrize(
    "sheets",
    [
        {"上行限速": [SPEEDS, *limits()], "Speeds (down)": [SPEEDS, *limits(40)]},
        {"右线": [SPEEDS, *limits()], "左线": [SPEEDS, *limits(40)]},
        {"表": named(SPEEDS, 左=limits(40), 右=limits())},
        {"表": [["上行线限速表"], SPEEDS, *limits(), ["下行线限速表"], SPEEDS, *limits(40)]},
        {
            "表": [
                ["线别", *SPEEDS],
                *(
                    [None if row[0] else track, *row]
                    for track, slow in (("上行", 55), ("下行", 40))
                    for row in limits(slow)
                ),
            ]
        },
    ],
    ids=["sheets", "sheets by side", "sides", "captions", "merged cells"],
)
def test_each_track_is_held_against_its_own_rows(sheets, sections, verdict):
    assert verdict(sections | sheets, line(55, 40)) == PASSES
    assert verdict(sections | sheets, line(55, 55)) == verdict(sections | sheets, line(40, 40)) == FAILS


@pytest.mark.parametrize("sections", [{}, PLACED], ids=["by content", "by sections"])
@pytest.mark.parametrize("down", [75, None], ids=["one limit raised", "all limits lost"])
def test_rows_without_a_track_that_fit_only_one_never_pass(down, sections, verdict):
    assert verdict(sections | {"表": [SPEEDS, *limits()]}, line()) == PASSES
    assert verdict(sections | {"表": [SPEEDS, *limits()]}, line(down=down)) == OPEN
    assert verdict(sections | {"表": [["里程以上行方向为正"], SPEEDS, *limits()]}, line(down=down)) == OPEN
    assert verdict(sections | {"表": named(SPEEDS, 上行=limits())}, line(down=down)) == PASSES
    assert verdict(PLACED | {"表": named(SPEEDS, 上下行=limits())}, line(down=down)) == FAILS


def test_a_tracks_restrictions_lie_over_the_limit_of_the_whole_line(verdict):
    sheets = PLACED | {"表": named(SPEEDS, 全线=[[0, 1000, 80]], 上行=limits()[1::2], 下行=limits(40)[1::2])}
    assert (verdict(sheets, line(55, 40)), verdict(sheets, line(55, 80))) == (PASSES, FAILS)


def test_a_siding_has_not_the_limits_of_the_track_beside_it(verdict):
    sheets = {"区段": [*PLACED["区段"], [7, 400, 500]], "表": named(SPEEDS, 上行=limits())}
    assert verdict(sheets, line()) == PASSES
    own = {"存车": named(SECTIONS, 存车线=[[7, 400, 500]]) + named(SPEEDS, 存车线=[[400, 500, 20]])}
    assert verdict(PLACED | own, line()) == FAILS


def test_twin_balises_are_paired_one_to_one(verdict):
    rows = [["应答器名称", "里程"], *([f"{track}{at}", at] for track in "SX" for at in (50, 450, 570))]
    assert verdict(PLACED | {"表": rows}, line()) == PASSES
    assert verdict(PLACED | {"表": [*rows, ["Y450", 450]]}, line()) == FAILS


def test_a_sheet_names_its_line(verdict):
    sheets = {"1号线": [SPEEDS, *limits()], "2号线": [SPEEDS, *limits(40)]}
    assert verdict(sheets, line(), line(40, 40, 2)) == PASSES
    assert verdict(sheets, line(40, 40), line(40, 40, 2)) == FAILS


def test_one_row_places_a_track_whose_chainage_falls(verdict):
    rows = [[2000 - end, 2000 - start, speed] for start, end, speed in limits()]
    sheets = {"上行": [SECTIONS, [1, 1600, 2000], SPEEDS, *rows]}
    assert (verdict(sheets, line()), verdict(sheets, line(up=60))) == (PASSES, FAILS)


@pytest.mark.parametrize("sections", [[], [SECTIONS, [10_000_003, 0, 500]]], ids=["by content", "by one row"])
def test_a_rings_chainage_starts_anywhere(sections, verdict):
    [ring], rows = edge_case("ring"), []
    for left, section, cut in zip((1000, 1500, 0, 500), ring.sections, (100, 130, 170, 220), strict=True):
        section.speed_limits = [
            drafts.SpeedLimit(0, 100 * cut, 50),
            drafts.SpeedLimit(100 * cut, 50_000 - 100 * cut, 70),
        ]
        rows += [[left, left + cut, 50], [left + cut, left + 500, 70]]
    sheets = {"表": [*sections, SPEEDS, *rows]}
    assert verdict(sheets, ring) == PASSES
    ring.sections[0].speed_limits[0].speed = 60
    assert verdict(sheets, ring) == FAILS


@pytest.mark.parametrize(
    "rows",
    [
        [SPEEDS * 2, *(up + down for up, down in zip(limits(), limits(40), strict=True))],
        [[*SPEEDS, "下行限速"], *([*row, 40] for row in limits())],
        [SPEEDS, [7000, 8000, 40]],
        [SPEEDS, [300, 300, 40]],
        [["信号机名称", "里程"], ["S1", 7000]],
        [["线路编号", *SPEEDS], [7, 0, 1000, 40]],
        [["里程", "限速"], *([end, speed] for _start, end, speed in reversed(limits()))],
        [[*SPEEDS[:2], "坡度", "半径"], [0, 1000, 0, 3000]],
    ],
    ids=["side by side", "a column each", "beyond", "no length", "signal beyond", "other line", "falling", "vertical"],
)
def test_a_table_that_is_not_wholly_used_leaves_the_verdict_open(rows, verdict):
    assert verdict(PLACED | {"表": rows}, line()) == OPEN
