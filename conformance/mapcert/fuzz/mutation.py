"""Chooses the faults and boundary values to plant in a map, and scores what the rules catch."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import chain, takewhile, zip_longest
from random import Random
from typing import TypeVar

from mapcert.core.interface.anatomy import Value, shown
from mapcert.core.interface.fault import Fault
from mapcert.core.interface.standard import Proof, Standard
from mapcert.core.report import Severity
from mapcert.fuzz.bench import Effect
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.mutants import FAULT, Attempt, Crash, Edit, Mutants
from mapcert.fuzz.report import FieldScore, MutationResult, RuleScore, Survivor

T = TypeVar("T")

Attempts = Callable[[Iterable[str]], Iterator[Attempt]]
"""From the names of mutants to what became of each, in the same order."""
VALUES_TO_A_FAULT = 60
"""Where only values have a quick path, and a fault costs as much as a dozen of them."""
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


class Mutation:
    def __init__(self, mutants: Mutants, attempts: Attempts | None = None) -> None:
        self.crashes: dict[str, Crash] = {}
        self._mutants = mutants
        self._attempts = attempts or (lambda names: map(mutants.attempt, names))

    def run(self, seed: int, budget: Budget, replay: str, overtime: float = 0) -> MutationResult:
        """Faults and values take turns, as do the rules and the fields, in an order that the seed draws.

        Until each field has had its first turn, the run may take `overtime` seconds beyond its budget.
        """
        standard, random = self._mutants.bench.standard, Random(seed)
        edits = self._edits(random)
        rules = {rule.id: RuleScore(rule=rule.id) for rule in standard.rules}
        fields = {
            name: FieldScore(field=name, original_name=own[0].field.original_name, proof=_proof(standard, name))
            for name, own in edits.items()
        }
        faults = defaultdict(list)
        for fault in random.sample(standard.faults, len(standard.faults)):
            faults[fault.rule.id].append(fault)
        values = list(_in_turns(random.sample(list(edits.values()), len(edits))))
        step = VALUES_TO_A_FAULT if standard.fuzzing.rechecker else 1
        turns: list[Sequence[Fault | Edit]] = [[*_in_turns(faults.values())], *(values[at::step] for at in range(step))]
        mutants = list(_in_turns(turns))
        first_round = len(edits) + math.ceil(len(edits) / step)

        def goes_on(numbered: tuple[int, str]) -> bool:
            is_owed = numbered[0] < first_round and budget.elapsed < budget.seconds + overtime
            return not budget.is_spent or (is_owed and budget.used != budget.runs)

        names = (FAULT + mutant.name if isinstance(mutant, Fault) else mutant.name for mutant in mutants)
        unscored = dict(enumerate(mutants))
        for turn, attempt in enumerate(self._attempts(name for _turn, name in takewhile(goes_on, enumerate(names)))):
            # Workers run ahead, and must not add to a result that --runs has fixed.
            if budget.runs is not None and budget.used >= budget.runs:
                continue
            if isinstance(attempt, Crash):
                self.crashes.setdefault(attempt.cause, attempt)
            elif isinstance(mutant := unscored.pop(turn), Fault):
                _score_fault(mutant, attempt, rules[mutant.rule.id])
            elif attempt:
                self._score_edit(mutant, attempt, fields[mutant.field.name], rules, replay)
            budget.spend(0 if attempt is None else 1)
        for mutant in unscored.values():
            (rules[mutant.rule.id] if isinstance(mutant, Fault) else fields[mutant.field.name]).not_reached += 1
        return MutationResult(
            rules=tuple(rules.values()), fields=tuple(fields.values()), seconds=round(budget.elapsed, 1)
        )

    def _edits(self, random: Random) -> dict[str, list[Edit]]:
        """Each kind of field gets each of its boundary values once, each in a place drawn afresh."""
        places: dict[str, dict[Value, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
        anatomies = list(self._mutants.anatomies.values())
        for file, anatomy in enumerate(anatomies):
            for index, field in enumerate(anatomy.fields):
                places[field.name][field.value].append((file, index))
        edits: dict[str, list[Edit]] = defaultdict(list)
        for name, by_value in places.items():
            # By value first: most of a fixed array is filler, in which any change is caught.
            groups = random.sample(list(by_value.values()), min(len(by_value), 32))
            for rank in range(32):
                file, index = random.choice(groups[rank % len(groups)])
                field = anatomies[file].fields[index]
                edits[name] += [
                    Edit(file, index, rank, field, value) for value in field.wrong_values()[rank : rank + 1]
                ]
        return {name: own for name, own in edits.items() if own}

    def _score_edit(
        self, edit: Edit, effect: Effect, score: FieldScore, rules: dict[str, RuleScore], replay: str
    ) -> None:
        score.tried += 1
        for rule, severity in effect.new.items():
            rules[rule].values_caught += severity is Severity.ERROR
        if effect.is_rejected:
            score.caught += 1
        elif Severity.WARNING in effect.new.values() or effect.undecided:
            score.warned += 1
        else:
            score.passed += 1
            change = _distance(edit.field.value, edit.value)
            if score.survivor is None or change > (score.survivor.change or 0):
                score.survivor = Survivor(
                    file=self._mutants.names[edit.file],
                    offset=edit.field.offset,
                    was=shown(edit.field.value),
                    value=shown(edit.value),
                    change=change or None,
                    replay=f"{replay} {edit.name}",
                )


def _proof(standard: Standard, name: str) -> Proof | None:
    stakes = standard.fuzzing.stakes
    return next((proof for proof in stakes if any(fnmatchcase(name, each) for each in stakes[proof].split())), None)


def _distance(was: Value, value: Value) -> float:
    """Between their first numbers, which for a geometry is how far east it has moved. 0 if either has none."""
    old, new = (None if isinstance(each, bytes) else _NUMBER.search(str(each)) for each in (was, value))
    distance = abs(float(new[0]) - float(old[0])) if old and new else 0
    return float(f"{distance:.6g}") if math.isfinite(distance) else 0


def _score_fault(fault: Fault, effect: Effect | None, score: RuleScore) -> None:
    if effect is None:
        score.inapplicable += 1
        return
    score.planted += 1
    if fault.rule.id in (effect.undecided if fault.undecided else effect.new):
        score.caught += 1
    else:
        score.missed.append(fault.name)


def _in_turns(queues: Iterable[Sequence[T]]) -> Iterator[T]:
    return (item for item in chain.from_iterable(zip_longest(*queues)) if item is not None)
