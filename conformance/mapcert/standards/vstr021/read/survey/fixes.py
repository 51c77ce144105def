"""Reads satellite fixes from NMEA 0183, GPX and CSV."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path

import gpxpy
import gpxpy.gpx
import pynmea2

from mapcert.intake.sheets import read_rows
from mapcert.standards.vstr021.read.survey.measurements import BAD_CHECKSUM, NO_POSITION, UNREADABLE, Fix, Survey
from mapcert.standards.vstr021.readings import COLUMNS
from mapcert.support.encodings import detect_encoding, read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

_SENTENCE = re.compile(r"\$[A-Z][A-Z0-9]{2,7},[^$\r\n]*")
_POSITION_SENTENCES = ("GGA", "GNS", "RMC", "GLL")
_MEASURED_QUALITIES = range(1, 6)
"""Of GGA. The rest are no fix, dead reckoning, manual input and simulation."""
_MEASURED_MODES = frozenset("ADFPR")
_BEIDOU_TALKERS = frozenset(("BD", "GB", "GN"))
_SEXAGESIMAL = re.compile(r"(\d+)\s*[°度]\s*(\d+(?:\.\d+)?)\s*['′分]\s*(?:(\d+(?:\.\d+)?)\s*(?:\"|′′|''|秒)?)?")


def read_survey(path: Path, columns: Mapping[str, str]) -> Survey:
    """The form is told by the content. `columns` are the profile's own headings."""
    survey = Survey(path.name)
    data = path.read_bytes()
    # Receivers mix binary messages into NMEA logs, so this first look must not fail on them.
    text = data.decode(detect_encoding(data) or "latin-1")
    if re.search(r"<(\w+:)?gpx[\s>]", text[:4096]):
        _read_gpx(survey, path, read_text(path))
    elif any(match[0][3:6] in _POSITION_SENTENCES for match in _SENTENCE.finditer(text[:1_000_000])):
        _read_nmea(survey, text)
    else:
        _read_csv(survey, path, columns)
    if not survey.fixes:
        counts = ", ".join(f"{reason}: {len(lines)}" for reason, lines in survey.left_out.items())
        raise CannotRun(_("{path} holds no usable fix in degrees. Left out: {counts}.", path=path, counts=counts or 0))
    return _labelled_by_name(survey, path.stem)


def _labelled_by_name(survey: Survey, stem: str) -> Survey:
    """NMEA has no room for labels, so a file called `101@X` or `101@track 3` says what all its fixes are of."""
    station, at, subject = stem.partition("@")
    if at and subject:
        track = track_label(subject)
        survey.fixes = [
            fix._replace(station=station, track=track) if track else fix._replace(station=station, key_point=subject)
            for fix in survey.fixes
        ]
    return survey


def track_label(text: str) -> str:
    match = re.fullmatch(r"(?:track|轨道)[ _-]?(\d+)", text.strip(), re.IGNORECASE)
    return match[1] if match else ""


def _read_nmea(survey: Survey, text: str) -> None:
    talkers, epoch = set(), None
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        for raw in _SENTENCE.findall(line):
            talkers.add(raw[1:3])
            if raw[3:6] not in _POSITION_SENTENCES:
                continue
            try:
                sentence = pynmea2.parse(re.sub(r"(\*[0-9A-Fa-f]{2}).*", r"\1", raw), check=True)
                # A receiver reports one fix in several sentences.
                if sentence.timestamp and epoch == (epoch := sentence.timestamp):
                    continue
                if _is_measured(sentence):
                    survey.add(Fix(sentence.longitude, sentence.latitude, number))
                else:
                    survey.left_out[NO_POSITION].append(number)
            except pynmea2.ChecksumError:
                survey.left_out[BAD_CHECKSUM].append(number)
            except (ValueError, TypeError, AttributeError):
                survey.left_out[UNREADABLE].append(number)
    survey.lacks_beidou = talkers.isdisjoint(_BEIDOU_TALKERS)


def _is_measured(sentence: pynmea2.NMEASentence) -> bool:
    if not (sentence.lat and sentence.lon and sentence.lat_dir in ("N", "S") and sentence.lon_dir in ("E", "W")):
        return False
    if sentence.sentence_type == "GGA":
        return sentence.gps_qual in _MEASURED_QUALITIES
    if sentence.sentence_type == "GNS":
        return not _MEASURED_MODES.isdisjoint(sentence.mode_indicator)
    mode = sentence.mode_indicator if sentence.sentence_type == "RMC" else sentence.faa_mode
    return sentence.status == "A" and (not mode or mode in _MEASURED_MODES)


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


def _read_csv(survey: Survey, path: Path, own_headings: Mapping[str, str]) -> None:
    for row in read_rows(path, {**COLUMNS, **own_headings}, required=("longitude", "latitude")):
        texts = row.values.pop("longitude"), row.values.pop("latitude")
        try:
            survey.add(Fix(_degrees(texts[0], "EW"), _degrees(texts[1], "NS"), row.line, **row.values))
        except ValueError:
            survey.left_out[UNREADABLE if all(texts) else NO_POSITION].append(row.line)


def _degrees(text: str, hemispheres: str) -> float:
    """Decimal degrees, with a point or a comma, or degrees, minutes and seconds with their signs."""
    text = unicodedata.normalize("NFKC", text).upper().replace("−", "-").lstrip("'")
    sign = -1 if hemispheres[1] in (text[:1], text[-1:]) else 1
    text = text.strip(f"{hemispheres} ").replace(",", ".")
    if match := _SEXAGESIMAL.fullmatch(text):
        return sign * (int(match[1]) + float(match[2]) / 60 + float(match[3] or 0) / 3600)
    return sign * float(text.removesuffix("°"))
