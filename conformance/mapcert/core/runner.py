"""Runs a standard over a delivery, and sums up in a report."""

import base64
import os
import sys
from array import array
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.delivery import Delivery, Unread
from mapcert.core.delivery_rules import Account
from mapcert.core.exemptions import EXTENT, SINGLE
from mapcert.core.hiding import shut_gate_over_hidden
from mapcert.core.interface.registry import blaming
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.core.qualifications import loosenings, qualifications
from mapcert.core.report import (
    BaselineUse,
    ClauseResult,
    Coverage,
    Input,
    ReadingUsed,
    Report,
    RuleResult,
    Severity,
    Status,
    Verdict,
    WaiverUse,
)
from mapcert.core.rule import Clause, Rule
from mapcert.core.run import FATAL, WORST_FIRST, Run
from mapcert.core.tally import Tally
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages, speaking
from mapcert.support.versions import mapcert_version
from mapcert.support.workers import keep_workers

_ = messages(__name__)

ClauseStatuses = Mapping[tuple[str, str], Status]


def run_standard(standard: Standard, delivery: Delivery, options: Options) -> Run:
    with speaking(options.language), TemporaryDirectory(prefix="mapcert-") as scratch:
        _refuse_foreign_baseline(standard, options)
        run = Run(standard, delivery, _with_baseline_placed(delivery, options), Path(scratch))
        # Loaded before any worker is forked, so that none need import them.
        with blaming(standard.id):
            rules = standard.rules
        try:
            with keep_workers(options, shared=[run.scratch, *(file.path for file in delivery.files[:1])]):
                standard.checker.examine(run)
        except FATAL:
            raise
        except Exception as error:
            run.crashed(rules, error)
        run.check(_account(run))
        shut_gate_over_hidden(run)
        return run


def summarise(run: Run) -> Report:
    standard, ledger = run.standard, run.ledger
    with speaking(run.options.language):
        rules = {rule.id: _rule_result(rule, run.tally(rule)) for rule in standard.rules}
        apart = _judged_apart(rules, ledger.clause_statuses)
        left_out = tuple(sorted({*run.delivery.left_out, *ledger.left_out}))
        loosened = tuple(loosenings(standard, run.options.profile))
        return Report(
            mapcert_version=mapcert_version(),
            created=report_time().strftime("%Y-%m-%dT%H:%M:%SZ"),
            language=run.options.language,
            verdict=_verdict(standard, list(rules.values())),
            standard=standard.id,
            standard_designation=standard.designation,
            standard_title=str(standard.title),
            profile=run.options.profile.label,
            inputs=tuple(_inputs(run)),
            ignored=run.delivery.ignored,
            unread=tuple(Unread(each.name, str(each.what), str(each.remedy)) for each in _unread(run)),
            left_out=left_out,
            scope=ledger.scope,
            loosened=loosened,
            qualifications=tuple(map(str, qualifications(ledger.scope, left_out, loosened))),
            readings=tuple(_readings(run)),
            clauses=tuple(
                _clause_result(clause, [rules[rule.id] for rule in standard.rules_of(clause)], apart)
                for clause in standard.clauses
            ),
            rules=tuple(rules.values()),
            findings=tuple(finding for rule in standard.rules for finding in run.tally(rule).findings),
            changes=tuple(ledger.changes),
            figures=tuple(ledger.figures),
            baseline=_baseline_use(run),
            waivers=tuple(_waiver_uses(run)),
            charts=tuple(ledger.charts),
            picture=ledger.picture if ledger.picture.shapes else None,
            glossary=standard.glossary,
            roots=run.delivery.roots,
            origins=run.delivery.origins,
            register=tuple(each for rule in standard.rules for each in run.tally(rule).register),
        )


def report_time() -> datetime:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now(UTC)
    except (ValueError, OverflowError, OSError) as error:
        raise CannotRun(_("SOURCE_DATE_EPOCH must be a whole number of seconds.")) from error


def _refuse_foreign_baseline(standard: Standard, options: Options) -> None:
    baseline = options.exemptions.baseline
    if baseline and baseline.standard != standard.id:
        raise CannotRun(
            _(
                "The baseline {name} is a report under {theirs}; this delivery is checked under {ours}.",
                name=baseline.source.name,
                theirs=baseline.standard,
                ours=standard.id,
            )
        )


def _with_baseline_placed(delivery: Delivery, options: Options) -> Options:
    baseline = options.exemptions.baseline
    if baseline is None:
        return options
    is_same = baseline.judged == {file.sha256() for file in (*delivery.files, *options.evidence_files)}
    exemptions = replace(options.exemptions, baseline=replace(baseline, is_of_these_files=is_same))
    return replace(options, exemptions=exemptions)


def _unread(run: Run) -> list[Unread]:
    return sorted({*run.delivery.unread, *run.ledger.unread}, key=lambda each: (each.name, str(each.what)))


def _account(run: Run) -> Account:
    options, setting = run.options, run.standard.required_evidence
    given = {"survey": options.surveys, "design-table": options.design_tables, "previous": options.previous}
    required = run.option(setting) if run.pinned(setting) else setting.default
    lost = (
        _("{name} of the previous release was not read: {what}.", name=each.name, what=each.what)
        for each in (options.previous.unread if options.previous else ())
    )
    return Account(
        unread=_unread(run),
        required=required,
        given=[kind for kind, files in given.items() if files],
        previous_doubts=[*lost, *run.ledger.previous_doubts],
    )


def _verdict(standard: Standard, rules: Sequence[RuleResult]) -> Verdict:
    if any(rule.counts.get(Severity.ERROR) for rule in rules):
        return Verdict.NON_CONFORMANT
    own = {rule.id for rule in standard.checker.rules}
    nothing_checked = not any(rule.id in own and rule.status in (Status.PASSED, Status.FAILED) for rule in rules)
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
        extents=_packed_extents(tally) if tally.extents else None,
    )


def _packed_extents(tally: Tally) -> str:
    extents = (tally.extents.get(index, SINGLE) for index in range(len(tally.fingerprints)))
    return base64.b64encode(b"".join(EXTENT.pack(abs(size), things) for size, things in extents)).decode()


def _judged_apart(rules: Mapping[str, RuleResult], marks: ClauseStatuses) -> ClauseStatuses:
    """A rule that is not checked, without saying for which clause, is so for all of them."""
    explained = {id_ for (id_, _clause), status in marks.items() if status is rules[id_].status}
    return {key: status for key, status in marks.items() if key[0] in explained and not rules[key[0]].undecided}


def _where_unmarked(rule: RuleResult) -> Status:
    """Every failure marks its clauses, so a rule did not fail for a clause without a mark."""
    if rule.status is not Status.FAILED or rule.undecided:
        return rule.status
    return Status.NOT_CHECKED if rule.not_checked else Status.PASSED


def _clause_result(clause: Clause, rules: Sequence[RuleResult], apart: ClauseStatuses) -> ClauseResult:
    here = {rule.id: apart.get((rule.id, clause.id), _where_unmarked(rule)) for rule in rules}
    statuses = set(here.values())
    if clause.coverage is not Coverage.RULES and not rules:
        statuses.add(Status.NOT_CHECKED)
    return ClauseResult(
        id=clause.id,
        title=str(clause.title),
        coverage=clause.coverage,
        status=min(statuses, key=WORST_FIRST.index, default=Status.NOT_APPLICABLE),
        rules=tuple(rule.id for rule in rules),
        reason=str(clause.reason) if clause.reason else None,
        rule_statuses={rule.id: here[rule.id] for rule in rules if here[rule.id] is not rule.status},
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
    for file in options.evidence_files:
        yield Input(name=file.name, size=file.size, sha256=file.sha256(), role="evidence")
    if options.profile.source:
        yield options.profile.source
    if options.exemptions.baseline:
        yield options.exemptions.baseline.source
    if options.exemptions.waivers_source:
        yield options.exemptions.waivers_source


def _baseline_use(run: Run) -> BaselineUse | None:
    baseline, tallies = run.options.exemptions.baseline, run.ledger.tallies
    if baseline is None:
        return None
    gone = (
        known.fingerprints - Counter(tallies[rule].fingerprints if rule in tallies else ())
        for rule, known in baseline.rules.items()
    )
    return BaselineUse(
        created=baseline.created,
        known=sum(tally.in_baseline for tally in tallies.values()),
        new=sum(tally.open_counts.total() for tally in tallies.values()),
        gone=sum(fingerprints.total() for fingerprints in gone),
    )


def _waiver_uses(run: Run) -> Iterator[WaiverUse]:
    for waiver in run.options.exemptions.waivers:
        tally = run.ledger.tallies.get(waiver.rule)
        count = tally.waivers_used[waiver] if tally else 0
        yield WaiverUse(
            rule=waiver.rule,
            object=waiver.object,
            file=waiver.file,
            reason=waiver.reason,
            expiry=waiver.expiry.isoformat(),
            state="expired" if waiver.expired else "applied" if count else "stale",
            count=count,
            accepts_unchecked=waiver.accepts_unchecked,
        )
