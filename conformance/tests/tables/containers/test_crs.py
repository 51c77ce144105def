import pytest
from pyproj import CRS, Transformer

from mapcert.tables.containers.crs import is_geographic, usable_crs

ZONE = CRS("EPSG:4547")


@pytest.mark.parametrize(
    ("declared", "registered"),
    [
        (ZONE.to_wkt("WKT1_ESRI"), 4547),
        (ZONE.to_wkt(), 4547),
        (ZONE.to_json(), 4547),
        (CRS("EPSG:3857").to_wkt("WKT1_GDAL"), 3857),
        ('CoordSys Earth Projection 8, 104, "m", 114, 0, 1, 500000, 0', 4547),
        ('CoordSys Earth Projection 2008, 1001, "m", 114, 0, 1, 500000, 0 Bounds (0, 0) (9, 9)', 2435),
        ('CoordSys Earth Projection 8, 999, 31, 0, 0, 0, "m", 114, 0, 1, 500000, 0', 2383),
        ('CoordSys Earth Projection 8, 1017, "m", 114, 0, 1, 500000, 0', 2383),
        ('CoordSys Earth Projection 8, 154, "m", 114, 0, 1, 500000, 0', 2435),
    ],
    ids=range(9),
)
def test_projections_give_the_degrees_of_the_registered_system(declared, registered):
    usable = usable_crs(declared)
    ours, theirs = (
        Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform(540_000, 2_500_000)
        for crs in (CRS(usable), CRS(registered))
    )
    assert is_geographic(usable) is False
    assert ours == pytest.approx(theirs, abs=1e-9)


@pytest.mark.parametrize("declared", [CRS(4490).to_wkt("WKT1_ESRI"), "EPSG:4214", "CoordSys Earth Projection 1, 104"])
def test_degrees(declared):
    assert is_geographic(usable_crs(declared))


@pytest.mark.parametrize(
    "declared",
    [
        "",
        'CoordSys NonEarth Units "m"',
        'CoordSys Earth Projection 8, 104, "ft", 114, 0, 1, 500000, 0',
        "+init=beside:1 +title=PROJCS[",
        ZONE.to_wkt("WKT1_ESRI")[:-1] + ',EXTENSION["PROJ4","+proj=tmerc +nadgrids=beside.gsb"]]',
        'BOUNDCRS[SOURCECRS[PROJCRS["x"]],PARAMETERFILE["Latitude and longitude difference file","beside.gsb"]]',
    ],
    ids=range(6),
)
def test_what_is_unknown_or_names_a_file_counts_as_undeclared(declared):
    assert usable_crs(declared) is None
