from typing import ClassVar, Self

from django.db import models

from works.db.rows import Detailed, Shareholding, optional_text
from works.tenants.models import Account
from works.tenants.scoping import TenantManager, through


class Agreement(models.Model):
    """An account's agreement. Sending its number again adds a version."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="agreements")
    submitter_number = models.CharField()
    society_number = models.CharField(db_index=True)

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["account", "submitter_number"], name="one_agreement_per_number"
            )
        ]

    def __str__(self) -> str:
        return self.submitter_number


class AgreementVersion(Detailed):
    """Immutable. The latest is the one in force."""

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="versions")
    agreement_type = models.CharField()
    start_date = models.DateField()
    end_date = models.DateField(null=True)
    retention_end_date = models.DateField(null=True)
    post_term_end_date = models.DateField(null=True)
    society_agreement_number = optional_text()  # As the submitter gave it.
    created_at = models.DateTimeField()

    tenant_paths = through("agreement__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()


class AgreementTerritory(Detailed):
    pk = models.CompositePrimaryKey("version", "position")
    version = models.ForeignKey(
        AgreementVersion, models.PROTECT, db_index=False, related_name="territories"
    )
    position = models.IntegerField()
    inclusion_indicator = models.CharField()
    tis_code = models.CharField()

    class Meta:
        ordering = ["position"]


class AgreementParty(Shareholding):
    pk = models.CompositePrimaryKey("version", "position")
    version = models.ForeignKey(
        AgreementVersion, models.PROTECT, db_index=False, related_name="parties"
    )
    position = models.IntegerField()
    agreement_role = models.CharField()
    last_name = models.CharField()
    first_name = optional_text()

    class Meta:
        ordering = ["position"]
