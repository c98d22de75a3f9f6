"""The status board, and ISWCs that wait for a decision."""

from collections.abc import Sequence
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.answers import shapes
from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.inputs import Input, narrowed
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.web.display.own_cases import open_case_by_claim
from ingest.uploads.models import TransactionResult
from works.standings import selectors
from works.standings.iswcs import decide_iswc
from works.standings.models import IswcOffer, Standing
from works.standings.selectors import Show

tagged = extend_schema(tags=["Status board"])
_ATTENTION = (Show.REJECTED, Show.IN_CONFLICT, Show.NO_ANSWER, Show.CHANGED)


def _described(view: TokenView, rows: Sequence[Any]) -> Any:
    results = TransactionResult.objects.filter(pk__in={row.result_id for row in rows} - {None})
    places = {pk: rest for pk, *rest in results.values_list("pk", "submission", "claim")}
    cases = open_case_by_claim(claim for _, claim in places.values() if claim)
    for row in rows:
        row.upload_id, claim = places.get(row.result_id, (None, None))
        row.conflict_id = cases.get(claim or 0)
    return shapes.StandingSerializer(rows, many=True, context=view.context).data


@tagged
class Standings(TokenView):
    @extend_schema(
        operation_id="list_standings",
        summary="List where works stand",
        parameters=[shapes.StandingQuery],
        responses={200: page_of(shapes.StandingSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """One for each work and society that was sent it or has answered for it. Newest first."""
        query = shapes.StandingQuery.read(request.query_params)
        rows = selectors.standings_like(
            show=query.get("show", ""),
            society_code=query.get("society", ""),
            query=query.get("search", ""),
            at=timezone.now(),
        )
        rows = narrowed(rows.select_related("work"), query, {"work": "work"})
        page = Page(request, rows, query, order="-pk")
        return page.answer(_described(self, page.rows))


@tagged
class OneStanding(TokenView):
    @extend_schema(
        operation_id="get_standing",
        summary="Where a work stands with a society",
        responses={200: shapes.StandingSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """With the society's messages, and the work that it conflicts with."""
        row = get_object_or_404(Standing.objects.select_related("work"), pk=id)
        return Response(_described(self, [row])[0])


@tagged
class Attention(TokenView):
    @extend_schema(
        operation_id="count_attention",
        summary="Count what needs attention",
        responses={200: shapes.AttentionSerializer} | refusals(400),
    )
    def get(self, request: Request) -> Response:
        """Works, each counted once however many societies it stands so with."""
        Input.read(request.query_params)
        now = timezone.now()
        counts = {show.value: selectors.count_works(show, at=now) for show in _ATTENTION}
        return Response(counts | {"iswc_offers": selectors.open_offers().count()})


@tagged
class Offers(TokenView):
    @extend_schema(
        operation_id="list_iswc_offers",
        summary="List ISWCs to decide on",
        parameters=[PageQuery],
        responses={200: page_of(shapes.IswcOfferSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Those that societies gave and that were not set. Oldest first."""
        query = PageQuery.read(request.query_params)
        page = Page(request, selectors.open_offers(), query, order="pk")
        return page.answer(shapes.IswcOfferSerializer(page.rows, many=True).data)


@tagged
class Decision(ActionView):
    @extend_schema(
        operation_id="decide_iswc_offer",
        summary="Take or decline an ISWC",
        request=shapes.IswcDecisionSerializer,
        responses={200: shapes.IswcOfferSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """Taken, it replaces the work's own. Declined, it is not offered for that work again."""
        offer = get_object_or_404(IswcOffer.objects.select_related("work"), pk=id)
        self.require_sender("decide on an ISWC")
        takes = self.body(shapes.IswcDecisionSerializer)["decision"] == "take"
        decide_iswc(offer=offer, takes=takes, **self.acting)
        return Response(shapes.IswcOfferSerializer(offer).data)
