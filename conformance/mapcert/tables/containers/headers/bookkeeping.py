"""Tells what a database keeps for itself from what a supplier put into it."""

import re
from collections.abc import Callable, Collection

_MARKS = [
    frozenset(columns.split())
    for columns in (
        # SpatiaLite, and GDAL's plain SQLite
        "f_table_name f_geometry_column",
        "view_name view_geometry",
        "virt_name virt_geometry",
        "srid auth_name auth_srid",
        "srid is_geographic has_flipped_axes",
        "event_id ver_sqlite ver_splite",
        "sql_statement user_agent",
        "coverage_name",
        "style_id style_name style",
        "xlink_href resource",
        "font_facename font",
        "md_scope metadata",
        # GeoPackage
        "srs_name srs_id organization",
        "table_name data_type identifier",
        "table_name feature_count",
        "table_name column_name geometry_type_name",
        "table_name column_name extension_name",
        "table_name column_name constraint_name",
        "constraint_name constraint_type min_is_inclusive",
        "table_name srs_id min_x max_y",
        "table_name zoom_level matrix_width",
        "reference_scope md_file_id",
        "base_table_name related_table_name",
        # Styles of QGIS, and the catalogues of ArcGIS's mobile geodatabases
        "f_table_name styleqml",
        "uuid physicalname definition",
        "uuid originid destid",
        "uuid parenttypeid",
        "uuid origitemtypeid destitemtypeid",
    )
]
"""Columns that only bookkeeping has."""
_WHOLE = {
    "sqlite_sequence": "name seq",
    "sqlite_stat1": "tbl idx stat",
    "sqlite_stat[234]": "tbl idx neq nlt ndlt sample sampleno",
    "android_metadata": "locale",
    "data_licenses": "id name url",
    ".*_(rowid|node|parent)": "rowid nodeno parentnode data",
}
"""Tables whose columns are ordinary words, so that the name must agree too."""
_INDEX = re.compile(r"\bUSING\s+(rtree|Virtual(SpatialIndex|Elementary|KNN))\w*\s*\([\w\s,]*\)\s*$", re.IGNORECASE)
_OWN_ROWS = re.compile(r"\b(UNION|VALUES|WITH)\b|(\bSELECT|\bDISTINCT|\bALL|,)[\s(]*[-+.\d']", re.IGNORECASE)
_SYSTEM_NAME = re.compile(
    r"(gpkg\w*?|vector_coverages|raster_coverages|iso_metadata|se|wms|rl2map|stored|topologies|networks)(_.*)?"
    r"|vector_layers.*|spatial_ref_sys.*|geom_cols_ref_sys|st_(spatial_ref_sys|geometry_columns)",
    re.IGNORECASE,
)


def is_bookkeeping(name: str, columns: Collection[str], is_column: Callable[[str], bool]) -> bool:
    folded = {column.lower() for column in columns}
    if any(re.fullmatch(pattern, name.lower()) and folded <= set(own.split()) for pattern, own in _WHOLE.items()):
        return True
    return any(mark <= folded for mark in _MARKS) and 2 * sum(map(is_column, columns)) <= len(columns)


def has_system_name(name: str) -> bool:
    """That settles nothing, unless there are no rows of its own behind the name."""
    return bool(_SYSTEM_NAME.fullmatch(name))


def is_index(sql: str) -> bool:
    """Of the statement that makes a virtual table."""
    return bool(_INDEX.search(sql))


def tables_behind(sql: str, names: Collection[str]) -> set[str]:
    """Those of the names, in lower case, that a view's statement holds after its first FROM."""
    _head, *rest = re.split(r"\bfrom\b", sql.lower(), maxsplit=1)
    return {name for name in names if rest and re.search(rf"(?<!\w){re.escape(name)}(?!\w)", rest[0])}


def adds_rows(sql: str) -> bool:
    """Whether a view may show rows or values that are written in its statement."""
    return bool(_OWN_ROWS.search(sql))
