"""The report as SARIF 2.1.0, in the subset that GitHub's code scanning reads."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mapcert.core.delivery import Origin
from mapcert.core.report import Finding, Location, Report, RuleResult, Verdict, plain
from mapcert.render.cases import NOTHING_CHECKED
from mapcert.render.escaping import clipped, printable
from mapcert.render.json import json_bytes
from mapcert.render.paths import uri
from mapcert.render.scope import findings_by_rule
from mapcert.render.text import capped, idle_waivers, place
from mapcert.support.i18n import Text, messages, speaking

_ = messages(__name__)

SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
BASE = "%SRCROOT%"
MAX_DESCRIPTION = 1000
"""GitHub allows 1,024 characters."""

Json = dict[str, Any]


def render_sarif(report: Report) -> bytes:
    with speaking(report.language):
        indexes = {rule.id: index for index, rule in enumerate(report.rules)}
        seen: Counter[tuple[str, ...]] = Counter()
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
            "originalUriBaseIds": {BASE: {"description": _message(_("The folder in which mapcert was run."))}},
            "artifacts": [
                {"location": _artifact(report, file.name), "length": file.size, "hashes": {"sha-256": file.sha256}}
                for file in report.inputs
                if file.role == "map" and not _origin(report, file.name).is_packed
            ],
            "results": [_result(report, finding, indexes[finding.rule], seen) for finding in report.findings],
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
        "fullDescription": _message(clipped(rule.explanation or rule.title, MAX_DESCRIPTION)),
        "help": _message(rule.cure),
        "defaultConfiguration": {"level": rule.severity},
        "properties": {"clause": rule.clause, "status": rule.status, "count": rule.count, "tags": [rule.topic]},
    }


def _result(report: Report, finding: Finding, index: int, seen: Counter[tuple[str, ...]]) -> Json:
    facts = (
        "clause",
        "file",
        "table",
        "column",
        "row",
        "line",
        "offset",
        "field",
        "expected",
        "actual",
        "unit",
        "position",
    )
    origin = _origin(report, finding.file)
    # GitHub makes one alert of results that agree in rule, path and hash.
    identity = (finding.rule, str(origin.path), finding.fingerprint)
    seen[identity] += 1
    hashes = {"primaryLocationLineHash": f"{finding.fingerprint}:{seen[identity]}", "mapcert/v1": finding.fingerprint}
    # It shows a line and nothing finer, so the message says where there is no line to show.
    needs_place = origin.is_packed or (not finding.line and (finding.offset, finding.row) != (None, None))
    result: Json = {
        "ruleId": finding.rule,
        "ruleIndex": index,
        "level": finding.severity,
        "message": _message(f"{place(finding)}: {finding.message}" if needs_place else finding.message),
        "locations": [_location(report, finding)],
        "partialFingerprints": hashes,
        "properties": {name: plain(value) for name in facts if (value := getattr(finding, name)) is not None},
    }
    if finding.related:
        result["relatedLocations"] = [{"id": n} | _location(report, other) for n, other in enumerate(finding.related)]
    if report.baseline:
        result["baselineState"] = "unchanged" if finding.exemption else "new"
    if report.waivers:
        waived = finding.exemption == "waiver"
        result["suppressions"] = [{"kind": "external", "status": "accepted"}] if waived else []
    return result


def _origin(report: Report, name: str) -> Origin:
    """A name that is no file's, such as that of a folder, is blamed on the delivery as a whole."""
    return report.origins.get(name) or (Origin(report.roots[0], is_packed=True) if report.roots else Origin(Path(name)))


def _artifact(report: Report, name: str) -> Json:
    address = uri(_origin(report, name).path)
    return {"uri": address} if address.startswith("file:") else {"uri": address, "uriBaseId": BASE}


def _location(report: Report, location: Location) -> Json:
    is_packed = _origin(report, location.file).is_packed
    # GitHub wants a line for every result, in binary files and archives too.
    region = {"startLine": 1 if is_packed else location.line or 1}
    # In a table, an offset counts from the start of one value, which SARIF cannot say.
    if location.offset is not None and location.table is None and not is_packed:
        region |= {"byteOffset": location.offset, "byteLength": location.length or 0}
    found: Json = {"physicalLocation": {"artifactLocation": _artifact(report, location.file), "region": region}}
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
