"""Stations against each other, and tracks against those beside them."""

import pytest

from mapcert.standards.vstr021.make.drafts import DOWN_END, DOWN_MAIN, DOWN_START, SINGLE_MAIN, UP_MAIN, UP_START
from tests.standards.vstr021.sketches import (
    NOT_APPLICABLE,
    balise,
    facing,
    files,
    judge,
    patched,
    station,
    switch,
    towards,
    track,
)

END, START = "end boundary 1", "2.2 start boundary 1"
HIDDEN = ["unchecked: other faults hide a boundary of station 1", "unchecked: … of station 2"]
UNJOINED = ["unchecked: other faults hide how the tracks of station 1 are joined"]


def pair(*corners, ours=None, theirs=None):
    """Station 2 carries on from the end of station 1, and each names the other unless told otherwise."""
    ours, theirs = ours or facing(2, 1, DOWN_START), theirs or facing(1, 1, DOWN_END)
    return station(edits={"end 1": ours}), station(
        track(1, *corners or (1000, 1400)), number=2, edits={"start 1": theirs}
    )


def test_neighbours_that_agree():
    judged = judge(*pair())
    for rule in ("boundaries-answer", "boundaries-meet", "boundary-claimed", "boundaries-touch", "track-meets"):
        assert judged[rule] == [], rule
    assert judged.failed == set()


@pytest.mark.parametrize(("on", "kind"), [(3, DOWN_START), (1, UP_START)])
def test_a_boundary_names_one_that_does_not_exist(on, kind):
    judged = judge(*pair(ours=facing(2, on, kind)))
    assert judged["boundaries-answer"] == [f"error {END}: … track {on} of station 2, … type 0x0{kind} there | is {on}"]
    assert (judged["boundaries-meet"], judged.failed) == (HIDDEN, {"boundaries-answer"})


@pytest.mark.parametrize("silent", [0, 1])
def test_a_boundary_is_not_named_in_return(silent):
    judged = judge(*pair(**{("ours", "theirs")[silent]: facing(0, 0)}))
    one, other = ((START, END), (END, START))[silent]
    assert judged["boundaries-answer"] == [f"error {one}: … station {silent + 1} … in return | see {other}"]
    assert (judged["boundary-claimed"], judged.failed) == (NOT_APPLICABLE, {"boundaries-answer"})


def test_what_cannot_be_compared_does_not_hide_the_next_boundary():
    first, second = pair(1003, 1400, theirs=facing(1, 0))
    absent = first.objects.records[0]
    absent.neighbour_station, absent.neighbour_track = 9, 1
    second.objects.records[1].neighbour_station, second.objects.records[1].neighbour_track = 1, 5
    judged, reason = judge(first, second), "unchecked: station 1 borders on station 9, which is not delivered"
    assert judged["boundaries-answer"] == ["error 2.2 end boundary 1: … names track 5 of station 1, … | is 5", reason]
    assert judged["boundaries-meet"] == [
        f"error {END}/position: … ~3.00 m from its counterpart in station 2 | is ~3.00 m | see {START}/position",
        reason,
        HIDDEN[1],
    ]


def test_faults_hide_a_boundary():
    assert judge(*pair(ours=facing(2, 1, 7)))["boundaries-answer"] == HIDDEN[:1]
    assert judge(patched(files(*pair()), "2.2", (53, "77")))["boundaries-answer"][1:] == HIDDEN[:1]
    stations = pair()
    stations[1].geometry.tracks[0].end_position = 5
    judged = judge(*stations)
    assert (judged["boundaries-answer"], judged["boundaries-meet"]) == ([], HIDDEN)


@pytest.mark.parametrize(("gap", "count"), [(1.9, 0), (2.1, 1)])
def test_boundaries_meet_within_2_m(gap, count):
    assert len(judge(*pair(1000 + gap, 1400))["boundaries-meet"]) == count


@pytest.mark.parametrize(("metres", "angle"), [(100, "~40.0"), (3, "~40"), (2.99, None)])
def test_a_kink_at_a_boundary_needs_3_m_of_track(metres, angle):
    found = f"error {END}: … through {angle}° into station 2 | wants <= 15° | is {angle}° | see {START}"
    assert judge(*pair(1000, 1000 + towards(40, metres)))["boundaries-meet"] == ([found] if angle else [])


def test_a_ring_may_name_its_own_station():
    ring = track(1, *(towards(10 * index, 300) for index in range(37)), kind=SINGLE_MAIN)
    assert judge(station(ring, edits={"start 1": facing(1), "end 1": facing(1)})).failed == set()
    assert judge(station(edits={"start 1": facing(1, 1, DOWN_START)}))["boundaries-answer"] == [
        "error start boundary 1: … | is 1"
    ]


KNOWN, VAGUE = facing(9, 5, DOWN_START), facing(9, 5)


@pytest.mark.parametrize(
    ("edits", "said"),
    [
        ({"end 1": KNOWN, "end 3": KNOWN}, [("error", 3)]),
        ({"end 1": KNOWN, "end 3": VAGUE}, [("warning", 3)]),
        ({"end 1": VAGUE, "end 3": VAGUE, "end 5": VAGUE}, [("error", 3), ("error", 5)]),
        ({"end 1": KNOWN, "start 3": VAGUE, "end 5": facing(9, 7, DOWN_START)}, []),
        ({"end 1": KNOWN, "end 3": facing(9, 0), "end 5": facing(9, 0)}, []),
        ({"end 1": KNOWN, "end 3": facing(0, 5), "end 5": facing(0, 5)}, []),
    ],
)
def test_two_boundaries_claim_one(edits, said):
    made = station(track(3, 50j, 100 + 50j), track(5, 100j, 100 + 100j), edits=edits)
    assert judge(made)["boundary-claimed"] == [
        f"{severity} end boundary {number}/neighbour_track: … names track 5 of station 9, as … of station 1 does"
        f" | is 5 | see {END}/neighbour_track"
        for severity, number in said
    ]


@pytest.mark.parametrize(("kind", "count"), [(0x55, 0), (DOWN_START, 1)])
def test_vague_claims_may_mean_the_two_ends_of_a_delivered_track(kind, count):
    first = station(track(3, 50j, 100 + 50j), edits={"end 1": facing(2), "end 3": facing(2, 1, kind)})
    second = station(track(1, 1000, 1400), number=2, edits={"start 1": facing(1, 0), "end 1": facing(1, 0)})
    found = [line for line in judge(first, second)["boundary-claimed"] if "of station 2," in line]
    assert found == ["warning end boundary 3/neighbour_track: … | is 1 | see …"] * count


def test_a_balise_number_belongs_to_one_station():
    first = station(balise(1, 10), balise(2, 20), balise(2, 30))
    second = station(track(1, 5000, 5100), balise(3, 10), balise(2, 20, 1, 2), balise(2, 25, 2, 2), number=2)
    assert judge(first, second)["balise-number-network"] == [
        "error 2.2 balise 001-1-01-002/number: … also in station 1 | is 001-1-01-002 | see balise 001-1-01-002/number"
    ]
    assert judge(first, station(track(1, 5000, 5100), number=2))["balise-number-network"] == NOT_APPLICABLE


def flagged(made, *flags):
    for laid, own in zip(made.geometry.tracks, flags, strict=True):
        for point, flag in zip(laid.points, own, strict=True):
            point.adjacent = flag
    return made


def test_each_segment_has_its_own_flag():
    made = flagged(station(track(3, 450 + 20j, 550 + 20j)), (0, 0, 0, 0, 1, 2), (1, 1))
    judged = judge(made)
    assert judged["adjacent-flag-set"] == [
        "error track 1#4/adjacent: track 1, point 4: … track 3 of station 1 lies within 30 m | wants 1 | is 0"
    ]
    assert judged["adjacent-flag-clear"] == ["warning track 1#5/adjacent: track 1, point 5: … | wants 0 | is 1"]


def test_a_hidden_track_may_be_why_a_flag_is_set():
    made = station(track(3, 20j, 100 + 20j))
    made.geometry.tracks[1].end_position = 5
    assert judge(made)["adjacent-flag-clear"][1:] == ["unchecked: other faults hide tracks at or near station 1"]
    assert judge(flagged(made, [0] * 6, (0, 0)))["adjacent-flag-clear"][1:] == []


def test_a_hidden_track_of_a_neighbour_hides_ours():
    other = station(track(1, 1020, 1100), track(3, 500j, 100 + 500j), number=2)
    other.geometry.tracks[1].end_position = 5
    assert judge(station(), other)["track-meets"][1:] == [f"unchecked: … at or near station {n}" for n in (1, 2)]


@pytest.mark.parametrize(("gap", "named", "count"), [(1.9, 0, 0), (2.1, 0, 1), (2.1, 1, 0), (2.1, 3, 1)])
def test_a_track_that_carries_ours_on_is_not_adjacent(gap, named, count):
    stations = pair(1000 + gap, 1400, ours=facing(2 * bool(named), named), theirs=facing(1))
    assert len(judge(*stations)["adjacent-flag-set"]) == count


def test_the_ends_of_two_tracks_of_one_station_are_adjacent():
    assert len(judge(flagged(station(track(3, 1000, 1100)), [0] * 6, (0, 0)))["adjacent-flag-set"]) == 2


def test_boundaries_that_touch_name_each_other():
    judged = judge(*pair(ours=facing(0, 0), theirs=facing(7)))
    assert judged["boundaries-touch"] == [
        f"error {END}/neighbour_station: … station 2, whose track 1 carries on from it | wants 2 | is 0",
        f"error {START}/neighbour_station: … station 1, whose track 1 … | wants 1 | is 7",
    ]
    assert judged["track-meets"] == []


@pytest.mark.parametrize(
    ("metres", "rule"), [(1.9, "boundaries-touch"), (2.1, "track-meets"), (998.1, "boundaries-touch")]
)
def test_a_boundary_faces_a_station_only_at_its_end(metres, rule):
    judged = judge(station(), station(track(1, metres, metres + 100j), number=2))
    said = {each for each in ("boundaries-touch", "track-meets") if any(" 2." in line[:10] for line in judged[each])}
    assert said == {rule}


def test_an_end_without_a_boundary_meets_the_next_station():
    judged = judge(station(without=["end 1"]), station(track(1, 1000, 1100), number=2))
    assert judged["track-meets"] == ["error track 1#6: … of station 2 at 0 m, … | is station 2 track 1"]


@pytest.mark.parametrize(("degrees", "severity"), [(29, "error"), (31, "warning")])
def test_a_track_ends_on_another(degrees, severity):
    judged = judge(station(track(3, 300, 300 + towards(degrees, 100)), track(5, 700 - towards(degrees, 300), 700)))
    assert judged["track-meets"] == [
        f"{severity} track {number}#{point}: … {number} meets track 1 of station 1 at {at} m, … | is station 1 track 1"
        for number, point, at in ((3, 1, 300), (5, 3, 700))
    ]


@pytest.mark.parametrize(("start", "count"), [(1000, 0), (1.9, 0), (2.1, 1), (997.9, 1)])
def test_a_boundary_may_name_the_end_of_a_track_of_its_own_station(start, count):
    made = station(track(3, start, start + 100j), edits={"start 3": facing(1)})
    assert sum(" track 3#" in line for line in judge(made)["track-meets"]) == count


@pytest.mark.parametrize(("metres", "count"), [(200, 0), (200.01, 1)])
def test_tracks_may_not_have_parted_within_200_m_of_their_switch(metres, count):
    start = 1000 - metres
    made = station(track(3, start, 900 + 10j, 1000 + 1.5j, 1100 + 10j), switch(1, start, 3))
    assert len(judge(made)["track-meets"]) == count


def test_faulty_links_hide_how_tracks_are_joined():
    judged = judge(station(track(3, 500, 700 + 20j), edits={"start 1": {"adjacent": 0}}))
    assert judged["track-meets"] == judged["boundaries-touch"] == UNJOINED
    assert judged["track-twice"] == judged["parallel-direction"] == []


def sharing(metres, number=3):
    """It lies on track 1 from 300 m on, and reaches it at right angles 100 m from its own start."""
    return track(number, 300 + 100j, 300, 300 + metres, 300 + metres + 400j)


@pytest.mark.parametrize(
    ("metres", "severity"), [(99.7, None), (100.3, "warning"), (199.7, "warning"), (200.3, "error")]
)
@pytest.mark.parametrize("is_foreign", [False, True])
def test_tracks_share_100_m_where_they_cross(metres, severity, is_foreign):
    stations = [station(), station(sharing(metres, 1), number=2)] if is_foreign else [station(sharing(metres))]
    place = "2.1 track 1" if is_foreign else "track 3"
    found = f"{severity} {place}#…: … lies on track 1 of station 1 from 100 m to ~{100 + metres:.0f} m"
    expected = [f"{found} | is station 1 track 1 | by ~{metres:.2f}"] if severity else []
    assert judge(*stations)["track-twice"] == expected


@pytest.mark.parametrize(
    ("long", "short", "count"),
    [
        # A copy is 90 % of the shorter track, and at least 60 m unless it is 90 % of the longer one too.
        ((0, 1000), (300, 359), 0),
        ((0, 1000), (300, 361), 1),
        ((0, 1000), (300, 389, 389 + 11j), 0),
        ((0, 1000), (300, 391, 391 + 9j), 1),
        ((0, 50), (3, 47), 0),
        ((0, 50), (2, 48), 1),
        ((0, 4.8), (0, 4.8), 0),
        ((0, 5.2), (0, 5.2), 1),
    ],
)
def test_a_short_copy(long, short, count):
    assert len(judge(station(track(1, *long), track(3, *short)))["track-twice"]) == count


def test_a_copy_is_placed_where_it_begins_and_is_no_meeting():
    judged = judge(station(track(1, 300, 1000), track(3, 0, 800), track(5, 850, 950)))
    assert judged["track-twice"] == [
        "error track 3#3: track 3 lies on track 1 … from 300 m to 800 m | is station 1 track 1 | by ~500.00",
        "error track 5#1: track 5 lies on track 1 … from 0 m to 100 m | is station 1 track 1 | by ~100.00",
    ]
    assert judged["track-meets"] == []


def test_a_station_that_stands_twice_is_one_finding():
    first = station(track(3, 50j, 400 + 50j))
    second = station(track(1, 50j, 400 + 50j), track(3, 0, 1000), number=2)
    assert judge(first, second)["track-twice"] == [
        "error 2.1 track 3#1: … to 1000 m; 2 pairs of tracks coincide so | is station 1 track 1 | by ~1000.00 x2"
    ]


@pytest.mark.parametrize(("lead", "count"), [(1.9, 1), (2.1, 0)])
@pytest.mark.parametrize("way", [1, -1])
def test_stations_lap_by_10_m_only_at_their_ends(lead, way, count):
    corners = (500 + lead * 1j, 500, 520, 520 + 300j)[::way]
    assert len(judge(station(), station(track(1, *corners), number=2))["track-twice"]) == count


def test_a_slip_does_not_hide_a_copy():
    roads = track(5, 485, 515 - 0.75j), track(7, 485 + 0.75j, 515), track(9, 700, 900)
    switches = (
        switch(1, 485, 5),
        switch(2, 115.14, 5, 30.01, 0, on=3),
        switch(3, 85.11, 7, on=3),
        switch(4, 515, 7, 30.01, 0),
    )
    made = station(track(3, 400 + 5j, 600 - 5j), *roads, *switches)
    assert judge(made)["track-twice"] == ["error track 9#1: … | is station 1 track 1 | by ~200.00"]


def against(number, across, kind=None, start=900, end=100):
    return track(number, start + across * 1j, end + across * 1j, kind=kind)


def along(number, across, kind, metres=800):
    return track(number, 100 + across * 1j, 100 + metres + across * 1j, kind=kind)


@pytest.mark.parametrize(
    ("tracks", "said"),
    [
        ([against(2, 10)], [("error", 2, 1)]),
        ([against(3, 10, DOWN_MAIN)], [("warning", 3, 1)]),
        ([against(3, 10)], [("warning", 3, 1)]),
        # Two double lines, each of which counts its own way.
        ([against(2, 10), along(4, -10, UP_MAIN), against(3, 20, DOWN_MAIN)], [("warning", 2, 1)]),
        ([against(2, 10), along(4, -10, UP_MAIN, 101), against(3, 20, DOWN_MAIN)], [("warning", 2, 1)]),
        ([against(2, 10), along(4, -10, UP_MAIN, 99), against(3, 20, DOWN_MAIN)], [("error", 2, 1)]),
        ([against(2, 10), along(4, -10, UP_MAIN), against(3, 20)], [("error", 2, 1)]),
        ([against(2, 10), along(4, -10, UP_MAIN)], [("error", 2, 1)]),
        # A track is blamed once, and for the graver fault.
        ([along(3, 20, None), against(2, 10)], [("error", 2, 1)]),
        ([against(3, 10), along(5, 20, None), against(7, -10)], [("warning", 3, 1), ("warning", 7, 1)]),
    ],
)
def test_tracks_side_by_side_count_the_same_way(tracks, said):
    assert judge(station(*tracks))["parallel-direction"] == [
        f"{severity} track {one}#1: positions on track {one} … on track {other}, … for 800 m"
        f" | is {other} | see track {other}#1"
        for severity, one, other in said
    ]


@pytest.mark.parametrize(("tail", "others", "count"), [(95, [], 1), (105, [], 0), (95, [against(2, 20, None, 600)], 0)])
def test_a_siding_counts_as_its_main_track_does_if_it_mostly_lies_beside_it(tail, others, count):
    """400 m lie beside the main track, which is 80 % with a tail of 100 m."""
    siding = track(3, 500 + 10j + tail * 1j, 500 + 10j, 100)
    made = station(siding, *others, switch(1, 100, 3, siding.length / 100))
    found = [line for line in judge(made)["parallel-direction"] if " track 3#" in line]
    assert found == ["error track 3#1: … | is 1 | see track 1#1"] * count


def test_the_tracks_of_other_stations_may_count_either_way():
    assert judge(station(), station(against(1, 10), number=2))["parallel-direction"] == []
