from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.exceptions import PermissionDenied
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.paging import Page, page_of
from cwrportal.api.parsers import BoundedJson
from cwrportal.api.parties import inputs, outputs
from ingest.parties.receiving import receive_list, receive_rows, require_loader
from works.parties.models import PartyList
from works.parties.search import matching
from works.parties.selectors import list_in_use, parties_of

_TAGS = ["Interested parties"]


class StaffView(TokenView):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if not self.membership.tenant.is_society:
            raise PermissionDenied("A society's list is for its staff. Use a token of theirs.")


@extend_schema(tags=_TAGS)
class PartyLists(StaffView):
    parser_classes = [MultiPartParser, BoundedJson]

    @extend_schema(
        operation_id="list_party_lists",
        summary="List the loads",
        parameters=[inputs.PartyListQuery],
        responses={200: page_of(outputs.PartyListSummarySerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Newest first. The one in use is `current`."""
        query = inputs.PartyListQuery.read(request.query_params)
        loads = PartyList.objects.defer("problems")
        if "state" in query:
            loads = loads.filter(state__in=query["state"])
        page = Page(request, loads, query, order="-pk")
        return page.answer(
            outputs.PartyListSummarySerializer(page.rows, many=True, context=self.context).data
        )

    @extend_schema(
        operation_id="create_party_list",
        summary="Replace the list",
        request={
            "multipart/form-data": inputs.PartyFileSerializer,
            "application/json": inputs.PartyRowsSerializer,
        },
        responses={202: OpenApiResponse(outputs.PartyListSerializer, "The load is queued.")}
        | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """For a society's admins. It replaces the whole list, or is refused and changes nothing.

        Poll `url` until `state` is no longer `loading`.
        """
        require_loader(self.membership)  # Before the body is read.
        if request.content_type.startswith("application/json"):
            given = self.body(inputs.PartyRowsSerializer)
            load = receive_rows(**given, by=self.membership, at=timezone.now())
        else:
            given = self.body(inputs.PartyFileSerializer)
            load = receive_list(**given, by=self.membership, at=timezone.now())
        answer = outputs.PartyListSerializer(load, context=self.context).data
        return Response(answer, 202, headers={"Location": answer["url"]})


class OnePartyList(StaffView):
    @extend_schema(
        operation_id="get_party_list",
        summary="Follow a load",
        tags=_TAGS,
        responses={200: outputs.PartyListSerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        """Its progress, and the problems for which it was refused."""
        load = get_object_or_404(PartyList.objects.all(), pk=id)
        return Response(outputs.PartyListSerializer(load, context=self.context).data)


class Parties(StaffView):
    @extend_schema(
        operation_id="list_parties",
        summary="Search the list in use",
        tags=_TAGS,
        parameters=[inputs.PartyQuery],
        responses={200: page_of(outputs.PartySerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """In the order of their IPI name numbers."""
        query = inputs.PartyQuery.read(request.query_params)
        parties = parties_of(list_in_use(self.membership.tenant_id))
        if words := query.get("search"):
            parties = matching(parties, words)
        page = Page(request, parties, query, order="ipi_name_number")
        return page.answer(outputs.PartySerializer(page.rows, many=True).data)
