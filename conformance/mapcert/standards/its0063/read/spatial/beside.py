"""How one geometry lies beside another that its row names. Offsets are metres, positive to the right."""

import numpy as np
import shapely

from mapcert.tables.spatial.following import Feet, follow, seen_back
from mapcert.tables.spatial.plane import Array, Batch, Shapes, greatest, largest, position, spread

SPACING = 10.0
PARALLEL = np.cos(np.radians(45))
ABREAST = 1.0
"""Metres past the end of a line, within which a point still lies beside it."""
CROSSFALL = 0.1
"""The steepest that a road falls to one side."""

_SHARES = np.linspace(0, 1, 7)


def off_level(rise: Array, distance: Array) -> Array:
    """By how much a difference in height exceeds what the road's crossfall explains."""
    return np.asarray(np.abs(rise) - CROSSFALL * distance)


def line_on_link(batch: Batch) -> Batch:
    """Where a line lies along its link, how far to its right, and whether it is `drawn` with it (1) or against (-1).

    `overrun` is how far the line goes on past an end of the link. `rise` is above the link, where it is most
    `off_level`.
    """
    lines, links = Shapes(batch["geometry"]), Shapes(batch["other"])
    which, along = np.repeat(lines.all, len(_SHARES)), np.outer(lines.length, _SHARES).ravel()
    feet = follow(lines, links, which, along, batch["hint"].astype(float))
    agreement = (lines.heading(which, along) / feet.heading).real
    chainages, offsets, distances, overruns, agreements = (
        values.reshape(-1, len(_SHARES))
        for values in (feet.along * feet.scale, feet.offset, feet.distance, feet.overrun, agreement)
    )
    excess = off_level(feet.rise, feet.distance)
    worst = largest(excess, which)
    return {
        "id": batch["id"],
        "begins": chainages.min(axis=1),
        "finishes": chainages.max(axis=1),
        "rightwards": np.median(offsets, axis=1),
        "gap": np.median(distances, axis=1),
        "overrun": overruns.max(axis=1),
        "drawn": np.where(np.median(agreements, axis=1) < 0, -1, 1),
        "rise": feet.rise[worst],
        "off_level": excess[worst],
    }


def link_off_marking(batch: Batch, transition: float) -> Batch:
    """The distance between a marking and the link's line, seen from both, where it most exceeds the `leeway` there.

    The rows give a leeway for `transition` metres at the link's start, at its end, and at the marking's own ends.
    There is none at the marking's middle, unless the link `forks`. A link that uses its leeway is farthest off at the
    end, so one that leaves the marking and comes back has none.
    """
    markings, links = Shapes(batch["geometry"]), Shapes(batch["other"])
    which, along = markings.probes(SPACING)
    which, along = np.append(markings.all, which), np.append(markings.length / 2, along)
    feet = follow(markings, links, which, along, batch["hint"])
    back = seen_back(markings, along, feet)
    on_link = follow(markings, links, back.which, back.along, batch["hint"]).along
    which, along, on_link = np.append(which, back.which), np.append(along, back.along), np.append(feet.along, on_link)
    gap, rise = np.append(feet.distance, back.distance), np.append(-feet.rise, back.rise)
    points, scale = np.append(feet.points, back.points), markings.scale[which]
    # A link that turns aside to its node is longer there than the marking.
    at_start, at_end = (side * scale < 1.5 * transition for side in (on_link, links.length[which] - on_link))
    leeway = np.maximum(batch["start_leeway"][which] * at_start, batch["end_leeway"][which] * at_end)
    leeway = np.maximum(leeway, batch["inner_leeway"][which])
    leeway *= np.minimum(along, markings.length[which] - along) * scale < transition
    leeway = np.minimum(leeway, _off_at_ends(markings, links, feet, which, at_start, at_end) + ABREAST)
    leeway[markings.all] *= batch["forks"]
    worst, highest = largest(gap - leeway, which), largest(off_level(rise, gap), which)
    return {
        **{name: batch[name] for name in ("link", "stretch", "marking", "slack")},
        "gap": gap[worst],
        "leeway": leeway[worst],
        "rise": rise[highest],
        "off_level": off_level(rise, gap)[highest],
        **position(points[worst]),
    }


def _off_at_ends(markings: Shapes, links: Shapes, feet: Feet, which: Array, at_start: Array, at_end: Array) -> Array:
    """The most that the marking's ends are from the link, or that an end of the link near the point is from it."""
    count = len(markings.all)
    ends = np.maximum(*(feet.distance[count + end] for end in (markings.first, markings.last)))
    tips = (links.vertices[end] for end in (links.first, links.last))
    first, last = (np.abs(markings.foot(markings.all, tip) - tip) * markings.scale for tip in tips)
    return np.asarray(np.maximum(ends[which], np.maximum(first[which] * at_start, last[which] * at_end)))


def facing_edges(batch: Batch) -> Batch:
    """The least and the most by which `geometry` lies to the `side` of `other`, and the `run` that they share."""
    lines, guides = Shapes(batch["geometry"]), Shapes(batch["other"])
    feet = follow(lines, guides, *lines.probes(SPACING))
    feet = feet[feet.overrun <= ABREAST]
    apart, count = feet.offset * batch["side"][feet.which], len(lines.all)
    run = greatest(feet.along, feet.which, count) + greatest(-feet.along, feet.which, count)
    return {
        "id": batch["id"],
        "least": -greatest(-apart, feet.which, count),
        "most": greatest(apart, feet.which, count),
        "run": run * guides.scale,
    }


def gaps(batch: Batch) -> Batch:
    """The distance in plan between `geometry` and `other`; the remaining columns pass through."""
    first, second = Shapes(batch["geometry"]), Shapes(batch["other"])
    return {**_rest(batch), "gap": shapely.distance(first.geometries, second.geometries) * first.scale}


def strays(batch: Batch) -> Batch:
    """The farthest that the ends and the middle of the line `geometry` are from `other`, in plan."""
    lines, others = Shapes(batch["geometry"]), Shapes(batch["other"])
    which, step = spread(np.full(len(lines.all), 3))
    points = lines.at(which, lines.length[which] * step / 2)
    away = shapely.distance(shapely.points(points.real, points.imag), others.geometries[which])
    return {**_rest(batch), "gap": greatest(away, which, len(lines.all)) * lines.scale}


def likeness(batch: Batch) -> Batch:
    """How far either shape gets from the other in plan, and by how much their lowest or highest points differ."""
    first, second = Shapes(batch["geometry"]), Shapes(batch["other"])
    gap = shapely.hausdorff_distance(first.geometries, second.geometries) * first.scale
    rise = np.abs(np.subtract(height_ranges(first), height_ranges(second))).max(axis=0)
    return {**_rest(batch), "gap": gap, "rise": rise}


def height_ranges(shapes: Shapes) -> tuple[Array, Array]:
    count = len(shapes.all)
    return -greatest(-shapes.heights, shapes.owners, count), greatest(shapes.heights, shapes.owners, count)


def is_parallel(feet: Feet, headings: Array) -> Array:
    return np.asarray(np.abs((feet.heading / headings).real) > PARALLEL)


def _rest(batch: Batch) -> Batch:
    return {name: values for name, values in batch.items() if name not in ("geometry", "other")}
