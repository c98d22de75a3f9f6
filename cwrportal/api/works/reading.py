"""Finding a work for a token, and describing it with the claims that the token may see."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Prefetch, prefetch_related_objects
from django.http import Http404
from django.shortcuts import get_object_or_404
from django_scopes import scopes_disabled

from cwrportal.api.base import TokenView
from cwrportal.api.works.outputs import WorkSerializer
from cwrportal.web.claims import claims_by_work
from works.catalogue.versions import load_works
from works.registry.models import Claim, ClaimEvent, Work
from works.registry.selectors import former_numbers, work_numbered


def surviving_work(pk: int) -> Work:
    """That work, or the one that absorbed it. A 404 unless the tenant may see a claim on it."""
    with scopes_disabled():
        work = get_object_or_404(Work.objects.all(), pk=pk)
        if work.merged_into_id:
            work = work_numbered(work.society_id, work.number) or work
    if not (claims_by_work([work.pk])[work.pk] or Work.objects.filter(pk=work.pk).exists()):
        raise Http404
    return work


def as_seen_by(view: TokenView, work: Work, claims: Sequence[Claim]) -> dict[str, Any]:
    tenant = view.membership.tenant
    return {
        "id": work.pk,
        "title": work.title if tenant.is_society else claims[0].version.title,
        "society": tenant if tenant.is_society else claims[0].account.society,
        "society_work_number": work.number,
        "iswc": work.iswc or "",
        "claims": claims,
    }


def context_for(view: TokenView, claims: Sequence[Claim]) -> dict[str, Any]:
    """Loads what it takes to describe these claims in full."""
    prefetch_related_objects(claims, Prefetch("events", ClaimEvent.objects.order_by("-pk")))
    stated = load_works([claim.version for claim in claims])
    statements = {claim.pk: work for claim, work in zip(claims, stated, strict=True)}
    return view.context | {"statements": statements}


def in_full(view: TokenView, work: Work) -> Any:
    claims = claims_by_work([work.pk])[work.pk]
    with scopes_disabled():  # A publisher may know its work by one of these.
        former = {"former_society_work_numbers": former_numbers(work)}
    seen = as_seen_by(view, work, claims) | former
    return WorkSerializer(seen, context=context_for(view, claims)).data
