from typing import Any

from django.db.models import Prefetch
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, refusals
from cwrportal.api.exports import inputs, outputs
from cwrportal.api.inputs import narrowed
from cwrportal.api.paging import Page, page_of
from cwrportal.api.parsers import BoundedJson
from cwrportal.web import downloads
from ingest.sending import services
from ingest.sending.models import Dispatch
from ingest.sending.selectors import exports, items_of, sent_exports
from works.catalogue.choosing import Choice

TAGS = ["Sending"]


class SendingView(ActionView):
    parser_classes = [BoundedJson]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.membership.tenant.is_society:
            raise PermissionDenied("Only a publisher has a catalogue. Use a token of theirs.")

    def dispatch_answer(self, id: int, status: int = 200) -> Response:
        rows = Dispatch.objects.prefetch_related(Prefetch("exports", exports().order_by("pk")))
        found = get_object_or_404(rows.select_related("job"), pk=id)
        answer = outputs.DispatchSerializer(found, context=self.context).data
        return Response(
            answer, status, headers={"Location": answer["url"]} if status == 202 else {}
        )


class Dispatches(SendingView):
    @extend_schema(
        operation_id="create_dispatch",
        summary="Check works for some recipients",
        tags=TAGS,
        request=inputs.NewDispatchSerializer,
        responses={202: OpenApiResponse(outputs.DispatchSerializer, "The check is queued.")}
        | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Nothing is sent. Poll `url` until `job` is done, read each export's `items`, then send."""
        self.require_sender("send works")
        given = self.body(inputs.NewDispatchSerializer)
        choice = Choice(
            work=given.pop("works", []),
            q=given.pop("search", ""),
            show=given.pop("show", ""),
            party=given.pop("party", None),
        )
        return self.dispatch_answer(
            services.check_works(choice=choice, **given, **self.acting).pk, 202
        )


@extend_schema(tags=TAGS)
class OneDispatch(SendingView):
    @extend_schema(
        operation_id="get_dispatch",
        summary="Follow a dispatch",
        responses={200: outputs.DispatchSerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        return self.dispatch_answer(id)

    @extend_schema(
        operation_id="discard_dispatch",
        summary="Discard what has not been sent",
        responses={204: None} | refusals(403),
    )
    def delete(self, request: Request, id: int) -> Response:
        services.discard(dispatch=get_object_or_404(Dispatch.objects, pk=id), by=self.membership)
        return Response(status=204)


class Sending(SendingView):
    @extend_schema(
        operation_id="send_dispatch",
        summary="Send what passed",
        tags=TAGS,
        request=inputs.SendDispatchSerializer,
        responses={202: OpenApiResponse(outputs.DispatchSerializer, "The files are named.")}
        | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """Exactly as it was checked. 409 if it is still being checked, is sent, or is out of date."""
        dispatch = get_object_or_404(Dispatch.objects, pk=id)
        self.require_sender("send works")
        given = self.body(inputs.SendDispatchSerializer)
        services.send_exports(dispatch=dispatch, **given, **self.acting)
        return self.dispatch_answer(id, 202)


class Exports(SendingView):
    @extend_schema(
        operation_id="list_exports",
        summary="List exports",
        tags=TAGS,
        parameters=[inputs.ExportQuery],
        responses={200: page_of(outputs.ExportSerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Newest first."""
        query = inputs.ExportQuery.read(request.query_params)
        rows = narrowed(exports(), query, {"to": "recipient__code", "state": "state__in"})
        page = Page(request, rows, query, order="-pk")
        return page.answer(
            outputs.ExportSerializer(page.rows, many=True, context=self.context).data
        )


class OneExport(SendingView):
    @extend_schema(
        operation_id="get_export",
        summary="Read an export",
        tags=TAGS,
        responses={200: outputs.ExportSerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        export = get_object_or_404(exports(), pk=id)
        return Response(outputs.ExportSerializer(export, context=self.context).data)


class Items(SendingView):
    @extend_schema(
        operation_id="list_export_items",
        summary="List an export's works, agreements and findings",
        tags=TAGS,
        parameters=[inputs.ItemQuery],
        responses={200: page_of(outputs.ExportItemSerializer)} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        export = get_object_or_404(exports(), pk=id)
        query = inputs.ItemQuery.read(request.query_params)
        outcome, edit, search = (query.get(name, "") for name in ("outcome", "edit", "search"))
        items = items_of(export, outcome=outcome, edit=edit, q=search)
        page = Page(request, items, query, order="pk")
        return page.answer(outputs.ExportItemSerializer(page.rows, many=True).data)


class ExportFile(SendingView):
    @extend_schema(
        operation_id="download_export",
        summary="Download an export's file",
        tags=TAGS,
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY} | refusals(403),
    )
    def get(self, request: Request, id: int) -> FileResponse:
        """The same bytes every time. 404 until it is `sent`."""
        export = get_object_or_404(sent_exports(), pk=id)
        return downloads.stored_file(export.path, export.name)
