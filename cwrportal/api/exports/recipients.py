from typing import Any

from django.http import Http404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import refusals
from cwrportal.api.exports import inputs
from cwrportal.api.exports.outputs import RecipientSerializer
from cwrportal.api.exports.views import TAGS, SendingView
from cwrportal.api.inputs import Input
from cwrportal.api.paging import page_of
from ingest.sending import recipients as services
from ingest.sending.models import Recipient
from ingest.sending.numbering import next_names


class RecipientView(SendingView):
    def shown(self, recipients: list[Recipient]) -> Any:
        context = self.context | {"names": next_names(recipients, timezone.now())}
        return RecipientSerializer(recipients, many=True, context=context).data


@extend_schema(tags=TAGS)
class Recipients(RecipientView):
    @extend_schema(
        operation_id="list_recipients",
        summary="List your recipients",
        responses={200: page_of(RecipientSerializer)} | refusals(400, 403),
    )
    def get(self, request: Request) -> Response:
        """The societies that you have accounts with, and those that you added. All on one page."""
        Input.read(request.query_params)
        return Response({"next": None, "results": self.shown(services.recipients())})

    @extend_schema(
        operation_id="create_recipient",
        summary="Add an outside society or a licensee",
        request=inputs.NewRecipientSerializer,
        responses={201: RecipientSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        self.require_sender("add a recipient")
        given = self.body(inputs.NewRecipientSerializer)
        (answer,) = self.shown([services.add_recipient(**given, **self.acting)])
        return Response(answer, 201, headers={"Location": answer["url"]})


@extend_schema(tags=TAGS)
class OneRecipient(RecipientView):
    def found(self, code: str) -> Recipient:
        if not (recipient := services.recipient_with(code)):
            raise Http404
        return recipient

    @extend_schema(
        operation_id="get_recipient",
        summary="Read a recipient",
        responses={200: RecipientSerializer} | refusals(403),
    )
    def get(self, request: Request, code: str) -> Response:
        return Response(self.shown([self.found(code)])[0])

    @extend_schema(
        operation_id="change_recipient",
        summary="Change a recipient's settings",
        request=inputs.RecipientSettingsSerializer,
        responses={200: RecipientSerializer} | refusals(403),
    )
    def patch(self, request: Request, code: str) -> Response:
        self.found(code)
        self.require_sender("change a recipient")
        given = self.body(inputs.RecipientSettingsSerializer)
        return Response(
            self.shown([services.change_recipient(code=code, **given, **self.acting)])[0]
        )

    @extend_schema(
        operation_id="remove_recipient",
        summary="Remove an outside recipient",
        responses={204: None} | refusals(400, 403),
    )
    def delete(self, request: Request, code: str) -> Response:
        """Its files are kept, and its numbers go on if it is added again."""
        self.found(code)
        services.remove_recipient(code=code, by=self.membership)
        return Response(status=204)
