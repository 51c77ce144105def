"""Derived tables are measured in pieces, among an index of all or of what is near."""

from types import SimpleNamespace

import duckdb
import numpy as np
import pytest
import shapely

from mapcert.standards.its0063.read.model.deriving import Surroundings, measure, measure_among
from tests.tables.spatial.ground import batch, box, point


class Engine:
    """As much of `Tables` as measuring needs: it offers one batch, whatever the query."""

    def __init__(self, rows, around=(), points=0, memory_limit=None):
        self._rows, self._connection = rows, duckdb.connect(config={"threads": 1})
        self.run = SimpleNamespace(options=SimpleNamespace(memory_limit=memory_limit))
        self.database = SimpleNamespace(batches=lambda sql: self._connection.sql(sql).to_arrow_reader())
        values = ", ".join(str((index, *each.bounds, points * (index == 0))) for index, each in enumerate(around))
        if around:
            self._connection.execute(
                f"""CREATE TABLE around AS SELECT _id, COLUMNS('m(in|ax)')::DOUBLE, _points
                FROM (VALUES {values}) t(_id, _xmin, _ymin, _xmax, _ymax, _points)"""
            )

    def compute(self, _name, _sql, function, _batch_rows):
        self.result = function(self._rows)

    def rows(self, sql):
        return self._connection.execute(sql).fetchall()

    def arrays(self, sql):
        return self._connection.execute(sql).fetchnumpy()

    def kept(self, _name, make):
        return make()


@pytest.mark.parametrize(
    ("vertices", "count", "pieces"), [(2, 4100, [1999, 2000, 101]), (1000, 60, [49, 11]), (2, 0, [0])]
)
def test_a_piece_has_up_to_2000_rows_or_50_000_points(vertices, count, pieces):
    engine, sizes = Engine(batch(*[shapely.LineString(np.zeros((vertices, 2)))] * count)), []

    def function(rows):
        sizes.append(len(rows["_id"]))
        return {"_id": rows["_id"]}

    measure(engine, "measured", "", function)
    assert (sizes, engine.result["_id"].tolist()) == (pieces, list(range(1, count + 1)))


@pytest.mark.parametrize(
    ("points", "memory_limit", "is_whole"),
    [(1000, 3_200_000, True), (1000, 3_199_999, False), (2**33 // 3200, None, True), (2**33 // 3200 + 1, None, False)],
)
def test_an_index_holds_only_what_is_in_reach_unless_all_takes_a_sixteenth_of_the_memory(
    points, memory_limit, is_whole
):
    # The reach is turned into degrees of longitude, and as many of latitude are 1.3 times as far.
    near = [point(-99, 0), point(5109, 5), point(0, -129), point(5005, 139)]
    far = [point(-101, 0), point(5111, 5), point(0, -131), point(5005, 141), point(111, 0), point(2500, 0)]
    engine = Engine(batch(box(0, 0, 10, 10), box(5000, 0, 5010, 10)), near + far, points, memory_limit)
    among = Surroundings("around", lambda rows: rows["_id"].tolist(), 100)
    measure_among(engine, "measured", "", among, lambda index, _rows: {"indexed": np.array(index)})
    assert engine.result["indexed"].tolist() == list(range(10 if is_whole else 4))
