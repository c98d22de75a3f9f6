"""What a request wrote to the database, and whether that was its tenant's to write."""

import re
from contextlib import contextmanager
from functools import cache

from django.apps import apps
from django.db import connection
from django_scopes import scope

from tests.access.asking import taken_back
from works.tenants.scoping import TenantManager, unscoped

_WRITE = re.compile(r'(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM|COPY) "?(\w+)')
_BOOKKEEPING = re.compile(r'"django_session"|SET "last_used_at"')


@cache
def _models():
    return {model._meta.db_table: model for model in apps.get_models()}


def _rows(model):
    return {row[0]: row[1:] for row in unscoped(model).values_list("pk", *_columns(model))}


def _columns(model):
    return [field.attname for field in model._meta.concrete_fields]


def _hidden(model, keys, tenant):
    """Those of the rows that are another tenant's."""
    if not keys or not isinstance(model._default_manager, TenantManager):
        return set()
    with scope(tenant=tenant):
        seen = set(model._default_manager.filter(pk__in=[*keys]).values_list("pk", flat=True))
    return set(unscoped(model).filter(pk__in=[*keys - seen]).values_list("pk", flat=True))


class Changes:
    def __init__(self):
        self.written = set()
        self._after = {}

    def _note(self, execute, sql, *others):
        if (found := _WRITE.match(sql)) and not _BOOKKEEPING.search(sql) and found[1] in _models():
            self.written.add(_models()[found[1]])
        return execute(sql, *others)

    @contextmanager
    def watched(self):
        """They are taken back at its end."""
        with taken_back():
            with connection.execute_wrapper(self._note):
                yield self
            self._after = {model: _rows(model) for model in self.written}

    def _differences(self):
        for model, after in self._after.items():
            before = _rows(model)
            if keys := {key for key in before | after if before.get(key) != after.get(key)}:
                yield model, keys, [after[key] for key in keys if key in after]

    def tables(self):
        return sorted(model.__name__ for model, _, _ in self._differences())

    def trespasses(self, tenant, among=lambda key: True):
        """Changes to rows that the tenant may not see, and new references to such rows."""
        for model, keys, rows in self._differences():
            if _hidden(model, set(filter(among, keys)), tenant):
                yield f"changes another tenant's {model.__name__}"
            for place, field in enumerate(model._meta.concrete_fields):
                if field.is_relation:
                    targets = {row[place] for row in rows if row[place] and among(row[place])}
                    if _hidden(field.related_model, targets, tenant):
                        yield f"points {field} at another tenant's row"
