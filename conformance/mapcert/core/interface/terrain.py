"""What a standard tells the fuzzer: the map as its consumer would travel it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from mapcert.core.picture import Point
from mapcert.support.i18n import Text


class Property(StrEnum):
    """What must hold on every journey."""

    RETRACES = "retraces"
    """Retraced backwards, permissions aside, it ends where it began."""
    DISTANCE = "distance"
    """Its length is the same both ways, and on the ground."""
    ONE_VALUE = "one-value"
    """Every position on it has one coordinate, one speed limit, one gradient and so on."""
    ENDS = "ends"
    """It ends where the map does, or closes a loop."""


class Astray(Exception):
    """A journey cannot go on as the map says."""

    def __init__(self, broken: Property, reason: Text) -> None:
        super().__init__(reason)
        self.broken, self.reason = broken, reason


@dataclass(frozen=True, kw_only=True)
class Leg:
    """A stretch of the map, travelled one way. Other legs are named by their keys. Lengths are in metres."""

    exits: Sequence[str]
    """Where one can go next, permissions aside. Empty where the map ends."""
    barred: frozenset[str] = frozenset()
    """The exits that a traveller may not take."""
    back: str | None = None
    """The leg that one travels on turning round at its end. None if the map stores only this way."""
    length: float | None = None
    """As the map states it, this way."""
    ground_length: float | None = None
    slack: float = 0.0
    """By how much two lengths of it may differ."""
    start: Point | None = None
    end: Point | None = None
    """Longitude and latitude."""
    leeway: float = math.inf
    """How far from its end the next leg may start."""
    layers: Mapping[Text, Sequence[tuple[float, float]]] = field(default_factory=dict)
    """From where to where each value of a quantity holds, such as the speed limit. They must cover the leg once."""


class Terrain(ABC):
    """A leg's key is short ASCII without spaces or commas, since it goes into a command line."""

    @property
    @abstractmethod
    def starts(self) -> Sequence[str]:
        """The legs on which a traveller may set out."""

    @abstractmethod
    def leg(self, key: str) -> Leg:
        """Raises Astray where the map gives no way along it, and KeyError for a key that was never given out."""

    @abstractmethod
    def title(self, key: str) -> Text: ...
