"""Checks a changed map only as far as it takes to know whether the change is caught."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from tempfile import mkdtemp
from typing import Any, TypeVar

from mapcert.core.delivery import DeliveredFile, Delivery, Memory
from mapcert.core.interface.anatomy import Field
from mapcert.core.report import Severity
from mapcert.core.rule import Rule
from mapcert.core.run import Run
from mapcert.core.violation import Outcome, Undecided, Violation, ViolationSet
from mapcert.fuzz.bench import Bench, Effect, Files, Findings, Judgement, write_files
from mapcert.support.errors import MachineFailed
from mapcert.support.i18n import Text

Part = TypeVar("Part")
Summary = TypeVar("Summary")


class _Caught(BaseException):
    """No reader or rule may take it for a bug of its own."""


@dataclass
class _Known:
    """What the check of the map itself has seen."""

    found: dict[str, Findings] = field(default_factory=lambda: defaultdict(Findings))
    undecided: set[str] = field(default_factory=set)
    subjects: dict[int, object] = field(default_factory=dict)
    summaries: list[tuple[object, object, Any]] = field(default_factory=list)


class _Probing(Run):
    """Keeps no findings, and passes over what it has seen unchanged. Without `known`, it is the map's own check."""

    def __init__(self, *arguments: Any, known: _Known | None = None, until: Rule | None = None) -> None:
        super().__init__(*arguments)
        self.seen, self.new = _Known(), dict[str, Severity]()
        self._known, self._until = known, until

    def check(self, subject: object, task: Text | None = None) -> None:
        if self._known is None:
            self.seen.subjects[id(subject)] = subject
        elif id(subject) in self._known.subjects:
            return
        super().check(subject)

    def apply(self, rules: Sequence[Rule], *arguments: Any) -> None:
        super().apply([rule for rule in rules if rule is self._until] if self._until else rules, *arguments)

    def skip(self, *_arguments: Any) -> None:
        pass

    def map(self, examine: Callable[[Run, Part], Summary], parts: Sequence[Part], task: Text) -> list[Summary]:
        work = (examine.func, examine.args, examine.keywords) if isinstance(examine, partial) else examine
        earlier = self._known.summaries if self._known else []
        summaries = []
        for part in parts:
            same = (summary for other, old, summary in earlier if other == work and old == part)
            summaries += [*same] or [examine(self, part)]
        self.seen.summaries += ((work, part, summary) for part, summary in zip(parts, summaries, strict=True))
        return summaries

    def _record(self, rule: Rule, outcomes: Iterable[Outcome]) -> None:
        for outcome in outcomes:
            if isinstance(outcome, Violation):
                severity = outcome.severity or rule.severity
                self._note(rule, severity, [outcome.fingerprint(severity)])
            elif isinstance(outcome, ViolationSet):
                severity = outcome.severity or rule.severity
                self._note(rule, severity, outcome.fingerprints(severity))
            elif isinstance(outcome, Undecided):
                self.seen.undecided.add(rule.id)

    def _note(self, rule: Rule, severity: Severity, fingerprints: Iterable[int]) -> None:
        for fingerprint in fingerprints:
            own = self.seen.found[rule.id]
            own.fingerprints[fingerprint] += 1
            own.counts[severity] += 1
            if self._known and own.fingerprints[fingerprint] > self._known.found[rule.id].fingerprints[fingerprint]:
                self.new[rule.id] = min(severity, self.new.get(rule.id, severity), key=lambda each: each.rank)
                if rule is self._until or (self._until is None and severity is Severity.ERROR):
                    raise _Caught


class Probe:
    def __init__(self, bench: Bench, files: Files) -> None:
        self._standard, self._options, self._files = bench.standard, replace(bench.options, jobs=1), files
        self._folder, self._memory = Path(mkdtemp(dir=bench.folder.parent)), Memory()
        write_files(files, self._folder / "map")
        self._delivered = {name: self._file("map", name, content) for name, content in files.items()}
        run, rechecker = self._run(self._delivered), self._standard.fuzzing.rechecker
        self._recheck = rechecker(run) if rechecker else None
        if not rechecker:
            self._standard.checker.examine(run)
        self._known, self._memory.is_open = run.seen, False
        self._claim = self._claimed(run)
        self.before = Judgement(None, run.seen.found, frozenset(run.seen.undecided))
        """What the map itself gives."""

    def effect(self, files: Files, changed: Field | None = None, until: Rule | None = None) -> Effect | None:
        """Up to the first new error, or of the rule `until` alone. None where it takes a whole check."""
        if not self._recheck and files.keys() != self._files.keys():
            return None
        different = {name: content for name, content in files.items() if content != self._files.get(name)}
        write_files(different, self._folder / "mutant")
        delivered = {name: self._file("mutant", name, content) for name, content in different.items()}
        whole = {name: delivered.get(name) or self._delivered[name] for name in files}
        run = self._run(whole, known=self._known, until=until)
        try:
            with suppress(_Caught):
                if self._recheck and changed:
                    [file] = delivered.values()
                    self._recheck(run, file, changed)
                elif self._claimed(run) == self._claim:
                    self._standard.checker.examine(run)
                else:
                    return None
        except (MachineFailed, MemoryError, OSError):
            raise
        except Exception:
            # The whole check tells a refusal from a bug.
            return None
        if run.ledger.unread or (until and until.id not in run.new):
            return None
        return Effect(
            run.new, frozenset(run.seen.undecided - self._known.undecided), Severity.ERROR in run.new.values()
        )

    def _file(self, folder: str, name: str, content: bytes) -> DeliveredFile:
        return DeliveredFile(name, self._folder / folder / name, len(content), memory=self._memory)

    def _run(self, files: dict[str, DeliveredFile], **settings: Any) -> _Probing:
        return _Probing(self._standard, Delivery(tuple(files.values())), self._options, self._folder, **settings)

    def _claimed(self, run: Run) -> set[str]:
        if self._recheck:
            return set()
        claim = self._standard.recognise(run.delivery, self._options.profile, True)
        return {file.name for file in (*claim.certain, *claim.possible)}
