"""The agency's figures for a period. Requests are counted a file at a time, never read."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple

from django.db.models import Count, F, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingest.iswc.models import IswcRequest
from works.db.planner import are_many
from works.iswc.models import NumberedWork
from works.iswc.numbered import ELSEWHERE, HERE, allocations, is_from_elsewhere, numbered_works
from works.iswc.selectors import iswc_policy_of
from works.tenants.errors import Invalid
from works.tenants.scoping import unscoped

ON_TIME, LATE, UNANSWERED = "on_time", "late", "unanswered"
TIMINGS = {
    ON_TIME: gettext_lazy("Within the target"),
    LATE: gettext_lazy("Late"),
    UNANSWERED: gettext_lazy("Not answered yet"),
}
EARLIEST, LATEST = date(1900, 1, 1), date(2999, 12, 31)
USUAL_DAYS = 30
_Outcome = IswcRequest.Outcome


def midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time.min))


class Period(NamedTuple):
    """Whole days, in the site's time zone."""

    since: date
    until: date

    @classmethod
    def of(cls, since: date | None = None, until: date | None = None) -> "Period":
        for name, day in (("since", since), ("until", until)):
            if day and not EARLIEST <= day <= LATEST:
                raise Invalid(**{name: _("Give a day from 1900 to 2999.")})
        until = until or max(timezone.localdate(), since or EARLIEST)
        since = since or until - timedelta(USUAL_DAYS - 1)
        if until < since:
            raise Invalid(until=_("The period ends before it starts. Swap the two days."))
        return cls(since, until)

    @property
    def bounds(self) -> tuple[datetime, datetime]:
        return midnight(self.since), midnight(self.until + timedelta(1))

    def holds(self, name: str) -> Q:
        start, end = self.bounds
        return Q(**{f"{name}__gte": start, f"{name}__lt": end})


def requests_in(period: Period) -> QuerySet[IswcRequest]:
    rows = IswcRequest.objects.filter(period.holds("received_at"))
    return rows.exclude(outcome=_Outcome.PASSED_OVER)


def _answered_at() -> Coalesce:
    return Coalesce("answered_at", "submission__finished_at")


def with_timing(rows: QuerySet[Any], timing: str, society_id: int) -> QuerySet[Any]:
    """By the same measure as the report."""
    due = F("received_at") + timedelta(minutes=iswc_policy_of(society_id).target_minutes)
    rows = rows.exclude(outcome=_Outcome.PASSED_OVER).alias(told_at=_answered_at())
    is_open = Q(outcome__in=IswcRequest.UNANSWERED) | Q(told_at=None)
    if timing == UNANSWERED:
        return rows.filter(is_open)
    return rows.exclude(is_open).filter(
        Q(told_at__gt=due) if timing == LATE else Q(told_at__lte=due)
    )


@dataclass
class Report:
    period: Period
    target: timedelta
    # Each day's counts: requests by outcome and by timing, and ISWCs by origin.
    days: dict[date, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    rejections: Counter[tuple[str, str]] = field(default_factory=Counter)  # By outcome and edit.
    # By account, and then by outcome.
    resolutions: dict[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    waits: Counter[timedelta] = field(default_factory=Counter)

    def between(self, first: date, last: date) -> Counter[str]:
        counts = Counter[str]()
        for day, of_the_day in self.days.items():
            if first <= day <= last:
                counts.update(of_the_day)
        return counts

    @property
    def totals(self) -> Counter[str]:
        return self.between(*self.period)

    @property
    def longest_wait(self) -> timedelta | None:
        return max(self.waits, default=None)

    @property
    def median_wait(self) -> timedelta | None:
        left = self.waits.total() / 2
        for wait in sorted(self.waits):
            if (left := left - self.waits[wait]) <= 0:
                return wait
        return None


def report_for(society_id: int, period: Period) -> Report:
    """In the society's scope."""
    report = Report(period, timedelta(minutes=iswc_policy_of(society_id).target_minutes))
    columns = ("received_at", "told_at", "account", "kind", "outcome", "edit")
    groups = requests_in(period).annotate(told_at=_answered_at()).values_list(*columns)
    for received, told, account, kind, outcome, edit, count in groups.annotate(Count("pk")):
        day = report.days[timezone.localdate(received)]
        day[outcome] += count
        if told and outcome not in IswcRequest.UNANSWERED:
            report.waits[told - received] += count
            day[LATE if told - received > report.target else ON_TIME] += count
        else:
            day[UNANSWERED] += count
        if outcome in (_Outcome.TECHNICAL, _Outcome.BUSINESS):
            report.rejections[outcome, edit] += count
        if kind == IswcRequest.Kind.RESOLVE:
            report.resolutions[account][outcome] += count
    origins = {HERE: _by_day(allocations(), period), ELSEWHERE: _from_elsewhere(period)}
    for origin, counts in origins.items():
        for on, count in counts.items():
            report.days[on][origin] = count
    return report


def _by_day(rows: QuerySet[Any], period: Period) -> Counter[date]:
    counts = Counter[date]()
    moments = rows.filter(period.holds("created_at")).values_list("created_at")
    for at, count in moments.annotate(Count("pk")):  # A chunk's rows share one moment.
        counts[timezone.localdate(at)] += count
    return counts


def _from_elsewhere(period: Period) -> Counter[date]:
    """Counting in an index and taking a few away is quicker than asking about each Work."""
    if are_many(allocations()):
        return _by_day(numbered_works().filter(is_from_elsewhere()), period)
    ours = unscoped(NumberedWork).filter(pk__in=allocations().values("work"), iswc__isnull=False)
    return _by_day(numbered_works(), period) - _by_day(ours, period)
