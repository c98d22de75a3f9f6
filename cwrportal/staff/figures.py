"""Figures, each with the address of the list that has just that many rows."""

from typing import NamedTuple
from urllib.parse import urlencode

from django.template.defaultfilters import pluralize
from django.urls import reverse

from cwrportal.web.display.outcomes import badge_of_status
from ingest.uploads.intake import Intake
from works.domain.statuses import Status

_USUAL = (Status.REGISTERED, Status.REGISTERED_WITH_CHANGES, Status.HELD, Status.REJECTED)


class Figure(NamedTuple):
    number: int
    label: str
    url: str
    tone: str = ""


def listed(route: str, **filters: object) -> str:
    return f"{reverse(route)}?{urlencode(filters)}" if filters else reverse(route)


def transactions(**filters: object) -> str:
    return listed("admin:ingest_transactionresult_changelist", **filters)


def statuses_in(intake: Intake) -> list[Status]:
    """Good news first. The rarer ones are left out unless some transaction has them."""
    return [each for each in reversed(Status) if each in _USUAL or intake.statuses[each]]


def totals_of(intake: Intake, **filters: object) -> list[Figure]:
    filters |= {"since": intake.since}
    files, answered = (
        listed("admin:ingest_submission_changelist", **filters),
        intake.statuses.total(),
    )
    figures = [
        Figure(intake.files, f"file{pluralize(intake.files)} received", files),
        Figure(answered, f"transaction{pluralize(answered)} answered", transactions(**filters)),
    ]
    for status in statuses_in(intake):
        number, url = intake.statuses[status], transactions(**filters, status=status)
        tone = badge_of_status(status).tone if number else ""
        figures.append(Figure(number, status.label.lower(), url, tone))
    return figures
