"""Puts one map to a reader, and judges its answer by mapcert's own."""

import shutil
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path

from mapcert.core.options import Options
from mapcert.core.report import Report, Severity, Verdict
from mapcert.fuzz.bench import Bench, Files, write_files
from mapcert.fuzz.failures import first_errors
from mapcert.fuzz.readers import values
from mapcert.fuzz.readers.program import Answer, Response
from mapcert.fuzz.readers.request import Request
from mapcert.fuzz.report import Kind
from mapcert.support.choices import Level
from mapcert.support.i18n import Text, current_language, messages

_ = messages(__name__)


class Duty(Enum):
    ACCEPT = auto()
    REJECT = auto()
    EITHER = auto()


@dataclass(frozen=True)
class Mistake:
    kind: Kind
    cause: str
    """Tells it from other mistakes of its kind: a rule, a field or an exit code."""
    message: Text = field(compare=False)
    details: tuple[Text, ...] = field(default=(), compare=False)
    crash_report: str | None = field(default=None, compare=False)


class Examiner:
    def __init__(self, request: Request, scratch: Path) -> None:
        options = Options(profile=request.profile, language=current_language())
        self.bench = Bench(request.standard, options, scratch / "checked")
        self.readings: set[str] = set()
        self.owed: set[str] = set()
        """The fields that the reader has printed for some map, and so owes for all."""
        self.omitted: list[str] = []
        """The fields of the last map that the reader accepted it without printing."""
        self._request, self._program = request, None if request.results else request.program()
        self._basic = {rule.id for rule in request.standard.rules if rule.binds_readers}
        self._stage = scratch / "map"

    def examine(self, files: Files, recorded: Response | None = None) -> tuple[Duty, Mistake | None]:
        report = self.report_on(files)
        response = recorded or (self._program and self._program.run(self.staged(files)))
        assert response
        return self.judge(files, report, response)

    def report_on(self, files: Files) -> Report | None:
        return self.bench.judge(files, alone=self._request.pattern is not None).report

    def staged(self, files: Files) -> Path:
        """What the reader is given. It is laid afresh each time, since a reader may change it."""
        shutil.rmtree(self._stage, ignore_errors=True)
        write_files(files, self._stage)
        return self._stage if self._request.pattern is None else self._stage / next(iter(files))

    def judge(self, files: Files, report: Report | None, response: Response) -> tuple[Duty, Mistake | None]:
        (duty, rules), self.omitted = self._duty(report), []
        return duty, self._mistake(files, report, duty, rules, response)

    def _duty(self, report: Report | None) -> tuple[Duty, list[str]]:
        """With the rules that a reader of this level must enforce, and the map breaks."""
        if report is None:
            return Duty.EITHER, []
        broken = [rule for rule in report.rules if rule.counts.get(Severity.ERROR)]
        binding = [rule.id for rule in broken if self._request.level is Level.FULL or rule.id in self._basic]
        if binding:
            return Duty.REJECT, binding
        if not self._is_sound(report) or report.count(Severity.WARNING) or self.bench.is_foreign(report):
            return Duty.EITHER, []
        self.readings |= {f"{used.id} = {used.option}" for used in report.readings if used.source != "default"}
        return Duty.ACCEPT, []

    def _is_sound(self, report: Report) -> bool:
        """A reader of single files must read a sound one, though that is no whole delivery."""
        undecided = {rule.id for rule in report.rules if rule.undecided}
        if self._request.pattern is not None and undecided and report.verdict is Verdict.INCONCLUSIVE:
            return undecided.issubset(self.bench.standard.fuzzing.partner_rules)
        return report.verdict is Verdict.CONFORMANT

    def _mistake(
        self, files: Files, report: Report | None, duty: Duty, rules: list[str], response: Response
    ) -> Mistake | None:
        said = (_("the reader said: {words}", words=response.complaint),) if response.complaint else ()
        wrongs = first_errors(report, rules) if report else ()
        if response.answer is Answer.HUNG:
            return Mistake(Kind.HANG, "", _("the reader was stopped: {cause}", cause=response.cause), (*said, *wrongs))
        if response.answer is Answer.CRASHED:
            message = _("the reader crashed: {cause}", cause=response.cause)
            summary, text = (response.crash.summary, response.crash.text) if response.crash else ("", None)
            return Mistake(Kind.CRASH, summary or str(response.cause), message, (*said, *wrongs), text)
        if response.answer is Answer.ACCEPTED and duty is Duty.REJECT:
            return Mistake(Kind.ACCEPTED_INVALID, rules[0], _("the reader accepted an invalid map"), wrongs)
        if response.answer is Answer.REJECTED and duty is Duty.ACCEPT:
            return Mistake(Kind.REJECTED_VALID, "", _("the reader rejected a valid map"), said)
        is_sound = report is not None and self._is_sound(report)
        if response.answer is Answer.ACCEPTED and is_sound and self._request.compares_values:
            printed, anatomies = values.printed_values(response.output), self.bench.dissect(files)
            names = {each.name for anatomy in anatomies.values() for each in anatomy.fields}
            self.omitted = sorted(names - printed.keys())
            expected = printed | {name: [] for name in self.omitted if name in self.owed}
            if difference := values.first_difference(expected, anatomies):
                message = _("the reader read a wrong value: {difference}", difference=difference[1])
                return Mistake(Kind.WRONG_VALUE, difference[0], message)
            self.owed.update(printed)
        return None
