"""Decides which tracks of the map each part of the design is for."""

from collections.abc import Iterator, Sequence
from itertools import product

from mapcert.standards.camet04010.read.design.comparison import Designed
from mapcert.standards.camet04010.read.design.owners import BOTH, LEFT, MAIN_TRACKS, RIGHT
from mapcert.standards.camet04010.read.design.placing import Placement, by_content, by_table, operated, round_rings
from mapcert.standards.camet04010.read.design.plans import Plan
from mapcert.standards.camet04010.read.model.layout import Layout, Track
from mapcert.standards.camet04010.read.model.lines import LineMap

_OTHER_SIDE = {LEFT: RIGHT, RIGHT: LEFT}


def lay(plan: Plan, plans: Sequence[Plan], lines: list[LineMap]) -> Designed | None:
    """A table of sections serves the rows of its own track, and those that name none."""
    kin = [each for each in plans if plan.line is None or each.line in (None, plan.line)]
    placement = _stated(plan, kin, lines)
    if plan.track and plan.track != BOTH and (placement or plan.sections):
        return Designed(plan, lines, round_rings(plan, placement), is_guessed=False) if placement else None
    fits, is_guessed = by_content(plan, lines), not plan.track
    if plan.track and plan.track != BOTH:
        other = next((each for each in kin if each.track == _OTHER_SIDE.get(plan.track)), None)
        if other:
            fits = _beside(plan, fits, other, _stated(other, kin, lines), lines)
        elif plan.way is not None or plan.spots.keys() - {"station"}:
            fits = fits[:1]
        is_guessed = len(fits) > 1
    unnamed = _listed(plan, [each for each in kin if not each.track], lines)
    for _votes, found in fits:
        placement = {section: unnamed.get(section, placed) for section, placed in found.items()} | placement
    return Designed(plan, lines, round_rings(plan, placement), is_guessed=is_guessed) if placement else None


def _listed(plan: Plan, tables: Sequence[Plan], lines: list[LineMap]) -> Placement:
    return {section: placed for each in tables for section, placed in by_table(each, lines, plan).items()}


def _stated(plan: Plan, kin: Sequence[Plan], lines: list[LineMap]) -> Placement:
    own = _listed(plan, [each for each in kin if plan.track in ("", BOTH, each.track)], lines)
    if own or plan.sections or plan.way is None:
        return own
    general = _listed(plan, [each for each in kin if each.track in ("", BOTH, LEFT, RIGHT)], lines)
    return {
        s: placed
        for s, placed in general.items()
        if s.ordinary_way is not None and operated(s, s.ordinary_way) is plan.way
    }


def _beside(
    plan: Plan, fits: list[tuple[int, Placement]], other: Plan, taken: Placement, lines: list[LineMap]
) -> list[tuple[int, Placement]]:
    """The map does not say which track is the left one, but left and right are two. The best pair is taken."""

    def options(each: Plan, found: list[tuple[int, Placement]]) -> list[tuple[int, float, Placement]]:
        return [*((votes, Designed(each, lines, at, is_guessed=False).agreed(), at) for votes, at in found), (0, 0, {})]

    mine = options(plan, fits)
    theirs = [(0, 0.0, taken)] if taken else options(other, by_content(other, lines))
    is_right = plan.track == RIGHT
    pairs = product(theirs, mine) if is_right else product(mine, theirs)
    apart = ((left, right) for left, right in pairs if left[2].keys().isdisjoint(right[2]))
    best = max(apart, key=lambda pair: (pair[0][0] + pair[1][0], pair[0][1] + pair[1][1]))
    return [(best[is_right][0], best[is_right][2])]


def give_way(compared: Sequence[Designed]) -> None:
    """A main track's own table has taken in the general rows, which so have no more to say about it."""
    own = [each for each in compared if each.plan.track in MAIN_TRACKS]
    for general in (each for each in compared if each.plan.track in ("", BOTH)):
        for each in (each for each in own if each.plan.line == general.plan.line):
            general.left_to_others |= set(product(each.placement, each.plan.profiles))


def passed_over(designed: Designed, compared: Sequence[Designed]) -> Iterator[Track]:
    """The main tracks that rows without a track may be for, and that none of them could be laid on."""
    if designed.plan.track not in ("", BOTH) or not designed.plan.profiles:
        return
    arrays = designed.plan.profiles.keys()
    covered = {s for each in compared if arrays <= each.plan.profiles.keys() for s in each.placement}
    for line in dict.fromkeys(section.line for section in designed.placement):
        tracks = line.derived(Layout).tracks
        longest = max(track.length for track in tracks if any(s in designed.placement for s, _way in track.headings))
        for track in tracks:
            if 2 * track.length > longest and covered.isdisjoint(section for section, _way in track.headings):
                yield track
