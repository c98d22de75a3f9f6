"""What the home page leads with."""

from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.web.tenancy import MemberRequest
from works.catalogue.choosing import Show as InCatalogue
from works.catalogue.locks import catalogue_of
from works.catalogue.selectors import catalogue_works
from works.standings.models import Standing
from works.standings.selectors import PATIENCE, Show, count_works, open_offers

MOST_COUNTED = 999


class Concern(NamedTuple):
    figure: str
    text: str
    tone: str
    url: str


def _concern(count: int, noun: str, text: str, tone: str, url: str) -> Concern | None:
    figure = f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count)
    return Concern(figure, f"{noun}{'s' * (count > 1)} {text}", tone, url) if count else None


def _on_the_board(show: str, text: str, tone: str) -> Concern | None:
    count = count_works(show, at=timezone.now(), most=MOST_COUNTED + 1)
    return _concern(count, "work", text, tone, f"{reverse('portal:board')}?show={show}")


def concerns() -> list[Concern]:
    """Each is found through an index. Works changed since sent are not, so `changed` comes apart."""
    outdated = catalogue_works().exclude(outdated_by="").filter(chains_are_derived=False)
    found = [
        _on_the_board(Show.REJECTED, "rejected", "bad"),
        _on_the_board(Show.IN_CONFLICT, "in conflict", "warn"),
        _on_the_board(Show.NO_ANSWER, f"unanswered for {PATIENCE.days} days", "warn"),
        _concern(
            open_offers()[: MOST_COUNTED + 1].count(),
            *("ISWC", "to decide on", "busy", reverse("portal:iswc_offers")),
        ),
        _concern(
            outdated[: MOST_COUNTED + 1].count(),
            *("work", "with chains of title to check", "info"),
            f"{reverse('portal:catalogue')}?show={InCatalogue.OUTDATED}",
        ),
    ]
    return [each for each in found if each]


@for_publishers
@require_safe
def changed(request: MemberRequest) -> HttpResponse:
    concern = _on_the_board(Show.CHANGED, "changed since sent", "info")
    return render(request, "portal/answers/concern.html", {"concern": concern})


class FirstSteps(NamedTuple):
    has_terms: bool
    has_works: bool
    has_sent: bool


def first_steps(publisher_id: int) -> FirstSteps | None:
    """None once a work has gone to a society."""
    own = catalogue_of(publisher_id).own_party
    steps = FirstSteps(
        has_terms=bool(own and (own.pr_society or own.mr_society)),
        has_works=catalogue_works().exists(),
        has_sent=Standing.objects.exists(),
    )
    return None if steps.has_sent else steps
