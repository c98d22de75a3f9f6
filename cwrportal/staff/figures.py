"""Totals of intake. They come from each file's own counts, so no transaction is read."""

from collections import Counter
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone

from ingest.uploads.models import Submission
from works.domain.statuses import Status

DAYS = 30


class Intake(NamedTuple):
    since: date
    files: int
    transactions: int
    registered: int
    rejected: int


def recent_intake(submissions: QuerySet[Submission], today: date) -> Intake:
    since = today - timedelta(days=DAYS - 1)
    recent = submissions.filter(
        received_at__gte=timezone.make_aware(datetime.combine(since, time.min))
    )
    files, totals = 0, Counter[str]()
    for counts in recent.values_list("counts", flat=True).iterator():
        files += 1
        totals.update(counts)
    registered = sum(totals[status] for status in Status if status.is_registered)
    return Intake(since, files, totals.total(), registered, totals[Status.REJECTED])
