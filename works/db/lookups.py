"""A filter by very many values."""

import json
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db.models import F, Func, Lookup

from works.db.bulk import as_json


class _ValueIn(Lookup[Any]):
    prepare_rhs = False

    def _column(self, compiler: Any, connection: Any) -> str:
        if self.rhs == "[]":
            raise EmptyResultSet
        return self.process_lhs(compiler, connection)[0]

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        column = self._column(compiler, connection)
        return f"{column} IN (SELECT value FROM json_each(%s))", (self.rhs,)

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return f"{self._column(compiler, connection)} = ANY(%s)", (json.loads(self.rhs),)


def value_in(field: str | Func, values: Iterable[str | int]) -> Lookup[Any]:
    """As `field__in=values`, but bound as one value: there is no limit, and no cost for each."""
    return _ValueIn(F(field) if isinstance(field, str) else field, as_json(list(values)))
