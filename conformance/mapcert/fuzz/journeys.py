"""Draws journeys with Hypothesis, and shrinks those that fail."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from random import Random
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, Phase, Verbosity, find, settings
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import NoSuchExample

from mapcert.core.interface.terrain import Astray, Terrain
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.properties import Breach, Traveller
from mapcert.fuzz.report import JourneyResult
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

ROUND = 100
MAX_LEGS = 200
MAX_BREACHES = 20

Opening = tuple[str, int]
"""A leg to set out on, and which of its exits to take."""
Draw = tuple[Opening, bytes]


class Explorer:
    """Each round sets out from turns that no journey has taken yet, so that in time every one is taken."""

    def __init__(self, terrain: Terrain, seed: int, budget: Budget) -> None:
        self.traveller = Traveller(terrain)
        self.breaches: dict[tuple[str, str], Breach] = {}
        self._random, self._budget = Random(seed), budget
        self._taken: set[tuple[str, str | None]] = set()
        self._travelled: set[str] = set()

    def explore(self) -> JourneyResult:
        starts = list(self.traveller.terrain.starts)
        self._random.shuffle(starts)
        with _without_traces():
            for openings in self._rounds(starts.copy()):
                if self._budget.is_spent or len(self.breaches) >= MAX_BREACHES:
                    break
                self._round(openings)
        done = sum(not self._untaken(key) for key in self._travelled.intersection(starts))
        return JourneyResult(journeys=self._budget.used, legs=len(starts), legs_travelled=done)

    def _untaken(self, key: str) -> list[Opening]:
        exits: Sequence[str | None] = self.traveller.open_exits(key) or [None]
        return [(key, index) for index, exit_ in enumerate(exits) if (key, exit_) not in self._taken]

    def _rounds(self, starts: list[str]) -> Iterator[list[Opening]]:
        waiting: list[str] = []
        while starts or waiting:
            while starts and len(waiting) < 4 * ROUND:
                waiting += filter(self._untaken, [starts.pop()])
            if waiting:
                yield [opening for key in waiting for opening in self._untaken(key)]
            waiting = list(filter(self._untaken, waiting))

    def _round(self, openings: list[Opening]) -> None:
        runs = self._budget.runs
        limits = settings(
            max_examples=ROUND if runs is None else min(ROUND, runs - self._budget.used),
            database=None,
            deadline=None,
            derandomize=False,
            phases=(Phase.generate, Phase.shrink),
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        # A byte for each choice: drawing them at once is many times faster than one by one.
        draws = st.tuples(st.sampled_from(openings), st.binary(max_size=MAX_LEGS))
        try:
            breach = self._new_breach(find(draws, self._fails, settings=limits, random=self._random))
        except NoSuchExample:
            return
        if breach:
            self.breaches[_identity(breach)] = self._shortest(breach)
            self._note(breach.journey)

    def _fails(self, draw: Draw) -> bool:
        self._budget.spend()
        return self._new_breach(draw) is not None

    def _new_breach(self, draw: Draw) -> Breach | None:
        (start, first), choices = draw
        journey = self.traveller.route(start, [first, *choices])
        breach = self.traveller.breach(journey)
        if breach and _identity(breach) not in self.breaches:
            return breach
        self._note(breach.journey if breach else journey)
        return None

    def _note(self, journey: tuple[str, ...]) -> None:
        self._travelled.update(journey)
        self._taken.update(zip(journey, [*journey[1:], None], strict=True))
        if self.traveller.breach(journey[-1:]):
            # No journey gets past this leg.
            self._taken.update((journey[-1], exit_) for exit_ in self.traveller.open_exits(journey[-1]))

    def _shortest(self, breach: Breach) -> Breach:
        """Hypothesis cuts a journey's tail, but cannot know that setting out further on would do."""
        later = (self.traveller.breach(breach.journey[-count:]) for count in range(1, len(breach.journey)))
        return next((each for each in later if each and each.broken is breach.broken), breach)


def replay(terrain: Terrain, journey: Sequence[str]) -> Breach | None:
    """Travels the legs of an earlier failure, as far as the map, which may have been mended, still joins them."""
    traveller = Traveller(terrain)
    try:
        traveller.leg(journey[0])
    except Astray:
        pass
    except KeyError as error:
        raise CannotRun(_("This map has no leg {key} to set out on.", key=journey[0])) from error
    joined = [journey[0]]
    for key in journey[1:]:
        if key not in traveller.open_exits(joined[-1]):
            break
        joined.append(key)
    return traveller.breach(tuple(joined))


def _identity(breach: Breach) -> tuple[str, str]:
    return breach.broken, breach.journey[-1]


@contextmanager
def _without_traces() -> Iterator[None]:
    """Hypothesis would leave its caches in the current folder, which may be the delivery."""
    with TemporaryDirectory(prefix="mapcert-") as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
