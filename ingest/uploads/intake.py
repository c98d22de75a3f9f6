"""Totals of intake. They come from each file's own counts, so no transaction is read."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time

from django.db.models import QuerySet
from django.utils import timezone

from ingest.uploads.models import Submission

Statuses = Counter[str]  # Transactions, by the status in their latest ACK.


@dataclass
class Intake:
    since: date
    files: int = 0
    statuses: Statuses = field(default_factory=Counter)
    by_day: dict[date, Statuses] = field(default_factory=lambda: defaultdict(Counter))
    by_account: dict[int, Statuses] = field(default_factory=lambda: defaultdict(Counter))
    failed_edits: Counter[str] = field(default_factory=Counter)  # Transactions, on arrival.


def _received_since(submissions: QuerySet[Submission], day: date) -> QuerySet[Submission]:
    return submissions.filter(received_at__gte=timezone.make_aware(datetime.combine(day, time.min)))


def intake_since(submissions: QuerySet[Submission], since: date) -> Intake:
    intake, zone = Intake(since), timezone.get_current_timezone()
    columns = ("received_at", "account", "counts", "edit_counts")
    rows = _received_since(submissions, since).values_list(*columns)
    for at, account, counts, edit_counts in rows.iterator():
        intake.files += 1
        intake.statuses.update(counts)
        intake.by_day[at.astimezone(zone).date()].update(counts)
        intake.by_account[account].update(counts)
        intake.failed_edits.update(edit_counts)
    return intake


def failures_by_file(submissions: QuerySet[Submission], edit: str, since: date) -> Counter[int]:
    """How many of each file's transactions failed this edit on arrival, by the file's id."""
    rows = _received_since(submissions, since).order_by("-pk").values_list("pk", "edit_counts")
    return Counter({pk: counts[edit] for pk, counts in rows.iterator() if edit in counts})
