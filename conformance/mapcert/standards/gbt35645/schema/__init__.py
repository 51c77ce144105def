"""The standard's tables, and the families of tables that are built alike."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from mapcert.support.i18n import messages
from mapcert.tables.schema.model import Theme
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

# Those of table 1, and the register of road names, which is kept and exchanged apart from the roads.
_THEMES = (
    Theme(_("roads"), ("link",)),
    Theme(_("road names"), ("road_name",)),
    Theme(
        _("indexes"), ("poi", "village", "crossing_index", "road_index", "address_point", "map_label", "postcode_index")
    ),
    Theme(_("administrative divisions"), ("admin_point", "admin_face", "admin_link", "zone_face", "zone_link")),
    Theme(_("land cover"), ("land_cover_face", "land_cover_link")),
    Theme(_("land use"), ("land_use_face", "land_use_link")),
)

SCHEMAS = Schemas("gbt35645", Path(__file__).parent, clause="4.3", permanent_clause="4.4", themes=_THEMES)

AREA_THEMES = ("admin", "zone", "land_cover", "land_use")
"""Each has the tables THEME_face, _face_link, _link, _link_mesh, _node and _node_mesh."""

NODES_OF = {"link": "node"} | {f"{theme}_link": f"{theme}_node" for theme in AREA_THEMES}


class Manoeuvre(NamedTuple):
    """A way from an entry link, through its entry node, to an exit link."""

    table: str
    """Holds the exit link."""
    entry: str
    """Holds the entry link and node: the same table, or one that it references by a column of that name."""
    via: str | None = None


MANOEUVRES = (
    Manoeuvre("lane_connection", "lane_info", "lane_via"),
    Manoeuvre("guidance", "guidance", "guidance_via"),
    Manoeuvre("restriction_detail", "restriction", "restriction_via"),
    Manoeuvre("through_route", "through_route", "through_route_via"),
    Manoeuvre("fork_prompt", "fork_prompt"),
    Manoeuvre("toll_plaza", "toll_plaza"),
    Manoeuvre("variable_speed", "variable_speed"),
)


def tables_with(*columns: str) -> list[str]:
    return [table.id for table in SCHEMAS if all(column in table.columns for column in columns)]


def tables_tagged(tag: str) -> list[str]:
    return [table.id for table, _column in SCHEMAS.tagged(tag)]


def owner_of(table: str) -> str | None:
    """The table's first foreign key, which says what a name or a numbered row belongs to."""
    columns = SCHEMAS[table].columns.values()
    return next((column.id for column in columns if column.reference and column.reference.hard), None)


@cache
def code_list(name: str) -> frozenset[str]:
    lines = (SCHEMAS.folder / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(code for line in lines if not line.startswith("#") for code in line.split())
