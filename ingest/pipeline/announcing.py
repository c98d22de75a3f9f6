"""Turns what has befallen claims into later answers, under the files that hold their versions."""

from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from ingest.formats.cwr.framing import SUBMITTED_TYPES_30
from ingest.replies.later import Answer, answer_later
from ingest.review.recording import supersede_by_hand
from ingest.uploads.models import TransactionResult
from works.domain.statuses import Status
from works.registry.models import Announcement, ClaimEvent
from works.tenants.locks import lock_registry

AT_A_TIME = 2000


def societies_with_news() -> list[int]:
    societies = Announcement.objects.values_list("event__work__society", flat=True)
    return list(societies.order_by().distinct())


@transaction.atomic
def announce_some(society_id: int) -> None:
    """Only a claim's last event is told: an earlier one would contradict an ACK already sent.

    A claim that a transfer made has no file to be answered under, until its new owner revises it.
    """
    lock_registry(society_id)
    due = Announcement.objects.filter(event__work__society=society_id).select_related("event")
    announcements = list(due.order_by("pk")[:AT_A_TIME])
    claims = {each.event.claim_id for each in announcements}
    events = ClaimEvent.objects.filter(claim__in=claims)
    last = set(events.values("claim").annotate(last=Max("pk")).values_list("last", flat=True))
    holding = TransactionResult.objects.filter(claim__in=claims, event__version=F("claim__version"))
    results = {result.claim_id: result for result in holding.order_by("pk")}
    answers = [
        Answer(result, _status_of(event, result), event.work_number, [], result.supplied, event.pk)
        for event in (each.event for each in announcements)
        if event.pk in last and (result := results.get(event.claim_id))
    ]
    answer_later(answers, at=timezone.now())
    _drop_what_was_held([each.event_id for each in announcements if not each.event.is_live])
    Announcement.objects.filter(pk__in=[each.pk for each in announcements]).delete()


def _status_of(event: ClaimEvent, result: TransactionResult) -> Status:
    """In the version of the file that holds the claim."""
    status = Status(event.status)
    if result.record_type not in SUBMITTED_TYPES_30:
        return status
    return Status.WITHDRAWN if status.is_registered and not event.is_live else status.in_cwr_3


def _drop_what_was_held(endings: list[int]) -> None:
    """No waiver may bring back a claim that has since been withdrawn or transferred."""
    events = ClaimEvent.objects.filter(pk__in=endings, claim__results__failures__isnull=False)
    ended = events.values_list("claim__account", "claim__submitter_work_number", "at").distinct()
    for account, number, at in ended:
        supersede_by_hand(account_id=account, number=number, is_agreement=False, at=at)
