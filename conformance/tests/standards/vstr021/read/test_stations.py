"""Which files are taken, how names are read, and how a station's objects are joined."""

import math

import pytest

from mapcert import CannotRun, Profile
from mapcert.standards.vstr021.read.checksums import Seal, find_seal
from mapcert.standards.vstr021.read.labels import names_station, parse_balise, parse_label
from mapcert.standards.vstr021.read.model.joins import Joins, joins_of
from mapcert.standards.vstr021.read.model.network import Network, Summary, summarise_objects
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.standards.vstr021.read.recognition import proves, recognise
from tests.standards.vstr021.by_hand import GEOMETRY, sealed
from tests.standards.vstr021.sketches import (
    as_read,
    balise,
    delivery,
    element,
    facing,
    files,
    joint,
    model,
    patched,
    station,
    switch,
    track,
)


def claimed(folder, contents, *, asked=False, named=()):
    claim = recognise(delivery(folder, contents, named), Profile(), asked)
    return [[file.name for file in part] for part in (claim.certain, claim.possible)]


def test_files_are_known_by_their_name_or_their_crc(tmp_path):
    contents = {"7.3": b"", "map.bin": sealed(GEOMETRY), "other.bin": sealed(b"\4abc"), "7.4": b"", "a.txt": GEOMETRY}
    assert claimed(tmp_path, contents, asked=True, named=["a.txt"]) == [["7.3", "map.bin"], ["7.4"]]
    del contents["7.3"], contents["map.bin"]
    assert claimed(tmp_path, contents, named=["a.txt"]) == [[], ["7.4"]]
    assert claimed(tmp_path, contents, asked=True, named=["a.txt"]) == [[], ["7.4", "a.txt"]]


def test_a_misnamed_file_has_at_most_128_kib(tmp_path):
    """Zeros after a whole CRC, stored high byte first, leave it right."""
    start = b"\1" + sealed(b"\1")[:0:-1]
    contents = {"a": start.ljust(2**17, b"\0"), "b": start.ljust(2**17 + 1, b"\0")}
    assert claimed(tmp_path, contents) == [["a"], []]


def test_a_header_that_repeats_the_name_is_proof(tmp_path):
    contents = {
        "101.1": GEOMETRY[:7],
        "0101.1": GEOMETRY[:6],
        "102.1": GEOMETRY,
        "101.4": b"\4" + GEOMETRY[1:],
        "a": GEOMETRY,
    }
    assert list(map(proves, delivery(tmp_path, contents).files)) == [True, False, False, False, False]


def test_a_crc_covers_at_least_one_byte():
    assert [find_seal(sealed(body)) for body in (b"", b"\1")] == [None, Seal("crc32-msb", "little")]
    assert [find_seal(sealed(b"\1") + b"\7", end) is not None for end in (5, 6, 7)] == [True, False, False]


def test_stations_are_read_in_the_order_of_their_numbers():
    contents = {"2.1": b"", "1.1": b"", "9.9": b"", "10.1": b""}
    assert [own.number for own, _ in as_read(contents)] == [None, 1, 2, 10]


@pytest.mark.parametrize(
    ("text", "kind", "name"),
    [
        ("X进站信号机", "signal", "x"),
        ("进站", None, "进站"),
        ("W03", None, "w03"),
        ("switch W03.0", "switch", "3"),
        ("03号", None, "3"),
        ("1-1-1-1", None, "001-1-01-001"),
        ("147713", None, "147713"),
        ("147713-2", None, "001-1-01-001#2"),
        ("balise 147713", "balise", "001-1-01-001"),
        ("signal 1-1-1-1", "signal", "1-1-1-1"),
        ("结束数据边界 2", "end boundary", "2"),
    ],
)
def test_labels(text, kind, name):
    assert parse_label(text) == (kind, name)


def test_a_balise_has_a_place_from_1_to_8():
    assert [parse_balise(f"1-2-3-4#{place}") for place in (0, 1, 8, 9)] == [
        None,
        ((1, 2, 3, 4), 0),
        ((1, 2, 3, 4), 7),
        None,
    ]


def test_a_station_by_its_number_or_its_name():
    texts = "007", "7.0", "北京", "北京站", "70", "北", "站"
    assert [names_station(text, 7, "北京站") for text in texts] == [True] * 4 + [False] * 3
    assert not names_station("站", 7, "")


def test_a_gap_runs_to_the_next_record_that_an_offset_names():
    """The joints start at 65, 83 and 101."""
    objects = model(patched(files(station(*map(joint, "ABC", (1, 2, 3)))), "1.2", (83, "77"))).objects
    assert [entry.name for entry in objects.joints] == ["A", "C"]
    assert [objects.is_unread(offset) for offset in (82, 83, 100, 101)] == [False, True, True, False]


def test_a_cut_hides_a_mebibyte():
    objects = model({"1.2": files(station(joint("A", 1)))["1.2"][:70]}).objects
    assert [objects.is_unread(offset) for offset in (64, 65, 2**20 - 1, 2**20)] == [False, True, True, False]


@pytest.mark.parametrize("count", [0, 1, 5])
def test_the_header_ends_where_the_listed_boundaries_are_found(count):
    made = station(joint("A", 1))
    del made.objects.sections[count:]
    objects = model(patched(files(made), "1.2", (25, "0100"))).objects
    assert (objects.records_start, len(objects.sections), len(objects.entries)) == (31 + 2 * count, count, 3)


@pytest.mark.parametrize(("size", "count"), [(32, 0), (33, 1), (34, 1), (36, 2)])
def test_only_whole_section_offsets_are_read(size, count):
    assert len(model({"1.2": files(station())["1.2"][:size]}).objects.sections) == count


def test_a_length_needs_a_track_of_its_own_that_agrees_with_its_last_point():
    made = station(*(track(number, 50j * number, 0.01 + 50j * number) for number in (3, 5, 7, 9, 11)))
    _, _, doubled, _, empty, off = made.geometry.tracks
    doubled.number, empty.points[1].position, off.end_position = 7, 0, 2
    read = model(made)
    assert (read.lengths, list(read.centrelines), list(read.headers)) == ({1: 100_000, 3: 1}, [1, 3], [1, 3, 9, 11])


def test_a_train_leaves_by_a_boundary_outwards():
    edits = {"start 3": {"position": 4999}, "end 3": {"position": 5000}}
    borders, groups = summarise_objects(model(station(track(3, 99j, 199j), balise(7, 5), edits=edits)))
    assert [math.degrees(each.heading) for each in borders] == pytest.approx([270, 90, 180, 0], abs=0.05)
    assert list(groups) == [0b1_001_000001_00000111, 47 + 4 * 12]


def sides(made, key="switch 1"):
    topology = model(made).topology
    return [port.side for port in topology.ports if port.entry.identity == key]


@pytest.mark.parametrize(("at", "side"), [(1.99, 1), (2, -1)])
def test_an_empty_branch_starts_at_its_switch_within_2_m(at, side):
    made = station(track(3, 500, 700), switch(1, 500, 3, at), without=["end 3"])
    assert sides(made) == [-1, 1, side]


@pytest.mark.parametrize(("target", "side"), [("A", -1), ("B", 1), ("C", -1), (0, -1)])
def test_amid_its_track_a_leg_leaves_towards_its_target(target, side):
    things = track(3, 400, 700), switch(1, 500, 3, 100), joint("A", 50, 3), joint("B", 150, 3), joint("C", 100, 3)
    assert sides(station(*things, edits={"w1": {"reverse": target}}))[2] == side


def test_the_nearer_leg_on_the_track_of_the_toe_runs_through():
    unlinked = {"w1": {"toe": 0, "normal": 0}}
    made = station(switch(1, 500, 1, 100, normal_position=50_100), without=["start 1"], edits=unlinked)
    assert sides(made) == [-1, 1, 1]
    made = station(switch(1, 500, 1, 1000, normal_position=50_100), without=["end 1"], edits=unlinked)
    assert sides(made) == [-1, 1, -1]


def test_the_nearest_object_is_another_one_at_another_position():
    things = joint("A", 0), joint("B", 500), track(3, 500, 700), switch(1, 500, 3, normal_position=50_100)
    topology = model(station(*things, edits={"w1": {"toe": "A", "normal": "end 1"}})).topology
    nearest = {
        (port.entry.identity, port.field): (found := topology.nearest(port)) and (found[0], found[1].identity)
        for port in topology.ports
    }
    assert nearest["insulated joint A", "ofs_previous"] is None
    assert nearest["insulated joint B", "ofs_previous"] == (0, "insulated joint A")
    assert nearest["insulated joint B", "ofs_next"] == (50_100, "switch 1")
    assert nearest["switch 1", "ofs_normal"] == (100_000, "end boundary 1")


def test_a_link_faces_the_nearer_leg_of_a_switch():
    """Both legs on track 3 face down, towards the joint."""
    things = track(3, 0, 400), joint("A", 100, 3), switch(1, 500, 3, 400, normal_track=3, normal_position=39_900)
    made = station(*things, edits={"w1": {"normal": "A", "reverse": "A"}})
    [port] = (each for each in model(made).topology.ports if each.field == "ofs_next")
    assert port.facing.field == "ofs_normal"


def test_how_tracks_are_joined():
    tracks = track(3, 200, 799.99), track(5, 900, 1400)
    switches = switch(1, 200, 3), switch(2, 799.99, 3, 599.99, 0), switch(3, 900, 5)
    joins = joins_of(model(station(*tracks, *switches, edits={"end 5": facing(9)})), 2)
    assert joins.pairs == {(1, 1), (1, 3), (3, 1), (3, 3), (1, 5), (5, 1), (5, 5)}
    assert joins.ends == {(3, True): 1, (3, False): 1, (5, True): 1}
    assert joins.open_ends == [(1, True, {1, 3}, 44, 0), (1, False, {1, 5}, 56, 0), (5, False, set(), 68, 9)]


@pytest.mark.parametrize(("metres", "open_ends"), [(2, [False]), (2.01, [True, False]), (998, [True])])
def test_a_switch_within_2_m_closes_the_end_of_a_track_that_runs_through(metres, open_ends):
    joins = joins_of(model(station(track(3, metres, metres + 100), switch(1, metres, 3))), 2)
    assert [end.is_start for end in joins.open_ends if end.track == 1] == open_ends


@pytest.mark.parametrize(("at", "closed"), [(49.99, [True]), (50, [True, False]), (50.01, [False])])
def test_a_switch_closes_the_nearer_end_of_its_branch(at, closed):
    made = station(track(3, 500, 600), switch(1, 500, 3, at), without=["start 3", "end 3"])
    assert list(joins_of(model(made), 2).ends) == [(3, is_start) for is_start in closed]


@pytest.mark.parametrize(
    ("ends", "is_slip"),
    [
        ((1, 3, 3, 1), True),
        ((1, 3, 1, 3), False),
        ((1, 1, 1, 1), False),
        ((1, None, None, 1), False),
        ((1, 3, 3, 9), False),
    ],
)
def test_the_roads_of_a_slip_cross_over(ends, is_slip):
    keys = (5, True), (5, False), (7, True), (7, False)
    assert Joins({}, ends=dict(zip(keys, ends, strict=True)), open_ends=[]).cross_over(5, 7) == is_slip


def test_files_that_change_during_the_check_stop_it():
    [(own, read)] = as_read(station())
    network = Network({1: Summary(own, *summarise_objects(read), None, True, "")}, lambda _: Station(1, []))
    with pytest.raises(CannotRun, match="station 1 changed during the check"):
        network.entry(1, 41)


@pytest.mark.parametrize(("count", "is_framed"), [(256, True), (258, False)])
def test_the_offsets_of_other_data_are_not_followed_past_the_number_of_entry_types(count, is_framed):
    made = station(element("A", 1))
    made.extras.sections = [1, *[None] * (count - 1)]
    assert model(made).extras.is_framed == is_framed
