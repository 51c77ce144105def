"""The standard's own examples, with the printed values as expectations."""

import pytest

from mapcert.standards.camet04010.codes import BaliseBit, SectionBit, SignalBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from tests.standards.camet04010.judging import check_lines, found, metro

# Figure 5 by tables 4 to 8: up link, down link, switch property, then the up and the down switch with its reverse leg.
# Table 6 has lost the row of C-D: its reverse legs follow from tables 4, 5 and 8.
FIGURE_5 = {
    "1-A": ("A-B", "beyond 1", False, (1, "A-2"), None),
    "A-2": ("beyond 2", "1-A", True, None, None),
    "A-B": ("B-C", "1-A", False, None, None),
    "6-B": ("B-C", "beyond 6", True, None, None),
    "B-C": ("C-D", "A-B", False, None, (2, "6-B")),
    "3-C": ("C-D", "beyond 3", True, None, None),
    "C-D": ("D-4", "B-C", False, (4, "D-5"), (3, "3-C")),
    "D-4": ("beyond 4", "C-D", False, None, None),
    "D-5": ("beyond 5", "C-D", True, None, None),
    "beyond 1": ("1-A", None, False, None, None),
    "beyond 2": (None, "A-2", False, None, None),
    "beyond 3": ("3-C", None, False, None, None),
    "beyond 4": (None, "D-4", False, None, None),
    "beyond 5": (None, "D-5", False, None, None),
    "beyond 6": ("6-B", None, False, None, None),
}
INSIDE = [name for name in FIGURE_5 if "-" in name]


def switch_area():
    line = drafts.Line(id=1, control_level=3)
    named = {name: builder.add_section(line, 5000) for name in FIGURE_5}
    for name, (up, down, is_switch, up_switch, down_switch) in FIGURE_5.items():
        section = named[name]
        section.properties = 0x21 if is_switch else 0x01
        for going, link, switch in ((section.up, up, up_switch), (section.down, down, down_switch)):
            going.link = named[link].id if link else 0
            if switch:
                going.switch, going.reverse_leg = switch[0], named[switch[1]].id
    builder.add_balise(line, named["1-A"], 100)
    builder.add_signal(line, named["beyond 1"], Way.UP)
    builder.end_tracks(line)
    return line, named


def test_the_switch_area_of_tables_4_to_8_is_conformant(tmp_path):
    report = check_lines(tmp_path, switch_area()[0])
    assert (report.verdict, found(report)) == ("conformant", [])


@pytest.mark.parametrize("name", INSIDE)
def test_table_4_is_the_only_right_switch_property(name, tmp_path):
    line, named = switch_area()
    named[name].properties ^= 0x20
    [finding] = check_lines(tmp_path, line).findings
    assert (finding.clause, finding.object) == ("5.3.5.5", f"section {named[name].id}")


@pytest.mark.parametrize("way", Way)
@pytest.mark.parametrize("name", FIGURE_5)
def test_table_5_is_the_only_right_link(name, way, tmp_path):
    line, named = switch_area()
    named[name].going(way).link = named["beyond 2" if name in ("D-4", "beyond 4", "C-D") else "D-4"].id
    assert "links-mutual" in found(check_lines(tmp_path, line))


@pytest.mark.parametrize(("name", "way"), [("1-A", Way.UP), ("B-C", Way.DOWN), ("C-D", Way.UP), ("C-D", Way.DOWN)])
def test_a_link_to_the_reverse_leg_is_rejected(name, way, tmp_path):
    line, named = switch_area()
    going = named[name].going(way)
    going.link, going.reverse_leg = going.reverse_leg, going.link
    assert found(check_lines(tmp_path, line)) == ["switch-property"] * 2


@pytest.mark.parametrize("name", ["1-A", "B-C", "C-D"])
def test_table_8_is_the_only_right_switch_direction(name, tmp_path):
    line, named = switch_area()
    up, down = named[name].up, named[name].down
    up.switch, up.reverse_leg, down.switch, down.reverse_leg = down.switch, down.reverse_leg, up.switch, up.reverse_leg
    assert set(found(check_lines(tmp_path, line))) == {"links-mutual"}


def test_figure_10_a_reverse_leg_may_lie_before_another_toe(tmp_path):
    line, named = switch_area()
    leg = builder.add_section(line, 5000)
    builder.add_switch(named["A-2"], Way.UP, leg, 5)
    leg.properties |= 0x100
    assert found(check_lines(tmp_path, line)) == []


def figure_15():
    """Down trains leave G07, change ends in G03 and stop in G06. The properties are table 11's."""
    line = drafts.Line(id=1, control_level=3)
    g03, g05, g07 = (builder.add_section(line, 15_000, Way.DOWN) for _ in range(3))
    g02, g04, g06, crossover = (builder.add_section(line, 15_000, Way.UP) for _ in range(4))
    for left, right in ((g03, g05), (g05, g07), (g02, g04), (g04, g06)):
        builder.join(left, right)
    builder.add_switch(g03, Way.UP, crossover, 1)
    builder.add_switch(g06, Way.DOWN, crossover, 2)
    for platform in (g07, g06):
        builder.add_platform(platform, "折返站")
    g03.down.stop_points, g03.down.stop_kind = [1000], 1
    for section, properties in ((g07, 0x8000), (g03, 0x20000 + 0x2000 + 0x4000), (g06, 0x10000)):
        builder.add_turn_back(line, [section], properties)
    builder.add_balise(line, g03, 100)
    builder.add_signal(line, g07, Way.DOWN)
    builder.end_tracks(line)
    return line, g03, g06


def test_the_turn_back_of_figure_15_is_conformant(tmp_path):
    report = check_lines(tmp_path, figure_15()[0])
    assert (report.verdict, found(report)) == ("conformant", [])


def test_figure_15_needs_its_stop_points_in_the_directions_of_arrival(tmp_path):
    line, g03, g06 = figure_15()
    g03.up.stop_points, g03.up.stop_kind, g03.down.stop_points, g03.down.stop_kind = [1000], 1, [], 0
    g06.up.stop_points, g06.up.stop_kind = [], 0
    assert found(check_lines(tmp_path, line)) == [
        "platform-stop?",
        *["turn-back-reach?"] * 2,
        "turn-back-stop-in-area?",
        "turn-back-stop-point",
        "turn-back-stop-point?",
    ]


def test_the_samples_turn_back_as_table_11_does():
    assert [area.properties for area in metro().turn_backs[:3]] == [0x8000, 0x26000, 0x10000]


@pytest.mark.parametrize(
    ("table", "bits", "printed", "rejected"),
    [
        ("sections", [SectionBit.UP, SectionBit.UP_TRANSFER], 0x000005, {0x9: "5.3.5.3", 0x7: "5.3.5.2"}),
        ("balises", [BaliseBit.UP_PRECISE_STOP, BaliseBit.DOWN_PRECISE_STOP], 0x0003, {0x203: "5.5.2"}),
        (
            "signals",
            [SignalBit.STARTER, SignalBit.PROTECTING_STARTER, SignalBit.SWITCH_PROTECTION],
            0x000E,
            {0x6: "5.6.3", 0xC: "5.6.3"},
        ),
    ],
    ids=["5.3.5.1", "5.5.2.1", "5.6.3.1"],
)
def test_the_printed_sums(table, bits, printed, rejected, tmp_path):
    assert sum(bits) == printed
    line = builder.stub_line(1)
    for value, clauses in ((printed, []), *((value, [clause]) for value, clause in rejected.items())):
        getattr(line, table)[0].properties = value
        assert [finding.clause for finding in check_lines(tmp_path, line).findings] == clauses


def test_the_sum_in_5_4_3_1_contradicts_table_10_and_the_message_says_so(tmp_path):
    line = metro()
    line.turn_backs[0].properties = 0x000005
    [finding] = check_lines(tmp_path, line).findings
    assert (finding.severity, "5.4.3.1" in finding.message) == ("error", True)
