"""From `--baseline` and `--waivers` to what a run is told."""

from pathlib import Path

from mapcert.core.exemptions import Exemptions
from mapcert.core.report import Input
from mapcert.gate.baseline import load_baseline
from mapcert.gate.waivers import load_waivers
from mapcert.support.encodings import read_bytes


def load_exemptions(baseline: Path | None, waivers: Path | None) -> Exemptions:
    data = read_bytes(waivers) if waivers else b""
    return Exemptions(
        baseline=load_baseline(baseline) if baseline else None,
        waivers=load_waivers(waivers, data) if waivers else (),
        waivers_source=Input.of(waivers.name, data, "waivers") if waivers else None,
    )
