"""The file formats that tables are delivered in.

What this module offers is light: recognition uses it. `loading` and `readers` import the numeric libraries.
"""

from mapcert.tables.containers.codepages import ENCODINGS
from mapcert.tables.containers.discovery import discover
from mapcert.tables.containers.layer import Container, Layer, Problem, ReadOnly

__all__ = ["ENCODINGS", "Container", "Layer", "Problem", "ReadOnly", "discover"]
