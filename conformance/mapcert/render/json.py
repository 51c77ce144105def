"""The report as JSON."""

import json
import re
from typing import Any

from mapcert.core.report import Report

# JSON allows these raw, but they would steer a terminal or reorder a line.
_CONTROLS = re.compile("[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def render_json(report: Report) -> bytes:
    return json_bytes(report.to_dict())


def json_bytes(document: Any) -> bytes:
    text = json.dumps(document, ensure_ascii=False, indent=1)
    return (_CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + "\n").encode()
