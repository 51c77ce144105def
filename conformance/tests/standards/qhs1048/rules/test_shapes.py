"""Descriptions, fill groups, coordinates, and a row's values against its shape."""

import math
import random

import pytest

from tests.checking import check
from tests.standards.qhs1048.by_hand import (
    SQUARE,
    binary_header,
    database,
    delivered,
    entity,
    part,
    rules_of,
    saved,
)

A, B, C, D, _ = SQUARE


def check_row(tmp_path, value, attributes=None, **columns):
    return check(database(tmp_path / "basin.db", {"BorderCoordinate": value} | columns, attributes=attributes))


def scaled(factor, shift):
    return [(120 + (x - 120) * factor + shift, 38 + (y - 38) * factor + shift) for x, y in SQUARE]


def summary(report):
    return [f"{rule} {finding.severity}" for rule, finding in zip(rules_of(report), report.findings, strict=True)]


@pytest.mark.parametrize(
    ("description", "expected"),
    [
        ("类型:逆断层;颜色:0,255,0", None),
        ("类型：正断层", "description-syntax error"),
        ("类型:正断层;;方向:正", "description-syntax error"),
        ("类型:正断层:方向", "description-syntax error"),
        (":正", "description-syntax error"),
        ("方向:正;", "description-syntax warning"),
        ("方向:正;方向:负", "description-keyword error"),
        ("类型:走滑断层", "description-value warning"),
        ("类型:3", "description-value error"),
        ("类型:F断层", "description-value error"),
        ("颜色:256,0,0", "description-value error"),
        ("方向:左", "description-value error"),
        ("颜色:255,0", "description-value error"),
        ("颜色:255，0，0", "description-value error"),
        ("颜色:-1,0,0", "description-value error"),
        ("填充方式:1,2", "description-value error"),
        ("填充方式:0,0", "description-value error"),
        ("填充方式:999999999,1", "fill-group-order error"),
        ("类型:正断层".encode(), "text-encoding error"),
    ],
)
def test_descriptions(description, expected, tmp_path):
    assert summary(check_row(tmp_path, part(SQUARE, description))) == ([expected] if expected else [])


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        pytest.param([([A, B, C], "2,1"), ([A, D, C], "2,2")], [], id="one runs backwards"),
        pytest.param([([A, B, C], "2,1"), ([C, D, A], "2,2")] * 2, [], id="two groups"),
        pytest.param([([A, B, C, D], "2,1"), ([(120.02, 37.9), (120.02, 38.2)], "2,2")], [], id="crossing"),
        pytest.param([([A, B, C], "2,1"), ([C, D, (120, 38.000005)], "2,2")], [], id="gap within tolerance"),
        pytest.param([([A, B, C], "2,1"), ([C, D, (120, 38.001)], "2,2")], ["fill-group-area"], id="gap"),
        pytest.param([([A, B, C], "2,1"), ([C, B, A], "2,2")], ["fill-group-area"], id="out and back"),
        pytest.param([(SQUARE, "2,1"), ([(121, 39), (122, 39)], "2,2")], ["fill-group-area"], id="idle part"),
        pytest.param([([A, B, C], "2,1"), ([C, D, (120, 38.0000099)], "2,2")], [], id="gap just within"),
        pytest.param([([A, B, C], "2,1"), ([C, D, (120, 38.0000102)], "2,2")], ["fill-group-area"], id="gap just past"),
        pytest.param([([A, B, C], "1,1")], [], id="default spelt out"),
        pytest.param([(SQUARE, "2,1"), (scaled(0.5, 0.02), "2,2")], [], id="hole"),
        pytest.param([(SQUARE, "2,1"), (scaled(1, 0.05), "2,2")], [], id="rings that cross"),
        pytest.param([(SQUARE, "2,1"), ([A, C], "2,2")], [], id="ring cut by a fault"),
        pytest.param([(SQUARE, "2,1"), (scaled(1, 0.11), "2,2")], ["fill-group-area"], id="rings apart"),
        pytest.param([(SQUARE, "2,1"), (scaled(-1, 0), "2,2")], ["fill-group-area"], id="rings that touch"),
        pytest.param([(SQUARE, "2,1"), ([C, (121, 39)], "2,2")], ["fill-group-area"], id="tail"),
        pytest.param([(SQUARE, "2,1"), (SQUARE[::-1], "2,2")], ["fill-group-area"], id="part twice"),
        pytest.param([([A, B, C], "3,1"), ([C, D, A], "3,3")], ["fill-group-order"], id="part missing"),
        pytest.param([([A, B, C], "2,1"), ([C, D, A], "2,1")], ["fill-group-order"], id="rank twice"),
        pytest.param([([A, B, C], "2,1"), ([C, D, A], "3,2")], ["fill-group-order"], id="sizes differ"),
    ],
)
def test_fill_groups(parts, expected, tmp_path):
    value = b"".join(part(points, f"填充方式:{fill}") for points, fill in parts)
    assert rules_of(check_row(tmp_path, value)) == expected


@pytest.mark.parametrize(
    ("ring", "expected"),
    [
        pytest.param([A, C, B, D, A], ["ring-order"], id="bow tie"),
        pytest.param([A, B, C, D, A, (120.02, 38.05), (120.05, 38.02), A], [], id="hole that touches"),
        pytest.param([A, B, C, D, A, (120.05, 38.02), (120.02, 38.05), A], ["ring-order"], id="inner loop"),
    ],
)
def test_an_outline_may_touch_itself_but_not_cross(ring, expected, tmp_path):
    assert rules_of(check_row(tmp_path, part(ring))) == expected


def test_a_scribble_is_undecided(tmp_path):
    draw = random.Random(0).random
    scribble = [(120 + draw(), 38 + draw()) for _ in range(2000)]
    assert check_row(tmp_path, part(scribble, "填充方式:2,1") + part([A, B], "填充方式:2,2")).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("header", "point", "is_place"),
    [
        ({}, (-180, 90), True),
        ({}, (180.0000001, 0), False),
        ({}, (0, -90.0000001), False),
        ({}, (120, math.inf), False),
        ({"DEG": 0}, (1795959.99, -895959.99), True),
        ({"DEG": 0}, (1200060, 380000), False),
        ({"DEG": 0}, (1800000.01, 380000), False),
        ({"DEG": 0}, (math.inf, math.nan), False),
        ({"LOLA": 0}, (-250_000, 4_200_000), True),
        ({"LOLA": 0, "ZONE": 1, "ALIA": 1, "CLO": 135}, (45_500_000, 4_200_000), True),
        ({"LOLA": 0}, (500_000, 1e9), False),
        ({"LOLA": 0}, (math.nan, 0), False),
    ],
)
def test_coordinates_are_judged_in_the_declared_unit(header, point, is_place, tmp_path):
    code, size = ("f", 8) if "LOLA" in header else ("d", 16)
    path = saved(tmp_path, "map", binary_header(**header) + entity("井", "1", [part([point], code=code)], size))
    assert rules_of(check(path, draw=True)) == ([] if is_place else ["coordinate-range"])


@pytest.mark.parametrize(
    ("points", "columns", "expected"),
    [
        (SQUARE[:4], {"IsClose": 0, "IsFill": 0}, []),
        (SQUARE[:4], {"IsClose": 0, "IsFill": 1}, ["closed-flags error"]),
        ([A, B, A], {"IsClose": 1}, ["closed-flags error"]),
        (SQUARE, {"IsClose": 0}, ["closed-flags warning"]),
        (SQUARE, {"IsClose": "True", "BorderPoints": "5.0", "Opacity": 100}, []),
        (SQUARE, {"BorderPoints": 4}, ["border-points error"]),
        (SQUARE, {"Opacity": 0, "LineThickNess": 0, "Namesize": 0}, []),
        (SQUARE, {"Opacity": 101}, ["style-range error"]),
        (SQUARE, {"NamePosition": ",120.05,38.05"}, ["values-whole warning"]),
        (SQUARE, {"NamePosition": "渤中,120.299,38.05"}, []),
        (SQUARE, {"NamePosition": "渤中,120.301,38.05"}, ["label-near warning"]),
        (SQUARE, {"Opacity": -1}, ["style-range error"]),
        (SQUARE, {"Opacity": 0.5}, ["value-type error"]),
        (SQUARE, {"FillColor": 2**31}, ["value-type error"]),
        (SQUARE, {"NamePosition": "渤中,120.05"}, ["label-format error"]),
        (SQUARE, {"NamePosition": "渤中,38.05,120.05"}, ["label-format error"]),
        (SQUARE, {"NamePosition": "渤中,120.25,38.05"}, []),
        (SQUARE, {"NamePosition": "渤中,120.35,38.05"}, ["label-near warning"]),
    ],
)
def test_graphics_values(points, columns, expected, tmp_path):
    assert summary(check_row(tmp_path, part(points), **columns)) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        pytest.param({"RectRightX": 120.0999984741211}, [], id="the nearest float"),
        ({"RectRightX": 120.1001}, ["rectangle-fits"]),
        ({"RectLeftX": 120.0001}, ["rectangle-fits"]),
        ({"RectTopY": 38.0, "RectBottomY": 38.1}, ["extent-range"]),
        ({"CenterX": 120.11}, ["centre-fits"]),
        ({"RectTopY": 38.100019, "CenterY": 37.999981}, []),
        ({"RectTopY": 38.100021}, ["rectangle-fits"]),
        ({"CenterY": 37.999979}, ["centre-fits"]),
        ({"RectTopY": None}, ["values-whole"]),
        ({"CenterX": " "}, ["values-whole"]),
        ({"CenterX": None, "CenterY": None}, []),
    ],
)
def test_rectangle_and_centre(change, expected, tmp_path):
    extent = {"RectLeftX": 120, "RectRightX": 120.1, "RectTopY": 38.1, "RectBottomY": 38, "CenterX": 120.05}
    extent["CenterY"] = 38.05
    report = check_row(tmp_path, part(SQUARE), extent | change)
    assert rules_of(report) == expected
    assert all(finding.position == A for finding in report.findings)


@pytest.mark.parametrize("description", ["", "方向:正;填充方式:1,1"])
@pytest.mark.parametrize(("flag", "expected"), [(0, []), (1, ["closed-flags"])])
def test_a_default_spelt_out_changes_nothing(description, flag, expected, tmp_path):
    assert rules_of(check_row(tmp_path, part([A, B, C], description), IsClose=flag)) == expected


@pytest.mark.parametrize(
    ("stated", "parts", "expected"),
    [
        ("点", [[A], [C]], None),
        ("点", [[A, B]], "error"),
        ("线", [[A, B]], None),
        ("线", [SQUARE], None),
        ("线", [[A]], "error"),
        ("线", [[A, A]], "error"),
        ("线", [[A, B], [C]], "warning"),
        ("面", [SQUARE], None),
        ("Polygon", [SQUARE[:4]], "error"),
        ("面", [[A, B, A]], "error"),
        ("面", [[*SQUARE[:4], (120, 38.0000099)]], None),
        ("面", [[*SQUARE[:4], (120, 38.0000101)]], "error"),
        ("面", [SQUARE, [A, C]], "warning"),
        ("注记", [[A]], None),
    ],
)
def test_the_stated_geometry_type_is_held_against_the_shape(stated, parts, expected, tmp_path):
    shapes = binary_header() + entity("甲", "1", [part(points) for points in parts])
    files = {"Trap.crd": shapes, "Trap.csv": f"NAME,TYPEID,GEOMETRYTYPE\n甲,206,{stated}\n"}
    assert summary(check(delivered(tmp_path, files))) == ([f"geometry-type {expected}"] if expected else [])
