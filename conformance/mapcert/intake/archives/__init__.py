"""Unpacks archives within the limits, and never outside the scratch folder."""

import os
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from tempfile import mkdtemp

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.intake.archives.unpacking import Budget, Unopenable
from mapcert.support.formats import Format

__all__ = ["Budget", "Unopenable", "is_archive", "is_zip", "unpack"]

_OFFICE = (".xlsx", ".xlsm", ".xlsb", ".xls", ".et", ".docx", ".pptx", ".ods", ".odt", ".ofd")
_SUFFIXES = (".7z", ".tar", ".gz", ".tgz", ".bz2", ".tbz2", ".xz", ".txz", ".gzip", ".zip")
_MODULES = {
    Format.SEVEN_ZIP: "seven_zip",
    **dict.fromkeys((Format.TAR, Format.GZIP, Format.BZIP2, Format.XZ), "tars"),
}
_LONGEST_TARGET = 4096


def is_zip(file: DeliveredFile) -> bool:
    return file.suffix == ".zip" or (file.named and file.suffix not in _OFFICE and file.format() is Format.ZIP)


def is_archive(file: DeliveredFile) -> bool:
    """The ending keeps thousands of map files from being opened. Which kind it is, the content says."""
    if file.suffix in _SUFFIXES:
        return is_zip(file) or file.format() in (*_MODULES, Format.ZIP)
    return file.named and (is_zip(file) or file.format() in _MODULES)


def unpack(file: DeliveredFile, scratch: Path, budget: Budget) -> Delivery:
    """The entries, named without a folder that wraps them all. A file that was only compressed has the name ""."""
    kind = import_module(f"{__name__}.{_MODULES.get(file.format() or Format.ZIP, 'zips')}")
    placed, links = kind.extract(file, Path(mkdtemp(dir=scratch)).absolute(), budget)
    files = {index: replace(each, size=each.path.stat().st_size) for index, each in placed.items()}
    targets = ((files[index].name, os.fsdecode(files[index].head(_LONGEST_TARGET))) for index in sorted(links))
    return Delivery(tuple(each for index, each in files.items() if index not in links), links=tuple(targets))
