"""Faults in guidance, restrictions, tolls and roadside equipment (tables 24 to 48)."""

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.gbt35645.make.faults import witness
from mapcert.standards.gbt35645.make.faults.picking import distant_link, ends, number, remove, rows_of, with_target
from mapcert.standards.gbt35645.rules import (
    manoeuvres,
    restrictions,
    roadside,
    sequences,
    texts,
)
from mapcert.tables.make.drafts import Row, TablesDraft


@witness(manoeuvres.link_touches_node, "guidance_via")
def entry_node_off_the_entry_link(draft: TablesDraft) -> None:
    row = draft.first("guidance")
    row["entry_node"] = distant_link(draft, row.get("entry_node")).get("start_node")


@witness(manoeuvres.link_touches_node, "traffic_light")
def traffic_light_off_its_link(draft: TablesDraft) -> None:
    row = draft.first("traffic_light")
    row["node"] = distant_link(draft, row.get("node")).get("start_node")


@witness(manoeuvres.entry_link_leads_to_node, "restriction")
def entry_link_leads_away(draft: TablesDraft) -> None:
    row, link = with_target(draft, "restriction", "entry_link", "link", lambda _row, link: len(ends(link)) == 2)
    link["direction"] = 2 if link.get("start_node") == row.get("entry_node") else 3


@witness(manoeuvres.via_links_form_path, "restriction_via")
def via_link_elsewhere(draft: TablesDraft) -> None:
    via, link = with_target(draft, "restriction_via", "link", "link")
    via["link"] = distant_link(draft, *ends(link)).get("id")


@witness(manoeuvres.via_links_form_path, "through_route_via")
def via_links_miss_the_exit(draft: TablesDraft) -> None:
    via, route = with_target(draft, "through_route_via", "through_route", "through_route")
    passed = (
        draft.find("link", id=each.get("link"))
        for each in rows_of(draft, "through_route_via", through_route=via["through_route"])
    )
    route["exit_link"] = distant_link(draft, *(node for link in passed for node in ends(link))).get("id")


@witness(manoeuvres.exit_link_reachable, "guidance_via")
def distant_exit_without_via_links(draft: TablesDraft) -> None:
    routed = {via.get("guidance") for via in draft["guidance_via"]}
    row = draft.first("guidance", lambda row: row.get("id") not in routed)
    row["exit_link"] = distant_link(draft, row.get("entry_node")).get("id")


@witness(manoeuvres.exit_link_reachable, "fork_prompt", severity=Severity.WARNING)
def fork_with_a_distant_exit(draft: TablesDraft) -> None:
    row = draft.first("fork_prompt")
    row["exit_link"] = distant_link(draft, row.get("entry_node")).get("id")


@witness(manoeuvres.manoeuvre_follows_traffic, "toll_plaza")
def exit_against_the_traffic(draft: TablesDraft) -> None:
    row, link = with_target(draft, "toll_plaza", "exit_link", "link", lambda _row, link: len(ends(link)) == 2)
    link["direction"] = 3 if link.get("start_node") == row.get("entry_node") else 2


@witness(manoeuvres.manoeuvre_follows_traffic, "through_route_via")
def via_link_against_the_traffic(draft: TablesDraft) -> None:
    via, route = with_target(
        draft, "through_route_via", "through_route", "through_route", lambda via, _route: via.get("sequence") == 1
    )
    link = draft.find("link", id=via.get("link"))
    link["direction"] = 3 if link.get("start_node") == route.get("entry_node") else 2


@witness(texts.file_name_has_no_extension, "guidance_detail", "guidance_via")
def arrow_image_with_extension(draft: TablesDraft) -> None:
    draft.first("guidance_detail")["arrow_image"] = "0a2403.png"


@witness(texts.image_code_length, "guidance_view", "guidance_via")
def junction_view_with_eight_digits(draft: TablesDraft) -> None:
    draft.first("guidance_view").update(kind=1, view_image="14023028")


@witness(texts.image_code_length, "signpost", "guidance_via")
def signpost_arrow_without_its_zero(draft: TablesDraft) -> None:
    draft.first("signpost")["arrow_image"] = "1000000012"


@witness(restrictions.restriction_string_syntax, "restriction")
def restriction_code_9(draft: TablesDraft) -> None:
    draft.first("restriction")["codes"] = "1,9"


_RESTRICTIONS = ("restriction_via", "restriction_condition")


def _detail_and_string(draft: TablesDraft, **cells: int) -> tuple[Row, Row]:
    def suits(detail: Row, row: Row) -> bool:
        details = rows_of(draft, "restriction_detail", restriction=row.get("id"))
        return cells.items() <= detail.items() and all(each.get("code") for each in details) and bool(row.get("codes"))

    return with_target(draft, "restriction_detail", "restriction", "restriction", suits)


def _unused_code(restriction: Row) -> int:
    return first(code for code in range(1, 9) if str(code) not in str(restriction["codes"]))


@witness(restrictions.restriction_string_matches_details, *_RESTRICTIONS)
def detail_bans_another_turn(draft: TablesDraft) -> None:
    detail, restriction = _detail_and_string(draft)
    detail["code"] = _unused_code(restriction)


@witness(restrictions.restriction_string_matches_details, *_RESTRICTIONS)
def theoretical_ban_without_brackets(draft: TablesDraft) -> None:
    detail, restriction = _detail_and_string(draft, basis=2, kind=1)
    restriction["codes"] = str(restriction["codes"]).replace(f"[{detail['code']}]", str(detail["code"]))


@witness(restrictions.restriction_string_matches_details, *_RESTRICTIONS)
def string_bans_more_than_the_details(draft: TablesDraft) -> None:
    _detail, restriction = _detail_and_string(draft)
    restriction["codes"] = f"{restriction['codes']},{_unused_code(restriction)}"


@witness(restrictions.restriction_string_matches_details, *_RESTRICTIONS)
def restriction_without_details(draft: TablesDraft) -> None:
    _detail, restriction = _detail_and_string(draft)
    draft.add(
        "restriction", **restriction | {"id": int(max(number(row.get("id")) for row in draft["restriction"])) + 1}
    )


@witness(restrictions.timed_restriction_has_period, *_RESTRICTIONS)
def timed_ban_without_period(draft: TablesDraft) -> None:
    draft.first("restriction_condition")
    remove(draft, "restriction_condition", restriction_detail=draft.find("restriction_detail", kind=2).get("id"))


@witness(restrictions.timed_restriction_has_period, *_RESTRICTIONS, severity=Severity.WARNING)
def timed_ban_with_an_empty_period(draft: TablesDraft) -> None:
    detail = draft.find("restriction_detail", kind=2).get("id")
    draft.find("restriction_condition", restriction_detail=detail)
    for row in rows_of(draft, "restriction_condition", restriction_detail=detail):
        row["period"] = None


@witness(roadside.toll_links_adjoin, "toll_plaza")
def toll_exit_elsewhere(draft: TablesDraft) -> None:
    row = draft.first("toll_plaza")
    row["exit_link"] = distant_link(draft, row.get("entry_node")).get("id")


@witness(roadside.toll_lane_count, "toll_lane")
def toll_plaza_counts_a_lane_too_many(draft: TablesDraft) -> None:
    _lane, plaza = with_target(draft, "toll_lane", "toll_plaza", "toll_plaza")
    plaza["lanes"] = len(rows_of(draft, "toll_lane", toll_plaza=plaza["id"])) + 1


@witness(sequences.sequence_runs_from_one, "toll_lane")
def two_first_toll_lanes(draft: TablesDraft) -> None:
    draft.find("toll_lane", sequence=2)["sequence"] = 1


@witness(roadside.etc_excludes_other_payment, "toll_lane")
def etc_lane_takes_cash(draft: TablesDraft) -> None:
    draft.first("toll_lane")["payment"] = 0b11


@witness(roadside.toll_fee_type_fits_plazas, "toll_fee")
def fixed_fee_between_two_plazas(draft: TablesDraft) -> None:
    draft.first("toll_fee", lambda row: row.get("entry_plaza") != row.get("exit_plaza"))["kind"] = 1


@witness(roadside.camera_speed_fits_type, "camera")
def speed_camera_with_limit_0(draft: TablesDraft) -> None:
    draft.first("camera").update(kind=1, speed_limit=0)


@witness(roadside.camera_speed_fits_type, "camera", severity=Severity.WARNING)
def red_light_camera_with_a_limit(draft: TablesDraft) -> None:
    draft.first("camera").update(kind=10, speed_limit=60)


@witness(roadside.sign_code, "warning_sign")
def sign_that_does_not_exist(draft: TablesDraft) -> None:
    draft.first("warning_sign").update(sign_code="10111", notice_distance=0)


@witness(roadside.sign_code, "sign_category", severity=Severity.WARNING)
def sign_category_of_the_supplier(draft: TablesDraft) -> None:
    draft.first("sign_category")["code"] = "60101"


@witness(roadside.notice_distance_at_level_crossings, "warning_sign")
def notice_of_a_bend(draft: TablesDraft) -> None:
    draft.first("warning_sign").update(sign_code="10201", notice_distance=100)
