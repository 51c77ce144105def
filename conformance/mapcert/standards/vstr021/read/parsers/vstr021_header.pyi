# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

class Vstr021Header(Structure):
    file_type: int
    structure_version: int
    data_version: int
    station: int
