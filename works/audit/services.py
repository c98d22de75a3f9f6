from typing import Any

from django.db import models

from works.audit.models import AuditEntry
from works.local.readers import Reader, read_by
from works.tenants.models import Tenant, User


def log_change(
    subject: models.Model,
    *,
    action: str,
    tenant: Tenant,
    by: User | None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    reason: str = "",
) -> None:
    """Call it in the transaction that makes the change."""
    with read_by(Reader()):  # The log is for every reader, not for this one.
        name = str(subject)
    AuditEntry.objects.create(
        tenant_id=tenant.pk,
        by=by,
        action=action,
        subject_type=subject._meta.model_name or "",
        subject_id=subject.pk,
        subject=name,
        before=before,
        after=after,
        reason=reason,
    )
