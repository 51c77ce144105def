"""A delivery as plain values, for the writer. Counts, fillers and CRCs are left for it to work out.

Lengths and offsets are centimetres. Codes and bit sets are the numbers of the standard's tables.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from ipaddress import AddressValueError, IPv4Address
from typing import Annotated

from mapcert.binary.widths import U8, U16, U32, Encoded, Length, OneOf, signed
from mapcert.make.json_values import NOT_DUMPED
from mapcert.standards.camet04010.codes import STRAIGHT, Way
from mapcert.standards.camet04010.readings import CRC16, CRC32
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

SAME, OPPOSITE = 0x55, 0xAA
TURN_BACK_STOP, SERVICE_STOP = 1, 2
LEFT, RIGHT, BOTH_SIDES = 1, 2, 3
ONE_SIDED = 0xFF
OPEN_AIR, IN_TUNNEL = 0x00, 0x55
STACK_KINDS = {"zcs": 1, "cis": 6, "atss": 4, "dsus": 5}


class _Dotted:
    def fault(self, value: str) -> Message | None:
        try:
            IPv4Address(value)
        except AddressValueError:
            return _("{value} is no IPv4 address", value=repr(value))
        return None


Address = Annotated[str, _Dotted()]


@dataclass(slots=True)
class Takeover:
    id: U32
    direction: U8


@dataclass(slots=True)
class ListedBalise:
    line: U8
    id: U16


@dataclass(slots=True)
class FloodGate:
    offset: U32
    id: U32
    length: U16


@dataclass(slots=True)
class SpeedLimit:
    start: U32
    length: U32
    speed: U8


@dataclass(slots=True)
class Gradient:
    start: U32
    length: U32
    slope: Annotated[int, signed(8)] = 0
    vertical_radius: U32 = 0


@dataclass(slots=True)
class Curve:
    start: U32
    length: U32
    radius: U32 = STRAIGHT


@dataclass(slots=True)
class Tunnel:
    start: U32
    length: U32
    cover: U8 = IN_TUNNEL


@dataclass(slots=True)
class NeutralZone:
    start: U32
    length: U32


@dataclass(kw_only=True, slots=True)
class Direction:
    """What a section says for trains that go one way."""

    link: U32 = 0
    switch: U32 = 0
    reverse_leg: U32 = 0
    stop_points: Annotated[list[U32], Length(2)] = field(default_factory=list)
    stop_kind: U8 = 0
    reference_points: Annotated[list[U32], Length(2)] = field(default_factory=list)


@dataclass(kw_only=True)
class Platform:
    left_id: U32 = 0
    right_id: U32 = 0
    station_name: Annotated[str, Encoded("gb18030", 12)]
    """Without its ending. Bytes that are not GB 18030 are held as surrogate escapes."""
    up_dwell: U16 = 30
    down_dwell: U16 = 30
    door_side: U8
    up_door_sequence: U8 = ONE_SIDED
    down_door_sequence: U8 = ONE_SIDED
    left_screen_door: U32 = 0
    right_screen_door: U32 = 0
    emergency_buttons: Annotated[list[U32], Length(2)] = field(default_factory=list)


@dataclass(kw_only=True)
class Record:
    id: U32
    line: U8


@dataclass(kw_only=True)
class Section(Record):
    zc: U32 = 0
    takeover_zcs: Annotated[list[Takeover], Length(4)] = field(default_factory=list)
    ci: U32 = 0
    ats: U32 = 0
    takeover_atss: Annotated[list[Takeover], Length(4)] = field(default_factory=list)
    operating_direction: U8 = SAME
    length: U32
    properties: U32
    up: Direction = field(default_factory=Direction)
    down: Direction = field(default_factory=Direction)
    balises: Annotated[list[ListedBalise], Length(16)] = field(default_factory=list)
    destination: Annotated[str, Encoded("ascii", 4)] = ""
    platform: Platform | None = None
    air_shafts: Annotated[list[U32], Length(8)] = field(default_factory=list)
    flood_gates: Annotated[list[FloodGate], Length(8)] = field(default_factory=list)
    speed_limits: Annotated[list[SpeedLimit], Length(32)]
    gradients: Annotated[list[Gradient], Length(32)]
    curves: Annotated[list[Curve], Length(32)]
    tunnels: Annotated[list[Tunnel], Length(32)]
    neutral_zones: Annotated[list[NeutralZone], Length(16)] = field(default_factory=list)

    def going(self, way: Way) -> Direction:
        return self.down if way else self.up


@dataclass(kw_only=True)
class TurnBack(Record):
    sections: Annotated[list[U32], Length(4)]
    properties: U32


@dataclass(kw_only=True)
class Balise(Record):
    id: U16
    section: U32
    offset: U32
    properties: U32
    accuracy: U8 = 2
    signal: U32 = 0
    map_version: U16 = 1


@dataclass(kw_only=True)
class Signal(Record):
    section: U32
    properties: U32
    offset: U32
    direction: U8
    overlap: U8 = 0


@dataclass(kw_only=True)
class BufferStop(Record):
    section: U32
    offset: U32


@dataclass(slots=True)
class Endpoint:
    address: Address = "0.0.0.0"
    port: U16 = 0


@dataclass(kw_only=True)
class Access:
    a1: Endpoint
    b1: Endpoint
    a2: Endpoint = field(default_factory=Endpoint)
    b2: Endpoint = field(default_factory=Endpoint)
    mask_a: Address
    mask_b: Address
    gateway_a: Address
    gateway_b: Address


@dataclass(kw_only=True)
class Device(Record):
    """An MSS, and what every other device has too."""

    access: Access


@dataclass(kw_only=True)
class Controller(Device):
    """A CI or an ATS."""

    map_check: U32 = 0


@dataclass(kw_only=True)
class Zc(Controller):
    dsu: U32 = 0


@dataclass(kw_only=True)
class Dsu(Device):
    check_access: Access


@dataclass(kw_only=True)
class Stack:
    device_kind: U8
    sai_tsyn: U32 = 5000
    sai_tdelta: U32 = 600
    sai_sequence_gap: U16 = 10
    sai_ec_alarm: U32 = 6
    sai_ec_negative: U32 = 3
    sai_max_errors: U32 = 5
    sai_max_update_errors: U32 = 3
    masl_testab: U32 = 7000
    ale_tcon: U32 = 3000
    ale_tsn_check: U8 = 0


@dataclass(kw_only=True, eq=False)
class Line:
    """One file."""

    id: U8
    version_x: U8 = 1
    version_y: U8 = 0
    version_z: U16 = 0
    connecting_lines: Annotated[list[U8], Length(6)] = field(default_factory=list)
    top_speed: U8 = 80
    control_level: U8 = 1
    stop_window: U8 = 30
    atp_door_window: U8 = 50
    ato_door_window: U8 = 30
    rollback_distance: U16 = 500
    rollback_speed: U8 = 5
    sections: Annotated[list[Section], Length(0xFFFF)] = field(default_factory=list)
    turn_backs: Annotated[list[TurnBack], Length(0xFFFF)] = field(default_factory=list)
    balises: Annotated[list[Balise], Length(0xFFFF)] = field(default_factory=list)
    signals: Annotated[list[Signal], Length(0xFFFF)] = field(default_factory=list)
    buffer_stops: Annotated[list[BufferStop], Length(0xFF)] = field(default_factory=list)
    zcs: Annotated[list[Zc], Length(0xFF)] = field(default_factory=list)
    cis: Annotated[list[Controller], Length(0xFF)] = field(default_factory=list)
    atss: Annotated[list[Controller], Length(0xFF)] = field(default_factory=list)
    msss: Annotated[list[Device], Length(0xFF)] = field(default_factory=list)
    dsus: Annotated[list[Dsu], Length(0xFF)] = field(default_factory=list)
    stacks: Annotated[list[Stack], Length(0xFF)] = field(default_factory=list)
    crc32_variant: Annotated[str, OneOf(CRC32)] | None = None
    """Both variants are the profile's unless given."""
    crc16_variant: Annotated[str, OneOf(CRC16)] | None = None
    file_name: str | None = field(default=None, metadata=NOT_DUMPED)
    """line<id>.bin unless given."""


@dataclass(frozen=True)
class Damage:
    """A change to a file's bytes that no value in a draft can express."""

    line: Line
    change: Callable[[bytearray], object]
    table: str | None = None
    """The table whose records are changed, before any CRC is made. None for the finished file."""


@dataclass(eq=False)
class DeliveryDraft:
    lines: list[Line]
    damage: list[Damage] = field(default_factory=list)
