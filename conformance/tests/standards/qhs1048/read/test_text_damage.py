"""What is said of each kind of damage to a text file, and what it hides."""

import pytest

from mapcert.standards.qhs1048.read.files.text_attributes import decode_text_attributes
from mapcert.standards.qhs1048.read.files.text_coordinates import decode_text_coordinates
from tests.checking import check
from tests.standards.qhs1048.by_hand import DEGREES_HEADER, rows, saved, wells
from tests.standards.qhs1048.expecting import (
    FAILED,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    statuses,
)

# The first entity is on lines 27 to 32, the second on 34 to 39.
WELLS = wells("1,甲,120 2,乙,121")
HEADER, MARK, ENTITY, COUNTS = "text-header", "data-mark", "text-entity", "text-counts"
COLON, END, FIXED, COMMAS = "keyword-colon", "last-line-end", "fixed-width", "comma-separated"


def check_text(tmp_path, text, encoding="gbk"):
    return check(saved(tmp_path, "map", text, encoding), standard="qhs1048")


def cut_after(text, end):
    return text[: text.rindex(end) + len(end)]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("CLA: 0", "CLA: 0\nCLA: 99", error(HEADER, "states CLA twice", line=21, object="header CLA")),
        ("CLA: 0", "CLA: north", error(HEADER, "gives CLA as “north”", actual="north", line=20)),
        ("CLS: 0\nANGLE_COEF: 0\n", "", error(HEADER, "lacks CLS, ANGLE_COEF", actual="CLS, ANGLE_COEF", line=23)),
        ("CLA: 0", "CLX: 0\nnote", error(HEADER, "“CLX: 0”", expected="CLA", actual="CLX: 0", line=20, extent=(0, 2))),
        ("CLA: 0", "CLA: 0\n\nnote", error(HEADER, "“note” is no parameter", actual="note", line=22)),
        ("DATA", "DATA:", error(MARK, expected="DATA", actual="DATA:", line=26)),
        ("DATA\n", "", error(MARK, expected="DATA", actual="NAME: 甲", line=26)),
        (
            "NSEG: 1\nNP: 1",
            "NSEG： 1\nnp: 1",
            error(COLON, "(lines like this one: 2)", expected="NSEG:", actual="NSEG： 1", line=29, extent=(0, 2)),
        ),
        ("\n\nNAME", "\nNAME", error(ENTITY, "a blank line must stand between", line=33)),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_slip_in_the_frame_hides_no_entity(old, new, expected, tmp_path):
    report = check_text(tmp_path, WELLS.replace(old, new, 1))
    assert_findings(report, expected)
    assert statuses(report, COUNTS, "coordinate-range", "id-unique") == [PASSED] * 3
    assert report.inputs[0].facts["Entities"] == "2"


def test_a_file_without_a_header_lacks_it_on_the_first_line(tmp_path):
    [finding] = check_text(tmp_path, WELLS.removeprefix(DEGREES_HEADER)).findings
    assert (finding.rule, finding.line, finding.actual.count(",")) == (f"qhs1048.{HEADER}", 1, 24)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "NSEG: 1",
            "NSEG: 4",
            error(COUNTS, "parts that follow, 1, but", expected=1, actual="4", line=29, extent=(3, 1)),
        ),
        ("NP: 1", "NP: x", error(COUNTS, "of points", expected=1, actual="x", line=30, field="NP", extent=(1, 1))),
        ("NP: 1\nND: \n120,38", "NP: 0\nND: ", error(COUNTS, "NP must be above 0", actual="0", line=30)),
        ("NSEG: 1\n", "", error(ENTITY, "NSEG: belongs here, not “NP: 1”", expected="NSEG", actual="NP: 1", line=29)),
        ("ND: \n120,38\n", "", error(ENTITY, "a line ND: must follow here", expected="ND", line=30, field="NP")),
        ("NAME: 甲\n", "", error(ENTITY, "entity 1: a line NAME:", expected="NAME", actual="OBJID: 1", line=27)),
        ("120,38", "120,", error(ENTITY, "entity 1 (甲): “120,” is not two numbers", actual="120,", line=32)),
        ("120,38", ",38", error(ENTITY, actual=",38", line=32)),
        ("120,38", "\n120,38", error(ENTITY, "a blank line stands inside", line=32)),
        ("OBJID", "\nOBJID", error(ENTITY, "a blank line stands inside", line=28)),
        ("NP", "\n\nNP", error(ENTITY, "a blank line stands inside", line=31)),
        ("NSEG", "OBJID: 7\nNSEG", error(ENTITY, expected="NSEG", actual="OBJID: 7", line=29)),
        ("NSEG", "\nOBJID: 7\nNSEG", error(ENTITY, "a blank line stands inside", line=29)),
        ("NP", "OBJID: 7\nNP", error(ENTITY, expected="NP", actual="OBJID: 7", line=30)),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_broken_entity_hides_only_its_own_shape(old, new, expected, tmp_path):
    report = check_text(tmp_path, WELLS.replace(old, new, 1))
    assert_findings(report, expected | {"object": "entity 1"})
    other = ENTITY if expected["rule"] == COUNTS else COUNTS
    assert statuses(report, other, "coordinate-range", "id-unique") == [UNCHECKED, UNCHECKED, PASSED]


@pytest.mark.parametrize(
    ("text", "expected", "hidden"),
    [
        (cut_after(WELLS, "CLA:"), error(MARK, "ends without the line DATA", line=20), [HEADER, ENTITY, COUNTS, END]),
        (DEGREES_HEADER, error(MARK, line=26), [HEADER, ENTITY, COUNTS, END]),
        (cut_after(WELLS, "DATA\n"), error(ENTITY, "no entity follows the header", line=26), []),
        (cut_after(WELLS, "121,3"), error(END, "may be cut short", line=39), [ENTITY, COUNTS]),
        (cut_after(WELLS, "OBJID: 2\n"), error(ENTITY, expected="NSEG", line=35), [COUNTS]),
    ],
    ids=["in the header", "after the header", "after DATA", "in a number", "at a line end"],
)
def test_a_cut_is_one_finding_and_may_hide_entities(text, expected, hidden, tmp_path):
    report = check_text(tmp_path, text)
    assert_findings(report, expected)
    assert [rule for rule in (HEADER, ENTITY, COUNTS, END) if statuses(report, rule) == [UNCHECKED]] == hidden
    assert statuses(report, "id-unique") == [UNCHECKED]


BOTH = [("1", "甲", True), ("2", "乙", True)]


@pytest.mark.parametrize(
    ("text", "entities", "is_whole"),
    [
        pytest.param(WELLS[:-1], BOTH, True, id="no last blank line"),
        pytest.param(WELLS.replace("NP: 1", "NP: +01"), BOTH, True, id="a padded count"),
        pytest.param(WELLS.replace("NAME: 甲", "\n\nNAME: 甲"), BOTH, True, id="blank lines"),
        pytest.param(cut_after(WELLS, "OBJID: 2"), BOTH[:1], False, id="cut in the id"),
        pytest.param(cut_after(WELLS, "NSEG"), [BOTH[0], ("2", "乙", False)], False, id="cut after the id"),
        pytest.param(WELLS.replace("OBJID: 1\n", ""), [(None, "甲", False), BOTH[1]], False, id="no id"),
        pytest.param(WELLS.replace("NAME: 乙\n", ""), [BOTH[0], ("2", None, False)], False, id="no last name"),
        pytest.param(WELLS.replace("NAME: 乙", "note\n\nNAME: 乙"), BOTH, False, id="a note between"),
        pytest.param(
            WELLS.replace("OBJID: 1\nNSEG: 1", "NSEG: 1\nOBJID: 1"), [("1", "甲", False), BOTH[1]], True, id="id third"
        ),
        pytest.param(
            WELLS.replace("OBJID: 1\nNSEG: 1\nNP: 1", "NSEG: 1\nNP: 1\nOBJID: 1"),
            [(None, "甲", False), BOTH[1]],
            False,
            id="id fourth",
        ),
        pytest.param(
            WELLS.replace("NP: 1\nND: \n120,38\n\nNAME: 乙", ""),
            [("1", "甲", False), ("2", None, False)],
            False,
            id="a head, and an id after it",
        ),
    ],
)
def test_entities_are_kept_as_far_as_they_can_be_named(text, entities, is_whole):
    file = decode_text_coordinates("map", text.encode("gbk"))
    assert [(item.id, item.name, item.shape is not None) for item in file.entities] == entities
    assert file.is_whole == is_whole


@pytest.mark.parametrize(
    ("old", "new", "lines"),
    [("", "", (27, 28)), ("OBJID: 1\n", "", (27, 27)), ("NAME: 甲\n", "", (27, 27))],
)
def test_a_label_is_on_its_own_line_or_else_on_the_entitys_first(old, new, lines):
    item = decode_text_coordinates("map", WELLS.replace(old, new, 1).encode("gbk")).entities[0]
    assert (item.at("Name").line, item.at("ID").line) == lines


@pytest.mark.parametrize(
    ("text", "encoding", "name", "line"),
    [(WELLS, "utf-8", "UTF-8", 27), (WELLS, "utf-8-sig", "UTF-8", 1), (WELLS, "utf-16-le", "UTF-16", 1)],
    ids=["UTF-8", "with a mark", "UTF-16"],
)
def test_another_encoding_is_shown_where_it_first_matters(text, encoding, name, line, tmp_path):
    report = check_text(tmp_path, text.replace("甲", "渤海"), encoding)
    assert_findings(report, error("text-encoding", expected="GB 2312", actual=name, line=line))


TITLES = "OBJID,NAME,TYPEID"
HEAD, ONE, TWO = "OBJID NAME TYPEID\n", "1     渤中 206   \n", "2     辽东 7     \n"


def values(found, says="", **details):
    return error(COMMAS, f"has {found} values for 3 fields{says}", expected=3, actual=found, **details)


@pytest.mark.parametrize(
    ("text", "expected", "ids"),
    [
        ("\n" + rows(TITLES), [error(COMMAS, "no entity follows the header", line=2)], UNCHECKED),
        ("\n" + rows(f"属性 表 {TITLES} 1,甲,7"), [error(COMMAS, "text stands above", line=2)], PASSED),
        (rows(f"9,乙,7 {TITLES} 1,甲,7"), [error(COMMAS, "text stands above", line=1)], UNCHECKED),
        (
            "\n" + rows(f"{TITLES} 1,甲,7").replace(",", "\t"),
            [error(COMMAS, "separated by '\\t'", expected=",", actual="\t", line=2)],
            PASSED,
        ),
        (rows(f'{TITLES} 1,"甲,乙",7'), [values(4, "; the format has no quoting", line=2)], UNCHECKED),
        (rows(f"{TITLES} 1,甲 2,乙,7 3"), [values(2, line=2), values(1, line=4)], UNCHECKED),
        (rows(f"{TITLES} 1,甲 2"), [values(2, " (all 2 are faulty in this way)", line=2, extent=(0, 2))], UNCHECKED),
        (
            "\n" + rows(f"{TITLES},NAME 1,甲,7,甲"),
            [error("field-names", actual="NAME", line=2, column="NAME")],
            PASSED,
        ),
        ("9 乙 7\n" + HEAD + ONE, [error(FIXED, "text stands above", line=1)], UNCHECKED),
        (HEAD + ONE + TWO[:-2], [error(FIXED, "the last line is too short", line=3)], UNCHECKED),
        (
            HEAD + "1     渤中湾 6   \n" + TWO + "123456 辽 7      \n",
            [
                error(FIXED, "byte 11 of the line must be the space that ends the column NAME", line=2, column="NAME"),
                error(FIXED, "byte 6 of the line", line=4, column="OBJID"),
            ],
            UNCHECKED,
        ),
        (
            HEAD + ONE.rstrip() + "\n" + TWO.rstrip() + "\n",
            [
                error(
                    FIXED,
                    "14 bytes long, but with every value padded to its column it would be 17 (lines like this one: 2)",
                    expected=17,
                    line=2,
                    extent=(0, 2),
                )
            ],
            PASSED,
        ),
        (HEAD + ONE + "1     辽东\n", [error(FIXED, "is 10 bytes long", expected=17, line=3)], UNCHECKED),
        (
            "\nOBJID NAME   TYPEID\n1     渤中   206   \n",
            [
                error(
                    FIXED,
                    "NAME is 6 bytes wide, but its longest value or title has 4",
                    expected=4,
                    line=2,
                    column="NAME",
                )
            ],
            PASSED,
        ),
    ],
    ids=range(14),
)
def test_damage_to_an_attribute_file_is_shown_on_its_line(text, expected, ids, tmp_path):
    report = check_text(tmp_path, text)
    assert_findings(report, *expected)
    assert statuses(report, "id-unique") == [ids]


@pytest.mark.parametrize("line", ['1,"甲"', "1,甲,7,8"])
def test_quoting_is_blamed_only_for_values_too_many(line, tmp_path):
    [finding] = check_text(tmp_path, rows(f"{TITLES} {line}")).findings
    assert finding.message.endswith("for 3 fields")


@pytest.mark.parametrize(
    ("text", "encoding", "status"),
    [
        (HEAD + "1     渤中   206   \n", "utf-8", PASSED),
        (HEAD + "1     渤中凹陷 206   \n", "utf-8", UNCHECKED),
        (HEAD + ONE + "2     辽东 7", "utf-8", PASSED),
        (HEAD + "1     a    206\n2     b    7     \n", "utf-16", FAILED),
    ],
    ids=["wider", "shifted", "short", "ASCII"],
)
def test_widths_in_another_encoding_are_judged_only_where_they_cannot_differ(text, encoding, status, tmp_path):
    assert statuses(check_text(tmp_path, text, encoding), FIXED, "text-encoding") == [status, FAILED]


def test_fixed_columns_are_cut_at_their_bytes():
    data = ("OBJID NAME TYPEID\n12345 渤中 123456\n\n    2 a#      789\n").encode("gbk").replace(b"#", b"\xff")
    file = decode_text_attributes("map", data)
    assert [(record.row, record.start, record.cells) for record in file.records] == [
        (1, 2, ("12345", "渤中", "123456")),
        (2, 4, ("2", "a\ufffd", "789")),
    ]
    assert not any(file.found.values())


@pytest.mark.parametrize(("lines", "cells"), [(999, ("1", "234")), (1000, None)])
def test_the_side_of_the_padding_is_told_from_a_thousand_lines(lines, cells):
    text = "ID   NAME\n" + "1       2\n" * lines + "1  234   \n"
    file = decode_text_attributes("map", text.encode())
    assert (file.records[-1].cells if file.is_whole else None) == cells


def test_a_file_without_titles_has_no_records():
    file = decode_text_attributes("map", b"\n")
    assert (file.headings, file.records, file.is_whole) == ([], [], False)
