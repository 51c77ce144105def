"""Q/HS 1048 bytes spelt out from the standard's tables, without the writer."""

import sqlite3
import struct
from contextlib import closing

from openpyxl import Workbook

from mapcert.core.profile import Profile
from mapcert.intake.paths import open_delivery
from mapcert.standards.qhs1048.read.outlines import read_outlines
from mapcert.support.limits import Limits

SQUARE = [(120.0, 38.0), (120.1, 38.0), (120.1, 38.1), (120.0, 38.1), (120.0, 38.0)]

# The values of the example in 5.3.2.3.
PRINTED_HEADER = """\
LOLA: 1
DEG: 0
ZONE: 0
ALJA: 0
TYPE: 55
LR: 6378137
SR: 6356752.3140000002
CUT1: 0
CUT2: 0
PAR1: 6356752.3140000002
PAR2: 0
PAR3: 0
PAR4: 0
PAR5: 0
E1: 0.006694380066764658
E2: 0.006739496819936062
ELR: 6378137
ESR: 6356752.3140000002
CLO: 111
CLA: 0
CLF: 0
CLS: 0
ANGLE_COEF: 0
AREA_COEF: 0
FROM_COEF: 0
"""
DEGREES_HEADER = PRINTED_HEADER.replace("DEG: 0", "DEG: 1")

ATTRIBUTE_COLUMNS = "ID, Name, RectLeftX, RectRightX, RectTopY, RectBottomY, CenterX, CenterY"
GRAPHICS_COLUMNS = (
    "ID, BorderCoordinate, BorderPoints, EdgeLineStyleID, LineThickNess, FillSymbolID, FillColor, IsFill, IsClose, "
    "Opacity, NamePosition, Namesize, Namecolor, Namefontstyle, Namefontescape"
)


def string(text, order="<"):
    data = text if isinstance(text, bytes) else text.encode("gbk")
    return struct.pack(order + "i", len(data)) + data


FIELDS = struct.pack("<i", 3) + b"".join(
    string(name) + struct.pack("<i", kind) for name, kind in (("NAME", 0), ("TYPEID", 4), ("DEPTH", 8))
)
ATTRIBUTES = FIELDS + string("甲") + struct.pack("<id", 206, 25.5)


def part(points, description="", code="d", order="<"):
    pairs = b"".join(struct.pack(order + 2 * code, *point) for point in points)
    return struct.pack(order + "i", len(points)) + string(description, order) + pairs


def binary_header(order="<", length=284, padding=" ", **values):
    data = struct.pack(order + "i", length)
    for index, line in enumerate(DEGREES_HEADER.splitlines()):
        key, printed = line.split(": ")
        tag = {"ALJA": "ALIA"}.get(key, key[:4])
        value = values.get(tag, int(printed) if index < 5 else float(printed))
        data += tag.ljust(4, padding).encode() + struct.pack(order + ("i" if index < 5 else "d"), value)
    return data


def entity(name, id_, parts, size=16, order="<"):
    counts = struct.pack(order + "ii", len(parts), size)
    return string(name + " ", order) + string(id_ + " ", order) + counts + b"".join(parts)


def text_entity(name, id_, points=SQUARE, description=""):
    lines = "".join(f"{x},{y}\n" for x, y in points)
    return f"NAME: {name}\nOBJID: {id_}\nNSEG: 1\nNP: {len(points)}\nND: {description}\n{lines}\n"


def database(path, *graphics, attributes=None):
    """Each of `graphics` is a row of BasinAppend by column; `attributes` are values for every row of Basin."""
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(f"CREATE TABLE Basin ({ATTRIBUTE_COLUMNS})")
        connection.execute(f"CREATE TABLE BasinAppend ({GRAPHICS_COLUMNS})")
        for number, row in enumerate(graphics, 1):
            for table, values in (("Basin", {"Name": "渤海湾盆地"} | (attributes or {})), ("BasinAppend", row)):
                values = {"ID": str(number)} | values
                marks = ", ".join("?" * len(values))
                connection.execute(f"INSERT INTO {table} ({', '.join(values)}) VALUES ({marks})", [*values.values()])
    return path


def saved(folder, name, content, encoding="gbk"):
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return folder / name


def outlines(path):
    with open_delivery([path], Limits()) as delivery:
        return read_outlines(delivery, Profile())


def rules_of(report):
    return [finding.rule.removeprefix("qhs1048.") for finding in report.findings]


def tripped(report):
    return {rule.id for rule in report.rules if rule.count or rule.undecided}


def coordinates(*entities, **header):
    """A text coordinate file in degrees, but for these parameters."""
    values = dict(line.split(": ") for line in DEGREES_HEADER.splitlines()) | header
    return "".join(f"{key}: {value}\n" for key, value in values.items()) + "DATA\n" + "".join(entities)


def delivered(folder, files):
    for name, content in files.items():
        saved(folder, name, content)
    return folder


def profile(**settings):
    return Profile({"qhs1048": {key.replace("_", "-"): value for key, value in settings.items()}})


def found(report):
    """Each finding as its rule, severity and object."""
    return [(rule, each.severity, each.object) for rule, each in zip(rules_of(report), report.findings, strict=True)]


def workbook(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([cell.hex() if isinstance(cell, bytes) else cell for cell in row])
    book.save(path)
    return path


def tables_in(path):
    """Each table of a database as its titles and rows."""
    with closing(sqlite3.connect(path)) as connection:
        names = [name for (name,) in connection.execute("SELECT name FROM sqlite_master")]
        cursors = {name: connection.execute(f'SELECT * FROM "{name}"') for name in names}
        return {name: [[column[0] for column in rows.description], *rows] for name, rows in cursors.items()}


def text_parts(name, id_, *parts):
    """An entity of a text coordinate file. Each part is its points, or a pair of its points and its description."""
    text = f"NAME: {name}\nOBJID: {id_}\nNSEG: {len(parts)}\n"
    for points, description in (each if isinstance(each, tuple) else (each, "") for each in parts):
        text += f"NP: {len(points)}\nND: {description}\n" + "".join(f"{x},{y}\n" for x, y in points)
    return text + "\n"


def rows(text):
    """The lines of a file, written with spaces between them."""
    return "".join(f"{line}\n" for line in text.split())


def wells(text, **header):
    """A text coordinate file of points on the 38th parallel, each written as id,name,longitude."""
    triples = (each.split(",") for each in text.split())
    return coordinates(*(text_entity(name, id_, [(x, 38)]) for id_, name, x in triples), **header)


def altered(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path
