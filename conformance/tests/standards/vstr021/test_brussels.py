"""A map produced from the track network at Brussels airport, against a real train's log (Matdata-eu/tp-lib)."""

import csv
import json
import math
import re
import struct
from collections import defaultdict

import numpy as np
import pytest
import shapely
from pyproj import Proj

from mapcert import Profile
from mapcert.standards.vstr021.make import writer
from mapcert.standards.vstr021.make.samples.evidence import as_csv
from tests.checking import check, errors, findings_of, mapcert, result_of
from tests.standards.vstr021.read.test_files import load

PLANE = Proj(proj="tmerc", lon_0=4.5, lat_0=50.9, ellps="GRS80")
ROUTE = ("88_L_3842", "88_L_5900", "88_L_11648", "88_L_127", "88_L_9748")
"""The elements that the train ran over, in order. The network's own relations make each navigable to the next."""


def in_plane(degrees):
    return np.column_stack(PLANE(*np.array(degrees)[:, :2].T))


@pytest.fixture(scope="module")
def elements(real_data):
    features = json.loads((real_data / "rail" / "network_airport.geojson").read_bytes())["features"]
    lines = (feature for feature in features if feature["geometry"]["type"] == "LineString")
    return {line["properties"]["id"]: in_plane(line["geometry"]["coordinates"]) for line in lines}


def tracks_of(elements):
    """Elements joined where they run straightest through a node, and the nodes at which three meet."""
    nodes = defaultdict(list)
    for name, points in elements.items():
        for side in (1, -1):
            nodes[tuple(points[::side][0].round())].append((name, side))

    def heading(end):
        line = shapely.LineString(elements[end[0]][:: end[1]])
        return math.atan2(*(np.array(line.interpolate(20).coords[0]) - line.coords[0]))

    onward = {}
    for ends in nodes.values():
        for _bend, a, b in sorted((math.cos(heading(a) - heading(b)), a, b) for a in ends for b in ends if a < b):
            if _bend < 0 and a not in onward and b not in onward:
                onward |= {a: b, b: a}
    tracks, used = [], set()
    for end in (end for ends in nodes.values() for end in ends if end not in onward and end[0] not in used):
        pieces = []
        while end:
            used.add(end[0])
            pieces.append(elements[end[0]][:: end[1]])
            end = onward.get((end[0], -end[1]))
        points = np.concatenate(pieces)
        tracks.append(shapely.LineString(points if points[0, 0] < points[-1, 0] else points[::-1]))
    return tracks, [shapely.Point(node) for node, ends in nodes.items() if len(ends) == 3]


@pytest.fixture(scope="module")
def produced(elements, tmp_path_factory):
    folder = tmp_path_factory.mktemp("brussels")
    tracks, switches = tracks_of(elements)
    listed = [["轨道号", "车站名称", "起点属性", "终点属性", "终点位置(m)"]]
    samples = [["轨道号", "经度", "纬度"]]
    for number, line in enumerate(tracks, 1):
        ends = [
            "道岔" if min(shapely.distance(switches, end)) < 1 else "数据边界"
            for end in shapely.get_point(line, [0, -1])
        ]
        listed.append([number, "机场", *ends, round(line.length, 2)])
        along = shapely.line_interpolate_point(line, np.linspace(0, line.length, int(line.length / 2.8) + 2))
        samples += [
            [number, *point] for point in zip(*PLANE(*shapely.get_coordinates(along).T, inverse=True), strict=True)
        ]
    points = [["车站名称", "关键点类型", "名称", "轨道号", "位置坐标(m)"]]
    for name, node in enumerate(switches, 1):
        through = [
            (n, line) for n, line in enumerate(tracks, 1) if line.distance(node) < 1 < line.boundary.distance(node)
        ]
        points.append(["机场", "道岔", name, through[0][0], round(through[0][1].project(node), 2)])
    for name, rows in (("tracks", listed), ("points", points), ("samples", samples)):
        (folder / f"{name}.csv").write_bytes(as_csv(rows))
    tables = ["--design-table", "tracks.csv", "--design-table", "points.csv"]
    done = mapcert("produce", *tables, "--survey", "samples.csv", "--station", 1, "--out", "map", cwd=folder)
    assert (done.returncode, len(switches)) == (0, 41), done.stdout + done.stderr
    return folder / "map"


@pytest.fixture(scope="module")
def log(real_data):
    path = real_data / "rail" / "log_28876_L36-B.csv"
    with path.open() as stream:
        return path, shapely.points(
            in_plane([(float(row["longitude"]), float(row["latitude"])) for row in csv.DictReader(stream)])
        )


def stored_lines(data):
    """The tracks of a type 1 file, by tables 2 and 3."""
    for index in range(data[7]):
        *_, latitude, longitude, _, _, _, first, last = struct.unpack_from("<BBIiiIiiHH", data, 8 + 30 * index)
        deltas = [
            [int.from_bytes(data[at + n : at + n + 3], "little", signed=True) for n in (7, 4)]
            for at in range(first, last + 1, 13)
        ]
        yield shapely.LineString(in_plane((np.array(deltas) + np.array([longitude, latitude])) / 3.6e6))


def test_each_finding_on_the_files_alone_is_true(produced):
    """The tracks were numbered as found and laid from west to east, which the airport's loop cannot follow."""
    data = (produced / "1.1").read_bytes()
    lines, kinds = dict(enumerate(stored_lines(data), 1)), dict(enumerate(data[9 : 8 + 30 * data[7] : 30], 1))
    for finding in check(produced).findings:
        numbers = [int(number) for number in re.findall(r"\d+", finding.message)]
        assert finding.severity == "warning"
        if finding.rule == "vstr021.main-tracks-first":
            assert numbers[0] < numbers[1]
            assert kinds[numbers[0]] > 3 >= kinds[numbers[1]]
            continue
        is_at_a_switch = finding.rule == "vstr021.track-direction"
        one, other = (lines[number] for number in (numbers[1:] if is_at_a_switch else numbers[:2]))
        places = shapely.line_interpolate_point(one, np.arange(0, one.length))
        near = shapely.distance(places[1:], other) < (1 if is_at_a_switch else 15)
        against = sum(near & (np.diff(shapely.line_locate_point(other, places)) < -0.8))
        assert against > 3 if is_at_a_switch else against == pytest.approx(numbers[2], rel=0.05)


def test_the_real_excess_is_reported_as_it_is(produced, elements, log):
    path, fixes = log
    route = np.array([shapely.LineString(elements[name]) for name in ROUTE])
    lines = np.array(list(stored_lines((produced / "1.1").read_bytes())))
    # To the stored track that holds the element being run over, which beside a parallel track is not the nearest.
    middles = shapely.line_interpolate_point(route, 0.5, normalized=True)
    holders = lines[shapely.distance(lines[:, None], middles).argmin(axis=0)]
    from_source = shapely.distance(route[:, None], fixes)
    expected = shapely.distance(fixes, holders[from_source.argmin(axis=0)])
    assert expected == pytest.approx(from_source.min(axis=0), abs=0.5)

    report = check(produced, surveys=[path], draw=True)
    measured = sorted(y for chart in report.charts for _x, y in chart.series[0].points)
    assert measured == pytest.approx(sorted(expected), abs=0.01)
    # The antenna runs up to 3 m beside the centre line.
    findings = findings_of(report, "survey-deviation")
    counted = sum(int(finding.message.split(": ")[1].split()[0]) for finding in findings)
    assert (report.verdict, errors(report)) == ("non-conformant", findings)
    assert sum(expected > 2.015) <= counted <= sum(expected > 1.995)
    assert counted > 400
    for finding in findings:
        assert float(finding.actual.split()[0]) == pytest.approx(expected[finding.line - 2], abs=0.011)
    assert result_of(report, "survey-continuous").count == 0


@pytest.mark.parametrize(("metres", "verdict"), [(0, "conformant"), (3, "non-conformant"), (-3, "non-conformant")])
def test_the_map_moved_sideways_fails_where_it_passed(produced, log, metres, verdict, tmp_path):
    """On its first 330 fixes the train heads 247°, within 2 m of the track and about 1 m to one side."""
    (tmp_path / "run.csv").write_text("\n".join(log[0].read_text().splitlines()[:331]))
    draft = load(produced)
    for track in draft.stations[0].geometry.tracks:
        # A milliarcsecond is 3.09 cm northwards here, and 1.95 cm eastwards.
        track.start_latitude += round(metres * math.cos(math.radians(337)) / 0.0309)
        track.start_longitude += round(metres * math.sin(math.radians(337)) / 0.0195)
    writer.write(draft, tmp_path / "map", Profile())
    report = check(tmp_path / "map", surveys=[tmp_path / "run.csv"])
    assert report.verdict == verdict
    assert {finding.rule for finding in errors(report)} <= {"vstr021.survey-deviation", "vstr021.survey-continuous"}
    assert result_of(report, "survey-deviation").not_checked
