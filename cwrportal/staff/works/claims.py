"""The claims on a work's page."""

from typing import NamedTuple

from django.db.models import Prefetch, prefetch_related_objects
from django.http import Http404

from cwrportal.web.claims import claims_by_work
from ingest.uploads.models import TransactionResult
from works.agreements.models import Agreement
from works.catalogue.versions import load_works
from works.domain import work as domain
from works.registry import selectors
from works.registry.models import Claim, ClaimEvent, Work
from works.registry.under_agreement import agreements_behind

_LATEST_TRANSACTIONS = 10


class ShownClaim(NamedTuple):
    claim: Claim
    events: list[ClaimEvent]  # Newest first.
    event: ClaimEvent  # The one whose version is shown.
    stated: domain.Work
    agreements: list[Agreement]


def shown_claims(work: Work, event_id: str | None) -> list[ShownClaim]:
    """The live ones first. The claim that had this event is shown as it then stood."""
    claims = sorted(claims_by_work([work.pk])[work.pk], key=lambda c: c.status in Claim.ENDED)
    histories = selectors.histories_of(claims)
    events = [next((e for e in each if str(e.pk) == event_id), each[0]) for each in histories]
    if event_id and all(str(event.pk) != event_id for event in events):
        raise Http404
    results = TransactionResult.objects.select_related("submission").order_by("-pk")
    latest = Prefetch("results", results[:_LATEST_TRANSACTIONS], to_attr="latest_results")
    prefetch_related_objects(claims, latest)
    stated = load_works([event.version for event in events])
    behind = agreements_behind(claims, stated)
    return list(map(ShownClaim, claims, histories, events, stated, behind))
