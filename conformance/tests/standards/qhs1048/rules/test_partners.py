"""Tables and files against their partners."""

import pytest

from mapcert.core.profile import Profile
from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import (
    ATTRIBUTE_COLUMNS,
    SQUARE,
    altered,
    database,
    delivered,
    part,
    profile,
    rows,
    wells,
)
from tests.standards.qhs1048.expecting import (
    FAILED,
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
HEX = part(SQUARE).hex()
WELLS = wells("1,甲,120 2,乙,121")
TABLES, FILES, SAME_NAME, KEY = "tables-one-to-one", "files-one-to-one", "files-same-name", "attribute-key"
COLUMNS, PAIR = "table-columns", "table-pair"
ESSENTIAL = profile(required_columns="essential")
BASIN, APPEND = rows("ID,Name 1,甲"), rows(f"ID,BorderCoordinate 1,{HEX}")


def check_database(tmp_path, script, **options):
    return check(altered(database(tmp_path / "basin.db", ROW, ROW), script), **options)


def check_wells(tmp_path, records, shapes=WELLS, name="Well.csv", **settings):
    return check(delivered(tmp_path, {"Well.txt": shapes, name: rows(records)}), profile=profile(**settings))


def test_an_id_that_one_table_lacks_is_shown_in_the_other(tmp_path):
    where = {"row": 2, "column": "ID", "related": [place("basin.db")]}
    assert_findings(
        check_database(tmp_path, "UPDATE Basin SET ID = '3' WHERE ID = '2'"),
        error(TABLES, "entity 3 (渤海湾盆地) is missing from BasinAppend", actual="3", table="Basin", **where),
        error(TABLES, "entity 2 is missing from Basin", actual="2", table="BasinAppend", **where),
    )


@pytest.mark.parametrize(
    ("script", "expected", "status"),
    [
        ("UPDATE Basin SET ID = NULL WHERE ID = '2'", error("id-present", row=2), UNCHECKED),
        ("ALTER TABLE Basin DROP COLUMN ID", error(COLUMNS, "Basin has no column ID.", column="ID"), UNCHECKED),
        (
            "DELETE FROM Basin; DELETE FROM BasinAppend",
            warning("table-rows", "Basin and its", table="Basin"),
            INAPPLICABLE,
        ),
        ("DROP TABLE Basin", error(PAIR, "BasinAppend has no table Basin beside it", expected="Basin"), UNCHECKED),
        ("DROP TABLE BasinAppend", error(PAIR, table="Basin", expected="BasinAppend"), UNCHECKED),
        (
            "ALTER TABLE BasinAppend RENAME TO Shapes",
            error(PAIR, "the graphics table Shapes must be named", actual="Shapes", table="Shapes"),
            UNCHECKED,
        ),
    ],
)
def test_a_fault_that_hides_ids_is_not_also_a_missing_row(script, expected, status, tmp_path):
    report = check_database(tmp_path, script)
    assert_findings(report, expected)
    assert statuses(report, TABLES) == [status]


def test_one_empty_table_is_no_empty_class(tmp_path):
    assert statuses(check_database(tmp_path, "DELETE FROM Basin"), TABLES, "table-rows") == [FAILED, PASSED]


def test_a_table_that_the_profile_leaves_out_is_not_missed(tmp_path):
    report = check_database(tmp_path, "", profile=Profile(leave_out=["basin.db:Basin"]))
    assert (report.verdict, reasons(report, PAIR)) == ("conformant", ["the table Basin was not given"])


@pytest.mark.parametrize(("others", "verdict"), [([], "conformant"), (["Well.txt"], "inconclusive")])
def test_an_export_named_without_its_partner_passes_only_by_itself(others, verdict, tmp_path):
    delivered(tmp_path, {"BasinAppend.csv": APPEND, "Well.txt": WELLS})
    report = check(*(tmp_path / name for name in ("BasinAppend.csv", *others)), profile=ESSENTIAL)
    assert report.verdict == verdict
    assert reasons(report, PAIR, TABLES) == [
        "the table Basin was not given",
        "nothing in the delivery was matched with BasinAppend.csv",
    ]
    assert statuses(report, "table-rows") == [INAPPLICABLE]


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ("ID,Name,Name(old) 1,甲,乙", []),
        ("ID,Name,NAME 1,甲,乙", [error(COLUMNS, "two fields are called Name", table="Basin", column="Name")]),
        ("ID,Nane,CenterX 1,甲,120", [error(COLUMNS, "has no column Name. Did you mean Nane?", column="Name")]),
    ],
)
def test_the_essential_columns_are_there_once(attributes, expected, tmp_path):
    files = {"Basin.csv": rows(attributes), "BasinAppend.csv": APPEND}
    assert_findings(check(delivered(tmp_path, files), profile=ESSENTIAL), *expected)


def test_an_export_without_titles_is_one_finding(tmp_path):
    files = {"Basin.csv": rows("1,甲 2,乙"), "BasinAppend.csv": APPEND}
    report = check(delivered(tmp_path, files), profile=ESSENTIAL)
    assert_findings(report, error(COLUMNS, "Basin has no header that names its columns", table="Basin"))
    assert statuses(report, TABLES, "export-rows") == [UNCHECKED, PASSED]


def test_a_graphics_table_without_its_borders_hides_the_shapes(tmp_path):
    report = check_database(tmp_path, "ALTER TABLE BasinAppend DROP COLUMN BorderCoordinate")
    assert_findings(report, error(COLUMNS, column="BorderCoordinate"))
    assert statuses(report, "coordinate-range", "border-layout", "export-rows") == [UNCHECKED] + [INAPPLICABLE] * 2


def test_tables_pair_within_their_own_folder_first(tmp_path):
    for folder, id_ in (("north", 1), ("south", 2)):
        files = {"Basin.csv": rows(f"ID,Name {id_},甲"), "BasinAppend.csv": rows(f"ID,BorderCoordinate {id_},{HEX}")}
        delivered(tmp_path / folder, files)
    delivered(tmp_path / "north", {"TrapAppend.csv": APPEND})
    altered(
        tmp_path / "trap.db", f"CREATE TABLE Trap ({ATTRIBUTE_COLUMNS}); INSERT INTO Trap (ID, Name) VALUES (1, 'a')"
    )
    report = check(tmp_path, profile=ESSENTIAL)
    assert statuses(report, PAIR, TABLES, "export-rows", "border-layout") == [PASSED] * 4
    assert statuses(report, FILES, KEY) == [INAPPLICABLE] * 2


@pytest.mark.parametrize(
    ("records", "column", "field", "line", "keys"),
    [("OBJID,TYPEID 1,7 3,7", "OBJID", "OBJID", 35, "32"), ("NAME,TYPEID 甲,7 丙,7", "NAME", "NAME", 34, "丙乙")],
)
def test_an_entity_that_one_file_lacks_is_shown_at_its_key(records, column, field, line, keys, tmp_path):
    report = check_wells(tmp_path, records)
    assert_findings(
        report,
        error(FILES, "is missing from Well.txt", actual=keys[0], line=3, column=column, related=[place("Well.txt")]),
        error(FILES, "is missing from Well.csv", actual=keys[1], line=line, field=field, related=[place("Well.csv")]),
    )
    assert statuses(report, SAME_NAME, KEY, PAIR, TABLES) == [INAPPLICABLE, PASSED, INAPPLICABLE, INAPPLICABLE]


@pytest.mark.parametrize(("name", "severity"), [("Well.csv", error), ("a.csv", warning)])
def test_a_field_of_the_suppliers_own_is_firm_only_in_a_namesake(name, severity, tmp_path):
    assert_findings(
        check_wells(tmp_path, "DEPTH,WELL 5,甲 6,丙", name=name),
        severity(FILES, "entity 丙 is missing", actual="丙", line=3, column="WELL", related=[place("Well.txt")]),
        severity(FILES, "entity 2 (乙) is missing", actual="乙", line=34, related=[place(name)]),
        warning(KEY, "so the records were matched by WELL", file=name),
    )


@pytest.mark.parametrize(
    ("records", "settings", "expected"),
    [
        ("ID,NAME 7,甲 8,乙", {}, [warning(KEY, "the field ID does not hold the entities' ids", file="Well.csv")]),
        ("ID,NAME 7,甲 8,乙", {"file_key": "name"}, []),
        ("ID,NAME 1,甲 2,乙", {}, []),
        ("TYPEID,LAYERNAME,GEOMETRYTYPE 7,a,点", {}, [warning(KEY, "no field is called ID, OBJID or NAME")]),
    ],
)
def test_an_attribute_file_says_which_entity_a_record_describes(records, settings, expected, tmp_path):
    assert_findings(check_wells(tmp_path, records, **settings), *expected)


def test_both_files_give_an_entity_the_same_name(tmp_path):
    shapes = wells("1,甲,120 2,乙,121 3,東,122")
    assert_findings(
        check_wells(tmp_path, "OBJID,NAME 1,甲 2,丙 3,东", shapes),
        error(
            SAME_NAME,
            "entity 2 (丙) is called “乙” in Well.txt",
            expected="乙",
            actual="丙",
            line=3,
            column="NAME",
            related=[place("Well.txt", line=34)],
        ),
        error("text-characters", expected="GB 2312", actual="東"),
    )


def test_a_graphics_table_has_the_names_of_its_attribute_table(tmp_path):
    files = {"Basin.csv": BASIN, "BasinAppend.csv": APPEND, "a.csv": rows("LAYERNAME,OBJID,NAME Basin,1,乙")}
    related = [place("Basin.csv", line=2, row=1, column="Name")]
    assert_findings(
        check(delivered(tmp_path, files), profile=ESSENTIAL),
        error(SAME_NAME, "“甲” in BasinAppend.csv", expected="甲", actual="乙", file="a.csv", related=related),
    )


@pytest.mark.parametrize(
    ("records", "shapes", "files", "names"),
    [
        ("OBJID,NAME 1,甲 2,乙", WELLS, "", ""),
        ("OBJID,NAME 1,甲 2,乙,3", WELLS, "Well.csv", "Well.csv"),
        ("OBJID,NAME 1,甲 2,乙", WELLS[:-25], "Well.txt", "Well.txt"),
        ("OBJID,NAME 1,甲 ,乙", WELLS, "Well.csv", ""),
        ("NAME,TYPEID 甲,7 乙,7", WELLS[:-25], "Well.txt", ""),
        ("OBJID,NAME 1,甲 2,乙", WELLS.replace("NAME: 甲\n", ""), "", ""),
    ],
    ids=["sound", "broken record", "cut", "lost id", "cut, by name", "lost name"],
)
def test_damage_in_one_file_is_not_held_against_the_other(records, shapes, files, names, tmp_path):
    report = check_wells(tmp_path, records, shapes)
    assert reasons(report, FILES, SAME_NAME) == [file and f"damage hides part of {file}" for file in (files, names)]
    assert FAILED not in statuses(report, FILES, SAME_NAME)


@pytest.mark.parametrize(
    ("records", "status"), [("OBJID,NAME,TYPEID 7,丙,7", INAPPLICABLE), ("OBJID,NAME 1,甲 2,乙", PASSED)]
)
def test_names_are_compared_only_between_matched_entities(records, status, tmp_path):
    assert statuses(check_wells(tmp_path, records), SAME_NAME) == [status]


def test_an_empty_name_is_missing_from_the_file_that_is_matched_by_names(tmp_path):
    assert_findings(
        check_wells(tmp_path, "NAME,TYPEID 甲,7 ,7"),
        error(FILES, actual="乙", file="Well.txt", related=[place("Well.csv")]),
        warning("name-present", file="Well.csv"),
    )


@pytest.mark.parametrize(
    ("records", "named"),
    [("Rig,丙,7 Pad,丁,7", "a.csv."), ("Rig,丙,7 Well,甲,7 Well,乙,7 Pad,丁,7", "a.csv (Rig).")],
)
def test_records_without_shapes_are_named_by_file_and_layer(records, named, tmp_path):
    report = check_wells(tmp_path, f"LAYERNAME,NAME,TYPEID {records}", name="a.csv")
    assert result_of(report, FILES).undecided
    assert f"No coordinate file was found for the records of {named}" in reasons(report, FILES)[0]


def test_a_stated_pair_must_be_delivered(tmp_path):
    report = check_wells(tmp_path, "OBJID,NAME 1,甲 2,乙", file_pairs={"Well.csv": ["Well.txt", "Rig.txt"]})
    assert result_of(report, FILES).undecided
    assert reasons(report, FILES) == ["The profile pairs Rig.txt, which is not in the delivery."]


def test_a_record_must_agree_with_each_form_of_its_shape_and_is_blamed_once(tmp_path):
    files = {
        "Well.csv": rows("OBJID,RECTLEFTX 1,120 2,125"),
        "Well.txt": WELLS,
        "Well.xy": WELLS.replace("120,", "119,"),
    }
    assert_findings(
        check(delivered(tmp_path, files)),
        error("rectangle-fits", expected=119, actual="120", extent=(1, 1)),
        error("rectangle-fits", expected=121, actual="125", extent=(4, 1)),
    )


def test_files_that_the_profile_keeps_apart_are_not_compared(tmp_path):
    report = check_wells(tmp_path, "OBJID,NAME 1,丙", file_key="none")
    assert_findings(report)
    assert result_of(report, FILES).not_checked == tuple(
        f"nothing in the delivery was matched with {file}" for file in ("Well.txt", "Well.csv")
    )
