"""Some views and templates serve both sides, in the portal's frame or the admin's."""

from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect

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


def look_of(request: MemberRequest) -> Look:
    return ADMIN if request.membership.tenant.is_society else PORTAL


def redirect_within(request: MemberRequest, route: str, *arguments: int) -> HttpResponse:
    """To that route of the portal or of the admin, whichever the member is in."""
    return redirect(f"{look_of(request).namespace}:{route}", *arguments)
