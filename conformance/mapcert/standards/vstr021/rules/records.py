"""The header and the order of records in a type 2 file."""

from collections.abc import Iterator
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.files.entries import ENTRY_TYPES, KIND_NAMES, Boundary, EntryType, Kind
from mapcert.standards.vstr021.read.files.objects import BARE_BALISE_SIZE, ObjectsFile
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.standards.vstr021.read.wording import address
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule, range_rule, offset_rule = RULES.topic(Topic.STRUCTURE), RULES.topic(Topic.RANGE), RULES.topic(Topic.OFFSET)


@rule("entry-type", clause="8.2.1")
def entry_type(file: ObjectsFile) -> Iterator[Outcome]:
    """Every record opens with one of the entry types of tables 6 to 12.

    Cure: Correct the entry type, or the length of the record before it.
    """
    for gap in file.gaps:
        if gap.opening and gap.opening.entry_type not in ENTRY_TYPES:
            actual, known = (
                f"0x{gap.opening.entry_type:02X}",
                ", ".join(f"0x{code:02X}" for code in sorted(ENTRY_TYPES)),
            )
            place = file.frame.source.at(gap.opening, "entry_type")
            yield Violation(place, _("{actual} is no entry type", actual=actual), expected=known, actual=actual)


@rule("balise-size", clause="8.2.5")
def balise_size(file: ObjectsFile) -> Iterator[Outcome]:
    """A balise's size counts its 16 fixed bytes and its telegram.

    Cure: Count from the entry type to the telegram's last byte.
    """
    openings = [gap.opening for gap in file.gaps if gap.opening and gap.opening.entry_type == EntryType.balise]
    if not openings and not file.balises:
        yield NotApplicable()
    for opening in openings:
        size = opening.len_record
        message = _(
            "a balise gives its size as {size} bytes, which does not end where the next record starts", size=size
        )
        place = file.frame.source.at(opening, "len_record")
        yield Violation(place, message, expected=f"{BARE_BALISE_SIZE}..", actual=size)


@rule("record-order", clause="8.2.1", also=("6.1", "7.2.1-7.2.4"), readings=(readings.SECTION_OFFSETS,))
def record_order(file: ObjectsFile) -> Iterator[Outcome]:
    """Records lie kind after kind: boundaries, switches, balises, signals, insulated joints, station tracks.

    Cure: Sort the records by kind, and redo the offsets.
    """
    for before, entry in pairwise(file.entries):
        if entry.kind < before.kind:
            message = _("{object} is stored after {before}", object=entry.title, before=before.title)
            yield Violation(file.at(entry), message, related=(file.at(before),))


@range_rule("boundary-count", clause="8.2.2", also=("6.3",))
def boundary_count(file: ObjectsFile) -> Iterator[Outcome]:
    """A station has at least one start boundary and one end boundary.

    Cure: Describe a boundary where each track enters or leaves the station's data, and list it in the header.
    """
    for field, count, message in (
        ("num_start_boundaries", file.directory.num_start_boundaries, _("the header lists no start boundary")),
        ("num_end_boundaries", file.directory.num_end_boundaries, _("the header lists no end boundary")),
    ):
        if not count:
            yield Violation(file.frame.source.at(file.directory, field), message, expected="1..255", actual=0)


@offset_rule("boundary-list", clause="8.2.2", also=("6.3",))
def boundary_list(file: ObjectsFile) -> Iterator[Outcome]:
    """The header lists every boundary once, among the starts or the ends, with its track and its offset.

    Cure: Build both lists from the boundary records.
    """
    unlisted = {entry.offset: entry for entry in file.boundaries}
    for is_start, items in ((True, file.directory.start_boundaries), (False, file.directory.end_boundaries)):
        faults = [fault for item in items for fault in _listing_faults(file, item, is_start, unlisted)]
        yield from faults
        # An entry that goes astray leaves its boundary unlisted, and an empty list has its own rule.
        for entry in unlisted.values() if items and not faults else ():
            if entry.is_start == is_start:
                yield Violation(file.at(entry), _("the header does not list {object}", object=entry.title))


def _listing_faults(
    file: ObjectsFile, item: Vstr021Objects.BoundaryEntry, is_start: bool, unlisted: dict[int, Boundary]
) -> Iterator[Violation]:
    source, offset = file.frame.source, address(item.ofs_boundary)
    identity = f"{'start' if is_start else 'end'} boundary {item.track}"
    entry = file.by_offset.get(item.ofs_boundary)
    if entry is None and file.is_unread(item.ofs_boundary):
        return
    if not isinstance(entry, Boundary) or entry.is_start != is_start:
        message = (
            _("the header lists a start boundary at {offset}, where none is stored", offset=offset)
            if is_start
            else _("the header lists an end boundary at {offset}, where none is stored", offset=offset)
        )
        yield Violation(source.at(item, "ofs_boundary", object=identity), message, actual=offset)
    elif unlisted.pop(entry.offset, None) is None:
        message = _("the header lists {object} twice", object=entry.title)
        yield Violation(source.at(item, "ofs_boundary", object=identity), message, actual=offset)
    elif entry.body.track not in (item.track, 0):
        message = _("the header puts {object} on track {track}", object=entry.title, track=item.track)
        place, related = source.at(item, "track", object=entry.identity), (file.at(entry, "track"),)
        yield Violation(place, message, expected=entry.body.track, actual=item.track, related=related)


@offset_rule("section-offsets", clause="8.2.2", readings=(readings.SECTION_OFFSETS,))
def section_offsets(file: ObjectsFile) -> Iterator[Outcome]:
    """Each section offset names the first record of one kind, or is 0 for a kind that the station lacks.

    Nothing links to a station track, so a reader finds those only through their section offset.

    Cure: Write five offsets, for switches, balises, signals, insulated joints and station tracks in that order.
    """
    source = file.frame.source
    firsts = {entries[0].offset: kind for kind, entries in file.by_kind.items() if entries and kind != Kind.BOUNDARY}
    spare_zeros, named, faults = len(Kind) - 1 - len(firsts), [], []
    for section in file.sections:
        offset = section.ofs_first
        if offset == 0:
            spare_zeros -= 1
            message = _("a section offset is 0, but the station lacks no further kind") if spare_zeros < 0 else None
        elif offset not in firsts:
            astray = _("the section offset {offset} is not the first record of a kind", offset=address(offset))
            message = None if file.is_unread(offset) else astray
        else:
            message = _("two section offsets name the first {kind}", kind=KIND_NAMES[firsts[offset]])
            message = message if firsts[offset] in named else None
            named.append(firsts[offset])
        if message:
            faults.append(Violation(source.at(section, "ofs_first"), message, actual=address(offset)))
    yield from faults
    if faults or file.gaps:
        return
    if named != sorted(named):
        message = _("the section offsets are not in the order of table 4")
        yield Violation(source.at(file.sections[0], "ofs_first"), message, severity=Severity.WARNING)
    if file.station_tracks and Kind.STATION_TRACK not in named:
        message = _("no section offset leads to the station tracks")
        yield Violation(file.at(file.station_tracks[0]), message, severity=Severity.WARNING)
