"""Lays the picture of a map out for SVG, with a pin for each finding that has a place on it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import get_args

from markupsafe import Markup

from mapcert.core.picture import Picture, Point, Shape, Symbol, spaced
from mapcert.core.report import Finding
from mapcert.render.charts import round_number
from mapcert.render.frame import Frame, fit
from mapcert.render.lettering import Label, letter
from mapcert.render.room import Allowance, shares
from mapcert.support.i18n import Text

FINE = 1000
"""Paths are in whole thousandths of the frame's unit."""
FARTHEST = 500_000
KINDS = ("area", "line", "point")
INKS = 8
MAX_PLANS, MAX_FAULTLESS_PLANS = 12, 4
PIN_WIDTH, LEANS = 12, (0, 60, -60, 120, -120, 180)

LayerKey = tuple[str, str]
"""A name and a kind."""


@dataclass(frozen=True)
class Style:
    ink: int
    symbol: Symbol
    bold: bool
    dashed: bool


@dataclass(frozen=True)
class Layer:
    name: Text
    kind: str
    style: Style
    path: Markup


@dataclass(frozen=True)
class Pin:
    at: Point
    lean: int
    """In degrees, so that pins on one spot do not hide each other."""
    finding: Finding
    outline: Markup | None
    """Of the line or area that the finding is about."""


@dataclass(frozen=True)
class Drawing:
    space: str
    frame: Frame
    layers: list[Layer]
    labels: list[Label]
    pins: dict[int, Pin]
    """By the finding's number."""
    scale: float | None
    """The metres that the scale bar stands for, in a drawing that is to scale."""
    thinned: bool
    strays: bool
    """Some shapes lie far outside the first view."""


def draw(picture: Picture, findings: Mapping[int, Finding], room: Allowance) -> Drawing | None:
    shapes = _sound_shapes(picture)
    if not shapes:
        return None
    positions = {n: each.position for n, each in findings.items() if each.position and picture.space == "geographic"}
    drawing = _lay_out(shapes, picture.space, _styles(shapes), findings, positions, room)
    return replace(drawing, thinned=drawing.thinned or picture.thinned)


def plans(picture: Picture, findings: Mapping[int, Finding], room: Allowance) -> tuple[dict[str, Drawing], int]:
    """The plans of the stations, those with findings if not all fit, and how many are left out."""
    shapes = _sound_shapes(picture)
    stations = defaultdict(list)
    for shape in shapes:
        if shape.plan:
            stations[str(shape.plan)].append(shape)
    # A plan that lacks some of its tracks would mislead.
    if picture.thinned or not stations:
        return {}, len(stations)
    from mapcert.render.straightening import Straightener

    faulty_files, styles = {finding.file for finding in findings.values()}, _styles(shapes)
    faulty = [name for name in stations if any(shape.file in faulty_files for shape in stations[name])]
    wanted = list(dict.fromkeys([*faulty, *stations]))[: max(len(faulty), MAX_FAULTLESS_PLANS)]
    drawn = {}
    for name in wanted[: room(MAX_PLANS)]:
        try:
            straight = Straightener(stations[name])
        except ValueError:
            continue
        files = {shape.file for shape in stations[name]}
        own = {number: finding for number, finding in findings.items() if finding.file in files}
        positions = {number: straight.point(finding.position) for number, finding in own.items() if finding.position}
        drawn[name] = _lay_out(list(map(straight.shape, stations[name])), "plan", styles, own, positions, room)
    return {name: drawn[name] for name in stations if name in drawn}, len(stations) - len(drawn)


def _lay_out(
    shapes: Sequence[Shape],
    space: str,
    styles: Mapping[LayerKey, Style],
    findings: Mapping[int, Finding],
    positions: Mapping[int, Point],
    room: Allowance,
) -> Drawing:
    chosen = dict(list(_by_layer(shapes).items())[: room(60)])
    grants = shares([_weight(members) for members in chosen.values()], room(150_000))
    layers = {key: _thinned(members, grant) for (key, members), grant in zip(chosen.items(), grants, strict=True)}
    points = [point for members in layers.values() for shape in members for point in shape.points]
    frame = fit(points, space)
    pins = _pins(findings, positions, shapes, frame)
    to_scale = space in ("geographic", "plane")
    return Drawing(
        space=space,
        frame=frame,
        layers=[Layer(*key, styles[key], _path(members, frame)) for key, members in layers.items()],
        labels=letter(
            _labels(list(layers.values()), frame, room(2500)), [pin.at for pin in pins.values()], across=to_scale
        ),
        pins=pins,
        scale=round_number(140 / frame.zoom[0]) if to_scale else None,
        thinned=len(points) < _weight(shapes),
        strays=not all(frame.holds(frame.place(point)) for point in points),
    )


def _styles(shapes: Iterable[Shape]) -> dict[LayerKey, Style]:
    styles: dict[LayerKey, Style] = {}
    inks: dict[str, int] = {}
    symbols = get_args(Symbol)
    # Lines first, since the first inks are the darkest.
    for (name, kind), members in sorted(_by_layer(shapes).items(), key=lambda item: item[0][1] != "line"):
        rank = sum(other == kind for _, other in styles)
        symbol = members[0].symbol or symbols[rank % (len(symbols) - 1)]
        ink = inks.setdefault(name, len(inks) % INKS)
        styles[name, kind] = Style(ink, symbol, members[0].bold, dashed=rank >= INKS and kind != "point")
    return styles


def _sound_shapes(picture: Picture) -> list[Shape]:
    return [shape for shape in (_sound(shape, picture.space) for shape in picture.shapes) if shape.points]


def _sound(shape: Shape, space: str) -> Shape:
    """Without the points that a fault has put nowhere."""
    most_x, most_y = (360, 90) if space == "geographic" else (1e12, 1e12)
    return replace(shape, points=tuple(p for p in shape.points if abs(p[0]) <= most_x and abs(p[1]) <= most_y))


def _by_layer(shapes: Iterable[Shape]) -> dict[LayerKey, list[Shape]]:
    """In drawing order: areas under lines under points."""
    layers = defaultdict(list)
    for shape in shapes:
        layers[str(shape.layer), shape.kind].append(shape)
    return dict(sorted(layers.items(), key=lambda item: KINDS.index(item[0][1])))


def _weight(shapes: Iterable[Shape]) -> int:
    return sum(len(shape.points) for shape in shapes)


def _thinned(shapes: list[Shape], most_points: int) -> list[Shape]:
    if _weight(shapes) <= most_points:
        return shapes
    kept = shapes[:: math.ceil(_weight(shapes) / max(most_points, 1))]
    each = max(4, most_points // len(kept))
    return [replace(shape, points=spaced(shape.points, each)) for shape in kept]


def _placed(point: Point, frame: Frame) -> Point:
    x, y = frame.place(point)
    # Drawn in along its own direction, since browsers fail on huge coordinates.
    excess = max(1, abs(x) / FARTHEST, abs(y) / FARTHEST)
    return round(x / excess, 3), round(y / excess, 3)


def _path(shapes: Iterable[Shape], frame: Frame) -> Markup:
    commands: list[str] = []
    for shape in shapes:
        points = [(round(x * FINE), round(y * FINE)) for x, y in (_placed(point, frame) for point in shape.points)]
        if shape.kind == "point":
            # One line through them all, with no stroke and a marker on each vertex.
            commands += [f"{'L' if commands or n else 'M'}{x} {y}" for n, (x, y) in enumerate(points)]
            continue
        steps = " ".join(f"{x - x0} {y - y0}" for (x0, y0), (x, y) in pairwise(points)) or "0 0"
        commands.append(f"M{points[0][0]} {points[0][1]}l{steps}{'z' if shape.kind == 'area' else ''}")
    return Markup("".join(commands))


def _anchor(shape: Shape, frame: Frame) -> Point:
    """Half way along a line, or the middle of anything else."""
    points = [_placed(point, frame) for point in shape.points]
    points = [point for point in points if frame.holds(point)] or points
    distances = [0, *accumulate(math.dist(*pair) for pair in pairwise(points))]
    if shape.kind == "line" and distances[-1]:
        index = next(index for index, distance in enumerate(distances) if distance >= distances[-1] / 2)
        part = (distances[-1] / 2 - distances[index - 1]) / (distances[index] - distances[index - 1])
        (x0, y0), (x, y) = points[index - 1], points[index]
        return round(x0 + part * (x - x0), 3), round(y0 + part * (y - y0), 3)
    xs, ys = zip(*points, strict=True)
    return round((min(xs) + max(xs)) / 2, 3), round((min(ys) + max(ys)) / 2, 3)


def _labels(layers: Sequence[Sequence[Shape]], frame: Frame, most: int) -> list[Label]:
    """Those of the layers with the fewest first: a station's name matters more than a balise's."""
    # An object of several parts is named once.
    firsts = {_label_key(shape): shape for shapes in reversed(layers) for shape in reversed(shapes) if shape.label}
    named = [[shape for shape in shapes if shape.label and firsts[_label_key(shape)] is shape] for shapes in layers]
    grants = shares([len(shapes) for shapes in named], most)
    return [
        Label(str(shape.label)[:32], _anchor(shape, frame), index)
        for index in sorted(range(len(named)), key=lambda index: len(named[index]))
        if grants[index]
        for shape in named[index][:: math.ceil(len(named[index]) / grants[index])]
    ]


def _label_key(shape: Shape) -> tuple[object, ...]:
    return shape.file, shape.object or shape.points[0], shape.label


def _pins(
    findings: Mapping[int, Finding], positions: Mapping[int, Point], shapes: Sequence[Shape], frame: Frame
) -> dict[int, Pin]:
    by_object: dict[tuple[str | None, str | None], Shape]
    by_object = {(shape.file, shape.object): shape for shape in reversed(shapes) if shape.object}
    pins = {}
    crowd: Counter[Point] = Counter()
    for number, finding in findings.items():
        shape = by_object.get((finding.file, finding.object)) or by_object.get((None, finding.object))
        if number in positions:
            at = _placed(positions[number], frame)
        elif shape:
            at = _anchor(shape, frame)
        else:
            continue
        outline = None
        if shape and shape.kind != "point":
            outline = _path([replace(shape, points=spaced(shape.points, 200))], frame)
        spot = at[0] // PIN_WIDTH, at[1] // PIN_WIDTH
        pins[number] = Pin(at, LEANS[crowd[spot] % len(LEANS)], finding, outline)
        crowd[spot] += 1
    return pins
