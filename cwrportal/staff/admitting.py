"""Deciding on a publisher's account."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.acting import Form
from cwrportal.staff.site import site
from cwrportal.web.refusals import posted, problems_on
from cwrportal.web.tenancy import MemberRequest
from works.parties.selectors import list_in_use, parties_of
from works.people import admitting
from works.people.members import admins_of
from works.people.typed import LONGEST_MESSAGE
from works.tenants.models import Account


class TermsForm(Form):
    sender_code = forms.CharField(
        label=gettext_lazy("Sender code"),
        max_length=4,
        help_text=gettext_lazy("Two to four letters or digits, as in the names of its files."),
    )
    senders = forms.CharField(
        label=gettext_lazy("May send for"),
        max_length=50_000,
        widget=forms.Textarea({"rows": 3}),
        help_text=gettext_lazy(
            "One on each line: an IPI name number, then the name that a file's header must "
            "give with it. Check each against your own records."
        ),
    )
    shares_numbers = forms.BooleanField(
        label=gettext_lazy("Both publishers may send for the number"), required=False
    )
    is_test = forms.BooleanField(
        label=gettext_lazy("Test mode"),
        required=False,
        help_text=gettext_lazy("Its files are checked and answered, and nothing is registered."),
    )
    may_request_iswcs = forms.BooleanField(label=gettext_lazy("May request ISWCs"), required=False)

    def clean_senders(self) -> dict[str, str]:
        lines = [each.split(None, 1) for each in self.cleaned_data["senders"].splitlines()]
        for number, parts in enumerate(lines, 1):
            if len(parts) == 1:
                raise forms.ValidationError(
                    _("Line %(number)s needs a number, a space and a name.") % {"number": number}
                )
        return dict(filter(None, lines))


class ReasonForm(Form):
    reason = forms.CharField(
        label=gettext_lazy("Reason"),
        max_length=LONGEST_MESSAGE,
        widget=forms.Textarea({"rows": 3}),
        help_text=gettext_lazy("The publisher reads this."),
    )


def application_of(account: Account) -> dict[str, Any]:
    """What helps staff to tell whether it is who it says."""
    party_list = list_in_use(account.society_id)
    listed = parties_of(party_list).filter(ipi_name_number=account.publisher.ipi_name_number)
    return {
        "contacts": [each.user for each in admins_of(account.publisher_id)],
        "lookalikes": list(admitting.lookalikes(account)),
        "has_party_list": party_list is not None,
        "listed": listed.first(),
    }


def _terms_now(account: Account) -> dict[str, Any]:
    publisher = account.publisher
    senders = admitting.senders_of(account) or {publisher.ipi_name_number: publisher.name}
    return {
        "sender_code": account.sender_code or account.asked_code,
        "senders": "\n".join(f"{number} {name}" for number, name in senders.items()),
        "is_test": account.is_test,
        "may_request_iswcs": account.may_request_iswcs,
    }


def _page(
    request: MemberRequest, account: Account, form: Form, verb: str, **context: Any
) -> HttpResponseBase:
    trail = [
        (_("Publishers"), reverse("admin:works_account_changelist")),
        (str(account), cells.address_of(account)),
    ]
    context |= {"title": verb, "trail": trail, "form": form, "account": account}
    return site.page(request, "staff/accounts/decide.html", **context, **application_of(account))


def _done(request: MemberRequest, account: Account) -> HttpResponseBase:
    messages.success(
        request,
        _("Saved. %(publisher)s: %(state)s.")
        % {"publisher": account, "state": account.state_in_words.lower()},
    )
    return redirect(cells.address_of(account))


def set_terms(
    request: MemberRequest, account: Account, service: Callable[..., None], verb: str
) -> HttpResponseBase:
    form = TermsForm(posted(request), initial=_terms_now(account))
    if form.is_valid():
        with problems_on(form):
            service(
                account=account, terms=admitting.Terms(**form.cleaned_data), by=request.membership
            )
            return _done(request, account)
    if not form.has_error("shares_numbers") and not form["shares_numbers"].value():
        del form.fields["shares_numbers"]  # It is asked only when it arises.
    return _page(request, account, form, verb)


def close(
    request: MemberRequest, account: Account, service: Callable[..., None], verb: str, effect: str
) -> HttpResponseBase:
    form = ReasonForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            service(account=account, **form.cleaned_data, by=request.membership)
            return _done(request, account)
    return _page(request, account, form, verb, effect=effect)
