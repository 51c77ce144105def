"""Platforms, in one section and along several."""

import pytest

from tests.standards.camet04010.sketching import (
    CONFINED,
    MASKED,
    NOT_APPLICABLE,
    Judge,
    area,
    error,
    on,
    platform,
    warning,
)


def test_platform_fields_go_with_the_property():
    judge = Judge("platform-property")
    assert judge() == judge(platform(1)) == []
    assert judge(on(1, properties=0x11)) == [error("1 platform", "are 0")]
    assert judge(platform(1), on(1, properties=1)) == [error("1 platform", "not all 0")]
    assert judge(on(1, properties=0)) == [CONFINED]


def test_dwell_times_are_in_range():
    judge = Judge("platform-values")
    assert judge(platform(1, up_dwell=15, down_dwell=1800)) == []
    assert judge(platform(1, up_dwell=14, down_dwell=1801)) == [
        error("1 platform.up_dwell", "is 14", 14, "15 to 1800"),
        error("1 platform.down_dwell", "is 1801", 1801, "15 to 1800"),
    ]


@pytest.mark.parametrize(
    ("raw", "kind", "phrase"),
    [
        ("西单\n".encode("gb18030"), None, ""),
        ("一二三四五六".encode("gb18030"), None, ""),
        ("西单\n".encode(), error, "西单 is encoded as UTF-8"),
        ("一号A\n".encode(), error, "一号A is encoded as UTF-8"),
        (b"\xff\n", error, "not GB 18030"),
        (b"A\x01\n", error, "not GB 18030"),
        (b"ABCDEFGHIJK\0", error, "leaves room"),
        (b"A\n\x01", error, "bytes other than 0"),
        (b" \n", warning, "empty"),
    ],
)
def test_a_station_name_is_gb_18030_text(raw, kind, phrase):
    field = raw.ljust(12, b"\0")
    name = platform(1, station_name=field.decode("gb18030", "surrogateescape"))
    assert Judge("station-name")(name) == (
        [kind("1 platform.station_name", phrase, field.hex(" ").upper())] if kind else []
    )


def test_doors_open_where_there_is_a_platform():
    judge = Judge("door-side")
    assert judge(platform(1, left_screen_door=4, right_id=8)) == []
    assert judge(platform(1, door_side=2, left_screen_door=4)) == [
        error("1 platform.left_screen_door", "no doors open", 4),
        error("1 platform.right_id", "no platform id", 0),
    ]
    assert judge(platform(1, door_side=4)) == [CONFINED]
    judge = Judge("door-sequence")
    assert judge(platform(1, door_side=3, up_door_sequence=0x33)) == [
        error("1 platform.down_door_sequence", "both sides", "0xFF")
    ]
    assert judge(platform(1, up_door_sequence=0x33)) == [
        error("1 platform.up_door_sequence", "one side", "0x33", "0xFF")
    ]
    assert judge(platform(1, up_door_sequence=1)) == judge(platform(1, door_side=4)) == [CONFINED]


def test_equipment_belongs_to_one_station():
    judge = Judge("platform-ids", "1-2")
    fitted = {"left_screen_door": 4, "emergency_buttons": [5, 6]}
    assert judge(platform(1, 2, **fitted)) == judge(platform(1, left_id=0)) == []
    assert judge(platform(1, left_id=1, right_id=1, emergency_buttons=[1, 1])) == [
        warning("1 platform.right_id", "both its sides", 1),
        warning("1 platform.emergency_buttons.1", "twice", 1),
    ]
    assert judge(platform(1, **fitted), platform(2, station_name="B", emergency_buttons=[6])) == [
        error("2 platform.left_id", "another station name", 7, related="1 platform.left_id"),
        warning("2 platform.emergency_buttons.0", "button 6", 6, related="1 platform.emergency_buttons.1"),
    ]
    assert judge(platform(1, **fitted), platform(2, left_id=8, **fitted)) == [
        error("2 platform.left_screen_door", "another platform", 4, related="1 platform.left_screen_door")
    ]


@pytest.mark.parametrize(
    ("fields", "kind", "field", "actual"),
    [
        ({}, None, "", 0),
        ({"left_id": 8, "up_dwell": 40, "left_screen_door": 4}, None, "", 0),
        ({"left_id": 0, "right_id": 7}, error, "right_id", 7),
        ({"right_id": 7}, error, "right_id", 7),
        ({"door_side": 2}, error, "door_side", 2),
        ({"door_side": 3}, warning, "door_side", 3),
        ({"left_screen_door": 4}, warning, "left_screen_door", 4),
        ({"down_door_sequence": 0x33}, error, "down_door_sequence", 0x33),
        ({"up_dwell": 40}, warning, "up_dwell", 40),
    ],
)
def test_the_section_that_differs_along_a_platform_is_blamed(fields, kind, field, actual):
    judge = Judge("platform-agrees", "1-2-3", platform(1, 2, 3))
    for odd, other in ((2, 1), (3, 2)):
        found = (
            [kind(f"{odd} platform.{field}", f"section {other}", actual, related=f"{other} platform")] if kind else []
        )
        assert judge(platform(odd, **fields)) == found


def test_sides_and_directions_along_a_platform_are_those_of_each_section():
    judge, longer = Judge("platform-agrees", "1-2", platform(1)), platform(1, up_dwell=40)
    assert (
        judge()
        == judge(platform(2, station_name="B", left_id=8))
        == judge("1)2", platform(2, left_id=8))
        == [NOT_APPLICABLE]
    )
    assert judge(platform(2, door_side=4)) == judge(platform(2), on(2, properties=0x10)) == [CONFINED]
    assert judge("1-2-3", longer, platform(2, 3)) == [warning("1 platform.up_dwell", "dwell", 40, related="2 platform")]
    assert judge(longer, platform(2)) == [warning("2 platform.up_dwell", "dwell", 30, related="1 platform")]
    mirrored = {"left_id": 0, "right_id": 7, "door_side": 2}
    assert judge(on(2, properties=2), platform(2, up_door_sequence=0x33, **mirrored)) == []
    assert judge(on(2, properties=2), platform(2, up_dwell=40, **mirrored)) == [
        warning("2 platform.up_dwell", "dwell", 40, related="1 platform")
    ]
    assert judge("1)2", longer, on(2, properties=0x402), platform(2, down_dwell=40)) == []
    # A ring's first section in the file may lie in the middle of a platform.
    assert judge("1-2-3-1", longer, platform(3)) == [warning("1 platform.up_dwell", "dwell", 40, related="3 platform")]
    assert judge("1-2-3", platform(3)) == judge("1-2-3-1", platform(3, station_name="B", left_id=8)) == [NOT_APPLICABLE]
    assert judge("1-2-3-4-1", platform(3)) == [NOT_APPLICABLE]
    assert judge("1-2-1", platform(2)) == []


def stop(number, *offsets, way="up", kind=2):
    return on(number, **{f"{way}_stop_points": list(offsets), f"{way}_stop_kind": kind})


def test_a_platform_has_a_service_stop_in_its_ordinary_direction():
    judge, back = Judge("platform-stop", "1-2-3-4", platform(2, 3)), stop(2, 600, way="down")
    missing = [warning("3 stop_points", "no service stop point")]
    assert Judge("platform-stop")() == [NOT_APPLICABLE]
    assert judge() == judge(back) == judge(stop(3, 10_000, kind=1), area(0x1000, 3)) == missing
    assert judge(on(2, 3, properties=0x12), stop(3, 9000)) == [warning("2 stop_points", "no service stop point")]
    assert judge(stop(3, 0)) == judge(stop(3, 10_000, kind=3)) == judge(on(2, 3, properties=0x12), back) == []
    assert judge(back, area(0x1000, 3)) == judge("1-2-3", back) == judge(back, on(3, properties=0x10)) == []
    for fault in (stop(3), stop(3, 5, kind=0), stop(3, 5, kind=4), stop(3, 10_001), stop(3, 5, kind=1)):
        assert judge(fault) == [CONFINED]


def test_a_train_at_a_service_stop_stands_beside_the_platform():
    judge = Judge("platform-stop", "1-2", platform(1, 2))
    assert judge(stop(1, 2000), stop(2, 4000)) == judge(on(1, length=30_000), stop(1, 29_000, 2000)) == []
    assert judge(stop(1, 2000), stop(2, 4001)) == [
        warning("1 stop_points.0", "2 service stop points going up, spread over 120.01 m", 2000)
    ]
    assert judge(stop(1, 4000, 3000), stop(2, 0)) == [
        warning("1 stop_points.1", "3 service stop points going up, spread over 70 m", 3000)
    ]
    assert judge(stop(2, 5000, 8001, way="down")) == [warning("2 stop_points.3", "only 19.99 m", 8001)]
    assert judge(on(1, 2, length=1500), stop(1, 1001)) == []
    assert judge(on(1, 2, length=1500), stop(1, 1000)) == [warning("1 stop_points.0", "only 10 m", 1000)]


def test_a_platform_and_a_station_are_in_one_place():
    judge = Judge("platform-in-one-place", "1-2-3")

    def twice(number, other, field="left_id"):
        return [
            warning(
                f"{number} platform.{field}",
                f"section {other}",
                None if field == "station_name" else 7,
                related=f"{other} platform",
            )
        ]

    assert judge() == [NOT_APPLICABLE]
    assert judge(platform(1, 3), on(3, up_link=9)) == [MASKED]
    assert (
        judge(platform(1, 2, 3))
        == judge("1 2", platform(1, 2))
        == judge(platform(1), platform(3, station_name="B"))
        == []
    )
    assert judge(platform(1, 3)) == judge("1 2 3", platform(1, 2, 3)) == twice(3, 1)
    assert judge(platform(1, 3, left_id=0, right_id=7)) == twice(3, 1, "right_id")
    assert judge(platform(1), platform(3, left_id=8)) == twice(3, 1, "station_name")
    assert judge(platform(1, station_name=" "), platform(3, station_name=" ", left_id=8)) == []
    assert judge("1 2 3", platform(1), platform(2, left_id=8), platform(3, left_id=9)) == []
    # The platforms of one station lie at most 600 m apart along the line.
    for plan in ("1-2-3 2>4", "3-2-1 2<4"):
        assert judge(plan, platform(1, 4), on(2, length=60_000), on(4, length=7000)) == []
        assert judge(plan, platform(1, 4), on(2, length=60_001), on(4, length=7000)) == twice(4, 1)


def test_a_destination_code_stands_for_one_place():
    judge = Judge("destination-unique", "1-2-3-4-5")
    assert judge() == judge(on(1, 3, destination="0000")) == judge(on(1, 3, destination="  ")) == [NOT_APPLICABLE]
    assert judge(on(1, 2, destination="A1"), on(4, destination="A2")) == []
    assert judge(on(1, 2, 4, 5, destination="A1")) == [
        warning("4 destination", "section 1", "A1", related="1 destination", things=2)
    ]
    assert judge(on(1, 3, destination="A1")) == [
        warning("3 destination", "section 1", "A1", related="1 destination", things=1)
    ]
