# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import vstr021_header


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Vstr021Extras(KaitaiStruct):
    """Optional elements of one station, such as buffer stops and high platforms, in the layout that table 15 gives as an example.
    
    .. seealso::
       T/VSTR 021-2024, 8.3
    """
    def __init__(self, _io, _parent=None, _root=None):
        super(Vstr021Extras, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.header = vstr021_header.Vstr021Header(self._io)
        if self._io.size() - self._io.pos() > 4:
            pass
            self.sections = []
            i = 0
            while True:
                _ = Vstr021Extras.Section((65535 if i == 0 else self.sections[i - 1].ofs_lowest), self._io, self, self._root)
                self.sections.append(_)
                if  ((self._io.pos() >= _.ofs_lowest) or (self._io.size() - self._io.pos() <= 4)) :
                    break
                i += 1

        self.elements = []
        for i in range((((self._io.size() - 7) - 2 * len(self.sections)) // 14 if self._io.size() > 11 else 0)):
            self.elements.append(Vstr021Extras.Element(self._io, self, self._root))

        if (not (self._io.is_eof())):
            pass
            self.crc = self._io.read_u4le()



    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        if self._io.size() - self._io.pos() > 4:
            pass
            for i in range(len(self.sections)):
                pass
                self.sections[i]._fetch_instances()


        for i in range(len(self.elements)):
            pass
            self.elements[i]._fetch_instances()

        if (not (self._io.is_eof())):
            pass


    class CustomElement(KaitaiStruct):
        """An element in a supplier's own layout, of which only the length is known."""
        def __init__(self, len_element, _io, _parent=None, _root=None):
            super(Vstr021Extras.CustomElement, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.len_element = len_element
            self._read()

        def _read(self):
            self.entry_type = self._io.read_u1()
            self.content = self._io.read_bytes(self.len_element - 1)


        def _fetch_instances(self):
            pass


    class Element(KaitaiStruct):
        """An element at one place on a track."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Extras.Element, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.entry_type = self._io.read_u1()
            self.name = self._io.read_bytes(8)
            self.position = self._io.read_u4le()
            self.track = self._io.read_u1()


        def _fetch_instances(self):
            pass


    class Section(KaitaiStruct):
        """Where the elements of one kind begin."""
        def __init__(self, ofs_lowest_before, _io, _parent=None, _root=None):
            super(Vstr021Extras.Section, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.ofs_lowest_before = ofs_lowest_before
            self._read()

        def _read(self):
            self.ofs_first = self._io.read_u2le()


        def _fetch_instances(self):
            pass

        @property
        def ofs_lowest(self):
            if hasattr(self, '_m_ofs_lowest'):
                return self._m_ofs_lowest

            self._m_ofs_lowest = (self.ofs_first if  ((self.ofs_first != 0) and (self.ofs_first < self.ofs_lowest_before))  else self.ofs_lowest_before)
            return getattr(self, '_m_ofs_lowest', None)



Vstr021Extras.sections = None
Vstr021Extras.crc = None
