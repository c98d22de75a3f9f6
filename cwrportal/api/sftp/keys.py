from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, refusals
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.parsers import BoundedJson
from cwrportal.api.sftp.shapes import NewSshKeySerializer, SftpSerializer, SshKeySerializer
from cwrportal.web.sftp import how_to_connect
from ingest.sftp.keys import add_key, keys_seen_by, remove_key

TAGS = ["SFTP"]


class SftpView(ActionView):
    parser_classes = [BoundedJson]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.membership.tenant.is_society:
            raise PermissionDenied("Only publishers use SFTP. Use a token of theirs.")


@extend_schema(tags=TAGS)
class Sftp(SftpView):
    @extend_schema(
        operation_id="get_sftp",
        summary="Learn how to connect by SFTP",
        responses={200: SftpSerializer} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        return Response(SftpSerializer(how_to_connect(), context=self.context).data)


@extend_schema(tags=TAGS)
class Keys(SftpView):
    @extend_schema(
        operation_id="list_ssh_keys",
        summary="List SSH keys",
        parameters=[PageQuery],
        responses={200: page_of(SshKeySerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Your own, newest first. An admin sees every member's."""
        query = PageQuery.read(request.query_params)
        page = Page(request, keys_seen_by(self.membership), query, order="-pk")
        return page.answer(SshKeySerializer(page.rows, many=True, context=self.context).data)

    @extend_schema(
        operation_id="create_ssh_key",
        summary="Add an SSH key",
        request=NewSshKeySerializer,
        responses={201: SshKeySerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """It signs in as the token's member. A viewer's key only reads."""
        key = add_key(**self.body(NewSshKeySerializer), **self.acting)
        answer = SshKeySerializer(key, context=self.context).data
        return Response(answer, 201, headers={"Location": answer["url"]})


@extend_schema(tags=TAGS)
class OneKey(SftpView):
    @extend_schema(
        operation_id="get_ssh_key",
        summary="Read an SSH key",
        responses={200: SshKeySerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        key = get_object_or_404(keys_seen_by(self.membership), pk=id)
        return Response(SshKeySerializer(key, context=self.context).data)

    @extend_schema(
        operation_id="remove_ssh_key",
        summary="Remove an SSH key",
        responses={204: None} | refusals(403, 409),
    )
    def delete(self, request: Request, id: int) -> Response:
        """Its open connections end."""
        remove_key(key=get_object_or_404(keys_seen_by(self.membership), pk=id), by=self.membership)
        return Response(status=204)
