"""Faults in the bytes of the three binary forms. The numbers planted are the same in either byte order."""

from mapcert.core.interface.fault import Evidence, first
from mapcert.core.profile import Profile
from mapcert.core.report import Severity
from mapcert.standards.qhs1048.make.drafts import (
    BinaryAttributes,
    BinaryCoordinates,
    Border,
    BorderFile,
    Damage,
    DeliveryDraft,
    Field,
    Part,
)
from mapcert.standards.qhs1048.make.faults import witness
from mapcert.standards.qhs1048.make.faults.picking import cut, file_of, namesakes, overwrite, table_row
from mapcert.standards.qhs1048.make.writer import completed, encode_border
from mapcert.standards.qhs1048.rules import layout, text, variants
from mapcert.standards.qhs1048.schema import BORDER

_NEGATIVE, _HUGE = b"\xff\xff\xff\xff", b"\x7f\xff\xff\x7f"
_HEADER_SIZE = 284


def _first_part_count(file: BinaryCoordinates) -> int:
    """The offset of N3 in the first entity."""
    entity = file.entities[0]
    return _HEADER_SIZE + 10 + len((entity.name + entity.id).encode(file.encoding))


def _splice_border(draft: DeliveryDraft, where: slice, content: bytes) -> None:
    row = table_row(draft, BORDER)
    data = bytearray(encode_border(row[BORDER], completed(Profile(), draft)))
    data[where] = content
    row[BORDER] = bytes(data)


@witness(layout.known_form)
def attribute_file_empty(draft: DeliveryDraft) -> None:
    cut(draft, first(namesakes(draft))[0], 0)


@witness(layout.border_layout)
def border_count_huge(draft: DeliveryDraft) -> None:
    _splice_border(draft, slice(0, 4), _HUGE)


@witness(layout.border_layout)
def border_count_negative(draft: DeliveryDraft) -> None:
    _splice_border(draft, slice(0, 4), _NEGATIVE)


@witness(layout.border_layout)
def border_length_negative(draft: DeliveryDraft) -> None:
    _splice_border(draft, slice(4, 8), _NEGATIVE)


@witness(layout.border_layout)
def border_file_cut(draft: DeliveryDraft) -> None:
    cut(draft, file_of(draft, BorderFile, lambda file: len(file.border.parts[0].points) > 2), -5)


@witness(layout.attribute_header)
def field_kind_unknown(draft: DeliveryDraft) -> None:
    file_of(draft, BinaryAttributes).fields[-1].kind = 2


@witness(layout.attribute_header)
def field_count_huge(draft: DeliveryDraft) -> None:
    overwrite(draft, file_of(draft, BinaryAttributes), 0, _HUGE)


@witness(layout.attribute_records)
def last_record_cut(draft: DeliveryDraft) -> None:
    cut(draft, file_of(draft, BinaryAttributes), -3)


@witness(text.field_names)
def field_name_not_ascii(draft: DeliveryDraft) -> None:
    file = file_of(draft, BinaryAttributes)
    file.fields.append(Field("水深", 4))
    for record in file.records:
        record.append(25)


@witness(layout.header_length)
def header_length_zero(draft: DeliveryDraft) -> None:
    overwrite(draft, file_of(draft, BinaryCoordinates), 0, bytes(4))


@witness(layout.header_length)
def header_cut(draft: DeliveryDraft) -> None:
    cut(draft, file_of(draft, BinaryCoordinates), 200)


@witness(layout.header_tags)
def tag_misspelt(draft: DeliveryDraft) -> None:
    file_of(draft, BinaryCoordinates).parameter("ZONE").tag = "ZOEN"


@witness(layout.header_tags)
def tags_swapped(draft: DeliveryDraft) -> None:
    header = file_of(draft, BinaryCoordinates).header
    header[5], header[6] = header[6], header[5]


@witness(layout.entity_layout)
def last_entity_cut(draft: DeliveryDraft) -> None:
    cut(draft, file_of(draft, BinaryCoordinates), -5)


@witness(layout.entity_layout)
def part_count_negative(draft: DeliveryDraft) -> None:
    file = file_of(draft, BinaryCoordinates)
    overwrite(draft, file, _first_part_count(file), _NEGATIVE)


@witness(layout.entity_layout)
def point_count_huge(draft: DeliveryDraft) -> None:
    file = file_of(draft, BinaryCoordinates)
    overwrite(draft, file, _first_part_count(file) + 8, _HUGE)


@witness(layout.entity_layout)
def part_without_points(draft: DeliveryDraft) -> None:
    file_of(draft, BinaryCoordinates).entities[0].parts.append(Part([]))


@witness(layout.element_size)
def element_size_of_the_other_kind(draft: DeliveryDraft) -> None:
    file = file_of(draft, BinaryCoordinates)
    start = _first_part_count(file) + 4

    def swap(data: bytearray) -> None:
        data[start : start + 4] = data[start : start + 4].translate(bytes.maketrans(b"\x08\x10", b"\x10\x08"))

    draft.damage.append(Damage(file, swap))


@witness(layout.closing_space)
def id_ends_in_zero(draft: DeliveryDraft) -> None:
    file = file_of(draft, BinaryCoordinates)
    overwrite(draft, file, _first_part_count(file) - 1, b"\0")


@witness(variants.byte_order)
def two_byte_orders(draft: DeliveryDraft) -> None:
    files = [file for file in draft.files if isinstance(file, BinaryAttributes | BinaryCoordinates)]
    holders: list[BinaryAttributes | BinaryCoordinates | Border] = [*files, *draft.borders()]
    one, other = first(holders), first(holders[1:])
    other.byte_order = "little" if (one.byte_order or draft.byte_order) == "big" else "big"


@witness(variants.coordinate_width)
def two_widths(draft: DeliveryDraft) -> None:
    every = draft.borders()
    one, other = first(every), first(every)
    other.width = "double" if (one.width or draft.width) == "float" else "float"


@witness(variants.coordinate_width, severity=Severity.ERROR)
def width_against_the_profile(draft: DeliveryDraft) -> Evidence:
    pinned = "double" if (first(draft.borders()).width or draft.width) == "float" else "float"
    return Evidence(profile=f'version = 1\n\n[qhs1048]\ncoordinate-width = "{pinned}"\n')
