"""One fact with two values, and one row in two files."""

import shutil

import pytest

from mapcert.make.specimen import Specimen
from mapcert.standards.gbt35645 import STANDARD
from mapcert.standards.gbt35645.make.samples import build
from mapcert.standards.gbt35645.schema import SCHEMAS
from tests import checking
from tests.standards.gbt35645.deliveries import check, network, rows, summary

ONWARDS = {"entry_link": 1, "entry_node": 21, "exit_link": 2}


@pytest.mark.parametrize(
    ("table", "first", "agreeing", "differing"),
    [
        ("variable_speed", {"speed_limit": 60, **ONWARDS}, {"speed_limit": 80, "occasion": 1}, {"speed_limit": 80}),
        ("link_speed", {"link": 1, "speed_class": 2}, {"speed_class": 7, "occasion": 3}, {"speed_class": 7}),
        ("link_form", {"link": 1, "form": 31}, {"form": 14}, {"form": 1}),
        ("node_form", {"node": 21, "form": 12}, {"form": 20}, {"form": 1}),
    ],
)
def test_a_second_row_agrees_or_states_another_condition(table, first, agreeing, differing, tmp_path):
    draft = network((11, 21), (21, 31))
    for number, cells in enumerate(({}, agreeing, differing), 1):
        draft.add(table, **first | cells | ({"id": number} if "id" in SCHEMAS[table].columns else {}))
    assert rows(check(draft, tmp_path), "fact-has-one-value") == [3]


@pytest.mark.parametrize(("signals", "kind", "found"), [(1, 0, []), (0, 4, []), (0, 0, [1])])
def test_a_junction_without_signals_has_at_most_a_flashing_light(signals, kind, found, tmp_path):
    draft = network((11, 21), (21, 31))
    draft.add("junction", id=1, kind=0, signals=signals)
    draft.add("junction_node", junction=1, node=21, is_main=1)
    draft.add("traffic_light", id=1, link=1, node=21, controls=1, kind=kind)
    assert rows(check(draft, tmp_path), "fact-has-one-value") == found


def test_the_lanes_of_one_side_have_the_ceiling_of_the_total(tmp_path):
    draft = network((11, 21, {"left_lanes": 15}), (21, 31, {"left_lanes": 16}), (31, 41, {"right_lanes": 16}))
    assert rows(check(draft, tmp_path), "value-is-plausible") == [2, 3]


def test_junctions_and_faces_may_stand_in_the_folders_of_two_meshes(tmp_path):
    Specimen(STANDARD, build(20, 0)).write(tmp_path / "west")
    (tmp_path / "east").mkdir()
    for table in SCHEMAS:
        if table.id.startswith(("junction", "admin_", "zone_", "land_")):
            shutil.copy(tmp_path / "west" / f"{table.name}.csv", tmp_path / "east")
    assert summary(checking.check(tmp_path, standard="gbt35645")) == []
