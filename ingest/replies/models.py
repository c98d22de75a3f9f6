from typing import ClassVar, Self

from django.db import models

from ingest.uploads.models import Submission, TransactionResult, submission_paths
from works.db.rows import optional_text
from works.domain.statuses import Status
from works.registry.models import ClaimEvent
from works.tenants.models import Account
from works.tenants.scoping import TenantManager


class Reply(models.Model):
    """A file sent back. Its name and time are fixed first, so a second run makes the same file."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="replies")
    run = models.SmallIntegerField(null=True)  # The run that this is the first answer to.
    file_type = optional_text()  # In CWR 3.0, ACK1 or ACK2.
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    year = models.SmallIntegerField()
    sequence = models.IntegerField()
    name = models.CharField()
    created_at = models.DateTimeField()
    size = models.BigIntegerField(null=True)  # None until it is written.
    sha256 = optional_text()
    counts = models.JSONField(null=True)  # For a first reply or one about ISWCs: by status.
    is_untold = models.BooleanField(default=True)  # Until its notifications are made.

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "replies"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["account", "year", "sequence"], name="one_reply_per_number"
            ),
            models.UniqueConstraint(
                fields=["submission", "run", "file_type"], name="one_first_reply_per_run"
            ),
        ]
        indexes = [
            models.Index(
                fields=["submission"], condition=models.Q(size=None), name="reply_unwritten"
            ),
            models.Index(fields=["id"], condition=models.Q(is_untold=True), name="reply_untold"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> str:
        return f"replies/{self.account_id}/{self.pk}"


class LaterAnswer(models.Model):
    """What a transaction's sender is to hear after its first ACK. It is due until it has a reply."""

    submission = models.ForeignKey(Submission, models.PROTECT, db_index=False, related_name="+")
    result = models.ForeignKey(TransactionResult, models.PROTECT, related_name="later_answers")
    status = models.CharField(choices=[(status.value, status.label) for status in Status])
    society_number = optional_text()
    findings = models.JSONField()  # For its MSG records.
    supplied = models.JSONField(null=True)
    event = models.ForeignKey(
        ClaimEvent, models.PROTECT, null=True, db_index=False, related_name="+"
    )
    created_at = models.DateTimeField()
    reply = models.ForeignKey(Reply, models.PROTECT, null=True, related_name="answers")

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    def __str__(self) -> str:
        return f"{self.status} for result {self.result_id}"
