"""Witnesses for the rules that every table has alike."""

from collections.abc import Callable, Mapping
from copy import deepcopy
from functools import partial

from mapcert.core.interface.fault import Fault, first
from mapcert.core.rule import Rule
from mapcert.standards.camet04010.make.drafts import DeliveryDraft
from mapcert.standards.camet04010.make.faults import FAULTS
from mapcert.standards.camet04010.make.faults.picking import (
    append,
    line_of,
    numbered,
    record_of,
    records,
    unused_line_number,
)
from mapcert.standards.camet04010.read.files import tables
from mapcert.standards.camet04010.read.files.tables import Table
from mapcert.standards.camet04010.rules import each_table

_OUT_OF_RANGE: dict[Table, tuple[str, int]] = {
    tables.LINE: ("control_level", 4),
    tables.SECTIONS: ("operating_direction", 1),
    tables.BALISES: ("accuracy", 0),
    tables.SIGNALS: ("overlap", 1),
    tables.STACKS: ("ale_tsn_check", 2),
}


def _value_out_of_range(table: Table, draft: DeliveryDraft) -> None:
    record = line_of(draft) if table is tables.LINE else record_of(draft, table.name)
    setattr(record, *_OUT_OF_RANGE.get(table, ("line", 0)))


def _repeated(table: Table, draft: DeliveryDraft) -> None:
    line, record = first(records(draft.lines, table.name))
    append(getattr(line, table.name), deepcopy(record))


def _of_another_line(table: Table, draft: DeliveryDraft) -> None:
    record, number = record_of(draft, table.name), unused_line_number(draft)
    if table is tables.BALISES:
        listed = numbered(draft, record.section).balises
        first(entry for entry in listed if (entry.line, entry.id) == (record.line, record.id)).line = number
    record.line = number


def _beyond_its_section(table: Table, draft: DeliveryDraft) -> None:
    record = record_of(draft, table.name, lambda record: numbered(draft, record.section).length < 2**31)
    record.offset = numbered(draft, record.section).length + 1


def _mask_with_a_hole(table: Table, draft: DeliveryDraft) -> None:
    record_of(draft, table.name).access.mask_a = "255.0.255.0"


def _for_each(rules: Mapping[Table, Rule], plant: Callable[[Table, DeliveryDraft], None]) -> None:
    for table, rule in rules.items():
        FAULTS.add(Fault(name=table.slug + plant.__name__.replace("_", "-"), rule=rule, plant=partial(plant, table)))


_for_each(each_table.VALUES, _value_out_of_range)
_for_each(each_table.UNIQUE, _repeated)
_for_each(each_table.LINE_NUMBER, _of_another_line)
_for_each(each_table.ON_TRACK, _beyond_its_section)
_for_each(each_table.ADDRESSES, _mask_with_a_hole)
