"""Other data: offsets, values and places of elements."""

import pytest

from mapcert.standards.vstr021.make import drafts
from tests.standards.vstr021.by_hand import sealed
from tests.standards.vstr021.rules.test_framing import FULL, full
from tests.standards.vstr021.sketches import (
    NOT_APPLICABLE,
    changed,
    element,
    judge,
    patched,
    station,
)

LONGEST = 2**31 - 1


@pytest.mark.parametrize(
    ("kinds", "sections", "said"),
    [
        ((1, 2, 1, 1), None, ["element 1 C/entry_type: an element of type 1 is stored apart … | is 1"]),
        (
            (1, 2, 3, 3),
            [1, None],
            [f"element {n} {name}/entry_type: no offset leads … | is {n}" for n, name in ("2B", "3C")],
        ),
        ((1, 1, 2, 2), [1, 1], ["1.3@9/ofs_first: the offset 0x000b is not the first … | is 0x000b"]),
        ((1, 1, 2, 2), [None, 2, None, 1], []),
    ],
)
def test_element_offsets(kinds, sections, said):
    made = station(*map(element, "ABCD", range(4), kinds))
    made.extras.sections = sections
    assert judge(made)["element-offsets"] == [f"error {each}" for each in said]


@pytest.mark.parametrize(("offsets", "said"), [("0a00 2700", "0x000a"), ("2700 0a00", "0x0027 | see 1.3@9/ofs_first")])
def test_no_offset_shows_where_the_header_ends(offsets, said):
    judged = judge(patched(FULL, "1.3", (7, offsets)))
    assert judged["element-offsets"] == [f"error 1.3@7/ofs_first: no offset names the byte after … | is {said}"]
    assert (judged["element-values"], judged["crc"]) == (["unchecked: part of 1.3 cannot be read"], [])


def test_stray_bytes_hide_the_offsets_of_elements():
    judged = judge(FULL | {"1.3": FULL["1.3"] + b"\1"})
    assert judged["element-offsets"] == judged["element-values"] == ["unchecked: part of 1.3 cannot be read"]


def test_the_values_and_places_of_elements():
    names = element("\x07", 0), element("", 1000, 2), element("A", 1000.01, 3)
    far = [changed(element(name, 0, kind), position=LONGEST + kind - 4) for name, kind in (("B", 4), ("C", 5))]
    judged = judge(station(*names, *far, element("D", 0, 6, 0), element("E", 0, 6, 255)))
    assert judged["element-values"] == [
        "error element 1 \x07/name: … not printable ASCII | is 07 00 00 00 00 00 00 00",
        f"error element 5 C/position: … | wants 0..{LONGEST} | is {LONGEST + 1}",
        "error element 6 D/track: … | wants 1..255 | is 0",
        "warning element 2/name: element 2 has no name",
    ]
    assert judged["element-on-track"] == [
        "error element 3 A/position: … at 1000.01 m on track 1, … at 1000.00 m | wants 0..100000 | is 100001 cm | by 1",
        f"error element 4 B/position: … | wants 0..100000 | is {LONGEST} cm | by {LONGEST - 100_000}",
        "error element 6 E/track: … on track 255, which the station lacks | is 255",
        "unchecked: an element has no track number",
    ]


def test_a_faulty_track_hides_its_elements():
    made = full()
    made.geometry.tracks[0].end_position = 5
    assert judge(made)["element-on-track"] == ["unchecked: other faults hide tracks of station 1"]


def test_elements_of_one_type_in_one_place():
    made = station(element("A", 1), element("B", 1.4), element("C", 1.81), element("D", 1, on=3), element("E", 1, 2))
    assert judge(made)["element-twice"] == ["warning element 1 B: element B stands in … element A | see element 1 A"]


@pytest.mark.parametrize("count", [0, 1, 2, 256])
def test_a_file_without_elements(count):
    contents = FULL | {"1.3": sealed(FULL["1.3"][:7] + bytes(2 * count))}
    judged = judge(contents)
    assert (judged["element-values"], judged["element-twice"]) == (NOT_APPLICABLE, NOT_APPLICABLE)
    assert (judged.failed, judged["crc"]) == (set(), [])
    assert judge(contents | {"1.3": contents["1.3"] + b"\1"})["file-length"] == [
        f"error 1.3@{11 + 2 * count}+1: … after the CRC | by 1 | in 8.3.1-8.3.2"
    ]


def test_four_bytes_after_empty_offsets_are_a_crc_unless_they_are_zeros():
    assert judge(FULL | {"1.3": FULL["1.3"][:7] + bytes(6)})["crc"] == ["undecided: 1.3 ends without a CRC. …"]
    assert judge(FULL | {"1.3": FULL["1.3"][:7] + bytes(5) + b"\1"})["crc"] == ["error 1.3@9/crc: … | wants … | is …"]


def test_elements_in_a_layout_of_their_own():
    made = station(drafts.CustomElement(entry_type=9, content=b"\1\2"), element("", 1))
    judged = judge(made, profile={"element-sizes": {"9": 3}})
    assert judged["element-values"] == ["warning element 1/name: …", "unchecked: 1.3 has elements in … own layout"]
