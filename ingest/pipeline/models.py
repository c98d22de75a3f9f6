from typing import ClassVar, Self

from django.db import models

from ingest.uploads.models import Submission, submission_paths
from works.tenants.scoping import TenantManager


class TrialFact(models.Model):
    """What a check-only file's earlier chunks would have registered. Gone when it is done."""

    submission = models.ForeignKey(Submission, models.CASCADE, db_index=False, related_name="+")
    kind = models.CharField()
    key = models.CharField()
    value = models.JSONField()

    tenant_paths = submission_paths("submission__")
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submission", "key", "kind"], name="one_trial_fact")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"
