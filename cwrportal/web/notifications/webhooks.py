import json
from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cwrportal.web.looks import redirect_within
from cwrportal.web.notifications.pages import page
from cwrportal.web.paging import ListForm, page_of
from cwrportal.web.people.forms import Form
from cwrportal.web.refusals import posted, problems_on
from cwrportal.web.tenancy import MemberRequest
from ingest.delivery import webhooks
from ingest.delivery.kinds import kinds_of
from ingest.delivery.models import Delivery, Webhook
from ingest.delivery.posting import LONGEST_URL
from ingest.delivery.signing import payload_of
from works.local.writing import number


def _form(request: MemberRequest, data: Any = None, webhook: Webhook | None = None) -> Form:
    form = Form(data, initial=webhook and {"url": webhook.url, "kinds": webhook.kinds})
    form.fields["url"] = forms.CharField(
        label=_("Address"),
        max_length=LONGEST_URL,
        help_text=_("Such as https://example.org/hook. Over http, others can read what is sent."),
        widget=forms.TextInput({"inputmode": "url"}),
    )
    form.fields["kinds"] = forms.MultipleChoiceField(
        label=_("Send only these"),
        choices=[(name, kind.label) for name, kind in kinds_of(request.membership.tenant).items()],
        required=False,
        help_text=_("With none ticked, it gets every kind."),
        widget=forms.CheckboxSelectMultiple,
    )
    return form


def _own(request: MemberRequest, pk: int) -> Webhook:
    return get_object_or_404(webhooks.webhooks_of(request.membership), pk=pk)


def webhook_list(request: MemberRequest) -> HttpResponse:
    own, form = webhooks.webhooks_of(request.membership), _form(request, posted(request))
    if form.is_valid():
        with problems_on(form):
            return _with_secret(
                request,
                *webhooks.add_webhook(
                    **form.cleaned_data, by=request.membership, at=timezone.now()
                ),
            )
    context = {"form": form, "webhooks": own.order_by("pk")}
    return page(request, "webhooks", title=_("Webhooks"), tab="webhooks", **context)


def _with_secret(request: MemberRequest, webhook: Webhook, secret: str) -> HttpResponse:
    """It is in this one answer, and is never put in the session."""
    context = {"webhook": webhook, "secret": secret}
    return page(
        request,
        "secret",
        title=_("Webhook at %(webhook)s") % {"webhook": webhook},
        tab="webhooks",
        **context,
    )


def webhook_page(request: MemberRequest, pk: int) -> HttpResponse:
    webhook = _own(request, pk)
    form = _form(request, posted(request), webhook)
    if form.is_valid():
        with problems_on(form):
            webhooks.change_webhook(webhook=webhook, by=request.membership, **form.cleaned_data)
            messages.success(request, _("The webhook is saved."))
            return redirect_within(request, "webhook", pk)
    log = webhook.deliveries.select_related("notification")
    shown = page_of(request, log, ListForm(request.GET).read(), order="-notification_id")
    return page(
        request,
        "log" if "HX-Request" in request.headers else "webhook",
        title=_("Webhook at %(webhook)s") % {"webhook": webhook},
        tab="webhooks",
        webhook=webhook,
        form=form,
        page=shown,
        rows=[(each, _attempts(each), _body(each)) for each in shown.rows],
        is_sending=webhook.is_active
        and any(each.due_at and not each.attempts for each in shown.rows),
    )


def _attempts(delivery: Delivery) -> list[dict[str, Any]]:
    return [each | {"at": datetime.fromisoformat(each["at"])} for each in reversed(delivery.log)]


def _body(delivery: Delivery) -> str:
    return json.dumps(payload_of(delivery.notification), indent=2, ensure_ascii=False)


def switch(request: MemberRequest, pk: int) -> HttpResponse:
    is_active = request.POST.get("to") == "on"
    webhooks.change_webhook(webhook=_own(request, pk), is_active=is_active, by=request.membership)
    return redirect_within(request, "webhook", pk)


def rotate(request: MemberRequest, pk: int) -> HttpResponse:
    webhook = _own(request, pk)
    secret = webhooks.rotate_secret(webhook=webhook, by=request.membership, at=timezone.now())
    return _with_secret(request, webhook, secret)


def test(request: MemberRequest, pk: int) -> HttpResponse:
    webhooks.send_test(webhook=_own(request, pk), by=request.membership, at=timezone.now())
    return redirect_within(request, "webhook", pk)


def replay(request: MemberRequest, pk: int, delivery: int | None = None) -> HttpResponse:
    webhook = _own(request, pk)
    one = None if delivery is None else get_object_or_404(webhook.deliveries, pk=delivery)
    total = webhooks.replay(webhook=webhook, delivery=one, by=request.membership, at=timezone.now())
    said = ngettext("%(shown)s will be sent again.", "%(shown)s will be sent again.", total)
    said = said % {"shown": number(total)} if total else _("No delivery has been given up.")
    messages.success(request, _("It will be sent again.") if one else said)
    return redirect_within(request, "webhook", pk)


def remove(request: MemberRequest, pk: int) -> HttpResponse:
    webhook = _own(request, pk)
    webhooks.remove_webhook(webhook=webhook, by=request.membership)
    messages.success(request, _("The webhook at %(webhook)s is removed.") % {"webhook": webhook})
    return redirect_within(request, "webhooks")
