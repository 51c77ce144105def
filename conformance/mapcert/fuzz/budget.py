"""How long a part of a run may go on."""

import math
import time
from dataclasses import dataclass, field, replace

from mapcert.core.options import Progress
from mapcert.support.i18n import Text

STEPS = 1000


@dataclass
class Budget:
    """Spent when either the seconds or the runs are. The clock starts when it is made."""

    task: Text = ""
    seconds: float = math.inf
    runs: int | None = None
    progress: Progress | None = None
    used: int = 0
    _start: float = field(default_factory=time.monotonic)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def share_spent(self) -> float:
        by_runs = 0 if self.runs is None else self.used / self.runs if self.runs else 1
        return max(self.elapsed / self.seconds if self.seconds > 0 else 1, by_runs)

    @property
    def is_spent(self) -> bool:
        return self.share_spent >= 1

    def restarted(self) -> "Budget":
        """Another machine's clock counts from another moment."""
        return replace(self, _start=time.monotonic())

    def spend(self, runs: int = 1) -> None:
        self.used += runs
        if self.progress:
            self.progress(self.task, int(min(self.share_spent, 1) * STEPS), STEPS)
