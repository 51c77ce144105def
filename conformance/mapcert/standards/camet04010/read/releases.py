"""Compares each line with its previous release."""

from dataclasses import dataclass

from mapcert.binary.changes import Inventory, compare
from mapcert.binary.names import told_apart
from mapcert.core.report import Changes
from mapcert.core.run import Run
from mapcert.core.violation import NotChecked, NotGiven
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS, TABLES
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.loading import read_network
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.support.i18n import messages

_ = messages(__name__)


@dataclass(frozen=True)
class Release:
    line: LineMap
    previous: LineMap
    changes: Changes


def version(line: LineMap) -> str:
    header = line.header.node
    return f"V{header.version_x}.{header.version_y}.{header.version_z}"


def examine(run: Run, network: Network) -> None:
    if run.options.previous is None:
        run.skip(Release, NotGiven(_("No previous release was given.")))
        return
    previous = read_network(run.options.previous, run.options.limits, run.options.progress)
    unread = [line for line in (*network.lines, *previous.lines) if not line.has(LINE)]
    for number in sorted({*network.by_number, *previous.by_number}):
        after, before = network.by_number.get(number), previous.by_number.get(number)
        present = [line for line in (after, before) if line]
        # What could not be read must not be listed as added or removed.
        if damaged := [line for line in present if not all(map(line.has, TABLES))]:
            unread += damaged
        elif len(present) == 2 or not unread:
            changes = compare(present[0].name, _inventory(before), _inventory(after), run.options.max_findings)
            run.ledger.changes.append(changes)
            if after and before:
                run.check(Release(after, before, changes))
    for line in unread:
        reason = _("{file} is damaged, so the releases were not compared.", file=line.name)
        run.skip(Release, NotChecked(reason, files=(line.name,)) if line.network is network else NotGiven(reason))
    _doubt(run, network, previous)


def _doubt(run: Run, network: Network, previous: Network) -> None:
    damaged = [line for line in previous.lines if not _is_intact(line)]
    for line in damaged:
        run.doubt_previous(_("{file} of the previous release is damaged.", file=line.name))
    if not damaged and all(line.has(SECTIONS) for line in network.lines):
        pairs = ((line, previous.by_number.get(number)) for number, line in network.by_number.items())
        if not any(old.find(Section, section.id) for line, old in pairs if old for section in line.all(Section)):
            run.doubt_previous(_("The previous release shares no track section of any line with the delivery."))


def _is_intact(line: LineMap) -> bool:
    frame = line.frame
    if frame.damage or frame.closing is None:
        return False
    return all(map(frame.schemes, frame.filled)) and bool(frame.closes_at(frame.closing))


def _inventory(line: LineMap | None) -> Inventory:
    if line is None:
        return {}
    records = [(table, record) for table in TABLES for record in line.records[table]]
    names = told_apart((record.name for _table, record in records), "{name} #{count}")
    inventory = {}
    for name, (table, record) in zip(names, records, strict=True):
        content = line.frame.data[record.offset : record.offset + table.record_size]
        # Counts are left out: what they count shows the change.
        inventory[name] = {field: content[span] for field, span in table.spans.items() if not field.startswith("num_")}
    return inventory
