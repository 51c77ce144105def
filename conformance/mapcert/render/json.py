"""The report as JSON."""

import json

from mapcert.core.report import Report


def render_json(report: Report) -> bytes:
    return (json.dumps(report.to_dict(), ensure_ascii=False, indent=1) + "\n").encode(errors="backslashreplace")
