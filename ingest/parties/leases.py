"""Keeps two workers from repeating each other's work on a list.

A lease only saves effort. What makes a second run harmless is that every step commits on the
condition that it is still due.
"""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from ingest.jobs.queues import wake_worker
from works.parties.models import PartyList

ADVANCE = "ingest.advance_party_list"
MOST_ATTEMPTS = 5


def wake(list_id: int) -> None:
    wake_worker(ADVANCE, id=list_id)


def soon() -> datetime:
    """When a message that was just sent may be taken for lost."""
    return timezone.now() + timedelta(seconds=settings.LEASE_SECONDS / 2)


def released() -> dict[str, Any]:
    """The values that free a list for its next step."""
    return {"taken_until": None, "attempts": 0, "due_at": soon()}


def still_loading(party_list: PartyList) -> QuerySet[PartyList]:
    return PartyList.objects.filter(pk=party_list.pk, state=PartyList.State.LOADING)


class Lease:
    def __init__(self, party_list: PartyList) -> None:
        self._list, self._renewed = party_list, timezone.now()
        self._attempt = min(party_list.attempts, MOST_ATTEMPTS) + 1
        self._term = timedelta(seconds=settings.LEASE_SECONDS * self._attempt)

    def take(self) -> bool:
        """False if another worker has it, or has moved it on since it was read."""
        now, was = timezone.now(), self._list
        if was.taken_until and was.taken_until > now:
            return False
        as_read = PartyList.objects.filter(
            pk=was.pk,
            state=was.state,
            taken_until=was.taken_until,
            is_read=was.is_read,
            stored_to=was.stored_to,
            due_at__isnull=False,
        )
        until = now + self._term
        return bool(as_read.update(taken_until=until, due_at=until, attempts=self._attempt))

    def excuse(self) -> None:
        """This attempt does not count."""
        mine = PartyList.objects.filter(pk=self._list.pk, attempts=self._attempt)
        mine.update(attempts=self._attempt - 1)

    def renew(self, progress: float) -> None:
        """Call it often while the file is read; it writes only now and then."""
        now = timezone.now()
        if now - self._renewed > min(self._term / 4, timedelta(seconds=1)):
            self._renewed, until = now, now + self._term
            unread = still_loading(self._list).filter(is_read=False)
            unread.update(taken_until=until, due_at=until, progress=progress)
