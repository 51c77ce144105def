"""Checks a draft or bytes, and sums up the findings."""

from mapcert.standards.camet04010.make import samples
from mapcert.standards.camet04010.make.writer import encode, file_name
from tests.checking import check


def metro(size=12):
    return samples.build(size, 0).lines[0]


def edge_case(name):
    return samples.EDGE_CASES[name]().lines


def check_bytes(folder, data, **options):
    (folder / "map.bin").write_bytes(data)
    return check(folder / "map.bin", **options)


def check_lines(folder, *lines, **options):
    folder.mkdir(exist_ok=True)
    for line in lines:
        (folder / file_name(line)).write_bytes(encode(line))
    return check(*(folder / file_name(line) for line in lines), **options)


def found(report):
    """The rule of each finding; a warning's is followed by a question mark."""
    return sorted(f.rule.removeprefix("camet04010.") + "?" * (f.severity == "warning") for f in report.findings)
