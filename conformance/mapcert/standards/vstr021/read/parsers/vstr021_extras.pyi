# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

from .vstr021_header import Vstr021Header
class Vstr021Extras(Structure):
    class Section(Structure):
        ofs_lowest_before: int
        ofs_first: int
        ofs_lowest: int
    class Element(Structure):
        entry_type: int
        name: bytes
        position: int
        track: int
    class CustomElement(Structure):
        len_element: int
        entry_type: int
        content: bytes
    header: Vstr021Header
    sections: list[Vstr021Extras.Section] | None
    elements: list[Vstr021Extras.Element]
    crc: int | None
