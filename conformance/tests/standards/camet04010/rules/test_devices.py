"""Wayside devices: their addresses, their areas, and the hand-over between them."""

import pytest

from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.read.files.tables import ZCS
from tests.standards.camet04010.sketching import (
    BEYOND,
    CONFINED,
    DOWN,
    HIDDEN,
    MASKED,
    NOT_APPLICABLE,
    UNSEEN,
    UP,
    Judge,
    beside,
    devices,
    error,
    header,
    lost,
    on,
    under,
    warning,
)


def access(table="zcs", index=0, field="access", **settings):
    def step(line):
        for name, value in settings.items():
            setattr(
                getattr(getattr(line, table)[index], field),
                name,
                drafts.Endpoint(*value) if isinstance(value, tuple) else value,
            )

    return step


@pytest.mark.parametrize(
    ("settings", "found"),
    [
        ({"a2": ("10.1.2.1", 1)}, None),
        ({"mask_a": "0.0.0.0"}, ("mask_a", "0.0.0.0 is no subnet mask")),
        ({"mask_b": "255.255.255.1"}, ("mask_b", "network B")),
        ({"mask_b": "255.255.255.253"}, ("mask_b", "no subnet mask")),
        ({"gateway_a": "10.1.0.254"}, ("gateway_a", "outside the subnet of 10.1.1.2")),
        ({"a1": ("0.0.0.0", 0)}, ("a1", "cannot be connected to")),
        ({"a2": ("0.0.0.0", 1)}, ("a2", "cannot be connected to")),
        ({"b2": ("10.1.1.9", 0)}, ("b2", "cannot be connected to")),
        ({"a2": ("10.1.1.1", 50_000)}, ("a2", "10.1.1.1:50000 also belongs to ZC 1")),
        ({"a2": ("10.1.1.2", 50_000)}, ("a2", "given twice")),
        ({"b2": ("10.1.1.2", 50_000)}, ("b2", "given twice")),
        ({"a1": ("10.1.1.254", 1)}, ("a1", "address of the gateway")),
    ],
)
def test_a_device_can_be_reached(settings, found):
    assert problems(devices(1, 2), access(index=1, **settings)) == (
        [warning(f"2 access.{found[0]}", found[1])] if found else []
    )


def problems(*steps):
    return Judge("zc-addresses")(*steps)


def test_an_address_belongs_to_one_device():
    assert problems(devices(1), access(a2=("10.1.1.1", 1), gateway_b="0.0.0.0", mask_b="255.255.255.255")) == []
    assert problems(devices(1, 2), access(index=1, a1=("10.1.1.1", 1))) == [
        warning("2 access.a1", "10.1.1.1 also belongs to ZC 1")
    ]
    # Of two lines, the one with the higher number is blamed.
    other = beside("5", devices(2), access(a2=("10.1.1.1", 50_000)))
    assert problems(devices(1), other) == []
    assert problems(devices(1), other, header(id=3), on(1, line=3)) == [warning("1 access.a1", "ZC 2")]


def test_a_section_belongs_to_devices_of_its_map():
    judge = Judge("section-owners", "1-2", devices(1))
    assert judge() == [NOT_APPLICABLE]
    assert judge(on(1, zc=1, ci=1, ats=1)) == []
    assert judge(on(1, 2, ci=5)) == [error("1 ci", "2 records name it", 5, things=2)]
    [alone] = judge(on(2, ats=5))
    assert alone == error("2 ats", "ATS 5", 5, things=1)
    assert alone.message.endswith("is not in this map")
    assert judge(on(1, zc=5), beside("5", devices(5))) == [warning("1 zc", "map of line 2", 5, things=1)]
    assert judge(on(1, zc=5), UNSEEN) == [warning("1 zc", "connecting line's", 5, things=1), BEYOND]
    assert judge(on(1, zc=1), lost(ZCS)) == [HIDDEN]
    assert Judge("zc-dsu")(devices(0)) == [NOT_APPLICABLE]


def takes(*entries, at=1):
    return on(at, takeover_zcs=[(number, getattr(way, "code", way)) for number, way in entries])


def test_takeover_lists_are_well_formed():
    judge = Judge("takeover-lists", "1", on(1, zc=1))
    assert judge() == [NOT_APPLICABLE]
    assert judge(takes((2, UP), (2, DOWN), (0, 7)), on(1, takeover_atss=[(2, 0x55)])) == []
    assert judge(takes((2, UP), (0, DOWN), (1, UP), (2, UP)), on(1, takeover_atss=[(3, 0)])) == [
        error("1 takeover_zc_directions.1", "slot 2", "0xAA", 0),
        error("1 takeover_zcs.2", "belongs to", 1),
        warning("1 takeover_zcs.3", "twice", 2),
        error("1 takeover_ats_directions.0", "no direction", 0),
    ]
    assert judge(takes((0, UP))) == [error("1 takeover_zc_directions.0", "slot 1", "0x55", 0)]


def test_a_takeover_device_exists():
    judge = Judge("takeover-exists", "1", devices(1))
    assert judge() == [NOT_APPLICABLE]
    listed = takes((0, UP), (1, UP), (5, UP))
    assert judge(listed) == [error("1 takeover_zcs.2", "ZC 5", 5)]
    assert [judge(listed, step) for step in (beside("5", devices(5)), UNSEEN, lost(ZCS))] == [[], [BEYOND], [HIDDEN]]


def test_a_takeover_area_lies_in_its_direction():
    judge = Judge("takeover-direction", "1-2-3-4", devices(1, 2, 3), under("1023"))

    def turned(slot=0):
        return error(f"1 takeover_zc_directions.{slot}", "going up", "0xAA", "0x55")

    assert judge() == [NOT_APPLICABLE]
    assert judge(takes((2, UP), (2, DOWN))) == [turned(1)]
    apart = warning("1 takeover_zcs.0", "does not adjoin", 3)
    assert judge(takes((3, UP))) == judge(takes((3, DOWN)), under("1111"), on(4, up_link=9), UNSEEN) == [apart]
    for fault in ((2, 7), (0, UP), (1, UP), (8, UP)):
        assert judge(takes(fault, (2, DOWN))) == [turned(1), CONFINED]
    leaves = on(1, down_link=9)
    assert judge(leaves, takes((8, DOWN)), UNSEEN) == judge(leaves, takes((3, DOWN)), UNSEEN) == [BEYOND]
    assert judge(leaves, takes((3, DOWN))) == [MASKED]
    assert judge(leaves, takes((2, DOWN)), UNSEEN) == [turned()]
    assert judge(under("1111"), on(4, up_link=9), takes((8, DOWN)), UNSEEN) == [turned()]


@pytest.mark.parametrize(
    ("plan", "zcs", "islands"),
    [
        # Each island: its first section, its size, and the section beside it.
        ("1-2-3-4", "1122", []),
        ("1-2-3-4", "0110", []),
        ("1-2-3-4", "1023", []),
        ("1-2-3-4-5", "11211", [(3, 1, 2)]),
        ("1-2-3-4-5", "11011", [(3, 1, 2)]),
        ("1-2-3-4-5", "12211", [(1, 1, 2)]),
        ("1-2-3-4-5", "11221", [(5, 1, 4)]),
        ("1-2-3-4-5-6-7-8", "11122111", [(4, 2, 3)]),
        ("1-2-3-4-5-6-7-8", "11211311", [(3, 1, 2), (6, 1, 5)]),
        ("1-2-3-4-5-6-7", "1121122", [(3, 1, 2)]),
        ("1-2-3-4-5-6-7", "1123311", [(1, 2, 3)]),
        ("1-2-3-4-5-6-7", "1132233", [(3, 1, 2)]),
        ("1-2-3-4-5", "11811", []),
        ("1-2-3-4-5", "88188", []),
        ("1-2-3-4-1", "1122", []),
        ("1-2-3-4-1", "1221", []),
        ("1-2-3-4-5-1", "11011", [(3, 1, 2)]),
        ("1-2-3-4-5-6-1", "121122", [(1, 1, 6)]),
        ("1-2-3)4 5-4", "12221", []),
        ("1-2-3-4 1>5", "11222", [(5, 1, 1)]),
        ("1-2-3-4 2>5", "11222", []),
        ("1-2-3-4 1>5", "11223", []),
        ("1-2-3-4 1>5", "11882", []),
        ("1-2-3-4 1>5", "11888", []),
        ("1-2-3-4 1>5-6", "112223", []),
        ("1-2-3-4 1>5", "11110", []),
        ("1-2 3-4 1>5 4<5", "11110", [(5, 1, 1)]),
    ],
)
def test_an_area_is_in_one_piece(plan, zcs, islands):
    found = [
        warning(f"{first} zc", f"beside track section {other}", int(zcs[first - 1]), related=f"{other} zc", things=size)
        for first, size, other in islands
    ]
    assert Judge("area-islands", plan)(devices(1, 2, 3), under(zcs)) == found


def test_areas_need_their_devices():
    judge = Judge("area-islands", "1-2-3", devices(1, 2))
    assert judge() == [NOT_APPLICABLE]
    assert judge(lost(ZCS), on(1, 3, ci=1), on(2, ci=2)) == [
        warning("1 ci", "belong to CI 1", 1, related="2 ci", things=1),
        HIDDEN,
    ]
    judge, reported = Judge("owners-needed", "1-2"), on(2, properties=0x40001)
    assert judge() == [warning("1 control_level", "CBTC", 1)]
    assert judge(on(1, zc=1), reported, on(2, ci=1)) == []
    assert (
        judge(header(control_level=2)) == judge(header(control_level=2), on(2, properties=0x41001)) == [NOT_APPLICABLE]
    )
    assert judge(header(control_level=2), reported) == [warning("2 ci", "belongs to none", 0)]


def test_both_sides_of_a_border_list_the_device_beyond():
    judge = Judge("takeover-at-border", "1-2-3-4-5", devices(1, 2), under("11112"))
    west, east = takes((2, UP), at=4), takes((1, DOWN), at=5)
    lacking = warning("5 takeover_zcs", "going down trains come to ZC 1", 1)
    assert judge(under("11110")) == [NOT_APPLICABLE]
    assert judge(lost(ZCS)) == [HIDDEN, NOT_APPLICABLE]
    assert judge() == [warning("4 takeover_zcs", "going up trains come to ZC 2", 2), lacking]
    assert judge(west, east) == judge(under("11211")) == judge(under("11118")) == []
    assert judge(west, on(5, takeover_atss=[(1, 0xAA)])) == [lacking]
    for fault in (0, 1, 8):
        assert judge(takes((fault, UP), at=4)) == [lacking, CONFINED]
    # An overlap may be long, but not interrupted.
    assert (
        judge(west, east, takes((2, UP), at=2), takes((2, UP), at=3)) == judge(west, east, takes((2, DOWN), at=2)) == []
    )
    assert judge(west, east, takes((2, UP), at=2)) == [warning("3 takeover_zcs", "between track section 2", 2)]
    assert judge(east, takes((2, UP), at=3)) == [warning("4 takeover_zcs", "ZC 2", 2)]
    leaves = under("11111"), on(5, up_link=9), UNSEEN
    assert judge(*leaves) == [warning("5 takeover_zcs", "another line", "up")]
    assert judge(*leaves, takes((8, UP), at=5)) == []
