"""A car that follows the links from node to node, or the lanes by tables 19 and 32."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise, product

from mapcert.core.delivery import Delivery
from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.core.profile import Profile
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import Text, messages
from mapcert.tables.fuzz.journeys import Heading, Roads, gap_between
from mapcert.tables.make.drafts import Row, TablesDraft
from mapcert.tables.make.from_files import load_draft

_ = messages(__name__)

CLOSED = 4
"""A lane's DIRECTION."""


def terrain(delivery: Delivery, profile: Profile) -> Terrain:
    return Carriageways(load_draft(SCHEMAS, delivery, profile), profile)


class Carriageways(Roads):
    def __init__(self, draft: TablesDraft, profile: Profile) -> None:
        super().__init__(draft)
        self.add_ways("lane")
        self._gap, self._width, self._reach = (
            profile.option(SCHEMAS.standard, reading)
            for reading in (readings.JOIN_GAP, readings.LANE_WIDTH, readings.JUNCTION_REACH)
        )
        hops = list(dict.fromkeys(self._hops()))
        self._ways_in = Counter(entering for _leaving, entering in hops)
        self._onward: dict[object, list[object]] = defaultdict(list)
        for leaving, entering in hops:
            self._onward[leaving].append(entering)

    def title(self, key: str) -> Text:
        heading = self.headings[key]
        if heading.table == "link":
            return super().title(key)
        return (
            _("lane {lane}", lane=heading.id)
            if heading.is_forward
            else _("lane {lane}, against its line", lane=heading.id)
        )

    def leg(self, key: str) -> Leg:
        heading = self.headings[key]
        return self.link_leg(heading) if heading.table == "link" else self._lane_leg(heading)

    def reach(self, node: object) -> float:
        """Roads that merge or diverge lie side by side, so not all can end on their node."""
        leaving = self.departures(node)
        is_joint = any(self.is_open(a.turned) and self.is_open(b) for a, b in product(leaving, repeat=2) if a != b)
        return self._gap if len(leaving) < 2 or (len(leaving) == 2 and is_joint) else self._reach

    def _lane_leg(self, heading: Heading) -> Leg:
        course, following = self.course(heading), self._onward.get(heading.id, [])
        for lane in following:
            if lane not in self.courses["lane"]:
                raise Astray(Property.ENDS, _("it leads into lane {lane}, which is nowhere on the map", lane=lane))
        fits = [self._fit(heading.id, lane) for lane in following]
        exits = [entering for _gap, leaving, entering in fits if leaving == heading]
        fans_out = len(following) > 1 or any(self._ways_in[lane] > 1 for lane in following)
        return Leg(
            exits=[each.key for each in exits],
            barred=frozenset(each.key for each in exits if self.rows["lane"][each.id].get("direction") == CLOSED),
            start=course.first,
            end=course.last,
            leeway=self._width if fans_out else self._gap,
        )

    def _fit(self, first: object, second: object) -> tuple[float, Heading, Heading]:
        """The ways in which two lanes are driven that bring them nearest, and the gap that is left."""
        ways = [[Heading("lane", int(str(lane)), way) for way in (True, False)] for lane in (first, second)]
        pairs = product(*([way for way in both if self.is_open(way)] for both in ways))
        return min((gap_between(self.course(a).last, self.course(b).first), a, b) for a, b in pairs)

    def _hops(self) -> Iterator[tuple[object, object]]:
        for row in self.table("connectivity"):
            first, last = row.get("from_lane"), row.get("to_lane")
            middle = row.get("via_lane") or self._lane_between(row)
            yield from pairwise([first, last] if middle in (None, first, last) else [first, middle, last])
        lanes = {str(lane): lane for lane in self.rows["lane"]}
        for row in self.table("junction_lane_link"):
            leaving, entering = (lanes.get(str(row.get(end)), row.get(end)) for end in ("from_lane", "to_lane"))
            yield leaving, entering

    def _lane_between(self, row: Row) -> object:
        """The column Lane, if the two others do not meet and it goes on from the first."""
        first, own, last = lanes = [row.get(column) for column in ("from_lane", "lane", "to_lane")]
        if not all(isinstance(lane, int) and lane in self.courses["lane"] for lane in lanes):
            return None
        return own if self._fit(first, last)[0] > self._gap and self._fit(first, own)[0] <= self._width else None
