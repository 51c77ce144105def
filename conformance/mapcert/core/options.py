"""Everything that a check is told besides the delivery."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.exemptions import Exemptions
from mapcert.core.profile import Profile
from mapcert.support.i18n import Text
from mapcert.support.limits import Limits

Progress = Callable[[Text, int, int], None]
"""Called with what is being done, how much of it is, and the total."""


@dataclass(frozen=True, kw_only=True)
class Options:
    profile: Profile = field(default_factory=Profile)
    language: str = "en"
    previous: Delivery | None = None
    surveys: tuple[Path, ...] = ()
    survey_kind: str | None = None
    design_tables: tuple[Path, ...] = ()
    exemptions: Exemptions = field(default_factory=Exemptions)
    limits: Limits = field(default_factory=Limits)
    max_findings: int = 100
    """Listed for each rule."""
    register: bool = False
    """Also keep every finding past that cap, in brief."""
    draw: bool = False
    jobs: int | None = None
    may_start_workers: bool = False
    """Without `jobs` too, where there is much to share out. A caller's own script may lack the guard for it."""
    memory_limit: int | None = None
    scheduler: str | None = None
    progress: Progress | None = None
    on_copies: bool = False
    """Judge private copies of the files, so that a signature is of the very bytes that were judged."""
    reraise: bool = False
    """Let a bug in a reader or rule escape, for tests and fuzzers. Users get an inconclusive verdict instead."""

    @property
    def evidence_files(self) -> list[DeliveredFile]:
        return [DeliveredFile(path.name, path, path.stat().st_size) for path in (*self.surveys, *self.design_tables)]

    @property
    def has_workers(self) -> bool:
        return bool(self.scheduler) or (self.jobs or 1) > 1
