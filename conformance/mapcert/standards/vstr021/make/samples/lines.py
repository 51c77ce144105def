"""Lines of ordinary stations: double track for even seeds, single track for odd ones."""

import math
from random import Random

from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import flag_adjacent
from mapcert.standards.vstr021.make.drafts import AGAINST, ALONG, BLOCK, DOWN, EXIT, HOME, PHYSICAL, SIDING, UP, VIRTUAL
from mapcert.standards.vstr021.make.samples.site import Corridor, Site
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

DEFAULT_SIZE = 2
MAX_SIZE = 50_000
FIRST_STATION = 101
STATIONS_PER_LINE = 20
STATION_LENGTH = 8000
SPACING = 5
"""Metres between parallel tracks."""
STUB = 7
BUFFER_STOP, PLATFORM = 1, 2


def build(size: int, seed: int) -> drafts.DeliveryDraft:
    if size > MAX_SIZE:
        raise CannotRun(_("A sample has at most {count:,} stations.", count=MAX_SIZE))
    random, stations = Random(seed), []
    for line, first in enumerate(range(0, size, STATIONS_PER_LINE)):
        corridor = Corridor(
            104 + line // 400 * 2.5, 24 + line % 400 / 20, random.uniform(80, 300), random.uniform(0, math.tau)
        )
        count = min(STATIONS_PER_LINE, size - first)
        sites = []
        for index in range(count):
            number = FIRST_STATION + first + index
            site = Site(number, f"样例{number}站", corridor, index * STATION_LENGTH)
            neighbours = (number - 1 if index else 0, number + 1 if index + 1 < count else 0)
            sites.append(site)
            stations.append(_station(site, random, neighbours, is_double=seed % 2 == 0))
        flag_adjacent([site.geometry for site in sites])
    return drafts.DeliveryDraft(stations)


def _station(site: Site, random: Random, neighbours: tuple[int, int], *, is_double: bool) -> drafts.Station:
    centre, reach = random.randint(3400, 4600), random.randint(480, 620)
    mains = {1: drafts.DOWN_MAIN, 2: drafts.UP_MAIN} if is_double else {1: drafts.SINGLE_MAIN}
    for main, kind in mains.items():
        across, outwards = (0, SPACING) if main == 1 else (-SPACING, -SPACING)
        site.track(main, kind, [(0, across), (STATION_LENGTH, across)])
        site.boundary(main, is_start=True, neighbour=neighbours[0])
        site.boundary(main, is_start=False, neighbour=neighbours[1])
        _loop(site, main + 2, main, (centre - reach, centre + reach), across, across + outwards)
        _approaches(site, random, main, centre)
        for track in (main, main + 2):
            _station_track(site, track, centre, reach - 130)
    if is_double:
        _crossover(site, 5, (1, centre - 800, 0), (2, centre - 740, -SPACING))
        _crossover(site, 6, (2, centre + 740, -SPACING), (1, centre + 800, 0))
    stub_end = centre + random.randint(450, 700)
    site.track(STUB, SIDING, [(centre + 100, SPACING), (centre + 300, 45), (stub_end, 60)])
    site.switch(3, STUB, at_start=True)
    site.signal("D1", STUB, centre + 180, UP, drafts.SHUNTING)
    site.boundary(STUB, is_start=False)
    station = site.finish()
    station.extras = drafts.Extras(
        station=site.geometry.station,
        elements=[
            drafts.Element(entry_type=BUFFER_STOP, name="CD1", position=site.position(STUB, stub_end), track=STUB),
            drafts.Element(entry_type=PLATFORM, name="ZT1", position=site.position(3, centre - 100), track=3),
            drafts.Element(entry_type=PLATFORM, name="ZT2", position=site.position(STUB, stub_end - 90), track=STUB),
        ],
    )
    return station


def _loop(site: Site, number: int, parent: int, ends: tuple[int, int], inner: float, outer: float) -> None:
    start, end = ends
    site.track(number, SIDING, [(start, inner), (start + 60, outer), (end - 60, outer), (end, inner)])
    site.switch(parent, number, at_start=True)
    site.switch(parent, number, at_start=False)


def _crossover(site: Site, number: int, start: tuple[int, int, float], end: tuple[int, int, float]) -> None:
    """Each end is a track, and metres along and across."""
    site.track(number, drafts.OTHER, [start[1:], end[1:]], spacing=30)
    site.switch(start[0], number, at_start=True)
    site.switch(end[0], number, at_start=False)


def _approaches(site: Site, random: Random, main: int, centre: int) -> None:
    """Home and block signals, each with a balise group before it."""
    down, up = ("X", "SF") if main == 1 else ("XF", "S")
    for name, side, direction, orientation in ((down, -1, DOWN, ALONG), (up, 1, UP, AGAINST)):
        site.signal(name, main, centre + side * 1000, direction, HOME)
        site.balise_group(main, centre + side * 1030, 3, PHYSICAL, orientation)
        block = centre + side * random.randint(2200, 2900)
        site.signal(f"{block // 100}{main}", main, block, direction, BLOCK)
        packets = random.randbytes(random.randint(4, 40))
        site.balise_group(main, block + side * 200, random.randint(2, 3), VIRTUAL, orientation, packets)


def _station_track(site: Site, track: int, centre: int, reach: int) -> None:
    name = {1: "I", 2: "II"}.get(track, str(track))
    site.signal(f"S{name}", track, centre - reach, UP, EXIT)
    site.signal(f"X{name}", track, centre + reach, DOWN, EXIT)
    site.objects.records.append(
        drafts.StationTrack(
            key=f"station track {name}",
            name=f"{name}G",
            track=track,
            up_balise=site.balise_group(track, centre - reach + 20, 2, PHYSICAL, AGAINST),
            up_signal=f"S{name}",
            down_balise=site.balise_group(track, centre + reach - 20, 2, PHYSICAL, ALONG),
            down_signal=f"X{name}",
        )
    )
