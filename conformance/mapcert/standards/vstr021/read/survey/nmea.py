"""Reads an NMEA 0183 log: one fix for each moment, and whether BeiDou was used."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pynmea2

from mapcert.standards.vstr021.read.survey.measurements import (
    BAD_CHECKSUM,
    NO_POSITION,
    OTHER_SYSTEM,
    UNREADABLE,
    Fix,
    Survey,
)

_SENTENCE = re.compile(r"\$[A-Z][A-Z0-9]{2,7},[^$\r\n]*")
_LEAST_FIELDS = {"GGA": 9, "GNS": 7, "RMC": 9, "GLL": 6}
"""Of the sentences with a position, the one that says most of its quality first."""
_MEASURED_QUALITIES = range(1, 6)
"""Of GGA. The rest are no fix, dead reckoning, manual input and simulation."""
_MEASURED_MODES = frozenset("ADFPR")
_BEIDOU, _SEVERAL = ("BD", "GB"), "GN"
_BEIDOU_MODE, _BEIDOU_SYSTEM = 3, "4"
"""Its place in the mode of GNS, and its number at the end of GSA."""
_BEIDOU_SATELLITES = (*range(141, 178), *range(201, 264), *range(401, 464))
"""How makers number them where GSA names no system."""
_SAME_DEGREES = 2e-6
"""Sentences round one position to different lengths."""


class _Sentence(NamedTuple):
    line: int
    talker: str
    kind: str
    fields: list[str]
    text: str


class _Report(NamedTuple):
    sentence: _Sentence
    time: object
    fix: Fix | None
    is_measured: bool

    def is_at(self, other: "_Report") -> bool:
        ours, theirs = self.fix, other.fix
        return bool(ours and theirs and max(abs(ours[0] - theirs[0]), abs(ours[1] - theirs[1])) <= _SAME_DEGREES)


def is_nmea(text: str) -> bool:
    return any(match[0][3:6] in _LEAST_FIELDS for match in _SENTENCE.finditer(text[:1_000_000]))


def read_nmea(survey: Survey, text: str) -> None:
    sentences = list(_sentences(text))
    talkers: set[str] = set()
    for moment in _moments(_reports(survey, [each for each in sentences if each.kind in _LEAST_FIELDS])):
        talkers.update(_take(survey, moment))
    survey.lacks_beidou = _lacks_beidou(sentences, talkers)


def _sentences(text: str) -> Iterator[_Sentence]:
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        for raw in _SENTENCE.findall(line):
            raw = re.sub(r"(\*[0-9A-Fa-f]{2}).*", r"\1", raw).strip()
            yield _Sentence(number, raw[1:3], raw[3:6], raw.partition("*")[0].split(",")[1:], raw)


def _reports(survey: Survey, sentences: Sequence[_Sentence]) -> Iterator[_Report]:
    """Some loggers strip every checksum. Among sentences that have one, a sentence without was cut short."""
    sealed = Counter("*" in each.text for each in sentences)
    for each in sentences:
        needs_checksum = sealed[True] > sealed[False] or len(each.fields) < _LEAST_FIELDS[each.kind]
        try:
            parsed = pynmea2.parse(each.text, check=needs_checksum)
            is_placed = parsed.lat and parsed.lon and parsed.lat_dir in ("N", "S") and parsed.lon_dir in ("E", "W")
            fix = Fix(parsed.longitude, parsed.latitude, each.line) if is_placed else None
            yield _Report(each, parsed.timestamp, fix, bool(fix) and _is_measured(parsed))
        except pynmea2.ChecksumError:
            survey.left_out[BAD_CHECKSUM].append(each.line)
        except (ValueError, TypeError, AttributeError):
            survey.left_out[UNREADABLE].append(each.line)


def _is_measured(sentence: pynmea2.NMEASentence) -> bool:
    if sentence.sentence_type == "GGA":
        return sentence.gps_qual in _MEASURED_QUALITIES
    if sentence.sentence_type == "GNS":
        return not _MEASURED_MODES.isdisjoint(sentence.mode_indicator)
    mode = sentence.mode_indicator if sentence.sentence_type == "RMC" else sentence.faa_mode
    return sentence.status == "A" and (not mode or mode in _MEASURED_MODES)


def _moments(reports: Iterator[_Report]) -> Iterator[list[_Report]]:
    """A time in whole seconds may stand for several moments. Then each has its own sentence of a kind."""
    moment: dict[tuple[str, str], _Report] = {}
    for report in reports:
        key = (report.sentence.talker, report.sentence.kind)
        if key in moment or any(each.time != report.time for each in moment.values()):
            yield list(moment.values())
            moment = {}
        moment[key] = report
    if moment:
        yield list(moment.values())


def _take(survey: Survey, moment: list[_Report]) -> Iterator[str]:
    """Adds the moment's fix, BeiDou's if there is a choice, and gives its talker."""
    order, distinct = list(_LEAST_FIELDS), list[_Report]()
    # An RMC calls a position valid which the GGA of the same moment knows to be dead reckoning.
    for report in sorted(moment, key=lambda each: (each.fix is None, order.index(each.sentence.kind))):
        same = (each.is_at(report) or each.sentence.talker == report.sentence.talker for each in distinct)
        if not any(same) or (report.sentence.kind == "GGA" and report.is_measured):
            distinct.append(report)
    measured = [each for each in distinct if each.is_measured]
    best = min(
        measured, key=lambda each: (each.sentence.talker not in _BEIDOU, each.sentence.talker != _SEVERAL), default=None
    )
    for report in distinct:
        if report is best and report.fix:
            survey.add(report.fix)
            yield report.sentence.talker
        else:
            survey.left_out[OTHER_SYSTEM if report.is_measured else NO_POSITION].append(report.sentence.line)


def _lacks_beidou(sentences: Sequence[_Sentence], talkers: set[str]) -> bool | None:
    """By the satellites that were used, else by those in view, else by the talkers of the fixes."""
    if not talkers.isdisjoint(_BEIDOU):
        return False
    used = {_uses_beidou(each) for each in sentences}
    seen = {_sees_beidou(each) for each in sentences if each.kind == "GSV"}
    for evidence in (used, seen):
        if evidence - {None}:
            return True not in evidence
    return None if _SEVERAL in talkers else True


def _uses_beidou(sentence: _Sentence) -> bool | None:
    fields = sentence.fields
    if sentence.kind == "GNS" and fields[5:] and len(fields[5]) > _BEIDOU_MODE:
        return fields[5][_BEIDOU_MODE] in _MEASURED_MODES
    if sentence.kind != "GSA" or not any(fields[2:14]):
        return None
    if fields[17:] and fields[17]:
        return fields[17] == _BEIDOU_SYSTEM
    return _is_of_beidou(sentence.talker, fields[2:14])


def _sees_beidou(sentence: _Sentence) -> bool | None:
    satellites = sentence.fields[3:-1:4]
    return _is_of_beidou(sentence.talker, satellites) if any(satellites) else False


def _is_of_beidou(talker: str, satellites: Sequence[str]) -> bool | None:
    if talker in _BEIDOU or any(each.isdecimal() and int(each[:4]) in _BEIDOU_SATELLITES for each in satellites):
        return True
    return None if talker == _SEVERAL else False
