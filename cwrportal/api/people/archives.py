from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.inputs import Input
from cwrportal.api.jobs import JobSerializer
from cwrportal.api.outputs import Link
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.web.people.archives import archive_file
from ingest.archives.services import archives, start_archive

_TAGS = ["Your data"]


class ArchiveSerializer(JobSerializer):
    url = Link("api:archive")
    file_url = Link("api:archive_file", help_text="A zip file, once `state` is `done`.")
    created_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)


@extend_schema(tags=_TAGS)
class Archives(TokenView):
    @extend_schema(
        operation_id="list_archives",
        summary="List the exports of all data",
        parameters=[PageQuery],
        responses={200: page_of(ArchiveSerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """For admins. The latest three are kept, for seven days."""
        rows = archives(self.membership, timezone.now())
        page = Page(request, rows, PageQuery.read(request.query_params), order="-pk")
        return page.answer(ArchiveSerializer(page.rows, many=True, context=self.context).data)

    @extend_schema(
        operation_id="create_archive",
        summary="Export all data",
        request=None,
        responses={202: ArchiveSerializer} | refusals(400, 403),
    )
    def post(self, request: Request) -> Response:
        """For admins. Poll `url` until it has ended. While one runs, asking again gives that one."""
        Input.read(request.query_params)
        answer = ArchiveSerializer(start_archive(by=self.membership), context=self.context).data
        return Response(answer, 202, headers={"Location": answer["url"]})


class Archive(TokenView):
    @extend_schema(
        operation_id="get_archive",
        summary="Follow an export of all data",
        tags=_TAGS,
        responses={200: ArchiveSerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        """For admins."""
        archive = get_object_or_404(archives(self.membership, timezone.now()), pk=id)
        return Response(ArchiveSerializer(archive, context=self.context).data)


class ArchiveFile(TokenView):
    @extend_schema(
        operation_id="download_archive",
        summary="Download an export of all data",
        tags=_TAGS,
        responses={(200, "application/zip"): OpenApiTypes.BINARY} | refusals(403),
    )
    def get(self, request: Request, id: int) -> StreamingHttpResponse:
        """For admins. A file of JSON lines for each table, and the stored files. 404 until done."""
        return archive_file(self.membership, id)
