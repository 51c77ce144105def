"""Faults in names, indexed points and regions (tables 52 to 71)."""

from mapcert.core.interface.fault import first
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import FAR, move, number, rows_of, with_target
from mapcert.standards.gbt35645.rules import administration, groups, guides, levels, names, texts
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft


@witness(names.language_code, "road_name")
def two_letter_language(draft: TablesDraft) -> None:
    draft.first("road_name")["language"] = "zh"


def _translation(draft: TablesDraft, table: str) -> tuple[Row, Row]:
    """An English name, and the Chinese one that heads its group."""
    return with_target(draft, table, "name_group", table, lambda row, _head: str(row.get("language")).upper() == "ENG")


@witness(names.name_group_is_chinese_name, "road_name")
def english_name_heads_its_group(draft: TablesDraft) -> None:
    english, _chinese = _translation(draft, "road_name")
    english["name_group"] = english.get("id")


@witness(names.name_group_is_chinese_name, "road_name")
def two_chinese_names_in_a_group(draft: TablesDraft) -> None:
    english, chinese = _translation(draft, "road_name")
    english["language"] = chinese.get("language")


@witness(names.name_group_is_chinese_name, "junction_name")
def translation_of_another_junction(draft: TablesDraft) -> None:
    english, _chinese = _translation(draft, "junction_name")
    english["junction"] = draft.first("junction", lambda row: row.get("id") != english.get("junction")).get("id")


@witness(guides.side_of_link, "poi")
def poi_on_the_other_side(draft: TablesDraft) -> None:
    draft.find("poi", side=1)["side"] = 2


@witness(guides.side_of_link, "address_point")
def address_said_to_lie_on_its_link(draft: TablesDraft) -> None:
    row = draft.first("address_point", lambda row: row.get("home_link"))
    x, y, *_ = first(wkt.points(row.get("geometry")))
    row.update(geometry=wkt.point(x, y + FAR / 10), home_side=3, side=0)


@witness(guides.guide_point_on_guide_link, "poi")
def guide_coordinates_far_from_the_link(draft: TablesDraft) -> None:
    row = draft.first("poi", lambda row: row.get("guide_link") and row.get("guide_y"))
    row["guide_y"] = number(row["guide_y"]) + 0.1


@witness(guides.guide_link_attributes, "poi", "link_name", "road_name")
def guide_name_of_another_road(draft: TablesDraft) -> None:
    poi, _name = with_target(draft, "poi", "guide_name", "road_name")
    listed = {row.get("name") for row in rows_of(draft, "link_name", link=poi.get("guide_link"))}
    first(listed)
    taken = {row.get("name_group") for row in draft["road_name"] if row.get("id") in listed}
    poi["guide_name"] = draft.first("road_name", lambda row: row.get("name_group") not in taken).get("id")


@witness(guides.guide_link_attributes, "poi", "admin_point")
def guide_link_in_another_region(draft: TablesDraft) -> None:
    poi, link = with_target(
        draft, "poi", "guide_link", "link", lambda _poi, link: link.get("left_region") and link.get("right_region")
    )
    regions = (link["left_region"], link["right_region"])
    poi["link_region"] = draft.first("admin_point", lambda row: row.get("id") not in regions).get("id")


@witness(guides.icon_at_display_point, "poi_icon")
def icon_away_from_its_poi(draft: TablesDraft) -> None:
    move(draft.first("poi_icon"))


@witness(texts.keywords_are_pinyin, "poi_name")
def keywords_in_characters(draft: TablesDraft) -> None:
    draft.first("poi_name")["keywords"] = "北京市|政府"


@witness(texts.phone_number_form, "poi_contact")
def two_numbers_in_one_row(draft: TablesDraft) -> None:
    draft.first("poi_contact").update(kind=1, area_code="010", contact="010-00000000;010-00000001")


@witness(texts.phone_number_form, "poi_contact")
def number_without_its_area_code(draft: TablesDraft) -> None:
    draft.first("poi_contact").update(kind=1, area_code="0755", contact="80000000")


@witness(texts.phone_number_form, "poi_contact")
def mobile_with_an_area_code(draft: TablesDraft) -> None:
    draft.first("poi_contact").update(kind=2, area_code="010", contact="13000000000")


@witness(texts.village_poi_type, "village")
def village_of_another_poi_type(draft: TablesDraft) -> None:
    draft.first("village")["poi_type"] = "其他"


@witness(groups.group_rows_agree, "same_poi")
def group_of_two_relation_types(draft: TablesDraft) -> None:
    row = draft.first("same_poi", lambda row: row.get("kind"))
    other = first(each for each in rows_of(draft, "same_poi", id=row.get("id")) if each is not row)
    other["kind"] = int(number(row["kind"])) % 3 + 1


@witness(groups.group_relates_two, "same_poi")
def poi_the_same_as_no_other(draft: TablesDraft) -> None:
    row = draft.first("same_poi")
    draft["same_poi"][:] = [each for each in draft["same_poi"] if each is row or each.get("id") != row.get("id")]


@witness(levels.grade_levels_agree, "grade_separation", "link")
def overpass_on_one_level(draft: TablesDraft) -> None:
    for row in rows_of(draft, "grade_separation", id=draft.first("grade_separation").get("id")):
        row["level"] = 0


@witness(groups.parents_form_no_cycle, "poi_parent")
def poi_parent_of_its_parent(draft: TablesDraft) -> None:
    row, group = draft.first("poi_parent"), int(max(number(row.get("id")) for row in draft["poi_parent"])) + 1
    draft.add("poi_parent", **row | {"id": group, "parent": row.get("child"), "child": row.get("parent")})


@witness(administration.capital_mark_fits_type, "admin_point")
def prefecture_marked_as_the_capital(draft: TablesDraft) -> None:
    draft.first("admin_point", lambda row: row.get("kind") not in ("0", None))["capital"] = 1


@witness(administration.parent_region_ranks_higher, "admin_parent")
def province_under_a_prefecture(draft: TablesDraft) -> None:
    row, _parent = with_target(
        draft, "admin_parent", "parent", "admin_point", lambda _row, parent: parent.get("kind") == "2"
    )
    draft.find("admin_point", id=row.get("child")).update(kind="1", capital=0)
