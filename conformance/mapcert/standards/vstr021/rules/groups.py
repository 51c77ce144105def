"""Balise groups."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.files.entries import Balise, BaliseKind, Orientation
from mapcert.standards.vstr021.read.model.groups import BaliseGroup
from mapcert.standards.vstr021.read.wording import address, metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule, consistency_rule = RULES.topic(Topic.OFFSET), RULES.topic(Topic.CONSISTENCY)

NO_GROUP = 4
"""Balises this many times the greatest spacing apart are no group."""

_SHARED = {
    "ofs_previous": _("previous link"),
    "ofs_next": _("next link"),
    "track": _("track number"),
    "group_last": _("group size"),
    "orientation": _("orientation"),
    "kind": _("kind"),
}


def _shared(balise: Balise) -> tuple[int, ...]:
    """In the order of _SHARED."""
    body = balise.body
    return body.ofs_previous, body.ofs_next, body.track, body.group_last, int(body.orientation), int(body.kind)


@rule("group-members", clause="7.2.5", also=("8.2.5",), readings=(readings.BALISE_NUMBER,))
def group_members(group: BaliseGroup) -> Iterator[Outcome]:
    """Of a physical group only balise 1 is stored; of a virtual group every balise, once.

    Cure: Drop the later balises of a physical group. Complete a virtual group, or correct its size.
    """
    file, first = group.file, group.first
    if first is None:
        yield Violation(file.at(group.others[0]), _("{object} has no balise 1", object=group.others[0].title))
    elif first.body.kind == BaliseKind.physical:
        for entry in group.others:
            message = _("{object} is stored, but is not the first of its physical group", object=entry.title)
            yield Violation(file.at(entry, "group_index"), message, expected=0, actual=entry.body.group_index)
    elif first.body.kind == BaliseKind.virtual:
        stored = Counter(entry.body.group_index for entry in (first, *group.others))
        size = first.body.group_last + 1
        if stored != Counter(range(size)):
            places = ", ".join(str(index + 1) for index in sorted(stored.elements()))
            message = _(
                "{object} leads a virtual group of {size}, but the balises stored are {places}",
                object=first.title,
                size=size,
                places=places,
            )
            yield Violation(file.at(first, "group_last"), message, expected=f"1..{size}", actual=places)


@rule("group-agrees", clause="7.2.6", also=("8.2.5",), readings=(readings.LINKS,))
def group_agrees(group: BaliseGroup) -> Iterator[Outcome]:
    """The balises of a group have the same links, track, group size, orientation and kind.

    Cure: Copy these values from balise 1.
    """
    file, first = group.file, group.first
    if first is None or not group.others:
        yield NotApplicable()
        return
    for entry in group.others:
        for (field, name), expected, actual in zip(_SHARED.items(), _shared(first), _shared(entry), strict=True):
            if expected != actual:
                is_link = field.startswith("ofs_")
                yield Violation(
                    file.at(entry, field),
                    _("{object}: its {name} differs from that of balise 1", object=entry.title, name=name),
                    expected=address(expected) if is_link else expected,
                    actual=address(actual) if is_link else actual,
                    related=(file.at(first, field),),
                )


@consistency_rule("group-order", clause="8.2.5")
def group_order(group: BaliseGroup) -> Iterator[Outcome]:
    """The balises of a group follow each other in the direction that its orientation gives.

    Cure: Correct the orientation, or the positions.
    """
    first = group.first
    if first is None or not group.others or first.body.orientation not in (Orientation.along, Orientation.against):
        yield NotApplicable()
        return
    sign = 1 if first.body.orientation == Orientation.along else -1
    members = sorted((first, *group.others), key=lambda entry: entry.body.group_index)
    for before, entry in pairwise(members):
        if (entry.body.position - before.body.position) * sign < 0 and entry.body.track == before.body.track:
            message = _(
                "{object} at {position} lies on the wrong side of {before} for the group's orientation",
                object=entry.title,
                position=metres(entry.body.position),
                before=before.title,
            )
            related = (group.file.at(first, "orientation"),)
            yield Violation(
                group.file.at(entry, "position"), message, actual=entry.body.position, unit="cm", related=related
            )
            return


@consistency_rule("group-place", clause="7.2.6", also=("8.2.5",), readings=(readings.BALISE_SPACING,))
def group_place(group: BaliseGroup, run: Run) -> Iterator[Outcome]:
    """The balises of a group stand together, since they share one place in the chain of links.

    Cure: Correct the position, or make a group of its own of the balise.
    """
    if group.first is None or not group.others:
        yield NotApplicable()
        return
    limit = run.option(readings.BALISE_SPACING)
    members = sorted((group.first, *group.others), key=lambda entry: entry.body.group_index)
    gaps = [
        (abs(entry.body.position - before.body.position), before, entry)
        for before, entry in pairwise(members)
        if entry.body.track == before.body.track
    ]
    # Across a missing balise, which has its own finding, the gap is several spacings.
    wide = [gap for gap in gaps if gap[0] > limit * CM_PER_METRE * max(_places_between(*gap[1:]), 1)]
    if wide:
        gap, before, entry = max(wide, key=lambda each: each[0])
        yield Violation(
            group.file.at(entry, "position"),
            _("{object} stands {gap} from {before}", object=entry.title, gap=metres(gap), before=before.title),
            expected=f"<= {limit:g} m",
            actual=metres(gap),
            severity=None if gap > NO_GROUP * limit * CM_PER_METRE else Severity.WARNING,
            related=(group.file.at(before, "position"),),
            extent=Extent(things=len(wide)),
        )


def _places_between(before: Balise, entry: Balise) -> int:
    return entry.body.group_index - before.body.group_index
