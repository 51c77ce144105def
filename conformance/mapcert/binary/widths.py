"""Annotations that say what a draft's field can hold, so that `mapcert build` can name a value that does not fit."""

from collections.abc import Collection, Sized
from dataclasses import dataclass
from typing import Annotated

from mapcert.support.i18n import Message, messages

_ = messages(__name__)


@dataclass(frozen=True)
class Between:
    low: float
    high: float

    def fault(self, value: float) -> Message | None:
        if value < self.low or value > self.high:
            return _("{value} is outside {low}..{high}", value=value, low=self.low, high=self.high)
        return None


@dataclass(frozen=True)
class Length:
    """Of a list, or of bytes."""

    most: int
    least: int = 0

    def fault(self, value: Sized) -> Message | None:
        if not self.least <= len(value) <= self.most:
            return _("its length {length} is outside {low}..{high}", length=len(value), low=self.least, high=self.most)
        return None


@dataclass(frozen=True)
class Encoded:
    """Text, in which a surrogate escape stands for a byte that the encoding lacks."""

    encoding: str
    most: int | None = None
    """Bytes."""

    def fault(self, value: str) -> Message | None:
        try:
            size = len(value.encode(self.encoding, "surrogateescape"))
        except UnicodeEncodeError as error:
            return _("{encoding} lacks the character {character}", encoding=self.encoding, character=value[error.start])
        if self.most is not None and size > self.most:
            return _("it takes {size} bytes, and the field has {most}", size=size, most=self.most)
        return None


@dataclass(frozen=True, eq=False)
class OneOf:
    options: Collection[object]

    def fault(self, value: object) -> Message | None:
        if value not in self.options:
            return _("{value} is not one of {options}", value=value, options=", ".join(map(str, self.options)))
        return None


def unsigned(bits: int) -> Between:
    return Between(0, 2**bits - 1)


def signed(bits: int) -> Between:
    return Between(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


U8 = Annotated[int, unsigned(8)]
U16 = Annotated[int, unsigned(16)]
U24 = Annotated[int, unsigned(24)]
U32 = Annotated[int, unsigned(32)]
S16 = Annotated[int, signed(16)]
S24 = Annotated[int, signed(24)]
S32 = Annotated[int, signed(32)]
