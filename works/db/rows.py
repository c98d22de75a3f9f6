"""Stores a domain value in a table that has columns for some of its fields."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, fields
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, TypeVar

from django.db import models

from works.db.bulk import Row, as_json, insert_rows
from works.domain.compiled import compiled
from works.domain.plain import field_from_plain, from_plain, to_plain

T = TypeVar("T")


def optional_text() -> "models.CharField[str, str]":
    return models.CharField(blank=True)


class Detailed(models.Model):
    """`details` holds the fields that nothing searches by, where they are not at their default."""

    details = models.JSONField(null=True)

    class Meta:
        abstract = True


class RowMap(Generic[T]):
    """`keys` are columns that the value does not have; `parts` are fields stored in other tables."""

    def __init__(
        self, kind: type[T], model: type[Detailed], keys: Sequence[str], parts: Sequence[str] = ()
    ) -> None:
        stored = {field.name for field in model._meta.concrete_fields}
        self._fields = fields(kind)  # type: ignore[arg-type]
        declared = [each for each in self._fields if each.name not in parts]
        rest = [each for each in declared if each.name not in stored]
        self.kind, self.model, self._keys = kind, model, keys
        self._columns = [each.name for each in declared if each.name in stored]
        self._values = attrgetter(*self._columns)
        self._rest = rest

    @cached_property
    def row(self) -> Callable[..., Row]:
        """Of a value and then its keys, as the database takes it."""
        names: dict[str, object] = {"to_plain": to_plain, "as_json": as_json}
        statements = ["details = {}"]
        for each in self._rest:
            names[f"default_{each.name}"] = each.default if each.default_factory is MISSING else []
            statements += [
                f"if (held := value.{each.name}) != default_{each.name}:",
                f"    details[{each.name!r}] = to_plain(held)",
            ]
        columns = ", ".join(f"value.{name}" for name in self._columns)
        statements.append(f"return *keys, {columns}, as_json(details) if details else None")
        return compiled("row(value, *keys)", statements, names)

    def insert(self, rows: Sequence[Row], **constants: Any) -> None:
        names = [*self._keys, *self._columns, "details"]
        insert_rows(self.model, names, rows, ("details",), **constants)

    def read(self, rows: models.QuerySet[Any], *keys: str) -> Iterator[tuple[Any, ...]]:
        """Each row's value and then these columns. No model instance is made."""
        end = len(self._columns) + 1
        for row in rows.values_list("details", *self._columns, *keys):
            value = self._make(row)
            if details := row[0]:
                for name, held in details.items():
                    setattr(value, name, field_from_plain(self.kind, name, held))
            yield value, *row[end:]

    @cached_property
    def _make(self) -> Callable[[Row], T]:
        """With the columns set, and all else at its default."""
        names: dict[str, object] = {"new": object.__new__, "kind": self.kind}
        statements = ["made = new(kind)"]
        for each in self._fields:
            if each.name in self._columns:
                value = f"row[{self._columns.index(each.name) + 1}]"
            elif each.default_factory is MISSING:
                value, names[f"default_{each.name}"] = f"default_{each.name}", each.default
            else:
                value = "[]"
            statements.append(f"made.{each.name} = {value}")
        return compiled("make(row)", [*statements, "return made"], names)

    def value(self, row: Detailed, **parts: Any) -> T:
        columns = dict(zip(self._columns, self._values(row), strict=True))
        return from_plain(self.kind, columns | (row.details or {}) | parts)


class Shareholding(Detailed):
    """The columns of `works.domain.work.Shareholder`."""

    party_number = optional_text()
    ipi_name_number = optional_text()
    ipi_base_number = optional_text()
    pr_society = optional_text()
    pr_share = models.SmallIntegerField()
    mr_society = optional_text()
    mr_share = models.SmallIntegerField()
    sr_society = optional_text()
    sr_share = models.SmallIntegerField()

    class Meta:
        abstract = True
