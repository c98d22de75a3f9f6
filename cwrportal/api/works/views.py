"""A work is reached through the claims that the tenant may see, so one shape serves both kinds."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.shortcuts import get_list_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.paging import Page, page_of
from cwrportal.api.works.inputs import WorkQuery, claims_like
from cwrportal.api.works.outputs import WorkSerializer, WorkSummarySerializer
from cwrportal.web.claims import claims_by_work
from works.catalogue.versions import load_works
from works.registry import selectors
from works.registry.models import Claim, ClaimEvent
from works.tenants.models import Tenant


def _one_for_each_work(claims: QuerySet[Claim]) -> QuerySet[Claim]:
    """The earliest. Unlike DISTINCT, this lets the database stop once a page is full."""
    return claims.filter(~Exists(claims.filter(work=OuterRef("work"), pk__lt=OuterRef("pk"))))


def _as_seen_by(tenant: Tenant, claims: Sequence[Claim]) -> dict[str, Any]:
    first = claims[0]
    return {
        "id": first.work_id,
        "title": first.work.title if tenant.is_society else first.version.title,
        "society": first.account.society,
        "society_work_number": first.work.number,
        "iswc": first.work.iswc or "",
        "claims": claims,
    }


class Works(TokenView):
    @extend_schema(
        operation_id="list_works",
        summary="List registered works",
        tags=["Works"],
        parameters=[WorkQuery],
        responses={200: page_of(WorkSummarySerializer)} | refusals(400),
    )
    def get(self, request: Request) -> Response:
        """Oldest first. A work is listed if one of the claims that you may see meets every filter."""
        query = WorkQuery.read(request.query_params)
        page = Page(request, _one_for_each_work(claims_like(query)).only("work"), query, order="pk")
        claims = claims_by_work(claim.work_id for claim in page.rows)
        works = [_as_seen_by(self.membership.tenant, each) for each in claims.values() if each]
        return page.answer(WorkSummarySerializer(works, many=True, context=self.context).data)


class Work(TokenView):
    @extend_schema(
        operation_id="get_work",
        summary="Read a work",
        tags=["Works"],
        responses={200: WorkSerializer} | refusals(404),
    )
    def get(self, request: Request, id: int) -> Response:
        """Each claim's writers, chains of title, shares, territories and history."""
        history = Prefetch("events", ClaimEvent.objects.order_by("-pk"))
        claims = get_list_or_404(
            selectors.claims().prefetch_related(history).order_by("pk"), work=id
        )
        stated = load_works([claim.version for claim in claims])
        statements = {claim.pk: work for claim, work in zip(claims, stated, strict=True)}
        work = _as_seen_by(self.membership.tenant, claims)
        context = self.context | {"statements": statements}
        return Response(WorkSerializer(work, context=context).data)
