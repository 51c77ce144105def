"""What a declared coordinate reference system says. Only the text is looked at: a link in it is never followed."""

import re
from functools import cache


@cache
def is_geographic(crs: str | None) -> bool | None:
    """Whether coordinates are declared to be longitude and latitude. None where nothing usable is declared."""
    text = (crs or "").strip().upper()
    if text.startswith("COORDSYS"):
        projection = re.match(r"COORDSYS\s+EARTH\s+PROJECTION\s+(\d{1,9})", text)
        # Thousands flag bounds and affine parameters.
        return int(projection[1]) % 1000 == 1 if projection else False if "NONEARTH" in text else None
    if re.search(r'\b(PROJCS|PROJCRS|GEOCCS)\s*[\[(]|"PROJECTEDCRS"', text):
        return False
    if re.search(r'\b(GEOGCS|GEOGCRS)\s*[\[(]|"GEOGRAPHICCRS"|CRS:?84H?$', text):
        return True
    code = re.search(r"EPSG(?::[\d.]*:|:|/[\d.]+/)(\d{1,9})$", text)
    return _registered_as_geographic(int(code[1])) if code else None


def _registered_as_geographic(code: int) -> bool | None:
    if code in (4326, 4490):
        return True
    import pyproj

    try:
        return pyproj.CRS.from_epsg(code).is_geographic
    except pyproj.exceptions.CRSError:
        return None
