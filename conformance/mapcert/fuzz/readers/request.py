"""Which reader is to be certified, and against what."""

from dataclasses import dataclass
from pathlib import Path

from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile
from mapcert.fuzz.readers.program import Program
from mapcert.support.choices import Level


@dataclass(frozen=True, kw_only=True)
class Request:
    standard: Standard
    command: str | None = None
    function: str | None = None
    level: Level = Level.BASIC
    each: str | None = None
    compares_values: bool = False
    profile: Profile
    timeout: float
    seed: int = 0
    rejections: tuple[int, ...] = (1,)
    """The exit codes that reject a map."""
    results: Path | None = None
    """The folder of exported cases, where the reader has run elsewhere."""

    @property
    def pattern(self) -> str | None:
        """Of the files that the reader is given one by one; None if it is given a folder."""
        return self.each or ("*" if self.standard.fuzzing.one_file else None)

    def program(self) -> Program:
        if self.function:
            return Program.from_function(self.function, self.timeout)
        return Program.from_command(self.command or "", self.timeout, self.rejections)

    def arguments(self) -> list[object]:
        """Those of the command line that a replay needs."""
        given = {
            "--command": self.command,
            "--python": self.function,
            "--results": self.results,
            "--level": self.level is Level.FULL and self.level,
            "--each": self.each,
            "--profile": self.profile.path,
            "--timeout": f"{self.timeout:g}",
        }
        words = [word for name, value in given.items() if value for word in (name, value)]
        codes = [word for code in self.rejections if self.rejections != (1,) for word in ("--reject-code", code)]
        return [self.standard.id, *words, *codes, *["--values"] * self.compares_values]
