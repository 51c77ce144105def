# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from enum import IntEnum


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class CametMap(KaitaiStruct):
    """One line's map. It has no magic number: the line record comes first, and its counts give the size of everything
    else. A table with no records is left out, and so is its CRC. Every array has all its slots, used or not.
    
    .. seealso::
       T/CAMET 04010.3-2018, clause 6
    """

    class ControlLevel(IntEnum):
        cbtc = 1
        itc = 2
        ilc = 3

    class Cover(IntEnum):
        open_air = 0
        tunnel = 85

    class DeviceKind(IntEnum):
        zc = 1
        ats = 4
        dsu = 5
        ci = 6

    class Direction(IntEnum):
        absent = 0
        up = 85
        down = 170

    class DoorSequence(IntEnum):
        left_first_close_together = 17
        right_first_close_together = 34
        left_then_right = 51
        right_then_left = 68
        left_only = 85
        stay_shut = 136
        together = 170
        right_only = 204
        one_sided = 255

    class DoorSide(IntEnum):
        left = 1
        right = 2
        both = 3

    class OperatingDirection(IntEnum):
        same = 85
        opposite = 170

    class Overlap(IntEnum):
        absent = 0
        present = 85

    class StopKind(IntEnum):
        absent = 0
        turn_back = 1
        service = 2
        both = 3

    class TsnCheck(IntEnum):
        strict = 0
        lenient = 1
    def __init__(self, _io, _parent=None, _root=None):
        super(CametMap, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.line = CametMap.Line(self._io, self, self._root)
        self.line_crc = CametMap.Crc32(self._io, self, self._root)
        self.sections = []
        for i in range(self.line.num_sections):
            self.sections.append(CametMap.Section(self._io, self, self._root))

        if self.line.num_sections > 0:
            pass
            self.sections_crc = CametMap.Crc32(self._io, self, self._root)

        self.turn_backs = []
        for i in range(self.line.num_turn_backs):
            self.turn_backs.append(CametMap.TurnBack(self._io, self, self._root))

        if self.line.num_turn_backs > 0:
            pass
            self.turn_backs_crc = CametMap.Crc32(self._io, self, self._root)

        self.balises = []
        for i in range(self.line.num_balises):
            self.balises.append(CametMap.Balise(self._io, self, self._root))

        if self.line.num_balises > 0:
            pass
            self.balises_crc = CametMap.Crc32(self._io, self, self._root)

        self.signals = []
        for i in range(self.line.num_signals):
            self.signals.append(CametMap.Signal(self._io, self, self._root))

        if self.line.num_signals > 0:
            pass
            self.signals_crc = CametMap.Crc32(self._io, self, self._root)

        self.buffer_stops = []
        for i in range(self.line.num_buffer_stops):
            self.buffer_stops.append(CametMap.BufferStop(self._io, self, self._root))

        if self.line.num_buffer_stops > 0:
            pass
            self.buffer_stops_crc = CametMap.Crc32(self._io, self, self._root)

        self.zcs = []
        for i in range(self.line.num_zcs):
            self.zcs.append(CametMap.Zc(self._io, self, self._root))

        if self.line.num_zcs > 0:
            pass
            self.zcs_crc = CametMap.Crc32(self._io, self, self._root)

        self.cis = []
        for i in range(self.line.num_cis):
            self.cis.append(CametMap.Ci(self._io, self, self._root))

        if self.line.num_cis > 0:
            pass
            self.cis_crc = CametMap.Crc32(self._io, self, self._root)

        self.atss = []
        for i in range(self.line.num_atss):
            self.atss.append(CametMap.Ats(self._io, self, self._root))

        if self.line.num_atss > 0:
            pass
            self.atss_crc = CametMap.Crc32(self._io, self, self._root)

        self.msss = []
        for i in range(self.line.num_msss):
            self.msss.append(CametMap.Mss(self._io, self, self._root))

        if self.line.num_msss > 0:
            pass
            self.msss_crc = CametMap.Crc32(self._io, self, self._root)

        self.dsus = []
        for i in range(self.line.num_dsus):
            self.dsus.append(CametMap.Dsu(self._io, self, self._root))

        if self.line.num_dsus > 0:
            pass
            self.dsus_crc = CametMap.Crc32(self._io, self, self._root)

        self.stacks = []
        for i in range(self.line.num_stacks):
            self.stacks.append(CametMap.Stack(self._io, self, self._root))

        if self.line.num_stacks > 0:
            pass
            self.stacks_crc = CametMap.Crc16(self._io, self, self._root)

        self.file_crc = CametMap.Crc32(self._io, self, self._root)


    def _fetch_instances(self):
        pass
        self.line._fetch_instances()
        self.line_crc._fetch_instances()
        for i in range(len(self.sections)):
            pass
            self.sections[i]._fetch_instances()

        if self.line.num_sections > 0:
            pass
            self.sections_crc._fetch_instances()

        for i in range(len(self.turn_backs)):
            pass
            self.turn_backs[i]._fetch_instances()

        if self.line.num_turn_backs > 0:
            pass
            self.turn_backs_crc._fetch_instances()

        for i in range(len(self.balises)):
            pass
            self.balises[i]._fetch_instances()

        if self.line.num_balises > 0:
            pass
            self.balises_crc._fetch_instances()

        for i in range(len(self.signals)):
            pass
            self.signals[i]._fetch_instances()

        if self.line.num_signals > 0:
            pass
            self.signals_crc._fetch_instances()

        for i in range(len(self.buffer_stops)):
            pass
            self.buffer_stops[i]._fetch_instances()

        if self.line.num_buffer_stops > 0:
            pass
            self.buffer_stops_crc._fetch_instances()

        for i in range(len(self.zcs)):
            pass
            self.zcs[i]._fetch_instances()

        if self.line.num_zcs > 0:
            pass
            self.zcs_crc._fetch_instances()

        for i in range(len(self.cis)):
            pass
            self.cis[i]._fetch_instances()

        if self.line.num_cis > 0:
            pass
            self.cis_crc._fetch_instances()

        for i in range(len(self.atss)):
            pass
            self.atss[i]._fetch_instances()

        if self.line.num_atss > 0:
            pass
            self.atss_crc._fetch_instances()

        for i in range(len(self.msss)):
            pass
            self.msss[i]._fetch_instances()

        if self.line.num_msss > 0:
            pass
            self.msss_crc._fetch_instances()

        for i in range(len(self.dsus)):
            pass
            self.dsus[i]._fetch_instances()

        if self.line.num_dsus > 0:
            pass
            self.dsus_crc._fetch_instances()

        for i in range(len(self.stacks)):
            pass
            self.stacks[i]._fetch_instances()

        if self.line.num_stacks > 0:
            pass
            self.stacks_crc._fetch_instances()

        self.file_crc._fetch_instances()

    class Access(KaitaiStruct):
        """How a train reaches a device on networks A and B. In the original names, xx stands for the kind of device.
        
        .. seealso::
           tables 15 to 19
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Access, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.a1 = CametMap.Endpoint(self._io, self, self._root)
            self.b1 = CametMap.Endpoint(self._io, self, self._root)
            self.a2 = CametMap.Endpoint(self._io, self, self._root)
            self.b2 = CametMap.Endpoint(self._io, self, self._root)
            self.mask_a = self._io.read_u4be()
            self.mask_b = self._io.read_u4be()
            self.gateway_a = self._io.read_u4be()
            self.gateway_b = self._io.read_u4be()


        def _fetch_instances(self):
            pass
            self.a1._fetch_instances()
            self.b1._fetch_instances()
            self.a2._fetch_instances()
            self.b2._fetch_instances()


    class Ats(KaitaiStruct):
        """Automatic train supervision.
        
        .. seealso::
           5.10, table 17
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Ats, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.access = CametMap.Access(self._io, self, self._root)
            self.map_check = self._io.read_u4be()


        def _fetch_instances(self):
            pass
            self.access._fetch_instances()


    class Balise(KaitaiStruct):
        """
        .. seealso::
           5.5.1, table 12
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Balise, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u2be()
            self.line = self._io.read_u1()
            self.section = self._io.read_u4be()
            self.offset = self._io.read_u4be()
            self.properties = self._io.read_u4be()
            self.accuracy = self._io.read_u1()
            self.signal = self._io.read_u4be()
            self.map_version = self._io.read_u2be()


        def _fetch_instances(self):
            pass


    class BufferStop(KaitaiStruct):
        """
        .. seealso::
           5.7, table 14
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.BufferStop, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.section = self._io.read_u4be()
            self.offset = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class Ci(KaitaiStruct):
        """A computer interlocking.
        
        .. seealso::
           5.9, table 16
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Ci, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.access = CametMap.Access(self._io, self, self._root)
            self.map_check = self._io.read_u4be()


        def _fetch_instances(self):
            pass
            self.access._fetch_instances()


    class Crc16(KaitaiStruct):
        """
        .. seealso::
           5.13.2
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Crc16, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.value = self._io.read_u2be()


        def _fetch_instances(self):
            pass


    class Crc32(KaitaiStruct):
        """
        .. seealso::
           4.2.4
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Crc32, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.value = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class Curve(KaitaiStruct):
        """
        .. seealso::
           5.3.15
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Curve, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.start = self._io.read_u4be()
            self.length = self._io.read_u4be()
            self.radius = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class Dsu(KaitaiStruct):
        """A data service unit.
        
        .. seealso::
           5.12, table 19
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Dsu, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.access = CametMap.Access(self._io, self, self._root)
            self.check_access = CametMap.Access(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            self.access._fetch_instances()
            self.check_access._fetch_instances()


    class Endpoint(KaitaiStruct):
        """
        .. seealso::
           tables 15 to 19
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Endpoint, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.address = self._io.read_u4be()
            self.port = self._io.read_u2be()


        def _fetch_instances(self):
            pass


    class Gradient(KaitaiStruct):
        """
        .. seealso::
           5.3.15
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Gradient, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.start = self._io.read_u4be()
            self.length = self._io.read_u4be()
            self.slope = self._io.read_s1()
            self.vertical_radius = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class Line(KaitaiStruct):
        """
        .. seealso::
           5.2.1, table 2
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Line, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u1()
            self.version_x = self._io.read_u1()
            self.version_y = self._io.read_u1()
            self.version_z = self._io.read_u2be()
            self.connecting_lines = []
            for i in range(6):
                self.connecting_lines.append(self._io.read_u1())

            self.top_speed = self._io.read_u1()
            self.control_level = KaitaiStream.resolve_enum(CametMap.ControlLevel, self._io.read_u1())
            self.stop_window = self._io.read_u1()
            self.atp_door_window = self._io.read_u1()
            self.ato_door_window = self._io.read_u1()
            self.rollback_distance = self._io.read_u2be()
            self.rollback_speed = self._io.read_u1()
            self.num_sections = self._io.read_u2be()
            self.num_turn_backs = self._io.read_u2be()
            self.num_balises = self._io.read_u2be()
            self.num_signals = self._io.read_u2be()
            self.num_buffer_stops = self._io.read_u1()
            self.num_zcs = self._io.read_u1()
            self.num_cis = self._io.read_u1()
            self.num_atss = self._io.read_u1()
            self.num_msss = self._io.read_u1()
            self.num_dsus = self._io.read_u1()
            self.num_stacks = self._io.read_u1()


        def _fetch_instances(self):
            pass
            for i in range(len(self.connecting_lines)):
                pass



    class ListedBalise(KaitaiStruct):
        """
        .. seealso::
           5.3.9
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.ListedBalise, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.line = self._io.read_u1()
            self.id = self._io.read_u2be()


        def _fetch_instances(self):
            pass


    class Mss(KaitaiStruct):
        """A maintenance support system.
        
        .. seealso::
           5.11, table 18
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Mss, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.access = CametMap.Access(self._io, self, self._root)


        def _fetch_instances(self):
            pass
            self.access._fetch_instances()


    class NeutralZone(KaitaiStruct):
        """A stretch without traction power.
        
        .. seealso::
           5.3.14
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.NeutralZone, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.start = self._io.read_u4be()
            self.length = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class Platform(KaitaiStruct):
        """Left and right are as seen in the section's ordinary direction.
        
        .. seealso::
           5.3.13
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Platform, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.left_id = self._io.read_u4be()
            self.right_id = self._io.read_u4be()
            self.station_name = self._io.read_bytes(12)
            self.up_dwell = self._io.read_u2be()
            self.down_dwell = self._io.read_u2be()
            self.door_side = KaitaiStream.resolve_enum(CametMap.DoorSide, self._io.read_u1())
            self.up_door_sequence = KaitaiStream.resolve_enum(CametMap.DoorSequence, self._io.read_u1())
            self.down_door_sequence = KaitaiStream.resolve_enum(CametMap.DoorSequence, self._io.read_u1())
            self.left_screen_door = self._io.read_u4be()
            self.right_screen_door = self._io.read_u4be()
            self.emergency_buttons = []
            for i in range(2):
                self.emergency_buttons.append(self._io.read_u4be())



        def _fetch_instances(self):
            pass
            for i in range(len(self.emergency_buttons)):
                pass



    class Section(KaitaiStruct):
        """A track section. Offsets are centimetres from its left end, and up is left to right on the signalling plan.
        
        .. seealso::
           5.3.1, table 3
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Section, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.zc = self._io.read_u4be()
            self.takeover_zcs = []
            for i in range(4):
                self.takeover_zcs.append(self._io.read_u4be())

            self.takeover_zc_directions = []
            for i in range(4):
                self.takeover_zc_directions.append(KaitaiStream.resolve_enum(CametMap.Direction, self._io.read_u1()))

            self.ci = self._io.read_u4be()
            self.ats = self._io.read_u4be()
            self.takeover_atss = []
            for i in range(4):
                self.takeover_atss.append(self._io.read_u4be())

            self.takeover_ats_directions = []
            for i in range(4):
                self.takeover_ats_directions.append(KaitaiStream.resolve_enum(CametMap.Direction, self._io.read_u1()))

            self.operating_direction = KaitaiStream.resolve_enum(CametMap.OperatingDirection, self._io.read_u1())
            self.length = self._io.read_u4be()
            self.properties = self._io.read_u4be()
            self.up_link = self._io.read_u4be()
            self.down_link = self._io.read_u4be()
            self.reverse_legs = []
            for i in range(2):
                self.reverse_legs.append(self._io.read_u4be())

            self.switches = []
            for i in range(2):
                self.switches.append(self._io.read_u4be())

            self.num_balises = self._io.read_u1()
            self.balises = []
            for i in range(16):
                self.balises.append(CametMap.ListedBalise(self._io, self, self._root))

            self.destination = self._io.read_bytes(4)
            self.stop_points = []
            for i in range(4):
                self.stop_points.append(self._io.read_u4be())

            self.up_stop_kind = KaitaiStream.resolve_enum(CametMap.StopKind, self._io.read_u1())
            self.down_stop_kind = KaitaiStream.resolve_enum(CametMap.StopKind, self._io.read_u1())
            self.reference_points = []
            for i in range(4):
                self.reference_points.append(self._io.read_u4be())

            self.platform = CametMap.Platform(self._io, self, self._root)
            self.num_air_shafts = self._io.read_u1()
            self.air_shafts = []
            for i in range(8):
                self.air_shafts.append(self._io.read_u4be())

            self.num_flood_gates = self._io.read_u1()
            self.flood_gate_ids = []
            for i in range(8):
                self.flood_gate_ids.append(self._io.read_u4be())

            self.flood_gate_lengths = []
            for i in range(8):
                self.flood_gate_lengths.append(self._io.read_u2be())

            self.flood_gate_offsets = []
            for i in range(8):
                self.flood_gate_offsets.append(self._io.read_u4be())

            self.num_speed_limits = self._io.read_u1()
            self.speed_limits = []
            for i in range(32):
                self.speed_limits.append(CametMap.SpeedLimit(self._io, self, self._root))

            self.num_gradients = self._io.read_u1()
            self.gradients = []
            for i in range(32):
                self.gradients.append(CametMap.Gradient(self._io, self, self._root))

            self.num_curves = self._io.read_u1()
            self.curves = []
            for i in range(32):
                self.curves.append(CametMap.Curve(self._io, self, self._root))

            self.num_tunnels = self._io.read_u1()
            self.tunnels = []
            for i in range(32):
                self.tunnels.append(CametMap.Tunnel(self._io, self, self._root))

            self.num_neutral_zones = self._io.read_u1()
            self.neutral_zones = []
            for i in range(16):
                self.neutral_zones.append(CametMap.NeutralZone(self._io, self, self._root))



        def _fetch_instances(self):
            pass
            for i in range(len(self.takeover_zcs)):
                pass

            for i in range(len(self.takeover_zc_directions)):
                pass

            for i in range(len(self.takeover_atss)):
                pass

            for i in range(len(self.takeover_ats_directions)):
                pass

            for i in range(len(self.reverse_legs)):
                pass

            for i in range(len(self.switches)):
                pass

            for i in range(len(self.balises)):
                pass
                self.balises[i]._fetch_instances()

            for i in range(len(self.stop_points)):
                pass

            for i in range(len(self.reference_points)):
                pass

            self.platform._fetch_instances()
            for i in range(len(self.air_shafts)):
                pass

            for i in range(len(self.flood_gate_ids)):
                pass

            for i in range(len(self.flood_gate_lengths)):
                pass

            for i in range(len(self.flood_gate_offsets)):
                pass

            for i in range(len(self.speed_limits)):
                pass
                self.speed_limits[i]._fetch_instances()

            for i in range(len(self.gradients)):
                pass
                self.gradients[i]._fetch_instances()

            for i in range(len(self.curves)):
                pass
                self.curves[i]._fetch_instances()

            for i in range(len(self.tunnels)):
                pass
                self.tunnels[i]._fetch_instances()

            for i in range(len(self.neutral_zones)):
                pass
                self.neutral_zones[i]._fetch_instances()



    class Signal(KaitaiStruct):
        """
        .. seealso::
           5.6.1, table 13
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Signal, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.section = self._io.read_u4be()
            self.properties = self._io.read_u4be()
            self.offset = self._io.read_u4be()
            self.direction = KaitaiStream.resolve_enum(CametMap.Direction, self._io.read_u1())
            self.overlap = KaitaiStream.resolve_enum(CametMap.Overlap, self._io.read_u1())


        def _fetch_instances(self):
            pass


    class SpeedLimit(KaitaiStruct):
        """
        .. seealso::
           5.3.15
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.SpeedLimit, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.start = self._io.read_u4be()
            self.length = self._io.read_u4be()
            self.speed = self._io.read_u1()


        def _fetch_instances(self):
            pass


    class Stack(KaitaiStruct):
        """The RSSP-II settings for one kind of device.
        
        .. seealso::
           5.13, table 20
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Stack, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.device_kind = KaitaiStream.resolve_enum(CametMap.DeviceKind, self._io.read_u1())
            self.sai_tsyn = self._io.read_u4be()
            self.sai_tdelta = self._io.read_u4be()
            self.sai_sequence_gap = self._io.read_u2be()
            self.sai_ec_alarm = self._io.read_u4be()
            self.sai_ec_negative = self._io.read_u4be()
            self.sai_max_errors = self._io.read_u4be()
            self.sai_max_update_errors = self._io.read_u4be()
            self.masl_testab = self._io.read_u4be()
            self.ale_tcon = self._io.read_u4be()
            self.ale_tsn_check = KaitaiStream.resolve_enum(CametMap.TsnCheck, self._io.read_u1())


        def _fetch_instances(self):
            pass


    class Tunnel(KaitaiStruct):
        """
        .. seealso::
           5.3.15
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Tunnel, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.cover = KaitaiStream.resolve_enum(CametMap.Cover, self._io.read_u1())
            self.start = self._io.read_u4be()
            self.length = self._io.read_u4be()


        def _fetch_instances(self):
            pass


    class TurnBack(KaitaiStruct):
        """
        .. seealso::
           5.4.1, table 10
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.TurnBack, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.num_sections = self._io.read_u1()
            self.sections = []
            for i in range(4):
                self.sections.append(self._io.read_u4be())

            self.properties = self._io.read_u4be()


        def _fetch_instances(self):
            pass
            for i in range(len(self.sections)):
                pass



    class Zc(KaitaiStruct):
        """A zone controller.
        
        .. seealso::
           5.8, table 15
        """
        def __init__(self, _io, _parent=None, _root=None):
            super(CametMap.Zc, self).__init__(_io)
            self._parent = _parent
            self._root = _root
            self._read()

        def _read(self):
            self.id = self._io.read_u4be()
            self.line = self._io.read_u1()
            self.dsu = self._io.read_u4be()
            self.access = CametMap.Access(self._io, self, self._root)
            self.map_check = self._io.read_u4be()


        def _fetch_instances(self):
            pass
            self.access._fetch_instances()



CametMap.sections_crc = None
CametMap.turn_backs_crc = None
CametMap.balises_crc = None
CametMap.signals_crc = None
CametMap.buffer_stops_crc = None
CametMap.zcs_crc = None
CametMap.cis_crc = None
CametMap.atss_crc = None
CametMap.msss_crc = None
CametMap.dsus_crc = None
CametMap.stacks_crc = None
