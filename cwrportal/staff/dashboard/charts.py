"""A chart is a table of figures. The page holds the table, and dashboard.js draws it."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from django_stubs_ext import StrOrPromise

from cwrportal.staff.dashboard.periods import Period, Span
from cwrportal.staff.figures import Figure, codes_of, count_of, statuses_in, transactions
from cwrportal.web.display.outcomes import Badge, badge_of_status
from ingest.uploads.intake import Intake


class Chart(NamedTuple):
    title: StrOrPromise
    row_heading: StrOrPromise
    series: list[Badge]
    rows: list[tuple[str, list[Figure]]]  # One figure for each series.
    is_stacked: bool = True

    @property
    def is_empty(self) -> bool:
        return not any(figure.number for row in self.rows for figure in row[1])


def outcomes_chart(intake: Intake, spans: Sequence[Span], period: Period) -> Chart:
    statuses, rows = statuses_in(intake), []
    for label, first, last in spans:
        counts = Counter[str]()
        for day, of_the_day in intake.by_day.items():
            if first <= day <= last:
                counts.update(of_the_day)
        figures = [
            Figure(
                count_of(each, counts),
                each.label,
                transactions(since=first, until=last, status=codes_of(each)),
            )
            for each in statuses
        ]
        rows.append((label, figures))
    series = [badge_of_status(each) for each in statuses]
    return Chart(period.chart_title, period.step, series, rows)
