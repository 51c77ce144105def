"""Gathers the files that a user's paths stand for."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.errors import CannotRun
from mapcert.core.i18n import messages
from mapcert.core.limits import Limits

_ = messages(__name__)


@contextmanager
def open_delivery(paths: Sequence[Path], limits: Limits) -> Iterator[Delivery]:
    files = []
    for path in paths:
        if path.is_dir():
            prefix = f"{path.name}/" if len(paths) > 1 else ""
            found = sorted(entry for entry in path.rglob("*") if entry.is_file())
            files += [DeliveredFile(prefix + f.relative_to(path).as_posix(), f, f.stat().st_size) for f in found]
        elif path.is_file():
            files.append(DeliveredFile(path.name, path, path.stat().st_size, named=True))
        else:
            raise CannotRun(_("There is no file or folder {path}.", path=path))
    for file in files:
        limits.enforce("file-size", file.size, file.name)
    yield Delivery(tuple(files))
