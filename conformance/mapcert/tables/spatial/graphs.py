"""The parts of a graph whose vertices are numbered from 0, and whose edges are two arrays."""

import numpy as np

from mapcert.tables.spatial.plane import Array


def numbered(starts: Array, ends: Array) -> tuple[Array, Array, int]:
    """The same edges between vertices 0, 1, 2 and so on, and the number of these."""
    names, numbers = np.unique(np.concatenate([starts, ends]), return_inverse=True)
    return numbers[: len(starts)], numbers[len(starts) :], len(names)


def weak_parts(starts: Array, ends: Array, vertices: int) -> Array:
    """For each vertex, the lowest that edges join it to. Each round hangs every part under a lower neighbour."""
    part = np.arange(vertices)
    while len(starts):
        np.minimum.at(part, np.maximum(starts, ends), np.minimum(starts, ends))
        while not np.array_equal(above := part[part], part):
            part = above
        starts, ends = part[starts], part[ends]
        starts, ends = starts[starts != ends], ends[starts != ends]
    return part


def strong_parts(starts: Array, ends: Array, vertices: int) -> Array:
    """For each vertex, a number that it shares with those which it can reach and be reached from."""
    import rustworkx

    graph: rustworkx.PyDiGraph[None, None] = rustworkx.PyDiGraph()
    graph.add_nodes_from([None] * vertices)
    graph.add_edges_from_no_data(zip(starts.tolist(), ends.tolist(), strict=True))
    parts = rustworkx.strongly_connected_components(graph)
    part = np.zeros(vertices, int)
    part[[vertex for members in parts for vertex in members]] = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    return part
