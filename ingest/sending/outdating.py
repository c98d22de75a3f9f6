"""When what was checked may no longer be sent."""

from datetime import datetime, timedelta

from django.db.models import Q, QuerySet

from ingest.jobs.models import UNFINISHED
from ingest.sending.characters import UTF_8
from ingest.sending.models import Export, ExportItem, Recipient

KEPT_FOR = timedelta(days=1)  # Agreements start and lapse by the day, so findings age.


def why_outdated(export: Export, recipient: Recipient | None, at: datetime) -> str:
    """Blank if it is not. `recipient` is as `recipients` now gives it."""
    if not recipient:
        return f"{export.recipient} is no longer one of your recipients."
    if at - export.dispatch.created_at > KEPT_FOR:
        return "These findings are more than a day old."
    reads_it = recipient.character_set == export.character_set or (
        not recipient.character_set and export.character_set == UTF_8
    )
    if not reads_it or (recipient.version, bool(recipient.account)) != (
        export.version,
        export.is_hosted,
    ):
        return f"The settings for {recipient} have changed since these works were checked."
    if other := _overtaken_by(export):
        return f"{other} has taken some of these to {recipient} since they were checked."
    return ""


def _overtaken_by(export: Export) -> Export | None:
    """Sending this one after it would bring back older versions, or register a work twice."""
    since = Q(sent_at__gte=export.dispatch.created_at)
    since |= Q(state=Export.State.WRITING, job__state__in=UNFINISHED)
    mine = _in_the_file(export)
    for other in Export.objects.filter(since, recipient=export.recipient_id).exclude(pk=export.pk):
        same = Q(work__in=mine.values("work"))
        same |= Q(work=None, number__in=mine.filter(record_type="AGR").values("number")) & ~Q(
            digest__in=mine.filter(record_type="AGR").values("digest")
        )
        if _in_the_file(other).filter(same).exists():
            return other
    return None


def _in_the_file(export: Export) -> QuerySet[ExportItem]:
    return export.items.filter(sequence__isnull=False)
