"""Rules run side by side, so each must itself define the derived tables that it reads, as every other rule does."""

import re
from contextvars import ContextVar

from mapcert.core.run import Run
from mapcert.tables.query.needs import read_by
from mapcert.tables.query.tables import Tables

_defined = ContextVar("defined")


def watch(monkeypatch):
    outcomes, begin, store, needs, hits = Run.outcomes, Tables._begin, Tables.store, Tables._needs, Tables.hits

    def require_own(tables, sql):
        foreign = set(tables._derived).intersection(re.findall(r"\w+", sql)) - _defined.get(set(tables._derived))
        assert not foreign or foreign.isdisjoint(name for name, _columns in read_by(sql, tables.schemas)), foreign

    def anew(run, subject, rule):
        token = _defined.set(set())
        try:
            yield from outcomes(run, subject, rule)
        finally:
            _defined.reset(token)

    def beginning(tables, name, sql, *rest):
        require_own(tables, sql)
        assert vars(tables).setdefault("definitions", {}).setdefault(name, sql) == sql, name
        _defined.get(set()).add(name)
        return begin(tables, name, sql, *rest)

    def storing(tables, name, arrays):
        _defined.get(set()).add(name)
        store(tables, name, arrays)

    def needing(tables, sql, *rest):
        require_own(tables, sql)
        return needs(tables, sql, *rest)

    def hitting(tables, table, sql, *rest, **named):
        require_own(tables, sql)
        return hits(tables, table, sql, *rest, **named)

    monkeypatch.setattr(Run, "outcomes", anew)
    for name, method in {"_begin": beginning, "store": storing, "_needs": needing, "hits": hitting}.items():
        monkeypatch.setattr(Tables, name, method)
