"""Draws journeys at random until every turn has been taken, and shrinks those that fail."""

from collections.abc import Sequence
from random import Random

from mapcert.core.interface.terrain import Astray, Terrain
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.properties import Breach, Traveller
from mapcert.fuzz.report import JourneyResult
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

MAX_LEGS = 200
MAX_BREACHES = 20


class Explorer:
    """Each journey sets out by a turn that none has taken yet."""

    def __init__(self, terrain: Terrain, seed: int, budget: Budget) -> None:
        self.traveller = Traveller(terrain)
        self.breaches: dict[tuple[str, str], Breach] = {}
        self._random, self._budget = Random(seed), budget
        self._taken: set[tuple[str, str | None]] = set()
        self._travelled: set[str] = set()

    def explore(self) -> JourneyResult:
        starts = list(self.traveller.terrain.starts)
        for key in self._random.sample(starts, len(starts)):
            while not self._is_over and (exits := self._untaken(key)):
                self._travel(key, self._random.choice(exits))
        done = sum(not self._untaken(key) for key in self._travelled.intersection(starts))
        return JourneyResult(journeys=self._budget.used, legs=len(starts), legs_travelled=done)

    @property
    def _is_over(self) -> bool:
        return self._budget.is_spent or len(self.breaches) >= MAX_BREACHES

    def _untaken(self, key: str) -> list[int]:
        exits: Sequence[str | None] = self.traveller.open_exits(key) or [None]
        return [index for index, exit_ in enumerate(exits) if (key, exit_) not in self._taken]

    def _travel(self, start: str, first: int) -> None:
        self._budget.spend()
        # Mostly short, since a long one mainly retraces what is known.
        choices = self._random.randbytes(self._random.choice((4, 4, 20, MAX_LEGS)))
        journey = self.traveller.route(start, [first, *choices])
        breach = self.traveller.breach(journey)
        if breach and _identity(breach) not in self.breaches:
            self.breaches[_identity(breach)] = self._shortest(breach)
        self._note(breach.journey if breach else journey)

    def _note(self, journey: tuple[str, ...]) -> None:
        self._travelled.update(journey)
        self._taken.update(zip(journey, [*journey[1:], None], strict=True))
        if self.traveller.breach(journey[-1:]):
            # No journey gets past this leg.
            self._taken.update((journey[-1], exit_) for exit_ in self.traveller.open_exits(journey[-1]))

    def _shortest(self, breach: Breach) -> Breach:
        """A journey ends where it fails, and may set out further on."""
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
