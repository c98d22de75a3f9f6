"""Keeps two workers from repeating each other's work, and gives up on what always fails.

A lease only saves effort. What makes a second run harmless is that every step commits on the
condition that it is still due.
"""

import logging
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from ingest.pipeline.steps import wake
from ingest.pipeline.turns import turns_due
from ingest.uploads.models import UNFINISHED, Leased, Submission
from ingest.uploads.outages import is_outage

MOST_ATTEMPTS = 5
log = logging.getLogger(__name__)


def released() -> dict[str, Any]:
    """The values that free a unit for its next step."""
    return {"free_at": timezone.now(), "is_taken": False, "attempts": 0}


def unfinished(submission: Submission) -> QuerySet[Submission]:
    return Submission.objects.filter(pk=submission.pk, run=submission.run, state__in=UNFINISHED)


class Lease:
    def __init__(self, unit: Leased, submission: Submission) -> None:
        self._unit, self._submission = unit, submission
        self._row = type(unit)._base_manager.filter(pk=unit.pk)  # It was read in scope.
        self._term = timedelta(seconds=settings.LEASE_SECONDS * (unit.attempts + 1))
        self._renewed = timezone.now()

    def take(self) -> bool:
        """False if another worker has it, or if it has failed too often."""
        now, unit = timezone.now(), self._unit
        if unit.free_at > now:
            return False
        if unit.attempts >= MOST_ATTEMPTS:
            self._give_up(f"{unit} was started {unit.attempts} times and never finished.")
            return False
        as_read = self._row.filter(free_at=unit.free_at, attempts=unit.attempts)
        return bool(
            as_read.update(free_at=now + self._term, is_taken=True, attempts=unit.attempts + 1)
        )

    def renew(self, **progress: int) -> None:
        """Call it often during long work; it writes only now and then."""
        now = timezone.now()
        if now - self._renewed > min(self._term / 4, timedelta(seconds=1)):
            self._renewed = now
            self._row.filter(is_taken=True).update(free_at=now + self._term)
            unfinished(self._submission).update(stirred_at=now, **progress)

    @contextmanager
    def held(self) -> Iterator[None]:
        """After an error the step is tried again once the lease runs out. An outage is no attempt."""
        try:
            yield
        except Exception as error:
            log.exception("%s failed on attempt %d", self._unit, self._unit.attempts + 1)
            attempt = self._unit.attempts + 1
            counted = attempt - is_outage(error)
            is_mine = self._row.filter(attempts=attempt).update(is_taken=False, attempts=counted)
            if is_mine and counted >= MOST_ATTEMPTS:
                self._give_up(traceback.format_exc())

    def _give_up(self, fault: str) -> None:
        failed = Submission.State.FAILED
        if unfinished(self._submission).update(
            state=failed, fault=fault, finished_at=timezone.now()
        ):
            log.error("Submission %d failed: %s", self._submission.pk, fault)
            wake(*turns_due(self._submission.account.society_id))  # The next file may go.
