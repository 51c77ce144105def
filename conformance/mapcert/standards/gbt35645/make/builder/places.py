"""Searchable points and regions (tables 52 to 71), and the code lists of appendix C."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks, Link
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name

LEFT, RIGHT, ON = 1, 2, 3
Words = tuple[str, str, str]
"""In Chinese, pinyin and English."""
_POIS = (
    ("130102", ("商场", "shangchang", "Mall")),
    ("110101", ("餐厅", "canting", "Restaurant")),
    ("230210", ("停车场", "tingchechang", "Car Park")),
)


class Frontage(NamedTuple):
    """A link, with what the points beside it repeat of it."""

    link: Link
    name: Array | None
    region: Array | None
    admin_code: Array | None

    def guided(self, side: int | str) -> dict[str, Any]:
        x, y = self.link.path[1].T
        return {"guide_link": self.link.id, "guide_x": x, "guide_y": y, "guide_name": self.name, "side": side}


def add_region(blocks: Blocks, at: Array, words: Words, **cells: Any) -> Array:
    region = blocks.add("admin_point", at, extended_code=0, population=blocks.choose("1.2", "8", "35.6"), **cells)
    add_name(blocks, "admin_name", any_name(blocks, *words), admin_point=region, name_class=1)
    return region


def add_subregions(blocks: Blocks, parent: Array, children: Sequence[Array]) -> None:
    group = blocks.new_id("admin_parent")
    for child in children:
        blocks.add("admin_parent", id=group, parent=parent, child=child)


def add_pois(blocks: Blocks, front: Frontage, places: Sequence[tuple[Array, int]]) -> None:
    """A mall, and at any further places, each with its side, a restaurant and a car park that belong to it."""
    pois = []
    for (at, side), (category, words) in zip(places, _POIS, strict=False):
        poi = blocks.add(
            "poi",
            at,
            category=category,
            link_region=front.region,
            city=front.admin_code,
            region=front.region,
            postcode=100094,
            **front.guided(side),
            **blocks.any_codes("poi", "importance", "entrance", "always_open"),
        )
        add_name(blocks, "poi_name", any_name(blocks, *words), poi=poi, name_class=1, keywords=f"yangli|{words[1]}")
        pois.append(poi)
    mall, at = pois[0], places[0][0]
    add_name(blocks, "poi_address", any_name(blocks, "大街8号", "dajie 8 hao", "Avenue 8"), poi=mall, house_number="8")
    blocks.add("poi_contact", poi=mall, kind=1, area_code="010", contact="010-00000000", departments=0b11, preferred=1)
    blocks.add("poi_contact", poi=mall, kind=21, contact="mall@example.com", departments=0, preferred=0)
    blocks.add("poi_icon", at, poi=mall, icon_file="mall", icon_x=at[:, 0], icon_y=at[:, 1])
    family, alike = blocks.new_id("poi_parent"), blocks.new_id("same_poi")
    for child in pois[1:]:
        blocks.add("poi_parent", id=family, parent=mall, child=child, kind=1)
    for poi in pois[:2] if pois[1:] else ():
        blocks.add("same_poi", id=alike, kind=2, poi=poi)


def add_village(blocks: Blocks, front: Frontage, at: Array, side: int) -> None:
    cells: dict[str, Any] = {"link_region": front.admin_code, "region": front.region, **front.guided(str(side))}
    village = blocks.add("village", at, category="260100", poi_type="周边", **cells)
    add_name(blocks, "village_name", any_name(blocks, "村", "cun", "Village"), village=village, name_class=1)


def add_road_indexes(blocks: Blocks, front: Frontage, crossing: Array) -> None:
    avenue, street = any_name(blocks, "大街", "dajie", "Avenue"), any_name(blocks, "路", "lu", "Road")
    roads: dict[str, Any] = dict(zip(("first_name", "first_pinyin", "first_english"), avenue, strict=True))
    roads |= dict(zip(("second_name", "second_pinyin", "second_english"), street, strict=True))
    blocks.add("crossing_index", crossing, kind=0, region=front.region, **roads)
    own: dict[str, Any] = dict(zip(("name", "pinyin", "english"), avenue, strict=True))
    blocks.add("road_index", front.link.path[1], region=front.region, **own)


def add_door(blocks: Blocks, front: Frontage, at: Array, side: int, number: int) -> Array:
    home: dict[str, Any] = {"home_link": front.link.id, "home_name": front.name, "home_side": side}
    door = blocks.add("address_point", at, region=front.region, **home, **front.guided(side))
    name = any_name(blocks, f"大街{number}号", f"dajie {number} hao", f"Avenue {number}")
    add_name(blocks, "address_name", name, address_point=door, parity=2 - number % 2, house_number=str(number))
    return door


def add_label(blocks: Blocks, at: Array, region: Array | None) -> None:
    label = blocks.add("map_label", at, category="7101", scales=0b111, region=region)
    add_name(blocks, "map_label_name", any_name(blocks, "湖", "hu", "Lake"), map_label=label, name_class=1)


def add_code_lists(blocks: Blocks) -> None:
    once = blocks.index == 0
    for code, name, major in (
        ("110101", "中餐馆", "餐饮"),
        ("130102", "百货商场", "零售业"),
        ("230210", "停车场", "汽车"),
    ):
        blocks.add("poi_category", where=once, code=code, name=name, major_code=code[:2], major_name=major)
    blocks.add("label_category", where=once, code="7101", name="湖泊", major_name="自然地名", icon_file="lake")
    for code, name, number in (("10101", "交叉路口标志", "警1"), ("12901", "无人看守铁路道口", "警29")):
        blocks.add(
            "sign_category", where=once, code=code, major_name="警告标志", middle_name=name, middle_number=number
        )
    for name, setting in (
        ("模型版本", "1.0"),
        ("数据版本", "26spring"),
        ("经纬度坐标单位", "度"),
        ("经纬度坐标精确度", "5"),
    ):
        blocks.add("parameter", where=once, name=name, setting=setting)
