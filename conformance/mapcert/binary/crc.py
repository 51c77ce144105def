"""Named CRC variants."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import anycrc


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


@cache
def _engine(variant: CrcVariant) -> Any:
    return anycrc.CRC(variant.width, variant.polynomial, variant.initial, variant.reflected, variant.reflected, 0)
