"""The platform fields of a section."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple
from unicodedata import category

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, SectionBit
from mapcert.standards.camet04010.read.files.tables import CametMap
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Platform, Section, platforms_of
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import between, hexadecimal, one_of, out_of_range
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)
range_rule = RULES.topic(Topic.RANGE)

_DOMAINS = {
    "up_dwell": between(15, 1800),
    "down_dwell": between(15, 1800),
    "door_side": one_of(*CametMap.DoorSide),
    "up_door_sequence": one_of(*CametMap.DoorSequence),
    "down_door_sequence": one_of(*CametMap.DoorSequence),
}
_RARE = b"\xd8"
"""Where the second level of GB 2312 begins."""


class Side(NamedTuple):
    prefix: str
    bit: CametMap.DoorSide
    label: Text
    platform_id: int
    screen_door: int


def _sides(platform: Platform) -> tuple[Side, Side]:
    fields = platform.fields
    return (
        Side("left", CametMap.DoorSide.left, _("left"), fields.left_id, fields.left_screen_door),
        Side("right", CametMap.DoorSide.right, _("right"), fields.right_id, fields.right_screen_door),
    )


@rule("platform-property", clause="5.3.5.4", also=["5.3.13"], readings=[readings.OFF_PLATFORM])
def platform_property(section: Section) -> Iterator[Outcome]:
    """A section has platform fields exactly if it has the platform property.

    Cure: At a platform set 0x10 and fill in the fields. Elsewhere write zeros into all of them.
    """
    marked = section.has(SectionBit.PLATFORM)
    if not section.properties_are_valid:
        yield section.line.confined
    elif marked != section.has_platform_data:
        if marked:
            yield section.violation("platform", _("it has the platform property, but all its platform fields are 0"))
        else:
            yield section.violation(
                "platform", _("it lacks the platform property, but its platform fields are not all 0")
            )


@range_rule("platform-values", clause="5.3.13", readings=[readings.OFF_PLATFORM])
def platform_values(platform: Platform) -> Iterator[Outcome]:
    """Dwell times, door side and door sequences are in their ranges and code lists.

    Cure: Give the field one of the values that the finding names.
    """
    return out_of_range(platform, platform.fields, _DOMAINS, "platform")


def _decoded(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return None


@range_rule("station-name", clause="5.3.13", readings=[readings.TEXT_FIELDS])
def station_name(platform: Platform) -> Iterator[Outcome]:
    """A station name is GB 18030 text, ended by a line feed if it leaves room.

    Cure: Encode up to 12 bytes as GB 18030. After a shorter name write 0x0A, then zeros.
    """
    field = platform.fields.station_name
    raw, ending, rest = field.partition(b"\n")
    raw = raw if ending else raw.rstrip(b"\0")
    name, as_utf8 = _decoded(raw, "gb18030"), _decoded(raw, "utf-8")
    severity = None
    if as_utf8 and _is_chinese(as_utf8):
        # Some bytes are text in both. Common characters in UTF-8 are then hardly chance.
        if _decoded(raw, "gb2312") and not all(character.encode("gb18030") < _RARE for character in as_utf8):
            severity = Severity.WARNING
        problem = _("the station name {name} is encoded as UTF-8, not as GB 18030", name=as_utf8)
    elif name is None or any(category(character) == "Cc" for character in name):
        problem = _("the station name is not GB 18030 text")
    elif not ending and len(raw) < len(field):
        problem = _("the station name “{name}” leaves room, but does not end in a line feed", name=name)
    elif any(rest):
        problem = _("bytes other than 0 follow the end of the station name “{name}”", name=name)
    elif not name.strip():
        problem, severity = _("the station name is empty"), Severity.WARNING
    else:
        return
    yield platform.violation(("platform", "station_name"), problem, actual=field.hex(" ").upper(), severity=severity)


def _is_chinese(text: str) -> bool:
    others = [character for character in text if not "\u4e00" <= character <= "\u9fff"]
    return len(others) < len(text) and all(each.isascii() or each.encode("gb2312", "ignore") for each in others)


@rule("door-side", clause="5.3.13")
def door_side(platform: Platform) -> Iterator[Outcome]:
    """Doors open on each side that has a screen door, and only where there is a platform.

    Left and right are as seen in the section's ordinary direction.

    Cure: Compare the door side, the platform ids and the screen-door ids with the station plan.
    """
    fields = platform.fields
    if not isinstance(fields.door_side, CametMap.DoorSide):
        yield platform.line.confined
        return
    for side, bit, label, platform_id, screen_door in _sides(platform):
        opens = fields.door_side & bit
        if opens and not platform_id:
            problem = _("doors open on the {side}, where it has no platform id", side=label)
            yield platform.violation(("platform", f"{side}_id"), problem, actual=0)
        elif screen_door and not opens:
            problem = _(
                "it has screen door {number} on the {side}, where no doors open", number=screen_door, side=label
            )
            yield platform.violation(("platform", f"{side}_screen_door"), problem, actual=screen_door)


@rule("door-sequence", clause="5.3.13")
def door_sequence(platform: Platform) -> Iterator[Outcome]:
    """A door sequence is given exactly where doors open on both sides.

    Cure: Give a sequence for each direction at a two-sided platform, and 0xFF at a one-sided one.
    """
    fields, side = platform.fields, platform.fields.door_side
    for way, sequence in zip(WAYS, (fields.up_door_sequence, fields.down_door_sequence), strict=True):
        field = f"{way.prefix}_door_sequence"
        if not isinstance(side, CametMap.DoorSide) or not isinstance(sequence, CametMap.DoorSequence):
            yield platform.line.confined
        elif side == CametMap.DoorSide.both and sequence == CametMap.DoorSequence.one_sided:
            problem = _("doors open on both sides, but no {way} door sequence is given", way=way.label)
            yield platform.violation(("platform", field), problem, actual=hexadecimal(sequence))
        elif side != CametMap.DoorSide.both and sequence != CametMap.DoorSequence.one_sided:
            problem = _("doors open on one side, so the {way} door sequence must be 0xFF", way=way.label)
            yield platform.violation(("platform", field), problem, expected="0xFF", actual=hexadecimal(sequence))


def _equipment(platform: Platform) -> Iterator[tuple[str, int, tuple[str | int, ...], Hashable]]:
    """Each id, its field, and what must be the same wherever the id stands."""
    fields = platform.fields
    station = platform.section.station_name
    for side in _sides(platform):
        yield "platform", side.platform_id, ("platform", f"{side.prefix}_id"), station
        yield "screen door", side.screen_door, ("platform", f"{side.prefix}_screen_door"), side.platform_id
    for index, button in enumerate(fields.emergency_buttons):
        yield "button", button, ("platform", "emergency_buttons", index), station


def _first_uses(line: LineMap) -> dict[tuple[str, int], tuple[Platform, tuple[str | int, ...], Hashable]]:
    uses = [((kind, n), (p, path, fact)) for p in line.derived(platforms_of) for kind, n, path, fact in _equipment(p)]
    return dict(reversed(uses))


@rule("platform-ids", clause="5.3.13", readings=[readings.UNLISTED_IDS])
def platform_ids(platform: Platform) -> Iterator[Outcome]:
    """A platform and an emergency stop button belong to one station, and a screen door to one platform.

    Sections along one platform may repeat its ids.

    Cure: Give each platform, screen door and button its own id, and spell a station's name alike everywhere.
    """
    fields = platform.fields
    if fields.left_id == fields.right_id != 0:
        problem = _("platform {number} lies on both its sides", number=fields.right_id)
        yield platform.violation(("platform", "right_id"), problem, actual=fields.right_id, severity=Severity.WARNING)
    if (button := fields.emergency_buttons[0]) == fields.emergency_buttons[1] != 0:
        problem = _("it lists emergency stop button {number} twice", number=button)
        yield platform.violation(
            ("platform", "emergency_buttons", 1), problem, actual=button, severity=Severity.WARNING
        )
    for kind, number, path, fact in _equipment(platform):
        first, first_path, first_fact = platform.line.derived(_first_uses)[kind, number]
        if not number or fact == first_fact:
            continue
        if kind == "platform":
            problem = _("platform {number} has another station name on {other}", number=number, other=first.label)
        elif kind == "screen door":
            problem = _("screen door {number} belongs to another platform on {other}", number=number, other=first.label)
        else:
            problem = _(
                "emergency stop button {number} belongs to another station on {other}", number=number, other=first.label
            )
        severity = Severity.WARNING if kind == "button" else None
        yield platform.violation(path, problem, actual=number, severity=severity, related=first.at(*first_path))
