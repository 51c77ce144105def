"""Values as findings show them."""

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.support.i18n import Message


def metres(centimetres: float) -> str:
    return f"{centimetres / CM_PER_METRE:.2f} m"


def address(offset: int) -> Message:
    """A message and not a string, because an offset shifts when records move and must not identify a finding."""
    return Message(__name__, "{offset:#06x}", {"offset": offset})
