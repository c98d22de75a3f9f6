"""What the home page leads with."""

from collections.abc import Callable
from typing import NamedTuple

from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.web.tenancy import MemberRequest
from ingest.sending.models import Export, ExportItem, Recipient
from works.catalogue.choosing import Show as InCatalogue
from works.catalogue.locks import catalogue_of
from works.catalogue.selectors import catalogue_works
from works.standings.models import Standing
from works.standings.selectors import PATIENCE, Show, count_works, open_offers
from works.tenants.models import Account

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


def _left_out_of(export: Export) -> Concern | None:
    items = export.items.filter(outcome=ExportItem.Outcome.LEFT_OUT, work__is_removed=False)
    return _concern(
        items[: MOST_COUNTED + 1].count(),
        lambda n: (
            ngettext("work left out for %(society)s", "works left out for %(society)s", n)
            % {"society": export.recipient}
        ),
        "bad",
        reverse("portal:dispatch", args=[export.dispatch_id]),
    )


def to_correct() -> list[Concern]:
    """What societies rejected, and what the latest check for each kept from going to it."""
    checks = Export.objects.filter(
        recipient__kind=Recipient.Kind.SOCIETY,
        recipient__is_removed=False,
        dispatch__retraction_reason="",
    )
    latest = checks.values("recipient").annotate(last=Max("pk")).values("last")
    exports = (
        Export.objects.filter(pk__in=latest).select_related("recipient").order_by("recipient__name")
    )
    found = [
        _on_the_board(
            Show.REJECTED, lambda n: ngettext("work rejected", "works rejected", n), "bad"
        ),
        *(_left_out_of(each) for each in exports if each.left_out),
    ]
    return [each for each in found if each]


def concerns() -> list[Concern]:
    """Each is found through an index, and counting stops early."""
    outdated = catalogue_works().exclude(outdated_by="").filter(chains_are_derived=False)
    found = [
        *to_correct(),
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
    awaited: list[str]  # The societies that have yet to approve the publisher.


def first_steps(publisher_id: int) -> FirstSteps | None:
    """None once a work has gone to a society."""
    if Standing.objects.exists():
        return None
    own = catalogue_of(publisher_id).own_party
    pending = Account.objects.filter(standing=Account.Standing.PENDING).order_by("society__name")
    return FirstSteps(
        has_terms=bool(own and (own.pr_society or own.mr_society)),
        has_works=catalogue_works().exists(),
        awaited=list(pending.values_list("society__name", flat=True)),
    )
