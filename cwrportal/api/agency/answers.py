"""What was asked of the agency, the ISWCs that it knows, and its cases."""

from typing import Any

from django.http import HttpRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.agency import shapes
from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.inputs import narrowed
from cwrportal.api.paging import Page, page_of
from ingest.formats.iswc.schema import SCHEMA
from ingest.iswc.models import IswcRequest
from ingest.iswc.reports import EARLIEST, LATEST, Period
from works.db.planner import by_id
from works.iswc import numbered
from works.iswc.selectors import iswc_cases, work_with
from works.registration.agency.cases import decide_case, prefer_iswc
from works.registry.models import Work

TAGS = ["ISWC agency"]


def _period(query: dict[str, Any]) -> Period:
    return Period.of(query.get("since", EARLIEST), query.get("until", LATEST))


@require_safe
def schema(request: HttpRequest) -> JsonResponse:
    """It needs no token, so that a file's `$schema` can point here."""
    return JsonResponse(SCHEMA, json_dumps_params={"indent": 2})


class Requests(TokenView):
    @extend_schema(
        operation_id="list_iswc_requests",
        summary="List requests for ISWCs",
        tags=TAGS,
        parameters=[shapes.IswcRequestQuery],
        responses={200: page_of(shapes.IswcRequestSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Oldest first, each with what it was told. A publisher sees its own."""
        query = shapes.IswcRequestQuery.read(request.query_params)
        rows = IswcRequest.objects.select_related("account__society", "account__publisher")
        if query.keys() & {"since", "until"}:
            rows = rows.filter(_period(query).holds("received_at"))
        lookups = {"upload": "submission", "kind": "kind__in", "outcome": "outcome__in"}
        page = Page(request, narrowed(rows, query, lookups), query, order="pk")
        return page.answer(
            shapes.IswcRequestSerializer(page.rows, many=True, context=self.context).data
        )


class Iswcs(TokenView):
    @extend_schema(
        operation_id="list_iswcs",
        summary="List the society's ISWCs",
        tags=TAGS,
        parameters=[shapes.IswcQuery],
        responses={200: page_of(shapes.IswcSerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Every registered work that has one, whoever asked for it, with its metadata."""
        self.require_staff("list the society's ISWCs")
        query, rows = shapes.IswcQuery.read(request.query_params), numbered.numbered_works()
        if query.keys() & {"since", "until", "origin"}:
            rows = numbered.numbered_between(*_period(query).bounds, query.get("origin", ""))
        if "iswc" in query:
            work = work_with(self.membership.tenant_id, query["iswc"])
            rows = rows.filter(pk=work.pk) if work else rows.none()
        page = Page(request, by_id(rows), query, order="pk")
        return page.answer(shapes.IswcSerializer(numbered.with_metadata(page.rows), many=True).data)


class Preference(ActionView):
    @extend_schema(
        operation_id="prefer_iswc",
        summary="Prefer another of a work's ISWCs",
        tags=TAGS,
        request=shapes.PreferredIswcSerializer,
        responses={200: shapes.IswcSerializer} | refusals(403),
    )
    def post(self, request: Request, id: int) -> Response:
        """The one that was preferred goes on resolving."""
        work = get_object_or_404(Work.objects, pk=id)
        self.require_decider()
        prefer_iswc(work=work, **self.body(shapes.PreferredIswcSerializer), **self.acting)
        return Response(shapes.IswcSerializer(*numbered.with_metadata([work])).data)


def _described(view: TokenView, pk: int) -> Response:
    case: Any = get_object_or_404(iswc_cases(), pk=pk)
    case.works = numbered.with_metadata(numbered.works_in_question(case))
    return Response(shapes.IswcCaseSerializer(case, context=view.context).data)


class Cases(TokenView):
    @extend_schema(
        operation_id="list_iswc_cases",
        summary="List ISWC cases",
        tags=TAGS,
        parameters=[shapes.IswcCaseQuery],
        responses={200: page_of(shapes.IswcCaseSummarySerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Oldest first."""
        self.require_staff("list ISWC cases")
        query = shapes.IswcCaseQuery.read(request.query_params)
        rows = iswc_cases().filter(closed_at__isnull=query["state"] == "open")
        page = Page(request, rows, query, order="pk")
        return page.answer(
            shapes.IswcCaseSummarySerializer(page.rows, many=True, context=self.context).data
        )


class Case(TokenView):
    @extend_schema(
        operation_id="get_iswc_case",
        summary="Read an ISWC case",
        tags=TAGS,
        responses={200: shapes.IswcCaseSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """With the works that it could be."""
        return _described(self, id)


class Decision(ActionView):
    @extend_schema(
        operation_id="decide_iswc_case",
        summary="Decide an ISWC case",
        tags=TAGS,
        request=shapes.IswcCaseDecisionSerializer,
        responses={200: shapes.IswcCaseSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """A request that was held gets its answer in a later acknowledgement."""
        case = get_object_or_404(iswc_cases(), pk=id)
        self.require_decider()
        decide_case(case=case, **self.body(shapes.IswcCaseDecisionSerializer), **self.acting)
        return _described(self, id)
