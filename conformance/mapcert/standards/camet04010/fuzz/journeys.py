"""A train that runs from section to section, through switches, round balloon loops and from line to line."""

from mapcert.core.delivery import Delivery
from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.core.profile import Profile
from mapcert.standards.camet04010.codes import NOWHERE, WAYS, Way
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, SPEED_LIMITS, TUNNELS, Array
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.lines import Network
from mapcert.standards.camet04010.read.model.loading import read_network
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.model.topology import linked, onward
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

CM_PER_METRE = 100
_QUANTITIES = {
    SPEED_LIMITS: _("speed limit"),
    GRADIENTS: _("gradient"),
    CURVES: _("curve radius"),
    TUNNELS: _("tunnel mark"),
}


def terrain(delivery: Delivery, profile: Profile) -> Terrain:
    network = read_network(delivery)
    for line in network.lines:
        if not line.has(SECTIONS):
            raise CannotRun(line.unreadable(SECTIONS))
    return Metro(network)


class Metro(Terrain):
    def __init__(self, network: Network) -> None:
        self._headings = {
            _key(section, way): (section, way)
            for line in network.by_number.values()
            for section in line.distinct(Section)
            for way in WAYS
        }

    @property
    def starts(self) -> list[str]:
        return list(self._headings)

    def title(self, key: str) -> Text:
        section, way = self._headings[key]
        return _("line {line}, {section}, going {way}", line=section.line.number, section=section.label, way=way.label)

    def leg(self, key: str) -> Leg:
        section, way = self._headings[key]
        for number in section.exits(way):
            if number == section.id:
                raise Astray(Property.ENDS, _("it leads into itself"))
            if linked(section, number) is None and not section.line.unseen(SECTIONS):
                raise Astray(Property.ENDS, _("it leads into section {number}, which does not exist", number=number))
        return Leg(
            exits=[_key(*heading) for heading in onward(section, way)],
            back=_key(section, way.opposite),
            length=section.length / CM_PER_METRE,
            layers={quantity: _pieces(section, array) for array, quantity in _QUANTITIES.items()},
        )


def _key(section: Section, way: Way) -> str:
    return f"{section.line.number}.{section.id}.{way.prefix}"


def _pieces(section: Section, array: Array) -> list[tuple[float, float]]:
    """As many as the count says, which is all that a train would read."""
    slots = section.slots[array]
    return [
        (start / CM_PER_METRE, (start + length) / CM_PER_METRE)
        for start, length, *_values in slots.entries[: slots.count]
        if start != NOWHERE
    ]
