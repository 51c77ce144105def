"""Reports built by hand, and the strict reading of the published schema."""

import json
from collections import Counter
from functools import cache
from importlib.resources import files

from jsonschema import Draft202012Validator

from mapcert.core.picture import Chart, Figures, Picture, Series, Shape
from mapcert.core.report import (
    BaselineUse,
    Change,
    Changes,
    ClauseResult,
    Coverage,
    Excerpt,
    FieldRange,
    Finding,
    Input,
    Location,
    ReadingUsed,
    Report,
    RuleResult,
    Severity,
    Status,
    Verdict,
    WaiverUse,
)
from mapcert.render.json import render_json


def finding(rule="demo.a", severity="error", **fields):
    defaults = {"file": "101.1", "clause": "8.1", "message": "track 2 is wrong", "fingerprint": "0" * 16}
    return Finding(rule=rule, severity=Severity(severity), **defaults | fields)


def rule(id_="demo.a", findings=(), **fields):
    counts = Counter(each.severity for each in findings)
    failed = counts[Severity.ERROR] or counts[Severity.WARNING]
    defaults = {
        "clause": "8.1",
        "topic": "range",
        "severity": Severity.ERROR,
        "title": f"Title of {id_}.",
        "explanation": f"Explanation of {id_}.",
        "cure": f"Cure of {id_}.",
        "status": Status.FAILED if failed else Status.NOT_CHECKED if fields.get("not_checked") else Status.PASSED,
        "count": len(findings),
        "counts": dict(counts),
        "open_counts": dict(Counter(each.severity for each in findings if not each.exemption)),
        "not_checked": (),
        "undecided": False,
        "fingerprints": "",
    }
    return RuleResult(id=id_, **defaults | fields)


def clause(id_="8.1", rules=(), **fields):
    defaults = {"title": f"Clause {id_}", "coverage": Coverage.RULES, "status": Status.PASSED, "reason": None}
    return ClauseResult(id=id_, rules=tuple(rules), **defaults | fields)


def report(findings=(), rules=(), **fields):
    """Rules that are not given are made from the findings."""
    by_id = {each.id: each for each in rules}
    for id_ in dict.fromkeys(each.rule for each in findings if each.rule not in by_id):
        by_id[id_] = rule(id_, [each for each in findings if each.rule == id_])
    verdict = Verdict.INCONCLUSIVE if any(each.undecided for each in rules) else Verdict.CONFORMANT
    defaults = {
        "mapcert_version": "1.2.3",
        "created": "2030-01-02T03:04:05Z",
        "language": "en",
        "verdict": Verdict.NON_CONFORMANT if any(Severity.ERROR in each.counts for each in by_id.values()) else verdict,
        "standard": "demo",
        "standard_designation": "T/DEMO 1",
        "standard_title": "A demonstration",
        "profile": None,
        "inputs": (Input(name="101.1", size=3, sha256="ab" * 32, facts={"data version": "7"}),),
        "ignored": (),
        "readings": (),
        "clauses": (clause(rules=by_id),),
    }
    return Report(rules=tuple(by_id.values()), findings=tuple(findings), **defaults | fields)


@cache
def strict_validator():
    """The published schema allows further properties. Here none may go undescribed."""
    schema = json.loads(files("mapcert.core").joinpath("report.schema.json").read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    definitions = schema["$defs"]
    del definitions["finding"]["$ref"]
    definitions["finding"]["properties"] |= definitions["location"]["properties"]
    definitions["finding"]["required"] += definitions["location"]["required"]

    def close(node):
        if isinstance(node, dict):
            for value in node.values():
                close(value)
            if "properties" in node:
                node["additionalProperties"] = False

    close(schema)
    return Draft202012Validator(schema)


def valid_json(report):
    document = json.loads(render_json(report))
    strict_validator().validate(document)
    return document


def station():
    """Three tracks of 2 km, 5 m apart, that run north-east from 116 E, 40 N. Signal S2 stands half way."""

    def at(along, across):
        return 116 + (along - across) * 0.5**0.5 / 85_394, 40 + (along + across) * 0.5**0.5 / 111_035

    picture = Picture()
    for n in range(3):
        picture.add(Shape("track", "line", (at(0, 5 * n), at(2000, 5 * n)), f"track {n}", "101.1", f"T{n}"))
    for n in range(5):
        picture.add(Shape("signal", "point", (at(500 * n, 0),), f"signal S{n}", "101.2", f"S{n}"))
    return picture


def rich_report(text="", **fields):
    """Every part that a report can have, with `text` in each place that a delivery or a user fills."""
    names = [("kind", 16, 1), ("length", 17, 4), (f"name{text}", 21, 12)]
    excerpt = Excerpt(16, bytes(range(16, 48)).hex(), tuple(FieldRange(n, "名称", at, size) for n, at, size in names))
    row = {"table": "弧段", "column": f"kind{text}", "row_values": {"id": None, f"kind{text}": f"99{text}"}}
    findings = [
        finding(object="track 1", offset=17, length=4, excerpt=excerpt, expected=f"below 9{text}", actual=10),
        finding(file="101.2", object="signal S2", message=f"signal S2 faces away{text}", exemption="waiver"),
        finding(
            "demo.b",
            "warning",
            file=f"link{text}.csv",
            object=f"17{text}",
            message="link 17 has an odd kind",
            line=4,
            row=3,
            position=(116.001, 40.001),
            actual=f"99{text}",
            related=(Location(file=f"other{text}.csv", row=8, **row),),
            **row,
        ),
    ]
    picture = station()
    picture.add(Shape(f"yard{text}", "area", ((116, 40), (116.0002, 40), (116, 40.0002)), label=f"{text}Y"))
    series = (Series(f"a{text}", ((0, 80), (50, 60), (90, 60))), Series("b", ((0, 10), (90, 30))))
    waiver = {"rule": "demo.a", "file": None, "reason": f"agreed{text}", "expiry": "2031-01-01"}
    defaults = {
        "profile": f"line 1{text}",
        "inputs": (
            Input(name=f"101{text}.1", size=3, sha256="ab" * 32, facts={"data version": f"V7{text}"}),
            Input(name="old.json", size=9, sha256="cd" * 32, role="baseline"),
        ),
        "ignored": (f"README{text}",),
        "readings": (
            ReadingUsed(id="demo.crc", clause="6", title="CRC.", reason="Open.", option=f"m{text}", source="detected"),
        ),
        "clauses": (
            clause("8.1", ["demo.a", "demo.b"], status=Status.FAILED),
            clause("9", ["demo.c"], status=Status.NOT_CHECKED),
            clause("10", coverage=Coverage.NOT_CHECKABLE, status=Status.NOT_CHECKED, reason="It is about people."),
        ),
        "changes": (Changes(f"101{text}.2", 5, 0, 1, (Change(f"signal X{text}", "changed", ("position",)),)),),
        "figures": (Figures(f"Survey{text}", ("track", "worst"), ((f"1{text}", "0.4 m"),)),),
        "charts": tuple(Chart(f"{style}{text}", "m", "km/h", series, style, 70) for style in ("step", "bars", "dots")),
        "picture": picture,
        "baseline": BaselineUse(created=f"2029-01-01T00:00:00Z{text}", known=0, new=2, gone=4),
        "waivers": (
            WaiverUse(object="signal S2", state="applied", count=1, **waiver),
            WaiverUse(object=f"track 9{text}", state="stale", count=0, **waiver),
            WaiverUse(object=None, state="expired", count=2, **waiver),
        ),
        "signer": "ef" * 32,
    }
    return report(findings, [rule("demo.c", not_checked=(f"station 102{text} is not delivered",))], **defaults | fields)


MARKUP = "</script></title></style><img src=x id=planted>\"'&]]><!--{{7*7}}\x1b[2J\x00\x9b\u202e\udc80\uffff\n"
