"""Maps as bytes in memory, and a folder in which mapcert checks them."""

import shutil
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from mapcert.api import checked
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.core.reading import describe_option
from mapcert.core.report import Report, Severity
from mapcert.core.runner import summarise
from mapcert.make.specimen import Specimen
from mapcert.support.errors import CannotRun, MachineFailed

Files = Mapping[str, bytes]
"""By their paths inside the delivery."""


def read_files(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def write_files(files: Files, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        path = folder / name
        if "/" in name:
            path.parent.mkdir(parents=True, exist_ok=True)
        # A file system flushes a file that is overwritten, which takes several times as long as making a new one.
        path.unlink(missing_ok=True)
        path.write_bytes(content)


def files_of(specimen: Specimen, profile: Profile) -> dict[str, bytes]:
    with TemporaryDirectory(prefix="mapcert-") as folder:
        specimen.write(Path(folder), profile)
        return read_files(Path(folder))


def size_of(files: Files) -> int:
    return sum(map(len, files.values()))


class CheckerFailed(Exception):
    """A bug in mapcert showed on these files."""

    def __init__(self, files: Files, error: Exception) -> None:
        super().__init__(f"{type(error).__name__}: {error}")
        self.files = files


@dataclass(frozen=True)
class Effect:
    """What a mutant has that the map itself lacks."""

    new: dict[str, Severity]
    """By rule, the gravest severity."""
    undecided: frozenset[str]
    is_rejected: bool


@dataclass(frozen=True)
class Findings:
    """Of one rule."""

    fingerprints: Counter[int] = field(default_factory=Counter)
    counts: Counter[Severity] = field(default_factory=Counter)


@dataclass(frozen=True)
class Judgement:
    report: Report | None
    """None if mapcert refused to check the files: none is a map any more, or one is past a limit."""
    found: Mapping[str, Findings] = field(default_factory=dict)
    undecided: frozenset[str] = frozenset()

    def since(self, before: "Judgement") -> Effect:
        gravest = {}
        for rule in self.report.rules if self.report else ():
            own, known = self.found.get(rule.id), before.found.get(rule.id, Findings())
            if own and own.fingerprints - known.fingerprints:
                gravest[rule.id] = min(own.counts - known.counts or own.counts, key=lambda severity: severity.rank)
        return Effect(gravest, self.undecided - before.undecided, not self.report or Severity.ERROR in gravest.values())


class Bench:
    """Only the files that differ from the last map's are written again."""

    def __init__(self, standard: Standard, options: Options, folder: Path) -> None:
        self.standard = standard
        self.options = replace(options, reraise=True, max_findings=1, progress=None)
        self.folder = folder
        self._laid: Files = {}

    def lay(self, files: Files) -> Path:
        if files.keys() != self._laid.keys():
            shutil.rmtree(self.folder, ignore_errors=True)
            self._laid = {}
        write_files({name: data for name, data in files.items() if self._laid.get(name) != data}, self.folder)
        self._laid = dict(files)
        return self.folder

    def judge(self, files: Files, *, alone: bool = False, **evidence: Any) -> Judgement:
        """`alone` names the one file, as opposed to its folder."""
        folder, previous = self.lay(files), evidence.pop("previous", None)
        paths = [folder / name for name in files] if alone else [folder]
        try:
            with checked(paths, self.standard.id, replace(self.options, **evidence), previous) as run:
                report, tallies = summarise(run), run.ledger.tallies
                found = {rule: Findings(Counter(tally.fingerprints), tally.counts) for rule, tally in tallies.items()}
                return Judgement(report, found, frozenset(rule for rule, tally in tallies.items() if tally.undecided))
        except MachineFailed:
            raise
        except CannotRun:
            return Judgement(None)
        except Exception as error:
            raise CheckerFailed(files, error) from error

    def is_foreign(self, report: Report) -> bool:
        """The map uses a variant that mapcert detects, and that a reader need not know unless the profile names it."""
        standard = self.standard
        defaults = {f"{standard.id}.{each.name}": describe_option(each, each.default) for each in standard.readings}
        return any(
            used.source == "detected" and defaults[used.id] not in (used.option, "auto") for used in report.readings
        )

    def dissect(self, files: Files) -> dict[str, Anatomy]:
        return dissect(self.standard, self.options.profile, self.lay(files), files)


def dissect(standard: Standard, profile: Profile, folder: Path, files: Files) -> dict[str, Anatomy]:
    """Of files that lie in `folder`."""
    delivered = (DeliveredFile(name, folder / name, len(data)) for name, data in files.items())
    return {file.name: standard.fuzzing.dissect(file, profile) for file in delivered}
