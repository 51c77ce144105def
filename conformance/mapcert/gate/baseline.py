"""Reads an earlier JSON report as a baseline."""

import base64
import json
import struct
from collections import Counter
from pathlib import Path
from typing import Any

from mapcert.core.exemptions import Baseline
from mapcert.core.report import SCHEMA_VERSION
from mapcert.core.runner import outside_input
from mapcert.support.encodings import read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.versions import require_version

_ = messages(__name__)


def load_baseline(path: Path) -> Baseline:
    try:
        report = json.loads(read_text(path))
        require_version(path, report["schema_version"], SCHEMA_VERSION)
        return Baseline(
            source=outside_input(path, "baseline"),
            standard=str(report["standard"]),
            created=str(report["created"]),
            fingerprints={rule["id"]: _fingerprints(rule) for rule in report["rules"]},
        )
    except (ValueError, KeyError, TypeError, RecursionError, struct.error) as error:
        raise CannotRun(
            _("The baseline {path} is not a whole JSON report of mapcert. Use the report.json of --out.", path=path)
        ) from error


def _fingerprints(rule: Any) -> Counter[int]:
    packed = base64.b64decode(rule["fingerprints"], validate=True)
    return Counter(struct.unpack(f"<{rule['count']:d}Q", packed))
