"""Figures, each with the address of the list that has just that many rows."""

from typing import NamedTuple
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from cwrportal.web.display.outcomes import badge_of_status
from ingest.uploads.intake import Intake, Statuses
from works.domain.statuses import Status

_USUAL = (Status.REGISTERED, Status.REGISTERED_WITH_CHANGES, Status.HELD, Status.REJECTED)
# What CWR 3.0 words differently is counted with the status of 2.x.
COUNTED_WITH = {
    Status.REGISTERED: (Status.PAYABLE,),
    Status.REGISTERED_WITH_CHANGES: (Status.PAYABLE_WITH_CHANGES,),
    Status.REJECTED: (Status.NO_AGREEMENT_NUMBER, Status.WRONG_AGREEMENT_NUMBER),
}


def codes_of(status: Status) -> str:
    """As the list of transactions takes them."""
    return ",".join((status, *COUNTED_WITH.get(status, ())))


def count_of(status: Status, counts: Statuses) -> int:
    return sum(counts[each] for each in codes_of(status).split(","))


class Figure(NamedTuple):
    number: int
    label: StrOrPromise
    url: str
    tone: str = ""


def listed(route: str, **filters: object) -> str:
    return f"{reverse(route)}?{urlencode(filters)}" if filters else reverse(route)


def transactions(**filters: object) -> str:
    return listed("admin:ingest_transactionresult_changelist", **filters)


def statuses_in(intake: Intake) -> list[Status]:
    """Good news first. The rarer ones are left out unless some transaction has them."""
    apart = [
        each for each in reversed(Status) if not any(each in of for of in COUNTED_WITH.values())
    ]
    return [each for each in apart if each in _USUAL or intake.statuses[each]]


def totals_of(intake: Intake, **filters: object) -> list[Figure]:
    filters |= {"since": intake.since}
    files, answered = (
        listed("admin:ingest_submission_changelist", **filters),
        intake.statuses.total(),
    )
    figures = [
        Figure(intake.files, ngettext("file received", "files received", intake.files), files),
        Figure(
            answered,
            ngettext("transaction answered", "transactions answered", answered),
            transactions(**filters),
        ),
    ]
    for status in statuses_in(intake):
        number = count_of(status, intake.statuses)
        url = transactions(**filters, status=codes_of(status))
        tone = badge_of_status(status).tone if number else ""
        figures.append(Figure(number, status.label.lower(), url, tone))
    return figures
