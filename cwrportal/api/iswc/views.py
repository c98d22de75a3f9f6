"""Getting ISWCs for the catalogue."""

from collections.abc import Sequence
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, download, refusals
from cwrportal.api.inputs import narrowed
from cwrportal.api.iswc import shapes
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.web.downloads import stored_file
from ingest.iswc_requests import selectors
from ingest.iswc_requests.importing import answer_imports, import_answers
from ingest.iswc_requests.ordering import order_iswcs
from works.catalogue.choosing import Choice
from works.catalogue.selectors import matching

tagged = extend_schema(tags=["Catalogue: ISWCs"])


def _described(view: TokenView, orders: Sequence[Any]) -> Any:
    counts = selectors.counts_of(orders)
    for order in orders:
        order.counts = counts[order.pk]
    return shapes.IswcOrderSerializer(orders, many=True, context=view.context).data


@tagged
class Lacking(TokenView):
    @extend_schema(
        operation_id="list_works_without_iswc",
        summary="List the works that lack an ISWC",
        parameters=[shapes.LackingQuery],
        responses={200: page_of(shapes.IswcProspectSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Each with whatever makes it not eligible."""
        query = shapes.LackingQuery.read(request.query_params)
        rows = selectors.works_lacking()
        if only := query.get("only"):
            rows = selectors.with_eligibility(only)
        page = Page(request, matching(rows, query.get("search", "")), query, order="pk")
        return page.answer(
            shapes.IswcProspectSerializer(selectors.prospects_of(page.rows), many=True).data
        )


@tagged
class Orders(ActionView):
    @extend_schema(
        operation_id="list_iswc_orders",
        summary="List your requests for ISWCs",
        parameters=[PageQuery],
        responses={200: page_of(shapes.IswcOrderSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first."""
        page = Page(request, selectors.orders(), PageQuery.read(request.query_params), order="-pk")
        return page.answer(_described(self, page.rows))

    @extend_schema(
        operation_id="create_iswc_order",
        summary="Ask for ISWCs",
        request=shapes.NewIswcOrderSerializer,
        responses={202: shapes.IswcOrderSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """A hosted society answers at once. For another, fetch `file_url` once the job is done."""
        self.require_sender("ask for ISWCs")
        given = self.body(shapes.NewIswcOrderSerializer)
        choice = Choice(
            work=given.pop("works", []),
            q=given.pop("search", ""),
            show=given.pop("show", ""),
            party=given.pop("party", None),
        )
        allocates = given.pop("kind") == "allocate"
        made = order_iswcs(choice=choice, allocates=allocates, **given, **self.acting)
        (order,) = _described(self, [made])
        return Response(order, 202, headers={"Location": order["url"]})


@tagged
class Order(TokenView):
    @extend_schema(
        operation_id="get_iswc_order",
        summary="Follow a request for ISWCs",
        responses={200: shapes.IswcOrderSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """With how many of its works are in each state."""
        return Response(*_described(self, [get_object_or_404(selectors.orders(), pk=id)]))


@tagged
class OrderedWorks(TokenView):
    @extend_schema(
        operation_id="list_iswc_order_works",
        summary="List a request's works",
        parameters=[shapes.OrderedWorkQuery],
        responses={200: page_of(shapes.OrderedWorkSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Each with its answer, or with why it was left out."""
        items = get_object_or_404(selectors.orders(), pk=id).items.select_related("work")
        query = shapes.OrderedWorkQuery.read(request.query_params)
        page = Page(request, narrowed(items, query, {"state": "state__in"}), query, order="pk")
        return page.answer(shapes.OrderedWorkSerializer(page.rows, many=True).data)


class OrderFile(TokenView):
    @download("Catalogue: ISWCs", "download_iswc_order", "Download a request for ISWCs")
    def get(self, request: Request, id: int) -> FileResponse:
        """Deliver it under the name that it comes with."""
        order = get_object_or_404(selectors.orders().exclude(sha256=""), pk=id)
        return stored_file(order.path, order.name)


@tagged
class Answers(TokenView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="import_iswc_answers",
        summary="Import an agency's answers",
        request=shapes.NewIswcAnswersSerializer,
        responses={202: shapes.IswcImportSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """An ISWC that differs from a work's own goes to `catalogue/iswc-offers/` for a decision."""
        self.require_sender("import files")
        given = self.body(shapes.NewIswcAnswersSerializer)
        job = import_answers(**given, by=self.membership, at=timezone.now())
        answer = shapes.IswcImportSerializer(job, context=self.context).data
        return Response(answer, 202, headers={"Location": answer["url"]})


@tagged
class Import(TokenView):
    @extend_schema(
        operation_id="get_iswc_import",
        summary="Follow an import of an agency's answers",
        responses={200: shapes.IswcImportSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """A file that cannot be read whole is `refused`, and changes nothing."""
        job = get_object_or_404(answer_imports(), pk=id)
        return Response(shapes.IswcImportSerializer(job, context=self.context).data)
