"""Valid deliveries at the edges of what the standard allows."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import flag_adjacent, lay_track, link
from mapcert.standards.vstr021.make.drafts import DeliveryDraft
from mapcert.standards.vstr021.make.samples import lines
from mapcert.standards.vstr021.make.samples.site import Corridor, Site
from mapcert.standards.vstr021.make.writer import COMMON_HEADER, MAX_OFFSET, POINT, TRACK_ENTRY, record_offsets
from mapcert.standards.vstr021.read.checksums import Seal
from mapcert.support.geodesy import ellipsoid

_ORDINARY = Corridor(116.3, 39.8)
JOINT_SIZE = 18


def _plain_line(number: int, length: float, corridor: Corridor = _ORDINARY, spacing: float = 190) -> Site:
    site = Site(number, "北京南", corridor)
    site.track(1, drafts.SINGLE_MAIN, [(0, 0), (length, 0)], spacing)
    site.boundary(1, is_start=True)
    site.boundary(1, is_start=False)
    return site


def _deliver(site: Site) -> DeliveryDraft:
    flag_adjacent([site.geometry])
    return DeliveryDraft([site.finish()])


def minimal() -> DeliveryDraft:
    """One segment, two boundaries and no section offset."""
    site = _plain_line(1, 150)
    site.objects.sections = []
    return _deliver(site)


def empty_options() -> DeliveryDraft:
    """Section offsets that are all 0, in a type 2 and a type 3 file."""
    draft = _deliver(_plain_line(2, 500))
    draft.stations[0].extras = drafts.Extras(station=2, elements=[], sections=[None, None, None])
    return draft


def dead_end() -> DeliveryDraft:
    """A siding whose last link is 0, which gives a warning."""
    site = _plain_line(3, 900)
    site.track(3, drafts.SIDING, [(300, 0), (360, 5), (700, 5)])
    site.switch(1, 3, at_start=True)
    site.signal("D1", 3, 400, drafts.UP, drafts.SHUNTING)
    return _deliver(site)


def arcs() -> DeliveryDraft:
    """Half a circle of 60 m radius in two arcs, each 10 % longer than its chord."""
    site, radius = _plain_line(4, 100), 60
    longitudes, latitudes, _ = ellipsoid().fwd([116.3] * 3, [39.8] * 3, [-90, 0, 90], [radius] * 3)
    track = site.geometry.tracks[0] = lay_track(1, drafts.SINGLE_MAIN, np.array(longitudes), np.array(latitudes))
    for before, point in pairwise(track.points):
        before.heading_change = round(math.pi / 2 * 10_000)
        point.position = before.position + round(math.pi / 2 * radius * CM_PER_METRE)
    for record in site.objects.records:
        if isinstance(record, drafts.Boundary) and not record.is_start:
            record.position = track.length
    return _deliver(site)


def extremes() -> DeliveryDraft:
    """The highest numbers, full names and a full telegram, on 300 km that run south-west in the southern hemisphere."""
    site = _plain_line(0xFFFF, 300_000, Corridor(-177.0, -33.0, bearing=225))
    site.objects.name = "一二三四五六七八"
    site.signal("ABCDEFG", 1, 0, drafts.UNDIRECTED, drafts.ROUTE)
    site.balise_group(1, 299_000, 8, drafts.VIRTUAL, drafts.AGAINST, bytes(96))
    for file in (site.geometry, site.objects):
        file.structure_version = file.data_version = 0xFFFF
    return _deliver(site)


def full() -> DeliveryDraft:
    """255 tracks, with points and records up to the last that 16-bit offsets reach."""
    branches, points_each = 254, 16
    points = (MAX_OFFSET - COMMON_HEADER - 1 - 255 * TRACK_ENTRY) // POINT + 1
    length = 60 * branches + 200
    site = _plain_line(5, length, spacing=length / (points - branches * points_each - 1.5))
    for number in range(2, 2 + branches):
        start = 60 * number - 20
        site.track(number, drafts.SIDING, [(start, 0), (start + 45, 6 if number % 2 else -6)], spacing=3)
        site.switch(1, number, at_start=True)
        site.boundary(number, is_start=False)
    site.joint("J0", 1, 1)
    link(site.objects, site.geometry)
    for index in range(1, (MAX_OFFSET - record_offsets(site.objects)["joint J0"]) // JOINT_SIZE + 1):
        site.joint(f"J{index}", 1, 1 + 4 * index)
    return _deliver(site)


def other_crc() -> DeliveryDraft:
    draft = lines.build(1, 0)
    for file in draft.files():
        file.seal = Seal("crc31-reflected", "big")
    return draft


EDGE_CASES: dict[str, Callable[[], DeliveryDraft]] = {
    "minimal": minimal,
    "empty-options": empty_options,
    "single-line": lambda: lines.build(2, 1),
    "dead-end": dead_end,
    "arcs": arcs,
    "extremes": extremes,
    "full": full,
    "other-crc": other_crc,
}
