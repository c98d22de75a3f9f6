"""What awaits a decision, and for how long it has. A new queue adds an entry to QUEUES."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Count, Min, Q

from cwrportal.staff.dashboard.charts import Chart
from cwrportal.staff.figures import Figure, listed
from cwrportal.staff.filters import Rows
from cwrportal.web.display.outcomes import Badge
from ingest.review.models import EditFailure
from works.agreements.models import Agreement, Approval
from works.agreements.selectors import Standing
from works.conflicts.models import Conflict
from works.iswc.models import IswcCase
from works.registry.models import Duplicate
from works.tenants.models import Account

AGES = {days: f"{days}+ days" for days in (1, 7, 30)}


class Queue(NamedTuple):
    title: str
    tone: str  # Its colour in the chart.
    waiting: Callable[[], Rows]
    since: str  # The field that says when a row began to wait.
    route: str  # Of a list that takes `age`, the least number of days.
    filters: dict[str, str]  # Those that make the list show `waiting`.


QUEUES = [
    Queue(
        "Edit failures",
        "warn",
        lambda: EditFailure.objects.filter(closed_at__isnull=True),
        "created_at",
        "admin:ingest_editfailure_changelist",
        {},
    ),
    Queue(
        "Conflicts",
        "bad",
        lambda: Conflict.objects.filter(state=Conflict.State.OPEN),
        "opened_at",
        "admin:works_conflict_changelist",
        {},
    ),
    Queue(
        "Possible duplicates",
        "quiet",
        lambda: Duplicate.objects.filter(state=Duplicate.State.OPEN),
        "created_at",
        "admin:works_duplicate_changelist",
        {},
    ),
    Queue(
        "Agreements awaiting approval",
        "busy",
        lambda: Agreement.objects.filter(approval=Approval.PENDING),
        "updated_at",
        "admin:works_agreement_changelist",
        {"standing": Standing.PENDING},
    ),
    Queue(
        "Publishers awaiting approval",
        "info",
        lambda: Account.objects.filter(standing=Account.Standing.PENDING),
        "applied_at",
        "admin:works_account_changelist",
        {"standing": Account.Standing.PENDING},
    ),
    Queue(
        "ISWC cases",
        "good",
        lambda: IswcCase.objects.filter(closed_at__isnull=True),
        "opened_at",
        "admin:works_iswccase_changelist",
        {},
    ),
]


class Backlog(NamedTuple):
    total: Figure
    by_age: list[Figure]  # In the order of AGES. Each includes those after it.
    oldest: datetime | None


def measure(queue: Queue, now: datetime) -> Backlog:
    """In one query."""
    aged = {
        f"over_{days}": Count("pk", filter=Q(**{f"{queue.since}__lte": now - timedelta(days)}))
        for days in AGES
    }
    found = queue.waiting().aggregate(total=Count("pk"), oldest=Min(queue.since), **aged)
    total = Figure(found["total"], queue.title, listed(queue.route, **queue.filters), queue.tone)
    by_age = [
        Figure(found[f"over_{days}"], label, listed(queue.route, **queue.filters, age=days))
        for days, label in AGES.items()
    ]
    return Backlog(total, by_age, found["oldest"])


def overdue_cases(now: datetime) -> Figure:
    late = Conflict.objects.filter(state=Conflict.State.OPEN, deadline__lte=now)
    url = listed("admin:works_conflict_changelist", overdue="yes")
    return Figure(late.count(), "Overdue conflicts", url)


def ages_chart(backlogs: Sequence[Backlog]) -> Chart:
    rows = [("All", [each.total for each in backlogs])]
    rows += [
        (label, [each.by_age[place] for each in backlogs])
        for place, label in enumerate(AGES.values())
    ]
    series = [Badge(each.total.label, each.total.tone) for each in backlogs]
    return Chart("How long they have waited", "Waiting", series, rows, is_stacked=False)
