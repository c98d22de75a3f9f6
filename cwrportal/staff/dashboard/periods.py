"""How far back the dashboard looks, and in what steps."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from works.local import writing

_A_DAY = timedelta(days=1)


class Span(NamedTuple):
    label: str
    first: date
    last: date


class Period(NamedTuple):
    label: StrOrPromise
    steps: int
    step: StrOrPromise
    chart_title: StrOrPromise
    start_of: Callable[[date], date]  # The first day of the step that holds a day.
    write: Callable[[date], str] = writing.short_day

    def spans(self, today: date) -> list[Span]:
        """Oldest first. The last ends today."""
        spans: list[Span] = []
        last = today
        while len(spans) < self.steps:
            first = self.start_of(last)
            spans.append(Span(self.write(first), first, last))
            last = first - _A_DAY
        return spans[::-1]


USUAL = "days"
PERIODS = {
    USUAL: Period(_("30 days"), 30, _("Day"), _("Transactions by day received"), lambda day: day),
    "weeks": Period(
        _("13 weeks"),
        13,
        _("Week"),
        _("Transactions by week received"),
        lambda day: day - day.weekday() * _A_DAY,
    ),
    "months": Period(
        _("12 months"),
        12,
        _("Month"),
        _("Transactions by month received"),
        lambda day: day.replace(day=1),
        writing.month,
    ),
}
