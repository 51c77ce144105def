"""The rules on the station as a whole, just inside and just outside their limits."""

import numpy as np
import pytest
from pyproj import Geod

from mapcert import Profile
from mapcert.standards.vstr021.make import drafts, writer
from mapcert.standards.vstr021.make.builder import flag_adjacent
from mapcert.standards.vstr021.make.samples.site import Site
from tests.checking import check, findings_of


class Ground:
    """A corridor in true metres, which bends by `degrees` at 1,000 m."""

    def __init__(self, degrees=0, origin=(0, 0), way=1):
        self.turn, self.origin, self.way = np.exp(1j * np.radians(degrees)), complex(*origin), way

    def coordinates(self, along, across):
        places = self.origin + self.way * (along + 1j * across)
        places = np.where(along > 1000, 1000 + (places - 1000) * self.turn, places)
        starts = np.full(len(along), 116.0), np.full(len(along), 40.0)
        return Geod(ellps="GRS80").fwd(*starts, 90 - np.angle(places, deg=True), np.abs(places))[:2]


def lay(site, number, course, kind=drafts.OTHER, neighbours=(0, 0)):
    site.track(number, kind, course, spacing=100)
    for is_start, neighbour in zip((True, False), neighbours, strict=True):
        if neighbour is not None:
            site.boundary(number, is_start=is_start, neighbour=neighbour)
    return site


def line(number=1, ends=(0, 2000), ground=None, neighbours=(0, 0)):
    site = Site(number, "站", ground or Ground())
    return lay(site, 1, [(end, 0) for end in ends], drafts.DOWN_MAIN, neighbours)


def branch(course):
    site = lay(line(), 3, course, neighbours=(None, 0))
    site.switch(1, 3, at_start=True)
    return site


def drift(percent):
    site = line()
    for point in (*site.geometry.tracks[0].points, site.objects.records[1]):
        point.position = round(point.position * (1 + percent / 100))
    return [site]


def kink(degrees):
    return [line(ground=Ground(degrees))]


def kink_at_a_boundary(degrees):
    return [line(1, (0, 1000), neighbours=(0, 2)), line(2, (1000, 2000), Ground(degrees), (1, 0))]


def false_arc(bulge):
    """An arc of length L that turns by t strays L t / 8 from its chord."""
    site = line()
    site.geometry.tracks[0].points[5].heading_change = round(8 * bulge / 100 * 10_000)
    return [site]


def branch_angle(degrees):
    return [branch([(500, 0), (520, 20 * np.tan(np.radians(degrees)))])]


def branch_aside(metres):
    return [branch([(500, metres), (800, metres + 25)])]


def branch_ahead(metres):
    site = branch([(500 + metres, 0), (900, 30)])
    switch = site.objects.records[-1]
    switch.toe_position = switch.normal_position = 50_000
    return [site]


def doubled(apart):
    return [lay(line(), 3, [(500, apart), (1500, apart)])]


def shared_at_a_switch(metres):
    return [branch([(500, 0), (480 + metres, 0), (780 + metres, 30)])]


def lapped(metres):
    return [line(1, (0, 1000)), line(2, (1000 - metres, 2000))]


def boundaries_apart(metres):
    return lapped(-metres)


def ends_beside(metres):
    return [lay(line(), 3, [(500, metres), (800, 30)])]


def opposed(apart, metres=1000):
    site, other = line(), Site(1, "站", Ground(origin=(1500, -apart), way=-1))
    lay(other, 2, [(0, 0), (metres, 0)], drafts.UP_MAIN)
    site.geometry.tracks += other.geometry.tracks
    site.objects.records += other.objects.records
    return [site]


def opposed_for(metres):
    return opposed(5, metres)


def joints_apart(metres):
    site = line()
    site.joint("A", 1, 500)
    site.joint("B", 1, 500 + metres)
    return [site]


def balises_apart(metres):
    site = line()
    site.balise_group(1, 500, 2, drafts.VIRTUAL, drafts.ALONG)
    site.objects.records[-1].position = site.position(1, 500 + metres)
    return [site]


def exit_balise(metres):
    site = line()
    site.signal("XI", 1, 1500, drafts.DOWN, drafts.EXIT)
    number = site.balise_group(1, 1500 - metres, 1, drafts.PHYSICAL, drafts.ALONG)
    site.objects.records.append(drafts.StationTrack(key="I", name="IG", track=1, down_signal="XI", down_balise=number))
    return [site]


FINE, WARNING, ERROR = set(), {"warning"}, {"error"}
LIMITS = [
    # Over 2,000 m, 2 m and 0.3% are 0.4%, and 1 m and 1% are 1.05%.
    ("chainage-drift", drift, {0.39: FINE, 0.41: WARNING, 1.04: WARNING, 1.06: ERROR}),
    ("chainage-drift", drift, {-0.39: FINE, -0.41: WARNING, -1.04: WARNING, -1.06: ERROR}),
    ("track-course", kink, {14.5: FINE, 15.5: WARNING, 29.5: WARNING, 30.5: ERROR, 170: ERROR}),
    ("boundaries-meet", kink_at_a_boundary, {14.5: FINE, 15.5: WARNING, 29.5: WARNING, 30.5: ERROR, 170: ERROR}),
    ("heading-change", false_arc, {0.47: FINE, 0.53: WARNING, 1.95: WARNING, 2.05: ERROR, -2.05: ERROR}),
    ("switch-angle", branch_angle, {14.5: FINE, 15.5: WARNING, 29.5: WARNING, 30.5: ERROR}),
    ("switch-place", branch_aside, {1.9: FINE, 2.1: WARNING, 3.9: WARNING, 4.1: ERROR}),
    ("switch-place", branch_ahead, {1.9: FINE, 2.1: WARNING, 49: WARNING, 51: ERROR}),
    ("track-twice", doubled, {2.1: FINE, 1.9: ERROR}),
    ("track-twice", shared_at_a_switch, {198: FINE, 202: ERROR}),
    ("track-twice", lapped, {9.5: FINE, 10.5: ERROR}),
    ("boundaries-touch", boundaries_apart, {2.1: FINE, 1.9: ERROR}),
    ("track-meets", ends_beside, {2.1: FINE, 1.9: WARNING, 1.1: WARNING, 0.9: ERROR}),
    ("parallel-direction", opposed, {15.2: FINE, 14.8: ERROR}),
    ("parallel-direction", opposed_for, {99: FINE, 101: ERROR}),
    ("object-twice", joints_apart, {0.42: FINE, 0.38: ERROR}),
    ("group-place", balises_apart, {11.9: FINE, 12.1: WARNING, 47.9: WARNING, 48.1: ERROR}),
    ("station-track-exits", exit_balise, {299: FINE, 301: WARNING, 999: WARNING, 1001: ERROR}),
]


@pytest.mark.parametrize(
    ("rule", "layout", "size", "severities"),
    [
        pytest.param(rule, layout, size, severities, id=f"{layout.__name__}-{size}")
        for rule, layout, sizes in LIMITS
        for size, severities in sizes.items()
    ],
)
def test_a_rule_at_its_limit(rule, layout, size, severities, tmp_path):
    stations = [site.finish() for site in layout(size)]
    flag_adjacent([station.geometry for station in stations])
    writer.write(drafts.DeliveryDraft(stations), tmp_path, Profile())
    report = check(tmp_path)
    assert {finding.severity for finding in findings_of(report, rule)} == severities
    assert severities or report.verdict == "conformant" or layout is lapped
