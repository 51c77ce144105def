# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import vstr021_header
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class Vstr021Objects(KaitaiStruct):
    """The boundaries, switches, balises, signals, insulated joints and station tracks of one station.
    
    .. seealso::
       T/VSTR 021-2024, 8.2
    """

    class BaliseKind(IntEnum):
        virtual = 0
        physical = 1

    class EntryType(IntEnum):
        up_start = 0
        down_start = 1
        switch = 6
        balise = 51
        signal = 195
        joint = 198
        station_track = 204
        down_end = 254
        up_end = 255

    class Orientation(IntEnum):
        against = 1
        along = 2

    class SignalDirection(IntEnum):
        undirected = 0
        down = 1
        up = 2

    class SignalKind(IntEnum):
        home = 1
        exit = 2
        block = 3
        route = 4
        shunting = 5
    def __init__(self, _io, _parent=None, _root=None):
        super(Vstr021Objects, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.header = vstr021_header.Vstr021Header(self._io)
        self.directory = Vstr021Objects.Directory(self._io, self, self._root)
        self.sections = []
        for i in range(((self.directory.ofs_first_record - 25) - 3 * (self.directory.num_start_boundaries + self.directory.num_end_boundaries)) // 2):
            self.sections.append(Vstr021Objects.Section(self._io, self, self._root))

        self.records = []
        i = 0
        while True:
            _ = Vstr021Objects.Record(self._io, self, self._root)
            self.records.append(_)
            if self._io.size() - self._io.pos() <= 4:
                break
            i += 1
        if (not (self._io.is_eof())):
            pass
            self.crc = self._io.read_u4le()



    def _fetch_instances(self):
        pass
        self.header._fetch_instances()
        self.directory._fetch_instances()
        for i in range(len(self.sections)):
            pass
            self.sections[i]._fetch_instances()

        for i in range(len(self.records)):
            pass
            self.records[i]._fetch_instances()

        if (not (self._io.is_eof())):
            pass


    class Balise(KaitaiStruct):
        """A balise (应答器), physical or virtual."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Balise, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_previous = self._io.read_u2le()
            self.ofs_next = self._io.read_u2le()
            self.number = self._io.read_bits_int_le(24)
            self.len_record = self._io.read_u1()
            self.orientation = KaitaiStream.resolve_enum(Vstr021Objects.Orientation, self._io.read_bits_int_be(2))
            self.attribute_filler = self._io.read_bits_int_be(4)
            self.kind = KaitaiStream.resolve_enum(Vstr021Objects.BaliseKind, self._io.read_bits_int_be(2))
            self.position = self._io.read_u4le()
            self.track = self._io.read_u1()
            self.group_last = self._io.read_bits_int_be(3)
            self.group_filler = self._io.read_bits_int_be(2)
            self.group_index = self._io.read_bits_int_be(3)
            self.telegram = self._io.read_bytes(self.len_record - 16)


        def _fetch_instances(self):
            pass


    class BaliseNumber(KaitaiStruct):
        """The parts of a balise's number, wherever one stands. It reads no bytes.
        
        .. seealso::
           8.2.5, table 9
        """
        def __init__(self, packed, _io, _parent=None, _root=None):
            super(Vstr021Objects.BaliseNumber, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.packed = packed
            self._read()

        def _read(self):
            pass


        def _fetch_instances(self):
            pass

        @property
        def nid_bg(self):
            """Station and unit, as in `telegram_header`."""
            if hasattr(self, '_m_nid_bg'):
                return self._m_nid_bg

            self._m_nid_bg = self.packed & 16383
            return getattr(self, '_m_nid_bg', None)

        @property
        def nid_c(self):
            """Region and sub-region, as in `telegram_header`."""
            if hasattr(self, '_m_nid_c'):
                return self._m_nid_c

            self._m_nid_c = self.packed >> 14
            return getattr(self, '_m_nid_c', None)

        @property
        def region(self):
            if hasattr(self, '_m_region'):
                return self._m_region

            self._m_region = self.packed >> 17
            return getattr(self, '_m_region', None)

        @property
        def station(self):
            if hasattr(self, '_m_station'):
                return self._m_station

            self._m_station = self.packed >> 8 & 63
            return getattr(self, '_m_station', None)

        @property
        def sub_region(self):
            if hasattr(self, '_m_sub_region'):
                return self._m_sub_region

            self._m_sub_region = self.packed >> 14 & 7
            return getattr(self, '_m_sub_region', None)

        @property
        def unit(self):
            if hasattr(self, '_m_unit'):
                return self._m_unit

            self._m_unit = self.packed & 255
            return getattr(self, '_m_unit', None)


    class Boundary(KaitaiStruct):
        """A data boundary (数据边界), where a track enters or leaves the station's data."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Boundary, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_adjacent = self._io.read_u2le()
            self.neighbour_station = self._io.read_u2le()
            self.neighbour_type = self._io.read_u1()
            self.neighbour_track = self._io.read_u1()
            self.position = self._io.read_u4le()
            self.track = self._io.read_u1()


        def _fetch_instances(self):
            pass


    class BoundaryEntry(KaitaiStruct):
        """A boundary's track, and where its record is."""
        def __init__(self, ofs_lowest_before, _io, _parent=None, _root=None):
            super(Vstr021Objects.BoundaryEntry, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self.ofs_lowest_before = ofs_lowest_before
            self._read()

        def _read(self):
            self.track = self._io.read_u1()
            self.ofs_boundary = self._io.read_u2le()


        def _fetch_instances(self):
            pass

        @property
        def ofs_lowest(self):
            if hasattr(self, '_m_ofs_lowest'):
                return self._m_ofs_lowest

            self._m_ofs_lowest = (self.ofs_boundary if self.ofs_boundary < self.ofs_lowest_before else self.ofs_lowest_before)
            return getattr(self, '_m_ofs_lowest', None)


    class Directory(KaitaiStruct):
        """The part of the header whose length is stored."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Directory, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.name = self._io.read_bytes(16)
            self.num_start_boundaries = self._io.read_u1()
            self.start_boundaries = []
            for i in range(self.num_start_boundaries):
                self.start_boundaries.append(Vstr021Objects.BoundaryEntry((65535 if i == 0 else self.start_boundaries[i - 1].ofs_lowest), self._io, self, self._root))

            self.num_end_boundaries = self._io.read_u1()
            self.end_boundaries = []
            for i in range(self.num_end_boundaries):
                self.end_boundaries.append(Vstr021Objects.BoundaryEntry((self.ofs_first_start if i == 0 else self.end_boundaries[i - 1].ofs_lowest), self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.start_boundaries)):
                pass
                self.start_boundaries[i]._fetch_instances()

            for i in range(len(self.end_boundaries)):
                pass
                self.end_boundaries[i]._fetch_instances()


        @property
        def ofs_first_record(self):
            if hasattr(self, '_m_ofs_first_record'):
                return self._m_ofs_first_record

            self._m_ofs_first_record = (self.ofs_first_start if self.num_end_boundaries == 0 else self.end_boundaries[-1].ofs_lowest)
            return getattr(self, '_m_ofs_first_record', None)

        @property
        def ofs_first_start(self):
            if hasattr(self, '_m_ofs_first_start'):
                return self._m_ofs_first_start

            self._m_ofs_first_start = (65535 if self.num_start_boundaries == 0 else self.start_boundaries[-1].ofs_lowest)
            return getattr(self, '_m_ofs_first_start', None)


    class Joint(KaitaiStruct):
        """An insulated joint (绝缘节)."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Joint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_previous = self._io.read_u2le()
            self.ofs_next = self._io.read_u2le()
            self.name = self._io.read_bytes(8)
            self.position = self._io.read_u4le()
            self.track = self._io.read_u1()


        def _fetch_instances(self):
            pass


    class Opening(KaitaiStruct):
        """The start of a record, up to what decides its length. Read alone where the whole record cannot be."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Opening, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.entry_type = KaitaiStream.resolve_enum(Vstr021Objects.EntryType, self._io.read_u1())
            if self.entry_type == Vstr021Objects.EntryType.balise:
                pass
                self.links_and_number = self._io.read_bytes(7)

            if self.entry_type == Vstr021Objects.EntryType.balise:
                pass
                self.len_record = self._io.read_u1()



        def _fetch_instances(self):
            pass
            if self.entry_type == Vstr021Objects.EntryType.balise:
                pass

            if self.entry_type == Vstr021Objects.EntryType.balise:
                pass



    class Record(KaitaiStruct):
        """An object. Every offset in it counts from the file's start."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Record, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.entry_type = KaitaiStream.resolve_enum(Vstr021Objects.EntryType, self._io.read_u1())
            _on = self.entry_type
            if _on == Vstr021Objects.EntryType.balise:
                pass
                self.body = Vstr021Objects.Balise(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.down_end:
                pass
                self.body = Vstr021Objects.Boundary(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.down_start:
                pass
                self.body = Vstr021Objects.Boundary(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.joint:
                pass
                self.body = Vstr021Objects.Joint(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.signal:
                pass
                self.body = Vstr021Objects.Signal(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.station_track:
                pass
                self.body = Vstr021Objects.StationTrack(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.switch:
                pass
                self.body = Vstr021Objects.TrackSwitch(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.up_end:
                pass
                self.body = Vstr021Objects.Boundary(self._io, self, self._root)
            elif _on == Vstr021Objects.EntryType.up_start:
                pass
                self.body = Vstr021Objects.Boundary(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            _on = self.entry_type
            if _on == Vstr021Objects.EntryType.balise:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.down_end:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.down_start:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.joint:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.signal:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.station_track:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.switch:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.up_end:
                pass
                self.body._fetch_instances()
            elif _on == Vstr021Objects.EntryType.up_start:
                pass
                self.body._fetch_instances()


    class Section(KaitaiStruct):
        """Where the records of one kind begin."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Section, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_first = self._io.read_u2le()


        def _fetch_instances(self):
            pass


    class Signal(KaitaiStruct):
        """A signal (信号机)."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.Signal, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.ofs_previous = self._io.read_u2le()
            self.ofs_next = self._io.read_u2le()
            self.name = self._io.read_bytes(8)
            self.position = self._io.read_u4le()
            self.track = self._io.read_u1()
            self.direction = KaitaiStream.resolve_enum(Vstr021Objects.SignalDirection, self._io.read_bits_int_be(2))
            self.filler = self._io.read_bits_int_be(2)
            self.kind = KaitaiStream.resolve_enum(Vstr021Objects.SignalKind, self._io.read_bits_int_be(4))


        def _fetch_instances(self):
            pass


    class StationTrack(KaitaiStruct):
        """A station track (股道), with its exit balises and signals. Nothing links to it."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.StationTrack, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.name = self._io.read_bytes(8)
            self.track = self._io.read_u1()
            self.up_balise = self._io.read_bits_int_le(24)
            self.up_signal = self._io.read_bytes(8)
            self.down_balise = self._io.read_bits_int_le(24)
            self.down_signal = self._io.read_bytes(8)


        def _fetch_instances(self):
            pass


    class TelegramHeader(KaitaiStruct):
        """The first 50 bits of a telegram."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.TelegramHeader, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.q_updown = self._io.read_bits_int_be(1) != 0
            self.m_version = self._io.read_bits_int_be(7)
            self.q_media = self._io.read_bits_int_be(1) != 0
            self.n_pig = self._io.read_bits_int_be(3)
            self.n_total = self._io.read_bits_int_be(3)
            self.m_dup = self._io.read_bits_int_be(2)
            self.m_mcount = self._io.read_bits_int_be(8)
            self.nid_c = self._io.read_bits_int_be(10)
            self.nid_bg = self._io.read_bits_int_be(14)
            self.q_link = self._io.read_bits_int_be(1) != 0


        def _fetch_instances(self):
            pass


    class TrackSwitch(KaitaiStruct):
        """A switch (道岔), with a track, a position and a link for each of its three legs."""
        def __init__(self, _io, _parent=None, _root=None):
            super(Vstr021Objects.TrackSwitch, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.number = self._io.read_u1()
            self.direction = self._io.read_u1()
            self.toe_position = self._io.read_u4le()
            self.normal_position = self._io.read_u4le()
            self.reverse_position = self._io.read_u4le()
            self.ofs_toe = self._io.read_u2le()
            self.ofs_normal = self._io.read_u2le()
            self.ofs_reverse = self._io.read_u2le()
            self.toe_track = self._io.read_u1()
            self.normal_track = self._io.read_u1()
            self.reverse_track = self._io.read_u1()


        def _fetch_instances(self):
            pass



Vstr021Objects.crc = None
Vstr021Objects.Opening.links_and_number = None
Vstr021Objects.Opening.len_record = None
