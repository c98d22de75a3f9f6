from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.inputs import Input, an_id, any_of, narrowed, one_of, yes_or_no
from cwrportal.api.outputs import Output
from cwrportal.api.paging import Page, PageQuery, page_of
from ingest.delivery.inbox import choose_mail, mail_choices, mark_read, notices_of
from ingest.delivery.kinds import KINDS, TEST, Mailing
from ingest.delivery.models import Notification
from ingest.delivery.signing import payload_of
from works.tenants.errors import Invalid

TAGS = ["Notifications"]


class EventSerializer(Output):
    """The body of a webhook's request."""

    id = serializers.UUIDField(help_text="The same in every repeat, and in mail.")
    type = serializers.ChoiceField([*KINDS, TEST])
    timestamp = serializers.DateTimeField()
    title = serializers.CharField()
    text = serializers.CharField()
    url = serializers.URLField(help_text="The page for people.")

    def get_fields(self) -> dict[str, Any]:
        """A serializer has a `data` of its own."""
        data = serializers.DictField(help_text="Its members depend on `type`.")
        return super().get_fields() | {"data": data}

    def to_representation(self, instance: Notification) -> dict[str, object]:
        return payload_of(instance)


class NotificationSerializer(Output):
    id = serializers.IntegerField(source="notification_id")
    is_read = serializers.BooleanField()
    event = EventSerializer(source="notification")


class NotificationQuery(PageQuery):
    is_read = yes_or_no("Only those that are read, or unread.")
    type = any_of(list(KINDS), "The event's type.")


class Reading(Input):
    ids = serializers.ListField(
        child=an_id("A notification's.", needed=True), required=False, max_length=1000
    )
    up_to = an_id("In place of `ids`: this notification and all before it.")


class MarkedSerializer(Output):
    marked = serializers.IntegerField(help_text="How many were unread.")


class MailChoicesSerializer(Input):
    choices = serializers.DictField(child=one_of(Mailing.values), help_text="By event type.")


class Notifications(TokenView):
    @extend_schema(
        operation_id="list_notifications",
        summary="List your notifications",
        tags=TAGS,
        parameters=[NotificationQuery],
        responses={200: page_of(NotificationSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Those of the token's member, newest first."""
        query = NotificationQuery.read(request.query_params)
        rows = notices_of(self.membership).select_related("notification")
        if query.get("type"):
            rows = rows.filter(notification__kind__in=query["type"])
        rows = narrowed(rows, query, {"is_read": "is_read"})
        page = Page(request, rows, query, order="-notification_id")
        return page.answer(NotificationSerializer(page.rows, many=True).data)


class Read(ActionView):
    @extend_schema(
        operation_id="mark_notifications_read",
        summary="Mark notifications as read",
        tags=TAGS,
        request={"application/json": Reading},
        responses={200: MarkedSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """For the token's member alone."""
        if len(given := self.body(Reading)) != 1:
            raise Invalid(ids="Give either `ids` or `up_to`.")
        return Response({"marked": mark_read(self.membership, **given)})


@extend_schema(tags=TAGS)
class MailChoices(ActionView):
    @extend_schema(
        operation_id="get_mail_choices",
        summary="See what is mailed to you",
        responses={200: MailChoicesSerializer} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """For every type that can be mailed to the token's member."""
        return Response({"choices": mail_choices(self.membership)})

    @extend_schema(
        operation_id="change_mail_choices",
        summary="Choose what is mailed to you",
        request={"application/json": MailChoicesSerializer},
        responses={200: MailChoicesSerializer} | refusals(403),
    )
    def put(self, request: Request) -> Response:
        """Types that are left out stay as they are."""
        choose_mail(**self.body(MailChoicesSerializer), **self.acting)
        return self.get(request)
