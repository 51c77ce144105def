"""Characters, ids and names; and what a contract or a profile adds."""

import struct

import pytest

from mapcert.support.limits import Limits
from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import (
    SQUARE,
    binary_header,
    coordinates,
    database,
    delivered,
    entity,
    part,
    profile,
    rows,
    saved,
    string,
    text_entity,
    wells,
)
from tests.standards.qhs1048.expecting import (
    INAPPLICABLE,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    place,
    reasons,
    statuses,
    warning,
)

ROW = {"BorderCoordinate": part(SQUARE)}
CHARACTERS, FILLED = "text-characters", "fields-filled"


def foreign(says, character, count=1, **where):
    return error(CHARACTERS, says, expected="GB 2312", actual=character, extent=(0, count), **where)


def test_the_first_foreign_character_of_each_text_is_named(tmp_path):
    text = coordinates(
        text_entity("東甲東灣", "1"), text_entity("甲😀", "2"), text_entity("甲#", "3", description="類型:正")
    )
    report = check(saved(tmp_path, "Trap.txt", text.encode("gb18030").replace(b"#", b"\xff")))
    assert_findings(
        report,
        foreign("“東甲東灣” holds 東 (U+6771), which is in GBK only", "東", 3, line=27, field="NAME"),
        foreign("😀 (U+1F600), which is in neither ASCII nor GB 2312", "😀", line=38),
        foreign("holds bytes that are no character", "\ufffd", line=49),
        foreign("“類型:正” holds 類", "類", line=53, field="ND"),
        error("description-keyword", expected="类型, 方向, 颜色, 填充方式", actual="類型"),
    )


def test_the_titles_and_cells_of_a_file_keep_to_gb_2312(tmp_path):
    report = check(saved(tmp_path, "Trap.csv", rows("OBJID,NAME,TYPEID,層位 1,甲,7,館陶")))
    assert_findings(
        report, foreign("“層位”", "層", line=1, column="層位"), foreign("“館陶”", "館", line=2, column="層位")
    )


def test_either_code_point_of_a_mark_is_gb_2312_only_in_unicode(tmp_path):
    assert_findings(check(database(tmp_path / "basin.db", ROW, attributes={"Name": "甲\u30fb乙\u2015丙\u00b7\u2014"})))
    path = saved(tmp_path, "Trap.txt", coordinates(text_entity("甲\u2015", "1")), "gb18030")
    assert [(each.rule, each.actual) for each in check(path).findings] == [(f"qhs1048.{CHARACTERS}", "\u2015")]


def test_a_text_may_be_as_long_as_the_limit(tmp_path):
    path = saved(tmp_path, "Trap.txt", coordinates(text_entity("x" * 20, "1"), text_entity("x" * 21, "")))
    assert_findings(
        check(path, limits=Limits(string_length=20)),
        error(CHARACTERS, "string-length of 20 characters", actual=21, line=38),
        error("id-present"),
    )


def test_the_ids_and_names_of_a_text_coordinate_file(tmp_path):
    text = wells("1,甲,120 ,乙,120 ,丙,120 2,,120 1,丁,120 井,戊,120 4E+09,己,120")
    assert_findings(
        check(saved(tmp_path, "Well.txt", text)),
        error("id-present", "entity 乙 has no id", line=35, field="OBJID", clause="5.3.2.6"),
        error("id-present", "entity 丙 has no id", line=42),
        warning("name-present", "entity 2 has no name", line=48, field="NAME", clause="5.3.2.6"),
        error("id-unique", "the id 1 is", actual="1", line=56, clause="5.3.2.6", related=[place("Well.txt", line=28)]),
        error("objid-ascii", "the OBJID 井 is", expected="ASCII", actual="井", line=63),
    )


def test_a_binary_file_answers_to_its_own_clause_and_may_have_chinese_ids(tmp_path):
    data = binary_header() + entity("甲", "井", [part(SQUARE)]) + entity("", "", [part(SQUARE)])
    start = 284 + 7 + 7 + 8 + 88
    assert_findings(
        check(saved(tmp_path, "Trap.crd", data)),
        error("id-present", "unnamed entity has no id", offset=start + 5, clause="5.3.1.4", object=None),
        warning("name-present", offset=start, clause="5.3.1.4"),
    )


def test_an_id_in_scientific_notation_has_lost_its_digits(tmp_path):
    assert_findings(
        check(saved(tmp_path, "a.csv", rows("OBJID,NAME,TYPEID 1.2e+11,甲,7 1E5,乙,7 12E+11,丙,7"))),
        error("id-present", "into the number 1.2e+11", actual="1.2e+11", line=2, column="OBJID", clause="4.2"),
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("OBJID,TYPEID,LAYERNAME 1,7,a", [PASSED, PASSED, INAPPLICABLE, PASSED]),
        ("NAME,TYPEID,LAYERNAME 甲,7,a", [INAPPLICABLE, INAPPLICABLE, PASSED, PASSED]),
        ("OBJID,NAME,TYPEID 1,甲,7 2", [UNCHECKED] * 4),
    ],
)
def test_ids_and_names_are_judged_where_a_file_has_them(text, expected, tmp_path):
    report = check(saved(tmp_path, "a.csv", rows(text)))
    assert statuses(report, "id-present", "id-unique", "name-present", "text-encoding") == expected


def test_each_field_has_a_name_of_its_own(tmp_path):
    assert_findings(
        check(saved(tmp_path, "a.csv", rows("OBJID,NAME,TYPEID,,层位,depth,DEPTH 1,甲,7,,,,"))),
        error("field-names", "field 4 has no name", line=1),
        error("field-names", "two fields are called DEPTH", actual="DEPTH", line=1, column="DEPTH"),
    )
    data = struct.pack("<i", 2) + string("NAME") + bytes(4) + string("层位") + bytes(4) + string("甲") + string("乙")
    assert_findings(
        check(saved(tmp_path, "a.att", data)),
        error("field-names", expected="ASCII", actual="层位", offset=16, length=8, clause="5.2.1.1"),
    )


def test_a_contract_names_what_is_missing(tmp_path):
    files = {
        "Well.txt": wells("1,甲,120 2,乙,121"),
        "Well.csv": rows("OBJID,TYPEID,Well_Depth 1,7,5 2,7,"),
        "Rig.txt": wells("R1,丙,110 R2,,111 R3,戊,112"),
    }
    settings = profile(required_layers=["WELL", "Trap"], filled_fields=["welldepth", "ID", "Name"])
    assert_findings(
        check(delivered(tmp_path, files), profile=settings),
        error("layers-required", "requires the layer Trap,", file="Rig.txt", table="Trap"),
        error(FILLED, "entity 2: welldepth is empty", file="Well.csv", line=3, column="Well_Depth"),
        error(FILLED, "3 entities of Rig.txt have no field welldepth", column="welldepth", extent=(0, 3)),
        error(FILLED, "1 entities of Rig.txt have no field Name", file="Rig.txt", column="Name"),
        warning("name-present"),
    )


def test_a_contract_on_a_layer_that_was_not_delivered_is_undecided(tmp_path):
    path = saved(tmp_path, "Well.txt", wells("1,甲,120"))
    assert statuses(check(path), "layers-required", FILLED) == [INAPPLICABLE] * 2
    report = check(path, profile=profile(required_layers=["Well"], filled_fields=["Well.Name", "Trap.Name"]))
    assert (statuses(report, "layers-required"), result_of(report, FILLED).undecided) == ([PASSED], True)
    assert reasons(report, FILLED) == ["The profile requires Trap.Name to be filled, but no such entity was delivered."]


@pytest.mark.parametrize(
    ("settings", "found", "rows", "source", "severity"),
    [
        ({}, {"byte-order": "little", "coordinate-width": "double"}, [3], "the rest of the delivery", warning),
        (
            {"byte_order": "big", "coordinate_width": "float"},
            {"byte-order": "big", "coordinate-width": "float"},
            [1, 2],
            "the profile",
            error,
        ),
    ],
)
def test_the_variant_of_the_profile_or_else_of_most_values_is_wanted(settings, found, rows, source, severity, tmp_path):
    other = {"big": "little", "little": "big", "float": "double", "double": "float"}
    path = database(tmp_path / "basin.db", ROW, ROW, {"BorderCoordinate": part(SQUARE, code="f", order=">")})
    expected = [
        kind(rule, f", but {source} has", expected=found[rule], actual=other[found[rule]], row=row)
        for rule, kind in (("byte-order", error), ("coordinate-width", severity))
        for row in rows
    ]
    assert_findings(check(path, profile=profile(**settings)), *expected)


def test_text_has_no_byte_order_or_width(tmp_path):
    report = check(saved(tmp_path, "Well.txt", wells("1,甲,120")))
    assert statuses(report, "byte-order", "coordinate-width", "border-layout") == [INAPPLICABLE] * 3
