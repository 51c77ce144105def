"""Each balise's attributes, number and telegram."""

from collections.abc import Iterator

from mapcert.binary.layout import fixed_size
from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.files.balise_numbers import balise_parts, unpacked
from mapcert.standards.vstr021.read.files.entries import Balise, BaliseKind, Orientation
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.objects import out_of_range
from mapcert.support.i18n import messages

_ = messages(__name__)
rule, consistency_rule = RULES.topic(Topic.RANGE), RULES.topic(Topic.CONSISTENCY)

MAX_TELEGRAM = 104
CLOSING_BYTE = 0xFF
TELEGRAM_HEADER_SIZE = fixed_size(Vstr021Objects.TelegramHeader)
MAX_STATION_PART = 60


def _with_telegrams(file: ObjectsFile) -> list[Balise]:
    return [entry for entry in file.balises if entry.body.telegram]


@rule("balise-attributes", clause="8.2.5")
def balise_attributes(file: ObjectsFile) -> Iterator[Outcome]:
    """A balise's kind and orientation are codes of table 9, its fixed bits are 0, and its place lies in its group.

    Cure: Write kind 0 or 1 and orientation 1 or 2. Place and group size are both stored less one.
    """
    if not file.balises:
        yield NotApplicable()
    for entry in file.balises:
        body = entry.body
        if not isinstance(body.orientation, Orientation):
            yield out_of_range(file, entry, "orientation", body.orientation, _("orientation"), "1, 2")
        if not isinstance(body.kind, BaliseKind):
            yield out_of_range(file, entry, "kind", body.kind, _("kind"), "0, 1")
        for field, filler in (("attribute_filler", body.attribute_filler), ("group_filler", body.group_filler)):
            if filler:
                yield out_of_range(file, entry, field, filler, _("value of the fixed bits"), "0")
        if body.group_index > body.group_last:
            yield out_of_range(
                file, entry, "group_index", body.group_index, _("place in the group"), f"0..{body.group_last}"
            )


@rule("balise-number", clause="8.2.5", severity=Severity.WARNING, readings=(readings.BALISE_NUMBER,))
def balise_number(file: ObjectsFile) -> Iterator[Outcome]:
    """A balise number should pack a region, a sub-region, a station up to 60 and a unit, each from 1.

    Cure: Take the number from the balise numbering table, and store its lowest byte first.
    """
    if not file.balises:
        yield NotApplicable()
    for entry in file.balises:
        parts = balise_parts(entry.body.number)
        if not all(parts) or parts[2] > MAX_STATION_PART:
            message = _("{object}: a part of its number is out of range", object=entry.title)
            yield Violation(
                file.at(entry, "number"), message, expected="1..127, 1..7, 1..60, 1..255", actual=entry.name
            )


@rule("balise-number-unique", clause="8.2.5", readings=(readings.BALISE_NUMBER,))
def balise_number_unique(file: ObjectsFile) -> Iterator[Outcome]:
    """No two balise groups of a station share a number.

    Cure: Renumber one group.
    """
    if not file.balises:
        yield NotApplicable()
    firsts: dict[int, Balise] = {}
    for entry in file.balises:
        if entry.is_linked and (first := firsts.setdefault(entry.body.number, entry)) is not entry:
            message, related = _("{object} occurs twice", object=entry.title), (file.at(first, "number"),)
            yield Violation(file.at(entry, "number"), message, actual=entry.name, related=related)


@rule("telegram-length", clause="8.2.5", readings=(readings.TELEGRAM,))
def telegram_length(file: ObjectsFile) -> Iterator[Outcome]:
    """A telegram has at most 104 bytes.

    Cure: Shorten the telegram, or spread its packets over the balises of the group.
    """
    if not (balises := _with_telegrams(file)):
        yield NotApplicable()
    for entry in balises:
        if (length := len(entry.body.telegram)) > MAX_TELEGRAM:
            message = _("{object}: its telegram has {length} bytes", object=entry.title, length=length)
            severity = Severity.WARNING if length == MAX_TELEGRAM + 1 else None
            yield Violation(file.at(entry, "telegram"), message, expected="<= 104", actual=length, severity=severity)


@rule("telegram-ending", clause="8.2.5", readings=(readings.TELEGRAM,))
def telegram_ending(file: ObjectsFile) -> Iterator[Outcome]:
    """A telegram ends in the byte 0xFF.

    Cure: Fill the last byte of the content with ones, then add one byte 0xFF.
    """
    if not (balises := _with_telegrams(file)):
        yield NotApplicable()
    for entry in balises:
        if entry.body.telegram[-1] != CLOSING_BYTE:
            actual = f"0x{entry.body.telegram[-1]:02X}"
            place = file.frame.source.at_bytes(entry.end - 1, 1, object=entry.identity, field="telegram")
            message = _("{object}: its telegram ends in {actual}", object=entry.title, actual=actual)
            yield Violation(place, message, expected="0xFF", actual=actual)


@consistency_rule("telegram-header", clause="8.2.5", severity=Severity.WARNING, readings=(readings.TELEGRAM,))
def telegram_header(file: ObjectsFile) -> Iterator[Outcome]:
    """A telegram's header should give the same number, place and group size as its balise's record.

    Cure: Store each telegram with the balise that it was made for.
    """
    if not (balises := _with_telegrams(file)):
        yield NotApplicable()
    for entry in balises:
        body = entry.body
        if len(body.telegram) <= TELEGRAM_HEADER_SIZE:
            message = _("{object}: its telegram is too short for a header", object=entry.title)
            yield Violation(file.at(entry, "telegram"), message, actual=len(body.telegram))
            continue
        header, number = Vstr021Objects.TelegramHeader.from_bytes(body.telegram), unpacked(body.number)
        pairs = {
            "N_PIG": (header.n_pig, body.group_index),
            "N_TOTAL": (header.n_total, body.group_last),
            "NID_C": (header.nid_c, number.nid_c),
            "NID_BG": (header.nid_bg, number.nid_bg),
        }
        if differing := {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}:
            actual, expected = (", ".join(f"{name} {pair[i]}" for name, pair in differing.items()) for i in (0, 1))
            message = _(
                "{object}: its telegram says {actual}, its record {expected}",
                object=entry.title,
                actual=actual,
                expected=expected,
            )
            yield Violation(file.at(entry, "telegram"), message, expected=expected, actual=actual)
