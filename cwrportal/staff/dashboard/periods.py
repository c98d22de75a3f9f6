"""How far back the dashboard looks, and in what steps."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

from django.template.defaultfilters import date as written

_A_DAY = timedelta(days=1)


class Span(NamedTuple):
    label: str
    first: date
    last: date


class Period(NamedTuple):
    steps: int
    step: str
    start_of: Callable[[date], date]  # The first day of the step that holds a day.
    format: str

    @property
    def label(self) -> str:
        return f"{self.steps} {self.step}s"

    def spans(self, today: date) -> list[Span]:
        """Oldest first. The last ends today."""
        spans, last = [], today
        for _ in range(self.steps):
            first = self.start_of(last)
            spans.append(Span(written(first, self.format), first, last))
            last = first - _A_DAY
        return spans[::-1]


USUAL = "days"
PERIODS = {
    USUAL: Period(30, "day", lambda day: day, "j M"),
    "weeks": Period(13, "week", lambda day: day - day.weekday() * _A_DAY, "j M"),
    "months": Period(12, "month", lambda day: day.replace(day=1), "M Y"),
}
