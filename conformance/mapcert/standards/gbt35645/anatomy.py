"""The cells of a table, for the fuzzers."""

from functools import partial

from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.anatomy import as_csv, dissect_table

dissect = partial(dissect_table, SCHEMAS)
simplify = as_csv
