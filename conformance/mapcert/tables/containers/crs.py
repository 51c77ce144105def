"""What a declared coordinate reference system says. A file or link that it names is never opened."""

import re
from functools import cache

_PROJECTED = re.compile(r'\b(PROJCS|PROJCRS|GEOCCS)\s*[\[(]|"ProjectedCRS"', re.IGNORECASE)
_GEOGRAPHIC = re.compile(r'\b(GEOGCS|GEOGCRS)\s*[\[(]|"GeographicCRS"|CRS:?84H?$', re.IGNORECASE)
_CODE = re.compile(r'EPSG(?::[\d.]*:|:|/[\d.]+/|"\s*,\s*"?)(\d{1,9})(?:"?\s*]\s*])?$', re.IGNORECASE)
# PROJ strings and parameter files, which can have PROJ open a grid or a file of definitions.
_NAMES_A_FILE = re.compile(r'=|PARAMETERFILE|GRIDS|\\u00[0-7]|"value"\s*:\s*"', re.IGNORECASE)
_DEGREES = "OGC:CRS84"
_LONGITUDE_LATITUDE, _TRANSVERSE_MERCATOR = 1, 8
_KRASSOVSKY, _IAG75, _GRS80 = (6378245, 298.3), (6378140, 298.257), (6378137, 298.257222101)
_ELLIPSOIDS: dict[float, tuple[int, float]] = {0: _GRS80, 28: _GRS80, 3: _KRASSOVSKY, 31: _IAG75, 53: _IAG75}
_DATUMS: dict[float, tuple[int, float]] = {33: _GRS80, 104: _GRS80, 154: _KRASSOVSKY, 1001: _KRASSOVSKY, 1017: _IAG75}
"""MapInfo's numbers for what Chinese maps use. WGS 84's ellipsoid is within 0.1 mm of GRS 80."""


@cache
def usable_crs(declared: str | None) -> str | None:
    """A container's declaration in a form that is safe to give to PROJ, or None where it says nothing of use."""
    text = (declared or "").strip()
    if text.lower().startswith("coordsys"):
        return _from_mapinfo(text)
    if not _NAMES_A_FILE.search(text) and (_PROJECTED.search(text) or _GEOGRAPHIC.search(text)):
        # GDAL knows MapInfo's datum Xi'an 1980, but gives it the ellipsoid of WGS 84.
        return re.sub(r'("Xian_1980",SPHEROID\["unknown"),[\d.,]*', rf"\1,{_IAG75[0]},{_IAG75[1]}", text)
    code = _CODE.search(text)
    return f"EPSG:{code[1]}" if code else None


@cache
def is_geographic(crs: str | None) -> bool | None:
    """Whether coordinates are declared to be longitude and latitude. None where nothing usable is declared."""
    text = (crs or "").strip()
    if _PROJECTED.search(text):
        return False
    if _GEOGRAPHIC.search(text):
        return True
    code = _CODE.search(text)
    return _registered_as_geographic(int(code[1])) if code else None


def _registered_as_geographic(code: int) -> bool | None:
    if code in (4326, 4490):
        return True
    import pyproj

    try:
        return pyproj.CRS.from_epsg(code).is_geographic
    except pyproj.exceptions.CRSError:
        return None


def _from_mapinfo(clause: str) -> str | None:
    """Degrees and Gauss-Krüger zones. For any other projection, the profile has to name the system."""
    found = re.match(r'coordsys\s+earth\s+projection\s+(\d{1,9})([-+\d.,\s]*)(?:"m"([-+\d.,\s]*))?', clause.lower())
    # Thousands flag affine parameters and bounds.
    flags, projection = divmod(int(found[1]), 1000) if found else (0, None)
    if not found or flags % 2 or projection not in (_LONGITUDE_LATITUDE, _TRANSVERSE_MERCATOR):
        return None
    if projection == _LONGITUDE_LATITUDE:
        return _DEGREES
    try:
        datum, *custom = map(float, found[2].replace(",", " ").split())
        longitude, latitude, scale, east, north = map(float, (found[3] or "").replace(",", " ").split())
        axis, flattening = _ELLIPSOIDS[custom[0]] if custom else _DATUMS[datum]
    except (ValueError, KeyError):
        return None
    return (
        f'PROJCS["MapInfo",GEOGCS["MapInfo",DATUM["MapInfo",SPHEROID["MapInfo",{axis},{flattening}]],'
        'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],'
        f'PARAMETER["central_meridian",{longitude}],PARAMETER["latitude_of_origin",{latitude}],'
        f'PARAMETER["scale_factor",{scale}],PARAMETER["false_easting",{east}],PARAMETER["false_northing",{north}],'
        'UNIT["metre",1]]'
    )
