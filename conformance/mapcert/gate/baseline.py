"""Reads an earlier JSON report as a baseline."""

import base64
import json
import struct
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from mapcert.core.exemptions import EXTENT, Baseline, Known
from mapcert.core.report import SCHEMA_VERSION, Input
from mapcert.core.violation import Extent
from mapcert.support.encodings import read_bytes, read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.versions import require_version

_ = messages(__name__)


def load_baseline(path: Path) -> Baseline:
    data = read_bytes(path)
    try:
        report = json.loads(read_text(path, data))
        require_version(path, report["schema_version"], SCHEMA_VERSION)
        listed: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
        for finding in report.get("findings", ()):
            listed[finding["rule"]][int(finding["fingerprint"], 16)].append(str(finding["message"]))
        inputs = report.get("inputs", ())
        return Baseline(
            source=Input.of(path.name, data, "baseline"),
            standard=str(report["standard"]),
            created=str(report["created"]),
            rules={rule["id"]: _known(rule, listed[rule["id"]]) for rule in report["rules"] if rule["count"]},
            judged=frozenset(str(file["sha256"]) for file in inputs if file["role"] in ("map", "evidence")),
        )
    except (ValueError, KeyError, TypeError, RecursionError, struct.error) as error:
        raise CannotRun(
            _("The baseline {path} is not a whole JSON report of mapcert. Use the report.json of --out.", path=path)
        ) from error


def _known(rule: Any, listed: dict[int, list[str]]) -> Known:
    fingerprints = struct.unpack(f"<{rule['count']:d}Q", base64.b64decode(rule["fingerprints"], validate=True))
    if "extents" not in rule:
        return Known(Counter(fingerprints), messages=dict(listed))
    extents = defaultdict(list)
    stored = EXTENT.iter_unpack(base64.b64decode(rule["extents"], validate=True))
    for fingerprint, extent in zip(fingerprints, stored, strict=True):
        extents[fingerprint].append(Extent(*extent))
    return Known(Counter(fingerprints), dict(extents))
