"""The outlines of Norway's offshore fields, in every form."""

from dataclasses import replace

import pyogrio.raw
import pytest
import shapely

from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.make.drafts import Entity, Part
from mapcert.standards.qhs1048.make.samples.forms import lay_out
from mapcert.standards.qhs1048.make.samples.plans import FORMS, Layer
from mapcert.standards.qhs1048.make.writer import write
from tests.checking import check
from tests.standards.qhs1048.by_hand import outlines

WITHIN_GB2312 = str.maketrans({"Æ": "AE", "Ø": "OE", "Å": "AA"})


@pytest.fixture(scope="module")
def fields(real_data):
    path = real_data / "offshore" / "fldArea.shp"
    _meta, _ids, geometries, (names, ids) = pyogrio.raw.read(path, columns=["fieldName", "idField"])
    return [
        Entity(id=str(id_), name=name, parts=[Part(list(ring.coords)) for ring in rings_of(geometry)])
        for name, id_, geometry in zip(names, ids, geometries, strict=True)
    ]


def rings_of(wkb):
    return shapely.get_rings(shapely.get_parts(shapely.from_wkb(wkb)))


def test_real_names_with_norwegian_letters_are_rejected(fields, tmp_path):
    named = [replace(field, parts=[Part(field.parts[0].points[:1])]) for field in fields]
    write(lay_out([Layer("Field", "binary-files", named, attributes_stem=None)]), tmp_path, Profile())
    assert [(finding.rule, finding.object) for finding in check(tmp_path).findings] == [
        ("qhs1048.text-characters", f"entity {field.id}") for field in fields if set(field.name) & set("ÆØÅ")
    ]


@pytest.mark.parametrize("form", FORMS)
def test_real_fields_are_conformant_and_decode_to_their_own_coordinates(form, fields, tmp_path):
    assert len(fields) == 140
    fields = [replace(field, name=field.name.translate(WITHIN_GB2312)) for field in fields]
    write(lay_out([Layer("Field", form, fields)]), tmp_path, Profile())
    report = check(tmp_path)
    assert (report.verdict, report.ignored, report.findings) == ("conformant", (), ())
    assert [rule.id for rule in report.rules if rule.not_checked] == []
    decoded = {each.id or each.file.removeprefix("Field-").removesuffix(".bin"): each for each in outlines(tmp_path)}
    assert {id_: each.lines for id_, each in decoded.items()} == {
        field.id: [part.points for part in field.parts] for field in fields
    }
