"""The bit sets of tables 3, 10, 12 and 13, and the two ways along a section."""

from enum import IntEnum

from mapcert.support.i18n import Text, messages

_ = messages(__name__)

NOWHERE = 0xFFFFFFFF
"""The offset of what is not there."""
STRAIGHT = 0xFFFFFFFF


class Way(IntEnum):
    """A direction on the map, and so the end of a section that it leads to. Indexes every up-and-down pair."""

    UP = 0
    DOWN = 1

    @property
    def opposite(self) -> "Way":
        return WAYS[1 - self]

    @property
    def code(self) -> int:
        return (0x55, 0xAA)[self]

    @property
    def label(self) -> Text:
        return (_("up"), _("down"))[self]

    @property
    def prefix(self) -> str:
        return ("up", "down")[self]

    def of(self, up_bit: int) -> int:
        """Of a pair of bits, this way's: the one for down always follows the one for up."""
        return up_bit << self


WAYS = (Way.UP, Way.DOWN)
WAY_OF_CODE = {way.code: way for way in WAYS}


class SectionBit(IntEnum):
    UP = 0x1
    DOWN = 0x2
    UP_TRANSFER = 0x4
    DOWN_TRANSFER = 0x8
    PLATFORM = 0x10
    SWITCH = 0x20
    UP_BUFFER_STOP = 0x40
    DOWN_BUFFER_STOP = 0x80
    UP_END = 0x100
    DOWN_END = 0x200
    UP_BALLOON = 0x400
    DOWN_BALLOON = 0x800
    REPORTED_TO_CI = 0x40000
    CONNECTING_TRACK = 0x100000


class TurnBackBit(IntEnum):
    UP_CHANGE_ENDS = 0x1000
    DOWN_CHANGE_ENDS = 0x2000
    UP_DEPARTURE = 0x4000
    DOWN_DEPARTURE = 0x8000
    UP_STOP = 0x10000
    DOWN_STOP = 0x20000


class BaliseBit(IntEnum):
    UP_PRECISE_STOP = 0x1
    DOWN_PRECISE_STOP = 0x2
    UP_CALIBRATION = 0x4
    DOWN_CALIBRATION = 0x8
    UP_INFILL = 0x10
    DOWN_INFILL = 0x20
    UP_MAIN = 0x40
    DOWN_MAIN = 0x80
    FIXED = 0x100
    ANNOUNCING_MAIN = 0x200


class SignalBit(IntEnum):
    HOME = 0x1
    STARTER = 0x2
    PROTECTING_STARTER = 0x4
    SWITCH_PROTECTION = 0x8
    BLOCK = 0x10
    DEPOT_ENTRY = 0x20
    DEPOT_EXIT = 0x40
    SHED_EXIT = 0x80
    SHED_ENTRY = 0x100
    TERMINAL = 0x200
    SHUNTING = 0x400
    OBSTRUCTION = 0x800


def either_way(up_bit: int) -> int:
    return up_bit | up_bit << 1
