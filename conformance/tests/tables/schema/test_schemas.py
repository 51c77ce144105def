"""Schema files, and how they are shown."""

import pytest

from mapcert.cli.commands.catalogue import rules
from mapcert.support.i18n import speaking
from mapcert.tables.schema.description import column_rows
from mapcert.tables.schema.files import SchemaError, read_schemas
from tests.tables.toy import SCHEMAS

TABLE = '[a]\nname = "A"\nnumber = 1\nclause = "5"\nkey = "id"\n[a.columns]\nid = { name = "ID", type = "integer" }\n'


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ('type = "float"', "unknown type"),
        ('type = "point"', "called geometry"),
        ('type = "integer", code = "1-2"', "code"),
        ('type = "integer", references = "a.other"', "no column a.other"),
        ('type = "integer", cites = "a", chosen_by = "other"', "no column"),
        ('like = "nothing"', "nothing"),
        ('type = "text", range = [1, 2]', "range"),
        ('type = "decimal(5,2)", bits = "0-3"', "bits"),
        ('type = "integer", implied = true', "default"),
    ],
)
def test_inconsistent_schema_is_refused(fields, complaint, tmp_path):
    (tmp_path / "theme.toml").write_text(f'{TABLE}b = {{ name = "B", {fields} }}\n')
    with pytest.raises(SchemaError, match=f"theme.toml, table a.*{complaint}"):
        read_schemas(tmp_path)


def test_rules_command_shows_each_table_under_its_clause(toy_standard, capsys):
    rules("toy")
    lines = [line.strip() for line in capsys.readouterr().out.partition("\n5.1 ")[2].partition("\n5.2 ")[0].split("\n")]
    assert lines[1:3] == ["Table 1: 道路弧段 (link)", "弧段号码  id  integer(10)  key; permanent id"]
    assert "起点号码  start_node  integer(10)  required; foreign key to 道路结点.结点号码" in lines
    assert "道路种别  kind  integer(2)  codes 0-3, 11; empty means 1" in lines


def test_columns_are_described_in_chinese():
    with speaking("zh"):
        rows = list(column_rows(SCHEMAS, SCHEMAS["limit_row"]))
    assert rows[1] == ("交通路径指引限速", "speed", "整型(4)", "5 至 200; -1 表示无")
