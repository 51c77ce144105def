"""Counted arrays, and what lies along a section."""

from mapcert.standards.camet04010.codes import NOWHERE
from mapcert.standards.camet04010.read.files.tables import SIGNALS, TURN_BACKS
from tests.standards.camet04010.sketching import (
    CONFINED,
    DOWN,
    HIDDEN,
    MASKED,
    NOT_APPLICABLE,
    Judge,
    area,
    error,
    header,
    lost,
    miscounted,
    on,
    platform,
    signal,
    warning,
)


def test_a_count_is_that_of_the_leading_slots_in_use():
    judge = Judge("slot-count")
    assert judge(on(1, air_shafts=list(range(8)))) == []
    assert judge(miscounted(num_air_shafts=9)) == [
        error("1 num_air_shafts", "is 9; it must be 0 to 8", 9, "0 to 8", size=9)
    ]
    assert judge(on(1, air_shafts=[5]), miscounted(num_air_shafts=8)) == [
        error("1 num_air_shafts", "is 8, but 1 slots", 8, 1, size=7)
    ]
    assert judge(on(1, air_shafts=[5]), miscounted(num_air_shafts=0)) == [
        error("1 num_air_shafts", "is 0, but 1 slots", 0, 1, size=1)
    ]
    assert judge(on(1, air_shafts=[NOWHERE, 5]), miscounted(num_air_shafts=1)) == [
        error("1 num_air_shafts", "stands before a used one", 1, 1, size=0)
    ]
    for name in ("speed_limits", "gradients", "curves", "tunnels"):
        assert judge(on(1, **{name: []})) == [error(f"1 num_{name}", "is 0", 0, "1 to 32", size=0)]
    assert Judge("turn-back-count")(area(0x1000)) == [error("1 num_sections", "is 0", 0, "1 to 4", size=0)]


def test_unused_slots_hold_their_filler():
    judge, counted = Judge("slot-filler"), miscounted(num_speed_limits=1)
    whole = (0, 10_000, 80)
    assert judge() == []
    assert judge(on(1, curves=[])) == [CONFINED]
    assert judge(on(1, speed_limits=[whole, (NOWHERE, 0, 255), (NOWHERE, 0, 1), (0, 0, 0)]), counted) == [
        error("1 speed_limits.2.speed", "piece 3 is unused", "0x01", "0xFF", things=2)
    ]
    assert judge(on(1, speed_limits=[whole, (0, 0, 0)]), counted) == [
        error("1 speed_limits.1.start", "piece 2", "0", "0xFFFFFFFF", things=1)
    ]
    assert judge(on(1, speed_limits=[whole, (5, 5, 255)]), counted) == [CONFINED]


def test_the_values_of_used_slots_are_in_range():
    judge = Judge("slot-values")
    assert (
        judge(
            on(
                1,
                speed_limits=[(0, 1, 0), (NOWHERE - 1, 1, 254)],
                gradients=[(0, 1, -127), (1, 1, 127)],
                balises=[(1, 1), (1, 16383)],
            )
        )
        == []
    )
    assert judge(
        on(1, speed_limits=[(NOWHERE, 1, 255)], gradients=[(0, 0, -128)], balises=[(1, 16384)], tunnels=[(0, 1, 1)])
    ) == [
        error("1 balises.0.id", "balise 1", 16384, "1 to 16383"),
        error("1 speed_limits.0.start", "speed piece 1", NOWHERE, "0 to 4294967294"),
        error("1 speed_limits.0.speed", "is 255", 255, "0 to 254"),
        error("1 gradients.0.length", "is 0", 0, "at least 1"),
        error("1 gradients.0.slope", "is -128", -128, "-127 to 127"),
        error("1 tunnels.0.cover", "is 0x01", "0x01", "one of 0x00, 0x55"),
    ]
    # Only the first gradient at a down balloon-loop boundary may have no length.
    assert judge("1(2", on(1, gradients=[(0, 0), (0, 0)], curves=[(0, 0)])) == [
        error("1 gradients.1.length", "is 0", 0, "at least 1"),
        error("1 curves.0.length", "is 0", 0, "at least 1"),
    ]
    assert judge(on(1, curves=[])) == [CONFINED]


def test_a_destination_is_printable():
    judge = Judge("destination-text")
    assert judge(on(1, destination=" ~")) == []
    for code, shown in (("\x1f", "1F 00 00 00"), ("A\x7f", "41 7F 00 00")):
        assert judge(on(1, destination=code)) == [error("1 destination", shown, shown)]


def test_pieces_tile_their_section():
    judge = Judge("pieces-tile")
    assert judge(on(1, curves=[(0, 1), (1, 9999)])) == []
    assert judge(on(1, curves=[(0, 500), (501, 9496)])) == [
        error("1 curves.1.start", "501 cm, which leaves a gap from 500", 501, 500, size=4, things=2)
    ]
    assert judge(on(1, curves=[(1, 9999)])) == [error("1 curves.0.start", "gap from 0", 1, 0, size=1)]
    assert judge(on(1, curves=[(0, 500), (0, 10_000)])) == [
        error("1 curves.1.start", "before it ends at 500", 0, 500, size=500)
    ]
    assert judge(on(1, curves=[(500, 9500), (0, 500)])) == [
        error("1 curves.0.start", "out of order", 500, 0, size=20_000, things=3)
    ]
    assert judge(on(1, curves=[(0, 200), (200, 300), (500, 9499)])) == [
        error("1 curves.2.length", "piece 3 is the last", 9999, 10_000, size=1)
    ]
    short = on(1, speed_limits=[(0, 9000, 80)], gradients=[(0, 9000)], curves=[(0, 9000)], tunnels=[(0, 9000)])
    assert judge(short) == [error("1 length", "all four", 10_000, 9000, size=1000)]
    assert judge(short, on(1, tunnels=[(0, 9001)])) == [
        error(f"1 {name}.0.length", "is the last", end, 10_000, size=10_000 - end)
        for name, end in (("speed_limits", 9000), ("gradients", 9000), ("curves", 9000), ("tunnels", 9001))
    ]
    for fault in (
        on(1, curves=[]),
        on(1, curves=[(NOWHERE, 5)]),
        on(1, curves=[(0, 0)]),
        on(1, length=0, curves=[(0, 5)]),
    ):
        assert judge(fault) == [CONFINED]


def test_no_limit_is_above_the_top_speed():
    judge = Judge("speed-within-top")
    assert judge(on(1, speed_limits=[(0, 5, 80), (5, 6, 81), (11, 7, 254), (18, 8, 255)])) == [
        warning("1 speed_limits.1.speed", "81 km/h", 81, "0 to 80", size=1, things=6),
        warning("1 speed_limits.2.speed", "254 km/h", 254, "0 to 80", size=174, things=7),
    ]
    assert judge(on(1, speed_limits=[])) == [CONFINED]
    assert judge(header(top_speed=0)) == [MASKED]


def test_both_sides_of_a_balloon_boundary_agree_on_its_vertical_curve():
    judge = Judge("balloon-vertical-curve", "1)2")

    def last(number, radius):
        return on(number, gradients=[(0, 1, 0, 7), (1, 1, 0, 8), (2, 9998, 0, radius)])

    def first(number, radius):
        return on(number, gradients=[(0, 0, 0, radius), (0, 10_000)])

    assert judge("1-2") == [NOT_APPLICABLE]
    assert judge(last(1, 500), last(2, 500)) == judge(last(1, 500)) == judge(last(2, 500)) == []
    slot = "gradients.2.vertical_radius"
    assert judge(last(1, 500), last(2, 503)) == [error(f"1 {slot}", "is 500 cm", 500, 503, f"2 {slot}", size=3)]
    slot = "gradients.0.vertical_radius"
    assert judge("1(2") == judge("1(2", first(1, 500), first(2, 500)) == []
    assert judge("1(2", first(1, 500), last(2, 500)) == [warning(f"2 {slot}", "does not", None, 500, f"1 {slot}")]
    assert judge(on(1, gradients=[])) == [CONFINED, MASKED]


def test_air_shafts_lie_in_order_within_the_section():
    judge = Judge("air-shafts")
    assert judge() == [NOT_APPLICABLE]
    assert judge(on(1, air_shafts=[0, 1, 10_000])) == []
    assert judge(on(1, air_shafts=[10_001, 10_000, 9999, 9999])) == [
        error("1 air_shafts.0", "reaches 10001", 10_001, "0 to 10000", size=1),
        error("1 air_shafts.2", "at 10000 cm", 9999, size=1),
        warning("1 air_shafts.3", "shaft 4 lies at 9999", 9999),
    ]
    assert judge(on(1, air_shafts=[NOWHERE])) == judge(on(1, length=0, air_shafts=[5])) == [CONFINED]


def test_flood_gates_lie_within_the_section():
    judge = Judge("flood-gates")
    assert judge(on(1, flood_gates=[(9000, 1, 1000)])) == []
    assert judge(on(1, flood_gates=[(10_000, 1, 1), (10_001, 2, 1)])) == [
        error("1 flood_gate_offsets.1", "gate 2", 10_001, "0 to 10000", size=1),
        warning("1 flood_gate_lengths.0", "gate 1", 10_001, "0 to 10000", size=1),
    ]
    assert judge(on(1, flood_gates=[(NOWHERE, 1, 1)])) == judge(on(1, length=0, flood_gates=[(0, 1, 1)])) == [CONFINED]


def test_neutral_zones_do_not_overlap():
    judge = Judge("neutral-zones")
    assert judge(on(1, neutral_zones=[(0, 5), (5, 9995)])) == []
    assert judge(on(1, neutral_zones=[(0, 1), (10, 5), (14, 5), (14, 2), (10_000, 1)])) == [
        error("1 neutral_zones.2.start", "ends at 15", 14, size=1),
        error("1 neutral_zones.3.start", "ends at 19", 14, size=5),
        error("1 neutral_zones.4.length", "zone 5", 10_001, "0 to 10000", size=1),
    ]
    assert judge(on(1, neutral_zones=[(10, 5), (9, 1)])) == [error("1 neutral_zones.1.start", "to the left", 9, size=1)]


def test_a_flood_gate_has_its_own_id():
    judge = Judge("flood-gate-ids", "1-2-3")
    assert judge() == [NOT_APPLICABLE]
    assert judge(on(1, 2, flood_gates=[(0, 4, 9)])) == judge(on(1, 3, flood_gates=[(1, 0, 9), (2, 0, 9)])) == []
    assert judge(on(1, flood_gates=[(0, 4, 9), (1, 4, 8)])) == [error("1 flood_gate_ids.1", "gate 4 twice", 4)]
    assert judge(on(1, 3, flood_gates=[(0, 4, 9)])) == [
        warning("3 flood_gate_ids.0", "section 1", 4, related="1 flood_gate_ids")
    ]


def test_stop_points_are_numbered_from_the_far_end():
    judge = Judge("stop-points")
    assert judge() == [NOT_APPLICABLE]
    assert (
        judge(on(1, up_stop_points=[10_000, 9999], down_stop_points=[0, 1])) == judge(on(1, up_stop_points=[5])) == []
    )
    assert judge(on(1, length=0, up_stop_points=[5])) == []
    assert judge(on(1, up_stop_points=[5, 5], down_stop_points=[6, 6])) == [
        error("1 stop_points.1", "up stop point 2 (5 cm) before up stop point 1", 5),
        error("1 stop_points.3", "down stop point 2 (6 cm) before down stop point 1", 6),
    ]
    assert Judge("reference-points")(on(1, up_reference_points=[NOWHERE, 5], down_reference_points=[0, 10_001])) == [
        error("1 reference_points.1", "point 2 is set, but up reference stop point 1 is not", 5),
        error("1 reference_points.3", "point 2 reaches", 10_001, "0 to 10000", size=1),
    ]


def test_a_stop_point_has_a_kind():
    judge = Judge("stop-kind")
    assert judge(on(1, up_stop_points=[5], up_stop_kind=1, down_stop_kind=4)) == []
    assert judge(on(1, up_stop_points=[5], down_stop_kind=3)) == [
        error("1 up_stop_kind", "none", 0),
        error("1 down_stop_kind", "no such point", 3, 0),
    ]


def test_a_reference_point_stands_at_a_signal_and_not_beside_a_service_stop():
    point = on(1, down_reference_points=[5])
    judge = Judge("reference-beside-service")
    assert judge() == [NOT_APPLICABLE]
    assert judge(point, on(1, down_stop_points=[9], down_stop_kind=2)) == [
        error("1 reference_points.2", "both", "down")
    ]
    for way, points, kind in (("down", [9], 1), ("down", [], 2), ("up", [9], 2), ("down", [9], 6)):
        assert judge(point, on(1, **{f"{way}_stop_points": points, f"{way}_stop_kind": kind})) == []
    judge = Judge("reference-placement")
    assert judge() == [NOT_APPLICABLE]
    assert judge(point, signal(1, 0, DOWN)) == []
    assert judge(point, signal(1, 0)) == [warning("1 reference_points.2", "no signal", "down")]
    assert judge(point, lost(SIGNALS)) == [HIDDEN]


def test_a_stop_point_lies_at_a_platform_or_where_trains_turn():
    judge = Judge("stop-placement", "1", on(1, up_stop_points=[5], down_stop_points=[5]))
    assert judge(platform(1), on(1, properties=1)) == judge(on(1, properties=0x11)) == judge(area(0x1000, 1)) == []
    for departures in (0x4000, 0x8000, 0xC000):
        assert judge(area(departures, 1)) == [warning("1 stop_points.0", "no platform")]
    assert judge(lost(TURN_BACKS)) == [HIDDEN]
