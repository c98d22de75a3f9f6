from typing import Any

from django.template.response import TemplateResponse

from cwrportal.web.looks import PORTAL, look_of
from cwrportal.web.tenancy import MemberRequest


def page(request: MemberRequest, template: str, **context: Any) -> TemplateResponse:
    """One with no `tab` stands outside the portal's settings."""
    look = look_of(request)
    if look is PORTAL and "tab" not in context:
        look = look._replace(base="notifications/in_portal.html")
    context = {"look": look, "section": "settings"} | context
    return TemplateResponse(request, f"notifications/{template}.html", context)
