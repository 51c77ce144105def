"""The adjacent-track flag against the tracks of the whole delivery."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.model.surroundings import Surroundings
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.points import at_point
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)


@rule("adjacent-flag-set", clause="8.1.3.2", also=("10.1.2",), readings=(readings.ADJACENT_MARGIN, readings.ARCS))
def adjacent_flag_set(surroundings: Surroundings) -> Iterator[Outcome]:
    """A segment with another track within 30 m has its adjacent-track flag set.

    With the flag clear, a train trusts satellite positioning to tell which track it is on.

    Cure: Set the flag of the point that ends the segment.
    """
    if surroundings.hidden:
        yield surroundings.hidden
    for (track, point), (station, other) in surroundings.proximity.wrongly_clear().items():
        fault = _(
            "the flag is 0, but track {track} of station {station} lies within 30 m", track=other, station=station
        )
        yield Violation(surroundings.at(track, point, "adjacent"), at_point(track, point, fault), expected=1, actual=0)


@rule("adjacent-flag-clear", clause="8.1.3.2", severity=Severity.WARNING, readings=(readings.ADJACENT_MARGIN,))
def adjacent_flag_clear(surroundings: Surroundings) -> Iterator[Outcome]:
    """A segment with no other track within 30 m has its adjacent-track flag clear.

    Cure: Clear the flag, unless a track of another line runs beside the segment.
    """
    lonely = surroundings.proximity.wrongly_set()
    if lonely and surroundings.hidden:
        yield surroundings.hidden
        return
    for track, point in lonely:
        fault = _("the flag is 1, but no other track of the delivery lies within 30 m")
        yield Violation(surroundings.at(track, point, "adjacent"), at_point(track, point, fault), expected=0, actual=1)
