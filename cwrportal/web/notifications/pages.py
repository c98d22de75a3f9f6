from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from cwrportal.web.people.pages import ADMIN, PORTAL, Look
from cwrportal.web.tenancy import MemberRequest


def _look_of(request: MemberRequest) -> Look:
    return ADMIN if request.membership.tenant.is_society else PORTAL


def page(request: MemberRequest, template: str, **context: Any) -> TemplateResponse:
    """One with no `tab` stands outside the portal's settings."""
    look = _look_of(request)
    if look is PORTAL and "tab" not in context:
        look = look._replace(base="notifications/in_portal.html")
    context = {"look": look, "section": "settings"} | context
    return TemplateResponse(request, f"notifications/{template}.html", context)


def go_to(request: MemberRequest, route: str, *arguments: int) -> HttpResponse:
    return redirect(f"{_look_of(request).namespace}:{route}", *arguments)
