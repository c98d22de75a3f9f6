"""The home page: what needs attention, and sending a file."""

from datetime import datetime
from typing import Any, cast

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.text import get_text_list
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, is_htmx, require_sender
from cwrportal.portal.answers.leading import concerns, first_steps
from cwrportal.portal.conflicts.listing import pressing_cases
from cwrportal.portal.fixing import questions
from cwrportal.portal.responses import first_error, go_to
from cwrportal.web.tenancy import MemberRequest, membership_of
from cwrportal.web.uploads import UploadTooLarge
from ingest.pipeline.receiving import Receipt, Refused, TooLarge, receive, submit
from ingest.replies.selectors import with_replies
from ingest.uploads.models import Submission
from ingest.uploads.selectors import submissions
from works.agreements.selectors import WARNING_DAYS, ending_soon
from works.domain.societies import ALL_SOCIETIES
from works.local import writing
from works.tenants.models import Account
from works.tenants.selectors import accounts

RECENT_FILES = 6
ENDING_SHOWN = 3


class Societies(forms.CheckboxSelectMultiple):
    """The ticked codes, parted by commas."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        return ",".join(data.getlist(name))

    def format_value(self, value: Any) -> list[str]:
        return str(value or "").split(",")


class UploadForm(forms.Form):
    file = forms.FileField(
        error_messages={
            "required": _("Choose a file to send."),
            "empty": _("The file is empty. Export it again, and send the new copy."),
        }
    )
    # Any text is taken, so that `receive` can say what is wrong with it.
    to = forms.CharField(
        label=_("Societies"),
        required=False,
        max_length=2000,
        widget=Societies,
        help_text=_(
            "Tick one or more, unless the file's name gives the society: "
            "CW260001ABC_052.V22 goes to 052, and 000 means all. Each answers on its own."
        ),
    )
    check_only = forms.BooleanField(required=False, widget=forms.CheckboxInput({"role": "switch"}))

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.accounts = accounts()
        self.fields["to"].widget.choices = [
            *((account.society.code, _label_of(account)) for account in self.accounts),
            *([(ALL_SOCIETIES, gettext("All your societies"))] if len(self.accounts) > 2 else []),
        ]


def _label_of(account: Account) -> str:
    label = f"{account.society.name} ({account.society.code})"
    return label if account.may_register else f"{label}: {account.state_in_words.lower()}"


@require_safe
def home(request: HttpRequest) -> HttpResponseBase:
    membership = membership_of(request)
    if membership and membership.tenant.is_society:
        return redirect("/admin/")
    if not membership and getattr(request.user, "is_operator", False):
        return redirect("/operator/")
    return for_publishers(_home_page)(request)


def _home_page(
    request: MemberRequest, form: UploadForm | None = None, problem: str = "", status: int = 200
) -> HttpResponse:
    if problem and is_htmx(request):  # The form stays as it is, and so keeps the chosen file.
        return render(request, "portal/upload_problem.html", {"problem": problem}, status=status)
    files = list(with_replies(submissions()).order_by("-pk")[:RECENT_FILES])
    ending = ending_soon(timezone.localdate())
    context = {
        "section": "home",
        "concerns": concerns(),
        "steps": first_steps(request.membership.tenant_id),
        "cases": pressing_cases(request.membership.tenant),
        "questions": questions(),
        "ending": ending[:ENDING_SHOWN],
        "ending_total": ending.count(),
        "warning_days": WARNING_DAYS,
        "form": form or UploadForm(),
        "problem": problem,
        "limits": settings.LIMITS,
        "too_large": str(TooLarge()),
        "files": files,
        "is_moving": not all(each.is_finished for each in files),
    }
    return render(request, "portal/home.html", context, status=status)


@csrf_exempt  # The middleware would read the body, and meet UploadTooLarge, before we could.
@for_publishers
def upload(request: MemberRequest) -> HttpResponseBase:
    require_sender(request)
    try:
        return cast("HttpResponseBase", csrf_protect(_take_file)(request))
    except UploadTooLarge as error:
        return _home_page(request, problem=str(error), status=413)


@require_POST
def _take_file(request: MemberRequest) -> HttpResponse:
    form, now = UploadForm(request.POST, request.FILES), timezone.now()
    if not form.is_valid():
        return _home_page(request, form, first_error(form), 422)
    try:
        receipts = receive(**form.cleaned_data, by=request.membership, at=now)
    except Refused as error:
        return _home_page(request, form, str(error), 413 if isinstance(error, TooLarge) else 422)
    if len(receipts) == 1:
        return _to_the_file(request, receipts[0], now)
    new = [str(each.submission.account.society) for each in receipts if each.is_new]
    old = [str(each.submission.account.society) for each in receipts if not each.is_new]
    if new:
        societies = get_text_list(new, gettext("and"))
        messages.success(
            request,
            gettext("The file is being checked for %(societies)s, each on its own.")
            % {"societies": societies}
            if form.cleaned_data["check_only"]
            else gettext("The file went to %(societies)s, each on its own.")
            % {"societies": societies},
        )
    if old:
        societies = get_text_list(old, gettext("and"))
        messages.info(
            request, gettext("It had been sent to %(societies)s before.") % {"societies": societies}
        )
    return go_to(request, reverse("portal:files"))


@for_publishers
@require_POST
def send(request: MemberRequest, pk: int) -> HttpResponse:
    """Send a checked file for real, or try again with one that was stopped."""
    earlier, now = get_object_or_404(submissions(), pk=pk), timezone.now()
    require_sender(request)
    receipt = submit(
        upload=earlier.upload,
        name=earlier.name,
        account=earlier.account,
        check_only=not earlier.is_answered and earlier.state == Submission.State.FAILED,
        by=request.membership,
        at=now,
    )
    return _to_the_file(request, receipt, now)


def _to_the_file(request: HttpRequest, receipt: Receipt, now: datetime) -> HttpResponse:
    submission, is_new = receipt
    if not is_new and submission.received_at == now:
        messages.info(
            request, gettext("This file was sent before, and is now being processed again.")
        )
    elif not is_new:
        day = writing.day(submission.received_at)
        messages.info(
            request,
            gettext(
                "This file was already sent to %(society)s on %(day)s, so it was not sent "
                "again. This is the earlier upload."
            )
            % {"society": submission.account.society, "day": day},
        )
    return go_to(request, reverse("portal:file", args=[submission.pk]))
