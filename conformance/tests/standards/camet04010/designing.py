"""Design tables written on one line: semicolons part the rows, and commas the cells."""

from mapcert.make.sheets import as_csv
from mapcert.standards.camet04010.read.design.plans import read_design
from mapcert.support.limits import Limits


def design_of(folder, *tables, name="design.csv"):
    (folder / name).write_bytes(as_csv(row.split(",") for table in tables for row in table.split(";")))
    return read_design([folder / name], {}, Limits(), [1])
