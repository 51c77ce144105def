"""Travels one journey, and holds it to the properties."""

from collections.abc import Sequence
from dataclasses import dataclass

from pyproj import Geod

from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

ROUNDING = 1e-6
"""Metres."""

_EARTH = Geod(ellps="GRS80")


@dataclass(frozen=True)
class Breach:
    broken: Property
    reason: Text
    journey: tuple[str, ...]
    """Up to the leg on which it showed."""


class Traveller:
    def __init__(self, terrain: Terrain) -> None:
        self.terrain = terrain
        self._legs: dict[str, Leg] = {}

    def leg(self, key: str) -> Leg:
        if key not in self._legs:
            self._legs[key] = self.terrain.leg(key)
        return self._legs[key]

    def open_exits(self, key: str) -> list[str]:
        try:
            leg = self.leg(key)
        except Astray:
            return []
        return [exit_ for exit_ in leg.exits if exit_ not in leg.barred]

    def route(self, start: str, choices: Sequence[int]) -> tuple[str, ...]:
        """Takes one choice at each leg's end, until they run out, the map ends or a loop is closed."""
        journey = [start]
        for choice in choices:
            exits = self.open_exits(journey[-1])
            if not exits or journey[-1] in journey[:-1]:
                break
            journey.append(exits[choice % len(exits)])
        return tuple(journey)

    def breach(self, journey: tuple[str, ...]) -> Breach | None:
        for index, key in enumerate(journey):
            try:
                self._along(key)
                if index:
                    self._across(journey[index - 1], key)
            except Astray as astray:
                return Breach(astray.broken, astray.reason, journey[: index + 1])
        return None

    def _along(self, key: str) -> None:
        leg = self.leg(key)
        if leg.length is not None:
            if leg.length < 0:
                raise Astray(Property.DISTANCE, _("it ends {gap:.2f} m behind its start", gap=-leg.length))
            if leg.ground_length is not None and abs(leg.length - leg.ground_length) > leg.slack + ROUNDING:
                lengths = {"stated": leg.length, "ground": leg.ground_length}
                raise Astray(
                    Property.DISTANCE, _("it is {stated:.2f} m long, but {ground:.2f} m on the ground", **lengths)
                )
            for quantity, pieces in leg.layers.items():
                _cover_once(quantity, pieces, leg.length, leg.slack + ROUNDING)
        if leg.back is not None:
            self._there_and_back(key, leg, leg.back)

    def _there_and_back(self, key: str, leg: Leg, back_key: str) -> None:
        try:
            back = self.leg(back_key)
        except Astray as astray:
            raise Astray(Property.RETRACES, _("there is no way back: {cause}", cause=astray.reason)) from astray
        if back.back != key:
            way = self.terrain.title(back_key)
            raise Astray(Property.RETRACES, _("the way back leads elsewhere: {way}", way=way))
        if leg.length is not None and back.length is not None and abs(leg.length - back.length) > leg.slack + ROUNDING:
            lengths = {"there": leg.length, "back": back.length}
            raise Astray(
                Property.DISTANCE, _("it is {there:.2f} m long one way, and {back:.2f} m the other", **lengths)
            )

    def _across(self, before_key: str, key: str) -> None:
        before, leg = self.leg(before_key), self.leg(key)
        if before.back is not None and leg.back is not None and before.back not in self.leg(leg.back).exits:
            ways = [self.terrain.title(exit_) for exit_ in self.leg(leg.back).exits]
            if not ways:
                raise Astray(Property.RETRACES, _("retraced, the journey stops short of where it came from"))
            raise Astray(Property.RETRACES, _("retraced, the journey leads elsewhere: {way}", way=ways[0]))
        if before.end and leg.start and (gap := _EARTH.inv(*before.end, *leg.start)[2]) > before.leeway:
            raise Astray(Property.ONE_VALUE, _("its start has two coordinates, {gap:.2f} m apart", gap=gap))


def _cover_once(quantity: Text, pieces: Sequence[tuple[float, float]], length: float, slack: float) -> None:
    reached = 0.0
    for start, end in sorted(pieces):
        if start > reached + slack:
            break
        if start < reached - slack and end > start:
            raise Astray(
                Property.ONE_VALUE, _("at {at:.2f} m it has more than one {quantity}", at=start, quantity=quantity)
            )
        reached = max(reached, end)
    if reached < length - slack:
        raise Astray(Property.ONE_VALUE, _("from {at:.2f} m it has no {quantity}", at=reached, quantity=quantity))
    if reached > length + slack:
        values = {"quantity": quantity, "reached": reached, "length": length}
        raise Astray(
            Property.DISTANCE, _("its {quantity} runs to {reached:.2f} m, past its end at {length:.2f} m", **values)
        )
