from typing import ClassVar, Self

from django.db import models

from works.catalogue.models import WorkVersion
from works.db.rows import optional_text
from works.domain.names import Identity
from works.tenants.models import Account, Society, User
from works.tenants.scoping import TenantManager, through


class Party(models.Model):
    """A writer or publisher as one submitter numbers it, and as it last described it."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="parties")
    number = models.CharField()
    controlled = models.BooleanField()  # Now or ever.
    last_name = optional_text()
    first_name = optional_text()
    ipi_name_number = optional_text()
    ipi_base_number = optional_text()

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "parties"
        constraints = [
            models.UniqueConstraint(fields=["account", "number"], name="one_party_per_number")
        ]
        indexes = [models.Index(fields=["ipi_name_number"], name="party_by_ipi_name_number")]

    def __str__(self) -> str:
        return str(Identity(self.last_name, self.first_name))


class Work(models.Model):
    """One composition in one society's registry. A publisher reaches it through its claim."""

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="works")
    number = models.CharField()
    iswc = models.CharField(null=True)  # noqa: DJ001  Many works have none, and the rest are unique.
    title = models.CharField()
    created_at = models.DateTimeField()

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["society", "number"], name="one_work_per_number"),
            models.UniqueConstraint(fields=["society", "iswc"], name="one_work_per_iswc"),
        ]

    def __str__(self) -> str:
        return self.title


class Claim(models.Model):
    """An account's live version of a Work."""

    class Status(models.TextChoices):
        REGISTERED = "registered"
        WITHDRAWN = "withdrawn"

    account = models.ForeignKey(Account, models.PROTECT, related_name="claims")
    submitter_work_number = models.CharField()
    work = models.ForeignKey(Work, models.PROTECT, related_name="claims")
    version = models.ForeignKey(WorkVersion, models.PROTECT, related_name="claims")
    status = models.CharField(choices=Status)
    search_text = models.TextField()
    updated_at = models.DateTimeField()

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["account", "submitter_work_number"], name="one_claim_per_number"
            )
        ]

    def __str__(self) -> str:
        return self.submitter_work_number


class ClaimEvent(models.Model):
    """Append-only: one row for each change of a claim."""

    class Kind(models.TextChoices):
        REGISTERED = "registered"
        REVISED = "revised"
        WITHDRAWN = "withdrawn"

    claim = models.ForeignKey(Claim, models.PROTECT, related_name="events")
    kind = models.CharField(choices=Kind)
    version = models.ForeignKey(WorkVersion, models.PROTECT, db_index=False, related_name="+")
    reason = models.CharField()
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    at = models.DateTimeField()

    tenant_paths = through("claim__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.reason}"
