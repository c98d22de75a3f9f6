"""The pages on which a user changes their email address."""

from typing import Any, cast

from allauth.account.adapter import get_adapter
from allauth.core import ratelimit
from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from cwrportal.web.account import forms_only
from cwrportal.web.people.forms import Form, an_address
from cwrportal.web.refusals import MAIL_FAILED, View, posted, problems_on, refusing_to
from works.people import readdressing
from works.tenants.models import User


class NewAddressForm(Form):
    email = an_address(gettext_lazy("New email address"))
    password = forms.CharField(
        label=gettext_lazy("Your password"),
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, user: User) -> None:
        super().__init__(*args)
        self.user = user

    def clean_password(self) -> None:
        """A wrong one counts as a failed sign-in."""
        if not get_adapter().reauthenticate(self.user, self.cleaned_data["password"]):
            raise forms.ValidationError(_("This is not your password. Type it again."))


def _page(view: View) -> View:
    return never_cache(login_required(forms_only(refusing_to("change_email", view))))


@_page
def change_email(request: HttpRequest) -> HttpResponse:
    user = cast("User", request.user)
    form = NewAddressForm(posted(request), user=user)
    if form.is_valid():
        email = form.cleaned_data["email"].lower()
        if refusal := ratelimit.consume_or_429(request, action="change_email", key=email):
            return cast("HttpResponse", refusal)
        with problems_on(form):
            if readdressing.ask_to_change_email(user=user, email=email):
                return render(request, "account/mail_sent.html", {"email": email})
            form.add_error(None, str(MAIL_FAILED))
    return render(request, "account/email_change.html", {"form": form})


@_page
def confirm_email(request: HttpRequest, key: str) -> HttpResponse:
    """Only for the user who asked, so that a mistyped address gives a stranger nothing."""
    user = cast("User", request.user)
    if not (email := readdressing.confirmed_email(user, key)):
        return render(request, "account/email_confirm.html", status=404)
    if request.method != "POST":
        return render(request, "account/email_confirm.html", {"email": email})
    readdressing.change_email(user=user, email=email)
    update_session_auth_hash(request, user)
    messages.success(request, _("You now sign in with %(email)s.") % {"email": email})
    return redirect("mfa_index")
