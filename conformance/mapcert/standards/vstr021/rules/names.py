"""The names of stations and objects."""

import unicodedata
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021.read.files.entries import KIND_CLAUSES, Joint, Kind, Signal, StationTrack
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import Message, messages

_ = messages(__name__)
rule = RULES.topic(Topic.RANGE)

Named = Signal | Joint | StationTrack

_BAD_PADDING = _("the name has other bytes than 0x00 after its end")


def _named(file: ObjectsFile) -> list[Named]:
    return [*file.signals, *file.joints, *file.station_tracks]


def _names(entry: Named) -> dict[str, bytes]:
    if isinstance(entry, StationTrack):
        return {"name": entry.body.name, "up_signal": entry.body.up_signal, "down_signal": entry.body.down_signal}
    return {"name": entry.body.name}


def ascii_fault(raw: bytes) -> Message | None:
    text = raw.rstrip(b"\0")
    if b"\0" in text:
        return _BAD_PADDING
    if not text.isascii() or not text.decode().isprintable():
        return _("the name is not printable ASCII")
    return None


@rule("station-name", clause="8.2.2")
def station_name(file: ObjectsFile) -> Iterator[Outcome]:
    """The station's name is GB 18030 text with two bytes to a Chinese character, padded with 0x00.

    Cure: Encode the name in GB 18030 (GBK), cut it between characters, and fill the 16 bytes with zeros.
    """
    raw = file.directory.name
    if fault := _station_name_fault(raw.rstrip(b"\0")):
        place = file.frame.source.at(file.directory, "name")
        yield Violation(place, fault[0], actual=raw.hex(" "), severity=fault[1])


def _station_name_fault(raw: bytes) -> tuple[Message, Severity] | None:
    if b"\0" in raw:
        return _BAD_PADDING, Severity.ERROR
    as_utf8 = raw.decode("utf-8", "replace")
    # Some GB 18030 pairs are valid UTF-8 too, but they do not decode to Chinese.
    is_utf8 = "\ufffd" not in as_utf8 and any("\u4e00" <= character <= "\u9fff" for character in as_utf8)
    in_utf8 = _("the station name reads as {name} in UTF-8, but must be GB 18030", name=as_utf8)
    try:
        name = raw.decode("gb18030")
    except UnicodeDecodeError:
        return in_utf8 if is_utf8 else _("the station name is not GB 18030 text"), Severity.ERROR
    if any(unicodedata.category(character) == "Cc" for character in name):
        return _("the station name holds a control character"), Severity.ERROR
    if is_utf8:
        return in_utf8, Severity.WARNING
    if any(len(character.encode("gb18030")) > 2 for character in name):
        return _("the station name has a character of four bytes"), Severity.WARNING
    return None if name else (_("the station has no name"), Severity.WARNING)


@rule("object-name", clause="7.2.8-7.2.10", also=("8.2.6", "8.2.7", "8.2.8"))
def object_name(file: ObjectsFile) -> Iterator[Outcome]:
    """The names of signals, insulated joints and station tracks are ASCII, padded with 0x00.

    Cure: Use ASCII letters, also for Roman numerals, and fill the 8 bytes with zeros.
    """
    if not (entries := _named(file)):
        yield NotApplicable()
    for entry in entries:
        clause = KIND_CLAUSES[entry.kind]
        for field, raw in _names(entry).items():
            if fault := ascii_fault(raw):
                message = _("{object}: {fault}", object=entry.title, fault=fault)
                yield Violation(file.at(entry, field), message, actual=raw.hex(" "), clause=clause)
        if not any(entry.body.name):
            message = _("{object} has no name", object=entry.title)
            yield Violation(file.at(entry, "name"), message, severity=Severity.WARNING, clause=clause)


@rule("object-name-unique", clause="7.2.8-7.2.10", severity=Severity.WARNING)
def object_name_unique(file: ObjectsFile) -> Iterator[Outcome]:
    """No two signals, insulated joints or station tracks of a station should share a name.

    A station track names its exit signals, so a repeated name is ambiguous.

    Cure: Rename one of them.
    """
    if not (entries := _named(file)):
        yield NotApplicable()
    firsts: dict[tuple[Kind, bytes], Named] = {}
    for entry in entries:
        if (first := firsts.setdefault((entry.kind, entry.body.name), entry)) is not entry and entry.name:
            message = _("{object} occurs twice", object=entry.title)
            yield Violation(file.at(entry, "name"), message, actual=entry.name, related=(file.at(first, "name"),))
