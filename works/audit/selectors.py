from django.db.models import Model, QuerySet

from works.audit.models import AuditEntry


def entries_about(subject: Model) -> QuerySet[AuditEntry]:
    """Newest first."""
    about = {"subject_type": subject._meta.model_name, "subject_id": subject.pk}
    return AuditEntry.objects.filter(**about).select_related("by").order_by("-pk")
