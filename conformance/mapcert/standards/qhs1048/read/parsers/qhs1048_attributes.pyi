# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

from .qhs1048_types import Qhs1048Types
class Qhs1048Attributes(Structure):
    class Header(Structure):
        is_big_endian: bool
        num_fields: int
        fields: list[Qhs1048Attributes.Field]
    class Field(Structure):
        is_big_endian: bool
        name: Qhs1048Types.CountedText
        kind: int
    class Record(Structure):
        is_big_endian: bool
        header: Qhs1048Attributes.Header
        values: list[Qhs1048Attributes.Value]
    class Value(Structure):
        is_big_endian: bool
        kind: int
        real: float | None
        integer: int | None
        string: Qhs1048Types.CountedText | None
    is_big_endian: bool
    header: Qhs1048Attributes.Header
    records: list[Qhs1048Attributes.Record]
