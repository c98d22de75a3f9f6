"""The review queue as a publisher reads it. Every figure counts only its own failures."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Subquery, Window
from django.db.models.functions import RowNumber

from ingest.review.models import Action, ActionLink, EditFailure, StandingWaiver
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import submissions
from works.domain.statuses import Status
from works.tenants.scoping import unscoped

CauseKey = tuple[int, str]  # The account and the edit.


class Note(NamedTuple):
    """An action, without what only staff may know: who decided, and about how many in all."""

    kind: str
    text: str
    author: str
    at: datetime
    until: date | None
    failures: int


def own_failures() -> QuerySet[EditFailure]:
    return EditFailure.objects.select_related("account__society", "result", "submission")


def still_open() -> QuerySet[EditFailure]:
    return EditFailure.objects.filter(closed_at__isnull=True)


def _notes(chosen: QuerySet[EditFailure], *by: str) -> dict[tuple[object, ...], list[Note]]:
    links = ActionLink.objects.filter(failure__in=chosen.order_by().values("pk"))
    rows = list(links.values_list(*by, "action").annotate(own=Count("failure")).order_by("action"))
    actions = unscoped(Action).select_related("by", "society").in_bulk({row[-2] for row in rows})
    notes = defaultdict(list)
    for *key, pk, own in rows:
        action = actions[pk]
        if action.text:
            author = action.by if action.kind == Action.Kind.REPLY else action.society
            note = Note(action.kind, action.text, str(author), action.at, action.until, own)
            notes[tuple(key)].append(note)
    return notes


def notes_by_cause(chosen: QuerySet[EditFailure]) -> dict[tuple[object, ...], list[Note]]:
    """Oldest first, by account and edit."""
    return _notes(chosen, "failure__account", "failure__edit")


def with_notes(failures: Sequence[EditFailure]) -> list[tuple[EditFailure, list[Note]]]:
    notes = _notes(EditFailure.objects.filter(pk__in=[each.pk for each in failures]), "failure")
    return [(each, notes[(each.pk,)]) for each in failures]


def first_of_each_cause(
    chosen: QuerySet[EditFailure], most: int
) -> dict[CauseKey, list[EditFailure]]:
    place = Window(RowNumber(), partition_by=[F("account"), F("edit")], order_by="pk")
    ids = list(chosen.annotate(place=place).filter(place__lte=most).values_list("pk", flat=True))
    found = defaultdict(list)
    for failure in own_failures().filter(pk__in=ids).order_by("pk"):
        found[failure.account_id, failure.edit].append(failure)
    return found


def standing_waivers(today: date) -> QuerySet[StandingWaiver]:
    """Each has the `rule` of the edit, as its failures worded it."""
    waived = EditFailure.objects.filter(account=OuterRef("account"), edit=OuterRef("edit"))
    return (
        StandingWaiver.objects.filter(until__gte=today, revoked_at=None)
        .select_related("account__society")
        .annotate(rule=Subquery(waived.values("rule")[:1]))
        .order_by("until", "pk")
    )


def files_with_standard_rejections(since: datetime) -> QuerySet[Submission]:
    """Newest first. No waiver helps these, so they are in no queue."""
    rejected = TransactionResult.objects.filter(
        submission=OuterRef("pk"), status=Status.REJECTED, failures=None, event=None
    )
    sent = submissions().filter(sent_to__isnull=False, received_at__gte=since)
    return sent.filter(Q(is_rejected=True) | Exists(rejected)).order_by("-pk")
