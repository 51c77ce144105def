"""Type 3 files: other data."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Confined, Extent, NotApplicable, NotGiven, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import MAX_POSITION
from mapcert.standards.vstr021.read.files.extras import ExtrasFile, element_title
from mapcert.standards.vstr021.read.model.placement import PlacedExtras
from mapcert.standards.vstr021.read.wording import address, metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.names import ascii_fault
from mapcert.support.i18n import messages
from mapcert.support.notation import in_words

_ = messages(__name__)
range_rule, offset_rule = RULES.topic(Topic.RANGE), RULES.topic(Topic.OFFSET)
reference_rule = RULES.topic(Topic.REFERENCE)


def _scope(file: ExtrasFile) -> Iterator[Outcome]:
    name = file.frame.source.name
    if not file.is_framed or file.frame.length_faults:
        yield file.frame.unreadable()
    elif len(file.known_elements) < len(file.elements):
        yield NotGiven(_("{file} has elements in the supplier's own layout", file=name))
    elif not file.elements:
        yield NotApplicable()


@offset_rule("element-offsets", clause="8.3.3", readings=(readings.SECTION_OFFSETS, readings.ELEMENT_SIZES))
def element_offsets(file: ExtrasFile) -> Iterator[Outcome]:
    """The elements of a kind lie together, and one offset in the header names the first of them.

    Cure: Sort the elements by entry type, and write one offset for each type. Give other lengths in the profile.
    """
    source = file.frame.source
    if not file.is_framed:
        lowest = min((section for section in file.sections if section.ofs_first), key=lambda section: section.ofs_first)
        # Once the header's end is lost, later "offsets" may be elements, so the first one stored is shown too.
        first = next(section for section in file.sections if section.ofs_first)
        message = _("no offset names the byte after the header, where the first element starts")
        related = () if lowest is first else (source.at(lowest, "ofs_first"),)
        yield Violation(source.at(first, "ofs_first"), message, actual=address(first.ofs_first), related=related)
        return
    if file.frame.length_faults:
        yield file.frame.unreadable()
        return
    unnamed: dict[int, int] = {}
    previous = None
    for offset, element in file.elements.items():
        if element.entry_type != previous and unnamed.setdefault(element.entry_type, offset) != offset:
            message = _("an element of type {kind} is stored apart from the others", kind=element.entry_type)
            yield Violation(file.at(element, "entry_type"), message, actual=element.entry_type)
        previous = element.entry_type
    firsts, is_astray = set(unnamed.values()), False
    for section in file.sections:
        if section.ofs_first in firsts:
            firsts.remove(section.ofs_first)
        elif section.ofs_first:
            is_astray, actual = True, address(section.ofs_first)
            message = _("the offset {offset} is not the first element of a further kind", offset=actual)
            yield Violation(source.at(section, "ofs_first"), message, actual=actual)
    for offset in () if is_astray else sorted(firsts):
        element = file.elements[offset]
        message = _("no offset leads to the elements of type {kind}", kind=element.entry_type)
        yield Violation(file.at(element, "entry_type"), message, actual=element.entry_type)


@range_rule("element-values", clause="8.3.4", also=("7.3",), readings=(readings.ELEMENT_SIZES,))
def element_values(file: ExtrasFile) -> Iterator[Outcome]:
    """An element has an ASCII name padded with 0x00, a position below 2^31 centimetres and a track number from 1.

    Cure: Correct the value.
    """
    yield from _scope(file)
    for element in file.known_elements:
        title = element_title(element)
        if fault := ascii_fault(element.name):
            message = _("{object}: {fault}", object=title, fault=fault)
            yield Violation(file.at(element, "name"), message, actual=element.name.hex(" "))
        elif not any(element.name):
            yield Violation(
                file.at(element, "name"), _("{object} has no name", object=title), severity=Severity.WARNING
            )
        for field, name, value, low, high in (
            ("position", _("position"), element.position, 0, MAX_POSITION),
            ("track", _("track number"), element.track, 1, 255),
        ):
            if not low <= value <= high:
                allowed = f"{low}..{high}"
                fault = _("the {name} is {value}, not {allowed}", name=name, value=value, allowed=in_words(allowed))
                message = _("{object}: {fault}", object=title, fault=fault)
                yield Violation(file.at(element, field), message, expected=allowed, actual=value)


@reference_rule("element-on-track", clause="7.3", also=("8.3.4",))
def element_on_track(placed: PlacedExtras) -> Iterator[Outcome]:
    """An element stands on a track of the station, within its length.

    Cure: Correct the track number, or give the position from the track's start in centimetres.
    """
    file, station = placed.file, placed.station
    yield from _scope(file)
    for element in file.known_elements:
        title, track, position = element_title(element), element.track, element.position
        if track and track not in station.track_numbers:
            message = _("{object} stands on track {track}, which the station lacks", object=title, track=track)
            yield Violation(file.at(element, "track"), message, actual=track)
        elif track not in station.lengths:
            yield station.hidden() if track else Confined(_("an element has no track number"))
        elif station.lengths[track] < position <= MAX_POSITION:
            message = _(
                "{object} stands at {position} on track {track}, which ends at {length}",
                object=title,
                position=metres(position),
                track=track,
                length=metres(station.lengths[track]),
            )
            place, length = file.at(element, "position"), station.lengths[track]
            yield Violation(
                place, message, expected=f"0..{length}", actual=position, unit="cm", extent=Extent(position - length)
            )
