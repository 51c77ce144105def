# Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand.
from enum import IntEnum

from mapcert.binary.layout import Structure

class CametMap(Structure):
    class ControlLevel(IntEnum):
        cbtc = 1
        itc = 2
        ilc = 3
    class Direction(IntEnum):
        absent = 0
        up = 85
        down = 170
    class OperatingDirection(IntEnum):
        same = 85
        opposite = 170
    class StopKind(IntEnum):
        absent = 0
        turn_back = 1
        service = 2
        both = 3
    class DoorSide(IntEnum):
        left = 1
        right = 2
        both = 3
    class DoorSequence(IntEnum):
        left_first_close_together = 17
        right_first_close_together = 34
        left_then_right = 51
        right_then_left = 68
        left_only = 85
        stay_shut = 136
        together = 170
        right_only = 204
        one_sided = 255
    class Cover(IntEnum):
        open_air = 0
        tunnel = 85
    class Overlap(IntEnum):
        absent = 0
        present = 85
    class DeviceKind(IntEnum):
        zc = 1
        ats = 4
        dsu = 5
        ci = 6
    class TsnCheck(IntEnum):
        strict = 0
        lenient = 1
    class Crc32(Structure):
        value: int
    class Crc16(Structure):
        value: int
    class Line(Structure):
        id: int
        version_x: int
        version_y: int
        version_z: int
        connecting_lines: list[int]
        top_speed: int
        control_level: CametMap.ControlLevel | int
        stop_window: int
        atp_door_window: int
        ato_door_window: int
        rollback_distance: int
        rollback_speed: int
        num_sections: int
        num_turn_backs: int
        num_balises: int
        num_signals: int
        num_buffer_stops: int
        num_zcs: int
        num_cis: int
        num_atss: int
        num_msss: int
        num_dsus: int
        num_stacks: int
    class Section(Structure):
        id: int
        line: int
        zc: int
        takeover_zcs: list[int]
        takeover_zc_directions: list[CametMap.Direction | int]
        ci: int
        ats: int
        takeover_atss: list[int]
        takeover_ats_directions: list[CametMap.Direction | int]
        operating_direction: CametMap.OperatingDirection | int
        length: int
        properties: int
        up_link: int
        down_link: int
        reverse_legs: list[int]
        switches: list[int]
        num_balises: int
        balises: list[CametMap.ListedBalise]
        destination: bytes
        stop_points: list[int]
        up_stop_kind: CametMap.StopKind | int
        down_stop_kind: CametMap.StopKind | int
        reference_points: list[int]
        platform: CametMap.Platform
        num_air_shafts: int
        air_shafts: list[int]
        num_flood_gates: int
        flood_gate_ids: list[int]
        flood_gate_lengths: list[int]
        flood_gate_offsets: list[int]
        num_speed_limits: int
        speed_limits: list[CametMap.SpeedLimit]
        num_gradients: int
        gradients: list[CametMap.Gradient]
        num_curves: int
        curves: list[CametMap.Curve]
        num_tunnels: int
        tunnels: list[CametMap.Tunnel]
        num_neutral_zones: int
        neutral_zones: list[CametMap.NeutralZone]
    class ListedBalise(Structure):
        line: int
        id: int
    class Platform(Structure):
        left_id: int
        right_id: int
        station_name: bytes
        up_dwell: int
        down_dwell: int
        door_side: CametMap.DoorSide | int
        up_door_sequence: CametMap.DoorSequence | int
        down_door_sequence: CametMap.DoorSequence | int
        left_screen_door: int
        right_screen_door: int
        emergency_buttons: list[int]
    class SpeedLimit(Structure):
        start: int
        length: int
        speed: int
    class Gradient(Structure):
        start: int
        length: int
        slope: int
        vertical_radius: int
    class Curve(Structure):
        start: int
        length: int
        radius: int
    class Tunnel(Structure):
        cover: CametMap.Cover | int
        start: int
        length: int
    class NeutralZone(Structure):
        start: int
        length: int
    class TurnBack(Structure):
        id: int
        line: int
        num_sections: int
        sections: list[int]
        properties: int
    class Balise(Structure):
        id: int
        line: int
        section: int
        offset: int
        properties: int
        accuracy: int
        signal: int
        map_version: int
    class Signal(Structure):
        id: int
        line: int
        section: int
        properties: int
        offset: int
        direction: CametMap.Direction | int
        overlap: CametMap.Overlap | int
    class BufferStop(Structure):
        id: int
        line: int
        section: int
        offset: int
    class Zc(Structure):
        id: int
        line: int
        dsu: int
        access: CametMap.Access
        map_check: int
    class Ci(Structure):
        id: int
        line: int
        access: CametMap.Access
        map_check: int
    class Ats(Structure):
        id: int
        line: int
        access: CametMap.Access
        map_check: int
    class Mss(Structure):
        id: int
        line: int
        access: CametMap.Access
    class Dsu(Structure):
        id: int
        line: int
        access: CametMap.Access
        check_access: CametMap.Access
    class Access(Structure):
        a1: CametMap.Endpoint
        b1: CametMap.Endpoint
        a2: CametMap.Endpoint
        b2: CametMap.Endpoint
        mask_a: int
        mask_b: int
        gateway_a: int
        gateway_b: int
    class Endpoint(Structure):
        address: int
        port: int
    class Stack(Structure):
        device_kind: CametMap.DeviceKind | int
        sai_tsyn: int
        sai_tdelta: int
        sai_sequence_gap: int
        sai_ec_alarm: int
        sai_ec_negative: int
        sai_max_errors: int
        sai_max_update_errors: int
        masl_testab: int
        ale_tcon: int
        ale_tsn_check: CametMap.TsnCheck | int
    line: CametMap.Line
    line_crc: CametMap.Crc32
    sections: list[CametMap.Section]
    sections_crc: CametMap.Crc32 | None
    turn_backs: list[CametMap.TurnBack]
    turn_backs_crc: CametMap.Crc32 | None
    balises: list[CametMap.Balise]
    balises_crc: CametMap.Crc32 | None
    signals: list[CametMap.Signal]
    signals_crc: CametMap.Crc32 | None
    buffer_stops: list[CametMap.BufferStop]
    buffer_stops_crc: CametMap.Crc32 | None
    zcs: list[CametMap.Zc]
    zcs_crc: CametMap.Crc32 | None
    cis: list[CametMap.Ci]
    cis_crc: CametMap.Crc32 | None
    atss: list[CametMap.Ats]
    atss_crc: CametMap.Crc32 | None
    msss: list[CametMap.Mss]
    msss_crc: CametMap.Crc32 | None
    dsus: list[CametMap.Dsu]
    dsus_crc: CametMap.Crc32 | None
    stacks: list[CametMap.Stack]
    stacks_crc: CametMap.Crc16 | None
    file_crc: CametMap.Crc32
