"""The job that checks a dispatch. Each work is read and spelt once, for all its recipients."""

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from ingest.jobs.running import NotFinished, Turn, job
from ingest.sending.entries import entries
from ingest.sending.history import due_to
from ingest.sending.models import Dispatch, Export
from ingest.sending.preparing import Preparation
from ingest.sending.recipients import hosted_accounts
from works.catalogue.choosing import Choice
from works.catalogue.models import CatalogueWork
from works.catalogue.refreshing import Place, refresh_some, turn_agreements
from works.catalogue.selectors import works_in_versions
from works.db.journal import syncing_later
from works.db.lookups import value_in
from works.domain.spelling import spelt_for_cwr

PREVIEW = "preview_dispatch"
BATCHES_CAUGHT_UP = 8


@job(PREVIEW)
def preview_dispatch(turn: Turn, *, dispatch_id: int) -> None:
    dispatch = Dispatch.objects.filter(pk=dispatch_id).first()
    if not dispatch:  # It was discarded.
        return
    if not turn.job.done:
        _catch_up(dispatch.publisher_id)
    checking = dispatch.exports.filter(state=Export.State.CHECKING)
    hosted, on = hosted_accounts(), timezone.localdate(dispatch.created_at)
    chosen = Choice(**dispatch.choice).works()
    preparations = [
        Preparation(
            export, hosted.get(export.recipient.code) if export.is_hosted else None, on, chosen
        )
        for export in checking.select_related("recipient").order_by("pk")
    ]
    turn.job.total = turn.job.total or chosen.count()
    while ids := _next_ids(chosen, turn.job.result.get("after", 0)):
        prepared = _prepare(preparations, ids, dispatch.only_changed)
        turn.job.done += len(ids)
        with syncing_later(), transaction.atomic():
            if not Dispatch.objects.select_for_update(of=["self"]).filter(pk=dispatch_id).first():
                return
            turn.remember(after=ids[-1])
            for each in prepared:
                each.save()
        if turn.is_over:
            raise NotFinished
    checking.update(state=Export.State.READY)


def _catch_up(publisher_id: int) -> None:
    """With a change of an agreement or a party. A large one is left to its own job."""
    turn_agreements(publisher_id=publisher_id, today=timezone.localdate())
    place: Place | None = Place()
    for _ in range(BATCHES_CAUGHT_UP):
        if place is not None:
            place = refresh_some(publisher_id=publisher_id, place=place, at=timezone.now())


def _next_ids(chosen: QuerySet[CatalogueWork], after: int) -> list[int]:
    rest = chosen.filter(pk__gt=after).order_by("pk").values_list("pk", flat=True)
    return list(rest[: settings.CHUNK_TRANSACTIONS])


def _prepare(
    preparations: list[Preparation], ids: list[int], only_changed: bool
) -> list[Preparation]:
    """Those that had any of these works."""
    batch = CatalogueWork.objects.filter(value_in("pk", ids))
    wanted = {
        each: set(due_to(each.export.recipient, batch).values_list("pk", flat=True))
        if only_changed
        else set(ids)
        for each in preparations
    }
    rows = entries(set[int]().union(*wanted.values()))
    typed = works_in_versions(row.version_id for row in rows)
    works = [(row, spelt_for_cwr(typed[row.version_id])) for row in rows]
    prepared = [each for each in preparations if wanted[each]]
    for each in prepared:
        each.prepare([(row, work) for row, work in works if row.pk in wanted[each]])
    return prepared
