"""Streams a text file as UTF-8, in blocks of whole lines."""

import codecs
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

import pyarrow as pa

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.containers import batch
from mapcert.tables.containers.codepages import SAMPLE_BYTES, UTF8, without_foreign_text

_ = messages(__name__)


def blocks(file: DeliveredFile, codec: str, limits: Limits, skip: int = 0) -> Iterator[bytes]:
    """Each ends in a line break. The first `skip` lines are left out."""
    for block in _whole_lines(file, codec, limits):
        if skip:
            ends = [found.end() for found in islice(re.finditer(rb"\r\n?|\n", block), skip)]
            block, skip = block[ends[-1] :], skip - len(ends)
        if block:
            yield block


def _whole_lines(file: DeliveredFile, codec: str, limits: Limits) -> Iterator[bytes]:
    rest = b""
    for data in as_utf8(file, codec):
        # A carriage return at the very end may have its line feed in the next block.
        end = data.rfind(b"\n") + 1 or data.rfind(b"\r", 0, -1) + 1
        if end:
            yield rest + data[:end]
        rest = data[end:] if end else rest + data
        limits.enforce("memory-file-size", len(rest), _("A line of {file}", file=file.name))
    # DOS programs end a file with Ctrl-Z.
    if rest := rest.removesuffix(b"\x1a"):
        yield rest + b"\n"


def as_utf8(file: DeliveredFile, codec: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(codec)("replace")
    keeps_ascii = not codec.startswith(("utf-16", "utf-32"))
    with file.path.open("rb") as stream:
        for data in iter(partial(stream.read, min(batch.BATCH_BYTES, file.size + 1)), b""):
            if keeps_ascii:
                data += stream.readline(SAMPLE_BYTES)
            if keeps_ascii and not decoder.getstate()[0] and (data.isascii() or (codec == UTF8 and _is_utf8(data))):
                yield data
            else:
                yield decoder.decode(without_foreign_text(data, codec)).encode()
    yield decoder.decode(b"", final=True).encode()


def _is_utf8(data: bytes) -> bool:
    try:
        pa.array([data], pa.binary()).cast(pa.string())
    except pa.ArrowInvalid:
        return False
    return True
