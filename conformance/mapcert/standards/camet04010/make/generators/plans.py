"""What a generated delivery is to hold, as plain values. Whatever finds no room in it is left out.

Places along a section are thousandths of its length. An index counts round what there is, so that dropping one object
from a plan leaves the others valid.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from mapcert.standards.camet04010.codes import Way
from mapcert.standards.camet04010.make import drafts

Steps = Mapping[int, int]
"""A value from each place on. That of the lowest place holds from the start."""


@dataclass(frozen=True)
class Station:
    sections: int
    name: str
    side: int
    dwells: tuple[int, int]
    sequences: tuple[int, int]
    has_screen_doors: bool
    buttons: int
    stops: Sequence[int]
    """How far before the platform's end."""
    destination: str


@dataclass(frozen=True)
class Signal:
    is_reverse: bool
    properties: int
    setback: int
    overlap: int
    balises: Literal["none", "main", "main and infill", "announcing"]
    reference_points: Sequence[int]


@dataclass(frozen=True)
class Column:
    """One section of each track."""

    length: int
    slower: Steps
    """Than the top speed."""
    slopes: Steps
    vertical_radius: int
    radii: Steps
    covers: Steps
    signals: Sequence[Signal]
    balises: Mapping[int, int]
    """The properties of those that name no signal, by place."""
    shafts: Sequence[int]
    gates: Sequence[int]
    neutral_zones: Sequence[int]
    station: Station | None
    begins_area: bool
    is_reported: bool


@dataclass(frozen=True)
class Crossover:
    """Beside one column. On one track it is a passing loop."""

    column: int
    tracks: tuple[int, int]
    way: Way


@dataclass(frozen=True)
class Branch:
    """A siding or a branch line. One branch from another makes a yard."""

    toe: int
    columns: Sequence[Column]
    runs_back: bool
    """Its reverse leg meets the switch with the like end."""
    is_transfer: bool


@dataclass(frozen=True)
class TurnBack:
    section: int
    sections: int
    arrival: Way
    is_unattended: bool


@dataclass(frozen=True)
class Devices:
    network: int
    mask: int
    port: int
    has_second_addresses: bool
    has_mss: bool
    has_dsu: bool
    check_word: int
    stack: drafts.Stack


@dataclass(frozen=True)
class Line:
    header: drafts.Line
    """With no records."""
    columns: Sequence[Column]
    is_double: bool
    is_ring: bool
    loops: Sequence[Way]
    """The ends with a balloon loop."""
    operating_direction: int
    crossovers: Sequence[Crossover]
    branches: Sequence[Branch]
    turn_backs: Sequence[TurnBack]
    devices: Devices | None
    balise_accuracy: int
    balise_version: int


@dataclass(frozen=True)
class Delivery:
    lines: Sequence[Line]
    """Each goes on from the one before."""
    withholds_last: bool
    first_ids: Mapping[str, int]
    """By table, or by kind of id that has no table."""
    most_sections: int
