"""Sweeps over a table, and the meetings and lookalikes that they find."""

from types import SimpleNamespace

import duckdb
import numpy as np
import pytest
import shapely

from mapcert.tables.make import wkt
from mapcert.tables.spatial import sweep
from mapcert.tables.spatial.lookalikes import alike_boxes, define_lookalikes
from mapcert.tables.spatial.meetings import Meeting, meetings
from mapcert.tables.spatial.sweep import Near, Sweep, fetch, portions, shapes_of_pairs
from tests.tables import toy

NO_TABLES = SimpleNamespace(stored={})
REACH = 0.125


def large_table(boxes, is_small=False):
    values = ", ".join(str(tuple(map(float, box))) for box in boxes)
    table = f"WITH link(_xmin, _ymin, _xmax, _ymax) AS (VALUES {values})"
    return SimpleNamespace(
        stored={"link": SimpleNamespace(is_small=is_small)},
        rows=lambda sql: duckdb.execute(f"{table} {sql}").fetchall(),
    )


def items(*spans, heading=1):
    start, end = np.array(spans, float).T
    return {"start": start * complex(heading), "end": end * complex(heading), "front": np.minimum(start, end)}


def pairs_of(near):
    return [(near.items["front"][a], near.items["front"][b]) for a, b in zip(near.first, near.second, strict=True)]


@pytest.mark.parametrize(
    ("height", "is_small", "front"), [(4.1, False, "_ymin"), (3.9, False, "_xmin"), (9, True, "_xmin")]
)
def test_the_front_runs_northwards_where_it_then_cuts_less_than_half_as_many(height, is_small, front):
    # Running east it cuts both boxes, and running north 2 * 2 / height of them.
    boxes = [(10, 20, 10.5, 20.02), (10, 20 + (height - 2) / 100, 10.5, 20 + height / 100)]
    assert Sweep(large_table(boxes, is_small), "link", 0).front == front


@pytest.mark.parametrize("heading", [1, 1j])
def test_a_pair_is_given_once_and_what_the_front_has_passed_is_dropped(heading):
    tables = NO_TABLES if heading == 1 else large_table([(0, 0, 1, 0), (0, 9, 1, 9)])
    passing = Sweep(tables, "link", REACH)
    first = passing.advance(items((0, 4.74), (4.75, 1), (5, 6), heading=heading))
    second = passing.advance(items((6.1, 7), (6.5, 8), heading=heading))
    assert pairs_of(first) == [(0, 1)]
    assert second.items["front"].tolist() == [1, 5, 6.1, 6.5]
    assert pairs_of(second) == [(5, 6.1), (6.1, 6.5)]


@pytest.mark.parametrize(("most", "crowded", "carried"), [(1005, 0, 1005), (1004, 1005, 1000)])
def test_too_many_across_the_front_are_a_crowd(most, crowded, carried, monkeypatch):
    monkeypatch.setattr(sweep, "MOST_CARRIED", most)
    passing, start = Sweep(NO_TABLES, "link", 0), np.arange(1005) * 1j
    assert len(passing.advance({"start": start, "end": start + 1, "front": np.zeros(1005)}).crowded) == crowded
    assert passing.advance(items((9, 9))).items["start"].tolist() == [*start[-carried:], 9]


def test_portions_are_cut_at_every_100_000_points():
    assert list(portions(np.array([50_000, 49_999, 1, 99_999, 1]))) == [slice(0, 2), slice(2, 4), slice(4, 5)]
    assert list(portions(np.zeros(0, int))) == [slice(0, 0)]


def met(*lines):
    geometries = np.array([shapely.LineString(each) for each in lines])
    front = shapely.bounds(geometries)[:, 0]
    rows = {"id": np.arange(len(lines)) + 1, "front": front, "geometry": geometries}
    rows["_points"] = shapely.get_num_coordinates(geometries)
    rows = {name: values[np.argsort(front, kind="stable")] for name, values in rows.items()}
    found = meetings(Sweep(NO_TABLES, "link", REACH), REACH, rows)
    columns = (found[name].round(6).tolist() for name in ("meeting", "id", "other", "x", "y", "gap"))
    return sorted(set(zip(*columns, strict=True)))


ROAD = [(0, 0), (4, 0), (4, 0), (10, 0)]
CROSSING, START, END, CROWD = Meeting


@pytest.mark.parametrize("at_once", [1, 100])
@pytest.mark.parametrize(
    ("other", "found"),
    [
        ([(1, -1), (5, 3)], [(CROSSING, 2, 1, 2, 0, 0)]),
        ([(4, -1), (4, 1)], [(CROSSING, 2, 1, 4, 0, 0)]),
        ([(5, 2), (6, 0), (7, 2)], [(CROSSING, 2, 1, 6, 0, 0)]),
        ([(5, 2), (6, 0.01), (7, 2)], []),
        ([(6, 0), (6, 2), (7, 3)], [(START, 2, 1, 6, 0, 0)]),
        ([(-1, 3), (6, 2), (6, -0.125)], [(END, 2, 1, 6, -0.125, 0.125)]),
        ([(6, 2), (6, -0.13)], [(CROSSING, 2, 1, 6, 0, 0), (END, 2, 1, 6, -0.13, 0.13)]),
        ([(6, 0.176), (6, 2)], [(START, 2, 1, 6, 0.176, 0.176)]),
        ([(6, 0.177), (6, 2)], []),
        ([(10, 0), (12, 2)], []),
        ([(9.875, 0.125), (12, 2)], []),
        ([(0.125, -0.125), (0.125, -2)], []),
        ([(9.87, 0), (9.87, 2)], [(START, 2, 1, 9.87, 0, 0), (END, 1, 2, 10, 0, 0.13)]),
        ([(10.18, 0), (12, 0)], []),
        ([(10, -1), (10, 1)], [(END, 1, 2, 10, 0, 0)]),
        ([(-0.1, -1), (-0.1, 1)], [(START, 1, 2, 0, 0, 0.1)]),
        ([(5, 0), (8, 0)], [(START, 2, 1, 5, 0, 0), (END, 2, 1, 8, 0, 0)]),
        ([(0, 2), (4, 6), (4, 2), (0, 6)], [(CROSSING, 2, 2, 2, 4, 0)]),
        ([(0, 2), (4, 2), (4, 6), (2, 2)], []),
    ],
)
def test_where_a_line_meets_a_road(other, found, at_once, monkeypatch):
    monkeypatch.setattr(sweep, "POINTS_AT_ONCE", at_once)
    assert met(ROAD, other) == found


def test_an_end_is_measured_to_the_segment_and_not_to_its_extension():
    bent = [(0, 0), (4, 4), (0, 8)]
    assert met(bent, [(4.1, 4), (9, 4)]) == [(START, 2, 1, 4.1, 4, 0.1)]
    assert met(bent, [(4.15, 4.15), (9, 4)]) == []


def test_a_line_in_a_crowd_is_named_once(monkeypatch):
    monkeypatch.setattr(sweep, "MOST_CARRIED", 3)
    assert met(ROAD, [(0, 5), (1, 5), (2, 5)]) == [(CROWD, 1, 1, 0, 0, 0), (CROWD, 2, 2, 0, 5, 0)]


@pytest.mark.parametrize("side", range(4))
@pytest.mark.parametrize(("shift", "sort", "pairs"), [(0.125, 7, 1), (-0.125, 7, 1), (0.13, 7, 0), (0, 8, 0)])
def test_boxes_of_one_sort_are_alike_if_every_side_is_within_reach(side, shift, sort, pairs):
    bounds = np.array([[1, 2, 5, 9.0]] * 2)
    bounds[1, side] += shift
    rows = dict(zip(("_xmin", "_ymin", "_xmax", "_ymax"), bounds.T, strict=True))
    rows |= {"sort": np.array([7, sort]), "front": bounds[:, 0]}
    [near] = alike_boxes(Sweep(NO_TABLES, "link", REACH), REACH, rows)
    assert len(near.first) == len(near.second) == pairs


@pytest.mark.usefixtures("toy_standard")
def test_lookalikes_and_their_geometries_come_from_the_table(tmp_path, monkeypatch):
    draft, seen = toy.only("node"), {}
    places = [(116.2, 40), (116.1, 40), (116.19999, 40), (116.1, 40), (116.3, 40)]
    for node, place in zip(draft["node"], places, strict=False):
        node["geometry"] = wkt.point(*place)

    def probe(tables):
        name = define_lookalikes(tables, "node", 2e-5, sort="if(id = 1, NULL, 0)")
        seen["pairs"] = tables.rows(f"SELECT _id, related FROM {name} ORDER BY 1")
        seen["fetched"] = fetch(tables, "node", "id", np.array([3, 1, 3]))
        monkeypatch.setattr(sweep, "POINTS_AT_ONCE", 3)
        near = Near({"_id": np.array([2, 0, 1]), "_points": np.ones(3, int)}, np.array([0, 1]), np.array([2, 0]), [])
        seen["shapes"] = [(part, a[0].x, b[0].x) for part, a, b in shapes_of_pairs(tables, "node", near)]

    toy.check(tmp_path, draft, probe=probe)
    assert seen["pairs"] == [(2, 0), (3, 1)]
    assert (seen["fetched"]["id"].tolist(), seen["fetched"]["geometry"][1].x) == ([1, 3], 116.19999)
    assert seen["shapes"] == [(slice(0, 1), 116.19999, 116.1), (slice(1, 2), 116.2, 116.19999)]
