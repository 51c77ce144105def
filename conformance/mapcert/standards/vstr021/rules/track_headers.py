"""The list of tracks in a type 1 file."""

from collections.abc import Iterator
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, NotChecked, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import MAX_LATITUDE, MAX_LONGITUDE, MAX_POSITION
from mapcert.standards.vstr021.read.files.geometry import MAIN_KINDS, POINT_SIZE, GeometryFile, TrackHeader, TrackKind
from mapcert.standards.vstr021.read.wording import address
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages
from mapcert.support.notation import in_words

_ = messages(__name__)
range_rule, offset_rule = RULES.topic(Topic.RANGE), RULES.topic(Topic.OFFSET)
consistency_rule = RULES.topic(Topic.CONSISTENCY)

RANGES = {
    "number": (_("track number"), 1, 255),
    "kind": (_("track kind"), int(min(TrackKind)), int(max(TrackKind))),
    "start_position": (_("start position"), 0, 0),
    "start_latitude": (_("start latitude"), -MAX_LATITUDE, MAX_LATITUDE),
    "start_longitude": (_("start longitude"), -MAX_LONGITUDE, MAX_LONGITUDE),
    "end_position": (_("end position"), 0, MAX_POSITION),
    "end_latitude": (_("end latitude"), -MAX_LATITUDE, MAX_LATITUDE),
    "end_longitude": (_("end longitude"), -MAX_LONGITUDE, MAX_LONGITUDE),
}


def _values(track: TrackHeader) -> dict[str, int]:
    return {
        "number": track.number,
        "kind": track.kind,
        "start_position": track.start_position,
        "start_latitude": track.start_latitude,
        "start_longitude": track.start_longitude,
        "end_position": track.end_position,
        "end_latitude": track.end_latitude,
        "end_longitude": track.end_longitude,
    }


@range_rule("track-count", clause="8.1.2", also=("7.1.1-7.1.2",))
def track_count(file: GeometryFile) -> Iterator[Outcome]:
    """A station has at least one track.

    Cure: Describe every track of the station, and count them in the header.
    """
    if not file.tracks:
        place = file.frame.source.at(file.directory, "num_tracks")
        yield Violation(place, _("the station has no track"), expected="1..255", actual=0)


@range_rule("track-values", clause="8.1.2")
def track_values(file: GeometryFile) -> Iterator[Outcome]:
    """A track's number, kind, positions and coordinates lie in the ranges of table 2.

    Cure: Correct the value. Positions are in centimetres, coordinates in milliarcseconds, and every track starts at 0.
    """
    for track in file.tracks:
        for field, value in _values(track).items():
            name, low, high = RANGES[field]
            if not low <= value <= high:
                allowed = f"{low}..{high}" if low != high else str(low)
                message = _(
                    "track {track}: the {name} is {value}, not {allowed}",
                    track=track.number,
                    name=name,
                    value=int(value),
                    allowed=in_words(allowed),
                )
                yield Violation(file.at(track, field), message, expected=allowed, actual=int(value))


@range_rule("track-number-unique", clause="7.1.3")
def track_number_unique(file: GeometryFile) -> Iterator[Outcome]:
    """No two tracks of a station share a number.

    Cure: Renumber one of them, and the objects that stand on it.
    """
    firsts: dict[int, TrackHeader] = {}
    for track in file.tracks:
        if (first := firsts.setdefault(track.number, track)) is not track:
            message = _("two tracks have the number {track}", track=track.number)
            yield Violation(file.at(track, "number"), message, actual=track.number, related=(file.at(first, "number"),))


@consistency_rule("track-parity", clause="7.1.3", readings=(readings.PARITY,))
def track_parity(file: GeometryFile) -> Iterator[Outcome]:
    """A down main track has an odd number, an up main track an even one.

    Cure: Renumber the track, or correct its kind.
    """
    directed = [track for track in file.tracks if track.kind in (TrackKind.up_main, TrackKind.down_main)]
    if not directed:
        yield NotApplicable()
    for track in directed:
        if track.kind == TrackKind.down_main and not track.number % 2:
            message = _("track {track} is a down main track with an even number", track=track.number)
            yield Violation(file.at(track, "number"), message, expected=_("odd"), actual=track.number)
        elif track.kind == TrackKind.up_main and track.number % 2:
            message = _("track {track} is an up main track with an odd number", track=track.number)
            yield Violation(file.at(track, "number"), message, expected=_("even"), actual=track.number)


@consistency_rule("main-tracks-first", clause="7.1.3", severity=Severity.WARNING)
def main_tracks_first(file: GeometryFile) -> Iterator[Outcome]:
    """Numbering should begin with the main tracks.

    Cure: Give the lowest odd and the lowest even number to main tracks.
    """
    for parity in (1, 0):
        tracks = sorted((track for track in file.tracks if track.number % 2 == parity), key=lambda track: track.number)
        main = next((track for track in tracks if track.kind in MAIN_KINDS), None)
        if main and tracks[0].kind in (TrackKind.siding, TrackKind.other) and 0 < tracks[0].number < main.number:
            message = _("track {track} is numbered before main track {main}", track=tracks[0].number, main=main.number)
            yield Violation(file.at(tracks[0], "number"), message, actual=tracks[0].number)


@offset_rule("point-offsets", clause="8.1.2")
def point_offsets(file: GeometryFile) -> Iterator[Outcome]:
    """A track's two offsets each name the start of a record point, the first not after the last.

    Cure: Count offsets from the start of the file to the first byte of the point.
    """
    for track in file.tracks:
        if file.point_range(track):
            continue
        offsets = {"ofs_first_point": track.ofs_first_point, "ofs_last_point": track.ofs_last_point}
        indexes = {field: file.index_at(offset) for field, offset in offsets.items()}
        astray = [field for field, index in indexes.items() if index is None or index >= len(file.points)]
        for field in astray:
            if file.is_cut and indexes[field] is not None:
                yield file.frame.unreadable()
                continue
            offset = address(offsets[field])
            message = _("track {track}: no record point starts at {offset}", track=track.number, offset=offset)
            yield Violation(file.at(track, field), message, actual=offset)
        if not astray:
            message = _("track {track}: its last point is stored before its first", track=track.number)
            yield Violation(file.at(track, "ofs_last_point"), message, actual=address(track.ofs_last_point))


@offset_rule("points-tile", clause="8.1.1")
def points_tile(file: GeometryFile) -> Iterator[Outcome]:
    """Every record point belongs to exactly one track.

    Cure: Store the tracks' points one after another, and let each track's offsets cover its own.
    """
    if not file.tracks or not all(map(file.point_range, file.tracks)):
        name = file.frame.source.name
        yield NotChecked(_("the point offsets of {file} are unusable", file=name), files=(name,))
        return
    for before, after, left in file.seams():
        track, field = (after, "ofs_first_point") if after else (before, "ofs_last_point")
        if track is None:
            continue
        if left < 0 and before:
            message = _("tracks {one} and {other} share record points", one=before.number, other=track.number)
        else:
            message = _(
                "{count} record point(s) beside track {track} belong to no track", count=left, track=track.number
            )
        related = (file.at(before, "ofs_last_point"),) if before and after else ()
        offset = track.ofs_first_point if after else track.ofs_last_point
        proper = offset + (-left if after else left) * POINT_SIZE
        yield Violation(
            file.at(track, field),
            message,
            expected=address(proper),
            actual=address(offset),
            related=related,
            extent=Extent(abs(left)),
        )


@offset_rule("tracks-ascend", clause="8.1.3.1", severity=Severity.WARNING)
def tracks_ascend(file: GeometryFile) -> Iterator[Outcome]:
    """Record points should be stored by rising track number.

    The clause may ask only that each track's points lie together, so another order is a warning.

    Cure: Store the tracks in the order of their numbers.
    """
    stored = sorted((track for track, _points in file.own_points), key=lambda track: track.ofs_first_point)
    for before, track in pairwise(stored):
        if 0 < track.number < before.number:
            message = _("track {track} is stored after track {before}", track=track.number, before=before.number)
            yield Violation(file.at(track, "ofs_first_point"), message)
            return
