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
    file.byte_orders.append(Variant(order, partial(source.at, header, "num_fields")))
    file.headings = [field.name.text.decode(GB, "replace") for field in header.fields]
    file.heading_places = [source.at(field, "name") for field in header.fields]
    file.kinds = [field.kind for field in header.fields]
    stored = _records(file, source, header)
    strings = (value for values in stored.values() for value in values if isinstance(value, bytes))
    file.codec = codec = choose_codec(file, source, strings, lambda: file.place)
    file.locate_cell = partial(_locate, source)
    for row, start in enumerate(list(stored), 1):
        cells = [value.decode(codec, "replace") if isinstance(value, bytes) else value for value in stored.pop(start)]
        file.records.append(Record(file, cells, start, row))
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


def _records(file: BinaryAttributeFile, source: Source, header: Qhs1048Attributes.Header) -> dict[int, list[Cell]]:
    """By their offsets, with strings as bytes."""
    # Zeros make a sound record, unless it must have an id.
    has_text_id = ID in file.indexes and file.kinds[file.indexes[ID]] == STRING
    filled = filled_length(source.data) if has_text_id else len(source.data)
    records: dict[int, list[Cell]] = {}
    while (start := source.cursor) < len(source.data):
        if start >= filled:
            file.found[Aspect.BODY].append(padding(source, start))
            return records
        try:
            node = source.skim(Qhs1048Attributes.Record, start, header.is_big_endian, header)
        except Unparsable as error:
            what = _("record {number}", number=len(records) + 1)
            file.found[Aspect.BODY].append(damage(source, error, start, what))
            file.lose()
            return records
        records[start] = list(map(_stored, node.values))
        # They refer back to it, and the collector is off.
        node.values.clear()
    if not records:
        file.fault(Aspect.BODY, source.at_bytes(start, 0), _("no entity follows the header"))
        file.lose()
    return records


def _stored(value: Qhs1048Attributes.Value) -> Cell:
    stored: Cell = value.string.text if value.string else value.integer if value.real is None else value.real
    return stored


def _locate(source: Source, record: Record, index: int) -> Place:
    region = source.at(record.start, "values", index).region
    return Place(source.name, column=record.table.headings[index], row=record.row, region=region)
