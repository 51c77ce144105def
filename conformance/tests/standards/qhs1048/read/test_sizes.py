"""What is worked out from the specifications agrees with the figures that the standard prints."""

import pytest

from mapcert.binary.layout import field_size, fields_of, fixed_offset
from mapcert.standards.qhs1048.codes import TAGS
from mapcert.standards.qhs1048.read.files.glimpse import DESCRIPTION
from mapcert.standards.qhs1048.read.files.sizes import HEADER_LENGTHS, POINT_SIZES
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.read.parsers.qhs1048_types import Qhs1048Types


def test_a_header_is_a_length_five_tagged_integers_and_twenty_tagged_doubles():
    parameters = 5 * (4 + 4) + 20 * (4 + 8)
    assert list(HEADER_LENGTHS) == [4 + parameters, parameters]


def test_a_part_is_two_integers_a_description_and_pairs_of_numbers():
    assert (DESCRIPTION, POINT_SIZES) == (8, {"double": 16, "float": 8})


def test_the_tags_stand_in_the_order_of_the_specification():
    assert tuple(field.original_name for field in fields_of(Qhs1048Coordinates.Header)[1:]) == TAGS


def test_what_depends_on_a_count_has_no_fixed_place_or_size():
    with pytest.raises(TypeError, match="no fixed offset"):
        fixed_offset(Qhs1048Types.Part, "doubles")
    with pytest.raises(TypeError, match="no fixed size"):
        field_size(Qhs1048Types.Part, "description")
