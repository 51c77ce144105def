"""What is written parses back the same, has no error, and trips the right rule after any fault."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mapcert.api import opened
from mapcert.core.interface.registry import standards
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import files_of
from mapcert.make.specimen import Specimen
from mapcert.strategies import invalid_maps, valid_maps
from mapcert.support.errors import CannotRun
from tests.checking import check, errors

each_standard = pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)


def loaded(standard, folder):
    with opened([folder], standard.id, Options()) as (_, delivery):
        return files_of(Specimen(standard, standard.maker.load(delivery, Profile())), Profile())


@each_standard
@settings(max_examples=3)
@given(data=st.data())
def test_valid_maps_have_no_error_and_parse_back_the_same(standard, data):
    map_ = data.draw(valid_maps(standard.id, max_size=2))
    with map_.on_disk() as folder:
        assert errors(check(folder)) == []
        assert loaded(standard, folder) == map_.files


@each_standard
@settings(max_examples=3)
@given(data=st.data())
def test_invalid_maps_break_their_rule(standard, data):
    map_ = data.draw(invalid_maps(standard.id))
    with map_.on_disk() as folder:
        assert map_.rule in {finding.rule for finding in errors(check(folder, standard=standard.id))}


@settings(max_examples=3)
@given(invalid_maps("vstr021", rule="vstr021.link-target", profile=Profile({"vstr021": {"crc-variant": "crc31-msb"}})))
def test_a_rule_and_a_profile_can_be_named(map_):
    with map_.on_disk() as folder:
        report = check(folder)
    assert {finding.rule for finding in errors(report)} == {"vstr021.link-target"}
    assert "crc31-msb" in [reading.option for reading in report.readings]


def test_a_rule_that_only_warns_has_no_invalid_map():
    with pytest.raises(CannotRun, match="no fault that gives an error"):
        invalid_maps("vstr021", rule="vstr021.dead-end")
