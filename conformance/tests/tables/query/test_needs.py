"""Which tables and columns a query is found to read."""

import pytest

from mapcert.tables.query.needs import needs_of
from tests.tables import toy

NODE = "id postcode label geometry"
DERIVED = {"wide": {"link": {"width"}}}


def needs(sql):
    return needs_of(sql, toy.SCHEMAS, DERIVED)


def of(**columns):
    return {table: set(names.split()) for table, names in columns.items()}


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("SELECT _id FROM link WHERE kind = 1 AND 'width' <> $lanes -- region", {"link": {"kind"}}),
        ("SELECT 1 FROM link l, node AS n WHERE n.id = l.end_node", {"link": {"end_node"}, "node": {"id"}}),
        ("SELECT z._area FROM zone z JOIN link USING (id)", {"zone": {"geometry", "id"}, "link": {"id"}}),
        ("SELECT 1 FROM limit_row WHERE speed IS DISTINCT FROM link", {"limit_row": {"speed", "link"}}),
    ],
)
def test_needs_are_read_from_the_query(sql, expected):
    assert needs(sql) == expected


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("SELECT KIND FROM Link", of(link="kind")),
        ("SELECT link.kind, main.link.lanes FROM main.link", of(link="kind lanes")),
        ("SELECT kind /* FROM node, width */ FROM link", of(link="kind")),
        ("SELECT $$ FROM node $$, kind AS width FROM link", of(link="kind")),
        ("SELECT n.label FROM (SELECT 1), node n", of(node="label")),
        ("SELECT n.label FROM link l JOIN zone z ON true, node n", of(link="", zone="", node="label")),
        ("SELECT 1 FROM (link JOIN zone USING (id))", of(link="id", zone="id")),
        ("SELECT trim('0' FROM code) FROM zone", of(zone="code")),
        ("SELECT width.round() FROM link", of(link="width")),
        ("SELECT count(*) FILTER (kind = 1) OVER w FROM link WINDOW w AS (ORDER BY lanes)", of(link="kind lanes")),
    ],
)
def test_every_spelling_is_understood(sql, expected):
    assert needs(sql) == expected


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("WITH node AS (SELECT 1 AS id) SELECT id FROM node", {}),
        ("WITH node AS (SELECT label, 1 AS id FROM node) SELECT id FROM node", of(node="label")),
        ("WITH node AS (SELECT 1 AS id) SELECT id FROM main.node", of(node="id")),
        ("SELECT id FROM node, (WITH node AS (SELECT 1 AS label) FROM node)", of(node="id")),
        ("WITH RECURSIVE node(id) AS (SELECT kind FROM link UNION SELECT id FROM node) FROM node", of(link="kind")),
        ("SELECT t.id FROM link t UNION SELECT t.postcode FROM node t", of(link="id", node="postcode")),
        ("SELECT node.id FROM link node", of(link="id")),
        ("SELECT 1 FROM link WHERE start_node IN (SELECT id FROM node)", of(link="start_node", node="id")),
        ("SELECT 1 FROM link WHERE EXISTS (FROM node WHERE id = end_node)", of(link="end_node", node="id")),
        ("SELECT (SELECT kind + 1 AS kind) FROM link", of(link="kind")),
        ("SELECT k FROM link l, (SELECT l.kind AS k), unnest([lanes])", of(link="kind lanes")),
        ("SELECT id FROM link ANTI JOIN node ON label IS NULL", of(link="id", node="label")),
        ("SELECT 1 FROM link JOIN node USING (id) JOIN zone ON true", of(link="id", node="id", zone="")),
        ("SELECT 1 FROM link NATURAL JOIN node", of(link="id geometry", node="id geometry")),
        ("SELECT s.kind FROM (SELECT {'kind': lanes} AS s FROM link)", of(link="lanes")),
        ("SELECT list_transform([lanes], lambda kind: kind + width) FROM link", of(link="lanes width")),
    ],
)
def test_a_name_means_what_its_scope_says(sql, expected):
    assert needs(sql) == expected


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("FROM node", of(node=NODE)),
        ("SELECT n.* FROM node n, link", of(node=NODE, link="")),
        ("SELECT * EXCLUDE (label) REPLACE (0 AS id) FROM node", of(node="postcode geometry")),
        ("SELECT n FROM node n", of(node=NODE)),
        ("SELECT count(*) FROM node", of(node="")),
        ("SELECT n._x0 FROM (FROM node) n", of(node="geometry")),
        ("WITH every AS (FROM node) SELECT label FROM every", of(node="label")),
        ("SELECT count(*) FROM (SELECT DISTINCT * FROM node)", of(node=NODE)),
        ("SELECT label FROM (SELECT DISTINCT ON (id) * FROM node)", of(node="id label")),
        ("SELECT count(*) FROM (FROM node UNION FROM node)", of(node=NODE)),
    ],
)
def test_a_star_reads_what_is_used_of_it(sql, expected):
    assert needs(sql) == expected


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT max(COLUMNS('^lab')) FROM node",
        "SELECT #2 FROM node",
        "SELECT b FROM node n(a, b)",
        "SELECT _id FROM (FROM node ORDER BY 4 LIMIT 1)",
        "SELECT name FROM (SELECT * RENAME (label AS name) FROM node)",
        "SELECT v FROM node UNPIVOT (v FOR n IN (id, postcode))",
    ],
)
def test_a_column_that_is_not_called_by_its_name_may_be_any(sql):
    assert needs(sql) == of(node=NODE)


def test_a_derived_table_brings_its_own_needs_and_no_others():
    assert needs("SELECT w.kind, lanes FROM wide w") == of(link="width")
    assert needs("SELECT l.kind FROM wide JOIN link l USING (id)") == of(link="width kind id")


def test_a_name_that_a_derived_table_may_have_is_not_a_whole_row():
    assert needs("SELECT node FROM wide, node") == of(link="width", node="")


def test_tables_come_in_the_order_of_the_text():
    assert list(needs("SELECT (SELECT 1 FROM zone) FROM node, wide")) == ["zone", "node", "link"]


def test_an_answer_may_be_changed_without_harm_to_the_next():
    needs("SELECT id FROM node")["node"].add("label")
    assert needs("SELECT id FROM node") == of(node="id")


def test_a_query_that_does_not_parse_is_refused():
    with pytest.raises(ValueError, match="syntax error"):
        needs("SELECT id FROM node WHERE")
