# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Vstr021Header(KaitaiStruct):
    """
    .. seealso::
       T/VSTR 021-2024, tables 2, 5 and 14; 6.7 for the byte order
    """
    def __init__(self, _io, _parent=None, _root=None):
        super(Vstr021Header, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.file_type = self._io.read_u1()
        self.structure_version = self._io.read_u2le()
        self.data_version = self._io.read_u2le()
        self.station = self._io.read_u2le()


    def _fetch_instances(self):
        pass


