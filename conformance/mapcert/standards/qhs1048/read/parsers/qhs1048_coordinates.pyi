# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

from .qhs1048_types import Qhs1048Types
class Qhs1048Coordinates(Structure):
    class Header(Structure):
        class Code(Structure):
            tag: bytes
            value: int
        class Real(Structure):
            tag: bytes
            value: float
        is_big_endian: bool
        len_header: int
        lola: Qhs1048Coordinates.Header.Code
        deg: Qhs1048Coordinates.Header.Code
        zone: Qhs1048Coordinates.Header.Code
        alia: Qhs1048Coordinates.Header.Code
        type: Qhs1048Coordinates.Header.Code
        lr: Qhs1048Coordinates.Header.Real
        sr: Qhs1048Coordinates.Header.Real
        cut1: Qhs1048Coordinates.Header.Real
        cut2: Qhs1048Coordinates.Header.Real
        par1: Qhs1048Coordinates.Header.Real
        par2: Qhs1048Coordinates.Header.Real
        par3: Qhs1048Coordinates.Header.Real
        par4: Qhs1048Coordinates.Header.Real
        par5: Qhs1048Coordinates.Header.Real
        e1: Qhs1048Coordinates.Header.Real
        e2: Qhs1048Coordinates.Header.Real
        elr: Qhs1048Coordinates.Header.Real
        esr: Qhs1048Coordinates.Header.Real
        clo: Qhs1048Coordinates.Header.Real
        cla: Qhs1048Coordinates.Header.Real
        clf: Qhs1048Coordinates.Header.Real
        cls: Qhs1048Coordinates.Header.Real
        angl: Qhs1048Coordinates.Header.Real
        area: Qhs1048Coordinates.Header.Real
        from_coef: Qhs1048Coordinates.Header.Real
    class Entity(Structure):
        is_big_endian: bool
        head: Qhs1048Coordinates.EntityHead
        parts: list[Qhs1048Types.Part]
    class EntityHead(Structure):
        is_big_endian: bool
        name: Qhs1048Types.CountedText
        identifier: Qhs1048Types.CountedText
        num_parts: int
        len_point: int
    is_big_endian: bool
    header: Qhs1048Coordinates.Header
    entities: list[Qhs1048Coordinates.Entity]
