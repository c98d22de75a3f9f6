"""What a tenant's archive holds. It is found from the models, so a new one is in it at once.

A model may name columns in `not_exported`, and a `path` or `..._path` brings that file with it.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import Q, QuerySet

from ingest.review.models import Action, ActionLink
from ingest.uploads.models import Submission, Upload
from works.audit.models import AuditEntry
from works.catalogue.models import WorkVersion
from works.registry.models import ClaimEvent, Work
from works.tenants.models import Account, Membership, Publisher, Society, Tenant, User

Model = type[models.Model]
Keys = Callable[[], QuerySet[Any, Any]]

_SECRET = re.compile("secret|password|passphrase|credential|private|encrypted|sealed|digest|token$")
_MACHINERY = {
    "attempts",
    "fault",
    "free_at",
    "is_taken",
    "is_untold",
    "search_text",
    "stirred_at",
    "woken_at",
}
# Work in passing, indexes of what other tables hold, and the operator's.
LEFT_OUT = """
    agreementinfile agreementkey announcement chunk descriptionkey exportpart job letter
    matchkey trialfact verification versioncitation withdrawnkey writername
""".split()
# A publisher sees these rows, but these columns are staff's or a rival's.
_NOT_FOR_PUBLISHERS = {
    "account": "last_turn_at",
    "agreementversion": "decided_by",
    "claim": "successor",
    "claimevent": "by rival_version",
    "conflict": "assignee priority remind_at",
    "editfailure": "agreement assignee due",
    "entry": "by",
    "ruling": "by caps regrouping",
    "standingwaiver": "by",
}


@dataclass(frozen=True)
class Table:
    model: Model
    keys: Keys  # Of the tenant's rows, asked in its scope.
    by: str = "pk"  # The field that they are values of.
    only: str = ""

    @property
    def name(self) -> str:
        return self.model._meta.label_lower

    @property
    def paths(self) -> list[str]:
        """The attributes that say where a row's files are stored."""
        return [name for name in dir(self.model) if name == "path" or name.endswith("_path")]

    def rows(self, keys: list[Any]) -> QuerySet[Any]:
        table = self.model._meta
        is_shared_key = table.is_composite_pk and hasattr(self.model, "tenant_paths")
        rows = self.model._default_manager if is_shared_key else self.model._base_manager
        return rows.filter(**{f"{self.by}__in": keys}).order_by("pk")

    def columns(self, kind: str) -> list[str]:
        hidden = {*_MACHINERY, *getattr(self.model, "not_exported", ()), *self.paths}
        if kind == Tenant.Kind.PUBLISHER:
            hidden.update(_NOT_FOR_PUBLISHERS.get(self.model._meta.model_name or "", "").split())
        return [
            field.attname
            for field in self.model._meta.concrete_fields
            if field.name not in hidden and not _SECRET.search(field.name)
            if not self.only or field.name in self.only.split()
        ]


def _values(model: Model, field: str) -> Keys:
    return lambda: model._default_manager.order_by().values_list(field, flat=True).distinct()


def _own(model: Model) -> Table:
    """One with a composite key is read by the first part of it."""
    by = model._meta.pk_fields[0].attname if model._meta.is_composite_pk else "pk"
    return Table(model, _values(model, by), by)


def _reached(tenant: Tenant) -> Iterator[Table]:
    """Rows that are not the tenant's, as far as its own rows let it see them."""
    is_known = Q(pk__in=Membership.objects.values("user")) | Q(
        pk__in=AuditEntry.objects.values("by")
    )
    users = User.objects.filter(is_known).values_list("pk", flat=True)
    yield Table(User, lambda: users, only="id email name")
    own = type(tenant).objects.filter(pk=tenant.pk).values_list("pk", flat=True)
    if tenant.is_society:
        yield Table(Society, lambda: own)
        yield Table(Publisher, _values(Account, "publisher"), only="id code name ipi_name_number")
        yield Table(Upload, _values(Submission, "upload"), only="id publisher sha256 size")
        yield Table(WorkVersion, _values(ClaimEvent, "version"))
    else:
        yield Table(Publisher, lambda: own)
        yield Table(Society, _values(Account, "society"), only="id code name")
        yield Table(Work, _values(ClaimEvent, "work"), only="id society number iswc")
        yield Table(Action, _values(ActionLink, "action"), only="id kind text until at")


def tables_of(tenant: Tenant) -> list[Table]:
    """In the tenant's scope. By name."""
    ours = [
        each
        for label in ("works", "ingest")
        for each in apps.get_app_config(label).get_models()
        if not each._meta.proxy and each._meta.model_name not in LEFT_OUT
    ]
    found = {each.model: each for each in _reached(tenant)}
    found |= {each: _own(each) for each in ours if tenant.kind in getattr(each, "tenant_paths", ())}
    for part in ours:  # The rows that a version is made of have no tenant of their own.
        if part not in found and not hasattr(part, "tenant_paths") and part._meta.is_composite_pk:
            link: Any = part._meta.pk_fields[0]
            if whole := found.get(link.related_model):
                found[part] = Table(part, whole.keys, link.attname)
    return sorted(found.values(), key=lambda each: each.name)
