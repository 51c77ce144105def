"""The ordinary sample: as many interchanges as its size, each on a course of its own."""

from math import isqrt
from random import Random

from mapcert.standards.its0063.make.builder.alignment import with_bend
from mapcert.standards.its0063.make.samples.interchange import BEND, LENGTH, add_interchange
from mapcert.standards.its0063.make.samples.objects import add_objects
from mapcert.tables.make.drafts import TablesDraft

DEFAULT_SIZE = 1
_SPACING = 0.015
"""Degrees: more than two interchanges are long."""


def build(size: int, seed: int) -> TablesDraft:
    random, draft = Random(seed), TablesDraft()
    west, south = random.randrange(10600, 11400) / 100, random.randrange(2500, 3500) / 100
    for index in range(size):
        row, column = divmod(index, isqrt(size))
        axis = with_bend(
            origin=(west + column * _SPACING, south + row * _SPACING),
            bearing=random.randrange(360),
            radius=random.choice((-1, 1)) * random.randrange(150, 400),
            bend=BEND,
            length=LENGTH,
            height=random.randrange(10, 500),
        )
        add_objects(draft, add_interchange(draft, axis))
    return draft
