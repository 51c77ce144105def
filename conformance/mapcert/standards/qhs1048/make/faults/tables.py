"""Faults in tables and records, and in how they answer the shapes."""

from mapcert.core.interface.fault import Evidence, first
from mapcert.standards.qhs1048.make.drafts import BorderFile, Coordinates, Database, DeliveryDraft, Export
from mapcert.standards.qhs1048.make.faults import witness
from mapcert.standards.qhs1048.make.faults.picking import Row, cut, file_of, namesakes, rows_of, table_pair, table_row
from mapcert.standards.qhs1048.read.model.description import parse_description
from mapcert.standards.qhs1048.rules import contract, features, layout, pairs, records, tables, text
from mapcert.standards.qhs1048.schema import BORDER, ID, NAME, RECTANGLE, as_bit, index_columns


def _described_row(draft: DeliveryDraft, *columns: str) -> Row:
    """A row of an attribute table that is delivered with its graphics table."""
    return first(rows_of(table_pair(draft)[0], *columns))


@witness(layout.database_readable)
def database_cut(draft: DeliveryDraft) -> None:
    cut(draft, file_of(draft, Database), -700)


@witness(layout.export_rows)
def row_one_value_short(draft: DeliveryDraft) -> None:
    file_of(draft, Export, lambda file: file.table.rows).table.rows[-1].pop()


@witness(tables.table_columns)
def column_missing(draft: DeliveryDraft) -> None:
    table = first(table for table in draft.tables() if rows_of(table, "Opacity"))
    index = index_columns(table.columns)["Opacity"]
    del table.columns[index]
    for cells in table.rows:
        del cells[index]


@witness(tables.table_pair)
def attribute_table_missing(draft: DeliveryDraft) -> None:
    attributes, _graphics = table_pair(draft)
    draft.files = [file for file in draft.files if not (isinstance(file, Export) and file.table is attributes)]
    for file in draft.files:
        if isinstance(file, Database):
            file.tables = [table for table in file.tables if table is not attributes]


@witness(tables.table_rows)
def tables_without_rows(draft: DeliveryDraft) -> None:
    """Beside another layer, so that there is still a map."""
    emptied = table_pair(draft)
    first(file for file in draft.files if isinstance(file, Coordinates | BorderFile))
    for table in emptied:
        table.rows.clear()


@witness(tables.holds_shapes, undecided=True)
def attributes_alone(draft: DeliveryDraft) -> None:
    attributes = first(file for file, _shapes in namesakes(draft) if rows_of(file, *RECTANGLE))
    draft.files = [file for file in draft.files if file is attributes]


@witness(contract.layers_required)
def required_layer_missing(draft: DeliveryDraft) -> Evidence:
    return Evidence(profile='version = 1\n\n[qhs1048]\nrequired-layers = ["Pipeline"]\n')


@witness(contract.fields_filled)
def required_value_empty(draft: DeliveryDraft) -> Evidence:
    attributes, graphics = table_pair(draft)
    first(rows_of(graphics, "Opacity"))["Opacity"] = None
    return Evidence(profile=f'version = 1\n\n[qhs1048]\nfilled-fields = ["{attributes.name}.Opacity"]\n')


@witness(records.values_whole)
def centre_without_a_latitude(draft: DeliveryDraft) -> None:
    table_row(draft, "CenterX", "CenterY")["CenterY"] = None


@witness(features.geometry_type)
def geometry_type_of_another_shape(draft: DeliveryDraft) -> None:
    row = first(row for file, _shapes in namesakes(draft) for row in rows_of(file, "GEOMETRYTYPE"))
    row["GEOMETRYTYPE"] = "线" if row["GEOMETRYTYPE"] == "点" else "点"


@witness(pairs.tables_one_to_one)
def graphics_row_missing(draft: DeliveryDraft) -> None:
    graphics = table_pair(draft)[1]
    graphics.rows.remove(first(graphics.rows))


@witness(pairs.files_one_to_one)
def record_missing(draft: DeliveryDraft) -> None:
    first(file for file, _shapes in namesakes(draft) if len(rows_of(file, NAME)) > 1).records.pop()


@witness(pairs.files_same_name)
def names_differ(draft: DeliveryDraft) -> None:
    rows = (row for file, _shapes in namesakes(draft) for key in ("OBJID", ID) for row in rows_of(file, key, NAME))
    first(rows)[NAME] += "北"


@witness(pairs.attribute_key)
def no_field_names_the_entity(draft: DeliveryDraft) -> None:
    file = first(file for file, _shapes in namesakes(draft) if rows_of(file, *RECTANGLE))
    indexes = index_columns([field.name for field in file.fields])
    for number, key in enumerate((ID, "OBJID", NAME), 1):
        if key in indexes:
            file.fields[indexes[key]].name = f"LABEL{number}"


@witness(text.text_characters)
def character_of_gbk_only(draft: DeliveryDraft) -> None:
    file_of(draft, Coordinates).entities[0].name += "東"


@witness(text.text_characters)
def character_beyond_gbk_in_a_table(draft: DeliveryDraft) -> None:
    table_row(draft, NAME)[NAME] = "𠀀"


@witness(text.id_present)
def id_empty(draft: DeliveryDraft) -> None:
    table_row(draft, ID)[ID] = None


@witness(text.id_unique)
def entity_twice(draft: DeliveryDraft) -> None:
    entities = file_of(draft, Coordinates).entities
    entities.append(entities[0])


@witness(text.name_present)
def name_empty(draft: DeliveryDraft) -> None:
    table_row(draft, NAME)[NAME] = ""


@witness(records.value_type)
def flag_neither_0_nor_1(draft: DeliveryDraft) -> None:
    table_row(draft, "IsFill")["IsFill"] = 2


@witness(records.style_range)
def opacity_above_100(draft: DeliveryDraft) -> None:
    table_row(draft, "Opacity")["Opacity"] = 101


@witness(records.extent_range)
def rectangle_beyond_the_pole(draft: DeliveryDraft) -> None:
    table_row(draft, "RectTopY")["RectTopY"] = 90.5


@witness(features.rectangle_fits)
def rectangle_too_high(draft: DeliveryDraft) -> None:
    row = _described_row(draft, "RectTopY")
    row["RectTopY"] = round(row.number("RectTopY") + 0.001, 7)


@witness(features.centre_fits)
def centre_outside(draft: DeliveryDraft) -> None:
    row = _described_row(draft, "CenterY", "RectTopY")
    row["CenterY"] = round(row.number("RectTopY") + 0.001, 7)


@witness(features.border_points)
def border_points_one_short(draft: DeliveryDraft) -> None:
    row = table_row(draft, BORDER, "BorderPoints")
    row["BorderPoints"] = int(row.number("BorderPoints")) - 1


@witness(features.closed_flags)
def closed_outline_left_open(draft: DeliveryDraft) -> None:
    def is_plain_ring(row: Row) -> bool:
        return bool(as_bit(row["IsClose"])) and parse_description(row[BORDER].parts[0].description).stands_alone

    points = table_row(draft, BORDER, "IsClose", where=is_plain_ring)[BORDER].parts[0].points
    points[-1] = points[len(points) // 2]


@witness(records.label_format)
def label_with_full_width_commas(draft: DeliveryDraft) -> None:
    table_row(draft, "NamePosition")["NamePosition"] = "渤中凹陷，119.85，38.62"


@witness(features.label_near)
def label_far_away(draft: DeliveryDraft) -> None:
    row = table_row(draft, BORDER, "NamePosition")
    x, y = row[BORDER].parts[0].points[0]
    row["NamePosition"] = f"渤中凹陷,{x - 180 if x > 0 else x + 180:.7f},{y:.7f}"
