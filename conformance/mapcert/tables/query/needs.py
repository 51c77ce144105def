"""Which tables and columns a query reads, so that no rule has to list them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from mapcert.tables.load.shapes import MEASURES
from mapcert.tables.query.syntax import Node, parse
from mapcert.tables.schema.model import GEOMETRY
from mapcert.tables.schema.schemas import Schemas

Needs = dict[str, set[str]]
"""Columns by table, with the tables in the order in which the query names them."""

_Origins = frozenset[tuple[str, str]]
"""The tables and columns that are read by reading a name. Empty for an expression: its operands are counted."""

_READ_APART = ("cte_map", "select_list", "from_table")


def needs_of(sql: str, schemas: Schemas, derived: Mapping[str, Needs]) -> Needs:
    """A derived table brings all its needs. Where the text cannot tell, this errs towards too many columns."""
    needs: Needs = {}
    for name, own in read_by(sql, schemas):
        for table, columns in ({name: set(own)} if name in schemas.tables else derived.get(name, {})).items():
            needs.setdefault(table, set()).update(columns)
    return needs


@lru_cache(maxsize=4096)
def read_by(sql: str, schemas: Schemas) -> tuple[tuple[str, frozenset[str]], ...]:
    """The tables that a query names, each with the columns that it reads if it is one of the standard's."""
    resolver = _Resolver(schemas)
    resolver.read_all([resolver.query(parse(sql), _Scope())])
    return tuple(
        (name, frozenset(column for table, column in resolver.read if table == name))
        for name in dict.fromkeys(name for _place, name in sorted(resolver.named))
    )


@dataclass(frozen=True)
class _Relation:
    columns: Mapping[str, _Origins] = field(default_factory=dict)
    alias: str = ""
    is_open: bool = False
    """It may have more columns: those of a derived table or a table function are not in the text."""


@dataclass(frozen=True)
class _Scope:
    levels: Sequence[Sequence[_Relation]] = ()
    """The innermost first."""
    ctes: Mapping[str, _Relation] = field(default_factory=dict)

    def within(self, relations: Sequence[_Relation]) -> "_Scope":
        return _Scope((relations, *self.levels), self.ctes)


class _Resolver:
    """Binds names as DuckDB does. A column that a star hands on is read only where something uses it."""

    def __init__(self, schemas: Schemas) -> None:
        self._schemas = schemas
        self.named: list[tuple[int, str]] = []
        """Tables, the standard's or derived, by their place in the text."""
        self.read: set[tuple[str, str]] = set()

    def read_all(self, relations: Iterable[_Relation]) -> None:
        for relation in relations:
            self.read.update(*relation.columns.values())

    def query(self, node: Node, scope: _Scope) -> _Relation:
        for entry in node.get("cte_map", {}).get("map", ()):
            cte = self._renamed(self.query(entry["value"]["query_node"], scope), entry["value"].get("aliases"))
            scope = replace(scope, ctes={**scope.ctes, entry["key"].lower(): cte})
        if node["type"] == "SELECT_NODE":
            return self._select(node, scope)
        if node["type"] == "RECURSIVE_CTE_NODE":
            start = self.query(node["left"], scope)
            itself = {node["cte_name"].lower(): self._renamed(start, node.get("aliases"))}
            parts = [start, self.query(node["right"], replace(scope, ctes={**scope.ctes, **itself}))]
        else:
            parts = [self.query(child, scope) for child in node["children"]]
        self.read_all(parts)
        result = _joined(parts if node.get("setop_type") == "UNION_BY_NAME" else parts[:1])
        self._expression(node.get("modifiers"), scope.within([result]))
        return result

    def _select(self, node: Node, outer: _Scope) -> _Relation:
        sources = self._sources(node["from_table"], outer)
        # An expression may use an earlier one's alias, but any column of that name comes first.
        aliases = _computed(item["alias"] for item in node["select_list"] if "alias" in item)
        scope = _Scope((sources, *outer.levels, [aliases]), outer.ctes)
        parts = []
        for item in node["select_list"]:
            if item["class"] == "STAR":
                parts.append(self._star(item, scope))
            else:
                self._expression(item, scope)
                parts.append(_computed([item["alias"]] if "alias" in item else item.get("column_names", [])[-1:]))
        self._expression([part for key, part in node.items() if key not in _READ_APART], scope)
        if node["aggregate_handling"] == "FORCE_AGGREGATES" or _compares_whole_rows(node):
            self.read_all(parts)
        return _joined(parts)

    def _sources(self, node: Node, scope: _Scope) -> list[_Relation]:
        kind = node["type"]
        if kind == "EMPTY":
            return []
        if kind == "JOIN":
            sources = self._join(node, scope)
            if "alias" not in node:
                return sources
            relation = _joined(sources)
        elif kind == "BASE_TABLE":
            relation = self._table(node, scope)
        elif kind == "SUBQUERY":
            relation = self.query(node["subquery"]["node"], scope)
        else:
            # A table function, VALUES, or a pivot, which groups by the columns that it does not name.
            sources = self._sources(node["source"], scope) if kind == "PIVOT" else []
            self.read_all(sources)
            self._expression([part for key, part in node.items() if key != "source"], scope.within(sources))
            relation = _Relation(is_open=True)
        alias = str(node.get("alias", node.get("table_name", ""))).lower()
        return [replace(self._renamed(relation, node.get("column_name_alias")), alias=alias)]

    def _join(self, node: Node, scope: _Scope) -> list[_Relation]:
        left = self._sources(node["left"], scope)
        right = self._sources(node["right"], scope.within(left))
        shared = [name.lower() for name in node.get("using_columns", ())]
        if node["ref_type"] == "NATURAL":
            for side, other in (_joined(left), _joined(right)), (_joined(right), _joined(left)):
                shared += [name for name in side.columns if other.is_open or name in other.columns]
        for name in shared:
            self._read(name, left + right)
        self._expression(node.get("condition"), scope.within(left + right))
        return left if node["join_type"] in ("SEMI", "ANTI") else left + right

    def _table(self, node: Node, scope: _Scope) -> _Relation:
        *schema, name = (part.lower() for part in node["qualified_name"]["path"])
        if not schema and name in scope.ctes:
            return scope.ctes[name]
        if schema not in ([], ["main"]):
            return _Relation(is_open=True)
        self.named.append((node["query_location"], name))
        if name not in self._schemas.tables:
            return _Relation(is_open=True)
        columns = {column: frozenset([(name, column)]) for column in self._schemas[name].columns}
        if GEOMETRY in columns:
            columns |= dict.fromkeys((*MEASURES, "_shape"), columns[GEOMETRY])
        return _Relation(columns)

    def _renamed(self, relation: _Relation, names: Sequence[str] | None) -> _Relation:
        """Names that are given by position are not followed."""
        if not names:
            return relation
        self.read_all([relation])
        return replace(_computed(names), is_open=True)

    def _star(self, node: Node, scope: _Scope) -> _Relation:
        alias = node.get("relation_name", "").lower()
        sources = [source for source in scope.levels[0] if alias in ("", source.alias)]
        if alias and not sources:
            self._column([alias], scope)
            return _Relation(is_open=True)
        whole = _joined(sources)
        replaced = {entry["key"].lower(): entry["value"] for entry in node.get("replace_list", ())}
        self._expression([*replaced.values(), node.get("expr")], scope)
        left_out = {*map(str.lower, node.get("exclude_list", ())), *replaced}
        kept = replace(whole, columns={name: of for name, of in whole.columns.items() if name not in left_out})
        if node.get("columns") or "rename_list" in node:
            self.read_all([kept])
            return _Relation(is_open=True)
        return _joined([kept, _computed(replaced)])

    def _expression(self, node: object, scope: _Scope) -> None:
        if isinstance(node, list):
            for part in node:
                self._expression(part, scope)
        if not isinstance(node, dict):
            return
        match node.get("class"):
            case "CONSTANT":
                pass
            case "COLUMN_REF":
                self._column(node["column_names"], scope)
            case "STAR":
                self.read_all([self._star(node, scope)])
            case "POSITIONAL_REFERENCE":
                self.read_all(scope.levels[0])
            case "SUBQUERY":
                self._expression(node.get("child"), scope)
                result = self.query(node["subquery"]["node"], scope)
                self.read_all([] if node["subquery_type"] == "EXISTS" else [result])
            case "LAMBDA" if node["syntax_type"] == "LAMBDA_KEYWORD":
                parameters = [each["expression"] for each in node["lhs"].get("arguments", ())] or [node["lhs"]]
                self._expression(node["expr"], scope.within([_computed(p["column_names"][0] for p in parameters)]))
            case kind:
                # The parser takes `width.round()` for a function in the schema `width`.
                if kind == "FUNCTION" and (receiver := node["qualified_name"]["path"][:-1]):
                    self._column(receiver, scope)
                self._expression([part for part in node.values() if isinstance(part, dict | list)], scope)

    def _column(self, path: Sequence[str], scope: _Scope) -> None:
        """`a.b` is a column of the relation `a`, or else a field of the column `a`. `a` alone may be a whole row."""
        name, *rest = (part.lower() for part in path[len(path) > 2 and path[0].lower() == "main" :])
        called = [source for level in scope.levels for source in level if source.alias == name]
        if rest and called:
            any(self._read(rest[0], [source]) for source in called)
        elif not any(self._read(name, level) for level in scope.levels):
            could_be_a_column = any(source.is_open for level in scope.levels for source in level)
            self.read_all([] if could_be_a_column else called[:1])

    def _read(self, name: str, sources: Sequence[_Relation]) -> bool:
        found = [source.columns[name] for source in sources if name in source.columns]
        self.read.update(*found)
        return bool(found)


def _computed(names: Iterable[str]) -> _Relation:
    return _Relation({name.lower(): frozenset() for name in names})


def _joined(relations: Sequence[_Relation]) -> _Relation:
    columns: dict[str, _Origins] = {}
    for relation in relations:
        for name, origins in relation.columns.items():
            columns[name] = columns.get(name, origins) | origins
    return _Relation(columns, is_open=any(relation.is_open for relation in relations))


def _compares_whole_rows(select: Node) -> bool:
    """DISTINCT does, and a column that is given by its number may be any."""
    for modifier in select.get("modifiers", ()):
        keys = modifier.get("distinct_on_targets") or [order["expression"] for order in modifier.get("orders", ())]
        if any(key["class"] == "CONSTANT" for key in keys) or (modifier["type"] == "DISTINCT_MODIFIER" and not keys):
            return True
    return False
