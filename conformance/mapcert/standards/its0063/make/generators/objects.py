"""What may stand along one link of a generated road: near its middle, where no ramp reaches, or on its left."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Alignment
from mapcert.standards.its0063.make.builder.carriageway import Carriageway
from mapcert.standards.its0063.make.builder.furniture import OUTLINES, Roadside, add_facility
from mapcert.tables.make.drafts import Row, TablesDraft


@dataclass(frozen=True)
class Site:
    draft: TablesDraft
    axis: Alignment
    road: Carriageway
    span: tuple[float, float]
    lane_width: float
    edge: float
    """The offset of its right edge, where it is widest."""
    random: Random

    @property
    def middle(self) -> float:
        return sum(self.span) / 2

    @property
    def side(self) -> Roadside:
        return Roadside(self.draft, self.axis, self.road)

    def size(self, least: float, most: float) -> float:
        return round(self.random.uniform(least, most), 2)


def _rail(site: Site) -> None:
    random, height = site.random, site.size(0.5, 3)
    colour = random.choice((2, *codes.PLAIN_COLOURS))
    cells: Row = {"type": random.randint(10, 17), "material": random.randint(1, 5), "colour": colour, "height": height}
    texture = 0 if colour in codes.PLAIN_COLOURS else random.randint(1, 3)
    add_facility(site.draft, site.road, site.axis.line(*site.span, -0.5, -0.5, height), texture=texture, **cells)


def _tunnel(site: Site) -> None:
    site.road.link["open_air"] = codes.IN_TUNNEL
    site.side.tunnel(*site.span, site.lane_width)


def _toll_station(site: Site) -> None:
    for table, ahead in (("toll_booth", -8), ("inspection_station", 2)):
        site.side.booth(table, "亭", site.middle + ahead, site.lane_width - 1, site.size(3, 6), site.size(2.5, 4))
    site.side.speed_bump(site.middle - 12, 0, site.lane_width, site.road.lanes[0][0])


def _crossing(site: Site) -> None:
    site.side.stop_line(site.middle, 0, site.lane_width)
    site.side.crosswalk(site.middle + 4, 0, round(site.edge, 2))
    site.side.traffic_light(site.middle + 9, site.lane_width)


OBJECTS: dict[str, Callable[[Site], None]] = {
    "rail": _rail,
    "sign": lambda site: site.side.sign(site.middle - 6, -2.5, site.random.choice(list(OUTLINES))),
    "pole": lambda site: site.side.pole(site.middle + 2, site.edge + 1.5, site.size(3, 12)),
    "phone": lambda site: site.side.phone(site.middle + 1, site.edge + 1.5),
    "gantry": lambda site: site.side.gantry(site.middle - 2, site.edge + 1, round(site.edge, 2), site.size(6, 9)),
    "symbol": lambda site: site.side.symbol(site.middle - 20, site.lane_width / 2 - 0.7, site.random.choice((1, 2, 4))),
    "tunnel": _tunnel,
    "bridge": lambda site: site.side.bridge(site.middle + 12, site.edge),
    "building": lambda site: site.side.building(site.middle, -12, site.size(3, 20)),
}
AT_A_CHANGE: dict[str, Callable[[Site], None]] = {"toll": _toll_station, "crossing": _crossing}
