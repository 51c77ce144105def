"""The report as SARIF 2.1.0."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from mapcert.core.report import Finding, Location, Report, RuleResult, Verdict, plain
from mapcert.render.cases import NOTHING_CHECKED
from mapcert.render.escaping import printable
from mapcert.render.json import json_bytes
from mapcert.render.scope import findings_by_rule
from mapcert.render.text import capped, idle_waivers
from mapcert.support.i18n import Text, messages, speaking

_ = messages(__name__)

SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
BASE = "DELIVERY"

Json = dict[str, Any]


def render_sarif(report: Report) -> bytes:
    with speaking(report.language):
        indexes = {rule.id: index for index, rule in enumerate(report.rules)}
        driver = {"name": "mapcert", "version": report.mapcert_version, "rules": list(map(_rule, report.rules))}
        invocation = {
            "executionSuccessful": not _undecided(report),
            "exitCode": report.exit_code(),
            "endTimeUtc": report.created,
            "toolExecutionNotifications": list(_notifications(report)),
        }
        run = {
            "tool": {"driver": driver},
            "language": "zh-CN" if report.language == "zh" else "en-US",
            "invocations": [invocation],
            "originalUriBaseIds": {BASE: {"description": _message(_("The folder or archive that was checked."))}},
            "artifacts": [
                {"location": _artifact(file.name), "length": file.size, "hashes": {"sha-256": file.sha256}}
                for file in report.inputs
                if file.role == "map"
            ],
            "results": [_result(report, finding, indexes[finding.rule]) for finding in report.findings],
            "properties": {
                "verdict": report.verdict,
                "standard": report.standard,
                "qualifications": list(report.qualifications),
            },
        }
    return json_bytes({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]})


def _undecided(report: Report) -> bool:
    return report.verdict is Verdict.INCONCLUSIVE or any(rule.undecided for rule in report.rules)


def _message(text: Text) -> Json:
    """SARIF reads braces as placeholders, and `[text](target)` as a link."""
    inert = printable(str(text)).replace("{", "{{").replace("}", "}}").replace("](", "] (")
    return {"text": inert}


def _rule(rule: RuleResult) -> Json:
    return {
        "id": rule.id,
        "shortDescription": _message(rule.title),
        "fullDescription": _message(rule.explanation or rule.title),
        "help": _message(rule.cure),
        "defaultConfiguration": {"level": rule.severity},
        "properties": {"clause": rule.clause, "status": rule.status, "count": rule.count, "tags": [rule.topic]},
    }


def _result(report: Report, finding: Finding, index: int) -> Json:
    facts = ("clause", "table", "column", "row", "field", "expected", "actual", "position")
    result: Json = {
        "ruleId": finding.rule,
        "ruleIndex": index,
        "level": finding.severity,
        "message": _message(finding.message),
        "locations": [_location(finding)],
        "partialFingerprints": {"mapcert/v1": finding.fingerprint},
        "properties": {name: plain(value) for name in facts if (value := getattr(finding, name)) is not None},
    }
    if finding.related:
        result["relatedLocations"] = [{"id": n} | _location(other) for n, other in enumerate(finding.related)]
    if report.baseline:
        result["baselineState"] = "unchanged" if finding.exemption else "new"
    if report.waivers:
        waived = finding.exemption == "waiver"
        result["suppressions"] = [{"kind": "external", "status": "accepted"}] if waived else []
    return result


def _artifact(name: str) -> Json:
    return {"uri": quote(name, errors="backslashreplace"), "uriBaseId": BASE}


def _location(location: Location) -> Json:
    region = {"startLine": location.line} if location.line else {}
    # In a table, an offset counts from the start of one value, which SARIF cannot say.
    if location.offset is not None and location.table is None:
        region |= {"byteOffset": location.offset, "byteLength": location.length or 0}
    found: Json = {"physicalLocation": {"artifactLocation": _artifact(location.file)}}
    if region:
        found["physicalLocation"]["region"] = region
    if location.object:
        found["logicalLocations"] = [{"name": printable(location.object)}]
    return found


def _notifications(report: Report) -> Iterator[Json]:
    findings = findings_by_rule(report)
    for rule in report.rules:
        about = {"associatedRule": {"id": rule.id}}
        for reason in rule.not_checked:
            message = _message(_("Not checked: {reason}", reason=reason))
            yield {"level": "error" if rule.undecided else "note", "message": message} | about
        if rule.count > len(findings[rule.id]):
            yield {"level": "warning", "message": _message(capped(rule, len(findings[rule.id])))} | about
    if report.verdict is Verdict.INCONCLUSIVE and not any(rule.undecided for rule in report.rules):
        yield {"level": "error", "message": _message(NOTHING_CHECKED)}
    for line in (*report.qualifications, *idle_waivers(report)):
        yield {"level": "warning", "message": _message(line)}
