"""Balises, signals and buffer stops, and the order in which a train meets them."""

from mapcert.standards.camet04010.codes import BaliseBit, SignalBit
from mapcert.standards.camet04010.read.files.tables import BALISES, SECTIONS, SIGNALS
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
    balise,
    beside,
    buffer_stop,
    error,
    lost,
    on,
    platform,
    signal,
    warning,
)

MAIN, INFILL = BaliseBit.UP_MAIN, BaliseBit.UP_INFILL


def lists(*numbers):
    return on(1, balises=[(1, number) for number in numbers])


def test_a_section_lists_its_balises_from_left_to_right():
    judge = Judge(
        "listed-balises",
        "1-2",
        balise(1, 5),
        balise(1, 10_000),
        balise(1, 5),
        balise(2, 0),
        balise(9, 0),
        balise(1, 10_001),
    )
    assert judge() == [NOT_APPLICABLE]
    assert judge(lists(1, 2)) == judge(lists(6, 1)) == []
    assert judge(lists(2, 1, 3, 1, 4, 8)) == [
        error("1 balises.1", "at 5 cm after balise 1/2 at 10000", "1/1", related="1/1 offset"),
        warning("1 balises.2", "after balise 1/1", "1/3", related="1/3 offset"),
        error("1 balises.3", "twice", "1/1"),
        error("1 balises.4", "names section 2", "1/4", related="1/4 section"),
        error("1 balises.5", "no record", "1/8"),
    ]
    for fault in (lists(5), lists(16384), on(1, balises=[(0, 1)]), on(1, balises=[(0, 0)])):
        assert judge(fault) == [CONFINED]
    assert judge(lists(8), balise(1, 0, id=0)) == [CONFINED]
    assert judge(lost(BALISES)) == [HIDDEN]


def test_a_balise_is_listed():
    judge = Judge("balise-listed")
    assert judge(balise(1, 5), lists(1)) == []
    assert judge(balise(1, 5)) == [error("1/1 section", "does not list", 1, related="1 num_balises")]
    assert judge(balise(9, 5)) == judge(balise(1, 5, id=0)) == [CONFINED]
    assert judge(balise(1, 5), lists(2)) == judge(balise(1, 5), on(1, balises=[(0, 0)])) == [MASKED]
    assert judge(balise(1, 5), lost(SECTIONS)) == [HIDDEN]


def test_combined_properties_have_their_parts():
    judge = Judge("announcing-main-balise")
    assert [judge(balise(1, 0, bits)) for bits in (0x250, 0x2A0, 0x50, 0x600)] == [[], [], [NOT_APPLICABLE], [CONFINED]]
    for bits in (0x240, 0x210):
        assert judge(balise(1, 0, bits)) == [error("1/1 properties", "lacks", hex(bits))]
    judge = Judge("protecting-starter")
    assert [judge(signal(1, 0, UP, bits)) for bits in (0xE, 0x2, 0x6, 0xA)] == [
        [],
        [NOT_APPLICABLE],
        [error("1 properties", "lacks the starter", "0x06")],
        [warning("1 properties", "combines", "0x0A")],
    ]


def test_a_balise_names_a_signal_that_faces_its_trains():
    judge = Judge("balise-signal", "1-2")
    assert judge(balise(1, 0)) == [NOT_APPLICABLE]
    assert judge(balise(1, 0, 0)) == judge(balise(9, 0, MAIN, 1), signal(2, 0, DOWN)) == [CONFINED]
    assert judge(balise(1, 0, names=1)) == [warning("1/1 signal", "neither", 1, 0)]
    assert judge(balise(1, 0, INFILL)) == [warning("1/1 signal", "names no signal")]
    missing = [error("1/1 signal", "does not exist", 1)]
    assert judge(balise(1, 0, INFILL, 1)) == judge(balise(1, 0, MAIN, 1), UNSEEN) == missing
    assert judge(balise(1, 0, INFILL, 1), UNSEEN) == judge(balise(1, 0, MAIN, 1, line=9), UNSEEN) == [BEYOND]
    main = balise(1, 0, MAIN | BaliseBit.DOWN_INFILL, 1)
    assert judge(main, lost(SIGNALS)) == [HIDDEN]
    assert judge(main, signal(2, 0)) == judge("1-2)3", main, signal(3, 0, DOWN)) == []
    away = [error("1/1 signal", "going up, but its signal 1 is for those going down", 1, related="1 direction")]
    assert judge(main, signal(2, 0, DOWN)) == judge("1-2)3 1>3", main, signal(1, 0, DOWN)) == away
    assert judge(main, signal(2, 0, direction=1)) == judge(main, signal(9, 0, DOWN)) == [MASKED]
    # Round a loop, a signal is sought over 32 sections.
    for count, found in ((32, []), (33, away)):
        assert judge("-".join(map(str, range(1, count + 1))) + ")99", main, signal(99, 0, DOWN)) == found


def test_a_signal_at_a_boundary_belongs_to_the_section_before():
    judge = Judge("signal-at-boundary", "1-2")
    assert judge(signal(1, 0), signal(2, 1), signal(1, 9999, DOWN), signal(2, 10_000, DOWN)) == []
    assert judge(signal(2, 0), signal(1, 10_000, DOWN)) == [
        error("1 section", "on section 1", 2, 1),
        error("2 section", "on section 2", 1, 2),
    ]
    assert judge(signal(9, 0)) == judge(signal(2, 0, direction=1)) == [CONFINED]
    assert judge(signal(2, 0), on(2, length=0)) == [MASKED]
    assert judge(signal(2, 0), lost(SECTIONS)) == [HIDDEN]


def test_a_buffer_stop_stands_towards_the_open_end():
    judge = Judge("buffer-stop-at-end", "1-2-3")
    assert judge(buffer_stop(2, 0)) == [warning("1 section", "both ends", 2)]
    assert judge(buffer_stop(9, 0)) == [CONFINED]
    assert judge(buffer_stop(1, 10_001)) == judge("1", buffer_stop(1, 0)) == []
    assert judge(buffer_stop(1, 10_000)) == [warning("1 offset", "0 m from the linked end", 10_000, size=10_000)]
    for length, behind in ((20_000, 10_000), (8000, 5000), (1000, 900)):
        assert judge(on(1, 3, length=length), buffer_stop(1, behind), buffer_stop(3, length - behind)) == []
        before = length - behind - 1
        assert judge(on(3, length=length), buffer_stop(3, before)) == [
            warning("1 offset", f"stands {before / 100} m", before, size=behind + 1)
        ]


def reach(kind, phrase, size):
    return [kind("1/1 signal", phrase, 1, related="1 section", size=size)]


def test_a_train_comes_from_a_balise_to_its_signal():
    judge, main = Judge("balise-before-signal", "1-2-3"), balise(2, 3000, MAIN, 1)
    assert judge(balise(1, 0)) == judge(balise(1, 0, MAIN)) == [NOT_APPLICABLE]
    assert (
        judge(main, signal(2, 3000))
        == judge(main, signal(3, 0))
        == judge(balise(2, 10_000, MAIN, 1), signal(2, 10_000))
        == []
    )
    assert judge(main, signal(2, 2999)) == reach(error, "0.01 m behind", 1)
    assert (
        judge(main, signal(1, 9000))
        == judge("1-2-3-1", main, signal(1, 9000), signal(3, 0))
        == reach(error, "40 m behind", 4000)
    )
    assert judge("1-2-3-1", main, signal(1, 9000)) == []
    # Half way round a ring, the signal counts as ahead.
    assert judge("1-2-3-1", main, signal(3, 8000), signal(3, 0)) == reach(
        warning, "150 m ahead, beyond signal 2", 15_000
    )
    far = on(3, length=60_000), signal(3, 43_001)
    assert judge(main, *far) == reach(warning, "500.01 m ahead", 50_001)
    assert judge(balise(2, 3000, INFILL, 1), *far) == []
    assert judge(balise(2, 3000, MAIN | BaliseBit.DOWN_MAIN, 1), signal(1, 0, DOWN)) == []
    infill = balise(1, 0, INFILL, 1), signal(3, 0)
    assert judge(*infill, on(2, length=990_000)) == []
    assert judge(*infill, on(2, length=990_001)) == reach(error, "no train", 0)
    assert judge("1-2-4-5 1>3 5<3", on(3, length=90_000), balise(1, 0, MAIN, 1), signal(5, 0)) == []


def test_another_signal_between_is_noticed_unless_it_stands_beside_either():
    judge = Judge("balise-before-signal", "1-2-3", balise(1, 3000, MAIN, 1), signal(3, 5000))
    assert judge(signal(1, 3100), signal(3, 4900), signal(2, 0, DOWN), signal(2, 0, UP, SignalBit.SHUNTING)) == []
    for between in (signal(1, 3101), signal(3, 4899), signal(2, 0), signal(2, 10_000)):
        assert judge(between) == reach(warning, "220 m ahead, beyond signal 2", 22_000)


def test_a_balise_is_not_blamed_for_what_cannot_be_seen():
    judge = Judge("balise-before-signal", "1-2 3-4", balise(1, 0, MAIN, 1))
    there, leaves, returns = signal(4, 5), on(2, up_link=8), on(3, down_link=9)
    assert judge(there) == judge(there, leaves, UNSEEN) == judge(there, returns, UNSEEN) == reach(error, "no train", 0)
    assert judge(there, leaves, returns, UNSEEN) == [BEYOND]
    assert judge(there, leaves) == judge(signal(2, 10_001)) == judge(signal(9, 0)) == [MASKED]
    assert judge() == judge(signal(2, 0, DOWN)) == [CONFINED, NOT_APPLICABLE]
    assert judge(UNSEEN) == [BEYOND, NOT_APPLICABLE]
    assert judge(signal(2, 0), balise(1, 5, MAIN, 1, line=9), UNSEEN) == [BEYOND]
    assert judge(signal(2, 0), balise(1, 10_001, MAIN, 1)) == [CONFINED]
    assert judge(lost(BALISES)) == [HIDDEN, NOT_APPLICABLE]
    # The connecting line has a signal of the same id, and that one lies ahead.
    assert judge(there, leaves, beside("8", on(8, down_link=2), signal(8, 5))) == []


def test_a_stop_point_lies_before_its_signal():
    judge = Judge("stop-before-signal", "1-2", on(2, up_stop_points=[5000]))

    def past(kind, size=1, at="2 stop_points.0", actual=5000):
        return [kind(at, f"{size / 100:g} m past signal 1", actual, related="1 offset", size=size)]

    starter = SignalBit.STARTER
    assert judge() == judge(signal(2, 0, DOWN)) == judge(signal(2, 10_001)) == [NOT_APPLICABLE]
    assert judge(lost(SIGNALS)) == [HIDDEN, NOT_APPLICABLE]
    assert (
        judge(signal(2, 5000))
        == judge(signal(2, 0, UP, SignalBit.HOME))
        == judge(signal(2, 0), signal(2, 10_000))
        == []
    )
    assert judge(signal(2, 4999), platform(2)) == judge(signal(2, 4999, UP, starter)) == past(warning)
    assert judge(signal(2, 4999, UP, starter), platform(2)) == past(error)
    assert judge(
        signal(2, 5, DOWN, SignalBit.HOME), on(2, down_reference_points=[5, 4]), on(1, up_stop_points=[1])
    ) == past(error, 1, "2 reference_points.3", 4)
    assert judge(signal(2, 9999), on(2, up_stop_points=[10_001, 10_000])) == [
        warning("2 stop_points.1", "up stop point 2 lies", 10_000, related="1 offset", size=1)
    ]
    earlier = signal(1, 9000, UP, starter)
    assert judge(earlier, platform(1, 2)) == past(error, 6000)
    assert judge(earlier, platform(1, 2), signal(2, 5000)) == []
    assert (
        judge(earlier, platform(1), platform(2, left_id=8))
        == judge(signal(1, 9000), platform(1, 2))
        == [NOT_APPLICABLE]
    )


def test_nothing_lies_behind_a_buffer_stop():
    judge = Judge("before-buffer-stop", "1-2")
    assert judge() == judge(buffer_stop(2, 10_001)) == judge("1-2-3", buffer_stop(2, 5)) == [NOT_APPLICABLE]
    assert judge(buffer_stop(2, 9000), lost(SIGNALS)) == [HIDDEN]
    assert judge(buffer_stop(2, 9000), balise(2, 9000), balise(2, 10_001), balise(1, 9500)) == []
    assert judge(
        buffer_stop(2, 9500),
        buffer_stop(2, 9000),
        buffer_stop(2, 9000),
        on(2, down_stop_points=[9001]),
        balise(2, 10_000),
        signal(2, 9100),
    ) == [
        error("2 stop_points.2", "0.01 m behind", 9001, related="2 offset", size=1),
        error("1/1 offset", "10 m behind", 10_000, related="2 offset", size=1000),
        warning("1 offset", "1 m behind", 9100, related="2 offset", size=100),
    ]
    assert judge("1", buffer_stop(1, 100), balise(1, 99), balise(1, 101)) == [
        error("1/1 offset", "behind", 99, related="1 offset", size=1)
    ]
