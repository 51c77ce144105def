# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Qhs1048Types(KaitaiStruct):
    """The standard states no byte order, so every type takes it as a parameter. Integers are signed and 4 bytes wide.
    `valid` only bounds a count by the bytes that are left; all other values are left to the checker's rules.
    
    .. seealso::
       Q/HS 1048-2011, 4.1, table 1
    """
    def __init__(self, _io, _parent=None, _root=None):
        super(Qhs1048Types, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        pass


    def _fetch_instances(self):
        pass

    class CountedText(KaitaiStruct):
        """ASCII or GB 2312 text after its length.
        
        .. seealso::
           5.2.1.1, 5.2.1.2 and table 8
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Types.CountedText, self).__init__(_io)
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
                raise kaitaistruct.UndecidedEndiannessError("/types/counted_text")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            self.len_text = self._io.read_s4le()
            if not self.len_text >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_text, self._io, u"/types/counted_text/seq/0")
            if not self.len_text <= self._io.size() - self._io.pos():
                raise kaitaistruct.ValidationGreaterThanError(self._io.size() - self._io.pos(), self.len_text, self._io, u"/types/counted_text/seq/0")
            self.text = self._io.read_bytes(self.len_text)

        def _read_be(self):
            self.len_text = self._io.read_s4be()
            if not self.len_text >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_text, self._io, u"/types/counted_text/seq/0")
            if not self.len_text <= self._io.size() - self._io.pos():
                raise kaitaistruct.ValidationGreaterThanError(self._io.size() - self._io.pos(), self.len_text, self._io, u"/types/counted_text/seq/0")
            self.text = self._io.read_bytes(self.len_text)


        def _fetch_instances(self):
            pass


    class Integer(KaitaiStruct):
        """Any count or length, read alone and unbounded, to tell the form of bytes that may be damaged.
        
        .. seealso::
           4.1, table 1
        """
        def __init__(self, is_big_endian, _io, _parent=None, _root=None):
            super(Qhs1048Types.Integer, self).__init__(_io)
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
                raise kaitaistruct.UndecidedEndiannessError("/types/integer")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            self.value = self._io.read_s4le()

        def _read_be(self):
            self.value = self._io.read_s4be()


        def _fetch_instances(self):
            pass


    class Part(KaitaiStruct):
        """One run of points of an entity's outline, with how it is drawn.
        
        .. seealso::
           4.3.2, table 4; 5.3.1.4, table 8
        """
        def __init__(self, is_big_endian, len_point, _io, _parent=None, _root=None):
            super(Qhs1048Types.Part, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self.len_point = len_point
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
                raise kaitaistruct.UndecidedEndiannessError("/types/part")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            self.num_points = self._io.read_s4le()
            if not self.num_points >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_points, self._io, u"/types/part/seq/0")
            if not self.num_points <= (self._io.size() - self._io.pos()) // self.len_point:
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()) // self.len_point, self.num_points, self._io, u"/types/part/seq/0")
            self.len_description = self._io.read_s4le()
            if not self.len_description >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_description, self._io, u"/types/part/seq/1")
            if not self.len_description <= self._io.size() - self._io.pos():
                raise kaitaistruct.ValidationGreaterThanError(self._io.size() - self._io.pos(), self.len_description, self._io, u"/types/part/seq/1")
            self.description = self._io.read_bytes(self.len_description)
            if self.len_point == 16:
                pass
                self.doubles = []
                for i in range(2 * self.num_points):
                    self.doubles.append(self._io.read_f8le())


            if self.len_point == 8:
                pass
                self.floats = []
                for i in range(2 * self.num_points):
                    self.floats.append(self._io.read_f4le())



        def _read_be(self):
            self.num_points = self._io.read_s4be()
            if not self.num_points >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.num_points, self._io, u"/types/part/seq/0")
            if not self.num_points <= (self._io.size() - self._io.pos()) // self.len_point:
                raise kaitaistruct.ValidationGreaterThanError((self._io.size() - self._io.pos()) // self.len_point, self.num_points, self._io, u"/types/part/seq/0")
            self.len_description = self._io.read_s4be()
            if not self.len_description >= 0:
                raise kaitaistruct.ValidationLessThanError(0, self.len_description, self._io, u"/types/part/seq/1")
            if not self.len_description <= self._io.size() - self._io.pos():
                raise kaitaistruct.ValidationGreaterThanError(self._io.size() - self._io.pos(), self.len_description, self._io, u"/types/part/seq/1")
            self.description = self._io.read_bytes(self.len_description)
            if self.len_point == 16:
                pass
                self.doubles = []
                for i in range(2 * self.num_points):
                    self.doubles.append(self._io.read_f8be())


            if self.len_point == 8:
                pass
                self.floats = []
                for i in range(2 * self.num_points):
                    self.floats.append(self._io.read_f4be())




        def _fetch_instances(self):
            pass
            if self.len_point == 16:
                pass
                for i in range(len(self.doubles)):
                    pass


            if self.len_point == 8:
                pass
                for i in range(len(self.floats)):
                    pass




    class Point(KaitaiStruct):
        """One point of a part, read alone, to tell the byte order and width of a part that may be damaged.
        
        .. seealso::
           4.3.2, table 4
        """
        def __init__(self, is_big_endian, len_point, _io, _parent=None, _root=None):
            super(Qhs1048Types.Point, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.is_big_endian = is_big_endian
            self.len_point = len_point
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
                raise kaitaistruct.UndecidedEndiannessError("/types/point")
            elif self._is_le == True:
                self._read_le()
            elif self._is_le == False:
                self._read_be()

        def _read_le(self):
            if self.len_point == 16:
                pass
                self.doubles = []
                for i in range(2):
                    self.doubles.append(self._io.read_f8le())


            if self.len_point == 8:
                pass
                self.floats = []
                for i in range(2):
                    self.floats.append(self._io.read_f4le())



        def _read_be(self):
            if self.len_point == 16:
                pass
                self.doubles = []
                for i in range(2):
                    self.doubles.append(self._io.read_f8be())


            if self.len_point == 8:
                pass
                self.floats = []
                for i in range(2):
                    self.floats.append(self._io.read_f4be())




        def _fetch_instances(self):
            pass
            if self.len_point == 16:
                pass
                for i in range(len(self.doubles)):
                    pass


            if self.len_point == 8:
                pass
                for i in range(len(self.floats)):
                    pass





Qhs1048Types.Part.doubles = None
Qhs1048Types.Part.floats = None
Qhs1048Types.Point.doubles = None
Qhs1048Types.Point.floats = None
