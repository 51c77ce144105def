# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

class Qhs1048Types(Structure):
    class CountedText(Structure):
        is_big_endian: bool
        len_text: int
        text: bytes
    class Part(Structure):
        is_big_endian: bool
        len_point: int
        num_points: int
        len_description: int
        description: bytes
        doubles: list[float] | None
        floats: list[float] | None
    class Integer(Structure):
        is_big_endian: bool
        value: int
    class Point(Structure):
        is_big_endian: bool
        len_point: int
        doubles: list[float] | None
        floats: list[float] | None
