"""The three binary forms: where damage is reported, and that drafts lose nothing."""

import io
import struct
import tracemalloc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kaitaistruct import KaitaiStream

from mapcert.core.delivery import DeliveredFile
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.make.from_files import load_file
from mapcert.standards.qhs1048.make.writer import encode
from mapcert.standards.qhs1048.read.parsers.qhs1048_attributes import Qhs1048Attributes
from mapcert.standards.qhs1048.read.parsers.qhs1048_border import Qhs1048Border
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.support.errors import CannotRun
from tests.checking import check, errors, result_of
from tests.standards.qhs1048.by_hand import (
    ATTRIBUTES,
    FIELDS,
    SQUARE,
    binary_header,
    database,
    entity,
    outlines,
    part,
    rules_of,
    saved,
    string,
)

BORDER = part(SQUARE, "类型:正断层")
COORDINATES = binary_header() + entity("甲", "1", [part(SQUARE)])


def loaded(path):
    return load_file(DeliveredFile(path.name, path, path.stat().st_size), Profile())


def test_each_specification_parses_a_whole_file():
    def stream(data):
        return KaitaiStream(io.BytesIO(data))

    assert Qhs1048Border(False, 16, stream(BORDER * 2)).parts[1].doubles[:4] == [120.0, 38.0, 120.1, 38.0]
    assert Qhs1048Attributes(False, stream(ATTRIBUTES)).records[0].values[2].real == 25.5
    coordinates = Qhs1048Coordinates(False, stream(COORDINATES))
    assert (coordinates.header.clo.value, coordinates.entities[0].head.identifier.text) == (111, b"1 ")


@pytest.mark.parametrize("count", [-1, -(2**31), 2**31 - 1, 2**24])
@pytest.mark.parametrize(
    ("data", "offset", "rule"),
    [
        (BORDER, 0, "border-layout"),
        (BORDER, 4, "border-layout"),
        (ATTRIBUTES, 0, "attribute-header"),
        (ATTRIBUTES, len(FIELDS), "attribute-records"),
        *((COORDINATES, offset, "entity-layout") for offset in (284, 291, 297, 305, 309)),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_wild_count_is_one_finding_at_its_bytes_and_allocates_nothing(data, offset, rule, count, tmp_path):
    check(saved(tmp_path, "map", data))
    path = saved(tmp_path, "map", data[:offset] + struct.pack("<i", count) + data[offset + 4 :])
    tracemalloc.start()
    try:
        [finding] = check(path).findings
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (finding.rule, finding.offset, finding.length, finding.actual) == (f"qhs1048.{rule}", offset, 4, count)
    assert peak < 4_000_000


@pytest.mark.parametrize("data", [BORDER, COORDINATES, ATTRIBUTES], ids=["border", "coordinates", "attributes"])
def test_a_file_cut_anywhere_or_padded_gives_one_error(data, tmp_path):
    for content in (*(data[:end] for end in range(0, len(data), 3)), data + b"\1", data + bytes(7)):
        assert len(errors(check(saved(tmp_path, "map", content), standard="qhs1048"))) == 1, len(content)


def test_a_bad_value_does_not_hide_the_other_rows(tmp_path):
    rows = [{"BorderCoordinate": value} for value in (BORDER[:-3], BORDER, BORDER + part([(120, 91)]))]
    report = check(database(tmp_path / "basin.db", *rows))
    assert [(each.rule, each.table, each.row, each.column, each.offset) for each in report.findings] == [
        ("qhs1048.coordinate-range", "BasinAppend", 3, "BorderCoordinate", len(BORDER) + 8),
        ("qhs1048.border-layout", "BasinAppend", 1, "BorderCoordinate", 0),
    ]


def test_a_wrong_element_size_does_not_hide_the_next_entity(tmp_path):
    data = binary_header() + entity("甲", "1", [part(SQUARE, code="f")], size=8) + entity("乙", "1", [part(SQUARE)])
    assert sorted(rules_of(check(saved(tmp_path, "map", data)))) == ["element-size", "id-unique"]


def test_a_header_that_contradicts_every_entity_is_one_finding(tmp_path):
    data = binary_header(LOLA=0) + b"".join(entity("甲", id_, [part(SQUARE)]) for id_ in "123")
    assert rules_of(check(saved(tmp_path, "map", data))) == ["element-size"]


def test_what_follows_damage_is_not_checked_and_not_loaded(tmp_path):
    path = saved(tmp_path, "map", COORDINATES + entity("乙", "2", [part(SQUARE)])[:-1])
    assert {result_of(check(path), rule).status for rule in ("coordinate-range", "id-unique")} == {"not-checked"}
    with pytest.raises(CannotRun, match="too damaged"):
        loaded(path)


def test_two_parts_of_floats_are_not_taken_for_one_of_doubles(tmp_path):
    # Near the equator, a pair of floats also reads as a double in degrees.
    lines = [[(110.0, 3.0), (110.5, 3.25)], [(111.0, 3.5)]]
    value = b"".join(part(line, code="f") for line in lines)
    assert len(value) == len(part(lines[0]))
    assert outlines(saved(tmp_path, "value", value))[0].lines == lines


def test_a_pinned_byte_order_is_enforced(tmp_path):
    path = saved(tmp_path, "map", binary_header(">") + entity("甲", "1", [part(SQUARE, order=">")], order=">"))
    assert check(path).findings == ()
    assert rules_of(check(path, profile=Profile({"qhs1048": {"byte-order": "little"}}))) == ["byte-order"]


words = st.text("AZ09_ -渤海·—，", max_size=6)
degrees = st.integers(-89 * 10**7, 89 * 10**7).filter(bool).map(lambda number: number / 10**7)
parts = st.lists(
    st.tuples(
        st.lists(st.tuples(degrees, degrees), min_size=1, max_size=3), st.sampled_from(["", "方向:负", "方向: 负;"])
    ),
    min_size=1,
    max_size=3,
)


@st.composite
def binary_files(draw):
    order, code, form = draw(st.sampled_from("<>")), draw(st.sampled_from("df")), draw(st.integers(0, 2))

    def shape():
        return [part(points, description, code, order) for points, description in draw(parts)]

    if form == 0:
        return b"".join(shape())
    if form == 1:
        length, padding = draw(st.sampled_from([280, 284])), draw(st.sampled_from(" \0"))
        header = binary_header(order, length, padding, LOLA=int(code == "d"), PAR2=draw(st.floats(-1e300, 1e300)))
        size = 2 * struct.calcsize(code)
        return header + b"".join(entity(draw(words), f"{id_}{draw(words)}", shape(), size, order) for id_ in "ab")
    kinds = draw(st.lists(st.sampled_from([0, 4, 8]), min_size=1, max_size=4))
    fields = (string(f"{index}D", order) + struct.pack(order + "i", kind) for index, kind in enumerate(kinds))
    values = (
        draw(st.binary(min_size=kind, max_size=kind)) if kind else string(draw(words), order) for kind in kinds * 2
    )
    return struct.pack(order + "i", len(kinds)) + b"".join(fields) + b"".join(values)


@settings(max_examples=200)
@given(binary_files())
def test_a_valid_binary_file_is_recognised_and_written_again_byte_for_byte(tmp_path_factory, data):
    path = saved(tmp_path_factory.getbasetemp(), "round-trip", data)
    # The points are any small numbers, which on a plane may pass for degrees.
    assert {finding.rule for finding in errors(check(path))} <= {"qhs1048.coordinate-unit"}
    assert encode(loaded(path), Profile()) == data


def test_the_writer_redoes_counts_and_lengths(tmp_path):
    draft = loaded(saved(tmp_path, "map", COORDINATES))
    draft.entities[0].name = "渤中"
    draft.entities[0].parts[0].description = "方向:负"
    del draft.entities[0].parts[0].points[2:]
    assert encode(draft, Profile()) == binary_header() + entity("渤中", "1", [part(SQUARE[:2], "方向:负")])
