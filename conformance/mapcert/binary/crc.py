"""Named CRC variants, and which of them a delivery uses."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeVar

import anycrc

T = TypeVar("T")
ByteOrder = Literal["little", "big"]


@dataclass(frozen=True)
class CrcVariant:
    name: str
    width: int
    polynomial: int
    initial: int
    reflected: bool
    final_xor: int = 0

    def __call__(self, data: bytes) -> int:
        return int(_engine(self).calc(data)) ^ self.final_xor

    def in_c(self, order: ByteOrder) -> str:
        """As the C mutator's type `Crc`."""
        numbers = self.width, self.polynomial, self.initial, self.final_xor, self.reflected, order == "big"
        return f"((Crc){{{', '.join(f'{number:#x}u' for number in numbers)}}})"


def fitting(variants: Iterable[CrcVariant], content: bytes, stored: bytes) -> Iterator[tuple[CrcVariant, ByteOrder]]:
    """Each variant and byte order under which `stored` is the CRC of `content`. Computed only as far as asked."""
    orders: tuple[ByteOrder, ...] = ("little", "big")
    for variant in variants:
        value = variant(content)
        yield from ((variant, order) for order in orders if value == int.from_bytes(stored, order))


def prevailing(votes: Iterable[T]) -> T | None:
    """The commonest, and of equals the first."""
    return next((vote for vote, _count in Counter(votes).most_common(1)), None)


@cache
def _engine(variant: CrcVariant) -> Any:
    return anycrc.CRC(variant.width, variant.polynomial, variant.initial, variant.reflected, variant.reflected, 0)
