"""Objects against the tracks that they stand on."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE, MAX_POSITION
from mapcert.standards.vstr021.read.files.entries import UP_TYPES, Kind
from mapcert.standards.vstr021.read.files.geometry import TrackKind
from mapcert.standards.vstr021.read.model.placement import PlacedObjects
from mapcert.standards.vstr021.read.wording import metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
reference_rule, geometry_rule = RULES.topic(Topic.REFERENCE), RULES.topic(Topic.GEOMETRY)
consistency_rule = RULES.topic(Topic.CONSISTENCY)

MAX_RELATED = 5


@reference_rule("track-exists", clause="7.1.3", also=("10.1.2",))
def track_exists(placed: PlacedObjects) -> Iterator[Outcome]:
    """Every object stands on a track that the station's geometry file describes.

    Cure: Correct the track number, or add the track to X.1.
    """
    file, known = placed.file, placed.station.track_numbers
    uses = [(entry, field, track) for entry, field, track, _field, _position in file.places if track not in known]
    uses += [(entry, "track", entry.body.track) for entry in file.station_tracks]
    if not known:
        yield placed.station.hidden()
        return
    for track in dict.fromkeys(track for _entry, _field, track in uses if track and track not in known):
        first, *others = [(entry, field) for entry, field, used in uses if used == track]
        message = _("{object} stands on track {track}, which the station lacks", object=first[0].title, track=track)
        related = tuple(file.at(*other) for other in others[:MAX_RELATED])
        extent = Extent(things=1 + len(others))
        yield Violation(file.at(*first), message, actual=track, related=related, extent=extent)


@reference_rule("position-on-track", clause="6.4", also=("10.1.2",))
def position_on_track(placed: PlacedObjects) -> Iterator[Outcome]:
    """Every object's position lies within the length of its track.

    Cure: Give the distance from the track's start in centimetres, not the line's chainage.
    """
    lengths = placed.station.lengths
    if len(lengths) < len(placed.station.track_numbers):
        yield placed.station.hidden()
    for entry, _field, track, field, position in placed.file.places:
        if lengths.get(track, position) < position <= MAX_POSITION:
            message = _(
                "{object} stands at {position} on track {track}, which ends at {length}",
                object=entry.title,
                position=metres(position),
                track=track,
                length=metres(lengths[track]),
            )
            place, extent = placed.file.at(entry, field), Extent(position - lengths[track])
            yield Violation(place, message, expected=f"0..{lengths[track]}", actual=position, unit="cm", extent=extent)


@geometry_rule("track-connected", clause="10.1.2", severity=Severity.WARNING)
def track_connected(placed: PlacedObjects) -> Iterator[Outcome]:
    """Every track should have a boundary or a switch on it.

    Cure: Describe how the track joins the station, or drop it from X.1.
    """
    station, file = placed.station, placed.file
    joined = {track for entry, _field, track, *_position in file.places if entry.kind <= Kind.SWITCH}
    if file.gaps or not joined <= station.track_numbers:
        yield placed.station.hidden()
        return
    for number, header in station.headers.items():
        if number and number not in joined and station.geometry:
            message = _("track {track} has neither a boundary nor a switch", track=number)
            yield Violation(station.geometry.at(header, "number"), message)


@geometry_rule("boundary-at-track-end", clause="7.1.4", also=("6.3",), severity=Severity.WARNING)
def boundary_at_track_end(placed: PlacedObjects, run: Run) -> Iterator[Outcome]:
    """A start boundary should stand at the start of its track, and an end boundary at its end.

    Cure: Divide the track at the boundary, or correct the boundary's position or type.
    """
    tolerance = run.option(readings.PLACE_TOLERANCE) * CM_PER_METRE
    for entry in placed.file.boundaries:
        length, position = placed.station.lengths.get(entry.body.track), entry.body.position
        if length is None or position > length:
            yield placed.unplaced(entry.body.track)
        elif abs(position - (proper := 0 if entry.is_start else length)) > tolerance:
            message = _(
                "{object} stands at {position}, not at {proper}",
                object=entry.title,
                position=metres(position),
                proper=metres(proper),
            )
            place, extent = placed.file.at(entry, "position"), Extent(abs(position - proper))
            yield Violation(place, message, expected=proper, actual=position, unit="cm", extent=extent)


@consistency_rule("single-line-down", clause="7.2.7", severity=Severity.WARNING)
def single_line_down(placed: PlacedObjects) -> Iterator[Outcome]:
    """The boundaries of a single line should be typed as those of a down line.

    Cure: Use the entry types 0x01 and 0xFE.
    """
    single = {number for number, header in placed.station.headers.items() if header.kind == TrackKind.single_main}
    if not single:
        yield NotApplicable()
    for entry in placed.file.boundaries:
        if entry.body.track in single and entry.record.entry_type in UP_TYPES:
            message = _("{object} is on a single line, but typed for an up line", object=entry.title)
            yield Violation(placed.file.at(entry, "entry_type"), message, actual=f"0x{entry.record.entry_type:02X}")
