# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import vstr021_header
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Vstr021Geometry(KaitaiStruct):
    """The centre line of each track of one station, as a run of record points.
    
    .. seealso::
       T/VSTR 021-2024, 8.1
    """

    class TrackKind(IntEnum):
        single_main = 1
        up_main = 2
        down_main = 3
        siding = 4
        other = 5
    def __init__(self, _io, _parent=None, _root=None):
        super(Vstr021Geometry, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.header = vstr021_header.Vstr021Header(self._io)
        self.directory = Vstr021Geometry.Directory(self._io, self, self._root)
        self.points = []
        for i in range(((self._io.size() - 8) - self.directory.num_tracks * 30) // 13):
            self.points.append(Vstr021Geometry.Point(self._io, self, self._root))

        if (not (self._io.is_eof())):
            pass
            self.crc = self._io.read_u4le()



    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.directory._fetch_instances()
        for i in range(len(self.points)):
            pass
            self.points[i]._fetch_instances()

        if (not (self._io.is_eof())):
            pass


    class Directory(KaitaiStruct):
        """The part of the header that lists the tracks."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Geometry.Directory, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.num_tracks = self._io.read_u1()
            self.tracks = []
            for i in range(self.num_tracks):
                self.tracks.append(Vstr021Geometry.Track(self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.tracks)):
                pass
                self.tracks[i]._fetch_instances()



    class Point(KaitaiStruct):
        """A record point (轨道段记录点). Two in a row bound a segment."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Geometry.Point, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.position = self._io.read_u4le()
            self.latitude_delta = self._io.read_bits_int_le(24)
            self.longitude_delta = self._io.read_bits_int_le(24)
            self.heading_change = self._io.read_s2le()
            self.adjacent = self._io.read_u1()


        def _fetch_instances(self):
            pass

        @property
        def signed_latitude_delta(self):
            if hasattr(self, '_m_signed_latitude_delta'):
                return self._m_signed_latitude_delta

            self._m_signed_latitude_delta = (self.latitude_delta ^ 8388608) - 8388608
            return getattr(self, '_m_signed_latitude_delta', None)

        @property
        def signed_longitude_delta(self):
            if hasattr(self, '_m_signed_longitude_delta'):
                return self._m_signed_longitude_delta

            self._m_signed_longitude_delta = (self.longitude_delta ^ 8388608) - 8388608
            return getattr(self, '_m_signed_longitude_delta', None)


    class Track(KaitaiStruct):
        """A track, its two ends and its range of points."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Geometry.Track, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.number = self._io.read_u1()
            self.kind = KaitaiStream.resolve_enum(Vstr021Geometry.TrackKind, self._io.read_u1())
            self.start_position = self._io.read_u4le()
            self.start_latitude = self._io.read_s4le()
            self.start_longitude = self._io.read_s4le()
            self.end_position = self._io.read_u4le()
            self.end_latitude = self._io.read_s4le()
            self.end_longitude = self._io.read_s4le()
            self.ofs_first_point = self._io.read_u2le()
            self.ofs_last_point = self._io.read_u2le()


        def _fetch_instances(self):
            pass



Vstr021Geometry.crc = None
