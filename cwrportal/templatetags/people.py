from typing import Any

from django import template
from django.conf import settings

from cwrportal.web.display.outcomes import Badge
from works.tenants.models import Account

register = template.Library()
_TONES = {"approved": "good", "pending": "warn", "refused": "quiet", "suspended": "bad"}


@register.inclusion_tag("components/badge.html")
def account_badge(account: Account) -> dict[str, Any]:
    tone = _TONES[account.standing]
    return {
        "badge": Badge(
            account.state_in_words, "busy" if account.is_test and tone == "good" else tone
        )
    }


@register.simple_tag
def sign_up_is_open() -> bool:
    return bool(settings.SIGN_UP_IS_OPEN)


@register.simple_tag
def provider_name() -> str:
    """Of the OpenID Connect provider. Blank if there is none."""
    providers: dict[str, Any] = settings.SOCIALACCOUNT_PROVIDERS
    return str(providers["openid_connect"]["APPS"][0]["name"]) if providers else ""
