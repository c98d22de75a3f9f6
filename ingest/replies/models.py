from typing import ClassVar, Self

from django.db import models

from ingest.uploads.models import Submission, submission_paths
from works.tenants.models import Account
from works.tenants.scoping import TenantManager


class Reply(models.Model):
    """A file sent back. Its name and time are fixed first, so a second run makes the same file."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="replies")
    run = models.SmallIntegerField(null=True)  # The run that this is the first answer to.
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    year = models.SmallIntegerField()
    sequence = models.IntegerField()
    name = models.CharField()
    created_at = models.DateTimeField()
    size = models.BigIntegerField(null=True)  # None until it is written.

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "replies"
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["account", "year", "sequence"], name="one_reply_per_number"
            ),
            models.UniqueConstraint(fields=["submission", "run"], name="one_first_reply_per_run"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> str:
        return f"replies/{self.account_id}/{self.pk}"
