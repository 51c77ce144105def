"""What a station track refers to."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.make.drafts import NO_BALISE
from mapcert.standards.vstr021.read.files.entries import Kind, ascii_name, balise_name
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.REFERENCE)

_WRONG_WAY = {"up_signal": Vstr021Objects.SignalDirection.down, "down_signal": Vstr021Objects.SignalDirection.up}


@rule("exit-signals", clause="8.2.8", also=("7.2.8-7.2.10",))
def exit_signals(file: ObjectsFile) -> Iterator[Outcome]:
    """The exit signals that a station track names are signals of the station, and should face that way.

    Cure: Write the signal's name exactly as in its own record, or zeros if there is none.
    """
    if file.gaps or not file.by_kind[Kind.STATION_TRACK]:
        yield NotApplicable()
        return
    directions: dict[str, set[int]] = {}
    for signal in file.by_kind[Kind.SIGNAL]:
        directions.setdefault(signal.name, set()).add(signal.body.direction)
    for entry in file.by_kind[Kind.STATION_TRACK]:
        for field, wrong_way in _WRONG_WAY.items():
            name = ascii_name(getattr(entry.body, field))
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
    if file.gaps or not file.by_kind[Kind.STATION_TRACK]:
        yield NotApplicable()
        return
    known = {NO_BALISE, *(balise.body.number for balise in file.by_kind[Kind.BALISE])}
    for entry in file.by_kind[Kind.STATION_TRACK]:
        for field in ("up_balise", "down_balise"):
            if (number := getattr(entry.body, field)) not in known:
                name = balise_name(number)
                message = _("{object} names balise {name}, which the station lacks", object=entry.title, name=name)
                yield Violation(file.at(entry, field), message, actual=name)
