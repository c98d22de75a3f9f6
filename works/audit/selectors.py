from django.db.models import Model, Q, QuerySet

from works.audit.models import AuditEntry


def entries_about(subject: Model) -> QuerySet[AuditEntry]:
    """Newest first."""
    about = {"subject_type": subject._meta.model_name, "subject_id": subject.pk}
    return AuditEntry.objects.filter(**about).select_related("by").order_by("-pk")


def matching(entries: QuerySet[AuditEntry], words: str) -> QuerySet[AuditEntry]:
    fields = ("action", "subject", "reason", "by__name", "by__email")
    return entries.filter(Q(*((f"{each}__icontains", words) for each in fields), _connector=Q.OR))
