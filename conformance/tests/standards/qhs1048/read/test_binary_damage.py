"""What is said of each kind of damage to binary data, and what it hides."""

import struct

import pytest

from mapcert.standards.qhs1048.read.files.binary_attributes import decode_binary_attributes
from mapcert.standards.qhs1048.read.files.binary_coordinates import decode_binary_coordinates
from tests.checking import check
from tests.standards.qhs1048.by_hand import (
    ATTRIBUTES,
    FIELDS,
    SQUARE,
    binary_header,
    database,
    entity,
    part,
    profile,
    saved,
    string,
)
from tests.standards.qhs1048.expecting import (
    FAILED,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    statuses,
    warning,
)

A, B = SQUARE[:2]
HEADER = binary_header()
POINT = part([A])
# Its name is at byte 284, its id at 291, N3 at 297, N4 at 301, its part at 305 and its end at 329.
FIRST = entity("甲", "1", [POINT])
SECOND = entity("乙", "2", [POINT])
LAYOUT, SIZE, SPACE = "entity-layout", "element-size", "closing-space"
LENGTH, TAGS = "header-length", "header-tags"


def check_bytes(tmp_path, data):
    return check(saved(tmp_path, "map", data), standard="qhs1048")


def integer(value):
    return struct.pack("<i", value)


def at(offset, length):
    return {"offset": offset, "length": length}


@pytest.mark.parametrize(
    ("body", "expected", "hides"),
    [
        (b"", error(LAYOUT, "no entity follows the header", **at(284, 0)), [PASSED, UNCHECKED]),
        (FIRST + bytes(5), error(LAYOUT, "5 zero bytes follow", **at(329, 5)), [PASSED, PASSED]),
        (FIRST + b"\1", error(LAYOUT, "as number 2: the data ends 1 bytes into it", **at(329, 1)), [UNCHECKED] * 2),
        (
            FIRST + bytes(16) + b"\1",
            error(LAYOUT, "stored as number 2 has neither a name nor an id", **at(329, 16)),
            [UNCHECKED] * 2,
        ),
        (
            integer(-1) + FIRST[4:],
            error(LAYOUT, "number 1: the length of a string is -1, which no sound", actual=-1, **at(284, 4)),
            [UNCHECKED] * 2,
        ),
        (
            entity("甲", "1", [POINT, part([A, B])])[:-1],
            error(
                LAYOUT,
                "entity 1 (甲), part 2: the data ends 39 bytes into it",
                object="entity 1",
                **at(329, 39),
            ),
            [UNCHECKED] * 2,
        ),
        (
            entity("甲", "1", [integer(2) + POINT[4:]]),
            error(
                LAYOUT,
                "part 1: the number of points is 2, but only 20 bytes follow",
                expected="at most 1",
                actual=2,
                field="num_points",
                **at(305, 4),
            ),
            [UNCHECKED] * 2,
        ),
        (
            entity("甲", "1", []) + SECOND,
            error(LAYOUT, "entity 1 (甲) has no parts", actual=0, object="entity 1", **at(297, 4)),
            [PASSED, PASSED],
        ),
        (
            entity("甲", "1", [POINT, part([]), part([])]) + SECOND,
            error(LAYOUT, "entity 1 (甲), part 2 has no points", actual=0, object="entity 1", **at(329, 4)),
            [PASSED, PASSED],
        ),
    ],
    ids=range(9),
)
def test_damage_to_an_entity_is_shown_at_its_bytes(body, expected, hides, tmp_path):
    report = check_bytes(tmp_path, HEADER + body)
    assert_findings(report, expected)
    assert statuses(report, SPACE, "id-unique") == hides


def test_each_label_ends_in_a_space(tmp_path):
    body = string("甲\0") + string("12") + integer(1) + integer(16) + POINT + string("") + SECOND[7:]
    assert_findings(
        check_bytes(tmp_path, HEADER + body),
        error(SPACE, "entity 12 (甲): the name does not end", **at(284, 7)),
        error(SPACE, "entity 12 (甲): the id does not end", **at(291, 6)),
        error(SPACE, "entity 2: the name does not end", **at(329, 4)),
        warning("name-present"),
    )


def test_a_point_and_a_description_are_shown_at_their_bytes(tmp_path):
    shape = [POINT, part([A, B, (200, 38)], "方向:左")]
    assert_findings(
        check_bytes(tmp_path, HEADER + entity("甲", "1", shape)),
        error("description-value", expected="one of 正, 负", actual="左", field="description", **at(337, 7)),
        error("coordinate-range", actual="200, 38", field="doubles", object="entity 1", **at(344 + 32, 16)),
    )
    shape = [part([(5000, 5000), (5000, 5e7)], code="f")]
    assert_findings(
        check_bytes(tmp_path, binary_header(LOLA=0) + entity("甲", "1", shape, 8)),
        error("coordinate-range", actual="5000, 50000000", field="floats", **at(321, 8)),
    )


def test_utf8_is_shown_at_the_first_wide_string(tmp_path):
    def labelled(name, id_):
        return string(f"{name} ".encode()) + string(f"{id_} ") + FIRST[13:]

    assert_findings(
        check_bytes(tmp_path, HEADER + labelled("ab", "1") + labelled("渤海", "2") + labelled("辽东湾", "3")),
        error("text-encoding", "encoded in UTF-8,", expected="GB 2312", actual="UTF-8", **at(333, 7)),
    )


@pytest.mark.parametrize(("lola", "stated", "expected"), [(1, 8, 16), (0, 16, 8), (2, 12, 16)])
def test_a_wrong_element_size_is_told_the_one_that_the_header_declares(lola, stated, expected, tmp_path):
    data = binary_header(LOLA=lola) + entity("甲", "1", [POINT], stated)
    [finding] = [each for each in check_bytes(tmp_path, data).findings if each.rule.endswith(SIZE)]
    assert (finding.expected, finding.actual, finding.offset, finding.object) == (expected, stated, 301, "entity 1")


@pytest.mark.parametrize(
    ("body", "shapes", "is_whole"),
    [
        pytest.param(entity("甲", "1", [POINT], 0), [True], True, id="ends the file"),
        pytest.param(entity("甲", "1", [POINT], 0) + SECOND, [True, True], True, id="an entity follows"),
        pytest.param(entity("甲", "1", [part([A], code="f")], 0), [True], True, id="floats fit"),
        pytest.param(entity("甲", "1", [POINT], 0) + b"\1", [False], False, id="a spare byte"),
        pytest.param(entity("甲", "1", [POINT, part([])], 0), [False], False, id="an empty part"),
        pytest.param(entity("甲", "1", [POINT], 0)[:-9], [False], False, id="cut"),
        pytest.param(entity("甲", "1", [POINT], 0) + string("") + SECOND[7:], [False], False, id="no name follows"),
        pytest.param(entity("甲", "1", [POINT], 0) + SECOND[:7] + string("") + SECOND[13:], [False], False, id="no id"),
        pytest.param(entity("甲", "1", [POINT], 0) + entity("乙", "2", []), [False], False, id="no parts follow"),
        pytest.param(entity("甲", "1", [POINT, POINT])[:-1], [False], False, id="the right size, but cut"),
        pytest.param(
            entity("甲", "1", [POINT, part([])]) + SECOND, [False, True], True, id="the right size, but empty"
        ),
    ],
)
def test_an_entity_has_a_shape_only_under_a_size_that_leads_to_the_next(body, shapes, is_whole):
    file = decode_binary_coordinates("map", HEADER + body)
    assert ([item.shape is not None for item in file.entities], file.is_whole) == (shapes, is_whole)


@pytest.mark.parametrize(("length", "spare"), [(0, 0), (283, 0), (290, 0), (290, 6), (290, 10)])
def test_the_entities_are_found_after_a_header_of_another_length(length, spare, tmp_path):
    report = check_bytes(tmp_path, binary_header(length=length) + b"\xff" * spare + FIRST)
    says = f"gives its length as {length} bytes, but its parameters take 284"
    assert_findings(report, error(LENGTH, says, expected=284, actual=length, **at(0, 4)))
    assert statuses(report, LAYOUT, "coordinate-range") == [PASSED, PASSED]


def test_a_cut_header_hides_everything(tmp_path):
    report = check_bytes(tmp_path, HEADER[:100])
    assert_findings(report, error(LENGTH, "the header: the data ends 100 bytes into it", **at(0, 100)))
    assert statuses(report, TAGS, LAYOUT, SIZE, SPACE, "header-values") == [UNCHECKED] * 5


@pytest.mark.parametrize(
    ("changes", "wrong", "rest"),
    [
        ({b"DEG ": b"deg ", b"PAR2": b"PAR3"}, [("DEG", "deg", 12), ("PAR2", "PAR3", 104)], PASSED),
        ({b"DEG ": b"d\xff\0\0", b"PAR2": b"x   ", b"CLS ": b"y   "}, [("DEG", "d\\xff", 12)], UNCHECKED),
    ],
)
def test_more_than_two_wrong_tags_mean_that_the_header_has_shifted(changes, wrong, rest, tmp_path):
    header = HEADER
    for old, new in changes.items():
        header = header.replace(old, new)
    report = check_bytes(tmp_path, header + FIRST)
    expected = (
        error(TAGS, f"where {tag} belongs", expected=tag, actual=found, object=f"header {tag}", **at(offset, 4))
        for tag, found, offset in wrong
    )
    assert_findings(report, *expected)
    assert statuses(report, LENGTH, "header-values", LAYOUT) == [rest] * 3


def test_parameters_in_another_order_are_one_finding_and_keep_their_values(tmp_path):
    lr, sr, cut1 = (HEADER[start : start + 12] for start in (44, 56, 68))
    report = check_bytes(tmp_path, HEADER[:44] + sr + cut1 + lr + HEADER[80:] + FIRST)
    assert_findings(report, error(TAGS, expected="LR", actual="SR", offset=44))
    assert statuses(report, "ellipsoid-axes", "header-angles", LAYOUT) == [PASSED] * 3


RECORD = ATTRIBUTES[len(FIELDS) :]
KEYED = integer(1) + string("OBJID") + integer(0)


@pytest.mark.parametrize(
    ("data", "expected", "names"),
    [
        (FIELDS, error("attribute-records", "no entity follows the header", **at(43, 0)), UNCHECKED),
        (
            ATTRIBUTES + RECORD[:-1],
            error("attribute-records", "record 2: the data ends 17 bytes into it", **at(61, 17)),
            UNCHECKED,
        ),
        (
            FIELDS[:26] + integer(5) + FIELDS[30:] + RECORD,
            error("attribute-header", "field 2 (TYPEID) is of kind 5", expected="0, 4, 8", actual=5, **at(26, 4)),
            UNCHECKED,
        ),
        (FIELDS[:-1], error("attribute-header", "the header: the data ends 42 bytes", **at(0, 42)), UNCHECKED),
        (ATTRIBUTES + bytes(16), warning("name-present", row=2, column="NAME", line=None, **at(61, 4)), FAILED),
    ],
    ids=range(5),
)
def test_damage_to_an_attribute_file_is_shown_at_its_bytes(data, expected, names, tmp_path):
    report = check_bytes(tmp_path, data)
    assert_findings(report, expected)
    assert statuses(report, "name-present") == [names]
    if expected["rule"] == "attribute-header":
        assert statuses(report, "attribute-records", "field-names", "attribute-key") == [UNCHECKED] * 3


def test_zeros_are_no_record_where_the_id_is_text(tmp_path):
    report = check_bytes(tmp_path, KEYED + string("A1") + bytes(8))
    assert_findings(report, error("attribute-records", "8 zero bytes follow", **at(23, 8)))
    assert statuses(report, "id-unique") == [PASSED]


def test_each_kind_of_value_is_read_and_may_be_zero():
    data = integer(3) + b"".join(string(name) + integer(kind) for name, kind in (("ID", 4), ("B", 8), ("C", 0)))
    file = decode_binary_attributes("map", data + struct.pack("<id", 7, 2.5) + string("甲") + bytes(16))
    assert [(record.row, record.cells) for record in file.records] == [(1, (7, 2.5, "甲")), (2, (0, 0.0, ""))]


def test_each_damaged_border_is_shown_in_its_row(tmp_path):
    line = part(SQUARE)
    values = [line + bytes(3), line + part([]) + line, bytes(8), line + line[:-1], line + b"\1", b"", None, "0xZZ"]
    report = check(database(tmp_path / "basin.db", *({"BorderCoordinate": value} for value in values)))
    rule = "border-layout"
    assert_findings(
        report,
        error(rule, "3 zero bytes follow", row=1, object="entity 1", column="BorderCoordinate", **at(88, 3)),
        error(rule, "entity 2, part 2 has no points", actual=0, row=2, field="num_points", **at(88, 4)),
        error(rule, "entity 3, part 1 has no points", actual=0, row=3, **at(0, 4)),
        error(rule, "entity 4, part 2: the data ends 87 bytes into it", row=4, **at(88, 87)),
        error(rule, "entity 5, part 2: the data ends 1 bytes into it", row=5, **at(88, 1)),
        error(rule, "entity 6: BorderCoordinate is empty", row=6, offset=None),
        error(rule, "entity 7: BorderCoordinate is empty", row=7),
        error(rule, "entity 8: BorderCoordinate is neither binary nor", row=8),
    )


def test_a_value_off_the_earth_is_read_in_the_variant_that_uses_it_up(tmp_path):
    path = database(tmp_path / "basin.db", {"BorderCoordinate": part([(500, 500)], code="f", order=">")})
    assert_findings(check(path), error("coordinate-range", actual="500, 500", field="floats", **at(8, 8)))


@pytest.mark.parametrize(
    ("data", "says", "length"), [(b"", "the file is empty", 0), (b"\1" * 7, "begins like no", 7), (b"\1" * 9, "no", 8)]
)
def test_a_file_in_no_form_is_shown_at_its_first_bytes(data, says, length, tmp_path):
    report = check_bytes(tmp_path, data)
    assert_findings(report, error("known-form", says, **at(0, length)))
    assert statuses(report, "coordinate-range", "value-type", "table-columns", "id-unique") == [UNCHECKED] * 4


def test_a_wrong_count_of_points_does_not_turn_floats_into_doubles(tmp_path):
    # As doubles, these bytes are one part of two points.
    value = part([(110.0, 3.0), (110.5, 3.25)], code="f") + part([(111.0, 3.5)], code="f")
    report = check(database(tmp_path / "basin.db", {"BorderCoordinate": value, "BorderPoints": 2}))
    assert_findings(report, error("border-points", expected=3, actual=2, extent=(1, 1)))


@pytest.mark.parametrize(
    ("settings", "count", "room"),
    [({}, 2, 0), ({"coordinate_width": "float"}, 2, 1), ({"byte_order": "big"}, 2 << 24, 0)],
)
def test_a_value_that_no_variant_explains_is_read_in_the_profiles(settings, count, room, tmp_path):
    path = database(tmp_path / "basin.db", {"BorderCoordinate": integer(2) + bytes(4) + b"\x7f" * 4})
    expected = error("border-layout", "only 8 bytes follow", expected=f"at most {room}", actual=count, **at(0, 4))
    assert_findings(check(path, profile=profile(**settings)), expected)


def test_a_damaged_value_is_read_in_the_variant_of_its_first_point(tmp_path):
    report = check_bytes(tmp_path, part(SQUARE, "方向:正", "f", ">")[:-1])
    assert_findings(report, error("border-layout", "the border, part 1: the data ends 54 bytes into it", **at(0, 54)))
