"""Finds what an acknowledgement answers."""

from collections.abc import Collection

from django.db.models import QuerySet

from ingest.sending.models import Export, ExportItem


def export_created(*, recipient_code: str, date: str, time: str) -> Export | None:
    """`date` and `time` are the original file's, as an ACK cites them."""
    sent = Export.objects.filter(recipient__code=recipient_code, state=Export.State.SENT)
    return sent.filter(creation_date=date, creation_time=time).first()


def items_at(export: Export, *, group_id: int, sequences: Collection[int]) -> QuerySet[ExportItem]:
    """By the original group id and transaction sequence numbers."""
    if not 0 < group_id <= len(export.groups):
        return export.items.none()
    return export.items.filter(record_type=export.groups[group_id - 1], sequence__in=sequences)
