"""Turns delivered files back into drafts. A conformant binary file is then written again byte for byte."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.core.violation import Violation
from mapcert.standards.qhs1048.codes import STRING, TAGS, Form
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.read.files.delivery import decode
from mapcert.standards.qhs1048.read.files.sizes import HEADER_LENGTHS
from mapcert.standards.qhs1048.read.model.containers import (
    Aspect,
    AttributeFile,
    BinaryAttributeFile,
    BinaryCoordinateFile,
    BorderFile,
    Container,
    CoordinateFile,
    DatabaseTable,
    FixedWidthFile,
    Item,
)
from mapcert.standards.qhs1048.schema import BORDER
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)


def load(delivery: Delivery, profile: Profile) -> drafts.DeliveryDraft:
    by_file = groupby(decode(delivery, profile, Limits()), lambda container: container.file)
    return drafts.DeliveryDraft([_file(list(containers)) for _name, containers in by_file])


def load_file(file: DeliveredFile, profile: Profile) -> drafts.File:
    return load(Delivery((file,)), profile).files[0]


def _file(containers: Sequence[Container]) -> drafts.File:
    file = containers[0]
    if not all(map(_is_whole, containers)):
        raise CannotRun(_("{file} is too damaged to be read whole. Run mapcert check on it.", file=file.file))
    draft = _content(file, containers)
    draft.file_name, draft.encoding = file.file, file.codec
    if file.form is Form.WORKBOOK:
        # No workbook is written, so its tables go on as a database.
        draft.file_name += ".sqlite"
    return draft


def _content(file: Container, containers: Sequence[Container]) -> drafts.File:
    match file:
        case CoordinateFile():
            return _coordinates(file)
        case AttributeFile():
            return _attributes(file)
        case DatabaseTable():
            return drafts.Export(table=_table(file))
        case BorderFile():
            return drafts.BorderFile(border=next(_borders(file)))
    return drafts.Database(tables=[_table(table) for table in containers if isinstance(table, DatabaseTable)])


def _is_whole(container: Container) -> bool:
    if isinstance(container, CoordinateFile) and len(container.parameters) < len(TAGS):
        return False
    aspects = (Aspect.BODY, Aspect.COUNTS)
    faults = (outcome for aspect in aspects for outcome in container.found[aspect])
    return container.is_whole and not any(isinstance(outcome, Violation) for outcome in faults)


def _parts(item: Item) -> list[drafts.Part]:
    return [drafts.Part(part.points, part.description) for part in (item.shape.parts if item.shape else ())]


def _borders(container: Container) -> Iterator[drafts.Border]:
    for item, order, width in zip(container.items, container.byte_orders, container.widths, strict=True):
        yield drafts.Border(parts=_parts(item), byte_order=order.option, width=width.option)


def _coordinates(file: CoordinateFile) -> drafts.File:
    tags = TAGS if isinstance(file, BinaryCoordinateFile) else file.parameters
    ordered = (file.parameters[tag] for tag in tags)
    header = [drafts.Parameter(parameter.spelling.rstrip(" "), parameter.value) for parameter in ordered]
    entities = [
        drafts.Entity(id=entity.id or "", name=entity.name or "", parts=_parts(entity)) for entity in file.entities
    ]
    if isinstance(file, BinaryCoordinateFile):
        return drafts.BinaryCoordinates(
            header=header,
            entities=entities,
            byte_order=file.byte_orders[0].option,
            length_counts_itself=file.header_length != min(HEADER_LENGTHS),
        )
    return drafts.TextCoordinates(header=header, entities=entities, line_end=file.line_end)


def _attributes(file: AttributeFile) -> drafts.File:
    # Only a database has cells that are null or bytes.
    records = [[cell for cell in record.cells if isinstance(cell, str | int | float)] for record in file.records]
    if isinstance(file, BinaryAttributeFile):
        fields = list(map(drafts.Field, file.headings, file.kinds))
        return drafts.BinaryAttributes(fields=fields, records=records, byte_order=file.byte_orders[0].option)
    fields = [drafts.Field(heading, STRING) for heading in file.headings]
    return drafts.TextAttributes(
        fields=fields, records=records, is_fixed_width=isinstance(file, FixedWidthFile), line_end=file.line_end
    )


def _table(table: DatabaseTable) -> drafts.Table:
    draft = drafts.Table(name=table.name, columns=list(table.headings), rows=[[*row.cells] for row in table.records])
    if BORDER in table.indexes:
        for row, border in zip(draft.rows, _borders(table), strict=True):
            row[table.indexes[BORDER]] = border
    return draft
