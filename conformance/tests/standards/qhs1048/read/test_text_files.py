"""The text coordinate file and the two text attribute files."""

import pytest

from tests.checking import check, errors, result_of
from tests.standards.qhs1048.by_hand import DEGREES_HEADER, coordinates, rules_of, saved, text_entity

COORDINATES = DEGREES_HEADER + "DATA\n" + text_entity("渤中", "1") + text_entity("辽东", "2")
FIXED = "OBJID NAME   TYPEID\n1     渤中   206   \n2     辽东湾 7     \n"
COMMAS = "OBJID,NAME,TYPEID\n1,渤中,206\n2,辽东,7\n"


def places(report):
    return [(rule, finding.line) for rule, finding in zip(rules_of(report), report.findings, strict=True)]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("ALJA", "ALIA", []),
        ("ANGLE_COEF: 0", "ANGL:\t0", []),
        ("CUT1: 0\nCUT2: 0", "CUT2: 0\nCUT1: 0", []),
        ("CLA: 0", "CLA: 0\nCLA: 0", [("text-header", 21)]),
        ("CLA: 0", "CLA: nan", [("text-header", 20)]),
        ("CLA: 0", "CLA: 1e999", [("header-values", 20)]),
        ("LOLA: 1", "LOLA: 2", [("header-values", 1)]),
        ("DATA", "data", [("data-mark", 26)]),
        ("NSEG: 1", "NSEG: 2", [("text-counts", 29)]),
        ("NP: 5", "NP: -5", [("text-counts", 30)]),
        ("NP: 5", "NP: " + "9" * 5000, [("text-counts", 30)]),
        ("120.1,38.0", "120.1 38.0", [("text-entity", 33)]),
        ("120.1,38.0", "120.1,38.0,5", [("text-entity", 33)]),
        ("120.1,38.0", "120.1,98.0", [("coordinate-range", 33)]),
        ("ND: ", "ND: 方向:东", [("description-value", 31)]),
        ("\n\nNAME", "\nNAME", [("text-entity", 37)]),
        ("OBJID: 2", "OBJID: 1", [("id-unique", 39)]),
        ("OBJID: 2", "OBJID:", [("id-present", 39)]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_one_edit_of_a_coordinate_file_gives_one_finding_on_its_line(old, new, expected, tmp_path):
    assert places(check(saved(tmp_path, "map", COORDINATES.replace(old, new, 1)))) == expected


def test_a_broken_entity_does_not_hide_the_next(tmp_path):
    text = COORDINATES.replace("NSEG: 1\n", "", 1) + text_entity("莱州", "3", [(200, 38)])
    assert places(check(saved(tmp_path, "map", text))) == [("coordinate-range", 53), ("text-entity", 29)]


def test_a_coordinate_file_cut_inside_an_entity_gives_one_error(tmp_path):
    for end in range(COORDINATES.rindex("NAME") + 1, len(COORDINATES) - 1):
        assert len(errors(check(saved(tmp_path, "map", COORDINATES[:end])))) == 1, COORDINATES[end - 20 : end]


@pytest.mark.parametrize(
    ("encoding", "name"), [("utf-8", "UTF-8"), ("utf-8-sig", "byte-order mark"), ("utf-16", "UTF-16")]
)
@pytest.mark.parametrize("text", [COORDINATES, FIXED, COMMAS], ids=["coordinates", "fixed", "commas"])
def test_another_encoding_is_one_finding_that_names_it(text, encoding, name, tmp_path):
    [finding] = check(saved(tmp_path, "map", text, encoding)).findings
    assert finding.rule == "qhs1048.text-encoding"
    assert name in finding.message


def test_a_character_of_gbk_only_is_named(tmp_path):
    [finding] = check(saved(tmp_path, "map", COORDINATES.replace("辽东", "辽東"))).findings
    assert (finding.line, finding.actual) == (38, "東")
    assert "GBK only" in finding.message


def test_gb2312_that_is_also_valid_utf8_passes(tmp_path):
    assert "圣毛".encode("gb2312").decode("utf-8")
    assert check(saved(tmp_path, "map", "OBJID,NAME,TYPEID\n1,圣毛,206\n")).findings == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        pytest.param(FIXED, [], id="fixed"),
        pytest.param(FIXED[:-1], [], id="no last line end"),
        pytest.param("OBJID   NAME TYPEID\n    1   渤中    206\n    2 辽东湾      7\n", [], id="padded on the left"),
        pytest.param(
            FIXED.replace("渤中  ", "渤中    ").replace("206   ", "20600 "), [("fixed-width", 2)], id="shifted"
        ),
        pytest.param("OBJID NAME TYPEID\n1     渤中   206   \n", [("fixed-width", 2)], id="characters counted"),
        pytest.param(FIXED.replace("辽东湾", "辽东  "), [("fixed-width", 1)], id="column too wide"),
        pytest.param(FIXED[:-9], [("fixed-width", 3)], id="cut"),
        pytest.param(COMMAS + ",,\n\n", [], id="empty rows"),
        pytest.param(COMMAS.replace(",7", ""), [("comma-separated", 3)], id="value missing"),
        pytest.param(COMMAS.replace("TYPEID", "TYPEID,X"), [("comma-separated", 2)], id="title too many"),
        pytest.param(COMMAS.replace(",", ";"), [("comma-separated", 1)], id="semicolons"),
        pytest.param("测线属性\n" + COMMAS, [("comma-separated", 1)], id="caption"),
        pytest.param(COMMAS.replace("\n2,", "\n4E+09,"), [("id-present", 3)], id="id spoilt by a spreadsheet"),
    ],
)
def test_attribute_files(text, expected, tmp_path):
    assert places(check(saved(tmp_path, "map", text))) == expected


def test_an_attribute_file_is_held_against_its_coordinate_file(tmp_path):
    alone = check(saved(tmp_path, "属性.csv", COMMAS.replace("\n2,", "\n3,")))
    assert (alone.verdict, result_of(alone, "files-one-to-one").status) == ("inconclusive", "not-checked")
    saved(tmp_path, "坐标.txt", COORDINATES)
    assert [(each.file, each.line, each.actual) for each in check(tmp_path).findings] == [
        ("属性.csv", 3, "3"),
        ("坐标.txt", 39, "2"),
    ]


def test_a_header_that_begins_with_par1_is_no_parquet_file(tmp_path):
    text = "PAR1: 0\n" + coordinates(text_entity("甲", "1"), PAR1=0).replace("PAR1: 0\n", "")
    report = check(saved(tmp_path, "Trap.txt", text))
    assert (report.verdict, report.findings) == ("conformant", ())
