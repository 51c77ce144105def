"""Mesh numbers (图幅号), for one point and as DuckDB expressions for whole tables.

GB/T 35645 (2.10) fixes the cells: 1° by 40′, each cut 8 by 8. The numbering is the suppliers' convention: two digits
for the large cell's row from the equator, two for its column from 60° E, then the small cell's row and column.
"""

import math

BORDER = 1e-5
"""Degrees. A point this near a border belongs to the cells on both sides."""

ROWS_PER_DEGREE = 12
COLUMNS_PER_DEGREE = 8
WEST = 60
_CELLS = 800


def mesh_of(longitude: float, latitude: float) -> str | None:
    """None outside the area that the numbering covers."""
    row, column = ROWS_PER_DEGREE * latitude, COLUMNS_PER_DEGREE * (longitude - WEST)
    if not (0 <= row < _CELLS and 0 <= column < _CELLS):
        return None
    row, column = math.floor(row), math.floor(column)
    return f"{row // 8:02}{column // 8:02}{row % 8}{column % 8}"


def sql_mesh_of(longitude: str, latitude: str) -> str:
    """`mesh_of` for two DOUBLE expressions."""
    row = f"TRY_CAST(floor({ROWS_PER_DEGREE} * ({latitude})) AS INTEGER)"
    column = f"TRY_CAST(floor({COLUMNS_PER_DEGREE} * (({longitude}) - {WEST})) AS INTEGER)"
    return (
        f"(CASE WHEN {row} BETWEEN 0 AND {_CELLS - 1} AND {column} BETWEEN 0 AND {_CELLS - 1} "
        f"THEN printf('%02d%02d%d%d', {row} // 8, {column} // 8, {row} % 8, {column} % 8) END)"
    )


def sql_restored(mesh: str) -> str:
    """A VARCHAR expression as it was before a spreadsheet dropped its leading zero or added decimals."""
    return rf"""(CASE WHEN strlen({mesh}) = 6 THEN {mesh}
        ELSE regexp_replace(regexp_replace({mesh}, '\.0+$', ''), '^([0-9]{{5}})$', '0\1') END)"""


def sql_is_mesh(mesh: str) -> str:
    """Whether a VARCHAR expression has the form of a mesh number."""
    return f"regexp_full_match({mesh}, '[0-9]{{4}}[0-7]{{2}}')"


def sql_mesh_meets(mesh: str, west: str, south: str, east: str, north: str, border: float = BORDER) -> str:
    """Whether the mesh's cell has a point in common with a box. False for a malformed number, NULL for NULL."""
    x, y = sql_corner(f"TRY_CAST({mesh} AS INTEGER)")
    return (
        f"({sql_is_mesh(mesh)}"
        f" AND ({east}) >= {x} - {border!r} AND ({west}) <= {x} + 1 / {COLUMNS_PER_DEGREE} + {border!r}"
        f" AND ({north}) >= {y} - {border!r} AND ({south}) <= {y} + 1 / {ROWS_PER_DEGREE} + {border!r})"
    )


def sql_corner(number: str) -> tuple[str, str]:
    """The longitude and latitude of a mesh's south-west corner, from an INTEGER expression."""
    row = f"({number} // 10000 * 8 + {number} // 10 % 10)::DOUBLE"
    column = f"({number} // 100 % 100 * 8 + {number} % 10)::DOUBLE"
    return f"({WEST} + {column} / {COLUMNS_PER_DEGREE})", f"({row} / {ROWS_PER_DEGREE})"
