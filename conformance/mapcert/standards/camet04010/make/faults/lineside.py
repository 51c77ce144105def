"""Faults in balises, signals and buffer stops."""

from mapcert.core.interface.fault import first
from mapcert.standards.camet04010.codes import BaliseBit, SectionBit, SignalBit, Way
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.make.builder import ordinary_way
from mapcert.standards.camet04010.make.drafts import DeliveryDraft
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.faults.picking import (
    append,
    numbered,
    record_of,
    records,
    section_of,
    self_contained,
    unused_id,
)
from mapcert.standards.camet04010.rules import lineside


@witness(lineside.listed_balises)
def balises_listed_going_down(draft: DeliveryDraft) -> None:
    listed = section_of(draft, lambda section: len(section.balises) > 1).balises
    listed[0], listed[-1] = listed[-1], listed[0]


@witness(lineside.listed_balises)
def listed_balise_has_no_record(draft: DeliveryDraft) -> None:
    section = section_of(draft, lambda section: len(section.balises) < 16)
    used = {balise.id for _line, balise in records(draft.lines, "balises")}
    section.balises.append(drafts.ListedBalise(section.line, first(n for n in range(9999, 0, -1) if n not in used)))


@witness(lineside.balise_listed)
def balise_not_listed(draft: DeliveryDraft) -> None:
    section_of(draft, lambda section: section.balises).balises.pop()


@witness(lineside.announcing_main_balise)
def announcing_main_balise_without_infill(draft: DeliveryDraft) -> None:
    balise = record_of(draft, "balises", lambda balise: balise.properties & BaliseBit.UP_MAIN)
    balise.properties = BaliseBit.UP_MAIN | BaliseBit.ANNOUNCING_MAIN


@witness(lineside.balise_signal)
def balise_of_an_unknown_signal(draft: DeliveryDraft) -> None:
    balises = (balise for _line, balise in records(self_contained(draft), "balises"))
    first(balise for balise in balises if balise.properties & BaliseBit.UP_MAIN).signal = unused_id(draft, "signals")


@witness(lineside.balise_signal)
def balise_faces_away_from_its_signal(draft: DeliveryDraft) -> None:
    up_signals = {(s.id, s.section) for _line, s in records(draft.lines, "signals") if s.direction == Way.UP.code}
    balise = record_of(draft, "balises", lambda balise: (balise.signal, balise.section) in up_signals)
    balise.properties = int(BaliseBit.DOWN_MAIN)


@witness(lineside.protecting_starter)
def protecting_starter_alone(draft: DeliveryDraft) -> None:
    record_of(draft, "signals").properties = int(SignalBit.PROTECTING_STARTER)


@witness(lineside.signal_at_boundary)
def signal_on_the_section_that_it_protects(draft: DeliveryDraft) -> None:
    def follows_a_section(signal: drafts.Signal) -> bool:
        return signal.direction == Way.UP.code and bool(numbered(draft, signal.section).down.link)

    record_of(draft, "signals", follows_a_section).offset = 0


@witness(lineside.buffer_stop_at_end)
def buffer_stop_in_mid_line(draft: DeliveryDraft) -> None:
    line, section = first((line, s) for line, s in records(draft.lines, "sections") if s.up.link and s.down.link)
    section.properties |= ordinary_way(section).of(SectionBit.UP_BUFFER_STOP)
    number = unused_id(draft, "buffer_stops")
    append(line.buffer_stops, drafts.BufferStop(id=number, line=line.id, section=section.id, offset=0))
