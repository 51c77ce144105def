"""Versions against the previous release."""

from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome, Violation
from mapcert.standards.vstr021.read.files.framing import HEADER_SIZE
from mapcert.standards.vstr021.read.releases import Release
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.files import HEADER_CLAUSES
from mapcert.support.i18n import messages

_ = messages(__name__)
rule = RULES.topic(Topic.EVIDENCE)


@rule("data-version", clause="8.1.2", also=("8.2.2", "8.3.3"))
def data_version(release: Release) -> Iterator[Outcome]:
    """A file whose data has changed has a higher data version, and no version goes down.

    Cure: Raise the data version by one for each change.
    """
    before, after, old_header, new_header = release.before, release.after, release.old_header, release.new_header
    clause = HEADER_CLAUSES.get(new_header.file_type)
    is_changed = before.source.data[HEADER_SIZE : before.body_end] != after.source.data[HEADER_SIZE : after.body_end]
    for field, name, old, new in (
        ("structure_version", _("structure version"), old_header.structure_version, new_header.structure_version),
        ("data_version", _("data version"), old_header.data_version, new_header.data_version),
    ):
        place = after.source.at(new_header, field)
        if new < old:
            message = _("the {name} went down from {old} to {new}", name=name, old=old, new=new)
            yield Violation(place, message, expected=f">= {old}", actual=new, clause=clause)
        elif new == old and is_changed and field == "data_version":
            message = _("the data has changed, but the data version is still {version}", version=new)
            yield Violation(place, message, expected=old + 1, actual=new, clause=clause)
