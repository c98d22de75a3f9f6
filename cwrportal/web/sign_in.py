"""How allauth behaves here."""

import time
from typing import Any

from allauth.account import app_settings
from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from works.people.mail import send_mail
from works.tenants.models import User


def _reset_url(key: str) -> str:
    return settings.SITE_URL + reverse("account_reset_password_from_key", args=key.split("-", 1))


def link_to_set_password(user: User) -> str:
    return _reset_url(f"{user_pk_to_url_str(user)}-{default_token_generator.make_token(user)}")


class SignInAdapter(DefaultAccountAdapter):
    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """allauth's key holds the Host header, so another port there would start a new count."""
        return str(credentials.get("email", "")).lower()

    def get_reset_password_from_key_url(self, key: str) -> str:
        return _reset_url(key)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        send_mail(template_prefix.rpartition("/")[2], email, **context)

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        """Not just after signing in, nor of a user who has neither password nor code to give."""
        user = self.request.user
        since = time.time() - app_settings.REAUTHENTICATION_TIMEOUT
        if any(each["at"] > since for each in get_authentication_records(self.request, user)):
            return False
        return bool(self.get_reauthentication_methods(user))
