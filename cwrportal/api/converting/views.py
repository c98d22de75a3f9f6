from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from cwrportal.api.base import IgnoreAccept, TokenView, download, refusals
from cwrportal.api.converting import shapes
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.web import downloads
from ingest.conversions.selectors import conversions, finished_conversions
from ingest.conversions.services import convert_file
from ingest.formats.json.schema import file_schema


@extend_schema(tags=["Conversions"])
class Conversions(TokenView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="list_conversions",
        summary="List conversions",
        parameters=[PageQuery],
        responses={200: page_of(shapes.ConversionSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """A publisher's own that have not expired, newest first."""
        page = Page(request, conversions(), PageQuery.read(request.query_params), order="-pk")
        return page.answer(
            shapes.ConversionSummarySerializer(page.rows, many=True, context=self.context).data
        )

    @extend_schema(
        operation_id="create_conversion",
        summary="Convert a file",
        request=shapes.NewConversionSerializer,
        responses={202: shapes.ConversionSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """For a publisher's admins and editors. Then poll `url` until its `job` has ended."""
        self.require_sender("convert files")
        started = convert_file(**self.body(shapes.NewConversionSerializer), by=self.membership)
        answer = shapes.ConversionSerializer(started, context=self.context).data
        return Response(answer, 202, headers={"Location": answer["url"]})


class Conversion(TokenView):
    @extend_schema(
        operation_id="get_conversion",
        summary="Follow a conversion",
        tags=["Conversions"],
        responses={200: shapes.ConversionSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Its progress, and then what it lost, derived or left out."""
        conversion = get_object_or_404(conversions(), pk=id)
        return Response(shapes.ConversionSerializer(conversion, context=self.context).data)


class Result(TokenView):
    @download("Conversions", "download_conversion", "Download a converted file")
    def get(self, request: Request, id: int) -> FileResponse:
        """It is not found until the conversion's job is done."""
        result = get_object_or_404(finished_conversions(), pk=id).result
        return downloads.stored_file(result.path, result.name)


class Notes(TokenView):
    @download("Conversions", "download_conversion_notes", "Download a conversion's notes")
    def get(self, request: Request, id: int) -> FileResponse:
        """CSV, with a row for each loss and each derived share."""
        return downloads.conversion_notes(get_object_or_404(finished_conversions(), pk=id))


class Schema(APIView):
    permission_classes = []
    content_negotiation_class = IgnoreAccept
    http_method_names = ["get", "head"]

    @extend_schema(
        operation_id="get_works_schema",
        summary="The JSON Schema of a file of works",
        tags=["Conversions"],
        auth=[],
        responses={200: OpenApiTypes.OBJECT},
    )
    def get(self, request: Request) -> Response:
        """It needs no token, so that a file's `$schema` can name it."""
        return Response(file_schema())
