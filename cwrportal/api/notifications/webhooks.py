from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, refusals
from cwrportal.api.inputs import Input, an_id, narrowed, one_of
from cwrportal.api.notifications.inbox import EventSerializer
from cwrportal.api.outputs import Output
from cwrportal.api.paging import Page, PageQuery, page_of
from ingest.delivery import webhooks
from ingest.delivery.kinds import KINDS
from ingest.delivery.models import Delivery, Webhook
from ingest.delivery.posting import LONGEST_URL

_JSON = "application/json"


class NewWebhook(Input):
    url = serializers.CharField(max_length=LONGEST_URL, help_text="Public, and http or https.")
    kinds = serializers.ListField(
        child=one_of(KINDS),
        required=False,
        max_length=100,
        help_text="Event types. Left out or empty: all.",
    )


class WebhookChange(NewWebhook):
    url = serializers.CharField(max_length=LONGEST_URL, required=False)
    is_active = serializers.BooleanField(
        default=None, allow_null=True, help_text="False pauses it."
    )


class WebhookSerializer(Output):
    id = serializers.IntegerField()
    url = serializers.CharField(help_text="The receiver's.")
    kinds = serializers.ListField(child=serializers.CharField(), help_text="Empty: all.")
    is_active = serializers.BooleanField()
    problem = serializers.CharField(help_text="With the last attempt. Blank if it succeeded.")
    created_at = serializers.DateTimeField()


class WebhookWithSecretSerializer(WebhookSerializer):
    secret = serializers.SerializerMethodField(help_text="It is never given again.")

    def get_secret(self, webhook: Webhook) -> str:
        return str(self.context["secret"])


class AttemptSerializer(Output):
    at = serializers.DateTimeField()
    status = serializers.IntegerField(allow_null=True)
    problem = serializers.CharField()
    milliseconds = serializers.IntegerField()


class DeliverySerializer(Output):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(Delivery.State.values)
    next_attempt_at = serializers.DateTimeField(source="due_at", allow_null=True)
    attempts = AttemptSerializer(source="log", many=True)
    event = EventSerializer(source="notification")


class DeliveryQuery(PageQuery):
    state = one_of(Delivery.State.values, required=False)


class Replaying(Input):
    delivery = an_id("Without it, all that have failed.")


class ReplayedSerializer(Output):
    replayed = serializers.IntegerField()


def _described(
    name: str, summary: str, responses: dict[int, Any], *refused: int, **more: Any
) -> Any:
    responses |= refusals(403, *refused)
    return extend_schema(
        operation_id=name, summary=summary, tags=["Webhooks"], responses=responses, **more
    )


class _WebhookView(ActionView):
    def own(self, pk: int) -> Webhook:
        return get_object_or_404(webhooks.webhooks_of(self.membership), pk=pk)


class Webhooks(ActionView):
    @_described(
        "list_webhooks",
        "List webhooks",
        {200: page_of(WebhookSerializer)},
        parameters=[PageQuery],
    )
    def get(self, request: Request) -> Response:
        """For admins, as are all the routes of webhooks."""
        own = webhooks.webhooks_of(self.membership)
        page = Page(request, own, PageQuery.read(request.query_params), order="pk")
        return page.answer(WebhookSerializer(page.rows, many=True).data)

    @_described(
        "add_webhook",
        "Add a webhook",
        {201: WebhookWithSecretSerializer},
        request={_JSON: NewWebhook},
    )
    def post(self, request: Request) -> Response:
        """Each notification from now on is posted to it, signed as Standard Webhooks lays down."""
        webhook, secret = webhooks.add_webhook(**self.body(NewWebhook), **self.acting)
        return Response(WebhookWithSecretSerializer(webhook, context={"secret": secret}).data, 201)


class OneWebhook(_WebhookView):
    @_described("get_webhook", "Read a webhook", {200: WebhookSerializer})
    def get(self, request: Request, id: int) -> Response:
        """Without its secret."""
        return Response(WebhookSerializer(self.own(id)).data)

    @_described(
        "change_webhook",
        "Change or pause a webhook",
        {200: WebhookSerializer},
        request={_JSON: WebhookChange},
    )
    def patch(self, request: Request, id: int) -> Response:
        """While it is paused, its deliveries wait."""
        webhook = self.own(id)
        webhooks.change_webhook(webhook=webhook, by=self.membership, **self.body(WebhookChange))
        return Response(WebhookSerializer(webhook).data)

    @_described("remove_webhook", "Remove a webhook", {204: None})
    def delete(self, request: Request, id: int) -> Response:
        """With its log, and whatever is still waiting."""
        webhooks.remove_webhook(webhook=self.own(id), by=self.membership)
        return Response(status=204)


class Secret(_WebhookView):
    @_described(
        "rotate_webhook_secret",
        "Make a new secret",
        {200: WebhookWithSecretSerializer},
        request=None,
    )
    def post(self, request: Request, id: int) -> Response:
        """For a day, requests are signed with the previous one too."""
        webhook = self.own(id)
        secret = webhooks.rotate_secret(webhook=webhook, **self.acting)
        return Response(WebhookWithSecretSerializer(webhook, context={"secret": secret}).data)


class Test(_WebhookView):
    @_described("test_webhook", "Send a test", {202: DeliverySerializer}, 409, request=None)
    def post(self, request: Request, id: int) -> Response:
        """It is tried once, within seconds. The deliveries show how it went."""
        delivery = webhooks.send_test(webhook=self.own(id), **self.acting)
        return Response(DeliverySerializer(delivery).data, 202)


class Deliveries(_WebhookView):
    @_described(
        "list_webhook_deliveries",
        "Read a webhook's log",
        {200: page_of(DeliverySerializer)},
        parameters=[DeliveryQuery],
    )
    def get(self, request: Request, id: int) -> Response:
        """Newest first."""
        log = self.own(id).deliveries.select_related("notification")
        query = DeliveryQuery.read(request.query_params)
        rows = narrowed(log, query, {"state": "state"})
        page = Page(request, rows, query, order="-notification_id")
        return page.answer(DeliverySerializer(page.rows, many=True).data)


class Replay(_WebhookView):
    @_described(
        "replay_webhook",
        "Send deliveries again",
        {202: ReplayedSerializer},
        409,
        request={_JSON: Replaying},
    )
    def post(self, request: Request, id: int) -> Response:
        """With the same id and body, and a new timestamp and signature."""
        webhook = self.own(id)
        chosen = self.body(Replaying).get("delivery")
        one = None if chosen is None else get_object_or_404(webhook.deliveries, pk=chosen)
        return Response(
            {"replayed": webhooks.replay(webhook=webhook, delivery=one, **self.acting)}, 202
        )
