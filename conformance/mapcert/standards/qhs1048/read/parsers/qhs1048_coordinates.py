# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import qhs1048_types


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Qhs1048Coordinates(KaitaiStruct):
    """A header that states the coordinate system, then the entities.
    
    .. seealso::
       Q/HS 1048-2011, 5.3.1.1
    """
    def __init__(self, is_big_endian, _io, _parent=None, _root=None):
        super(Qhs1048Coordinates, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self.is_big_endian = is_big_endian
        self._read()

    def _read(self):
        self.header = Qhs1048Coordinates.Header(self.is_big_endian, self._io, self, self._root)
        self.entities = []
        i = 0
        while not self._io.is_eof():
            self.entities.append(Qhs1048Coordinates.Entity(self.is_big_endian, self._io, self, self._root))
            i += 1



    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        for i in range(len(self.entities)):
            pass
            self.entities[i]._fetch_instances()


    class Entity(KaitaiStruct):
        """
        .. seealso::
           5.3.1.4, table 8
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Coordinates.Entity, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self._read()

        def _read(self):
            self.head = Qhs1048Coordinates.EntityHead(self.is_big_endian, self._io, self, self._root)
            self.parts = []
            for i in range(self.head.num_parts):
                self.parts.append(qhs1048_types.Qhs1048Types.Part(self.is_big_endian, self.head.len_point, self._io))



        def _fetch_instances(self):
            pass
            self.head._fetch_instances()
            for i in range(len(self.parts)):
                pass
                self.parts[i]._fetch_instances()



    class EntityHead(KaitaiStruct):
        """
        .. seealso::
           5.3.1.4, table 8
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Coordinates.EntityHead, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self._read()

        def _read(self):
            _on = self.is_big_endian
            if _on == True:
                pass
                self._is_le = False
            elif _on == False:
                pass
                self._is_le = True
            if not hasattr(self, '_is_le'):
                raise kaitaistruct.UndecidedEndiannessError("/types/entity_head")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            self.name = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)
            self.identifier = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)
            self.num_parts = self._io.read_s4le()
            if not self.num_parts >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_parts, self._io, u"/types/entity_head/seq/2")
            if not self.num_parts <= (self._io.size() - self._io.pos()) // 8:
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()) // 8, self.num_parts, self._io, u"/types/entity_head/seq/2")
            self.len_point = self._io.read_s4le()

        def _read_be(self):
            self.name = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)
            self.identifier = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)
            self.num_parts = self._io.read_s4be()
            if not self.num_parts >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_parts, self._io, u"/types/entity_head/seq/2")
            if not self.num_parts <= (self._io.size() - self._io.pos()) // 8:
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()) // 8, self.num_parts, self._io, u"/types/entity_head/seq/2")
            self.len_point = self._io.read_s4be()


        def _fetch_instances(self):
            pass
            self.name._fetch_instances()
            self.identifier._fetch_instances()


    class Header(KaitaiStruct):
        """
        .. seealso::
           5.3.1.2, table 7
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Coordinates.Header, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self._read()

        def _read(self):
            _on = self.is_big_endian
            if _on == True:
                pass
                self._is_le = False
            elif _on == False:
                pass
                self._is_le = True
            if not hasattr(self, '_is_le'):
                raise kaitaistruct.UndecidedEndiannessError("/types/header")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            self.len_header = self._io.read_s4le()
            self.lola = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.deg = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.zone = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.alia = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.type = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.lr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.sr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cut1 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cut2 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par1 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par2 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par3 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par4 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par5 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.e1 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.e2 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.elr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.esr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.clo = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cla = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.clf = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cls = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.angl = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.area = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.from_coef = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)

        def _read_be(self):
            self.len_header = self._io.read_s4be()
            self.lola = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.deg = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.zone = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.alia = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.type = Qhs1048Coordinates.Header.Code(self._io, self, self._root, self._is_le)
            self.lr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.sr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cut1 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cut2 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par1 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par2 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par3 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par4 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.par5 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.e1 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.e2 = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.elr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.esr = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.clo = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cla = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.clf = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.cls = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.angl = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.area = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)
            self.from_coef = Qhs1048Coordinates.Header.Real(self._io, self, self._root, self._is_le)


        def _fetch_instances(self):
            pass
            self.lola._fetch_instances()
            self.deg._fetch_instances()
            self.zone._fetch_instances()
            self.alia._fetch_instances()
            self.type._fetch_instances()
            self.lr._fetch_instances()
            self.sr._fetch_instances()
            self.cut1._fetch_instances()
            self.cut2._fetch_instances()
            self.par1._fetch_instances()
            self.par2._fetch_instances()
            self.par3._fetch_instances()
            self.par4._fetch_instances()
            self.par5._fetch_instances()
            self.e1._fetch_instances()
            self.e2._fetch_instances()
            self.elr._fetch_instances()
            self.esr._fetch_instances()
            self.clo._fetch_instances()
            self.cla._fetch_instances()
            self.clf._fetch_instances()
            self.cls._fetch_instances()
            self.angl._fetch_instances()
            self.area._fetch_instances()
            self.from_coef._fetch_instances()

        class Code(KaitaiStruct):
            def __init__(self, _io, _parent=None, _root=None, _is_le=None):
                super(Qhs1048Coordinates.Header.Code, self).__init__(_io)
                self._parent = _parent
                self._root = _root
                self._is_le = _is_le
                self._read()

            def _read(self):
                if not hasattr(self, '_is_le'):
                    raise kaitaistruct.UndecidedEndiannessError("/types/header/types/code")
                elif self._is_le == True:
                    self._read_le()
                elif self._is_le == False:
                    self._read_be()

            def _read_le(self):
                self.tag = self._io.read_bytes(4)
                self.value = self._io.read_s4le()

            def _read_be(self):
                self.tag = self._io.read_bytes(4)
                self.value = self._io.read_s4be()


            def _fetch_instances(self):
                pass


        class Real(KaitaiStruct):
            def __init__(self, _io, _parent=None, _root=None, _is_le=None):
                super(Qhs1048Coordinates.Header.Real, self).__init__(_io)
                self._parent = _parent
                self._root = _root
                self._is_le = _is_le
                self._read()

            def _read(self):
                if not hasattr(self, '_is_le'):
                    raise kaitaistruct.UndecidedEndiannessError("/types/header/types/real")
                elif self._is_le == True:
                    self._read_le()
                elif self._is_le == False:
                    self._read_be()

            def _read_le(self):
                self.tag = self._io.read_bytes(4)
                self.value = self._io.read_f8le()

            def _read_be(self):
                self.tag = self._io.read_bytes(4)
                self.value = self._io.read_f8be()


            def _fetch_instances(self):
                pass




