"""What is said of a single part of a shape, and where."""

import pytest

from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import SQUARE, coordinates, profile, saved, text_parts
from tests.standards.qhs1048.expecting import (
    FAILED,
    INAPPLICABLE,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    statuses,
    warning,
)

A, B, C, D, _ = SQUARE
SYNTAX, KEYWORD, VALUE = "description-syntax", "description-keyword", "description-value"
RANGE, ORDER, AREA, RING = "coordinate-range", "fill-group-order", "fill-group-area", "ring-order"
KEYWORDS = "类型, 方向, 颜色, 填充方式"
LINE_TYPES = "one of 地层尖灭线, 地层超覆线, 地层剥蚀线, 正断层, 逆断层"
COLOURS = "three numbers from 0 to 255, with single-byte commas"
FILLS = "n,k with k from 1 to n, and a single-byte comma"


def check_parts(tmp_path, *parts, settings=None, **header):
    """The first part's ND is on line 31. Each part takes two lines, and one for each point."""
    path = saved(tmp_path, "Trap.txt", coordinates(text_parts("甲", "1", *parts), **header))
    return check(path, profile=settings)


def group(*lines):
    return [(line, f"填充方式:{len(lines)},{rank}") for rank, line in enumerate(lines, 1)]


def moved(points, east):
    return [(x + east, y) for x, y in points]


@pytest.mark.parametrize(
    ("description", "expected"),
    [
        ("类型：正断层", error(SYNTAX, "full-width separator ：", expected=":", actual="：")),
        ("类型:正断层；方向:正", error(SYNTAX, "full-width separator ；", expected=";", actual="；")),
        ("类型;方向:正;颜色", error(SYNTAX, "“类型” in the description is not one keyword", actual="类型")),
        ("方向: 正", warning(SYNTAX, "has a space", actual="方向: 正")),
        ("填充方:1,1", error(KEYWORD, "Did you mean 填充方式?", expected=KEYWORDS, actual="填充方")),
        ("方向:正;颜色:0,0,0;方向:正", error(KEYWORD, "方向 is given twice", actual="方向")),
        ("类型:走滑", warning(VALUE, "类型 is “走滑”", expected=LINE_TYPES, actual="走滑")),
        ("方向:左", error(VALUE, "方向 is “左”", expected="one of 正, 负", actual="左")),
        ("颜色:0,0,0,0", error(VALUE, "颜色 is “0,0,0,0”", expected=COLOURS, actual="0,0,0,0")),
        ("填充方式:1,1,1", error(VALUE, "填充方式 is “1,1,1”", expected=FILLS, actual="1,1,1")),
    ],
)
def test_a_faulty_description_is_shown_at_its_part(description, expected, tmp_path):
    report = check_parts(tmp_path, [A], ([C, D], description))
    assert_findings(report, expected | {"line": 34, "field": "ND", "object": "entity 1", "position": C})
    assert report.findings[0].message.startswith("entity 1 (甲), part 2: ")


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ([[A, B]], [INAPPLICABLE, INAPPLICABLE, INAPPLICABLE, INAPPLICABLE]),
        ([[A], (SQUARE, "方向:正")], [PASSED, INAPPLICABLE, INAPPLICABLE, PASSED]),
        ([[A, B, C, A]], [INAPPLICABLE, INAPPLICABLE, INAPPLICABLE, INAPPLICABLE]),
        ([[A, C, B, D, (120.05, 37)]], [INAPPLICABLE, INAPPLICABLE, INAPPLICABLE, INAPPLICABLE]),
        (group([A, B, C], [C, D, A]), [PASSED, PASSED, PASSED, INAPPLICABLE]),
        (group([A, B, C], [C, D, A])[:1], [PASSED, FAILED, UNCHECKED, INAPPLICABLE]),
        (group([A, B, C], [C, (200, 38), A]), [PASSED, PASSED, UNCHECKED, UNCHECKED]),
        ([([A, B], "填充:2,1")], [PASSED, UNCHECKED, UNCHECKED, INAPPLICABLE]),
    ],
)
def test_a_rule_says_whether_it_had_anything_to_judge(parts, expected, tmp_path):
    assert statuses(check_parts(tmp_path, *parts), SYNTAX, ORDER, AREA, RING) == expected


@pytest.mark.parametrize(
    ("header", "sound", "faulty", "actual", "why"),
    [
        ({}, A, (38, 120), "38, 120", "has a latitude beyond 90 degrees"),
        ({}, A, (181, 38), "181, 38", "is beyond 180 degrees of longitude"),
        ({}, A, (100, 101), "100, 101", "is beyond 180 degrees of longitude"),
        ({}, A, (38, 181), "38, 181", "is beyond 180 degrees of longitude"),
        ({}, A, ("1e999", 38), "inf, 38", "is not finite"),
        ({"DEG": 0}, (1200000, 380000), (1206000, 380000), "1206000, 380000", "is not DDDMMSS.SS"),
        ({"DEG": 0}, (1200000, 380000), (380000, 1200000), "380000, 1200000", "has a latitude beyond 90"),
        ({"LOLA": 0}, (41e6, -41e6), (41_000_001, 5), "41000001, 5", "is further from the origin"),
    ],
)
def test_the_first_point_that_is_no_place_is_named_with_the_cause(header, sound, faulty, actual, why, tmp_path):
    report = check_parts(tmp_path, [sound], [sound, faulty, sound, (9e9, 9e9)], **header)
    says = f"part 2: point 2 ({actual}) {why}"
    assert_findings(report, error(RANGE, says, actual=actual, line=36, position=None, extent=(0, 2)))
    assert report.findings[0].message.endswith("(faulty points in this part: 2)")


def test_without_a_declared_unit_coordinates_need_only_be_finite(tmp_path):
    unit = error("header-values", expected="0 or 1", actual=2)
    report = check_parts(tmp_path, [(9e9, 9e9)], LOLA=2)
    assert_findings(report, unit)
    assert statuses(report, RANGE) == [UNCHECKED]
    report = check_parts(tmp_path, [(9e9, 9e9), (1, "1e999")], LOLA=2)
    assert_findings(report, unit, error(RANGE, "point 2 (1, inf) is not finite", actual="1, inf", line=33))


def test_the_first_incomplete_fill_group_stands_for_all(tmp_path):
    fills = ["2,1", "2,2", "3,1", "3,3", "2,2", "2,1"]
    report = check_parts(tmp_path, *(([A], f"填充方式:{fill}") for fill in fills))
    says = "part 3: a fill group of 3 parts begins here, but its parts are numbered 1, 3"
    assert_findings(report, error(ORDER, says, expected="1 … 3", actual="1, 3", line=37, extent=(0, 2)))


def test_only_twenty_ranks_are_listed(tmp_path):
    report = check_parts(tmp_path, *group(*[[A]] * 22)[:21])
    assert_findings(report, error(ORDER, expected="1 … 22", actual=", ".join(map(str, range(1, 21)))))


@pytest.mark.parametrize(
    ("lines", "says", "line", "extent"),
    [
        ([[A, B, C], [C, D]], "part 2: the fill group that begins here (parts: 2) encloses no area", 34, (0.1, 2)),
        ([SQUARE, moved([A, B], 1), moved([A, B], 2)], "part 3: it does not bound the area", 41, (0, 2)),
        ([SQUARE, moved(SQUARE, 1)], "part 3: it bounds another area", 41, (0, 2)),
        ([SQUARE, moved(SQUARE, 2), moved(SQUARE, 1)], "(separate areas: 3)", 41, (0, 3)),
        ([[A, B, C], [C, D, A], [C, B, A]], "part 4: it repeats part 2 of its fill group", 44, (0, 1)),
    ],
)
def test_a_fill_group_that_is_not_one_area_names_the_part_at_fault(lines, says, line, extent, tmp_path):
    assert_findings(check_parts(tmp_path, [A], *group(*lines)), error(AREA, says, line=line, extent=extent))


@pytest.mark.parametrize(
    ("gap", "settings", "status"),
    [(1.11, {}, PASSED), (1.13, {}, FAILED), (1.13, {"closing_tolerance": 2e-5}, PASSED)],
)
def test_on_a_plane_the_closing_tolerance_is_in_metres(gap, settings, status, tmp_path):
    lines = [[(1000, 1000), (2000, 1000), (2000, 2000)], [(2000, 2000), (1000, 2000), (1000, 1000 + gap)]]
    assert statuses(check_parts(tmp_path, *group(*lines), settings=profile(**settings), LOLA=0), AREA) == [status]


def test_a_tangled_fill_group_is_undecided(tmp_path):
    result = result_of(check_parts(tmp_path, *group([A, C] * 100, [C, A])), AREA)
    assert result.undecided
    assert result.not_checked == ("the lines of entity 1 (甲) cross too often for their areas to be found",)


def test_a_crossed_outline_is_shown_at_its_first_point(tmp_path):
    report = check_parts(tmp_path, [A], [C, A, B, D, C])
    assert_findings(report, warning(RING, "part 2: the closed outline crosses itself", line=35, position=C))
