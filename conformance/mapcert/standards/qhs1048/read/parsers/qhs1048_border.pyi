# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

from .qhs1048_types import Qhs1048Types
class Qhs1048Border(Structure):
    is_big_endian: bool
    len_point: int
    parts: list[Qhs1048Types.Part]
