"""Writes drafts as files. It follows the standard's tables, and shares no layout with the parser."""

import struct
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from ipaddress import AddressValueError, IPv4Address
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from mapcert.binary.crc import CrcVariant
from mapcert.core.errors import CannotRun
from mapcert.core.i18n import Text, messages
from mapcert.core.profile import Profile
from mapcert.core.reading import Reading
from mapcert.standards.camet04010 import STANDARD, drafts, readings
from mapcert.standards.camet04010.checksums import CRC16, CRC32, ByteOrder
from mapcert.standards.camet04010.drafts import Damage, DeliveryDraft, Line

_ = messages(__name__)

_NONE = 0xFFFFFFFF
_NAME_SIZE = 12
_STACK = (
    "device_kind:B sai_tsyn:I sai_tdelta:I sai_sequence_gap:H sai_ec_alarm:I sai_ec_negative:I sai_max_errors:I "
    "sai_max_update_errors:I masl_testab:I ale_tcon:I ale_tsn_check:B"
)


class _Misfit(Exception):
    """A value cannot be stored; the argument says why."""


@cache
def _members(layout: str) -> list[list[str]]:
    return [member.split(":") for member in layout.split()]


class _Packer:
    """Appends fields to a table. A layout is `name:code ...`, with the codes of `struct`."""

    def __init__(self, order: ByteOrder) -> None:
        self.data = bytearray()
        self._mark = ">" if order == "big" else "<"

    def number(self, name: str, code: str, value: int) -> None:
        try:
            self.data += struct.pack(self._mark + code, value)
        except struct.error as error:
            size = struct.calcsize(self._mark + code)
            raise _Misfit(
                _("{field} is {value}, which does not fit its {size}-byte field", field=name, value=value, size=size)
            ) from error

    def fields(self, part: object, layout: str) -> None:
        for name, code in _members(layout):
            self.number(name, code, getattr(part, name))

    def numbers(self, name: str, code: str, values: Sequence[int], slots: int, filler: int = 0) -> None:
        spare = _spare(name, values, slots)
        for value in values:
            self.number(name, code, value)
        self.data += struct.pack(self._mark + code, filler) * spare

    def counted(self, section: drafts.Section, name: str, slots: int, layout: str, filler: tuple[int, ...]) -> None:
        entries = getattr(section, name)
        spare = _spare(name, entries, slots)
        self.number(name, "B", len(entries))
        for entry in entries:
            self.fields(entry, layout)
        self.data += struct.pack(self._mark + "".join(code for _name, code in _members(layout)), *filler) * spare

    def text(self, name: str, value: str, encoding: str, size: int, ending: bytes = b"") -> None:
        misfit = _Misfit(
            _(
                "{field} is {value}, which is not up to {size} bytes of {encoding}",
                field=name,
                value=repr(value),
                size=size,
                encoding=encoding,
            )
        )
        try:
            raw = value.encode(encoding, "surrogateescape")
        except UnicodeEncodeError as error:
            raise misfit from error
        if len(raw) > size:
            raise misfit
        self.data += (raw + ending).ljust(size, b"\0")[:size]

    def address(self, name: str, value: str) -> None:
        try:
            self.data += IPv4Address(value).packed
        except AddressValueError as error:
            raise _Misfit(_("{field} is {value}, which is no IPv4 address", field=name, value=repr(value))) from error


def _spare(name: str, entries: Sequence[object], slots: int) -> int:
    if len(entries) > slots:
        raise _Misfit(_("{field} has {count} entries for {slots} slots", field=name, count=len(entries), slots=slots))
    return slots - len(entries)


def _line(out: _Packer, line: Line) -> None:
    out.fields(line, "id:B version_x:B version_y:B version_z:H")
    out.numbers("connecting_lines", "B", line.connecting_lines, 6)
    out.fields(line, "top_speed:B control_level:B stop_window:B atp_door_window:B ato_door_window:B")
    out.fields(line, "rollback_distance:H rollback_speed:B")
    counts = "sections:H turn_backs:H balises:H signals:H buffer_stops:B zcs:B cis:B atss:B msss:B dsus:B stacks:B"
    for table, code in _members(counts):
        _spare(table, getattr(line, table), 0xFFFF if code == "H" else 0xFF)
        out.number(table, code, len(getattr(line, table)))


def _takeovers(out: _Packer, name: str, entries: Sequence[drafts.Takeover]) -> None:
    out.numbers(name, "I", [entry.id for entry in entries], 4)
    out.numbers(name, "B", [entry.direction for entry in entries], 4)


def _platform(out: _Packer, platform: drafts.Platform | None) -> None:
    if platform is None:
        out.data += bytes(43)
        return
    out.fields(platform, "left_id:I right_id:I")
    out.text("station_name", platform.station_name, "GB18030", _NAME_SIZE, b"\n")
    out.fields(platform, "up_dwell:H down_dwell:H door_side:B up_door_sequence:B down_door_sequence:B")
    out.fields(platform, "left_screen_door:I right_screen_door:I")
    out.numbers("emergency_buttons", "I", platform.emergency_buttons, 2)


def _section(out: _Packer, section: drafts.Section) -> None:
    both = (section.up, section.down)
    out.fields(section, "id:I line:B zc:I")
    _takeovers(out, "takeover_zcs", section.takeover_zcs)
    out.fields(section, "ci:I ats:I")
    _takeovers(out, "takeover_atss", section.takeover_atss)
    out.fields(section, "operating_direction:B length:I properties:I")
    for layout in ("link:I", "reverse_leg:I", "switch:I"):
        for direction in both:
            out.fields(direction, layout)
    out.counted(section, "balises", 16, "line:B id:H", (0, 0))
    out.text("destination", section.destination, "ASCII", 4)
    for direction in both:
        out.numbers("stop_points", "I", direction.stop_points, 2, _NONE)
    for direction in both:
        out.fields(direction, "stop_kind:B")
    for direction in both:
        out.numbers("reference_points", "I", direction.reference_points, 2, _NONE)
    _platform(out, section.platform)
    out.number("air_shafts", "B", len(section.air_shafts))
    out.numbers("air_shafts", "I", section.air_shafts, 8, _NONE)
    out.number("flood_gates", "B", len(section.flood_gates))
    for member, code, filler in (("id", "I", 0), ("length", "H", 0), ("offset", "I", _NONE)):
        out.numbers("flood_gates", code, [getattr(gate, member) for gate in section.flood_gates], 8, filler)
    out.counted(section, "speed_limits", 32, "start:I length:I speed:B", (_NONE, 0, 0xFF))
    out.counted(section, "gradients", 32, "start:I length:I slope:b vertical_radius:I", (_NONE, 0, -128, 0))
    out.counted(section, "curves", 32, "start:I length:I radius:I", (_NONE, 0, 0))
    out.counted(section, "tunnels", 32, "cover:B start:I length:I", (0, _NONE, 0))
    out.counted(section, "neutral_zones", 16, "start:I length:I", (_NONE, 0))


def _turn_back(out: _Packer, area: drafts.TurnBack) -> None:
    out.fields(area, "id:I line:B")
    out.number("sections", "B", len(area.sections))
    out.numbers("sections", "I", area.sections, 4)
    out.fields(area, "properties:I")


def _access(out: _Packer, access: drafts.Access) -> None:
    for endpoint in (access.a1, access.b1, access.a2, access.b2):
        out.address("address", endpoint.address)
        out.fields(endpoint, "port:H")
    for name in ("mask_a", "mask_b", "gateway_a", "gateway_b"):
        out.address(name, getattr(access, name))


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


def _tables(line: Line, order: ByteOrder) -> Iterator[tuple[str, bytearray]]:
    for table, encode_record in _TABLES.items():
        out = _Packer(order)
        for index, record in enumerate([line] if table == "line" else getattr(line, table)):
            try:
                encode_record(out, record)
            except _Misfit as misfit:
                problem = misfit.args[0]
                if record is not line:
                    problem = _("in {slot}, {problem}", slot=f"{table}[{index}]", problem=problem)
                raise _unwritable(line, problem) from misfit
        yield table, out.data


def _unwritable(line: Line, problem: Text) -> CannotRun:
    return CannotRun(_("The map of line {line} cannot be written: {problem}.", line=line.id, problem=problem))


def _variant(
    line: Line, name: str | None, known: Mapping[str, CrcVariant], reading: Reading[str], profile: Profile
) -> CrcVariant:
    name = name or profile.option(STANDARD.id, reading)
    if name not in known:
        raise _unwritable(line, _("the CRC variant {name} is none of {known}", name=name, known=", ".join(known)))
    return known[name]


def blocks(
    line: Line, profile: Profile | None = None, damage: Sequence[Damage] = (), order: ByteOrder = "big"
) -> dict[str, bytes]:
    """Each table with its CRC, then the closing CRC. An absent table has no bytes."""
    wide = _variant(line, line.crc32_variant, CRC32, readings.CRC32_VARIANT, profile or Profile())
    narrow = _variant(line, line.crc16_variant, CRC16, readings.CRC16_VARIANT, profile or Profile())
    sealed = {}
    for table, records in _tables(line, order):
        for harm in damage:
            if harm.table == table:
                harm.change(records)
        crc, content = narrow if table == "stacks" else wide, bytes(records)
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
    name = line.file_name or f"line{line.id}.bin"
    # A draft may come from JSON, and must not write outside the folder on any system.
    as_windows = PureWindowsPath(name)
    if as_windows.anchor or ".." in as_windows.parts or not PurePosixPath(name).name or "\0" in name:
        raise _unwritable(line, _("{name} is no file name inside the output folder", name=repr(name)))
    return name


def write(draft: DeliveryDraft, folder: Path, profile: Profile) -> None:
    written = set()
    for line in draft.lines:
        path = folder / file_name(line)
        if path in written:
            raise _unwritable(line, _("another map is called {name} too", name=file_name(line)))
        written.add(path)
        data = encode(line, profile, [harm for harm in draft.damage if harm.line is line])
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
