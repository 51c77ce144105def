"""Ways through the network: an entry link and node, via links, and an exit link."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.anchoring import anchored
from mapcert.standards.gbt35645.rules.reachability import road_parts, torn
from mapcert.standards.gbt35645.schema import MANOEUVRES, SCHEMAS, Manoeuvre, tables_with
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.NETWORK)

_ENTRIES = tables_with("entry_link")
_ROADSIDE = ("traffic_light", "slope", "camera", "warning_sign")
_ROUTED = [manoeuvre for manoeuvre in MANOEUVRES if manoeuvre.via]
# A toll plaza has a rule of its own.
_MAY_SPAN = [manoeuvre for manoeuvre in MANOEUVRES if manoeuvre.table != "toll_plaza"]
# A restriction may well forbid what a one-way street forbids already.
_DRIVEN = [manoeuvre for manoeuvre in MANOEUVRES if manoeuvre.table != "restriction_detail"]


def _against_traffic(link: str, from_node: str) -> str:
    """SQL: leaving this end of the link means driving the wrong way."""
    return f"{from_node} <> CASE {link}.direction WHEN 2 THEN {link}.start_node WHEN 3 THEN {link}.end_node END"


def moves(tables: Tables, manoeuvre: Manoeuvre) -> str:
    """Defines the manoeuvres that begin soundly; the entry's own rules report the rest."""
    table, entry = manoeuvre.table, manoeuvre.entry
    source, e = (f"{table} m", "m") if entry == table else (f"{table} m JOIN {entry} e ON e.id = m.{entry}", "e")
    tables.define(
        f"{table}_moves",
        f"""SELECT m._id, m.id, {e}.entry_link, {e}.entry_node, m.exit_link
            FROM {source} JOIN link l ON l.id = {e}.entry_link
            WHERE {e}.entry_node IN (l.start_node, l.end_node)""",
    )
    return f"{table}_moves"


def steps(tables: Tables, manoeuvre: Manoeuvre) -> str:
    """Defines each via link with the nodes at which the path enters and leaves it.

    XOR with both ends of a link turns either end into the other, so a running XOR walks all paths at once.
    """
    # Table 23 rules these out, and a rule of its own reports them.
    allowed = "v.link NOT IN (m.entry_link, m.exit_link)" if manoeuvre.via == "lane_via" else "true"
    tables.define(
        f"{manoeuvre.via}_steps",
        f"""SELECT *, bool_and(joined) OVER (PARTITION BY move, path) AS unbroken FROM (
                SELECT v._id, m._id AS move, v.path, v.link, m.exit_link, l.start_node, l.end_node, l.direction,
                       row_number() OVER walk AS step, step = count(*) OVER whole AS is_last,
                       xor(m.entry_node, bit_xor(xor(l.start_node, l.end_node)) OVER walk) AS reached,
                       xor(reached, xor(l.start_node, l.end_node)) AS entered,
                       entered IN (l.start_node, l.end_node) AS joined
                FROM {manoeuvre.via} v JOIN {moves(tables, manoeuvre)} m ON m.id = v.{manoeuvre.table}
                LEFT JOIN {anchored(tables)} l ON l.id = v.link
                WINDOW whole AS (PARTITION BY m._id, v.path),
                       walk AS (PARTITION BY m._id, v.path ORDER BY v.sequence, v._id ROWS UNBOUNDED PRECEDING)
                QUALIFY bool_and(l.start_node + l.end_node IS NOT NULL AND {allowed}) OVER whole)""",
    )
    return f"{manoeuvre.via}_steps"


def define_mates(tables: Tables) -> None:
    tables.define(
        "junction_mates",
        """SELECT DISTINCT a.node, b.node AS mate FROM junction_node a JOIN junction_node b ON b.junction = a.junction
           WHERE a.node <> b.node""",
        may_lack=["junction_node"],
    )


@rule(
    "link-touches-node",
    clause="5.5.3",
    also=SCHEMAS.clauses_of(*_ENTRIES, *_ROADSIDE),
    readings=[readings.LINK_AND_NODE],
)
def link_touches_node(tables: Tables) -> Iterator[Outcome]:
    """Where a row names a link and a node, the node is one of the link's ends.

    Cure: Name the end of the link at which the junction, sign or device lies, or the right link.
    """
    for table in (*_ENTRIES, *_ROADSIDE):
        link, node = ("entry_link", "entry_node") if table in _ENTRIES else ("link", "node")
        yield tables.violations(
            table,
            f"""SELECT m._id, l._id AS related, l.id AS touched, l.start_node, l.end_node
                FROM {table} m JOIN {anchored(tables)} l ON l.id = m.{link} SEMI JOIN node n ON n.id = m.{node}
                WHERE m.{node} NOT IN (l.start_node, l.end_node)""",
            _("{object} names node {value}, but its link {touched} runs from node {start_node} to node {end_node}"),
            column=node,
            related="link",
        )


@rule("entry-link-leads-to-node", clause="5.5.3", also=SCHEMAS.clauses_of(*_ENTRIES))
def entry_link_leads_to_node(tables: Tables) -> Iterator[Outcome]:
    """An entry link may be driven towards its entry node.

    Cure: Name the link by which traffic arrives, or mend the link's direction.
    """
    for table in _ENTRIES:
        yield tables.violations(
            table,
            f"""SELECT m._id, l._id AS related, m.entry_node FROM {table} m JOIN link l ON l.id = m.entry_link
                WHERE l.start_node <> l.end_node
                  AND m.entry_node = CASE l.direction WHEN 2 THEN l.start_node WHEN 3 THEN l.end_node END""",
            _("{object}: the entry link {value} is one-way, and leads away from the entry node {entry_node}"),
            column="entry_link",
            related="link",
        )


@rule(
    "via-links-form-path",
    clause="5.5.4",
    also=SCHEMAS.clauses_of(*(str(manoeuvre.via) for manoeuvre in _ROUTED)),
    readings=[readings.MISPRINTED_REFERENCES],
)
def via_links_form_path(tables: Tables) -> Iterator[Outcome]:
    """Each group of via links leads, link by link, from the entry node to the exit link.

    Cure: List every link between the entry link and the exit link, in the order in which they are driven.
    """
    for manoeuvre in _ROUTED:
        via, walked = str(manoeuvre.via), steps(tables, manoeuvre)
        yield tables.violations(
            via,
            f"""SELECT arg_min(_id, step) AS _id, arg_min(entered, step) AS entered
                FROM {walked} WHERE NOT joined GROUP BY move, path""",
            _("{object}: the path has come to node {entered}, which the via link {value} does not touch"),
            column="link",
            complete=[via],
        )
        yield tables.violations(
            via,
            f"""SELECT s._id, s.reached, s.exit_link FROM {walked} s JOIN {anchored(tables)} x ON x.id = s.exit_link
                WHERE s.unbroken AND s.is_last AND s.reached NOT IN (x.start_node, x.end_node)""",
            _("{object}: the path ends at node {reached}, which the exit link {exit_link} does not touch"),
            column="link",
            complete=[via],
        )


@rule("via-links-exclude-ends", clause="5.5.4")
def via_links_exclude_ends(tables: Tables) -> Iterator[Outcome]:
    """The via links of a lane connection include neither its entry link nor its exit link.

    Cure: Remove the row, and number the remaining via links afresh.
    """
    yield tables.violations(
        "lane_via",
        """SELECT v._id FROM lane_via v JOIN lane_connection c ON c.id = v.lane_connection
           JOIN lane_info i ON i.id = c.lane_info WHERE v.link IN (i.entry_link, c.exit_link)""",
        _("{object}: the via link {value} is the connection's own entry or exit link"),
        column="link",
    )


@rule(
    "exit-link-reachable",
    clause="5.5.2",
    also=SCHEMAS.clauses_of(*(manoeuvre.table for manoeuvre in _MAY_SPAN)),
    readings=[readings.VIA_LINKS],
)
def exit_link_reachable(tables: Tables) -> Iterator[Outcome]:
    """An exit link without via links touches the entry node, or another node of the same junction.

    Where a table has no via links that could explain the gap it is a warning, unless no road at all joins the two.

    Cure: Name the right exit link, or list the via links that lead to it.
    """
    define_mates(tables)
    for manoeuvre in _MAY_SPAN:
        # A file of via links that has no rows says that there are none.
        via = [manoeuvre.via] if manoeuvre.via and manoeuvre.via in tables.stored else []
        distant = f"""SELECT m._id, m.entry_node, m.entry_link, m.exit_link FROM {moves(tables, manoeuvre)} m
            JOIN {anchored(tables)} x ON x.id = m.exit_link
            {f"ANTI JOIN {manoeuvre.via} v ON v.{manoeuvre.table} = m.id" if via else ""}
            ANTI JOIN junction_mates a ON a.node = m.entry_node AND a.mate = x.start_node
            ANTI JOIN junction_mates b ON b.node = m.entry_node AND b.mate = x.end_node
            WHERE m.entry_node NOT IN (x.start_node, x.end_node)"""
        if not via and not torn(tables) and tables.rows(f"{distant} LIMIT 1"):
            parted = f"""SELECT d._id, d.entry_node FROM ({distant}) d
                         LEFT JOIN {road_parts(tables)} e ON e.id = d.entry_link
                         LEFT JOIN {road_parts(tables)} x ON x.id = d.exit_link WHERE e.part IS"""
            yield tables.violations(
                manoeuvre.table,
                f"{parted} DISTINCT FROM x.part",
                _("{object}: no road joins the exit link {value} to the entry node {entry_node}"),
                column="exit_link",
                complete=["link"],
            )
            distant = f"{parted} NOT DISTINCT FROM x.part"
        yield tables.violations(
            manoeuvre.table,
            f"SELECT _id, entry_node FROM ({distant})",
            _("{object}: the exit link {value} does not touch the entry node {entry_node}, and has no via links"),
            column="exit_link",
            severity=Severity.ERROR if via else Severity.WARNING,
            complete=[*via, "junction_node"],
            may_lack=via,
        )


@rule("exit-link-leads-onwards", clause="5.8.2", also=["5.6.2", "5.9.2", "5.15"], severity=Severity.WARNING)
def exit_link_leads_onwards(tables: Tables) -> Iterator[Outcome]:
    """A through route, a fork prompt, guidance and a variable limit lead on into another link than their entry link.

    Via links may lead round and back into it.

    Cure: Name as the exit link the branch that is meant.
    """
    for table in ("through_route", "fork_prompt", "guidance", "variable_speed"):
        via = [f"{table}_via"] if any(each.table == table for each in _ROUTED) else []
        yield tables.violations(
            table,
            f"""SELECT m._id FROM {table} m JOIN link l ON l.id = m.exit_link
                {f"ANTI JOIN {table}_via v ON v.{table} = m.id" if via else ""}
                WHERE m.exit_link = m.entry_link AND l.start_node <> l.end_node""",
            _("{object} has its own entry link {value} as its exit link"),
            column="exit_link",
            may_lack=via,
        )


@rule(
    "manoeuvre-follows-traffic",
    clause="5.5.2",
    also=SCHEMAS.clauses_of(*(table for each in _DRIVEN for table in (each.table, each.via) if table)),
    severity=Severity.WARNING,
)
def manoeuvre_follows_traffic(tables: Tables) -> Iterator[Outcome]:
    """Lanes, guidance and the like lead along their via links and exit link in a direction that is open.

    This is a warning, since a bus lane may run against a one-way street. Turn restrictions are not judged.

    Cure: Name the links that traffic takes, or mend the link's direction.
    """
    message = _("{object} leads into the one-way link {value} against its direction")
    for manoeuvre in _DRIVEN:
        via = manoeuvre.via if manoeuvre.via and manoeuvre.via in tables else None
        arrivals = f"SELECT m._id, m.exit_link, m.entry_node AS reached FROM {moves(tables, manoeuvre)} m"
        if via:
            walked = steps(tables, manoeuvre)
            arrivals += f""" ANTI JOIN {via} v ON v.{manoeuvre.table} = m.id
                UNION SELECT move, exit_link, reached FROM {walked} WHERE unbroken AND is_last"""
            yield tables.violations(
                via,
                f"SELECT s._id FROM {walked} s WHERE s.unbroken AND {_against_traffic('s', 's.entered')}",
                message,
                column="link",
            )
        yield tables.violations(
            manoeuvre.table,
            f"""SELECT DISTINCT a._id FROM ({arrivals}) a JOIN link x ON x.id = a.exit_link
                WHERE a.reached IN (x.start_node, x.end_node) AND {_against_traffic("x", "a.reached")}""",
            message,
            column="exit_link",
        )
