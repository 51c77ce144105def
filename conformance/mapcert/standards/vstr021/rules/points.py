"""The record points of a track."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import MAX_HEADING_CHANGE, MAX_LATITUDE, MAX_LONGITUDE, MAX_POSITION
from mapcert.standards.vstr021.read.model.tracks import (
    MeasuredTrack,
    Track,
    first_point_faults,
    indexes,
    last_point_faults,
)
from mapcert.standards.vstr021.read.wording import metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.track_headers import RANGES
from mapcert.support.i18n import Message, messages
from mapcert.support.notation import in_words

_ = messages(__name__)
range_rule, offset_rule = RULES.topic(Topic.RANGE), RULES.topic(Topic.OFFSET)
geometry_rule = RULES.topic(Topic.GEOMETRY)

MAX_SEGMENT = 200.0
_POINT_FIELDS = {
    "position": _("position"),
    "latitude_delta": _("latitude increment"),
    "longitude_delta": _("longitude increment"),
}


def at_point(track: int, index: int, fault: Message) -> Message:
    return _("track {track}, point {point}: {fault}", track=track, point=index + 1, fault=fault)


@offset_rule("track-segments", clause="7.1.6", also=("7.1.1-7.1.2",))
def track_segments(track: Track) -> Iterator[Outcome]:
    """A track has at least one segment, and so two record points.

    Cure: Store a point for each end of the track.
    """
    if len(track.points) < 2:
        message = _("track {track} has only one record point", track=track.number)
        yield Violation(track.file.at(track.header, "ofs_last_point"), message, expected="2..", actual=1)


@offset_rule("points-ascend", clause="8.1.3.1")
def points_ascend(track: Track) -> Iterator[Outcome]:
    """A track's record points are stored in rising position.

    Cure: Sort the points by position, and drop those that repeat one.
    """
    for index in track.bad_order:
        position, before = track.points[index].position, track.points[index - 1].position
        if before <= MAX_POSITION:
            fault = _(
                "position {position} is not above point {point} ({before})",
                position=metres(position),
                point=index,
                before=metres(before),
            )
            message = at_point(track.number, index, fault)
            place, extent = track.at(index, "position"), Extent(before - position)
            yield Violation(place, message, expected=f"> {before}", actual=position, unit="cm", extent=extent)


@range_rule("point-values", clause="8.1.3.2")
def point_values(track: Track) -> Iterator[Outcome]:
    """A record point's position, heading change and flag lie in the ranges of table 3, and the point lies on the globe.

    The two 3-byte increments are signed, and are added to the track's start.

    Cure: Correct the value.
    """
    points, header, turns = track.points, track.header, f"-{MAX_HEADING_CHANGE}..{MAX_HEADING_CHANGE}"
    limits = (
        ("position", _("position"), {i: points[i].position for i in track.bad_positions}, f"0..{MAX_POSITION}"),
        ("heading_change", _("heading change"), {i: points[i].heading_change for i in track.bad_headings}, turns),
        ("adjacent", _("adjacent-track flag"), {i: points[i].adjacent for i in track.bad_flags}, "0, 1"),
    )
    for field, name, bad, allowed in limits:
        for index, value in bad.items():
            fault = _("the {name} is {value}, not {allowed}", name=name, value=value, allowed=in_words(allowed))
            yield Violation(
                track.at(index, field), at_point(track.number, index, fault), expected=allowed, actual=value
            )
    # A start that is itself off the globe has its own finding.
    for index in track.bad_latitudes if abs(header.start_latitude) <= MAX_LATITUDE else ():
        yield _off_the_globe(track, index, "latitude_delta", points[index].signed_latitude_delta)
    for index in track.bad_longitudes if abs(header.start_longitude) <= MAX_LONGITUDE else ():
        yield _off_the_globe(track, index, "longitude_delta", points[index].signed_longitude_delta)


def _off_the_globe(track: Track, index: int, field: str, value: int) -> Violation:
    message = at_point(track.number, index, _("the {name} leads off the globe", name=_POINT_FIELDS[field]))
    return Violation(track.at(index, field), message, actual=value)


@geometry_rule("first-point", clause="8.1.3.2", also=("10.1.2",))
def first_point(track: Track) -> Iterator[Outcome]:
    """A track's first record point is its start: its position and both increments are 0.

    Cure: Take the header's start coordinates from the first point, and count all points from there.
    """
    for field, value in first_point_faults(track).items():
        fault = _("the {name} is {value}, not {allowed}", name=_POINT_FIELDS[field], value=value, allowed=0)
        yield Violation(track.at(0, field), at_point(track.number, 0, fault), expected=0, actual=value)


@geometry_rule("last-point", clause="8.1.2", also=("10.1.2",))
def last_point(track: Track) -> Iterator[Outcome]:
    """The end position and end coordinates in the header equal those of the track's last record point.

    Cure: Take the header's three end values from the last point.
    """
    for field, (stated, value) in last_point_faults(track).items():
        name, low, high = RANGES[field]
        if low <= stated <= high and low <= value <= high:
            message = _(
                "track {track}: the {name} is {stated}, but its last point gives {value}",
                track=track.number,
                name=name,
                stated=stated,
                value=value,
            )
            related = (track.at(len(track.points) - 1),)
            place, extent = track.file.at(track.header, field), Extent(abs(stated - value))
            yield Violation(place, message, expected=value, actual=stated, related=related, extent=extent)


@geometry_rule("first-flag", clause="8.1.3.2")
def first_flag(track: Track) -> Iterator[Outcome]:
    """The first record point has the same adjacent-track flag as the second.

    Cure: Copy the second point's flag to the first.
    """
    flags = [point.adjacent for point in track.points[:2]]
    if sorted(flags) == [0, 1]:
        fault = _("the adjacent-track flag is {first}, the second point's {second}", first=flags[0], second=flags[1])
        yield Violation(track.at(0, "adjacent"), at_point(track.number, 0, fault), expected=flags[1], actual=flags[0])


@geometry_rule(
    "chainage", clause="10.1.2", readings=(readings.CHAINAGE_TOLERANCE, readings.CHAINAGE_PERCENT, readings.ARCS)
)
def chainage(measured: MeasuredTrack) -> Iterator[Outcome]:
    """The step in position between two record points equals the length of their segment on the ground.

    Cure: Compute positions along the track from the coordinates, or correct the point that is out of place.
    """
    track, reported = measured.track, -1
    for index in measured.bad_segments:
        # One point out of place spoils the segments on both its sides.
        if index == reported or (index == 0 and first_point_faults(track)):
            continue
        reported = index + 1
        step, length = f"{track.steps[index]:.2f} m", f"{measured.lengths[index]:.2f} m"
        fault = _("its position is {step} past the point before, its coordinates {length}", step=step, length=length)
        message = at_point(track.number, reported, fault)
        related, extent = (track.at(index),), Extent(abs(float(track.steps[index] - measured.lengths[index])))
        yield Violation(track.at(reported), message, expected=length, actual=step, related=related, extent=extent)


@geometry_rule("segment-length", clause="7.1.7", severity=Severity.WARNING)
def segment_length(measured: MeasuredTrack) -> Iterator[Outcome]:
    """A segment should be at most 200 m long.

    Cure: Add record points, on straight track too.
    """
    track = measured.track
    for index in indexes(track.steps > MAX_SEGMENT):
        if index not in measured.bad_segments:
            length = f"{track.steps[index]:.2f} m"
            message = at_point(track.number, index + 1, _("the segment that ends here is {length} long", length=length))
            yield Violation(track.at(index + 1, "position"), message, expected="<= 200 m", actual=length)
