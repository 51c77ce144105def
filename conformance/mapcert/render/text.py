"""The report for a terminal: findings first, and the verdict last, where the eye ends up."""

from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath

from mapcert.core.report import Finding, Location, Report, RuleResult, Severity
from mapcert.render.coverage import standings
from mapcert.render.escaping import clipped, printable
from mapcert.render.labels import CHANGES, EXEMPTIONS, SEVERITIES, VERDICTS, counted, series
from mapcert.render.scope import findings_by_rule, gaps, open_clauses, rules_with_findings
from mapcert.support.i18n import Text, messages, speaking
from mapcert.support.notation import in_words

_ = messages(__name__)

MAX_MESSAGE = 1000
MAX_EXPECTED = 120
MAX_NAMES = 6
MAX_GAPS = 12


def render_text(report: Report) -> str:
    with speaking(report.language):
        parts = (_findings, _changes, _figures, _scope, _gate, _summary)
        blocks = ("".join(f"{printable(str(line))}\n" for line in part(report)) for part in parts)
        return "\n".join(filter(None, blocks))


def place(location: Location) -> str:
    """`101.1 @0x00e4`, `wells.txt:12`, or a file with its table, row and column."""
    text = location.file if location.line is None else f"{location.file}:{location.line}"
    if location.table and location.table.casefold() != PurePosixPath(location.file).stem.casefold():
        text += f" {location.table}"
    if location.row is not None:
        text += f" {_('row {number}', number=location.row)}"
    if location.column:
        text += f" {location.column}"
    return text if location.offset is None else f"{text} @{location.offset:#06x}"


def finding_lines(rule: RuleResult, findings: Sequence[Finding]) -> Iterator[str]:
    for finding in findings:
        exemption = f"  ({EXEMPTIONS[finding.exemption]})" if finding.exemption else ""
        message = clipped(finding.message, MAX_MESSAGE)
        if finding.expected is not None and (expected := in_words(finding.expected, finding.unit)) not in message:
            message = str(_("{message} (expected: {value})", message=message, value=clipped(expected, MAX_EXPECTED)))
        yield f"{SEVERITIES[finding.severity]}  {place(finding)}  {message}  [{finding.clause} {rule.id}]{exemption}"
        if finding.related:
            yield f"    {_('see also {places}', places=series(map(place, finding.related), MAX_NAMES))}"
    if rule.count > len(findings):
        yield f"    {capped(rule, len(findings))}"


def capped(rule: RuleResult, listed: int) -> Text:
    return _(
        "{rule} has {count:,} findings, of which {listed:,} are listed. --max-findings lists more.",
        rule=rule.id,
        count=rule.count,
        listed=listed,
    )


def idle_waivers(report: Report) -> Iterator[str]:
    for waiver in report.waivers:
        name = printable(" ".join(filter(None, (waiver.rule, waiver.file, waiver.object))))
        if waiver.state == "expired":
            yield str(_("Expired waiver: {name} ended on {date}, and exempts nothing.", name=name, date=waiver.expiry))
        elif waiver.state == "stale":
            yield str(_("Stale waiver: {name} matches no finding.", name=name))


def gate_note(report: Report) -> Text | None:
    """Why the exit code is not the one that goes with the verdict."""
    code, errors = report.exit_code(), report.count(Severity.ERROR)
    if code == 1 and not any(rule.failing(Severity.ERROR) for rule in report.rules):
        return _("Exit code 1: warnings fail this run (--fail-on warning). The verdict stands.")
    if code == 3 and errors:
        return _("Exit code 3: every error is exempt, but some rules could not be decided.")
    if code == 0 and errors:
        return _("Exit code 0: every error is in the baseline or waived. The verdict stands.")
    return None


def _findings(report: Report) -> Iterator[Text]:
    findings = findings_by_rule(report)
    for rule in rules_with_findings(report):
        yield from finding_lines(rule, findings[rule.id])
    if report.findings:
        yield _("`mapcert explain RULE` says how to mend what a rule finds.")


def _changes(report: Report) -> Iterator[Text]:
    changed = [changes for changes in report.changes if changes.added or changes.removed or changes.changed]
    if changed:
        yield _("Since the previous release:")
    elif report.changes:
        yield _("No object differs from the previous release.")
    for changes in changed:
        counts = {"added": changes.added, "removed": changes.removed, "changed": changes.changed}
        summary = _("{added:,} added, {removed:,} removed, {changed:,} changed", **counts)
        yield f"  {changes.container}  {summary}"
        for change in changes.listed:
            fields = series(map(report.glossary.change, change.fields), MAX_NAMES)
            yield f"    {CHANGES[change.what]}  {report.glossary.object(change.object)}  {fields}".rstrip()
        if unlisted := sum(counts.values()) - len(changes.listed):
            yield f"    {_('and {count:,} more', count=unlisted)}"


def _figures(report: Report) -> Iterator[Text]:
    for figures in report.figures:
        yield figures.title
        for row in (figures.headings, *figures.rows):
            yield "  " + " | ".join(map(str, row))


def _scope(report: Report) -> Iterator[Text]:
    found, clauses = gaps(report), open_clauses(report)
    if found or clauses:
        yield _("Not checked:")
    for gap in found[:MAX_GAPS]:
        mark = f"{_('undecided')}  " if gap.undecided else ""
        yield f"  {mark}{clipped(gap.reason, MAX_MESSAGE)}  [{series((rule.id for rule in gap.rules), 2)}]"
    if len(found) > MAX_GAPS:
        yield f"  {_('and {count:,} more', count=len(found) - MAX_GAPS)}"
    if clauses:
        names = series((clause.id for clause in clauses), 2 * MAX_NAMES)
        command = f"mapcert rules {report.standard}"
        yield f"  {_('all or part of clauses {names}; `{command}` says why', names=names, command=command)}"
    if report.ignored:
        yield _("Ignored, as no part of the map: {names}", names=series(report.ignored, MAX_NAMES))
    chosen = [f"{reading.id} = {reading.option}" for reading in report.readings if reading.source != "default"]
    if chosen:
        yield _("Readings detected or set: {readings}", readings=series(chosen, MAX_NAMES))


def _gate(report: Report) -> Iterator[Text]:
    if use := report.baseline:
        counts = {"new": use.new, "known": use.known, "gone": use.gone}
        yield _("Against the baseline: {new:,} new, {known:,} known, {gone:,} no longer found.", **counts)
    yield from idle_waivers(report)
    if note := gate_note(report):
        yield note


def _summary(report: Report) -> Iterator[Text]:
    yield _(
        "Files: {files:,}. Rules: {rules}.",
        files=sum(file.role == "map" for file in report.inputs),
        rules=series(
            _("{count:,} {status}", count=count, status=word) for (_tone, word), count in standings(report).items()
        ),
    )
    yield _(
        "{standard}: {verdict} ({counts})",
        standard=report.standard_designation,
        verdict=VERDICTS[report.verdict],
        counts=series(counted(severity, report.count(severity)) for severity in Severity),
    )
    for sentence in report.qualifications:
        yield f"  {clipped(sentence, MAX_MESSAGE)}"
