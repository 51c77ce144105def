import struct
from copy import deepcopy

import pytest

from mapcert import Profile
from mapcert.standards.vstr021.make import drafts, writer
from tests.checking import check, errors
from tests.standards.vstr021.by_hand import resealed
from tests.standards.vstr021.horrem import convert


@pytest.fixture(scope="module")
def horrem(real_data):
    return convert(real_data / "rail" / "cologne-railway.osm.pbf")


def of_kind(draft, kind):
    return [record for record in draft.stations[0].objects.records if isinstance(record, kind)]


def test_the_real_station_is_conformant(horrem, tmp_path):
    writer.write(horrem, tmp_path, Profile())
    report = check(tmp_path, draw=True)
    assert len(of_kind(horrem, drafts.Switch)) >= 25
    assert len(of_kind(horrem, drafts.Signal)) == 50
    assert (report.verdict, errors(report)) == ("conformant", [])
    # Tracks were laid from west to east, which the curves between the two crossing lines cannot all follow.
    assert {finding.rule for finding in report.findings} <= {"vstr021.track-direction"}
    assert [rule.id for rule in report.rules if rule.status == "not-checked" and rule.topic != "evidence"] == []


def test_planted_faults_are_found_at_their_bytes(horrem, tmp_path):
    writer.write(deepcopy(horrem), tmp_path, Profile())
    geometry, objects = (bytearray((tmp_path / f"8101.{kind}").read_bytes()) for kind in (1, 2))
    # Offsets by tables 2, 3, 5, 8 and 10, taken from the bytes and not from the writer.
    [first_point] = struct.unpack_from("<H", geometry, 8 + 26)
    heading = first_point + 3 * 13 + 10
    struct.pack_into("<h", geometry, heading, -31417)
    starts = objects[23]
    sections = 25 + 3 * (starts + objects[24 + 3 * starts])
    switch, _balise, signal = struct.unpack_from("<3H", objects, sections)
    objects[switch + 24 + 2] ^= 1
    objects[signal + 18] |= 0x10
    struct.pack_into("<H", objects, signal + 19 + 3, signal + 1)
    (tmp_path / "8101.1").write_bytes(geometry)
    (tmp_path / "8101.2").write_bytes(resealed(objects))
    assert {(f.rule.removeprefix("vstr021."), f.file, f.offset, f.length) for f in errors(check(tmp_path))} == {
        ("crc", "8101.1", len(geometry) - 4, 4),
        ("point-values", "8101.1", heading, 2),
        ("switch-direction", "8101.2", switch + 24 + 2, 1),
        ("signal-attributes", "8101.2", signal + 18, 1),
        ("link-target", "8101.2", signal + 19 + 3, 2),
    }
