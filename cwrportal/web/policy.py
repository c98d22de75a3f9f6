"""What some pages may do beyond the content security policy in the settings."""

from typing import Any
from urllib.parse import urlsplit

from csp.constants import NONCE
from csp.middleware import CSPMiddleware
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

# Unfold's Alpine evaluates attributes, and its stylesheet holds its icons. Its colours take a nonce.
_ADMIN: dict[str, list[Any]] = {
    "script-src": ["'unsafe-eval'"],
    "style-src": [NONCE],
    "img-src": ["data:"],
}


def _to_providers() -> dict[str, list[Any]]:
    """Browsers hold a form's redirects to the policy, and a provider may pass the user on."""
    apps = (
        getattr(settings, "SOCIALACCOUNT_PROVIDERS", {}).get("openid_connect", {}).get("APPS", [])
    )
    servers = [urlsplit(app["settings"]["server_url"]) for app in apps]
    origins = [f"{each.scheme}://{each.netloc}" for each in servers]
    return {"form-action": ["https:", *origins]} if origins else {}


def _allowance(request: HttpRequest) -> dict[str, list[Any]]:
    if not (route := request.resolver_match):
        return {}
    if route.namespace == "admin":
        return _ADMIN
    return _to_providers() if request.path_info.startswith("/account/") else {}


class ContentPolicy(CSPMiddleware):
    def get_policy_parts(
        self, request: HttpRequest, response: HttpResponseBase, report_only: bool = False
    ) -> Any:
        parts = super().get_policy_parts(request, response, report_only)
        if not report_only:
            parts.update = _allowance(request)
        return parts
