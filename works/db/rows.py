"""Stores a domain value in a table that has columns for some of its fields."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import MISSING, fields
from functools import cached_property
from operator import attrgetter
from typing import Any, Generic, TypeVar

from django.db import models

from works.db.bulk import Row, insert_rows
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
        self._defaults: dict[str, Any] = {
            f.name: f.default if f.default_factory is MISSING else [] for f in rest
        }
        # Reading one name twice more makes it a tuple however few there are.
        self._rest = attrgetter(*self._defaults, "__class__", "__class__")
        self._plain_rest = (*self._defaults.values(), kind, kind)

    def row(self, value: T, *keys: object) -> Row:
        rest, details = self._rest(value), None
        if rest != self._plain_rest:
            pairs = zip(self._defaults.items(), rest, strict=False)
            details = {name: to_plain(held) for (name, default), held in pairs if held != default}
        return (*keys, *self._values(value), details)

    def insert(self, rows: Sequence[Row], **constants: Any) -> None:
        insert_rows(self.model, [*self._keys, *self._columns, "details"], rows, **constants)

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
