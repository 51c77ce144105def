"""Damaged files are recognised, and the finding says which table is damaged."""

import tracemalloc
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mapcert import CannotRun
from mapcert.standards.camet04010.make.drafts import Damage
from mapcert.standards.camet04010.make.writer import blocks, encode
from mapcert.standards.camet04010.read.files.tables import COUNTED, TABLES
from mapcert.standards.camet04010.readings import CRC32
from tests.checking import check, result_of
from tests.standards.camet04010.judging import check_bytes, found, metro

LINE = metro(7)
DATA = encode(LINE)
SIZES = {name: len(block) for name, block in blocks(LINE).items()}
ENDS = dict(zip(SIZES, accumulate(SIZES.values()), strict=True))
COUNT_BYTES = dict(zip(COUNTED, (20, 22, 24, 26, 27, 28, 29, 30, 31, 32, 33), strict=True))

each_table = pytest.mark.parametrize("table", COUNTED, ids=lambda table: table.name)


def resealed(table, change):
    return encode(LINE, damage=[Damage(LINE, change, table)])


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.name)
def test_a_wrong_crc_is_one_finding_at_its_bytes(table, tmp_path):
    data, end = bytearray(DATA), ENDS[table.name]
    data[end - 1] ^= 0x10
    [finding] = check_bytes(tmp_path, data).findings
    assert (finding.object, finding.offset + finding.length) == (f"{table.noun} table", end)
    assert finding.expected == "0x" + DATA[end - table.crc_size : end].hex().upper()


def test_a_wrong_crc_does_not_stop_the_other_rules(tmp_path):
    data = bytearray(DATA)
    data[38 + 57] = 0
    report = check_bytes(tmp_path, data)
    assert found(report) == ["section-values", "table-crc"]
    assert (report.findings[0].offset, report.findings[0].length) == (38 + 57, 1)


@each_table
def test_a_cut_names_the_table_that_it_falls_in(table, tmp_path):
    [finding] = check_bytes(tmp_path, DATA[: ENDS[table.name] - 7]).findings
    assert f"before the {table.label} table is whole" in finding.message


@each_table
@pytest.mark.parametrize("is_resealed", [False, True])
@pytest.mark.parametrize("replacement", [b"", b"\x07\x08"], ids=["lost", "gained"])
def test_a_table_of_the_wrong_size_is_one_finding(table, is_resealed, replacement, tmp_path):
    def change(data, start=0):
        data[start + 6 : start + 7] = replacement

    data = bytearray(DATA)
    change(data, ENDS[table.name] - SIZES[table.name])
    [finding] = check_bytes(tmp_path, resealed(table.name, change) if is_resealed else data).findings
    assert (finding.rule, f"the {table.label} table" in finding.message) == ("camet04010.file-length", True)


@each_table
@pytest.mark.parametrize("step", [-1, 1])
def test_a_wrong_count_is_found_with_the_right_one(table, step, tmp_path):
    real = len(getattr(LINE, table.name))
    report = check_bytes(tmp_path, resealed("line", lambda data: data.__setitem__(COUNT_BYTES[table], real + step)))
    assert [(f.rule, f.actual, f.expected) for f in report.findings] == [("camet04010.table-count", real + step, real)]


def test_a_count_of_65535_in_a_short_file_allocates_nothing_for_it(tmp_path):
    data = resealed("line", lambda data: data.__setitem__(slice(19, 27), b"\xff" * 8))[:100]
    check_bytes(tmp_path, data)
    tracemalloc.start()
    report = check_bytes(tmp_path, data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (found(report), result_of(report, "links-mutual").status) == (["file-length"], "not-checked")
    assert peak < 2_000_000


def test_a_crc_after_every_empty_table_is_named(tmp_path):
    line = metro(1)
    line.msss.clear()
    data = b"".join(block or b"\xff" * 4 for block in blocks(line).values())
    report = check_bytes(tmp_path, data)
    assert [finding.object for finding in report.findings] == ["turn-back area table", "MSS table"]


@pytest.mark.parametrize("length", [None, 5000])
def test_a_little_endian_map_is_one_finding(length, tmp_path):
    assert found(check_bytes(tmp_path, encode(LINE, order="little")[:length])) == ["byte-order"]


def test_little_endian_crcs_alone_are_one_finding(tmp_path):
    sealed = blocks(LINE)
    parts = (sealed[t.name][: -t.crc_size] + sealed[t.name][-t.crc_size :][::-1] for t in TABLES)
    body = b"".join(parts)
    assert found(check_bytes(tmp_path, body + CRC32["mpeg-2"](body).to_bytes(4, "little"))) == ["byte-order"]


@pytest.mark.parametrize(
    "data",
    [bytes(38) + DATA[38:], DATA[38:], b"\xef\xbb\xbf" + DATA, DATA.replace(b"\n", b"\r\n"), DATA[:20], DATA * 2],
    ids=["header-zeroed", "header-lost", "prefixed", "text-mode", "20-bytes", "doubled"],
)
def test_a_damaged_map_is_recognised_under_any_name(data, tmp_path):
    (tmp_path / "线路图").write_bytes(data)
    report = check(tmp_path)
    assert (report.standard, report.verdict) == ("camet04010", "non-conformant")
    assert len(report.findings) <= 6


@pytest.mark.parametrize("remains", [b"", bytes(5000), b"\xff" * 5000], ids=["empty", "zeros", "erased"])
def test_a_ruined_map_beside_a_sound_one_fails_the_delivery(remains, tmp_path):
    for name, data in {"a.map": DATA, "b.map": remains, "说明.txt": "说明".encode("gbk"), "c.pdf": b"%PDF\0"}.items():
        (tmp_path / name).write_bytes(data)
    report = check(tmp_path)
    assert (report.verdict, report.ignored) == ("non-conformant", ("c.pdf", "说明.txt"))
    assert {finding.file for finding in report.findings} == {"b.map"}


def test_other_binary_files_are_no_maps(tmp_path):
    with pytest.raises(CannotRun, match="holds no map"):
        check_bytes(tmp_path, bytes(range(256)) * 20)


@settings(max_examples=60)
@given(st.integers(0, len(DATA) - 1), st.integers(0, 40), st.binary(max_size=40))
def test_no_edit_of_the_bytes_is_conformant(tmp_path_factory, start, length, replacement):
    data = DATA[:start] + replacement + DATA[start + length :]
    report = check_bytes(tmp_path_factory.getbasetemp(), data, standard="camet04010", draw=True)
    assert report.verdict == ("conformant" if data == DATA else "non-conformant")


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 345), st.sampled_from([0, 1, 4, 0x42, 0x55, 0xFF]))))
def test_no_values_under_right_crcs_break_a_rule_or_the_picture(tmp_path_factory, edits):
    def change(data):
        for section, offset, value in edits:
            data[section * 1843 + offset] = value

    report = check_bytes(tmp_path_factory.getbasetemp(), resealed("sections", change), draw=True)
    assert report.verdict != "inconclusive"
    assert not {"table-crc", "file-length"} & set(found(report))
