"""Samples, the writer, and a fault for every rule."""

from itertools import accumulate
from pathlib import Path
from random import Random

from mapcert.core.delivery import Delivery
from mapcert.core.interface.fault import FaultSet, first
from mapcert.core.profile import Profile
from mileposts import rules

Draft = list[str]
"""The lines after the first."""

FAULTS = FaultSet(__name__)


def build(size: int, seed: int) -> Draft:
    random = Random(seed)
    return [str(position) for position in accumulate(random.randint(500, 1000) for _ in range(size))]


def write(draft: Draft, folder: Path, profile: Profile) -> None:
    (folder / "road.posts").write_bytes("".join(f"{line}\n" for line in ("MILEPOSTS", *draft)).encode())


def load(delivery: Delivery, profile: Profile) -> Draft:
    return delivery.files[0].path.read_text(encoding="ascii", errors="replace").splitlines()[1:]


@FAULTS.witness(rules.whole_metres)
def position_with_a_unit(draft: Draft) -> None:
    draft.append("12 km")


@FAULTS.witness(rules.posts_ascend)
def last_post_twice(draft: Draft) -> None:
    draft.append(first(reversed(draft)))


@FAULTS.witness(rules.posts_close)
def post_far_beyond_the_last(draft: Draft) -> None:
    draft.append(str(int(first(filter(str.isdecimal, reversed(draft)))) + 5000))
