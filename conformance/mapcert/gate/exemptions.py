"""From `--baseline` and `--waivers` to what a run is told."""

from pathlib import Path

from mapcert.core.exemptions import Exemptions
from mapcert.core.runner import outside_input
from mapcert.gate.baseline import load_baseline
from mapcert.gate.waivers import load_waivers


def load_exemptions(baseline: Path | None, waivers: Path | None) -> Exemptions:
    return Exemptions(
        baseline=load_baseline(baseline) if baseline else None,
        waivers=load_waivers(waivers) if waivers else (),
        waivers_source=outside_input(waivers, "waivers") if waivers else None,
    )
