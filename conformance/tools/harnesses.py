"""The Atheris harnesses for mapcert itself: what each calls, and the files that it starts from."""

import csv
import io
import json
import zipfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.interface.registry import find_standard, standards
from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import Files, files_of, read_files, size_of
from mapcert.fuzz.job import Job, Variation
from mapcert.fuzz.targets import CHECKER
from mapcert.make.specimen import sample, valid_specimens
from mapcert.tables.standard import TableStandard
from tools import exports
from tools.generated import ROOT

SEEDS = ROOT / "corpus" / "seeds"
SMALL_MAP = 12_000
"""Bytes. The time of a run grows with the map, and what it reaches hardly does."""

_GPX = b"""<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><trk><name>1</name><trkseg>
<trkpt lat="24.0001" lon="104.0001"><ele>3</ele><time>2024-05-01T08:00:00Z</time></trkpt>
<trkpt lat="24.0002" lon="104.0003"/></trkseg></trk><wpt lat="24" lon="104"><name>X</name></wpt></gpx>"""
_PROFILE = b"""version = 1
name = "depot"
[vstr021]
crc-variant = "crc31-msb"
place-tolerance = 2.5
expected-crc = { "1.1" = 0x12345678 }
element-sizes = { "3" = 20 }
"""
_WAIVERS = b"""version = 1
[[waiver]]
rule = "vstr021.dead-end"
object = "signal D1"
file = "3.2"
reason = "agreed"
expiry = 2099-01-31
"""


@dataclass(frozen=True)
class Harness:
    name: str
    target: str
    maps: Callable[[], Mapping[str, Files]]
    standard: str | None = None

    def job(self, folder: Path) -> Job:
        return Job(folder=folder, target=self.target, standard=self.standard)

    def seeds(self, pattern: str = "*") -> list[Variation]:
        return [Variation.decode(path.read_bytes()) for path in sorted((SEEDS / self.name).glob(pattern))]


def harnesses() -> dict[str, Harness]:
    found = [
        *(Harness(each.id, CHECKER, partial(_small_maps, each), each.id) for each in standards()),
        Harness("containers", "tools.harness_targets:containers", _one_table_in_each_container),
        Harness("grammars", "tools.harness_targets:grammars", _sentences),
        Harness("side-files", "tools.harness_targets:side_files", _side_files),
    ]
    return {harness.name: harness for harness in found}


def _small_maps(standard: Standard) -> dict[str, Files]:
    if isinstance(standard, TableStandard):
        return _themes(standard)
    maps = {name: files_of(specimen, Profile()) for name, specimen in valid_specimens(standard)}
    small = {name: files for name, files in maps.items() if size_of(files) <= SMALL_MAP}
    return {"size-1": files_of(sample(standard, size=1), Profile()), **small}


def _themes(standard: TableStandard) -> dict[str, Files]:
    """The tables of each theme, with those that they need."""
    schemas = standard.schemas
    maps: dict[str, Files] = {}
    for theme in dict.fromkeys(table.theme for table in schemas):
        specimen = sample(standard, size=1)
        specimen.draft.keep(schemas, *(table.id for table in schemas if table.theme == theme))
        maps[theme] = files_of(specimen, Profile())
    return maps


def _one_table_in_each_container() -> dict[str, Files]:
    import pyarrow as pa

    from mapcert.tables.containers import Container
    from mapcert.tables.make.containers.writing import write_tables

    shapes = {
        "line": ["LINESTRING (116 40, 116.1 40.1, 116.2 40)", "LINESTRING (117 41, 117.5 41.5)"],
        "area": ["POLYGON ((116 40, 117 40, 117 41, 116 40), (116.6 40.1, 116.9 40.1, 116.9 40.4, 116.6 40.1))", None],
        "point": ["POINT Z (116 40 12.5)", "POINT Z (117 41 0)"],
    }
    maps: dict[str, Files] = {}
    for container in Container:
        # Only these two parse geometry by hand, kind by kind; the rest hold WKB or WKT.
        for kind in shapes if container in (Container.MIF, Container.SHAPEFILE) else ["line"]:
            table = pa.table({"id": [1, 2], "name": ['长安街, "东"', None], "width": [3.5, 0.0], "wkt": shapes[kind]})
            with TemporaryDirectory() as folder:
                write_tables({"link": table}, Path(folder), container, geometry={"link": "wkt"})
                maps[f"{container}-{kind}"] = read_files(Path(folder))
    for ending in exports.KINDS:
        kind = "area" if ending == "json" else "line"
        table = pa.table({"id": [1, 2], "name": ['长安街, "东"', None], "width": [3.5, 0.0], "wkt": shapes[kind]})
        with TemporaryDirectory() as folder:
            exports.export({"link": table}, {"link": "wkt"}, Path(folder), ending)
            maps[f"export-{ending}"] = read_files(Path(folder))
    maps["export-xls"] = {"map.xls": (ROOT / "conformance/tests/tables/containers/faulty.xls").read_bytes()}
    for ending in ("7z", "tar", "tar.gz", "zip"):
        maps[f"archive-{ending}"] = {f"map.{ending}": exports.packed(maps["csv-line"], ending)}
    return maps


def _sentences() -> dict[str, Files]:
    sentences = {
        "time-domain": [
            "[(y2010M8d8h8m0)(y2010M8d24h20m0)]",
            "[[(h7m0)(h9m0)]+[(h17m0)(h19m0)]]*[(t2t3)(t6)]",
            "[[[(h7){h2}]+[(h17){h2m30}]]*[(t2){d5}]]-[(M5d1){-w1}]",
            "[(z1)(z2)]",
            "[(M3f12){l13}]",
        ],
        "lane-string": ["[b],a<c>,<a>,[a<c>]", "b,a,c"],
        "restriction-codes": ["1,[2],4"],
        "description": ["类型:正断层;方向:正;颜色:255,0,0;填充方式:3,1"],
        "size": ["1.5 GiB"],
    }
    return {
        grammar: {str(number): text.encode() for number, text in enumerate(texts)}
        for grammar, texts in sentences.items()
    }


def _side_files() -> dict[str, Files]:
    """All that is read beside a map, or in its place."""
    from mapcert import check
    from mapcert.core.delivery import DeliveredFile
    from mapcert.make.dumps import dump

    corpus = ROOT / "corpus"

    def evidence(standard: str, *names: str) -> dict[str, bytes]:
        return {name: min((corpus / standard).glob(f"invalid/*.evidence/{name}")).read_bytes() for name in names}

    def dumped(standard: str, path: Path) -> bytes:
        file = DeliveredFile(path.name, path, path.stat().st_size)
        return json.dumps(dump(find_standard(standard), file, Profile())).encode()

    minimal, tables = corpus / "vstr021" / "valid" / "minimal", evidence("vstr021", "tracks.csv", "key-points.csv")
    binary_files = {
        "vstr021": (corpus / "vstr021" / "valid" / "dead-end").iterdir(),
        "camet04010": (corpus / "camet04010" / "valid" / "minimal").iterdir(),
    }
    return {
        "survey": evidence("vstr021", "run.nmea", "run.csv", "samples.csv", "static.csv") | {"run.gpx": _GPX},
        "design-table": tables | {"tracks.xlsx": _workbook(tables["tracks.csv"])},
        "control-points": evidence("its0063", "survey.csv"),
        "profile": evidence("camet04010", "profile.toml") | {"railway.toml": _PROFILE},
        "waivers": {"waivers.toml": _WAIVERS},
        "baseline": {"report.json": json.dumps(check(minimal / "1.2").to_dict()).encode()},
        "zip": {"map.zip": _zipped({"inner.zip": _zipped(read_files(minimal)), "说明.txt": b"none"})},
        "dump": {f"{path.name}.json": dumped(id_, path) for id_, paths in binary_files.items() for path in paths},
    }


def _zipped(files: Files) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for number, (name, content) in enumerate(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED if number else zipfile.ZIP_STORED)
    return stream.getvalue()


def _workbook(table: bytes) -> bytes:
    import openpyxl

    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(table.decode("utf-8-sig").splitlines()):
        book.worksheets[0].append(row)
    book.save(stream)
    return stream.getvalue()
