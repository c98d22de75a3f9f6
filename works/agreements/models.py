from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from works.db.rows import Detailed, Shareholding, optional_text
from works.tenants.models import Account, User
from works.tenants.scoping import TenantManager, through


class Approval(models.TextChoices):
    PENDING = "pending", _("Awaiting approval")
    APPROVED = "approved", _("Approved")
    REFUSED = "refused", _("Refused")
    REPLACED = "replaced", _("Replaced")  # By a later version, before anyone decided.


class Agreement(models.Model):
    """An account's agreement. Sending its number again adds a version."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="agreements")
    submitter_number = models.CharField()
    society_number = models.CharField(db_index=True)  # The submitter is told it on approval.
    latest = models.ForeignKey("AgreementVersion", models.PROTECT, db_index=False, related_name="+")
    in_force = models.ForeignKey(  # The last version that was approved.
        "AgreementVersion", models.PROTECT, null=True, db_index=False, related_name="+"
    )
    approval = models.CharField(choices=Approval)  # Of the latest version.
    updated_at = models.DateTimeField()

    # For lists, from the version in force, or else the latest.
    agreement_type = models.CharField()
    assignor = models.CharField()
    acquirers = models.CharField()
    starts_on = models.DateField()
    ends_on = models.DateField(null=True)  # With its retention period.
    collects_until = models.DateField(null=True)  # With post-term collection too.
    search_text = models.TextField()

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["account", "submitter_number"], name="one_agreement_per_number"
            )
        ]
        indexes = [
            models.Index(fields=["account", "ends_on"], name="agreement_by_end"),
            models.Index(fields=["approval", "account"], name="agreement_by_approval"),
        ]

    def __str__(self) -> str:
        return self.submitter_number

    @property
    def given_number(self) -> str:
        """The society's number, once there is an approved version to bear it."""
        return self.society_number if self.in_force_id else ""


class AgreementKey(models.Model):
    """How an agreement is found from a work; see `works.domain.citations`."""

    pk = models.CompositePrimaryKey("account", "key", "agreement")
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    key = models.CharField()
    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="keys")

    tenant_paths = through("account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return self.key


class AgreementVersion(Detailed):
    """Its terms are immutable. Only the society's decision is added."""

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="versions")
    agreement_type = models.CharField()
    start_date = models.DateField()
    end_date = models.DateField(null=True)
    retention_end_date = models.DateField(null=True)
    post_term_end_date = models.DateField(null=True)
    society_agreement_number = optional_text()  # As the submitter gave it.
    source = models.CharField()  # Where it came from, in words.
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    created_at = models.DateTimeField()

    approval = models.CharField(choices=Approval)
    decided_by = models.ForeignKey(  # None: by the society's setting.
        User, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    decided_at = models.DateTimeField(null=True)
    note = optional_text()  # The publisher reads it.
    is_untold = models.BooleanField(db_default=False)  # From a decision until its notification.

    tenant_paths = through("agreement__account")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        indexes = [
            models.Index(fields=["id"], condition=models.Q(is_untold=True), name="agreement_untold")
        ]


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
