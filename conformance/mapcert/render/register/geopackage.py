"""The list for a GIS: a point for each finding, and the lines and areas that are at fault."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from mapcert.core.report import Report
from mapcert.render.register.rows import COLUMNS, Cell, rows
from mapcert.support.errors import MachineFailed
from mapcert.support.i18n import messages, speaking

_ = messages(__name__)

CGCS2000 = "EPSG:4490"


def as_geopackage(report: Report) -> bytes:
    import pyogrio
    import shapely

    with speaking(report.language):
        cells = list(rows(report))
    outlines = _outlines(report)
    points = [
        shapely.Point(finding.position or shapely.get_coordinates(outline)[0]) if finding.position or outline else None
        for (finding, _geometry), outline in zip(report.register, outlines, strict=True)
    ]
    dimensions = shapely.get_dimensions(outlines).tolist()
    # Without it, the file would hold the clock's time.
    pyogrio.set_gdal_config_options({"OGR_CURRENT_DATE": report.created.replace("Z", ".000Z")})
    with TemporaryDirectory(prefix="mapcert-") as scratch:
        path = Path(scratch, "findings.gpkg")
        _write_layer(path, "findings", "Point", points, cells)
        # ArcGIS opens no layer of mixed geometries.
        for dimension, name, kind in ((1, "faulty_lines", "MultiLineString"), (2, "faulty_areas", "MultiPolygon")):
            if own := [index for index, each in enumerate(dimensions) if each == dimension]:
                _write_layer(path, name, kind, [outlines[index] for index in own], [cells[index] for index in own])
        return path.read_bytes()


def _outlines(report: Report) -> list[Any]:
    """Each finding's geometry, flat: its row's, or else what the map's picture shows of its object."""
    import shapely

    drawn: dict[tuple[str | None, str | None], list[Any]] = {}
    for shape in report.picture.shapes if report.picture and report.picture.space == "geographic" else ():
        if shape.object and shape.points:
            drawn.setdefault((shape.file, shape.object), []).append(shape.points)

    def outline(stored: bytes | None, paths: list[Any]) -> Any:
        found: Any
        if stored:
            found = shapely.force_2d(shapely.from_wkb(stored, on_invalid="ignore"))
        elif lines := [path for path in paths if len(path) > 1]:
            found = shapely.MultiLineString(lines)
        else:
            found = shapely.Point(paths[0][0]) if paths else None
        if found is None or found.is_empty or found.geom_type == "GeometryCollection":
            return None
        return found if (abs(shapely.get_coordinates(found)) <= (180, 90)).all() else None

    return [outline(stored, drawn.get((finding.file, finding.object), [])) for finding, stored in report.register]


def _write_layer(path: Path, name: str, kind: str, geometries: list[Any], cells: list[list[Cell]]) -> None:
    import numpy as np
    import shapely
    from pyogrio import errors, raw

    values, gaps = [], []
    for place, column in enumerate(COLUMNS):
        given = [row[place] for row in cells]
        is_text = column.kind is str
        values.append(np.array(given, object) if is_text else np.array([cell or 0 for cell in given], column.kind))
        gaps.append(None if is_text else np.array([cell is None for cell in given], bool))
    try:
        raw.write(
            str(path),
            shapely.to_wkb(np.array(geometries, object)),
            values,
            [column.name for column in COLUMNS],
            field_mask=gaps,
            layer=name,
            driver="GPKG",
            geometry_type=kind,
            crs=CGCS2000,
            promote_to_multi=kind.startswith("Multi"),
            # Older releases of QGIS and ArcGIS warn of a later version.
            dataset_options={"VERSION": "1.2"},
        )
    except (errors.DataSourceError, errors.DataLayerError) as error:
        raise MachineFailed(_("The GeoPackage could not be written: {cause}.", cause=error)) from error
