"""Reads the long texts that a DBF keeps in a .dbt or .fpt file."""

from contextlib import suppress

import pyarrow as pa

from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import Bytes
from mapcert.tables.containers.batch import Request
from mapcert.tables.containers.headers.shapefile import Field
from mapcert.tables.containers.layer import Damaged

_ = messages(__name__)

_BLOCK = 512
_DBASE_IV = b"\xff\xff\x08\x00"


class Memos:
    def __init__(self, request: Request) -> None:
        file = request.layer.part(".fpt") or request.layer.part(".dbt")
        if file is None:
            raise Damaged(_("the {suffix} that belongs to it is missing", suffix=".dbt/.fpt"))
        self._limits, self._file = request.limits, file
        self._limits.enforce("memory-file-size", file.size, file.name)
        self._data = file.path.read_bytes()
        self._is_foxpro = file.suffix == ".fpt"
        if self._is_foxpro:
            self._block = int.from_bytes(self._data[6:8], "big") or _BLOCK
        else:
            is_dbase_iii = request.layer.file.head(1) == b"\x83"
            self._block = _BLOCK if is_dbase_iii else int.from_bytes(self._data[20:22], "little") or _BLOCK

    def texts(self, records: Bytes, field: Field) -> pa.Array:
        """As bytes."""
        texts, size = [], 0
        for pointer in records[:, field.start : field.start + field.width]:
            texts.append(self._text(pointer.tobytes()))
            # Many rows may point to one long text.
            size += len(texts[-1])
            self._limits.enforce("memory-file-size", size, self._file.name)
        return pa.array(texts, pa.binary())

    def _text(self, pointer: bytes) -> bytes:
        with suppress(ValueError):
            is_binary = len(pointer) == 4 and pointer.strip()
            start = self._block * (int.from_bytes(pointer, "little") if is_binary else int(pointer.strip(b" \0") or 0))
            if not start:
                return b""
            frame = self._data[start : start + 8]
            if self._is_foxpro:
                start, end = start + 8, start + 8 + int.from_bytes(frame[4:], "big")
            elif frame.startswith(_DBASE_IV):
                start, end = start + 8, start + int.from_bytes(frame[4:], "little")
            else:
                end = self._data.index(b"\x1a", start)
            if 0 < start <= end <= len(self._data):
                return self._data[start:end].replace(b"\0", b" ")
        raise Damaged(_("a memo points to no text of {file}", file=self._file.basename))
