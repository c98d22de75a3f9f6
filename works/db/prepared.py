"""Queries that every request or task makes. Django takes longer to write one than to run it."""

from collections.abc import Callable
from functools import cached_property
from inspect import signature
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import connection, models
from django.db.models.expressions import RawSQL
from django.db.models.query import get_related_populators
from django_scopes import scope

M = TypeVar("M", bound=models.Model)


class _Place(NamedTuple):
    argument: int


class Prepared(Generic[M]):
    """Decorates a function that makes a queryset of whole rows, and runs that function only once.

    It gets a stand-in for each argument, to filter by. The SQL serves every tenant, so a function
    that reads tenants' rows must say `scopes_disabled`.
    """

    def __init__(self, build: Callable[..., models.QuerySet[M]]) -> None:
        self._build = build

    @cached_property
    def _compiled(self) -> tuple[Any, str, tuple[Any, ...]]:
        count = len(signature(self._build).parameters)
        with scope(tenant=None):
            rows = self._build(*(RawSQL("%s", [_Place(at)]) for at in range(count))).all()
        if rows.query.annotation_select or rows.query.values_select:
            raise TypeError("A prepared query gives model instances, with no annotations.")
        compiler = rows.query.get_compiler(connection.alias)
        sql, parameters = compiler.as_sql()
        return compiler, sql, tuple(parameters)

    def __call__(self, *values: int | str) -> list[M]:
        compiler, sql, parameters = self._compiled
        with connection.cursor() as cursor:
            cursor.execute(
                sql, [values[p.argument] if isinstance(p, _Place) else p for p in parameters]
            )
            rows = cursor.fetchall()
        return [self._instance(row) for row in compiler.apply_converters(rows, self._converters)]

    def first(self, *values: int | str) -> M | None:
        return next(iter(self(*values)), None)

    @cached_property
    def _converters(self) -> Any:
        compiler = self._compiled[0]
        return compiler.get_converters([column for column, *_ in compiler.select])

    @cached_property
    def _instance(self) -> Callable[[list[Any]], M]:
        """What Django's ModelIterable does with a row."""
        compiler = self._compiled[0]
        model: type[M] = compiler.klass_info["model"]
        own = compiler.klass_info["select_fields"]
        names = [compiler.select[at][0].target.attname for at in own]
        populators: Any = get_related_populators  # The stubs describe a later Django's.
        related = populators(compiler.klass_info, compiler.select, compiler.using)

        def instance(row: list[Any]) -> M:
            made = model.from_db(compiler.using, names, [row[at] for at in own])
            for each in related:
                each.populate(row, made)
            return made

        return instance
