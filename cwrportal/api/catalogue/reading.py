"""Reading the catalogue."""

from collections.abc import Sequence
from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.catalogue import shapes
from cwrportal.api.inputs import Input, one_of
from cwrportal.api.outputs import Output
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.stated import schema_of
from cwrportal.web.display.revisions import steps_of
from cwrportal.web.downloads import catalogue_list
from ingest.catalogue.lists import LISTS
from ingest.formats.json.values import to_json
from ingest.formats.sheet.writing import SheetFormat
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import catalogue_works, current_works, matching
from works.domain.work import Recording

tagged = extend_schema(tags=["Catalogue"])


def described(view: TokenView, rows: Sequence[Any], *, full: bool = True) -> Any:
    if full:
        for row, work in zip(rows, current_works(rows), strict=True):
            row.work = work
    return shapes.CatalogueWorkSerializer(rows, many=True, context=view.context).data


@tagged
class History(TokenView):
    @extend_schema(
        operation_id="list_catalogue_work_revisions",
        summary="A work's history",
        parameters=[PageQuery],
        responses={200: page_of(shapes.WorkRevisionSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Newest first. `catalogue/{id}/?revision=` gives the work as it then was."""
        rows = get_object_or_404(CatalogueWork.objects, pk=id).history.select_related("by")
        page = Page(request, rows, PageQuery.read(request.query_params), order="-number")
        return page.answer(shapes.WorkRevisionSerializer(steps_of(page.rows), many=True).data)


@extend_schema_field(schema_of(Recording))
class RecordingField(serializers.ReadOnlyField):
    def to_representation(self, value: Recording) -> Any:
        return to_json(value)


class CatalogueRecordingSerializer(Output):
    work_id = serializers.IntegerField(source="row.pk")
    submitter_work_number = serializers.CharField(source="row.number")
    work_title = serializers.CharField(source="row.title")
    recording = RecordingField()


@tagged
class Recordings(TokenView):
    @extend_schema(
        operation_id="list_catalogue_recordings",
        summary="List recordings",
        parameters=[shapes.SearchQuery],
        responses={200: page_of(CatalogueRecordingSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """A page holds all the recordings of up to `limit` works. They are written with the work."""
        query = shapes.SearchQuery.read(request.query_params)
        rows = matching(catalogue_works().filter(has_recordings=True), query.get("search", ""))
        page = Page(request, rows, query, order="pk")
        works = zip(page.rows, current_works(page.rows), strict=True)
        found = [{"row": row, "recording": each} for row, work in works for each in work.recordings]
        return page.answer(CatalogueRecordingSerializer(found, many=True).data)


class TableQuery(Input):
    table = one_of(LISTS)
    form = one_of(SheetFormat, default="xlsx")


@tagged
class Table(TokenView):
    @extend_schema(
        operation_id="download_catalogue_table",
        summary="Download writers, publishers or recordings",
        parameters=[TableQuery],
        responses={
            (200, each.content_type.partition(";")[0]): OpenApiTypes.BINARY for each in SheetFormat
        }
        | refusals(),
    )
    def get(self, request: Request) -> FileResponse:
        """As a spreadsheet."""
        query = TableQuery.read(request.query_params)
        return catalogue_list(query["table"], query["form"])
