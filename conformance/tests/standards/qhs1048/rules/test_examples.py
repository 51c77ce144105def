"""The examples that the standard prints."""

import math
import struct

import pytest

from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.make.writer import encode_border
from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import PRINTED_HEADER, database, outlines, rules_of, saved, text_entity

START = (121.302673339844, 40.3525238037109)

# BorderPoints, then each part's Points, Length and Description. Example 5 misprints the 12 as 18 and the last 32 as 22.
EXAMPLES = {
    "1": (20, [(20, 0, "")]),
    "2": (20, [(20, 49, "类型:地层尖灭线;颜色:255,0,0;方向:正;填充方式:1,1")]),
    "2-defaults": (20, [(20, 28, "类型:地层尖灭线;颜色:255,0,0")]),
    "3": (35, [(20, 12, "填充方式:2,1"), (15, 45, "类型:正断层;填充方式:2,2;颜色:255,0,0;方向:负")]),
    "4": (
        67,
        [
            (35, 12, "填充方式:3,1"),
            (17, 36, "类型:地层超覆线;填充方式:3,2;方向:正"),
            (15, 36, "类型:地层尖灭线;填充方式:3,3;方向:正"),
        ],
    ),
    "5": (
        65,
        [
            (20, 12, "填充方式:5,1"),
            (18, 36, "类型:地层剥蚀线;填充方式:5,2;方向:负"),
            (12, 32, "类型:正断层;填充方式:5,3;方向:正"),
            (5, 12, "填充方式:5,4"),
            (10, 32, "类型:正断层;填充方式:5,5;方向:正"),
        ],
    ),
    "6": (100, [(70, 0, ""), (30, 0, "")]),
}


def circle(start, counts):
    """The examples leave out most points. These parts share their ends and run once round a circle from `start`."""
    steps = sum(counts) - len(counts)
    angles = [math.tau * step / steps for step in range(steps)]
    ring = [(start[0] + 0.05 * (1 - math.cos(angle)), start[1] + 0.05 * math.sin(angle)) for angle in angles] + [start]
    for count in counts:
        yield ring[:count]
        ring = ring[count - 1 :]


def lines_of(example):
    counts = [count for count, _length, _description in EXAMPLES[example][1]]
    if example == "6":
        return [*circle(START, counts[:1]), *circle((121.452267333984, START[1]), counts[1:])]
    return list(circle((-START[0], -START[1]) if example.startswith("2") else START, counts))


def printed_bytes(parts, lines, code):
    return b"".join(
        struct.pack(f"<ii{len(text.encode('gb2312'))}s", count, length, text.encode("gb2312"))
        + b"".join(struct.pack(f"<2{code}", *point) for point in line)
        for (count, length, text), line in zip(parts, lines, strict=True)
    )


@pytest.mark.parametrize(("code", "width", "size"), [("d", "double", 16), ("f", "float", 8)])
@pytest.mark.parametrize("example", EXAMPLES)
def test_border_examples_are_conformant_and_written_with_the_printed_lengths(example, code, width, size, tmp_path):
    (total, parts), lines = EXAMPLES[example], lines_of(example)
    value = printed_bytes(parts, lines, code)
    assert len(value) == sum(8 + length for _count, length, _text in parts) + size * total
    row = {"BorderCoordinate": value, "BorderPoints": total, "IsClose": 1, "IsFill": 1}
    for path in (database(tmp_path / "basin.db", row), saved(tmp_path, "value", value)):
        report = check(path)
        assert (report.verdict, report.findings) == ("conformant", ())
        assert {reading.id: reading.option for reading in report.readings}["qhs1048.coordinate-width"] == width
        [outline] = outlines(path)
        assert outline.descriptions == [text for _count, _length, text in parts]
        assert list(map(len, outline.lines)) == [count for count, _length, _text in parts]
        assert outline.lines[0][0] == pytest.approx(lines[0][0], abs=0 if code == "d" else 4e-6)
    draft = [drafts.Part(line, text) for line, (_count, _length, text) in zip(lines, parts, strict=True)]
    assert encode_border(drafts.Border(parts=draft, width=width), Profile()) == value


@pytest.mark.parametrize(("index", "misprint"), [(2, (18, 32)), (4, (10, 22))])
def test_the_misprints_of_example_5_are_rejected(index, misprint, tmp_path):
    parts = list(EXAMPLES["5"][1])
    parts[index] = (*misprint, parts[index][2])
    row = {"BorderCoordinate": printed_bytes(parts, lines_of("5"), "d")}
    assert rules_of(check(database(tmp_path / "basin.db", row))) == ["border-layout"]


@pytest.mark.parametrize("line_end", ["\n", "\r", "\r\n"])
def test_the_printed_text_header_is_conformant_and_declares_dms(line_end, tmp_path):
    text = PRINTED_HEADER + "DATA\n" + text_entity("测线", "1", [(1211809.62, 402109.09), (-3000.0, -45.0)])
    path = saved(tmp_path, "lines", text.replace("\n", line_end))
    report = check(path)
    assert (report.verdict, report.findings) == ("conformant", ())
    assert result_of(report, "ellipsoid-agrees").status == "passed"
    [[first, second]] = outlines(path)[0].lines
    assert first == pytest.approx((121 + 18 / 60 + 9.62 / 3600, 40 + 21 / 60 + 9.09 / 3600), abs=1e-12)
    assert second == pytest.approx((-0.5, -0.0125))


@pytest.mark.parametrize(
    ("rule", "text"),
    [
        (
            "comma-separated",
            "LAYERNAME,NAME,TYPEID,GEOMETRYTYPE,RECTLEFTX,RECTRIGHTX\n"
            ",241W81E,206,线,120.2661478,120.4173975\n"
            ",146-1NSP81,206,线,120.2812172,120.3676751\n",
        ),
        (
            "fixed-width",
            "LAYERNAME NAME       TYPEID GEOMETRYTYPE RECTLEFTX   RECTRIGHTX \n"
            "          241W81E    206    线           120.2661478 120.4173975\n"
            "          146-1NSP81 206    线           120.2812172 120.3676751\n",
        ),
    ],
)
def test_the_printed_attribute_files_are_matched_with_their_shapes_by_name(rule, text, tmp_path):
    saved(tmp_path, "attributes", text)
    header = PRINTED_HEADER.replace("DEG: 0", "DEG: 1") + "DATA\n"
    first = text_entity("241W81E", "1", [(120.2661478, 38), (120.4173975, 38.2)])
    saved(tmp_path, "shapes", header + first + text_entity("146-1NSP81", "2", [(120.2812172, 38), (120.3676751, 39)]))
    report = check(tmp_path)
    assert report.findings == ()
    assert {result_of(report, name).status for name in (rule, "files-one-to-one", "rectangle-fits")} == {"passed"}

    saved(tmp_path, "attributes", text.replace("120.3676751", "120.3686751"))
    [finding] = check(tmp_path).findings
    assert (finding.rule, finding.line, finding.column) == ("qhs1048.rectangle-fits", 3, "RECTRIGHTX")
