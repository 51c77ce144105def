# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import qhs1048_types


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Qhs1048Border(KaitaiStruct):
    """The shape of one entity, as the graphics table stores it. No count of parts is stored.
    
    .. seealso::
       Q/HS 1048-2011, 4.3
    """
    def __init__(self, is_big_endian, len_point, _io, _parent=None, _root=None):
        super(Qhs1048Border, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self.is_big_endian = is_big_endian
        self.len_point = len_point
        self._read()

    def _read(self):
        self.parts = []
        i = 0
        while not self._io.is_eof():
            self.parts.append(qhs1048_types.Qhs1048Types.Part(self.is_big_endian, self.len_point, self._io))
            i += 1



    def _fetch_instances(self):
        pass
        for i in range(len(self.parts)):
            pass
            self.parts[i]._fetch_instances()



