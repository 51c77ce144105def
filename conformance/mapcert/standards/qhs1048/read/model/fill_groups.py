"""The parts of a shape that bound an area together (table 5)."""

from dataclasses import dataclass

from mapcert.standards.qhs1048.read.model.shape import Shape


@dataclass
class FillGroup:
    size: int
    members: list[int]
    ranks: list[int]

    @property
    def is_complete(self) -> bool:
        return len(self.ranks) == self.size and all(rank == number for number, rank in enumerate(self.ranks, 1))


def fill_groups(shape: Shape) -> list[FillGroup] | None:
    """Runs of parts whose 填充方式 names one size above 1. None where a description is too faulty to tell."""
    groups: list[FillGroup] = []
    current: FillGroup | None = None
    for index, part in enumerate(shape.parts):
        if not part.parsed.is_fill_known:
            return None
        if part.parsed.fill is None or part.parsed.stands_alone:
            continue
        size, rank = part.parsed.fill
        if current is None or current.size != size or len(current.ranks) == size or (rank == 1 and 1 in current.ranks):
            current = FillGroup(size, [], [])
            groups.append(current)
        current.members.append(index)
        current.ranks.append(rank)
    return groups
