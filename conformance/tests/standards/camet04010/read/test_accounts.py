"""What a whole check says of a file's length, its CRCs, its previous release and its design tables."""

import pytest

from mapcert.standards.camet04010.make import builder
from mapcert.standards.camet04010.make.writer import encode
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS
from mapcert.standards.camet04010.read.model.lines import LineMap
from tests.checking import findings_of, result_of
from tests.standards.camet04010.designing import design_of
from tests.standards.camet04010.judging import check_bytes, check_lines, found
from tests.standards.camet04010.sketching import Judge, beside, error, header, on, read, signal, sketch

# The section's CRC ends at 1885, the signal's at 1908, and the closing one at 1912.
DATA = encode(sketch("1", signal(1, 0)))


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (DATA + b"\1\1", "2 bytes follow the closing CRC"),
        (DATA[:-3], "the closing CRC is cut or missing"),
        (DATA[:1885] + b"\1" * 3 + DATA[1885:], "3 stray bytes stand before the signal table"),
    ],
    ids=["trailing", "cut", "inserted"],
)
def test_a_wrong_length_is_explained(data, problem):
    [violation] = Judge("file-length").rule.check(LineMap(None, "map.bin", data))
    assert str(violation.message) == f"the file has {len(data)} bytes where its counts ask for 1912: {problem}"
    assert (violation.actual, violation.expected, violation.extent) == (len(data), 1912, (abs(len(data) - 1912), 1))


def test_wrong_crcs_are_blamed_on_their_tables_unless_all_are_wrong(tmp_path):
    def spoilt(*ends):
        data = bytearray(DATA)
        for end in ends:
            data[end - 1] ^= 1
        report = check_bytes(tmp_path, data)
        return sorted(finding.message for finding in report.findings if finding.rule.endswith("-crc"))

    assert spoilt(1912) == ["the file does not match its closing CRC"]
    assert spoilt(38, 1885) == [f"the {table.label} table does not match its CRC" for table in (LINE, SECTIONS)]
    assert spoilt(38, 1885, 1908) == ["no 32-bit CRC of the file matches under mpeg-2"]


def test_maps_of_one_delivery_use_one_crc_variant():
    judge = Judge("crc-uniform")
    assert judge(beside("2")) == []
    assert judge(beside("2", header(crc32_variant="bzip2"))) == [
        error("file crc", "line1.bin uses", "bzip2", "mpeg-2", "file crc")
    ]
    network = read(sketch("1", signal(1, 0), beside("2", signal(2, 0), header(crc32_variant="bzip2"))))
    [violation] = judge.rule.check(network)
    assert (violation.place.file, violation.place.region().offset) == ("line2.bin", 34)


def test_changed_data_has_a_new_version(tmp_path):
    check_lines(tmp_path / "old", sketch("1-2-3", signal(1, 0), signal(1, 5)))

    def since(*steps):
        report = check_lines(tmp_path / "new", sketch("1-2-3", *steps), previous=tmp_path / "old")
        return [finding.message.rpartition(": ")[2] for finding in findings_of(report, "version-follows-data")]

    assert since(signal(1, 0), signal(1, 5)) == since(header(version_z=1)) == []
    assert since(signal(1, 0)) == ["0 added, 1 removed, 0 changed"]
    assert since(signal(1, 0), signal(1, 5), signal(1, 9), on(1, 2, zc=1)) == ["1 added, 0 removed, 2 changed"]


def test_the_share_of_the_track_that_the_design_covers_is_rounded_down(tmp_path):
    design_of(
        tmp_path,
        "线路编号,区段编号,起点里程,终点里程;1,1000001,0,100;2,5,0,100",
        "线路编号,起点里程,终点里程,限速;1,0,100,80",
        "线路编号,起点里程,终点里程,坡度;1,0,99.99,0",
    )
    report = check_lines(tmp_path / "map", builder.stub_line(1), design_tables=[tmp_path / "design.csv"])
    assert (report.verdict, found(report)) == ("conformant", [])
    assert report.figures[0].rows == (
        ("speed limits", "100", "100 %"),
        ("gradients", "100", "99 %"),
        ("curves", "0", "0 %"),
    )
    assert sorted(result_of(report, "design-placed").not_checked) == [
        f"The design's {share}% of the track." for share in ("curves cover 0", "gradients cover 99")
    ]
    assert list(result_of(report, "design-sections").not_checked) == ["Line 2 of the design tables is not delivered."]
