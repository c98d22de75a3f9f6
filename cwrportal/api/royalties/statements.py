"""Loading and removing statements, and matching what they pay for."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.royalties import shapes
from cwrportal.api.royalties.shapes import RoyaltyStatementSerializer as Shape
from ingest.statements.receiving import receive_statement, remove_statement, share_again
from works.catalogue.selectors import catalogue_works
from works.royalties.models import PaidWork
from works.royalties.selectors import listed_statements
from works.royalties.services import choose_work
from works.tenants.errors import Invalid

tagged = extend_schema(tags=["Royalties"])


def _described(view: TokenView, pk: int) -> Any:
    return Shape(get_object_or_404(listed_statements(), pk=pk), context=view.context).data


@tagged
class Statements(TokenView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="list_statements",
        summary="List royalty statements",
        parameters=[PageQuery],
        responses={200: page_of(Shape)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first. A society sees none."""
        page = Page(request, listed_statements(), PageQuery.read(request.query_params), order="-pk")
        return page.answer(Shape(page.rows, many=True, context=self.context).data)

    @extend_schema(
        operation_id="create_statement",
        summary="Load a royalty statement",
        request=shapes.NewStatementSerializer,
        responses={
            202: OpenApiResponse(Shape, "It is queued."),
            200: OpenApiResponse(Shape, "You have these bytes already."),
        }
        | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Then poll `url` until `state` is `ready` or `refused`."""
        self.require_sender("load statements")
        given = self.body(shapes.NewStatementSerializer)
        row, is_new = receive_statement(**given, by=self.membership, at=timezone.now())
        statement = _described(self, row.pk)
        return Response(statement, 202 if is_new else 200, headers={"Location": statement["url"]})


@tagged
class Statement(TokenView):
    @extend_schema(
        operation_id="get_statement",
        summary="Read a statement's totals",
        responses={200: Shape} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        return Response(_described(self, id))

    @extend_schema(
        operation_id="remove_statement",
        summary="Remove a statement",
        responses={204: None} | refusals(403),
    )
    def delete(self, request: Request, id: int) -> Response:
        """Its file and lines are deleted. The works that you chose for them are remembered."""
        remove_statement(
            statement=get_object_or_404(listed_statements(), pk=id), by=self.membership
        )
        return Response(status=204)


@tagged
class Sharing(TokenView):
    @extend_schema(
        operation_id="share_statement",
        summary="Work a statement out again",
        request=None,
        responses={202: Shape} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """Matches and writers' shares then follow your works and agreements as they are now."""
        share_again(statement=get_object_or_404(listed_statements(), pk=id), by=self.membership)
        return Response(_described(self, id), 202)


@tagged
class Match(TokenView):
    @extend_schema(
        operation_id="match_paid_work",
        summary="Say which work a payment is for",
        request=shapes.MatchSerializer,
        responses={200: shapes.PaidWorkSerializer} | refusals(403),
    )
    def post(self, request: Request, id: int) -> Response:
        """It holds for every statement, past and to come."""
        paid = get_object_or_404(PaidWork.objects, pk=id)
        self.require_sender("match payments")
        given, work = self.body(shapes.MatchSerializer), None
        if "work" in given and not (work := catalogue_works().filter(pk=given["work"]).first()):
            raise Invalid(work="No work of your catalogue has this id. Find it at catalogue/.")
        choose_work(paid=paid, work=work, by=self.membership)
        return Response(shapes.PaidWorkSerializer(paid).data)
