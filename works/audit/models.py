from typing import ClassVar, Self

from django.db import models
from django.utils import timezone

from works.tenants.models import Tenant, User
from works.tenants.scoping import TenantManager


class AuditEntry(models.Model):
    """Append-only. Changes to claims are in ClaimEvent."""

    tenant = models.ForeignKey(Tenant, models.PROTECT, db_index=False, related_name="+")
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # None: the shell.
    at = models.DateTimeField(default=timezone.now)
    action = models.CharField()
    subject_type = models.CharField()
    subject_id = models.BigIntegerField()
    subject = models.CharField()  # Its name at the time.
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    reason = models.CharField(blank=True)

    tenant_paths = {"society": "tenant", "publisher": "tenant"}
    objects: ClassVar[TenantManager[Self]] = TenantManager()

    class Meta:
        verbose_name_plural = "audit entries"
        indexes = [
            models.Index(fields=["tenant", "id"], name="audit_by_tenant"),
            models.Index(fields=["subject_type", "subject_id"], name="audit_by_subject"),
        ]

    def __str__(self) -> str:
        return f"{self.action}: {self.subject}"
