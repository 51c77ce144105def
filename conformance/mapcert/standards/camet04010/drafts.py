"""A delivery as plain values, for the writer. Counts, fillers and CRCs are left for it to work out.

Lengths and offsets are centimetres. Codes and bit sets are the numbers of the standard's tables.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from mapcert.standards.camet04010.codes import STRAIGHT, Way

SAME, OPPOSITE = 0x55, 0xAA
TURN_BACK_STOP, SERVICE_STOP = 1, 2
LEFT, RIGHT, BOTH_SIDES = 1, 2, 3
ONE_SIDED = 0xFF
OPEN_AIR, IN_TUNNEL = 0x00, 0x55
STACK_KINDS = {"zcs": 1, "cis": 6, "atss": 4, "dsus": 5}


@dataclass(slots=True)
class Takeover:
    id: int
    direction: int


@dataclass(slots=True)
class ListedBalise:
    line: int
    id: int


@dataclass(slots=True)
class FloodGate:
    offset: int
    id: int
    length: int


@dataclass(slots=True)
class SpeedLimit:
    start: int
    length: int
    speed: int


@dataclass(slots=True)
class Gradient:
    start: int
    length: int
    slope: int = 0
    vertical_radius: int = 0


@dataclass(slots=True)
class Curve:
    start: int
    length: int
    radius: int = STRAIGHT


@dataclass(slots=True)
class Tunnel:
    start: int
    length: int
    cover: int = IN_TUNNEL


@dataclass(slots=True)
class NeutralZone:
    start: int
    length: int


@dataclass(kw_only=True, slots=True)
class Direction:
    """What a section says for trains that go one way."""

    link: int = 0
    switch: int = 0
    reverse_leg: int = 0
    stop_points: list[int] = field(default_factory=list)
    stop_kind: int = 0
    reference_points: list[int] = field(default_factory=list)


@dataclass(kw_only=True)
class Platform:
    left_id: int = 0
    right_id: int = 0
    station_name: str
    """Without its ending. Bytes that are not GB 18030 are held as surrogate escapes."""
    up_dwell: int = 30
    down_dwell: int = 30
    door_side: int
    up_door_sequence: int = ONE_SIDED
    down_door_sequence: int = ONE_SIDED
    left_screen_door: int = 0
    right_screen_door: int = 0
    emergency_buttons: list[int] = field(default_factory=list)


@dataclass(kw_only=True)
class Record:
    id: int
    line: int


@dataclass(kw_only=True)
class Section(Record):
    zc: int = 0
    takeover_zcs: list[Takeover] = field(default_factory=list)
    ci: int = 0
    ats: int = 0
    takeover_atss: list[Takeover] = field(default_factory=list)
    operating_direction: int = SAME
    length: int
    properties: int
    up: Direction = field(default_factory=Direction)
    down: Direction = field(default_factory=Direction)
    balises: list[ListedBalise] = field(default_factory=list)
    destination: str = ""
    platform: Platform | None = None
    air_shafts: list[int] = field(default_factory=list)
    flood_gates: list[FloodGate] = field(default_factory=list)
    speed_limits: list[SpeedLimit]
    gradients: list[Gradient]
    curves: list[Curve]
    tunnels: list[Tunnel]
    neutral_zones: list[NeutralZone] = field(default_factory=list)

    def going(self, way: Way) -> Direction:
        return self.down if way else self.up


@dataclass(kw_only=True)
class TurnBack(Record):
    sections: list[int]
    properties: int


@dataclass(kw_only=True)
class Balise(Record):
    section: int
    offset: int
    properties: int
    accuracy: int = 2
    signal: int = 0
    map_version: int = 1


@dataclass(kw_only=True)
class Signal(Record):
    section: int
    properties: int
    offset: int
    direction: int
    overlap: int = 0


@dataclass(kw_only=True)
class BufferStop(Record):
    section: int
    offset: int


@dataclass(slots=True)
class Endpoint:
    address: str = "0.0.0.0"
    port: int = 0


@dataclass(kw_only=True)
class Access:
    a1: Endpoint
    b1: Endpoint
    a2: Endpoint = field(default_factory=Endpoint)
    b2: Endpoint = field(default_factory=Endpoint)
    mask_a: str
    mask_b: str
    gateway_a: str
    gateway_b: str


@dataclass(kw_only=True)
class Device(Record):
    """An MSS, and what every other device has too."""

    access: Access


@dataclass(kw_only=True)
class Controller(Device):
    """A CI or an ATS."""

    map_check: int = 0


@dataclass(kw_only=True)
class Zc(Controller):
    dsu: int = 0


@dataclass(kw_only=True)
class Dsu(Device):
    check_access: Access


@dataclass(kw_only=True)
class Stack:
    device_kind: int
    sai_tsyn: int = 5000
    sai_tdelta: int = 600
    sai_sequence_gap: int = 10
    sai_ec_alarm: int = 6
    sai_ec_negative: int = 3
    sai_max_errors: int = 5
    sai_max_update_errors: int = 3
    masl_testab: int = 7000
    ale_tcon: int = 3000
    ale_tsn_check: int = 0


@dataclass(kw_only=True, eq=False)
class Line:
    """One file."""

    id: int
    version_x: int = 1
    version_y: int = 0
    version_z: int = 0
    connecting_lines: list[int] = field(default_factory=list)
    top_speed: int = 80
    control_level: int = 1
    stop_window: int = 30
    atp_door_window: int = 50
    ato_door_window: int = 30
    rollback_distance: int = 500
    rollback_speed: int = 5
    sections: list[Section] = field(default_factory=list)
    turn_backs: list[TurnBack] = field(default_factory=list)
    balises: list[Balise] = field(default_factory=list)
    signals: list[Signal] = field(default_factory=list)
    buffer_stops: list[BufferStop] = field(default_factory=list)
    zcs: list[Zc] = field(default_factory=list)
    cis: list[Controller] = field(default_factory=list)
    atss: list[Controller] = field(default_factory=list)
    msss: list[Device] = field(default_factory=list)
    dsus: list[Dsu] = field(default_factory=list)
    stacks: list[Stack] = field(default_factory=list)
    crc32_variant: str | None = None
    """Both variants are the profile's unless given."""
    crc16_variant: str | None = None
    file_name: str | None = None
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
