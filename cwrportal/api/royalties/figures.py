"""Statements added up, their lines, what is to be done, and spreadsheets of them."""

from django.db.models import prefetch_related_objects
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.paging import CountedPage, Page, page_of
from cwrportal.api.royalties import shapes
from cwrportal.api.royalties.statements import tagged
from cwrportal.web.downloads import stored_file
from ingest.jobs.models import Job
from ingest.statements.sheets import Content, Sheet, path_of, sheet_jobs, start_sheet
from works.royalties.reconciling import findings, tasks_of
from works.royalties.selectors import grouped, labelled, lines_in
from works.tenants.errors import AlreadyDecided, Invalid


@tagged
class Totals(TokenView):
    @extend_schema(
        operation_id="list_royalty_totals",
        summary="Total by work, writer, right, usage, territory or period",
        parameters=[shapes.TotalsQuery],
        responses={200: page_of(shapes.RoyaltyTotalSerializer)} | refusals(404),
    )
    def get(self, request: Request) -> Response:
        """Largest first. They add up to the statements' `amount`."""
        query = shapes.TotalsQuery.read(request.query_params)
        scope = shapes.scope_in(query)
        page = CountedPage(request, grouped(scope, query["by"]), query, order="")
        rows, context = labelled(query["by"], page.rows), self.context | {"currency": scope.unit}
        return page.answer(shapes.RoyaltyTotalSerializer(rows, many=True, context=context).data)


@tagged
class Lines(TokenView):
    @extend_schema(
        operation_id="list_royalty_lines",
        summary="List statements' lines",
        parameters=[shapes.LinesQuery],
        responses={200: page_of(shapes.RoyaltyLineSerializer)} | refusals(404),
    )
    def get(self, request: Request) -> Response:
        """In the files' order. A writer's are the whole lines of that writer's works."""
        query = shapes.LinesQuery.read(request.query_params)
        rows = lines_in(shapes.scope_in(query), query.get("by", ""), query["value"])
        page = Page(request, rows, query, order="pk")
        prefetch_related_objects(page.rows, "paid")
        return page.answer(shapes.RoyaltyLineSerializer(page.rows, many=True).data)


@tagged
class Tasks(TokenView):
    @extend_schema(
        operation_id="list_royalty_tasks",
        summary="Reconcile payments with the catalogue and registrations",
        parameters=[shapes.TasksQuery],
        responses={200: page_of(shapes.RoyaltyTaskSerializer)} | refusals(404),
    )
    def get(self, request: Request) -> Response:
        """The largest amount first."""
        query = shapes.TasksQuery.read(request.query_params)
        scope = shapes.scope_in(query)
        page = CountedPage(request, findings(scope, query["kind"]), query, order="")
        tasks, context = tasks_of(scope, page.rows), self.context | {"currency": scope.unit}
        return page.answer(shapes.RoyaltyTaskSerializer(tasks, many=True, context=context).data)


@tagged
class Sheets(TokenView):
    @extend_schema(
        operation_id="create_royalty_sheet",
        summary="Have a spreadsheet written",
        request=shapes.NewRoyaltySheetSerializer,
        responses={202: shapes.RoyaltySheetSerializer} | refusals(403, 404),
    )
    def post(self, request: Request) -> Response:
        if self.membership.tenant.is_society:
            raise PermissionDenied("Only a publisher has statements. Use a token of theirs.")
        given = self.body(shapes.NewRoyaltySheetSerializer)
        if given["content"] == Content.TOTALS and "by" not in given:
            raise Invalid(by="Say what to total by, such as work.")
        what = {name: given.get(name, "") for name in ("content", "by", "value", "form")}
        job = start_sheet(Sheet(scope=shapes.scope_in(given), **what), by=self.membership)
        return Response(shapes.RoyaltySheetSerializer(job, context=self.context).data, 202)


@tagged
class SheetFile(TokenView):
    @extend_schema(
        operation_id="download_royalty_sheet",
        summary="Download a spreadsheet",
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY} | refusals(409),
    )
    def get(self, request: Request, id: int) -> FileResponse:
        job = get_object_or_404(sheet_jobs(), pk=id)
        if job.state != Job.State.DONE:
            raise AlreadyDecided("It is not written yet. Ask its job until that is done.")
        return stored_file(path_of(job), job.result["name"])
