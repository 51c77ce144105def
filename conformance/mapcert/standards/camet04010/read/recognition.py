"""Knows a map by its content: the format has no magic number and no file name."""

from contextlib import suppress

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.standards.camet04010.read.checksums import fitting_schemes
from mapcert.standards.camet04010.read.files.framing import HEADER, explains_length, stated_counts
from mapcert.standards.camet04010.read.files.slots import GRADIENTS, SPEED_LIMITS
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS, CametMap, parse
from mapcert.support.formats import format_of

# Unused speed and gradient slots read the same in either byte order, and wherever damage has moved them.
_FILLER_RUNS = [array.filler_bytes(SECTIONS.structure) * 3 for array in (SPEED_LIMITS, GRADIENTS)]
_USUAL_SUFFIXES = {".bin", ".dat", ".map", ".emap"}
_SHORTEST_TELLING_HEAD = LINE.spans["ato_door_window"].stop
_MOST_PLAUSIBLE_NEIGHBOURS = 4


def recognise(delivery: Delivery, profile: Profile, asked: bool) -> Claim:
    certain, damaged, opaque = [], [], []
    for file in delivery.files:
        head = file.head(HEADER.end + 2 * SECTIONS.record_size)
        if _is_map(head, file.size):
            certain.append(file)
        elif _is_other_format(head):
            continue
        elif any(run in head for run in _FILLER_RUNS) or _begins_like_a_map(head):
            damaged.append(file)
        else:
            opaque.append(file)
    # What is left of a map may be nothing, or noise. Then only its name, and the company it keeps, tell.
    suffixes = {_suffix(file) for file in (*certain, *damaged)} or (_USUAL_SUFFIXES if asked else set())
    damaged += [
        file
        for file in opaque
        if (asked and file.named) or (_suffix(file) in suffixes and not file.basename.startswith("."))
    ]
    return Claim(tuple(certain), tuple(damaged))


def _is_map(head: bytes, size: int) -> bool:
    if len(head) < HEADER.end:
        return False
    sealed = fitting_schemes(head[: HEADER.crc_offset], head[HEADER.crc_offset : HEADER.end])
    return bool(sealed) or explains_length(stated_counts(head), size)


def _begins_like_a_map(head: bytes) -> bool:
    if len(head) < _SHORTEST_TELLING_HEAD:
        return False
    line = parse(LINE.structure, head.ljust(HEADER.end, b"\0"))
    neighbours = [number for number in line.connecting_lines if number]
    return (
        all((line.id, line.stop_window, line.atp_door_window, line.ato_door_window))
        and isinstance(line.control_level, CametMap.ControlLevel)
        and 20 <= line.top_speed <= 200
        and not any(line.connecting_lines[min(len(neighbours), _MOST_PLAUSIBLE_NEIGHBOURS) :])
        and len({line.id, *neighbours}) == len(neighbours) + 1
    )


def _is_other_format(head: bytes) -> bool:
    return format_of(head) is not None or _is_text(head)


def _is_text(head: bytes) -> bool:
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        with suppress(UnicodeDecodeError):
            head = head[:256].decode("utf-16").encode()
    return bool(head) and not any(byte < 0x20 and byte not in b"\t\n\f\r\x1a\x1b" for byte in head) and head[0] != 0xFF


def _suffix(file: DeliveredFile) -> str:
    """`map.1` and `map.2` are named alike."""
    return ".0" if file.suffix[1:].isdecimal() else file.suffix
