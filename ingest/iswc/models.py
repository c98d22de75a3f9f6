from typing import ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from ingest.replies.models import Reply
from ingest.uploads.models import Submission, TransactionResult
from works.db.rows import optional_text
from works.iswc.models import IswcCase
from works.registry.models import Work
from works.tenants.models import Account, Society
from works.tenants.scoping import TenantManager


class IswcRequest(models.Model):
    """What one transaction asked of the agency, and what it was told."""

    class Kind(models.TextChoices):
        ALLOCATE = "allocate", _("Allocation")
        RESOLVE = "resolve", _("Resolution")
        REGISTRATION = "registration", _("Within registration")

    class Outcome(models.TextChoices):
        ALLOCATED = "allocated", _("Allocated")
        VERIFIED = "verified", _("Verified")  # The work had its ISWC already.
        HELD = "held", _("Held for staff")
        WAITING = "waiting", _("Waiting")  # A registration, for its ISW file.
        TECHNICAL = "technical", _("Technical rejection")
        BUSINESS = "business", _("Business rejection")
        PASSED_OVER = "passed_over", _("Not eligible")  # A registration, which asked for nothing.

    GIVEN = (Outcome.ALLOCATED, Outcome.VERIFIED)
    UNANSWERED = (Outcome.HELD, Outcome.WAITING)

    society = models.ForeignKey(Society, models.PROTECT, db_index=False, related_name="+")
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    submission = models.ForeignKey(Submission, models.PROTECT, db_index=False, related_name="+")
    # These rows are deleted first when a file runs again; a cascade would load every result.
    result = models.OneToOneField(TransactionResult, models.DO_NOTHING, related_name="iswc_request")
    kind = models.CharField(choices=Kind)
    reference = models.BigIntegerField()  # Its submission id, or its sequence number in CWR.
    work_code = optional_text()
    title = optional_text()
    received_at = models.DateTimeField()

    outcome = models.CharField(choices=Outcome)
    iswc = optional_text()
    work = models.ForeignKey(Work, models.PROTECT, null=True, db_index=False, related_name="+")
    edit = optional_text()  # The first that it failed.
    message = models.TextField(blank=True)
    case = models.ForeignKey(IswcCase, models.PROTECT, null=True, db_index=False, related_name="+")
    opened_case = models.BooleanField(db_default=False)  # Rather than joining one that was open.
    # Both are None if the file's first reply gave the answer.
    reply = models.ForeignKey(Reply, models.PROTECT, null=True, db_index=False, related_name="+")
    answered_at = models.DateTimeField(null=True)

    tenant_paths = {"society": "society", "publisher": "account__publisher"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name = "ISWC request"
        indexes = [
            models.Index(fields=["society", "received_at", "id"], name="iswc_request_by_time"),
            models.Index(fields=["submission", "id"], name="iswc_request_by_file"),
            models.Index(
                fields=["outcome", "submission"],
                condition=models.Q(outcome="held") | models.Q(outcome="waiting"),
                name="iswc_request_unanswered",
            ),
        ]

    def __str__(self) -> str:
        return self.title or self.work_code
