from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.conflicts.inputs import ConflictQuery, conflicts_like
from cwrportal.api.conflicts.outputs import (
    ConflictSerializer,
    ConflictSummarySerializer,
    publishers_by_case,
)
from cwrportal.api.paging import Page, page_of
from works.conflicts import models
from works.conflicts.selectors import conflicts

TAGS = ["Conflicts"]


def the_case(pk: int) -> models.Conflict:
    return get_object_or_404(conflicts(), pk=pk)


def described(view: TokenView, pk: int) -> Response:
    case = the_case(pk)
    context = view.context | {"publishers": publishers_by_case([case])}
    return Response(ConflictSerializer(case, context=context).data)


class Conflicts(TokenView):
    @extend_schema(
        operation_id="list_conflicts",
        summary="List conflicts",
        tags=TAGS,
        parameters=[ConflictQuery],
        responses={200: page_of(ConflictSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first, open and closed: a society's own, or those that a publisher is part of."""
        query = ConflictQuery.read(request.query_params)
        page = Page(request, conflicts_like(query), query, order="-pk")
        context = self.context | {"publishers": publishers_by_case(page.rows)}
        return page.answer(ConflictSummarySerializer(page.rows, many=True, context=context).data)


class Conflict(TokenView):
    @extend_schema(
        operation_id="get_conflict",
        summary="Read a conflict",
        tags=TAGS,
        responses={200: ConflictSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Its sides, the figures by region and right, and the ruling that closed it."""
        return described(self, id)
