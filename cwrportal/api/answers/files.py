"""Importing an outside society's answers, or the works in a CWR file."""

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.answers import shapes
from cwrportal.api.base import TokenView, refusals
from cwrportal.api.inputs import narrowed
from cwrportal.api.paging import Page, page_of
from ingest.answers.models import FileImport
from ingest.answers.receiving import receive_answers, receive_works
from ingest.answers.selectors import file_imports, items_like

tagged = extend_schema(tags=["Imported files"])
_QUEUED = OpenApiResponse(shapes.FileImportSerializer, "It is queued.")


def _received(view: TokenView, imported: FileImport, status: int) -> Response:
    answer = shapes.FileImportSerializer(imported, context=view.context).data
    return Response(answer, status, headers={"Location": answer["url"]})


@tagged
class Answers(TokenView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="import_answers",
        summary="Import a society's answers",
        request=shapes.NewAnswersSerializer,
        responses={
            202: _QUEUED,
            200: OpenApiResponse(shapes.FileImportSerializer, "It was imported before."),
        }
        | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """From a society that is not hosted here. Poll `url` until `job.state` is `done`."""
        self.require_sender("import files")
        given = self.body(shapes.NewAnswersSerializer)
        imported, is_new = receive_answers(**given, by=self.membership, at=timezone.now())
        return _received(self, imported, 202 if is_new else 200)


@tagged
class Files(TokenView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="list_file_imports",
        summary="List imported files",
        parameters=[shapes.FileImportQuery],
        responses={200: page_of(shapes.FileImportSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Files of works and of answers, newest first."""
        query = shapes.FileImportQuery.read(request.query_params)
        page = Page(request, narrowed(file_imports(), query, {"kind": "kind"}), query, order="-pk")
        return page.answer(
            shapes.FileImportSerializer(page.rows, many=True, context=self.context).data
        )

    @extend_schema(
        operation_id="import_cwr_works",
        summary="Import the works in a CWR file",
        request=shapes.NewWorksFileSerializer,
        responses={202: _QUEUED} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Into the catalogue; no society sees it. Poll `url` until `job.state` is `done`."""
        self.require_sender("import files")
        given = self.body(shapes.NewWorksFileSerializer)
        return _received(self, receive_works(**given, by=self.membership, at=timezone.now()), 202)


@tagged
class OneFile(TokenView):
    @extend_schema(
        operation_id="get_file_import",
        summary="Follow an imported file",
        responses={200: shapes.FileImportSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Its counts are complete once its job is done."""
        imported = get_object_or_404(file_imports(), pk=id)
        return Response(shapes.FileImportSerializer(imported, context=self.context).data)


@tagged
class Items(TokenView):
    @extend_schema(
        operation_id="list_file_import_items",
        summary="What became of each item",
        parameters=[shapes.FileItemQuery],
        responses={200: page_of(shapes.FileItemSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """In the order of the file."""
        imported = get_object_or_404(FileImport.objects, pk=id)
        query = shapes.FileItemQuery.read(request.query_params)
        items = items_like(imported, fate=query.get("fate", ""), text=query.get("search", ""))
        page = Page(request, items, query, order="pk")
        return page.answer(shapes.FileItemSerializer(page.rows, many=True).data)
