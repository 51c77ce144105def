"""Plants faults and boundary values in a map, and scores what the rules catch."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import chain, zip_longest
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from mapcert.api import load_profile
from mapcert.core.anatomy import Field, Value, shown
from mapcert.core.errors import CannotRun, did_you_mean
from mapcert.core.fault import Evidence, Fault, Inapplicable
from mapcert.core.i18n import messages
from mapcert.core.report import Severity
from mapcert.core.specimen import Specimen
from mapcert.fuzz.bench import Bench, CheckerFailed, Files, Judgement, files_of
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.report import FieldScore, MutationResult, RuleScore, Survivor

_ = messages(__name__)

T = TypeVar("T")

FAULT, VALUE = "fault:", "value:"
"""How the two kinds of mutant begin their names."""


@dataclass(frozen=True)
class Edit:
    """One boundary value in one field."""

    file: int
    index: int
    rank: int
    field: Field
    value: Value

    @property
    def name(self) -> str:
        return f"{VALUE}{self.file}.{self.index}.{self.rank}"


@dataclass(frozen=True)
class Trial:
    files: Files
    new: dict[str, Severity]
    """The rules that found something in the mutant that the map itself lacks."""
    judgement: Judgement

    @property
    def is_rejected(self) -> bool:
        return self.judgement.report is None or Severity.ERROR in self.new.values()


class Mutation:
    """Mutants are held against the map as mapcert writes it out again, so that the map's own findings do not count."""

    def __init__(self, bench: Bench, draft: Any) -> None:
        self.bench = bench
        self.crashes: dict[str, CheckerFailed] = {}
        self._draft = draft
        self.files = files_of(Specimen(bench.standard, draft), bench.options.profile)
        self._names = list(self.files)
        self._anatomies = bench.dissect(self.files)
        self._before = bench.judge(self.files)

    def run(self, seed: int, budget: Budget, replay: str) -> MutationResult:
        """Faults and values take turns, as do the rules and the fields, so that a short run samples them all."""
        standard, edits = self.bench.standard, self._edits(Random(seed))
        rules = {rule.id: RuleScore(rule=rule.id) for rule in standard.rules}
        fields = {name: FieldScore(field=name, original_name=own[0].field.original_name) for name, own in edits.items()}
        faults = defaultdict(list)
        for fault in standard.faults:
            faults[fault.rule.id].append(fault)
        turns: list[list[Fault | Edit]] = [[*_in_turns(faults.values())], [*_in_turns(edits.values())]]
        for mutant in _in_turns(turns):
            score = rules[mutant.rule.id] if isinstance(mutant, Fault) else fields[mutant.field.name]
            try:
                if budget.is_spent:
                    score.not_reached += 1
                elif isinstance(mutant, Fault):
                    self._score_fault(mutant, rules[mutant.rule.id], budget)
                else:
                    self._score_edit(mutant, fields[mutant.field.name], rules, budget, replay)
            except CheckerFailed as crash:
                self.crashes.setdefault(str(crash), crash)
                score.not_reached += 1
                budget.spend()
        return MutationResult(
            rules=tuple(rules.values()), fields=tuple(fields.values()), seconds=round(budget.elapsed, 1)
        )

    def replay(self, name: str) -> Trial:
        if name.startswith(FAULT):
            faults = {FAULT + fault.name: fault for fault in self.bench.standard.faults}
            if name not in faults:
                raise CannotRun(_("There is no fault {name}.{hint}", name=name, hint=did_you_mean(name, faults)))
            if trial := self._plant(faults[name]):
                return trial
        else:
            try:
                file, index, rank = map(int, name.removeprefix(VALUE).split("."))
                field = self._anatomies[self._names[file]].fields[index]
                edit = Edit(file, index, rank, field, field.wrong_values()[rank])
            except (ValueError, IndexError):
                pass
            else:
                return self._apply(edit)
        raise CannotRun(_("This map has nothing to plant {name} in.", name=name))

    def _edits(self, random: Random) -> dict[str, list[Edit]]:
        """Each kind of field gets each of its boundary values once, each in a place drawn afresh."""
        places: dict[str, dict[Value, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
        anatomies = list(self._anatomies.values())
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

    def _score_fault(self, fault: Fault, score: RuleScore, budget: Budget) -> None:
        trial = self._plant(fault)
        if trial is None:
            score.inapplicable += 1
            return
        budget.spend()
        score.planted += 1
        report = trial.judgement.report
        is_undecided = report is not None and any(rule.undecided for rule in report.rules if rule.id == fault.rule.id)
        if is_undecided if fault.undecided else fault.rule.id in trial.new:
            score.caught += 1
        else:
            score.missed.append(fault.name)

    def _score_edit(
        self, edit: Edit, score: FieldScore, rules: dict[str, RuleScore], budget: Budget, replay: str
    ) -> None:
        trial = self._apply(edit)
        budget.spend()
        score.tried += 1
        for rule, severity in trial.new.items():
            rules[rule].values_caught += severity is Severity.ERROR
        if trial.is_rejected:
            score.caught += 1
        elif Severity.WARNING in trial.new.values():
            score.warned += 1
        else:
            score.passed += 1
            score.survivor = score.survivor or Survivor(
                file=self._names[edit.file],
                offset=edit.field.offset,
                was=shown(edit.field.value),
                value=shown(edit.value),
                replay=f"{replay} {edit.name}",
            )

    def _plant(self, fault: Fault) -> Trial | None:
        standard, profile = self.bench.standard, self.bench.options.profile
        draft = deepcopy(self._draft)
        with TemporaryDirectory(prefix="mapcert-") as folder:
            try:
                specimen = Specimen(standard, draft, fault.plant(draft) or Evidence())
                files = files_of(specimen, profile)
                evidence = specimen.write_evidence(Path(folder), profile)
            except (Inapplicable, CannotRun):
                return None
            except Exception as error:
                raise CheckerFailed(self.files, RuntimeError(f"planting {fault.name}: {error!r}")) from error
            if "profile" in evidence:
                evidence["profile"] = load_profile(evidence["profile"])
            return self._try(files, **evidence)

    def _apply(self, edit: Edit) -> Trial:
        name = self._names[edit.file]
        return self._try(self.files | {name: self._anatomies[name].seal(edit.field.put(self.files[name], edit.value))})

    def _try(self, files: Files, **evidence: Any) -> Trial:
        judgement = self.bench.judge(files, **evidence)
        return Trial(files, judgement.new_since(self._before), judgement)


def _in_turns(queues: Iterable[Sequence[T]]) -> Iterator[T]:
    return (item for item in chain.from_iterable(zip_longest(*queues)) if item is not None)
