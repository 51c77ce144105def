"""The road network as one graph: its separate parts, and places that traffic cannot leave or reach."""

from collections.abc import Callable, Iterator

import numpy as np

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import NotChecked, Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.anchoring import anchored
from mapcert.standards.gbt35645.rules.coincidence import Array
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.graphs import numbered, strong_parts, weak_parts
from mapcert.tables.spatial.outskirts import beside_a_void, outermost

_ = messages(__name__)
rule = RULES.topic(Topic.NETWORK)

_WALKWAY = 9
_INTO_PREMISES = "(36, 53, 54, 80)"
"""The forms of links that lead to a POI or into a car park, where the map stops and traffic goes on."""
_VOID = 0.02
"""Degrees: the radius of an area without roads that is taken to lie outside the delivery."""
_FAN = 0.45
"""The length of the mean of unit vectors. Two that are 120° apart give 0.5, and the three arms of a T give 0.33."""


def derive(tables: Tables, name: str, sql: str, function: Callable[[Arrays], Arrays]) -> None:
    """As `Tables.compute`, for a function that needs all the rows at once."""
    tables.compute(name, f"FROM ({sql}) LIMIT 0", lambda none: function(tables.arrays(sql) or none))


def torn(tables: Tables) -> NotChecked | None:
    """A link that has lost a node would part the graph where the roads are whole."""
    if anchored(tables) == "link":
        return None
    files = tuple(match.layer.file.name for match in tables.stored["link"].matches)
    return NotChecked(_("Some links name nodes that do not exist."), files=files)


def road_parts(tables: Tables) -> str:
    """Defines the `part` of each link, by its `id`, that no road joins to the largest part."""
    sql = "SELECT id, start_node, end_node FROM link WHERE id + start_node + end_node IS NOT NULL ORDER BY id"
    derive(tables, "road_islands", sql, _islands)
    return "road_islands"


def _islands(links: Arrays) -> Arrays:
    starts, ends, nodes = numbered(links["start_node"], links["end_node"])
    part = weak_parts(starts, ends, nodes)[starts]
    apart = part != np.bincount(part, minlength=1).argmax()
    return {"id": links["id"][apart], "part": part[apart]}


@rule("network-is-one-piece", clause="5.2.2", severity=Severity.NOTE)
def network_is_one_piece(tables: Tables) -> Iterator[Outcome]:
    """Roads join every link to the rest of the network.

    This is one note, since real islands and the edge of a delivery part a network too.

    Cure: Join the parts where the roads are joined on the ground.
    """
    yield torn(tables) or tables.violations(
        "link",
        f"""SELECT arg_min(l._id, l.id) AS _id, count(DISTINCT i.part) AS parts, count(*) AS things
            FROM {road_parts(tables)} i JOIN link l ON l.id = i.id HAVING things > 0""",
        _("{object} is not joined to the main network; parts that lie apart: {parts}, links in them: {things}"),
        complete=["link"],
    )


@rule("one-way-streets-lead-on", clause="5.2.2", severity=Severity.WARNING, readings=[readings.EDGE])
def one_way_streets_lead_on(tables: Tables) -> Iterator[Outcome]:
    """Away from the delivery's edge, traffic can leave every place that it can reach, and reach every place it leaves.

    Cure: Mend the direction of the one-way link, or add the link that is missing.
    """
    if gap := tables.nothing_in("link") or torn(tables):
        yield gap
        return
    tables.define(
        "driven_links",
        f"""SELECT _id, id, start_node, end_node, _x0, _y0, _x1, _y1,
                   if(id IN (SELECT link FROM link_form WHERE form IN {_INTO_PREMISES}),
                      1, coalesce(direction, 1)) AS way
            FROM link WHERE id + start_node + end_node + _x0 IS NOT NULL AND kind IS DISTINCT FROM {_WALKWAY}""",
        view=True,
        may_lack=["link_form"],
    )
    derive(
        tables,
        "one_way_traps",
        """SELECT _id, id, way > 1 AS one_way, if(way = 3, end_node, start_node) AS tail,
                  if(way = 3, start_node, end_node) AS head FROM driven_links""",
        lambda links: _traps(tables, links),
    )
    yield tables.violations(
        "link",
        """SELECT arg_min(t._id, l.id) AS _id, t.is_sink, arg_min(t.node, l.id) AS node, any_value(t.nodes) AS things,
                  arg_min(if(t.node = l.start_node, l._x0, l._x1), l.id) AS x,
                  arg_min(if(t.node = l.start_node, l._y0, l._y1), l.id) AS y, arg_min(t.node, l.id) AS actual
           FROM one_way_traps t JOIN link l ON l._id = t._id GROUP BY t.is_sink, t.part""",
        _trapped,
        column="direction",
        complete=["link"],
    )


def _trapped(row: Record) -> Text:
    if row["is_sink"]:
        return _("{object} leads one way to node {node}, from where no road leads out; nodes in the trap: {things}")
    return _("{object} leads one way from node {node}, to which no road leads in; nodes that are cut off: {things}")


def _traps(tables: Tables, links: Arrays) -> Arrays:
    """The one-way links into each part that has none out of it, and the reverse."""
    one_way = links["one_way"].astype(bool)
    tails, heads, nodes = numbered(links["tail"], links["head"])
    two_way = weak_parts(tails[~one_way], heads[~one_way], nodes)
    between = np.flatnonzero(two_way[tails] != two_way[heads])
    part = two_way
    if len(between):
        starts, ends, count = numbered(two_way[tails[between]], two_way[heads[between]])
        strong, merged = strong_parts(starts, ends, count) + nodes, np.arange(nodes)
        merged[two_way[tails[between]]], merged[two_way[heads[between]]] = strong[starts], strong[ends]
        part = merged[two_way]
    between = np.flatnonzero(part[tails] != part[heads])
    sinks = between[~np.isin(part[heads[between]], part[tails[between]])]
    sources = between[~np.isin(part[tails[between]], part[heads[between]])]
    link, is_sink = np.concatenate([sinks, sources]), np.arange(len(sinks) + len(sources)) < len(sinks)
    inner, outer = np.where(is_sink, (heads[link], tails[link]), (tails[link], heads[link]))
    sizes, names = np.bincount(part), np.zeros(nodes, np.int64)
    names[tails], names[heads] = links["tail"], links["head"]
    if len(link):
        network = weak_parts(tails, heads, nodes)
        inside = ~_at_the_edge(*_with_middles(_places(tables), network, tails, heads), part, inner, outer)
        # What a trap is cut off from is no second trap, though it may lie inland too.
        inside &= sizes[part[inner]] * 2 <= np.bincount(network)[network[inner]]
        link, is_sink, inner = link[inside], is_sink[inside], inner[inside]
    found = {"_id": links["_id"][link], "is_sink": is_sink, "node": names[inner]}
    return found | {"part": part[inner], "nodes": sizes[part[inner]]}


def _places(tables: Tables) -> Array:
    """Of the nodes, by rising id, with a degree as long eastwards as northwards."""
    nodes = tables.database.arrow(
        """SELECT min(x) AS x, min(y) AS y FROM (
               SELECT unnest([start_node, end_node]) AS node, unnest([_x0, _x1]) AS x, unnest([_y0, _y1]) AS y
               FROM driven_links) GROUP BY node ORDER BY node"""
    )
    x, y = nodes["x"].to_numpy(), nodes["y"].to_numpy()
    return np.asarray(x * np.cos(np.radians(np.median(y))) + 1j * y)


def _with_middles(places: Array, network: Array, tails: Array, heads: Array) -> tuple[Array, Array]:
    """The nodes, and then the middles of the links: the corners of a block alone do not close it in."""
    return np.append(places, (places[tails] + places[heads]) / 2), np.append(network, network[tails])


def _at_the_edge(places: Array, network: Array, part: Array, inner: Array, outer: Array) -> Array:
    """For each link from a node `outer` to a node `inner` in a trap: whether the road may go on beyond the delivery."""
    trap, sizes = part[inner], np.bincount(part)
    at_edge = np.bincount(part, outermost(places, network)[: len(part)])[trap] > 0
    links = np.bincount(trap)[trap]
    stubs = np.flatnonzero(~at_edge & (links == 1) & (sizes[trap] == 1))
    if len(stubs):
        at_edge[stubs] = beside_a_void(places, inner[stubs], _VOID)
    # Roads that were cut where they merge come from one side. Those that meet head-on are at fault anywhere.
    towards = np.exp(1j * np.angle(places[outer] - places[inner]))
    fan = np.hypot(np.bincount(trap, towards.real), np.bincount(trap, towards.imag))[trap] / links
    return np.asarray(at_edge & ((fan > _FAN) | (sizes[trap] > 1)))
