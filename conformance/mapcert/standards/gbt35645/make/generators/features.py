"""What may stand in a town. Each function finds its place by a number, or raises Inapplicable."""

import cmath
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.standards.gbt35645.make.builder import areas, places, roads, traffic
from mapcert.standards.gbt35645.make.builder.blocks import Array
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name
from mapcert.standards.gbt35645.make.generators.layout import End, Layout, Road, Turn

Feature = Callable[[Layout, int], None]
FEATURES: dict[str, Feature] = {}
# By eighths of a circle to the left: the code of the ban and of the lane's turn, the arrow, and the spoken direction.
_CODES, _ARROWS, _VOICES = {0: 1, 2: 2, 6: 3}, {0: "a", 2: "b", 6: "c"}, {0: 0, 2: 5, 6: 2}


def _feature(add: Feature) -> Feature:
    FEATURES[add.__name__.replace("_", " ")] = add
    return add


@_feature
def speed_limit(town: Layout, number: int) -> None:
    road = town.take("speed", town.roads, number)
    forward, backward = (town.random.choice(roads.SPEED_STEPS) + town.random.randint(0, 1) for _way in range(2))
    is_open = road.direction != roads.BACKWARDS, road.direction != roads.FORWARDS
    roads.add_speed(town.blocks, road.link, forward * is_open[0], backward * is_open[1])


@_feature
def link_restriction(town: Layout, number: int) -> None:
    kinds: list[tuple[int, dict[str, Any]]] = [
        (2, {"period": roads.RUSH_HOURS}),
        (6, {"toll_kind": town.random.randint(1, 6)}),
        (7, {"weather": town.random.randint(1, 3), "vehicles": roads.LORRIES}),
    ]
    (kind, cells), road = town.random.choice(kinds), town.take("restriction", town.roads, number)
    roads.add_link_restriction(town.blocks, road.link, kind, direction=road.direction, **cells)


@_feature
def house_numbers(town: Layout, number: int) -> None:
    front = town.take("numbers", town.roads, number).front
    name = first(filter(None, [front.name]))
    roads.add_house_numbers(town.blocks, front.link, name, 2 * number + 1, odd_on_the_left=number % 2 == 0)


@_feature
def link_form(town: Layout, number: int) -> None:
    town.blocks.add("link_form", link=town.take("form", town.roads, number).link.id, form=1, extended_form=0)


@_feature
def rtic_code(town: Layout, number: int) -> None:
    road, code = town.take("rtic", town.roads, number), town.take("rtic code", range(1, 4095, 2), 10 * number)
    roads.add_rtic(town.blocks, road.link, code, town.random.randint(1, 4), road.direction)


@_feature
def named_node(town: Layout, number: int) -> None:
    node = town.take("name", [ends[0].node for ends in town.ends.values()], number)
    add_name(town.blocks, "node_name", any_name(town.blocks, "出口", "chukou", "Exit"), node=node.id)
    town.blocks.add("node_form", node=node.id, form=town.random.choice((1, 3)))


@_feature
def node_tables(town: Layout, number: int) -> None:
    town.take("node tables", [town], number)
    roads.add_node_links(town.blocks, [road.link for road in town.roads])
    for ends in town.ends.values():
        town.blocks.add("node_mesh", node=ends[0].node.id)


@_feature
def junction(town: Layout, number: int) -> None:
    _add_junction(town, [town.take("junction", list(town.plain_nodes.values()), number)])


@_feature
def compound_junction(town: Layout, number: int) -> None:
    nodes, (start, end) = town.plain_nodes, town.take("inner link", town.straight_roads, number).street.path
    if start not in nodes or end not in nodes:
        raise Inapplicable
    both = [town.take("junction", list(nodes.values()), list(nodes).index(spot)) for spot in (start, end)]
    if both[0] is nodes[start] and both[1] is nodes[end]:
        _add_junction(town, both)


def _add_junction(town: Layout, nodes: list[list[End]]) -> None:
    ends = [end for each in nodes for end in each]
    arms = [end for end in ends if sum(other.road is end.road for other in ends) == 1]
    inner = {id(end.road): end.road.link for end in ends if not any(end is arm for arm in arms)}
    flows = [
        (end.road.link, "B" if end.may_arrive == end.may_leave else "I" if end.may_arrive else "O") for end in arms
    ]
    if len(arms) > 1:
        roads.add_junction(town.blocks, [each[0].node for each in nodes], list(inner.values()), flows)


def _turns(town: Layout, number: int, *, direct: bool = False) -> list[Turn]:
    """From a link and a node that nothing else leads on from, so that no two features disagree."""
    entries = [entry for entry in town.arrivals if town.turns(entry)]
    long = [index for index, entry in enumerate(entries) if any(turn.way.via for turn in town.turns(entry))]
    entry = town.take("manoeuvre", entries, long[number % len(long)] if long and number % 2 else number)
    turns = [turn for turn in town.turns(entry) if not (direct and turn.way.via)]
    return sorted(town.random.sample(turns, len(turns)), key=lambda turn: number % 2 and not turn.way.via)


@_feature
def lanes(town: Layout, number: int) -> None:
    by_angle = {turn.eighths: turn for turn in _turns(town, number)}
    turns = [by_angle[eighths] for eighths in (2, 0, 6) if eighths in by_angle]
    arrows = [_ARROWS[turn.eighths] for turn in turns]
    ways = [roads.LaneWay(turn.way, _CODES[turn.eighths], 1 << (len(turns) - at)) for at, turn in enumerate(turns, 1)]
    if turns[1:] and (side := town.random.choice((None, 0, -1))) is not None:
        arrows[side] = f"[{arrows[side]}]"
    elif number % 2:
        arrows[-1], ways[-1] = f"{arrows[-1]}<{arrows[-1]}>", ways[-1]._replace(bus_lanes=1)
    roads.add_lanes(town.blocks, arrows, ways)


@_feature
def turn_ban(town: Layout, number: int) -> None:
    turn, is_signed, is_timed = _turns(town, number)[0], town.random.random() < 0.7, town.random.random() < 0.5
    traffic.add_bans(town.blocks, [traffic.Ban(turn.way, _CODES[turn.eighths], is_signed, is_timed)])


@_feature
def signage(town: Layout, number: int) -> None:
    turn = _turns(town, number)[0]
    traffic.add_signage(town.blocks, turn.way, _VOICES[turn.eighths])


@_feature
def guidance_series(town: Layout, number: int) -> None:
    turn = _turns(town, number)[0]
    traffic.add_guidance_series(town.blocks, turn.way, _VOICES[turn.eighths])


@_feature
def through_route(town: Layout, number: int) -> None:
    traffic.add_through_route(town.blocks, _turns(town, number)[0].way)


@_feature
def fork_prompt(town: Layout, number: int) -> None:
    town.blocks.add("fork_prompt", **_turns(town, number, direct=True)[0].way.cells)


@_feature
def variable_speed(town: Layout, number: int) -> None:
    traffic.add_variable_speed(town.blocks, _turns(town, number, direct=True)[0].way)


@_feature
def toll_road(town: Layout, number: int) -> None:
    ways = [_turns(town, number + step, direct=True)[0].way for step in range(1 + number % 2)]
    traffic.add_toll_road(town.blocks, ways, town.random.randint(1, 12))


@_feature
def roadside_equipment(town: Layout, number: int) -> None:
    end = town.take("equipment", town.arrivals, number)
    traffic.add_traffic_light(town.blocks, end.road.link, end.node)
    traffic.add_cameras(town.blocks, end.road.link, end.node, town.random.randint(1, 150))
    traffic.add_warning_signs(town.blocks, end.road.link, end.node, town.random.randint(1, 999))


@_feature
def slope(town: Layout, number: int) -> None:
    end, kind = town.take("slope", town.arrivals, number), town.random.randint(1, 3)
    angle = town.random.randint(0, 2) if kind == 1 else town.random.randint(1, 30)
    town.blocks.add("slope", link=end.road.link.id, node=end.node.id, kind=kind, angle=angle)


def _beside(town: Layout, road: Road, side: int, steps: float = 0.1) -> complex:
    """Abreast of its middle, as the link is drawn."""
    start, end = (complex(*spot) for spot in road.street.path)
    is_backwards = road.link.start is not town.ends[road.street.path[0]][0].node
    return (start + end) / 2 + (end - start) * steps * (1j if (side == places.LEFT) != is_backwards else -1j)


@_feature
def pois(town: Layout, number: int) -> None:
    road, sides = town.take("pois", town.straight_roads, number), town.random.sample((places.LEFT, places.RIGHT), 2)
    spots = [*((town.at(_beside(town, road, side)), side) for side in sides), (road.link.path[1], places.ON)]
    code_lists(town, number)
    places.add_pois(town.blocks, road.front, spots[: town.random.randint(1, 3)])


@_feature
def village(town: Layout, number: int) -> None:
    road, side = town.take("village", town.straight_roads, number), 1 + number % 2
    places.add_village(town.blocks, road.front, town.at(_beside(town, road, side)), side)


@_feature
def doors(town: Layout, number: int) -> None:
    road, side = town.take("doors", town.straight_roads, number), 1 + number % 2
    parent, child = (
        places.add_door(town.blocks, road.front, town.at(_beside(town, road, side, step / 10)), side, number + step)
        for step in (1, 2)
    )
    town.blocks.add("address_parent", parent=parent, child=child)


@_feature
def indexes(town: Layout, number: int) -> None:
    road = town.take("indexes", town.straight_roads, number)
    at = town.at(_beside(town, road, places.LEFT))
    places.add_road_indexes(town.blocks, road.front, at)
    code_lists(town, number)
    places.add_label(town.blocks, at, road.front.region)
    town.blocks.add("postcode_index", at, postcode=100_000 + 4001 * number, region=road.front.region)


def _corners(town: Layout, road: Road, aside: float = 0.2) -> list[Array]:
    """Of a small plot so many steps to its left, counter-clockwise."""
    centre, count = _beside(town, road, places.LEFT, aside), town.random.randint(3, 8)
    return [town.at(centre + cmath.rect(0.12, math.tau * corner / count)) for corner in range(count)]


@_feature
def lake(town: Layout, number: int) -> None:
    areas.add_lake(town.blocks, _corners(town, town.take("plot", town.straight_roads, number)))


@_feature
def mall(town: Layout, number: int) -> None:
    areas.add_mall(town.blocks, _corners(town, town.take("plot", town.straight_roads, number)))


@_feature
def zone(town: Layout, number: int) -> None:
    road, words = town.take("plot", town.straight_roads, number), ("开发区", "kaifaqu", "Development Zone")
    cells: dict[str, Any] = {"guide_link": road.link.id, "guide_name": road.front.name, "side": places.LEFT}
    region = places.add_region(town.blocks, town.at(_beside(town, road, places.LEFT, 0.05)), words, kind="8", **cells)
    areas.add_zone(town.blocks, _corners(town, road, 0), region)
    town.blocks.add("link_zone", link=road.link.id, region=region, kind=2, side=0)


@_feature
def boundary_along_a_road(town: Layout, number: int) -> None:
    town.take("boundary", [town], number)
    link, theme = town.take("boundary road", town.straight_roads, number).link, areas.administration(town.blocks)
    areas.add_same_line(town.blocks, link, theme.link(theme.node(link.start.at), theme.node(link.end.at), link.path[1]))


@_feature
def code_lists(town: Layout, number: int) -> None:
    with suppress(Inapplicable):
        town.take("code lists", [town], number)
        places.add_code_lists(town.blocks)
