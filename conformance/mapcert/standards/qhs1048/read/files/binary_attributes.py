"""The binary attribute file (5.2.1)."""

from functools import partial

from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place
from mapcert.standards.qhs1048.codes import BIG, FIELD_KINDS, STRING, Form
from mapcert.standards.qhs1048.read.characters import GB, shown
from mapcert.standards.qhs1048.read.files.binary import choose_codec, damage, filled_length, padding
from mapcert.standards.qhs1048.read.files.glimpse import glimpses
from mapcert.standards.qhs1048.read.files.variants import likely_attributes
from mapcert.standards.qhs1048.read.model.containers import Aspect, BinaryAttributeFile, Record, Variant
from mapcert.standards.qhs1048.read.parsers.qhs1048_attributes import Qhs1048Attributes
from mapcert.standards.qhs1048.schema import ID, Cell
from mapcert.support.i18n import messages

_ = messages(__name__)


def decode_binary_attributes(name: str, data: bytes) -> BinaryAttributeFile:
    file, source = BinaryAttributeFile(file=name, form=Form.BINARY_ATTRIBUTES), Source(name, data)
    order = likely_attributes(glimpses(data)).order
    header = _header(file, source, order == BIG)
    if header is None:
        file.lose(Aspect.BODY)
        return file
    file.byte_orders.append(Variant(order, source.at(header, "num_fields")))
    file.headings = [field.name.text.decode(GB, "replace") for field in header.fields]
    file.heading_places = [source.at(field, "name") for field in header.fields]
    file.kinds = [field.kind for field in header.fields]
    nodes = _records(file, source, header)
    strings = (value.string.text for node in nodes for value in node.values if value.string)
    file.codec = choose_codec(file, source, strings, file.place)
    for row, node in enumerate(nodes, 1):
        cells = [_cell(value, file.codec) for value in node.values]
        file.records.append(Record(table=file, cells=cells, locate_cell=partial(_locate, file, source, node, row)))
    return file


def _header(file: BinaryAttributeFile, source: Source, is_big_endian: bool) -> Qhs1048Attributes.Header | None:
    try:
        header = source.parse(Qhs1048Attributes.Header, 0, is_big_endian)
    except Unparsable as error:
        file.found[Aspect.HEADER].append(damage(source, error, 0, _("the header")))
        return None
    for number, field in enumerate(header.fields, 1):
        if field.kind not in FIELD_KINDS:
            message = _(
                "field {number} ({name}) is of kind {kind}, so its values cannot be read",
                number=number,
                name=shown(field.name.text.decode(GB, "replace")),
                kind=field.kind,
            )
            file.fault(Aspect.HEADER, source.at(field, "kind"), message, expected="0, 4, 8", actual=field.kind)
            return None
    return header


def _records(
    file: BinaryAttributeFile, source: Source, header: Qhs1048Attributes.Header
) -> list[Qhs1048Attributes.Record]:
    # Zeros make a sound record, unless it must have an id.
    has_text_id = ID in file.indexes and file.kinds[file.indexes[ID]] == STRING
    filled = filled_length(source.data) if has_text_id else len(source.data)
    nodes: list[Qhs1048Attributes.Record] = []
    while (start := source.cursor) < len(source.data):
        if start >= filled:
            file.found[Aspect.BODY].append(padding(source, start))
            return nodes
        try:
            nodes.append(source.parse(Qhs1048Attributes.Record, start, header.is_big_endian, header))
        except Unparsable as error:
            what = _("record {number}", number=len(nodes) + 1)
            file.found[Aspect.BODY].append(damage(source, error, start, what))
            file.lose()
            return nodes
    if not nodes:
        file.fault(Aspect.BODY, source.at_bytes(start, 0), _("no entity follows the header"))
        file.lose()
    return nodes


def _cell(value: Qhs1048Attributes.Value, codec: str) -> Cell:
    if value.string:
        return str(value.string.text, codec, "replace")
    return value.integer if value.real is None else value.real


def _locate(file: BinaryAttributeFile, source: Source, node: Qhs1048Attributes.Record, row: int, index: int) -> Place:
    return Place(file.file, column=file.headings[index], row=row, region=source.at(node, "values", index).region)
