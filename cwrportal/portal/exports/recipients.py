"""The publisher's recipients, and each one's settings."""

from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.conflicts.forms import show_refusal
from cwrportal.portal.exports.forms import RecipientForm
from cwrportal.portal.responses import back_or
from cwrportal.web.tenancy import MemberRequest
from ingest.sending import recipients as services
from ingest.sending.models import Recipient
from ingest.sending.numbering import next_names
from works.tenants.errors import Invalid
from works.tenants.selectors import accounts, usual_sender_code

_form_page = require_http_methods(["GET", "HEAD", "POST"])


@for_publishers
@require_safe
def recipient_list(request: MemberRequest) -> HttpResponse:
    mine = services.recipients()
    names = next_names(mine, timezone.now())
    context = {"section": "send", "rows": [(each, names[each.code]) for each in mine]}
    return render(request, "portal/exports/recipients.html", context)


@for_publishers
@_form_page
def add(request: MemberRequest, kind: str) -> HttpResponse:
    """?next= is the page to go back to."""
    require_sender(request)
    if kind not in Recipient.Kind.values:
        raise Http404
    new = Recipient(kind=kind, sender_code=usual_sender_code(request.membership.tenant, accounts()))
    return _edit(request, new, partial(services.add_recipient, kind=kind))


@for_publishers
@_form_page
def change(request: MemberRequest, code: str) -> HttpResponse:
    recipient = _recipient(code)
    require_sender(request)
    return _edit(request, recipient, partial(services.change_recipient, code=code))


def _recipient(code: str) -> Recipient:
    if not (found := services.recipient_with(code)):
        raise Http404
    return found


def _edit(
    request: MemberRequest, recipient: Recipient, save: Callable[..., Recipient]
) -> HttpResponse:
    form = RecipientForm(request.POST if request.method == "POST" else None, recipient=recipient)
    status, now = 422 if form.errors else 200, timezone.now()
    if form.is_valid():
        try:
            saved = save(**form.cleaned_data, by=request.membership, at=now)
        except Invalid as error:
            status = show_refusal(form, error)
        else:
            name = next_names([saved], now)[saved.code]
            messages.success(
                request,
                _("%(saved)s is saved. Its next file will be %(name)s.")
                % {"saved": saved, "name": name},
            )
            return back_or(request, "portal:recipients")
    adding = _("Add a licensee") if recipient.is_licensee else _("Add a society")
    context = {
        "section": "send",
        "recipient": recipient,
        "form": form,
        "heading": recipient.name or adding,
    }
    if recipient.code:
        context["next_name"] = next_names([recipient], now)[recipient.code]
    return render(request, "portal/exports/recipient.html", context, status=status)


@for_publishers
@require_POST
def remove(request: MemberRequest, code: str) -> HttpResponse:
    recipient = _recipient(code)
    require_sender(request)
    try:
        services.remove_recipient(code=code, by=request.membership)
    except Invalid as error:
        messages.error(request, str(error))
    else:
        messages.success(
            request, _("%(recipient)s is removed. Its files are kept.") % {"recipient": recipient}
        )
    return redirect("portal:recipients")
