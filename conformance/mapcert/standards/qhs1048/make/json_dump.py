"""Which files `mapcert dump` takes, and the values that `mapcert build` refuses."""

import math
import sys
from collections.abc import Sequence

from mapcert.binary.widths import Between, Encoded, Length, signed
from mapcert.core.delivery import DeliveredFile
from mapcert.core.profile import Profile
from mapcert.make.json_values import BadValue
from mapcert.standards.qhs1048.codes import CODES, FLOAT, INTEGER, REAL
from mapcert.standards.qhs1048.make import writer
from mapcert.standards.qhs1048.make.drafts import BinaryAttributes, BinaryCoordinates, BorderFile, Part
from mapcert.standards.qhs1048.make.from_files import load_file
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

BinaryFile = BorderFile | BinaryAttributes | BinaryCoordinates

_FLOAT_RANGE = Between(-3.4028235e38, 3.4028235e38)
_DOUBLE_RANGE = Between(-sys.float_info.max, sys.float_info.max)


def load(file: DeliveredFile, profile: Profile) -> BinaryFile:
    draft = load_file(file, profile)
    if not isinstance(draft, BinaryFile):
        raise CannotRun(_("{file} is a text file or a database. Only the binary files can be dumped.", file=file.name))
    return draft


def encode(file: BinaryFile) -> bytes:
    """What a value may be depends on other values here, which no annotation can say."""
    if isinstance(file, BinaryAttributes):
        _check_records(file)
    elif isinstance(file, BinaryCoordinates):
        for index, parameter in enumerate(file.header[: len(CODES)]):
            _refuse(f"content.header[{index}].value", _integer_fault(parameter.value))
        for index, entity in enumerate(file.entities if file.is_on_plane else ()):
            _check_floats(entity.parts, f"content.entities[{index}]")
    elif file.border.width == FLOAT:
        _check_floats(file.border.parts, "content.border")
    return writer.encode(file, Profile())


def _refuse(path: str, fault: Message | None) -> None:
    if fault:
        raise BadValue(path, fault)


def _check_floats(parts: Sequence[Part], path: str) -> None:
    for index, part in enumerate(parts):
        for rank, point in enumerate(part.points):
            for number in filter(math.isfinite, point):
                _refuse(f"{path}.parts[{index}].points[{rank}]", _FLOAT_RANGE.fault(number))


def _integer_fault(value: str | float) -> Message | None:
    return _("it must be a whole number") if isinstance(value, str) or value % 1 else signed(32).fault(value)


def _check_records(file: BinaryAttributes) -> None:
    for row, record in enumerate(file.records):
        _refuse(f"content.records[{row}]", Length(len(file.fields), len(file.fields)).fault(record))
        for index, (field, value) in enumerate(zip(file.fields, record, strict=True)):
            path = f"content.records[{row}][{index}]"
            if field.kind == INTEGER:
                _refuse(path, _integer_fault(value))
                record[index] = int(value)
            elif field.kind != REAL:
                _refuse(path, Encoded(file.encoding).fault(value) if isinstance(value, str) else _("it must be text"))
            elif value in ("nan", "inf", "-inf"):
                record[index] = float(value)
            else:
                _refuse(path, _("it must be a number") if isinstance(value, str) else _DOUBLE_RANGE.fault(value))
