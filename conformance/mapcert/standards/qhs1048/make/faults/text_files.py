"""Faults in the lines of the text forms."""

from mapcert.standards.qhs1048.make.drafts import DeliveryDraft, TextAttributes, TextCoordinates
from mapcert.standards.qhs1048.make.faults import witness
from mapcert.standards.qhs1048.make.faults.picking import cut, file_of, namesakes, rows_of, substitute
from mapcert.standards.qhs1048.rules import layout, text


def _edit_coordinates(draft: DeliveryDraft, pattern: str, replacement: str) -> None:
    substitute(draft, file_of(draft, TextCoordinates), pattern, replacement)


def _attributes(draft: DeliveryDraft, *, is_fixed_width: bool) -> TextAttributes:
    return file_of(draft, TextAttributes, lambda file: file.is_fixed_width == is_fixed_width and len(file.fields) > 1)


@witness(layout.fixed_width)
def line_shifted(draft: DeliveryDraft) -> None:
    substitute(draft, _attributes(draft, is_fixed_width=True), r"([\r\n]+)", r"\1 ")


@witness(layout.comma_separated)
def comma_inside_a_value(draft: DeliveryDraft) -> None:
    record = _attributes(draft, is_fixed_width=False).records[-1]
    record[0] = f"{record[0]},2"


@witness(text.field_names)
def field_twice(draft: DeliveryDraft) -> None:
    file = _attributes(draft, is_fixed_width=False)
    file.fields.append(file.fields[-1])
    for record in file.records:
        record.append(record[-1])


@witness(layout.last_line_end)
def cut_inside_the_last_number(draft: DeliveryDraft) -> None:
    file = file_of(draft, TextCoordinates)
    cut(draft, file, -2 * len(file.line_end) - 1)


@witness(layout.text_header)
def parameter_missing(draft: DeliveryDraft) -> None:
    file = file_of(draft, TextCoordinates)
    file.header.remove(file.parameter("PAR3"))


@witness(layout.text_header)
def parameter_not_a_number(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"(CLO: \S+)", r"\1E")


@witness(layout.data_mark)
def data_mark_missing(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"DATA[\r\n]+", "")


@witness(layout.text_entity)
def description_line_missing(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"(?<=[\r\n])ND:[^\r\n]*[\r\n]+", "")


@witness(layout.text_entity)
def full_width_comma_in_a_point(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"([\r\n][-0-9.]+),", r"\1，")


@witness(layout.text_counts)
def point_count_wrong(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"([\r\n]NP: )", r"\g<1>1")


@witness(layout.text_counts)
def part_count_zero(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"([\r\n]NSEG: )\d+", r"\g<1>0")


@witness(layout.keyword_colon)
def full_width_colon(draft: DeliveryDraft) -> None:
    _edit_coordinates(draft, r"([\r\n]NSEG):", r"\1：")


@witness(text.text_encoding)
def saved_as_utf8(draft: DeliveryDraft) -> None:
    file = file_of(draft, TextCoordinates)
    file.encoding = "utf-8"
    if all(entity.name.isascii() for entity in file.entities):
        file.encoding = "utf-8-sig"


@witness(text.objid_ascii)
def objid_in_chinese(draft: DeliveryDraft) -> None:
    file = file_of(draft, TextCoordinates)
    entity = file.entities[0]
    for attributes in (attributes for attributes, partner in namesakes(draft) if partner is file):
        for row in rows_of(attributes, "OBJID"):
            row["OBJID"] = f"{entity.id}号" if row["OBJID"] == entity.id else row["OBJID"]
    entity.id += "号"
