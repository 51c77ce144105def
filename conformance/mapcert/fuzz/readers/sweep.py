"""The fixed changes to a binary file that every reader is given before any random one."""

from collections import Counter
from collections.abc import Iterator

from mapcert.binary.fields import IntegerField
from mapcert.core.interface.anatomy import Anatomy, Field, Value, shown
from mapcert.core.interface.standard import Fuzzing

_SHORTEST = 8
"""A file is cut at each of so many first bytes, where even a header and a CRC do not fit."""


def sweep(data: bytes, anatomy: Anatomy, fuzzing: Fuzzing, swept: set[str]) -> Iterator[tuple[str, bytes]]:
    """Each change, with words for it. The kinds of field in `swept` are left alone, and the others join them."""
    checksums = anatomy.checksums(data)
    firsts = {field.name: field for field in reversed(anatomy.fields) if field.name not in swept}
    lasts = {field.name: field for field in anatomy.fields if field.name in firsts}
    swept.update(firsts)
    around_checksums = (at for each in checksums for at in (each.offset, each.offset + each.length))
    for at in sorted({*range(_SHORTEST), *around_checksums, len(data) - 1}):
        if at < len(data):
            yield f"cut at {at}", data[:at]
    closing = bytes(checksums[-1].length if checksums else 0)
    for at in sorted(
        {*(each.offset for each in firsts.values()), *(each.offset + each.length for each in lasts.values())}
    ):
        if 0 < at < len(data) - len(closing):
            yield f"cut at {at}" + ", with its CRC redone" * bool(closing), anatomy.seal(data[:at] + closing)
    yield "one byte longer", anatomy.seal(data + b"\0")
    for index, each in enumerate(checksums):
        yield f"wrong CRC at {each.offset}", anatomy.seal(data, spoilt=index)
    # Most of a fixed array is filler, whose limits are not those of a value in use.
    counts = Counter((field.name, field.value) for field in anatomy.fields if field.name in firsts)
    rarest: dict[str, Field] = {}
    for field in sorted(anatomy.fields, key=lambda field: counts[field.name, field.value]):
        rarest.setdefault(field.name, field)
    for field in map(rarest.__getitem__, lasts):
        for value in dict.fromkeys(_values(field, fuzzing, len(data) - len(closing), len(data))):
            if value != field.value:
                yield f"{field.name} = {shown(value)}", anatomy.seal(field.put(data, value))


def _values(field: Field, fuzzing: Fuzzing, body: int, size: int) -> Iterator[Value]:
    if not isinstance(field, IntegerField):
        yield from field.wrong_values()
        return
    low, high = field.bounds
    values = [low, high, *(limit + step for limit in fuzzing.limits_of(field.name) for step in (-1, 0, 1))]
    own = field.name.rpartition(".")[2]
    if own.startswith("ofs_"):
        values += [field.value + 1, body - 1, body, size - 1, size, size + 1]
    if own.startswith(("num_", "len_")):
        # The second of these is just past the end for a count of bytes, and the others for some count of records.
        values += [field.value - 1, size - field.offset - field.length + 1, field.value + 1, 2 * field.value + 1]
    yield from (value for value in values if low <= value <= high)


def overfill(data: bytes, anatomy: Anatomy, fuzzing: Fuzzing, swept: set[str]) -> Iterator[tuple[str, bytes]]:
    """Raises each count that stands at its highest limit, so that nothing but the count shows it to be wrong."""
    for field in anatomy.fields:
        is_new_count = isinstance(field, IntegerField) and ".num_" in field.name and field.name not in swept
        if is_new_count and field.value == (most := max(fuzzing.limits_of(field.name), default=0)) > 1:
            swept.add(field.name)
            yield f"{field.name} = {most + 1}", anatomy.seal(field.put(data, most + 1))
