"""Reads satellite fixes from NMEA 0183, GPX and CSV."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import gpxpy
import gpxpy.gpx

from mapcert.intake.sheets import Columns, Row, column_keys, find_header, fold_name, read_rows
from mapcert.standards.vstr021.read.labels import kind_in
from mapcert.standards.vstr021.read.survey.angles import degrees, says_packed
from mapcert.standards.vstr021.read.survey.measurements import NO_POSITION, UNREADABLE, Fix, Survey
from mapcert.standards.vstr021.read.survey.nmea import is_nmea, read_nmea
from mapcert.standards.vstr021.readings import COLUMNS
from mapcert.support.encodings import detect_encoding, read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

_AXES = {"longitude": "EW", "latitude": "NS"}
_SYMBOLS = {"longitude": ("L", "经度L", "大地经度L"), "latitude": ("B", "纬度B", "大地纬度B")}
"""A single letter may head anything, so these count only where the full names are missing."""


def read_survey(path: Path, columns: Mapping[str, str], angles: str | None = None) -> Survey:
    """The form is told by the content. `columns` and `angles` are what the profile says of a CSV file."""
    survey = Survey(path.name)
    data = path.read_bytes()
    # Receivers mix binary messages into NMEA logs, so this first look must not fail on them.
    text = data.decode(detect_encoding(data) or "latin-1")
    if re.search(r"<(\w+:)?gpx[\s>]", text[:4096]):
        _read_gpx(survey, path, read_text(path))
    elif is_nmea(text):
        read_nmea(survey, text)
    else:
        _read_csv(survey, path, _columns(text, columns), angles)
    if not survey.fixes:
        counts = ", ".join(f"{reason}: {len(lines)}" for reason, lines in survey.left_out.items())
        raise CannotRun(_("{path} holds no usable fix in degrees. Left out: {counts}.", path=path, counts=counts or 0))
    return _labelled_by_name(survey, path.stem)


def _labelled_by_name(survey: Survey, stem: str) -> Survey:
    """NMEA has no room for labels, so a file called `101@X` or `101@track 3` says what all its fixes are of."""
    station, at, subject = stem.partition("@")
    if at and subject:
        track = track_label(subject)
        label = {"track": track} if track else {"key_point": subject}
        for fixes in (survey.fixes, survey.unpacked or []):
            fixes[:] = (fix._replace(station=station, **label) for fix in fixes)  # type: ignore[arg-type]
    return survey


def track_label(text: str) -> str:
    match = re.fullmatch(r"(?:track|轨道)[ _-]?(\d+)", text.strip(), re.IGNORECASE)
    return match[1] if match else ""


def _read_gpx(survey: Survey, path: Path, text: str) -> None:
    try:
        if "<!ENTITY" in text:
            raise gpxpy.gpx.GPXException("ENTITY")
        document = gpxpy.parse(re.sub(r"^\s*<\?xml.*?\?>", "", text))
    except (gpxpy.gpx.GPXException, ValueError, RecursionError) as error:
        raise CannotRun(_("{path} is not valid GPX: {cause}.", path=path, cause=error)) from error
    runs: list[tuple[str | None, Sequence[gpxpy.gpx.GPXRoutePoint | gpxpy.gpx.GPXTrackPoint]]] = [
        (route.name, route.points) for route in document.routes
    ]
    runs += [(track.name, segment.points) for track in document.tracks for segment in track.segments]
    for name, points in runs:
        for point in points:
            if point.type_of_gpx_fix == "none":
                survey.left_out[NO_POSITION].append(0)
            else:
                survey.add(Fix(point.longitude, point.latitude, track=track_label(name or "")))
    for waypoint in document.waypoints:
        survey.add(Fix(waypoint.longitude, waypoint.latitude, key_point=(waypoint.name or "").strip()))


def _columns(text: str, own_headings: Mapping[str, str]) -> Columns:
    columns: Columns = {**COLUMNS, **own_headings}
    keys = column_keys({key: columns[key] for key in _AXES})
    return (
        columns if find_header(text, lambda cell: fold_name(cell) in keys) else {**COLUMNS, **_SYMBOLS, **own_headings}
    )


def _read_csv(survey: Survey, path: Path, columns: Columns, angles: str | None) -> None:
    unpacked = Survey(survey.name)
    for row in read_rows(path, columns, required=_AXES):
        is_packed = angles == "dd.mmss" if angles else any(says_packed(row.headings[key]) for key in _AXES)
        try:
            survey.add(_fix(row, is_packed=is_packed))
        except ValueError:
            survey.left_out[UNREADABLE if all(row.values[key] for key in _AXES) else NO_POSITION].append(row.line)
        if survey.left_out.get(UNREADABLE, [])[-1:] == [row.line]:
            survey.unread_names += filter(None, [row.values.get("key_point") or row.values.get("name")])
        with suppress(ValueError):
            unpacked.add(_fix(row, is_packed=True))
    if not angles and len(unpacked.fixes) == len(survey.fixes) and unpacked.fixes != survey.fixes:
        survey.unpacked = unpacked.fixes


def _fix(row: Row, *, is_packed: bool) -> Fix:
    longitude, latitude = (degrees(row.values[key], signs, is_packed=is_packed) for key, signs in _AXES.items())
    station, track, key_point, name, kind = (
        row.values.get(key, "") for key in ("station", "track", "key_point", "name", "kind")
    )
    label = key_point or name
    if kind_in(kind):
        key_point = label if kind_in(label) else kind + label
    return Fix(longitude, latitude, row.line, station, track, key_point, (name, *row.others))
