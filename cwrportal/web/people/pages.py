"""One set of views and templates, shown in the portal's frame or the admin's."""

from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse

from cwrportal.web.tenancy import MemberRequest


class Look(NamedTuple):
    namespace: str
    base: str
    field: str
    switch: str
    form: str
    button: str
    primary: str
    danger: str


PORTAL = Look(
    namespace="portal",
    base="people/in_portal.html",
    field="layout/field.html",
    switch="layout/switch.html",
    form="stack",
    button="button",
    primary="button primary",
    danger="button danger",
)
ADMIN = Look(
    namespace="admin",
    base="people/in_admin.html",
    field="staff/field.html",
    switch="staff/field.html",
    form="staff-form",
    button="staff-button",
    primary="staff-button staff-primary",
    danger="staff-button staff-danger",
)


def _look_of(request: MemberRequest) -> Look:
    return ADMIN if request.membership.tenant.is_society else PORTAL


def page(request: MemberRequest, template: str, *, tab: str, **context: Any) -> TemplateResponse:
    context |= {"look": _look_of(request), "section": "settings", "tab": tab}
    return TemplateResponse(request, f"people/{template}.html", context)


def go_to(request: MemberRequest, route: str) -> HttpResponse:
    return redirect(f"{_look_of(request).namespace}:{route}")
