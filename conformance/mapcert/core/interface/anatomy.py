"""What a standard tells the fuzzers of a file: its fields, and how to redo its checksums."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

Value = int | float | str | bytes

NUMBER_TEXTS = ("0", "-1", "2147483647", "2147483648", "1e308", "nan", "", "x")


@dataclass(frozen=True, slots=True, kw_only=True)
class Field(ABC):
    """One value in a file."""

    name: str
    """Shared by all values of its kind, such as `signal.position`."""
    original_name: str | None = None
    value: Value
    offset: int
    length: int

    @abstractmethod
    def boundary_values(self) -> Sequence[Value]:
        """The likeliest to pass for right come first. One may equal the present value."""

    @abstractmethod
    def put(self, data: bytes, value: Value) -> bytes:
        """The file with this value, or that of another field of the same name, in place. Lengths are redone."""

    def wrong_values(self) -> list[Value]:
        return [value for value in dict.fromkeys(self.boundary_values()) if value != self.value]


@dataclass(frozen=True, slots=True, kw_only=True)
class TextField(Field):
    """A word or a cell of a text file."""

    value: str
    encoding: str

    def boundary_values(self) -> Sequence[Value]:
        return text_boundaries(self.value)

    def put(self, data: bytes, value: Value) -> bytes:
        return data[: self.offset] + str(value).encode(self.encoding, "replace") + data[self.offset + self.length :]


@dataclass(frozen=True)
class Checksum:
    """Of the bytes from `start` up to itself."""

    start: int
    offset: int
    length: int
    compute: Callable[[bytes], bytes]


@dataclass(frozen=True)
class Anatomy:
    fields: Sequence[Field] = ()
    """In the order of the file, without its checksums."""
    checksums: Callable[[bytes], Sequence[Checksum]] = lambda data: ()
    """Those of a changed copy of the file, in the variant that the file uses. One that covers another comes later."""

    def seal(self, data: bytes, spoilt: int | None = None) -> bytes:
        """Redoes the checksums, and gets the one with this index wrong."""
        sealed = bytearray(data)
        for index, each in enumerate(self.checksums(data)):
            sealed[each.offset : each.offset + each.length] = each.compute(bytes(sealed[each.start : each.offset]))
            sealed[each.offset] ^= index == spoilt
        return bytes(sealed)


@dataclass(frozen=True, kw_only=True)
class Harness:
    """What the C mutator must know of a standard."""

    records: Mapping[str, Sequence[Field]]
    """The fields of each type of record, as far as they have fixed places."""
    walker: str
    """C for `static void walk(Walk *w)`, which names the records and checksums of a file."""
    constants: Mapping[str, int | str]
    """Macros that the walker uses."""
    name_of: Callable[[bytes], str | None] = lambda data: None
    """The name that a file must have, where its content tells."""


def text_boundaries(text: str) -> list[str]:
    near = nudged(text)
    return [near, *NUMBER_TEXTS] if near else [text[:-1] + ("Y" if text.endswith("X") else "X"), "", "X" * 300]


def nudged(text: str) -> str | None:
    """A number that is one more in its last digit; None if the text is no plain number."""
    whole, point, fraction = text.partition(".")
    digits = whole.removeprefix("-") + fraction
    if not (digits.isascii() and digits.isdigit()) or len(digits) > 40:
        return None
    following = str(int(digits) + 1).zfill(len(digits))
    cut = len(following) - len(fraction)
    return "-" * whole.startswith("-") + following[:cut] + point + following[cut:]


def shown(value: Value) -> str:
    text = value.hex() if isinstance(value, bytes) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."
