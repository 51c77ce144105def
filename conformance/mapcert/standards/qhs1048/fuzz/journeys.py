"""A pen that follows each shape point by point, and from part to part of a fill group."""

import math
from collections.abc import Sequence

from mapcert.core.delivery import Delivery
from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.read.files.delivery import decode
from mapcert.standards.qhs1048.read.model.containers import Container, Item, Record
from mapcert.standards.qhs1048.read.model.enclosure import TooTangled, idle_lines, is_ring
from mapcert.standards.qhs1048.read.model.fill_groups import fill_groups
from mapcert.standards.qhs1048.read.model.shape import Point, Shape
from mapcert.standards.qhs1048.readings import CLOSING, SECTION
from mapcert.standards.qhs1048.schema import as_bit
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)


def terrain(delivery: Delivery, profile: Profile) -> Terrain:
    containers = list(decode(delivery, profile, Limits()))
    for container in containers:
        if container.holds_shapes and not container.is_whole:
            raise CannotRun(container.hidden.reason)
    return Drawing(containers, profile.option(SECTION, CLOSING))


class Drawing(Terrain):
    """A leg is one part."""

    def __init__(self, containers: Sequence[Container], gap: float) -> None:
        self._gap = gap
        self._shapes = [
            (container.label, item, item.shape)
            for container in containers
            for item in container.items
            if item.shape and item.shape.system
        ]
        self._legs = {
            _key(number, part, is_forward): (number, part, is_forward)
            for number, (_file, _item, shape) in enumerate(self._shapes)
            for part in range(len(shape.parts))
            for is_forward in (True, False)
        }

    @property
    def starts(self) -> list[str]:
        return list(self._legs)

    def title(self, key: str) -> Text:
        number, part, is_forward = self._legs[key]
        file, _item, shape = self._shapes[number]
        values = {"file": file, "entity": shape.title, "part": part + 1}
        return (
            _("{file}, {entity}, part {part}", **values)
            if is_forward
            else _("{file}, {entity}, part {part}, backwards", **values)
        )

    def leg(self, key: str) -> Leg:
        number, part, is_forward = self._legs[key]
        _file, item, shape = self._shapes[number]
        lines, gap = _lines(shape), shape.in_own_unit(self._gap)
        group = next((each.members for each in fill_groups(shape) or () if part in each.members), [])
        if group:
            _close_an_area([lines[member] for member in group], group.index(part), gap)
        elif _must_close(item) and shape.parts[part].parsed.is_fill_known and not is_ring(lines[part], gap):
            raise Astray(Property.ENDS, _("it is marked as closed, and does not return to its start"))
        end = lines[part][-1 if is_forward else 0]
        exits = [
            _key(number, other, way)
            for other in group
            for way in (True, False)
            if (other, way) != (part, not is_forward) and math.dist(end, lines[other][0 if way else -1]) <= gap
        ]
        return Leg(exits=exits, back=_key(number, part, not is_forward))


def _key(shape: int, part: int, is_forward: bool) -> str:
    return f"{shape + 1}.{part + 1}.{'forward' if is_forward else 'back'}"


def _lines(shape: Shape) -> list[list[Point]]:
    if not shape.is_placed:
        raise Astray(Property.ONE_VALUE, _("a point of its shape is missing, or is no place on earth"))
    return shape.lines


def _must_close(item: Item) -> bool:
    return isinstance(item, Record) and any(as_bit(item.get(flag)) for flag in ("IsClose", "IsFill"))


def _close_an_area(lines: list[list[Point]], index: int, gap: float) -> None:
    try:
        is_idle = index in idle_lines(lines, gap)
    except TooTangled:
        return
    if is_idle:
        raise Astray(Property.ENDS, _("it closes no loop with the parts of its fill group"))
