"""The plan of a town: streets that grow over a lattice, so that traffic can always get from anywhere to anywhere."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from hypothesis import strategies as st

Spot = tuple[float, float]
"""In steps of the lattice."""

REACH = 6
"""Steps from the centre on each axis."""
_COMPASS = ((1, 0), (0, 1), (-1, 0), (0, -1))


@dataclass(frozen=True)
class Street:
    path: tuple[Spot, ...]
    """In the sense of the traffic, if it is one-way."""
    one_way: bool = False
    level: int | None = None
    """Where it crosses another at its second point."""


@dataclass(frozen=True)
class Town:
    streets: tuple[Street, ...]
    features: tuple[tuple[str, int], ...] = ()
    """The kind of each, and a number that picks its place among those that can take it."""
    counties: tuple[tuple[int, int], ...] = ()
    """Strips from west to east: the column at which each ends, and the kind of the boundary there."""
    mesh: tuple[int, int] = (450, 480)
    """The column and row of the mesh in whose middle it lies."""
    step: float = 100
    """Metres."""
    bearing: float = 0
    """Degrees by which the lattice is turned."""
    drawn_backwards: frozenset[int] = field(default_factory=frozenset)
    """The places in `streets` of those whose geometry runs against their path."""
    seed: int = 0
    """For the values that no rule ties to the shape."""


def _grown(additions: list[tuple[str, int, int]]) -> tuple[Street, ...]:
    streets: dict[frozenset[Spot], Street] = {}
    spots: dict[Spot, None] = {(0, 0): None}

    def add(*path: Spot, one_way: bool = False, level: int | None = None) -> None:
        streets.setdefault(frozenset(path), Street(path, one_way, level))
        spots.update(dict.fromkeys((path[0], path[-1])))

    for kind, anchor, heading in additions:
        x, y = list(spots)[anchor % len(spots)]
        (east, north), (left_east, left_north) = _COMPASS[heading], _COMPASS[(heading + 1) % 4]
        cell = [
            (x + ahead * east + left * left_east, y + ahead * north + left * left_north)
            for ahead, left in ((0, 0), (1, 0), (1, 1), (0, 1), (0.5, 0.5), (0.4, 0.1), (0.4, 0.25))
        ]
        here, ahead, opposite, beside, middle, *bends = cell
        if max(map(abs, opposite)) > REACH:
            continue
        if kind == "one-way block":
            for side in pairwise((here, ahead, opposite, beside, here)):
                add(*side, one_way=True)
        elif kind == "loop":
            add(here, *bends, here)
        else:
            add(here, ahead)
            if kind == "bridge":
                add(here, middle, opposite, level=0)
                add(ahead, middle, beside, level=1)
    return tuple(streets.values())


def towns(max_size: int, kinds_of_feature: Sequence[str]) -> st.SearchStrategy[Town]:
    """Of up to `max_size` additions, each of which is a street, a block of one-way streets, a bridge or a loop."""
    kinds = st.sampled_from(("street", "street", "one-way block", "bridge", "loop"))
    additions = st.lists(st.tuples(kinds, st.integers(0, 200), st.integers(0, 3)), min_size=1, max_size=max_size)
    numbers = st.lists(st.integers(0, 200), max_size=2)
    features = st.fixed_dictionaries(dict.fromkeys(kinds_of_feature, numbers))
    borders = st.dictionaries(st.integers(-3, 3), st.sampled_from((3, 2, 1)), max_size=3)
    return st.builds(
        Town,
        additions.map(_grown),
        features.map(lambda drawn: tuple((kind, number) for kind, each in drawn.items() for number in each)),
        st.just(()) | borders.map(lambda found: (*sorted(found.items()), (REACH, 3))),
        st.tuples(st.integers(120, 590), st.integers(220, 630)),
        st.floats(100, 400),
        st.floats(0, 360),
        st.frozensets(st.integers(0, 4 * max_size), max_size=2 * max_size),
        st.integers(0, 2**16),
    )
