"""Matches a run of fixes to a path that a train could take (Viterbi)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, starmap

import numpy as np

from mapcert.standards.vstr021.read.survey.limits import FIELD_METRES, GAP_METRES
from mapcert.standards.vstr021.read.survey.measurements import Fix
from mapcert.standards.vstr021.read.survey.railway import Foot, Railway, Spot
from mapcert.support.geodesy import distance, ellipsoid

SEARCH_METRES = 30
DETOUR, SLACK_METRES = 1.5, 10
"""The way along the tracks between two fixes is at most this multiple of their distance, plus the slack."""
JUMP_COST = 200
"""In metres of deviation. A short stretch beside the path stays on it; a long one is a jump."""
BEYOND_COST = 3
LONGEST_STAGGER = 2000
"""Metres by which the tracks of one line may end apart."""
MOST_STRAYS = 5
"""Fixes in a row that a run is carried over."""
BESIDE_METRES = 500
"""A line that has left the map may wind anywhere, but does not run this near to it again."""


@dataclass(slots=True)
class Match:
    fix: Fix
    step: float
    """Metres from the fix before."""
    foot: Foot | None = None
    """None where no track is near."""
    is_jump: bool = False
    """No way along the tracks leads here from the fix before."""
    is_outside: bool = False
    """The run has left the delivered map through a boundary."""
    remoteness: float = 0
    """Metres to the nearest track of all, where it has no foot."""
    feet: Sequence[Foot] = ()
    """On every track near that it could be of."""


def match_run(railway: Railway, fixes: Sequence[Fix], feet: Sequence[list[Foot]], jump_cost: float) -> list[Match]:
    longitudes, latitudes = np.array([fix[:2] for fix in fixes]).T
    steps = [np.inf, *ellipsoid().inv(longitudes[:-1], latitudes[:-1], longitudes[1:], latitudes[1:])[2].tolist()]
    matches = [Match(fix, step, feet=own) for fix, step, own in zip(fixes, steps, feet, strict=True)]
    feet = [list(each) for each in feet]
    # Only a train must keep to a path.
    strays = _strays(matches, feet) if jump_cost else set()
    kept = [index for index in range(len(fixes)) if index not in strays]
    for before, index in pairwise(kept):
        if index > before + 1:
            matches[index].step = distance(fixes[before][:2], fixes[index][:2])
    for order in (kept, kept[::-1]):
        _carry_past_exits(railway, [fixes[index] for index in order], [feet[index] for index in order])
    for is_near, group in groupby(kept, key=lambda index: bool(feet[index])):
        if is_near:
            piece = list(group)
            _choose_path(railway, [matches[index] for index in piece], [feet[index] for index in piece], jump_cost)
    _mark_outside(railway, matches, strays)
    return matches


def _pieces(matches: Sequence[Match], are_near: Sequence[bool]) -> Iterator[range]:
    """Stretches without a gap, each near tracks throughout or nowhere."""
    cuts = (
        index
        for index in range(1, len(matches))
        if matches[index].step > GAP_METRES or are_near[index] != are_near[index - 1]
    )
    return starmap(range, pairwise((0, *cuts, len(matches))))


def _strays(matches: Sequence[Match], feet: Sequence[list[Foot]]) -> set[int]:
    """A few fixes that leap away from a run and back. They must not free it to go on along another track."""
    strays: set[int] = set()
    pieces = list(_pieces(matches, list(map(bool, feet))))
    for rank, piece in enumerate(pieces):
        before = piece.start - 1
        if before < 0 or before in strays or not feet[before] or piece.start in strays:
            continue
        for later in pieces[rank + 1 : rank + 1 + MOST_STRAYS]:
            is_back = (
                feet[later.start] and distance(matches[before].fix[:2], matches[later.start].fix[:2]) <= GAP_METRES
            )
            if is_back and later.start - piece.start <= MOST_STRAYS:
                strays.update(range(piece.start, later.start))
                break
    return strays


def _carry_past_exits(railway: Railway, fixes: Sequence[Fix], feet: Sequence[list[Foot]]) -> None:
    """A run that has left by its own track's boundary may go on beside a track that ends further out."""
    left: tuple[Spot, Fix] | None = None
    carried: list[tuple[Fix, list[Foot], Spot]] = []
    for (before, fix), (earlier, own) in zip(pairwise(fixes), pairwise(feet), strict=True):
        last = min(earlier, key=lambda foot: foot.distance, default=None)
        if last and not last.is_beyond and last.distance <= FIELD_METRES:
            track, metres = last.spot
            end = min(railway.exits.get(track, ()), key=lambda end: abs(end - metres), default=None)
            step = distance(before[:2], fix[:2])
            is_leaving = end is not None and step <= GAP_METRES and abs(end - metres) <= step + FIELD_METRES
            left = (Spot(track, end), before) if is_leaving and end is not None else None
        if left and distance(left[1][:2], fix[:2]) > LONGEST_STAGGER:
            left = None
        if left and own and all(foot.spot.track != left[0].track for foot in own):
            carried.append((fix, own, left[0]))
    if carried:
        longitudes, latitudes = np.array([fix[:2] for fix, _own, _end in carried]).T
        for (_fix, own, spot), wide in zip(carried, railway.feet(longitudes, latitudes, BESIDE_METRES), strict=True):
            # Abreast of the very track that it seemed to leave, it has not left.
            if all(foot.is_beyond for foot in wide if foot.spot.track == spot.track):
                own.append(Foot(spot, SEARCH_METRES, is_beyond=True))


def _choose_path(railway: Railway, matches: Sequence[Match], feet: Sequence[list[Foot]], jump_cost: float) -> None:
    costs = [_cost(foot) for foot in feet[0]]
    choices: list[list[tuple[int, bool]]] = []
    for match, earlier, later in zip(matches[1:], feet, feet[1:], strict=False):
        is_gap, cheapest = match.step > GAP_METRES, costs.index(min(costs))
        best = [(costs[cheapest] + (0 if is_gap else jump_cost), cheapest, not is_gap) for _ in later]
        most = DETOUR * match.step + SLACK_METRES
        for source, foot in enumerate(() if is_gap else earlier):
            for spot, run in railway.reach(foot.spot, most):
                for target, onward in enumerate(later):
                    way = run + abs(onward.spot.metres - spot.metres)
                    if onward.spot.track == spot.track and way <= most:
                        best[target] = min(best[target], (costs[source] + max(way - match.step, 0), source, False))
        costs = [cost + _cost(foot) for (cost, _source, _is_jump), foot in zip(best, later, strict=True)]
        choices.append([(source, is_jump) for _total, source, is_jump in best])
    chosen = costs.index(min(costs))
    for index in reversed(range(len(matches))):
        matches[index].foot = feet[index][chosen]
        if index:
            chosen, matches[index].is_jump = choices[index - 1][chosen]


def _cost(foot: Foot) -> float:
    return min(foot.distance, BEYOND_COST) if foot.is_beyond else foot.distance


def _mark_outside(railway: Railway, matches: list[Match], strays: set[int]) -> None:
    """Fixes far from every track are outside if the run left by a boundary, or else if they lie beyond one."""
    for match in matches:
        match.is_outside = match.foot is not None and match.foot.is_beyond
    far = [piece for piece in _pieces(matches, [bool(m.foot) for m in matches]) if not matches[piece.start].foot]
    detached = []
    for piece in far if railway.lines else ():
        nearest = railway.nearest([matches[index].fix[:2] for index in piece])
        first, after = piece.start, piece.stop
        sides = [(matches[first - 1], matches[first].step)] if first else []
        sides += [(matches[after], matches[after].step)] if after < len(matches) else []
        sides = [side for side in sides if side[1] <= GAP_METRES]
        has_left = bool(sides) and all(_is_by_an_exit(railway, *side) for side in sides)
        for index, foot in zip(piece, nearest, strict=True):
            matches[index].remoteness = foot.distance
        if has_left:
            _mark_left(railway, [matches[index] for index in piece], [match for match, _step in sides])
        if not sides:
            detached.append((piece, nearest))
    # After a gap, the run may be anywhere.
    for side, pieces in ((-1, detached), (1, detached[::-1])):
        for piece, nearest in pieces:
            beside = piece.start - 1 if side < 0 else piece.stop
            was_outside = 0 <= beside < len(matches) and matches[beside].is_outside
            is_away = was_outside and min(foot.distance for foot in nearest) > BESIDE_METRES
            for index, foot in zip(piece, nearest, strict=True):
                matches[index].is_outside |= is_away or (foot.is_beyond and index not in strays)


def _mark_left(railway: Railway, matches: Sequence[Match], sides: Sequence[Match]) -> None:
    """A run that goes on abreast of the very track that it seemed to leave has not left."""
    tracks = {side.foot.spot.track for side in sides if side.foot}
    near = [match for match in matches if match.remoteness <= BESIDE_METRES]
    for match in matches:
        match.is_outside = True
    if near:
        longitudes, latitudes = np.array([match.fix[:2] for match in near]).T
        for match, feet in zip(near, railway.feet(longitudes, latitudes, BESIDE_METRES), strict=True):
            match.is_outside = all(foot.is_beyond for foot in feet if foot.spot.track in tracks)


def _is_by_an_exit(railway: Railway, match: Match, step: float) -> bool:
    if match.foot is None:
        return False
    return any(
        run + abs(metres - spot.metres) <= DETOUR * step
        for spot, run in railway.reach(match.foot.spot, DETOUR * step)
        for metres in railway.exits.get(spot.track, ())
    )
