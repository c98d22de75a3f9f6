"""OpenID Connect. The provider proves an address, as a mailed link would; no link to it is kept."""

import logging
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.openid_connect import views
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe
from django_stubs_ext import StrOrPromise

from cwrportal.web.refusals import View
from works.people.invitations import open_invitations
from works.people.signing_up import create_user
from works.people.typed import LONGEST_NAME, email_from
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import User

FAILED = gettext_lazy("Signing in through the provider was cancelled, or did not work. Try again.")
log = logging.getLogger(__name__)


def _back(request: HttpRequest, why: StrOrPromise) -> HttpResponse:
    messages.error(request, str(why))
    return redirect("account_login")


def _user_with(email: str, name: str) -> User:
    if user := User.objects.filter(email=email).first():
        return user
    if not (settings.SIGN_UP_IS_OPEN or open_invitations(timezone.now()).filter(email=email)):
        raise Invalid(
            email=_("%(email)s has no access here. Ask your admin for an invitation.")
            % {"email": email}
        )
    name = "".join(filter(str.isprintable, name))[:LONGEST_NAME].strip()
    return create_user(email=email, name=name, password=None)


class ProviderAdapter(DefaultSocialAccountAdapter):
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        proved = [each.email for each in sociallogin.email_addresses if each.verified]
        try:
            if not proved:
                raise Invalid(
                    email=_("The provider has not confirmed your address. Confirm it there.")
                )
            name = sociallogin.account.get_provider_account().get_user_data().get("name")
            sociallogin.user = _user_with(email_from(proved[0]), str(name or ""))
        except (Invalid, AlreadyDecided) as refusal:
            raise ImmediateHttpResponse(_back(request, str(refusal))) from refusal
        sociallogin.state["process"] = "login"

    def on_authentication_error(self, request: HttpRequest, provider: Any, **about: Any) -> None:
        if error := about.get("exception"):
            log.warning("OpenID Connect failed: %r", error)
        raise ImmediateHttpResponse(_back(request, FAILED))


def _if_it_answers(view: View) -> View:
    def asking(request: HttpRequest, provider_id: str) -> HttpResponseBase:
        try:
            return view(request, provider_id)
        except (OSError, KeyError) as error:  # It is down, or its answer lacks something.
            log.warning("OpenID Connect failed: %r", error)
            return _back(request, FAILED)

    return asking


start = require_POST(_if_it_answers(views.login))
finish = require_safe(_if_it_answers(views.callback))
