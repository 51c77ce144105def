"""One check in progress: a standard's reader offers subjects, and the run puts them to the rules."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import Any, Literal, TypeVar

from mapcert.core.delivery import Delivery, Unread
from mapcert.core.interface.registry import plug_in_origin
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.core.picture import Chart, Figures, Picture
from mapcert.core.reading import Reading, T, describe_option
from mapcert.core.report import Changes, Scope, Severity, Status
from mapcert.core.rule import Rule
from mapcert.core.tally import Tally
from mapcert.core.violation import NotApplicable, NotChecked, Outcome, Undecided, Violation, ViolationSet
from mapcert.support.errors import CannotRun, is_out_of_memory
from mapcert.support.i18n import Text, messages, speaking
from mapcert.support.workers import batches, map_in_order, spare_workers

_ = messages(__name__)

Part = TypeVar("Part")
Summary = TypeVar("Summary")
Source = Literal["default", "detected", "profile"]

# These say that the machine failed, not the rule, so they must never end in a verdict.
FATAL = (CannotRun, MemoryError, OSError)

WORTH_WORKERS = 500
"""Parts. Fewer would not repay a worker that must first import the libraries, as on Windows."""

WORST_FIRST = (Status.FAILED, Status.NOT_CHECKED, Status.PASSED, Status.NOT_APPLICABLE)


@dataclass
class Ledger:
    """All that a run has learnt. A worker sends its own back, to be merged."""

    tallies: dict[str, Tally] = field(default_factory=dict)
    passed: list[str] = field(default_factory=list)
    """On its way back from a worker: the rules whose tallies say only that they applied."""
    clause_statuses: dict[tuple[str, str], Status] = field(default_factory=dict)
    """By rule and clause, where a rule answers for several clauses apart."""
    readings: dict[str, tuple[str | None, Source]] = field(default_factory=dict)
    facts: dict[str, dict[str, str]] = field(default_factory=dict)
    changes: list[Changes] = field(default_factory=list)
    figures: list[Figures] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    picture: Picture = field(default_factory=Picture)
    unread: list[Unread] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    previous_doubts: list[Text] = field(default_factory=list)
    scope: Scope | None = None

    def mark(self, rule: str, clause: str | None, status: Status) -> None:
        if clause is not None:
            earlier = self.clause_statuses.get((rule, clause), status)
            self.clause_statuses[rule, clause] = min(earlier, status, key=WORST_FIRST.index)

    def packed(self) -> "Ledger":
        """Most tallies are empty, and sending them would cost a twentieth of the work."""
        said = {rule: tally for rule, tally in self.tallies.items() if tally.reasons or tally.fingerprints}
        passed = [rule for rule, tally in self.tallies.items() if tally.applied and rule not in said]
        return replace(self, tallies=said, passed=passed)

    def tally(self, rule: str, options: Options) -> Tally:
        tally = self.tallies.get(rule)
        if tally is None:
            tally = self.tallies[rule] = Tally(options.max_findings, keeps_register=options.register)
        return tally

    def merge(self, other: "Ledger", options: Options) -> None:
        for rule in other.passed:
            self.tally(rule, options).applied = True
        for (rule, clause), status in other.clause_statuses.items():
            self.mark(rule, clause, status)
        for rule, tally in other.tallies.items():
            self.tally(rule, options).merge(tally)
        for name, use in other.readings.items():
            if name not in self.readings or self.readings[name][1] == "default":
                self.readings[name] = use
        self.facts |= other.facts
        self.unread += other.unread
        self.left_out += other.left_out
        self.previous_doubts += other.previous_doubts
        self.changes += other.changes
        self.figures += other.figures
        self.charts += other.charts
        self.picture.merge(other.picture)


class Run:
    def __init__(self, standard: Standard, delivery: Delivery, options: Options, scratch: Path) -> None:
        self.standard = standard
        self.delivery = delivery
        self.options = options
        self.scratch = scratch
        """A folder for temporary files, removed when the check ends."""
        self.ledger = Ledger()
        self._chosen: dict[str, Any] = {}

    def check(self, subject: object, task: Text | None = None) -> None:
        """Puts `subject` to every rule that takes its class. With a task, progress is shown rule by rule."""
        kind: type = type(subject)
        self.apply(rules_for(self.standard, kind), subject, task)

    def outcomes(self, subject: object, rule: Rule) -> Iterable[Outcome]:
        return rule.check(subject, self) if rule.takes_run else rule.check(subject)

    def apply(
        self,
        rules: Sequence[Rule],
        subject: object,
        task: Text | None = None,
        ready: Callable[[Rule], Iterable[Outcome]] | None = None,
    ) -> None:
        """`ready` gives a rule's outcomes where they are worked out elsewhere."""
        for done, rule in enumerate(rules, 1):
            try:
                self._record(rule, ready(rule) if ready else self.outcomes(subject, rule))
            except FATAL:
                raise
            except Exception as error:
                self.crashed((rule,), error)
            if task:
                self.progress(task, done, len(rules))

    def skip(self, subjects: type | tuple[type, ...], gap: NotChecked | Text) -> None:
        """Says that subjects of these classes exist, or may, and cannot be offered. A mere reason is a `NotChecked`."""
        gap = gap if isinstance(gap, NotChecked) else NotChecked(gap)
        for subject in subjects if isinstance(subjects, tuple) else (subjects,):
            for rule in rules_for(self.standard, subject):
                self.tally(rule).pass_over(gap)

    def unread(self, name: str, what: Text, remedy: Text) -> None:
        """Says that a part of a claimed file, which may be map data, reaches no rule. The verdict stays open."""
        if self.options.profile.leaves_out(name):
            self.ledger.left_out.append(name)
        else:
            self.ledger.unread.append(Unread(name, str(what), str(remedy)))

    def doubt_previous(self, reason: Text) -> None:
        """Says that the previous release is damaged, or is of another map. The verdict stays open."""
        self.ledger.previous_doubts.append(str(reason))

    def crashed(self, rules: Iterable[Rule], error: Exception) -> None:
        if is_out_of_memory(error):
            raise MemoryError from error
        if self.options.reraise:
            raise error
        reason = _("mapcert itself failed here; please report it: {error}", error=repr(error))
        if origin := plug_in_origin(self.standard.id):
            reason = _("the plug-in {origin} failed here: {error}", origin=origin, error=repr(error))
        for rule in rules:
            self.tally(rule).leave_out(reason, undecided=True)

    def pinned(self, reading: Reading[Any]) -> bool:
        return self.options.profile.pins(self.standard.id, reading)

    def option(self, reading: Reading[T]) -> T:
        """The pinned or default option of a reading, which the report then lists."""
        if reading.name not in self._chosen:
            option = self.options.profile.option(self.standard.id, reading)
            is_set = self.pinned(reading) and option == self.options.profile.asked(self.standard.id, reading)
            source: Source = "profile" if is_set else "default"
            # Another thread may have detected it meanwhile.
            self.ledger.readings.setdefault(reading.name, (describe_option(reading, option), source))
            self._chosen[reading.name] = option
        chosen: T = self._chosen[reading.name]
        return chosen

    def detected(self, reading: Reading[T], option: T) -> None:
        """Records the option that the bytes decided on."""
        self.ledger.readings[reading.name] = (describe_option(reading, option), "detected")

    def settle(self, reading: Reading[T], found: T | None) -> T:
        """The pinned option, else the one that the bytes show, else the default."""
        if found is None or self.pinned(reading):
            return self.options.profile.option(self.standard.id, reading)
        self.detected(reading, found)
        return found

    def describe(self, file: str, facts: Mapping[Text, object]) -> None:
        """Records what a file says of itself, such as its versions."""
        self.ledger.facts.setdefault(file, {}).update({str(name): str(value) for name, value in facts.items()})

    def progress(self, task: Text, done: int, total: int) -> None:
        if self.options.progress:
            self.options.progress(task, done, total)

    def map(self, examine: Callable[["Run", Part], Summary], parts: Sequence[Part], task: Text) -> list[Summary]:
        """Examines independent parts, on workers if asked. `examine`, parts and summaries must pickle.

        A part names its own files: sending the whole delivery with each batch would cost as much as the work.
        """
        options = replace(self.options, progress=None, jobs=1, scheduler=None, previous=None)
        work = partial(_examine_batch, self.standard, options, self.scratch, examine)
        summaries: list[Summary] = []
        spread = self.options
        if spread.may_start_workers and not (spread.jobs or spread.scheduler) and len(parts) >= WORTH_WORKERS:
            spread = replace(spread, jobs=spare_workers())
        for ledger, batch in map_in_order(work, batches(parts), spread):
            self.ledger.merge(ledger, self.options)
            summaries += batch
            self.progress(task, len(summaries), len(parts))
        return summaries

    def tally(self, rule: Rule) -> Tally:
        return self.ledger.tally(rule.id, self.options)

    def _record(self, rule: Rule, outcomes: Iterable[Outcome]) -> None:
        tally = self.ledger.tallies.get(rule.id) or self.tally(rule)
        checked = left_out = False
        for outcome in outcomes:
            # By far the commonest.
            if isinstance(outcome, NotApplicable):
                if outcome.clause:
                    self.ledger.mark(rule.id, outcome.clause, Status.NOT_APPLICABLE)
                left_out = True
            elif isinstance(outcome, Violation):
                tally.add(rule, outcome, self.options.exemptions)
                if (outcome.severity or rule.severity) is not Severity.NOTE:
                    self._fail(rule, outcome.clause)
                checked = True
            elif isinstance(outcome, ViolationSet):
                before = len(tally.fingerprints)
                tally.add_set(rule, outcome, self.options.exemptions)
                if len(tally.fingerprints) > before and (outcome.severity or rule.severity) is not Severity.NOTE:
                    self._fail(rule, outcome.clause)
                else:
                    self.ledger.mark(rule.id, outcome.clause, Status.PASSED)
                checked = True
            elif isinstance(outcome, Undecided):
                tally.leave_out(outcome.reason, undecided=True)
                checked = True
            elif isinstance(outcome, NotChecked):
                tally.pass_over(outcome)
                self.ledger.mark(rule.id, outcome.clause, Status.NOT_CHECKED)
            else:
                raise TypeError(f"{rule.id} yielded {outcome!r}")
        if not tally.applied and (checked or not left_out):
            tally.applied = True
            for reading in rule.readings:
                self.option(reading)

    def _fail(self, rule: Rule, clause: str | None) -> None:
        """A failure counts for the clause that it names, or else for all of the rule's."""
        for failed in (clause,) if clause else (rule.clause, *rule.also):
            self.ledger.mark(rule.id, failed, Status.FAILED)


@cache
def rules_for(standard: Standard, subject: type) -> tuple[Rule, ...]:
    return tuple(rule for rule in standard.rules if issubclass(subject, rule.subject))


def _examine_batch(
    standard: Standard,
    options: Options,
    scratch: Path,
    examine: Callable[[Run, Part], Summary],
    parts: Sequence[Part],
) -> tuple[Ledger, list[Summary]]:
    run = Run(standard, Delivery(()), options, scratch)
    with speaking(options.language):
        summaries = [examine(run, part) for part in parts]
    return run.ledger.packed(), summaries
