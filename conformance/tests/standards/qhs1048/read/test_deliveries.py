"""Whole deliveries: as people send them, against an earlier release, and drawn."""

import csv
import io
import random
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from mapcert.core.interface.fault import Inapplicable
from mapcert.core.profile import Profile
from mapcert.intake.paths import open_delivery
from mapcert.make.specimen import Specimen, sample, valid_specimens
from mapcert.standards.qhs1048 import STANDARD
from mapcert.standards.qhs1048.make.from_files import load
from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits
from tests.checking import check, check_specimen, errors, result_of
from tests.standards.qhs1048.by_hand import (
    ATTRIBUTE_COLUMNS,
    DEGREES_HEADER,
    GRAPHICS_COLUMNS,
    SQUARE,
    database,
    outlines,
    part,
    rules_of,
    saved,
    text_entity,
    tripped,
)

ROW = {"BorderCoordinate": part(SQUARE)}


def export(folder, *, encoding="utf-8", separator=",", above="", title=str, id_="12", value=None, name="渤海湾盆地"):
    tables = {
        "Basin.CSV": (ATTRIBUTE_COLUMNS, [id_, name, 120, 120.1, 38.1, 38, 120.05, 38.05]),
        "BasinAppend.CSV": (
            GRAPHICS_COLUMNS,
            ["12", value or part(SQUARE).hex(), "NULL", 1, 1, 1, 0, 1, 1, "40.0", "渤海,120,38", 9, 0, "宋体", 0],
        ),
    }
    for file, (columns, row) in tables.items():
        text = io.StringIO(newline="")
        csv.writer(text, delimiter=separator).writerows([map(title, columns.split(", ")), [], row, [""] * len(row)])
        saved(folder, file, above + text.getvalue(), encoding)
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    "form",
    [
        *({"encoding": encoding} for encoding in ("utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-be")),
        *({"separator": separator} for separator in "\t;"),
        {"above": "盆地数据\r\n\r\n"},
        {"title": lambda name: f" {name.upper()} "},
        {"id_": "12.0"},
        {"name": "渤海湾\r\n盆地"},
        {"value": "0x" + part(SQUARE).hex().upper()},
        {"value": f"X'{part(SQUARE).hex()}'"},
    ],
    ids=lambda form: next(iter(form)),
)
def test_exports_are_read_as_people_save_them(form, tmp_path):
    report = check(export(tmp_path, **form))
    assert (report.findings, result_of(report, "rectangle-fits").status) == ((), "passed")
    assert [(each.id, each.lines) for each in outlines(tmp_path)] == [("12", [SQUARE])]


def test_a_long_value_is_read_whole_and_one_cut_by_a_spreadsheet_says_so(tmp_path):
    value = part([(120 + step / 1e5, 38) for step in range(9000)]).hex()
    assert len(outlines(export(tmp_path, value=value))[0].lines[0]) == 9000
    [finding] = check(export(tmp_path, value=value[:32767])).findings
    assert "32,767" in finding.message


def test_one_broken_byte_does_not_garble_a_utf8_export(tmp_path):
    path = export(tmp_path, name="渤海湾盆地渤中凹陷西南斜坡带#") / "Basin.CSV"
    path.write_bytes(path.read_bytes().replace(b"#", b"\xff"))
    [finding] = check(tmp_path).findings
    assert "渤海湾盆地" in finding.message


def test_a_misspelt_column_gets_a_hint(tmp_path):
    [finding] = check(export(tmp_path, title=lambda name: name.replace("Opacity", "Opacty"))).findings
    assert "Did you mean Opacty?" in finding.message
    assert check(tmp_path, profile=Profile({"qhs1048": {"required-columns": "essential"}})).findings == ()


def test_an_export_without_its_partner_fails_unless_it_is_named_alone(tmp_path):
    (export(tmp_path) / "Basin.CSV").unlink()
    assert rules_of(check(tmp_path)) == ["table-pair"]
    assert result_of(check(tmp_path / "BasinAppend.CSV"), "table-pair").status == "not-checked"


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_a_read_only_database_is_checked_and_left_untouched(journal, tmp_path):
    folder = tmp_path / "勘探 100% #1"
    folder.mkdir()
    path = database(folder / "盆地 a&b", ROW)
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"PRAGMA journal_mode = {journal}")
    path.chmod(0o444)
    before, modified = contents(folder), folder.stat().st_mtime_ns
    assert check(folder).verdict == "conformant"
    assert (contents(folder), folder.stat().st_mtime_ns) == (before, modified)


def test_changes_still_in_the_write_ahead_log_make_the_verdict_inconclusive(tmp_path):
    path = database(tmp_path / "basin.db", ROW)
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("UPDATE BasinAppend SET Opacity = 500")
        assert check(path).verdict == "inconclusive"


def test_a_view_is_never_run(tmp_path):
    path = database(tmp_path / "basin.db", ROW)
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute("ALTER TABLE Basin RENAME TO Notes")
        connection.execute("CREATE VIEW Basin AS SELECT * FROM Notes")
    assert "BasinAppend has no table Basin beside it" in [finding.message for finding in check(path).findings]


@pytest.mark.parametrize("lost", [1, 700, 4096])
def test_a_cut_database_is_one_finding(lost, tmp_path):
    path = database(tmp_path / "basin.db", ROW)
    path.write_bytes(path.read_bytes()[:-lost])
    report = check(path)
    assert (rules_of(report), result_of(report, "table-columns").status) == (["database-readable"], "not-checked")


def test_limits(tmp_path):
    path = database(tmp_path / "basin.db", ROW, attributes={"Name": "x" * 101})
    assert "string-length" in check(path, limits=Limits(string_length=100)).findings[0].message
    with pytest.raises(CannotRun, match="memory-file-size"):
        check(path, limits=Limits(memory_file_size=1000))


def test_documents_beside_the_map_are_ignored(tmp_path):
    sample(STANDARD).write(tmp_path)
    others = {
        "Trap.pdf": "%PDF-1.4",
        "notes.txt": "These traps were mapped in spring.\n",
        "说明.txt": "圈闭,测线\n甲,乙\n",
    }
    for name, text in others.items():
        saved(tmp_path, name, text)
    report = check(tmp_path)
    assert (report.verdict, report.ignored) == ("conformant", tuple(others))


def test_no_damage_crashes_the_check_or_gets_a_file_ignored(tmp_path):
    sample(STANDARD, size=2).write(tmp_path)
    draw = random.Random(0)
    for name, data in sorted(contents(tmp_path).items()):
        for reach in [8, len(data)] * 6:
            start = draw.randrange(reach)
            saved(tmp_path, name, data[:start] + draw.randbytes(draw.randrange(5)) + data[start + 4 :])
            assert check(tmp_path, draw=True).ignored == (), (name, start)
        saved(tmp_path, name, data)


def test_a_check_loads_no_table_engine(tmp_path):
    sample(STANDARD).write(tmp_path)
    script = "import sys, mapcert; print(mapcert.check(sys.argv[1]).verdict, *sys.modules)"
    output = subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True, text=True, check=True)
    verdict, *modules = output.stdout.split()
    assert verdict == "conformant"
    assert {"duckdb", "pyarrow", "pyogrio", "mapcert.tables.load.database"} & set(modules) == set()


def reloaded(folder):
    with open_delivery([folder], Limits()) as delivery:
        return load(delivery, Profile())


def test_every_valid_sample_survives_loading_and_writing(tmp_path):
    for name, specimen in valid_specimens(STANDARD):
        specimen.write(tmp_path / name)
        report = check_specimen(Specimen(STANDARD, reloaded(tmp_path / name)), tmp_path / "again" / name)
        assert report.findings == (), name
        assert outlines(tmp_path / "again" / name / "map") == outlines(tmp_path / name), name


@pytest.mark.parametrize("base", ["big-endian", "plane-coordinates", "exports", "fixed-width-files", "border-values"])
def test_faults_planted_in_a_loaded_map_trip_their_rules(base, tmp_path):
    dict(valid_specimens(STANDARD))[base].write(tmp_path / "base")
    missed, planted = [], 0
    for fault in STANDARD.faults:
        draft = reloaded(tmp_path / "base")
        try:
            evidence = fault.plant(draft)
        except Inapplicable:
            continue
        planted += 1
        report = check_specimen(Specimen(STANDARD, draft, *filter(None, [evidence])), tmp_path / fault.name)
        if report.verdict != fault.verdict or fault.rule.id not in tripped(report):
            missed.append(fault.name)
    assert planted > 10
    assert missed == []


@pytest.mark.parametrize("fault", STANDARD.faults, ids=lambda fault: fault.name)
def test_a_witness_trips_no_other_rule(fault, tmp_path):
    report = check_specimen(sample(STANDARD, fault=fault), tmp_path)
    assert {finding.rule for finding in report.findings} == (set() if fault.undecided else {fault.rule.id})
    assert fault.rule.id in tripped(report)


def test_samples_follow_the_profile(tmp_path):
    profile = Profile({"qhs1048": {"byte-order": "big", "coordinate-width": "float"}})
    sample(STANDARD).write(tmp_path, profile)
    assert errors(check(tmp_path, profile=profile)) == []
    assert (tmp_path / "Trap.crd").read_bytes()[:8] == b"\0\0\x01\x1cLOLA"


def changes(report):
    return [(each.object, each.what, each.fields) for container in report.changes for each in container.listed]


def test_changes_are_listed_by_entity_whatever_their_order_or_file_name(tmp_path):
    def release(name, *entities):
        return saved(tmp_path, name, DEGREES_HEADER + "DATA\n" + "".join(entities))

    before = release("2023.txt", *(text_entity("甲", id_) for id_ in "1234"))
    entities = [
        text_entity("甲", "5"),
        text_entity("乙", "3"),
        text_entity("甲", "2", SQUARE[1:]),
        text_entity("甲", "1"),
    ]
    assert changes(check(release("2024.txt", *entities), previous=before)) == [
        ("entity 5", "added", ()),
        ("entity 3", "changed", ("Name",)),
        ("entity 2", "changed", ("Points",)),
        ("entity 4", "removed", ()),
    ]
    assert (
        changes(check(release("cut.txt", text_entity("甲", "1"), text_entity("甲", "2")[:-9]), previous=before)) == []
    )


def test_a_database_and_its_export_do_not_differ(tmp_path):
    specimens = dict(valid_specimens(STANDARD))
    specimens["database"].write(tmp_path / "before")
    report = check_specimen(specimens["exports"], tmp_path, previous=tmp_path / "before")
    assert (len(report.changes), changes(report)) == (2, [])


def test_the_picture_has_a_group_as_one_named_area_with_its_fault(tmp_path):
    value = part(SQUARE[:3], "填充方式:2,1") + part(SQUARE[2:], "类型:正断层;填充方式:2,2")
    picture = check(database(tmp_path / "basin.db", {"BorderCoordinate": value}), draw=True).picture
    assert [(shape.layer, shape.kind, shape.label, set(shape.points)) for shape in picture.shapes] == [
        ("Basin", "area", "渤海湾盆地", set(SQUARE)),
        ("正断层", "line", None, set(SQUARE[2:])),
    ]
