"""`mapcert fuzz`: the parts of a run over someone's map."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from mapcert.core.delivery import Delivery
from mapcert.core.interface.standard import Standard
from mapcert.core.interface.terrain import Terrain
from mapcert.core.options import Options
from mapcert.core.report import Input, Severity, Verdict
from mapcert.core.runner import run_standard, summarise
from mapcert.fuzz import guided, journeys
from mapcert.fuzz.bench import CheckerFailed, Files
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.failures import checker_failure, first_errors
from mapcert.fuzz.keeping import Keeper
from mapcert.fuzz.mutation import Mutation
from mapcert.fuzz.properties import Breach
from mapcert.fuzz.report import Failure, FuzzReport, Kind
from mapcert.fuzz.subject import Subject, explore_on_workers
from mapcert.support.choices import Part
from mapcert.support.errors import CannotRun, MachineFailed
from mapcert.support.i18n import Text, messages
from mapcert.support.shell import command
from mapcert.support.workers import keep_workers, stream_in_order

_ = messages(__name__)

JOURNEY = "journey:"


DEFAULT_SECONDS, GRACE_SECONDS = 60, 120
_WEIGHTS = {Part.JOURNEYS: 1, Part.MUTATION: 2, Part.GUIDED: 1}
_TASKS = {Part.JOURNEYS: _("Journeys"), Part.MUTATION: _("Mutation"), Part.GUIDED: _("Coverage-guided run")}


@dataclass(kw_only=True)
class Campaign:
    standard: Standard
    delivery: Delivery
    paths: Sequence[Path]
    options: Options
    seed: int
    keeper: Keeper
    scratch: Path
    _failures: list[Failure] = field(default_factory=list)
    _not_run: list[Text] = field(default_factory=list)
    _results: dict[str, Any] = field(default_factory=dict)
    _undecided: bool = False
    _overtime: float = 0
    """The seconds of the parts that wait, which the present one may take to do what it must."""
    _grace: float = 0

    def run(self, parts: Collection[Part], seconds: float | None, runs: int | None) -> FuzzReport:
        """Without `seconds`, a slow machine gets more time for the first mutant of each field."""
        self._grace = 0 if seconds else GRACE_SECONDS
        with keep_workers(self.options, shared=[self.scratch, *(file.path for file in self.delivery.files[:1])]):
            self._run_parts(parts, seconds or DEFAULT_SECONDS, runs)
        return self._report()

    def _run_parts(self, parts: Collection[Part], seconds: float, runs: int | None) -> None:
        """What time a part leaves goes to those after it."""
        whole, asked = Budget(seconds=seconds), parts
        if Part.CHECK in parts:
            self._check()
        if Part.GUIDED in parts and not self.options.scheduler and not guided.has_atheris():
            self._not_run.append(guided.NO_ATHERIS)
            parts = set(parts) - {Part.GUIDED}
        waiting = [part for part in _WEIGHTS if part in parts]
        steps = {Part.JOURNEYS: self._travel, Part.MUTATION: self._mutate, Part.GUIDED: self._explore}
        for index, part in enumerate(waiting):
            share = _WEIGHTS[part] / sum(_WEIGHTS[later] for later in waiting[index:])
            left = max(seconds - whole.elapsed, 1)
            self._overtime = left * (1 - share)
            try:
                steps[part](Budget(_TASKS[part], left * share, runs, self.options.progress))
            except MachineFailed:
                raise
            except CannotRun as error:
                self._not_run.append(_("{part} did not run: {cause}", part=_TASKS[part], cause=error))
                self._undecided = True
        self._undecided |= not self._results and Part.CHECK not in parts
        if left_out := [part for part in Part if part not in asked]:
            self._not_run.append(_("Left out by --only: {parts}.", parts=", ".join(left_out)))

    def replay(self, name: str) -> FuzzReport:
        """A journey fails the run if it still breaks a property. A mutant is saved, and judged as a map."""
        if name.startswith(JOURNEY):
            terrain = self._terrain()
            if breach := journeys.replay(terrain, name.removeprefix(JOURNEY).split(",")):
                self._fail_journey(terrain, breach)
            self._not_run.append(_("Only one journey was replayed."))
            return self._report()
        try:
            trial = self._subject.mutants().trial(name)
        except CheckerFailed as crash:
            self._fail_checker(str(crash), crash.files)
        else:
            if trial is None:
                raise CannotRun(_("This map has nothing to plant {name} in.", name=name))
            files, effect = trial
            saved = self.keeper.keep("mutant", files)
            self._not_run.append(_("Only one mutant was replayed. It is saved in {path}.", path=saved))
            if effect.is_rejected:
                rules = ", ".join(rule for rule, severity in effect.new.items() if severity is Severity.ERROR)
                message = _("The mutant is caught: {rules}", rules=rules or _("it is no map any more"))
                again = command(["mapcert", "check", saved, *self._settings])
                self._failures.append(
                    Failure(kind=Kind.NON_CONFORMANT, message=message, saved=str(saved), replay=again)
                )
        return self._report()

    @property
    def _settings(self) -> list[object]:
        profile = self.options.profile.path
        return ["--standard", self.standard.id, *(["--profile", profile] if profile else [])]

    @property
    def _replay_command(self) -> list[object]:
        return ["mapcert", "fuzz", *self.paths, *self._settings, "--replay"]

    @cached_property
    def _subject(self) -> Subject:
        options = replace(self.options, progress=None, jobs=1, scheduler=None)
        return Subject(
            self.standard, self.delivery, options if self.options.has_workers else self.options, self.scratch
        )

    def _check(self) -> None:
        report = summarise(run_standard(self.standard, self.delivery, replace(self.options, progress=None)))
        if report.verdict is Verdict.INCONCLUSIVE:
            self._undecided = True
            self._not_run.append(_("The check of the map itself is inconclusive; mapcert check says why."))
        elif report.verdict is Verdict.NON_CONFORMANT:
            self._failures.append(
                Failure(
                    kind=Kind.NON_CONFORMANT,
                    message=_("The map itself breaks the standard. Errors: {count:,}.", count=report.count("error")),
                    details=first_errors(report),
                    replay=command(["mapcert", "check", *self.paths, *self._settings]),
                )
            )

    def _terrain(self) -> Terrain:
        if self.standard.fuzzing.terrain is None:
            raise CannotRun(_("{standard} defines no journeys.", standard=self.standard.designation))
        return self.standard.fuzzing.terrain(self.delivery, self.options.profile)

    def _travel(self, budget: Budget) -> None:
        terrain = self._terrain()
        if not terrain.starts:
            self._not_run.append(_("No journey was made: the delivery holds nothing to travel along."))
            return
        # Legs left untravelled would leave the verdict open.
        budget.seconds += self._overtime
        explorer = journeys.Explorer(terrain, self.seed, budget)
        result = self._results["journeys"] = explorer.explore()
        if (left := result.legs - result.legs_travelled) and not explorer.breaches:
            self._not_run.append(_("Legs left untravelled: {count:,}. --seconds gives more time.", count=left))
            self._undecided = True
        for breach in explorer.breaches.values():
            self._fail_journey(terrain, breach)

    def _fail_journey(self, terrain: Terrain, breach: Breach) -> None:
        legs = [terrain.title(key) for key in breach.journey]
        self._failures.append(
            Failure(
                kind=Kind.JOURNEY,
                property=breach.broken,
                message=_("{leg}: {reason}", leg=legs[-1], reason=breach.reason),
                details=tuple(_("coming from {leg}", leg=leg) for leg in reversed(legs[:-1])),
                replay=command([*self._replay_command, JOURNEY + ",".join(breach.journey)]),
            )
        )

    def _mutate(self, budget: Budget) -> None:
        on_workers = partial(stream_in_order, self._subject.attempt, options=self.options)
        mutation = Mutation(self._subject.mutants(), on_workers if self.options.has_workers else None)
        overtime = self._overtime + self._grace
        self._results["mutation"] = mutation.run(self.seed, budget, command(self._replay_command), overtime)
        for crash in mutation.crashes.values():
            self._fail_checker(crash.cause, crash.files)

    def _explore(self, budget: Budget) -> None:
        self.options.limits.enforce(
            "memory-file-size", sum(file.size for file in self.delivery.files), _("The delivery")
        )
        if self.options.has_workers:
            found = explore_on_workers(self._subject, budget, self.seed, self.options)
        else:
            found = list(filter(None, [self._subject.explore(budget, self.seed)]))
        if not found:
            self._not_run.append(guided.NO_ATHERIS)
            return
        furthest = max((each.result for each in found), key=lambda result: result.edges)
        self._results["guided"] = replace(furthest, runs=sum(each.result.runs for each in found))
        for crash in {str(crash.cause): crash for each in found for crash in each.crashes}.values():
            self._fail_checker(crash.cause, self._subject.files() | {crash.variation.file: crash.variation.content})

    def _fail_checker(self, cause: Text, files: Files) -> None:
        self._failures.append(checker_failure(cause, files, self.keeper, self._settings))

    def _report(self) -> FuzzReport:
        return FuzzReport(
            command="fuzz",
            standard=self.standard.id,
            standard_designation=self.standard.designation,
            subject=", ".join(map(str, self.paths)),
            profile=self.options.profile.name,
            inputs=tuple(Input(name=file.name, size=file.size, sha256=file.sha256()) for file in self.delivery.files),
            seed=self.seed,
            failures=tuple(self._failures),
            not_run=tuple(self._not_run),
            undecided=self._undecided,
            **self._results,
        )
