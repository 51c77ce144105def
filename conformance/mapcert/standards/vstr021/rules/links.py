"""The links between objects."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, NotChecked, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.files.entries import LINK_NAMES, Entry
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.topology import Port, Topology
from mapcert.standards.vstr021.read.wording import address
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import Message, Text, messages

_ = messages(__name__)
rule = RULES.topic(Topic.OFFSET)


def _link(entry: Entry, field: str) -> Message:
    return _("the {link} of {object}", link=LINK_NAMES[field], object=entry.title)


def _target(topology: Topology, port: Port) -> Text:
    return topology.linked[port.target].title if port.target in topology.linked else _("nothing")


def _is_out_of_order(topology: Topology, port: Port) -> bool:
    return port.facing is None and (port.target in topology.linked if port.target else bool(topology.nearest(port)))


@rule("link-target", clause="7.2.6", readings=(readings.LINKS,))
def link_target(file: ObjectsFile) -> Iterator[Outcome]:
    """A link names the start of a boundary, switch, signal, insulated joint or first balise of a group.

    Cure: Count the offset from the start of the file to the object's entry type.
    """
    links = ((entry, field, offset) for entry in file.entries for field, offset in entry.links.items())
    for entry, field, offset in links:
        target = file.by_offset.get(offset)
        if not offset or (target and target.is_linked) or not entry.is_linked or file.is_unread(offset):
            continue
        link, actual = _link(entry, field), address(offset)
        if target:
            message = _("{link} names {target}, to which nothing may link", link=link, target=target.title)
        else:
            message = _("{link} is {offset}, where no record starts", link=link, offset=actual)
        yield Violation(file.at(entry, field), message, actual=actual)


@rule("link-order", clause="7.2.6", readings=(readings.LINKS,))
def link_order(topology: Topology) -> Iterator[Outcome]:
    """A link names the nearest object on its own track and side.

    Cure: Sort each track's objects by position and link each to its two neighbours, or correct the position or track.
    """
    for port in topology.ports:
        if port.facing is None and _is_out_of_order(topology, port) and port not in topology.cycles:
            nearest = topology.nearest(port)
            message = _(
                "{link} names {target}, but next on that side of track {track} is {nearest}",
                link=_link(port.entry, port.field),
                target=_target(topology, port),
                track=port.track,
                nearest=nearest[1].title if nearest else _("nothing"),
            )
            expected = address(nearest[1].offset if nearest else 0)
            place = topology.file.at(port.entry, port.field)
            yield Violation(place, message, expected=expected, actual=address(port.target))


@rule("link-mutual", clause="7.2.6", readings=(readings.LINKS,))
def link_mutual(topology: Topology) -> Iterator[Outcome]:
    """Two neighbouring objects link to each other.

    Cure: Chain the objects that stand at one position in one order, the same both ways.
    """
    for port in topology.ports:
        back = port.facing
        # A link back that is wrong in itself has its own finding.
        if back is None or back.facing is port or back in topology.cycles:
            continue
        if back.facing or (not back.target and not topology.nearest(back)):
            message = _(
                "{link} names {target}, whose link back names {other}",
                link=_link(port.entry, port.field),
                target=back.entry.title,
                other=_target(topology, back),
            )
            related = (topology.file.at(back.entry, back.field),)
            yield Violation(topology.file.at(port.entry, port.field), message, related=related)


@rule("link-cycle", clause="7.2.6", readings=(readings.LINKS,))
def link_cycle(topology: Topology) -> Iterator[Outcome]:
    """Following the links along one track never leads back to an object already passed.

    A reader that searches along such a chain never stops.

    Cure: Link the object to its neighbour by position.
    """
    for port in topology.cycles:
        message = _(
            "{link} names {target}, and so closes a loop along track {track}",
            link=_link(port.entry, port.field),
            target=_target(topology, port),
            track=port.track,
        )
        yield Violation(topology.file.at(port.entry, port.field), message, actual=address(port.target))


@rule("dead-end", clause="7.2.6", severity=Severity.WARNING, readings=(readings.LINKS,))
def dead_end(topology: Topology) -> Iterator[Outcome]:
    """A track's chain of objects should end at a boundary or a switch.

    The standard gives a link of 0 no meaning, so readers may differ on it.

    Cure: Close a dead-end siding with a boundary that has no neighbour.
    """
    for port in topology.ports:
        if not port.target and not topology.nearest(port):
            message = _(
                "{link} is 0: track {track} ends without a boundary",
                link=_link(port.entry, port.field),
                track=port.track,
            )
            yield Violation(topology.file.at(port.entry, port.field), message, actual=0)


@rule("reachable", clause="7.2.6")
def reachable(topology: Topology) -> Iterator[Outcome]:
    """Every linked object can be reached from a boundary.

    Cure: Add the switch or the boundary that joins the track to the station.
    """
    if not topology.is_sound:
        name = topology.file.frame.source.name
        yield NotChecked(_("{file} has faulty links", file=name), files=(name,))
        return
    for first, *others in topology.unreachable_groups():
        message = _(
            "no link leads from a boundary to {object} or the {count} object(s) linked with it",
            object=first.title,
            count=len(others),
        )
        yield Violation(topology.file.at(first), message, extent=Extent(things=1 + len(others)))


@rule("switch-legs", clause="8.2.4")
def switch_legs(file: ObjectsFile) -> Iterator[Outcome]:
    """A switch's normal and reverse legs are different pieces of track.

    Cure: Give the diverging leg its own track, which starts or ends at the switch.
    """
    if not file.switches:
        yield NotApplicable()
    for entry in file.switches:
        body = entry.body
        if (body.normal_track, body.normal_position) == (body.reverse_track, body.reverse_position):
            message = _(
                "{object}: both its legs leave along track {track}", object=entry.title, track=body.normal_track
            )
            yield Violation(file.at(entry, "reverse_track"), message, actual=body.reverse_track)


@rule("switch-direction", clause="8.2.4")
def switch_direction(topology: Topology) -> Iterator[Outcome]:
    """A switch opens away from the object that its toe links to.

    Cure: Write 1 if the legs spread towards rising positions of the toe's track, and 0 if towards falling ones.
    """
    if not topology.file.switches:
        yield NotApplicable()
    for entry in topology.misdirected:
        actual = entry.body.direction
        message = _(
            "{object} has direction {actual}, but its links show the opposite", object=entry.title, actual=actual
        )
        yield Violation(topology.file.at(entry, "direction"), message, expected=1 - actual, actual=actual)


@RULES.topic(Topic.CONSISTENCY)("track-direction", clause="6.4", severity=Severity.WARNING)
def track_direction(topology: Topology) -> Iterator[Outcome]:
    """Positions should rise the same way on all tracks that meet at a switch.

    All positions count in the down direction. Only a wye or a balloon loop makes that impossible.

    Cure: Count the track's positions from its other end.
    """
    if not topology.file.switches:
        yield NotApplicable()
    for entry in topology.file.switches:
        toe, *heels = topology.ports_of[entry.offset]
        for heel in heels:
            if heel.side == toe.side and toe.facing and heel.facing:
                message = _(
                    "at {object}, positions on track {track} run against those on track {other}",
                    object=entry.title,
                    track=heel.track,
                    other=toe.track,
                )
                yield Violation(topology.file.at(entry, f"{heel.field.removeprefix('ofs_')}_position"), message)
