"""Writes drafts as files. It follows the standard's tables, and shares no layout with the parser."""

import struct
from collections.abc import Callable, Sequence
from functools import cache
from ipaddress import IPv4Address
from pathlib import Path
from typing import Any

from mapcert.binary.crc import ByteOrder
from mapcert.core.profile import Profile
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.make.drafts import Damage, DeliveryDraft, Line

_NONE = 0xFFFFFFFF
_COUNTS = "sections:H turn_backs:H balises:H signals:H buffer_stops:B zcs:B cis:B atss:B msss:B dsus:B stacks:B"
_STACK = (
    "device_kind:B sai_tsyn:I sai_tdelta:I sai_sequence_gap:H sai_ec_alarm:I sai_ec_negative:I sai_max_errors:I "
    "sai_max_update_errors:I masl_testab:I ale_tcon:I ale_tsn_check:B"
)


@cache
def _split(layout: str) -> tuple[list[str], str]:
    members = [member.split(":") for member in layout.split()]
    return [name for name, _code in members], "".join(code for _name, code in members)


class _Packer:
    """Appends fields to a table. A layout is `name:code ...`, with the codes of `struct`."""

    def __init__(self, order: ByteOrder) -> None:
        self.data = bytearray()
        self._mark = ">" if order == "big" else "<"

    def pack(self, codes: str, *values: object) -> None:
        self.data += struct.pack(self._mark + codes, *values)

    def fields(self, part: object, layout: str) -> None:
        names, codes = _split(layout)
        self.pack(codes, *(getattr(part, name) for name in names))

    def numbers(self, code: str, values: Sequence[int], slots: int, filler: int = 0) -> None:
        self.pack(code * slots, *values, *[filler] * (slots - len(values)))

    def counted(self, entries: Sequence[object], slots: int, layout: str, filler: tuple[int, ...]) -> None:
        names, codes = _split(layout)
        values = (getattr(entry, name) for entry in entries for name in names)
        self.pack("B" + codes * slots, len(entries), *values, *filler * (slots - len(entries)))


def _line(out: _Packer, line: Line) -> None:
    out.fields(line, "id:B version_x:B version_y:B version_z:H")
    out.numbers("B", line.connecting_lines, 6)
    out.fields(line, "top_speed:B control_level:B stop_window:B atp_door_window:B ato_door_window:B")
    out.fields(line, "rollback_distance:H rollback_speed:B")
    tables, codes = _split(_COUNTS)
    out.pack(codes, *(len(getattr(line, table)) for table in tables))


def _takeovers(out: _Packer, entries: Sequence[drafts.Takeover]) -> None:
    out.numbers("I", [entry.id for entry in entries], 4)
    out.numbers("B", [entry.direction for entry in entries], 4)


def _platform(out: _Packer, platform: drafts.Platform | None) -> None:
    if platform is None:
        out.pack("43x")
        return
    out.fields(platform, "left_id:I right_id:I")
    # A name that fills the field pushes its ending out.
    out.pack("12s", platform.station_name.encode("gb18030", "surrogateescape") + b"\n")
    out.fields(platform, "up_dwell:H down_dwell:H door_side:B up_door_sequence:B down_door_sequence:B")
    out.fields(platform, "left_screen_door:I right_screen_door:I")
    out.numbers("I", platform.emergency_buttons, 2)


def _section(out: _Packer, section: drafts.Section) -> None:
    both = (section.up, section.down)
    out.fields(section, "id:I line:B zc:I")
    _takeovers(out, section.takeover_zcs)
    out.fields(section, "ci:I ats:I")
    _takeovers(out, section.takeover_atss)
    out.fields(section, "operating_direction:B length:I properties:I")
    for layout in ("link:I", "reverse_leg:I", "switch:I"):
        for direction in both:
            out.fields(direction, layout)
    out.counted(section.balises, 16, "line:B id:H", (0, 0))
    out.pack("4s", section.destination.encode("ascii", "surrogateescape"))
    for direction in both:
        out.numbers("I", direction.stop_points, 2, _NONE)
    for direction in both:
        out.fields(direction, "stop_kind:B")
    for direction in both:
        out.numbers("I", direction.reference_points, 2, _NONE)
    _platform(out, section.platform)
    out.pack("B", len(section.air_shafts))
    out.numbers("I", section.air_shafts, 8, _NONE)
    out.pack("B", len(section.flood_gates))
    for member, code, filler in (("id", "I", 0), ("length", "H", 0), ("offset", "I", _NONE)):
        out.numbers(code, [getattr(gate, member) for gate in section.flood_gates], 8, filler)
    out.counted(section.speed_limits, 32, "start:I length:I speed:B", (_NONE, 0, 0xFF))
    out.counted(section.gradients, 32, "start:I length:I slope:b vertical_radius:I", (_NONE, 0, -128, 0))
    out.counted(section.curves, 32, "start:I length:I radius:I", (_NONE, 0, 0))
    out.counted(section.tunnels, 32, "cover:B start:I length:I", (0, _NONE, 0))
    out.counted(section.neutral_zones, 16, "start:I length:I", (_NONE, 0))


def _turn_back(out: _Packer, area: drafts.TurnBack) -> None:
    out.fields(area, "id:I line:B")
    out.pack("B", len(area.sections))
    out.numbers("I", area.sections, 4)
    out.fields(area, "properties:I")


def _access(out: _Packer, access: drafts.Access) -> None:
    for endpoint in (access.a1, access.b1, access.a2, access.b2):
        out.pack("4sH", IPv4Address(endpoint.address).packed, endpoint.port)
    for address in (access.mask_a, access.mask_b, access.gateway_a, access.gateway_b):
        out.data += IPv4Address(address).packed


Encoder = Callable[[_Packer, Any], None]


def _plain(layout: str) -> Encoder:
    return lambda out, record: out.fields(record, layout)


def _device(before: str, after: str = "", accesses: Sequence[str] = ("access",)) -> Encoder:
    def encode(out: _Packer, device: drafts.Device) -> None:
        out.fields(device, before)
        for name in accesses:
            _access(out, getattr(device, name))
        out.fields(device, after)

    return encode


_TABLES: dict[str, Encoder] = {
    "line": _line,
    "sections": _section,
    "turn_backs": _turn_back,
    "balises": _plain("id:H line:B section:I offset:I properties:I accuracy:B signal:I map_version:H"),
    "signals": _plain("id:I line:B section:I properties:I offset:I direction:B overlap:B"),
    "buffer_stops": _plain("id:I line:B section:I offset:I"),
    "zcs": _device("id:I line:B dsu:I", "map_check:I"),
    "cis": _device("id:I line:B", "map_check:I"),
    "atss": _device("id:I line:B", "map_check:I"),
    "msss": _device("id:I line:B"),
    "dsus": _device("id:I line:B", accesses=("access", "check_access")),
    "stacks": _plain(_STACK),
}


def blocks(
    line: Line, profile: Profile | None = None, damage: Sequence[Damage] = (), order: ByteOrder = "big"
) -> dict[str, bytes]:
    """Each table with its CRC, then the closing CRC. An absent table has no bytes."""
    profile = profile or Profile()
    wide = readings.CRC32[line.crc32_variant or profile.option(readings.SECTION, readings.CRC32_VARIANT)]
    narrow = readings.CRC16[line.crc16_variant or profile.option(readings.SECTION, readings.CRC16_VARIANT)]
    sealed = {}
    for table, encode_record in _TABLES.items():
        out = _Packer(order)
        for record in [line] if table == "line" else getattr(line, table):
            encode_record(out, record)
        for harm in damage:
            if harm.table == table:
                harm.change(out.data)
        crc, content = narrow if table == "stacks" else wide, bytes(out.data)
        sealed[table] = content and content + crc(content).to_bytes(crc.width // 8, order)
    return sealed | {"closing": wide(b"".join(sealed.values())).to_bytes(4, order)}


def encode(
    line: Line, profile: Profile | None = None, damage: Sequence[Damage] = (), order: ByteOrder = "big"
) -> bytes:
    data = bytearray().join(blocks(line, profile, damage, order).values())
    for harm in damage:
        if harm.table is None:
            harm.change(data)
    return bytes(data)


def file_name(line: Line) -> str:
    return line.file_name or f"line{line.id}.bin"


def write(draft: DeliveryDraft, folder: Path, profile: Profile) -> None:
    for line in draft.lines:
        path = folder / file_name(line)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(encode(line, profile, [harm for harm in draft.damage if harm.line is line]))
