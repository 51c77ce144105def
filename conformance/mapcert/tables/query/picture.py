"""Draws the tables that a schema marks, thinned in the database so that a large map never reaches Python."""

from typing import Final

import numpy as np
import shapely

from mapcert.core.picture import MAX_POINTS, Picture, Shape, spaced
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import Release

MAX_SHAPES = 20_000
MAX_POINTS_OF_A_SHAPE = 200

_KINDS: Final = ("point", "line", "area")


def draw(release: Release, picture: Picture) -> None:
    spatial = [stored for stored in release.stored.values() if stored.schema.geometry and stored.rows]
    drawn = [stored for stored in spatial if stored.schema.draw] or spatial
    shapes_left, points_left = MAX_SHAPES, MAX_POINTS
    strides = {}
    # Small tables first, so that what they do not use goes to the large.
    for done, stored in enumerate(sorted(drawn, key=lambda stored: stored.rows)):
        sql = (
            f"SELECT coalesce(sum(least(_points, {MAX_POINTS_OF_A_SHAPE})), 0) FROM {stored.relation} WHERE _points > 0"
        )
        [(points,)] = release.database.execute(sql)
        sharing = len(drawn) - done
        stride = int(np.ceil(sharing * max(stored.rows / max(shapes_left, 1), points / max(points_left, 1))))
        strides[stored.relation] = stride
        shapes_left -= stored.rows // stride
        points_left -= int(points) // stride
        picture.thinned |= stride > 1
    for stored in drawn:
        _draw_table(release, stored, strides[stored.relation], picture)


def _draw_table(release: Release, stored: StoredTable, stride: int, picture: Picture) -> None:
    rows = release.database.execute(
        f"SELECT geometry, _dimension, _source, {stored.object_text()} FROM {stored.relation} s "
        f"WHERE geometry IS NOT NULL AND rowid % {stride} = 0"
    )
    if not rows:
        return
    parts, owners = shapely.get_parts(shapely.from_wkb([row[0] for row in rows]), return_index=True)
    outlines = np.where(shapely.get_dimensions(parts) == 2, shapely.get_exterior_ring(parts), parts)
    paths = np.split(shapely.get_coordinates(outlines), np.cumsum(shapely.get_num_coordinates(outlines))[:-1])
    for path, owner in zip(paths, owners.tolist(), strict=True):
        _, dimension, source, object_ = rows[owner]
        picture.thinned |= len(path) > MAX_POINTS_OF_A_SHAPE
        points = spaced(list(map(tuple, path.tolist())), MAX_POINTS_OF_A_SHAPE)
        picture.add(
            Shape(stored.schema.title, _KINDS[int(dimension)], points, object_, stored.matches[source].layer.file.name)
        )
