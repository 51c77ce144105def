"""Files as wholes: names, headers, lengths, CRCs, offsets and releases."""

import pytest

from mapcert.standards.vstr021.read.checksums import Seal
from tests.standards.vstr021.by_hand import crc, sealed
from tests.standards.vstr021.sketches import (
    NOT_APPLICABLE,
    balise,
    element,
    files,
    joint,
    judge,
    patched,
    signal,
    station,
    station_track,
    track,
)


def full():
    """In 1.1, six points from byte 38 to 116.

    In 1.2, the boundaries are listed at 24 and 28, the sections from 31, and the records start at 41, 53, 65 (balise),
    81 (signal), 100 (joint) and 118 (station track), up to 150. In 1.3, elements start at 11, 25 and 39, up to 53.
    """
    things = balise(1, 100), signal("X", 200), joint("J", 300), station_track("G")
    return station(*things, element("A", 1), element("B", 2), element("C", 3, 2))


FULL = files(full())


def renamed(old, new, contents=FULL):
    return {new if name == old else name: data for name, data in contents.items()}


def test_a_station_has_each_file_once():
    judged = judge(FULL | {"copy/1.1": FULL["1.1"]})
    assert judged["station-files"] == ["error copy/1.1 station 1: … of this type: 1.1 | see 1.1 station 1"]
    assert judged["track-count"] == ["unchecked: 1.1 is missing, doubled or unreadable"]
    assert judged["element-on-track"] == ["unchecked: station 1 has no readable track geometry"]
    assert judge({"1.3": FULL["1.3"]})["station-files"] == [
        f"error 1.3 station 1/{name}: station 1 lacks the file {name} | wants {name}" for name in ("1.1", "1.2")
    ]


def test_only_one_file_may_be_named_alone():
    assert judge(FULL, only=["1.1"])["station-files"] == ["undecided: 1.1 was named alone, … Give 1.2 too."]
    assert judge(FULL, only=["1.1", "1.3"])["station-files"] == ["error 1.1 station 1/1.2: … | wants 1.2"]


def test_a_misnamed_file_is_known_by_its_header():
    for name in ("geometry.bin", "1.4"):
        judged = judge(renamed("1.1", name))
        assert judged["file-name"] == [f"error {name}: … | wants 1.1 | is {name}"]
        assert (judged.failed, judged["track-exists"]) == ({"file-name"}, [])


@pytest.mark.parametrize("data", [b"\x01\x01\x00\x01\x00\x01", b"\x09\x01\x00\x01\x00\x01\x00"])
def test_a_file_of_no_station(data):
    judged = judge(FULL | {"1.9": data})
    assert judged["file-name"] == ["error 1.9: … | is 1.9"]
    assert judged["station-files"] == ["unchecked: 1.9 belongs to no station"]
    assert judged["track-count"] == ["unchecked: 1.9 is missing, doubled or unreadable"]
    headless, is_whole = ["unchecked: 1.9 has no readable header"], len(data) == 7
    assert judged["file-type"] == (["error 1.9@0/file_type: … | wants 1, 2, 3 | is 9"] if is_whole else headless)
    assert (judged["byte-order"], judged["header-values"]) == ([] if is_whole else headless, headless)


def test_a_bare_header_assigns_a_file_to_its_station():
    assert judge(FULL | {"1.9": FULL["1.3"][:7]})["station-files"] == ["error 1.9 station 1: … | see 1.3 station 1"]


def test_the_header_agrees_with_the_name():
    judged = judge(patched(patched(FULL, "1.1", (5, "0200")), "1.2", (1, "0000 0000 0000")))
    assert judged["file-name"] == ["error 1.1@5/station: the header says station 2, the name 1 | wants 1 | is 2"]
    assert judged["header-values"] == [
        f"error 1.2@{offset}/{field}: … is 0 | wants 1..65535 | is 0 | in 8.2.2"
        for offset, field in ((1, "structure_version"), (3, "data_version"), (5, "station"))
    ]


@pytest.mark.parametrize(("named", "stated"), [(1, 2), (2, 1), (3, 1), (2, 9)])
def test_a_wrong_type_byte_hides_nothing_of_a_clean_file(named, stated):
    judged = judge(patched(FULL, f"1.{named}", (0, f"0{stated}")))
    assert judged["file-type"] == [f"error 1.{named}@0/file_type: … | wants {named} | is {stated}"]
    assert (judged.failed, judged["file-name"], judged["element-on-track"]) == ({"file-type"}, [], [])
    assert judged["track-exists"] == []


@pytest.mark.parametrize(("name", "damage"), [("1.1", (34, "27")), ("1.2", (81, "77")), ("1.3", (7, "0c"))])
def test_a_file_that_reads_as_neither_type_is_not_judged_further(name, damage):
    judged = judge(patched(FULL, name, (0, "09"), damage))
    assert (judged.failed, judged["crc"]) == ({"file-type"}, [])
    assert judged["file-name"] == [f"unchecked: {name} has no readable header"]
    assert judged["file-length"] == [f"unchecked: part of {name} cannot be read"]


def test_swapped_files_are_read_as_their_headers_say():
    judged = judge(FULL | {"1.1": FULL["1.2"], "1.2": FULL["1.1"]})
    assert (judged.failed, judged["track-exists"]) == ({"file-type"}, [])


@pytest.mark.parametrize(
    ("header", "rules"),
    [
        ("0001 0001 0001", {"byte-order"}),
        ("0100 0001 0001", {"file-name"}),
        ("0000 0100 0001", {"file-name", "header-values"}),
    ],
)
def test_big_endian_needs_station_and_version_swapped(header, rules):
    judged = judge(patched(FULL, "1.1", (1, header)))
    assert judged.failed == rules
    if "byte-order" in rules:
        assert judged["byte-order"] == ["error 1.1@0+7: … | wants little-endian | is big-endian"]
        assert judged["file-name"] == ["unchecked: 1.1 has no readable header"]


def test_station_257_is_big_endian_only_if_it_cannot_be_read():
    contents = patched(files(station(number=257)), "257.1", (1, "0001"), (34, "0026"))
    assert judge(contents).failed == {"byte-order"}


CUT, CLAUSES = (
    "the file is cut short: its {} bytes end inside",
    {"1.1": "", "1.2": " | in 8.2.1", "1.3": " | in 8.3.1-8.3.2"},
)


@pytest.mark.parametrize(
    ("name", "size", "span", "part"),
    [
        ("1.1", 6, "0+6", "the header | wants 7 | is 6 | by 1"),
        ("1.1", 7, "7+0", "the list of tracks … | is 7"),
        ("1.1", 37, "7+30", "the list of tracks … | is 37"),
        ("1.1", 38, "38+0", "the record points | wants 116 | is 38 | by 78"),
        ("1.1", 115, "103+12", "the record points | wants 116 | is 115 | by 1"),
        ("1.1", 119, "116+3", "the CRC | wants 120 | is 119 | by 1"),
        ("1.2", 30, "7+23", "the header that its boundary counts announce | is 30"),
        ("1.2", 31, "31+0", "the records … | is 31"),
        ("1.2", 70, "65+5", "the records … | is 70"),
        ("1.2", 78, "65+13", "the records … | is 78"),
        ("1.2", 90, "81+9", "the records … | is 90"),
        ("1.2", 100, "100+0", "the records … | is 100"),
        ("1.2", 118, "118+0", "the records … | is 118"),
        ("1.2", 149, "118+31", "the records … | is 149"),
        ("1.2", 151, "150+1", "the CRC | wants 154 | is 151 | by 3"),
        ("1.3", 9, "9+0", "the records … | is 9"),
        ("1.3", 10, "9+1", "the records … | is 10"),
        ("1.3", 30, "25+5", "the records … | is 30"),
        ("1.3", 39, "39+0", "the records … | is 39"),
        ("1.3", 55, "53+2", "the CRC | wants 57 | is 55 | by 2"),
    ],
)
def test_a_cut_is_found_where_the_bytes_run_out(name, size, span, part):
    judged = judge(FULL | {name: FULL[name][:size]})
    assert judged["file-length"] == [f"error {name}@{span}: {CUT.format(size)} {part}{CLAUSES[name]}"]
    assert (judged.failed, judged["crc"]) == ({"file-length"}, [f"unchecked: damage to {name} hides where its CRC is"])


@pytest.mark.parametrize(("name", "size", "span"), [("1.1", 36, "7+29"), ("1.2", 29, "7+22"), ("1.2", 98, "81+17")])
def test_no_record_reaches_into_a_right_crc(name, size, span):
    judged = judge(FULL | {name: sealed(FULL[name][:size])})
    assert judged["file-length"] == [f"error {name}@{span}: {CUT.format(size + 4)} … | is {size + 4}{CLAUSES[name]}"]
    assert (judged.failed, judged["crc"]) == ({"file-length"}, [])


@pytest.mark.parametrize(("name", "end"), [("1.1", 116), ("1.2", 150), ("1.3", 53)])
def test_stray_bytes_around_the_crc(name, end):
    body = FULL[name][:-4]
    for data, start, count, where in (
        (sealed(body + b"\x77" * 11), end, 11, "between the last record and the CRC"),
        (body + b"\x77" * 5, end, 5, "after the last record, …"),
        (FULL[name] + b"\x01" * 9, end + 4, 9, "after the CRC"),
        (FULL[name] + b"\x01" * 28, end + 4, 28, "after the CRC"),
    ):
        judged = judge(FULL | {name: data})
        said = f"error {name}@{start}+{count}: {count} stray byte(s) stand {where} | by {count}{CLAUSES[name]}"
        assert (judged["file-length"], judged.failed) == ([said], {"file-length"})
        assert bool(judged["crc"]) == (count == 5)


def test_a_station_track_that_no_offset_names_may_be_cut():
    contents = files(station(station_track("G"), station_track("H")))
    judged = judge(contents | {"1.2": contents["1.2"][:110]})
    assert judged["file-length"] == [f"error 1.2@97+13: {CUT.format(110)} … | is 110 | in 8.2.1"]
    judged = judge(contents | {"1.2": sealed(contents["1.2"][:110])})
    assert judged["file-length"] == ["error 1.2@97+13: 13 stray byte(s) … | by 13 | in 8.2.1"]


@pytest.mark.parametrize(("links", "rule"), [([(82, "0002")], "link-target"), ([(82, "0002 0003")], "file-length")])
def test_one_offset_past_the_end_is_wrong_and_two_show_a_cut(links, rule):
    contents = patched(FULL, "1.2", *links)
    assert judge(contents | {"1.2": contents["1.2"][:-4]}).failed == {rule}


def test_a_wrong_crc():
    body = FULL["1.2"][:-4]
    judged, right = judge(FULL | {"1.2": body + bytes.fromhex("01020304")}), f"0x{crc(body):08X}"
    assert judged["crc"] == [f"error 1.2@150/crc: … (crc32-msb, little-endian) | wants {right} | is 0x04030201"]
    assert judged["crc-variant"] == ["unchecked: the CRC of 1.2 is right in no variant"]


def test_a_crc_that_is_kept_outside():
    bodies = {name: FULL[name][:-4] for name in ("1.1", "1.2")}
    first, second = (crc(body) for body in bodies.values())
    judged = judge(bodies, profile={"crc-variant": "crc32-msb", "expected-crc": {"1.1": 0}})
    assert judged["crc"] == [
        f"error 1.1/crc: … | wants 0x00000000 | is 0x{first:08X}",
        f"undecided: 1.2 ends without a CRC. … gives: crc32-msb 0x{second:08X}",
    ]
    assert judged["crc-variant"] == NOT_APPLICABLE
    inverted = {"1.1": first ^ 0xFFFFFFFF, "1.2": second ^ 0xFFFFFFFF}
    assert judge(bodies, profile={"expected-crc": inverted})["crc"] == []


@pytest.mark.parametrize("seal", [Seal("crc31-msb", "little"), Seal("crc32-msb", "big")])
def test_most_files_decide_the_variant(seal):
    made = full()
    made.geometry.seal = seal
    judged = judge(made)
    found = f"error 1.1@116/crc: … | wants crc32-msb, little-endian | is {seal.variant}, {seal.byte_order}-endian"
    assert (judged["crc-variant"], judged["crc"]) == ([found], [])


def test_reading_goes_on_after_an_unknown_entry_type():
    judged = judge(patched(FULL, "1.2", (81, "77"), (105, "07")))
    known = "0x00, 0x01, 0x06, 0x33, 0xC3, 0xC6, 0xCC, 0xFE, 0xFF"
    assert judged["entry-type"][0] == f"error 1.2@81/entry_type: 0x77 is no entry type | wants {known} | is 0x77"
    assert judged.failed == {"entry-type", "object-name"}
    for rule in ("link-order", "group-members", "exit-signals", "exit-balises", "station-track-exits"):
        assert judged[rule] == ["unchecked: part of 1.2 cannot be read"], rule
    assert judged["track-connected"][1:] == ["unchecked: other faults hide tracks of station 1"]


@pytest.mark.parametrize("offset", [41, 53, 118])
def test_an_unknown_entry_type_is_one_finding_wherever_it_stands(offset):
    judged = judge(patched(FULL, "1.2", (offset, "77")))
    assert (judged.failed, judged["crc"]) == ({"entry-type"}, [])
    assert judged["entry-type"][0] == f"error 1.2@{offset}/entry_type: … | wants … | is 0x77"


@pytest.mark.parametrize(("size", "is_sealed"), [(15, True), (15, False), (200, True)])
def test_the_size_of_a_balise(size, is_sealed):
    contents = patched(FULL, "1.2", (73, f"{size:02x}"))
    judged = judge(contents if is_sealed else contents | {"1.2": contents["1.2"][:-4]})
    assert judged["balise-size"][0] == f"error 1.2@73/len_record: … as {size} bytes, … | wants 16.. | is {size}"
    assert judged.failed == {"balise-size"}


def test_records_lie_kind_after_kind():
    made = full()
    records = made.objects.records
    records[3], records[4] = records[4], records[3]
    assert judge(made)["record-order"] == ["error signal X: … stored after insulated joint J | see insulated joint J"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ([(24, "03")], "start boundary 1/track: … on track 3 | wants 1 | is 3 | see start boundary 1/track"),
        ([(29, "29")], "end boundary 1/ofs_boundary: … an end boundary at 0x0029, where none is stored | is 0x0029"),
        ([(29, "41")], "end boundary 1/ofs_boundary: … | is 0x0041"),
        ([(25, "2a")], "start boundary 1/ofs_boundary: … a start boundary at 0x002a, … | is 0x002a"),
        ([(25, "27")], "start boundary 1/ofs_boundary: … | is 0x0027"),
    ],
)
def test_the_header_lists_boundaries_where_they_are(changes, said):
    judged = judge(patched(FULL, "1.2", *changes))
    assert (judged["boundary-list"], judged.failed) == ([f"error {said}"], {"boundary-list"})


@pytest.mark.parametrize(
    ("listing", "said"),
    [
        ("start 1,start 3,end 1", ["error end boundary 3: the header does not list the end boundary of track 3"]),
        ("start 1,end 1,end 3", ["error start boundary 3: the header does not list …"]),
        ("start 1,start 1,end 1,end 3", ["error start boundary 1/ofs_boundary: … twice | is 0x002f"]),
        ("start 1,start 3", []),
    ],
)
def test_the_header_lists_each_boundary_once(listing, said):
    made = station(track(3, 50j, 100 + 50j))
    made.objects.listing = listing.split(",")
    assert judge(made)["boundary-list"] == said


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ([(39, "0000")], "error 1.2@39/ofs_first: a section offset is 0, … | is 0x0000"),
        ([(35, "52")], "error 1.2@35/ofs_first: the section offset 0x0052 is not the first … | is 0x0052"),
        ([(31, "29")], "error 1.2@31/ofs_first: … | is 0x0029"),
        ([(37, "51")], "error 1.2@37/ofs_first: two section offsets name the first signal | is 0x0051"),
        ([(33, "5100 4100")], "warning 1.2@31/ofs_first: … not in the order of table 4"),
    ],
)
def test_section_offsets(changes, said):
    assert judge(patched(FULL, "1.2", *changes))["section-offsets"] == [said]


def test_station_tracks_need_their_section_offset():
    made = full()
    made.objects.sections = ["signal"]
    assert judge(made)["section-offsets"] == ["warning station track G: no section offset leads to the station tracks"]


def listed(judged):
    return {
        each.container: [(change.object, change.what, *change.fields) for change in each.listed]
        for each in judged.ledger.changes
    }


def test_versions_never_go_down_and_rise_with_the_data():
    old = patched(patched(FULL, "1.1", (1, "0300 0500")), "1.3", (3, "0400"))
    new = patched(patched(FULL, "1.1", (1, "0200 0400")), "1.3", (3, "0400"), (52, "03"))
    judged = judge(patched(new, "1.2", (1, "0200")), previous=old)
    assert judged["data-version"] == [
        "error 1.1@1/structure_version: … went down from 3 to 2 | wants >= 3 | is 2",
        "error 1.1@3/data_version: … went down from 5 to 4 | wants >= 5 | is 4",
        "error 1.3@3/data_version: … still 4 | wants 5 | is 4 | in 8.3.3",
    ]
    assert listed(judged)["1.3"] == [("element 2 C", "changed", "track")]


def test_changes_name_objects_and_not_their_offsets():
    new = station(track(1, 0, 1000, step=100), signal("X", 200), joint("J", 300), station_track("G"), name="新")
    assert listed(judge(new, previous=FULL)) == {
        "1.1": [("track 1", "changed", "points")],
        "1.2": [
            ("start boundary 1", "changed", "adjacent"),
            ("signal X", "changed", "previous"),
            ("header", "changed", "name"),
            ("balise 001-1-01-001", "removed"),
        ],
        "1.3": [(name, "removed") for name in ("element 1 A", "element 1 B", "element 2 C", "header")],
    }


@pytest.mark.parametrize(
    ("old", "new", "is_doubted", "is_compared"),
    [
        (FULL["1.1"][:-4], FULL["1.1"], False, True),
        (FULL["1.1"][:-4] + bytes(4), FULL["1.1"], True, True),
        (FULL["1.1"][:50], FULL["1.1"], True, False),
        (sealed(FULL["1.1"][:20]), FULL["1.1"], True, False),
        (FULL["1.1"], FULL["1.1"][:50], False, False),
    ],
    ids=["no-crc", "wrong-crc", "cut", "unreadable", "new-cut"],
)
def test_damage_in_either_release(old, new, is_doubted, is_compared):
    judged = judge(FULL | {"1.1": new}, previous=FULL | {"1.1": old})
    assert judged.ledger.previous_doubts == ["1.1 of the previous release is damaged."] * is_doubted
    assert judged["data-version"] == ([] if is_compared else ["unchecked: 1.1 is damaged in one of the two releases"])
    assert listed(judged) == {}


def test_a_previous_release_of_other_stations():
    judged = judge(FULL, previous=files(station(number=2)))
    assert judged["data-version"] == ["unchecked: the previous release is of other stations"]
    assert len(judged.ledger.previous_doubts) == 1


def test_a_crc_that_reads_the_same_both_ways_is_in_either_order():
    data = patched(FULL, "1.1", (1, "01006775"))["1.1"]
    assert data[-4:] == data[-4:][::-1]
    assert judge({"1.1": data}, profile={"crc-byte-order": "big"})["crc-variant"] == []
