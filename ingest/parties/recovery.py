"""What is due according to the database, whatever became of the messages about it."""

from datetime import datetime

from django_scopes import scopes_disabled

from ingest.parties.leases import soon, wake
from ingest.parties.loading import advance
from works.parties.models import PartyList


def sweep(*, at: datetime) -> list[int]:
    """Wake a worker for every list that has work left and has not stirred for a while."""
    with scopes_disabled():
        due = PartyList.objects.filter(due_at__lte=at)
        ids = list(due.values_list("pk", flat=True))
        if ids:
            due.filter(pk__in=ids).update(due_at=soon())
    for each in ids:
        wake(each)
    return ids


def load_until_idle() -> None:
    """Takes every step in this process, for the demo and for programs that have no worker."""
    with scopes_disabled():
        waiting = PartyList.objects.filter(due_at__isnull=False, taken_until=None).order_by("pk")
        while party_list := waiting.first():
            advance(party_list)
