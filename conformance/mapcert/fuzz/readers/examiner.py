"""Puts one map to a reader, and judges its answer by mapcert's own."""

import shutil
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path

from mapcert.core.options import Options
from mapcert.core.reading import describe_option
from mapcert.core.report import Report, Severity, Verdict
from mapcert.core.rule import Topic
from mapcert.fuzz.bench import Bench, Files, write_files
from mapcert.fuzz.failures import first_errors
from mapcert.fuzz.readers import values
from mapcert.fuzz.readers.program import Answer, Response
from mapcert.fuzz.readers.request import Request
from mapcert.fuzz.report import Kind
from mapcert.support.choices import Level
from mapcert.support.i18n import Text, current_language, messages

_ = messages(__name__)

BASIC_TOPICS = (Topic.STRUCTURE, Topic.RANGE, Topic.OFFSET, Topic.CRC)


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


class Examiner:
    def __init__(self, request: Request, scratch: Path) -> None:
        options = Options(profile=request.profile, language=current_language())
        self.bench = Bench(request.standard, options, scratch / "checked")
        self.fields_compared: set[str] = set()
        self.readings: set[str] = set()
        self._request, self._program = request, request.program()
        self._stage = scratch / "map"

    def examine(self, files: Files) -> tuple[Duty, Mistake | None]:
        alone = self._request.pattern is not None
        report = self.bench.judge(files, alone=alone).report
        duty, rules = self._duty(report)
        # Laid afresh each time, since a reader may change what it is given.
        shutil.rmtree(self._stage, ignore_errors=True)
        write_files(files, self._stage)
        response = self._program.run(self._stage / next(iter(files)) if alone else self._stage)
        return duty, self._mistake(files, report, duty, rules, response)

    def _duty(self, report: Report | None) -> tuple[Duty, list[str]]:
        """With the rules that a reader of this level must enforce, and the map breaks."""
        if report is None:
            return Duty.EITHER, []
        broken = [rule for rule in report.rules if rule.counts.get(Severity.ERROR)]
        binding = [rule.id for rule in broken if self._request.level is Level.FULL or rule.topic in BASIC_TOPICS]
        if binding:
            return Duty.REJECT, binding
        if not self._is_sound(report) or report.count(Severity.WARNING) or self._is_foreign(report):
            return Duty.EITHER, []
        self.readings |= {f"{used.id} = {used.option}" for used in report.readings if used.source != "default"}
        return Duty.ACCEPT, []

    def _is_sound(self, report: Report) -> bool:
        """A reader of single files must read a sound one, though that is no whole delivery."""
        undecided = {rule.id for rule in report.rules if rule.undecided}
        if self._request.pattern is not None and undecided and report.verdict is Verdict.INCONCLUSIVE:
            return undecided.issubset(self.bench.standard.fuzzing.partner_rules)
        return report.verdict is Verdict.CONFORMANT

    def _is_foreign(self, report: Report) -> bool:
        """The map uses a variant that mapcert detects, and that a reader need not know unless the profile names it."""
        standard = self.bench.standard
        defaults = {f"{standard.id}.{each.name}": describe_option(each, each.default) for each in standard.readings}
        return any(
            used.source == "detected" and defaults[used.id] not in (used.option, "auto") for used in report.readings
        )

    def _mistake(
        self, files: Files, report: Report | None, duty: Duty, rules: list[str], response: Response
    ) -> Mistake | None:
        said = (_("the reader said: {words}", words=response.complaint),) if response.complaint else ()
        wrongs = first_errors(report, rules) if report else ()
        if response.answer is Answer.HUNG:
            return Mistake(Kind.HANG, "", _("the reader was stopped: {cause}", cause=response.cause), (*said, *wrongs))
        if response.answer is Answer.CRASHED:
            message = _("the reader crashed: {cause}", cause=response.cause)
            return Mistake(Kind.CRASH, str(response.cause), message, (*said, *wrongs))
        if response.answer is Answer.ACCEPTED and duty is Duty.REJECT:
            return Mistake(Kind.ACCEPTED_INVALID, rules[0], _("the reader accepted an invalid map"), wrongs)
        if response.answer is Answer.REJECTED and duty is Duty.ACCEPT:
            return Mistake(Kind.REJECTED_VALID, "", _("the reader rejected a valid map"), said)
        is_sound = report is not None and self._is_sound(report)
        if response.answer is Answer.ACCEPTED and is_sound and self._request.compares_values:
            printed = values.printed_values(response.output)
            if difference := values.first_difference(printed, self.bench.dissect(files)):
                message = _("the reader read a wrong value: {difference}", difference=difference[1])
                return Mistake(Kind.WRONG_VALUE, difference[0], message)
            self.fields_compared.update(printed)
        return None
