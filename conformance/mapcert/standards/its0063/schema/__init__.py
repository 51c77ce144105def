"""The standard's tables, as the files in this folder declare them."""

from pathlib import Path

from mapcert.support.i18n import messages
from mapcert.tables.schema.model import Theme
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

_OBJECTS = """traffic_sign facility road_symbol traffic_light speed_bump toll_booth inspection_station bridge building
    pole gantry tunnel crosswalk stop_line emergency_phone"""

# The standard ties lanes, junctions and objects to roads, so none of them is a map by itself.
_THEMES = (
    Theme(_("roads"), ("link",)),
    Theme(_("lanes"), ("lane",), stands_alone=False),
    Theme(_("lane markings"), ("marking",), stands_alone=False),
    Theme(_("junctions"), ("junction_connection", "junction_lane_link"), stands_alone=False),
    Theme(_("road objects"), tuple(_OBJECTS.split()), stands_alone=False),
)

SCHEMAS = Schemas("its0063", Path(__file__).parent, clause="1", projected=True, themes=_THEMES)
