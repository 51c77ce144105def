"""The rules on design tables, at their tolerances."""

import pytest

from mapcert.standards.camet04010.codes import STRAIGHT
from mapcert.standards.camet04010.read.design.laying import lay
from mapcert.standards.camet04010.read.files.tables import SIGNALS
from tests.standards.camet04010.designing import design_of
from tests.standards.camet04010.sketching import (
    CONFINED,
    DOWN,
    ELSEWHERE,
    HIDDEN,
    NOT_APPLICABLE,
    UNDECIDED,
    Judge,
    error,
    lost,
    on,
    platform,
    read,
    signal,
    sketch,
    warning,
)

SECTION_ROWS, SPEEDS = "区段编号,起点里程,终点里程", "起点里程,终点里程,限速"


@pytest.fixture
def against(tmp_path):
    """The track starts at chainage 0, unless the table is one of sections."""

    def run(rule, table, *steps, plan="1-2-3", rows="1,0,100"):
        plans = design_of(tmp_path, f"{SECTION_ROWS};{rows}", *filter(None, [table])).plans
        return Judge(f"design-{rule}").outcomes([lay(plans[0], plans, read(sketch(plan, *steps)).lines)])

    return run


def row(name):
    return f"{name} of the design"


def test_sections_have_the_lengths_and_neighbours_of_the_design(against):
    assert against("sections", "", rows="1,0,101;2,102,201;3,201,") == []
    assert against("sections", "", rows="1,0,101.01") == [
        error("1 length", "101.01 m", 10_000, 10_101, row("section 1"))
    ]
    apart = "1,0,100;2,101.01,201.01"
    assert against("sections", "", rows=apart) == [
        error("1 up_link", "1.01 m away", 2, related=row("section 1"), size=101)
    ]
    assert against("sections", "", rows=apart, plan="1-2-1") == against("sections", "", rows=apart, plan="1)2") == []


def test_a_stretch_that_differs_is_one_finding(against):
    def differs(section, start, end, planned="60"):
        return error(
            f"{section} speed_limits.0.speed",
            f"from K0+{start:06.2f} to K0+{end:06.2f}",
            80,
            planned,
            row(f"section {section}"),
            size=round(100 * (end - start)),
        )

    assert against("speeds", "") == [NOT_APPLICABLE]
    assert against("speeds", f"{SPEEDS};0,300,80.9") == against("speeds", f"{SPEEDS};0,299,80;299,300,60") == []
    assert against("speeds", f"{SPEEDS};0,1,60;1,300,80") == against("speeds", f"{SPEEDS};0,1,60;2,300,80") == []
    assert against("speeds", f"{SPEEDS};0,1,60;2.01,300,80") == [differs(1, 0, 1)]
    assert against("speeds", f"{SPEEDS};0,9,80;10,11,60") == []
    assert against("speeds", f"{SPEEDS};0,9,80;10.01,11,79") == [differs(1, 10.01, 11, "79")]
    assert against("speeds", f"{SPEEDS};50,150,60;150.01,250,60") == [differs(1, 50, 250)]
    assert against("speeds", f"{SPEEDS};50,150,60;150.02,250,60") == [differs(1, 50, 150), differs(2, 150.02, 250)]
    assert against("speeds", f"{SPEEDS};100,200,60") == [differs(2, 100, 200)]
    assert against("speeds", f"{SPEEDS};0,300,80", on(2, speed_limits=[])) == [CONFINED]
    for rows in ("299.99,400,80", "K0-100,0.01,80"):
        assert against("speeds", f"{SPEEDS};{rows}") == [ELSEWHERE, UNDECIDED]
    assert against("speeds", f"{SPEEDS};299.98,400,80") == against("speeds", f"{SPEEDS};K0-100,0.02,80") == []
    assert against("speeds", "起点里程,限速;0,80;400,60") == []


def test_merged_gradients_and_rounded_radii_are_allowed_for(against):
    table = "起点里程,终点里程,坡度;50,100,2"
    for count, kind in ((31, error), (32, warning)):
        pieces = on(1, gradients=[*((at, 1) for at in range(count - 1)), (count - 1, 10_001 - count)])
        assert against("gradients", table, pieces) == [
            kind(f"1 gradients.{count - 1}.slope", "has 0‰", 0, "2", row("section 1"), size=5000)
        ]
    table = "起点里程,终点里程,曲线半径;0,100,300"
    assert against("curves", table, on(1, curves=[(0, 10_000, 30_099)])) == []
    assert against("curves", table) == [
        error("1 curves.0.radius", "straight track", STRAIGHT, "30000", row("section 1"), size=10_000)
    ]
    assert (
        against(
            "curves",
            f"{table};100,200,0",
            on(1, curves=[(0, 10_000, 30_099)]),
            on(2, curves=[(0, 100, 30_099), (100, 9900)]),
        )
        == []
    )


def test_rows_without_a_track_may_be_those_of_the_other_one(against):
    slower = on(2, speed_limits=[(0, 10_000, 70)])
    assert against("speeds", f"{SPEEDS};0,100,80", slower, plan="1 2", rows="1,0,100;2,0,100") == [
        warning("2 speed_limits.0.speed", "70 km/h", 70, "80", row("section 2"), size=10_000),
        UNDECIDED,
    ]


def test_stations_have_their_platforms_and_stop_points(against):
    station = platform(2), on(2, up_stop_points=[5000])
    stops, centres, vague = "车站名称,停车点里程", "车站名称,中心里程", "车站名称,里程"

    def moved(size, section=2):
        return [
            error(
                f"{section} stop_points.0", f"{size / 100:g} m from", 5000, related=row(f"section {section}"), size=size
            )
        ]

    def renamed(kind):
        return [kind("2 platform.station_name", "is A", "A", related=row("section 2"))]

    assert against("stops", "", *station) == [NOT_APPLICABLE]
    for table in (f"{stops};A,150.3", f"{centres};A,100;A,200", f"{vague};A,120", f"{vague};A,150;A,120;A,130"):
        assert against("stops", table, *station) == []
    assert against("stops", f"{vague};A,150.3;A,120", *station) == moved(3000)
    assert (
        against("stops", f"{centres};A,200.01", *station)
        == against("stops", f"{stops};A,200.01")
        == [error(row("station a"), "K0+200.01")]
    )
    assert against("stops", f"{centres};A,300.01", *station) == [ELSEWHERE, UNDECIDED]
    assert against("stops", f"{stops};一二三四五六,150", *station) == renamed(error)
    assert against("stops", f"{stops};一二三四五六A,150", *station) == renamed(warning)
    long = on(3, length=90_000)
    assert against("stops", f"{stops};B,450", long, on(2, up_stop_points=[5000])) == moved(30_000)
    assert against("stops", f"{stops};B,450.01", long, *station) == [error(row("station b"), "missing")]
    assert against("stops", f"{stops};A,450.01", long, *station) == moved(30_001)
    three = on(1, 2, 3, up_stop_points=[5000]), platform(1, station_name="B"), platform(3, station_name="C")
    assert against("stops", f"{stops};B,50;C,250", *three) == []
    assert against("stops", f"{stops};B,50;C,250", *three, platform(2)) == [warning("2 stop_points.0", "does not list")]


def test_signals_are_paired_by_id_or_else_by_place(against):
    head, one = "信号机编号,里程", signal(1, 5000)

    def moved(size):
        return [error("1 offset", "at K0+050.00", 5000, related=row("signal 1"), size=size)]

    assert against("signals", "") == [NOT_APPLICABLE]
    assert against("signals", f"{head};1,50", lost(SIGNALS)) == [HIDDEN]
    assert against("signals", f"{head};01,51", one) == against("signals", f"{head};S,50;S,50", one) == []
    assert against("signals", f"{head};1,51.01", one) == moved(101)
    long = on(3, length=90_000)
    assert against("signals", f"{head};S,350", one, long) == moved(30_000)
    assert against("signals", f"{head};S,350.01", one, long) == [error(row("signal s"), "missing")]
    assert against("signals", f"{head};S,60;T,50", one) == [error(row("signal s"), "missing")]
    assert against("signals", f"{head};8,0;9,300") == [error(row(f"signal {name}"), "missing") for name in (8, 9)]
    assert against("signals", f"{head};1,50", signal(4, 0), plan="1 4") == [ELSEWHERE]
    assert against("signals", f"{head},方向;S,50,下行;T,50,上行", one, signal(1, 5000, DOWN)) == []
    assert against("signals", f"{head},方向;1,50,下行", one, on(1, operating_direction=0xAA)) == []
    between = signal(1, 5000), signal(2, 5000), signal(1, 5001)
    assert against("signals", f"{head};1,50;2,150", one, signal(2, 5000), *between) == [
        error("5 offset", "does not list")
    ]
