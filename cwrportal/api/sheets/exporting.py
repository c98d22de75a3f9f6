"""The spreadsheets that the catalogue hands out."""

from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.parsers import BoundedJson
from cwrportal.api.sheets import shapes
from cwrportal.api.sheets.importing import tagged
from cwrportal.web import sheets
from ingest.formats.sheet.writing import SheetFormat
from ingest.sheets.exporting import start_export
from ingest.sheets.models import SheetExport
from works.catalogue.choosing import Choice

_STORED: dict[Any, Any] = {(200, "application/octet-stream"): OpenApiTypes.BINARY} | refusals()


@tagged
class Template(TokenView):
    @extend_schema(
        operation_id="download_import_template",
        summary="Download the template",
        parameters=[shapes.FormQuery],
        responses={
            (200, each.content_type.partition(";")[0]): OpenApiTypes.BINARY for each in SheetFormat
        }
        | refusals(),
    )
    def get(self, request: Request) -> FileResponse:
        """An empty sheet with headings that an import knows."""
        return sheets.template(shapes.FormQuery.read(request.query_params)["form"])


@tagged
class Marked(TokenView):
    @extend_schema(
        operation_id="download_marked_sheet",
        summary="The sheet with its errors marked",
        responses=_STORED,
    )
    def get(self, request: Request, id: int) -> FileResponse:
        """As xlsx. Corrected, it can be sent as it is. 404 if the preview has no error."""
        return sheets.marked_sheet(id)


@tagged
class Sheets(ActionView):
    parser_classes = [BoundedJson]

    @extend_schema(
        operation_id="create_sheet",
        summary="Export works as a spreadsheet",
        request=shapes.SheetChoiceSerializer,
        responses={202: shapes.SheetExportSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """With no choice, the whole catalogue. Poll `url` until the job is done, then fetch `file`."""
        given = self.body(shapes.SheetChoiceSerializer)
        format, words = given.pop("form"), given.pop("search", "")
        export = start_export(choice=Choice(q=words, **given), format=format, **self.acting)
        data = shapes.SheetExportSerializer(export, context=self.context).data
        return Response(data, 202, headers={"Location": data["url"]})


@tagged
class OneSheet(TokenView):
    @extend_schema(
        operation_id="get_sheet",
        summary="Follow an export",
        responses={200: shapes.SheetExportSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """It is kept for a week."""
        export = get_object_or_404(SheetExport.objects.select_related("job"), pk=id)
        return Response(shapes.SheetExportSerializer(export, context=self.context).data)


@tagged
class SheetFile(TokenView):
    @extend_schema(operation_id="download_sheet", summary="Download an export", responses=_STORED)
    def get(self, request: Request, id: int) -> FileResponse:
        """404 until its job is done."""
        return sheets.exported_sheet(id)
