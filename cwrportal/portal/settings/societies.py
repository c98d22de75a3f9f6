"""A publisher's accounts, and applying for more."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cwrportal.portal.access import View, for_publishers
from cwrportal.web.account import forms_only
from cwrportal.web.people.forms import Form, PublisherForm
from cwrportal.web.refusals import posted, problems_on, refusing_to
from cwrportal.web.tenancy import MemberRequest
from works.people import applying
from works.people.members import require_admin
from works.people.typed import LONGEST_MESSAGE
from works.tenants.models import Account, Publisher, Society

_HERE = {"section": "settings", "tab": "societies"}


class ApplicationForm(Form):
    society = forms.ModelChoiceField(
        Society.objects.order_by("name"), label=_("Society"), empty_label=_("Choose one")
    )
    sender_code = forms.CharField(
        label=_("Sender code"),
        required=False,
        max_length=4,
        help_text=_(
            "If you have one: the two to four characters in your CWR files' names. "
            "The society decides."
        ),
    )
    message = forms.CharField(
        label=_("Message"),
        required=False,
        max_length=LONGEST_MESSAGE,
        widget=forms.Textarea({"rows": 3}),
        help_text=_(
            "Optional: whatever helps staff to check who you are, and any other IPI name "
            "numbers that you send for."
        ),
    )


def _page(view: View) -> View:
    return for_publishers(forms_only(refusing_to("portal:settings", view)))


@_page
def account_list(request: MemberRequest) -> HttpResponse:
    me, form = request.membership, ApplicationForm(posted(request))
    if form.is_bound:
        require_admin(me, "apply to a society")
    if form.is_valid():
        with problems_on(form):
            account = applying.apply_to(**form.cleaned_data, by=me)
            messages.success(
                request,
                gettext("You have applied to %(society)s. It answers by mail.")
                % {"society": account.society},
            )
            return redirect("portal:settings")
    accounts = Account.objects.select_related("society").prefetch_related("senders")
    taken = Account.objects.exclude(standing=Account.Standing.REFUSED).values("society")
    open_to = list(Society.objects.exclude(pk__in=taken).order_by("name"))
    form.fields["society"].widget.choices = [
        *([("", gettext("Choose one"))] if len(open_to) > 1 else []),
        *((each.pk, f"{each.name} ({each.code})") for each in open_to),
    ]
    context = {
        "publisher": Publisher.objects.get(pk=me.tenant_id),
        "accounts": accounts.order_by("society__name"),
        "form": form if open_to and me.is_admin else None,
    }
    return render(request, "portal/settings/societies.html", _HERE | context)


@_page
def details(request: MemberRequest) -> HttpResponse:
    me = request.membership
    require_admin(me, "correct its details")
    publisher = Publisher.objects.get(pk=me.tenant_id)
    now = {"publisher": publisher.name, "ipi_name_number": publisher.ipi_name_number}
    form = PublisherForm(posted(request), initial=now)
    if form.is_valid():
        given = form.cleaned_data
        with problems_on(form):
            applying.correct_details(
                name=given["publisher"], ipi_name_number=given["ipi_name_number"], by=me
            )
            return redirect("portal:settings")
    return render(request, "portal/settings/details.html", _HERE | {"form": form})
