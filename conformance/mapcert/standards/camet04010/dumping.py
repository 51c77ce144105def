"""What `mapcert dump` and `mapcert build` need."""

from mapcert.standards.camet04010.drafting import load_file as load
from mapcert.standards.camet04010.drafts import Line
from mapcert.standards.camet04010.writer import encode

__all__ = ["CONTENT", "encode", "load"]

CONTENT = Line
