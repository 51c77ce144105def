"""Turns delivered files back into drafts. A conformant binary file is then written again byte for byte."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, cast

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.core.violation import Violation
from mapcert.standards.qhs1048.codes import HEADER_LENGTHS, STRING, TAGS
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.read.files.delivery import decode
from mapcert.standards.qhs1048.read.model import containers as model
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


def _file(containers: Sequence[model.Container]) -> drafts.File:
    file = containers[0]
    if not all(map(_is_whole, containers)):
        raise CannotRun(_("{file} is too damaged to be read whole. Run mapcert check on it.", file=file.file))
    common: dict[str, Any] = {"file_name": file.file, "encoding": file.codec}
    if isinstance(file, model.BinaryAttributeFile | model.BinaryCoordinateFile):
        common["byte_order"] = file.byte_orders[0].option
    match file:
        case model.CoordinateFile():
            return _coordinates(file, common)
        case model.AttributeFile():
            return _attributes(file, common)
        case model.DatabaseTable():
            return drafts.Export(table=_table(file), **common)
        case model.BorderFile():
            return drafts.BorderFile(border=next(_borders(file)), **common)
    tables = [_table(table) for table in containers if isinstance(table, model.DatabaseTable)]
    return drafts.Database(tables=tables, **common)


def _is_whole(container: model.Container) -> bool:
    if isinstance(container, model.CoordinateFile) and len(container.parameters) < len(TAGS):
        return False
    aspects = (model.Aspect.BODY, model.Aspect.COUNTS)
    faults = (outcome for aspect in aspects for outcome in container.found[aspect])
    return container.is_whole and not any(isinstance(outcome, Violation) for outcome in faults)


def _parts(item: model.Item) -> list[drafts.Part]:
    return [drafts.Part(list(part.points), part.description) for part in (item.shape.parts if item.shape else ())]


def _borders(container: model.Container) -> Iterator[drafts.Border]:
    for item, order, width in zip(container.items, container.byte_orders, container.widths, strict=True):
        yield drafts.Border(
            parts=_parts(item), byte_order=cast(drafts.ByteOrder, order.option), width=cast(drafts.Width, width.option)
        )


def _coordinates(file: model.CoordinateFile, common: dict[str, Any]) -> drafts.File:
    ordered = (file.parameters[tag] for tag in TAGS)
    common["header"] = [drafts.Parameter(parameter.spelling.rstrip(" "), parameter.value) for parameter in ordered]
    common["entities"] = [
        drafts.Entity(id=entity.id or "", name=entity.name or "", parts=_parts(entity)) for entity in file.entities
    ]
    if isinstance(file, model.BinaryCoordinateFile):
        return drafts.BinaryCoordinates(length_counts_itself=file.header_length != min(HEADER_LENGTHS), **common)
    return drafts.TextCoordinates(**common)


def _attributes(file: model.AttributeFile, common: dict[str, Any]) -> drafts.File:
    common["records"] = [list(record.cells) for record in file.records]
    if isinstance(file, model.BinaryAttributeFile):
        return drafts.BinaryAttributes(fields=list(map(drafts.Field, file.headings, file.kinds)), **common)
    fields = [drafts.Field(heading, STRING) for heading in file.headings]
    return drafts.TextAttributes(fields=fields, is_fixed_width=isinstance(file, model.FixedWidthFile), **common)


def _table(table: model.DatabaseTable) -> drafts.Table:
    draft = drafts.Table(name=table.name, columns=list(table.headings), rows=[[*row.cells] for row in table.records])
    if BORDER in table.indexes:
        for row, border in zip(draft.rows, _borders(table), strict=True):
            row[table.indexes[BORDER]] = border
    return draft
