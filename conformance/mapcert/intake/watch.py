"""Makes sure that a report's hashes are of the bytes that were judged."""

import os
import shutil
from pathlib import Path

from mapcert.core.delivery import DeliveredFile
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


class Watch:
    """Notices a file that changes. Since times can be faked, a signed check is given copies in `scratch` as well."""

    def __init__(self, scratch: Path | None = None) -> None:
        self._scratch = scratch
        self._stamps: dict[Path, tuple[int, ...]] = {}
        self._folders: dict[Path, int] = {}

    def take(self, name: str, path: Path, *, named: bool = False) -> DeliveredFile:
        status = path.stat()
        self._stamps[path] = _stamp(status)
        if self._scratch is None:
            return DeliveredFile(name, path, status.st_size, named)
        # The parts of a table stay side by side, under their own names.
        folder = self._scratch / f"copies-{self._folders.setdefault(path.parent, len(self._folders))}"
        folder.mkdir(exist_ok=True)
        copy = Path(shutil.copyfile(path, folder / path.name))
        return DeliveredFile(name, copy, copy.stat().st_size, named)

    def confirm(self) -> None:
        for path, stamp in self._stamps.items():
            if not path.exists() or _stamp(path.stat()) != stamp:
                raise CannotRun(_("{path} changed while it was being checked. Check again.", path=path))


def _stamp(status: os.stat_result) -> tuple[int, ...]:
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
