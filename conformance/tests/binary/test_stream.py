"""The faster stream is held against Kaitai's own."""

import io

from hypothesis import given, settings
from hypothesis import strategies as st
from kaitaistruct import KaitaiStream

from mapcert.binary.stream import MemoryStream

KINDS = ("u1", "u2le", "s2le", "u4le", "s4le", "u2be", "u4be", "s4be", "f4le", "f8le", "f4be", "f8be")
NUMBERS = [(f"read_{kind}",) for kind in KINDS]
BITS = [("read_bits_int_le", count) for count in (1, 3, 5, 8, 13, 24, 32)]


def results(stream, reads):
    for name, *arguments in reads:
        try:
            yield repr(getattr(stream, name)(*arguments)), stream.pos(), stream.size(), stream.is_eof()
        except EOFError as error:
            yield type(error), str(error), stream.pos()


@settings(max_examples=500)
@given(st.binary(max_size=24), st.lists(st.sampled_from(NUMBERS + BITS), max_size=12))
def test_any_reads_give_what_the_runtime_gives(data, reads):
    assert list(results(MemoryStream(data), reads)) == list(results(KaitaiStream(io.BytesIO(data)), reads))
