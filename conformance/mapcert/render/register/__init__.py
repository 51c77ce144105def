"""Every finding as one row, for the editor who mends the map."""

from collections.abc import Callable
from pathlib import Path

from mapcert.core.report import Report
from mapcert.render.register.geopackage import as_geopackage
from mapcert.render.register.spreadsheets import as_csv, as_xlsx
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

_WRITERS = {".gpkg": as_geopackage, ".xlsx": as_xlsx, ".csv": as_csv}


def register_writer(path: Path) -> Callable[[Report], bytes]:
    if path.suffix.lower() not in _WRITERS:
        raise CannotRun(_("The name of a list of findings ends in .gpkg, .xlsx or .csv, unlike {path}.", path=path))
    return _WRITERS[path.suffix.lower()]
