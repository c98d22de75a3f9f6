"""What awaits a decision, and for how long it has. A new queue adds an entry to QUEUES."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Count, Min, Q
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cwrportal.staff.dashboard.charts import Chart
from cwrportal.staff.figures import Figure, listed
from cwrportal.staff.filters import Rows
from cwrportal.web.display.outcomes import Badge
from cwrportal.web.notifications.counting import MOST_COUNTED
from ingest.review.models import EditFailure
from works.agreements.models import Agreement, Approval
from works.agreements.selectors import Standing
from works.conflicts.models import Conflict
from works.iswc.models import IswcCase
from works.registry.models import Duplicate
from works.tenants.models import Account

AGES = (1, 7, 30)


class Queue(NamedTuple):
    title: StrOrPromise
    tone: str  # Its colour in the chart.
    waiting: Callable[[], Rows]
    since: str  # The field that says when a row began to wait.
    route: str  # Of a list that takes `age`, the least number of days.
    filters: dict[str, str]  # Those that make the list show `waiting`.

    @property
    def url(self) -> str:
        return listed(self.route, **self.filters)


# In the order to work in: a waiver can raise a duplicate, and a merge can open a conflict.
_DAILY = FAILURES, DUPLICATES, CONFLICTS = [
    Queue(
        gettext_lazy("Edit failures"),
        "warn",
        lambda: EditFailure.objects.filter(closed_at__isnull=True),
        "created_at",
        "admin:ingest_editfailure_changelist",
        {},
    ),
    Queue(
        gettext_lazy("Possible duplicates"),
        "quiet",
        lambda: Duplicate.objects.filter(state=Duplicate.State.OPEN),
        "created_at",
        "admin:works_duplicate_changelist",
        {},
    ),
    Queue(
        gettext_lazy("Conflicts"),
        "bad",
        lambda: Conflict.objects.filter(state=Conflict.State.OPEN),
        "opened_at",
        "admin:works_conflict_changelist",
        {},
    ),
]
QUEUES = [
    *_DAILY,
    Queue(
        gettext_lazy("Agreements awaiting approval"),
        "busy",
        lambda: Agreement.objects.filter(approval=Approval.PENDING),
        "updated_at",
        "admin:works_agreement_changelist",
        {"standing": Standing.PENDING},
    ),
    Queue(
        gettext_lazy("Publishers awaiting approval"),
        "info",
        lambda: Account.objects.filter(standing=Account.Standing.PENDING),
        "applied_at",
        "admin:works_account_changelist",
        {"standing": Account.Standing.PENDING},
    ),
    Queue(
        gettext_lazy("ISWC cases"),
        "good",
        lambda: IswcCase.objects.filter(closed_at__isnull=True),
        "opened_at",
        "admin:works_iswccase_changelist",
        {},
    ),
]


def waiting_in(queue: Queue, request: HttpRequest) -> str:
    """Blank for none. Every page shows it, so it is read once and counting stops early."""
    kept: dict[str, str] = vars(request).setdefault("waiting", {})
    if queue.route not in kept:
        count = len(queue.waiting().order_by().values_list("pk")[: MOST_COUNTED + 1])
        kept[queue.route] = f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")
    return kept[queue.route]


def next_queue(request: HttpRequest) -> Queue | None:
    """The first in which something waits."""
    return next((each for each in QUEUES if waiting_in(each, request)), None)


class Backlog(NamedTuple):
    total: Figure
    by_age: list[Figure]  # In the order of AGES. Each includes those after it.
    oldest: datetime | None


def _aged(days: int) -> str:
    return _("%(days)s+ days") % {"days": days}


def measure(queue: Queue, now: datetime) -> Backlog:
    """In one query."""
    aged = {
        f"over_{days}": Count("pk", filter=Q(**{f"{queue.since}__lte": now - timedelta(days)}))
        for days in AGES
    }
    found = queue.waiting().aggregate(total=Count("pk"), oldest=Min(queue.since), **aged)
    total = Figure(found["total"], str(queue.title), queue.url, queue.tone)
    by_age = [
        Figure(found[f"over_{days}"], _aged(days), listed(queue.route, **queue.filters, age=days))
        for days in AGES
    ]
    return Backlog(total, by_age, found["oldest"])


def overdue_cases(now: datetime) -> Figure:
    late = Conflict.objects.filter(state=Conflict.State.OPEN, deadline__lte=now)
    url = listed("admin:works_conflict_changelist", overdue="yes")
    return Figure(late.count(), _("Overdue conflicts"), url)


def ages_chart(backlogs: Sequence[Backlog]) -> Chart:
    rows = [(_("All"), [each.total for each in backlogs])]
    rows += [
        (_aged(days), [each.by_age[place] for each in backlogs]) for place, days in enumerate(AGES)
    ]
    series = [Badge(each.total.label, each.total.tone) for each in backlogs]
    return Chart(_("How long they have waited"), _("Waiting"), series, rows, is_stacked=False)
