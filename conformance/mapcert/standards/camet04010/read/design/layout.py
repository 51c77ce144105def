"""The columns of the design tables. No standard lays them down, so a table is known by the columns that it has."""

from collections.abc import Collection, Mapping

from mapcert.intake.grids import Layout
from mapcert.standards.camet04010.readings import HEADINGS

_PLACES = {"start", "chainage", "stop", "centre"}
_SUBJECTS = {"section", "speed", "gradient", "radius", "station", "signal", "balise", "name", "stop"}


def _is_table(keys: Collection[str]) -> bool:
    return {"before", "after"} <= set(keys) or not (_PLACES.isdisjoint(keys) or _SUBJECTS.isdisjoint(keys))


def layout_with(own_headings: Mapping[str, str]) -> Layout:
    """With those of a profile, which may be a word that mapcert has for another column."""
    usual = {key: [name for name in names if name not in own_headings.values()] for key, names in HEADINGS.items()}
    headings = {key: [*filter(None, [own_headings.get(key)]), *names] for key, names in usual.items()}
    return Layout(headings=headings, is_table=_is_table, data={"stop"})


TEMPLATES = {
    name: layout_with({}).template(["line", "track", *keys])
    for name, keys in {
        "sections": ("section", "start", "end"),
        "speed-limits": ("start", "end", "speed"),
        "gradients": ("start", "end", "gradient"),
        "curves": ("start", "end", "radius"),
        "stops": ("station", "stop", "direction"),
        "signals": ("signal", "chainage", "direction"),
        "balises": ("balise", "chainage"),
        "chain-breaks": ("before", "after"),
    }.items()
}
