"""Runs a standard over a delivery, and sums up in a report."""

import base64
import os
import sys
from array import array
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.errors import CannotRun
from mapcert.core.i18n import messages, speaking
from mapcert.core.options import Options
from mapcert.core.report import (
    ClauseResult,
    Coverage,
    Input,
    ReadingUsed,
    Report,
    RuleResult,
    Severity,
    Status,
    Verdict,
)
from mapcert.core.rule import Clause, Rule
from mapcert.core.run import FATAL, Run
from mapcert.core.standard import Standard
from mapcert.core.tally import Tally

_ = messages(__name__)


def run_standard(standard: Standard, delivery: Delivery, options: Options) -> Run:
    with speaking(options.language), TemporaryDirectory(prefix="mapcert-") as scratch:
        run = Run(standard, delivery, options, Path(scratch))
        try:
            standard.room("reader").examine(run)
        except FATAL:
            raise
        except Exception as error:
            run.crashed(standard.rules, error)
        return run


def summarise(run: Run) -> Report:
    standard, ledger = run.standard, run.ledger
    with speaking(run.options.language):
        rules = {rule.id: _rule_result(rule, run.tally(rule)) for rule in standard.rules}
        return Report(
            mapcert_version=mapcert_version(),
            created=_now(),
            language=run.options.language,
            verdict=_verdict(list(rules.values())),
            standard=standard.id,
            standard_designation=standard.designation,
            standard_title=str(standard.title),
            profile=run.options.profile.name,
            inputs=tuple(_inputs(run)),
            ignored=run.delivery.ignored,
            readings=tuple(_readings(run)),
            clauses=tuple(
                _clause_result(clause, [rules[rule.id] for rule in standard.rules_of(clause)])
                for clause in standard.clauses
            ),
            rules=tuple(rules.values()),
            findings=tuple(finding for rule in standard.rules for finding in run.tally(rule).findings),
            changes=tuple(ledger.changes),
            figures=tuple(ledger.figures),
            charts=tuple(ledger.charts),
            picture=ledger.picture if ledger.picture.shapes else None,
        )


@cache
def mapcert_version() -> str:
    return version("mapcert")


def _verdict(rules: Sequence[RuleResult]) -> Verdict:
    if any(rule.counts.get(Severity.ERROR) for rule in rules):
        return Verdict.NON_CONFORMANT
    nothing_checked = not any(rule.status in (Status.PASSED, Status.FAILED) for rule in rules)
    return Verdict.INCONCLUSIVE if nothing_checked or any(rule.undecided for rule in rules) else Verdict.CONFORMANT


def _rule_result(rule: Rule, tally: Tally) -> RuleResult:
    fingerprints = array("Q", tally.fingerprints)
    if sys.byteorder == "big":
        fingerprints.byteswap()
    return RuleResult(
        id=rule.id,
        clause=rule.clause,
        topic=rule.topic.value,
        severity=rule.severity,
        title=str(rule.title),
        explanation=str(rule.explanation),
        cure=str(rule.cure),
        status=tally.status,
        count=len(fingerprints),
        counts={severity: tally.counts[severity] for severity in Severity if tally.counts[severity]},
        open_counts={severity: tally.open_counts[severity] for severity in Severity if tally.open_counts[severity]},
        not_checked=(*tally.reasons, *([str(_("and more of the kind"))] if tally.further_reasons else [])),
        undecided=tally.undecided,
        fingerprints=base64.b64encode(fingerprints.tobytes()).decode(),
    )


def _clause_result(clause: Clause, rules: Sequence[RuleResult]) -> ClauseResult:
    statuses = {rule.status for rule in rules}
    if clause.coverage is not Coverage.RULES and not rules:
        statuses.add(Status.NOT_CHECKED)
    by_weight = (Status.FAILED, Status.NOT_CHECKED, Status.PASSED)
    return ClauseResult(
        id=clause.id,
        title=str(clause.title),
        coverage=clause.coverage,
        status=next((status for status in by_weight if status in statuses), Status.NOT_APPLICABLE),
        rules=tuple(rule.id for rule in rules),
        reason=str(clause.reason) if clause.reason else None,
    )


def _readings(run: Run) -> Iterator[ReadingUsed]:
    for reading in run.standard.readings:
        if reading.name in run.ledger.readings:
            option, source = run.ledger.readings[reading.name]
            yield ReadingUsed(
                id=f"{run.standard.id}.{reading.name}",
                clause=reading.clause,
                title=str(reading.title),
                reason=str(reading.reason),
                option=option,
                source=source,
            )


def _inputs(run: Run) -> Iterator[Input]:
    options = run.options
    for file in run.delivery.files:
        yield Input(name=file.name, size=file.size, sha256=file.sha256(), facts=run.ledger.facts.get(file.name, {}))
    for file in options.previous.files if options.previous else ():
        yield Input(name=file.name, size=file.size, sha256=file.sha256(), role="previous")
    for path in (*options.surveys, *options.design_tables):
        yield _outside_input(path, "evidence")
    if options.profile.path:
        yield _outside_input(options.profile.path, "profile")


def _outside_input(path: Path, role: Literal["evidence", "profile"]) -> Input:
    file = DeliveredFile(path.name, path, path.stat().st_size)
    return Input(name=file.name, size=file.size, sha256=file.sha256(), role=role)


def _now() -> str:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        moment = datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now(UTC)
    except (ValueError, OverflowError, OSError) as error:
        raise CannotRun(_("SOURCE_DATE_EPOCH must be a whole number of seconds.")) from error
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")
