"""What a station track refers to."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import NO_BALISE
from mapcert.standards.vstr021.read.files.balise_numbers import balise_name
from mapcert.standards.vstr021.read.files.entries import SignalDirection, ascii_name
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.REFERENCE)


@rule("exit-signals", clause="8.2.8", also=("7.2.8-7.2.10",))
def exit_signals(file: ObjectsFile) -> Iterator[Outcome]:
    """The exit signals that a station track names are signals of the station, and should face that way.

    Cure: Write the signal's name exactly as in its own record, or zeros if there is none.
    """
    if file.gaps or not file.station_tracks:
        yield NotApplicable()
        return
    directions: dict[str, set[int]] = {}
    for signal in file.signals:
        directions.setdefault(signal.name, set()).add(signal.body.direction)
    for entry in file.station_tracks:
        for field, raw, wrong_way in (
            ("up_signal", entry.body.up_signal, SignalDirection.down),
            ("down_signal", entry.body.down_signal, SignalDirection.up),
        ):
            name = ascii_name(raw)
            if name and name not in directions:
                message = _("{object} names signal {name}, which the station lacks", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name)
            elif name and directions[name] == {wrong_way}:
                message = _("{object}: its exit signal {name} faces the other way", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name, severity=Severity.WARNING)


@rule("exit-balises", clause="8.2.8", also=("7.2.8-7.2.10",), readings=(readings.NO_BALISE,))
def exit_balises(file: ObjectsFile) -> Iterator[Outcome]:
    """The exit balises that a station track names are balises of the station.

    Cure: Write the balise's number, or 0xFFFFFF if there is none.
    """
    if file.gaps or not file.station_tracks:
        yield NotApplicable()
        return
    known = {NO_BALISE, *(balise.body.number for balise in file.balises)}
    for entry in file.station_tracks:
        for field, number in (("up_balise", entry.body.up_balise), ("down_balise", entry.body.down_balise)):
            if number not in known:
                name = balise_name(number)
                message = _("{object} names balise {name}, which the station lacks", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name)
