"""Reading a tenant's rows with no tenant set is an error, not a leak.

The scope guards reads but not inserts, so services name the tenant themselves. A query that must
cross tenants says so with `scopes_disabled`.
"""

from functools import lru_cache
from typing import Any, TypeVar

from django.db import models
from django.db.models.sql import Query
from django_scopes import get_scope
from django_scopes.manager import DisabledQuerySet

M = TypeVar("M", bound=models.Model)


class TenantManager(models.Manager[M]):
    """Shows the current tenant's rows. Many belong to a society and to a publisher at once."""

    # Related managers are made by subclassing with no arguments, so the paths live on the model:
    # `tenant_paths` gives the lookup to the tenant for each kind of tenant that may see a row.

    def get_queryset(self) -> models.QuerySet[M]:
        scope = get_scope()
        if not scope.get("_enabled", True):
            return super().get_queryset()
        if (tenant := scope.get("tenant")) is None:
            disabled: Any = DisabledQuerySet(self.model, using=self._db, missing_scopes={"tenant"})
            return disabled  # type: ignore[no-any-return]
        path = self.model.tenant_paths.get(tenant.kind)  # type: ignore[attr-defined]
        rows = super().get_queryset()
        if not path:
            return rows.none()
        rows.query = _narrowed(self.model, path, tenant.pk).chain()
        return rows


@lru_cache(maxsize=2048)
def _narrowed(model: type[models.Model], path: str, tenant_id: int) -> Query:
    """Copying this costs a tenth of working out its joins again."""
    return models.QuerySet(model).filter(**{path: tenant_id}).query


def unscoped(model: type[M]) -> models.QuerySet[M]:
    """For rows found by ids that are scoped already. The tenant would only mislead the planner."""
    return models.QuerySet(model)


def through(account: str) -> dict[str, str]:
    """The paths for a row that belongs to an account, found by this lookup."""
    return {"society": f"{account}__society", "publisher": f"{account}__publisher"}
