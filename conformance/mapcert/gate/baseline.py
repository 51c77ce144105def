"""Reads an earlier JSON report as a baseline."""

import base64
import json
import struct
from collections import Counter
from pathlib import Path
from typing import Any

from mapcert.core.encodings import read_text
from mapcert.core.errors import CannotRun
from mapcert.core.exemptions import Baseline
from mapcert.core.i18n import messages
from mapcert.core.report import SCHEMA_VERSION
from mapcert.core.runner import outside_input

_ = messages(__name__)


def load_baseline(path: Path) -> Baseline:
    try:
        report = json.loads(read_text(path))
        _refuse_other_version(path, report["schema_version"])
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


def _refuse_other_version(path: Path, found: object) -> None:
    if type(found) is not int or not 1 <= found <= SCHEMA_VERSION:
        raise CannotRun(
            _(
                "The baseline {path} has format version {found}; this mapcert reads up to version {known}.",
                path=path,
                found=repr(found),
                known=SCHEMA_VERSION,
            )
        )


def _fingerprints(rule: Any) -> Counter[int]:
    packed = base64.b64decode(rule["fingerprints"], validate=True)
    return Counter(struct.unpack(f"<{rule['count']:d}Q", packed))
