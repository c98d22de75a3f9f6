"""allauth's pages for passwords, fitted to ours."""

from typing import Any

from allauth.account import views
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse_lazy
from django.views.decorators.http import require_http_methods, require_safe

from works.people.credentials import note_change

forms_only = require_http_methods(["GET", "HEAD", "POST"])


def without_placeholders(form: BaseForm) -> BaseForm:
    """Each would repeat its label."""
    for field in form.fields.values():
        field.widget.attrs.pop("placeholder", None)
    return form


class Plain:
    """For allauth's form views."""

    def get_form(self: Any, form_class: Any = None) -> BaseForm:
        return without_placeholders((form_class or self.get_form_class())(**self.get_form_kwargs()))


class SignIn(Plain, views.LoginView):
    pass


class Reauthenticate(Plain, views.ReauthenticateView):
    pass


class AskForReset(Plain, views.PasswordResetView):
    pass


class ResetPassword(Plain, views.PasswordResetFromKeyView):
    success_url = reverse_lazy("account_login")

    @transaction.atomic
    def form_valid(self, form: BaseForm) -> Any:
        note_change(self.reset_user, "password reset", by=self.reset_user)
        return super().form_valid(form)


class ChangePassword(Plain, views.PasswordChangeView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.user.is_authenticated and not request.user.has_usable_password():
            return redirect("account_reset_password")
        return super().dispatch(request, *args, **kwargs)

    def get_default_success_url(self) -> str:
        return "/"

    @transaction.atomic
    def form_valid(self, form: BaseForm) -> Any:
        note_change(self.request.user, "password changed", by=self.request.user)
        return super().form_valid(form)


sign_in = forms_only(SignIn.as_view())
sign_out = forms_only(views.logout)
change_password = forms_only(ChangePassword.as_view())
reauthenticate = forms_only(Reauthenticate.as_view())
ask_for_reset = forms_only(AskForReset.as_view())
reset_is_sent = require_safe(views.password_reset_done)
reset_password = forms_only(ResetPassword.as_view())
inactive = views.account_inactive
