"""Rows that say nothing, and rows that give one fact two values."""

from collections.abc import Iterator
from typing import NamedTuple

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_with
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)


class _Fact(NamedTuple):
    table: str
    column: str
    about: str
    """Rows that agree in these expressions state the same fact."""
    given: str = "true"
    binding: str | None = None
    """Rows for which this holds are an error if they disagree among themselves. All else is a warning."""


_OCCASION = "link, coalesce(occasion, 0), period"
_FOR_ALL_LANES = (
    "{0}_limit > 0 AND coalesce({0}_source, 0) <> 4 AND 9 NOT IN (coalesce(kind, 0), coalesce(occasion, 0))"
)
_ALWAYS = "(kind = 1 AND coalesce(occasion, 0) = 0 AND period IS NULL)"
"""The highest speed under no condition. With two of them, a car cannot tell how fast it may go."""
_WAYS = ("forward", "backward")
_FACTS = (
    *(
        _Fact("link_speed", f"{way}_limit", f"{_OCCASION}, greatest(kind, 1)", _FOR_ALL_LANES.format(way), _ALWAYS)
        for way in _WAYS
    ),
    _Fact(
        "link_speed",
        "speed_class",
        f"{_OCCASION}, greatest(kind, 1)",
        "speed_class > 0 AND coalesce(forward_limit, 0) + coalesce(backward_limit, 0) = 0",
    ),
    _Fact(
        "variable_speed",
        "speed_limit",
        "entry_link, entry_node, exit_link, greatest(kind, 1), coalesce(occasion, 0), period, coalesce(vehicles, 0)",
        "9 NOT IN (coalesce(kind, 0), coalesce(occasion, 0))",
    ),
    _Fact("junction_node", "junction", "node", "node IS NOT NULL"),
    _Fact("lane_info", "arrows", "entry_link, entry_node"),
    _Fact("through_route", "exit_link", "entry_link, entry_node"),
    _Fact("toll_plaza", "kind", "entry_link, entry_node, exit_link", "kind > 0"),
    _Fact("toll_fee", "amount", "entry_plaza, exit_plaza, vehicle_class, currency, area_code", binding="true"),
    _Fact("toll_fee", "distance", "entry_plaza, exit_plaza, area_code", "distance > 0"),
    _Fact("slope", "kind", "node, link", "kind > 0", binding="true"),
    _Fact("slope", "angle", "node, link, kind", "angle > 0"),
)


def _text_of(table: str) -> list[str]:
    """The columns of a name or an address, of which one is enough."""
    columns = SCHEMAS[table].columns
    if "full_address" in columns:
        return [name for name in columns if f"{name}_phonetic" in columns]
    return [name for name in ("name", "base_name") if name in columns]


_PURPOSES = {table: _text_of(table) for table in tables_with("name_group")} | {
    "link_address": ["left_first", "left_last", "right_first", "right_last"],
    "link_speed": ["forward_limit", "backward_limit", "speed_class"],
    "link_restriction": ["kind"],
    "link_form": ["form"],
    "link_rtic": ["code"],
    "link_zone": ["region"],
    "link_name": ["name"],
    "node_form": ["form"],
    "lane_info": ["arrows"],
    "guidance_view": ["view_image"],
    "guidance_series": ["pattern_image", "arrow_image", "voice_direction"],
    "signpost_view": ["preview_image", "arrow_image"],
    "restriction": ["codes"],
    "toll_fee": ["amount"],
    "variable_speed": ["speed_limit"],
    "grade_separation": ["level"],
    "poi_contact": ["contact"],
    "poi_icon": ["icon_file"],
    "crossing_index": ["first_name", "second_name"],
    "road_index": ["name"],
    "postcode_index": ["postcode"],
    "admin_point": ["kind"],
    "junction_arm": ["flow"],
    "land_cover_link_kind": ["kind"],
    "land_use_link_kind": ["kind"],
    **{table: ["mesh"] for table in tables_with("mesh") if table.endswith("_mesh")},
}


@rule(
    "fact-has-one-value",
    clause="5.2.4",
    also=SCHEMAS.clauses_of(*(fact.table for fact in _FACTS), "link_restriction", "link_form", "node_form", "junction"),
    severity=Severity.WARNING,
)
def fact_has_one_value(tables: Tables) -> Iterator[Outcome]:
    """Rows that speak of the same thing under the same conditions agree.

    A link has one speed limit each way, a node one junction, and an entry link one set of lanes and one through route.
    What has no attribute has no other form, and a junction without signals has no traffic light.
    Two highest speeds that both hold always, two fees for one journey, and a slope that both rises and falls, are
    errors.

    Cure: Delete the row that is wrong, or state the condition under which each holds.
    """
    for table, column, about, given, binding in _FACTS:
        steps = [(Severity.WARNING, "true", "true")]
        if binding:
            low, high = (f"{end}({column}) FILTER ({binding}) OVER same" for end in ("min", "max"))
            steps = [(Severity.ERROR, binding, "true"), (Severity.WARNING, "true", f"coalesce({low} = {high}, true)")]
        for severity, among, unreported in steps:
            yield tables.violations(
                table,
                f"""SELECT _id, arg_min(_id, {column}) OVER same AS related, min({column}) OVER same AS expected
                    FROM {table} WHERE {column} IS NOT NULL AND {given} AND {among}
                    WINDOW same AS (PARTITION BY {about}) QUALIFY {column} <> expected AND {unreported}""",
                _("{object}: {column} is {value}, but {expected} in another row on the same thing"),
                column=column,
                severity=severity,
            )
    for way in _WAYS:
        yield tables.violations(
            "link_speed",
            f"""SELECT _id, max({way}_limit) FILTER (kind = 1) OVER (PARTITION BY {_OCCASION}) AS expected
                FROM link_speed WHERE {_FOR_ALL_LANES.format(way)} QUALIFY kind = 2 AND {way}_limit > expected""",
            _("{object}: the lowest speed {value} km/h lies above the highest, {expected} km/h"),
            column=f"{way}_limit",
        )
    yield tables.violations(
        "link_restriction",
        """SELECT r._id, l._id AS related FROM link_restriction r JOIN link l ON l.id = r.link
           WHERE r.kind = 6 AND l.toll = 2 AND r.period IS NULL AND coalesce(r.vehicles, 0) = 0""",
        _("{object} charges a toll at all times, but table 2 marks the link as free"),
        column="kind",
        related="link",
    )
    for table, owner in (("link_form", "link"), ("node_form", "node")):
        yield tables.violations(
            table,
            f"""SELECT _id, arg_max(_id, form) OVER same AS related, max(form) OVER same AS expected FROM {table}
                WHERE {owner} IS NOT NULL WINDOW same AS (PARTITION BY {owner}) QUALIFY form = 1 AND expected > 1""",
            _("{object}: {column} is {value}, but {expected} in another row on the same thing"),
            column="form",
        )
    if "traffic_light" in tables and "junction_node" in tables:
        # Flashing lights, those over a lane and those of a railway crossing are no signals of the junction.
        yield tables.violations(
            "junction",
            """SELECT j._id, arg_min(t._id, t.id) AS related, min(t.id) AS light FROM junction j
               JOIN junction_node n ON n.junction = j.id JOIN traffic_light t ON t.node = n.node
               WHERE j.signals = 0 AND t.controls = 1 AND t.kind IN (0, 3) GROUP BY j._id""",
            _("{object} is said to have no signals, but traffic light {light} stands at one of its nodes"),
            column="signals",
            related="traffic_light",
        )


@rule(
    "row-says-something",
    clause="4.3",
    also=SCHEMAS.clauses_of(*_PURPOSES),
    severity=Severity.WARNING,
    readings=[readings.EMPTY_VALUES],
)
def row_says_something(tables: Tables) -> Iterator[Outcome]:
    """A row has the value that it exists to give, such as the text of a name or the level of a grade separation.

    Cure: Fill in the value, or delete the row.
    """
    for table, columns in _PURPOSES.items():
        kinds = (SCHEMAS[table].columns[column].kind for column in columns)
        values = (
            f"nullif(trim({name}), '')" if kind == "text" else name for name, kind in zip(columns, kinds, strict=True)
        )
        yield tables.where(
            table,
            " AND ".join(f"{value} IS NULL" for value in values),
            _("{object} says nothing, since {column} is empty"),
            column=columns[0],
        )
