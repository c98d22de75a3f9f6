from dataclasses import replace
from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from works.db.rows import optional_text
from works.domain import work as domain
from works.domain.iswc import Request
from works.domain.plain import from_plain
from works.registry.models import Claim, Work
from works.tenants.models import Account, Society, User
from works.tenants.scoping import TenantManager


class SocietysOwn(models.Model):
    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")

    tenant_paths = {"society": "society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        abstract = True


class IswcPolicy(SocietysOwn):
    """How a society acts as an agency. One that has no row has the defaults."""

    class InRegistration(models.TextChoices):
        OFF = "off", _("No: only when asked")
        ACK = "ack", _("Yes, in the acknowledgement")
        LATER = "later", _("Yes, afterwards in an ISW file")

    in_registration = models.CharField(choices=InRegistration, default=InRegistration.OFF)
    warn_below = models.IntegerField(default=1000)  # ISWCs left in the block.
    target_minutes = models.IntegerField(default=60)  # From receipt to answer.
    is_block_real = models.BooleanField(default=True)

    class Meta:
        verbose_name = verbose_name_plural = "ISWC settings"
        constraints = [models.UniqueConstraint(fields=["society"], name="one_iswc_policy")]

    def __str__(self) -> str:
        return "ISWC settings"


class Allocation(SocietysOwn):
    """Never changed or deleted. Its key is what stops any society here issuing an ISWC again."""

    stem = models.IntegerField(primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.stem:09d}"


class Description(SocietysOwn):
    """A Work as it was described for an ISWC. The Work answers to it as to a claim, for good."""

    class Origin(models.TextChoices):
        ALLOCATED = "allocated", _("Allocated")
        MATCHED = "matched", _("Matched")  # The Work had its ISWC already.
        MERGED = "merged", _("Merged")  # It keeps the ISWC of a Work that was absorbed.
        ACCEPTED = "accepted", _("Accepted")  # Staff preferred the ISWC that a registration gave.

    work = models.ForeignKey(Work, models.PROTECT, related_name="descriptions")
    account = models.ForeignKey(
        Account, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    work_code = optional_text()  # The account's.
    origin = models.CharField(choices=Origin)
    iswc = optional_text()  # Blank once a split has left it with another Work.
    profile = models.JSONField()  # A works.domain.matching.Profile.
    sources = models.JSONField(null=True)  # The ISWCs that it is derived from.
    told_apart_for = optional_text()  # The reason, if it was allocated by disambiguation.
    came_from = models.JSONField(null=True)  # The Works that it was merged away from, in order.
    statement = models.JSONField()  # See `works.domain.iswc.as_described`.
    search_text = models.TextField()
    created_at = models.DateTimeField()

    class Meta:
        indexes = [
            models.Index(fields=["account", "work_code"], name="description_by_code"),
            models.Index(fields=["society", "iswc"], name="description_by_iswc"),
            models.Index(fields=["society", "origin", "created_at"], name="description_by_time"),
        ]

    def __str__(self) -> str:
        return self.iswc

    @property
    def stated(self) -> domain.Work:
        return replace(from_plain(domain.Work, self.statement), iswc=self.iswc)


class NumberedWork(Work):
    """For the list of Works that have an ISWC."""

    class Meta:
        proxy = True
        verbose_name = "ISWC"


class DescriptionKey(models.Model):
    """As a MatchKey is to a claim."""

    pk = models.CompositePrimaryKey("key", "description")
    key = models.BigIntegerField()
    description = models.ForeignKey(
        Description, models.DO_NOTHING, db_index=False, db_constraint=False, related_name="+"
    )

    tenant_paths = {"society": "description__society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return str(self.key)


class WithdrawnKey(models.Model):
    """The MatchKey of a claim that gave an ISWC and was withdrawn. It may since have returned."""

    pk = models.CompositePrimaryKey("key", "claim")
    key = models.BigIntegerField()
    claim = models.ForeignKey(
        Claim, models.DO_NOTHING, db_index=False, db_constraint=False, related_name="+"
    )

    tenant_paths = {"society": "claim__account__society"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return str(self.key)


class SpecialParty(SocietysOwn):
    """A party that requests for ISWCs do not take at face value."""

    class Treatment(models.TextChoices):
        REJECT = "reject", _("Reject the request")
        IGNORE = "ignore", _("Ignore in matching")
        PUBLIC_DOMAIN = "public_domain", _("Treat as public domain")

    ipi_name_number = models.CharField()
    name = optional_text()
    treatment = models.CharField(choices=Treatment)

    class Meta:
        verbose_name_plural = "special parties"
        constraints = [
            models.UniqueConstraint(fields=["society", "ipi_name_number"], name="one_treatment")
        ]

    def __str__(self) -> str:
        return f"{self.name} {self.ipi_name_number}".strip()


class IswcCase(SocietysOwn):
    """A question about an ISWC that the rules cannot settle."""

    class Kind(models.TextChoices):
        SEVERAL = "several", _("Several works match a request")
        DIFFERING = "differing", _("A registration gives another ISWC")

    class Decision(models.TextChoices):
        SAME = "same", _("It is one of the registered works")
        NEW = "new", _("It is a new work")
        REFUSE = "refuse", _("The request is refused")
        KEEP = "keep", _("The work keeps its ISWC")
        PREFER = "prefer", _("The registration's ISWC is preferred")

    DECISIONS: ClassVar[dict[str, tuple[Decision, ...]]] = {
        Kind.SEVERAL: (Decision.SAME, Decision.NEW, Decision.REFUSE),
        Kind.DIFFERING: (Decision.KEEP, Decision.PREFER),
    }

    kind = models.CharField(choices=Kind)
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    work_code = models.CharField()
    title = models.CharField()
    request = models.JSONField()  # A works.domain.iswc.Request.
    candidates = models.JSONField(default=list)  # The ids of Works.
    claim = models.ForeignKey(Claim, models.PROTECT, null=True, related_name="+")
    stated_iswc = optional_text()
    opened_at = models.DateTimeField()

    decision = models.CharField(choices=Decision, blank=True)
    work = models.ForeignKey(Work, models.PROTECT, null=True, related_name="+")
    iswc = optional_text()
    is_allocated = models.BooleanField(default=False)
    reason = optional_text()
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = "ISWC case"
        indexes = [
            models.Index(fields=["society", "closed_at", "id"], name="iswc_case_queue"),
            models.Index(fields=["account", "work_code"], name="iswc_case_by_code"),
            models.Index(fields=["society", "stated_iswc"], name="iswc_case_by_iswc"),
        ]

    def __str__(self) -> str:
        return self.title

    @property
    def asked(self) -> Request:
        return from_plain(Request, self.request)

    @property
    def allocates(self) -> bool:
        return bool(self.request.get("allocates", True))

    @property
    def decisions(self) -> list[Decision]:
        """Resolution never allocates."""
        return [e for e in self.DECISIONS[self.kind] if self.allocates or e != self.Decision.NEW]
