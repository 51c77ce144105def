"""The report as JUnit XML."""

from collections import Counter
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from mapcert.core.report import Report
from mapcert.render.cases import cases
from mapcert.render.escaping import printable
from mapcert.render.paths import relative
from mapcert.render.text import gate_note, idle_waivers
from mapcert.support.i18n import speaking

MAX_NAMED = 3


def render_junit(report: Report) -> bytes:
    found = cases(report)
    outcomes = Counter(case.outcome for case in found)
    totals = {"tests": str(len(found)), "failures": str(outcomes["failure"]), "errors": str(outcomes["error"])}
    root = Element("testsuites", {"name": "mapcert"} | totals)
    delivery = _delivery(report)
    heading = {
        "name": f"{report.standard_designation}: {delivery}",
        "timestamp": report.created.removesuffix("Z"),
        "time": "0",
    }
    suite = SubElement(root, "testsuite", heading | totals | {"skipped": str(outcomes["skipped"])})
    properties = SubElement(suite, "properties")
    for name in ("verdict", "standard", "delivery_sha256", "fail_on", "mapcert_version"):
        SubElement(properties, "property", name=name, value=str(getattr(report, name)))
    if report.qualifications:
        SubElement(properties, "property", name="qualifications", value=printable(" ".join(report.qualifications)))
    for case in found:
        # Jenkins takes what stands before the last dot for a package, which is here the delivery.
        group = ".".join(part.replace(".", "_") for part in (delivery, f"{report.standard} {case.clause}".strip()))
        element = SubElement(suite, "testcase", classname=group, name=case.name, time="0")
        if case.outcome != "passed":
            SubElement(element, case.outcome, message=case.summary).text = "\n".join(case.details)
        elif case.details:
            SubElement(element, "system-out").text = "\n".join(case.details)
    with speaking(report.language):
        if notes := [*map(printable, report.qualifications), *idle_waivers(report), *filter(None, [gate_note(report)])]:
            SubElement(suite, "system-out").text = "\n".join(map(str, notes))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _delivery(report: Report) -> str:
    """By its path, which stays the same from build to build, so that a test keeps its history."""
    names = [relative(root).as_posix() if relative(root).parts else Path.cwd().name for root in report.roots]
    return printable(" ".join(names[:MAX_NAMED])) + " …" * (len(names) > MAX_NAMED) or report.standard
