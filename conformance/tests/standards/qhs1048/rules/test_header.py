"""The values of a coordinate file's header, and the details of what is found against its coordinates."""

import pytest

from tests.checking import check
from tests.standards.qhs1048.by_hand import binary_header, coordinates, entity, part, saved, text_parts
from tests.standards.qhs1048.expecting import (
    FAILED,
    INAPPLICABLE,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    place,
    statuses,
    warning,
)

VALUES, ANGLES, ELLIPSOID, AGREES = "header-values", "header-angles", "ellipsoid-axes", "ellipsoid-agrees"
UNIT, AXES, PREFIX, ZONE = "coordinate-unit", "axis-order", "easting-prefix", "zone-meridian"
PLANE = {"LOLA": 0, "CLO": 117}
FALSE_EASTING = PLANE | {"ALJA": 1}
ZONED = FALSE_EASTING | {"ZONE": 1}
MAJOR, MINOR = 6378137, 6356752.314
# As printed in 5.3.2.3.
E1, E2 = 0.006694380066764658, 0.006739496819936062
ECCENTRICITIES = "0.00669438006676, 0.00673949681994"


def check_lines(tmp_path, header, *lines):
    """The first point is on line 32. An entity takes six lines, and one for each point."""
    entities = (text_parts("井", number, line) for number, line in enumerate(lines or [[(120, 38)]], 1))
    return check(saved(tmp_path, "Well.txt", coordinates(*entities, **header)))


def on(line):
    return [place("Well.txt", line=line)]


def sphere(radius):
    return {"LR": radius, "SR": radius, "E1": 0, "E2": 0, "ELR": 0, "ESR": 0}


def test_each_parameter_is_held_against_its_type(tmp_path):
    report = check_lines(tmp_path, {"ZONE": -1, "ALJA": 2, "TYPE": 1.5, "PAR2": -7.5, "CLA": "1e999"})
    assert_findings(
        report,
        error(VALUES, "ZONE is -1; it must be 0 or 1", expected="0 or 1", actual=-1, line=3, object="header ZONE"),
        error(VALUES, "ALIA is 2;", expected="0 or 1", actual=2, line=4),
        error(VALUES, "TYPE is 1.5;", expected="a 4-byte integer", actual=1.5, line=5),
        error(VALUES, "CLA is inf;", expected="a finite number", actual="inf", line=20),
    )


def test_angles_may_reach_their_limits(tmp_path):
    report = check_lines(tmp_path, {"CUT1": 90, "CUT2": -90, "CLA": -90, "CLO": -360})
    assert statuses(report, VALUES, ANGLES, ELLIPSOID, AGREES) == [PASSED] * 4
    assert_findings(
        check_lines(tmp_path, {"CUT1": 90.5, "CUT2": 90.25, "CLA": -90.5, "CLO": -360.5}),
        warning(ANGLES, "CUT1 is 90.5, which is beyond 90 degrees", actual=90.5, line=8),
        warning(ANGLES, "CUT2 is 90.25,", actual=90.25, line=9),
        warning(ANGLES, "CLA is -90.5,", actual=-90.5, line=20),
        warning(ANGLES, "CLO is -360.5, which is beyond 360 degrees", actual=-360.5, line=19),
    )


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ({"CLA": "x"}, [UNCHECKED, UNCHECKED, PASSED, PASSED]),
        ({"E1": "x"}, [UNCHECKED, PASSED, PASSED, UNCHECKED]),
        ({"SR": "1e999"}, [FAILED, PASSED, UNCHECKED, UNCHECKED]),
    ],
)
def test_what_rests_on_an_unreadable_parameter_is_not_checked(header, expected, tmp_path):
    assert statuses(check_lines(tmp_path, header), VALUES, ANGLES, ELLIPSOID, AGREES) == expected


@pytest.mark.parametrize(
    ("major", "minor", "severity", "tag"),
    [
        (MAJOR, MAJOR + 1, error, "LR"),
        (MAJOR, -1, error, "SR"),
        (MAJOR, 0.5, warning, "SR"),
        (MAJOR, 6_300_000, warning, "SR"),
        (6_300_000, 5, warning, "LR"),
        (6_300_001, 5, warning, "SR"),
        (6_399_999, 5, warning, "SR"),
        (6_400_000, 6_350_000, warning, "LR"),
        (5, 5, warning, "LR"),
    ],
)
def test_the_axis_that_is_not_the_earths_is_blamed(major, minor, severity, tag, tmp_path):
    report = check_lines(tmp_path, {"LR": major, "SR": minor})
    axes = f"{major}, {minor}"
    assert_findings(report, severity(ELLIPSOID, f"LR and SR are {axes}", actual=axes, object=f"header {tag}"))
    assert statuses(report, AGREES) == [UNCHECKED]


@pytest.mark.parametrize(
    "header",
    [
        sphere(6_300_001),
        sphere(6_399_999) | {"E1": 2e-7, "E2": -2e-7},
        {"E1": (MAJOR - MINOR) / MAJOR, "E2": (MAJOR - MINOR) / MINOR},
        {"ELR": MAJOR + 0.5, "E1": E1 - 1.9e-7},
    ],
)
def test_a_sound_ellipsoid_may_be_a_sphere_or_be_given_by_its_flattenings(header, tmp_path):
    assert statuses(check_lines(tmp_path, header), ELLIPSOID, AGREES) == [PASSED, PASSED]


@pytest.mark.parametrize(
    ("header", "expected", "actual", "line", "size"),
    [
        ({"E1": 0.0066946}, ECCENTRICITIES, "0.0066946, 0.00673949681994", 15, 0.0066946 - E1),
        ({"E1": 0.0067, "E2": 0.007}, ECCENTRICITIES, "0.0067, 0.007", 15, 0.007 - E2),
        (sphere(MAJOR) | {"E1": 2e-7, "E2": 0.5}, "0, 0", "2e-07, 0.5", 16, 0.5),
    ],
)
def test_the_first_wrong_eccentricity_is_blamed(header, expected, actual, line, size, tmp_path):
    finding = warning(AGREES, "E1 and E2 are neither", expected=expected, actual=actual, line=line, extent=(size, 1))
    assert_findings(check_lines(tmp_path, header), finding)


def test_elr_and_esr_repeat_the_axes(tmp_path):
    assert_findings(
        check_lines(tmp_path, {"ELR": 6378135, "ESR": 6356753}),
        warning(AGREES, "ELR is 6378135, which differs from LR", expected=MAJOR, actual=6378135, extent=(2, 1)),
        warning(AGREES, "ESR is 6356753, which differs from SR", expected=MINOR, actual=6356753, extent=(0.686, 1)),
    )


@pytest.mark.parametrize(
    ("header", "point", "expected"),
    [
        ({"ZONE": 1, "ALJA": 2}, (120, 38), [INAPPLICABLE] * 4),
        ({"DEG": 0}, (1200000, 380000), [PASSED, INAPPLICABLE, INAPPLICABLE, INAPPLICABLE]),
        ({"DEG": 2}, (120, 38), [UNCHECKED] * 4),
        (PLANE, (5000, 4e6), [PASSED, PASSED, INAPPLICABLE, INAPPLICABLE]),
        (PLANE | {"ALJA": 2}, (5000, 4e6), [PASSED, PASSED, UNCHECKED, UNCHECKED]),
        (FALSE_EASTING, (5000, 4e6), [PASSED, PASSED, PASSED, INAPPLICABLE]),
        (ZONED, (20.5e6, 4e6), [PASSED] * 4),
        (ZONED, (120, 38), [FAILED, INAPPLICABLE, INAPPLICABLE, INAPPLICABLE]),
        (ZONED, (4e6, 20.5e6), [PASSED, FAILED, INAPPLICABLE, INAPPLICABLE]),
        (ZONED, (20.5e6, "x"), [UNCHECKED] * 4),
        (ZONED | {"CLO": 0}, (20.5e6, 4e6), [PASSED, PASSED, PASSED, INAPPLICABLE]),
        (ZONED | {"CLO": "1e999"}, (20.5e6, 4e6), [PASSED, PASSED, PASSED, INAPPLICABLE]),
        (ZONED | {"CLO": 3}, (1_000_000, 4e6), [PASSED] * 4),
        (ZONED | {"CLO": 3, "ALJA": 0}, (500_000, 4e6), [PASSED] * 4),
        (ZONED | {"CLO": 3, "ALJA": 0}, (499_999.5, 4e6), [PASSED, PASSED, FAILED, INAPPLICABLE]),
        (ZONED | {"CLO": 360}, (120.5e6, 4e6), [PASSED] * 4),
        (ZONED | {"CLO": 183}, (61.5e6, 4e6), [PASSED] * 4),
        (ZONED | {"CLO": 177}, (60.5e6, 4e6), [PASSED] * 4),
    ],
)
def test_each_kind_of_coordinates_has_its_own_rules(header, point, expected, tmp_path):
    assert statuses(check_lines(tmp_path, header, [point]), UNIT, AXES, PREFIX, ZONE) == expected


def test_a_wrong_element_size_is_not_also_a_wrong_unit(tmp_path):
    data = binary_header(LOLA=0) + entity("井", "1", [part([(120, 38)])])
    assert statuses(check(saved(tmp_path, "Well.crd", data)), "element-size", UNIT) == [FAILED, UNCHECKED]


def test_degrees_under_another_unit_are_shown_with_the_parameter(tmp_path):
    text = coordinates(text_parts("井", "1", [(120.5, 38), (121, 39)], [(122, 40)]), DEG=0)
    says = "entity 1 (井) seems to be in degrees (120.5, 38), but DEG 0 declares DDDMMSS.SS"
    assert_findings(check(saved(tmp_path, "Well.txt", text)), error(UNIT, says, line=32, related=on(2)))


def test_a_fault_of_every_entity_is_the_headers_and_points_to_the_first(tmp_path):
    report = check_lines(tmp_path, PLANE, [(120, 38)], [(121, 39)], [(122, 40)])
    says = "entity 1 (井) seems to be in degrees (120, 38), but LOLA 0 declares plane coordinates (all 3 are faulty"
    assert_findings(report, error(UNIT, says, line=1, related=on(32), extent=(0, 3)))


def test_only_places_in_china_are_taken_for_degrees_on_a_local_plane(tmp_path):
    points = [(70, 0), (140, 55), (69.5, 30), (140.5, 30), (100, -0.5), (100, 55.5), (5000, 5000)]
    assert_findings(
        check_lines(tmp_path, PLANE, *([point] for point in points)),
        warning(UNIT, "(70, 0)", line=32, related=on(1)),
        warning(UNIT, "(140, 55)", line=39, related=on(1)),
    )


@pytest.mark.parametrize(
    ("header", "point", "severity", "ending"),
    [
        (PLANE | {"ZONE": 1}, (20e6, -10_002_139), error, "swapped, as that northing lies beyond the pole"),
        (PLANE | {"CLO": 0}, (5000, 10_002_139), warning, "beyond the pole"),
        (FALSE_EASTING | {"CLO": 0}, (4e6, 1), error, "they seem to be swapped"),
        (PLANE, (1_000_000.5, 499_999.5), warning, "they seem to be swapped"),
        (PLANE, (-10_002_138, 5000), warning, "they seem to be swapped"),
        (PLANE | {"CLO": 357}, (-1_000_000.5, 0), warning, "they seem to be swapped"),
    ],
)
def test_swapped_axes_are_shown_at_the_first_such_point(header, point, severity, ending, tmp_path):
    sound = (20e6 if header.get("ZONE") else 5000, 4e6)
    report = check_lines(tmp_path, header, [sound, point, point])
    [finding] = [each for each in report.findings if each.rule.endswith(AXES)]
    assert (finding.severity, finding.line) == (severity(AXES)["severity"], 33)
    assert f"the easting {point[0]:.12g} and the northing {point[1]:.12g};" in finding.message
    assert finding.message.endswith(ending)


@pytest.mark.parametrize(
    ("header", "points"),
    [
        (PLANE, [(1_000_000, 5000), (4e6, 500_000), (10_002_139, 5000)]),
        (PLANE | {"CLO": 21}, [(4.5e6, 5000), (7.5e6, 5000)]),
        (PLANE | {"CLO": 3}, [(1.5e6, 5000)]),
        (PLANE | {"CLO": 0}, [(4e6, 5000)]),
        (PLANE | {"CLA": 30}, [(4e6, 5000)]),
    ],
)
def test_a_far_easting_that_may_be_meant_is_not_called_swapped(header, points, tmp_path):
    assert statuses(check_lines(tmp_path, header, points), AXES) == [PASSED]


@pytest.mark.parametrize(
    ("header", "sound", "first", "second", "declared"),
    [
        (ZONED, 20.5e6, 999_999.5, 500_000, "ZONE 1 and ALIA 1"),
        (FALSE_EASTING, 0, 20.5e6, -0.5, "ZONE 0 and ALIA 1"),
    ],
)
def test_one_finding_counts_the_entities_with_a_wrong_prefix(header, sound, first, second, declared, tmp_path):
    report = check_lines(tmp_path, header, [(sound, 4e6), (first, 4e6), (second, 4e6)], [(second, 4e6)])
    says = f"entity 1 (井) has the easting {first:.12g}, which does not suit {declared}"
    assert_findings(report, warning(PREFIX, says, actual=first, line=33, related=on(3), extent=(0, 2)))


@pytest.mark.parametrize(
    ("meridian", "zones", "expected"),
    [(117, [22, 19], "111, 57"), (117, [60], "357, 180"), (3, [61], 183), (118, [20], "117, 60")],
)
def test_a_wrong_meridian_is_told_those_of_the_least_zone(meridian, zones, expected, tmp_path):
    report = check_lines(tmp_path, ZONED | {"CLO": meridian}, *([(zone * 1e6, 4e6)] for zone in zones))
    says = f"CLO is {meridian}, which is not the meridian of zone {min(zones)} in"
    actual = f"{meridian}, {min(zones)}"
    assert_findings(report, error(ZONE, says, expected=expected, actual=actual, line=19, extent=(0, len(zones))))


def test_there_is_no_zone_beyond_120(tmp_path):
    report = check_lines(tmp_path, ZONED | {"CLO": 3}, [(121e6, 4e6)])
    assert_findings(report, error(ZONE, expected=363, actual="3, 121"))


def test_an_entity_beyond_the_next_zone_is_shown_with_the_meridian(tmp_path):
    report = check_lines(tmp_path, ZONED, [(20.5e6, 4e6), (19e6, 4e6), (18_999_999, 4e6), (23e6, 4e6)])
    says = "entity 1 (井) lies in zone 18, far from CLO 117"
    assert_findings(report, warning(ZONE, says, expected=20, actual=18, line=34, related=on(19)))
