"""Q/HS 1048-2011: exploration GIS data, in a database or as attribute and coordinate files."""

from mapcert.core.i18n import messages
from mapcert.core.standard import Standard

_ = messages(__name__)

STANDARD = Standard(
    "qhs1048", "Q/HS 1048-2011", _("Storage and file formats of geographic information data for exploration"), __name__
)
