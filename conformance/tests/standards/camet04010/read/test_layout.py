"""The specification and the writer, against each other and against the standard's tables."""

import binascii
import re
import zlib
from dataclasses import replace

import pytest

from mapcert import Profile
from mapcert.api import opened
from mapcert.binary.source import Source
from mapcert.core.options import Options
from mapcert.standards.camet04010.make import builder, from_files, samples
from mapcert.standards.camet04010.make.drafts import Takeover
from mapcert.standards.camet04010.make.writer import blocks, encode
from mapcert.standards.camet04010.read.files.tables import TABLES, CametMap
from mapcert.standards.camet04010.readings import CRC16, CRC32
from tests.standards.camet04010.judging import check_bytes, check_lines, edge_case, found, metro


def mpeg2(data):
    register = 0xFFFFFFFF
    for byte in data:
        register ^= byte << 24
        for _bit in range(8):
            register = (register << 1) ^ 0x104C11DB7 if register >> 31 else register << 1
    return register.to_bytes(4)


def by_hand():
    """The least line, spelt out from tables 2, 3, 12 and 13."""
    line = "01 01 00 0000 000000000000 50 01 1e 32 1e 01f4 05 0001 0000 0001 0001 00 00 00 00 00 00 00"
    whole, none = "00000000 00002710", "ffffffff"
    section = (
        f"000f4241 01 {'00' * 52} 55 00002710 00000101 {'00' * 24} 01 01 0001 {'000000' * 15} 00000000"
        f"{none * 4} 00 00 {none * 4} {'00' * 43} 00 {none * 8} 00 {'00000000' * 8} {'0000' * 8} {none * 8}"
        f"01 {whole} 50 {'ffffffff 00000000 ff' * 31}"
        f"01 {whole} 00 00000000 {'ffffffff 00000000 80 00000000' * 31}"
        f"01 {whole} ffffffff {'ffffffff 00000000 00000000' * 31}"
        f"01 55 {whole} {'00 ffffffff 00000000' * 31}"
        f"00 {'ffffffff 00000000' * 16}"
    )
    balise = "0001 01 000f4241 00001388 00000100 02 00000000 0001"
    signal = "000f4241 01 000f4241 00000200 00002710 55 00"
    body = b"".join(table + mpeg2(table) for table in map(bytes.fromhex, (line, section, balise, signal)))
    return body + mpeg2(body)


def test_a_file_spelt_out_by_hand_is_what_the_writer_gives_and_is_conformant(tmp_path):
    assert encode(replace(builder.stub_line(1), control_level=1)) == by_hand()
    assert check_bytes(tmp_path, by_hand()).verdict == "conformant"


def test_record_sizes():
    assert [table.record_size for table in TABLES] == [34, 1843, 26, 22, 19, 13, 53, 49, 49, 45, 85, 36]


def test_every_field_lies_where_the_restored_tables_put_it(standard_texts):
    text = (standard_texts / "camet-04010.3-layout.md").read_text(encoding="utf-8")
    for table, page in zip(TABLES, text.split("\n## Table ")[1:], strict=True):
        source = Source("", bytes(table.record_size))
        source.parse(table.structure)
        leaves = {slot.offset: slot for _path, slot in source.leaves(0, table.record_size)}
        rows = re.findall(r"^\| \d+ \| (\d+) \| (\w+)([^|]*)\| (\d+) \| (\d+) \|", page, re.MULTILINE)
        assert rows
        for offset, name, suffix, width, repeat in rows:
            starts = [int(offset) + index * int(width) for index in range(int(repeat) + 1)]
            assert set(starts) <= {*leaves, table.record_size}, name
            if "slots" not in suffix and not re.search("IP|MASK", name):
                assert (leaves[starts[0]].field.original_name, leaves[starts[0]].length) == (name, int(width))


def test_the_whole_file_parser_reads_all_twelve_tables_to_the_last_byte():
    line = metro()
    parsed = CametMap.from_bytes(encode(line))
    assert parsed._io.is_eof()
    for table in TABLES[1:]:
        assert len(getattr(parsed, table.name)) == len(getattr(line, table.name)) > 0
    assert CametMap.from_bytes(by_hand()).file_crc.value.to_bytes(4) == by_hand()[-4:]


def test_crc_check_values():
    assert {name: crc(b"123456789") for name, crc in (CRC32 | CRC16).items()} == {
        "mpeg-2": 0x0376E6E7,
        "iso-hdlc": zlib.crc32(b"123456789"),
        "bzip2": 0xFC891918,
        "jamcrc": 0x340BC6D9,
        "xmodem": 0x31C3,
        "kermit": 0x2189,
        "gsm": 0xCE3C,
        "kermit-inverted": 0x2189 ^ 0xFFFF,
    }
    stacks = blocks(metro(1))["stacks"]
    assert stacks[-2:] == binascii.crc_hqx(stacks[:-2], 0).to_bytes(2)


@pytest.mark.parametrize(("wide", "narrow"), list(zip(CRC32, CRC16, strict=True)))
def test_variants_are_detected_and_a_pinned_one_is_enforced(wide, narrow, tmp_path):
    line = metro(2)
    line.crc32_variant, line.crc16_variant = wide, narrow
    report = check_lines(tmp_path, line)
    assert found(report) == []
    assert [(used.option, used.source) for used in report.readings[:2]] == [(wide, "detected"), (narrow, "detected")]
    pinned = Profile({"camet04010": {"crc32-variant": "mpeg-2", "crc16-variant": "xmodem"}})
    expected = ["line-crc"] * (wide != "mpeg-2") + ["stack-crc"] * (narrow != "xmodem")
    assert found(check_lines(tmp_path, line, profile=pinned)) == expected


def unusual_but_valid():
    line = metro()
    line.connecting_lines = [0, 7, 0, 9]
    line.stacks.reverse()
    line.sections.reverse()
    for section in line.sections:
        section.destination = "\0\0A1"
        if section.takeover_zcs:
            section.takeover_zcs.insert(0, Takeover(0, 0))
        if section.platform:
            section.platform.station_name, section.platform.emergency_buttons = "𠀀€ Line", [0, section.id]
    return [line]


@pytest.mark.parametrize("name", [*samples.EDGE_CASES, None])
def test_loading_then_writing_gives_the_same_bytes(name, tmp_path):
    rules = found(check_lines(tmp_path, *(edge_case(name) if name else unusual_but_valid())))
    # The highest values are legal, but not plausible.
    assert [rule for rule in rules if name != "full" or not rule.endswith("?")] == []
    with opened([tmp_path], None, Options()) as (_standard, delivery):
        loaded = from_files.load(delivery, Profile())
    assert list(map(encode, loaded.lines)) == [file.path.read_bytes() for file in delivery.files]
