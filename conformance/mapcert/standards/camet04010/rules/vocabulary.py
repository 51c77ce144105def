"""What fields are called in messages, and the sets of values that they may take."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum

from mapcert.binary.layout import Structure
from mapcert.core.violation import Violation
from mapcert.standards.camet04010.read.files.slots import FieldPath
from mapcert.standards.camet04010.read.files.tables import field_named, member_type
from mapcert.standards.camet04010.read.model.lines import AnyRecord
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

LABELS: dict[str, Text] = {
    "id": _("the id"),
    "line": _("the line number"),
    "top_speed": _("the top speed"),
    "control_level": _("the highest control level"),
    "stop_window": _("the stopping window"),
    "atp_door_window": _("the ATP door window"),
    "ato_door_window": _("the ATO door window"),
    "rollback_distance": _("the roll-back distance"),
    "rollback_speed": _("the roll-back speed"),
    "num_sections": _("the number of track sections"),
    "num_balises": _("the number of balises"),
    "num_signals": _("the number of signals"),
    "num_stacks": _("the number of kinds of RSSP-II device"),
    "takeover_zc_directions": _("a take-over ZC's direction"),
    "takeover_ats_directions": _("a take-over ATS's direction"),
    "operating_direction": _("the operating direction"),
    "length": _("the length"),
    "properties": _("the property value"),
    "up_stop_kind": _("the kind of up stop point"),
    "down_stop_kind": _("the kind of down stop point"),
    "up_dwell": _("the up dwell time"),
    "down_dwell": _("the down dwell time"),
    "door_side": _("the door side"),
    "up_door_sequence": _("the up door sequence"),
    "down_door_sequence": _("the down door sequence"),
    "start": _("the start"),
    "speed": _("the speed limit"),
    "slope": _("the gradient"),
    "radius": _("the radius"),
    "cover": _("the tunnel flag"),
    "flood_gate_ids": _("the id"),
    "flood_gate_lengths": _("the length"),
    "flood_gate_offsets": _("the offset"),
    "section": _("the section id"),
    "offset": _("the offset"),
    "accuracy": _("the installation accuracy"),
    "direction": _("the direction"),
    "overlap": _("the overlap flag"),
    "device_kind": _("the kind of device"),
    "sai_sequence_gap": _("the largest sequence-number gap"),
    "ale_tsn_check": _("the TSN check mode"),
}


@dataclass(frozen=True)
class Domain:
    accepts: Callable[[int], bool]
    text: Text
    is_code: bool = False

    def show(self, value: int) -> str | int:
        return hexadecimal(value) if self.is_code else int(value)


def hexadecimal(value: int) -> str:
    return f"0x{value:02X}"


def metres(centimetres: int) -> str:
    return f"{centimetres / 100:.2f}".rstrip("0").rstrip(".")


def between(low: int, high: int) -> Domain:
    return Domain(lambda value: low <= value <= high, _("{low} to {high}", low=low, high=high))


def one_of(*codes: int) -> Domain:
    return Domain(frozenset(codes).__contains__, _("one of {codes}", codes=", ".join(map(hexadecimal, codes))), True)


def bits(defined: type[IntEnum]) -> Domain:
    mask = sum(defined)
    text = _("a sum of one or more of the bits in {mask}", mask=hexadecimal(mask))
    return Domain(lambda value: value != 0 and not value & ~mask, text, True)


POSITIVE = Domain(lambda value: value > 0, _("at least 1"))
OFFSET = between(0, 0xFFFFFFFE)
BALISE_NUMBER = between(1, 16383)


def original_name(structure: type, field: str) -> str:
    return field_named(structure, field).original_name or field


def outside(record: AnyRecord, path: FieldPath, value: int, domain: Domain, slot: Text | None = None) -> Violation:
    """Says that the field at `path` is not in its domain."""
    *outer, field = (step for step in path if isinstance(step, str))
    structure = member_type(record.table.structure, outer[0]) if outer else record.table.structure
    problem = _(
        "{field} ({original}) is {value}; it must be {allowed}",
        field=LABELS[field],
        original=original_name(structure, field),
        value=domain.show(value),
        allowed=domain.text,
    )
    problem = _("in {slot}, {problem}", slot=slot, problem=problem) if slot else problem
    return record.violation(path, problem, expected=domain.text, actual=domain.show(value))


def out_of_range(
    record: AnyRecord, node: Structure, domains: Mapping[str, Domain], *prefix: str
) -> Iterator[Violation]:
    """Serves every table, and so goes by the names of fields."""
    for field, domain in domains.items():
        value = getattr(node, field)
        if isinstance(value, list):
            for index, element in enumerate(value):
                if not domain.accepts(element):
                    yield outside(record, (*prefix, field, index), element, domain)
        elif not domain.accepts(value):
            yield outside(record, (*prefix, field), value, domain)
