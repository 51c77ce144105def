"""Accounts for the files that a standard did not claim: each is known to be something else, or is unread."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from mapcert.core.delivery import DeliveredFile, Delivery, Unread
from mapcert.intake.contents import BYTES, GIS, Content, content_of
from mapcert.intake.prose import Names
from mapcert.support.i18n import messages

_ = messages(__name__)

_INDEXES = (".sbn", ".sbx", ".qix", ".ind")
_OF_A_TAB = (".id", ".map", ".dat")


def unread_files(
    files: Iterable[DeliveredFile], names: Names, *, takes_tables: bool
) -> dict[Unread, list[DeliveredFile]]:
    """One entry for all the parts of a layer, which share a stem or a folder that ends in .gdb."""
    groups: dict[str, dict[DeliveredFile, Content | None]] = defaultdict(dict)
    for file in files:
        folder, gdb, _rest = file.name.lower().partition(".gdb/")
        stem = file.name[: len(file.name) - len(file.suffix)].casefold()
        groups[f"{folder}{gdb}" if gdb else stem][file] = content_of(file, names)
    unread = {}
    for key, group in groups.items():
        found = {file: content for file, content in group.items() if content}
        tabular = [file for file, content in found.items() if content.is_tabular]
        if tabular and takes_tables:
            is_folder = key.endswith("/")
            name, content = (
                (tabular[0].name[: len(key) - 1], GIS) if is_folder else (tabular[0].name, found[tabular[0]])
            )
            parts = [file for file in group if is_folder or file in tabular or found.get(file) is BYTES]
            unread[Unread(name, content.what, content.remedy)] = parts
        elif key.endswith("/") and tabular:
            parts = list(group)
        else:
            # No binary map is a layer, nor one of the files that go with it.
            is_layer = any(not found[file].is_guess for file in tabular)
            companions = (*_INDEXES, *(_OF_A_TAB if any(file.suffix == ".tab" for file in tabular) else ()))
            parts = [file for file in found if is_layer and (file in tabular or file.suffix in companions)]
        unread |= {
            Unread(file.name, each.what, each.remedy): [file] for file, each in found.items() if file not in parts
        }
    return unread


def unfollowed_links(delivery: Delivery, left_out: Collection[str]) -> Iterator[Unread]:
    for name, target in delivery.links:
        if name not in delivery.ignored and name not in left_out:
            what = (
                _("it is a link, which is followed only to a file inside the folder")
                if target
                else _("it is no ordinary file")
            )
            yield Unread(name, what, _("Put the file itself in its place, or list it under leave-out in a profile."))
