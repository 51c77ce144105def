"""Writing drafts, and reading deliveries back into them."""

import pyarrow as pa
import pytest
import shapely
from pyproj import Transformer

from mapcert.api import opened
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.support.errors import CannotRun
from mapcert.tables.containers import Container
from mapcert.tables.make import wkt
from mapcert.tables.make.columnar import ColumnarDraft
from mapcert.tables.make.from_files import load_draft
from tests.tables import toy

pytestmark = pytest.mark.usefixtures("toy_standard")


def loaded(folder):
    with opened([folder], "toy", Options()) as (_standard, delivery):
        return load_draft(toy.SCHEMAS, delivery, Profile())


def faulty():
    draft = toy.only("limit_row")
    draft["link"][0].update(width=1.5, kind=4)
    draft["link"][1]["end_node"] = 77
    draft["limit_row"][2]["speed"] = "fast"
    return draft


@pytest.mark.parametrize("container", Container)
def test_draft_survives_every_container(container, tmp_path):
    draft = faulty()
    draft.container = container
    again = loaded(toy.write(draft, tmp_path))
    assert again.tables["limit_row"][0] == draft["limit_row"][0]
    assert again.find("link", id=11)["width"] == 1.5
    assert again["node"][0]["postcode"] == "024967"
    assert shapely.from_wkt(again["link"][2]["geometry"]) == shapely.from_wkt(draft["link"][2]["geometry"])


def test_loaded_draft_keeps_its_faults(tmp_path):
    draft = faulty()
    draft["link"][2].update(width="1.234", lanes="2.0")
    before = toy.check(tmp_path / "a", draft)
    again = loaded(tmp_path / "a")
    assert again["link"][2]["lanes"] == 2
    assert len(before.findings) == 4
    assert toy.summary(toy.check(tmp_path / "b", again)) == toy.summary(before)


@pytest.mark.parametrize("tail", [b"9,100080,x,POINT (0 0),spare\n", b"9,100080,x,POINT (0\n"])
def test_delivery_that_cannot_be_read_in_full_gives_no_draft(tail, tmp_path):
    draft = toy.only("node")
    draft.tails["道路结点.csv"] = tail
    with pytest.raises(CannotRun, match=r"道路结点\.csv cannot be read in full"):
        loaded(toy.write(draft, tmp_path))


def test_misspelt_column_in_a_draft_is_refused(tmp_path):
    draft = toy.only("node")
    draft["node"][0]["lable"] = "x"
    with pytest.raises(CannotRun, match="Did you mean label"):
        toy.write(draft, tmp_path)


def test_projected_coordinates_need_their_system(tmp_path):
    draft = toy.only("node")
    draft.tables["node"] = draft["node"][:1]
    east, north = Transformer.from_crs("EPSG:4490", "EPSG:4548", always_xy=True).transform(116.5, 40)
    draft["node"][0].update(geometry=wkt.point(east, north), label="too long")
    assert ("geometry-range", "node 1", "结点坐标") in toy.summary(toy.check(tmp_path, draft))
    [finding] = toy.check(tmp_path, settings={"crs": "EPSG:4548"}).findings
    assert finding.position == (116.5, 40)


def test_draft_in_columns_is_written_as_its_rows_are(tmp_path):
    nodes = {"id": [1], "postcode": ["024967"], "label": [None], "geometry": [shapely.Point(116.5, 40).wkb]}
    draft = ColumnarDraft({"node": pa.table(nodes)})
    in_columns = (toy.write(draft, tmp_path / "a") / "道路结点.csv").read_text(encoding="utf-8")
    assert draft["node"][0]["geometry"] == "POINT (116.5 40)"
    in_rows = (toy.write(draft, tmp_path / "b") / "道路结点.csv").read_text(encoding="utf-8")
    assert in_columns == in_rows == "结点号码,邮政编码,名称,结点坐标\n1,024967,,POINT (116.5 40)\n"
