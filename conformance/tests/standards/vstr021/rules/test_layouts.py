"""Geometry and links at their limits, and layouts that are unusual but right."""

import numpy as np
import pytest

from mapcert import Profile
from mapcert.standards.vstr021.make import drafts, writer
from mapcert.standards.vstr021.make.builder import flag_adjacent, lay_track
from mapcert.standards.vstr021.make.samples import EDGE_CASES, build
from mapcert.standards.vstr021.make.samples.site import Corridor, Site
from tests.checking import check, errors, result_of


def judged(draft, folder, **options):
    writer.write(draft, folder, Profile())
    return check(folder, **options)


def rules(report):
    return {finding.rule.removeprefix("vstr021.") for finding in report.findings}


def straight(number, across, length=300):
    site = Site(number, "站", Corridor(116.0, 40.0))
    site.track(1, drafts.SINGLE_MAIN, [(0, across), (length, across)])
    site.boundary(1, is_start=True)
    site.boundary(1, is_start=False)
    return site


@pytest.mark.parametrize("seed", range(3, 23))
def test_no_seed_gives_a_finding(seed, tmp_path):
    assert judged(build(1 + seed % 3, seed), tmp_path).findings == ()


@pytest.mark.parametrize(
    ("gap", "flag", "found"),
    [
        (28.7, 0, {"adjacent-flag-set"}),
        (29.3, 0, set()),
        (30.7, 1, set()),
        (31.3, 1, {"adjacent-flag-clear"}),
        (31.3, 0, set()),
    ],
)
def test_the_flag_sees_the_tracks_of_other_stations(gap, flag, found, tmp_path):
    stations = [straight(1, 0).finish(), straight(2, gap).finish()]
    for station in stations:
        for point in station.geometry.tracks[0].points:
            point.adjacent = flag
    assert rules(judged(drafts.DeliveryDraft(stations), tmp_path)) == found


@pytest.mark.parametrize(("excess", "found"), [(150, set()), (170, {"chainage"}), (-170, {"chainage"})])
def test_a_60_m_segment_may_be_off_by_1_6_m(excess, found, tmp_path):
    station = straight(1, 0).finish()
    station.geometry.tracks[0].points[-1].position += excess
    station.objects.records[1].position += excess
    assert rules(judged(drafts.DeliveryDraft([station]), tmp_path)) == found
    assert check(tmp_path, profile=Profile({"vstr021": {"chainage-tolerance": 2}})).findings == ()


def test_an_arc_without_its_heading_change_is_too_long(tmp_path):
    draft = EDGE_CASES["arcs"]()
    draft.stations[0].geometry.tracks[0].points[1].heading_change = 0
    assert rules(judged(draft, tmp_path)) == {"chainage"}


def test_an_absent_neighbour_is_not_checked(tmp_path):
    draft = build(3, 0)
    del draft.stations[2]
    report = judged(draft, tmp_path)
    assert (report.verdict, result_of(report, "boundaries-answer").status) == ("conformant", "not-checked")


def test_an_unknown_neighbour_type_matches_any(tmp_path):
    draft = build(2, 0)
    for record in draft.stations[0].objects.records:
        if isinstance(record, drafts.Boundary):
            record.neighbour_type = drafts.UNKNOWN_BOUNDARY
    assert result_of(judged(draft, tmp_path), "boundaries-answer").status == "passed"


def test_objects_at_one_position_may_stand_in_either_order(tmp_path):
    site = straight(1, 0)
    site.signal("X", 1, 100, drafts.DOWN, drafts.HOME)
    station = site.finish()
    start, end, signal, joint = station.objects.records
    start.adjacent, joint.previous, joint.next = joint.key, start.key, signal.key
    signal.previous, signal.next, end.adjacent = joint.key, end.key, signal.key
    assert judged(drafts.DeliveryDraft([station]), tmp_path).findings == ()


def test_an_up_line_that_starts_at_its_high_end_is_only_warned_of(tmp_path):
    draft = build(1, 0)
    for record in draft.stations[0].objects.records:
        if isinstance(record, drafts.Boundary) and record.track == 2:
            record.entry_type = drafts.UP_END if record.is_start else drafts.UP_START
    report = judged(draft, tmp_path)
    assert (errors(report), rules(report)) == ([], {"boundary-at-track-end"})


def test_a_balloon_loop_is_no_cycle(tmp_path):
    site = straight(1, 0)
    site.objects.records.pop()
    site.track(5, drafts.SIDING, [(100, 0), (200, 20)])
    site.boundary(5, is_start=False)
    site.switch(1, 5, at_start=True)
    # One leaf of a lemniscate, widened gently from its tip.
    turn = np.linspace(0, np.pi, 60)
    along, across = 300 + 700 * np.sin(turn), 200 * np.sin(2 * turn) * np.sin(turn) ** 2
    loop = lay_track(3, drafts.SIDING, *Corridor(116.0, 40.0).coordinates(along, across))
    site.geometry.tracks.append(loop)
    site.objects.records.append(drafts.Joint(key="J", name="J", track=3, position=45_000))
    toe = site.geometry.track(1).length
    legs = {"normal_track": 3, "normal_position": 0, "reverse_track": 3, "reverse_position": loop.length}
    site.objects.records.append(drafts.Switch(key="loop", number=9, direction=1, toe_track=1, toe_position=toe, **legs))
    flag_adjacent([site.geometry])
    report = judged(drafts.DeliveryDraft([site.finish()]), tmp_path)
    assert (errors(report), result_of(report, "reachable").status) == ([], "passed")


def test_changes_since_the_previous_release_are_listed_by_object(tmp_path):
    writer.write(build(1, 0), tmp_path / "old", Profile())
    draft = build(1, 0)
    objects = draft.stations[0].objects
    objects.data_version = 2
    next(record for record in objects.records if record.key == "signal D1").kind = drafts.ROUTE
    report = judged(draft, tmp_path / "new", previous=tmp_path / "old")
    [changes] = report.changes
    assert result_of(report, "data-version").status == "passed"
    assert [(change.object, change.fields) for change in changes.listed] == [
        ("signal D1", ("kind",)),
        ("header", ("data_version",)),
    ]


def test_workers_find_the_same(tmp_path):
    draft = build(5, 0)
    for station in draft.stations:
        station.geometry.tracks[0].points[3].adjacent = 0
    alone = judged(draft, tmp_path)
    assert len(alone.findings) == 5
    assert check(tmp_path, jobs=2).findings == alone.findings


def test_station_257_in_structure_version_256_is_not_big_endian(tmp_path):
    draft = drafts.DeliveryDraft([straight(257, 0).finish()])
    for file in draft.files():
        file.structure_version = 256
    assert judged(draft, tmp_path).findings == ()


@pytest.mark.parametrize(
    ("reach", "second", "found"),
    [(15, (3, 1), set()), (29, (3, 1), set()), (31, (3, 1), {"track-twice"}), (15, (1, 3), {"track-twice"})],
)
def test_the_roads_of_a_double_slip_are_not_one_track_twice(reach, second, found, tmp_path):
    """Track 3 crosses track 1 at 150 m, at 1 in 20. A second road that goes the same way as the first is a copy."""
    site = straight(1, 0)
    site.track(3, drafts.OTHER, [(50, 5), (250, -5)])
    site.boundary(3, is_start=True)
    site.boundary(3, is_start=False)
    for number, tracks in ((5, (1, 3)), (7, second)):
        ends = zip((150 - reach, 150 + reach), tracks, strict=True)
        site.track(number, drafts.OTHER, [(along, (150 - along) / 20 * (track == 3)) for along, track in ends])
        site.switch(tracks[0], number, at_start=True)
        site.switch(tracks[1], number, at_start=False)
    flag_adjacent([site.geometry])
    assert rules(judged(drafts.DeliveryDraft([site.finish()]), tmp_path)) & {"track-twice"} == found
    # Without the switches, nothing tells the two apart.
    (tmp_path / "1.2").write_bytes((tmp_path / "1.2").read_bytes()[:60])
    assert result_of(check(tmp_path), "track-twice").status == ("failed" if reach > 30 else "not-checked")
