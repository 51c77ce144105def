"""File type 3: other data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mapcert.binary.layout import fixed_size
from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place
from mapcert.standards.vstr021.read.checksums import CRC_SIZE, find_seal
from mapcert.standards.vstr021.read.files.entries import ascii_name
from mapcert.standards.vstr021.read.files.framing import HEADER_SIZE, MAX_BODY_SIZE, Frame
from mapcert.standards.vstr021.read.parsers.vstr021_extras import Vstr021Extras
from mapcert.standards.vstr021.read.widths import largest, least_size
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

AnyElement = Vstr021Extras.Element | Vstr021Extras.CustomElement

SECTION_SIZE = fixed_size(Vstr021Extras.Section)
NO_OFFSET = largest(Vstr021Extras.Section, "ofs_first")
MAX_ELEMENTS = (NO_OFFSET + 1) // fixed_size(Vstr021Extras.Element)
"""As many as offsets can reach."""
MAX_SECTIONS = largest(Vstr021Extras.Element, "entry_type") + 1
"""One for each entry type."""


@dataclass(eq=False)
class ExtrasFile:
    frame: Frame
    sections: list[Vstr021Extras.Section] = field(default_factory=list)
    elements: dict[int, AnyElement] = field(default_factory=dict)
    """By offset."""
    is_framed: bool = True
    """False if no offset shows where the header ends."""

    @property
    def known_elements(self) -> list[Vstr021Extras.Element]:
        """Those in the layout of table 15."""
        return [element for element in self.elements.values() if isinstance(element, Vstr021Extras.Element)]

    def at(self, element: AnyElement, field: str | None = None) -> Place:
        return self.frame.source.at(element, field, object=element_identity(element))


def element_identity(element: AnyElement) -> str:
    name = ascii_name(element.name) if isinstance(element, Vstr021Extras.Element) else ""
    return f"element {element.entry_type} {name}".rstrip()


def element_title(element: Vstr021Extras.Element) -> Message:
    return _("element {name}", name=ascii_name(element.name) or element.entry_type)


def read_extras(frame: Frame, sizes: Mapping[int, int]) -> ExtrasFile:
    file = ExtrasFile(frame)
    offset = _read_sections(file)
    if not file.is_framed:
        frame.body_end = frame.limit if frame.seal else None
        return file
    source, ends = frame.source, [offset]
    while not frame.may_end_at(offset) and offset < MAX_BODY_SIZE:
        try:
            element = _read_element(source, offset, sizes)
        except Unparsable:
            break
        if source.cursor > frame.limit:
            break
        file.elements[offset] = element
        ends.append(offset := source.cursor)
    if frame.close_at_inner_crc(ends[:MAX_ELEMENTS]):
        file.elements = {start: element for start, element in file.elements.items() if start < (frame.body_end or 0)}
    elif not frame.seal and any(section.ofs_first >= offset for section in file.sections):
        frame.cut(offset, _("the records that its offsets name"))
    else:
        frame.close(offset)
    return file


def _read_element(source: Source, offset: int, sizes: Mapping[int, int]) -> AnyElement:
    custom = Vstr021Extras.CustomElement
    if sizes and (size := sizes.get(source.parse(custom, offset, least_size(custom)).entry_type)):
        return source.parse(custom, offset, size)
    return source.parse(Vstr021Extras.Element, offset)


def _read_sections(file: ExtrasFile) -> int:
    """Reads offsets up to the lowest of them, and returns where the elements start."""
    frame, source = file.frame, file.frame.source
    offset, lowest = HEADER_SIZE, NO_OFFSET
    while offset < lowest and offset + SECTION_SIZE <= frame.limit and len(file.sections) <= MAX_SECTIONS:
        # With no elements, the header runs to the CRC; four more zeros are offsets, and the CRC is absent.
        is_empty = lowest == NO_OFFSET
        if is_empty and offset + CRC_SIZE == frame.size and any(source.data[offset:]):
            break
        if is_empty and offset + CRC_SIZE < frame.size and not frame.seal and find_seal(source.data, offset + CRC_SIZE):
            break
        file.sections.append(source.parse(Vstr021Extras.Section, offset, lowest))
        offset, lowest = source.cursor, file.sections[-1].ofs_lowest
    if any(section.ofs_first for section in file.sections):
        is_cut = not frame.seal and lowest > offset > frame.limit - SECTION_SIZE
        file.is_framed = lowest == offset or is_cut
    return offset
