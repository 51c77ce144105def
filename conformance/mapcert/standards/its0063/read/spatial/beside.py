"""How one geometry lies beside another that its row names. Offsets are metres, positive to the right."""

import numpy as np
import shapely

from mapcert.tables.spatial.plane import Batch, Shapes, largest, position, to_the_right

_SPACING = 10.0
_SHARES = np.linspace(0, 1, 7)
_PARALLEL = np.cos(np.radians(45))


def end_headings(batch: Batch) -> Batch:
    """In radians, at a line's first and last point."""
    lines = Shapes(batch["geometry"])
    first, last = (np.angle(lines.heading(lines.all, lines.length * share)) for share in (0, 1))
    return {"id": batch["id"], "first_heading": first, "last_heading": last}


def line_on_link(batch: Batch) -> Batch:
    """Where a line lies along its link, how far to its right, and whether it is `drawn` with it (1) or against (-1).

    Medians of several points, since a loop that passes over itself misleads at one. `overrun` is how far the line
    goes on past an end of the link.
    """
    lines, links = Shapes(batch["geometry"]), Shapes(batch["other"])
    which = np.repeat(lines.all, len(_SHARES))
    along = np.outer(lines.length, _SHARES).ravel()
    points = lines.at(which, along)
    chainage = links.locate(which, points)
    heading = links.heading(which, chainage)
    away = (points - links.at(which, chainage)) * links.scale[which]
    measured = (chainage * links.scale[which], to_the_right(heading, away), np.abs(away))
    chainages, offsets, distances = (values.reshape(-1, len(_SHARES)) for values in measured)
    agreement = (lines.heading(which, along) / heading).real.reshape(-1, len(_SHARES))
    overruns = np.abs((away / heading).real) * links.at_an_end(which, chainage)
    middle = np.median(chainages, axis=1)
    trusted = np.where(np.abs(agreement) > _PARALLEL, chainages, middle[:, None])
    return {
        "id": batch["id"],
        "begins": trusted.min(axis=1),
        "finishes": trusted.max(axis=1),
        "rightwards": np.median(offsets, axis=1),
        "gap": np.median(distances, axis=1),
        "overrun": overruns.reshape(-1, len(_SHARES)).max(axis=1),
        "drawn": np.where(np.median(agreement, axis=1) < 0, -1, 1),
    }


def marking_beside_lane(batch: Batch) -> Batch:
    """The marking's least, greatest and mean offset from the centre line, as the lane is digitised.

    `overrun` is how far the centre line goes on past an end of the marking. `abreast` is false where the two
    nowhere run side by side.
    """
    lanes, markings = Shapes(batch["geometry"]), Shapes(batch["other"])
    which, along = lanes.probes(_SPACING)
    points, heading = lanes.at(which, along), lanes.heading(which, along)
    chainage = markings.locate(which, points)
    towards = (markings.at(which, chainage) - points) * lanes.scale[which]
    offset, ahead = to_the_right(heading, towards), np.abs((towards / heading).real)
    past_end = markings.at_an_end(which, chainage)
    abreast = (np.abs((markings.heading(which, chainage) / heading).real) > _PARALLEL) & ~(past_end & (ahead > 1))
    overrun = np.where(past_end & lanes.at_an_end(which, along), ahead, 0)

    least, most = (largest(np.where(abreast, sign * offset, -np.inf), which) for sign in (-1, 1))
    farthest = largest(overrun, which)
    count = np.bincount(which, abreast).astype(float)
    return {
        "id": batch["id"],
        "side": batch["side"],
        "marking": batch["marking"],
        "abreast": count > 0,
        "lowest": offset[least],
        "highest": offset[most],
        "typical": np.bincount(which, offset * abreast) / np.maximum(count, 1),
        "overrun": overrun[farthest],
        **position(points[least], "lowest_"),
        **position(points[most], "highest_"),
        **position(points[farthest], "overrun_"),
    }


def link_off_marking(batch: Batch, transition: float) -> Batch:
    """The greatest distance from the marking to the link's line, but for `transition` metres at its two ends.

    The middle of a short marking counts all the same, unless the link `forks`.
    """
    markings, links = Shapes(batch["geometry"]), Shapes(batch["other"])
    which, along = markings.probes(_SPACING)
    inner = np.minimum(along, markings.length[which] - along) * markings.scale[which] >= transition
    plain = markings.all[~batch["forks"]]
    which, along = np.append(which[inner], plain), np.append(along[inner], markings.length[plain] / 2)
    points = markings.at(which, along)
    gap = np.abs(links.foot(which, points) - points) * markings.scale[which]
    worst = largest(gap, which)
    kept = {name: batch[name][which[worst]] for name in ("link", "stretch", "marking", "tapers")}
    return {**kept, "gap": gap[worst], **position(points[worst])}


def point_beside_edge(batch: Batch) -> Batch:
    """A point's offset from an edge of a lane, as the lane is digitised, and its distance from that edge."""
    point, lanes, edges = (Shapes(batch[name]) for name in ("geometry", "centre", "edge"))
    points = point.vertices[point.first]
    heading = lanes.heading(lanes.all, lanes.locate(lanes.all, points))
    away = (points - edges.foot(edges.all, points)) * point.scale
    return {"id": batch["id"], "lane": batch["lane"], "rightwards": to_the_right(heading, away), "gap": np.abs(away)}


def gaps(batch: Batch) -> Batch:
    """The distance in plan between `geometry` and `other`; the remaining columns pass through."""
    first, second = Shapes(batch["geometry"]), Shapes(batch["other"])
    kept = {name: values for name, values in batch.items() if name not in ("geometry", "other")}
    return {**kept, "gap": shapely.distance(first.geometries, second.geometries) * first.scale}
