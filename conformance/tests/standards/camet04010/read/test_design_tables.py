"""What design tables are taken to say, and where they are laid on the map."""

from math import inf

import pytest

from mapcert import CannotRun
from mapcert.standards.camet04010.codes import STRAIGHT
from mapcert.standards.camet04010.read.design.chain import Chain
from mapcert.standards.camet04010.read.design.laying import lay, passed_over
from mapcert.standards.camet04010.read.design.placing import by_content
from tests.standards.camet04010.designing import design_of
from tests.standards.camet04010.sketching import DOWN, on, read, signal, sketch

SPEEDS, SLOPES, CURVES = "起点里程,终点里程,限速", "起点里程,终点里程,坡度", "起点里程,终点里程,曲线半径"
LONG_CHAIN = "断链前里程,断链后里程;200,100"


def test_chain_breaks_shift_what_follows():
    chain = Chain([(500, 700), (200, 100)])
    assert [chain.distances(at) for at in (99, 100, 200, 201, 500, 501, 699, 700)] == [
        [99],
        [100, 200],
        [200, 300],
        [301],
        [600],
        [],
        [],
        [600],
    ]
    assert [chain.name(at) for at in (-1, 0, 200, 201, 100_000_000)] == [
        "K0-000.01",
        "K0+000.00",
        "K0+002.00",
        "K0+001.01",
        "K1000+001.00",
    ]


@pytest.mark.parametrize(
    ("tables", "stretches"),
    [
        ([f"{SPEEDS};0,30,80;10,20,60;40,50,70km/h;50,60,"], [(0, 10, 80), (10, 20, 60), (20, 30, 80), (40, 50, 70)]),
        ([f"{SLOPES};20,10,3;20,30,-0.5%"], [(10, 20, -3), (20, 30, -5)]),
        ([f"{SPEEDS};20,10,30"], [(10, 20, 30)]),
        ([f"{SLOPES},方向;0,10,-3,上坡;10,20,3,下坡"], [(0, 10, 3), (10, 20, -3)]),
        (
            [f"{CURVES};0,1,-300;2,3,0;3,4,;5,6,R=500cm"],
            [(0, 1, 30_000), (1, 2, STRAIGHT), (2, 3, STRAIGHT), (3, 4, STRAIGHT), (4, 5, STRAIGHT), (5, 6, 500)],
        ),
        (["起点里程,限速;0,80;10,60"], [(0, 10, 80), (10, inf, 60)]),
        (["起点里程,限速;5,80"], [(5, inf, 80)]),
        (["起点里程,坡长,坡度;30,20,1;10,10,2"], [(0, 10, -2), (10, 30, -1)]),
        (["起点里程,坡长,坡度;10,20,1;0,10,2"], [(0, 10, 2), (10, 30, 1)]),
        (["起点里程,坡长,坡度;10,20,1"], [(10, 30, 1)]),
        # Chainages from 100 to 200 m occur twice, and the order of the rows tells which is meant.
        ([f"{SPEEDS};0,150,80;150,150,60;150,300,70", LONG_CHAIN], [(0, 150, 80), (150, 250, 60), (250, 400, 70)]),
        (["起点里程,限速;0,80;150,60;150,70", LONG_CHAIN], [(0, 150, 80), (150, 250, 60), (250, inf, 70)]),
        (["起点里程,限速;150,60;150.01,70", LONG_CHAIN], [(150, 150.01, 60), (150.01, inf, 70)]),
        (["起点里程,终点里程,坡长,坡度;0,150,250,1", LONG_CHAIN], [(0, 250, 1)]),
    ],
)
def test_rows_become_stretches_in_order(tables, stretches, tmp_path):
    [plan], doubts = design_of(tmp_path, *tables)
    [found] = plan.profiles.values()
    assert ([(each.start / 100, each.end / 100, each.value) for each in found], doubts) == (stretches, [])


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ([f"{SPEEDS};0,10,80;,20,60"], "chainage is missing"),
        ([f"{SPEEDS};0,150,80", "断链前里程,断链后里程;100,200"], "150 lies inside a chain break"),
        ([f"{SLOPES};0,10,1;9,20,2"], "row 3.*overlaps row 2"),
        (["区段编号,起点里程,终点里程;G1,0,10"], "G1 is not a section's id"),
        (["信号机编号,里程,方向;1,0,东"], "东 is neither"),
    ],
)
def test_a_row_that_makes_no_sense_is_refused(tables, reason, tmp_path):
    with pytest.raises(CannotRun, match=reason):
        design_of(tmp_path, *tables)


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("起点里程,限速;10,80;0,60", "from row 2 of design.csv fall"),
        (f"{SLOPES},半径;0,10,1,3000", "radii at row 2"),
        ("名称,里程;A,10", "table at row 2"),
        (f"{SPEEDS};10,10,80", "No row of a table"),
        (SPEEDS, "no rows"),
        (f"说明,备注,1;说明,备注,2;{SPEEDS};0,10,80", "2 rows of design.csv, from row 1"),
        (f"{SPEEDS},下行限速;0,10,80,70", "下行限速 in row 1"),
    ],
)
def test_what_is_not_understood_is_said(table, doubt, tmp_path):
    [said] = design_of(tmp_path, table).doubts
    assert doubt in str(said)


def test_sections_and_spots_are_read(tmp_path):
    [plan], _doubts = design_of(
        tmp_path, "区段编号,起点里程,终点里程;0x1F,0,10;12.0,10,20", "信号机编号,里程,方向;1.0,5,下行;2,6,双向"
    )
    assert [each[:3] for each in plan.sections] == [(0, 1000, 31), (1000, 2000, 12)]
    assert [each[:3] for each in plan.spots["signal"]] == [("1", [500], DOWN), ("2", [600], None)]
    for name, thing, key in (
        ("应答器.csv", "balise", "chainage"),
        ("信号机-车站.csv", "signal", "chainage"),
        ("stops.csv", "station", "stop"),
    ):
        [plan], _doubts = design_of(tmp_path, "名称,里程;A,10", name=name)
        assert {kind: [spot.key for spot in spots] for kind, spots in plan.spots.items()} == {thing: [key]}


@pytest.mark.parametrize(
    ("table", "owners"),
    [
        (f"1号线上行;{SPEEDS};0,1,80;{SPEEDS};1,2,70", [(1, "上行", 2)]),
        (f"2号线上、下行;{SPEEDS};0,1,80", [(None, "上下行", 1)]),
        (f"line1 右线;{SPEEDS};0,1,80", [(1, "右线", 1)]),
        (f"上行和下行;{SPEEDS};0,1,80", [(None, "", 1)]),
        (f"左线和右线;{SPEEDS};0,1,80", [(None, "", 1)]),
        (f"线路编号,线别,{SPEEDS};3号线,left,0,1,80", [(3, "左线", 1)]),
        (f"线别,{SPEEDS};上行,0,1,80;,1,2,70;下行,0,1,80;,1,2,70", [(None, "上行", 2), (None, "下行", 2)]),
        (f"线别,{SPEEDS};上行,0,1,80;下行,0,1,80;,1,2,70", [(None, "上行", 2), (None, "下行", 2), (None, "", 1)]),
        (f"线别,{SPEEDS};侧线,0,1,80;,1,2,70;岔线,0,1,80", [(None, "侧线", 1), (None, "", 1), (None, "岔线", 1)]),
        (f"方向,{SPEEDS};下行,0,1,80", [(None, "下行", 1)]),
    ],
)
def test_rows_are_given_to_their_line_and_track(table, owners, tmp_path):
    plans = design_of(tmp_path, table).plans
    assert [(plan.line, plan.track, sum(map(len, plan.profiles.values()))) for plan in plans] == owners


def placed(placement):
    return {section.id: (at.left / 100, at.sign) for section, at in placement.items()}


def signals(*metres, named=False):
    return "信号机编号,里程;" + ";".join(f"{'' if named else 'S'}{index},{at}" for index, at in enumerate(metres, 1))


SIGNALS_AT = signal(1, 1000), signal(1, 4000), signal(2, 1000), signal(3, 3000)
RISING, FALLING = {1: (500, 1), 2: (600, 1), 3: (700, 1)}, {1: (800, -1), 2: (700, -1), 3: (600, -1)}


@pytest.mark.parametrize(
    ("table", "fits"),
    [
        (signals(510, 540, 610, 730), [(4, RISING)]),
        (signals(790, 760, 690, 570), [(4, FALLING)]),
        (signals(510, 540, 610, 731), [(4, RISING)]),
        (signals(510, 540, 610, 731.01), []),
        (signals(510, 540, named=True), [(2, RISING)]),
        (signals(510, named=True), []),
        # Two nameless places are enough where they make the track start at 0.
        (signals(11, 41), [(2, {1: (1, 1), 2: (101, 1), 3: (201, 1)})]),
        (signals(11.01, 41.01), []),
        (signals(290, 260), [(2, {1: (300, -1), 2: (200, -1), 3: (100, -1)})]),
        (signals(10), []),
        (f"{SPEEDS};500,800,80", [(2, RISING)]),
        (f"{SPEEDS};500,801.01,80", []),
        # More than a third of the places on the track must meet, and half of all must lie on it.
        (signals(510, 540, 550, 565, 800, named=True), [(2, RISING)]),
        (signals(510, 540, 550, 565, 800, 500, named=True), []),
        (signals(510, 540, 2000, 3000, named=True), [(2, RISING)]),
        (signals(510, 540, 2000, 3000, 4000, named=True), []),
    ],
)
def test_a_design_is_laid_where_enough_of_it_meets_the_map(table, fits, tmp_path):
    [plan], _doubts = design_of(tmp_path, table)
    assert [(votes, placed(at)) for votes, at in by_content(plan, read(sketch("1-2-3", *SIGNALS_AT)).lines)] == fits


@pytest.mark.parametrize(
    ("plan", "rows", "more", "expected"),
    [
        ("1-2-3", "2,600,700", [], RISING),
        ("1-2-3", "2,600,", [], RISING),
        ("1-2-3", "2,700,600", [], FALLING),
        ("1-2-3", "1,700,800;2,600,700", [], FALLING),
        ("1-2-3", "2,700,600;3,800,700", [], RISING),
        # One row runs as it is written, unless far more places meet the other way.
        ("1-2-3", "2,600,700", [signals(790, named=True)], RISING),
        ("1-2-3", "2,600,700", [signals(791, 759, named=True)], FALLING),
        ("1-2-3", "2,600,700", [signals(790, 761.01, named=True)], RISING),
        ("1-2-3", "2,600,700", [signals(790, 760, 690, 730, named=True)], RISING),
        ("1-2-3-1", "2,0,100", [f"{SPEEDS};0,300,80"], {1: (200, 1), 2: (0, 1), 3: (100, 1)}),
        ("1-2-3-1", "1,200,300", [f"{SPEEDS};0,300,80"], {1: (200, 1), 2: (0, 1), 3: (100, 1)}),
    ],
)
def test_a_table_of_sections_places_whole_tracks(plan, rows, more, expected, tmp_path):
    plans = design_of(tmp_path, f"区段编号,起点里程,终点里程;{rows}", *more).plans
    assert placed(lay(plans[0], plans, read(sketch(plan, *SIGNALS_AT)).lines).placement) == expected


def test_short_tracks_beside_the_main_one_are_sidings(tmp_path):
    def laid(plan, rows, *steps):
        plans = design_of(tmp_path, f"区段编号,起点里程,终点里程;1,0,100{rows}", f"{SPEEDS};0,150,80;150,170,70").plans
        return lay(plans[0], plans, read(sketch(plan, *steps)).lines)

    for plan, start, length, sidings in (
        ("1-2 1>3", 100, 9999, {3}),
        ("1-2 1>3", 100, 10_000, set()),
        ("1-2 3", 100, 9999, set()),
        ("1-2 2>3", 200, 9999, set()),
        ("1-2 1<3", -50, 5000, set()),
    ):
        designed = laid(plan, f";3,{start},{start + length / 100}", on(3, length=length))
        assert {section.id for section in designed.sidings} == sidings
    for length, missed in ((10_000, []), (10_001, [10_001])):
        designed = laid("1-2 3", "", on(3, length=length))
        assert [track.length for track in passed_over(designed, [designed])] == missed
        assert designed.agreed() == 15_000
