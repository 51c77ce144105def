"""The structure-aware mutator: changes a file field by field, and redoes its checksums."""

from collections import defaultdict
from collections.abc import Callable
from random import Random

from mapcert.core.interface.anatomy import Anatomy, Field

LEFT_UNSEALED = 0.05


class Mutator:
    """For one file and its descendants. Once their length differs, its fields are aimed only roughly."""

    def __init__(self, anatomy: Anatomy) -> None:
        self._anatomy = anatomy
        by_name: dict[tuple[str, type], list[Field]] = defaultdict(list)
        for field in anatomy.fields:
            by_name[field.name, type(field.value)].append(field)
        self._kinds = list(by_name.values())

    def mutate(self, data: bytes, random: Random, scramble: Callable[[bytes], bytes] | None = None) -> bytes:
        """`scramble` changes bytes blindly: a coverage-guided fuzzer lends its own."""
        choice = random.random()
        if choice < 0.7 and self._kinds:
            data = self._with_another_value(data, random) if choice < 0.6 else self._spliced(data, random)
        else:
            data = scramble(data) if scramble else _scrambled(data, random)
        return data if random.random() < LEFT_UNSEALED else self._anatomy.seal(data)

    def _with_another_value(self, data: bytes, random: Random) -> bytes:
        # By kind first, or the thousands of coordinates would leave no turn to the one count.
        kind = random.choice(self._kinds)
        field = random.choice(kind)
        if field.offset + field.length > len(data):
            return _scrambled(data, random)
        borrowed = random.choice(kind).value
        values = [borrowed] if borrowed != field.value and random.random() < 0.4 else field.wrong_values()
        return field.put(data, random.choice(values)) if values else _scrambled(data, random)

    def _spliced(self, data: bytes, random: Random) -> bytes:
        """Drops or doubles all from one field to the next of its kind, which is often a whole record."""
        kind = random.choice(self._kinds)
        index = random.randrange(len(kind))
        start = kind[index].offset
        end = kind[index + 1].offset if index + 1 < len(kind) else start + kind[index].length
        return data[:start] + data[start:end] * random.choice((0, 2)) + data[end:]


def _scrambled(data: bytes, random: Random) -> bytes:
    at = random.randrange(len(data) + 1)
    match random.randrange(5):
        case 0:
            return data[:at]
        case 1:
            return data[:at] + random.randbytes(random.randint(1, 8)) + data[at:]
        case 2:
            return data[:at] + data[at + random.randint(1, 8) :]
        case _:
            flipped = bytes(byte ^ 1 << random.randrange(8) for byte in data[at : at + 1])
            return data[:at] + flipped + data[at + 1 :]
