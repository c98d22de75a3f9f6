from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.duplicates.inputs import DuplicateQuery, duplicates_like
from cwrportal.api.duplicates.outputs import DuplicateSerializer, DuplicateSummarySerializer
from cwrportal.api.paging import RankedPage, page_of
from cwrportal.api.regroupings.inputs import StaffReasonSerializer
from works.registration.regrouping import mark_different, merge_duplicate
from works.registry.selectors import duplicates

_TAGS = ["Duplicates"]


def _described(view: TokenView, pk: int) -> Response:
    pair = get_object_or_404(duplicates(), pk=pk)
    return Response(DuplicateSerializer(pair, context=view.context).data)


class Duplicates(TokenView):
    @extend_schema(
        operation_id="list_duplicates",
        summary="List possible duplicates",
        tags=_TAGS,
        parameters=[DuplicateQuery],
        responses={200: page_of(DuplicateSummarySerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """The likeliest first. Only those that are open, unless you ask for another `state`."""
        self.require_staff("list possible duplicates")
        query = DuplicateQuery.read(request.query_params)
        page = RankedPage(request, duplicates_like(query), query, order="score")
        return page.answer(
            DuplicateSummarySerializer(page.rows, many=True, context=self.context).data
        )


class Duplicate(TokenView):
    @extend_schema(
        operation_id="get_duplicate",
        summary="Read a possible duplicate",
        tags=_TAGS,
        responses={200: DuplicateSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Both works in full. One that has been merged has no claims left."""
        return _described(self, id)


def _action(operation: str, summary: str) -> Any:
    return extend_schema(
        operation_id=operation,
        summary=summary,
        tags=_TAGS,
        request=StaffReasonSerializer,
        responses={200: DuplicateSerializer} | refusals(403, 409),
    )


class Merge(ActionView):
    @_action("merge_duplicate", "Merge them")
    def post(self, request: Request, id: int) -> Response:
        """The older work survives. If the claims overlap, a conflict opens."""
        pair = get_object_or_404(duplicates(), pk=id)
        self.require_decider()
        merge_duplicate(duplicate=pair, **self.body(StaffReasonSerializer), **self.acting)
        return _described(self, id)


class Different(ActionView):
    @_action("mark_duplicate_different", "Mark them as different")
    def post(self, request: Request, id: int) -> Response:
        """The pair is never asked about again."""
        pair = get_object_or_404(duplicates(), pk=id)
        self.require_decider()
        mark_different(duplicate=pair, **self.body(StaffReasonSerializer), by=self.membership)
        return _described(self, id)
