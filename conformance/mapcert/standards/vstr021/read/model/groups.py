"""Sorts a station's balises into their groups."""

from dataclasses import dataclass, field

from mapcert.standards.vstr021.read.files.entries import Balise
from mapcert.standards.vstr021.read.files.objects import ObjectsFile


@dataclass(eq=False)
class BaliseGroup:
    file: ObjectsFile
    first: Balise | None
    """Balise 1; None for balises that belong to no stored one."""
    others: list[Balise] = field(default_factory=list)


def balise_groups(file: ObjectsFile) -> list[BaliseGroup]:
    """A later balise joins the balise 1 with its number, else the one with its links, else the one stored before it."""
    balises = file.balises
    groups = {entry: BaliseGroup(file, entry) for entry in balises if not entry.body.group_index}
    by_number = {entry.body.number: group for entry, group in reversed(groups.items())}
    by_links = {_links(entry): group for entry, group in groups.items()}
    orphans: dict[int, BaliseGroup] = {}
    latest: Balise | None = None
    for entry in balises:
        if entry in groups:
            latest = entry
            continue
        group = by_number.get(entry.body.number) or by_links.get(_links(entry))
        if group is None and latest and len(groups[latest].others) < latest.body.group_last:
            group = groups[latest] if latest.body.kind == entry.body.kind else None
        (group or orphans.setdefault(entry.body.number, BaliseGroup(file, None))).others.append(entry)
    return [*groups.values(), *orphans.values()]


def _links(entry: Balise) -> tuple[int, int, int]:
    return entry.body.track, entry.body.ofs_previous, entry.body.ofs_next
