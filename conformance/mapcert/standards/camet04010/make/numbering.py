"""Gives the objects of a delivery other ids, and every reference with them."""

from collections.abc import Callable, Iterator
from typing import Any

from mapcert.standards.camet04010.make.drafts import Line

_Slot = tuple[Any, str | int]
"""An object and one of its attributes, or a list and an index."""


def _elements(numbers: list[int]) -> Iterator[_Slot]:
    return ((numbers, index) for index in range(len(numbers)))


def _to_sections(line: Line) -> Iterator[_Slot]:
    for section in line.sections:
        yield from ((going, name) for going in (section.up, section.down) for name in ("link", "reverse_leg"))
    yield from ((record, "section") for record in (*line.balises, *line.signals, *line.buffer_stops))
    yield from (slot for area in line.turn_backs for slot in _elements(area.sections))


def _to_devices(field: str) -> Callable[[Line], Iterator[_Slot]]:
    def slots(line: Line) -> Iterator[_Slot]:
        for section in line.sections:
            yield section, field
            yield from ((entry, "id") for entry in getattr(section, f"takeover_{field}s", ()))

    return slots


def _of_platforms(*fields: str) -> Callable[[Line], Iterator[_Slot]]:
    return lambda line: ((s.platform, field) for s in line.sections if s.platform for field in fields)


_REFERENCES: dict[str, Callable[[Line], Iterator[_Slot]]] = {
    "sections": _to_sections,
    "turn_backs": lambda line: iter(()),
    "balises": lambda line: ((entry, "id") for section in line.sections for entry in section.balises),
    "signals": lambda line: ((balise, "signal") for balise in line.balises),
    "buffer_stops": lambda line: iter(()),
    "zcs": _to_devices("zc"),
    "cis": _to_devices("ci"),
    "atss": _to_devices("ats"),
    "msss": lambda line: iter(()),
    "dsus": lambda line: ((zc, "dsu") for zc in line.zcs),
    "switches": lambda line: ((going, "switch") for s in line.sections for going in (s.up, s.down)),
    "platforms": _of_platforms("left_id", "right_id"),
    "screen_doors": _of_platforms("left_screen_door", "right_screen_door"),
    "buttons": lambda line: (
        slot for s in line.sections if s.platform for slot in _elements(s.platform.emergency_buttons)
    ),
    "flood_gates": lambda line: ((gate, "id") for section in line.sections for gate in section.flood_gates),
}
KINDS = tuple(_REFERENCES)


def renumber(lines: list[Line], kind: str, first: int, step: int = 1) -> None:
    """Counts from `first` in the order of the old ids."""
    slots = [
        slot
        for line in lines
        for slot in (*((each, "id") for each in getattr(line, kind, ())), *_REFERENCES[kind](line))
    ]
    old = [holder[name] if isinstance(name, int) else getattr(holder, name) for holder, name in slots]
    new = {number: first + step * index for index, number in enumerate(sorted(set(old) - {0}))}
    for (holder, name), number in zip(slots, old, strict=True):
        if isinstance(name, int):
            holder[name] = new.get(number, 0)
        else:
            setattr(holder, name, new.get(number, 0))
