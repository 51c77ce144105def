"""Bytes: the standard's layout, CRC variants and damaged files."""

from random import Random

import pytest

from mapcert import CannotRun, Profile
from mapcert.api import opened
from mapcert.core.options import Options
from mapcert.make.specimen import sample, valid_specimens
from mapcert.standards.vstr021 import STANDARD
from mapcert.standards.vstr021.codes import BYTE_ORDERS, VARIANTS
from mapcert.standards.vstr021.make import drafts, from_files, writer
from mapcert.standards.vstr021.make.samples import EDGE_CASES, build
from mapcert.standards.vstr021.read.checksums import Seal
from mapcert.standards.vstr021.read.parsers.vstr021_extras import Vstr021Extras
from mapcert.standards.vstr021.read.parsers.vstr021_geometry import Vstr021Geometry
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from tests.checking import check, errors, findings_of, result_of
from tests.standards.vstr021.by_hand import GEOMETRY, OBJECTS, crc, resealed, sealed


def deliver(folder, geometry=None, objects=None):
    (folder / "101.1").write_bytes(sealed(GEOMETRY) if geometry is None else geometry)
    (folder / "101.2").write_bytes(sealed(OBJECTS) if objects is None else objects)
    return folder


def load(folder):
    with opened([folder], None, Options()) as (_standard, delivery):
        return from_files.load(delivery, Profile())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def station():
    return {writer.file_name(file): writer.encode(file, Profile()) for file in build(1, 1).files()}


def check_with(folder, station, name, data):
    for other, content in (station | {name: data}).items():
        (folder / other).write_bytes(content)
    return check(folder)


@pytest.mark.parametrize(
    ("variant", "value"),
    [
        ("crc32-msb", 0xC316E1FE),
        ("crc32-reflected", 0xC6A323FF),
        ("crc31-wide-register", 0x6B4B3431),
        ("crc31-reflected", 0x33297157),
        ("crc31-msb", 0x349073FF),
        ("crc32-msb-inverted", 0x3CE91E01),
        ("crc31-msb-inverted", 0x4B6F8C00),
    ],
)
def test_check_values(variant, value):
    assert VARIANTS[variant](b"123456789") == value


def test_a_station_typed_from_the_tables_is_read_as_meant(tmp_path):
    report = check(deliver(tmp_path))
    assert (report.verdict, report.findings) == ("conformant", ())
    assert report.inputs[1].facts["name"] == "北京南"
    [station] = load(tmp_path).stations
    [track] = station.geometry.tracks
    assert (track.start_latitude, track.start_longitude) == (40 * 3_600_000, 116 * 3_600_000)
    assert track.points[1] == drafts.Point(15422, -5000, 0)
    balise, signal = station.objects.records[2:]
    assert (balise.kind, balise.orientation, balise.group_last, balise.position) == (1, 2, 1, 5000)
    assert (signal.name, signal.direction, signal.kind, signal.previous) == ("X", 1, 1, "balise 001-1-01-001")


def test_the_writer_gives_the_typed_bytes(tmp_path):
    [station] = load(deliver(tmp_path)).stations
    assert writer.encode(station.geometry, Profile()) == sealed(GEOMETRY)
    assert writer.encode(station.objects, Profile()) == sealed(OBJECTS)


def test_valid_files_load_and_are_written_back_the_same(tmp_path):
    for name, specimen in valid_specimens(STANDARD):
        specimen.write(tmp_path / name)
        writer.write(load(tmp_path / name), tmp_path / f"{name}-again", Profile())
        assert contents(tmp_path / f"{name}-again") == contents(tmp_path / name), name


def test_each_specification_reads_a_whole_file(station):
    geometry = Vstr021Geometry.from_bytes(station["101.1"])
    objects, extras = Vstr021Objects.from_bytes(station["101.2"]), Vstr021Extras.from_bytes(station["101.3"])
    [draft] = build(1, 1).stations
    assert len(geometry.points) == sum(len(track.points) for track in draft.geometry.tracks)
    assert (len(objects.sections), len(objects.records)) == (5, len(draft.objects.records))
    assert (len(extras.sections), len(extras.elements)) == (2, 3)
    assert [geometry.crc, objects.crc, extras.crc] == [crc(data[:-4]) for data in station.values()]


@pytest.mark.parametrize("order", BYTE_ORDERS)
@pytest.mark.parametrize("variant", VARIANTS)
def test_every_crc_variant_is_detected(variant, order, tmp_path):
    draft = EDGE_CASES["minimal"]()
    for file in draft.files():
        file.seal = Seal(variant, order)
    writer.write(draft, tmp_path, Profile())
    report = check(tmp_path)
    used = {reading.id: (reading.option, reading.source) for reading in report.readings}
    assert report.verdict == "conformant"
    assert used["vstr021.crc-variant"] == (variant, "detected")
    assert used["vstr021.crc-byte-order"] == (order, "detected")


def test_a_pinned_variant_is_enforced(tmp_path):
    report = check(deliver(tmp_path), profile=Profile({"vstr021": {"crc-variant": "crc31-msb"}}))
    assert [finding.rule for finding in errors(report)] == ["vstr021.crc-variant"] * 2


def test_files_without_a_crc_are_inconclusive_until_the_profile_gives_it(tmp_path):
    report = check(deliver(tmp_path, GEOMETRY, OBJECTS))
    assert (report.verdict, report.exit_code(), report.findings) == ("inconclusive", 3, ())
    assert f"0x{crc(GEOMETRY):08X}" in result_of(report, "crc").not_checked[0]
    for error, verdict in ((0, "conformant"), (1, "non-conformant")):
        profile = Profile({"vstr021": {"expected-crc": {"101.1": crc(GEOMETRY), "101.2": crc(OBJECTS) ^ error}}})
        assert check(tmp_path, profile=profile).verdict == verdict


def test_one_file_named_alone_is_checked_as_far_as_it_goes(tmp_path):
    report = check(deliver(tmp_path) / "101.2")
    assert (report.verdict, report.findings) == ("inconclusive", ())
    assert {result_of(report, rule).status for rule in ("station-files", "track-exists", "chainage")} == {"not-checked"}


def test_a_wrong_crc_stops_no_other_rule(tmp_path):
    damaged = bytearray(sealed(OBJECTS))
    damaged[-5] = 0x46
    assert {f.rule for f in errors(check(deliver(tmp_path, objects=damaged)))} == {
        "vstr021.crc",
        "vstr021.signal-attributes",
    }


@pytest.mark.parametrize("name", ["101.1", "101.2", "101.3"])
def test_a_cut_file_gives_a_few_findings_and_never_passes(station, name, tmp_path):
    data = station[name]
    for length in sorted({*range(0, len(data), len(data) // 60 + 1), *range(len(data) - 40, len(data))}):
        report = check_with(tmp_path, station, name, data[:length])
        assert report.verdict != "conformant", length
        assert len(report.findings) <= 2, length
        assert all(f.file == name and f.offset <= length for f in report.findings), length


@pytest.mark.parametrize("name", ["101.1", "101.2", "101.3"])
@pytest.mark.parametrize("byte", [b"\0", b"\xff", b"\x1a"])
@pytest.mark.parametrize("count", [1, 4, 13, 14, 512, 300_000])
def test_padding_is_one_finding_at_the_padding(station, name, byte, count, tmp_path):
    [finding] = check_with(tmp_path, station, name, station[name] + byte * count).findings
    assert (finding.rule, finding.offset, finding.length) == ("vstr021.file-length", len(station[name]), count)


@pytest.mark.parametrize("name", ["101.1", "101.2", "101.3"])
def test_a_random_file_gives_a_few_findings(station, name, tmp_path):
    random = Random(0)
    for size in (0, 1, 7, 30, 500, 5000, 100_000) * 3:
        report = check_with(tmp_path, station, name, random.randbytes(size))
        assert report.verdict == "non-conformant"
        assert len(report.findings) <= 5, size


@pytest.mark.parametrize("name", ["101.1", "101.2", "101.3"])
def test_one_wrong_byte_under_a_right_crc_breaks_no_rule(station, name, tmp_path):
    random = Random(1)
    for _ in range(80):
        data = bytearray(station[name])
        data[random.randrange(min(len(data) - 4, 900))] = random.choice((0, 1, 0x33, 0x80, 0xFF, random.randrange(256)))
        report = check_with(tmp_path, station, name, resealed(data))
        assert findings_of(report, "crc") == []
        assert not any(rule.undecided for rule in report.rules)


def test_a_station_too_large_for_its_offsets_is_refused():
    [station] = EDGE_CASES["full"]().stations
    assert 65535 - 13 < len(writer.encode(station.geometry, Profile())) - 4 - 13 <= 65535
    station.geometry.tracks[0].points.append(station.geometry.tracks[0].points[-1])
    with pytest.raises(CannotRun, match="offsets end at 65,535"):
        writer.encode(station.geometry, Profile())


def test_a_profile_names_the_length_of_other_elements(tmp_path):
    specimen = sample(STANDARD, size=1)
    specimen.draft.stations[0].extras.elements.append(drafts.CustomElement(entry_type=9, content=bytes(range(19))))
    specimen.write(tmp_path)
    assert check(tmp_path).verdict == "non-conformant"
    report = check(tmp_path, profile=Profile({"vstr021": {"element-sizes": {"9": 20}}}))
    assert (report.verdict, result_of(report, "element-values").status) == ("conformant", "not-checked")
