"""The schedule's verification, a slice at a time."""

import logging
import time
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.verifying.checks import CHECKS, Batch
from ingest.verifying.models import Verification

MOST_LISTED = 200
KEPT = 30
_LONGEST_SLICE = timedelta(minutes=10)  # A slice ends between rows, and a row may be 4 GiB.
log = logging.getLogger(__name__)


def verify_a_slice(*, seconds: float, at: datetime) -> None:
    """Goes on with the pass that is under way, or begins one that is due."""
    if not (due := _due(at)):
        return
    row, until = Verification.objects.filter(pk=due.pk), at + _LONGEST_SLICE
    if due.free_at > at or not row.filter(free_at=due.free_at).update(free_at=until):
        return
    try:
        with scopes_disabled():
            _advance(due, time.monotonic() + seconds)
    finally:
        names = ("finished_at", "current", "after", "counts", "problem_count", "problems")
        row.filter(free_at=until).update(free_at=at, **{n: getattr(due, n) for n in names})


def _due(at: datetime) -> Verification | None:
    last = Verification.objects.order_by("number").last()
    if last and not last.finished_at:
        return last
    hours = settings.VERIFY_HOURS
    if not hours or (last and at < last.started_at + timedelta(hours=hours)):
        return None
    number = last.number + 1 if last else 1
    Verification.objects.filter(number__lte=number - KEPT).delete()
    times = {"started_at": at, "free_at": at}
    return Verification.objects.get_or_create(number=number, defaults=times)[0]


def _advance(verification: Verification, until: float) -> None:
    for check in CHECKS:
        if check.name not in verification.counts:
            verification.current, verification.after = check.name, 0
            verification.counts[check.name] = [0, 0]
        if check.name == verification.current:
            for batch in check.batches(verification.after):
                _note(verification, batch)
                if time.monotonic() > until:
                    return
    verification.current, verification.finished_at = "", timezone.now()


def _note(verification: Verification, batch: Batch) -> None:
    name, found = verification.current, len(batch.problems)
    examined, earlier = verification.counts[name]
    verification.counts[name] = [examined + batch.size, earlier + found]
    verification.after = batch.last
    verification.problem_count += found
    for problem in batch.problems[: MOST_LISTED - len(verification.problems)]:
        log.error("Verification found a fault in %s: %s", *problem)
        verification.problems.append({"check": name, **problem._asdict()})
