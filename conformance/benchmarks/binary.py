"""The binary standards at scale."""

import sys
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

from benchmarks.measuring import Bench, Figure, fastest, growth, measure, write_sample
from mapcert.core.profile import Profile

STATIONS, SECTIONS, ENTITIES = 1000, 2000, 2000
DEGREE = 3_600_000

BARE_STATIONS = """
import sys, pathlib
from mapcert.standards.vstr021.read.parsers import vstr021_extras as e, vstr021_geometry as g, vstr021_objects as o
parsers = {".1": g.Vstr021Geometry, ".2": o.Vstr021Objects, ".3": e.Vstr021Extras}
for path in pathlib.Path(sys.argv[1]).iterdir():
    parsers[path.suffix].from_bytes(path.read_bytes())
"""
BARE_LINE = """
import sys, pathlib
from mapcert.standards.camet04010.read.parsers.camet_map import CametMap
for path in pathlib.Path(sys.argv[1]).iterdir():
    CametMap.from_bytes(path.read_bytes())
"""


@cache
def railway(bench: Bench) -> Path:
    return bench.written("stations", write_sample, "vstr021", bench.scaled(STATIONS))


def write_full_stations(folder: Path, count: int) -> None:
    """Each fills its 16-bit offsets, with 21 times the bytes of an ordinary one."""
    from mapcert.standards.vstr021.make import samples, writer

    draft = samples.EDGE_CASES["full"]()
    for number in range(1, count + 1):
        for file in draft.files():
            file.station = number
            for track in getattr(file, "tracks", ()):
                track.start_latitude += DEGREE // 10_000
                track.start_longitude -= DEGREE // 4
        writer.write(draft, folder, Profile())


def stations(bench: Bench) -> Iterator[Figure]:
    bare, one, two = fastest(
        partial(measure, "bare parsers", [sys.executable, "-c", BARE_STATIONS, railway(bench)]),
        *(partial(bench.check, railway(bench), "--jobs", jobs) for jobs in "12"),
    )
    yield Figure("T/VSTR, against the bare parsers", bench.time(one) / bench.time(bare), at_most=3)
    yield Figure("T/VSTR, times faster with --jobs 2", one.seconds / two.seconds, at_least=1.6)


def station_memory(bench: Bench) -> Iterator[Figure]:
    counts = bench.scaled(10), bench.scaled(100)
    few, many = (bench.check(bench.written(f"full-{count}", write_full_stations, count)) for count in counts)
    yield Figure("T/VSTR, peak memory for 10 times the bytes", many.peak_bytes / few.peak_bytes, at_most=1.2)


def metro_line(bench: Bench) -> Iterator[Figure]:
    delivery = bench.written("line", write_sample, "camet04010", bench.scaled(SECTIONS))
    bare, cost = fastest(
        partial(measure, "bare parser", [sys.executable, "-c", BARE_LINE, delivery]), partial(bench.check, delivery)
    )
    yield Figure("T/CAMET, against the bare parser", bench.time(cost) / bench.time(bare), at_most=3)
    yield Figure("T/CAMET, peak GB", cost.peak_bytes / 1e9, at_most=1)


def binary_growth(bench: Bench) -> Iterator[Figure]:
    yield from growth(bench, "vstr021", STATIONS // 10)
    yield from growth(bench, "camet04010", SECTIONS // 5)
    yield from growth(bench, "qhs1048", ENTITIES, faster=4, leaner=3)


CASES = (stations, station_memory, metro_line, binary_growth)
