"""A record's values, each by itself and against its shape."""

import pytest

from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import (
    SQUARE,
    coordinates,
    database,
    delivered,
    part,
    profile,
    rows,
    text_parts,
)
from tests.standards.qhs1048.expecting import (
    FAILED,
    INAPPLICABLE,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    reasons,
    statuses,
    warning,
)

# Every number is exact in binary, so that a value can stand at the very limit.
A, B, C, D = (120, 38), (122, 38), (122, 39), (120, 39)
RING = [A, B, C, D, A]
TANGLE = [A, C] * 100 + [A]
SIDES, CENTRE = "RectLeftX,RectRightX,RectTopY,RectBottomY", "CenterX,CenterY"
RECTANGLE_FITS, CENTRE_FITS, POINTS = "rectangle-fits", "centre-fits", "border-points"
FLAGS, TYPE, RANGE, WHOLE = "closed-flags", "geometry-type", "extent-range", "values-whole"
NO_SHAPE = "an entity of Trap.csv has no sound shape in the delivery"
FAULTY, UNSOUND = "a value that the rule needs is faulty", "a shape has faulty coordinates or fill groups"


def check_records(tmp_path, titles, records, shapes=None, settings=None, **header):
    """Record n is on line n + 1, and has the nth of the shapes, or else the ring."""
    records = records.split()
    shapes = shapes or [[RING]] * len(records)
    lines = " ".join(f"{number},{record}" for number, record in enumerate(records, 1))
    entities = (text_parts("甲", number, *parts) for number, parts in enumerate(shapes, 1))
    files = {"Trap.csv": rows(f"OBJID,{titles} {lines}"), "Trap.txt": coordinates(*entities, **header)}
    return check(delivered(tmp_path, files), profile=settings)


def cell(number, column):
    return {"object": f"entity {number}", "line": number + 1, "column": column}


def test_each_side_of_the_rectangle_is_held_against_the_shape(tmp_path):
    records = "119.75,122.25,38.75,38.25 120,122.5,39,37 120,122,39,38.5"
    assert_findings(
        check_records(tmp_path, SIDES, records, settings=profile(rectangle_tolerance=0.25)),
        error(
            RECTANGLE_FITS,
            "entity 2: RectRightX is 122.5000000, but the shape reaches 122.0000000",
            expected=122,
            actual="122.5",
            extent=(1, 2),
            **cell(2, "RectRightX"),
        ),
        error(RECTANGLE_FITS, expected=38, actual="38.5", extent=(0.5, 1), **cell(3, "RectBottomY")),
    )


def test_the_expected_side_has_the_seven_decimals_of_the_standard(tmp_path):
    report = check_records(tmp_path, "RectLeftX", "120", [[[(120.123456789, 38)]]])
    assert_findings(report, error(RECTANGLE_FITS, expected=120.1234568, actual="120", extent=(0.123456789, 1)))


def test_the_first_coordinate_of_a_centre_outside_the_shape_is_reported(tmp_path):
    records = "119.75,39.25 122.25,37.75 119.5,50 121,39.75"
    across, up = (f"within the shape, from {low:.7f} to {high:.7f}" for low, high in ((120, 122), (38, 39)))
    assert_findings(
        check_records(tmp_path, CENTRE, records, settings=profile(rectangle_tolerance=0.25)),
        error(CENTRE_FITS, "CenterX is 119.5,", expected=across, actual="119.5", extent=(0.5, 1), **cell(3, "CenterX")),
        error(CENTRE_FITS, expected=up, actual="39.75", extent=(0.75, 1), **cell(4, "CenterY")),
    )


@pytest.mark.parametrize(
    ("column", "limit"),
    {"RectLeftX": 180, "RectRightX": 180, "RectTopY": 90, "RectBottomY": 90, "CenterX": 180, "CenterY": 90}.items(),
)
def test_the_extent_is_in_degrees(column, limit, tmp_path):
    point = (-180, -90)
    report = check_records(tmp_path, column, f"-{limit} {limit}.5", [[[point]]] * 2)
    assert_findings(report, error(RANGE, expected=f"from -{limit} to {limit}", actual=f"{limit}.5", **cell(2, column)))
    assert reasons(report, RECTANGLE_FITS if "Rect" in column else CENTRE_FITS) == [FAULTY]


def test_opposite_sides_may_meet_but_not_change_places(tmp_path):
    assert_findings(
        check_records(tmp_path, SIDES, "120,120,38,38 121,120,38,38 120,120,38,39", [[[A]]] * 3),
        error(
            RANGE,
            "RectLeftX is greater than RectRightX",
            expected="at most 120.0",
            actual="121",
            **cell(2, "RectLeftX"),
        ),
        error(RANGE, "greater than RectTopY", expected="at most 38.0", actual="39", **cell(3, "RectBottomY")),
    )


def test_beside_plane_coordinates_the_extent_may_be_in_metres(tmp_path):
    report = check_records(tmp_path, "RectLeftX,CenterY", "5000,4000000", [[[(5000, 4e6)]]], LOLA=0)
    assert_findings(report)
    assert reasons(report, RECTANGLE_FITS, CENTRE_FITS) == ["Trap.csv is in degrees, and its shapes are on a plane"] * 2


def test_what_is_given_in_part_names_what_is_missing(tmp_path):
    assert_findings(
        check_records(tmp_path, f"{SIDES},{CENTRE}", ",122,,38,, ,,,,121, ,,,,,"),
        warning(
            WHOLE,
            "RectRightX has a value, but not RectLeftX, RectTopY",
            actual="",
            extent=(0, 2),
            **cell(1, "RectLeftX"),
        ),
        warning(WHOLE, "CenterX has a value, but not CenterY", actual="", **cell(2, "CenterY")),
    )


def test_border_points_counts_the_points_of_all_parts(tmp_path):
    assert_findings(
        check_records(tmp_path, "BorderPoints", "7 4 8", [[RING, [A, B]]] * 3),
        error(POINTS, "is 4, but the shape has 7 points", expected=7, actual="4", extent=(3, 1), line=3),
        error(POINTS, expected=7, actual="8", extent=(1, 1), **cell(3, "BorderPoints")),
    )


def test_the_flag_that_claims_an_outline_is_blamed_for_the_first_open_part(tmp_path):
    mixed = [RING, [A, D], [A, B]]
    says = "is 1, but part 2 is no closed outline"
    assert_findings(
        check_records(tmp_path, "IsClose,IsFill", "1,1 ,1 0,0 0,1 ,1", [mixed, mixed, mixed, [RING], [RING]]),
        error(FLAGS, f"IsClose {says}", expected=0, actual="1", extent=(2, 2), **cell(1, "IsClose")),
        error(FLAGS, f"IsFill {says}", expected=0, actual="1", extent=(2, 2), **cell(2, "IsFill")),
        warning(FLAGS, "IsClose is 0, but the shape is closed", expected=1, actual="0", **cell(4, "IsClose")),
    )


def test_the_first_part_of_another_type_is_named(tmp_path):
    shapes = [[[A, D], [A, B]], [[A, B], [A], [C]], [RING, [A, D]]]
    assert_findings(
        check_records(tmp_path, "GEOMETRYTYPE", "point 线 面", shapes),
        error(TYPE, "is 点, but part 1 has several points", actual="point", extent=(2, 2), **cell(1, "GEOMETRYTYPE")),
        warning(TYPE, "is 线, but part 2 is a single point", actual="线", extent=(0, 2), line=3),
        warning(TYPE, "is 面, but part 2 is no closed outline", actual="面", extent=(1, 1), line=4),
    )


TITLES = "RectLeftX,CenterX,BorderPoints,IsClose,GEOMETRYTYPE"
AGAINST_SHAPE = (RECTANGLE_FITS, CENTRE_FITS, POINTS, FLAGS, TYPE)


@pytest.mark.parametrize(("record", "status"), [("120,121,5,1,面", PASSED), (",,,,", INAPPLICABLE)])
def test_empty_values_leave_nothing_to_compare(record, status, tmp_path):
    report = check_records(tmp_path, TITLES, record)
    assert statuses(report, *AGAINST_SHAPE, RANGE, WHOLE) == [status] * 7
    assert statuses(report, "label-near", "label-format", "style-range") == [INAPPLICABLE] * 3


@pytest.mark.parametrize(
    ("record", "parts", "header", "expected"),
    [
        ("120,121,5,1,面", [[("x", 38)]], {}, [NO_SHAPE] * 5),
        ("120,121,1,1,面", [[(200, 38)]], {}, [NO_SHAPE, NO_SHAPE, "", UNSOUND, UNSOUND]),
        ("120,121,5,1,面", [(RING, "填充方式:0")], {}, ["", "", "", UNSOUND, UNSOUND]),
        ("120,121,5,1,面", [RING], {"DEG": 0}, [NO_SHAPE, NO_SHAPE, "", "", UNSOUND]),
        (
            "x,x,5,1,体",
            [RING],
            {},
            [FAULTY, FAULTY, "", "", "Trap.csv has a GEOMETRYTYPE that is none of 点, 线 and 面"],
        ),
    ],
)
def test_a_faulty_value_or_shape_is_not_compared(record, parts, header, expected, tmp_path):
    assert reasons(check_records(tmp_path, TITLES, record, [parts], **header), *AGAINST_SHAPE) == expected


def test_a_tangled_outline_leaves_its_flags_and_type_undecided(tmp_path):
    report = check_records(tmp_path, "IsClose,GEOMETRYTYPE", "1,面", [[TANGLE]])
    assert [(result_of(report, rule).undecided, result_of(report, rule).count) for rule in (FLAGS, TYPE)] == [
        (True, 0)
    ] * 2


def check_rows(tmp_path, *values, settings=None):
    graphics = ({"BorderCoordinate": part(RING)} | row for row in values)
    return check(database(tmp_path / "basin.db", *graphics), profile=settings)


def test_each_value_is_of_its_columns_type_and_range(tmp_path):
    report = check_rows(
        tmp_path,
        {"LineThickNess": 1e6, "FillColor": 2**31 - 1, "IsFill": "true", "Namesize": 10**6, "Opacity": 100},
        {"EdgeLineStyleID": b"\1\2", "LineThickNess": "thin", "IsFill": 2, "Namecolor": 1.5},
        {"LineThickNess": -0.5, "Namesize": -1, "Opacity": 101},
    )
    assert_findings(
        report,
        error("value-type", expected="text", actual="0x0102", row=2, column="EdgeLineStyleID"),
        error("value-type", "LineThickNess is thin, not a finite", expected="a finite number", actual="thin", row=2),
        error("value-type", expected="0 or 1", actual=2, row=2, column="IsFill"),
        error("value-type", expected="a 4-byte integer", actual=1.5, row=2, column="Namecolor"),
        error("style-range", expected="from 0 to 100", actual=101, row=3, column="Opacity", line=None),
        error("style-range", expected="0 or more", actual=-0.5, row=3, column="LineThickNess"),
        error("style-range", expected="0 or more", actual=-1, row=3, column="Namesize"),
    )
    values = report.findings[0].row_values
    assert (values["FillSymbolID"], values["ID"]) == (None, str(report.findings[0].row))


def test_a_label_may_stand_as_far_off_as_its_shape_is_large(tmp_path):
    tall = {"BorderCoordinate": part([(120, 38), (121, 42)])}
    report = check_rows(
        tmp_path,
        {"NamePosition": "甲,124.25,38"},
        {"NamePosition": "甲,124.5,38"},
        tall | {"NamePosition": "甲,120,33.75"},
        tall | {"NamePosition": "甲,120,33.5"},
        settings=profile(label_distance=0.25),
    )
    assert_findings(
        report,
        warning("label-near", "is 2.500 degrees away", actual="甲,124.5,38", extent=(2.5, 1), row=2),
        warning("label-near", actual="甲,120,33.5", extent=(4.5, 1), row=4, column="NamePosition"),
    )


def test_a_labels_text_may_hold_commas_but_not_be_missing(tmp_path):
    labels = ["甲,乙,120,38", "7,120,38", ",甲,120,38", ",120,38", "120,38", "甲,120,x"]
    report = check_rows(tmp_path, *({"NamePosition": label} for label in labels))
    expected = "a name, a longitude and a latitude with single-byte commas"
    assert_findings(
        report,
        warning(WHOLE, "has a place, but no text", actual=",120,38", row=4, column="NamePosition"),
        error("label-format", expected=expected, actual="120,38", row=5),
        error("label-format", expected=expected, actual="甲,120,x", row=6),
    )
    assert reasons(report, "label-near") == [FAULTY]


def test_a_label_without_a_shape_is_not_placed(tmp_path):
    report = check_rows(tmp_path, {"BorderCoordinate": part(SQUARE)[:-1], "NamePosition": "甲,120,38"})
    assert statuses(report, "border-layout", "label-format", WHOLE) == [FAILED, PASSED, PASSED]
    assert reasons(report, "label-near") == ["an entity of basin.db: BasinAppend has no sound shape in the delivery"]


def test_the_values_of_a_damaged_table_are_not_all_checked(tmp_path):
    report = check_records(tmp_path, "Opacity", "5 5,5")
    assert statuses(report, "value-type", "style-range", RANGE) == [UNCHECKED] * 3
