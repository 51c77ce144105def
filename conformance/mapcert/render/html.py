"""The report as one HTML page."""

from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any

from mapcert.core.report import FieldRange, Finding, Report, RuleResult
from mapcert.render.coverage import clause_rows, standings
from mapcert.render.drawing import draw, plans
from mapcert.render.hexview import hex_view
from mapcert.render.page import render_page
from mapcert.render.room import Allowance, shares
from mapcert.render.scope import findings_by_rule, gaps, open_clauses, rules_with_findings
from mapcert.render.text import gate_note
from mapcert.support.notation import found_in_words, in_words


@dataclass(frozen=True)
class Group:
    rule: RuleResult
    findings: dict[int, Finding]
    """Those that the page has room for, by their number on it."""


def render_html(report: Report) -> bytes:
    return render_page("mapcert.render", "report.html.j2", report.language, partial(_context, report))


def _context(report: Report, room: Allowance) -> dict[str, Any]:
    groups = _groups(report, room)
    shown = {number: finding for group in groups for number, finding in group.findings.items()}
    changes = [each for each in report.changes if each.added or each.removed or each.changed]
    whole = draw(report.picture, shown, room) if report.picture else None
    drawn_plans, plans_left_out = plans(report.picture, shown, room) if report.picture else ({}, 0)
    # A finding links to the last figure that marks it, which is its station's plan if that is drawn.
    figures = {"whole": whole} if whole else {}
    figures |= {f"plan{number}": plan for number, plan in enumerate(drawn_plans.values(), 1)}
    return {
        "report": report,
        "digest": report.delivery_sha256,
        "files": [file for file in report.inputs if file.role == "map"],
        "standings": standings(report),
        "groups": groups,
        "grouped_rules": {group.rule.id for group in groups},
        "shown": shown,
        "finding_files": sorted({finding.file for finding in shown.values()}),
        "drawing": whole,
        "plans": drawn_plans,
        "plans_left_out": plans_left_out,
        "pins": {number: f"{id_}-pin{number}" for id_, each in figures.items() for number in each.pins},
        "gaps": gaps(report),
        "open_clauses": {clause.id: clause for clause in open_clauses(report)},
        "clauses": list(clause_rows(report, room)),
        "changes": list(zip(changes, shares([len(each.listed) for each in changes], room(3000)), strict=True)),
        "gate_note": gate_note(report),
        "hex_view": hex_view,
        "field_name": partial(_field_name, report),
        "field_names": partial(map, report.glossary.change),
        "found_in_words": found_in_words,
        "in_words": in_words,
    }


def _field_name(report: Report, field: FieldRange) -> str:
    """In Chinese, the standard's own name where that is Chinese."""
    if report.language == "zh" and field.original_name and not field.original_name.isascii():
        return field.original_name
    return report.glossary.field(field.name)


def _groups(report: Report, room: Allowance) -> list[Group]:
    rules, listed = rules_with_findings(report)[: room(1000)], findings_by_rule(report)
    grants, numbers = shares([len(listed[rule.id]) for rule in rules], room(1500)), count(1)
    return [
        Group(rule, {next(numbers): finding for finding in listed[rule.id][:grant]})
        for rule, grant in zip(rules, grants, strict=True)
    ]
