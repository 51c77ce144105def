"""Findings that stand in the report and do not fail the run: those of a baseline, and those that are waived."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from mapcert.core.report import Input


@dataclass(frozen=True, kw_only=True)
class Baseline:
    source: Input
    standard: str
    created: str
    fingerprints: Mapping[str, Counter[int]]
    """By rule id, each as often as it was found."""


@dataclass(frozen=True, kw_only=True)
class Waiver:
    rule: str
    object: str | None = None
    """None stands for every object, and for findings that name none."""
    file: str | None = None
    reason: str
    expiry: date
    expired: bool = False

    def covers_file(self, name: str) -> bool:
        """Leading folders may be left out, since they change from release to release."""
        return self.file is None or f"/{name}".endswith(f"/{self.file}")


@dataclass(frozen=True, kw_only=True)
class Exemptions:
    baseline: Baseline | None = None
    waivers: tuple[Waiver, ...] = ()
    waivers_source: Input | None = None

    def known(self, rule: str) -> Counter[int] | None:
        return self.baseline.fingerprints.get(rule) if self.baseline else None

    def waivers_of(self, rule: str) -> Mapping[str | None, list[Waiver]]:
        """By object; expired ones too, so that the report can say what they no longer cover."""
        return self._waivers_by_rule.get(rule, {})

    @cached_property
    def _waivers_by_rule(self) -> dict[str, dict[str | None, list[Waiver]]]:
        index: dict[str, dict[str | None, list[Waiver]]] = {}
        for waiver in dict.fromkeys(self.waivers):
            index.setdefault(waiver.rule, {}).setdefault(waiver.object, []).append(waiver)
        return index
