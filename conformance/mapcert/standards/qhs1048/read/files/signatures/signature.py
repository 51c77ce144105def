"""What can be told of one file alone."""

from dataclasses import dataclass

from mapcert.standards.qhs1048.codes import Form


@dataclass(frozen=True)
class Signature:
    form: Form | None = None
    certain: bool = False
    is_foreign: bool = False
    """A document, or a sound file of another kind."""
    is_text: bool = False
    is_keyed: bool = False
    """A table that could be matched with a coordinate file."""
