"""How the engine reads what both table standards leave open."""

from collections.abc import Mapping
from typing import NamedTuple

from mapcert.core.reading import BadSetting, Reading, choice, statement, tolerance
from mapcert.support.i18n import messages
from mapcert.tables.containers import ENCODINGS
from mapcert.tables.containers.layer import NULL_MARKERS

_ = messages(__name__)


class TableReadings(NamedTuple):
    aliases: Reading[Mapping[str, str]]
    encoding: Reading[str]
    null_markers: Reading[tuple[str, ...]]
    as_written: Reading[None]
    subset: Reading[None]
    coordinates: Reading[None]
    crs: Reading[str | None]
    moved: Reading[float]
    required_tables: Reading[tuple[str, ...]]
    required_columns: Reading[tuple[str, ...]]


def _parse_aliases(value: object) -> Mapping[str, str]:
    if not isinstance(value, Mapping) or not all(isinstance(name, str | Mapping) for name in value.values()):
        raise BadSetting(_('a table of names, such as R = "link" and "link.SnodeID" = "start_node"'))
    aliases = {}
    for alias, meant in value.items():
        if isinstance(meant, str):
            aliases[alias] = meant
        else:
            # TOML reads link.SnodeID, without quotes, as a table within the table.
            aliases |= {f"{alias}.{heading}": column for heading, column in _parse_aliases(meant).items()}
    return aliases


def _parse_markers(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(each, str) and each.strip() for each in value):
        raise BadSetting(_('a list of texts, such as ["NULL", "-"]'))
    return tuple(each.strip() for each in value)


def _parse_tables(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(name, str) for name in value):
        raise BadSetting(_('a list of tables, such as ["link", "node"]'))
    return tuple(value)


def _parse_columns(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(name, str) and "." in name for name in value):
        raise BadSetting(_('a list of columns, each after its table and a dot, such as ["link.kind"]'))
    return tuple(value)


def _parse_crs(value: object) -> str:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        if isinstance(value, str) and CRS(value).geodetic_crs:
            return value
    except CRSError:
        pass
    raise BadSetting(_("a coordinate system, such as EPSG:4547"))


def table_readings(clause: str, permanent_clause: str) -> TableReadings:
    return TableReadings(
        Reading(
            name="aliases",
            clause=clause,
            title=_("Names of tables and columns"),
            reason=_(
                "The standard names no files. A table or column is known by the standard's name in any letter case, "
                "by mapcert's English name, or by an alias from the profile. Names that a DBF file has cut short are "
                "matched by their beginning and, where two collide, by their order."
            ),
            default={},
            parse=_parse_aliases,
        ),
        choice(
            "text-encoding",
            ("auto", *ENCODINGS),
            clause=clause,
            title=_("Encoding of text files"),
            reason=_("The standard names none. It is taken from what each file declares, or else from its bytes."),
        ),
        Reading(
            name="null-markers",
            clause=clause,
            title=_("What stands for an empty value"),
            reason=_("The standard knows only empty values. A value that the profile lists here is read as empty."),
            default=(),
            parse=_parse_markers,
            loosens=lambda markers: not set(markers) <= set(NULL_MARKERS),
        ),
        statement(
            "values-as-written",
            clause=clause,
            title=_("A value is judged by what it says"),
            reason=_(
                "The standard names no container, so the type under which a value is stored does not count. Lengths "
                "count characters or digits. An integer with no stated range may be 0 and is not negative."
            ),
        ),
        statement(
            "subset-of-tables",
            clause=clause,
            title=_("A delivery may hold some of the tables"),
            reason=_(
                "The features of one theme can make a map. A table that is empty counts as left out. That is an "
                "error if delivered rows need it, and a warning if they merely cite it. A table that is delivered "
                "must have all its columns."
            ),
        ),
        statement(
            "coordinates-as-given",
            clause=clause,
            title=_("The datum is not verified"),
            reason=_(
                "A file does not show whether its coordinates are offset, as under GCJ-02, so no datum is converted "
                "and absolute accuracy needs survey data. Projected coordinates are turned into degrees on their own "
                "datum; distances are metres on the CGCS2000 ellipsoid."
            ),
        ),
        Reading(
            name="crs",
            clause=clause,
            title=_("Coordinate system of files that declare none"),
            reason=_("Unless the profile names one, their coordinates are longitude and latitude in degrees."),
            default=None,
            parse=_parse_crs,
        ),
        tolerance(
            "same-feature-distance",
            1000.0,
            "m",
            clause=permanent_clause,
            title=_("How far a feature may move and keep its id"),
            reason=_("A new survey shifts a feature a little. Beyond this distance it is taken for another feature."),
            looser="above",
        ),
        Reading(
            name="required-tables",
            clause=clause,
            title=_("Tables that a contract requires"),
            reason=_(
                "The standard lets a delivery hold some of the tables. Those that the profile lists must have rows."
            ),
            default=(),
            parse=_parse_tables,
        ),
        Reading(
            name="required-columns",
            clause=clause,
            title=_("Columns that a contract requires"),
            reason=_(
                "The standard lets most values be empty. The columns that the profile lists, each as table.column, "
                "must be filled in every row."
            ),
            default=(),
            parse=_parse_columns,
        ),
    )
