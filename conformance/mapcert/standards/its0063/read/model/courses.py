"""The corners, gradients and headings of links, lanes, markings and facilities."""

from functools import partial

from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure
from mapcert.standards.its0063.read.spatial.course import courses
from mapcert.tables.query.tables import Tables

_ANY = 180

# The corner that each may have, in degrees. A marking has those of its lay-bys.
_CORNERS = {
    "link": f"if(t.kind = {codes.ORDINARY_ROAD}, {_ANY}, $kink)",
    "lane": f"if(t.type IN {codes.STANDING_LANES + codes.CROSSING_LANES}, {_ANY}, $kink)",
    "marking": f"if(t.type IN {codes.ISLAND_EDGES}, {_ANY}, 2 * $kink)",
    "facility": f"{_ANY}",
}


def define_courses(tables: Tables, table: str) -> None:
    """`TABLE_course`, as `courses` measures it. A link may turn aside to its nodes."""
    kink = tables.run.option(readings.KINK)
    measure(
        tables,
        f"{table}_course",
        f"""SELECT t._id, t.geometry, ({_CORNERS[table]})::DOUBLE AS corner, $ends AS ends
        FROM {table} t WHERE t._shape = 'line'""",
        partial(courses, kink=kink),
        kink=kink,
        ends=tables.run.option(readings.JUNCTION_REACH) if table == "link" else 0.0,
    )
