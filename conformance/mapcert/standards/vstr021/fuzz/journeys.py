"""A train that follows the links from object to object, through switches and from station to station."""

import math
from collections.abc import Sequence
from functools import cached_property

from mapcert.core.delivery import Delivery
from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.core.picture import Point
from mapcert.core.profile import Profile
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.files.entries import LINK_NAMES, Kind
from mapcert.standards.vstr021.read.model.network import Border, summarise_objects
from mapcert.standards.vstr021.read.model.station import Station, group_by_station, read_station
from mapcert.standards.vstr021.read.model.topology import Port, Topology
from mapcert.standards.vstr021.read.wording import address
from mapcert.support.errors import CannotRun
from mapcert.support.geodesy import distance
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)


def terrain(delivery: Delivery, profile: Profile) -> Terrain:
    stations = [read_station(files, profile, Limits()) for files in group_by_station(delivery)]
    for station in stations:
        if station.objects and not station.topology:
            raise CannotRun(
                _(
                    "{file} is too damaged to be read whole. Run mapcert check on it.",
                    file=station.objects.frame.source.name,
                )
            )
    return Railway(stations, profile.option(readings.SECTION, readings.PLACE_TOLERANCE))


class Railway(Terrain):
    """A leg is one link. A train that arrives leaves by the object's other side."""

    def __init__(self, stations: Sequence[Station], tolerance: float) -> None:
        self._tolerance = tolerance
        self._borders = {station.number: summarise_objects(station)[0] for station in stations}
        self._stations = {station.number: (station, station.topology) for station in stations if station.topology}
        self._ports = {
            _key(number, port): (station, topology, port)
            for number, (station, topology) in self._stations.items()
            for port in topology.ports
        }

    @cached_property
    def starts(self) -> list[str]:
        return [key for key, (_station, topology, port) in self._ports.items() if _leads_on(topology, port)]

    def title(self, key: str) -> Text:
        station, topology, port = self._ports[key]
        target = topology.linked.get(port.target)
        return _(
            "station {station}, track {track}: from {object} by its {link} to {target}",
            station=station.number,
            track=port.track,
            object=port.entry.title,
            link=LINK_NAMES[port.field],
            target=target.title if target else address(port.target),
        )

    def leg(self, key: str) -> Leg:
        station, topology, port = self._ports[key]
        arrival = _arrival(topology, port)
        is_border = arrival.entry.kind is Kind.BOUNDARY
        return Leg(
            exits=self._beyond(station, arrival) if is_border else _through(station, topology, arrival),
            back=_key(station.number, arrival),
            length=(arrival.position - port.position) * port.side / CM_PER_METRE,
            start=_locate(station, port),
            end=_locate(station, arrival),
            # The legs of a switch should meet too, but the check only warns of that.
            leeway=self._tolerance if is_border else math.inf,
        )

    def _beyond(self, station: Station, arrival: Port) -> list[str]:
        border = next(each for each in self._borders[station.number] or () if each.offset == arrival.entry.offset)
        if border.neighbour_station not in self._stations:
            return []
        named = [other for other in self._borders[border.neighbour_station] or () if border.names(other)]
        if not named:
            raise Astray(
                Property.ENDS, _("station {station} has no boundary to go on from", station=border.neighbour_station)
            )
        # With the type or the track left open, a boundary names several: those that answer, and lie here, are meant.
        answering = [other for other in named if other.names(border)] or named
        meeting = [other for other in answering if self._meet(border, other)] or answering[:1]
        topology = self._stations[border.neighbour_station][1]
        ports = (port for other in meeting for port in topology.ports_of[other.offset] if _leads_on(topology, port))
        return [_key(border.neighbour_station, port) for port in ports]

    def _meet(self, a: Border, b: Border) -> bool:
        return not (a.coordinates and b.coordinates) or distance(a.coordinates, b.coordinates) <= self._tolerance


def _key(station: int | None, port: Port) -> str:
    return f"{station}.{port.entry.offset}.{port.field.removeprefix('ofs_')}"


def _leads_on(topology: Topology, port: Port) -> bool:
    """A link of 0 with nothing beyond it is a dead end."""
    return bool(port.target or topology.nearest(port))


def _arrival(topology: Topology, port: Port) -> Port:
    """The side of the linked object at which the train comes in."""
    if not port.target:
        raise Astray(Property.ENDS, _("the link is 0, although the track goes on"))
    if port.target not in topology.linked:
        raise Astray(Property.ENDS, _("the link names nothing that a train can reach"))
    if port.facing:
        return port.facing
    for other in topology.ports_of[port.target]:
        if other.track == port.track and other.side != port.side:
            return other
    raise Astray(Property.ENDS, _("the linked object cannot be reached this way along the track"))


def _through(station: Station, topology: Topology, arrival: Port) -> list[str]:
    """From a switch's toe either leg leads on, and from either leg only the toe."""
    others = [port for port in topology.ports_of[arrival.entry.offset] if port is not arrival]
    if arrival.entry.kind is Kind.SWITCH and arrival.field != "ofs_toe":
        others = [port for port in others if port.field == "ofs_toe"]
    return [_key(station.number, port) for port in others if _leads_on(topology, port)]


def _locate(station: Station, port: Port) -> Point | None:
    point = station.locate(port.track, port.position)
    if point is None and station.geometry:
        place = {"position": port.position / CM_PER_METRE, "track": port.track}
        raise Astray(Property.ONE_VALUE, _("{position:.2f} m on track {track} has no sound coordinate", **place))
    return point
