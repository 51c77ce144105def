"""The line record, and lines against each other."""

from mapcert.standards.camet04010.codes import NOWHERE
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.read.files.tables import CIS, SECTIONS, STACKS, ZCS
from tests.standards.camet04010.sketching import (
    BEYOND,
    CONFINED,
    HIDDEN,
    MASKED,
    NOT_APPLICABLE,
    UNSEEN,
    Judge,
    balise,
    beside,
    devices,
    error,
    header,
    lost,
    on,
    signal,
    warning,
)


def stacks(*kinds):
    return header(stacks=[drafts.Stack(device_kind=kind) for kind in kinds])


def test_the_line_record_agrees_with_itself_and_its_sections():
    judge = Judge("line-number", "1-2")
    assert judge() == judge(header(id=0)) == judge(on(1, line=2)) == judge(on(1, 2, line=0)) == []
    assert judge(header(id=2)) == [error("2 id", "give line 1", 2, 1)]
    assert judge(lost(SECTIONS)) == [HIDDEN]
    judge = Judge("connecting-lines")
    assert judge() == [NOT_APPLICABLE]
    assert judge(header(connecting_lines=[2, 1, 2])) == [
        error("1 connecting_lines.1", "itself", 1),
        warning("1 connecting_lines.2", "twice", 2),
    ]
    assert judge(header(id=2, connecting_lines=[1, 2])) == []
    judge = Judge("door-windows")
    assert judge(header(ato_door_window=50)) == judge(header(atp_door_window=0)) == []
    assert judge(header(ato_door_window=2, atp_door_window=1)) == [warning("1 ato_door_window", "of 2 cm", 2, size=1)]


def test_each_kind_of_device_has_one_protocol_stack():
    judge = Judge("device-kind-count", "1", devices(1))
    assert judge() == []
    assert judge(stacks(1)) == [error("1 num_stacks", "N_Type is 1", 1, 4, size=3)]
    assert judge(lost(ZCS)) == [HIDDEN]
    judge = Judge("stack-per-kind")
    assert judge() == [NOT_APPLICABLE]
    assert judge(devices(1), stacks(1, 4, 5)) == [error("1 num_cis", "CI records", "CI")]
    assert judge(devices(1), lost(STACKS)) == [HIDDEN]
    judge = Judge("stack-kind", "1", devices(1))
    assert judge(stacks(0, 2, 7, 8)) == [warning(f"{kind} device_kind", "reserved", kind) for kind in (2, 7)]
    assert judge(stacks(1, 1)) == [error("ZC device_kind", "earlier", related="ZC")]
    assert judge(header(cis=[])) == [warning("CI device_kind", "no such device")]
    assert judge(lost(CIS)) == [HIDDEN]


def test_ids_are_unique_in_the_network():
    judge = Judge("section-unique-in-network", "1-2")
    assert judge() == [NOT_APPLICABLE]
    assert judge(beside("3")) == []
    assert judge(beside("2-3")) == [error("2 id", "line 1", related="2 id")]
    assert judge(beside("3", lost(SECTIONS))) == [BEYOND, HIDDEN]
    assert Judge("zc-unique-in-network")(devices(0), beside("3", devices(0))) == []
    judge = Judge("device-ids-at-border", "1", devices(0, 1, 2))
    assert judge(beside("3", devices(0, 2, 3))) == [warning("2 id", "line 1", related="2 id")]
    judge = Judge("line-unique")
    assert judge(beside("3")) == []
    assert judge(beside("3", number=1)) == [error("1 id", "same line", 1, related="1 id")]


def test_a_border_is_stated_from_both_sides():
    alone = header(connecting_lines=[])
    judge = Judge("lines-mutual")
    assert judge(beside("3")) == []
    assert judge(beside("3", alone)) == [error("2 connecting_lines", "line 1", 1, related="1 connecting_lines")]
    judge = Judge("border-links", "1-2", on(2, up_link=3))
    assert judge(beside("3", on(3, down_link=2))) == judge(beside("3", on(3, down_link=2), alone)) == []
    assert judge(beside("3"), on(2, up_link=9, down_reverse_leg=3)) == [
        error("2 reverse_legs.1", "no up link", 3, related="3 up_link")
    ]
    assert judge(beside("3", alone), alone) == [error("2 up_link", "line 2, which is not named", 3)]


def test_every_record_gives_its_line_and_lies_on_its_section():
    judge = Judge("signal-line")
    assert judge(signal(1, 0, line=2), header(connecting_lines=[2])) == [error("1 line", "is 2", 2, 1)]
    assert judge(signal(1, 0, line=0)) == [CONFINED]
    assert judge(signal(1, 0, line=2), header(id=0)) == [MASKED]
    assert Judge("balise-line")(UNSEEN, balise(1, 0, line=9), balise(1, 0, line=8)) == [
        error("8/2 line", "neither", 8, 1)
    ]
    judge = Judge("signal-position")
    assert judge(signal(1, 10_000), signal(1, 10_001), signal(9, 0)) == [
        error("2 offset", "beyond", 10_001, "0 to 10000", size=1),
        error("3 section", "section 9", 9),
    ]
    assert judge(signal(0, 0)) == judge(signal(1, NOWHERE)) == [CONFINED]
    assert judge(signal(1, 5), on(1, length=0)) == [MASKED]
    assert Judge("signal-unique")(signal(1, 0, id=0), signal(1, 0, id=0), signal(1, 0), signal(1, 0, id=3)) == [
        error("3 id", "earlier", related="3 id")
    ]


def test_values_are_in_their_ranges():
    judge = Judge("line-values", "1", signal(1, 0), balise(1, 0))
    assert judge(header(rollback_distance=1), stacks(*range(7))) == judge(header(rollback_distance=65534)) == []
    assert judge(header(rollback_distance=0), stacks(*range(8))) == [
        error("1 rollback_distance", "is 0", 0, "1 to 65534"),
        error("1 num_stacks", "is 8", 8, "0 to 7"),
    ]
    assert Judge("protocol-stack-values")(stacks(0, 1, 7, 8)) == [
        error(f"{kind} device_kind", f"is {kind}", kind, "1 to 7") for kind in (0, 8)
    ]
    assert Judge("section-values")(on(1, takeover_zcs=[(2, 0x55), (3, 1)])) == [
        error("1 takeover_zc_directions.1", "is 0x01", "0x01", "one of 0x00, 0x55, 0xAA")
    ]
