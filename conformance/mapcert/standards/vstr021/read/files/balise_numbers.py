"""A balise's number in its parts."""

from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.standards.vstr021.read.widths import largest

Parts = tuple[int, int, int, int]
"""Region, sub-region, station and unit."""

MAX_NUMBER = largest(Vstr021Objects.Balise, "number")


def unpacked(number: int) -> Vstr021Objects.BaliseNumber:
    # The type computes from its parameter alone, so it needs no stream.
    return Vstr021Objects.BaliseNumber(number, None)


def balise_parts(number: int) -> Parts:
    parts = unpacked(number)
    return parts.region, parts.sub_region, parts.station, parts.unit


def parts_name(parts: Parts, group_index: int = 0) -> str:
    return "{:03}-{}-{:02}-{:03}".format(*parts) + (f"#{group_index + 1}" if group_index else "")


def balise_name(number: int, group_index: int = 0) -> str:
    return parts_name(balise_parts(number), group_index)
