"""allauth's pages for TOTP and recovery codes, fitted to ours."""

import logging
from base64 import b32encode
from secrets import token_bytes
from typing import Any, cast

from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.base import views as base
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from django.conf import settings
from django.contrib.auth import update_session_auth_hash
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from cwrportal.web.account import Plain, forms_only
from cwrportal.web.refusals import View
from works.people.credentials import note_change
from works.people.members import end_sessions
from works.sealing import Unreadable, seal, unseal
from works.tenants.selectors import memberships_of

log = logging.getLogger(__name__)


class SecondStepAdapter(DefaultMFAAdapter):
    error_messages = DefaultMFAAdapter.error_messages | {
        "incorrect_code": gettext_lazy(
            "This code is wrong, or has been used. Try the app's next one."
        ),
        "cannot_delete_authenticator": gettext_lazy(
            "A society or publisher of yours requires two-step sign-in."
        ),
    }

    def encrypt(self, text: str) -> str:
        return seal(text)

    def decrypt(self, encrypted_text: str) -> str:
        """If the key is lost, no code is right, and the operator resets the user's second step."""
        try:
            return unseal(encrypted_text)
        except Unreadable:
            log.exception("A user's second step cannot be read")
            return b32encode(token_bytes(20)).decode()

    def get_totp_issuer(self) -> str:
        return f"cwrportal at {settings.SITE_HOST}".replace(":", ".")  # Apps split at a colon.

    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not any(each.tenant.requires_totp for each in memberships_of(authenticator.user))


class Activate(Plain, totp.ActivateTOTPView):
    @transaction.atomic
    def form_valid(self, form: BaseForm) -> Any:
        user, response = self.request.user, super().form_valid(form)
        end_sessions(user)  # The others were opened without a code.
        update_session_auth_hash(self.request, user)
        note_change(user, "two-step sign-in switched on", by=user)
        return response


class Deactivate(totp.DeactivateTOTPView):
    @transaction.atomic
    def form_valid(self, form: BaseForm) -> Any:
        note_change(self.request.user, "two-step sign-in switched off", by=self.request.user)
        return super().form_valid(form)


class ReplaceCodes(recovery.GenerateRecoveryCodesView):
    @transaction.atomic
    def form_valid(self, form: BaseForm) -> Any:
        note_change(self.request.user, "recovery codes replaced", by=self.request.user)
        return super().form_valid(form)


class Reauthenticate(Plain, base.ReauthenticateView):
    pass


def _taking_a_code(view: View) -> View:
    """Apps show a code in two halves. And with no `code`, allauth would look for a security key."""

    def with_code(request: HttpRequest) -> HttpResponseBase:
        if request.method == "POST":
            fields = request.POST.copy()
            fields["code"] = "".join(request.POST.get("code", "").split())
            request.POST = cast("Any", fields)
        return view(request)

    return never_cache(forms_only(with_code))


overview = never_cache(require_safe(base.index))
authenticate = _taking_a_code(base.authenticate)
reauthenticate = _taking_a_code(Reauthenticate.as_view())
activate = _taking_a_code(Activate.as_view())
deactivate = forms_only(Deactivate.as_view())
recovery_codes = require_safe(recovery.view_recovery_codes)
replace_codes = forms_only(ReplaceCodes.as_view())
