from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import refusals
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.sftp import shapes
from cwrportal.api.sftp.keys import TAGS, SftpView
from ingest.sending.recipients import recipient_with
from ingest.sending.selectors import exports
from ingest.sftp import servers
from ingest.sftp.models import OutsideServer, Parcel


class ServerView(SftpView):
    def found(self, code: str) -> OutsideServer:
        return get_object_or_404(servers.servers(), recipient__code=code)

    def answer(self, code: str, status: int = 200) -> Response:
        shown = shapes.OutsideServerSerializer(self.found(code), context=self.context)
        return Response(shown.data, status)


@extend_schema(tags=TAGS)
class Server(ServerView):
    @extend_schema(
        operation_id="get_server",
        summary="Read a recipient's SFTP server",
        responses={200: shapes.OutsideServerSerializer} | refusals(403),
    )
    def get(self, request: Request, code: str) -> Response:
        return self.answer(code)

    @extend_schema(
        operation_id="set_server",
        summary="Set up or change a recipient's SFTP server",
        request=shapes.ServerSettingsSerializer,
        responses={200: shapes.OutsideServerSerializer} | refusals(403),
    )
    def put(self, request: Request, code: str) -> Response:
        """What is left out stays as it was. A new host is asked for its key, for you to confirm."""
        if not recipient_with(code):
            raise Http404
        self.require_sender("set up a server")
        servers.set_server(code=code, **self.body(shapes.ServerSettingsSerializer), **self.acting)
        return self.answer(code)

    @extend_schema(
        operation_id="remove_server",
        summary="Remove a recipient's SFTP server",
        responses={204: None} | refusals(403),
    )
    def delete(self, request: Request, code: str) -> Response:
        """Its credentials and its log go with it."""
        servers.remove_server(server=self.found(code), by=self.membership)
        return Response(status=204)


@extend_schema(tags=TAGS)
class HostKey(ServerView):
    @extend_schema(
        operation_id="confirm_host_key",
        summary="Confirm a server's host key",
        request=shapes.HostKeyConfirmationSerializer,
        responses={200: shapes.OutsideServerSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, code: str) -> Response:
        server = self.found(code)
        self.require_sender("confirm a host key")
        given = self.body(shapes.HostKeyConfirmationSerializer)
        servers.confirm_host_key(server=server, **given, **self.acting)
        return self.answer(code)


@extend_schema(tags=TAGS)
class Visit(ServerView):
    @extend_schema(
        operation_id="visit_server",
        summary="Deliver and collect now",
        request=None,
        responses={202: shapes.OutsideServerSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, code: str) -> Response:
        servers.visit_now(server=self.found(code), **self.acting)
        return self.answer(code, 202)


@extend_schema(tags=TAGS)
class Log(ServerView):
    @extend_schema(
        operation_id="list_server_events",
        summary="Read a server's log",
        parameters=[PageQuery],
        responses={200: page_of(shapes.ServerEventSerializer)} | refusals(403),
    )
    def get(self, request: Request, code: str) -> Response:
        """Newest first."""
        events = servers.events_of(self.found(code))
        page = Page(request, events, PageQuery.read(request.query_params), order="-pk")
        return page.answer(shapes.ServerEventSerializer(page.rows, many=True).data)


@extend_schema(tags=TAGS)
class Delivery(SftpView):
    def answer(self, id: int, status: int = 200) -> Response:
        parcel = get_object_or_404(Parcel.objects.all(), export=id)
        return Response(shapes.SftpDeliverySerializer(parcel).data, status)

    @extend_schema(
        operation_id="get_export_delivery",
        summary="Follow an export's delivery by SFTP",
        responses={200: shapes.SftpDeliverySerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        return self.answer(id)

    @extend_schema(
        operation_id="deliver_export",
        summary="Deliver an export by SFTP, or again",
        request=None,
        responses={202: shapes.SftpDeliverySerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """Files made after the host key was first confirmed go without this."""
        servers.deliver(export=get_object_or_404(exports(), pk=id), **self.acting)
        return self.answer(id, 202)

    @extend_schema(
        operation_id="cancel_export_delivery",
        summary="Cancel a delivery that is waiting",
        responses={204: None} | refusals(403, 409),
    )
    def delete(self, request: Request, id: int) -> Response:
        servers.cancel_delivery(export=get_object_or_404(exports(), pk=id), **self.acting)
        return Response(status=204)
