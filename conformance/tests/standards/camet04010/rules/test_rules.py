"""Rules at their boundaries, and what each fault must not set off besides."""

from copy import deepcopy

import pytest

from mapcert.core.interface.fault import Evidence, Inapplicable
from mapcert.make.specimen import Specimen, sample
from mapcert.standards.camet04010 import STANDARD
from mapcert.standards.camet04010.make import builder, drafts, samples
from tests.checking import check_specimen, result_of
from tests.standards.camet04010.judging import check_lines, edge_case, found, metro

# These break two clauses at once.
TWO_FINDINGS = {
    "nowhere-to-change-ends",
    "link-unanswered",
    "stack-for-an-absent-kind",
    "stack-missing",
    "two-stacks-of-one-kind",
}


@pytest.mark.parametrize("fault", STANDARD.faults, ids=lambda fault: fault.name)
def test_one_cause_gives_one_finding(fault, tmp_path):
    report = check_specimen(sample(STANDARD, fault=fault), tmp_path)
    assert len(report.findings) == (2 if fault.name in TWO_FINDINGS else 0 if fault.undecided else 1), found(report)


@pytest.mark.parametrize("name", samples.EDGE_CASES)
@pytest.mark.long
def test_a_fault_planted_in_any_map_trips_its_rule_or_does_not_apply(name, tmp_path):
    missed = []
    for fault in STANDARD.faults:
        draft = samples.EDGE_CASES[name]()
        try:
            specimen = Specimen(STANDARD, draft, fault.plant(draft) or Evidence())
        except Inapplicable:
            continue
        report = check_specimen(specimen, tmp_path / fault.name)
        if (
            fault.rule.id not in {rule.id for rule in report.rules if rule.count or rule.undecided}
            or report.verdict != fault.verdict
        ):
            missed.append((fault.name, found(report)))
    assert missed == []


@pytest.mark.parametrize("size", [*range(1, 16), 25, 100])
def test_a_sample_has_the_sections_asked_for_and_no_finding(size, tmp_path):
    [line] = samples.build(size, size).lines
    assert (len(line.sections), found(check_lines(tmp_path, line))) == (size, [])


def platform(line):
    return line.sections[4].platform


def section(line):
    return line.sections[0]


def edit(part, **values):
    def change(line):
        for name, value in values.items():
            setattr(part(line), name, value)

    return pytest.param(change, id=",".join(f"{name}={value!r:.24}" for name, value in values.items()))


def cases(expected, *edits):
    return [pytest.param(each.values[0], expected.split(), id=each.id) for each in edits]


def header(line):
    return line


def first(table):
    return lambda line: getattr(line, table)[0]


def piece(array):
    return lambda line: getattr(section(line), array)[0]


def going_up(index):
    return lambda line: line.sections[index].up


def going_down(index):
    return lambda line: line.sections[index].down


ZERO_IS_INVALID = ("top_speed", "stop_window", "atp_door_window", "ato_door_window", "rollback_speed")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        *cases(
            "",
            edit(header, rollback_distance=65534, control_level=3),
            edit(platform, up_dwell=15, down_dwell=1800, left_screen_door=0),
            edit(platform, station_name="北京西站南口"),
            edit(piece("speed_limits"), speed=0),
            edit(section, zc=0, ci=0, ats=0, destination="0000"),
            edit(going_up(4), stop_points=[11_900, 11_100], stop_kind=3),
            edit(going_down(5), stop_points=[100, 900]),
            edit(going_down(0), stop_kind=1, stop_points=[2000]),
            edit(going_up(9), stop_points=[500], reference_points=[500]),
            edit(section, neutral_zones=[drafts.NeutralZone(0, 5), drafts.NeutralZone(5, 5)]),
        ),
        *cases(
            "line-values",
            *(edit(header, **{name: 0}) for name in ZERO_IS_INVALID),
            edit(header, rollback_distance=65535),
            edit(header, control_level=0),
        ),
        *cases("section-values", edit(section, length=0), edit(section, properties=0), edit(going_up(4), stop_kind=4)),
        *cases("section-values", edit(section, properties=0x1141), edit(section, properties=0x80141)),
        *cases("slot-values", edit(piece("speed_limits"), speed=255), edit(piece("gradients"), slope=-128)),
        *cases("slot-values", edit(piece("curves"), radius=0), edit(piece("gradients"), length=0)),
        *cases("pieces-tile", edit(section, length=99_999), edit(piece("tunnels"), start=1)),
        *cases("platform-values", edit(platform, down_dwell=1801), edit(platform, door_side=4)),
        *cases("platform-values", edit(platform, up_door_sequence=0)),
        *cases("station-name", edit(platform, station_name="\udc81"), edit(platform, station_name="西站\nx")),
        *cases("door-side", edit(platform, left_id=0)),
        *cases("door-sequence door-sequence", edit(platform, door_side=3, right_id=7)),
        *cases("stop-points", edit(going_down(5), stop_points=[900, 100]), edit(going_up(4), stop_points=[9000, 9000])),
        *cases("stop-kind", edit(going_down(4), stop_kind=2)),
        *cases("gradient-plausible?", edit(piece("gradients"), slope=-127)),
        *cases("operating-direction-runs-on?", edit(section, operating_direction=0xAA)),
        *cases("platform-stop?", edit(going_up(4), stop_points=[900, 100])),
        *cases("air-shafts", edit(section, air_shafts=[99_999])),
        *cases("neutral-zones", edit(section, neutral_zones=[drafts.NeutralZone(100, 99_999)])),
        *cases("flood-gates?", edit(section, flood_gates=[drafts.FloodGate(100, 1, 0xFFFF)])),
        *cases("balise-values", edit(first("balises"), id=16384), edit(first("balises"), properties=0x400)),
        *cases("balise-values", edit(first("balises"), line=0), edit(first("balises"), offset=0xFFFFFFFF)),
        *cases("listed-balises", edit(first("balises"), id=500), edit(first("balises"), section=1_000_002)),
        *cases("slot-values", edit(piece("balises"), id=16384), edit(piece("balises"), line=0)),
        *cases("signal-values", edit(first("signals"), direction=0), edit(first("signals"), properties=0x1000)),
        *cases("protocol-stack-values", edit(first("stacks"), sai_sequence_gap=0)),
        *cases("section-owners", edit(first("atss"), id=7)),
        *cases("turn-back-count", edit(first("turn_backs"), sections=[])),
        *cases("turn-back-sections", edit(first("turn_backs"), sections=[1_000_001, 1_000_005])),
    ],
)
def test_one_edit(change, expected, tmp_path):
    line = metro()
    line.turn_backs[-1].properties |= 0x10000
    change(line)
    assert found(check_lines(tmp_path, line)) == expected


def test_a_gradient_of_no_length_is_allowed_only_first_and_at_a_down_balloon_boundary(tmp_path):
    [line] = edge_case("balloon-loops")
    up_leg, down_leg = line.sections[1], line.sections[3]
    up_leg.gradients.insert(0, drafts.Gradient(0, 0))
    down_leg.gradients.append(drafts.Gradient(down_leg.length, 0))
    assert found(check_lines(tmp_path, line)) == ["slot-values"] * 2


def test_a_turn_back_area_may_cross_a_balloon_boundary(tmp_path):
    [line] = edge_case("balloon-loops")
    for pair in (line.sections[1:3], line.sections[3:5]):
        builder.add_turn_back(line, pair, 0x4000)
    assert found(check_lines(tmp_path, line)) == []


def test_a_reversed_takeover_direction_on_a_ring_is_right_too(tmp_path):
    [line] = edge_case("ring")
    line.sections[0].takeover_zcs[0].direction = 0x55
    assert found(check_lines(tmp_path, line)) == []


def test_ids_of_a_missing_neighbour_are_not_checked_and_are_errors_without_one(tmp_path):
    west, east = edge_case("two-lines")
    rules = ("links-exist", "takeover-exists", "takeover-direction", "border-links", "lines-mutual")
    alone, together = check_lines(tmp_path, west), check_lines(tmp_path, west, east)
    assert (alone.verdict, {result_of(alone, rule).status for rule in rules}) == ("conformant", {"not-checked"})
    assert {result_of(together, rule).status for rule in rules} == {"passed"}
    west.connecting_lines = []
    assert found(check_lines(tmp_path, west)) == ["balise-line", "links-exist", "takeover-exists", "takeover-exists"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda west, east: setattr(east.sections[0].down, "link", west.sections[0].id), {"border-links"}),
        (lambda west, east: setattr(east.sections[0].down, "link", 77), {"links-exist"}),
        (lambda west, east: setattr(west.sections[1].takeover_atss[0], "direction", 0xAA), {"takeover-direction"}),
        (lambda west, east: setattr(west.sections[1].takeover_zcs[0], "id", 77), {"takeover-exists"}),
        (lambda west, east: setattr(east, "crc16_variant", "kermit"), {"crc-uniform"}),
        (lambda west, east: setattr(east.msss[0], "id", west.msss[0].id), set()),
    ],
)
def test_across_a_border(change, expected, tmp_path):
    lines = edge_case("two-lines")
    change(*lines)
    assert set(found(check_lines(tmp_path, *lines))) == expected


def test_changes_since_the_previous_release_are_listed_by_object(tmp_path):
    before = metro()
    after = deepcopy(before)
    after.sections.reverse()
    check_lines(tmp_path / "before", before)
    same = check_lines(tmp_path / "after", after, previous=tmp_path / "before")
    assert (found(same), [change for file in same.changes for change in file.listed]) == ([], [])
    after.sections[0].speed_limits[0].speed = 25
    after.msss[0].id = 5
    report = check_lines(tmp_path / "after", after, previous=tmp_path / "before")
    assert (report.verdict, found(report)) == ("conformant", ["version-follows-data?"])
    assert [(change.object, change.what, change.fields) for change in report.changes[0].listed] == [
        ("section 1000012", "changed", ("speed_limits",)),
        ("MSS 5", "added", ()),
        ("MSS 1000001", "removed", ()),
    ]
    after.version_y += 1
    assert found(check_lines(tmp_path / "after", after, previous=tmp_path / "before")) == []


def test_a_damaged_previous_release_is_not_compared(tmp_path):
    check_lines(tmp_path / "before", metro(2))
    old = tmp_path / "before" / "line1.bin"
    old.write_bytes(old.read_bytes()[:3000])
    report = check_lines(tmp_path / "after", metro(2), previous=old)
    assert (report.changes, result_of(report, "version-follows-data").status) == ((), "not-checked")


def test_the_schematic_is_to_scale_and_joins_a_crossover_to_both_toes(tmp_path):
    line = metro()
    shapes = {shape.object: shape.points for shape in check_lines(tmp_path, line, draw=True).picture.shapes}
    tail, platform, crossover = (shapes[f"section {line.sections[index].id}"] for index in (0, 5, 6))
    assert tail[-1][0] - tail[0][0] == line.sections[0].length / 100
    assert (crossover[0], crossover[-1]) == (tail[-1], platform[0])
    assert tail[0][1] != platform[0][1]
    assert len(shapes) == sum(map(len, (line.sections, line.turn_backs, line.balises, line.signals, line.buffer_stops)))


def test_the_two_sides_of_a_balloon_loop_meet_in_one_point(tmp_path):
    [line] = edge_case("balloon-loops")
    shapes = {shape.object: shape.points for shape in check_lines(tmp_path, line, draw=True).picture.shapes}
    up_normal, up_reverse, down_normal, down_reverse = (shapes[f"section {leg.id}"] for leg in line.sections[1:])
    assert (up_normal[-1], down_normal[0]) == (up_reverse[-1], down_reverse[0])
