"""Matches a run of fixes to a path that a train could take (Viterbi)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from mapcert.standards.vstr021.read.survey.limits import GAP_METRES
from mapcert.standards.vstr021.read.survey.measurements import Fix
from mapcert.standards.vstr021.read.survey.railway import Foot, Railway
from mapcert.support.geodesy import ellipsoid

SEARCH_METRES = 30
DETOUR, SLACK_METRES = 1.5, 10
"""The way along the tracks between two fixes is at most this multiple of their distance, plus the slack."""
JUMP_COST = 200
"""In metres of deviation. A short stretch beside the path stays on it; a long one is a jump."""
BEYOND_COST = 3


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


def match_run(railway: Railway, fixes: Sequence[Fix], feet: Sequence[list[Foot]], jump_cost: float) -> list[Match]:
    longitudes, latitudes = np.array([fix[:2] for fix in fixes]).T
    steps = [np.inf, *ellipsoid().inv(longitudes[:-1], latitudes[:-1], longitudes[1:], latitudes[1:])[2].tolist()]
    matches = [Match(fix, step) for fix, step in zip(fixes, steps, strict=True)]
    for is_near, group in groupby(range(len(fixes)), key=lambda index: bool(feet[index])):
        indexes = list(group)
        if is_near:
            piece = slice(indexes[0], indexes[-1] + 1)
            _choose_path(railway, matches[piece], feet[piece], jump_cost)
    _mark_outside(railway, matches)
    return matches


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


def _mark_outside(railway: Railway, matches: list[Match]) -> None:
    """Fixes far from every track are outside only if the run left, and came back, by a boundary."""
    for match in matches:
        match.is_outside = match.foot is not None and match.foot.is_beyond
    for is_near, group in groupby(range(len(matches)), key=lambda index: matches[index].foot is not None):
        indexes = list(group)
        first, after = indexes[0], indexes[-1] + 1
        sides = [(matches[first - 1], matches[first].step)] if first else []
        sides += [(matches[after], matches[after].step)] if after < len(matches) else []
        if not is_near and sides and all(_is_by_an_exit(railway, *side) for side in sides):
            for index in indexes:
                matches[index].is_outside = True


def _is_by_an_exit(railway: Railway, match: Match, step: float) -> bool:
    if match.foot is None:
        return False
    return any(
        run + abs(metres - spot.metres) <= DETOUR * step
        for spot, run in railway.reach(match.foot.spot, DETOUR * step)
        for metres in railway.exits.get(spot.track, ())
    )
