"""Compares the values that a reader prints, one `type.field value` a line, with mapcert's."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import zip_longest

from mapcert.core.interface.anatomy import Anatomy, Field, shown
from mapcert.support.errors import did_you_mean
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


def printed_values(output: bytes) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for line in output.decode("utf-8-sig", "replace").replace("\r\n", "\n").split("\n"):
        name, _space, value = line.partition(" ")
        if name:
            values.setdefault(name, []).append(value)
    return values


def listing(anatomies: Mapping[str, Anatomy]) -> bytes:
    """What a reader that prints every field would print."""
    fields = (field for name in sorted(anatomies) for field in anatomies[name].fields)
    return "".join(f"{field.name} {_spelt(field)}\n" for field in fields).encode(errors="replace")


def first_difference(printed: Mapping[str, list[str]], anatomies: Mapping[str, Anatomy]) -> tuple[str, Text] | None:
    """The field's name, and how it differs. Only the fields in `printed` are compared."""
    ours: dict[str, list[tuple[str, Field]]] = defaultdict(list)
    for file in sorted(anatomies):
        for field in anatomies[file].fields:
            ours[field.name].append((file, field))
    for name, texts in printed.items():
        if name not in ours:
            return name, _(
                "it printed {name}, and the map has no such field.{hint}",
                name=shown(name),
                hint=did_you_mean(name, ours),
            )
        for text, own in zip_longest(texts, ours[name]):
            if text is None or own is None:
                counts = {"theirs": len(texts), "ours": len(ours[name])}
                return name, _("it printed {theirs:,} values of {name}, and the map has {ours:,}", name=name, **counts)
            file, field = own
            if not _agrees(text, field):
                return name, _(
                    "it printed {name} as {theirs}, and {file} holds {ours} at {offset:#06x}",
                    name=name,
                    theirs=shown(text),
                    ours=shown(field.value),
                    file=file,
                    offset=field.offset,
                )
    return None


def _spelt(field: Field) -> str:
    text = field.value.hex() if isinstance(field.value, bytes) else str(field.value)
    return text.replace("\r", "\\r").replace("\n", "\\n")


def _agrees(text: str, field: Field) -> bool:
    if text == _spelt(field):
        return True
    if isinstance(field.value, bytes):
        return text.strip().lower() == field.value.hex()
    try:
        theirs, ours = float(text), float(field.value)
    except ValueError:
        return False
    # Nine digits tell any two floats of 4 bytes apart.
    return (
        math.isclose(theirs, ours, rel_tol=1e-8)
        if isinstance(field.value, float) and field.length == 4
        else theirs == ours
    )
