"""A reader of T/VSTR 021 that passes `mapcert certify-reader`. It needs only Python's standard library.

    python correct.py FOLDER

Exits with 0 and prints some of the map's values, or exits with 1 and says why the map is refused. It knows one CRC
variant, mapcert's default. Each other reader in this folder is this one with a single method done wrong.
"""

import re
import struct
import sys
from collections import defaultdict, namedtuple
from itertools import groupby, pairwise
from pathlib import Path

BOUNDARY, SWITCH, BALISE, SIGNAL, JOINT, STATION_TRACK = range(6)
STARTS, ENDS = (0x00, 0x01), (0xFE, 0xFF)
KINDS = {
    **dict.fromkeys(STARTS + ENDS, BOUNDARY),
    0x06: SWITCH,
    0x33: BALISE,
    0xC3: SIGNAL,
    0xC6: JOINT,
    0xCC: STATION_TRACK,
}
MAX_POSITION, MAX_LATITUDE, MAX_LONGITUDE = 2**31 - 1, 90 * 3_600_000, 180 * 3_600_000
HEADER, TRACK, POINT, ELEMENT = 7, 30, 13, 14

Record = namedtuple("Record", "offset end entry_type kind links key", defaults=((), None))
Link = namedtuple("Link", "source track position side target")
Balise = namedtuple("Balise", "number index last is_virtual links shared")


class Refused(ValueError):
    pass


def require(condition, reason):
    if not condition:
        raise Refused(reason)


def _crc_of_byte(byte):
    register = byte << 24
    for _ in range(8):
        register = (register << 1 ^ (0xD20D8A81 if register >> 31 else 0)) & 0xFFFFFFFF
    return register


CRC_TABLE = [_crc_of_byte(byte) for byte in range(256)]


class Reader:
    def __init__(self):
        self.values = []

    def read_folder(self, folder):
        types = defaultdict(set)
        for path in sorted(Path(folder).iterdir()):
            require(re.fullmatch(r"[0-9]+\.[123]", path.name), f"{path.name} is not named X.Y")
            station, file_type = map(int, path.name.split("."))
            types[station].add(file_type)
            self.read_file(path.read_bytes(), station, file_type)
        require(types and all(found >= {1, 2} for found in types.values()), "a file is missing")

    def read_file(self, data, station, file_type):
        self.check_crc(data)
        self.body = data[:-4]
        header = self.take("<BHHH", 0)
        require(all(header) and (header[0], header[3]) == (file_type, station), "the header is wrong")
        (self.read_geometry, self.read_objects, self.read_extras)[file_type - 1]()

    def check_crc(self, data):
        register = 0xFFFFFFFF
        for byte in data[:-4]:
            register = (register << 8 & 0xFFFFFFFF) ^ CRC_TABLE[register >> 24 ^ byte]
        require(register.to_bytes(4, "little") == data[-4:], "the CRC is wrong")

    def take(self, layout, offset):
        require(offset + struct.calcsize(layout) <= len(self.body), "the file is cut short")
        return struct.unpack_from(layout, self.body, offset)

    def take_counted(self, layout, offset):
        """A count of one byte, then that many entries."""
        [count] = self.take("B", offset)
        require(count, "a list is empty")
        return [self.take(layout, offset + 1 + index * struct.calcsize(layout)) for index in range(count)]

    def increment(self, raw):
        return int.from_bytes(raw, "little", signed=True)

    def balise_number(self, raw):
        return int.from_bytes(raw, "little")

    def check_name(self, raw, encoding="ascii"):
        try:
            name = raw.rstrip(b"\0").decode(encoding)
        except UnicodeDecodeError:
            raise Refused("a name is no text") from None
        require(not re.search("[\0-\x1f\x7f-\x9f]", name), "a name holds a control character")

    def read_geometry(self):
        tracks = self.take_counted("<BBIiiIiiHH", HEADER)
        require(len({track[0] for track in tracks}) == len(tracks), "two tracks share a number")
        offset = HEADER + 1 + TRACK * len(tracks)
        for number, kind, start, latitude, longitude, *end, first, last in sorted(tracks, key=lambda track: track[8]):
            require(number and 1 <= kind <= 5 and start == 0, f"track {number} has a value out of range")
            require(first == offset and last > first and (last - first) % POINT == 0, "a point offset is wrong")
            points = [self.read_point(at, latitude, longitude) for at in range(first, last + 1, POINT)]
            require(all(a[0] < b[0] for a, b in pairwise(points)), "the points do not ascend")
            require(points[0] == [0, latitude, longitude] and points[-1] == end, "the points miss the track's ends")
            offset = last + POINT
        require(offset == len(self.body), "bytes follow the last point")

    def read_point(self, offset, latitude, longitude):
        position, north, east, turn, adjacent = self.take("<I3s3shB", offset)
        north, east = self.increment(north), self.increment(east)
        require(position <= MAX_POSITION and abs(turn) <= 31416 and adjacent <= 1, "a point has a value out of range")
        require(abs(latitude + north) <= MAX_LATITUDE and abs(longitude + east) <= MAX_LONGITUDE, "off the globe")
        self.values += [("point.position", position), ("point.latitude_delta", north), ("point.longitude_delta", east)]
        return [position, latitude + north, longitude + east]

    def read_objects(self):
        self.check_name(*self.take("16s", HEADER), "gb18030")
        starts = self.take_counted("<BH", HEADER + 16)
        ends = self.take_counted("<BH", offset := HEADER + 17 + 3 * len(starts))
        offset += 1 + 3 * len(ends)
        first = min(at for _track, at in starts + ends)
        require(first - offset in range(0, 11, 2), "the header's length is wrong")
        sections = self.take(f"<{(first - offset) // 2}H", offset)
        self.records, self.balises, offset = {}, [], first
        while offset < len(self.body):
            self.records[offset] = self.read_record(offset)
            offset = self.records[offset].end
        self.check_directory(starts, ends, sections)
        self.check_groups()
        self.check_links()

    def read_record(self, at):
        [entry_type] = self.take("B", at)
        require(entry_type in KINDS, "an entry type is unknown")
        kind = KINDS[entry_type]
        readers = (self.read_boundary, self.read_switch, self.read_balise, self.read_signal, self.read_joint)
        size, links, key = (*readers, self.read_station_track)[kind](at)
        require(all(link.track and link.position <= MAX_POSITION for link in links), "a place is out of range")
        return Record(at, at + size, entry_type, kind, links, key)

    def read_boundary(self, at):
        entry_type, target, station, beyond, beyond_track, position, track = self.take("<BHHBBIB", at)
        require(beyond in (*STARTS, *ENDS, 0x55) and (station or not beyond_track), "a neighbour is wrong")
        return 12, [Link(at, track, position, 1 if entry_type in STARTS else -1, target)], None

    def read_switch(self, at):
        number, direction, *legs = self.take("<xBB3I3H3B", at)
        positions, targets, tracks = legs[:3], legs[3:6], legs[6:]
        require(number and direction <= 1, "a switch has a value out of range")
        require((tracks[1], positions[1]) != (tracks[2], positions[2]), "a switch has one leg twice")
        sides = (-1, 1, 1) if direction else (1, -1, -1)
        return 24, [Link(at, *leg) for leg in zip(tracks, positions, sides, targets, strict=True)], number

    def read_balise(self, at):
        before, after, raw, size, attributes, position, track, group = self.take("<xHH3sBBIBB", at)
        require(16 <= size <= 16 + 105, "a balise's size is wrong")
        [telegram] = self.take(f"{size - 16}s", at + 16)
        require(telegram[-1:] in (b"", b"\xff"), "a telegram is not closed")
        number, index, last = self.balise_number(raw), group & 7, group >> 5
        require(attributes in (0x40, 0x41, 0x80, 0x81) and not group & 0x18 and index <= last, "a balise is wrong")
        require(track and position <= MAX_POSITION, "a place is out of range")
        self.balises.append(Balise(number, index, last, not attributes & 1, (track, before, after), (attributes, last)))
        self.values.append(("balise.number", number))
        return (size, [], None) if index else (size, self.chained(at, track, position, before, after), number)

    def read_signal(self, at):
        [attributes] = self.take("B", at + 18)
        require(attributes >> 6 <= 2 and 1 <= attributes & 0x3F <= 5, "a signal has a value out of range")
        return 19, *self.read_joint(at)[1:]

    def read_joint(self, at):
        before, after, name, position, track = self.take("<xHH8sIB", at)
        self.check_name(name)
        return 18, self.chained(at, track, position, before, after), None

    def read_station_track(self, at):
        name, track, up_signal, down_signal = self.take("<x8sB3x8s3x8s", at)
        require(track, "a place is out of range")
        for raw in (name, up_signal, down_signal):
            self.check_name(raw)
        return 32, [], None

    def chained(self, at, track, position, before, after):
        return [Link(at, track, position, -1, before), Link(at, track, position, 1, after)]

    def check_directory(self, starts, ends, sections):
        records = list(self.records.values())
        require(all(a.kind <= b.kind for a, b in pairwise(records)), "the records are out of order")
        keys = [(record.kind, record.key) for record in records if record.key is not None]
        require(len(keys) == len(set(keys)), "two switches or balise groups share a number")
        for listed, types in ((starts, STARTS), (ends, ENDS)):
            stored = [(each.links[0].track, each.offset) for each in records if each.entry_type in types]
            require(sorted(listed) == sorted(stored), "the header lists the boundaries wrongly")
        firsts = {next(group).offset for kind, group in groupby(records, lambda each: each.kind) if kind != BOUNDARY}
        named = [offset for offset in sections if offset]
        require(len(firsts.intersection(named)) == len(named), "a section offset is wrong")
        require(sections.count(0) <= 5 - len(firsts), "a section offset is 0")

    def check_groups(self):
        groups = {balise: [0] for balise in self.balises if not balise.index}
        by_number, by_links = {first.number: first for first in groups}, {first.links: first for first in groups}
        for balise in self.balises:
            if balise.index:
                first = by_number.get(balise.number) or by_links.get(balise.links)
                require(first and (first.links, first.shared) == (balise.links, balise.shared), "a group disagrees")
                groups[first].append(balise.index)
        for first, indexes in groups.items():
            require(sorted(indexes) == list(range(first.last + 1 if first.is_virtual else 1)), "a group is incomplete")

    def follow(self, link):
        """The links of the object that a link names."""
        record = self.records.get(link.target)
        require(record and record.links, "a link names no object")
        return record.links

    def walk(self, link):
        """Follows the links from this one on, as long as they keep to its track and direction."""
        passed = set()
        while link and link.target:
            require(link not in passed, "the links run in a loop")
            passed.add(link)
            link = self.onward(link)
        return passed

    def onward(self, link):
        return next((each for each in self.follow(link) if (each.track, each.side) == (link.track, link.side)), None)

    def check_links(self):
        links = [link for record in self.records.values() for link in record.links]
        walked, stops = set(), defaultdict(set)
        for link in links:
            walked |= set() if link in walked else self.walk(link)
            stops[link.track].add(link.position)
        beyond = {}
        for track, positions in stops.items():
            for lower, higher in pairwise(sorted(positions)):
                beyond[track, lower, 1], beyond[track, higher, -1] = higher, lower
        for link in links:
            nearest = beyond.get((link.track, link.position, link.side))
            answers = [Link(link.target, link.track, at, -link.side, link.source) for at in (link.position, nearest)]
            is_answered = link.target not in (0, link.source) and any(each in self.follow(link) for each in answers)
            require(is_answered or (not link.target and nearest is None), "a link does not name its neighbour")
        reached = [record.offset for record in self.records.values() if record.kind == BOUNDARY]
        unreached = {link.source for link in links} - set(reached)
        for offset in reached:
            targets = unreached.intersection(link.target for link in self.records[offset].links)
            unreached -= targets
            reached += targets
        require(not unreached, "some objects are linked to no boundary")

    def read_extras(self):
        offset, first, named = HEADER, len(self.body), []
        while offset < first:
            [section] = self.take("<H", offset)
            offset += 2
            if section:
                named.append(section)
                first = min(first, section)
        require(offset == first, "the header's length is wrong")
        elements = [(at, *self.take("<B8sIB", at)) for at in range(first, len(self.body), ELEMENT)]
        for _at, _type, name, position, track in elements:
            self.check_name(name)
            require(track and position <= MAX_POSITION, "a place is out of range")
        runs = [next(group) for _type, group in groupby(elements, lambda element: element[1])]
        require(len({run[1] for run in runs}) == len(runs), "the elements of a kind lie apart")
        require(sorted(named) == [run[0] for run in runs], "a section offset is wrong")

    @classmethod
    def load(cls, folder):
        """For `--python correct:Reader.load`."""
        reader = cls()
        reader.read_folder(folder)
        return reader.values

    @classmethod
    def main(cls):
        try:
            print("".join(f"{name} {value}\n" for name, value in cls.load(sys.argv[1])), end="")
        except Refused as refusal:
            sys.exit(f"refused: {refusal}")


if __name__ == "__main__":
    Reader.main()
