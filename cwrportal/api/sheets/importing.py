"""Importing a spreadsheet into the catalogue."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, refusals
from cwrportal.api.errors import error
from cwrportal.api.inputs import Input
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.parsers import BoundedJson
from cwrportal.api.sheets import shapes
from cwrportal.web.sheets import is_too_large
from ingest.sheets import selectors, services
from ingest.sheets.models import SheetImport

tagged = extend_schema(tags=["Spreadsheets"])


def _step(operation: str, summary: str, request: Any = None) -> Any:
    responses = {202: shapes.SheetImportSerializer} | refusals(400, 409, 411, 413, 415)
    return extend_schema(
        operation_id=operation, summary=summary, request=request, responses=responses
    )


class ImportView(ActionView):
    parser_classes = [BoundedJson]

    def sheet(self, id: int) -> SheetImport:
        return get_object_or_404(selectors.sheet_imports(), pk=id)

    def to_change(self, id: int) -> dict[str, Any]:
        sheet = self.sheet(id)
        self.require_sender("import works")
        return {"sheet": sheet, "by": self.membership}

    def answer(self, sheet: SheetImport, status: int = 202) -> Response:
        data = shapes.SheetImportSerializer(sheet, context=self.context).data
        return Response(data, status, headers={"Location": data["url"]} if status == 202 else {})


@tagged
class Imports(ImportView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="list_imports",
        summary="List imports",
        parameters=[PageQuery],
        responses={200: page_of(shapes.SheetImportSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first."""
        rows = selectors.sheet_imports().defer("top", "examples", "columns", "questions")
        page = Page(request, rows, PageQuery.read(request.query_params), order="-pk")
        shape = shapes.SheetImportSummarySerializer
        return page.answer(shape(page.rows, many=True, context=self.context).data)

    @extend_schema(
        operation_id="create_import",
        summary="Send a spreadsheet",
        request=shapes.SheetFileSerializer,
        responses={202: shapes.SheetImportSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Any:
        """It is checked, and changes nothing yet. Poll `url` until `state` is not `checking`."""
        self.require_sender("import works")
        if is_too_large(request):
            return error(413, services.too_large(), {"file": [services.too_large()]})
        given = self.body(shapes.SheetFileSerializer)
        return self.answer(services.receive_sheet(**given, **self.acting))


@tagged
class OneImport(ImportView):
    @extend_schema(
        operation_id="get_import",
        summary="Follow an import",
        responses={200: shapes.SheetImportSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Its state, its columns, its questions, and how many works are new, changed or wrong."""
        return self.answer(self.sheet(id), 200)

    @extend_schema(
        operation_id="discard_import",
        summary="Discard an import",
        responses={204: None} | refusals(403, 409),
    )
    def delete(self, request: Request, id: int) -> Response:
        """Only one that has not been confirmed."""
        services.discard(**self.to_change(id))
        return Response(status=204)


@tagged
class Entries(ImportView):
    @extend_schema(
        operation_id="list_import_works",
        summary="An import's works",
        parameters=[shapes.EntryQuery],
        responses={200: page_of(shapes.SheetEntrySerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """In the sheet's order: what each would change, or did, and every error by row and column."""
        sheet, query = self.sheet(id), shapes.EntryQuery.read(request.query_params)
        page = Page(
            request, selectors.entries_of(sheet, query.get("outcome", "")), query, order="pk"
        )
        context = {"headings": sheet.headings}
        return page.answer(shapes.SheetEntrySerializer(page.rows, many=True, context=context).data)


@tagged
class Columns(ImportView):
    @_step("name_import_columns", "Say what each column holds", shapes.SheetColumnsSerializer)
    def post(self, request: Request, id: int) -> Response:
        """It is remembered for later sheets with the same headings, and this one is checked again."""
        acting = self.to_change(id)
        return self.answer(
            services.name_columns(**acting, **self.body(shapes.SheetColumnsSerializer))
        )


@tagged
class Answers(ImportView):
    @_step("answer_import_questions", "Answer an import's questions", shapes.SheetAnswersSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Every open one. The sheet is checked again, as a previewed one is with no answers."""
        acting = self.to_change(id)
        return self.answer(
            services.answer_questions(**acting, **self.body(shapes.SheetAnswersSerializer))
        )


@tagged
class Confirmation(ImportView):
    parser_classes = ActionView.parser_classes

    @_step("confirm_import", "Import the good works")
    def post(self, request: Request, id: int) -> Response:
        """Works with errors, and those edited since the preview, are left out.

        For an import that is `stopped`, it goes on from where it was.
        """
        acting = self.to_change(id)
        self.body(Input)
        is_stopped = acting["sheet"].state == SheetImport.State.STOPPED
        return self.answer((services.resume if is_stopped else services.import_sheet)(**acting))


@tagged
class Undoing(ImportView):
    parser_classes = ActionView.parser_classes

    @_step("undo_import", "Undo an import")
    def post(self, request: Request, id: int) -> Response:
        """New works are removed and changed ones put back. One edited since gets outcome `left`."""
        acting = self.to_change(id)
        self.body(Input)
        return self.answer(services.undo_import(**acting))
