"""Objects that stand twice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import TypeVar

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.files.entries import BaliseKind, Entry
from mapcert.standards.vstr021.read.files.extras import ExtrasFile, element_title
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

T = TypeVar("T")

SAME_POSITION = 40
"""Centimetres: two surveys of one thing, each good to 0.2 m."""


def _twins(things: Iterable[tuple[object, int, T]]) -> Iterator[tuple[T, T]]:
    """Of things that are each given after what they are and their position."""
    alike: dict[object, list[tuple[int, T]]] = defaultdict(list)
    for nature, position, thing in things:
        alike[nature].append((position, thing))
    for row in (row for row in alike.values() if len(row) > 1):
        for (low, one), (high, other) in pairwise(sorted(row, key=lambda pair: pair[0])):
            if high - low <= SAME_POSITION:
                yield one, other


def _natures(file: ObjectsFile) -> Iterator[tuple[object, int, Entry]]:
    """A track has one start and one end, wherever they are said to be."""
    yield from (((e.kind, e.body.track, e.is_start), 0, e) for e in file.boundaries)
    for e in file.switches:
        heels = frozenset((e.body.normal_track, e.body.reverse_track))
        yield (e.kind, e.body.toe_track, e.body.direction, heels), e.body.toe_position, e
    for b in (balise for balise in file.balises if balise.is_linked):
        # Virtual groups for the two directions may share a place.
        facing = b.body.orientation if b.body.kind == BaliseKind.virtual else None
        yield (b.kind, b.body.track, b.body.kind, facing), b.body.position, b
    yield from (((e.kind, e.body.track, e.body.kind, e.body.direction), e.body.position, e) for e in file.signals)
    yield from (((e.kind, e.body.track), e.body.position, e) for e in file.joints)
    for t in file.station_tracks:
        if any(signals := t.body.up_signal + t.body.down_signal):
            yield (t.kind, t.body.track, signals), 0, t


@rule("object-twice", clause="7.2.1-7.2.4", also=("10.1.2",), readings=(readings.SAME_PLACE,))
def object_twice(file: ObjectsFile) -> Iterator[Outcome]:
    """No two objects of one kind stand in one place, whatever they are called.

    Cure: Drop one of them, or correct its position or track.
    """
    for one, other in _twins(_natures(file)):
        message = _("{object} stands in the place of {other}", object=other.title, other=one.title)
        yield Violation(file.at(other), message, actual=one.identity, related=(file.at(one),))


@rule("element-twice", clause="7.3", severity=Severity.WARNING, readings=(readings.SAME_PLACE,))
def element_twice(file: ExtrasFile) -> Iterator[Outcome]:
    """No two elements of one type should stand in one place.

    A platform may have one to each side of the track, so this is a warning.

    Cure: Drop one of them, or correct its position or track.
    """
    if not (elements := file.known_elements):
        yield NotApplicable()
    for one, other in _twins(((each.entry_type, each.track), each.position, each) for each in elements):
        message = _("{object} stands in the place of {other}", object=element_title(other), other=element_title(one))
        yield Violation(file.at(other), message, related=(file.at(one),))
