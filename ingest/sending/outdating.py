"""When what was checked may no longer be sent."""

from datetime import datetime, timedelta

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from ingest.jobs.models import UNFINISHED
from ingest.sending.agreements import revised_since_checked
from ingest.sending.characters import UTF_8
from ingest.sending.models import Export, ExportItem, Recipient
from works.catalogue.models import Credit, Revision
from works.catalogue.refreshing import REFRESH_BATCH, edited_parties

KEPT_FOR = timedelta(days=1)  # Agreements start and lapse by the day, so findings age.


def why_outdated(export: Export, recipient: Recipient | None, at: datetime) -> str:
    """Blank if it is not. `recipient` is as `recipients` now gives it."""
    if not recipient:
        return _("%(recipient)s is no longer one of your recipients.") % {
            "recipient": export.recipient
        }
    if at - export.dispatch.created_at > KEPT_FOR:
        return _("These findings are more than a day old.")
    reads_it = recipient.character_set == export.character_set or (
        not recipient.character_set and export.character_set == UTF_8
    )
    if not reads_it or (recipient.version, bool(recipient.account)) != (
        export.version,
        export.is_hosted,
    ):
        return _("The settings for %(recipient)s have changed since these works were checked.") % {
            "recipient": recipient
        }
    if other := _overtaken_by(export):
        return _("%(other)s has taken some of these to %(recipient)s since they were checked.") % {
            "other": other,
            "recipient": recipient,
        }
    if number := revised_since_checked(export):
        return _("Agreement %(number)s has been revised or removed since it was checked.") % {
            "number": number
        }
    if not export.dispatch.retraction_reason and (item := _no_longer_true(export)):
        if item.work and item.work.is_removed:
            return _("“%(title)s” has been removed from the catalogue since it was checked.") % {
                "title": item.title
            }
        return _(
            "An agreement, writer or publisher of “%(title)s” has changed since the check."
        ) % {"title": item.title}
    return ""


def _no_longer_true(export: Export) -> ExportItem | None:
    """A work that a person edits may go as it was. These changed with nobody looking at them."""
    going = _in_the_file(export).filter(work__isnull=False)
    refreshed = Revision.objects.filter(
        work=OuterRef("work"), batch=REFRESH_BATCH, at__gte=export.dispatch.created_at
    )
    stale = Q(work__is_removed=True) | Q(~Q(digest=F("work__digest")), Exists(refreshed))
    stale |= Q(work__chains_are_derived=True) & ~Q(work__outdated_by="")
    if edited := list(edited_parties().filter(publisher=export.publisher_id)):
        stale |= Q(Exists(Credit.objects.filter(work=OuterRef("work"), party__in=edited)))
    return going.filter(stale).first()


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
