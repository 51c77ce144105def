"""Gathers the files that a user's paths stand for."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.delivery import DeliveredFile, Delivery, Origin
from mapcert.intake.archives import Budget, Unopenable, is_archive, is_zip, unpack
from mapcert.intake.litter import has_litter_name, litter_name
from mapcert.intake.names import decode_names
from mapcert.intake.watch import Watch
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)


@contextmanager
def open_delivery(paths: Sequence[Path], limits: Limits, *, on_copies: bool = False) -> Iterator[Delivery]:
    """Archives are unpacked into a scratch folder, which lasts as long as the context. Litter is set apart.

    Leaving the context fails if a file has changed meanwhile.
    """
    with ExitStack() as stack:
        gathering = _Gathering(limits, stack, on_copies)
        for path, label in _labelled(paths).items():
            gathering.add_path(path, label, is_alone=len(paths) == 1)
        names = Counter(file.name for file in gathering.files)
        for name in (name for name, count in names.items() if count > 1):
            raise CannotRun(_("The delivery holds two files called {name}.", name=name))
        files = sorted(gathering.files, key=lambda file: file.name)
        litter = {file: listed for file in files if (listed := litter_name(file, names))}
        yield Delivery(
            tuple(file for file in files if file not in litter),
            ignored=tuple(sorted({*litter.values(), *gathering.doubles})),
            others=tuple(litter),
            links=tuple(sorted(gathering.links)),
            roots=tuple(paths),
            origins=gathering.origins,
        )
        gathering.watch.confirm()


def _labelled(paths: Sequence[Path]) -> dict[Path, str]:
    """Each path once, with its last part as its name, or as many parts as tell it from the others."""
    for path in paths:
        if not path.exists():
            raise CannotRun(_("There is no file or folder {path}.", path=path))
        if not path.is_dir() and not path.is_file():
            raise CannotRun(_("{path} is neither an ordinary file nor a folder.", path=path))
    whole = list(dict.fromkeys(Path(os.path.abspath(path)) for path in paths))  # noqa: PTH100  A link keeps its own name.
    folders = set(filter(Path.is_dir, whole))
    whole = [path for path in whole if folders.isdisjoint(path.parents)]
    parts = 1
    while len({path.parts[-parts:] for path in whole}) < len(whole):
        parts += 1
    return {path: _readable("/".join(path.parts[1:][-parts:])) for path in whole}


def _readable(name: str) -> str:
    """Unzipping on Linux leaves GBK names as bytes that are not UTF-8."""
    return name if name.isprintable() else decode_names([os.fsencode(name)])[0]


class _Gathering:
    def __init__(self, limits: Limits, stack: ExitStack, on_copies: bool) -> None:
        self._limits, self._stack = limits, stack
        self._budget = Budget(limits)
        self.files: list[DeliveredFile] = []
        self.origins: dict[str, Origin] = {}
        self.links: list[tuple[str, str]] = []
        self.doubles: list[str] = []
        """Links to folders of the delivery, which are read under their own names."""
        self.watch = Watch(self._scratch if on_copies else None)

    @cached_property
    def _scratch(self) -> Path:
        return Path(self._stack.enter_context(TemporaryDirectory(prefix="mapcert-")))

    def add_path(self, path: Path, label: str, *, is_alone: bool) -> None:
        prefix = "" if is_alone else f"{label}/"
        if path.is_dir():
            self._add_folder(path, prefix)
        else:
            self._add_file(self.watch.take(label, path, named=True), prefix, path)

    def _add_folder(self, root: Path, prefix: str) -> None:
        inside, pending = root.resolve(), [(root, prefix)]
        while pending:
            folder, prefix = pending.pop()
            with os.scandir(folder) as entries:
                for entry in entries:
                    self._budget.count_entries(1, str(root))
                    path, name = Path(entry.path), prefix + _readable(entry.name)
                    is_link = entry.is_symlink() or (os.name == "nt" and path.resolve().parent != folder.resolve())
                    if not is_link and entry.is_dir():
                        pending.append((path, f"{name}/"))
                    elif path.is_file() and (not is_link or path.resolve().is_relative_to(inside)):
                        self._add_file(self.watch.take(name, path), f"{name}/", path)
                    else:
                        self.links.append((name, str(path.readlink()) if is_link else ""))
                        if path.is_dir() and path.resolve().is_relative_to(inside):
                            self.doubles.append(name)

    def _add_file(self, file: DeliveredFile, prefix: str, origin: Path, depth: int = 0) -> None:
        """If the file is an archive, its entries are added under `prefix`."""
        self._limits.enforce("file-size", file.size, file.name)
        self.origins[file.name] = Origin(origin, is_packed=depth > 0)
        # An AppleDouble file takes the ending of the zip that it describes.
        if not is_archive(file) or (has_litter_name(file.basename) and file.format() is None):
            self.files.append(file)
            return
        self._limits.enforce("archive-depth", depth + 1, file.name)
        if not depth:
            self._budget.start_archive(file)
        try:
            unpacked = unpack(file, self._scratch, self._budget)
        except Unopenable:
            if file.named or is_zip(file):
                raise
            # It stays unread, and the rest is still checked.
            self.files.append(file)
            return
        self.links += [(prefix + name, target) for name, target in unpacked.links]
        for entry in unpacked.files:
            # A file that was only compressed stays beside its partners.
            name = prefix + entry.name if entry.name else file.name[: len(file.name) - len(file.suffix)]
            self._add_file(replace(entry, name=name), f"{name}/", origin, depth + 1)
