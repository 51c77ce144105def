"""Takes a stream out of a compound file, such as a workbook of Excel before 2007."""

from pathlib import Path

from mapcert.support.formats import Format, format_of

_HEADER = 512


def is_compound(path: Path) -> bool:
    """Excel stores its theme in one as a zip, for which `zipfile` takes the whole file."""
    with path.open("rb") as stream:
        return format_of(stream.read(_HEADER)) is Format.OLE


def stream_of(path: Path, name: str) -> bytes:
    """Empty if there is none of that name."""
    import olefile

    with path.open("rb") as stream, olefile.OleFileIO(stream) as compound:
        return compound.openstream(name).read() if compound.exists(name) else b""
