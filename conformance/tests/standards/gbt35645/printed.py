"""Reads the tables out of the standard's text, without a look at the schemas."""

import re
from dataclasses import dataclass, field

_HEADING = re.compile(r"([5-8](?:\.\d+)+|C\.\d) \S+")
_CAPTION = re.compile(r"表(\d+|C\.\d) (\S+)")
_FURNITURE = re.compile(r"表[\dC.]+\(续\)|名称 数据类型 数据长度 值域及说明")
_COLUMN = re.compile(r"(?:(\S+) )?(整数|浮点数|字符|空间数据)(?: (\d+(?:,\d+)?))?(?: (.*))?")


@dataclass
class PrintedColumn:
    kind: str
    length: str | None
    lines: list[str] = field(default_factory=list)

    @property
    def note(self):
        return "".join(self.lines).replace(" ", "")

    @property
    def codes(self):
        """Each code with what it stands for."""
        return dict(match.groups() for line in self.lines if (match := re.fullmatch(r"(\d+|[A-Z]+):(.*)", line)))


@dataclass
class PrintedTable:
    name: str
    clause: str
    columns: dict[str, PrintedColumn] = field(default_factory=dict)


def printed_tables(text):
    lines = (
        text[text.index("\n5 道路\n") : text.index("\n附 录 A")] + text[text.index("\nC.1 ") : text.index("\n附 录 D")]
    )
    tables, table, clause, below = {}, None, None, []
    for line in lines.splitlines():
        if heading := _HEADING.fullmatch(line):
            clause, table = heading[1], None
        elif caption := _CAPTION.fullmatch(line):
            table = tables[caption[1]] = PrintedTable(caption[2], clause)
            below = []
        elif not table or _FURNITURE.fullmatch(line):
            continue
        elif row := _COLUMN.fullmatch(line):
            name, kind, length, note = row.groups()
            if not name:
                # The name was too long for its cell, and stands in the two lines above.
                name = "".join(below[-2:])
                del below[-2:]
            below = table.columns.setdefault(name, PrintedColumn(kind, length)).lines
            below += [note] if note else []
        else:
            below.append(line)
    return tables
