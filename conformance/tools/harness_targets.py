"""What the harnesses call that is not a whole check. Only CannotRun may escape from mapcert, so all else is a bug."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from mapcert.core.options import Options
from mapcert.fuzz.job import Job
from mapcert.support.errors import CannotRun

Target = Callable[[Path, str], None]


def containers(_job: Job) -> Target:
    from mapcert.intake.paths import open_delivery
    from mapcert.tables.containers import discover, loading

    options = Options()

    def read(folder: Path, _changed: str) -> None:
        with suppress(CannotRun), open_delivery([folder], options.limits) as delivery:
            for layer in discover(delivery, lambda heading: heading.lower() in ("id", "name", "width", "wkt")):
                columns = {f"c{index}": index for index, name in enumerate(layer.columns) if name != "wkt"}
                source = loading.Source(layer, columns, [layer.columns.index("wkt")] if "wkt" in layer.columns else [])
                for batch in loading.read_rows(loading.Target("t", list(columns), [source]), options):
                    batch.validate(full=True)

    return read


def grammars(_job: Job) -> Target:
    """The map's folder is named after the grammar."""
    from mapcert.standards.gbt35645.rules import lanes, restrictions
    from mapcert.standards.qhs1048.read.model.description import parse_description
    from mapcert.support.sizes import parse_size
    from mapcert.tables import timedomain

    parsers: dict[str, Callable[[str], object]] = {
        "time-domain": lambda text: [timedomain.judge(text, dialect) for dialect in (timedomain.GBT, timedomain.GDF)],
        "lane-string": lambda text: (lanes.judge_arrows(text), lanes._count_lanes(text)),
        "restriction-codes": restrictions._judge_codes,
        "description": lambda text: (parse_description(text).fill, parse_description(text).is_fill_known),
        "size": parse_size,
    }

    def parse(folder: Path, changed: str) -> None:
        with suppress(CannotRun):
            parsers[folder.name]((folder / changed).read_bytes().decode(errors="replace"))

    return parse


def side_files(job: Job) -> Target:
    """The map's folder is named after the kind of file."""
    from mapcert.api import checked
    from mapcert.core.interface.registry import find_standard
    from mapcert.core.profile import Profile
    from mapcert.gate.baseline import load_baseline
    from mapcert.gate.waivers import load_waivers
    from mapcert.make import dumps
    from mapcert.make.specimen import sample
    from mapcert.standards.its0063.read.survey.sheet import read_control_points

    railway = job.folder / "railway"
    sample(find_standard("vstr021")).write(railway)

    def check(path: Path, **evidence: Any) -> None:
        with checked([path], "vstr021", Options(reraise=True, max_findings=2, draw=True, **evidence)):
            pass

    parsers: dict[str, Callable[[Path], object]] = {
        "survey": lambda path: check(railway, surveys=(path,)),
        "design-table": lambda path: check(railway, design_tables=(path,)),
        "control-points": read_control_points,
        "profile": Profile.load,
        "waivers": lambda path: load_waivers(path, path.read_bytes()),
        "baseline": load_baseline,
        "zip": check,
        "dump": lambda path: dumps.build(dumps.read_document(path), path.name),
    }

    def parse(folder: Path, changed: str) -> None:
        with suppress(CannotRun):
            parsers[folder.name](folder / changed)

    return parse
