"""A block's searchable points and its regions (tables 52 to 71), and the code lists of appendix C."""

from typing import Any, NamedTuple

from mapcert.standards.gbt35645.make.samples.blocks import Array, Blocks, Link
from mapcert.standards.gbt35645.make.samples.names import add_name, any_name
from mapcert.standards.gbt35645.make.samples.streets import Streets

_LEFT, _RIGHT, _ON = 1, 2, 3


class Regions(NamedTuple):
    """A city with two districts and a development zone."""

    city: Array
    west: Array
    east: Array
    zone: Array
    admin_code: Array
    """The city's."""

    @classmethod
    def of(cls, blocks: Blocks) -> "Regions":
        city, west, east, zone = (blocks.new_id("admin_point") for _ in range(4))
        return cls(city, west, east, zone, 130100 + blocks.index % 8000 * 100)


def _guided(link: Link, name: Array, side: int | str) -> dict[str, Any]:
    x, y = link.path[1].T
    return {"guide_link": link.id, "guide_x": x, "guide_y": y, "guide_name": name, "side": side}


def add_regions(blocks: Blocks, streets: Streets, regions: Regions, road_name: Array) -> None:
    for offset, (region, kind, x, link, words) in enumerate(
        (
            (regions.city, "2", 45, streets.avenue[2], ("市", "shi", "City")),
            (regions.west, "4", 8, streets.avenue[0], ("区", "qu", "District")),
            (regions.east, "4", 92, streets.avenue[5], ("区", "qu", "District")),
            (regions.zone, "8", 75, streets.avenue[4], ("开发区", "kaifaqu", "Development Zone")),
        )
    ):
        blocks.add(
            "admin_point",
            blocks.near(blocks.at(x, 60)),
            id=region,
            admin_code=regions.admin_code + offset,
            extended_code=0,
            kind=kind,
            capital=2 * (blocks.index == 0) * (kind == "2"),
            population=blocks.choose("1.2", "8", "35.6"),
            guide_link=link.id,
            guide_name=road_name,
            side=_LEFT,
        )
        add_name(blocks, "admin_name", any_name(blocks, *words), admin_point=region, name_class=1)
    for parent, children in ((regions.city, (regions.west, regions.east)), (regions.east, (regions.zone,))):
        group = blocks.new_id("admin_parent")
        for child in children:
            blocks.add("admin_parent", id=group, parent=parent, child=child)


def add_pois(blocks: Blocks, streets: Streets, regions: Regions, road_name: Array) -> None:
    link, pois = streets.avenue[2], []
    for at, side, category, words in (
        (blocks.near(blocks.at(42, 55)), _LEFT, "130102", ("商场", "shangchang", "Mall")),
        (blocks.near(blocks.at(46, 45)), _RIGHT, "110101", ("餐厅", "canting", "Restaurant")),
        (link.path[1], _ON, "230210", ("停车场", "tingchechang", "Car Park")),
    ):
        poi = blocks.add(
            "poi",
            at,
            category=category,
            link_region=regions.east,
            city=regions.admin_code,
            region=regions.east,
            postcode=100094,
            **_guided(link, road_name, side),
            **blocks.any_codes("poi", "importance", "entrance", "always_open"),
        )
        add_name(blocks, "poi_name", any_name(blocks, *words), poi=poi, name_class=1, keywords=f"yangli|{words[1]}")
        pois.append((poi, at))
    (mall, at), (restaurant, _at), (car_park, _at) = pois
    add_name(blocks, "poi_address", any_name(blocks, "大街8号", "dajie 8 hao", "Avenue 8"), poi=mall, house_number="8")
    blocks.add("poi_contact", poi=mall, kind=1, area_code="010", contact="010-00000000", departments=0b11, preferred=1)
    blocks.add("poi_contact", poi=mall, kind=21, contact="mall@example.com", departments=0, preferred=0)
    blocks.add("poi_icon", at, poi=mall, icon_file="mall", icon_x=at[:, 0], icon_y=at[:, 1])
    family, alike = blocks.new_id("poi_parent"), blocks.new_id("same_poi")
    for child in (restaurant, car_park):
        blocks.add("poi_parent", id=family, parent=mall, child=child, kind=1)
    for poi in (mall, restaurant):
        blocks.add("same_poi", id=alike, kind=2, poi=poi)


def add_indexes(blocks: Blocks, streets: Streets, regions: Regions, road_name: Array) -> None:
    link, region = streets.avenue[1], regions.west
    village = blocks.add(
        "village",
        blocks.near(blocks.at(20, 40)),
        category="260100",
        link_region=regions.admin_code + 1,
        region=region,
        poi_type="周边",
        **_guided(link, road_name, str(_RIGHT)),
    )
    add_name(blocks, "village_name", any_name(blocks, "村", "cun", "Village"), village=village, name_class=1)
    avenue, street = any_name(blocks, "大街", "dajie", "Avenue"), any_name(blocks, "路", "lu", "Road")
    roads: dict[str, Any] = dict(zip(("first_name", "first_pinyin", "first_english"), avenue, strict=True))
    roads |= dict(zip(("second_name", "second_pinyin", "second_english"), street, strict=True))
    blocks.add("crossing_index", streets.cross.at, kind=0, region=region, **roads)
    blocks.add(
        "road_index", link.path[1], name=avenue.chinese, pinyin=avenue.pinyin, english=avenue.english, region=region
    )
    doors = []
    for x, number in ((19, "1"), (24, "3")):
        home: dict[str, Any] = {"home_link": link.id, "home_name": road_name, "home_side": _LEFT, "region": region}
        door = blocks.add("address_point", blocks.near(blocks.at(x, 54)), **home, **_guided(link, road_name, _LEFT))
        name = any_name(blocks, f"大街{number}号", f"dajie {number} hao", f"Avenue {number}")
        add_name(blocks, "address_name", name, address_point=door, parity=1, house_number=number)
        doors.append(door)
    blocks.add("address_parent", parent=doors[0], child=doors[1])
    label = blocks.add("map_label", blocks.at(82, 22), category="7101", scales=0b111, region=regions.east)
    add_name(blocks, "map_label_name", any_name(blocks, "湖", "hu", "Lake"), map_label=label, name_class=1)
    blocks.add("postcode_index", blocks.at(22, 62), postcode=100094, region=region)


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
