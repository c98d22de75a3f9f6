"""What the home page leads with."""

from collections.abc import Callable
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import ngettext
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


def _concern(count: int, words: Callable[[int], str], tone: str, url: str) -> Concern | None:
    figure = f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count)
    return Concern(figure, words(count), tone, url) if count else None


def _on_the_board(show: str, words: Callable[[int], str], tone: str) -> Concern | None:
    count = count_works(show, at=timezone.now(), most=MOST_COUNTED + 1)
    return _concern(count, words, tone, f"{reverse('portal:board')}?show={show}")


def concerns() -> list[Concern]:
    """Each is found through an index. Works changed since sent are not, so `changed` comes apart."""
    outdated = catalogue_works().exclude(outdated_by="").filter(chains_are_derived=False)
    found = [
        _on_the_board(
            Show.REJECTED, lambda n: ngettext("work rejected", "works rejected", n), "bad"
        ),
        _on_the_board(
            Show.IN_CONFLICT, lambda n: ngettext("work in conflict", "works in conflict", n), "warn"
        ),
        _on_the_board(
            Show.NO_ANSWER,
            lambda n: (
                ngettext(
                    "work unanswered for %(days)s days", "works unanswered for %(days)s days", n
                )
                % {"days": PATIENCE.days}
            ),
            "warn",
        ),
        _concern(
            open_offers()[: MOST_COUNTED + 1].count(),
            lambda n: ngettext("ISWC to decide on", "ISWCs to decide on", n),
            "busy",
            reverse("portal:iswc_offers"),
        ),
        _concern(
            outdated[: MOST_COUNTED + 1].count(),
            lambda n: ngettext(
                "work with chains of title to check", "works with chains of title to check", n
            ),
            "info",
            f"{reverse('portal:catalogue')}?show={InCatalogue.OUTDATED}",
        ),
    ]
    return [each for each in found if each]


@for_publishers
@require_safe
def changed(request: MemberRequest) -> HttpResponse:
    concern = _on_the_board(
        Show.CHANGED,
        lambda n: ngettext("work changed since sent", "works changed since sent", n),
        "info",
    )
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
