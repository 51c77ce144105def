# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

from .vstr021_header import Vstr021Header
class Vstr021Objects(Structure):
    class EntryType(IntEnum):
        up_start = 0
        down_start = 1
        switch = 6
        balise = 51
        signal = 195
        joint = 198
        station_track = 204
        down_end = 254
        up_end = 255
    class Orientation(IntEnum):
        against = 1
        along = 2
    class BaliseKind(IntEnum):
        virtual = 0
        physical = 1
    class SignalDirection(IntEnum):
        undirected = 0
        down = 1
        up = 2
    class SignalKind(IntEnum):
        home = 1
        exit = 2
        block = 3
        route = 4
        shunting = 5
    class Directory(Structure):
        name: bytes
        num_start_boundaries: int
        start_boundaries: list[Vstr021Objects.BoundaryEntry]
        num_end_boundaries: int
        end_boundaries: list[Vstr021Objects.BoundaryEntry]
        ofs_first_start: int
        ofs_first_record: int
    class BoundaryEntry(Structure):
        ofs_lowest_before: int
        track: int
        ofs_boundary: int
        ofs_lowest: int
    class Section(Structure):
        ofs_first: int
    class Record(Structure):
        entry_type: Vstr021Objects.EntryType | int
        body: Vstr021Objects.Boundary | Vstr021Objects.TrackSwitch | Vstr021Objects.Balise | Vstr021Objects.Signal | Vstr021Objects.Joint | Vstr021Objects.StationTrack
    class Opening(Structure):
        entry_type: Vstr021Objects.EntryType | int
        links_and_number: bytes | None
        len_record: int | None
    class Boundary(Structure):
        ofs_adjacent: int
        neighbour_station: int
        neighbour_type: int
        neighbour_track: int
        position: int
        track: int
    class TrackSwitch(Structure):
        number: int
        direction: int
        toe_position: int
        normal_position: int
        reverse_position: int
        ofs_toe: int
        ofs_normal: int
        ofs_reverse: int
        toe_track: int
        normal_track: int
        reverse_track: int
    class Balise(Structure):
        ofs_previous: int
        ofs_next: int
        number: int
        len_record: int
        orientation: Vstr021Objects.Orientation | int
        attribute_filler: int
        kind: Vstr021Objects.BaliseKind | int
        position: int
        track: int
        group_last: int
        group_filler: int
        group_index: int
        telegram: bytes
    class BaliseNumber(Structure):
        packed: int
        region: int
        sub_region: int
        station: int
        unit: int
        nid_c: int
        nid_bg: int
    class TelegramHeader(Structure):
        q_updown: bool
        m_version: int
        q_media: bool
        n_pig: int
        n_total: int
        m_dup: int
        m_mcount: int
        nid_c: int
        nid_bg: int
        q_link: bool
    class Signal(Structure):
        ofs_previous: int
        ofs_next: int
        name: bytes
        position: int
        track: int
        direction: Vstr021Objects.SignalDirection | int
        filler: int
        kind: Vstr021Objects.SignalKind | int
    class Joint(Structure):
        ofs_previous: int
        ofs_next: int
        name: bytes
        position: int
        track: int
    class StationTrack(Structure):
        name: bytes
        track: int
        up_balise: int
        up_signal: bytes
        down_balise: int
        down_signal: bytes
    header: Vstr021Header
    directory: Vstr021Objects.Directory
    sections: list[Vstr021Objects.Section]
    records: list[Vstr021Objects.Record]
    crc: int | None
