# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

from .vstr021_header import Vstr021Header
class Vstr021Geometry(Structure):
    class TrackKind(IntEnum):
        single_main = 1
        up_main = 2
        down_main = 3
        siding = 4
        other = 5
    class Directory(Structure):
        num_tracks: int
        tracks: list[Vstr021Geometry.Track]
    class Track(Structure):
        number: int
        kind: Vstr021Geometry.TrackKind | int
        start_position: int
        start_latitude: int
        start_longitude: int
        end_position: int
        end_latitude: int
        end_longitude: int
        ofs_first_point: int
        ofs_last_point: int
    class Point(Structure):
        position: int
        latitude_delta: int
        longitude_delta: int
        heading_change: int
        adjacent: int
        signed_latitude_delta: int
        signed_longitude_delta: int
    header: Vstr021Header
    directory: Vstr021Geometry.Directory
    points: list[Vstr021Geometry.Point]
    crc: int | None
