"""Links, switches, and the property bits that must agree with them."""

import pytest

from mapcert.standards.camet04010.read.files.tables import BUFFER_STOPS, SECTIONS, TURN_BACKS
from tests.standards.camet04010.sketching import (
    BEYOND,
    CONFINED,
    HIDDEN,
    MASKED,
    NOT_APPLICABLE,
    UNSEEN,
    Judge,
    area,
    beside,
    buffer_stop,
    devices,
    error,
    lost,
    on,
    platform,
    warning,
)


def test_a_link_names_another_section():
    judge = Judge("links-exist")
    assert judge() == [NOT_APPLICABLE]
    assert judge("1-2") == judge(on(1, up_link=5), beside("5")) == []
    assert judge(on(1, down_link=1)) == [error("1 down_link", "itself", 1)]
    assert judge(on(1, down_reverse_leg=5)) == [error("1 reverse_legs.1", "down switch is section 5", 5)]
    assert judge(on(1, up_link=5), UNSEEN) == [BEYOND]


def test_a_link_is_answered():
    judge = Judge("links-mutual", "1 2")
    assert judge() == judge(on(1, up_link=1)) == [NOT_APPLICABLE]
    for plan in ("1-2-1", "1)2(1", "1)2", "1-2 1>3", "1-2)3 1>3"):
        assert judge(plan) == []
    assert judge(on(1, up_link=2)) == [error("1 up_link", "no down link", 2, related="2 down_link")]
    assert judge("1 3-2", on(1, up_link=2)) == [error("1 up_link", "down link is section 3", 2, related="2 down_link")]
    assert judge(on(1, up_link=2), on(2, down_link=9)) == judge(on(1, up_link=2), on(2, down_link=2)) == [MASKED]
    assert judge("1-2", on(1, down_link=2)) == [error("1 down_link", "only once", 2, related="2 up_link")]
    assert judge("1)2", on(1, down_link=2)) == [error("1 down_link", "only once", 2, related="2 up_link")]


def test_a_reverse_leg_may_run_back_unless_its_far_end_says_otherwise():
    judge = Judge("links-mutual", "1-2 3", on(1, up_reverse_leg=3), on(3, up_link=1, properties=0x22))
    swapped = [error("1 reverse_legs.0", "links back from its up end", 3, related="3 up_link")]
    assert judge() == judge(buffer_stop(3, 4999)) == judge("1-2 4-3") == judge("1-2 3(4", on(3, properties=0x822)) == []
    assert judge(on(3, properties=0x21)) == judge(buffer_stop(3, 5000)) == judge("1-2 3(4") == swapped
    assert judge(on(3, properties=0x421)) == judge(on(3, down_link=9)) == []


def test_a_switch_has_an_id_and_two_legs():
    judge = Judge("switch-links", "1-2 1>3")
    assert judge("1") == [NOT_APPLICABLE]
    assert judge() == []
    assert judge(on(1, up_reverse_leg=0)) == [error("1 reverse_legs.0", "no reverse leg")]
    assert judge(on(1, up_switch=0)) == [error("1 switches.0", "no id")]
    assert judge(on(1, up_link=0)) == [error("1 up_link", "no normal leg")]
    assert judge(on(1, up_link=3)) == [error("1 reverse_legs.0", "both legs", 3)]


def test_only_a_crossover_may_share_a_switch_id():
    judge, shared = Judge("switch-unique"), on(2, down_switch=1)
    twice = ("2 switches.1", "up switch of track section 1", 1, None, "1 switches.0")
    assert judge() == [NOT_APPLICABLE]
    assert judge("1>3 2<3") == []
    assert judge("1>3 2<3", shared) == judge("1>3-4 2<4", shared) == [warning(*twice)]
    assert judge("1>3 2<4", shared) == judge("1>3 2", shared) == [error(*twice)]
    assert judge("1>2 1<3") == [error("1 switches.1", "switch 1", 1, related="1 switches.0")]


@pytest.mark.parametrize(
    ("rule", "plan", "properties", "kind", "phrase"),
    [
        ("ordinary-direction", "1", 0x2, None, ""),
        ("ordinary-direction", "1", 0x3, error, "both"),
        ("ordinary-direction", "1", 0x10, error, "which side is left"),
        ("ordinary-direction", "1", 0x20, warning, "neither"),
        ("transfer-direction", "1", 0x5, None, ""),
        ("transfer-direction", "1", 0xA, None, ""),
        ("transfer-direction", "1", 0x7, None, ""),
        ("transfer-direction", "1", 0xD, error, "both directions"),
        ("transfer-direction", "1", 0x9, error, "down transfer track property, but is an ordinary up"),
        ("transfer-direction", "1", 0x6, error, "up transfer track property, but is an ordinary down"),
        ("buffer-stop-property", "1", 0x41, error, "no buffer stop stands"),
        ("end-of-line", "1", 0x1, warning, "no up link"),
        *(("end-of-line", "1", bits, None, "") for bits in (0x101, 0x202, 0x41, 0x82, 0x5, 0xA, 0x100001)),
        ("end-of-line", "1-2-1", 0x101, error, "goes on at both ends"),
        ("end-of-line", "1-2-1", 0x1, None, ""),
        ("balloon-boundary", "1)2", 0x401, None, ""),
        ("balloon-boundary", "1(2", 0x1, error, "lacks the down"),
        ("balloon-boundary", "1-2", 0x401, error, "no section meets it"),
        ("balloon-boundary", "1", 0x801, error, "no section meets it"),
        ("switch-property", "2-3 2>1", 0x21, None, ""),
        ("switch-property", "2-3 2>1", 0x1, error, "switch of track section 2"),
        ("switch-property", "1-2", 0x21, error, "of no switch"),
    ],
)
def test_property_bits_agree_with_the_track(rule, plan, properties, kind, phrase):
    judge = Judge(rule, plan)
    assert judge(on(1, properties=properties)) == (
        [kind("1 properties", phrase, f"0x{properties:02X}")] if kind else []
    )
    assert judge(on(1, properties=properties | 0x1000)) == [CONFINED]


def test_properties_that_depend_on_other_records():
    assert Judge("transfer-direction")() == [NOT_APPLICABLE]
    judge, marked = Judge("buffer-stop-property"), on(1, properties=0x41)
    assert judge() == judge(marked, buffer_stop(1, 0)) == []
    assert judge(buffer_stop(1, 0), buffer_stop(1, 9)) == [error("1 properties", "1 stands on it", "0x01")]
    assert judge(marked, buffer_stop(9, 0)) == [MASKED]
    assert judge(lost(BUFFER_STOPS)) == [HIDDEN]
    for rule, properties in (("balloon-boundary", 0x401), ("switch-property", 0x21)):
        judge = Judge(rule, "1", on(1, properties=properties, up_link=9))
        assert judge() == [MASKED]
        assert judge(UNSEEN) == [BEYOND]
    assert Judge("balloon-boundary")(on(1, up_link=1)) == []
    # A switch whose legs are one section is reported as such.
    judge = Judge("switch-property", "1-2", on(1, up_reverse_leg=2))
    assert judge() == judge(on(2, properties=0x21)) == []


def test_the_sections_of_a_turn_back_area_adjoin_going_up():
    judge = Judge("turn-back-sections", "1-2-3-4")
    assert judge(area(0x1000, 1, 2, 3, 4)) == judge("1(2", area(0x1000, 1, 2)) == judge("1)2", area(0x1000, 1, 2)) == []
    assert judge(area(0x1000, 1, 9, 1)) == [
        error("1 sections.1", "not in this map", 9),
        error("1 sections.2", "twice", 1),
    ]
    assert judge(area(0x1000, 3, 2, 1)) == [error("1 sections.1", "going down", 2)]
    assert judge(area(0x1000, 1, 2, 4)) == [error("1 sections.2", "4 does not follow section 2", 4)]
    assert judge(area(0x1000)) == [CONFINED]
    assert judge(area(0x1000, 1), lost(SECTIONS)) == [HIDDEN]


def test_a_turn_back_area_has_the_bits_of_table_10():
    judge, allowed = Judge("turn-back-properties"), "a sum of one or more of the bits in 0x3F000"
    assert judge(area(0x3F000, 1)) == []
    assert judge(area(1, 1)) == [error("1 properties", "low bits", "0x01", allowed)]
    for value in (0, 0x40):
        [finding] = judge(area(value, 1))
        assert finding.message.endswith(f"is 0x{value:02X}; it must be {allowed}")


def test_a_turn_back_area_has_a_stop_point_for_arriving_trains():
    judge, stop = Judge("turn-back-stop-point", "1-2"), on(2, up_stop_points=[5])
    assert judge(area(0x11000, 1, 2), stop) == judge(area(0xC000, 1)) == judge("1)2", area(0x2000, 1, 2), stop) == []
    assert judge(area(0x3000, 1, 2), stop) == [error("1 properties", "change ends", "down")]
    assert judge(area(0x10000, 1), stop) == [warning("1 properties", "unattended", "up")]
    assert judge(area(0x1000, 1, 9)) == judge(area(0x1000)) == judge(area(0x1001, 1)) == [CONFINED]


def test_trains_can_enter_and_leave_a_turn_back_area():
    judge = Judge("turn-back-reach", "1-2-3-4")

    def finding(kind, phrase, way, section=1):
        return [kind("1 properties", phrase, way, related=f"{section} up_link")]

    assert judge(area(0x22000, 1)) == judge(area(0x1000, 1), on(1, properties=0x5)) == []
    assert judge(area(0x1000, 1, 2)) == finding(error, "leads into", "up")
    assert judge(area(0x10000, 1), on(1, properties=0x5), buffer_stop(1, 0)) == finding(error, "leads into", "up")
    assert judge("1", area(0x1000, 1)) == finding(warning, "leads into", "up")
    assert judge(area(0x8000, 1)) == finding(error, "leads out", "down")
    assert judge(area(0xC000, 1), on(4, up_stop_points=[5])) == finding(error, "leads out", "down")
    for useless in (on(1, up_stop_points=[5]), on(4, down_stop_points=[5]), on(4, up_reference_points=[5])):
        assert judge(area(0x4000, 1), useless) == finding(warning, "no stop point", "up")
    for goal in (on(4, up_stop_points=[5]), on(4, properties=0x100001), on(4, up_link=9)):
        assert judge(area(0x4000, 1), goal, UNSEEN) == []
    assert judge("1)2", area(0x4000, 1, 2)) == judge("1-2-1", area(0x4000, 1)) == []
    assert judge("1)2", area(0x1000, 1)) == finding(error, "leads into", "up")
    assert judge(area(0x1000, 1), on(4, up_link=9)) == [MASKED]
    assert judge(area(0x1000, 2), on(4, up_link=9)) == []
    assert judge(area(0x1000, 1, 9)) == judge(area(0x1000)) == judge(area(0x1001, 1)) == [CONFINED]


def test_a_turn_back_stop_lies_where_trains_arrive_that_way():
    judge = Judge("turn-back-stop-in-area", "1-2", on(1, up_stop_points=[5], up_stop_kind=1))
    assert judge() == judge(area(0x1000, 1)) == judge(area(0x2001, 1)) == judge("1)2", area(0x2000, 1, 2)) == []
    assert judge(area(0x2000, 1)) == judge(platform(1)) == [warning("1 up_stop_kind", "turning back", 1)]
    assert judge(platform(1), on(1, up_stop_kind=3)) == [warning("1 up_stop_kind", "turning back", 3)]
    assert judge(on(1, up_stop_kind=2)) == [NOT_APPLICABLE]
    assert judge(lost(TURN_BACKS)) == [HIDDEN]
    assert judge(area(0x1000, 9)) == judge(area(0x1000)) == [MASKED]


def test_no_section_is_missing_from_a_track():
    judge = Judge("track-holes", "2-4", UNSEEN)
    hole = [warning("4 up_link", "is section 3", 3)]
    assert judge("1") == [NOT_APPLICABLE]
    assert judge(on(4, up_link=5)) == judge(on(4, up_link=1)) == judge("1", on(1, up_link=5)) == []
    assert judge(on(4, up_link=3)) == judge(on(4, up_link=3, takeover_zcs=[(8, 0xAA)])) == hole
    assert judge(on(4, up_link=3, zc=8), devices(8)) == hole
    for border in (on(4, zc=8), on(4, takeover_zcs=[(8, 0x55)]), on(4, properties=0x21)):
        assert judge(on(4, up_link=3), border) == []
    assert judge("2-5 2>4", on(4, up_link=3)) == hole
    assert judge(on(4, up_reverse_leg=3)) == [warning("4 reverse_legs.0", "is section 3", 3)]
    both = on(4, up_link=9), on(2, down_link=9)
    assert judge(*both) == [warning("2 down_link", "section 4 links to it too", 9)]
    assert judge(*both, on(2, zc=8)) == [warning("4 up_link", "section 2 links to it too", 9)]
    assert judge("2 4", on(4, up_link=9)) == [warning("4 up_link", "section 9", 9)]
    assert judge("2 4", on(4, up_link=9, properties=2)) == judge("2 4", on(4, up_reverse_leg=9)) == []
    assert judge(on(4, up_link=4)) == [MASKED]


def test_a_track_that_stops_and_goes_on_has_a_gap():
    # The down track, 5 to 8, is whole. Crossovers 9 and 10 tie both halves of the up track to it.
    judge = Judge("track-holes", "1-2 3-4 5-6-7-8 1>9 7<9 6>10 4<10", on(5, 6, 7, 8, properties=2))
    gap = [warning("2 up_link", "go on at track section 3", 0, related="3 down_link")]
    assert judge() == gap
    assert judge(on(2, length=10_001)) == judge(buffer_stop(2, 10_000)) == judge(buffer_stop(3, 0)) == []
    assert judge(on(3, down_link=99), UNSEEN) == judge(on(3, 4, properties=0x100)) == []


def test_every_part_of_a_line_can_be_reached():
    judge, down = Judge("track-connected", "1-2 3"), on(3, properties=2)

    def apart(number, count=1):
        return [warning(f"{number} id", f"the {count} section(s)", things=count)]

    assert judge("1") == [NOT_APPLICABLE]
    assert judge("1-2") == judge(down) == judge("1-2 1>4 3", down, on(4, length=90_000)) == []
    assert judge() == judge(down, on(3, length=9999)) == judge("1-2 3", on(3, up_link=9), UNSEEN) == apart(3)
    assert judge("1 2") == apart(2)
    assert judge(on(3, length=20_001)) == apart(1, 2)
    assert judge("1-2 3 4", down) == apart(4)
    assert judge("1-2 3 4") == apart(3) + apart(4)
    assert judge(on(2, up_link=8), UNSEEN) == apart(3)
    assert judge(on(2, up_link=8), on(3, down_link=9), UNSEEN) == []
    assert judge(on(2, up_link=8), on(3, down_link=8), beside("8", on(8, down_link=2, up_link=3))) == []
    assert judge(on(2, up_link=8)) == [MASKED]
    assert judge("1-2", on(2, up_link=8)) == []
