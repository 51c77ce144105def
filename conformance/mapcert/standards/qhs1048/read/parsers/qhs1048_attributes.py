# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import qhs1048_types


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Qhs1048Attributes(KaitaiStruct):
    """A header that names and types the fields, then one record for each entity.
    
    .. seealso::
       Q/HS 1048-2011, 5.2.1, table 6
    """
    def __init__(self, is_big_endian, _io, _parent=None, _root=None):
        super(Qhs1048Attributes, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self.is_big_endian = is_big_endian
        self._read()

    def _read(self):
        self.header = Qhs1048Attributes.Header(self.is_big_endian, self._io, self, self._root)
        self.records = []
        i = 0
        while not self._io.is_eof():
            self.records.append(Qhs1048Attributes.Record(self.is_big_endian, self.header, self._io, self, self._root))
            i += 1



    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        for i in range(len(self.records)):
            pass
            self.records[i]._fetch_instances()


    class Field(KaitaiStruct):
        """
        .. seealso::
           5.2.1.1
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Attributes.Field, self).__init__(_io)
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
                raise kaitaistruct.UndecidedEndiannessError("/types/field")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            self.name = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)
            self.kind = self._io.read_s4le()

        def _read_be(self):
            self.name = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)
            self.kind = self._io.read_s4be()


        def _fetch_instances(self):
            pass
            self.name._fetch_instances()


    class Header(KaitaiStruct):
        """
        .. seealso::
           5.2.1.1
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Attributes.Header, self).__init__(_io)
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
            self.num_fields = self._io.read_s4le()
            if not self.num_fields >= 1:
                raise kaitaistruct.ValidationLessThanError(1, self.num_fields, self._io, u"/types/header/seq/0")
            if not self.num_fields <= (self._io.size() - self._io.pos()) // 8:
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()) // 8, self.num_fields, self._io, u"/types/header/seq/0")
            self.fields = []
            for i in range(self.num_fields):
                self.fields.append(Qhs1048Attributes.Field(self.is_big_endian, self._io, self, self._root))


        def _read_be(self):
            self.num_fields = self._io.read_s4be()
            if not self.num_fields >= 1:
                raise kaitaistruct.ValidationLessThanError(1, self.num_fields, self._io, u"/types/header/seq/0")
            if not self.num_fields <= (self._io.size() - self._io.pos()) // 8:
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()) // 8, self.num_fields, self._io, u"/types/header/seq/0")
            self.fields = []
            for i in range(self.num_fields):
                self.fields.append(Qhs1048Attributes.Field(self.is_big_endian, self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.fields)):
                pass
                self.fields[i]._fetch_instances()



    class Record(KaitaiStruct):
        """The attributes of one entity.
        
        .. seealso::
           5.2.1.2
        """
        def __init__(self, is_big_endian, header, _io, _parent=None, _root=None):
            super(Qhs1048Attributes.Record, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self.header = header
            self._read()

        def _read(self):
            self.values = []
            for i in range(self.header.num_fields):
                self.values.append(Qhs1048Attributes.Value(self.is_big_endian, self.header.fields[i].kind, self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.values)):
                pass
                self.values[i]._fetch_instances()



    class Value(KaitaiStruct):
        """
        .. seealso::
           5.2.1.2
        """
        def __init__(self, is_big_endian, kind, _io, _parent=None, _root=None):
            super(Qhs1048Attributes.Value, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self.kind = kind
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
                raise kaitaistruct.UndecidedEndiannessError("/types/value")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            if self.kind == 8:
                pass
                self.real = self._io.read_f8le()

            if self.kind == 4:
                pass
                self.integer = self._io.read_s4le()

            if  ((self.kind != 8) and (self.kind != 4)) :
                pass
                self.string = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)


        def _read_be(self):
            if self.kind == 8:
                pass
                self.real = self._io.read_f8be()

            if self.kind == 4:
                pass
                self.integer = self._io.read_s4be()

            if  ((self.kind != 8) and (self.kind != 4)) :
                pass
                self.string = qhs1048_types.Qhs1048Types.CountedText(self.is_big_endian, self._io)



        def _fetch_instances(self):
            pass
            if self.kind == 8:
                pass

            if self.kind == 4:
                pass

            if  ((self.kind != 8) and (self.kind != 4)) :
                pass
                self.string._fetch_instances()




Qhs1048Attributes.Value.real = None
Qhs1048Attributes.Value.integer = None
Qhs1048Attributes.Value.string = None
