"""GB/T 35645-2017: the tables in which navigation maps are exchanged."""

from mapcert.core.i18n import messages
from mapcert.core.standard import Standard

_ = messages(__name__)

STANDARD = Standard(
    "gbt35645", "GB/T 35645-2017", _("Exchange format for the framework data of navigation maps"), __name__
)
