"""allauth's pages, fitted to ours."""

from typing import Any

from allauth.account import views
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest
from django.views.decorators.http import require_http_methods

from works.audit.services import log_change

_forms_only = require_http_methods(["GET", "HEAD", "POST"])


def _without_placeholders(form: BaseForm) -> BaseForm:
    """Each would repeat its label."""
    for field in form.fields.values():
        field.widget.attrs.pop("placeholder", None)
    return form


class SignIn(views.LoginView):
    def get_form(self, form_class: Any = None) -> BaseForm:
        return _without_placeholders(super().get_form(form_class))


class ChangePassword(views.PasswordChangeView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if request.user.is_authenticated and not request.user.has_usable_password():
            raise PermissionDenied("You have no password to change. Ask the operator to set one.")
        return super().dispatch(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> BaseForm:
        return _without_placeholders(super().get_form(form_class))

    def get_default_success_url(self) -> str:
        return "/"

    @transaction.atomic
    def form_valid(self, form: BaseForm) -> Any:
        user = self.request.user
        for membership in self.request.memberships:  # The password opens each of these tenants.
            log_change(user, action="password changed", tenant=membership.tenant, by=user)
        return super().form_valid(form)


sign_in = _forms_only(SignIn.as_view())
sign_out = _forms_only(views.logout)
change_password = _forms_only(ChangePassword.as_view())
inactive = views.account_inactive
