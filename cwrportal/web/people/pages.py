from typing import Any

from django.template.response import TemplateResponse

from cwrportal.web.looks import look_of
from cwrportal.web.tenancy import MemberRequest


def page(request: MemberRequest, template: str, *, tab: str, **context: Any) -> TemplateResponse:
    context |= {"look": look_of(request), "section": "settings", "tab": tab}
    return TemplateResponse(request, f"people/{template}.html", context)
